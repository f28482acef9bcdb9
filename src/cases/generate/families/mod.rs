//! The families from which ordinary automata are drawn.
//!
//! A *family* is a function that draws an automaton of a given size by one recipe.
//!
//! - [`random`] has the families that are built around no particular run or language.
//! - [`planted`] has those that are built around one accepting run.
//! - [`classic`] has those that the literature knows to be hard.
//! - [`member`] has what a family takes and gives, and the changes that every member then goes
//!   through: at most one small random edit, and a renumbering.
//!
//! To add a family, write its function in one of the first three files, and give it a row in
//! [`FAMILIES`].

mod classic;
mod member;
mod planted;
mod random;

use crate::model::{Choices, Kind};
pub(super) use member::{AutomatonDimensions, FamilyMember};

/// Draws an automaton with exactly the given numbers of states and letters.
///
/// The member's draft may have transitions that the paper's automata cannot have, such as a right
/// move from ⊣ into a state that is not final. For a deterministic kind, it may also have several
/// moves from one state on one symbol. The caller drops those when it finishes the draft.
pub(super) type Family = fn(&mut dyn Choices, AutomatonDimensions) -> FamilyMember;

/// How often a family is picked for each kind of automaton, relative to the other families. With a
/// weight of 0 it is never picked.
#[derive(Clone, Copy)]
struct KindWeights {
    one_way: usize,
    two_way: usize,
    unary: usize,
    two_dfa: usize,
}

impl KindWeights {
    fn of(self, kind: Kind) -> usize {
        match kind {
            Kind::OneWay | Kind::Deterministic | Kind::Regex | Kind::WeightReducing => self.one_way,
            Kind::TwoWay => self.two_way,
            Kind::Unary => self.unary,
            Kind::TwoWayDeterministic => self.two_dfa,
        }
    }
}

const FAMILIES: [(Family, KindWeights); 12] = [
    (random::transition_list, KindWeights { one_way: 4, two_way: 2, unary: 2, two_dfa: 2 }),
    (random::by_density, KindWeights { one_way: 5, two_way: 3, unary: 3, two_dfa: 0 }),
    (random::nearly_deterministic, KindWeights { one_way: 3, two_way: 2, unary: 2, two_dfa: 5 }),
    (random::degenerate, KindWeights { one_way: 2, two_way: 2, unary: 2, two_dfa: 1 }),
    (planted::path, KindWeights { one_way: 6, two_way: 0, unary: 0, two_dfa: 0 }),
    (planted::zigzag, KindWeights { one_way: 0, two_way: 7, unary: 6, two_dfa: 12 }),
    (planted::thinned, KindWeights { one_way: 3, two_way: 6, unary: 5, two_dfa: 0 }),
    (planted::round_trips, KindWeights { one_way: 0, two_way: 6, unary: 4, two_dfa: 4 }),
    (classic::sweeps, KindWeights { one_way: 0, two_way: 4, unary: 4, two_dfa: 4 }),
    (classic::kth_from_the_end, KindWeights { one_way: 2, two_way: 2, unary: 1, two_dfa: 2 }),
    (classic::liveness, KindWeights { one_way: 2, two_way: 1, unary: 0, two_dfa: 0 }),
    (classic::cycles, KindWeights { one_way: 3, two_way: 1, unary: 3, two_dfa: 0 }),
];

/// Picks a family by its weight for this `kind`.
pub(super) fn pick(choices: &mut dyn Choices, kind: Kind) -> Family {
    let mut weighted = Vec::new();
    for (family, weights) in FAMILIES {
        weighted.extend(std::iter::repeat_n(family, weights.of(kind)));
    }
    choices.pick(&weighted)
}
