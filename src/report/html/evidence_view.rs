//! The table that says how far each property of each subject is established.
//!
//! It has the cells of the [terminal's table](crate::report::summary::evidence), each in the colour
//! of its status. It has too many columns for a narrow window, where each row becomes a card.
//!
//! `templates/evidence.html` calls the function at the end of this file, and several of the
//! imported names, which no Rust code here uses.

use askama::Template;

use crate::check::Property;
use crate::format::text::escape_invisible;
use crate::report::summary::evidence::{claimed_properties, evidence_cell};
use crate::report::summary::property::{evidence_phrase, property_label};
use crate::search::Findings;

/// A table of how far each property is established for each subject, followed by what each property
/// means.
#[derive(Template)]
#[template(path = "evidence.html")]
pub(super) struct EvidenceView<'a> {
    subjects: &'a [Findings],
    /// The properties that have a column.
    properties: Vec<Property>,
}

impl<'a> EvidenceView<'a> {
    pub fn of(subjects: &'a [Findings]) -> Self {
        EvidenceView { subjects, properties: claimed_properties(subjects) }
    }
}

/// A sentence that tells the user what `property` asks of a machine.
fn property_description(property: &Property) -> &'static str {
    match property {
        Property::Agreement => "The machine accepts just the words that the automaton accepts.",
        Property::WeightReducing => {
            "Each step replaces a symbol by a lower one, in one fixed order."
        }
        Property::EndMarkers => "The markers ⊢ and ⊣ are never overwritten or passed.",
        Property::VisitBound => "No cell gets more steps than the machine claims.",
        Property::Halting => "Every run ends.",
        Property::BlankCells => "No blank is written, and no more are overwritten than claimed.",
        Property::Size => "The machine has no more states, symbols and transitions than it claims.",
        Property::Walks => "Each walk that the machine declares is what its real steps do.",
        Property::Invariant => {
            "Each part of its proof holds, from wherever the proof allows it to start."
        }
        Property::Panic => "Neither the construction nor its machine crashes.",
    }
}
