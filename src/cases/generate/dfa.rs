//! DFAs with what a minimizer has to deal with: states that are equivalent, unreachable or dead,
//! states that only a long word tells apart, and missing moves.

use super::{Choices, Drawn};
use crate::model::{Direction, Draft, Scanned, State};

/// A DFA under construction. `moves[q][a]` is where q goes on a, if anywhere. State 0 is initial.
struct DfaUnderConstruction {
    finals: Vec<bool>,
    moves: Vec<Vec<Option<State>>>,
}

/// A DFA with exactly `n` states.
pub(super) fn draw(choices: &mut dyn Choices, n: usize, letters: usize) -> Drawn {
    let dfa = match n >= 5 && choices.one_in(2) {
        true => DfaUnderConstruction::with_near_twins(choices, n, letters),
        false => DfaUnderConstruction::redundant(choices, n, letters),
    };
    let number = choices.permutation(n);
    let mut draft = Draft::new(false, n, letters);
    draft.set_initial(number[0]);
    for (state, moves) in dfa.moves.iter().enumerate() {
        draft.finals[number[state]] = dfa.finals[state];
        for (letter, to) in
            moves.iter().enumerate().filter_map(|(letter, to)| Some((letter, (*to)?)))
        {
            draft.add(number[state], Scanned::Letter(letter), Direction::Right, number[to]);
        }
    }
    Drawn::new(draft.finish())
}

impl DfaUnderConstruction {
    /// Some of its states are equivalent, unreachable or dead. Half of these are complete.
    fn redundant(choices: &mut dyn Choices, n: usize, letters: usize) -> Self {
        let core = if choices.one_in(3) { n } else { choices.between(n.div_ceil(2), n) };
        let mut dfa = if choices.one_in(3) {
            DfaUnderConstruction::chain(choices, core, letters)
        } else {
            DfaUnderConstruction::connected(choices, core, letters)
        };
        if choices.one_in(2) {
            dfa.drop_some_moves(choices);
        }
        while dfa.moves.len() < n {
            match choices.below(5) {
                0 => dfa.add_unreachable(choices),
                1 => dfa.add_dead(choices),
                _ => dfa.split(choices),
            }
        }
        dfa
    }

    /// A partial DFA with a copy of one of its paths. The copy mostly differs at its far end alone, by a
    /// move or by being final, so only the word of that path tells a state from its twin.
    fn with_near_twins(choices: &mut dyn Choices, n: usize, letters: usize) -> Self {
        let reached = n - usize::from(choices.one_in(6));
        let copies = choices.between(0, reached / 2);
        let mut dfa = DfaUnderConstruction::connected(choices, reached - copies, letters);
        dfa.thin(choices);
        while dfa.moves.len() < reached {
            dfa.copy_a_path(choices, reached - dfa.moves.len());
        }
        if reached < n {
            dfa.add_unreachable(choices);
        }
        dfa
    }

    /// Drops many of the moves that no state needs for being reached. With all states final or only
    /// one, little but the missing moves tells states apart.
    fn thin(&mut self, choices: &mut dyn Choices) {
        let (n, kept, is_acyclic) = (self.moves.len(), choices.between(1, 3), choices.one_in(5));
        let mut is_entered = vec![false; n];
        for (from, moves) in self.moves.iter_mut().enumerate() {
            for target in moves {
                let Some(to) = *target else { continue };
                let is_needed = to > from && !std::mem::replace(&mut is_entered[to], true);
                if !is_needed && ((is_acyclic && to <= from) || !choices.chance(kept, 4)) {
                    *target = None;
                }
            }
        }
        let style = choices.below(4);
        for (state, is_final) in self.finals.iter_mut().enumerate() {
            let is_a_leaf = self.moves[state].iter().all(Option::is_none);
            *is_final = is_a_leaf || [true, state == n - 1, *is_final, *is_final][style];
        }
    }

