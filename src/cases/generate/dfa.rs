//! DFAs with what a minimizer has to deal with.
//!
//! A random DFA gives a minimizer little to merge. So these DFAs are given states that are
//! equivalent, unreachable or *dead* (no word leads from them to a final state). They also get
//! states that only a long word tells apart, and missing moves. A DFA with missing moves is
//! *partial*, and one with none is *complete*.

use itertools::iproduct;

use super::drawn::Drawn;
use super::empty_drafts::one_way_draft;
use crate::model::{Choices, Direction, Letter, Scanned, State};

/// A DFA with fewer states is never drawn by
/// [`DfaUnderConstruction::with_nearly_equivalent_states`].
const FEWEST_STATES_FOR_COPIED_PATHS: usize = 5;

/// A DFA whose initial state is 0.
struct DfaUnderConstruction {
    /// For each state, whether it is final.
    finals: Vec<bool>,
    /// `moves[q][a]` is the state to which q goes on the letter a, or `None` if that move is
    /// missing.
    moves: Vec<Vec<Option<State>>>,
}

/// Draws a DFA with exactly `n` states, which are numbered in a random order.
pub(super) fn draw(choices: &mut dyn Choices, n: usize, letters: usize) -> Drawn {
    let dfa = if n >= FEWEST_STATES_FOR_COPIED_PATHS && choices.one_in(2) {
        DfaUnderConstruction::with_nearly_equivalent_states(choices, n, letters)
    } else {
        DfaUnderConstruction::with_redundant_states(choices, n, letters)
    };

    let new_number = choices.permutation(n);
    let mut draft = one_way_draft(n, letters);
    draft.set_initial(new_number[0]);
    for state in 0..n {
        let from = new_number[state];
        draft.finals[from] = dfa.finals[state];
        for (letter, to) in dfa.moves_from(state) {
            draft.add(from, Scanned::Letter(letter), Direction::Right, new_number[to]);
        }
    }
    Drawn::new(draft.finish())
}

/// The two recipes.
impl DfaUnderConstruction {
    /// Draws a DFA with at least half of the `n` states, and makes up the number with states that a
    /// minimizer removes. Half of these DFAs are complete.
    fn with_redundant_states(choices: &mut dyn Choices, n: usize, letters: usize) -> Self {
        let core_states = if choices.one_in(3) { n } else { choices.between(n.div_ceil(2), n) };
        let mut dfa = if choices.one_in(3) {
            DfaUnderConstruction::counter(choices, core_states, letters)
        } else {
            DfaUnderConstruction::connected(choices, core_states, letters)
        };
        if choices.one_in(2) {
            dfa.drop_some_moves(choices);
        }
        while dfa.n() < n {
            match choices.below(5) {
                // An unreachable state, which merging the equivalent states does not remove.
                0 => dfa.add_unreachable_state(choices),
                // A dead state, which a minimizer has to treat like a missing move.
                1 => dfa.add_dead_state(choices),
                // An equivalent state, which is the main thing that a minimizer has to find.
                _ => dfa.split_a_state(choices),
            }
        }
        dfa
    }

    /// Draws a partial DFA, and adds copies of some of its paths. A copy mostly differs from its
    /// original at the far end alone, so only the word along that path tells the two apart.
    fn with_nearly_equivalent_states(choices: &mut dyn Choices, n: usize, letters: usize) -> Self {
        let has_an_unreachable_state = choices.one_in(6);
        let other_states = if has_an_unreachable_state { n - 1 } else { n };
        let copied_states = choices.between(0, other_states / 2);
        let original_states = other_states - copied_states;
        let mut dfa = DfaUnderConstruction::connected(choices, original_states, letters);
        dfa.drop_many_moves(choices);
        dfa.redraw_final_states(choices);
        while dfa.n() < other_states {
            dfa.copy_a_path(choices, other_states - dfa.n());
        }
        if has_an_unreachable_state {
            dfa.add_unreachable_state(choices);
        }
        dfa
    }
}

/// The complete DFAs that the recipes start from.
impl DfaUnderConstruction {
    /// A random DFA in which each state but state 0 is entered from an earlier one, and so is
    /// reachable.
    fn connected(choices: &mut dyn Choices, n: usize, letters: usize) -> Self {
        let mut moves = vec![vec![None; letters]; n];
        // The moves of the states so far that have no target yet.
        let mut unused: Vec<(State, Letter)> = Vec::new();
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
        let finals = (0..n).map(|_| choices.chance(2, 5)).collect();
        DfaUnderConstruction { finals, moves }
    }

    /// A DFA in which letter 0 leads from each state to the next. Either the last state alone is
    /// final, or all the others are. So it takes a word of n − 2 letters to tell states 0 and 1
    /// apart.
    fn counter(choices: &mut dyn Choices, n: usize, letters: usize) -> Self {
        let after_the_last = choices.pick(&[0, n - 1]);
        let other_letters_reset = choices.one_in(2);
        let mut moves = vec![Vec::new(); n];
        for (state, letter) in iproduct!(0..n, 0..letters) {
            let to = match letter {
                0 if state + 1 < n => state + 1,
                0 => after_the_last,
                _ if other_letters_reset => 0,
                _ => state,
            };
            moves[state].push(Some(to));
        }

        let last_is_final = !choices.one_in(3);
        let mut finals = vec![!last_is_final; n];
        finals[n - 1] = last_is_final;
        DfaUnderConstruction { finals, moves }
    }
}

