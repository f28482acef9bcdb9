//! Edits that shrink a regular expression as text.
//!
//! An edit of the [tree](super::expression) gives a text with no needless brackets, classes or
//! counts. That loses a fault which shows only on some spelling, such as `(ab)(ab)` or `a{2}`. The
//! edits here delete characters and keep the rest of the spelling. Each result is read anew, and is
//! left out if it is no expression. One that a library would read otherwise, such as a letter `.`
//! that has lost its escape, is left out later, since no routine takes it.
//!
//! A *group* is a pair of round brackets with what lies between them.

use std::collections::HashSet;
use std::ops::Range;

use itertools::Itertools;

use super::lists::{ranges_to_delete, without};
use crate::model::WrittenExpression;

/// The expressions over the same alphabet whose texts are that of `expression` with some characters
/// deleted.
pub(super) fn shorter_texts(
    expression: WrittenExpression,
) -> impl Iterator<Item = WrittenExpression> {
    let characters = expression.text.chars().collect_vec();
    let of_groups = groups_in(&characters).into_iter().flat_map({
        let characters = characters.clone();
        move |group| edits_of_group(&characters, group)
    });
    let of_ranges = ranges_to_delete(characters.len())
        .map(move |range| String::from_iter(without(&characters, range)));

    of_groups.chain(of_ranges).filter_map(move |text| {
        let edited = expression.reread(text, &expression.alphabet).ok()?;
        if has_new_syntax(&edited, &expression) { None } else { Some(edited) }
    })
}

/// The place of each group in `characters`, from left to right. A bracket that is a letter counts
/// too, which does no harm, since each edited text is read anew.
fn groups_in(characters: &[char]) -> Vec<Range<usize>> {
    let mut open_brackets = Vec::new();
    let mut groups = Vec::new();
    for (index, &character) in characters.iter().enumerate() {
        if character == '(' {
            open_brackets.push(index);
        } else if character == ')'
            && let Some(start) = open_brackets.pop()
        {
            groups.push(start..index + 1);
        }
    }
    groups.sort_unstable_by_key(|group| group.start);
    groups
}

/// The texts that have only the inside of one `group` of `characters`, that lack the group, and
/// that lack its brackets. If the group stands several times, further texts shorten all its copies
/// alike, since a fault may need them to be equal.
fn edits_of_group(
    characters: &[char],
    group: Range<usize>,
) -> impl Iterator<Item = String> + use<> {
    let before = String::from_iter(&characters[..group.start]);
    let after = String::from_iter(&characters[group.end..]);
    let inside = characters[group.start + 1..group.end - 1].to_vec();
    let inside_text = String::from_iter(&inside);
    let group_text = format!("({inside_text})");
    let whole = String::from_iter(characters);

    let has_copies = before.contains(&group_text) || after.contains(&group_text);
    let length_to_shorten = if has_copies { inside.len() } else { 0 };
    let of_all_copies = ranges_to_delete(length_to_shorten).map(move |range| {
        let shorter_inside = String::from_iter(without(&inside, range));
        whole.replace(&group_text, &format!("({shorter_inside})"))
    });

    let without_the_group = format!("{before}{after}");
    let without_its_brackets = format!("{before}{inside_text}{after}");
    [inside_text, without_the_group, without_its_brackets].into_iter().chain(of_all_copies)
}

/// Whether `edited` has something that `original` lacks, and that the routine need not take: an
/// empty text, the empty set, or two operators in a row as in the lazy `a+?`.
fn has_new_syntax(edited: &WrittenExpression, original: &WrittenExpression) -> bool {
    edited.text.is_empty()
        || (edited.tree.has_the_empty_set() && !original.tree.has_the_empty_set())
        || !operators_in_a_row(&edited.text).is_subset(&operators_in_a_row(&original.text))
}

/// The pairs of characters in `text` that end one repetition's operator and start another.
fn operators_in_a_row(text: &str) -> HashSet<(char, char)> {
    let pairs = text.chars().tuple_windows();
    pairs.filter(|&(first, second)| "*+?}".contains(first) && "*+?{".contains(second)).collect()
}
