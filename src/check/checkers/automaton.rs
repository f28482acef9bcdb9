//! The checker for an automaton that a subject gives in place of a machine.
//!
//! That automaton is called the *answer*, to tell it from the input. It has no tape, so only three
//! things are checked: its language, its size, and any *shape* that it claims, which is to be
//! deterministic, minimal or halting. An automaton is *halting* if no run on any word is endless.
//!
//! The size, determinism and minimality need no word, and are checked when the checker is made. The
//! language and halting are usually decided outright, by searching DFAs. Words are tried only where
//! those DFAs are too large.
//!
//! An answer has none of Lemma 1's counters, so its `claims_without_counters` are all its claims.

use std::rc::Rc;

use crate::check::case_outcome::CaseOutcome;
use crate::check::case_source::CaseSource;
use crate::check::catch_panic::catch_panic;
use crate::check::checked_run::{CheckedRun, first_of_each_property};
use crate::check::checker::Checker;
use crate::check::checklist::{Checklist, Obstacle, PropertyOutcome};
use crate::check::failure::Failure;
use crate::check::input_results::InputResults;
use crate::check::proof::{Decision, Proof, ProofAttemptResult};
use crate::check::property::Property;
use crate::check::property_checks::{agreement, shapes, size};
use crate::check::prove;
use crate::check::reference::Reference;
use crate::construction::{BuildError, Built};
use crate::model::{
    ClaimedShape, Deadline, Document, Ending, Letter, Operand, Operands, Run, Symbol, must_stop,
    was_cut_short,
};
use crate::oracle::{self, Language, ShortestWord};
use crate::tuning::Budget;

/// Checks the automaton that a subject made from one input.
pub(super) struct AutomatonChecker {
    input: Document,
    /// The answer with its claims. It is shared so that the prover can have both it and this
    /// checker.
    built: Rc<Built>,
    /// The answer in the form in which the oracle runs it: as the only operand of an operation that
    /// changes nothing.
    answer: Operands,
    /// What knows the right verdict of each word.
    reference: Box<dyn Reference>,
    budget: Budget,
    /// The failures that need no word. They wait here until they have been reported once.
    failures_without_word: Vec<Failure>,
    checklist: Checklist,
}

impl AutomatonChecker {
    /// Checks all that needs no word.
    ///
    /// # Panics
    /// If `built` is not an automaton.
    pub fn new(
        input: &Document,
        built: Built,
        reference: Box<dyn Reference>,
        budget: Budget,
    ) -> Self {
        let answer = built.answer().expect("it is an automaton");
        let claims = built.claims_without_counters;
        let claims_to_be_a_dfa = claims.has_shape(ClaimedShape::Deterministic)
            || claims.has_shape(ClaimedShape::Minimal);

        let mut checklist =
            Checklist::of_one_result(input.states(), [Property::Agreement, Property::Panic]);
        checklist.evidence.agrees_from = claims.agrees_from;
        // Determinism and minimality are reported under the property `size`.
        if claims_to_be_a_dfa {
            checklist.require(Property::Size);
        }
        if claims.has_shape(ClaimedShape::Halting) {
            checklist.require(Property::Halting);
        }

        let mut failures = Vec::new();
        failures.extend(size::check(&built, input, budget, &mut checklist));
        let only_operand = answer.output.draft(0);
        // The answer must accept no word with a letter that the input lacks. Comparing the two on
        // the input's words would never show that.
        failures.extend(shapes::foreign_word(only_operand, input.alphabet().len()));
        failures.extend(shapes::broken_shape(answer, claims));
        let failures = first_of_each_property(failures);
        for failure in &failures {
            checklist.fail(failure.property);
        }

        if claims_to_be_a_dfa && was_cut_short() {
            checklist.leave_undecided(Property::Size, Obstacle::OutOfTime);
        } else {
            // The checks above are complete. This has no effect if the size is not claimed, and any
            // failure overrides it.
            checklist.prove(Property::Size);
        }

        AutomatonChecker {
            input: input.clone(),
            answer: answer.output.clone(),
            built: Rc::new(built),
            reference,
            budget,
            failures_without_word: failures,
            checklist,
        }
    }

