//! Gives the two operands of a routine different alphabets.
//!
//! A library that keeps an alphabet with each automaton has to join the two, and a fault in that
//! shows only on a letter that just one operand has. The operands are first drawn over a common
//! alphabet, so that their languages are related, and then each loses some of its letters.

use indexmap::IndexSet;
use itertools::Itertools;

use crate::model::{Choices, Operand};

/// Takes some letters from each of two operands that have one alphabet. Every letter stays in at
/// least one of them, and each keeps at least one letter. Their sizes do not change.
pub(crate) fn draw_two_alphabets(choices: &mut dyn Choices, [first, second]: &mut [Operand; 2]) {
    let alphabet = first.alphabet().to_vec();
    // The first operand keeps a prefix, so that the common alphabet stays in its order.
    let (of_the_first, only_of_the_second) = alphabet.split_at(choices.between(1, alphabet.len()));
    let mut shared = of_the_first.iter().filter(|_| choices.chance(2, 3)).cloned().collect_vec();
    if shared.is_empty() && only_of_the_second.is_empty() {
        shared.push(of_the_first[choices.below(of_the_first.len())].clone());
    }
    // Half of the time, the second operand's alphabet starts with the letters that the first lacks.
    // A shared letter then has another number in each operand, which catches a routine that matches
    // letters by number.
    let of_the_second = if choices.one_in(2) {
        [&shared, only_of_the_second].concat()
    } else {
        [only_of_the_second, &shared].concat()
    };

    // At times the letters that are not shared are in no word. Two equal languages then stay equal,
    // although their alphabets differ.
    if !shared.is_empty() && choices.one_in(3) {
        *first = over(first, &shared);
        *second = over(second, &shared);
    }
    *first = over(first, of_the_first);
    *second = over(second, &of_the_second);
}

/// `operand` with exactly the letters of `alphabet`, which are matched by name. An automaton loses
/// its transitions on any other letter, and an expression gets the first letter of `alphabet` in
/// its place.
fn over(operand: &Operand, alphabet: &[String]) -> Operand {
    let substitute = if operand.as_expression().is_some() { Some(0) } else { None };
    let letters: IndexSet<_> = alphabet.iter().collect();
    let image = operand.alphabet().iter().map(|name| letters.get_index_of(name).or(substitute));
    operand
        .with_letters_mapped(alphabet, &image.collect_vec())
        .expect("an expression keeps a letter in each place")
}
