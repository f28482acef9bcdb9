//! All the inputs of one size, for an exhaustive search.
//!
//! The inputs are numbered and not stored. So workers and shards can share them out by number, and
//! a campaign can resume at any one of them.

use super::unsupported_request::UnsupportedRequest;
use crate::cases::generate::exhaustive::AutomatonSpace;
use crate::model::{Automaton, Kind};

/// The size of the alphabet if the user gives none and the automata are not unary.
const DEFAULT_LETTERS: usize = 2;

/// The size of the inputs to enumerate.
#[derive(Clone, Copy, Debug)]
pub(crate) struct EnumerationSize {
    /// The number of states, n.
    pub states: usize,
    /// The number of letters, if the user gave one.
    pub letters: Option<usize>,
    /// The kind of automaton, for a subject that takes automata.
    pub kind: Option<Kind>,
}

/// Finitely many inputs of type `I`, numbered from 0.
pub(crate) struct Enumeration<I> {
    /// How many inputs there are.
    pub(crate) count: u64,
    /// Makes the input with a given number. Call it only with numbers below `count`.
    pub(crate) nth: Box<dyn Fn(u64) -> I + Send + Sync>,
}

impl<I> Enumeration<I> {
    /// The inputs `nth(0)` to `nth(count - 1)`.
    pub fn new(count: u64, nth: impl Fn(u64) -> I + Send + Sync + 'static) -> Self {
        Enumeration { count, nth: Box::new(nth) }
    }
}

impl Enumeration<Automaton> {
    /// The automata of this `size`. They are of `default_kind`, unless `size` names a kind.
    ///
    /// # Errors
    /// If the kind is no kind of automata, if it is unary while the letters are not 1, or if the
    /// automata are too many to number.
    pub(crate) fn of_automata(
        size: EnumerationSize,
        default_kind: Kind,
    ) -> Result<Self, UnsupportedRequest> {
        let kind = size.kind.unwrap_or(default_kind);
        let letters = match (kind, size.letters) {
            (Kind::Regex | Kind::WeightReducing, _) => {
                return Err(UnsupportedRequest::NotEnumerated);
            }
            (Kind::Unary, None | Some(1)) => 1,
            (Kind::Unary, _) => return Err(UnsupportedRequest::OneLetter),
            (_, letters) => letters.unwrap_or(DEFAULT_LETTERS),
        };
        let space = AutomatonSpace::of_automata(kind, size.states, letters)
            .ok_or(UnsupportedRequest::TooMany)?;
        Ok(Enumeration::new(space.len(), move |number| space.nth(number)))
    }
}
