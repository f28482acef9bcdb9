//! Examining an input by a proof, in place of words.

use super::Examiner;
use crate::automaton::{Automaton, Word};
use crate::check::Harness;
use crate::clock::Deadline;
use crate::construction::BuildError;
use crate::machine::Claims;
use crate::prove::{self, Proof, ProofMethod};
use crate::search::observer::Observation;

impl Examiner<'_> {
    /// An answer that is an automaton is compared on all words. False if that is not done or does not close.
    pub(super) fn compare_languages(&mut self, harness: &mut Harness) -> bool {
        let Some(automaton) =
            self.input.as_automaton().filter(|_| harness.built().answer.is_some())
        else {
            return false;
        };
        for failure in std::mem::take(&mut harness.on_table) {
            self.fail(&[Word::new()], failure);
        }
        let (proof, steps) = prove::attempt(harness, automaton, self.budget);
        if matches!(proof, Proof::Undecided { .. }) {
            return false;
        }
        self.result.statistics.sampled = 0;
        self.record_proof(proof, steps, harness.built().claims);
        true
    }

    pub(super) fn prove(&mut self, automaton: &Automaton) -> Result<(), BuildError> {
        let decision = prove::decide(self.subject, automaton, self.budget, &Deadline::default())?;
        self.result.evidence = decision.evidence;
        self.record_proof(decision.proof, decision.steps, decision.claims);
        Ok(())
    }

    fn record_proof(&mut self, proof: Proof, steps: u64, claims: Claims) {
        let statistics = &mut self.result.statistics;
        statistics.steps = steps;
        let (word, decided, failure) = match proof {
            Proof::Proved { max_visits, word, method, .. } => {
                statistics.proved = 1;
                if claims.short_words.is_none() && method != ProofMethod::Automata {
                    statistics.note_visits(self.input.states(), max_visits, claims.visits);
                }
                (word, true, None)
            }
            Proof::Refuted { word, failure } => {
                statistics.refuted = 1;
                self.fail(std::slice::from_ref(&word), failure.clone());
                (word, true, Some(failure))
            }
            Proof::Undecided { .. } => {
                statistics.undecided = 1;
                (Word::new(), false, None)
            }
        };
        if self.observes {
            let observation = Observation { case: self.case(&word), run: None, decided, failure };
            self.result.observations.push(observation);
        }
    }
}
