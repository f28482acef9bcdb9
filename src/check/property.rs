//! The properties that a subject can be held to.

use std::fmt;

use serde::{Deserialize, Serialize};

use crate::construction::Built;
use crate::model::{Claim, ClaimedShape, Machine, Resource};

/// Something that a machine is held to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Property {
    /// The construction and its machine do not panic or crash.
    Panic,
    /// An end-marked machine neither overwrites a marker nor moves past one.
    EndMarkers,
    /// If it claims so, some order on the symbols is lowered by every rewrite off the markers.
    WeightReducing,
    /// It halts.
    Halting,
    /// It takes no more steps on any cell than it claims.
    VisitBound,
    /// It writes no blank, and overwrites no more blanks than it claims.
    BlankCells,
    /// Its verdict is the oracle's, from the claimed length on.
    Agreement,
    /// It has no more states, symbols and transitions than it claims. An automaton is deterministic if it claims so.
    Size,
    /// Each step of its proof, and each lemma that it uses, does what the proof says.
    Invariant,
    /// Each [walk](crate::Walk) that it declares is what its real steps do.
    Walks,
}

impl Property {
    /// The one under which `claim` is checked.
    pub(crate) fn for_claim(claim: &Claim) -> Property {
        match (claim.resource(), claim.shape()) {
            (Some(Resource::Visits), _) => Property::VisitBound,
            (Some(Resource::Blanks), _) => Property::BlankCells,
            (Some(Resource::AgreesFrom), _) => Property::Agreement,
            (_, Some(ClaimedShape::Halting)) => Property::Halting,
            _ => Property::Size,
        }
    }

    /// All of them, in the order of a report.
    pub const ALL: &'static [Property] = &[
        Property::Agreement,
        Property::WeightReducing,
        Property::EndMarkers,
        Property::VisitBound,
        Property::Halting,
        Property::BlankCells,
        Property::Size,
        Property::Panic,
        Property::Invariant,
        Property::Walks,
    ];

    /// Whether a single row of a table can break it.
    pub(crate) fn is_about_rows(self) -> bool {
        matches!(self, Property::EndMarkers | Property::WeightReducing | Property::BlankCells)
    }

    /// The properties that are checked on the rows of the machine without its counters.
    pub(super) fn rules_about_rows(built: &Built) -> impl Iterator<Item = Property> + use<> {
        let weights =
            built.claims_without_counters.weight_reducing.then_some(Property::WeightReducing);
        [Property::EndMarkers, Property::BlankCells].into_iter().chain(weights)
    }

    /// Whether its check adds up all that a machine has met, so that a failure on one word may
    /// need the words before it.
    pub(crate) fn is_cumulative(self) -> bool {
        self == Property::WeightReducing
    }

    /// Whether the machine `built` promises it on every word. A reference may promise more on a given word.
    pub(super) fn is_claimed_by(self, built: &Built) -> bool {
        let claims = built.claims_without_counters;
        match self {
            Property::Panic | Property::Agreement => true,
            // A lemma's machine need not halt where the one that it wraps does not.
            Property::Halting => false,
            // It is about steps, which are subjects of their own.
            Property::Invariant => false,
            // It is claimed once a run has met a walk.
            Property::Walks => false,
            Property::EndMarkers => built.machine_without_counters.end_marked(),
            Property::WeightReducing => claims.weight_reducing || built.counter_limit.is_some(),
            Property::VisitBound => claims.visits.is_some(),
            Property::BlankCells => claims.blank_cells.is_some(),
            // It is claimed when the table is counted.
            Property::Size => false,
        }
    }
}

impl fmt::Display for Property {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.serialize(f)
    }
}
