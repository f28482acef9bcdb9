//! Writing a Turing machine for JFLAP, so that a class can step through it.
//!
//! JFLAP has no end-markers, so a few states first write them around the word. It accepts as soon as
//! it enters a final state, so halting in one becomes a move into a new state. Its symbols are single
//! characters, so a legend says what each stands for.

use std::collections::{BTreeMap, HashSet};
use std::fmt::Write;

use itertools::Itertools;
use quick_xml::escape::escape;

use crate::format::FormatError;
use crate::format::text::{escape_invisible, excerpt, is_invisible};
use crate::model::{Claims, Machine, Symbol, Table};

/// The source, the symbol read, the target, the symbol written, and the move.
type JflapTransition = (usize, Symbol<u32>, usize, Symbol<u32>, &'static str);

/// The file's text, and sentences for the user on what the format changes.
pub(crate) fn write_machine(table: &Table) -> Result<(String, Vec<String>), FormatError> {
    let parts = table.parts();
    let characters = characters(table)?;
    let (accept, to_the_end, back) =
        (parts.states.len(), parts.states.len() + 1, parts.states.len() + 2);
    let keeps_its_finals = accepts_as_jflap_does(table);
    let mut names = parts.states.iter().map(String::as_str).collect_vec();
    if !keeps_its_finals {
        names.push("accept");
    }
    let mut arrows: Vec<JflapTransition> = Vec::new();
    let mut initial = parts.initial as usize;
    if parts.end_marked {
        names.extend(["write ⊣", "write ⊢"]);
        for letter in (0..parts.alphabet.len()).map(Symbol::Input) {
            arrows.extend([
                (to_the_end, letter, to_the_end, letter, "R"),
                (back, letter, back, letter, "L"),
            ]);
        }
        arrows.push((to_the_end, Symbol::Blank, back, Symbol::RightMarker, "L"));
        arrows.push((back, Symbol::Blank, initial, Symbol::LeftMarker, "S"));
        initial = to_the_end;
    }
    arrows.extend(table.rows().iter().map(|row| {
        (
            row.state as usize,
            row.read,
            row.step.next as usize,
            row.step.write,
            row.step.direction.name(),
        )
    }));
    let blank = (!parts.end_marked).then_some(Symbol::Blank);
    for state in parts.finals.iter().positions(|&is_final| is_final && !keeps_its_finals) {
        let halts_on = characters
            .keys()
            .copied()
            .chain(blank)
            .filter(|&on| table.step(state as u32, on).is_none());
        arrows.extend(halts_on.map(|symbol| (state, symbol, accept, symbol, "S")));
    }

    let mut xml = String::from(
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<structure>\n  <type>turing</type>\n  <automaton>\n",
    );
    let columns = names.len().isqrt() + 1;
    for (state, name) in names.iter().enumerate() {
        let (x, y) = (100 + 160 * (state % columns), 100 + 130 * (state / columns));
        let is_final = if keeps_its_finals { parts.finals[state] } else { state == accept };
        let marks = [(state == initial, "<initial/>"), (is_final, "<final/>")];
        let marks: String = marks.iter().filter(|(has, _)| *has).map(|(_, mark)| *mark).collect();
        let name = escape(escape_invisible(name));
        let _ = writeln!(
            xml,
            "    <state id=\"{state}\" name=\"{name}\"><x>{x}.0</x><y>{y}.0</y>{marks}</state>"
        );
    }
    let text = |symbol| {
        escape(characters.get(&symbol).map(char::to_string).unwrap_or_default()).into_owned()
    };
    for (from, read, to, write, moves) in arrows {
        let _ = writeln!(
            xml,
            "    <transition><from>{from}</from><to>{to}</to><read>{}</read><write>{}</write><move>{moves}</move></transition>",
            text(read),
            text(write),
        );
    }
    let renamed = characters
        .iter()
        .filter(|&(&symbol, character)| table.symbol_name(symbol) != character.to_string());
    let legend = renamed
        .map(|(&symbol, character)| {
            format!("{character} = {}", escape_invisible(table.symbol_name(symbol)))
        })
        .collect_vec();
    if !legend.is_empty() {
        let (text, x) = (escape(legend.join("\n")), 100 + 160 * columns);
        let _ = writeln!(xml, "    <note><text>{text}</text><x>{x}.0</x><y>40.0</y></note>");
    }
    let mut notes = Vec::new();
    if !legend.is_empty() {
        let count = legend.len();
        notes.push(format!(
            "JFLAP's symbols are single characters, so the file has a note with a legend of {count}"
        ));
    }
    notes.extend(changes_of_verdict(table, &characters));
    Ok((xml + "  </automaton>\n</structure>\n", notes))
}

/// Whether it accepts on entering a final state, whatever letter it then scans. A machine that was
/// read from JFLAP does, and a move into a new state could cover only the letters that it names.
fn accepts_as_jflap_does(table: &Table) -> bool {
    let parts = table.parts();
    let leaves_a_final_state = table.rows().iter().any(|row| parts.finals[row.state as usize]);
    parts.takes_any_letter && !parts.end_marked && !leaves_a_final_state
}

/// Each way in which the file may be judged differently from `table`, as a sentence.
fn changes_of_verdict(table: &Table, characters: &BTreeMap<Symbol<u32>, char>) -> Vec<String> {
    let parts = table.parts();
    let mut notes = Vec::new();
    for (letter, name) in parts.alphabet.iter().enumerate() {
        let character = characters[&Symbol::Input(letter)];
        if *name != character.to_string() {
            let name = excerpt(name);
            notes.push(format!(
                "the file accepts other words, since letters are renamed: {name} is {character}, and the legend has any others"
            ));
            break;
        }
    }
    if !accepts_as_jflap_does(table) || !parts.work.is_empty() {
        let note = "JFLAP names no input alphabet, so the file is compared on the other side's letters alone. Its verdicts are this machine's if those are the letters of this machine";
        notes.push(note.to_owned());
    }
    if !accepts_as_jflap_does(table) {
        let note = "the file has further states and moves, which accept and write any end-markers, so claims about its size, visits, blanks and weights may come out differently";
        notes.push(note.to_owned());
    }
    if parts.claims.agrees_from > 0 {
        let length = parts.claims.agrees_from;
        notes.push(format!(
            "JFLAP has no claims, so the file is held to all words, and not just to those of length {length} or more"
        ));
    } else if parts.claims != Claims::default() {
        notes.push("JFLAP has no claims, so this machine's are left out".to_owned());
    }
    notes
}

/// A character for each symbol but the blank. One that is a plain character already keeps its name.
fn characters(table: &Table) -> Result<BTreeMap<Symbol<u32>, char>, FormatError> {
    let parts = table.parts();
    let markers =
        [Symbol::LeftMarker, Symbol::RightMarker].into_iter().filter(|_| parts.end_marked);
    let work = (0..parts.work.len() as u32).map(Symbol::Work);
    let symbols = (0..parts.alphabet.len()).map(Symbol::Input).chain(markers).chain(work);
    // JFLAP gives the others a meaning of its own, or cannot hold them in one Java character.
    let is_plain = |c: &char| {
        c.len_utf16() == 1 && !c.is_whitespace() && !is_invisible(*c) && !"~!}□".contains(*c)
    };
    let plain_name = |symbol| table.symbol_name(symbol).chars().exactly_one().ok().filter(is_plain);
    let taken: HashSet<_> = symbols.clone().filter_map(plain_name).collect();
    let mut spare = ('A'..='Z')
        .chain('0'..='9')
        .chain('α'..='ω')
        .chain('А'..='я')
        .chain('一'..='龥')
        .filter(|c| !taken.contains(c));
    let too_many =
        || FormatError::new("it has more symbols than JFLAP has characters; try --no-counters");
    symbols
        .map(|symbol| {
            Ok((symbol, plain_name(symbol).or_else(|| spare.next()).ok_or_else(too_many)?))
        })
        .collect()
}