    /// The automaton or expression itself, which is the only operand of `self.answer`.
    fn answer_as_operand(&self) -> &Operand {
        &self.answer.list[0]
    }

    fn claims_to_halt(&self) -> bool {
        self.built.claims_without_counters.has_shape(ClaimedShape::Halting)
    }

    /// Whether the answer claims to halt, and that has not been proved.
    fn is_halting_unproved(&self) -> bool {
        self.claims_to_halt() && !self.checklist.is_proved(Property::Halting)
    }

    /// Tries to prove that the answer has `language`. Unlike `prove::decide`, this does not go on
    /// to sample words if the proof stays undecided.
    fn attempt_proof(&mut self, language: &Language, budget: Budget) -> ProofAttemptResult {
        let built = Rc::clone(&self.built);
        prove::attempt(self, &built, language, budget)
    }

    /// If the answer claims to halt, searches for a shortest word on which some run never ends, and
    /// gives the refutation by that word.
    ///
    /// The checklist learns the result in any case: halting has failed, is proved, or is
    /// inconclusive because the search was too large. In the last case, runs on single words can
    /// still show that it holds on those words.
    fn decide_halting(&mut self, budget: Budget) -> Option<Proof> {
        if !self.claims_to_halt() {
            return None;
        }
        let letters = self.input.alphabet().len();
        let shortest = match oracle::looping_words(self.answer_as_operand()) {
            Some(dfa) => ShortestWord::search(dfa, letters, budget.proof_memory),
            // The oracle has seen without a search that no run can loop.
            None => ShortestWord::NoWord,
        };

        match shortest {
            ShortestWord::Word(word) => {
                let failure = shapes::loop_on(self.answer_as_operand(), &word)
                    .expect("the DFA's words have loops");
                self.checklist.fail(Property::Halting);
                Some(Proof::Refuted { word, failure, is_shortest: true })
            }
            ShortestWord::NoWord => {
                self.checklist.prove(Property::Halting);
                None
            }
            ShortestWord::Unknown => {
                let why = "the search for a loop ran out of memory or time".to_owned();
                let outcome = PropertyOutcome::Inconclusive(Obstacle::OpenProof { why });
                self.checklist.record(Property::Halting, &outcome);
                None
            }
        }
    }

    /// Tries to decide halting and the language on all words, and records what is decided.
    fn record_proofs(&mut self, language: Option<&Language>, results: &mut InputResults) {
        let claims = self.built.claims_without_counters;
        let halting_refuted = self.decide_halting(self.budget);

        if let Some(language) = language {
            let ProofAttemptResult { proof, steps, .. } = self.attempt_proof(language, self.budget);
            let decides_the_input = match proof {
                Proof::Refuted { .. } => true,
                // The right language is not enough while a claim of halting is open.
                Proof::Proved { .. } => !self.is_halting_unproved(),
                Proof::Undecided { .. } => false,
            };
            if decides_the_input {
                results.record_proof(proof, steps, claims);
            }
        }
        if let Some(refutation) = halting_refuted {
            let machine_steps = 0;
            results.record_proof(refutation, machine_steps, claims);
        }
    }

    /// Draws words from `source`, and checks each.
    fn sample_words(&mut self, source: &mut CaseSource, results: &mut InputResults) {
        // An accepted and a rejected word are wanted from each of these ranges of lengths.
        let needed_lengths = source.needed_lengths(results, &self.built);
        let claims = self.built.claims_without_counters;
        let any_length = usize::MAX;
        let words = source.words(results, claims, &needed_lengths, any_length);
        results.checklist.tally.words_too_costly = words.lengths_too_long;

        // No failure of an automaton depends on the words that were checked before.
        let earlier_words = [];
        let further_words = Vec::new();
        for word in words.in_order(further_words) {
            let outcome = self.check(&word, self.budget.steps);
            // For the report's statistics, this counts how often a shortest accepting run of the
            // input comes back to one cell from the left.
            results.count_returns(&*self.reference, &word, &outcome);
            results.record(&word, &earlier_words, outcome);
        }
        results.count_input_as_sampled();
    }

