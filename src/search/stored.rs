//! Replaying an archive's failures before any new case, so that a known fault fails at once.

use itertools::Itertools;

use super::counterexample::{Archive, Counterexample};
use super::findings::Findings;
use super::supply::Supply;
use crate::check::Outcome;
use crate::model::must_stop;
use crate::tuning;

/// The cases in `archive` that still fail today, smallest first, for the subject of `supply`.
///
/// A stored case is only a case. It is held to the claims of this search and not to those that it
/// broke, and it is left out if this search could not have met its input.
pub(super) fn still_failing(
    stored: &[Counterexample],
    archive: &Archive,
    supply: &Supply,
    findings: &Findings,
) -> Vec<Counterexample> {
    let subject = &supply.subject;
    let is_its_own = |old: &&Counterexample| {
        old.step().unwrap_or(old.construction()) == subject.name()
            && supply.could_meet(&old.case().input)
            && !findings.has(old)
    };
    let size = |old: &&Counterexample| (old.case().input.states(), old.word().len());
    let replay = |old: &Counterexample| {
        let Outcome::Failed(checked) = old.outcome_on(subject) else {
            return None;
        };
        let failure = checked.failure_like(old.failure().property);
        Some(old.found_again(subject, failure, archive))
    };
    let relevant =
        stored.iter().filter(is_its_own).sorted_by_key(size).take_while(|_| !must_stop());
    relevant.filter_map(replay).take(tuning::KEPT_PER_PROPERTY as usize).collect()
}
