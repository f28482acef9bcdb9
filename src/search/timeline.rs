//! When a search saw its features.

use std::time::Duration;

use serde::{Deserialize, Serialize};

use crate::check::feature::Features;

/// How the number of features has grown with the time that a search has run, pauses left out.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Timeline {
    /// See [`Features::EDITION`].
    pub edition: u32,
    pub running: Duration,
    /// Milliseconds and features. The last point is the moment at which the newest one was seen.
    pub curve: Vec<(u64, u64)>,
}

impl Timeline {
    const MOST_POINTS: usize = 64;

    pub fn new() -> Self {
        Timeline { edition: Features::EDITION, running: Duration::ZERO, curve: Vec::new() }
    }

    /// After this much more time, this many features have been seen in all.
    pub fn advance(&mut self, time: Duration, features: u64) {
        self.running = self.running.saturating_add(time);
        if self.curve.last().is_none_or(|&(_, known)| known < features) {
            self.curve.push((self.running.as_millis() as u64, features));
        }
        if self.curve.len() > Timeline::MOST_POINTS {
            // The point that is nearest to both its neighbours shapes the curve least.
            let room = |&at: &usize| {
                let (before, after) = (self.curve[at - 1], self.curve[at + 1]);
                u128::from(after.0.abs_diff(before.0)) * u128::from(after.1.abs_diff(before.1))
            };
            let least = (1..self.curve.len() - 1).min_by_key(room).expect("there are many");
            self.curve.remove(least);
        }
    }

    pub fn quiet_for(&self) -> Duration {
        let last_new = self.curve.last().map_or(0, |&(milliseconds, _)| milliseconds);
        self.running.saturating_sub(Duration::from_millis(last_new))
    }
}
