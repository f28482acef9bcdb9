//! DFAs with what a minimizer has to deal with: states that are equivalent, unreachable or dead,
//! states that only a long word tells apart, and missing moves.

use super::{Choices, Drawn};
use crate::automaton::{Direction, Draft, Scanned, State};

/// A DFA under construction. `moves[q][a]` is where q goes on a, if anywhere. State 0 is initial.
struct Dfa {
    finals: Vec<bool>,
    moves: Vec<Vec<Option<State>>>,
}

/// A DFA with exactly `n` states. Half of them are complete.
pub(super) fn draw(choices: &mut dyn Choices, n: usize, letters: usize) -> Drawn {
    let core = if choices.one_in(3) { n } else { choices.between(n.div_ceil(2), n) };
    let mut dfa = if choices.one_in(3) {
        Dfa::chain(choices, core, letters)
    } else {
        Dfa::connected(choices, core, letters)
    };
    let is_partial = choices.one_in(2);
    if is_partial {
        dfa.drop_some_moves(choices);
    }
    while dfa.moves.len() < n {
        match choices.below(5) {
            0 => dfa.add_unreachable(choices),
            1 => dfa.add_dead(choices),
            _ => dfa.split(choices),
        }
    }
    let number = choices.permutation(n);
    let mut draft = Draft::new(false, n, letters);
    draft.initial = number[0];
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

impl Dfa {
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
        Dfa { finals: (0..n).map(|_| choices.chance(2, 5)).collect(), moves }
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
        Dfa {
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

    /// It accepts nothing, and so is equivalent to a missing move.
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
