//! Phrases about the evidence for one property of one subject.
//!
//! That evidence is an [`Assessment`]: a [`Status`], such as sampled or proved, with the counts
//! behind it. A *sampled* property is not proved, but has held on cases where it could have failed.

use crate::check::{Assessment, Evidence, Property, Status};
use crate::format::text::{format_count, format_number};

/// What `property` is called beside its status. That is its usual name, except that `Panic` is
/// called "no crash", since "panic proved" would say the opposite of what is meant.
pub(crate) fn property_label(property: Property) -> String {
    if property == Property::Panic { "no crash".to_owned() } else { property.to_string() }
}

/// The status of a property, such as "sampled". A machine's agreement with its automaton may be
/// proved only for words of some length or more. The label is then like "proved from length 9".
pub(crate) fn status_label(assessment: &Assessment) -> String {
    let status = assessment.status;
    match assessment.agrees_from {
        Some(length) => format!("{status} from length {}", format_number(length as u64)),
        None => status.to_string(),
    }
}

/// The status of a property with all the evidence behind it, as in "sampled on 12 cases".
pub(crate) fn evidence_phrase(assessment: &Assessment) -> String {
    let mut phrase = status_label(assessment);
    if assessment.status == Status::Sampled {
        phrase += &format!(" on {}", format_count(assessment.cases, "case"));
    }

    // Some properties are checked on each row of a machine's transition table.
    if let Some(checked) = assessment.rows
        && assessment.status != Status::NotClaimed
    {
        let coverage = if checked.whole_table { "the whole table" } else { "not the whole table" };
        phrase += &format!(" ({}, {coverage})", format_count(checked.rows, "row"));
    }

    // Where Lemma 1's visit counters have too many values to go through, only those at the
    // "edges" are tried: the values near a power of two, or near the counters' limit.
    if let Some(machines) = assessment.machines_with_sampled_counters {
        let machines = format_count(machines, "machine");
        phrase += &format!(", with only the counters at the edges for {machines}");
    }

    // The phrase ends with why the property is undecided, or else with the case that came nearest
    // to the property's bound, as in "30 of 40 visits (75%), at n = 3".
    if let Some(reason) = &assessment.reason {
        phrase += &format!(": {reason}");
    } else if let Some(nearest) = &assessment.nearest_to_bound {
        phrase += &format!("; nearest: {nearest}");
    }
    phrase
}

/// The name and the [`evidence_phrase`] of each property that is claimed.
pub(crate) fn evidence_facts(evidence: &Evidence) -> Vec<(String, String)> {
    let mut facts = Vec::new();
    for (property, assessment) in evidence.assessments() {
        if assessment.status != Status::NotClaimed {
            facts.push((property_label(property), evidence_phrase(&assessment)));
        }
    }
    facts
}
