//! The families of automata, and the changes that every member goes through.

mod classic;
mod planted;
mod random;

use super::Choices;
use crate::model::{Direction, Draft, Kind, Scanned, State, Transition, Word};

#[derive(Clone, Copy)]
pub(super) struct AutomatonDimensions {
    pub two_way: bool,
    pub n: usize,
    pub letters: usize,
}

impl AutomatonDimensions {
    fn draft(self) -> Draft {
        Draft::new(self.two_way, self.n, self.letters)
    }

    fn last(self) -> State {
        self.n - 1
    }

    fn alphabet(self) -> impl Iterator<Item = Scanned> + Clone {
        (0..self.letters).map(Scanned::Letter)
    }

    /// Any transition on these states. It may be one that the model forbids, and that is dropped later.
    fn transition(self, choices: &mut dyn Choices) -> Transition {
        let (from, to) = (choices.below(self.n), choices.below(self.n));
        if !self.two_way {
            return Transition {
                from,
                read: Scanned::Letter(choices.below(self.letters)),
                direction: Direction::Right,
                to,
            };
        }
        let direction = choices.pick(&[Direction::Right, Direction::Left]);
        let (read, direction) = match choices.below(self.letters + 2).checked_sub(2) {
            Some(letter) => (Scanned::Letter(letter), direction),
            None if choices.one_in(2) => (Scanned::RightMarker, direction),
            None => (Scanned::LeftMarker, Direction::Right),
        };
        Transition { from, read, direction, to }
    }

    /// For a family of 1NFAs: adds the markers if a 2NFA is wanted.
    fn finish_one_way(self, mut draft: Draft, witnesses: Vec<Word>) -> FamilyMember {
        if self.two_way {
            draft.add_markers(draft.initial[0]);
        }
        FamilyMember { draft, witnesses }
    }
}

/// An automaton, and words on which it was made to do something deep.
pub(super) struct FamilyMember {
    pub draft: Draft,
    pub witnesses: Vec<Word>,
}

pub(super) type Family = fn(&mut dyn Choices, AutomatonDimensions) -> FamilyMember;

/// Each family with its weight for 1NFAs, 2NFAs, unary 2NFAs and 2DFAs.
const FAMILIES: [(Family, [usize; 4]); 12] = [
    (random::listed, [4, 2, 2, 2]),
    (random::by_density, [5, 3, 3, 0]),
    (random::deterministic, [3, 2, 2, 5]),
    (random::degenerate, [2, 2, 2, 1]),
    (planted::path, [6, 0, 0, 0]),
    (planted::zigzag, [0, 7, 6, 12]),
    (planted::thinned, [3, 6, 5, 0]),
    (planted::ladder, [0, 6, 4, 4]),
    (classic::sweeps, [0, 4, 4, 4]),
    (classic::kth_from_the_end, [2, 2, 1, 2]),
    (classic::liveness, [2, 1, 0, 0]),
    (classic::cycles, [3, 1, 3, 0]),
];

pub(super) fn pick(choices: &mut dyn Choices, kind: Kind) -> Family {
    let column = match kind {
        Kind::OneWay | Kind::Deterministic | Kind::Regex => 0,
        Kind::TwoWay => 1,
        Kind::Unary => 2,
        Kind::TwoWayDeterministic => 3,
    };
    let weighted =
        FAMILIES.iter().flat_map(|(family, weights)| std::iter::repeat_n(*family, weights[column]));
    choices.pick(&weighted.collect::<Vec<_>>())
}

impl FamilyMember {
    fn shape(&self) -> AutomatonDimensions {
        AutomatonDimensions {
            two_way: self.draft.two_way,
            n: self.draft.states.len(),
            letters: self.draft.alphabet.len(),
        }
    }

    /// Often leaves it alone. Otherwise makes a near miss of the family, or lets its words grow.
    pub fn perturb(&mut self, choices: &mut dyn Choices) {
        let shape = self.shape();
        match choices.below(10) {
            4 => self.draft.finals[choices.below(shape.n)] ^= true,
            5 | 6 => (0..choices.between(1, 3))
                .for_each(|_| self.draft.transitions.push(shape.transition(choices))),
            7 if !self.draft.transitions.is_empty() => {
                let index = choices.below(self.draft.transitions.len());
                self.draft.transitions[index].to = choices.below(shape.n);
            }
            8 | 9 if shape.letters > 1 => self.pad(Scanned::Letter(shape.letters - 1)),
            _ => {}
        }
    }

    /// Offers a move in none, half or all of the places where a 2DFA would be stuck. The planted run
    /// stays as it is, and on other words the new moves often close a loop.
    pub fn fill_gaps(&mut self, choices: &mut dyn Choices) {
        let (AutomatonDimensions { n, letters, .. }, share) = (self.shape(), choices.below(3));
        for (from, read) in itertools::iproduct!(0..n, Scanned::all(letters)) {
            if choices.chance(share, 2) {
                let direction = match read {
                    Scanned::LeftMarker => Direction::Right,
                    Scanned::Letter(_) => choices.pick(&[Direction::Left, Direction::Right]),
                    Scanned::RightMarker => Direction::Left,
                };
                self.draft.add(from, read, direction, choices.below(n));
            }
        }
    }

    /// Lets each state cross `letter` the way it was going, so deep runs stretch over long words.
    fn pad(&mut self, letter: Scanned) {
        let entered: Vec<_> = self.draft.transitions.iter().map(|t| (t.to, t.direction)).collect();
        for (state, direction) in
            entered.into_iter().chain([(self.draft.initial[0], Direction::Right)])
        {
            self.draft.add(state, letter, direction, state);
        }
    }

    /// Shuffles states and letters, so that no order of work is favoured.
    pub fn renumber(&mut self, choices: &mut dyn Choices) {
        let AutomatonDimensions { n, letters, .. } = self.shape();
        let reversed = choices.one_in(6);
        let states = if reversed { (0..n).rev().collect() } else { choices.permutation(n) };
        let alphabet = choices.permutation(letters);
        self.draft.map_states(&states.into_iter().map(Some).collect::<Vec<_>>(), n);
        self.draft.map_letters(&alphabet.iter().copied().map(Some).collect::<Vec<_>>(), letters);
        self.draft.rename();
        self.witnesses.iter_mut().flatten().for_each(|letter| *letter = alphabet[*letter]);
    }
}
