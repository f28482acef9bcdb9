//! The text of a counterexample in a report or a test's message.
//!
//! The text has a title, then labelled *facts*, then lines on how to reproduce the failure, and
//! last the explanation that [`explain`](super::explain) made earlier:
//!
//! ```text
//! my-construction fails agreement
//!   word      …
//!   expected  rejection
//!   observed  acceptance
//!   archived  …
//!   in Rust   …
//!   or        …
//!
//!   The automaton, with → on its initial state and * on the final ones:
//!   …
//! ```
//!
//! The web page lays out the same facts in its own way. Names come from the user's files, so
//! invisible characters are escaped in all text that is meant for a terminal.

use std::fmt;

use super::Counterexample;
use crate::check::{Failure, Property};
use crate::format::columns::wrapped;
use crate::format::text::escape_invisible;
use crate::format::words;
use crate::model::Operation;

impl Counterexample {
    /// What fails, and which property, as in "my-construction fails agreement". It is not escaped.
    pub(crate) fn title(&self) -> String {
        let name = if self.is_graded { "the answer" } else { &self.construction };
        // A construction that breaks only what the user claims of it is not wrong in itself.
        let whose = if self.claim.is_some() { " under your claim" } else { "" };
        format!("{name} fails {}{whose}", self.property())
    }

    /// The word as text, or `None` where it would tell the reader nothing.
    ///
    /// A machine that is larger than claimed fails whatever the word. For an operation that is
    /// answered by yes or no, the failure's `expected` and `observed` already quote the word that
    /// matters.
    pub(crate) fn shown_word(&self) -> Option<String> {
        let input = &self.case.input;
        let is_a_question =
            input.as_operands().is_some_and(|operands| operands.operation().is_a_question());
        if self.failure.property == Property::Size || is_a_question {
            return None;
        }
        Some(words::show(self.word(), input.alphabet()))
    }

    /// The facts that apply to this counterexample, each as a label and a value, in the order in
    /// which they are shown. The values are not escaped.
    pub(crate) fn facts(&self) -> Vec<(&'static str, String)> {
        let mut facts = Vec::new();
        // This is the step or the lemma that fails, if the failure is in a part of a proof.
        if let Some(step) = &self.step {
            facts.push(("step", step.clone()));
        }
        if let Some(claim) = &self.claim {
            facts.push(("claim", claim.to_string()));
        }
        // The identity only asks for the operand's own language, which needs no mention.
        if let Some(operands) = self.case.input.as_operands()
            && operands.operation() != Operation::Identity
        {
            facts.push(("operation", operands.operation().to_string()));
        }
        if let Some(word) = self.shown_word() {
            facts.push(("word", word));
        }
        // A failure of weight reduction may show only after other words have run on the machine.
        if !self.earlier_words.is_empty() {
            let count = self.earlier_words.len();
            facts.push(("after", format!("{count} other words, which are in its file")));
        }
        facts.push(("expected", self.failure.expected.clone()));
        facts.push(("observed", self.failure.observed.clone()));
        if let Some(shrinking) = &self.shrinking {
            facts.push(("shrunk", shrinking.describe(&self.case.input)));
        }
        if self.is_replayed {
            facts.push(("replayed", "it failed before, and is archived".to_owned()));
        }
        facts
    }

    /// How to reproduce the failure, as labels and values.
    ///
    /// That is a shell command if there is one. Otherwise it is the counterexample's file or its
    /// whole JSON, and then the ways to replay that in Rust.
    pub(crate) fn how_to_reproduce(&self) -> Vec<(&'static str, String)> {
        if let Some(command) = &self.repeat_command {
            return vec![("repeat", command.clone())];
        }
        let (case, with_an_archive) = match &self.file {
            Some(file) => (
                ("archived", file.display().to_string()),
                "give its folder to `Search::archive`, which replays it first",
            ),
            None => (
                ("as JSON", self.to_json()),
                "set `Search::archive`, which stores each find and replays it first",
            ),
        };
        vec![case, ("in Rust", self.replay_statement()), ("or", with_an_archive.to_owned())]
    }

    /// A summary in one line. A failing test's message ends with it, since the title may have
    /// scrolled off the terminal by then.
    pub(crate) fn in_one_line(&self) -> String {
        let title = self.title();
        let on_word = self.shown_word().map(|word| format!(" on {word}")).unwrap_or_default();
        let Failure { expected, observed, .. } = &self.failure;
        let line = format!("{title}{on_word}: expected {expected}, observed {observed}");
        escape_invisible(&line).into()
    }

    /// Everything that comes below the title, as lines for a terminal.
    pub(crate) fn detail_lines(&self) -> Vec<String> {
        let mut lines = Vec::new();
        let blank_label = label_column("");
        for (label, value) in self.facts() {
            lines.extend(wrapped(&escape_invisible(&value), &label_column(label), &blank_label));
        }

        // These values are for pasting into a shell or a file, so they are never wrapped.
        for (label, value) in self.how_to_reproduce() {
            lines.push(format!("{}{}", label_column(label), escape_invisible(&value)));
        }

        for line in self.explanation() {
            lines.push(format!("  {line}").trim_end().to_owned());
        }
        lines
    }

    /// The lines that show the input and how it fails, with their invisible characters escaped.
    pub(crate) fn explanation(&self) -> Vec<String> {
        self.explanation.iter().map(|line| escape_invisible(line).into_owned()).collect()
    }

    /// Writes the [`detail_lines`](Counterexample::detail_lines), each with a line break.
    pub(crate) fn write_details(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.detail_lines().iter().try_for_each(|line| writeln!(f, "{line}"))
    }
}

/// `label`, indented and padded so that the values after all labels line up.
fn label_column(label: &str) -> String {
    format!("  {label:<9} ")
}

impl fmt::Display for Counterexample {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "{}", escape_invisible(&self.title()))?;
        self.write_details(f)
    }
}
