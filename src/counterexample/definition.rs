//! The [`Counterexample`] type, with its plain constructors and its accessors.
//!
//! A counterexample names the *subject* that failed, which is whatever was under test. Usually that
//! is a whole construction. But a construction's proof rests on *parts*, which are lemmas and proof
//! steps, and each part is a subject too. The failure of a part counts against the construction. So
//! such a counterexample has the name of the construction, and the name of the part as its *step*.
//!
//! Nothing here runs a machine. The constructors that do, in order to explain the failure, are in
//! [`explain`](super::explain).

use std::path::{Path, PathBuf};

use super::shrink_summary::ShrinkSummary;
use crate::check::{AnySubject, FailingCase, Failure, Property};
use crate::model::{Automaton, Case, Claim, Letter, Word};
use crate::subjects;

/// A construction, an input and a word on which a property fails.
///
/// It holds the input and the word themselves, and not the seed that drew them, so it keeps its
/// meaning when a release draws other cases. It displays as an explanation, and serializes to the
/// JSON form that [`Counterexample::open`] reads.
#[derive(Clone, Debug)]
pub struct Counterexample {
    /// The name of the subject that the failure counts against. That is usually a construction, but
    /// may be a lemma or a proof step that was checked on its own.
    pub(super) construction: String,
    /// Whether the construction is the user's own, but has the name of a built-in subject. A replay
    /// must then not take the one for the other.
    pub(super) is_a_namesake: bool,
    /// Whether the construction is an answer that was graded against the input, its solution. An
    /// archive does not store this.
    pub(super) is_graded: bool,
    /// The name of the part of the construction's proof that fails. It is `None` if the
    /// construction itself fails.
    pub(super) step: Option<String>,
    /// The user's claim that the case breaks. It is `None` if the failure breaks only what the
    /// construction promised itself.
    pub(super) claim: Option<Claim>,
    pub(super) case: Case,
    /// Words that must be run on the same machine before the word of `case`. There are usually
    /// none. But the check of weight reduction looks for a cycle of rewrites among all the rows
    /// that a machine has used, and those may come from several words.
    pub(super) earlier_words: Vec<Word>,
    pub(super) failure: Failure,
    /// How shrinking went, or `None` if the case was not shrunk or that was not recorded.
    pub(super) shrinking: Option<ShrinkSummary>,
    /// The lines of text that show the input and how it fails. It is empty if none were made.
    pub(super) explanation: Vec<String>,
    /// Whether a search took the case from its archive, and did not find it anew.
    pub(crate) is_replayed: bool,
    /// The file in which the counterexample is archived, or from which it was read.
    pub(crate) file: Option<PathBuf>,
    /// A shell command that shows the failure again.
    pub(super) repeat_command: Option<String>,
}

impl Counterexample {
    /// Records that `subject` shows `failure` on `case`, without running anything.
    pub(crate) fn unexplained(subject: &AnySubject, case: Case, failure: Failure) -> Self {
        // `part_of` names the construction if the subject is being checked as a part of its proof.
        let (construction, step) = match subject.part_of.as_deref() {
            Some(construction) => (construction, Some(subject.name().to_owned())),
            None => (subject.name(), None),
        };
        Counterexample {
            construction: construction.to_owned(),
            is_a_namesake: subjects::shares_a_built_in_name(construction, subject),
            is_graded: subject.is_graded,
            step,
            claim: subject.claim_broken_by(&case.input, &failure).cloned(),
            case,
            earlier_words: Vec::new(),
            failure,
            shrinking: None,
            explanation: Vec::new(),
            is_replayed: false,
            file: None,
            repeat_command: None,
        }
    }

    /// As [`Counterexample::unexplained`], for a case that may need earlier words in order to fail.
    pub(crate) fn of_failing_case(subject: &AnySubject, failing: FailingCase) -> Self {
        let FailingCase { case, earlier_words, failure } = failing;
        Counterexample { earlier_words, ..Counterexample::unexplained(subject, case, failure) }
    }

    /// The subject on which the case must be run to show the failure.
    ///
    /// If this counterexample names a part of the proof of `subject`, the result is that part,
    /// marked so that its failures count against `subject`. Otherwise the result is `subject`
    /// itself, with this counterexample's claim added if there is one.
    pub(crate) fn failing_part_or_subject<'a>(&self, subject: &AnySubject<'a>) -> AnySubject<'a> {
        // Each of these parts has its `part_of` set to the name of `subject`.
        let mut parts = subject.attributed_proof_parts();
        if let Some(failing_part) = parts.find(|part| Some(part.name()) == self.step()) {
            return failing_part;
        }
        match &self.claim {
            Some(claim) => subject.clone().claiming(claim.clone()),
            None => subject.clone(),
        }
    }

    /// All the words that must be run to show the failure: the earlier words, then the case's own.
    pub(crate) fn words(&self) -> Vec<Word> {
        let mut words = self.earlier_words.clone();
        words.push(self.word().to_vec());
        words
    }

    /// The name of the construction that fails.
    pub fn construction(&self) -> &str {
        &self.construction
    }

    /// The built-in construction that fails, or `None` for an outside one, whatever its name.
    pub(crate) fn built_in(&self) -> Option<&'static AnySubject<'static>> {
        subjects::find_built_in(&self.construction, self.is_a_namesake)
    }

    /// The name of the proof step or the lemma that fails, if the failure is in a part of the
    /// construction's proof. The [case](Counterexample::case) is then an input for that part, and
    /// not for the construction.
    pub fn step(&self) -> Option<&str> {
        self.step.as_deref()
    }

    /// The user's [`Claim`] that the case breaks, if any. A replay makes that claim again.
    pub fn claim(&self) -> Option<&Claim> {
        self.claim.as_ref()
    }

    /// The property that the construction fails. If a [step](Counterexample::step) fails, this is
    /// [`Property::Invariant`], whichever property the step's own failure has.
    pub fn property(&self) -> Property {
        if self.step.is_some() { Property::Invariant } else { self.failure.property }
    }

    /// What was expected, and what was observed.
    pub fn failure(&self) -> &Failure {
        &self.failure
    }

    /// The input, of whatever type, and the word.
    pub fn case(&self) -> &Case {
        &self.case
    }

    /// The input's automaton. It is `None` if the subject takes something else, as some lemmas do.
    pub fn automaton(&self) -> Option<&Automaton> {
        self.case.input.underlying_automaton()
    }

    /// The word of the case.
    pub fn word(&self) -> &[Letter] {
        &self.case.word
    }

    /// The file in which the counterexample is archived, or from which it was read.
    pub fn file(&self) -> Option<&Path> {
        self.file.as_deref()
    }

    /// Sets the shell command that shows the failure again, for reports to print. A construction
    /// that was written in Rust gets none, since no command can run it.
    pub(crate) fn set_repeat_command(&mut self, command: String) {
        if !self.is_about_rust_code() {
            self.repeat_command = Some(command);
        }
    }
}
