//! The cheapest words that say something: one accepted and one rejected, within a range of lengths.

use std::ops::Range;

use super::Choices;
use super::sampler::Sampler;
use super::words::{longest_for_the_oracle, max_word_length, with_one_letter_changed};
use crate::model::{Automaton, Word};
use crate::oracle;

/// Random words tried for a verdict that no sampler can give.
const GUESSES: usize = 12;

/// For each range, a shortest accepted word and a rejected one much like it, where they can be found.
pub(crate) fn draw(
    choices: &mut dyn Choices,
    automaton: &Automaton,
    ranges: &[Range<usize>],
) -> Vec<Word> {
    draw_below(choices, automaton, ranges, max_word_length(automaton) + 1)
}

/// As [`draw`], at this length and up to twice that. Such a word is rare, and so may be longer than any other.
pub(crate) fn long(choices: &mut dyn Choices, automaton: &Automaton, length: usize) -> Vec<Word> {
    let ranges = [length..length + 1, length + 1..2 * length];
    draw_below(choices, automaton, &ranges, longest_for_the_oracle(automaton) + 1)
}

fn draw_below(
    choices: &mut dyn Choices,
    automaton: &Automaton,
    ranges: &[Range<usize>],
    end: usize,
) -> Vec<Word> {
    let ranges = ranges.iter().map(|range| range.start..range.end.min(end));
    let ranges: Vec<_> = ranges.filter(|range| !range.is_empty()).collect();
    if ranges.is_empty() {
        return Vec::new();
    }
    let finder =
        WordFinder { automaton, samplers: [Sampler::new(automaton), Sampler::of_paths(automaton)] };
    let mut words = Vec::new();
    for range in ranges {
        let accepted = finder.shortest(choices, range.clone(), true);
        let rejected = match &accepted {
            Some(word) => finder.near_miss(choices, word),
            None => None,
        };
        // A rejected word of the same length goes as deep, where a shorter one might be trivial.
        let as_long = accepted.as_ref().map_or(range.start, Vec::len)..range.end;
        let rejected = rejected
            .or_else(|| finder.shortest(choices, as_long, false))
            .or_else(|| finder.shortest(choices, range.clone(), false));
        words.extend(accepted.into_iter().chain(rejected));
    }
    words
}

/// An accepted word of this length, if one can be found.
pub(crate) fn accepted(
    choices: &mut dyn Choices,
    automaton: &Automaton,
    length: usize,
) -> Option<Word> {
    let by_a_path = Sampler::of_paths(automaton).word(choices, length, true);
    by_a_path.or_else(|| Sampler::new(automaton).word(choices, length, true))
}

struct WordFinder<'a> {
    automaton: &'a Automaton,
    /// The DFA knows left moves and rejection, but may be too large. The paths are never too many.
    samplers: [Sampler; 2],
}

impl WordFinder<'_> {
    fn has_verdict(&self, word: &Word, accepted: bool) -> bool {
        oracle::accepts_before_deadline(self.automaton, word) == Some(accepted)
    }

    fn shortest(
        &self,
        choices: &mut dyn Choices,
        range: Range<usize>,
        accepted: bool,
    ) -> Option<Word> {
        let first =
            |sampler| Some((Sampler::first_length(sampler, range.clone(), accepted)?, sampler));
        if let Some((length, sampler)) =
            self.samplers.iter().filter_map(first).min_by_key(|found| found.0)
        {
            return sampler.word(choices, length, accepted);
        }
        if self.samplers[0].is_whole {
            return None;
        }
        // Longer and longer, since a language may have no short words at all.
        let lengths =
            (0..GUESSES).map(|guess| range.start + guess * guess * self.automaton.n() / 32);
        let guesses = lengths.filter(|length| range.contains(length));
        let mut guesses = guesses.map(|length| choices.word(self.automaton.letters(), length));
        guesses.find(|word| range.contains(&word.len()) && self.has_verdict(word, accepted))
    }

    fn near_miss(&self, choices: &mut dyn Choices, accepted: &Word) -> Option<Word> {
        let letters = self.automaton.letters();
        let tries = (0..GUESSES).take_while(|_| letters > 1);
        let mut changed = tries.map(|_| with_one_letter_changed(choices, accepted, letters));
        changed.find(|word| self.has_verdict(word, false))
    }
}
