//! What is large about one input of a search: its states, its letters or its words.
//!
//! Most inputs are small in every way. A [`SizeSchedule`](super::SizeSchedule) picks the others,
//! and describes each with the types here. The subject then draws an input to fit the description.

use crate::cases::generate::dense::Density;

/// One way in which an input is large. As in boundary testing, such a size is often one at which
/// code is apt to break. Each variant about states also says which generator is to be used. A lemma
/// or a part of a proof may have a generator of its own.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Boundary {
    /// The input has this many states. A construction's automaton then has its moves on letters in
    /// a [single cycle](crate::cases::generate::large::single_cycle).
    States(usize),
    /// The input has this many letters. A construction's automaton is then a single cycle too.
    Letters(usize),
    /// The input is small, and some of its words have at least this many letters.
    Length(usize),
    /// The input has this many states, a few more than usual, and is drawn as an
    /// [ordinary](crate::cases::generate::ordinary) automaton is.
    FromFamilies(usize),
    /// The input has this many states, in [layers](crate::cases::generate::large::layered), with
    /// several moves into and out of each state.
    Layered(usize),
    /// For a part of a proof: the input has this many states, and the density says which pairs of
    /// states its moves on the first letter join, such as those of one path or nearly all.
    Density(usize, Density),
}

impl Boundary {
    /// The input's number of states, if that is what makes it large.
    pub(crate) fn states(self) -> Option<usize> {
        match self {
            Boundary::States(n)
            | Boundary::FromFamilies(n)
            | Boundary::Layered(n)
            | Boundary::Density(n, _) => Some(n),
            Boundary::Letters(_) | Boundary::Length(_) => None,
        }
    }
}

/// All the ways in which one input is large. A field is `None` if that size is ordinary, so the
/// default value describes an ordinary input.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct LargeSizes {
    /// The number of states, as one of the variants for which [`Boundary::states`] gives a number.
    pub state_boundary: Option<Boundary>,
    /// The number of letters in the alphabet.
    pub letters: Option<usize>,
    /// A length that some of the input's words are to reach.
    pub length: Option<usize>,
}

/// Describes an input that is large in just one way.
impl From<Boundary> for LargeSizes {
    fn from(boundary: Boundary) -> Self {
        let mut sizes = LargeSizes::default();
        match boundary {
            Boundary::Letters(letters) => sizes.letters = Some(letters),
            Boundary::Length(length) => sizes.length = Some(length),
            about_states => sizes.state_boundary = Some(about_states),
        }
        sizes
    }
}

impl LargeSizes {
    /// The main way in which the input is large, or `None` for an ordinary input. States take
    /// precedence over letters, and letters over the length of words.
    pub fn boundary(self) -> Option<Boundary> {
        let letters = self.letters.map(Boundary::Letters);
        let length = self.length.map(Boundary::Length);
        self.state_boundary.or(letters).or(length)
    }

    /// The input's number of states, if that number is large.
    pub fn states(self) -> Option<usize> {
        self.state_boundary?.states()
    }
}
