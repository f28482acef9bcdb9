//! Finds a shortest word that a [`LazyDfa`] accepts, or shows that it accepts none.
//!
//! The method is breadth-first search. A lazy DFA numbers its states in the order in which they are
//! met, so the search needs no queue: it goes through the states by number.

use super::lazy_dfa::{DfaState, LazyDfa};
use crate::model::{Letter, Word, must_stop};

/// The result of a search for a shortest accepted word.
pub(crate) enum ShortestWord {
    /// The DFA accepts this word, and no shorter one.
    Word(Word),
    /// The whole DFA was explored, and it accepts no word.
    NoWord,
    /// The search ran out of memory or of time.
    Unknown,
}

/// The transition by which the search first reached a state.
#[derive(Clone, Copy)]
struct FirstTransition {
    from: DfaState,
    letter: Letter,
}

impl ShortestWord {
    /// Searches `dfa`, whose alphabet has this many `letters`. The search gives up once the DFA
    /// takes more than `memory` bytes, or if it [must stop](must_stop).
    ///
    /// `dfa` must be new, so that the numbers of its states are their breadth-first order.
    pub fn search(mut dfa: Box<dyn LazyDfa>, letters: usize, memory: usize) -> Self {
        // This has an entry for each state met so far. Only the initial state's entry is `None`.
        let mut reached_by = vec![None];
        let mut state = 0;
        while state < reached_by.len() {
            if dfa.accepts(state) {
                return ShortestWord::Word(word_leading_to(state, &reached_by));
            }
            for letter in 0..letters {
                let is_new = dfa.next(state, letter) == reached_by.len();
                if is_new {
                    reached_by.push(Some(FirstTransition { from: state, letter }));
                }
                if dfa.memory() > memory || must_stop() {
                    return ShortestWord::Unknown;
                }
            }
            state += 1;
        }
        ShortestWord::NoWord
    }
}

/// The word that leads from the initial state to `state`, along the transitions in `reached_by`.
fn word_leading_to(mut state: DfaState, reached_by: &[Option<FirstTransition>]) -> Word {
    let mut word = Word::new();
    while let Some(FirstTransition { from, letter }) = reached_by[state] {
        word.push(letter);
        state = from;
    }
    word.reverse();
    word
}
