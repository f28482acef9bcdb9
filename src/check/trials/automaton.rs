//! The trial of an automaton that a construction gives in place of a machine.
//!
//! Only its language and its size are in question. A proof usually decides the language outright.
//! Words are tried only where the two DFAs are too large to compare.

use std::rc::Rc;

use indexmap::IndexMap;

use crate::check::examination::{Brief, Examination};
use crate::check::property::{agreement, size};
use crate::check::prove::{self, Attempted, Decision, Proof};
use crate::check::trial::{CheckedRun, Outcome, Trial, one_of_each};
use crate::check::{Failure, Ledger, Obstacle, Property, Reference, Test, guarded};
use crate::model::{
    Answer, Automaton, Deadline, Document, Ending, Letter, Run, Scanned, State, Symbol, must_stop,
    was_cut_short,
};
use crate::oracle::{self, Language, Redundancy, redundancy};
use crate::paper::{BuildError, Built};
use crate::tuning::Budget;

pub(super) struct AutomatonTrial {
    input: Document,
    built: Rc<Built>,
    automaton: Automaton,
    reference: Box<dyn Reference>,
    budget: Budget,
    /// The failures that need no word, until they have been reported.
    flaws: Vec<Failure>,
    ledger: Ledger,
}

impl AutomatonTrial {
    pub fn new(
        input: &Document,
        built: Built,
        reference: Box<dyn Reference>,
        budget: Budget,
    ) -> Self {
        let (answer, n) = (built.answer().expect("it is an automaton"), input.states());
        let claims_a_shape = answer.claims_determinism || answer.claims_minimality;
        let claims = [Property::Agreement, Property::Panic];
        let mut ledger = Ledger::of_one_result(
            n,
            claims.into_iter().chain(claims_a_shape.then_some(Property::Size)),
        );
        let oversize = size::check(&built, input, budget, &mut ledger);
        let foreign = foreign_word(&answer.automaton, input.alphabet().len());
        let flaws =
            one_of_each(itertools::chain!(foreign, oversize, broken_shape(answer)).collect());
        flaws.iter().for_each(|flaw| ledger.fail(flaw.property));
        match was_cut_short() && claims_a_shape {
            true => ledger.doubt(Property::Size, Obstacle::OutOfTime),
            false => ledger.prove(Property::Size),
        }
        let (input, automaton) = (input.clone(), answer.automaton.clone());
        AutomatonTrial { input, built: Rc::new(built), automaton, reference, budget, flaws, ledger }
    }

    fn attempt(&mut self, language: &Language, budget: Budget) -> Attempted {
        let built = Rc::clone(&self.built);
        prove::attempt(self, &built, language, budget)
    }

    fn compare(&mut self, word: &[Letter], steps: u64) -> CheckedRun {
        let verdict = (!must_stop()).then(|| oracle::accepts_in_time(&self.automaton, word));
        let ending = match verdict.flatten() {
            Some(true) => Ending::Accepted,
            Some(false) => Ending::Rejected,
            None => Ending::Unfinished,
        };
        // Each letter counts as one step.
        let length = word.len() as u64;
        let mut run = Run { ending, steps: length, effort: length, ..Run::REFUSED };
        let expectation = self.reference.expect(word, &run, self.built.claims, steps);
        if was_cut_short() {
            run.ending = Ending::Unfinished;
        }
        let no_tape = std::iter::empty::<Symbol<u32>>();
        let agreement = agreement::on_run(&run, word.len(), no_tape, &expectation);
        let tests = [(Property::Agreement, agreement), (Property::Panic, Test::Held)];
        CheckedRun::entered(&mut self.ledger, (&self.input, word), run, &expectation, tests)
    }
}

impl Trial for AutomatonTrial {
    fn check(&mut self, word: &[Letter], steps: u64) -> Outcome {
        let checked = guarded(|| self.compare(word, steps)).unwrap_or_else(CheckedRun::failed);
        checked.failures.iter().for_each(|failure| self.ledger.fail(failure.property));
        checked.after(std::mem::take(&mut self.flaws)).into()
    }

    fn examine(
        &mut self,
        mut brief: Brief,
        examination: &mut Examination,
    ) -> Result<(), BuildError> {
        examination.fail_with_no_word(std::mem::take(&mut self.flaws));
        if let Some(language) = examination.subject.language(&self.input) {
            let Attempted { proof, steps, .. } = self.attempt(&language, self.budget);
            if !matches!(proof, Proof::Undecided { .. }) {
                examination.record_proof(proof, steps, self.built.claims);
                return Ok(());
            }
        }
        let needed = brief.needed_lengths(examination, &self.built);
        let words = brief.words(examination, self.built.claims, &needed, usize::MAX);
        examination.ledger.tally.unaffordable = words.too_long;
        for word in words.in_order(Vec::new()) {
            let outcome = self.check(&word, self.budget.steps);
            examination.count_returns(&*self.reference, &word, &outcome);
            examination.record(&word, &[], outcome);
        }
        examination.note_sampled();
        Ok(())
    }

    fn decide(
        &mut self,
        language: &Language,
        for_the_proof: &Deadline,
    ) -> Result<Decision, BuildError> {
        let (built, flaws, budget) =
            (Rc::clone(&self.built), std::mem::take(&mut self.flaws), self.budget);
        Ok(prove::decide(self, &built, flaws, language, budget, for_the_proof))
    }

    fn prove_at_once(&mut self, language: &Language) -> Option<Attempted> {
        Some(self.attempt(language, Budget::PROOF.quick_proof()))
    }

    fn ledger(&mut self) -> &mut Ledger {
        &mut self.ledger
    }
}

/// A 1NFA that accepts a word with a letter beyond the first `letters` has another language, though no
/// word of the input shows it.
fn foreign_word(answer: &Automaton, letters: usize) -> Option<Failure> {
    if answer.is_two_way() || answer.letters() == letters {
        return None;
    }
    // Each state is reached with no such letter on the way, or with one of them.
    let mut reached = IndexMap::from([((answer.initial(), false), None)]);
    let mut index = 0;
    while let Some((&(state, _), &foreign)) = reached.get_index(index) {
        if let Some(letter) = foreign.filter(|_| answer.is_final(state)) {
            let observed =
                format!("it accepts a word with {:?}", Scanned::name(letter, answer.alphabet()));
            return Some(Failure::new(
                Property::Agreement,
                "only words over the automaton's letters",
                observed,
            ));
        }
        for t in answer.leaving(state) {
            let foreign = foreign.or(Some(t.read).filter(|&read| read >= Scanned::Letter(letters)));
            reached.entry((t.to, foreign.is_some())).or_insert(foreign);
        }
        index += 1;
    }
    None
}

/// The claim of determinism or minimality that `answer` breaks.
fn broken_shape(answer: &Answer) -> Option<Failure> {
    let broken =
        |expected: &str, observed: String| Some(Failure::new(Property::Size, expected, observed));
    if let Some(choice) =
        answer.choice.clone().filter(|_| answer.claims_determinism || answer.claims_minimality)
    {
        return broken("a deterministic automaton", choice);
    }
    let name = |state: State| &answer.automaton.states()[state];
    let observed = match Some(&answer.automaton).filter(|_| answer.claims_minimality)? {
        two_way if two_way.is_two_way() => "a two-way automaton".to_owned(),
        dfa => match redundancy(dfa)? {
            Redundancy::Unreachable(state) => format!("no word reaches its state {}", name(state)),
            Redundancy::Equivalent(one, other) => {
                format!("no word tells its states {} and {} apart", name(one), name(other))
            }
        },
    };
    broken("a minimal DFA", observed)
}
