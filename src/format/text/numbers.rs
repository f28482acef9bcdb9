//! Numbers and counts as reports and messages word them, with commas between the thousands.

use itertools::Itertools;

/// Writes 1234567 as "1,234,567".
pub(crate) fn format_number(number: u64) -> String {
    let digits = number.to_string();
    let groups_of_three = digits.as_bytes().rchunks(3).rev();
    groups_of_three.map(String::from_utf8_lossy).join(",")
}

/// Writes a number of things, as in "1 case" and "1,200 cases". The plural of `noun` must be
/// formed with an s.
pub(crate) fn format_count(count: u64, noun: &str) -> String {
    let ending = if count == 1 { "" } else { "s" };
    format!("{} {noun}{ending}", format_number(count))
}

/// Writes "1 automaton" or "1,200 automata". Reports use this word for the inputs of any subject,
/// even for Turing machines, which are automata too.
pub(crate) fn format_automata(count: u64) -> String {
    let noun = if count == 1 { "automaton" } else { "automata" };
    format!("{} {noun}", format_number(count))
}

/// Writes a part of all the automata, as in "12 of 1,500 automata".
pub(crate) fn format_automata_out_of(part: u64, all: u64) -> String {
    format!("{} of {}", format_number(part), format_automata(all))
}
