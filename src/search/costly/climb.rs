//! Hill climbing towards a case on which a subject's machine needs as much as possible of one
//! resource, such as states or visits to a cell. That is where a claimed bound is likeliest to
//! fail.
//!
//! Each *attempt* makes a few small random changes to the best case so far, and measures the
//! result. The changed case is kept unless it needs less. A tie is kept too, so that the climb can
//! cross a plateau. The result is at best a local maximum, and so proves no bound.
//!
//! A subject *refuses* an input if it gives an error in place of a machine, as when it skips the
//! input or times out.

use super::measured_case::MeasuredCase;
use crate::cases::generate::Choices;
use crate::check::{AnySubject, NoMachineReason, SizeCount, SizeCountLimits, build_with_reference};
use crate::model::{Case, Resource, must_stop};
use crate::tuning;

/// The most small changes that one attempt makes.
const MAX_CHANGES_PER_ATTEMPT: usize = 3;

/// If the subject refuses an attempt's input, the attempt is charged [`Climb::effort`] divided by
/// this number. Its real cost is unknown, and may be high, since the refusal may have come only
/// after a timeout.
const REFUSAL_EFFORT_DIVISOR: u64 = 8;

/// The goal of one hill climb, and how long it may take.
pub(crate) struct Climb<'a> {
    pub subject: &'a AnySubject<'a>,
    /// The resource to maximize.
    pub aim: Resource,
    /// How many attempts in a row may gain nothing before the climb gives up. If the last gain came
    /// at attempt k, and k is greater than this number, then k such attempts are allowed.
    pub patience: usize,
    /// The budget for the [effort](MeasuredCase::effort) of all the attempts together, in steps.
    pub effort: u64,
}

impl Climb<'_> {
    /// Climbs from `start`. Gives the first case on which the subject crashes or exceeds a bound,
    /// or else the case that needs the most of the aim. The result is `None` if the subject refuses
    /// the input of `start`.
    pub fn run_from(&self, start: Case, choices: &mut dyn Choices) -> Option<MeasuredCase> {
        let mut best = self.measure(start, self.effort)?;
        let mut spent = best.effort;
        let mut last_gaining_attempt = 0;
        for attempt in 1_usize.. {
            let is_stuck = attempt - last_gaining_attempt > self.patience.max(last_gaining_attempt);
            // The next attempt is expected to take as much effort as the best case did.
            let is_out_of_effort = spent + best.effort > self.effort;
            if is_stuck || is_out_of_effort || best.is_a_counterexample() || must_stop() {
                break;
            }

            let Some(changed) = self.mutate(&best.case, choices) else { break };
            let Some(candidate) = self.measure(changed, self.effort - spent) else {
                spent += self.effort / REFUSAL_EFFORT_DIVISOR;
                continue;
            };
            spent += candidate.effort;

            // An amount of `None`, which was not measured, compares as less than any number.
            let amount = candidate.measured(self.aim);
            let best_amount = best.measured(self.aim);
            if amount > best_amount {
                last_gaining_attempt = attempt;
            }
            if amount >= best_amount || candidate.is_a_counterexample() {
                best = candidate;
            }
        }
        Some(best)
    }

    /// `case` with a few small random changes, or `None` if the subject has no way to change it.
    fn mutate(&self, case: &Case, choices: &mut dyn Choices) -> Option<Case> {
        let changes = choices.between(1, MAX_CHANGES_PER_ATTEMPT);
        let builder = self.subject.builder()?;
        let mut case = case.clone();
        for _ in 0..changes {
            // Each call makes one random change, which need not make the case costlier.
            case = builder.next_costly_case(case, choices)?;
        }
        Some(case)
    }

    /// Builds the machine for `case`, and then runs it for at most `max_steps` or counts its table,
    /// whichever the aim calls for. The result is `None` if the subject refuses the input.
    fn measure(&self, case: Case, max_steps: u64) -> Option<MeasuredCase> {
        let built = match build_with_reference(self.subject, &case.input) {
            Ok((built, _reference)) => built,
            Err(NoMachineReason::Panicked(_)) => return Some(MeasuredCase::of_a_crash(case)),
            Err(NoMachineReason::Refused(_)) => return None,
        };
        let letters = case.input.alphabet().len();
        let unmeasured = MeasuredCase::of(case, &built);
        match self.aim {
            // `AgreesFrom` is the word length from which a machine claims to be right, and no run
            // measures it. Every attempt at it is a tie, so the climb only wanders.
            Resource::Visits | Resource::Blanks | Resource::AgreesFrom => {
                Some(unmeasured.with_run(&built, max_steps))
            }
            Resource::States | Resource::Symbols | Resource::Transitions => {
                let limits = SizeCountLimits::of(tuning::ENTRIES_COUNTED_IN_A_CLIMB);
                // No partial count is ever enough, so the count goes on up to its limits.
                let is_enough = |_count_so_far: &SizeCount| false;
                let count = SizeCount::of(&built, letters, limits, is_enough);
                Some(unmeasured.with_count(&built, &count))
            }
        }
    }
}
