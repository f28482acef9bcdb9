//! Spending one input's steps where they buy evidence.
//!
//! On a large automaton the words that matter are few and costly: the theorems for long words promise
//! nothing on the short ones. So the cost of a letter is measured first. Then one accepted and one
//! rejected word is run between each two lengths at which the machine changes its behaviour, and the
//! other words get what is left. A word that is out of reach is not begun, and the report says so.

use itertools::Itertools;

use crate::check::checklist::WordOutOfReach;
use crate::construction::{Built, LinearCost};
use crate::model::{Document, RunLimits, Runner};
use crate::tuning::Budget;

/// The steps of one input, and what its words are expected to take.
pub(super) struct Schedule {
    /// The steps left in all, and the most of them that the ordinary words may take.
    left: u64,
    ordinary: u64,
    /// The plan's `max_steps`, and the steps taken so far.
    max_steps: u64,
    spent: u64,
    /// `None` where it was not worth measuring, or says nothing about longer words.
    cost: Option<LinearCost>,
}

/// The steps that a word is given, unless it is not expected to end within what is left.
type StepsForWord = Result<u64, WordOutOfReach>;

impl Schedule {
    /// `reserve` is for the needed words alone.
    pub fn new(max_steps: u64, reserve: u64) -> Self {
        let left = max_steps.saturating_add(reserve);
        Schedule { left, ordinary: max_steps, max_steps, spent: 0, cost: None }
    }

    /// Finds out what a letter costs, by a few short runs.
    pub fn measure(&mut self, built: &Built, input: &Document, budget: Budget) {
        let measured =
            |machine| self.measured(budget.runner(machine, built, input), input.alphabet().len());
        let Some(window) = built.cost.as_ref().and_then(|cost| cost.window.as_ref()) else {
            // Nothing is known of a user's machine. If a short run does not end, it may never.
            let claims_linear_time =
                built.claims_without_counters.visits.is_some() && built.table().is_none();
            let measured =
                claims_linear_time.then(|| measured(built.machine_without_counters.fresh()));
            self.cost = measured.filter(|(_, has_ended)| *has_ended).map(|(cost, _)| cost);
            return;
        };
        let with_walks = window.with_walks.filter(|_| budget.takes_walks(built, input));
        let typical = with_walks.unwrap_or(window.step_by_step);
        let is_hopeless = typical.steps(typical.min_length.max(4)) / 4 > self.left;
        self.cost = Some(if is_hopeless {
            typical
        } else {
            LinearCost { min_length: typical.min_length, ..measured((window.build_unfolded)()).0 }
        });
    }

    /// The cost, and whether the runs ended. If they did not, a letter costs at least that much.
    fn measured(&self, mut runner: Runner, letters: usize) -> (LinearCost, bool) {
        let mut run = |length: usize| {
            let word = (0..letters).cycle().take(length).collect_vec();
            runner.run_inspecting(&word, RunLimits::of_effort(self.left / 4), &mut |_, _| {})
        };
        let mut one = run(1);
        let mut three = if one.halted() { run(3) } else { one };
        let first_time = one.effort + three.effort;
        let mut for_new_walks = 0;
        if three.halted() && three.walked > 0 {
            (one, three) = (run(1), run(3));
            for_new_walks = first_time.saturating_sub(one.effort + three.effort);
        }
        let letter = if three.halted() {
            three.effort.saturating_sub(one.effort) / 2
        } else {
            one.effort / 2
        };
        let start = one.effort.saturating_sub(letter) + for_new_walks;
        (LinearCost { min_length: 0, fixed_steps: start, steps_per_letter: letter }, three.halted())
    }

    /// The longest ordinary word that could be afforded.
    pub fn longest(&self) -> usize {
        let letters = |cost: LinearCost| {
            usize::try_from((self.ordinary / 2).checked_div(cost.steps_per_letter)?).ok()
        };
        self.cost.and_then(letters).unwrap_or(usize::MAX)
    }

    /// A needed word may take all that is left, or half if there is no telling what it will take.
    pub fn for_needed(&self, built: &Built, length: usize) -> StepsForWord {
        let (steps, margin) = match (built.recursion_steps(length), self.cost) {
            // A recursion's cost varies far more from word to word than a window's.
            (Some(typical), _) => (typical, 4),
            (None, Some(cost)) => (cost.steps(length), 1),
            (None, None) => return Ok(self.left / 2),
        };
        if steps.saturating_mul(margin) <= self.left {
            return Ok(self.left);
        }
        // The suggested budget is for an accepted word, a rejected one, and one to spare.
        let both = steps.saturating_mul(margin).saturating_mul(3);
        Err(WordOutOfReach::new(length, steps, self.spent.saturating_add(both)))
    }

    /// An ordinary word may take half of what is left for them.
    pub fn for_ordinary(&self, built: &Built, length: usize) -> StepsForWord {
        let half = self.ordinary.min(self.left) / 2;
        let (steps, most) = match (built.recursion_steps(length), self.cost) {
            (Some(typical), _) => (typical, self.max_steps / 100),
            (None, cost) => (cost.map_or(0, |cost| cost.steps(length)), half),
        };
        match steps <= most {
            true => Ok(half),
            false => Err(WordOutOfReach::new(length, steps, steps.saturating_mul(100))),
        }
    }

    pub fn spend(&mut self, steps: u64, is_ordinary: bool) {
        self.left = self.left.saturating_sub(steps);
        self.spent += steps;
        if is_ordinary {
            self.ordinary = self.ordinary.saturating_sub(steps);
        }
    }
}