    /// Copies a path of at least one state and at most `most`.
    fn copy_a_path(&mut self, choices: &mut dyn Choices, most: usize) {
        let (n, letters) = (self.moves.len(), self.moves[0].len());
        let places = itertools::iproduct!(0..n, 0..letters);
        let unused: Vec<_> =
            places.filter(|&(state, letter)| self.moves[state][letter].is_none()).collect();
        let (mut from, mut letter) = if unused.is_empty() {
            (choices.below(n), choices.below(letters))
        } else {
            choices.pick(&unused)
        };
        let mut original = choices.below(n);
        for _ in 0..most {
            self.moves[from][letter] = Some(self.moves.len());
            from = self.add(self.finals[original], self.moves[original].clone());
            let onwards: Vec<_> =
                (0..letters).filter_map(|read| Some((read, self.moves[from][read]?))).collect();
            if onwards.is_empty() {
                break;
            }
            (letter, original) = choices.pick(&onwards);
        }
        let target = &mut self.moves[from][choices.below(letters)];
        match choices.below(4) {
            0 | 1 => *target = target.is_none().then(|| choices.below(n)),
            2 => self.finals[from] ^= true,
            _ => {}
        }
    }

    /// Complete and random, with each state entered from an earlier one if there is a move to spare.
    fn connected(choices: &mut dyn Choices, n: usize, letters: usize) -> Self {
        let mut moves = vec![vec![None; letters]; n];
        let mut unused: Vec<(State, usize)> = Vec::new();
        for state in 0..n {
            if !unused.is_empty() {
                let (from, letter) = unused.swap_remove(choices.below(unused.len()));
                moves[from][letter] = Some(state);
            }
            unused.extend((0..letters).map(|letter| (state, letter)));
        }
        for (from, letter) in unused {
            moves[from][letter] = Some(choices.below(n));
        }
        DfaUnderConstruction { finals: (0..n).map(|_| choices.chance(2, 5)).collect(), moves }
    }

    /// The first letter counts, and only the last state differs from the rest. So telling the first
    /// two apart takes n − 2 letters.
    fn chain(choices: &mut dyn Choices, n: usize, letters: usize) -> Self {
        let (after_the_last, others_reset) = (choices.pick(&[0, n - 1]), choices.one_in(2));
        let target = |state: usize, letter: usize| match letter {
            0 if state + 1 < n => state + 1,
            0 => after_the_last,
            _ if others_reset => 0,
            _ => state,
        };
        let moves =
            (0..n).map(|state| (0..letters).map(|letter| Some(target(state, letter))).collect());
        let last_is_final = !choices.one_in(3);
        DfaUnderConstruction {
            finals: (0..n).map(|state| (state == n - 1) == last_is_final).collect(),
            moves: moves.collect(),
        }
    }

    fn drop_some_moves(&mut self, choices: &mut dyn Choices) {
        for _ in 0..choices.between(1, self.moves.len()) {
            *self.any_move(choices) = None;
        }
    }

    fn any_move(&mut self, choices: &mut dyn Choices) -> &mut Option<State> {
        let (state, letter) = (choices.below(self.moves.len()), choices.below(self.moves[0].len()));
        &mut self.moves[state][letter]
    }

    fn add(&mut self, is_final: bool, moves: Vec<Option<State>>) -> State {
        self.finals.push(is_final);
        self.moves.push(moves);
        self.moves.len() - 1
    }

    fn add_unreachable(&mut self, choices: &mut dyn Choices) {
        let moves = (0..self.moves[0].len()).map(|_| Some(choices.below(self.moves.len() + 1)));
        let moves = moves.collect();
        self.add(choices.one_in(2), moves);
    }

    /// Adds a dead state, which accepts nothing and so is equivalent to a missing move.
    fn add_dead(&mut self, choices: &mut dyn Choices) {
        *self.any_move(choices) = Some(self.moves.len());
        self.add(false, vec![Some(self.moves.len()); self.moves[0].len()]);
    }

    /// A copy of some state takes over some of the moves into it.
    fn split(&mut self, choices: &mut dyn Choices) {
        let state = choices.below(self.moves.len());
        let copy = self.add(self.finals[state], self.moves[state].clone());
        for target in self.moves.iter_mut().flatten().filter(|target| **target == Some(state)) {
            *target = Some(choices.pick(&[state, copy]));
        }
    }
}
