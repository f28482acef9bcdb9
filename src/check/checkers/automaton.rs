//! The trial of an automaton that a construction gives in place of a machine.
//!
//! Only its language, its size and the shapes that it claims are in question. Proofs usually decide
//! them outright. Words are tried only where the DFAs of those proofs are too large.

use std::rc::Rc;

use crate::check::case_outcome::CaseOutcome;
use crate::check::catch_panic::catch_panic;
use crate::check::checked_run::{CheckedRun, first_of_each_property};
use crate::check::checker::Checker;
use crate::check::checklist::{Checklist, Obstacle, PropertyOutcome};
use crate::check::failure::Failure;
use crate::check::case_source::CaseSource;
use crate::check::input_results::InputResults;
use crate::check::proof::{Decision, Proof, ProofAttemptResult};
use crate::check::property::Property;
use crate::check::property_checks::shapes::{broken_shape, foreign_word, loop_on};
use crate::check::property_checks::{agreement, size};
use crate::check::prove;
use crate::check::reference::Reference;
use crate::construction::{BuildError, Built};
use crate::model::{
    ClaimedShape, Deadline, Document, Ending, Letter, Operands, Run, Symbol, must_stop,
    was_cut_short,
};
use crate::oracle::{self, Language, ShortestWord};
use crate::tuning::Budget;

pub(super) struct AutomatonChecker {
    input: Document,
    built: Rc<Built>,
    given: Operands,
    reference: Box<dyn Reference>,
    budget: Budget,
    /// The failures that need no word, until they have been reported.
    flaws: Vec<Failure>,
    checklist: Checklist,
}

impl AutomatonChecker {
    pub fn new(
        input: &Document,
        built: Built,
        reference: Box<dyn Reference>,
        budget: Budget,
    ) -> Self {
        let (answer, n) = (built.answer().expect("it is an automaton"), input.states());
        let has = |shape| built.claims_without_counters.has_shape(shape);
        let claims_a_shape = has(ClaimedShape::Deterministic) || has(ClaimedShape::Minimal);
        let claims =
            [(Property::Size, claims_a_shape), (Property::Halting, has(ClaimedShape::Halting))];
        let claims =
            claims.into_iter().filter_map(|(property, is_made)| is_made.then_some(property));
        let mut ledger =
            Checklist::of_one_result(n, claims.chain([Property::Agreement, Property::Panic]));
        ledger.evidence.agrees_from = built.claims_without_counters.agrees_from;
        let oversize = size::check(&built, input, budget, &mut ledger);
        let foreign = foreign_word(answer.given.draft(0), input.alphabet().len());
        let flaws = first_of_each_property(
            itertools::chain!(
                foreign,
                oversize,
                broken_shape(answer, built.claims_without_counters)
            )
            .collect(),
        );
        flaws.iter().for_each(|flaw| ledger.fail(flaw.property));
        match was_cut_short() && claims_a_shape {
            true => ledger.leave_undecided(Property::Size, Obstacle::OutOfTime),
            false => ledger.prove(Property::Size),
        }
        let (input, given) = (input.clone(), answer.given.clone());
        AutomatonChecker {
            input,
            built: Rc::new(built),
            given,
            reference,
            budget,
            flaws,
            checklist: ledger,
        }
    }

    fn attempt(&mut self, language: &Language, budget: Budget) -> ProofAttemptResult {
        let built = Rc::clone(&self.built);
        prove::attempt(self, &built, language, budget)
    }

    /// The refutation by a shortest word with an endless run, if it claims to have none. Otherwise the
    /// ledger has what became of that claim.
    fn endless_run(&mut self, budget: Budget) -> Option<Proof> {
        let operand = Some(&self.given.list[0])
            .filter(|_| self.built.claims_without_counters.has_shape(ClaimedShape::Halting))?;
        let search =
            |dfa| ShortestWord::search(dfa, self.input.alphabet().len(), budget.proof_memory);
        match oracle::looping_words(operand).map_or(ShortestWord::NoWord, search) {
            ShortestWord::Word(word) => {
                let failure = loop_on(operand, &word).expect("the DFA's words have loops");
                self.checklist.fail(Property::Halting);
                return Some(Proof::Refuted { word, failure, is_shortest: true });
            }
            ShortestWord::NoWord => self.checklist.prove(Property::Halting),
            ShortestWord::Unknown => {
                let why = "the search for a loop ran out of memory or time".to_owned();
                self.checklist.record(
                    Property::Halting,
                    &PropertyOutcome::Inconclusive(Obstacle::OpenProof { why }),
                );
            }
        }
        None
    }

