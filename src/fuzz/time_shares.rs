//! Shares the time of the fuzz target `steps` evenly between cheap inputs and costly ones.
//!
//! Each input of that target checks one step of a proof, on an automaton with n states. One check
//! at n = 30 costs as much as ten thousand at n = 3. If all sizes were drawn equally often, the
//! large ones would take all the time.
//!
//! So the inputs are divided into *classes*. A class is one step with a range of n, and each range
//! ends at about twice the end of the one below it. The fuzzer adds up the time that each class has
//! had, and makes each new input for the class that has had the least.

use std::ops::RangeInclusive;
use std::time::Duration;

/// A range of n is not halved any further once it ends at this number or below.
const MOST_STATES_OF_THE_LOWEST_CLASS: usize = 3;

/// The two facts about an input that decide its class.
#[derive(Clone, Copy)]
pub(super) struct StepAndSize {
    /// The index of the input's step among the steps that the fuzzer checks.
    pub step_index: usize,
    /// The number of states of the input's automaton.
    pub n: usize,
}

/// The inputs for one step whose numbers of states are in one range.
pub(super) struct FuzzInputClass {
    /// The index of the step among the steps that the fuzzer checks.
    pub step_index: usize,
    /// The numbers of states.
    pub states: RangeInclusive<usize>,
    /// The time that the checks of this class's inputs have taken so far.
    spent: Duration,
}

/// All the classes of one fuzzer, with the time that each has had.
pub(super) struct TimeShares {
    /// The classes in the order of their steps. Within a step, the largest sizes come first.
    classes: Vec<FuzzInputClass>,
}

impl TimeShares {
    /// Makes the classes, none of which has had any time. `most_states` gives the largest n of each
    /// step, in order. There must be at least one step.
    ///
    /// For example, a step whose largest n is 18 gets the ranges 10–18, 5–9, 3–4 and 1–2.
    pub fn new(most_states: impl Iterator<Item = usize>) -> Self {
        let mut classes = Vec::new();
        for (step_index, mut end) in most_states.enumerate() {
            while end > MOST_STATES_OF_THE_LOWEST_CLASS {
                let states = end / 2 + 1..=end;
                classes.push(FuzzInputClass { step_index, states, spent: Duration::ZERO });
                end /= 2;
            }
            classes.push(FuzzInputClass { step_index, states: 1..=end, spent: Duration::ZERO });
        }
        TimeShares { classes }
    }

    /// The class that has had the least time so far. In a tie, it is the earliest in the list.
    pub fn class_with_least_time(&self) -> &FuzzInputClass {
        self.classes.iter().min_by_key(|class| class.spent).expect("there is a step")
    }

    /// Whether the class of `input` has had at most the median time. That is so if more than half
    /// of all the classes have had at least as much.
    pub fn has_had_at_most_the_median(&self, input: StepAndSize) -> bool {
        let spent = self.classes[self.class_index(input)].spent;
        let with_at_least_as_much = self.classes.iter().filter(|class| class.spent >= spent);
        2 * with_at_least_as_much.count() > self.classes.len()
    }

    /// Records that the check of `input` took this `time`.
    pub fn add_time(&mut self, input: StepAndSize, time: Duration) {
        let index = self.class_index(input);
        self.classes[index].spent += time;
    }

    /// The index of the class of `input`, whose n must be from 1 to the largest n of its step.
    fn class_index(&self, input: StepAndSize) -> usize {
        self.classes
            .iter()
            .position(|class| {
                class.step_index == input.step_index && class.states.contains(&input.n)
            })
            .expect("the classes cover every size")
    }
}
