//! Says whether an edited case still fails, for the shrinking in [`minimize`](super::minimize).
//!
//! An *edit* is a slightly smaller version of a failing case. It counts as failing only if it shows
//! the same fault as the original: the same property fails, and a panic comes from the same place
//! in the source. Otherwise shrinking could drift from one bug to another.
//!
//! Shrinking tries thousands of edits, so each check does only the work that this fault needs, and
//! all the checks share one budget. The budget is counted in machine steps and not in seconds, so
//! that a case shrinks in the same way on any computer. Other work is converted into steps, so what
//! the budget counts is effort.

use crate::check::prove::Proof;
use crate::check::{self, AnySubject, CaseOutcome, Checker, Failure, Property};
use crate::construction::BuildError;
use crate::model::{Case, Document};
use crate::tuning::{self, Budget};

/// The budget for all the edits of one counterexample: the steps that a search's most thorough
/// budget gives to one input.
const STEPS_FOR_ALL_EDITS: u64 = Budget::THOROUGH.steps;

/// The steps that are taken from the budget if the subject times out on an edit, or cannot be run
/// on it. An outside command that hangs takes long to time out, so eight such edits end shrinking.
const STEPS_FOR_A_FAILED_BUILD: u64 = STEPS_FOR_ALL_EDITS / 8;

/// Checks one edit after another, on one subject and for one fault.
pub(super) struct EditTester<'a> {
    subject: &'a AnySubject<'a>,
    /// The failure whose fault an edit must show too.
    pub failure_to_preserve: Failure,
    /// What remains of [`STEPS_FOR_ALL_EDITS`].
    steps_left: u64,
    /// The checker of the last edit, unless that edit had a failure. It is kept because many edits
    /// change only the word, and then the machine need not be built again.
    last_checker: Option<KeptChecker>,
    /// The last input that [`EditTester::failure_on_any_word`] considered, so that no proof is
    /// attempted twice in a row for the same input.
    last_input_for_a_proof: Option<Document>,
}

/// A checker, with the input that it was made for. It holds what the subject built from that input.
struct KeptChecker {
    input: Document,
    checker: Box<dyn Checker>,
}

impl<'a> EditTester<'a> {
    pub fn new(subject: &'a AnySubject<'a>, failure_to_preserve: Failure) -> Self {
        EditTester {
            subject,
            failure_to_preserve,
            steps_left: STEPS_FOR_ALL_EDITS,
            last_checker: None,
            last_input_for_a_proof: None,
        }
    }

    pub fn is_out_of_steps(&self) -> bool {
        self.steps_left == 0
    }

    /// The failure of `case`, if it shows the fault that is to be preserved. The result is `None`
    /// if the case passes, fails only in other ways, or could not be checked to the end.
    pub fn failure_on(&mut self, case: &Case) -> Option<Failure> {
        // An edit may give an input that the subject does not take, as when it makes a DFA
        // nondeterministic.
        if self.subject.takes(&case.input).is_err() {
            return None;
        }
        match self.check(case) {
            CaseOutcome::Failed(checked) => checked
                .failures
                .into_iter()
                .find(|failure| failure.is_same_fault_as(&self.failure_to_preserve)),
            CaseOutcome::NotBuilt(BuildError::TooSlow(_) | BuildError::Failed(_)) => {
                self.spend(STEPS_FOR_A_FAILED_BUILD);
                None
            }
            CaseOutcome::Held(_)
            | CaseOutcome::OutOfSteps(_)
            | CaseOutcome::Cancelled(_)
            | CaseOutcome::NotBuilt(_) => None,
        }
    }

    /// Looks for some word on which `input` shows the fault that is to be preserved.
    ///
    /// It attempts a proof that the subject is right on all words for `input`, since a proof that
    /// fails gives such a word. Only some checkers can do so cheaply, such as that of a subject
    /// which gives an automaton. The checker is the one that [`EditTester::failure_on`] has kept,
    /// so that method must just have been called on a case with this `input`.
    pub fn failure_on_any_word(&mut self, input: Document) -> Option<(Case, Failure)> {
        let kept = self.last_checker.as_mut()?;
        let previous_input = self.last_input_for_a_proof.replace(input.clone());
        if previous_input.as_ref() == Some(&input) || kept.input != input {
            return None;
        }

        let find_language = || self.subject.language(&input, Budget::PROOF.quick_proof());
        let attempt = kept.checker.try_quick_proof(&find_language)?;
        // Each step of a proof is counted like a step that has to compute a new row of the table.
        self.spend(tuning::EFFORT_OF_A_NEW_ROW * attempt.steps);
        match attempt.proof {
            Proof::Refuted { word, failure, .. }
                if failure.is_same_fault_as(&self.failure_to_preserve) =>
            {
                Some((Case { input, word }, failure))
            }
            _ => None,
        }
    }

    /// Checks one case, and takes the work from the budget.
    fn check(&mut self, Case { input, word }: &Case) -> CaseOutcome {
        let property = self.failure_to_preserve.property;
        let is_about_one_run =
            matches!(property, Property::Agreement | Property::Halting | Property::VisitBound);
        let is_about_size = property == Property::Size;
        // *Listing* a machine's table checks its rows for the properties that a single row can
        // break, such as `end-markers`. *Counting* the table only finds its size.
        let lists_the_table = !is_about_one_run && !is_about_size;
        // A machine may panic on an entry of its table that only a count tries.
        let counts_the_table = is_about_size || property == Property::Panic;
        let budget = Budget::for_shrinker_edit(lists_the_table, counts_the_table);

        // A property that is not about one run can depend on the rows and states that earlier words
        // have used. So its check needs a fresh checker.
        let reusable =
            self.last_checker.take().filter(|kept| is_about_one_run && kept.input == *input);
        let mut checker = match reusable {
            Some(kept) => kept.checker,
            None => check::checker_for(self.subject, input, budget),
        };
        let outcome = checker.check(word, self.steps_left.min(budget.steps));

        let new_rows = outcome.checked().map_or(0, |checked| checked.new_rows as u64);
        let entries_counted = if is_about_size { checker.checklist().entries_counted } else { 0 };
        let effort_on_the_table = tuning::EFFORT_OF_A_NEW_ROW * (new_rows + entries_counted);
        self.spend(outcome.run().effort + effort_on_the_table);

        // A checker reports the failures of its table only once, so it is not kept after a failure.
        if !matches!(outcome, CaseOutcome::Failed(_)) {
            self.last_checker = Some(KeptChecker { input: input.clone(), checker });
        }
        outcome
    }

    fn spend(&mut self, steps: u64) {
        self.steps_left = self.steps_left.saturating_sub(steps);
    }
}
