//! The table that says how far each property of each subject is established.

use itertools::Itertools;

use super::property::{property_label, status_label};
use crate::check::{Assessment, Property, Status};
use crate::format::text::format_number;
use crate::report::grid::{Grid, GridAlignment, NO_VALUE};
use crate::search::Findings;

/// Explains the statuses in the table.
pub(crate) const EVIDENCE_LEGEND: &str = "A number counts the sampled cases on which the property \
    held and could have failed. Proved means that it holds on every word, for each automaton that \
    was tried. A dash means that it is not claimed.";

/// The properties that the table has a column for, which are those that some subject claims.
pub(crate) fn claimed_properties(subjects: &[Findings]) -> Vec<Property> {
    let mut properties = Property::ALL.to_vec();
    properties.retain(|&property| {
        subjects.iter().any(|it| it.evidence().of(property).status != Status::NotClaimed)
    });
    properties
}

/// The table as plain text, with a row for each of `subjects`.
pub(crate) fn evidence_grid(subjects: &[Findings]) -> Grid {
    let properties = claimed_properties(subjects);
    let names = properties.iter().map(|&property| narrow_column_name(property)).collect_vec();
    let mut header = vec!["construction"];
    header.extend(names.iter().map(String::as_str));

    let mut rows = Vec::new();
    for findings in subjects {
        let mut row = vec![findings.name().to_owned()];
        for &property in &properties {
            row.push(evidence_cell(&findings.evidence().of(property)));
        }
        rows.push(row);
    }
    Grid { alignment: GridAlignment::AllButFirstRight, ..Grid::new(&header, rows) }
}

/// The heading of `property`'s column. It has a line break at each hyphen or space, to keep the
/// column narrow.
fn narrow_column_name(property: Property) -> String {
    property_label(property).replace('-', "-\n").replace(' ', "\n")
}

/// A property's evidence in a word or a number, which [`EVIDENCE_LEGEND`] explains.
pub(crate) fn evidence_cell(assessment: &Assessment) -> String {
    match assessment.status {
        Status::Sampled => format_number(assessment.cases),
        Status::NotClaimed => NO_VALUE.to_owned(),
        Status::Proved | Status::Failed | Status::Undecided => status_label(assessment),
    }
}
