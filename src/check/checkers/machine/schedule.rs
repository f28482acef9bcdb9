//! Sharing out the steps of one input among its words, so that the most informative words get run.
//!
//! On a large automaton, the words that matter are few and costly. A theorem for long words
//! promises nothing on the short ones, and a long word may take a good part of the budget. Running
//! the words from the shortest up would use all the steps before reaching any that could show a
//! fault.
//!
//! So there are two sorts of word. The *needed* words go first. They are one accepted and one
//! rejected word from each range of lengths in which the machine works in one way. The *ordinary*
//! words share what is left.
//!
//! Before any word is run, a few short runs measure what one letter costs. A word that is then
//! expected to take more steps than it can get is *out of reach*. The report says so, and says what
//! budget would reach it.
//!
//! The paper's machines have two costly methods, each with a formula for its typical cost. On long
//! words they slide a *window* of cells along the word, at a fixed cost for each letter. On short
//! words, Theorem 4 and Section 5 run a *recursion*, whose cost grows far faster with the length.
//!
//! All the steps in this file are steps of [effort](Run::effort), in which a walk that is taken in
//! bulk counts as only a few. Machines are measured without the counters that Lemma 1 adds.

use itertools::Itertools;

use crate::check::checklist::WordOutOfReach;
use crate::construction::{Built, LinearCost};
use crate::model::{Document, Run, RunLimits, Runner};
use crate::tuning::Budget;

/// One measuring run may take the remaining steps divided by this.
const MEASURING_RUN_DIVISOR: u64 = 4;
/// The cost of a machine with a window is taken from its formula, and not measured, if even a short
/// word typically takes over this many times the remaining steps.
const HOPELESS_FACTOR: u64 = 4;
/// The fewest letters of the short word that `HOPELESS_FACTOR` is tested on. That word is otherwise
/// the shortest that goes through the window.
const SHORT_WORD_LENGTH: usize = 4;
/// A needed word that a recursion decides is begun only if this many times its typical steps
/// remain. The cost of a recursion varies far more from word to word than that of a window.
const RECURSION_MARGIN: u64 = 4;
/// The budget that a report suggests has room for this many needed words: an accepted one, a
/// rejected one, and one to spare.
const WORDS_IN_A_SUGGESTED_BUDGET: u64 = 3;
/// An ordinary word that a recursion decides is begun only if the whole budget is this many times
/// its typical steps. Any ordinary word that is out of reach gets that many times as its suggested
/// budget.
const ORDINARY_WORDS_IN_A_BUDGET: u64 = 100;

/// The steps that a word may take, or an error if it is not expected to end within those.
pub(super) type StepsForWord = Result<u64, WordOutOfReach>;

/// The steps that one input has left, and what its words are expected to take.
pub(super) struct Schedule {
    /// The steps that remain for all the words.
    remaining: u64,
    /// The steps that remain for the ordinary words. They must also fit within `remaining`.
    remaining_for_ordinary: u64,
    /// The budget that the plan gives each input, without the extra steps for needed words.
    max_steps: u64,
    /// The steps that the words have taken so far.
    spent: u64,
    /// The steps that a word is expected to take, by its length. It is `None` if that was not worth
    /// measuring, or if the short runs say nothing about longer words.
    cost: Option<LinearCost>,
}

/// What the measuring runs showed.
struct MeasuredCost {
    cost: LinearCost,
    /// Whether those runs halted. If they did not, `cost` is only a lower bound.
    have_halted: bool,
}

impl Schedule {
    /// All the words share `max_steps`. The needed words also get `reserve_steps` on top.
    pub fn new(max_steps: u64, reserve_steps: u64) -> Self {
        Schedule {
            remaining: max_steps.saturating_add(reserve_steps),
            remaining_for_ordinary: max_steps,
            max_steps,
            spent: 0,
            cost: None,
        }
    }

    /// Estimates what words will cost on the machine `built`, by a few short runs. Their steps do
    /// not count against those that remain. `budget` only says how to run the machine, such as
    /// whether to take walks in bulk.
    pub fn estimate_cost(&mut self, built: &Built, input: &Document, budget: Budget) {
        let Some(window) = built.cost.as_ref().and_then(|cost| cost.window.as_ref()) else {
            self.cost = self.cost_without_a_window(built, input, budget);
            return;
        };

        // This is one of the paper's machines, which slides a window along the word. A formula
        // gives its typical cost, which is used as it is where measuring would be a waste. A second
        // formula is for a runner that takes the walks in bulk. Each applies to the words of at
        // least `min_length` letters, which are those that go through the window.
        let typical = match window.with_walks {
            Some(with_walks) if budget.takes_walks(built, input) => with_walks,
            _ => window.step_by_step,
        };
        let steps_of_a_short_word = typical.steps(typical.min_length.max(SHORT_WORD_LENGTH));
        if steps_of_a_short_word / HOPELESS_FACTOR > self.remaining {
            self.cost = Some(typical);
            return;
        }

        // The whole machine may not use its window on short words. The window alone always does,
        // and takes as many steps for a letter. It is built without Lemma 2's fold, and without the
        // wrappers that pick a method by the word's length.
        let window_alone = (window.build_unfolded)();
        let runner = budget.runner(window_alone, built, input);
        let measured = self.measure(runner, input.alphabet().len());
        self.cost = Some(LinearCost { min_length: typical.min_length, ..measured.cost });
    }

