//! Wording the difference between two alphabets, for a message about two files that are compared.

use std::collections::HashSet;

use itertools::Itertools;

/// The most letters that a message lists by name. Any others are only counted.
const MOST_LETTERS_NAMED: usize = 5;

/// Names the letters of `wanted` that `alphabet` lacks, in a phrase such as `the letters "a", "b"`.
/// Returns `None` if it lacks none.
pub(crate) fn describe_missing_letters(wanted: &[String], alphabet: &[String]) -> Option<String> {
    let alphabet: HashSet<_> = alphabet.iter().collect();
    let missing = wanted.iter().filter(|letter| !alphabet.contains(letter)).collect_vec();
    let names =
        missing.iter().take(MOST_LETTERS_NAMED).map(|letter| format!("{letter:?}")).join(", ");
    match missing.len() {
        0 => None,
        1 => Some(format!("the letter {names}")),
        2..=MOST_LETTERS_NAMED => Some(format!("the letters {names}")),
        count => Some(format!("the letters {names} and {} more", count - MOST_LETTERS_NAMED)),
    }
}
