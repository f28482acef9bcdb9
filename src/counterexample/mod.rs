//! Failures that are kept: shrunk, explained and archived.
//!
//! A [`Counterexample`] holds the values on which a property fails, never the seed that drew them.
//! A [`Minimizer`] makes one small, and an [`Archive`] stores it.

mod archive;
mod edit_tester;
mod explain;
mod input_text;
mod minimize;
mod operands;
mod replay;
mod run_to_fault;
mod sections;
mod shrink_summary;
mod stored_form;

use std::fmt;
use std::path::{Path, PathBuf};

use crate::check::{AnySubject, FailingCase, Failure, Property};
use crate::format::columns::wrapped;
use crate::format::text::escape_invisible;
use crate::format::{FormatError, Reader, json, words};
use crate::model::{Automaton, Case, Claim, Letter, Operands, Operation, Word, without_deadline};
use crate::subjects;
pub(crate) use archive::Archive;
pub(crate) use minimize::Minimizer;
pub use replay::Replay;
use shrink_summary::ShrinkSummary;
#[cfg(feature = "markup")]
pub(crate) use {input_text::describe_input, run_to_fault::RunToFault};

/// A construction, an input and a word on which a property fails.
///
/// It holds the values themselves, so it keeps its meaning when the generators change. It displays
/// as an explanation, and serializes to the JSON form that [`Counterexample::open`] reads.
#[derive(Clone, Debug)]
pub struct Counterexample {
    construction: String,
    /// Whether the construction is an outside one with the name of a built-in one.
    is_a_namesake: bool,
    /// The step or the lemma of that construction which fails, if it is not a whole run.
    step: Option<String>,
    /// The user's claim that it breaks, if the machine's own claims are not enough to show it.
    claim: Option<Claim>,
    case: Case,
    /// Words that must be run first, when the failure needs what the machine met on them.
    after: Vec<Word>,
    failure: Failure,
    shrinking: Option<ShrinkSummary>,
    explanation: Vec<String>,
    /// Whether a search took it from its archive, and did not find it anew.
    pub(crate) is_replayed: bool,
    /// Where it is archived.
    pub(crate) file: Option<PathBuf>,
    /// A shell command that shows it again.
    repeat: Option<String>,
}

impl Counterexample {
    pub(crate) fn unexplained(subject: &AnySubject, case: Case, failure: Failure) -> Self {
        let construction = subject.part_of.as_deref().unwrap_or(subject.name());
        Counterexample {
            construction: construction.to_owned(),
            is_a_namesake: subjects::shares_a_built_in_name(construction, subject),
            step: subject.part_of.is_some().then(|| subject.name().to_owned()),
            claim: subject.claim_broken_by(&case.input, &failure).cloned(),
            case,
            after: Vec::new(),
            failure,
            shrinking: None,
            explanation: Vec::new(),
            is_replayed: false,
            file: None,
            repeat: None,
        }
    }

    pub(crate) fn of_failing_case(
        subject: &AnySubject,
        FailingCase { case, earlier_words: after, failure }: FailingCase,
    ) -> Self {
        Counterexample { after, ..Counterexample::unexplained(subject, case, failure) }
    }

