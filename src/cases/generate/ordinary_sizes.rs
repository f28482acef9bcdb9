//! The numbers of states and letters of an ordinary input, which is a small one.
//!
//! [`sizes`](super::sizes) says which inputs of a search are large instead.

use crate::model::{Choices, Kind};

/// The sizes of ordinary alphabets. Each size is repeated to give it its weight in a uniform pick.
const USUAL_ALPHABET_SIZES: [usize; 20] =
    [2, 2, 2, 2, 2, 2, 2, 2, 2, 2, 3, 3, 3, 3, 3, 3, 4, 5, 1, 1];

/// The numbers of letters that the caller allows an alphabet to have, with both ends included.
#[derive(Clone, Copy)]
pub(crate) struct AlphabetSizes {
    pub least: usize,
    pub most: usize,
}

impl AlphabetSizes {
    /// Allows every alphabet but the empty one.
    pub const ANY: AlphabetSizes = AlphabetSizes { least: 1, most: usize::MAX };

    /// The allowed size that is nearest to `usual`. If `kind` has a limit of its own, as unary
    /// automata do, that limit overrides `self.least`.
    pub fn nearest_to(self, usual: usize, kind: Kind) -> usize {
        let most_for_kind = kind.most_letters().unwrap_or(usize::MAX);
        usual.max(self.least).min(self.most).min(most_for_kind)
    }

    /// Picks one of the `usual` sizes, and gives the allowed size that is nearest to it. For a
    /// unary automaton the size is 1, and nothing is taken from `choices`.
    pub(super) fn pick(self, choices: &mut dyn Choices, usual: &[usize], kind: Kind) -> usize {
        if kind == Kind::Unary { 1 } else { self.nearest_to(choices.pick(usual), kind) }
    }
}

/// Draws the number of letters of an ordinary input of this `kind`.
pub(crate) fn letter_count(choices: &mut dyn Choices, allowed: AlphabetSizes, kind: Kind) -> usize {
    allowed.pick(choices, &USUAL_ALPHABET_SIZES, kind)
}

/// Draws a number of states from 1 to `max`.
///
/// It is the greater of two uniform draws. Larger numbers are favoured, since a larger automaton
/// can have all the runs that a smaller one has.
pub(crate) fn state_count(choices: &mut dyn Choices, max: usize) -> usize {
    let first = choices.below(max);
    let second = choices.below(max);
    1 + first.max(second)
}
