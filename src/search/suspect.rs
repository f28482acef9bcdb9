//! Runs that were given up with nothing to explain them.
//!
//! Such a run may be slow, or may never end. So it is tried once more with a far larger budget. If
//! it still does not end it is a [`Suspect`], and halting is undecided. If it does, it explains
//! other runs too: those on inputs that are no smaller, and that were given no more steps than it took.

use std::fmt;

use serde::{Deserialize, Serialize};

use super::error::SearchError;
use super::examine::Examination;
use super::supply::Supply;
use crate::check::{Budget, Failure, Obstacle, Outcome, Property, trial};
use crate::counterexample::Counterexample;
use crate::document::Case;
use crate::format::text::{grouped, visible};

/// A case on which the machine was still running when a large budget ran out, or a small input for
/// which the construction gave no answer in time. That proves nothing, so it is no counterexample, but
/// it has the same form and can be replayed like one.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(transparent)]
pub struct Suspect(pub(super) Counterexample);

impl Suspect {
    /// The input and the word.
    pub fn case(&self) -> &Case {
        self.0.case()
    }
}

impl fmt::Display for Suspect {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "{} may never halt", visible(self.0.construction()))?;
        self.0.write_details(f)
    }
}

/// A run that was given up after this many steps.
pub(super) struct GivenUp {
    pub case: Case,
    pub steps: u64,
}

/// A run that ended on its second try.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
struct Slow {
    states: usize,
    length: usize,
    steps: u64,
}

impl Slow {
    fn explains(self, other: Slow) -> bool {
        self.states <= other.states && self.length <= other.length && self.steps >= other.steps
    }
}

/// What second tries have shown of one subject.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(default)]
pub(super) struct SecondTries {
    /// The smallest that did not end.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub suspect: Option<Suspect>,
    /// Those that did, less any that another explains.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    slow: Vec<Slow>,
}

impl SecondTries {
    /// Tries the examination's unexplained run again if need be, and adds what that shows to it.
    pub fn settle(
        &mut self,
        supply: &Supply,
        examination: &mut Examination,
        memory: usize,
    ) -> Result<(), SearchError> {
        let Some(GivenUp { case, steps }) = examination.given_up.take() else { return Ok(()) };
        let size = Slow { states: case.input.states(), length: case.word.len(), steps };
        // One suspect leaves halting undecided, so only a clearly smaller one is worth the time.
        let is_no_news = |suspect: &Suspect| suspect.case().input.states() <= size.states;
        if self.slow.iter().any(|slow| slow.explains(size))
            || self.suspect.as_ref().is_some_and(is_no_news)
        {
            return Ok(());
        }
        let budget = Budget { steps: supply.plan.max_steps, memory, ..Budget::QUICK }.second_try();
        let outcome = trial(&supply.subject, &case.input, std::slice::from_ref(&case.word), budget);
        let steps = outcome.steps();
        match outcome {
            Outcome::Held(_) => self.note_slow(Slow { steps, ..size }),
            Outcome::Failed(checked) => {
                for failure in checked.failures {
                    examination.evidence.fail(failure.property);
                    if examination.statistics.failing.insert(failure.property, 1).is_none() {
                        examination.finds.push(Counterexample::unexplained(
                            &supply.subject,
                            case.clone(),
                            failure,
                        ));
                    }
                }
            }
            Outcome::Cancelled(_) => {}
            Outcome::OutOfSteps(_) | Outcome::NotTaken(_) => {
                let observed = format!("no halt within {} steps", grouped(steps.max(size.steps)));
                let failure = Failure::new(Property::Halting, "a halt", observed);
                self.suspect = Some(Suspect(Counterexample::new(&supply.subject, case, failure)));
                examination.evidence.doubt(Property::Halting, Obstacle::Unending);
            }
        }
        Ok(())
    }

    fn note_slow(&mut self, new: Slow) {
        if !self.slow.iter().any(|slow| slow.explains(new)) {
            self.slow.retain(|&slow| !new.explains(slow));
            self.slow.push(new);
        }
    }

    /// Keeps the smaller one.
    pub fn note_suspect(&mut self, other: Option<Suspect>) {
        let size = |suspect: &Suspect| {
            let Case { input, word } = suspect.case();
            (input.states(), word.len(), input.transitions())
        };
        self.suspect = self.suspect.take().into_iter().chain(other).min_by_key(size);
    }

    pub fn merge(&mut self, other: SecondTries) {
        self.note_suspect(other.suspect);
        other.slow.into_iter().for_each(|slow| self.note_slow(slow));
    }
}