    /// `subject` with the claim, or the step or the lemma of it that this is about.
    pub(crate) fn subject_under_test<'a>(&self, subject: &AnySubject<'a>) -> AnySubject<'a> {
        subject
            .attributed_proof_parts()
            .find(|part| Some(part.name()) == self.step())
            .unwrap_or_else(|| {
                self.claim.iter().cloned().fold(subject.clone(), AnySubject::claiming)
            })
    }

    /// This stored case, on which `subject` now shows `failure`. If that is another fault, it gets a
    /// file of its own, so that replaying the file shows it.
    pub(crate) fn stored_with_current_failure(
        &self,
        subject: &AnySubject,
        failure: Failure,
        archive: &Archive,
    ) -> Self {
        let mut find = Counterexample::unexplained(subject, self.case.clone(), failure);
        (find.after, find.is_replayed) = (self.after.clone(), true);
        let is_the_same = find.archive_file_name() == self.archive_file_name();
        find.file = if is_the_same { self.file.clone() } else { archive.store(&find).ok() };
        find.explained(subject)
    }

    /// All that must be run to show it, in order.
    pub(crate) fn words(&self) -> Vec<Word> {
        [&self.after[..], &[self.word().to_vec()]].concat()
    }

    /// Reads an archived counterexample.
    ///
    /// # Errors
    /// If the file cannot be read or is damaged.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, FormatError> {
        without_deadline(|| Counterexample::read(path.as_ref(), &Reader::default()))
    }

    /// As [`Counterexample::open`], with other limits. An archive is in UTF-8, so the reader's
    /// encoding does not apply.
    ///
    /// # Errors
    /// If the file cannot be read or is damaged.
    pub(crate) fn read(path: &Path, reader: &Reader) -> Result<Self, FormatError> {
        let text = reader.read_stored_text(path)?;
        let stored = Counterexample::parse(&text, reader).map_err(|error| error.in_file(path))?;
        let file = (path != Path::new("-")).then(|| path.to_owned());
        Ok(Counterexample { file, ..stored })
    }

    /// Reads what [`Counterexample::to_json`] wrote.
    ///
    /// # Errors
    /// If `text` is not that of a counterexample.
    pub fn from_json(text: &str) -> Result<Self, FormatError> {
        without_deadline(|| Counterexample::parse(text, &Reader::default()))
    }

    /// The name of the construction that fails.
    pub fn construction(&self) -> &str {
        &self.construction
    }

    /// The built-in construction that failed, or `None` for an outside one, whatever its name.
    pub(crate) fn built_in(&self) -> Option<&'static AnySubject<'static>> {
        subjects::find_built_in(&self.construction, self.is_a_namesake)
    }

    /// The step of its proof, or the lemma, that fails. The case is then one of that.
    pub fn step(&self) -> Option<&str> {
        self.step.as_deref()
    }

    /// The [`Claim`] that it breaks. A replay makes that claim again.
    pub fn claim(&self) -> Option<&Claim> {
        self.claim.as_ref()
    }

    /// The property that fails. Whatever a [step](Counterexample::step) fails is [`Property::Invariant`].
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

    /// The automaton, unless this is about a lemma that takes something else.
    pub fn automaton(&self) -> Option<&Automaton> {
        self.case.input.automaton()
    }

    /// The word.
    pub fn word(&self) -> &[Letter] {
        &self.case.word
    }

    /// Where it is archived, or was read from.
    pub fn file(&self) -> Option<&Path> {
        self.file.as_deref()
    }

    /// Gives it a shell command that shows it again, for reports to print.
    pub(crate) fn set_repeat_command(&mut self, command: String) {
        self.repeat = Some(command);
    }

    /// The JSON form that the archive holds, on one line.
    pub fn to_json(&self) -> String {
        json::compact(&self.archived())
    }

    /// The JSON, laid out as in the archive's files.
    pub(crate) fn to_pretty_json(&self) -> String {
        json::pretty(&self.archived())
    }

    /// The word as text, unless the failure has none. That of a question has its witness in its phrases.
    pub(crate) fn shown_word(&self) -> Option<String> {
        let is_asked =
            self.case.input.as_operands().is_some_and(|it| it.operation().is_a_question());
        let has_one = self.failure.property != Property::Size && !is_asked;
        has_one.then(|| words::show(self.word(), self.case.input.alphabet()))
    }

    /// The word, the failure and the shrinking, each with its label.
    pub(crate) fn facts(&self) -> Vec<(&'static str, String)> {
        let mut facts: Vec<_> = self.step.iter().map(|step| ("step", step.clone())).collect();
        facts.extend(self.claim.iter().map(|claim| ("claim", claim.to_string())));
        let operation = self.case.input.as_operands().map(Operands::operation);
        let operation = operation.filter(|&operation| operation != Operation::Identity);
        facts.extend(operation.map(|operation| ("operation", operation.to_string())));
        facts.extend(self.shown_word().map(|word| ("word", word)));
        if !self.after.is_empty() {
            facts.push((
                "after",
                format!("{} other words, which are in its file", self.after.len()),
            ));
        }
        facts.push(("expected", self.failure.expected.clone()));
        facts.push(("observed", self.failure.observed.clone()));
        facts.extend(self.shrinking.map(|how| ("shrunk", how.describe(&self.case.input))));
        facts.extend(
            self.is_replayed.then(|| ("replayed", "it failed before, and is archived".to_owned())),
        );
        facts
    }

    /// The best way to get at it again, with its label: a command, a file, or else all of its JSON.
    pub(crate) fn whereabouts(&self) -> (&'static str, String) {
        match (&self.repeat, &self.file) {
            (Some(command), _) => ("repeat", command.clone()),
            (None, Some(file)) => ("archived", file.display().to_string()),
            (None, None) => ("as JSON", self.to_json()),
        }
    }

    /// To end a test's message, whose first lines may have scrolled off the terminal by then.
    pub(crate) fn in_one_line(&self) -> String {
        let word = self.shown_word().map(|word| format!(" on {word}")).unwrap_or_default();
        let Failure { expected, observed, .. } = &self.failure;
        let (name, property) = (&self.construction, self.property());
        escape_invisible(&format!(
            "{name} fails {property}{word}: expected {expected}, observed {observed}"
        ))
        .into()
    }

    /// All that it displays below its first line.
    pub(crate) fn write_details(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let label = |name: &str| format!("  {name:<9} ");
        let fact = |(name, value): (&str, String)| {
            wrapped(&escape_invisible(&value), &label(name), &label(""))
        };
        let mut lines: Vec<_> = self.facts().into_iter().flat_map(fact).collect();
        // The whereabouts are for pasting, so they stay on one line however long it is.
        let (name, value) = self.whereabouts();
        lines.push(format!("{}{}", label(name), escape_invisible(&value)));
        lines.iter().try_for_each(|line| writeln!(f, "{line}"))?;
        for line in &self.explanation {
            writeln!(f, "{}", format!("  {}", escape_invisible(line)).trim_end())?;
        }
        Ok(())
    }
}

impl fmt::Display for Counterexample {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "{} fails {}", escape_invisible(&self.construction), self.property())?;
        self.write_details(f)
    }
}
