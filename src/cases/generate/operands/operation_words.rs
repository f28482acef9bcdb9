//! The words on which the result of an operation, such as a union or a star, is tried.
//!
//! Words of both verdicts are drawn for each operand on its own. They are then put together as the
//! operation does: they are reversed for a reversal, and joined for a concatenation or a star. That
//! gives words that the result must accept, and words much like those that it must reject.

use std::ops::Range;

use itertools::Itertools;

use crate::cases::generate::drawn::Drawn;
use crate::cases::generate::{needed, words};
use crate::format::Limits;
use crate::model::{Automaton, Choices, Operands, Operation, Word};

/// A limit on length, since the oracle can be slow. [`words()`] draws each operand's words with it,
/// and [`needed_words`] applies it only to a star or a concatenation of two-way operands. The
/// oracle's time for a star is quadratic in the word's length, and cubic if the operand is two-way.
const LONGEST_WORD: usize = 128;

/// The most words that are taken just for being among the shortest.
const MOST_SHORT_WORDS: usize = 40;

/// Draws the words that a search runs after the [`needed_words`]. No word comes twice.
pub(crate) fn words(choices: &mut dyn Choices, operands: &Operands) -> Vec<Word> {
    let mut by_operand = Vec::new();
    for automaton in as_plain_automata(operands) {
        // A routine's result has to be right on words of every length.
        let agrees_from = 0;
        let drawn = words::draw(choices, &Drawn::new(automaton), agrees_from, LONGEST_WORD);
        // `others` are the words that are not among the needed ones, which here is all of them.
        by_operand.push(drawn.others);
    }

    let mut all = words::short_words(operands.alphabet().len(), MOST_SHORT_WORDS);
    all.extend(by_operand.concat());
    match operands.operation() {
        Operation::Reverse => reverse_each(&mut all),
        // Each word of the first operand is followed by a random word of the last. A star has only
        // one operand, which is both.
        Operation::Star | Operation::Concatenation => {
            if let Some(prefixes) = by_operand.first()
                && let Some(suffixes) = by_operand.last()
            {
                for prefix in prefixes {
                    let suffix = &suffixes[choices.below(suffixes.len())];
                    all.push([&prefix[..], suffix].concat());
                }
            }
        }
        _ => {}
    }
    all.into_iter().unique().collect()
}

/// Draws the words that a search runs first, which may be long. They are made from each operand's
/// [needed words](needed::draw): an accepted and a rejected one for each range of `lengths`.
pub(crate) fn needed_words(
    choices: &mut dyn Choices,
    operands: &Operands,
    lengths: &[Range<usize>],
) -> Vec<Word> {
    let by_operand = as_plain_automata(operands)
        .map(|automaton| needed::draw(choices, &automaton, lengths))
        .collect_vec();

    let mut all = by_operand.concat();
    match operands.operation() {
        Operation::Reverse => reverse_each(&mut all),
        Operation::Concatenation => {
            let combinations = by_operand.into_iter().multi_cartesian_product();
            all.extend(combinations.map(|parts| parts.concat()));
        }
        _ => {}
    }

    // For these two operations the oracle tries the ways to split the word. With two-way operands
    // each piece needs a search of its own, which is too slow for a long word. `automata` has an
    // NFA for each expression and each one-way operand, and none for a two-way one.
    let splits_the_word =
        matches!(operands.operation(), Operation::Star | Operation::Concatenation);
    let is_two_way = operands.automata().is_empty();
    if splits_the_word && is_two_way {
        all.retain(|word| word.len() <= LONGEST_WORD);
    }
    all.into_iter().unique().collect()
}

fn reverse_each(words: &mut [Word]) {
    for word in words {
        word.reverse();
    }
}

/// Each operand as one of the paper's automata, which have one initial state and no ε-move. An
/// operand is left out if its conversion would take too much room or time.
fn as_plain_automata(operands: &Operands) -> impl Iterator<Item = Automaton> {
    operands.list.iter().filter_map(|operand| operand.to_automaton(&Limits::DEFAULT).ok())
}
