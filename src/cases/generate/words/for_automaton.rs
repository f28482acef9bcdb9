//! Draws the words that one automaton is tried on.
//!
//! Random words would mostly have the same verdict, and would seldom have a length at which a
//! machine changes its behaviour. So the words come from three further sources.
//!
//! - The automaton's *witnesses*, which are the words that it was built around, and their *near
//!   misses*, which are one edit away.
//! - The [thresholds], which are the lengths at which the paper's machines change their behaviour.
//! - A [`Sampler`], which draws a word with a given length and verdict.

use indexmap::IndexSet;
use itertools::Itertools;
use rustc_hash::FxBuildHasher;

use super::drawn_words::DrawnWords;
use super::edits::{near_miss, stretched, with_one_letter_changed};
use super::lengths::{LEAST_LENGTH_LIMIT, max_word_length, thresholds, window_length};
use super::short::short_words;
use crate::cases::generate::drawn::Drawn;
use crate::cases::generate::sampler::{Sampler, WordVerdict};
use crate::model::{Automaton, Choices, Word};
use crate::oracle;

/// The most words that are taken just for being among the shortest.
const MOST_SHORT_WORDS: usize = 40;

const NEAR_MISSES_PER_WITNESS: usize = 4;

/// The most words that are added to even out the two verdicts.
const MOST_BALANCING_WORDS: usize = 32;

/// About the most transitions that the oracle may have to go over for one of the words of [`draw`].
const MOST_ORACLE_WORK_PER_WORD: usize = 2_000_000;

/// Draws the words for an automaton whose runs are cheap enough for some dozens of them. They are:
///
/// 1. all the shortest words;
/// 2. the witnesses, with near misses of them and [stretched] forms, in which one letter is
///    repeated to make the word long;
/// 3. two periodic words;
/// 4. a word of each verdict at each of the [wanted lengths](wanted_lengths);
/// 5. more words of whichever verdict is scarcer.
///
/// In the result, accepted and rejected words take turns.
///
/// `agrees_from` is the length from which the machine claims to be right, and counts as one more
/// threshold. `longest_affordable` is the greatest length that the search has the steps to run.
pub(crate) fn draw(
    choices: &mut dyn Choices,
    drawn: &Drawn,
    agrees_from: usize,
    longest_affordable: usize,
) -> DrawnWords {
    let automaton = &drawn.input;
    let letters = automaton.letters();
    let longest = length_limit(automaton, longest_affordable);
    let sampler = Sampler::new(automaton);

    // The greatest of the thresholds, or the limit on length if that is lower. Of the paper's
    // thresholds, the greatest is the length of Theorem 1's window.
    let last_threshold = window_length(automaton.n()).max(agrees_from).min(longest);
    let mut lengths = wanted_lengths(choices, automaton.n(), agrees_from, last_threshold);
    let wanted_count = lengths.len();
    lengths.retain(|&length| length <= longest);
    let lengths_too_long = (wanted_count - lengths.len()) as u64;

    let mut words: IndexSet<Word, FxBuildHasher> =
        short_words(letters, MOST_SHORT_WORDS).into_iter().collect();
    for witness in &drawn.witnesses {
        words.insert(witness.clone());
        for _ in 0..NEAR_MISSES_PER_WITNESS {
            words.insert(near_miss(choices, witness, letters));
        }
        words.insert(stretched(choices, witness, last_threshold));
    }
    for period in 1..=2 {
        let block = choices.word(letters, period);
        let length = choices.between(last_threshold, 2 * last_threshold + 8).min(longest);
        words.insert(block.into_iter().cycle().take(length).collect());
    }
    for length in lengths {
        words.extend(one_of_each_verdict(choices, automaton, &sampler, length));
    }

    let (mut accepted, mut rejected): (Vec<Word>, Vec<Word>) =
        words.into_iter().partition(|word| is_accepted(automaton, word));
    balance(choices, automaton, &sampler, longest, &mut accepted, &mut rejected);
    let in_turns = accepted.into_iter().interleave(rejected).collect();
    DrawnWords { lengths_too_long, ..DrawnWords::new(in_turns) }
}

/// The greatest length that [`draw`] asks for. Its words are many, and for each letter of each word
/// the oracle goes over that letter's transitions. So a dense automaton gets shorter words. The
/// result is at least [`LEAST_LENGTH_LIMIT`], even if `longest_affordable` is lower.
fn length_limit(automaton: &Automaton, longest_affordable: usize) -> usize {
    let transitions_per_letter = automaton.transitions().len() / automaton.letters().max(1);
    max_word_length(automaton)
        .min(longest_affordable)
        .min(MOST_ORACLE_WORK_PER_WORD / transitions_per_letter.max(1))
        .max(LEAST_LENGTH_LIMIT)
}

/// The lengths at which both verdicts are wanted: just below, at and just above each threshold,
/// then 1, and then random lengths up to several times `last_threshold`. The constants that are
/// added to those multiples keep each range wide when the threshold is tiny.
fn wanted_lengths(
    choices: &mut dyn Choices,
    n: usize,
    agrees_from: usize,
    last_threshold: usize,
) -> Vec<usize> {
    let mut fixed = Vec::new();
    for threshold in thresholds(n).into_iter().chain([agrees_from]) {
        fixed.extend([threshold.saturating_sub(1), threshold, threshold.saturating_add(1)]);
    }
    fixed.push(1);
    let mut lengths = fixed.into_iter().unique().collect_vec();

    for _ in 0..3 {
        lengths.push(choices.between(2, last_threshold));
    }
    lengths.push(choices.between(last_threshold + 2, 2 * last_threshold + 4));
    lengths.push(choices.between(3 * last_threshold, 4 * last_threshold + 30));
    if choices.one_in(12) {
        lengths.push(choices.between(6 * last_threshold, 6 * last_threshold + 300));
    }
    lengths
}

