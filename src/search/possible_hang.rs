//! Runs that were given up with nothing to explain them.
//!
//! Such a run may be slow, or may never end. So it is tried once more with a far larger budget. If
//! it still does not end it is a [`Suspect`], and halting is undecided. Only its own end clears it.

use std::fmt;

use serde::{Deserialize, Serialize};

use crate::check::{self, CaseOutcome, Failure, InputResults, Obstacle, Property};
use crate::counterexample::Counterexample;
use crate::format::text::{escape_invisible, format_number};
use crate::model::Case;
use crate::tuning::Budget;

/// A case on which the machine was still running when a large budget ran out, or a small input for
/// which the construction gave no answer in time. That proves nothing, so it is no counterexample, but
/// it has the same form and can be replayed like one.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(transparent)]
pub(crate) struct PossibleHang(pub(super) Counterexample);

impl PossibleHang {
    /// The input and the word.
    pub fn case(&self) -> &Case {
        self.0.case()
    }
}

impl fmt::Display for PossibleHang {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "{} may never halt", escape_invisible(self.0.construction()))?;
        self.0.write_details(f)
    }
}

/// What second tries have shown of one subject.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(super) struct SecondTries {
    /// The smallest case that did not end.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[serde(rename = "suspect")]
    pub possible_hang: Option<PossibleHang>,
}

impl SecondTries {
    /// Tries the examination's unended runs again, shortest first, and adds what they show to it.
    /// They start for as long as they have taken less than `budget` in all.
    pub fn retry_unended_runs(&mut self, examination: &mut InputResults, budget: Budget) {
        let mut unended = std::mem::take(&mut examination.unfinished_runs);
        unended.sort_by_key(|(word, _)| word.len());
        // Halting is undecided already, so a second try is worth its time only for a smaller suspect.
        let is_no_news =
            |suspect: &PossibleHang| suspect.case().input.states() <= examination.input.states();
        if unended.is_empty() || self.possible_hang.as_ref().is_some_and(is_no_news) {
            return;
        }
        let mut trial = check::checker_for(&examination.subject, &examination.input, budget);
        let mut spent = 0;
        for (word, first_steps) in unended {
            if spent >= budget.steps {
                examination.checklist.leave_undecided(Property::Halting, Obstacle::Unending);
                break;
            }
            let outcome = trial.check(&word, budget.steps);
            let steps = outcome.run().effort.max(first_steps);
            spent += outcome.run().effort;
            match outcome {
                CaseOutcome::Held(_) | CaseOutcome::Failed(_) => {
                    examination.record_second_try(&word, outcome)
                }
                CaseOutcome::Cancelled(_) if steps < Budget::LONG_RUN => {}
                CaseOutcome::Cancelled(_) => examination
                    .checklist
                    .leave_undecided(Property::Halting, Obstacle::StoppedDuringLongRun),
                CaseOutcome::NotBuilt(_) => {
                    examination.checklist.leave_undecided(Property::Halting, Obstacle::Unending)
                }
                CaseOutcome::OutOfSteps(_) => {
                    let observed = format!("no halt within {} steps", format_number(steps));
                    let failure = Failure::new(Property::Halting, "a halt", observed);
                    let case = examination.case(&word);
                    self.note_possible_hang(Some(PossibleHang(Counterexample::new(
                        &examination.subject,
                        case,
                        failure,
                    ))));
                    examination.checklist.leave_undecided(Property::Halting, Obstacle::Unending);
                    break;
                }
            }
            if !examination.failing_cases.is_empty() {
                break;
            }
        }
        examination.checklist.merge_second_try(std::mem::take(trial.checklist()));
    }

    /// Keeps the smaller one.
    pub fn note_possible_hang(&mut self, other: Option<PossibleHang>) {
        let size = |suspect: &PossibleHang| {
            let Case { input, word } = suspect.case();
            (input.states(), word.len(), input.transitions())
        };
        self.possible_hang = self.possible_hang.take().into_iter().chain(other).min_by_key(size);
    }
}
