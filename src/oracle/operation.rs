//! Whether one word is in the result of an operation, decided by the operation's definition.
//!
//! An [`Operation`], such as union or star, has one or two *operands*, each of which is an
//! automaton or a regular expression. Unlike the routine under test, this file builds no automaton
//! for the result. It only asks whether an operand accepts the word, the reversed word, or some
//! piece of the word. For a star and a concatenation it also gives the pieces, so that a
//! counterexample can show them.
//!
//! Each such question is a [search](super::search) of the operand as it is, with its ε-moves as
//! edges that stay on their cell. An expression is searched as its NFA.
//!
//! The functions here obey the thread's deadline. If [`was_cut_short`] is true after a call, the
//! result of that call means nothing.

use indexmap::IndexMap;
use itertools::Itertools;
use rustc_hash::FxBuildHasher;

use super::acceptance;
use super::configuration::{Configuration, initial_configurations, successors_in_draft};
use super::search::{find_accepting, ignore_discovery, reachable, shortest_accepting_run};
use crate::model::{
    Draft, Letter, Operand, Operands, Operation, Scanned, must_stop, must_stop_after, was_cut_short,
};

/// Whether `word` is in the result of the operation that `operands` name. If that is a yes-or-no
/// question, its result is the set of the words which show that the answer is no.
pub(crate) fn result_contains(operands: &Operands, word: &[Letter]) -> bool {
    match operands.operation() {
        Operation::Reverse => {
            let reversed = word.iter().rev().copied().collect_vec();
            accepts(operands.draft(0), &reversed)
        }
        Operation::Star => split_for_star(operands, word).is_some(),
        Operation::Concatenation => split_for_concatenation(operands, word).is_some(),
        // The rest follow from the operands' verdicts on `word` itself. Only for the three
        // operations above would `combine_verdicts` give `None`.
        other => {
            let operand_accepts = |index| accepts(operands.draft(index), word);
            other.combine_verdicts(operand_accepts) == Some(true)
        }
    }
}

/// Cuts `word` into a word of the first operand followed by a word of the second. The result is
/// `None` if there is no such cut.
pub(crate) fn split_for_concatenation<'w>(
    operands: &Operands,
    word: &'w [Letter],
) -> Option<[&'w [Letter]; 2]> {
    let mut cuts = accepted_prefix_lengths(operands, word).into_iter();
    let cut = cuts.find(|&cut| accepts(operands.draft(1), &word[cut..]))?;
    Some([&word[..cut], &word[cut..]])
}

/// Cuts `word` into the fewest pieces that are all words of the operand. The empty word has no
/// pieces. The result is `None` if there is no way to cut the word.
///
/// This is a breadth-first search over the *cuts*, which are the offsets from 0 to the word's
/// length. An edge leads from one cut to another if the operand accepts the piece between them.
pub(crate) fn split_for_star<'w>(
    operands: &Operands,
    word: &'w [Letter],
) -> Option<Vec<&'w [Letter]>> {
    // For each cut that has been reached, the cut before it. The value for cut 0 is never used. The
    // map keeps the order of insertion, so it is also the queue of the search.
    let mut previous_cut = IndexMap::<_, _, FxBuildHasher>::from_iter([(0, 0)]);
    let mut index = 0;
    while !previous_cut.contains_key(&word.len()) {
        // If the queue has run out, the end of the word cannot be reached.
        let (&start, _) = previous_cut.get_index(index)?;
        for length in accepted_prefix_lengths(operands, &word[start..]) {
            previous_cut.entry(start + length).or_insert(start);
        }
        index += 1;
    }

    let mut pieces = Vec::new();
    let mut end = word.len();
    while end > 0 {
        let start = previous_cut[&end];
        pieces.push(&word[start..end]);
        end = start;
    }
    pieces.reverse();
    Some(pieces)
}

/// The lengths of the prefixes of `word` that the first operand accepts. Each length comes once,
/// but they need not be in increasing order.
fn accepted_prefix_lengths(operands: &Operands, word: &[Letter]) -> Vec<usize> {
    let draft = operands.draft(0);
    // A two-way automaton reads ⊣ where its word ends, so each prefix needs a search of its own.
    if draft.two_way {
        return (0..=word.len()).filter(|&length| accepts(draft, &word[..length])).collect();
    }

    // A one-way automaton needs only one search. Position 0 is that of ⊢, so at position p the
    // automaton has read p − 1 letters.
    let past_the_right_marker = word.len() + 2;
    let starts = initial_configurations(draft);
    let edges = |at| successors_before_deadline(draft, word, at);
    reachable(draft.n(), past_the_right_marker, starts, edges, ignore_discovery)
        .filter(|at| draft.finals[at.state])
        .map(|at| at.position - 1)
        .unique()
        .collect()
}

