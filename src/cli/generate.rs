//! `hennie generate`: prints the automata and words that `verify` would draw, and checks nothing.
//!
//! To *draw* an input is to generate it at random from the seed. The inputs come from a real
//! [`Search`], set up as `verify` sets one up, which is asked for its cases and is never run. Each
//! automaton is printed with its words as one line of JSON.

use clap::Args;
use serde::Serialize;

use super::options::{self, CommonOptions, set_if_given};
use super::result::CliResult;
use super::terminal::{self, JSON_VERSION};
use crate::check::AnySubject;
use crate::format::{json, words};
use crate::model::{Kind, Operands, Operation};
use crate::search::{ExitStatus, Search};
use crate::subjects::{self, Routine};

// The arguments of `hennie generate`. The `///` comments on the fields are the text of `--help`.
#[derive(Args)]
pub(super) struct GenerateArgs {
    /// The automata to draw
    #[arg(long, value_parser = options::kind_parser(), default_value = "2nfa")]
    kind: Kind,
    /// The exact number of states [default: from 1 to --max-states]
    #[arg(long, value_name = "N", value_parser = options::count_parser())]
    states: Option<usize>,
    /// The most states
    #[arg(
        long,
        value_name = "N",
        value_parser = options::count_parser(),
        default_value = "5",
        conflicts_with = "states"
    )]
    max_states: usize,
    /// The most letters [default: 5 for most automata; up to 257 for a few, or more with a large
    /// --count]
    #[arg(long, value_name = "N", value_parser = options::count_parser())]
    max_letters: Option<usize>,
    /// The exact number of letters
    #[arg(
        long,
        value_name = "N",
        value_parser = options::count_parser(),
        conflicts_with = "max_letters"
    )]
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
    // With `--uniform`, every transition is equally likely. The usual generators, which build
    // automata of particular shapes, are not used.
    /// Draw uniformly at random, as a baseline
    #[arg(long)]
    uniform: bool,
}

/// One line of the output.
#[derive(Serialize)]
struct GeneratedLineJson<'a> {
    version: u32,
    /// The automaton, the expression or the machine, in the form in which `verify --command` sends
    /// it to the user's program.
    automaton: json::SentDocument<'a>,
    /// The words that were drawn for it, each as the names of its letters.
    words: Vec<Vec<&'a str>>,
}

impl GenerateArgs {
    pub fn run(self, common: &CommonOptions) -> CliResult<ExitStatus> {
        // This is `Search::cases` with its error as data. It gives each input with its words.
        let cases = self.search()?.limits(common.reader.limits).cases_with_typed_error()?;
        terminal::write_to_stdout(|out| {
            for (input, drawn_words) in cases {
                let alphabet = input.alphabet();
                let words =
                    drawn_words.iter().map(|word| words::letter_names(word, alphabet)).collect();
                let line = GeneratedLineJson {
                    version: JSON_VERSION,
                    automaton: json::SentDocument(&input),
                    words,
                };
                writeln!(out, "{}", json::compact(&line))?;
            }
            Ok(())
        })?;
        Ok(ExitStatus::Holds)
    }

    /// The search that draws the inputs which the options describe.
    fn search(&self) -> CliResult<Search<'static>> {
        let mut search = Search::over([stand_in_subject(self.kind)?])
            .kind(self.kind)
            .seed(self.seed)
            .automata(self.count);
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
        Ok(search)
    }
}

/// A subject that takes inputs of `kind`, since a search draws its inputs for some subject.
///
/// Every construction is given the same automata, so any will do. Theorem 1's takes automata of all
/// kinds. No built-in construction takes regular expressions, so for those the subject is a routine
/// that returns its one operand. For machines, it is the one that holds each to its own claims.
fn stand_in_subject(kind: Kind) -> CliResult<AnySubject<'static>> {
    if kind == Kind::Regex {
        let identity = Routine::of("identity", kind, Operation::Identity, |operands: &Operands| {
            Ok(operands.expressions()[0].clone())
        });
        return Ok(identity.into());
    }
    if kind == Kind::WeightReducing {
        return Ok(subjects::own_claims().clone());
    }
    let theorem_1 = subjects::subject("2nfa-wrdtm")?;
    Ok(theorem_1)
}
