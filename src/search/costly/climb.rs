//! Hill climbing: small changes to a costly case are kept unless they make it cheaper.

use super::measured_case::MeasuredCase;
use crate::cases::generate::Choices;
use crate::check::{AnySubject, NoMachineReason, SizeCount, SizeCountLimits, build_with_reference};
use crate::model::{Case, Resource, must_stop};
use crate::tuning;

/// One climb, and how long it may take.
pub(crate) struct Climb<'a> {
    pub subject: &'a AnySubject<'a>,
    /// What it makes large.
    pub aim: Resource,
    /// It ends once this many attempts in a row have gained nothing, and as many as came before them.
    pub patience: usize,
    /// The [effort](Cost::effort) of all its attempts together.
    pub effort: u64,
}

impl Climb<'_> {
    /// The costliest case that it finds from `start`, or the first that is a counterexample. `None` if the
    /// subject gives nothing for `start`.
    pub fn run_from(&self, start: Case, choices: &mut dyn Choices) -> Option<MeasuredCase> {
        let mut best = self.cost_of(start, self.effort)?;
        let (mut spent, mut last_gain) = (best.effort, 0);
        for attempt in 1_usize.. {
            let is_stuck = attempt - last_gain > self.patience.max(last_gain);
            if is_stuck || spent + best.effort > self.effort || best.is_broken() || must_stop() {
                break;
            }
            let changes = choices.between(1, 3);
            let change = |case: Case, _| {
                self.subject.builder()?.next_costly_case(case.input.states(), Some(case), choices)
            };
            let Some(case) = (0..changes).try_fold(best.case.clone(), change) else { break };
            // An input that is skipped may have taken until a timeout.
            let Some(cost) = self.cost_of(case, self.effort - spent) else {
                spent += self.effort / 8;
                continue;
            };
            spent += cost.effort;
            let (height, highest) = (cost.measured(self.aim), best.measured(self.aim));
            if height > highest {
                last_gain = attempt;
            }
            if height >= highest || cost.is_broken() {
                best = cost;
            }
        }
        Some(best)
    }

    fn cost_of(&self, case: Case, effort: u64) -> Option<MeasuredCase> {
        let built = match build_with_reference(self.subject, &case.input) {
            Ok((built, _)) => built,
            Err(NoMachineReason::Panicked(_)) => return Some(MeasuredCase::of_a_crash(case)),
            Err(NoMachineReason::Refused(_)) => return None,
        };
        let letters = case.input.alphabet().len();
        let cost = MeasuredCase::of(case, &built);
        Some(match self.aim {
            Resource::Visits | Resource::Blanks | Resource::AgreesFrom => {
                cost.with_run(&built, effort)
            }
            Resource::States | Resource::Symbols | Resource::Transitions => {
                let allowance = SizeCountLimits::of(tuning::ENTRIES_COUNTED_IN_A_CLIMB);
                cost.with_count(&built, &SizeCount::of(&built, letters, allowance, |_| false))
            }
        })
    }
}
