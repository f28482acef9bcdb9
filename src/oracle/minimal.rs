//! Whether a DFA has the fewest states, with or without one dead state.

use indexmap::IndexSet;
use itertools::Itertools;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::partition::Partition;
use crate::model::{Automaton, Scanned, State, must_stop_after};

/// Why a smaller DFA has the same language.
pub(crate) enum Redundancy {
    Unreachable(State),
    /// No word tells these two apart.
    Equivalent(State, State),
}

/// `None` if `dfa` is minimal, or if it [must stop](must_stop_after) before that is known.
pub(crate) fn redundancy(dfa: &Automaton) -> Option<Redundancy> {
    let (mut reached, mut index) = (IndexSet::<_, FxBuildHasher>::from_iter([dfa.initial()]), 0);
    while let Some(&state) = reached.get_index(index) {
        reached.extend(dfa.transitions_from(state).iter().map(|t| t.to));
        index += 1;
    }
    if let Some(state) = (0..dfa.n()).find(|state| !reached.contains(state)) {
        return Some(Redundancy::Unreachable(state));
    }
    let mut firsts = FxHashMap::default();
    let twin = |(state, class)| Some(Redundancy::Equivalent(firsts.insert(class, state)?, state));
    classes(dfa)?.into_iter().enumerate().find_map(twin)
}

/// A number for each state, which two share just if no word tells them apart.
///
/// This is Hopcroft's method. Each block of states has one turn, in which it splits the others by
/// whether a letter leads into it. Only the smaller part of a split block is new and gets another
/// turn, so a transition is looked at about log n times.
fn classes(dfa: &Automaton) -> Option<Vec<usize>> {
    let mut entering: Vec<Vec<(Scanned, State)>> = vec![Vec::new(); dfa.n()];
    for transition in dfa.transitions() {
        entering[transition.to].push((transition.read, transition.from));
    }
    // A move into a state that accepts no word is the same as no move.
    let live = live_states(dfa, &entering);
    for (state, moves) in entering.iter_mut().enumerate() {
        if !live.contains(&state) {
            moves.clear();
        }
    }

    let mut partition = Partition::new(dfa.n());
    partition.split(live);
    partition.split(dfa.finals());
    let mut turn = 0;
    while turn < partition.blocks() {
        let members = partition.members(turn).iter();
        let mut moves = members.flat_map(|&state| &entering[state]).copied().collect_vec();
        if must_stop_after(1 + moves.len()) {
            return None;
        }
        moves.sort_unstable();
        for on_one_letter in moves.chunk_by(|one, other| one.0 == other.0) {
            partition.split(on_one_letter.iter().map(|&(_, from)| from));
        }
        turn += 1;
    }
    Some(partition.into_block_numbers())
}

/// The states that accept some word.
fn live_states(
    dfa: &Automaton,
    entering: &[Vec<(Scanned, State)>],
) -> IndexSet<State, FxBuildHasher> {
    let mut live: IndexSet<_, _> = dfa.finals().collect();
    let mut index = 0;
    while let Some(&state) = live.get_index(index) {
        live.extend(entering[state].iter().map(|&(_, from)| from));
        index += 1;
    }
    live
}

#[cfg(test)]
mod tests {
    use std::time::Duration;

    use itertools::iproduct;

    use super::classes;
    use crate::model::{Automaton, Choices, Deadline, Scanned, SeededChoices, State};
    use crate::support::one_way;

    /// For each pair of states, whether some word tells them apart. The state n stands for where a
    /// missing move leads.
    fn told_apart(dfa: &Automaton) -> Vec<Vec<bool>> {
        let dead = dfa.n();
        let is_final = |state: State| state < dead && dfa.is_final(state);
        let next = |state: State, letter| {
            let moves = if state < dead { dfa.moves(state, Scanned::Letter(letter)) } else { &[] };
            moves.first().map_or(dead, |transition| transition.to)
        };
        let mut apart = vec![vec![false; dead + 1]; dead + 1];
        for (_round, p, q) in iproduct!(0..=dead, 0..=dead, 0..=dead) {
            let later = (0..dfa.letters()).any(|letter| apart[next(p, letter)][next(q, letter)]);
            apart[p][q] = is_final(p) != is_final(q) || later;
        }
        apart
    }

    fn any_dfa(choices: &mut dyn Choices) -> Automaton {
        let n = choices.between(1, 12);
        let letters = choices.between(1, 3);
        let gaps = choices.pick(&[2, 5, 1_000]);
        let mut moves = Vec::new();
        for (from, letter) in iproduct!(0..n, 0..letters) {
            if !choices.one_in(gaps) {
                moves.push((from, letter, choices.below(n)));
            }
        }
        let finals: Vec<_> = (0..n).filter(|_| choices.one_in(3)).collect();
        one_way(n, letters, &finals, &moves)
    }

    fn chain(n: usize) -> Automaton {
        let moves: Vec<_> = (1..n).map(|state| (state - 1, 0, state)).collect();
        one_way(n, 1, &[n - 1], &moves)
    }

    #[test]
    fn two_states_share_a_class_just_if_no_word_tells_them_apart() {
        for case in 0..2_000 {
            let dfa = any_dfa(&mut SeededChoices::new(1, case));
            let classes = classes(&dfa).unwrap();
            let apart = told_apart(&dfa);
            for (p, q) in iproduct!(0..dfa.n(), 0..dfa.n()) {
                assert_eq!(classes[p] != classes[q], apart[p][q], "{p} and {q} of {dfa}");
            }
        }
    }

    /// A deadline that has passed allows 10,000 units of work, and a quadratic method would need
    /// millions for the shorter chain.
    #[test]
    fn a_chain_takes_linear_work_and_obeys_the_deadline() {
        Deadline::after(Some(Duration::ZERO)).enforce(|| {
            assert!(classes(&chain(2_000)).is_some());
            assert!(classes(&chain(20_000)).is_none());
        });
    }
}