/// Draws an accepted word and a rejected word of this length, in that order. Where `sampler` gives
/// no word with the wanted verdict, a random word takes its place.
fn one_of_each_verdict(
    choices: &mut dyn Choices,
    automaton: &Automaton,
    sampler: &Sampler,
    length: usize,
) -> [Word; 2] {
    let letters = automaton.letters();
    let accepted = sampler.word(choices, length, WordVerdict::Accepted);

    // Half of the time, the first try for the rejected word differs from the accepted one in one
    // letter.
    let mut rejected = None;
    if let Some(accepted) = &accepted {
        let changed = with_one_letter_changed(choices, accepted, letters);
        if choices.one_in(2) && !is_accepted(automaton, &changed) {
            rejected = Some(changed);
        }
    }
    if rejected.is_none() {
        rejected = sampler.word(choices, length, WordVerdict::Rejected);
    }

    let accepted = accepted.unwrap_or_else(|| choices.word(letters, length));
    let rejected = rejected.unwrap_or_else(|| choices.word(letters, length));
    [accepted, rejected]
}

/// Adds words to the shorter of the two lists, to bring it nearer to the other. The new words are
/// among the shortest with their verdict, and have fewer than `longest` letters.
fn balance(
    choices: &mut dyn Choices,
    automaton: &Automaton,
    sampler: &Sampler,
    longest: usize,
    accepted: &mut Vec<Word>,
    rejected: &mut Vec<Word>,
) {
    let difference = accepted.len().abs_diff(rejected.len());
    let (scarce_verdict, scarce_words) = if accepted.len() < rejected.len() {
        (WordVerdict::Accepted, accepted)
    } else {
        (WordVerdict::Rejected, rejected)
    };

    // The words are spread over this many of the least lengths, which is from 10 to 24.
    let length_count = 2 * automaton.n().min(8) + 8;
    let lengths = sampler.first_lengths(scarce_verdict, longest, length_count);
    if lengths.is_empty() {
        return;
    }
    for _ in 0..difference.min(MOST_BALANCING_WORDS) {
        let length = choices.pick(&lengths);
        if let Some(word) = sampler.word(choices, length, scarce_verdict)
            && !scarce_words.contains(&word)
        {
            scarce_words.push(word);
        }
    }
}

/// Whether the oracle accepts `word`. It is false if the deadline comes first.
fn is_accepted(automaton: &Automaton, word: &Word) -> bool {
    oracle::accepts_before_deadline(automaton, word) == Some(true)
}

/// Draws just a few words, for an automaton whose runs are costly: up to four of the shortest
/// words, and one near miss of each witness.
pub(crate) fn few(choices: &mut dyn Choices, drawn: &Drawn) -> Vec<Word> {
    let letters = drawn.input.letters();
    let near_misses = drawn.witnesses.iter().map(|witness| near_miss(choices, witness, letters));
    short_words(letters, 4).into_iter().chain(near_misses).unique().collect()
}

/// Draws one word, for a caller such as a fuzzer whose cases have only one.
pub(crate) fn single(choices: &mut dyn Choices, drawn: &Drawn) -> Word {
    let automaton = &drawn.input;
    let letters = automaton.letters();
    let style = choices.below(8);
    let length = single_length(choices, automaton.n());
    match (style, drawn.witnesses.first()) {
        // A random word, which is the cheapest to draw.
        (0..=2, _) => choices.word(letters, length),
        // The witness, which has the run that the automaton was built around.
        (3, Some(witness)) => witness.clone(),
        // A near miss, on which that run is likely to fail part of the way in.
        (4, Some(witness)) => near_miss(choices, witness, letters),
        // The witness made longer, so that a machine for long words has to get that run right.
        (5, Some(witness)) => stretched(choices, witness, length),
        // A rejected word, which may be too rare for a random word to find.
        (7, _) => with_verdict_if_possible(choices, automaton, length, WordVerdict::Rejected),
        // An accepted word, likewise. This arm takes 6, and 3 to 5 if there is no witness.
        _ => with_verdict_if_possible(choices, automaton, length, WordVerdict::Accepted),
    }
}

/// Draws the length for [`single`].
fn single_length(choices: &mut dyn Choices, n: usize) -> usize {
    match choices.below(3) {
        // A short word, which is cheap to run.
        0 => choices.below(n + 3),
        // At a threshold or one away from it, where an off-by-one fault shows.
        1 => choices.pick(&thresholds(n)) + choices.below(3) - 1,
        // Up to twice the length of Theorem 1's window. The window starts on the blanks to the left
        // of the word, and only on a long word does it slide wholly onto the letters.
        _ => choices.below(2 * window_length(n) + 4),
    }
}

/// Draws a word of this length with this verdict, or a random word if no such word is known.
fn with_verdict_if_possible(
    choices: &mut dyn Choices,
    automaton: &Automaton,
    length: usize,
    verdict: WordVerdict,
) -> Word {
    let word = Sampler::new(automaton).word(choices, length, verdict);
    word.unwrap_or_else(|| choices.word(automaton.letters(), length))
}
