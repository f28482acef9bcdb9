//! Telling the user how to replay a counterexample from Rust.
//!
//! `hennie` can run a built-in construction, a program of `--command` and a file of `--against`.
//! The last two always have the same few names, so an outside construction with any other name was
//! written in Rust. No command line can run that one, and advice about it must name the library's
//! calls.

use super::Counterexample;
use crate::model::Document;
use crate::subjects::{CandidateAnswer, CommandConstruction};

/// Whether the outside construction with this `name` was written in Rust.
pub(crate) fn names_rust_code(name: &str) -> bool {
    name != CommandConstruction::NAME && !CandidateAnswer::NAMES.contains(&name)
}

impl Counterexample {
    /// How a message says to replay a stored case of a construction that was written in Rust.
    pub(crate) const REPLAY_IN_RUST: &'static str = "replay it in Rust with `Counterexample::open` \
        and then `replay_on` or `replay_as`, or give its folder to `Search::archive`";

    /// Whether the construction that fails is the user's own, and was written in Rust.
    pub(crate) fn is_about_rust_code(&self) -> bool {
        self.built_in().is_none() && names_rust_code(&self.construction)
    }

    /// A Rust statement that replays this case as a regression test. It reads the case's file, or
    /// else the variable `json`. The user's own code is the variable `construction` or `subject`.
    pub(super) fn replay_statement(&self) -> String {
        let read = match &self.file {
            Some(file) => format!("open({:?})", file.display().to_string()),
            None => "from_json(json)".to_owned(),
        };
        format!("Counterexample::{read}?.{}?.assert_as_expected();", self.replay_call())
    }

    /// The call of the method that suits this case's construction.
    fn replay_call(&self) -> &'static str {
        if self.built_in().is_some() {
            return "replay()";
        }
        // Only a `Construction` suits `replay_on`. Its input is an automaton, or a start for a step
        // of its proof. A subject with a built-in name is most often an altered built-in one.
        let has_an_automaton = matches!(self.case.input, Document::Automaton(_));
        if (has_an_automaton || self.step.is_some()) && !self.is_a_namesake {
            "replay_on(&construction)"
        } else {
            "replay_as(&subject)"
        }
    }
}
