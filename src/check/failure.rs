//! What went wrong in a check.
//!
//! A [`Failure`] says it twice. People read two phrases: what was expected, and what was observed.
//! Code reads the [`Fault`], which has the same facts as data, so that no code parses a phrase.

use std::fmt;

use super::property::Property;
use crate::model::{ClaimedShape, Resource};

/// A broken property, in words.
#[derive(Clone, Debug, Eq)]
#[non_exhaustive]
pub struct Failure {
    /// The property that was broken.
    pub property: Property,
    /// What the property requires of the subject on this case, in words.
    pub expected: String,
    /// What the subject did on this case, in words.
    pub observed: String,
    /// What was expected and what was observed, as data that code can compare.
    pub(crate) fault: Fault,
}

/// The data behind a [`Failure`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Fault {
    /// The machine accepted a word that its reference rejects, or the other way round. `has_halted`
    /// is false if the machine's run is known to go on for ever, which counts as a rejection.
    Verdict { should_accept: bool, has_halted: bool },
    /// The cell at `position` had this many `visits`, which is more than `bound`. The word's first
    /// letter is at position 1.
    Visits { bound: u64, visits: u64, position: i64 },
    /// There are more than `bound` states, symbols, transitions or overwritten blanks.
    TooMany {
        resource: Resource,
        bound: u64,
        /// How many were found.
        found: u64,
        /// False if the count stopped early, so that there may be more than were found.
        is_exact: bool,
    },
    /// An endless run uses ever more visits to a cell or ever more blanks, and so exceeds `bound`.
    Unbounded { resource: Resource, bound: u64 },
    /// An automaton falsely claims to be deterministic, to be a minimal DFA, or to have no endless
    /// run.
    Shape(ClaimedShape),
    /// The construction or its machine panicked. `place` is the file, the line and the column in
    /// the source, if they are known.
    Panic { place: Option<String> },
    /// Any other fault, of which only the phrases matter.
    Other,
    /// The failure was read from a file, which keeps only its two phrases.
    Stored,
}

impl Failure {
    /// A failure that displays as "`property`: expected `expected`, but found `observed`".
    pub fn new(property: Property, expected: impl ToString, observed: impl ToString) -> Self {
        Failure {
            property,
            expected: expected.to_string(),
            observed: observed.to_string(),
            fault: Fault::Other,
        }
    }

    /// A failure whose phrases are made from `fault`. They are empty for [`Fault::Shape`],
    /// [`Fault::Other`] and [`Fault::Stored`], which have too little data to make phrases from.
    pub(crate) fn of_fault(property: Property, fault: Fault) -> Self {
        Failure { property, expected: fault.expected(), observed: fault.observed(), fault }
    }

    /// The resource and the bound on it that was exceeded, if this failure is about a bound.
    pub(crate) fn broken_bound(&self) -> Option<(Resource, u64)> {
        match self.fault {
            Fault::Visits { bound, .. } => Some((Resource::Visits, bound)),
            Fault::TooMany { resource, bound, .. } | Fault::Unbounded { resource, bound } => {
                Some((resource, bound))
            }
            _ => None,
        }
    }

    /// The place in the source, if this failure is a panic whose place is known.
    pub(crate) fn place_of_panic(&self) -> Option<&str> {
        if let Fault::Panic { place } = &self.fault { place.as_deref() } else { None }
    }

    /// Whether this failure shows the `wanted` one again. It must be of the same property, and a
    /// panic must be at the same place.
    ///
    /// This is not symmetric: if `wanted` was read from a file, it has no place, and any will do.
    pub(crate) fn is_same_fault_as(&self, wanted: &Failure) -> bool {
        self.property == wanted.property
            && (wanted.fault == Fault::Stored || self.place_of_panic() == wanted.place_of_panic())
    }
}

impl Fault {
    /// The phrase for [`Failure::expected`].
    fn expected(&self) -> String {
        match self {
            Fault::Verdict { should_accept, .. } => verdict_noun(*should_accept),
            Fault::Visits { bound, .. } => format!("at most {bound} {}", Resource::Visits.noun()),
            Fault::TooMany { resource, bound, .. } | Fault::Unbounded { resource, bound } => {
                format!("at most {bound} {}", resource.noun())
            }
            Fault::Panic { .. } => "no panic".to_owned(),
            Fault::Shape(_) | Fault::Other | Fault::Stored => String::new(),
        }
    }

    /// The phrase for [`Failure::observed`].
    fn observed(&self) -> String {
        match self {
            Fault::Verdict { should_accept, has_halted: true } => verdict_noun(!should_accept),
            Fault::Verdict { has_halted: false, .. } => "a run that never halts".to_owned(),
            Fault::Visits { visits, position, .. } => format!("{visits} on position {position}"),
            Fault::TooMany { found, is_exact: true, .. } => found.to_string(),
            Fault::TooMany { found, is_exact: false, .. } => format!("{found} or more"),
            Fault::Unbounded { .. } => "ever more, in a run that goes on for ever".to_owned(),
            Fault::Panic { place: Some(place) } => format!("a panic at {place}"),
            Fault::Panic { place: None } => "a panic".to_owned(),
            Fault::Shape(_) | Fault::Other | Fault::Stored => String::new(),
        }
    }
}

fn verdict_noun(accepts: bool) -> String {
    let noun = if accepts { "acceptance" } else { "rejection" };
    noun.to_owned()
}

/// The fault is not compared, so that a failure equals its stored copy, which has only the phrases.
impl PartialEq for Failure {
    fn eq(&self, other: &Failure) -> bool {
        self.property == other.property
            && self.expected == other.expected
            && self.observed == other.observed
    }
}

impl fmt::Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: expected {}, but found {}", self.property, self.expected, self.observed)
    }
}