    /// The answer's verdict on `word`, in the form of a machine's run with one step for each
    /// letter. That run is unfinished if the deadline came first.
    fn run_of_answer(&self, word: &[Letter]) -> Run {
        let verdict = if must_stop() {
            None
        } else {
            oracle::operation::accepts_before_deadline(&self.answer, word)
        };
        let ending = match verdict {
            Some(true) => Ending::Accepted,
            Some(false) => Ending::Rejected,
            None => Ending::Unfinished,
        };
        let steps = word.len() as u64;
        Run { ending, steps, effort: steps, ..Run::REJECTED_WITHOUT_STEPS }
    }

    /// Compares the answer with the reference on `word`. If halting is still open, this also looks
    /// for a run on `word` that never ends. Only the reference is given `max_steps`.
    fn check_word(&mut self, word: &[Letter], max_steps: u64) -> CheckedRun {
        let mut run = self.run_of_answer(word);
        let has_a_verdict = run.ending != Ending::Unfinished;
        let expectation =
            self.reference.expect(word, &run, self.built.claims_without_counters, max_steps);
        if was_cut_short() {
            // The reference may have been cut short, and then it expects the wrong thing.
            run.ending = Ending::Unfinished;
        }

        let no_tape = std::iter::empty::<Symbol<u32>>();
        let agreement = agreement::on_run(&run, word.len(), no_tape, &expectation);
        let halting = if self.is_halting_unproved() && has_a_verdict {
            PropertyOutcome::failed_or_held(shapes::loop_on(self.answer_as_operand(), word))
        } else {
            PropertyOutcome::Unclaimed
        };
        let outcomes = [
            (Property::Agreement, agreement),
            (Property::Halting, halting),
            (Property::Panic, PropertyOutcome::Held),
        ];
        self.checklist.record_run(&self.input, word, run, &expectation, outcomes)
    }
}

impl Checker for AutomatonChecker {
    fn check(&mut self, word: &[Letter], steps: u64) -> CaseOutcome {
        let checked =
            catch_panic(|| self.check_word(word, steps)).unwrap_or_else(CheckedRun::failed);
        for failure in &checked.failures {
            self.checklist.fail(failure.property);
        }
        checked.with_earlier_failures(std::mem::take(&mut self.failures_without_word)).into()
    }

    fn check_cases(
        &mut self,
        mut source: CaseSource,
        language: Option<&Language>,
        results: &mut InputResults,
    ) -> Result<(), BuildError> {
        results.record_failures_without_word(std::mem::take(&mut self.failures_without_word));
        self.record_proofs(language, results);
        if !results.is_decided_by_proof() {
            self.sample_words(&mut source, results);
        }
        Ok(())
    }

    fn decide(
        &mut self,
        language: &Language,
        proof_deadline: &Deadline,
    ) -> Result<Decision, BuildError> {
        let budget = self.budget;
        if let Some(refutation) = proof_deadline.enforce(|| self.decide_halting(budget)) {
            let claims = self.built.claims_without_counters;
            return Ok(Decision::without_machine_steps(refutation, &self.checklist, claims));
        }
        let built = Rc::clone(&self.built);
        let failures = std::mem::take(&mut self.failures_without_word);
        Ok(prove::decide(self, &built, failures, language, budget, proof_deadline))
    }

    fn try_quick_proof(
        &mut self,
        find_language: &dyn Fn() -> Option<Language>,
    ) -> Option<ProofAttemptResult> {
        let language = find_language()?;
        let budget = Budget::PROOF.quick_proof();
        if let Some(proof) = self.decide_halting(budget) {
            return Some(ProofAttemptResult::without_machine_steps(proof));
        }
        Some(self.attempt_proof(&language, budget))
    }

    fn checklist(&mut self) -> &mut Checklist {
        &mut self.checklist
    }
}
