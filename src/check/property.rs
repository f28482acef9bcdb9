//! The properties that a subject can be held to.
//!
//! This file names the properties, and says which are about rows, which are cumulative, and which a
//! machine claims from the start. The code that checks them is in
//! [`property_checks`](super::property_checks).
//!
//! A property is *claimed* if the subject promises it. Only a claimed property must be checked, and
//! a report shows any other as "not claimed".

use std::fmt;

use serde::{Deserialize, Serialize};

use crate::construction::Built;
use crate::model::{Claim, ClaimedShape, Machine, Resource};

/// Something that a machine is held to.
// When one case breaks several properties, its failures are listed in the order of these variants.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Property {
    /// The construction and its machine do not panic or crash.
    Panic,
    /// An end-marked machine neither overwrites a marker nor moves past one.
    EndMarkers,
    /// The symbols can be ordered so that every row writes a lower symbol than it reads, except on
    /// the markers. Only a machine that claims this is held to it.
    WeightReducing,
    /// Every run ends.
    Halting,
    /// The machine takes no more steps on any cell than it claims.
    VisitBound,
    /// The machine writes no blank, and overwrites no more blanks than it claims.
    BlankCells,
    /// The machine's verdict is the oracle's, on every word of at least the length from which the
    /// machine claims to be right.
    Agreement,
    /// The result has no more states, symbols and transitions than it claims. A result that is an
    /// automaton is also deterministic or minimal, if it claims so.
    Size,
    /// Each step of the construction's proof, and each lemma that the proof uses, does what the
    /// proof says.
    Invariant,
    /// Each [walk](crate::Walk) that the machine declares is what its real steps do.
    Walks,
}

impl Property {
    /// All the properties, in the order of a report.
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

    /// The property under which the user's `claim` is checked and reported.
    pub(crate) fn for_claim(claim: &Claim) -> Property {
        match (claim.resource(), claim.shape()) {
            (Some(Resource::Visits), _) => Property::VisitBound,
            (Some(Resource::Blanks), _) => Property::BlankCells,
            (Some(Resource::AgreesFrom), _) => Property::Agreement,
            (_, Some(ClaimedShape::Halting)) => Property::Halting,
            _ if claim.is_weight_reducing() => Property::WeightReducing,
            // The rest bound the size of the result, or say that it is deterministic or minimal.
            _ => Property::Size,
        }
    }

    /// Whether this property is a *rule about rows*, which a single row of a table can break.
    pub(crate) fn is_about_rows(self) -> bool {
        matches!(self, Property::EndMarkers | Property::WeightReducing | Property::BlankCells)
    }

    /// The rules about rows that are checked on the table of `built` without Lemma 1's counters.
    /// Weight reduction is among them only if the machine claims it even without counters.
    pub(super) fn rules_about_rows(built: &Built) -> impl Iterator<Item = Property> + use<> {
        let rules: &[Property] = if built.claims_without_counters.weight_reducing {
            &[Property::EndMarkers, Property::BlankCells, Property::WeightReducing]
        } else {
            &[Property::EndMarkers, Property::BlankCells]
        };
        rules.iter().copied()
    }

    /// Whether the check of this property uses the rows of all the runs so far. A failure on one
    /// word may then come back only if the words before it are run again too.
    pub(crate) fn is_cumulative(self) -> bool {
        self == Property::WeightReducing
    }

    /// Whether the machine `built` is known to claim this property before anything has been
    /// checked. A property for which this is false may still become claimed while the machine is
    /// checked.
    pub(super) fn is_claimed_from_the_start_by(self, built: &Built) -> bool {
        let claims = built.claims_without_counters;
        match self {
            Property::Panic => true,
            Property::Agreement => built.claims_agreement,
            Property::EndMarkers => built.machine_without_counters.end_marked(),
            Property::WeightReducing => {
                let has_counters = built.counter_limit.is_some();
                claims.weight_reducing || has_counters
            }
            Property::VisitBound => claims.visits.is_some(),
            Property::BlankCells => claims.blank_cells.is_some(),
            // Unless the user claims halting, the reference says word by word whether the machine
            // must halt. A lemma's machine need not halt where the machine that it wraps does not.
            Property::Halting => claims.has_shape(ClaimedShape::Halting),
            // Invariants belong to the steps of a proof, which are subjects of their own.
            Property::Invariant => false,
            // The walks become claimed once a run has met one.
            Property::Walks => false,
            // The size becomes claimed when the table is counted.
            Property::Size => false,
        }
    }
}

/// Writes the name that JSON has for the property, such as `visit-bound`.
impl fmt::Display for Property {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.serialize(f)
    }
}
