//! Hill climbing: small changes to a costly case are kept unless they make it cheaper.

use super::cost::Cost;
use crate::cases::generate::Choices;
use crate::check::AnySubject;
use crate::model::{Case, Resource, must_stop};
use crate::tuning;

/// One climb, and how long it may take.
pub(crate) struct Climb<'a> {
    pub subject: &'a AnySubject<'a>,
    /// What it aims at: the greatest share that any of these has of its bound.
    pub aims: &'a [Resource],
    pub attempts: usize,
    /// The steps of all its runs together.
    pub steps: u64,
}

impl Climb<'_> {
    /// The costliest case that it finds from `start`, and what that costs if its run ended.
    pub fn from(&self, start: Case, choices: &mut dyn Choices) -> (Case, Option<Cost>) {
        let (mut best, mut highest, mut steps_left) = (start, None, self.steps);
        let is_about_size =
            self.aims.iter().any(|aim| matches!(aim, Resource::States | Resource::Symbols));
        for attempt in (0..self.attempts).take_while(|_| !must_stop()) {
            let changes = attempt.min(choices.between(1, 3));
            let change = |case: Case, _| {
                self.subject.builder()?.costly(case.input.states(), Some(case), choices)
            };
            let Some(case) = (0..changes).try_fold(best.clone(), change) else { break };
            let Ok(built) = self.subject.build(&case.input) else { break };
            let entries = if is_about_size { tuning::LISTED_IN_A_CLIMB } else { 0 };
            let cost = Cost::of_table(&built, case.input.alphabet().len(), entries);
            let (cost, steps) = cost.with_run(&built, &case.word, steps_left);
            if highest.is_none_or(|highest| self.height(&cost) >= self.height(&highest)) {
                (best, highest) = (case, Some(cost));
            }
            steps_left -= steps;
            if steps_left <= steps {
                break;
            }
        }
        (best, highest)
    }

    fn height(&self, cost: &Cost) -> f64 {
        let readings = self.aims.iter().map(|&aim| cost.of(aim));
        let shares = readings.map(|reading| {
            reading.measured.unwrap_or(0) as f64 / reading.claimed.unwrap_or(1).max(1) as f64
        });
        shares.fold(0.0, f64::max)
    }
}
