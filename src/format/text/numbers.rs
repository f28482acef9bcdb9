//! Numbers, counts and estimates of time as reports and messages word them, with commas between the
//! thousands.

use std::time::Duration;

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

/// Writes an estimate of time as a whole number of its largest unit that comes at least twice, as
/// in "90 seconds" and "3 hours".
pub(crate) fn format_rough_time(time: Duration) -> String {
    const UNITS: [(&str, f64); 4] =
        [("year", 365.0 * 86_400.0), ("day", 86_400.0), ("hour", 3_600.0), ("minute", 60.0)];

    let seconds = time.as_secs_f64();
    let fitting_unit = UNITS.into_iter().find(|&(_, length)| seconds >= 2.0 * length);
    let (unit, length) = fitting_unit.unwrap_or(("second", 1.0));
    format_count((seconds / length).round().max(1.0) as u64, unit)
}

/// Estimates the time for `remaining` items, from the `time` that `done` items have taken. It is
/// `None` if none is done.
pub(crate) fn time_for_the_rest(time: Duration, done: u64, remaining: u64) -> Option<Duration> {
    if done == 0 {
        return None;
    }
    let seconds = time.as_secs_f64() * remaining as f64 / done as f64;
    Some(Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_rest_takes_as_long_for_each_item_as_the_start_did() {
        let rest = |done, remaining| {
            time_for_the_rest(Duration::from_secs(2), done, remaining).map(format_rough_time)
        };
        assert_eq!(rest(0, 10), None);
        assert_eq!(rest(10, 450).unwrap(), "90 seconds");
        assert_eq!(rest(8_774, 2_088_378).unwrap(), "8 minutes");
        assert!(rest(1, u64::MAX).unwrap().ends_with(" years"));
    }
}