    /// Whether it claims to halt, and that is not proved.
    fn may_loop(&self) -> bool {
        self.built.claims_without_counters.has_shape(ClaimedShape::Halting)
            && !self.checklist.is_proved(Property::Halting)
    }

    fn compare(&mut self, word: &[Letter], steps: u64) -> CheckedRun {
        let verdict =
            (!must_stop()).then(|| oracle::operation::accepts_before_deadline(&self.given, word));
        let ending = match verdict.flatten() {
            Some(true) => Ending::Accepted,
            Some(false) => Ending::Rejected,
            None => Ending::Unfinished,
        };
        // Each letter counts as one step.
        let length = word.len() as u64;
        let mut run = Run { ending, steps: length, effort: length, ..Run::REJECTED_WITHOUT_STEPS };
        let expectation =
            self.reference.expect(word, &run, self.built.claims_without_counters, steps);
        if was_cut_short() {
            run.ending = Ending::Unfinished;
        }
        let no_tape = std::iter::empty::<Symbol<u32>>();
        let agreement = agreement::on_run(&run, word.len(), no_tape, &expectation);
        let halting = match self.may_loop() && ending != Ending::Unfinished {
            true => PropertyOutcome::failed_or_held(loop_on(&self.given.list[0], word)),
            false => PropertyOutcome::Unclaimed,
        };
        let tests = [
            (Property::Agreement, agreement),
            (Property::Halting, halting),
            (Property::Panic, PropertyOutcome::Held),
        ];
        self.checklist.record_run(&self.input, word, run, &expectation, tests)
    }
}

impl Checker for AutomatonChecker {
    fn check(&mut self, word: &[Letter], steps: u64) -> CaseOutcome {
        let checked = catch_panic(|| self.compare(word, steps)).unwrap_or_else(CheckedRun::failed);
        checked.failures.iter().for_each(|failure| self.checklist.fail(failure.property));
        checked.with_earlier_failures(std::mem::take(&mut self.flaws)).into()
    }

    fn check_cases(
        &mut self,
        mut brief: CaseSource,
        examination: &mut InputResults,
    ) -> Result<(), BuildError> {
        examination.record_failures_without_word(std::mem::take(&mut self.flaws));
        let (looping, claims) = (self.endless_run(self.budget), self.built.claims_without_counters);
        let language = examination.subject.language(&self.input);
        match language.map(|language| self.attempt(&language, self.budget)) {
            Some(ProofAttemptResult { proof: Proof::Undecided { .. }, .. }) | None => {}
            Some(ProofAttemptResult { proof: Proof::Proved { .. }, .. }) if self.may_loop() => {}
            Some(ProofAttemptResult { proof, steps, .. }) => {
                examination.record_proof(proof, steps, claims)
            }
        }
        looping.into_iter().for_each(|refuted| examination.record_proof(refuted, 0, claims));
        if examination.is_decided_by_proof() {
            return Ok(());
        }
        let needed = brief.needed_lengths(examination, &self.built);
        let words =
            brief.words(examination, self.built.claims_without_counters, &needed, usize::MAX);
        examination.checklist.tally.words_too_costly = words.lengths_too_long;
        for word in words.in_order(Vec::new()) {
            let outcome = self.check(&word, self.budget.steps);
            examination.count_returns(&*self.reference, &word, &outcome);
            examination.record(&word, &[], outcome);
        }
        examination.count_input_as_sampled();
        Ok(())
    }

    fn decide(
        &mut self,
        language: &Language,
        for_the_proof: &Deadline,
    ) -> Result<Decision, BuildError> {
        if let Some(proof) = for_the_proof.enforce(|| self.endless_run(self.budget)) {
            return Ok(Decision::without_steps(
                proof,
                &self.checklist,
                self.built.claims_without_counters,
            ));
        }
        let (built, flaws, budget) =
            (Rc::clone(&self.built), std::mem::take(&mut self.flaws), self.budget);
        Ok(prove::decide(self, &built, flaws, language, budget, for_the_proof))
    }

    fn try_quick_proof(&mut self, language: &Language) -> Option<ProofAttemptResult> {
        let budget = Budget::PROOF.quick_proof();
        let looping = self.endless_run(budget).map(|proof| ProofAttemptResult {
            proof,
            steps: 0,
            unfinished_word: None,
        });
        Some(looping.unwrap_or_else(|| self.attempt(language, budget)))
    }

    fn checklist(&mut self) -> &mut Checklist {
        &mut self.checklist
    }
}
