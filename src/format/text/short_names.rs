//! Cutting a list of names short, so that they fit into a drawing and can still be told apart.
//!
//! Long names often differ only at their ends, as `waiting for a` and `waiting for b` do. So a name
//! keeps little of its start and more of its end, and any names that would still look alike get
//! their numbers in the list.

use itertools::Itertools;

use super::escape::escape_invisible;

/// The most characters of a state's name that fit into its circle in a drawing, and into a cell of
/// the tape beside that drawing. The two must agree, so that the drawing's key serves both.
pub(crate) const SHORT_NAME_LENGTH: usize = 6;

/// Each of `names` with at most about `max_chars` characters, and [escaped](escape_invisible). No
/// two that were cut short are equal.
pub(crate) fn distinct_short_names(names: &[String], max_chars: usize) -> Vec<String> {
    let short_names = names.iter().map(|name| without_its_middle(name, max_chars)).collect_vec();
    let occurrences = short_names.iter().counts();

    let mut distinct = Vec::new();
    for (number, (name, short)) in (1..).zip(names.iter().zip(&short_names)) {
        let looks_like_another = occurrences[short] > 1 && short != name;
        if looks_like_another {
            let suffix = format!("…#{number}");
            let room = max_chars.saturating_sub(suffix.chars().count());
            distinct.push(name.chars().take(room).chain(suffix.chars()).collect());
        } else {
            distinct.push(short.clone());
        }
    }
    distinct.iter().map(|name| escape_invisible(name).into_owned()).collect()
}

/// `name`, with an ellipsis in place of its middle if it has over `max_chars` characters.
fn without_its_middle(name: &str, max_chars: usize) -> String {
    let length = name.chars().count();
    if length <= max_chars {
        return name.to_owned();
    }
    let kept_at_the_start = max_chars / 4;
    let kept_at_the_end = max_chars - kept_at_the_start - 1;
    let start = name.chars().take(kept_at_the_start);
    let end = name.chars().skip(length - kept_at_the_end);
    start.chain(['…']).chain(end).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_that_differ_anywhere_stay_different() {
        let names = ["q0", "waiting for a", "waiting for b", "seen one letter", "seen two letter"];
        let short = distinct_short_names(&names.map(str::to_owned), SHORT_NAME_LENGTH);
        assert_eq!(short, ["q0", "w…or a", "w…or b", "see…#4", "see…#5"]);
    }
}
