//! Draws an ordinary automaton, which is what most inputs of a search are.
//!
//! The automaton comes from one of the [`families`], each of which is a recipe for automata that
//! are hard in some way. It is then changed a little at random, and its states and letters are
//! shuffled. A family may also give *witnesses*, which are words on which the automaton was made to
//! do something hard.
//!
//! An automaton that accepts every word, or none, or that never needs a left move, can show few
//! faults. Any other is *interesting*. So [`automaton`] tries each draw on a few words, and mostly
//! draws again unless they show it to be interesting.

use super::dfa;
use super::drawn::Drawn;
use super::families::{self, AutomatonDimensions, Family};
use super::ordinary_sizes::{AlphabetSizes, letter_count};
use crate::model::{Choices, Kind, Word};
use crate::oracle;

/// The most automata that are drawn in search of an interesting one. The last is taken untested.
const MOST_ATTEMPTS: usize = 12;

/// How many attempts keep to the family that was picked first. Some families have no interesting
/// member of a given size, so each later attempt picks a family anew.
const ATTEMPTS_IN_THE_FIRST_FAMILY: usize = 4;

/// How many random words an automaton is tested on, besides its witnesses.
const TEST_WORDS: usize = 16;

/// The most letters in one of those random words. Up to this limit, their lengths go from 1 to a
/// little over twice the number of states.
const LONGEST_TEST_WORD: usize = 24;

/// Draws an automaton with exactly `n` states, which is usually [interesting](is_interesting).
pub(crate) fn automaton(
    choices: &mut dyn Choices,
    kind: Kind,
    n: usize,
    alphabet_sizes: AlphabetSizes,
) -> Drawn {
    // Now and then the first draw is taken as it is, so that trivial automata are tried too.
    let attempts = if choices.one_in(7) { 1 } else { MOST_ATTEMPTS };
    let mut family = families::pick(choices, kind);
    let mut drawn = from_family(choices, family, kind, n, alphabet_sizes);
    for attempt in 1..attempts {
        if is_interesting(choices, &drawn) {
            break;
        }
        if attempt >= ATTEMPTS_IN_THE_FIRST_FAMILY {
            family = families::pick(choices, kind);
        }
        drawn = from_family(choices, family, kind, n, alphabet_sizes);
    }
    drawn
}

/// As [`automaton`], but the first draw is always taken, so that a small change to a fuzzer's bytes
/// is mostly a small change to the automaton.
pub(crate) fn any_automaton(choices: &mut dyn Choices, kind: Kind, n: usize) -> Drawn {
    let family = families::pick(choices, kind);
    from_family(choices, family, kind, n, AlphabetSizes::ANY)
}

/// Draws one member of `family`, and varies it. DFAs have a generator of their own, so `family` is
/// ignored for that kind.
fn from_family(
    choices: &mut dyn Choices,
    family: Family,
    kind: Kind,
    n: usize,
    alphabet_sizes: AlphabetSizes,
) -> Drawn {
    let letters = letter_count(choices, alphabet_sizes, kind);
    if kind == Kind::Deterministic {
        return dfa::draw(choices, n, letters);
    }

    let mut member =
        family(choices, AutomatonDimensions { two_way: kind.is_two_way(), n, letters });
    member.perturb(choices);
    if kind == Kind::TwoWayDeterministic {
        // This may add random moves where the automaton would be stuck.
        member.fill_gaps(choices);
    }
    member.renumber(choices);
    // For a 2DFA, `finish_as` keeps only the first move from each state on each symbol.
    Drawn { input: member.draft.finish_as(kind), witnesses: member.witnesses }
}

/// Whether the automaton accepts some and rejects some of a few nonempty words: its witnesses and
/// some random ones. A 2NFA with more than one state must also need a left move to accept one of
/// them.
fn is_interesting(choices: &mut dyn Choices, drawn: &Drawn) -> bool {
    let automaton = &drawn.input;
    let longest = (2 * automaton.n() + 2).min(LONGEST_TEST_WORD);
    let mut words = drawn.witnesses.clone();
    for index in 0..TEST_WORDS {
        words.push(choices.word(automaton.letters(), 1 + index % longest));
    }
    words.retain(|word| !word.is_empty());

    let (accepted, rejected): (Vec<&Word>, Vec<&Word>) =
        words.iter().partition(|word| oracle::accepts(automaton, word));
    if accepted.is_empty() || rejected.is_empty() {
        return false;
    }
    if !automaton.is_two_way() || automaton.n() == 1 {
        return true;
    }
    accepted.iter().any(|word| !oracle::accepts_without_left_moves(automaton, word))
}
