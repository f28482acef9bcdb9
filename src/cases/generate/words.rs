//! The words that an automaton is tried on.

use indexmap::IndexSet;
use itertools::Itertools;
use rustc_hash::FxBuildHasher;

use super::sampler::Sampler;
use super::{Choices, Drawn};
use crate::model::{Automaton, Word};
use crate::oracle;

/// The words to try on one input.
#[derive(Clone, Debug, Default)]
pub(crate) struct DrawnWords {
    /// The few that matter most. They are run first, in this order, and may take the whole budget.
    pub needed: Vec<Word>,
    /// The others, which share what is left, shortest first.
    pub others: Vec<Word>,
    /// Whether these are all the words that the input has, so that running them is a proof.
    pub is_exhaustive: bool,
    /// The most steps that one of these words is worth, if that is less than the search's budget.
    pub max_steps: Option<u64>,
    /// How many wanted lengths were too long to draw.
    pub(crate) lengths_too_long: u64,
}

impl DrawnWords {
    /// Some of an input's words, which share the search's budget.
    pub fn new(words: Vec<Word>) -> Self {
        DrawnWords { others: words, ..DrawnWords::default() }
    }

    /// The needed words, and then the others and `more`, shortest first.
    pub(crate) fn in_order(self, more: Vec<Word>) -> Vec<Word> {
        let others = self.others.into_iter().chain(more).sorted_by_key(Vec::len);
        self.needed.into_iter().chain(others).collect()
    }
}

/// The short words, and a few more of each length up to 12.
pub(crate) fn short_and_longer(choices: &mut dyn Choices, letters: usize) -> Vec<Word> {
    let longer = (4..=12).map(|length| choices.word(letters, length));
    short_words(letters, 15).into_iter().chain(longer).unique().collect()
}

/// Every word up to the greatest length at which there are at most `count`, and at most 10.
pub(crate) fn short_words(letters: usize, count: usize) -> Vec<Word> {
    let (mut words, mut longest) = (vec![Word::new()], 0);
    for _ in 0..10 {
        let shorter = longest..words.len();
        if words.len() + shorter.len() * letters > count {
            break;
        }
        longest = words.len();
        for (index, letter) in itertools::iproduct!(shorter, 0..letters) {
            words.push([&words[index][..], &[letter]].concat());
        }
    }
    words
}

/// The lengths at which some construction changes its behaviour.
pub(crate) fn thresholds(n: usize) -> [usize; 4] {
    [n.ilog2() as usize + 1, n, n.saturating_mul(n), n.saturating_mul(n + 1)]
}

/// All the short words; the witnesses and their near misses; two periodic words; both verdicts at, below and above each
/// threshold and at random lengths up to several times the largest; then whichever verdict is scarce.
/// Accepted and rejected ones take turns. `agrees_from` is one more threshold, for a machine that claims an unusual one.
pub(crate) fn draw(
    choices: &mut dyn Choices,
    drawn: &Drawn,
    agrees_from: usize,
    affordable: usize,
) -> DrawnWords {
    let automaton = &drawn.input;
    let (n, letters) = (automaton.n(), automaton.letters());
    // These are many, and the oracle goes over the moves of one letter for each letter of each.
    let moves = automaton.transitions().len() / letters.max(1);
    let longest = max_word_length(automaton).min(affordable).min(2_000_000 / moves.max(1)).max(8);
    let is_accepted = |word: &Word| oracle::accepts_before_deadline(automaton, word) == Some(true);
    let sampler = Sampler::new(automaton);
    let mut words: IndexSet<Word, FxBuildHasher> = short_words(letters, 40).into_iter().collect();

    let window = thresholds(n)[3].max(agrees_from).min(longest);
    let mut lengths: Vec<_> = (thresholds(n).into_iter().chain([agrees_from]))
        .flat_map(|threshold| [threshold.saturating_sub(1), threshold, threshold.saturating_add(1)])
        .chain([1])
        .unique()
        .collect();
    lengths.extend((0..3).map(|_| choices.between(2, window)));
    lengths.push(choices.between(window + 2, 2 * window + 4));
    lengths.push(choices.between(3 * window, 4 * window + 30));
    if choices.one_in(12) {
        lengths.push(choices.between(6 * window, 6 * window + 300));
    }
    let too_long = lengths.extract_if(.., |length| *length > longest).count() as u64;

    for witness in &drawn.witnesses {
        words.insert(witness.clone());
        words.extend((0..4).map(|_| near_miss(choices, witness, letters)));
        words.insert(stretched(choices, witness, window));
    }
    for period in 1..=2 {
        let (block, length) =
            (choices.word(letters, period), choices.between(window, 2 * window + 8).min(longest));
        words.insert(block.into_iter().cycle().take(length).collect());
    }
    for length in lengths {
        let accepted = sampler.word(choices, length, true);
        let near = accepted.as_ref().map(|word| with_one_letter_changed(choices, word, letters));
        let near = near.filter(|word| choices.one_in(2) && !is_accepted(word));
        let rejected = near.or_else(|| sampler.word(choices, length, false));
        words.extend(
            [accepted, rejected].map(|word| word.unwrap_or_else(|| choices.word(letters, length))),
        );
    }

    let (mut accepted, mut rejected): (Vec<_>, Vec<_>) = words.drain(..).partition(is_accepted);
    let (wanted, gap) = (accepted.len() < rejected.len(), accepted.len().abs_diff(rejected.len()));
    let scarce = if wanted { &mut accepted } else { &mut rejected };
    let lengths = sampler.lengths(wanted, longest, 2 * n.min(8) + 8);
    for _ in 0..gap.min(32 * lengths.len()).min(32) {
        let length = choices.pick(&lengths);
        scarce.extend(sampler.word(choices, length, wanted).filter(|word| !scarce.contains(word)));
    }
    DrawnWords {
        lengths_too_long: too_long,
        ..DrawnWords::new(accepted.into_iter().interleave(rejected).collect())
    }
}

