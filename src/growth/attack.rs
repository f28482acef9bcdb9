//! Attacking the user's claims on an outside construction as `hennie verify` would.
//!
//! Measuring looks for the costliest inputs among those with few states and two letters. A claim may fail
//! only on more of either, and a search draws those.

use super::{Gauge, Growth};
use crate::check::{AnySubject, Obstacle, Property, Status, Verdict};
use crate::construction::BuildError;
use crate::search::Search;

/// Adds to `growth` what a search makes of the claims on `subject`.
///
/// Only the claims and crashes count. The construction may well compute some other language than
/// that of its input, which has no bearing on its size.
pub(super) fn claims(
    subject: &AnySubject,
    gauge: &Gauge,
    growth: &mut Growth,
) -> Result<(), BuildError> {
    if subject.claims.is_empty() || growth.verdict() == Verdict::Fails {
        return Ok(());
    }
    // The caller shrinks what is found, so the search does not.
    let mut search = Search::over([subject.clone()]).seed(gauge.seed).fail_fast(false).attempts(0);
    if let Some(most) = gauge.max_states {
        search = search.max_states(most);
    }
    let findings = search.run()?;

    for claim in &subject.claims {
        let find = findings.counterexamples().iter().find(|find| find.claim() == Some(claim));
        growth.counterexamples.extend(find.cloned());
        let assessment = findings.evidence().of(Property::for_claim(claim));
        match assessment.status {
            Status::Undecided | Status::NotClaimed => {
                growth.leave_undecided(Some(claim), assessment.reason.unwrap_or(Obstacle::NoCase));
            }
            // An answer has broken a bound that it claims for itself. Only an input's first failure
            // of a property is kept, so that may hide a failure of the user's claim.
            Status::Failed if find.is_none() => {
                let property = Property::for_claim(claim);
                let own =
                    findings.counterexamples().iter().find(|find| find.property() == property);
                growth.counterexamples.extend(own.cloned());
            }
            _ => {}
        }
    }
    let crash = findings.counterexamples().iter().find(|find| find.property() == Property::Panic);
    growth.counterexamples.extend(crash.cloned());
    for (_, why) in findings.obstacles() {
        if matches!(
            why,
            Obstacle::NoAnswer | Obstacle::MostLeftOut { .. } | Obstacle::MostSkipped { .. }
        ) {
            growth.leave_undecided(None, why);
        }
    }
    Ok(())
}