/// Whether `draft` accepts `word`. The draft must be [tidy](Draft::tidied).
pub(crate) fn accepts(draft: &Draft, word: &[Letter]) -> bool {
    let edges = |at| successors_before_deadline(draft, word, at);
    find_accepting(draft, word, edges, ignore_discovery).is_some()
}

/// A shortest run on which the [tidy](Draft::tidied) `draft` accepts `word`, if there is one.
pub(crate) fn accepting_run(draft: &Draft, word: &[Letter]) -> Option<Vec<Configuration>> {
    shortest_accepting_run(draft, word, |at| successors_before_deadline(draft, word, at))
}

/// The configurations that one move of `draft` leads to from `at`. Whenever a look at the clock
/// shows that the deadline has come, there are none, which cuts the search short.
fn successors_before_deadline(
    draft: &Draft,
    word: &[Letter],
    at: Configuration,
) -> impl Iterator<Item = Configuration> {
    let successors =
        if must_stop_after(1) { None } else { Some(successors_in_draft(draft, word, at)) };
    successors.into_iter().flatten()
}

/// Whether the first operand accepts `word`, or `None` if the work [must stop](must_stop) first.
/// This is for an automaton under test, which is stored as the only operand of
/// `Operation::Identity`.
///
/// For a one-way operand this keeps only the set of states that the letters so far lead to, and no
/// record of the configurations before. So it suits a large automaton better than [`accepts`] does.
pub(crate) fn accepts_before_deadline(operands: &Operands, word: &[Letter]) -> Option<bool> {
    if let Operand::TwoWay(automaton) = &operands.list[0] {
        return acceptance::accepts_before_deadline(automaton, word);
    }

    let draft = operands.draft(0);
    let mut states = draft.epsilon_closure(draft.initial.clone());
    for &letter in word {
        if must_stop() {
            break;
        }
        let moves =
            states.iter().flat_map(|&state| draft.transitions_on(state, Scanned::Letter(letter)));
        states = draft.epsilon_closure(moves.map(|transition| transition.to).collect());
    }
    if was_cut_short() {
        return None;
    }
    Some(states.into_iter().any(|state| draft.finals[state]))
}

#[cfg(test)]
mod tests {
    use std::time::Duration;

    use crate::check::Reference;
    use crate::model::{
        Claims, Deadline, Direction, Document, Draft, Expression, Operands, Operation, Run,
        Scanned, was_cut_short,
    };
    use crate::oracle::dfa_of_result;

    /// The expression `a*a*…a*`, as the one operand of the identity. After any word, its NFA may be
    /// in each of some 20,000 states.
    fn many_stars() -> Operands {
        let expression: Expression = "a*".repeat(7_000).parse().unwrap();
        Document::from(expression).as_operands().unwrap().clone()
    }

    /// The verdict that a checker gets from the oracle for the word `aaa`.
    fn expected_verdict(operands: &mut Operands) -> Option<bool> {
        // The verdict depends only on the word, so the other arguments are arbitrary.
        let max_steps = 0;
        operands
            .expect(&[0; 3], &Run::REJECTED_WITHOUT_STEPS, Claims::ONLY_AGREEMENT, max_steps)
            .verdict
    }

    #[test]
    fn a_search_of_a_long_expression_stops_at_the_deadline_and_gives_no_verdict() {
        let mut operands = many_stars();
        assert_eq!(expected_verdict(&mut operands), Some(true));

        let passed = Deadline::after(Some(Duration::ZERO));
        assert_eq!(passed.enforce(|| expected_verdict(&mut operands)), None);
    }

    #[test]
    fn the_search_for_the_pieces_of_a_two_way_star_stops_at_the_deadline() {
        // It accepts no word, which shows only once it has read the whole of each prefix.
        let two_way = true;
        let states = 1;
        let letters = 1;
        let mut draft = Draft::new(two_way, states, letters);
        draft.add(0, Scanned::Letter(0), Direction::Right, 0);
        let state_on_first_letter = 0;
        draft.add_markers(state_on_first_letter);
        let operands = Operands::of(Operation::Star, vec![draft.into()]).unwrap();
        Deadline::after(Some(Duration::ZERO)).enforce(|| {
            super::split_for_star(&operands, &[0; 1_000]);
            assert!(was_cut_short());
        });
    }

    #[test]
    fn one_step_from_a_large_set_of_states_looks_at_the_deadline() {
        let mut dfa = dfa_of_result(&many_stars());
        Deadline::after(Some(Duration::ZERO)).enforce(|| {
            let initial_state = 0;
            let letter = 0;
            dfa.next(initial_state, letter);
            assert!(was_cut_short());
        });
    }
}
