//! Decides how long to wait for a user's command on one input, given how the earlier inputs went.
//!
//! An exponential construction is too slow from some number of states on. Waiting out the timeout
//! for each such input would take hours, and show nothing. So the policy keeps a history for each
//! number of states, which it calls a *size*, and has three rules. The first that applies is used.
//!
//! 1. A *small* input is one on which even an exponential construction is quick, so that a timeout
//!    means a hang. The other rules must not hide such a hang. So small inputs get the full timeout
//!    until one of them has hung.
//! 2. A size at which the command has ever answered is always tried. But if it has also timed out
//!    there several times, the wait is shortened.
//! 3. Any other size is skipped, once the command has timed out several times in all at that
//!    size and at the smaller ones, down to the nearest size at which it has answered.

use std::collections::BTreeMap;
use std::time::Duration;

/// Rule 2: the wait is shortened after this many timeouts at one size.
const TIMEOUTS_BEFORE_SHORTENING: u32 = 3;

/// Rule 2: a shortened wait is this many times the slowest answer so far.
const SHORTENED_WAIT_FACTOR: u32 = 20;

/// Rule 2: no wait is shortened to less than this.
const MIN_SHORTENED_WAIT: Duration = Duration::from_millis(250);

/// Rule 3: a size is skipped after this many timeouts.
const TIMEOUTS_BEFORE_SKIPPING: u32 = 3;

/// Rule 3: it takes this many timeouts instead if the command has answered a larger input, since
/// size alone then does not explain them.
const TIMEOUTS_BEFORE_SKIPPING_BELOW_AN_ANSWER: u32 = 6;

/// What the policy needs to know about an input.
#[derive(Clone, Copy)]
pub(super) struct InputSize {
    pub states: usize,
    /// Whether it has so few states and letters that [a timeout means a
    /// hang](crate::tuning::timeout_means_a_hang).
    pub is_small: bool,
}

/// The history of one command's answers and timeouts.
#[derive(Default)]
pub(super) struct TimeoutPolicy {
    /// The history of each size that has been tried.
    by_size: BTreeMap<usize, ReplyHistory>,
    /// The longest that any answer has taken, at any size.
    slowest_answer: Duration,
    has_hung_on_a_small_input: bool,
}

/// How the inputs of one size have gone.
#[derive(Clone, Copy, Default)]
struct ReplyHistory {
    /// Whether the command has answered at least one of them in time.
    has_answered: bool,
    /// How many of them have timed out.
    timeouts: u32,
}

impl TimeoutPolicy {
    /// How long to wait for an answer to `input`, or `None` if the input should not be sent at all.
    /// The wait is never longer than `full_timeout`, which is the user's setting.
    pub fn timeout_for(&self, input: InputSize, full_timeout: Duration) -> Option<Duration> {
        if input.is_small && !self.has_hung_on_a_small_input {
            return Some(full_timeout);
        }

        let history = self.by_size.get(&input.states).copied().unwrap_or_default();
        if history.has_answered {
            if history.timeouts < TIMEOUTS_BEFORE_SHORTENING {
                return Some(full_timeout);
            }
            // The command hangs on some inputs of this size, and is far quicker on the others.
            let shortened = (SHORTENED_WAIT_FACTOR * self.slowest_answer).max(MIN_SHORTENED_WAIT);
            return Some(full_timeout.min(shortened));
        }

        if self.should_skip(input.states) { None } else { Some(full_timeout) }
    }

    /// Records that the command has answered an input with this many `states`, and took this
    /// `time`.
    pub fn note_answer(&mut self, states: usize, time: Duration) {
        self.by_size.entry(states).or_default().has_answered = true;
        self.slowest_answer = self.slowest_answer.max(time);
    }

    /// Records that the command has not answered `input` in time.
    pub fn note_timeout(&mut self, input: InputSize) {
        if input.is_small {
            self.has_hung_on_a_small_input = true;
        }
        self.by_size.entry(input.states).or_default().timeouts += 1;
    }

    /// Rule 3, for a size at which the command has never answered.
    fn should_skip(&self, states: usize) -> bool {
        let mut timeouts = 0;
        for (_, history) in self.by_size.range(..=states).rev() {
            if history.has_answered {
                break;
            }
            timeouts += history.timeouts;
        }

        let has_answered_larger =
            self.by_size.range(states..).any(|(_, history)| history.has_answered);
        if has_answered_larger {
            timeouts >= TIMEOUTS_BEFORE_SKIPPING_BELOW_AN_ANSWER
        } else {
            timeouts >= TIMEOUTS_BEFORE_SKIPPING
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const TIMEOUT: Duration = Duration::from_secs(10);

    fn small(states: usize) -> InputSize {
        InputSize { states, is_small: true }
    }

    /// An input that is not small. If it has few states, it stands for one with many letters.
    fn large(states: usize) -> InputSize {
        InputSize { states, is_small: false }
    }

    #[test]
    fn it_backs_off_from_the_first_size_that_is_always_slow() {
        let mut policy = TimeoutPolicy::default();
        policy.note_answer(5, Duration::from_millis(50));
        policy.note_timeout(large(9));
        policy.note_timeout(large(17));
        assert_eq!(policy.timeout_for(large(33), TIMEOUT), Some(TIMEOUT));

        policy.note_timeout(large(9));
        assert!(policy.timeout_for(large(6), TIMEOUT).is_some());
        assert!(policy.timeout_for(large(9), TIMEOUT).is_some());
        assert_eq!(policy.timeout_for(large(17), TIMEOUT), None);
        assert_eq!(policy.timeout_for(large(33), TIMEOUT), None);
    }

    #[test]
    fn a_size_with_some_answers_is_kept_and_waited_for_less() {
        let mut policy = TimeoutPolicy::default();
        policy.note_answer(3, Duration::from_millis(50));
        for _ in 0..9 {
            policy.note_timeout(large(3));
        }
        assert_eq!(policy.timeout_for(large(3), TIMEOUT), Some(Duration::from_secs(1)));
        assert_eq!(policy.timeout_for(large(4), TIMEOUT), Some(TIMEOUT));
    }

    #[test]
    fn timeouts_on_many_letters_excuse_no_small_input() {
        let mut policy = TimeoutPolicy::default();
        for _ in 0..3 {
            policy.note_timeout(large(3));
        }
        assert_eq!(policy.timeout_for(large(3), TIMEOUT), None);
        assert_eq!(policy.timeout_for(small(3), TIMEOUT), Some(TIMEOUT));

        policy.note_timeout(small(3));
        assert_eq!(policy.timeout_for(small(3), TIMEOUT), None);
    }
}
