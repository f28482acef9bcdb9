//! Uniformly random automata and words: the baseline that the real generators are measured against.

use super::{AlphabetSizes, Choices};
use crate::model::{Automaton, Draft, Kind, Word};

/// Each possible transition is present with the same probability, one of three for each automaton.
pub(crate) fn automaton(
    choices: &mut dyn Choices,
    kind: Kind,
    n: usize,
    letters: AlphabetSizes,
) -> Automaton {
    let mut draft = Draft::new(kind.is_two_way(), n, letters.nearest_to(2, kind));
    draft.finals.iter_mut().for_each(|is_final| *is_final = choices.one_in(2));
    let percent = choices.pick(&[15, 25, 40]);
    draft.transitions = draft.admissible();
    draft.transitions.retain(|_| choices.chance(percent, 100));
    draft.finish_as(kind)
}

/// About as many words as the real generator gives, of any length up to twice the window's.
pub(crate) fn words(choices: &mut dyn Choices, automaton: &Automaton) -> Vec<Word> {
    let longest = (2 * automaton.n() * (automaton.n() + 1)).min(100_000);
    let word = |_| {
        let length = choices.between(0, longest);
        choices.word(automaton.letters(), length)
    };
    (0..60).map(word).collect()
}
