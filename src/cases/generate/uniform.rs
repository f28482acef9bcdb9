//! Uniformly random automata and words: the baseline that a search's usual generators are measured
//! against.
//!
//! A search uses these only under the option `--uniform`.

use super::ordinary_sizes::AlphabetSizes;
use crate::model::{Automaton, Choices, Draft, Kind, Word};

/// The probabilities, in percent, with which a transition may be present. Each automaton picks one.
const TRANSITION_PERCENTAGES: [usize; 3] = [15, 25, 40];

/// How many words each automaton gets, which is about as many as the usual generator of words
/// gives.
const WORD_COUNT: usize = 60;

/// The most letters in a word, however large the automaton is.
const LONGEST_WORD: usize = 100_000;

/// Draws an automaton with `n` states, and with as near to two letters as `alphabet_sizes` and
/// `kind` allow. Each state is final with probability ½, and each possible transition is drawn with
/// one common probability. A deterministic `kind` then keeps only the first transition from each
/// state on each symbol.
pub(crate) fn automaton(
    choices: &mut dyn Choices,
    kind: Kind,
    n: usize,
    alphabet_sizes: AlphabetSizes,
) -> Automaton {
    let mut draft = Draft::new(kind.is_two_way(), n, alphabet_sizes.nearest_to(2, kind));
    for is_final in &mut draft.finals {
        *is_final = choices.one_in(2);
    }
    let percent = choices.pick(&TRANSITION_PERCENTAGES);
    draft.transitions = draft.admissible_transitions();
    draft.transitions.retain(|_| choices.chance(percent, 100));
    draft.finish_as(kind)
}

/// Draws words of any length up to twice that of Theorem 1's window, which has n² + n cells.
pub(crate) fn words(choices: &mut dyn Choices, automaton: &Automaton) -> Vec<Word> {
    let n = automaton.n();
    let longest = (2 * n * (n + 1)).min(LONGEST_WORD);
    let mut words = Vec::new();
    for _ in 0..WORD_COUNT {
        let length = choices.between(0, longest);
        words.push(choices.word(automaton.letters(), length));
    }
    words
}
