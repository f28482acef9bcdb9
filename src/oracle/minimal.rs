//! Whether a DFA is minimal, and which of its states are equivalent.
//!
//! By the Myhill–Nerode theorem, a DFA is minimal if all its states are reachable and no two are
//! *equivalent*. Two states are equivalent if the same words are accepted from both.
//!
//! The DFA may be *partial*: where it has no transition, it rejects. A state is *dead* if no word
//! is accepted from it, and otherwise *live*. One dead state is allowed but not required, so both
//! the minimal complete DFA and the minimal partial DFA count as minimal. Two dead states are
//! equivalent.

use indexmap::IndexSet;
use itertools::Itertools;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::partition::Partition;
use crate::model::{Automaton, Scanned, State, must_stop_after};

/// A reason why a DFA is not minimal.
pub(crate) enum Redundancy {
    /// No word leads to this state.
    Unreachable(State),
    /// The same words are accepted from these two states. The lower-numbered one comes first.
    Equivalent(State, State),
}

/// A transition, as it is listed under the state that it enters. Sorting puts the transitions
/// on one letter side by side.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct IncomingTransition {
    read: Scanned,
    from: State,
}

/// A reason why `dfa`, which must be deterministic and one-way, is not minimal.
///
/// The result is `None` if the DFA is minimal. It is also `None` if the work [must
/// stop](must_stop_after) first, which the caller can tell by
/// [`was_cut_short`](crate::model::was_cut_short).
pub(crate) fn redundancy(dfa: &Automaton) -> Option<Redundancy> {
    let reachable = reachable_states(dfa);
    if let Some(state) = (0..dfa.n()).find(|state| !reachable.contains(state)) {
        return Some(Redundancy::Unreachable(state));
    }

    let mut state_of_class = FxHashMap::default();
    for (state, class) in equivalence_classes(dfa)?.into_iter().enumerate() {
        if let Some(earlier) = state_of_class.insert(class, state) {
            return Some(Redundancy::Equivalent(earlier, state));
        }
    }
    None
}

/// For each state, the number of its class. Two states have the same number exactly if they are
/// equivalent. The result is `None` if the work [must stop](must_stop_after) first.
///
/// This is Hopcroft's algorithm. The states are kept in blocks, and a block is split whenever some
/// of its states are shown to differ from the others. Each block is used once as the *splitter*:
/// for each letter, the states that the letter leads into the splitter are split from those that it
/// does not. When a block is split, only the smaller part gets a new number, and so becomes a
/// splitter again. So each transition is looked at about log n times.
pub(crate) fn equivalence_classes(dfa: &Automaton) -> Option<Vec<usize>> {
    let mut incoming = vec![Vec::new(); dfa.n()];
    for transition in dfa.transitions() {
        incoming[transition.to]
            .push(IncomingTransition { read: transition.read, from: transition.from });
    }
    // A transition into a dead state has the same effect as a missing one, so it is left out.
    let live = live_states(dfa, &incoming);
    for (state, transitions) in incoming.iter_mut().enumerate() {
        if !live.contains(&state) {
            transitions.clear();
        }
    }

    // All states start in one block. A split divides each block into those of its states that are
    // given, and the rest.
    let mut partition = Partition::new(dfa.n());
    partition.split(live);
    partition.split(dfa.finals());

    let mut splitter = 0;
    while splitter < partition.block_count() {
        let members = partition.members(splitter).iter();
        let mut into_splitter = members.flat_map(|&state| &incoming[state]).copied().collect_vec();
        if must_stop_after(1 + into_splitter.len()) {
            return None;
        }
        into_splitter.sort_unstable();
        for on_one_letter in into_splitter.chunk_by(|one, other| one.read == other.read) {
            partition.split(on_one_letter.iter().map(|transition| transition.from));
        }
        splitter += 1;
    }
    Some(partition.into_block_numbers())
}

/// The states that some word leads to from the initial state.
fn reachable_states(dfa: &Automaton) -> IndexSet<State, FxBuildHasher> {
    // The set keeps the order of insertion, so it is also the queue of a breadth-first search.
    let mut reached = IndexSet::from_iter([dfa.initial()]);
    let mut index = 0;
    while let Some(&state) = reached.get_index(index) {
        reached.extend(dfa.transitions_from(state).iter().map(|transition| transition.to));
        index += 1;
    }
    reached
}