/// The longest word that is drawn for a threshold or by chance.
pub(crate) fn max_word_length(automaton: &Automaton) -> usize {
    longest_for_the_oracle(automaton).min(200_000)
}

/// The oracle's memory is linear in n·m.
pub(super) fn longest_for_the_oracle(automaton: &Automaton) -> usize {
    (40_000_000 / automaton.n()).max(8)
}

/// For a costly automaton: a few short words and near misses of its witnesses.
pub(crate) fn few(choices: &mut dyn Choices, drawn: &Drawn) -> Vec<Word> {
    let letters = drawn.input.letters();
    let near_misses = drawn.witnesses.iter().map(|witness| near_miss(choices, witness, letters));
    short_words(letters, 4).into_iter().chain(near_misses).unique().collect()
}

/// One word, for a source that affords only one: a witness, a near miss of one, or any word at a
/// length that matters.
pub(crate) fn single(choices: &mut dyn Choices, drawn: &Drawn) -> Word {
    let (n, letters) = (drawn.input.n(), drawn.input.letters());
    let style = choices.below(8);
    let length = match choices.below(3) {
        0 => choices.below(n + 3),
        1 => choices.pick(&thresholds(n)) + choices.below(3) - 1,
        _ => choices.below(2 * thresholds(n)[3] + 4),
    };
    match (style, drawn.witnesses.first()) {
        (3, Some(witness)) => witness.clone(),
        (4, Some(witness)) => near_miss(choices, witness, letters),
        (5, Some(witness)) => stretched(choices, witness, length),
        (3.., _) => Sampler::new(&drawn.input)
            .word(choices, length, style != 7)
            .unwrap_or_else(|| choices.word(letters, length)),
        _ => choices.word(letters, length),
    }
}

pub(super) fn with_one_letter_changed(
    choices: &mut dyn Choices,
    word: &Word,
    letters: usize,
) -> Word {
    let mut word = word.clone();
    if let Some(last) = word.len().checked_sub(1) {
        let anywhere = choices.between(0, last);
        let index = choices.pick(&[anywhere, anywhere, last, 0]);
        word[index] = (word[index] + choices.between(1, letters - 1)) % letters;
    }
    word
}

fn near_miss(choices: &mut dyn Choices, word: &Word, letters: usize) -> Word {
    let (mut edited, index) = (word.clone(), choices.between(0, word.len()));
    match choices.below(4) {
        0 if index < word.len() => drop(edited.remove(index)),
        1 => edited.insert(index, choices.below(letters)),
        2 => edited.extend(word),
        _ => return with_one_letter_changed(choices, word, letters),
    }
    edited
}

/// `word` with one of its letters repeated, up to at least `length`.
fn stretched(choices: &mut dyn Choices, word: &Word, length: usize) -> Word {
    let mut word = word.clone();
    if !word.is_empty() {
        let index = choices.below(word.len());
        word.splice(index..index, vec![word[index]; length.saturating_sub(word.len())]);
    }
    word
}
