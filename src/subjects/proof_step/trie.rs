//! The trie of Theorems 3 and 4: on any word below its length, it gives the oracle's verdict.

use super::compare::same_verdict;
use crate::model::induction::{Bench, ProofStep, Snapshot, Start, StepError};
use crate::model::{Automaton, Choices, Kind, Letter, Machine, Symbol, enumerate_choices};
use crate::oracle;
use crate::paper::short_words::Trie;
use crate::paper::theorem4_savitch::least_length_above_log;

pub(super) struct TrieProofStep;

/// Theorem 3 has the longer trie, and takes only one letter.
fn below(automaton: &Automaton) -> usize {
    let n = automaton.n();
    if automaton.letters() == 1 { n * n } else { least_length_above_log(n) }
}

impl ProofStep for TrieProofStep {
    fn name(&self) -> &str {
        "trie-step"
    }

    fn kind(&self) -> Kind {
        Kind::TwoWay
    }

    fn turns(&self, _: &Automaton) -> usize {
        8
    }

    /// Each letter costs a closure, so only the first turn has a long word.
    fn draw(&self, automaton: &Automaton, turn: usize, choices: &mut dyn Choices) -> Start {
        let length = choices.below(below(automaton).min(if turn == 0 { 128 } else { 6 }));
        Start::on(choices.word(automaton.letters(), length))
    }

    fn departure(
        &self,
        automaton: &Automaton,
        word: &[Letter],
        bench: &mut Bench,
    ) -> Option<String> {
        let error = self.check(automaton, &Start::on(word.to_vec()), bench).err()?;
        matches!(error, StepError::Broken { .. })
            .then(|| "in the trie, which has the wrong verdict for this word".to_owned())
    }

    fn starts_one_by_one<'a>(
        &'a self,
        automaton: &'a Automaton,
    ) -> Option<Box<dyn Iterator<Item = Start> + 'a>> {
        Some(Box::new(enumerate_choices(|choices| {
            let length = choices.below(below(automaton));
            Start::on(choices.word(automaton.letters(), length))
        })))
    }

    fn check(
        &self,
        automaton: &Automaton,
        start: &Start,
        bench: &mut Bench,
    ) -> Result<(), StepError> {
        StepError::allows(start.word.len() < below(automaton))?;
        let machine = Trie::new(automaton, below(automaton)).map_err(|_| StepError::NotAllowed)?;
        let letters = start.word.iter().map(|&letter| Symbol::Input(letter));
        let tape =
            [Symbol::LeftMarker].into_iter().chain(letters).chain([Symbol::RightMarker]).collect();
        let mut now = Snapshot { state: machine.initial(), tape, head: 0 };
        bench.hold_visits_to(1);
        bench.run(&machine, &mut now, |_, _| false)?;
        same_verdict(machine.is_final(now.state), oracle::accepts(automaton, &start.word))
    }
}
