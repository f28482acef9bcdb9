//! Making proofs for all automata, for `hennie prove --states` and for a default `hennie verify`.
//!
//! This file gives the prover what it needs of the terminal: a line of progress, a place for its
//! warnings, and Ctrl-C.

use std::path::Path;
use std::time::Duration;

use super::options::mebibytes_to_bytes;
use super::result::CliResult;
use super::terminal;
use crate::format::text::format_count;
use crate::model::Deadline;
use crate::theorem_proof::{ProvableTheorem, TheoremProof, TheoremProver};

/// What the user's options say about proofs for all automata.
pub(super) struct ProofSettings<'a> {
    pub time: Option<Duration>,
    pub mebibytes: usize,
    pub jobs: usize,
    pub archive: &'a Path,
    /// The most edits to try in shrinking a counterexample.
    pub attempts: u64,
    pub dimacs_folder: Option<&'a Path>,
}

impl ProofSettings<'_> {
    /// Tries to prove each of `goals`, which is a construction with the most states to prove it
    /// for.
    pub fn prove(&self, goals: &[(ProvableTheorem, usize)]) -> CliResult<Vec<TheoremProof>> {
        let Some(most_states) = goals.iter().map(|&(_, states)| states).max() else {
            // With nothing to prove, no threads are started.
            return Ok(Vec::new());
        };
        let spinner = terminal::spinner();
        let prover = TheoremProver {
            deadline: Deadline {
                interrupted: terminal::catch_interrupts(),
                ..Deadline::after(self.time)
            },
            most_bytes: mebibytes_to_bytes(self.mebibytes),
            jobs: self.jobs,
            archive: self.archive,
            attempts: self.attempts,
            dimacs_folder: self.dimacs_folder,
            show_progress: &|n, questions| {
                let questions = format_count(questions, "question");
                spinner
                    .set_message(format!("proving n = {n} of {most_states}, {questions} decided"));
            },
            warn: &|message| spinner.suspend(|| terminal::warning(message)),
        };
        Ok(prover.prove(goals)?)
    }
}
