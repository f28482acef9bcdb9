//! Replaying an archive's cases before any new one, so that a known fault fails at once.

use itertools::Itertools;
use serde::{Deserialize, Serialize};

use super::findings::Findings;
use super::supply::InputSupply;
use crate::check::Obstacle;
use crate::counterexample::{Archive, Counterexample};
use crate::format::path_for_messages;
use crate::model::must_stop;
use crate::tuning;

/// What became of a stored case that did not fail.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct StoredCaseResult {
    /// The case's file, as reports name it.
    pub file: String,
    /// Why the case was not checked to the end. It is `None` if the case passed.
    pub obstacle: Option<Obstacle>,
}

/// Replays the `stored` cases of the subject of `supply`, smallest first. Gives the first few that
/// still fail, and notes in `findings` what became of the others.
///
/// A stored case is only a case. It is held to the claims of this search and not to those that it
/// broke, and it is left out if this search could not have met its input.
pub(super) fn replay(
    stored: &[Counterexample],
    archive: &Archive,
    supply: &InputSupply,
    findings: &mut Findings,
) -> Vec<Counterexample> {
    let subject = &supply.subject;
    let is_its_own = |old: &&Counterexample| {
        old.step().unwrap_or(old.construction()) == subject.name()
            && supply.could_produce(&old.case().input)
            && !findings.has_counterexample(old)
    };
    let size = |old: &&Counterexample| (old.case().input.states(), old.word().len());
    let own_cases = stored.iter().filter(is_its_own).sorted_by_key(size);

    findings.replayed.clear();
    let mut still_failing = Vec::new();
    for old in own_cases {
        if still_failing.len() as u64 == tuning::COUNTEREXAMPLES_PER_PROPERTY {
            break;
        }
        let result = if must_stop() {
            Err(Obstacle::OutOfTime)
        } else {
            old.outcome_on(subject).failure_or_obstacle(old.failure().property)
        };
        if let Ok(Some(failure)) = result {
            still_failing.push(old.stored_with_current_failure(subject, failure, archive));
        } else {
            let file = old.file().map(path_for_messages).unwrap_or_default();
            findings
                .replayed
                .insert(old.archive_file_name(), StoredCaseResult { file, obstacle: result.err() });
        }
    }
    still_failing
}
