//! What went wrong: as data for the harness, and as two phrases for people.

use std::fmt;

use super::property::Property;
use crate::model::{ClaimedShape, Resource};

/// A broken property, in words.
#[derive(Clone, Debug, Eq)]
#[non_exhaustive]
pub struct Failure {
    /// Which property.
    pub property: Property,
    /// What should have happened.
    pub expected: String,
    /// What did.
    pub observed: String,
    pub(crate) fault: Fault,
}

/// The data behind a [`Failure`]. Code asks this, and never reads the phrases.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Fault {
    /// The verdict on the word is not the reference's.
    Verdict { should_accept: bool, has_halted: bool },
    /// A cell had more visits than the bound.
    Visits { bound: u64, visits: u64, position: i64 },
    /// It has more states, symbols or overwritten blanks than the bound. There may be more than were met.
    TooMany { resource: Resource, bound: u64, met: u64, is_exact: bool },
    /// The automaton does not have a shape that it claims.
    Shape(ClaimedShape),
    /// The construction or its machine panicked, at this place in the source.
    Panic { place: Option<String> },
    /// Any other fault, of which only the phrases matter.
    Other,
    /// The failure was read from a file, which keeps only its two phrases.
    Stored,
}

impl Failure {
    /// It displays as "`property`: expected `expected`, but found `observed`".
    pub fn new(property: Property, expected: impl ToString, observed: impl ToString) -> Self {
        let (expected, observed) = (expected.to_string(), observed.to_string());
        Failure { property, expected, observed, fault: Fault::Other }
    }

    pub(crate) fn of_fault(property: Property, fault: Fault) -> Self {
        let verdict = |accepts| if accepts { "acceptance" } else { "rejection" }.to_owned();
        let (expected, observed) = match &fault {
            &Fault::Verdict { should_accept, has_halted: true } => {
                (verdict(should_accept), verdict(!should_accept))
            }
            &Fault::Verdict { should_accept, has_halted: false } => {
                (verdict(should_accept), "a run that never halts".to_owned())
            }
            Fault::Visits { bound, visits, position } => (
                format!("at most {bound} {}", Resource::Visits.noun()),
                format!("{visits} on position {position}"),
            ),
            Fault::TooMany { resource, bound, met, is_exact } => (
                format!("at most {bound} {}", resource.noun()),
                format!("{met}{}", if *is_exact { "" } else { " or more" }),
            ),
            Fault::Panic { place: Some(place) } => {
                ("no panic".into(), format!("a panic at {place}"))
            }
            Fault::Panic { place: None } => ("no panic".into(), "a panic".into()),
            Fault::Shape(_) | Fault::Other | Fault::Stored => Default::default(),
        };
        Failure { property, expected, observed, fault }
    }

    /// The resource and the bound that it goes over, if it does.
    pub(crate) fn broken_bound(&self) -> Option<(Resource, u64)> {
        match self.fault {
            Fault::Visits { bound, .. } => Some((Resource::Visits, bound)),
            Fault::TooMany { resource, bound, .. } => Some((resource, bound)),
            _ => None,
        }
    }

    pub(crate) fn place_of_panic(&self) -> Option<&str> {
        if let Fault::Panic { place } = &self.fault { place.as_deref() } else { None }
    }

    /// Whether it is the `wanted` fault again: of that property, and for a panic at the same place.
    pub(crate) fn is_same_fault_as(&self, wanted: &Failure) -> bool {
        self.property == wanted.property
            && (wanted.fault == Fault::Stored || self.place_of_panic() == wanted.place_of_panic())
    }
}

/// A failure equals its stored copy, which has only the phrases.
impl PartialEq for Failure {
    fn eq(&self, other: &Failure) -> bool {
        (self.property, &self.expected, &self.observed)
            == (other.property, &other.expected, &other.observed)
    }
}

impl fmt::Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: expected {}, but found {}", self.property, self.expected, self.observed)
    }
}