/// The edits that the recipes make.
impl DfaUnderConstruction {
    /// Drops up to n random moves.
    fn drop_some_moves(&mut self, choices: &mut dyn Choices) {
        for _ in 0..choices.between(1, self.n()) {
            *self.pick_a_move(choices) = None;
        }
    }

    /// Drops many moves of a [connected](Self::connected) DFA. The first move into each state from
    /// an earlier state stays, so every state is still reachable. Each other move stays with a
    /// chance of one, two or three quarters, which is drawn once. One time in five, only moves to
    /// later states may stay.
    fn drop_many_moves(&mut self, choices: &mut dyn Choices) {
        let kept_quarters = choices.between(1, 3);
        let is_acyclic = choices.one_in(5);
        let mut is_entered = vec![false; self.n()];
        for (from, moves) in self.moves.iter_mut().enumerate() {
            for target in moves {
                let Some(to) = *target else { continue };
                let goes_forwards = to > from;
                if goes_forwards && !is_entered[to] {
                    is_entered[to] = true;
                    continue;
                }
                let may_stay = goes_forwards || !is_acyclic;
                if !may_stay || !choices.chance(kept_quarters, 4) {
                    *target = None;
                }
            }
        }
    }

    /// Makes every state without a move final, and may change which other states are.
    fn redraw_final_states(&mut self, choices: &mut dyn Choices) {
        let n = self.n();
        match choices.below(4) {
            // All states are final, so that only the missing moves tell states apart.
            0 => self.finals.fill(true),
            // The last state alone is final, so that little but the missing moves tells states
            // apart.
            1 => {
                self.finals.fill(false);
                self.finals[n - 1] = true;
            }
            // The random final states stay.
            _ => {}
        }
        for (moves, is_final) in self.moves.iter().zip(&mut self.finals) {
            if moves.iter().all(Option::is_none) {
                *is_final = true;
            }
        }
    }

    /// Copies the states along a random path, at least one and at most `most_states`. Each copy has
    /// the moves of its original, except that the path's own moves lead from copy to copy.
    fn copy_a_path(&mut self, choices: &mut dyn Choices, most_states: usize) {
        let old_n = self.n();
        let letters = self.letters();

        // A missing move is to lead to the first copy. If none is missing, any move is redirected.
        let missing: Vec<(State, Letter)> = iproduct!(0..old_n, 0..letters)
            .filter(|&(state, letter)| self.moves[state][letter].is_none())
            .collect();
        let (mut from, mut letter) = if missing.is_empty() {
            (choices.below(old_n), choices.below(letters))
        } else {
            choices.pick(&missing)
        };

        let mut original = choices.below(old_n);
        for _ in 0..most_states {
            self.moves[from][letter] = Some(self.n());
            from = self.add_copy_of(original);
            let onwards: Vec<_> = self.moves_from(from).collect();
            if onwards.is_empty() {
                break;
            }
            (letter, original) = choices.pick(&onwards);
        }

        let last_copy = from;
        let target = &mut self.moves[last_copy][choices.below(letters)];
        match choices.below(4) {
            // The last copy gains or loses a move, which a minimizer of partial DFAs may overlook.
            0 | 1 => *target = if target.is_none() { Some(choices.below(old_n)) } else { None },
            // The last copy differs in being final, which has to be carried back along the path.
            2 => self.finals[last_copy] ^= true,
            // The copy is exact, so its states have to be merged with their originals.
            _ => {}
        }
    }

    /// Adds a state with random moves, which no other state enters.
    fn add_unreachable_state(&mut self, choices: &mut dyn Choices) {
        let moves = (0..self.letters()).map(|_| Some(choices.below(self.n() + 1))).collect();
        let is_final = choices.one_in(2);
        self.add_state(is_final, moves);
    }

    /// Adds a state that is not final and is never left, and redirects a random move to it.
    fn add_dead_state(&mut self, choices: &mut dyn Choices) {
        let dead = self.n();
        *self.pick_a_move(choices) = Some(dead);
        let is_final = false;
        self.add_state(is_final, vec![Some(dead); self.letters()]);
    }

    /// Adds a copy of a random state, which takes over about half of the moves into that state.
    fn split_a_state(&mut self, choices: &mut dyn Choices) {
        let original = choices.below(self.n());
        let copy = self.add_copy_of(original);
        for target in self.moves.iter_mut().flatten() {
            if *target == Some(original) {
                *target = Some(choices.pick(&[original, copy]));
            }
        }
    }
}

/// Access to the states and the moves.
impl DfaUnderConstruction {
    /// The number of states so far.
    fn n(&self) -> usize {
        self.moves.len()
    }

    /// The number of letters.
    fn letters(&self) -> usize {
        self.moves[0].len()
    }

    /// The letter and the target of each move that `state` has.
    fn moves_from(&self, state: State) -> impl Iterator<Item = (Letter, State)> {
        let targets = self.moves[state].iter().enumerate();
        targets.filter_map(|(letter, &target)| Some((letter, target?)))
    }

    /// The entry of `moves` for a random state and letter, whether or not that move is missing.
    fn pick_a_move(&mut self, choices: &mut dyn Choices) -> &mut Option<State> {
        let state = choices.below(self.n());
        let letter = choices.below(self.letters());
        &mut self.moves[state][letter]
    }

    /// Adds a state with these moves, and gives its number.
    fn add_state(&mut self, is_final: bool, moves: Vec<Option<State>>) -> State {
        self.finals.push(is_final);
        self.moves.push(moves);
        self.n() - 1
    }

    /// Adds a state that is equivalent to `original`, and gives its number.
    fn add_copy_of(&mut self, original: State) -> State {
        self.add_state(self.finals[original], self.moves[original].clone())
    }
}
