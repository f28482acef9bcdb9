//! Replaying the cases in an archive before any new input, so that a known fault fails at once.
//!
//! An *archive* is a folder of the counterexamples that earlier searches have stored. Only the
//! input and the words of a stored case are used. The claim that it once broke is ignored, and it
//! is held to the claims of this search instead. A case is left out if its input is outside the
//! options of this search, so that a search fails only on what it was asked to check.
//!
//! A stored case has one word of its own, and sometimes *earlier words*. Those must be run first,
//! since a cycle of rewrites may need their rows too. A *supply* is one subject, with the inputs
//! that this search has for it.

use itertools::Itertools;

use super::findings::{Findings, StoredCaseResult};
use super::overtime::Overtime;
use super::supply::InputSupply;
use crate::check::Obstacle;
use crate::counterexample::{Archive, Counterexample};
use crate::format::path_for_messages;
use crate::model::must_stop;
use crate::tuning;

/// Replays those of the `stored` cases that are about the subject of `supply`, smallest first, and
/// stops once a few have failed.
///
/// Returns the cases that still fail, each with the failure that it shows in this search. If that
/// is not the failure that was stored, the case gets a new file in `archive`. The cases that pass
/// or are undecided are noted in `findings`. If a campaign is being resumed, they replace those
/// that it noted the last time. A failure is explained within the search's `overtime`.
pub(super) fn replay(
    stored: &[Counterexample],
    archive: &Archive,
    supply: &InputSupply,
    overtime: &Overtime,
    findings: &mut Findings,
) -> Vec<Counterexample> {
    let subject = &supply.subject;
    let cases = stored
        .iter()
        .filter(|case| must_be_replayed(case, supply, findings))
        .sorted_by_key(|case| (case.case().input.states(), case.word().len()));

    findings.stored_case_results.clear();
    let mut still_failing = Vec::new();
    for case in cases {
        if still_failing.len() as u64 == tuning::COUNTEREXAMPLES_PER_PROPERTY {
            break;
        }
        let outcome = if must_stop() {
            Err(Obstacle::OutOfTime)
        } else {
            // If the case fails in several ways, the way that was stored is the one to report.
            let preferred = case.failure().property;
            case.check_on(subject).failure_or_obstacle(preferred)
        };
        let obstacle = match outcome {
            Ok(Some(failure)) => {
                let explained =
                    overtime.enforce(|| case.replayed_with_failure(subject, failure, archive));
                still_failing.push(explained);
                continue;
            }
            // The case passes.
            Ok(None) => None,
            // The case was not checked to the end.
            Err(obstacle) => Some(obstacle),
        };
        let file = case.file().map(path_for_messages).unwrap_or_default();
        findings
            .stored_case_results
            .insert(case.archive_file_name(), StoredCaseResult { file, obstacle });
    }
    still_failing
}

/// Whether the stored `case` is about the subject of `supply`, is within the scope of this search,
/// and is not among the counterexamples that a resumed campaign has already.
fn must_be_replayed(case: &Counterexample, supply: &InputSupply, findings: &Findings) -> bool {
    // If a step or a lemma of a proof failed, the case is an input of that step or lemma.
    let subject_name = case.step().unwrap_or(case.construction());
    subject_name == supply.subject.name()
        && supply.could_produce(&case.case().input)
        && !findings.has_counterexample(case)
}
