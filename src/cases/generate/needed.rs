//! The *needed* words of an automaton: an accepted and a rejected one for each given range of
//! lengths.
//!
//! A machine may have a different *branch* for each range of lengths, such as a trie for short
//! words. To have tested a branch, a search must have seen it give both verdicts. Runs on long
//! words are costly, so this module finds the cheapest words that show both, and the search runs
//! them before any others.
//!
//! The words come from [`Sampler`]s, which draw a word with a given length and verdict by following
//! a path in a graph. The graph of [`Sampler::new`] is a DFA for the automaton's language. That of
//! [`Sampler::of_one_way_runs`] has only the runs that never move left, and is cheaper to build.

use std::ops::Range;

use super::sampler::{Sampler, WordVerdict};
use super::words::{longest_for_the_oracle, max_word_length, with_one_letter_changed};
use crate::model::{Automaton, Choices, Word};
use crate::oracle;

/// How many random words are put to the oracle, where a word is looked for without a sampler.
const GUESSES: usize = 12;

/// For each range of lengths, draws a shortest accepted word and a rejected word much like it. A
/// word that cannot be found is left out, and no word is longer than [`max_word_length`].
pub(crate) fn draw(
    choices: &mut dyn Choices,
    automaton: &Automaton,
    ranges: &[Range<usize>],
) -> Vec<Word> {
    draw_up_to(choices, automaton, ranges, max_word_length(automaton))
}

/// As [`draw`], for two ranges: exactly `length`, and the greater lengths below twice that. A
/// search wants these words for only a few of its inputs, so they may be longer than
/// [`max_word_length`], up to what the oracle has the memory for.
pub(crate) fn long(choices: &mut dyn Choices, automaton: &Automaton, length: usize) -> Vec<Word> {
    let ranges = [length..length + 1, length + 1..2 * length];
    draw_up_to(choices, automaton, &ranges, longest_for_the_oracle(automaton))
}

/// Draws an accepted word of this length, if one can be found. The cheaper sampler is tried first.
pub(crate) fn accepted(
    choices: &mut dyn Choices,
    automaton: &Automaton,
    length: usize,
) -> Option<Word> {
    Sampler::of_one_way_runs(automaton)
        .word(choices, length, WordVerdict::Accepted)
        .or_else(|| Sampler::new(automaton).word(choices, length, WordVerdict::Accepted))
}

/// As [`draw`], with no word of more than `longest` letters.
fn draw_up_to(
    choices: &mut dyn Choices,
    automaton: &Automaton,
    ranges: &[Range<usize>],
    longest: usize,
) -> Vec<Word> {
    let ranges: Vec<_> = ranges
        .iter()
        .map(|range| range.start..range.end.min(longest + 1))
        .filter(|range| !range.is_empty())
        .collect();
    // The samplers are costly to build, so that is skipped if they would not be used.
    if ranges.is_empty() {
        return Vec::new();
    }

    let finder = WordFinder {
        automaton,
        by_dfa: Sampler::new(automaton),
        by_one_way_runs: Sampler::of_one_way_runs(automaton),
    };
    let mut words = Vec::new();
    for range in ranges {
        let accepted = finder.shortest(choices, range.clone(), WordVerdict::Accepted);
        let rejected = finder.rejected_like(choices, accepted.as_ref(), range);
        words.extend(accepted);
        words.extend(rejected);
    }
    words
}

/// Looks for words of one automaton, with two samplers, each of which may know words that the other
/// misses.
struct WordFinder<'a> {
    automaton: &'a Automaton,
    /// Knows about left moves and rejected words, but the DFA may be too large to explore in full.
    by_dfa: Sampler,
    /// Knows only the words that are accepted without a left move, but has just n + 1 nodes.
    by_one_way_runs: Sampler,
}

impl WordFinder<'_> {
    /// Draws a word with this verdict and the least length in `range` at which a sampler knows one.
    /// If neither sampler knows one, and one may still exist, this guesses.
    fn shortest(
        &self,
        choices: &mut dyn Choices,
        range: Range<usize>,
        verdict: WordVerdict,
    ) -> Option<Word> {
        let shortest_known = [&self.by_dfa, &self.by_one_way_runs]
            .into_iter()
            .filter_map(|sampler| Some((sampler.first_length(range.clone(), verdict)?, sampler)))
            .min_by_key(|&(length, _)| length);
        if let Some((length, sampler)) = shortest_known {
            return sampler.word(choices, length, verdict);
        }
        if self.by_dfa.knows_all_words {
            return None;
        }
        self.guess(choices, range, verdict)
    }

    /// Tries a few random words with lengths in `range`, and gives the first that has this verdict.
    fn guess(
        &self,
        choices: &mut dyn Choices,
        range: Range<usize>,
        verdict: WordVerdict,
    ) -> Option<Word> {
        for guess in 0..GUESSES {
            // A language may have no short words at all. So the guesses grow quadratically, and the
            // last one is nearly 4n letters longer than the first.
            let length = range.start + guess * guess * self.automaton.n() / 32;
            if !range.contains(&length) {
                continue;
            }
            let word = choices.word(self.automaton.letters(), length);
            // Over an empty alphabet the word is ε, whatever length was asked for.
            if range.contains(&word.len()) && self.has_verdict(&word, verdict) {
                return Some(word);
            }
        }
        None
    }

    /// Draws a rejected word with a length in `range`, as like the `accepted` word as it can be.
    ///
    /// The best differs from that word in one letter. The next best is at least as long, so that a
    /// machine has as many letters to work through. A shorter word comes last, since it may be
    /// rejected for a trivial reason.
    fn rejected_like(
        &self,
        choices: &mut dyn Choices,
        accepted: Option<&Word>,
        range: Range<usize>,
    ) -> Option<Word> {
        if let Some(accepted) = accepted
            && let Some(rejected) = self.rejected_with_one_letter_changed(choices, accepted)
        {
            return Some(rejected);
        }
        let at_least_as_long = accepted.map_or(range.start, Vec::len)..range.end;
        self.shortest(choices, at_least_as_long, WordVerdict::Rejected)
            .or_else(|| self.shortest(choices, range, WordVerdict::Rejected))
    }

    /// Tries a few words that differ from `accepted` in one letter, and gives the first rejected
    /// one.
    fn rejected_with_one_letter_changed(
        &self,
        choices: &mut dyn Choices,
        accepted: &Word,
    ) -> Option<Word> {
        let letters = self.automaton.letters();
        if letters <= 1 {
            return None;
        }
        (0..GUESSES)
            .map(|_| with_one_letter_changed(choices, accepted, letters))
            .find(|word| self.has_verdict(word, WordVerdict::Rejected))
    }

    /// Whether the oracle gives `word` this verdict. It is false if the deadline comes first.
    fn has_verdict(&self, word: &Word, verdict: WordVerdict) -> bool {
        let must_be_accepted = verdict == WordVerdict::Accepted;
        oracle::accepts_before_deadline(self.automaton, word) == Some(must_be_accepted)
    }
}
