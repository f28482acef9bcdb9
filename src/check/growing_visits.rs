//! Visits that grow with the word, and so are no function of n at all.

use std::fmt;

use itertools::Itertools;
use serde::{Deserialize, Serialize};

use crate::cases::generate::words::max_word_length;
use crate::format::text::{format_count, format_number};
use crate::format::words;
use crate::model::{Automaton, Letter, Word};

/// Ever longer words, on each of which one machine visits some cell more often than on the last.
///
/// A machine with a visit bound levels off. It displays as a sentence.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct GrowingVisits {
    /// The automaton that the machine was built from.
    pub automaton: Automaton,
    /// Each word repeats these letters.
    pub period: Vec<String>,
    /// The length of each word, and the most visits to a cell on it.
    pub visits: Vec<(usize, u64)>,
}

impl GrowingVisits {
    /// The words that must show a rise, each twice as long as the last.
    const WORDS: usize = 5;

    /// Doubles a word that repeats `period` for as long as its visits rise. `visits` is `None` where
    /// the run does not end. With `goes_on`, it doubles up to the longest word that is ever drawn.
    pub(crate) fn find(
        automaton: &Automaton,
        period: &[Letter],
        goes_on: bool,
        mut visits: impl FnMut(&Word) -> Option<u64>,
    ) -> Option<Self> {
        // A machine with a window is still filling it on shorter words.
        let n = automaton.n();
        let lengths =
            std::iter::successors(Some((2 * (n * n + n)).max(32)), |length| Some(2 * length));
        let mut rising: Vec<(usize, u64)> = Vec::new();
        let lengths = lengths.take_while(|&length| length <= max_word_length(automaton));
        for length in lengths.take(if goes_on { usize::MAX } else { GrowingVisits::WORDS }) {
            let word = period.iter().copied().cycle().take(length).collect();
            let Some(visits) = visits(&word) else { break };
            if rising.last().is_some_and(|&(_, before)| visits <= before) {
                return None;
            }
            rising.push((length, visits));
        }
        let period = words::letter_names(period, automaton.alphabet())
            .into_iter()
            .map(str::to_owned)
            .collect();
        (rising.len() >= GrowingVisits::WORDS).then(|| GrowingVisits {
            automaton: automaton.clone(),
            period,
            visits: rising,
        })
    }

    /// Of several finds, the one that is least in this order is shown, whichever came first.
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
        let lengths =
            self.visits.iter().map(|&(length, _)| format_number(length as u64)).join(", ");
        let visits = self.visits.iter().map(|&(_, visits)| format_number(visits)).join(", ");
        let (states, period) =
            (format_count(self.automaton.n() as u64, "state"), self.period.join(" "));
        write!(
            f,
            "the visits grow with the word: for an automaton with {states}, the words that repeat "
        )?;
        write!(f, "`{period}` up to {lengths} letters have {visits} visits to a cell")
    }
}
