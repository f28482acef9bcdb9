//! Whether a word is in the result of an operation, by the operation's definition.
//!
//! Each operand is searched as it is, with its ε-moves as edges that stay on their cell.
//!
//! A search obeys the thread's deadline. If `was_cut_short` afterwards, its result means nothing.

use indexmap::IndexMap;
use itertools::Itertools;
use rustc_hash::FxBuildHasher;

use super::Configuration;
use crate::model::{Letter, Nfa, Operands, Operation, must_stop, must_stop_after, was_cut_short};

/// Every configuration that a run on `word` reaches, nearest first, each with the index of the one before it.
fn reached(nfa: &Nfa, word: &[Letter]) -> IndexMap<Configuration, Option<usize>, FxBuildHasher> {
    let start = |&state| (Configuration { state, position: 1 }, None);
    let mut reached: IndexMap<_, _, _> = nfa.initial.iter().map(start).collect();
    let mut index = 0;
    while let Some((&at, _)) = reached.get_index(index) {
        if must_stop_after(1) {
            break;
        }
        steps(nfa, word, at).for_each(|next| _ = reached.entry(next).or_insert(Some(index)));
        index += 1;
    }
    reached
}

pub(super) fn steps(
    nfa: &Nfa,
    word: &[Letter],
    at: Configuration,
) -> impl Iterator<Item = Configuration> {
    let reading = word.get(at.position - 1).map(|&letter| (Some(letter), at.position + 1));
    reading.into_iter().chain([(None, at.position)]).flat_map(move |(letter, position)| {
        nfa.targets(at.state, letter).map(move |state| Configuration { state, position })
    })
}

/// Whether the first operand accepts `word`, or `None` if it [must stop](must_stop) first. It keeps no
/// run, so it suits a large automaton.
pub(crate) fn accepts_before_deadline(operands: &Operands, word: &[Letter]) -> Option<bool> {
    let Some(nfa) = operands.automata().first() else {
        return super::accepts_before_deadline(operands.two_way()[0], word);
    };
    let mut states = nfa.closure(nfa.initial.clone());
    for &letter in word.iter().take_while(|_| !must_stop()) {
        states = nfa.closure(states.iter().flat_map(|&q| nfa.targets(q, Some(letter))).collect());
    }
    (!was_cut_short()).then(|| states.into_iter().any(|state| nfa.is_final(state)))
}

/// A shortest accepting run, if there is one.
pub(crate) fn accepting_run_of_nfa(nfa: &Nfa, word: &[Letter]) -> Option<Vec<Configuration>> {
    let reached = reached(nfa, word);
    let last = reached.keys().position(|at| at.position > word.len() && nfa.is_final(at.state))?;
    let indices = std::iter::successors(Some(last), |&index| reached[index]).collect_vec();
    indices.into_iter().rev().map(|index| reached.get_index(index).map(|(&at, _)| at)).collect()
}

/// A shortest run on which the operand with this `index` accepts `word`, if there is one.
pub(crate) fn accepting_run(
    operands: &Operands,
    index: usize,
    word: &[Letter],
) -> Option<Vec<Configuration>> {
    match operands.automata().get(index) {
        Some(nfa) => accepting_run_of_nfa(nfa, word),
        None => super::accepting_run(operands.two_way()[index], word),
    }
}

/// The lengths of the prefixes of `word` that the first operand accepts.
fn accepted_prefixes(operands: &Operands, word: &[Letter]) -> Vec<usize> {
    let Some(nfa) = operands.automata().first() else {
        let two_way = operands.two_way()[0];
        return (0..=word.len()).filter(|&end| super::accepts(two_way, &word[..end])).collect();
    };
    let ends = reached(nfa, word).into_keys().filter(|at| nfa.is_final(at.state));
    ends.map(|at| at.position - 1).unique().collect()
}

/// `word` as a word of the first operand and then one of the second.
pub(crate) fn split_for_concatenation<'w>(
    operands: &Operands,
    word: &'w [Letter],
) -> Option<[&'w [Letter]; 2]> {
    let mut cuts = accepted_prefixes(operands, word).into_iter();
    let cut = cuts.find(|&cut| accepting_run(operands, 1, &word[cut..]).is_some())?;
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
    let accepts = |index: usize, word: &[Letter]| accepting_run(operands, index, word).is_some();
    match operands.operation() {
        Operation::Reverse => accepts(0, &word.iter().rev().copied().collect_vec()),
        Operation::Star => split_for_star(operands, word).is_some(),
        Operation::Concatenation => split_for_concatenation(operands, word).is_some(),
        other => other.combine_verdicts(|index| accepts(index, word)) == Some(true),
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