/// The states from which some word is accepted, found by a search backwards from the final states.
/// `incoming` lists the transitions into each state.
fn live_states(
    dfa: &Automaton,
    incoming: &[Vec<IncomingTransition>],
) -> IndexSet<State, FxBuildHasher> {
    let mut live: IndexSet<_, _> = dfa.finals().collect();
    let mut index = 0;
    while let Some(&state) = live.get_index(index) {
        live.extend(incoming[state].iter().map(|transition| transition.from));
        index += 1;
    }
    live
}

#[cfg(test)]
mod tests {
    use std::time::Duration;

    use itertools::iproduct;

    use super::equivalence_classes;
    use crate::model::{Automaton, Choices, Deadline, Letter, Scanned, SeededChoices, State};
    use crate::support::one_way;

    /// The state that `letter` leads to from `state`, once `dfa` has been made complete. The extra
    /// state n is dead, and is where each missing transition leads.
    fn next_in_completed(dfa: &Automaton, state: State, letter: Letter) -> State {
        let dead = dfa.n();
        if state == dead {
            return dead;
        }
        dfa.transitions_on(state, Scanned::Letter(letter))
            .first()
            .map_or(dead, |transition| transition.to)
    }

    /// For each pair of states, whether some word is accepted from only one of them. This is the
    /// slow table-filling algorithm, on the completed DFA.
    fn distinguishable_pairs(dfa: &Automaton) -> Vec<Vec<bool>> {
        let dead = dfa.n();
        let is_final = |state: State| state != dead && dfa.is_final(state);
        let mut differ = vec![vec![false; dead + 1]; dead + 1];
        for (_round, p, q) in iproduct!(0..=dead, 0..=dead, 0..=dead) {
            let differ_after_a_letter = (0..dfa.letters()).any(|letter| {
                differ[next_in_completed(dfa, p, letter)][next_in_completed(dfa, q, letter)]
            });
            differ[p][q] = is_final(p) != is_final(q) || differ_after_a_letter;
        }
        differ
    }

    /// A small random DFA, in which half, a fifth or hardly any of the transitions are missing.
    fn any_dfa(choices: &mut dyn Choices) -> Automaton {
        let n = choices.between(1, 12);
        let letters = choices.between(1, 3);
        let missing_one_in = choices.pick(&[2, 5, 1_000]);
        let mut moves = Vec::new();
        for (from, letter) in iproduct!(0..n, 0..letters) {
            if !choices.one_in(missing_one_in) {
                moves.push((from, letter, choices.below(n)));
            }
        }
        let mut finals = Vec::new();
        for state in 0..n {
            if choices.one_in(3) {
                finals.push(state);
            }
        }
        one_way(n, letters, &finals, &moves)
    }

    /// The unary DFA with `n` states in a row, of which only the last is final.
    fn chain(n: usize) -> Automaton {
        let moves: Vec<_> = (1..n).map(|state| (state - 1, 0, state)).collect();
        one_way(n, 1, &[n - 1], &moves)
    }

    #[test]
    fn two_states_share_a_class_just_if_no_word_tells_them_apart() {
        let seed = 1;
        for case in 0..2_000 {
            let dfa = any_dfa(&mut SeededChoices::new(seed, case));
            let classes = equivalence_classes(&dfa).unwrap();
            let differ = distinguishable_pairs(&dfa);
            for (p, q) in iproduct!(0..dfa.n(), 0..dfa.n()) {
                assert_eq!(classes[p] != classes[q], differ[p][q], "{p} and {q} of {dfa}");
            }
        }
    }

    /// A deadline that has passed still allows 10,000 units of work. The shorter chain fits in
    /// that, where a quadratic method would need millions. The longer chain does not fit.
    #[test]
    fn a_chain_takes_linear_work_and_obeys_the_deadline() {
        Deadline::after(Some(Duration::ZERO)).enforce(|| {
            assert!(equivalence_classes(&chain(2_000)).is_some());
            assert!(equivalence_classes(&chain(20_000)).is_none());
        });
    }
}
