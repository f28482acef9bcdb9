//! Whether a word is in the result of an operation, by the operation's definition.
//!
//! Each operand is searched as it is, with its ε-moves as edges that stay on their cell.
//!
//! A search obeys the thread's deadline. If `was_cut_short` afterwards, its result means nothing.

use indexmap::IndexMap;
use itertools::Itertools;
use rustc_hash::FxBuildHasher;

use super::search::{
    Configuration, find_accepting, reachable, shortest_accepting_run, starts, successors_in,
};
use crate::model::{
    Draft, Letter, Operand, Operands, Operation, Scanned, must_stop, must_stop_after, was_cut_short,
};

/// The edges from `at`. There are none once the deadline has come, which ends the search.
fn successors_in_time(
    draft: &Draft,
    word: &[Letter],
    at: Configuration,
) -> impl Iterator<Item = Configuration> {
    let successors = if must_stop_after(1) { None } else { Some(successors_in(draft, word, at)) };
    successors.into_iter().flatten()
}

/// Whether the first operand accepts `word`, or `None` if it [must stop](must_stop) first. It keeps no
/// run, so it suits a large automaton.
pub(crate) fn accepts_before_deadline(operands: &Operands, word: &[Letter]) -> Option<bool> {
    if let Operand::TwoWay(automaton) = &operands.list[0] {
        return super::accepts_before_deadline(automaton, word);
    }
    let draft = operands.draft(0);
    let mut states = draft.epsilon_closure(draft.initial.clone());
    for &letter in word {
        if must_stop() {
            break;
        }
        let moves = states.iter().flat_map(|&state| draft.moves(state, Scanned::Letter(letter)));
        states = draft.epsilon_closure(moves.map(|transition| transition.to).collect());
    }
    (!was_cut_short()).then(|| states.into_iter().any(|state| draft.finals[state]))
}

/// A shortest run on which a tidy `draft` accepts `word`, if there is one.
pub(crate) fn accepting_run(draft: &Draft, word: &[Letter]) -> Option<Vec<Configuration>> {
    shortest_accepting_run(draft, word, |at| successors_in_time(draft, word, at))
}

/// Whether a tidy `draft` accepts `word`.
pub(crate) fn accepts(draft: &Draft, word: &[Letter]) -> bool {
    find_accepting(draft, word, |at| successors_in_time(draft, word, at), |_, _| {}).is_some()
}

/// The lengths of the prefixes of `word` that the first operand accepts.
fn accepted_prefixes(operands: &Operands, word: &[Letter]) -> Vec<usize> {
    // A two-way automaton sees ⊣, so each prefix needs a search of its own.
    if let Operand::TwoWay(automaton) = &operands.list[0] {
        return (0..=word.len()).filter(|&end| super::accepts(automaton, &word[..end])).collect();
    }
    let draft = operands.draft(0);
    let successors = |at| successors_in_time(draft, word, at);
    reachable(draft.n(), word.len() + 2, starts(draft), successors, |_, _| {})
        .filter(|at| draft.finals[at.state])
        .map(|at| at.position - 1)
        .unique()
        .collect()
}

/// `word` as a word of the first operand and then one of the second.
pub(crate) fn split_for_concatenation<'w>(
    operands: &Operands,
    word: &'w [Letter],
) -> Option<[&'w [Letter]; 2]> {
    let mut cuts = accepted_prefixes(operands, word).into_iter();
    let cut = cuts.find(|&cut| accepts(operands.draft(1), &word[cut..]))?;
    Some([&word[..cut], &word[cut..]])
}

/// `word` as the fewest words of the operand in a row.
pub(crate) fn split_for_star<'w>(
    operands: &Operands,
    word: &'w [Letter],
) -> Option<Vec<&'w [Letter]>> {
    // Each place where a piece can end, with the place where that piece starts.
    let mut ends = IndexMap::<_, _, FxBuildHasher>::from_iter([(0, 0)]);
    let mut index = 0;
    while !ends.contains_key(&word.len()) {
        let start = *ends.get_index(index)?.0;
        for length in accepted_prefixes(operands, &word[start..]) {
            ends.entry(start + length).or_insert(start);
        }
        index += 1;
    }
    let cuts =
        std::iter::successors(Some(word.len()), |end| (*end > 0).then(|| ends[end])).collect_vec();
    Some(cuts.into_iter().rev().tuple_windows().map(|(start, end)| &word[start..end]).collect())
}

pub(crate) fn result_contains(operands: &Operands, word: &[Letter]) -> bool {
    match operands.operation() {
        Operation::Reverse => accepts(operands.draft(0), &word.iter().rev().copied().collect_vec()),
        Operation::Star => split_for_star(operands, word).is_some(),
        Operation::Concatenation => split_for_concatenation(operands, word).is_some(),
        other => other.combine_verdicts(|index| accepts(operands.draft(index), word)) == Some(true),
    }
}

#[cfg(test)]
mod tests {
    use std::time::Duration;

    use crate::check::Reference;
    use crate::model::{Claims, Deadline, Document, Expression, Operands, Run, was_cut_short};
    use crate::oracle::Language;

    /// After any word of `a`, its NFA may be in each of some 20,000 states.
    fn many_stars() -> Operands {
        let expression: Expression = "a*".repeat(7_000).parse().unwrap();
        Document::from(expression).as_operands().unwrap().clone()
    }

    #[test]
    fn a_search_of_a_long_expression_stops_at_the_deadline_and_gives_no_verdict() {
        let mut operands = many_stars();
        let mut verdict =
            || operands.expect(&[0; 3], &Run::REJECTED_WITHOUT_STEPS, Claims::NONE, 0).verdict;
        assert_eq!(verdict(), Some(true));
        assert_eq!(Deadline::after(Some(Duration::ZERO)).enforce(verdict), None);
    }

    #[test]
    fn one_step_from_a_large_set_of_states_looks_at_the_deadline() {
        let mut dfa = Language::ResultOf(many_stars()).dfa();
        Deadline::after(Some(Duration::ZERO)).enforce(|| {
            dfa.next(0, 0);
            assert!(was_cut_short());
        });
    }
}
