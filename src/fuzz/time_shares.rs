//! Sharing a fuzzer's time between cheap inputs and costly ones.
//!
//! One step at 30 states costs as much as ten thousand at 3. If sizes were drawn alike, the large
//! ones would take all the time. So the inputs fall into *classes*, by their step and by a doubling
//! of n, and the class that has had the least time goes next.

use std::ops::RangeInclusive;
use std::time::Duration;

pub(super) struct FuzzInputClass {
    /// The index of its subject.
    pub subject: usize,
    pub states: RangeInclusive<usize>,
    spent: Duration,
}

pub(super) struct TimeShares(Vec<FuzzInputClass>);

impl TimeShares {
    /// For subjects that take automata of up to these numbers of states. There is at least one.
    pub fn new(most_states: impl Iterator<Item = usize>) -> Self {
        let classes = |(subject, most): (usize, usize)| {
            let tops = std::iter::successors(Some(most), |&top| (top > 3).then_some(top / 2));
            tops.map(move |top| {
                let least = if top > 3 { top / 2 + 1 } else { 1 };
                FuzzInputClass { subject, states: least..=top, spent: Duration::ZERO }
            })
        };
        TimeShares(most_states.enumerate().flat_map(classes).collect())
    }

    pub fn next(&self) -> &FuzzInputClass {
        self.0.iter().min_by_key(|class| class.spent).expect("there is a subject")
    }

    /// Whether the class of this input has had no more time than most.
    pub fn has_room(&self, subject: usize, n: usize) -> bool {
        let spent = self.0[self.place(subject, n)].spent;
        2 * self.0.iter().filter(|class| class.spent >= spent).count() > self.0.len()
    }

    pub fn charge(&mut self, subject: usize, n: usize, time: Duration) {
        let place = self.place(subject, n);
        self.0[place].spent += time;
    }

    fn place(&self, subject: usize, n: usize) -> usize {
        let is_own = |class: &FuzzInputClass| class.subject == subject && class.states.contains(&n);
        self.0.iter().position(is_own).expect("the classes cover every size")
    }
}
