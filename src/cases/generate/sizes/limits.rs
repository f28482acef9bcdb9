//! How far the sizes of a subject's inputs may go, and in what order it takes its numbers of
//! states.
//!
//! Both are settings of a [`SizeSchedule`](super::SizeSchedule). A *default search* checks the
//! subject's default number of inputs. A longer search *doubles* its limits after that many inputs,
//! and again whenever the number of inputs has grown fourfold.

use crate::cases::generate::dense::Density;

/// A search's inputs come in blocks of this many, and one input of each block is *large*: it has
/// many states, many letters or long words. The others are *ordinary*.
pub(super) const INPUTS_PER_BLOCK: u64 = 4;

/// The limit on one size of large inputs: their states, their letters or the length of their words.
#[derive(Clone, Copy, Debug)]
pub(crate) enum SizeLimit {
    /// The size is never made large, as when the user has asked for an exact size, or the automata
    /// are unary and so have one letter.
    NeverLarge,
    /// The user has set this limit. No input passes it, and an early input has exactly this size.
    AtMost(usize),
    /// A default search has this limit, and a longer search doubles it.
    GrowingFrom(usize),
}

impl SizeLimit {
    /// The limit in a default search. It is 0 for a size that is never large.
    pub(super) fn initial(self) -> usize {
        self.after(0)
    }

    /// The limit once the search has doubled its limits `doublings` times. It is 0 for a size that
    /// is never large.
    pub(super) fn after(self, doublings: u32) -> usize {
        match self {
            SizeLimit::NeverLarge => 0,
            SizeLimit::AtMost(most) => most,
            SizeLimit::GrowingFrom(initial) if doublings == 0 => initial,
            // What doubles is the limit less one, so that 2ᵏ + 1 becomes 2ᵏ⁺¹ + 1. Those are the
            // sizes at which numbering the states or the letters first needs one more bit.
            SizeLimit::GrowingFrom(initial) => initial
                .saturating_sub(1)
                .saturating_mul(2_usize.saturating_pow(doublings))
                .saturating_add(1),
        }
    }

    /// As [`SizeLimit::after`], but `None` for a limit that does not grow.
    pub(super) fn grown_after(self, doublings: u32) -> Option<usize> {
        match self {
            SizeLimit::GrowingFrom(_) => Some(self.after(doublings)),
            SizeLimit::NeverLarge | SizeLimit::AtMost(_) => None,
        }
    }

    /// The limit, if the user has set it.
    pub(super) fn set_by_the_user(self) -> Option<usize> {
        match self {
            SizeLimit::AtMost(most) => Some(most),
            SizeLimit::NeverLarge | SizeLimit::GrowingFrom(_) => None,
        }
    }
}

/// Which numbers of states a subject's large inputs have, and in what order.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum StateProgression {
    /// The only large inputs are those at the limits that the user has set.
    None,
    /// For a subject whose machines are run on whole words. The first large inputs have 2ᵏ + 1
    /// states or letters, for one k after another, and the later ones have random sizes.
    PastPowersOfTwo,
    /// For a part of a proof. The large inputs go round and round through each [`Density`] at each
    /// n. A density says how full a drawn relation on the states is, from one path to all pairs.
    Densities {
        /// One round takes each n from 1 to this number. Later rounds also draw some larger n.
        every_n_up_to: usize,
        /// No drawn n is larger than this. Beyond it, a single check of the part of the proof would
        /// take more steps than the budget has.
        largest_n: usize,
    },
    /// For the seams of a theorem. Inputs 0, 1, 2, … have 1, 2, 3, … states, up to this many, with
    /// no ordinary input in between.
    EveryN(usize),
}

impl StateProgression {
    /// How many inputs a search needs to go through the progression once. It is 0 for a progression
    /// that has no rounds.
    pub fn inputs_for_one_round(self) -> u64 {
        match self {
            StateProgression::None | StateProgression::PastPowersOfTwo => 0,
            StateProgression::Densities { every_n_up_to, .. } => {
                INPUTS_PER_BLOCK * (Density::ALL.len() * every_n_up_to) as u64
            }
            StateProgression::EveryN(largest_n) => largest_n as u64,
        }
    }
}
