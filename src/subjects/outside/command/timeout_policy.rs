//! How long to wait for an answer, given how the earlier ones went.
//!
//! An exponential construction is slow from some size on, and waiting for each such input would take
//! hours and show nothing. So sizes at which a command has only ever been slow are left out.
//! That must not hide a hang on a small input, so small inputs get the whole timeout until one has hung.

use std::collections::BTreeMap;
use std::time::Duration;

#[derive(Default)]
pub(super) struct TimeoutPolicy {
    /// By the number of states.
    sizes: BTreeMap<usize, ReplyHistory>,
    slowest_answer: Duration,
    has_hung_on_a_small_input: bool,
}

#[derive(Clone, Copy, Default)]
struct ReplyHistory {
    has_answered: bool,
    timeouts: u32,
}

impl TimeoutPolicy {
    /// `None` if an input with `n` states is not worth asking about. `is_small` is whether it
    /// [must be answered](crate::tuning::must_be_answered).
    pub fn with(&self, n: usize, is_small: bool, timeout: Duration) -> Option<Duration> {
        if is_small && !self.has_hung_on_a_small_input {
            return Some(timeout);
        }
        let of_this_size = self.sizes.get(&n).copied().unwrap_or_default();
        if of_this_size.has_answered {
            // It hangs on some inputs of this size, and takes far less than the timeout on the others.
            let ample = (20 * self.slowest_answer).max(Duration::from_millis(250));
            return Some(if of_this_size.timeouts < 3 { timeout } else { timeout.min(ample) });
        }
        let downwards = self.sizes.range(..=n).rev().map(|(_, record)| record);
        let timeouts: u32 =
            downwards.take_while(|record| !record.has_answered).map(|r| r.timeouts).sum();
        let answers_larger = self.sizes.range(n..).any(|(_, record)| record.has_answered);
        (timeouts < if answers_larger { 6 } else { 3 }).then_some(timeout)
    }

    pub fn note_answer(&mut self, n: usize, time: Duration) {
        self.sizes.entry(n).or_default().has_answered = true;
        self.slowest_answer = self.slowest_answer.max(time);
    }

    pub fn note_timeout(&mut self, n: usize, is_small: bool) {
        self.has_hung_on_a_small_input |= is_small;
        self.sizes.entry(n).or_default().timeouts += 1;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const TIMEOUT: Duration = Duration::from_secs(10);

    #[test]
    fn it_backs_off_from_the_first_size_that_is_always_slow() {
        let mut patience = TimeoutPolicy::default();
        patience.note_answer(5, Duration::from_millis(50));
        [9, 17].into_iter().for_each(|n| patience.note_timeout(n, false));
        assert_eq!(patience.with(33, false, TIMEOUT), Some(TIMEOUT));
        patience.note_timeout(9, false);
        assert_eq!(
            [6, 9, 17, 33].map(|n| patience.with(n, false, TIMEOUT).is_some()),
            [true, true, false, false]
        );
    }

    #[test]
    fn a_size_with_some_answers_is_kept_and_waited_for_less() {
        let mut patience = TimeoutPolicy::default();
        patience.note_answer(3, Duration::from_millis(50));
        (0..9).for_each(|_| patience.note_timeout(3, false));
        assert_eq!(
            [3, 4].map(|n| patience.with(n, false, TIMEOUT)),
            [Some(Duration::from_secs(1)), Some(TIMEOUT)]
        );
    }

    #[test]
    fn timeouts_on_many_letters_excuse_no_small_input() {
        let mut patience = TimeoutPolicy::default();
        (0..3).for_each(|_| patience.note_timeout(3, false));
        assert_eq!(patience.with(3, false, TIMEOUT), None);
        assert_eq!(patience.with(3, true, TIMEOUT), Some(TIMEOUT));
        patience.note_timeout(3, true);
        assert_eq!(patience.with(3, true, TIMEOUT), None);
    }
}
