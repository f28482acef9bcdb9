//! `hennie generate`

use clap::Args;
use serde::Serialize;

use super::options::{self, Common};
use super::{Result, Status, plan, terminal};
use crate::automaton::{Automaton, Kind};
use crate::check::Subject;
use crate::format::json::{self, Version};
use crate::format::words;
use crate::search::{Recipe, Source, Task};

#[derive(Args)]
pub(super) struct Generate {
    /// The automata to draw
    #[arg(long, value_parser = options::kinds(), default_value = "2nfa")]
    kind: Kind,
    /// The exact number of states [default: from 1 to --max-states]
    #[arg(long, value_name = "N", value_parser = options::states())]
    states: Option<usize>,
    /// The most states
    #[arg(long, value_name = "N", value_parser = options::states(), default_value = "5", conflicts_with = "states")]
    max_states: usize,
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
struct Line<'a> {
    version: Version,
    automaton: &'a Automaton,
    words: Vec<Vec<&'a str>>,
}

impl Generate {
    pub fn run(self, common: &Common) -> Result<Status> {
        let source = if self.uniform { Source::Uniform } else { Source::Generated };
        let recipe = Recipe {
            source,
            kind: Some(self.kind),
            states: self.states,
            max_states: Some(self.max_states),
            ..Recipe::new(self.seed)
        };
        // Every construction is given the same automata, and this one takes all kinds.
        let subject = Subject::named("2nfa-wrdtm")?;
        plan::check_size(&recipe, &[subject], common)?;
        let task = Task::new(subject, &recipe)?;
        terminal::write(|out| {
            (0..self.count).try_for_each(|index| {
                let (input, drawn) = task.draw(index);
                let automaton = &input.into_automaton().map_err(std::io::Error::other)?;
                let words =
                    drawn.iter().map(|word| words::names(word, automaton.alphabet())).collect();
                writeln!(out, "{}", json::compact(&Line { version: Version, automaton, words }))
            })
        })?;
        Ok(Status::Holds)
    }
}
