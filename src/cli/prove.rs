//! `hennie prove`

use std::path::PathBuf;
use std::time::{Duration, Instant};

use clap::Args;
use serde_json::json;

use super::options::{self, Common, Subjects};
use super::stored::set_repeat;
use super::{Result, Status, terminal};
use crate::automaton::{Automaton, Kind};
use crate::case::{Case, Input};
use crate::check::{Proof, ProofBudget, Subject, prove_within};
use crate::construction::{BuildError, Built, Construction};
use crate::counterexample::Counterexample;
use crate::format::{FormatError, words};
use crate::machine::Table;
use crate::report::Verdict;
use crate::report::text::grouped;

#[derive(Args)]
pub(super) struct Prove {
    /// The automaton; - is standard input
    file: PathBuf,
    /// The construction that builds the machine; see `hennie list`
    #[arg(short, long, value_name = "NAME", value_parser = Subjects, hide_possible_values = true, required_unless_present = "machine")]
    construction: Option<Subject<'static>>,
    /// Prove the machine in this JSON file instead
    #[arg(long, value_name = "FILE", conflicts_with = "construction")]
    machine: Option<PathBuf>,
    /// Answer `undecided` after this long
    #[arg(long, value_parser = options::duration, default_value = "60s")]
    time: Duration,
    /// Answer `undecided` past about this much memory
    #[arg(long, value_name = "MIB", default_value_t = 1024)]
    memory: usize,
}

/// A machine from a file, as a construction for one automaton.
struct Given(Table);

impl Construction for Given {
    fn name(&self) -> &str {
        "the machine"
    }

    fn kind(&self) -> Kind {
        Kind::TwoWay
    }

    fn build(&self, automaton: &Automaton) -> std::result::Result<Built, BuildError> {
        Built::from_table(&self.0, automaton)
    }
}

impl Prove {
    pub fn run(self, common: &Common) -> Result<Status> {
        let automaton = common.automaton(&self.file)?;
        let given = self.machine.as_deref().map(|path| common.table(path)).transpose()?.map(Given);
        let subject = given
            .as_ref()
            .map(|given| Subject::Outside(given))
            .or(self.construction)
            .ok_or("no machine was named")?;
        if subject.lemma().is_some() {
            return Err(format!(
                "{} is a lemma, and has no automaton to agree with; use `hennie verify`",
                subject.name()
            )
            .into());
        }
        let input = Input::Automaton(automaton.clone());
        subject.takes(&input).map_err(|cause| FormatError::new(cause).in_file(&self.file))?;

        let (start, spinner) = (Instant::now(), terminal::progress(None, ""));
        spinner.set_message(format!("of at most {}", humantime::format_duration(self.time)));
        let budget = ProofBudget {
            steps: u64::MAX,
            memory: self.memory.saturating_mul(1 << 20),
            cancelled: &|| start.elapsed() > self.time,
        };
        let in_file = |error: BuildError| {
            FormatError::new(error).in_file(self.machine.as_ref().unwrap_or(&self.file))
        };
        let (proof, steps) = prove_within(subject, &automaton, budget).map_err(in_file)?;
        drop(spinner);

        let alphabet = automaton.alphabet();
        let (verdict, name, mut fields, text) = match proof {
            Proof::Proved { max_visits, word, look_back, frames } => {
                let from = subject.build(&input)?.claims.agrees_from;
                let scope = if from == 0 {
                    "every word".to_owned()
                } else {
                    format!("every word of length {from} or more")
                };
                let text = format!(
                    "it agrees with the automaton on {scope}, and on every word it halts and keeps to its model\n  \
                     most visits to a cell  {}, on {}\n  look-back              {look_back} cells, in {} frames",
                    grouped(max_visits),
                    words::show(&word, alphabet),
                    grouped(frames as u64),
                );
                let word = words::names(&word, alphabet);
                let fields = json!({"max_visits": max_visits, "max_visits_word": word, "agrees_from": from, "look_back": look_back, "frames": frames});
                (Verdict::Holds, "proved", fields, text)
            }
            Proof::Refuted { word, failure } => {
                let mut fields =
                    json!({"word": words::names(&word, alphabet), "property": failure.property});
                let mut counterexample =
                    Counterexample::new(subject, Case { input, word }, failure);
                counterexample.explain(subject);
                if given.is_none() {
                    set_repeat(None, &mut counterexample);
                }
                fields["counterexample"] = json!(counterexample);
                (
                    Verdict::Fails,
                    "refuted",
                    fields,
                    counterexample.to_string().trim_end().to_owned(),
                )
            }
            Proof::Undecided { reason } => {
                (Verdict::Undecided, "undecided", json!({"reason": reason}), reason)
            }
        };
        if common.json {
            (fields["version"], fields["verdict"], fields["steps"]) =
                (1.into(), name.into(), steps.into());
            terminal::json(&fields)?;
        } else {
            let style = verdict.style();
            terminal::lines([format!("{style}{name}{style:#}: {text}")])?;
        }
        Ok(verdict.into())
    }
}