    /// The cost of a machine that has no formula for it, such as a user's. It is measured only if
    /// the machine is computed on demand, and claims a visit bound, which makes its time linear.
    fn cost_without_a_window(
        &self,
        built: &Built,
        input: &Document,
        budget: Budget,
    ) -> Option<LinearCost> {
        let is_computed_on_demand = built.table().is_none();
        if built.claims_without_counters.visits.is_none() || !is_computed_on_demand {
            return None;
        }
        let runner = budget.runner(built.machine_without_counters.fresh(), built, input);
        let measured = self.measure(runner, input.alphabet().len());
        // A short run that does not end may never end, so it says nothing about the cost of a
        // letter.
        if measured.have_halted { Some(measured.cost) } else { None }
    }

    /// Fits a line through the steps of two runs, on words of one letter and of three. `letters` is
    /// the size of the alphabet.
    fn measure(&self, mut runner: Runner, letters: usize) -> MeasuredCost {
        let mut on_one = self.measuring_run(&mut runner, letters, 1);
        let mut on_three =
            if on_one.halted() { self.measuring_run(&mut runner, letters, 3) } else { on_one };

        // The runner checks each walk when it first meets it, and later words do not repeat that
        // work. So both words are run again, and what the first time took in addition is a fixed
        // cost.
        let mut steps_to_check_walks = 0;
        if on_three.halted() && on_three.walked > 0 {
            let first_time = on_one.effort + on_three.effort;
            on_one = self.measuring_run(&mut runner, letters, 1);
            on_three = self.measuring_run(&mut runner, letters, 3);
            steps_to_check_walks = first_time.saturating_sub(on_one.effort + on_three.effort);
        }

        let steps_per_letter = if on_three.halted() {
            // The two words differ by two letters.
            on_three.effort.saturating_sub(on_one.effort) / 2
        } else {
            // There is no second run to fit a line through. So half of the first run is put down to
            // its letter, and the other half to the fixed cost.
            on_one.effort / 2
        };
        let fixed_steps = on_one.effort.saturating_sub(steps_per_letter) + steps_to_check_walks;
        MeasuredCost {
            cost: LinearCost { min_length: 0, fixed_steps, steps_per_letter },
            have_halted: on_three.halted(),
        }
    }

    /// The run on the word of this `length` that goes round the alphabet. None of its rows is
    /// checked.
    fn measuring_run(&self, runner: &mut Runner, letters: usize, length: usize) -> Run {
        let word = (0..letters).cycle().take(length).collect_vec();
        let limits = RunLimits::of_effort(self.remaining / MEASURING_RUN_DIVISOR);
        runner.run_inspecting(&word, limits, &mut |_machine, _new_row| {})
    }

    /// The length of the longest ordinary word that could be afforded. It is `usize::MAX` if the
    /// cost of a letter is unknown or 0.
    pub fn max_ordinary_word_length(&self) -> usize {
        let Some(cost) = self.cost else { return usize::MAX };
        // An ordinary word gets at most half of what remains, as in `steps_for_ordinary`.
        let steps_for_one_word = self.remaining_for_ordinary / 2;
        match steps_for_one_word.checked_div(cost.steps_per_letter) {
            Some(length) => usize::try_from(length).unwrap_or(usize::MAX),
            None => usize::MAX,
        }
    }

    /// The steps for a needed word of this `length`. It may take all that remain, or half of them
    /// if there is no telling what it will take.
    pub fn steps_for_needed(&self, built: &Built, length: usize) -> StepsForWord {
        // `recursion_steps` is `Some` only if a recursion decides the words of this length.
        let (expected, margin) = match (built.recursion_steps(length), self.cost) {
            (Some(typical), _) => (typical, RECURSION_MARGIN),
            (None, Some(cost)) => (cost.steps(length), 1),
            (None, None) => return Ok(self.remaining / 2),
        };
        let with_margin = expected.saturating_mul(margin);
        if with_margin <= self.remaining {
            return Ok(self.remaining);
        }
        let suggested_budget =
            self.spent.saturating_add(with_margin.saturating_mul(WORDS_IN_A_SUGGESTED_BUDGET));
        Err(WordOutOfReach::new(length, expected, suggested_budget))
    }

    /// The steps for an ordinary word of this `length`. It may take half of what remains for such
    /// words.
    pub fn steps_for_ordinary(&self, built: &Built, length: usize) -> StepsForWord {
        let half = self.remaining_for_ordinary.min(self.remaining) / 2;
        let (expected, most_affordable) = match (built.recursion_steps(length), self.cost) {
            (Some(typical), _) => (typical, self.max_steps / ORDINARY_WORDS_IN_A_BUDGET),
            (None, Some(cost)) => (cost.steps(length), half),
            (None, None) => return Ok(half),
        };
        if expected <= most_affordable {
            return Ok(half);
        }
        let suggested_budget = expected.saturating_mul(ORDINARY_WORDS_IN_A_BUDGET);
        Err(WordOutOfReach::new(length, expected, suggested_budget))
    }

    /// Counts the `steps` that a needed word has taken.
    pub fn spend_on_needed(&mut self, steps: u64) {
        self.remaining = self.remaining.saturating_sub(steps);
        self.spent += steps;
    }

    /// Counts the `steps` that an ordinary word has taken.
    pub fn spend_on_ordinary(&mut self, steps: u64) {
        self.remaining = self.remaining.saturating_sub(steps);
        self.remaining_for_ordinary = self.remaining_for_ordinary.saturating_sub(steps);
        self.spent += steps;
    }
}
