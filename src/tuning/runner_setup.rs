//! How a [`Budget`] applies to the [`Runner`] that runs a machine.
//!
//! The budget sets the size of the runner's cache, and decides what becomes of the machine's
//! [walks](crate::Walk). A walk is a series of steps that only carry the head over some cells. The
//! runner can take a walk in one go, which is far quicker, but the checks then do not see each of
//! its steps.

use super::budget::Budget;
use super::inputs::MOST_STATES_OF_A_SMALL_INPUT;
use crate::construction::Built;
use crate::model::{Document, NumberedMachine, Runner};

impl Budget {
    /// Whether the walks are taken in one go when the machine that was `built` from `input` is run.
    ///
    /// That is done only on an input with many states, whose runs would otherwise be too slow. And
    /// it is never done for a machine that claims to reduce weight without Lemma 1's counters. A
    /// walk leaves each symbol as it is, which breaks that claim, so the checks must see its steps.
    /// The user can also turn it off for all inputs, with `--every-step`.
    pub fn takes_walks(self, built: &Built, input: &Document) -> bool {
        !self.every_step
            && input.states() > MOST_STATES_OF_A_SMALL_INPUT
            && !built.claims_without_counters.weight_reducing
    }

    /// A runner for `machine` within this budget. Usually `machine` is the one that was `built`
    /// from `input`. It may also be just a part of that machine, which is run to measure its cost.
    pub fn runner(self, machine: NumberedMachine, built: &Built, input: &Document) -> Runner {
        let runner = Runner::of(machine).with_memory(self.memory);
        if self.takes_walks(built, input) { runner } else { runner.taking_every_step() }
    }
}
