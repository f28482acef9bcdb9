//! A sign that a machine has no visit bound at all.
//!
//! A visit bound may depend on the automaton, but not on the word. So the most visits to a cell
//! must level off as words get longer. This file runs a machine on ever longer words that repeat a
//! few letters, and reports if the visits keep rising.
//!
//! Such a rise proves nothing, so it is no property and makes no counterexample. It becomes a
//! caveat of the report. If the machine claims a visit bound, it also leaves that claim undecided.

use std::fmt;

use itertools::Itertools;
use serde::{Deserialize, Serialize};

use crate::cases::generate::words::max_word_length;
use crate::format::text::{format_count, format_number};
use crate::format::words;
use crate::model::{Automaton, Letter, Word};

/// Ever longer words, on each of which one machine visits some cell more often than on the word
/// before. It displays as a sentence.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct GrowingVisits {
    /// The automaton that the machine was built from.
    pub automaton: Automaton,
    /// The names of the letters that each word repeats.
    pub period: Vec<String>,
    /// The length of each word, and the most visits to a cell on it.
    pub visits: Vec<(usize, u64)>,
}

impl GrowingVisits {
    /// The visits must rise over at least this many words, each twice as long as the one before. So
    /// the last word is at least 16 times as long as the first.
    const LEAST_WORDS: usize = 5;
    /// The first word has at least this many letters. Its length otherwise depends on n, and would
    /// be as little as 4.
    const LEAST_LENGTH: usize = 32;

    /// Doubles a word that repeats `period`, for as long as the visits rise. The result is `None`
    /// if they ever fail to rise, or if too few words could be measured.
    ///
    /// `measure_visits` runs the machine on a word and gives the most visits to a cell. It gives
    /// `None` for a run that it could not follow to its end, which stops the doubling.
    ///
    /// With `goes_on_to_longest_word`, the doubling goes on up to the longest word that is ever
    /// drawn for `automaton`. Otherwise it stops as soon as there are enough words.
    pub(crate) fn find(
        automaton: &Automaton,
        period: &[Letter],
        goes_on_to_longest_word: bool,
        mut measure_visits: impl FnMut(&Word) -> Option<u64>,
    ) -> Option<Self> {
        // Start at twice the n² + n cells of Theorem 1's window. On shorter words, a machine with a
        // window is still filling it, and its visits rise although they have a bound.
        let n = automaton.n();
        let mut length = (2 * (n * n + n)).max(GrowingVisits::LEAST_LENGTH);
        let most_words =
            if goes_on_to_longest_word { usize::MAX } else { GrowingVisits::LEAST_WORDS };

        let mut measured: Vec<(usize, u64)> = Vec::new();
        while measured.len() < most_words && length <= max_word_length(automaton) {
            let word = period.iter().copied().cycle().take(length).collect();
            let Some(visits) = measure_visits(&word) else { break };
            if measured.last().is_some_and(|&(_, visits_before)| visits <= visits_before) {
                return None;
            }
            measured.push((length, visits));
            length *= 2;
        }

        if measured.len() < GrowingVisits::LEAST_WORDS {
            return None;
        }
        let names = words::letter_names(period, automaton.alphabet());
        Some(GrowingVisits {
            automaton: automaton.clone(),
            period: names.into_iter().map(str::to_owned).collect(),
            visits: measured,
        })
    }

    /// A key that puts the simplest automaton first. A report shows the rise with the least key, so
    /// its choice does not depend on which rise was found first.
    pub(crate) fn sort_key(&self) -> impl Ord + use<> {
        (
            self.automaton.n(),
            self.automaton.transitions().len(),
            self.automaton.to_json(),
            self.to_string(),
        )
    }
}

impl fmt::Display for GrowingVisits {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let states = format_count(self.automaton.n() as u64, "state");
        let period = self.period.join(" ");
        let lengths =
            self.visits.iter().map(|&(length, _)| format_number(length as u64)).join(", ");
        let visits = self.visits.iter().map(|&(_, visits)| format_number(visits)).join(", ");
        write!(
            f,
            "the visits grow with the word: for an automaton with {states}, the words that repeat "
        )?;
        write!(f, "`{period}` up to {lengths} letters have {visits} visits to a cell")
    }
}
