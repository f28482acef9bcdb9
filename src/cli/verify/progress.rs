//! The progress bar of a search. It counts the automata that have been checked, and ends in a
//! message such as "(3 failed, at most 2m left)".
//!
//! An enumeration also gets an estimate of its time, since all its automata have one size and so
//! cost about the same. A drawn automaton can cost thousands of times as much as the one before.
//!
//! The search's worker threads share the bar, so all its methods take `&self`.

use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Once, OnceLock};
use std::time::Duration;

use indicatif::ProgressBar;

use crate::cli::terminal;
use crate::format::text::{format_number, format_rough_time, time_for_the_rest};

/// How long an enumeration runs before its rate is trusted.
const TIME_BEFORE_AN_ESTIMATE: Duration = Duration::from_secs(3);

/// An enumeration that is estimated to take at least this much longer also says so in a note, which
/// reaches a log that shows no bar.
const LONG_ENUMERATION: Duration = Duration::from_secs(60);

/// The kind of input that a search has just finished.
#[derive(Clone, Copy)]
pub(super) enum FinishedInput {
    /// An input of any type for a subject that has its own entry in the report. The bar counts it.
    Automaton,
    /// An input of a lemma or a proof step that is checked only because some subject's proof rests
    /// on it. Those inputs are not in the bar's total, and may go on after the bar is full.
    OfProofStep,
}

/// A bar that appears when the search starts, and clears its line when it is dropped.
pub(super) struct SearchProgressBar {
    /// The time that the search has from its start, or `None` without `--time`.
    time_limit: Option<Duration>,
    /// Whether the search takes every automaton of one size.
    is_an_enumeration: bool,
    /// The bar itself, which is empty until [`Self::start`] learns the number of automata.
    bar: OnceLock<ProgressBar>,
    /// Makes sure that the note on a long enumeration is printed only once.
    note_on_its_length: Once,
    /// How many inputs have failed so far.
    failures: AtomicU64,
}

impl SearchProgressBar {
    pub fn new(time_limit: Option<Duration>, is_an_enumeration: bool) -> Self {
        SearchProgressBar {
            time_limit,
            is_an_enumeration,
            bar: OnceLock::new(),
            note_on_its_length: Once::new(),
            failures: AtomicU64::new(0),
        }
    }

    /// Shows the bar. `total` is the number of automata to check, or `None` if there is no end.
    pub fn start(&self, total: Option<u64>) {
        self.bar.get_or_init(|| terminal::progress_bar(total, "automata"));
    }

    /// Counts a failing input. The message shows it at the next [`Self::advance`].
    pub fn count_failure(&self) {
        self.failures.fetch_add(1, Ordering::Relaxed);
    }

    /// Counts the `finished` input if it is an automaton, and brings the message up to date.
    pub fn advance(&self, finished: FinishedInput) {
        let Some(bar) = self.bar.get() else { return };
        if matches!(finished, FinishedInput::Automaton) {
            bar.inc(1);
        }
        let estimate = self.estimate_for_an_enumeration(bar);
        if let Some(time) = estimate.filter(|&time| time >= LONG_ENUMERATION) {
            self.note_on_its_length.call_once(|| {
                let time = format_rough_time(time);
                let note = format!("at the rate so far, the enumeration takes about {time} more");
                bar.suspend(|| terminal::passing_note(&note));
            });
        }
        if bar.is_hidden() {
            return;
        }

        let mut clauses = Vec::new();
        let is_full = Some(bar.position()) == bar.length();
        if matches!(finished, FinishedInput::OfProofStep) && is_full {
            clauses.push("checking the parts of proofs".to_owned());
        }
        let failures = self.failures.load(Ordering::Relaxed);
        if failures > 0 {
            clauses.push(format!("{} failed", format_number(failures)));
        }
        if let Some(time_limit) = self.time_limit {
            // The time is rounded up to the next whole second, so that "at most" is true.
            let seconds_left = time_limit.saturating_sub(bar.elapsed()).as_secs() + 1;
            let time_left = humantime::format_duration(Duration::from_secs(seconds_left));
            clauses.push(format!("at most {time_left} left"));
        } else if let Some(time) = estimate {
            clauses.push(format!("{} left", format_rough_time(time)));
        }
        if clauses.is_empty() {
            bar.set_message("");
        } else {
            bar.set_message(format!("({})", clauses.join(", ")));
        }
    }

    /// The time that the automata which remain on `bar` would take, if the search is an enumeration
    /// and has run for long enough to tell.
    fn estimate_for_an_enumeration(&self, bar: &ProgressBar) -> Option<Duration> {
        if !self.is_an_enumeration || bar.elapsed() < TIME_BEFORE_AN_ESTIMATE {
            return None;
        }
        let remaining = bar.length()?.saturating_sub(bar.position());
        if remaining == 0 {
            return None;
        }
        time_for_the_rest(bar.elapsed(), bar.position(), remaining)
    }

    /// Calls `print` with the bar taken off the screen, and then draws the bar below what was
    /// printed.
    pub fn print_above(&self, print: impl FnOnce()) {
        match self.bar.get() {
            Some(bar) => bar.suspend(print),
            None => print(),
        }
    }
}
