//! The names of states and letters.
//!
//! Code refers to a state or a letter by its index, and names matter only for reading, writing and
//! matching two alphabets. An automaton that nobody has named gets the *standard names*: `q0`,
//! `q1`, … for its states and `a`, `b`, … for its letters.

use super::transition::{Letter, State};

/// The standard name of a state: `q0`, `q1`, …
pub(crate) fn state_name(state: State) -> String {
    format!("q{state}")
}

/// The standard name of a letter: `a` to `z`, and then `s26`, `s27`, …
pub(crate) fn letter_name(letter: Letter) -> String {
    ('a'..='z').nth(letter).map_or_else(|| format!("s{letter}"), String::from)
}

/// Whether `name` spells an end-marker, and so cannot be a letter.
pub(crate) fn is_marker_name(name: &str) -> bool {
    matches!(name, "⊢" | "|-" | "⊣" | "-|")
}

/// Moves `names` to new indices, for a renumbering of states or letters.
///
/// The name at index i goes to index `image[i]` of the result, which has `count` names. A name
/// whose image is `None` is dropped. If several names have the same image, the one with the lowest
/// index is kept. An index that is no name's image gets the empty string.
pub(crate) fn mapped_names(names: &[String], image: &[Option<usize>], count: usize) -> Vec<String> {
    let mut mapped = vec![String::new(); count];
    // Going backwards lets an earlier name overwrite a later one.
    for (name, new) in names.iter().zip(image).rev() {
        if let &Some(new) = new {
            mapped[new].clone_from(name);
        }
    }
    mapped
}
