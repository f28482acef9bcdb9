//! The names of states and letters. The standard ones are `q0`, `q1`, … and `a`, `b`, …

use super::transition::{Letter, State};

/// `q0`, `q1`, …
pub(super) fn state_name(state: State) -> String {
    format!("q{state}")
}

/// `a` to `z`, then `s26`, `s27`, …
pub(crate) fn letter_name(letter: Letter) -> String {
    ('a'..='z').nth(letter).map_or_else(|| format!("s{letter}"), String::from)
}

/// Whether `name` spells an end-marker, and so cannot be a letter.
pub(crate) fn is_marker_name(name: &str) -> bool {
    matches!(name, "⊢" | "|-" | "⊣" | "-|")
}

/// The `count` names that are left when each index i is sent to `image[i]`. Of several names with
/// one image, the first stays.
pub(crate) fn mapped_names(names: &[String], image: &[Option<usize>], count: usize) -> Vec<String> {
    let mut mapped = vec![String::new(); count];
    for (name, new) in names.iter().zip(image).rev() {
        if let &Some(new) = new {
            mapped[new].clone_from(name);
        }
    }
    mapped
}
