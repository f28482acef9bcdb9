//! The checker for a machine: its table once, and then word after word.
//!
//! A table is either *listed*, which means written down whole, or *computed* on demand, as those of
//! the paper's machines are. A computed table is usually far too large to go through, so most of
//! its rows are checked when a run first uses them.
//!
//! Each file uses only those above it in this table.
//!
//! | file | its job |
//! |---|---|
//! | [`machine_checker`] | It has the [`MachineChecker`] itself, and counts the machine's size. |
//! | [`table`] | It checks the rows that can be checked without a run. |
//! | [`new_rows`] | It checks each row that a run is the first to use. |
//! | [`word`] | It runs one word, and asks each property what the run showed. |
//! | [`schedule`] | It shares out one input's steps among its words. |
//! | [`sample`] | It runs the words that a search draws. |
//! | [`growth`] | It tests whether the visits keep growing with the word. |
//! | this one | It puts those together as a [`Checker`]. |

mod growth;
mod machine_checker;
mod new_rows;
mod sample;
mod schedule;
mod table;
mod word;

use std::rc::Rc;

use crate::check::case_outcome::CaseOutcome;
use crate::check::case_source::CaseSource;
use crate::check::checker::Checker;
use crate::check::checklist::Checklist;
use crate::check::input_results::InputResults;
use crate::check::proof::{Decision, Proof, ProofAttemptResult};
use crate::check::property::Property;
use crate::check::prove;
use crate::construction::BuildError;
use crate::model::{Deadline, Letter, Word};
use crate::oracle::Language;
pub(crate) use machine_checker::MachineChecker;

impl Checker for MachineChecker {
    fn check(&mut self, word: &[Letter], steps: u64) -> CaseOutcome {
        self.check_word(word, steps)
    }

    fn check_cases(
        &mut self,
        mut source: CaseSource,
        language: Option<&Language>,
        results: &mut InputResults,
    ) -> Result<(), BuildError> {
        // A table that is written down is usually cheap to prove.
        let mut unfinished_word = None;
        if let Some(language) = language
            && self.built.table().is_some()
        {
            unfinished_word = self.attempt_proof(language, &source, results);
        }
        // The user asked about this very input. So if its table was too large to count, the sizes
        // of other inputs cannot make up for that.
        if source.is_given() {
            self.checklist.leave_undecided_if_inconclusive(Property::Size);
        }

        self.sample_words(&mut source, Vec::from_iter(unfinished_word), results);
        // An input `is_costly` if it is a member of a costly family. The tally then keeps its most
        // visits to a cell, with the claimed bound.
        if source.is_costly {
            self.note_visits_on_costly_family(results);
        }
        if source.is_costly || source.is_given() {
            self.look_for_growing_visits(results);
        }

        // A failure of the table's size or rows needs no word, but is reported with the first word
        // that is run. If none was run, such failures are recorded here.
        results.record_failures_without_word(self.take_failures_without_word());
        Ok(())
    }

    /// Decides whether the machine has `language` and keeps its claims, on all words. If no proof
    /// is complete by `proof_deadline`, words are tried instead, which can still refute the
    /// machine.
    fn decide(
        &mut self,
        language: &Language,
        proof_deadline: &Deadline,
    ) -> Result<Decision, BuildError> {
        let built = Rc::clone(&self.built);
        let failures = self.take_failures_without_word();
        let budget = self.budget;
        Ok(prove::decide(self, &built, failures, language, budget, proof_deadline))
    }

    fn checklist(&mut self) -> &mut Checklist {
        &mut self.checklist
    }
}

impl MachineChecker {
    /// Tries to prove that the machine has `language`, before its words are sampled. The result is
    /// recorded if the attempt proves or refutes the machine.
    ///
    /// Gives a word on which the prover thought the machine wrong but whose run did not end, if
    /// there was one. The caller should sample that word too.
    fn attempt_proof(
        &mut self,
        language: &Language,
        source: &CaseSource,
        results: &mut InputResults,
    ) -> Option<Word> {
        results.record_failures_without_word(self.take_failures_without_word());

        // A drawn input is one of many, so its proof gets only a small part of the budget.
        let budget = if source.is_given() { self.budget } else { self.budget.quick_proof() };
        let built = Rc::clone(&self.built);
        let ProofAttemptResult { proof, steps, unfinished_word, .. } =
            prove::attempt(self, &built, language, budget);
        match proof {
            Proof::Undecided { reason } if !built.claims_agreement => {
                // This machine's claims are all that is checked. The few short words that follow
                // could refute a claim about all its runs, but are too few to support one.
                let about_runs = [Property::VisitBound, Property::Halting, Property::BlankCells];
                self.checklist.leave_unproved_claims_undecided(&about_runs, &reason);
            }
            Proof::Undecided { .. } => {}
            decided => results.record_proof(decided, steps, built.claims_without_counters),
        }
        unfinished_word
    }
}
