//! Runs that did not end within their budget, though nothing predicted that they would be long.
//!
//! A long run is no surprise if the machine is one of the paper's, whose cost is known, or is
//! proved to halt, or need not halt on that word. Any other run that did not end may only be slow,
//! or it may never end. So it gets a *second try*, with a far larger budget. If it ends then, it
//! counts as any other case does. If it still does not end, it is a [`PossibleHang`], and the
//! property `halting` is undecided for the subject, however many other runs halt.
//!
//! Second tries are expensive. So a subject keeps only its smallest possible hang, and once it has
//! one, it gives second tries only to inputs with fewer states.

use std::fmt;

use serde::{Deserialize, Serialize};

use crate::check::{self, CaseOutcome, Failure, InputResults, Obstacle, Property};
use crate::counterexample::Counterexample;
use crate::format::text::{escape_invisible, format_number};
use crate::model::{Case, Letter};
use crate::tuning::Budget;

/// A case on which the machine was still running when a large budget ran out, or an input for which
/// the construction gave no answer in time, although even an exponential construction would be
/// quick on so small an input.
///
/// That proves nothing, so it is no counterexample. But it is kept in the form of one, so that it
/// can be shown and replayed in the same way.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(transparent)]
pub(crate) struct PossibleHang(pub(super) Counterexample);

impl PossibleHang {
    /// The possible hang of a run on `word` that was given up after `steps` steps. The subject and
    /// the input are those of `results`.
    fn of_run(results: &InputResults, word: &[Letter], steps: u64) -> Self {
        let observed = format!("no halt within {} steps", format_number(steps));
        let failure = Failure::new(Property::Halting, "a halt", observed);
        PossibleHang(Counterexample::new(&results.subject, results.case(word), failure))
    }

    /// The possible hang of the construction itself, if `results` say that it gave no answer for
    /// their input in time. There was no machine, so the case has the empty word.
    pub(super) fn of_construction(results: &InputResults) -> Option<Self> {
        let failure = results.possible_hang.clone()?;
        // Explaining the case in full would call the construction again, so only the input is
        // shown.
        let case = results.case(&[]);
        Some(PossibleHang(Counterexample::with_input_described(&results.subject, case, failure)))
    }

    /// The input and the word.
    pub fn case(&self) -> &Case {
        self.0.case()
    }

    /// The key by which the smaller of two is chosen: the states of the input, then the length of
    /// the word, then the transitions of the input.
    fn size(&self) -> (usize, usize, usize) {
        let Case { input, word } = self.case();
        (input.states(), word.len(), input.transitions())
    }
}

impl fmt::Display for PossibleHang {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "{} may never halt", escape_invisible(self.0.construction()))?;
        self.0.write_details(f)
    }
}

/// What is remembered of one subject's second tries from one input to the next.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(super) struct SecondTries {
    /// The smallest case that did not end.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[serde(rename = "suspect")]
    pub possible_hang: Option<PossibleHang>,
}

impl SecondTries {
    /// Gives a second try to the runs in `results` that did not end, shortest word first, and adds
    /// the outcomes to `results`.
    ///
    /// `budget` is the larger one for second tries. Each try may take all its steps, but no try
    /// starts once the earlier ones have taken that many together. The tries also stop at a failure
    /// or a possible hang.
    pub fn retry_unended_runs(&mut self, results: &mut InputResults, budget: Budget) {
        let mut unended = std::mem::take(&mut results.unfinished_runs);
        unended.sort_by_key(|(word, _)| word.len());
        // With a possible hang, halting is undecided already. More tries are then worth their time
        // only if they could give a smaller one.
        if unended.is_empty() || self.has_a_possible_hang_within(results.input.states()) {
            return;
        }

        let mut checker = check::checker_for(&results.subject, &results.input, budget);
        let mut spent = 0;
        for (word, steps_of_first_try) in unended {
            if spent >= budget.steps {
                results.checklist.leave_undecided(Property::Halting, Obstacle::Unending);
                break;
            }
            let outcome = checker.check(&word, budget.steps);
            // Steps are counted as effort here, in which a walk counts as only a few.
            spent += outcome.run().effort;
            let steps_of_longer_try = outcome.run().effort.max(steps_of_first_try);
            match outcome {
                CaseOutcome::Held(_) | CaseOutcome::Failed(_) => {
                    results.record_second_try(&word, outcome);
                }
                // The deadline came first. That says something only if the run was long by then.
                CaseOutcome::Cancelled(_) => {
                    if steps_of_longer_try >= Budget::LONG_RUN {
                        let why = Obstacle::StoppedDuringLongRun;
                        results.checklist.leave_undecided(Property::Halting, why);
                    }
                }
                // The subject gave no machine this time, so the run still has not been seen to end.
                CaseOutcome::NotBuilt(_) => {
                    results.checklist.leave_undecided(Property::Halting, Obstacle::Unending);
                }
                CaseOutcome::OutOfSteps(_) => {
                    let hang = PossibleHang::of_run(results, &word, steps_of_longer_try);
                    self.note_possible_hang(Some(hang));
                    results.checklist.leave_undecided(Property::Halting, Obstacle::Unending);
                    break;
                }
            }
            if !results.failing_cases.is_empty() {
                break;
            }
        }
        // This adds only what the new runs showed, so that the input is not counted twice.
        results.checklist.merge_second_try(std::mem::take(checker.checklist()));
    }

    /// Whether a possible hang is known whose input has at most this many `states`.
    fn has_a_possible_hang_within(&self, states: usize) -> bool {
        self.possible_hang.as_ref().is_some_and(|known| known.case().input.states() <= states)
    }

    /// Keeps `candidate`, if there is one and no possible hang is known that is as small.
    pub fn note_possible_hang(&mut self, candidate: Option<PossibleHang>) {
        let Some(candidate) = candidate else { return };
        if self.possible_hang.as_ref().is_none_or(|known| candidate.size() < known.size()) {
            self.possible_hang = Some(candidate);
        }
    }
}
