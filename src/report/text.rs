//! Evidence for a terminal. It has ANSI colours, for the caller to strip where they are not wanted.

use anstyle::AnsiColor;

use super::summary;
use crate::check::{Assessment, Evidence, Property, Status, Verdict};
use crate::format::columns::{WIDTH, wrapped_to};
use crate::format::text::escape_invisible;

/// `text` in the colour of `verdict`.
pub(crate) fn styled(verdict: Verdict, text: &str) -> String {
    let style = match verdict {
        Verdict::Holds => AnsiColor::Green.on_default(),
        Verdict::Fails => AnsiColor::Red.on_default().bold(),
        Verdict::Undecided => AnsiColor::Yellow.on_default(),
    };
    format!("{style}{text}{style:#}")
}

/// For each property that is claimed, what has been established about it. The lines leave room for an indent.
pub(crate) fn evidence_lines(evidence: &Evidence) -> Vec<String> {
    let claimed =
        evidence.assessments().filter(|(_, assessment)| assessment.status != Status::NotClaimed);
    let lines = |(property, assessment): (Property, Assessment)| {
        let name = format!("{:<17}", summary::heading(property));
        wrapped_to(
            WIDTH - 2,
            &escape_invisible(&summary::in_words(&assessment)),
            &name,
            &" ".repeat(name.len()),
        )
    };
    claimed.flat_map(lines).collect()
}
