//! Tries to break the user's claims on an outside construction, as `hennie verify` would.
//!
//! A *claim* is a bound that the user adds, such as `states <= 2^n`. `hennie bounds` measures the
//! construction with the options in a [`Gauge`], and keeps the results in a [`Growth`]. It looks
//! for the costliest inputs among those with few states and two letters. But a claim may fail only
//! on more states or more letters, so the [`Search`] of `hennie verify`, which draws such inputs,
//! is run as well. If the gauge has an exact number of letters, the search keeps to that number.
//!
//! Of all that the search checks, only the claims and crashes count here. The construction may well
//! compute some other language than that of its input, which has no bearing on its size.

use super::{Gauge, Growth};
use crate::check::{AnySubject, Obstacle, Property, Status, Verdict};
use crate::construction::BuildError;
use crate::counterexample::Counterexample;
use crate::model::Claim;
use crate::search::{Findings, Search};

/// Runs a search on `subject`. Adds its counterexamples to `growth`, and leaves undecided there
/// what the search could not decide. Nothing is run if there is no claim, or `growth` has failed
/// already.
///
/// # Errors
/// If the search cannot be run.
pub(super) fn search_against_claims(
    subject: &AnySubject,
    gauge: &Gauge,
    growth: &mut Growth,
) -> Result<(), BuildError> {
    if subject.claims.is_empty() || growth.verdict() == Verdict::Fails {
        return Ok(());
    }

    // The search goes on after a failure, which may be of a property that does not count here. It
    // makes no attempts at shrinking, since the counterexamples of a `Growth` are shrunk later.
    let mut search = Search::over([subject.clone()]).seed(gauge.seed).fail_fast(false).attempts(0);
    if let Some(max_states) = gauge.max_states {
        search = search.max_states(max_states);
    }
    if let Some(letters) = gauge.letters {
        search = search.letters(letters);
    }
    let findings = search.run()?;

    for claim in &subject.claims {
        add_result_for_claim(growth, &findings, claim);
    }
    if let Some(crash) = first_counterexample_of(&findings, Property::Panic) {
        growth.counterexamples.push(crash.clone());
    }
    // These obstacles say that the construction hung, or that most of its inputs or cases were not
    // checked. Then nothing that the search says of it is reliable.
    for (_undecided_properties, obstacle) in findings.obstacles() {
        if matches!(
            obstacle,
            Obstacle::NoAnswer | Obstacle::MostLeftOut { .. } | Obstacle::MostSkipped { .. }
        ) {
            growth.leave_subject_undecided(obstacle);
        }
    }
    Ok(())
}

/// Adds to `growth` what the search's `findings` say about one `claim`.
fn add_result_for_claim(growth: &mut Growth, findings: &Findings, claim: &Claim) {
    let counterexample_to_claim = findings
        .counterexamples()
        .iter()
        .find(|counterexample| counterexample.claim() == Some(claim));
    growth.counterexamples.extend(counterexample_to_claim.cloned());

    // A search has no status for a single claim. It checks the claim as part of a property, such as
    // `size`, and assesses that property as a whole.
    let property = Property::for_claim(claim);
    let assessment = findings.evidence().of(property);
    match assessment.status {
        // `NotClaimed` means that no machine was held to the property, so the claim was not tried.
        Status::Undecided | Status::NotClaimed => {
            growth.leave_claim_undecided(claim, assessment.reason.unwrap_or(Obstacle::NoCase));
        }
        // The property has failed through another bound, such as one that the construction's
        // machine claims for itself. A search keeps only an input's first failure of a property, so
        // the user's claim may have failed too, unseen. The other failure is reported in its place.
        Status::Failed if counterexample_to_claim.is_none() => {
            growth.counterexamples.extend(first_counterexample_of(findings, property).cloned());
        }
        Status::Failed | Status::Proved | Status::Sampled => {}
    }
}

fn first_counterexample_of(findings: &Findings, property: Property) -> Option<&Counterexample> {
    findings.counterexamples().iter().find(|counterexample| counterexample.property() == property)
}
