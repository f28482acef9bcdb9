//! Checks the case of very short words in the proofs of Theorems 3 and 4.
//!
//! Theorem 3 decides the unary words of fewer than n² letters in its finite control, and Theorem 4
//! does the same for the words of at most log n letters. Both use a [`Trie`], which is a DFA with
//! one state for each such word.
//!
//! **The invariant.** The trie's state is the prefix that it has read, and is final just if the
//! automaton accepts that prefix.
//!
//! **Where a run starts and stops.** A run is so short that it is checked whole. It starts in the
//! initial state on ⊢, with any word that the trie covers, and stops when the trie halts.
//!
//! **What it is compared with.** The verdict must be the oracle's, and no cell may get more than
//! one visit.

use super::compare::{compare_verdicts, run_to_verdict};
use crate::model::induction::{Bench, ProofStep, Snapshot, Start, StepError};
use crate::model::{Automaton, Choices, Kind, Letter, Machine, enumerate_choices, initial_segment};
use crate::oracle;
use crate::paper::short_words::Trie;
use crate::paper::theorem4_savitch::least_length_above_log;

/// The first word that is drawn for an automaton is shorter than this.
const FIRST_WORD_LENGTH_LIMIT: usize = 128;

/// The other drawn words are shorter than this. They are kept short because the trie works out its
/// verdict on demand, which costs a search of the word's computation graph.
const OTHER_WORD_LENGTH_LIMIT: usize = 6;

/// The subject `trie-step`. Each of its starts is just a word. The starts of other steps also have
/// named values, such as γ, from which a configuration in the middle of a run is built.
pub(super) struct TrieProofStep;

/// The trie under test covers the words that are shorter than this.
///
/// A unary automaton gets Theorem 3's trie, which is the deeper one. Theorem 3 takes no other
/// automata, so those get Theorem 4's.
fn length_limit(automaton: &Automaton) -> usize {
    let n = automaton.n();
    if automaton.letters() == 1 { n * n } else { least_length_above_log(n) }
}

/// A start whose word is shorter than `limit`.
fn start_shorter_than(limit: usize, automaton: &Automaton, choices: &mut dyn Choices) -> Start {
    let length = choices.below(limit);
    Start::on(choices.word(automaton.letters(), length))
}

impl ProofStep for TrieProofStep {
    fn name(&self) -> &str {
        "trie-step"
    }

    fn kind(&self) -> Kind {
        Kind::TwoWay
    }

    /// The number of words that are drawn for each automaton, one in each *turn*.
    fn turns(&self, _: &Automaton) -> usize {
        8
    }

    fn draw(&self, automaton: &Automaton, turn: usize, choices: &mut dyn Choices) -> Start {
        let affordable = if turn == 0 { FIRST_WORD_LENGTH_LIMIT } else { OTHER_WORD_LENGTH_LIMIT };
        start_shorter_than(length_limit(automaton).min(affordable), automaton, choices)
    }

    /// Explains a theorem's failure on `word`, if the trie covers that word and is wrong on it.
    fn departure(
        &self,
        automaton: &Automaton,
        word: &[Letter],
        bench: &mut Bench,
    ) -> Option<String> {
        match self.check(automaton, &Start::on(word.to_vec()), bench) {
            Err(StepError::Broken { .. }) => {
                Some("in the trie, which has the wrong verdict for this word".to_owned())
            }
            _ => None,
        }
    }

    /// Lists every word that the trie covers.
    fn starts_one_by_one<'a>(
        &'a self,
        automaton: &'a Automaton,
    ) -> Option<Box<dyn Iterator<Item = Start> + 'a>> {
        let limit = length_limit(automaton);
        let starts =
            enumerate_choices(move |choices| start_shorter_than(limit, automaton, choices));
        Some(Box::new(starts))
    }

    fn check(
        &self,
        automaton: &Automaton,
        start: &Start,
        bench: &mut Bench,
    ) -> Result<(), StepError> {
        let limit = length_limit(automaton);
        // A word that the trie does not cover is `NotAllowed`, which skips it and is no failure.
        StepError::allows(start.word.len() < limit)?;
        // This fails if the trie has too many states to number.
        let trie = Trie::new(automaton, limit).map_err(|_| StepError::NotAllowed)?;

        let end_marked = true;
        let tape = initial_segment(end_marked, &start.word).collect();
        let initial = Snapshot { state: trie.initial(), tape, head: 0 };

        bench.hold_visits_to(1);
        let accepts = run_to_verdict(&trie, initial, bench)?;
        compare_verdicts(accepts, oracle::accepts(automaton, &start.word))
    }
}
