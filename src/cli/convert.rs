//! `hennie convert`

use std::path::PathBuf;

use clap::Args;
use serde_json::json;

use super::options::{Common, Subjects, WordFile};
use super::{Result, Status, terminal};
use crate::case::Input;
use crate::check::{STEPS_FOR_ONE_CASE, Subject};
use crate::format::dot::Diagram;
use crate::format::text::visible;
use crate::format::{FormatError, Limit, jflap, json};
use crate::machine::{Claims, Listing, Table};
use crate::report::text::grouped;

#[derive(Args)]
pub(super) struct Convert {
    /// An automaton, a machine or a counterexample; - is standard input
    file: PathBuf,
    /// The construction whose machine to write. Without it, what FILE holds is written
    #[arg(short, long, value_name = "NAME", value_parser = Subjects, hide_possible_values = true)]
    construction: Option<Subject<'static>>,
    /// A .json, .dot or .jff file; - is JSON on standard output
    #[arg(short, long, value_name = "OUT")]
    output: PathBuf,
    /// Leave out Lemma 1's counters: the same moves and verdicts from a far smaller table
    #[arg(long, requires = "construction")]
    no_counters: bool,
    #[command(flatten)]
    list: WordFile,
    /// For table-update: the letter σ, or ⊣ [default: the first letter]
    #[arg(long, requires = "construction", allow_hyphen_values = true)]
    symbol: Option<String>,
}

#[derive(Clone, Copy)]
enum Format {
    Json,
    Dot,
    Jflap,
}

impl Convert {
    /// Graphviz takes minutes over more, and no one could read the result.
    const MOST_TO_DRAW: usize = 20_000;

    pub fn run(self, common: &Common) -> Result<Status> {
        let format = self.format()?;
        let content = match self.construction {
            Some(subject) => Input::Machine(self.table(subject, common)?),
            None if self.list.is_given() => {
                return Err("--words picks rows of a machine, so it needs --construction".into());
            }
            None => common.input(&self.file)?,
        };
        self.write(&content, format)?;
        let (states, transitions) = (content.states(), content.transitions());
        match () {
            () if self.output == std::path::Path::new("-") => {}
            () if common.json => terminal::json(
                &json!({"version": 1, "file": self.output.to_string_lossy(), "states": states, "transitions": transitions}),
            )?,
            () => {
                let counts = format!(
                    "{} states, {} transitions",
                    grouped(states as u64),
                    grouped(transitions as u64)
                );
                terminal::lines([format!(
                    "{}: {counts}",
                    visible(&self.output.to_string_lossy())
                )])?;
            }
        }
        Ok(Status::Holds)
    }

    fn format(&self) -> Result<Format> {
        match self
            .output
            .extension()
            .map(|extension| extension.to_string_lossy().to_lowercase())
            .as_deref()
        {
            Some("json") => Ok(Format::Json),
            None if self.output.as_os_str() == "-" => Ok(Format::Json),
            Some("dot" | "gv") => Ok(Format::Dot),
            Some("jff") => Ok(Format::Jflap),
            _ => Err(self.refusal("its extension must be .json, .dot or .jff")),
        }
    }

    fn refusal(&self, cause: impl ToString) -> Box<dyn std::error::Error> {
        FormatError::new(cause).in_file(&self.output).into()
    }

    fn table(&self, subject: Subject, common: &Common) -> Result<Table> {
        let input = common.input_for(subject, &self.file, self.symbol.as_deref())?;
        let built = subject.build(&input)?;
        let stripped = self.no_counters && built.counters.is_some();
        let machine = if stripped { built.machine.fresh() } else { built.whole() };
        let limits = common.reader().limits;
        let _spinner = terminal::progress(None, "").with_message("listing the table");
        let listing = if self.list.is_given() {
            Listing::used_by(
                &machine,
                &self.list.read(&[], &input, common)?,
                limits.table_size,
                STEPS_FOR_ONE_CASE,
            )
        } else {
            Some(Listing::closure(&machine, input.alphabet().len(), limits.table_size))
                .filter(|listing| listing.complete)
        };
        let listing = listing.ok_or_else(|| {
            let counters =
                if built.counters.is_some() && !stripped { "--no-counters, or " } else { "" };
            let words = if self.list.is_given() {
                "fewer or shorter --words"
            } else {
                "--words FILE for just the rows that some words use"
            };
            self.refusal(format!(
                "too large to write: {}. Or try {counters}{words}",
                limits.exceeded(Limit::TableSize)
            ))
        })?;
        // The declared sizes are those of the machine without counters, and a listed table shows its own.
        let claims = Claims {
            weight_reducing: built.claims.weight_reducing && !stripped,
            states: None,
            symbols: None,
            ..built.claims
        };
        Ok(listing.into_table(input.alphabet(), claims))
    }

    fn write(&self, content: &Input, format: Format) -> Result<()> {
        let text = match (content, format) {
            (Input::Machine(table), Format::Json) => {
                return terminal::save(&self.output, |mut out| json::write_pretty(&mut out, table));
            }
            (_, Format::Dot) if content.transitions() > Convert::MOST_TO_DRAW => {
                let (has, most) = (content.transitions(), Convert::MOST_TO_DRAW);
                return Err(self.refusal(format!("too large to draw: {has} transitions, and at most {most} are drawn. Try --no-counters, --words or .json")));
            }
            (Input::Machine(table), Format::Dot) => Diagram::of_table(table).to_dot(),
            (Input::Machine(_), Format::Jflap) => {
                return Err(self.refusal(
                    "only a 1NFA is written for JFLAP; write a machine as .json or .dot",
                ));
            }
            (Input::Automaton(automaton) | Input::Moves(automaton), Format::Json) => {
                json::pretty(automaton)
            }
            (Input::Automaton(automaton) | Input::Moves(automaton), Format::Dot) => {
                Diagram::of_automaton(automaton).to_dot()
            }
            (Input::Automaton(automaton) | Input::Moves(automaton), Format::Jflap) => {
                let xml = jflap::write(automaton).map_err(|error| self.refusal(error))?;
                if itertools::Itertools::unique(automaton.transitions().iter().map(|t| t.read))
                    .count()
                    < automaton.letters()
                {
                    terminal::note(
                        "JFLAP has no alphabet of its own, so the letters without a transition are left out",
                    );
                }
                xml
            }
        };
        terminal::save(&self.output, |out| out.write_all(text.as_bytes()))
    }
}
