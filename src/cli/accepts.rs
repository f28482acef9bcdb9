//! `hennie accepts`

use std::path::PathBuf;

use clap::Args;
use itertools::Itertools;
use serde::Serialize;

use super::options::{CommonOptions, WordFileOption};
use super::result::CliResult;
use super::terminal;
use crate::format::words;
use crate::oracle::{Configuration, accepting_run, accepts};
use crate::report::Grid;
use crate::search::ExitStatus;

#[derive(Args)]
pub(super) struct AcceptsArgs {
    /// An automaton in JSON, JFLAP, Mata or AT&T format; - is standard input
    file: PathBuf,
    /// Symbols are separated by spaces, or run together where each is one character
    #[arg(value_name = "WORD")]
    arguments: Vec<String>,
    #[command(flatten)]
    list: WordFileOption,
    /// Also give a shortest accepting run, as state@position
    #[arg(long)]
    runs: bool,
}

#[derive(Serialize)]
struct AcceptsJson<'a> {
    word: Vec<&'a str>,
    accepted: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    run: Option<Vec<(&'a str, usize)>>,
}

impl AcceptsArgs {
    pub fn run(self, common: &CommonOptions) -> CliResult<ExitStatus> {
        let automaton = common.read_automaton(&self.file)?;
        let words = self.list.read(&self.arguments, &automaton.clone().into(), common)?;
        let named = |at: Configuration| (automaton.states()[at.state].as_str(), at.position);
        let answers = || {
            words.iter().map(|word| AcceptsJson {
                word: words::letter_names(word, automaton.alphabet()),
                accepted: accepts(&automaton, word),
                run: self
                    .runs
                    .then(|| accepting_run(&automaton, word))
                    .flatten()
                    .map(|run| run.into_iter().map(named).collect()),
            })
        };
        if common.json {
            return terminal::print_json_results(answers, &[]).map(|()| ExitStatus::Holds);
        }
        let rows = answers().zip(&words).map(|(answer, word)| {
            let run = answer
                .run
                .iter()
                .flatten()
                .map(|(state, position)| format!("{state}@{position}"))
                .join(" ");
            vec![
                words::show(word, automaton.alphabet()),
                if answer.accepted { "accepted" } else { "rejected" }.to_owned(),
                run,
            ]
        });
        terminal::print_lines(
            Grid::new(&["word", "verdict", if self.runs { "run" } else { "" }], rows).lines(),
        )
        .map(|()| ExitStatus::Holds)
    }
}
