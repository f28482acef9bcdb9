//! `hennie generate`

use clap::Args;
use serde::Serialize;

use super::options::{self, CommonOptions, set_if_given};
use super::result::CliResult;
use super::terminal;
use crate::format::{json, words};
use crate::model::{Kind, Operands, Operation};
use crate::search::{ExitStatus, Search};
use crate::subjects::Routine;

#[derive(Args)]
pub(super) struct GenerateArgs {
    /// The automata to draw
    #[arg(long, value_parser = options::kind_parser(), default_value = "2nfa")]
    kind: Kind,
    /// The exact number of states [default: from 1 to --max-states]
    #[arg(long, value_name = "N", value_parser = options::count_parser())]
    states: Option<usize>,
    /// The most states
    #[arg(long, value_name = "N", value_parser = options::count_parser(), default_value = "5", conflicts_with = "states")]
    max_states: usize,
    /// The most letters [default: 5 for most; a few have up to 257, and more in a long list]
    #[arg(long, value_name = "N", value_parser = options::count_parser())]
    max_letters: Option<usize>,
    /// The exact number of letters
    #[arg(long, value_name = "N", value_parser = options::count_parser(), conflicts_with = "max_letters")]
    letters: Option<usize>,

    /// Call all states q0, q1, … and all letters a, b, …
    #[arg(long)]
    plain_names: bool,
    /// How many automata
    #[arg(long, value_name = "C", default_value_t = 10)]
    count: u64,
    /// The same seed gives the same lines, on every platform
    #[arg(long, value_name = "S", default_value_t = 0)]
    seed: u64,
    /// Draw uniformly at random, as a baseline
    #[arg(long)]
    uniform: bool,
}

#[derive(Serialize)]
struct GeneratedLineJson<'a> {
    version: u32,
    automaton: json::SentDocument<'a>,
    words: Vec<Vec<&'a str>>,
}

impl GenerateArgs {
    pub fn run(self, common: &CommonOptions) -> CliResult<ExitStatus> {
        // Every construction is given the same automata, and this one takes all kinds.
        let same = |operands: &Operands| Ok(operands.expressions()[0].clone());
        let search = Search::over([match self.kind {
            Kind::Regex => Routine::of("identity", self.kind, Operation::Identity, same).into(),
            _ => crate::subjects::subject("2nfa-wrdtm")?,
        }]);
        let mut search = search.kind(self.kind).seed(self.seed).automata(self.count);
        search = match self.states {
            Some(states) => search.states(states),
            None => search.max_states(self.max_states),
        };
        search = set_if_given(search, self.max_letters, Search::max_letters);
        search = set_if_given(search, self.letters, Search::letters);
        if self.plain_names {
            search = search.plain_names();
        }
        if self.uniform {
            search = search.uniform();
        }
        let mut cases = search.limits(common.reader.limits).cases_with_typed_error()?;
        terminal::write_to_stdout(|out| {
            cases.try_for_each(|(input, drawn)| {
                let words =
                    drawn.iter().map(|word| words::letter_names(word, input.alphabet())).collect();
                let line =
                    GeneratedLineJson { version: 1, automaton: json::SentDocument(&input), words };
                writeln!(out, "{}", json::compact(&line))
            })
        })?;
        Ok(ExitStatus::Holds)
    }
}
