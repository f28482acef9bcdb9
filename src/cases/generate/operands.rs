//! Two automata that interact, and the words for an operation.
//!
//! Two that are drawn apart seldom share a word, and their intersection is then as empty as a wrong one.

use std::ops::Range;

use itertools::Itertools;

use super::{Choices, Drawn, names, needed, words};
use crate::model::{Automaton, Nfa, Operands, Operation, Word};

/// An automaton with the states of `nfa`, whose language is the same, inside it or across it. A DFA stays one.
pub(crate) fn relative(choices: &mut dyn Choices, nfa: &Nfa) -> Nfa {
    let (mut changed, is_inside) = (nfa.clone(), choices.one_in(2));
    for _ in 0..choices.pick(&[0, 1, 1, 1, 2, 2, 3]) {
        let (state, index) =
            (choices.below(changed.n()), choices.below(changed.moves.len().max(1)));
        match choices.below(if is_inside { 2 } else { 4 }) {
            0 if !changed.moves.is_empty() => _ = changed.moves.remove(index),
            1 if changed.finals.len() > 1 => {
                _ = changed.finals.remove(choices.below(changed.finals.len()))
            }
            2 if !changed.moves.is_empty() => changed.moves[index].2 = state,
            3 => changed.finals.push(state),
            _ => {}
        }
    }
    changed
}

/// Gives `nfa` the empty word, or takes it away if some other state is final.
pub(crate) fn flip_the_empty_word(nfa: &mut Nfa) {
    let initial = nfa.initial[0];
    if !nfa.finals.contains(&initial) {
        nfa.finals.push(initial);
    } else if nfa.finals.iter().any(|&state| state != initial) {
        nfa.finals.retain(|&state| state != initial);
    }
}

/// Unusual names. The first automaton is the larger, and half of the time the second has the same names.
pub(crate) fn rename(choices: &mut dyn Choices, automata: &mut [Nfa]) {
    let names = automata.iter().map(|nfa| names::for_nfa(choices, nfa)).collect_vec();
    for (nfa, named) in automata.iter_mut().zip(&names) {
        let states = if choices.one_in(2) { names[0].states() } else { named.states() };
        (nfa.states, nfa.alphabet) = (states[..nfa.n()].to_vec(), names[0].alphabet().to_vec());
    }
}

/// Deciding a star or a concatenation takes time quadratic in the word.
const LONGEST: usize = 128;

/// The words that tell each operand's verdicts apart, put together as the operation does.
pub(crate) fn words(choices: &mut dyn Choices, operands: &Operands) -> Vec<Word> {
    let of_each = without_forms(operands)
        .map(|automaton| words::draw(choices, &Drawn::new(automaton), 0, LONGEST).words)
        .collect_vec();
    let mut all = [words::short_words(operands.alphabet().len(), 40), of_each.concat()].concat();
    match (operands.operation(), of_each.first().zip(of_each.last())) {
        (Operation::Reverse, _) => all.iter_mut().for_each(|word| word.reverse()),
        (Operation::Star | Operation::Concatenation, Some((first, last))) => {
            all.extend(
                first.iter().map(|word| [&word[..], &last[choices.below(last.len())]].concat()),
            );
        }
        _ => {}
    }
    all.into_iter().unique().collect()
}

/// Words for the operation, made from each operand's [needed](needed::draw) words, which may be long.
pub(crate) fn needed(
    choices: &mut dyn Choices,
    operands: &Operands,
    lengths: &[Range<usize>],
) -> Vec<Word> {
    let draw = |automaton| needed::draw(choices, &automaton, lengths);
    let by_operand = without_forms(operands).map(draw).collect_vec();
    let mut all = by_operand.concat();
    match operands.operation() {
        Operation::Reverse => all.iter_mut().for_each(|word| word.reverse()),
        Operation::Concatenation => {
            all.extend(by_operand.into_iter().multi_cartesian_product().map(|parts| parts.concat()))
        }
        _ => {}
    }
    all.into_iter().unique().collect()
}

/// Each operand as a 1NFA of the paper.
fn without_forms(operands: &Operands) -> impl Iterator<Item = Automaton> {
    operands.automata().iter().filter_map(|nfa| Some(nfa.to_answer().ok()?.automaton))
}
