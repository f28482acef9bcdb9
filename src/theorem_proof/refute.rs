//! Turns a departure from a proof into a counterexample, if a plain run confirms it.
//!
//! Nothing that an obligation says is taken on trust here. A counterexample comes only from the
//! checkers that a search uses, on the machines that users get, and is shrunk and archived as a
//! search's is.

use std::path::Path;

use super::obligation::CandidateCase;
use crate::check::{AnySubject, check_case};
use crate::counterexample::{Archive, Counterexample, Minimizer};
use crate::model::{Case, Deadline, Document};
use crate::search::Search;
use crate::tuning::Budget;

/// Looks for counterexamples to one construction.
pub(super) struct Refuter<'a> {
    pub subject: AnySubject<'static>,
    pub deadline: &'a Deadline,
    /// The folder in which a counterexample is stored.
    pub archive: &'a Path,
    /// The most edits to try in shrinking a counterexample.
    pub attempts: u64,
    /// Called with the message if a counterexample cannot be stored, or if a search cannot go on.
    pub warn: &'a dyn Fn(&str),
}

impl Refuter<'_> {
    /// A counterexample from the first of `candidates` that fails. If none does, it comes from an
    /// ordinary search of automata with `n` states, which is how a wrong threshold or bound is
    /// found.
    pub fn refute<'c>(
        &self,
        candidates: impl IntoIterator<Item = &'c CandidateCase>,
        n: usize,
    ) -> Option<Counterexample> {
        self.deadline.enforce(|| {
            let mut in_time = candidates.into_iter().take_while(|_| !self.deadline.is_reached());
            match in_time.find_map(|candidate| self.confirm(candidate)) {
                Some(counterexample) => Some(self.shrink_and_store(counterexample)),
                None => self.search(n),
            }
        })
    }

    /// The counterexample that `candidate` is, if a plain run of it fails.
    fn confirm(
        &self,
        CandidateCase { step, automaton, start }: &CandidateCase,
    ) -> Option<Counterexample> {
        let automaton = automaton.clone();
        let (subject, input) =
            match self.subject.attributed_proof_parts().find(|it| it.name() == *step) {
                Some(proof_step) => {
                    (proof_step, Document::Start { automaton, values: start.values.clone() })
                }
                None => (self.subject.clone(), Document::Automaton(automaton)),
            };
        let outcome =
            check_case(&subject, &input, std::slice::from_ref(&start.word), Budget::QUICK);
        let failure = outcome.into_failures().into_iter().next()?;
        Some(Counterexample::unexplained(
            &subject,
            Case { input, word: start.word.clone() },
            failure,
        ))
    }

    fn shrink_and_store(&self, counterexample: Counterexample) -> Counterexample {
        let archive = Archive::new(self.archive);
        let minimizer =
            Minimizer { attempts: self.attempts, archive: Some(&archive), ..Minimizer::default() };
        let (shrunk, error) = minimizer.minimize(&self.subject, counterexample);
        if let Some(error) = error {
            (self.warn)(&error.to_string());
        }
        shrunk
    }

    /// The first counterexample of a default search among the automata with `n` states. The search
    /// runs on this thread, and so under the deadline that is in force here.
    fn search(&self, n: usize) -> Option<Counterexample> {
        let search = Search::over([self.subject.clone()])
            .states(n)
            .archive(self.archive)
            .attempts(self.attempts)
            .interrupted_by(self.deadline.interrupted.clone());
        let report = search.report().inspect_err(|error| (self.warn)(&error.to_string())).ok()?;
        report.counterexamples().next().cloned()
    }
}
