//! `hennie accepts`: says whether an automaton accepts each of some words.
//!
//! No Turing machine is built. The verdicts come from the oracle, which searches the automaton's
//! runs. A rejected word is no failure, so the exit status is 0 whatever the verdicts are.

use std::path::PathBuf;

use clap::Args;
use itertools::Itertools;
use serde::Serialize;

use super::options::{CommonOptions, WordFileOption};
use super::result::CliResult;
use super::terminal;
use crate::format::words;
use crate::model::{Automaton, Document, Word};
use crate::oracle::{accepting_run, accepts};
use crate::report::Grid;
use crate::search::ExitStatus;

// The arguments of `hennie accepts`. The `///` comments on the fields are the text of `--help`.
#[derive(Args)]
pub(super) struct AcceptsArgs {
    /// An automaton in JSON, JFLAP, Mata or AT&T format; - is standard input
    file: PathBuf,
    // The words that stand on the command line.
    /// Symbols are separated by spaces, or run together where each is one character
    #[arg(value_name = "WORD")]
    arguments: Vec<String>,
    #[command(flatten)]
    word_file: WordFileOption,
    /// Also give a shortest accepting run, as state@position
    #[arg(long)]
    runs: bool,
}

/// The verdict on one word. `--json` prints it as it is, and the text makes a row of it.
#[derive(Serialize)]
struct AcceptsJson<'a> {
    /// The names of the word's letters.
    word: Vec<&'a str>,
    accepted: bool,
    /// A shortest accepting run, as in [`named_accepting_run`]. It is `None` without `--runs`, and
    /// for a rejected word.
    #[serde(skip_serializing_if = "Option::is_none")]
    run: Option<Vec<(&'a str, usize)>>,
}

impl AcceptsArgs {
    pub fn run(self, common: &CommonOptions) -> CliResult<ExitStatus> {
        let automaton = common.read_automaton(&self.file)?;
        let words =
            self.word_file.read(&self.arguments, &Document::from(automaton.clone()), common)?;

        if common.json {
            // Each word is decided as it is printed. The oracle leaves no word undecided, so the
            // list of open work is empty.
            let verdicts = || words.iter().map(|word| self.decide(&automaton, word));
            terminal::print_json_results(verdicts, &[])?;
        } else {
            // Without `--runs` the last column has an empty header and empty cells.
            let header = ["word", "verdict", if self.runs { "run" } else { "" }];
            let rows = words.iter().map(|word| self.row(&automaton, word));
            terminal::print_lines(Grid::new(&header, rows).lines())?;
        }
        Ok(ExitStatus::Holds)
    }

    /// Asks the oracle about `word`.
    fn decide<'a>(&self, automaton: &'a Automaton, word: &Word) -> AcceptsJson<'a> {
        AcceptsJson {
            word: words::letter_names(word, automaton.alphabet()),
            accepted: accepts(automaton, word),
            run: if self.runs { named_accepting_run(automaton, word) } else { None },
        }
    }

    /// Decides `word`, and returns the cells of its row in the text: the word, the verdict and the
    /// run.
    fn row(&self, automaton: &Automaton, word: &Word) -> Vec<String> {
        let AcceptsJson { accepted, run, .. } = self.decide(automaton, word);
        let verdict = if accepted { "accepted" } else { "rejected" };
        let run = run.unwrap_or_default();
        let run = run.iter().map(|(state, position)| format!("{state}@{position}")).join(" ");
        vec![words::show(word, automaton.alphabet()), verdict.to_owned(), run]
    }
}

/// A shortest accepting run on `word`, or `None` if the word is rejected. Each configuration is the
/// name of a state and the head's position. The left end-marker is at 0, and the first letter at 1.
fn named_accepting_run<'a>(automaton: &'a Automaton, word: &Word) -> Option<Vec<(&'a str, usize)>> {
    let state_names = automaton.states();
    let run = accepting_run(automaton, word)?;
    Some(run.into_iter().map(|at| (state_names[at.state].as_str(), at.position)).collect())
}
