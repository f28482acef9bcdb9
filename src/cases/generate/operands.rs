//! Two automata that interact, and the words for an operation.
//!
//! Two that are drawn apart seldom share a word, and their intersection is then as empty as a wrong one.

use std::ops::Range;

use itertools::Itertools;

use super::{Choices, Drawn, names, needed, words};
use crate::format::Limits;
use crate::model::{Automaton, Draft, Operand, Operands, Operation, Word};

/// An automaton with the states of `automaton`, whose language is the same, inside it or across it. If
/// that is deterministic, so is this.
pub(crate) fn related_automaton(choices: &mut dyn Choices, automaton: &Automaton) -> Automaton {
    let (mut draft, is_inside) = (automaton.draft(), choices.one_in(2));
    for _ in 0..choices.pick(&[0, 1, 1, 1, 2, 2, 3]) {
        let Draft { transitions, finals, .. } = &mut draft;
        let (state, index) = (choices.below(finals.len()), choices.below(transitions.len().max(1)));
        let accepting = finals.iter().positions(|&is_final| is_final).collect_vec();
        match choices.below(if is_inside { 2 } else { 4 }) {
            0 if !transitions.is_empty() => _ = transitions.remove(index),
            1 if accepting.len() > 1 => finals[choices.pick(&accepting)] = false,
            2 if !transitions.is_empty() => transitions[index].to = state,
            3 => finals[state] = true,
            _ => {}
        }
    }
    draft.finish()
}

/// Gives a 1NFA the empty word, or takes it away if some other state is final.
pub(crate) fn flip_the_empty_word(automaton: &Automaton) -> Automaton {
    let (mut draft, initial) = (automaton.draft(), automaton.initial());
    draft.finals[initial] = !automaton.is_final(initial) || automaton.finals().count() == 1;
    draft.finish()
}

/// Unusual names. The first operand is the larger, and half of the time the second has the same names.
pub(crate) fn rename(choices: &mut dyn Choices, list: &mut [Operand]) {
    let names = list.iter().map(|operand| names::for_operand(choices, operand)).collect_vec();
    let same = (0..names[0].letters()).map(Some).collect_vec();
    for (operand, named) in list.iter_mut().zip(&names) {
        let states = if choices.one_in(2) { names[0].states() } else { named.states() };
        let renamed =
            operand.with_states(states.to_vec()).with_letters_mapped(names[0].alphabet(), &same);
        *operand = renamed.expect("what is drawn is whole");
    }
}

/// Deciding a star takes time quadratic in the word, and cubic if the operand is two-way.
const LONGEST: usize = 128;

/// The words that tell each operand's verdicts apart, put together as the operation does.
pub(crate) fn words(choices: &mut dyn Choices, operands: &Operands) -> Vec<Word> {
    let of_each = without_forms(operands)
        .map(|automaton| words::draw(choices, &Drawn::new(automaton), 0, LONGEST).others)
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
pub(crate) fn needed_words(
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
    let is_cut_up = matches!(operands.operation(), Operation::Star | Operation::Concatenation);
    let is_slow = is_cut_up && operands.automata().is_empty();
    all.into_iter().filter(|word| !is_slow || word.len() <= LONGEST).unique().collect()
}

/// Each operand as an automaton of the paper.
fn without_forms(operands: &Operands) -> impl Iterator<Item = Automaton> {
    operands.list.iter().flat_map(|operand| operand.to_automaton(&Limits::DEFAULT))
}
