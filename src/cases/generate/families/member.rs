//! What a family of automata takes and gives, and the changes that every member goes through.
//!
//! A *family* is a function that draws an automaton by one recipe. It is given
//! [`AutomatonDimensions`], and gives a [`FamilyMember`]. A recipe alone would always give the same
//! structure on the same state numbers, so the caller then [perturbs](FamilyMember::perturb) the
//! member and [renumbers](FamilyMember::renumber) it.

use itertools::{Itertools, iproduct};

use crate::model::{Choices, Direction, Draft, Scanned, State, Transition, Word};

/// The size of the automaton that a family is to draw.
#[derive(Clone, Copy)]
pub(crate) struct AutomatonDimensions {
    pub two_way: bool,
    /// The number of states, which is at least 1.
    pub n: usize,
    /// The number of letters, which is at least 1.
    pub letters: usize,
}

impl AutomatonDimensions {
    /// A draft of this size with the initial state 0, no final state and no transition.
    pub(super) fn empty_draft(self) -> Draft {
        Draft::new(self.two_way, self.n, self.letters)
    }

    pub(super) fn last_state(self) -> State {
        self.n - 1
    }

    /// The letters as symbols on the tape, without the end-markers.
    pub(super) fn alphabet(self) -> impl Iterator<Item = Scanned> + Clone {
        (0..self.letters).map(Scanned::Letter)
    }

    /// Draws any transition between these states. It may be one that the paper's automata cannot
    /// have, namely a right move from ⊣ into a state that is not final. Finishing the draft drops
    /// such a move.
    pub(super) fn draw_transition(self, choices: &mut dyn Choices) -> Transition {
        let from = choices.below(self.n);
        let to = choices.below(self.n);
        if !self.two_way {
            let read = Scanned::Letter(choices.below(self.letters));
            return Transition { from, read, direction: Direction::Right, to };
        }

        let direction = choices.pick(&[Direction::Right, Direction::Left]);
        // The values 0 and 1 of `symbol` both stand for an end-marker, and a further draw says
        // which. The letters come after them.
        let symbol = choices.below(self.letters + 2);
        if symbol >= 2 {
            Transition { from, read: Scanned::Letter(symbol - 2), direction, to }
        } else if choices.one_in(2) {
            Transition { from, read: Scanned::RightMarker, direction, to }
        } else {
            Transition { from, read: Scanned::LeftMarker, direction: Direction::Right, to }
        }
    }

    /// Makes a member of `draft`, which was built like a 1NFA. If a 2NFA is wanted, this adds the
    /// moves that leave ⊢ in the initial state and leave ⊣ in each final state.
    pub(super) fn member_with_marker_moves(
        self,
        mut draft: Draft,
        witnesses: Vec<Word>,
    ) -> FamilyMember {
        if self.two_way {
            let state_on_first_letter = draft.initial[0];
            draft.add_markers(state_on_first_letter);
        }
        FamilyMember { draft, witnesses }
    }
}

/// An automaton that a family has drawn.
pub(crate) struct FamilyMember {
    pub draft: Draft,
    /// The words that the automaton was built around. It need not accept them.
    pub witnesses: Vec<Word>,
}

impl FamilyMember {
    fn dimensions(&self) -> AutomatonDimensions {
        AutomatonDimensions {
            two_way: self.draft.two_way,
            n: self.draft.states.len(),
            letters: self.draft.alphabet.len(),
        }
    }

    /// Makes at most one small random change, so that automata just outside the family are drawn
    /// too.
    pub fn perturb(&mut self, choices: &mut dyn Choices) {
        let size = self.dimensions();
        match choices.below(10) {
            // One state becomes final or stops being so. The runs stay, and their verdicts change.
            4 => self.draft.finals[choices.below(size.n)] ^= true,
            // A few more transitions, which open runs that the family did not plan.
            5 | 6 => {
                for _ in 0..choices.between(1, 3) {
                    self.draft.transitions.push(size.draw_transition(choices));
                }
            }
            // One transition gets another target, which may break the planned run part of the way
            // in.
            7 if !self.draft.transitions.is_empty() => {
                let index = choices.below(self.draft.transitions.len());
                self.draft.transitions[index].to = choices.below(size.n);
            }
            // The alphabet's last letter becomes one that the head can cross with no change of
            // state, so that the same runs stretch over long words.
            8 | 9 if size.letters > 1 => self.let_states_cross(Scanned::Letter(size.letters - 1)),
            // No change, so that the family's own structure is drawn most often. This arm takes
            // 0 to 3, and any change above that does not apply.
            _ => {}
        }
    }

    /// Lets the head cross `letter` without a change of state, in each direction in which some
    /// transition enters that state. The initial state crosses it rightwards.
    fn let_states_cross(&mut self, letter: Scanned) {
        let mut entered = self.draft.transitions.iter().map(|t| (t.to, t.direction)).collect_vec();
        entered.push((self.draft.initial[0], Direction::Right));
        for (state, direction) in entered {
            self.draft.add(state, letter, direction, state);
        }
    }

    /// For a 2DFA: adds a random move in none, half or all of the places where it would be stuck.
    ///
    /// The moves are added without a look at those that are there, since [`Draft::finish_as`] keeps
    /// only the first move for each state and symbol. So the family's planned run stays as it is.
    /// On other words the new moves often close a loop.
    pub fn fill_gaps(&mut self, choices: &mut dyn Choices) {
        let AutomatonDimensions { n, letters, .. } = self.dimensions();
        let filled_halves = choices.below(3);
        for (from, read) in iproduct!(0..n, Scanned::all(letters)) {
            if choices.chance(filled_halves, 2) {
                let direction = match read {
                    Scanned::LeftMarker => Direction::Right,
                    Scanned::Letter(_) => choices.pick(&[Direction::Left, Direction::Right]),
                    Scanned::RightMarker => Direction::Left,
                };
                self.draft.add(from, read, direction, choices.below(n));
            }
        }
    }

    /// Shuffles the numbers of the states and the letters, in the witnesses too. A machine goes
    /// through both in order, and no such order should be favoured.
    pub fn renumber(&mut self, choices: &mut dyn Choices) {
        let AutomatonDimensions { n, letters, .. } = self.dimensions();
        // Many families number their states in the order of the run. A shuffle would seldom give
        // the exact reverse of that order, so the reverse has a chance of its own.
        let new_states =
            if choices.one_in(6) { (0..n).rev().collect() } else { choices.permutation(n) };
        let new_letters = choices.permutation(letters);

        // Each state and letter has `Some` new number, since `None` would remove it.
        self.draft.map_states(&new_states.into_iter().map(Some).collect_vec(), n);
        self.draft.map_letters(&new_letters.iter().copied().map(Some).collect_vec(), letters);
        // The names have moved too, so this puts them back in order: q0, q1, … and a, b, ….
        self.draft.reset_names();
        for letter in self.witnesses.iter_mut().flatten() {
            *letter = new_letters[*letter];
        }
    }
}
