//! `hennie prove`

use std::path::PathBuf;
use std::time::Duration;

use clap::Args;
use hennie::format::text::grouped;
use hennie::format::words;
use hennie::report::{evidence_lines, styled};
use hennie::{
    AnySubject, Automaton, Case, Construction, Counterexample, Decision, ExitStatus, FormatError,
    GivenMachine, Proof, Prover, Verdict,
};
use serde_json::{Value, json};

use super::options::{self, Common, Subjects};
use super::outside::Outside;
use super::{Result, terminal};

#[derive(Args)]
pub(super) struct Prove {
    /// The automaton; - is standard input
    file: PathBuf,
    /// The construction that builds the machine; see `hennie list`
    #[arg(short, long, value_name = "NAME", value_parser = Subjects, hide_possible_values = true, required_unless_present = "machine")]
    construction: Option<AnySubject<'static>>,
    /// Prove the machine in this JSON file instead
    #[arg(long, visible_alias = "against", value_name = "FILE", conflicts_with = "construction")]
    machine: Option<PathBuf>,
    /// Answer `undecided` after this long
    #[arg(long, value_parser = options::duration, default_value = "60s")]
    time: Duration,
    /// Answer `undecided` past about this much memory
    #[arg(long, value_name = "MIB", default_value_t = 1024)]
    memory: usize,
}

/// One of the three answers, for the terminal and for JSON.
struct Answer {
    verdict: Verdict,
    name: &'static str,
    text: String,
    fields: Value,
}

impl Prove {
    pub fn run(self, common: &Common) -> Result<ExitStatus> {
        let automaton = common.automaton(&self.file)?;
        let table = self.machine.as_deref().map(|path| common.table(path)).transpose()?;
        let given = table.map(GivenMachine::new);
        let given = given.as_ref().map(|given| AnySubject::from(given as &dyn Construction));
        let subject = given.or(self.construction.clone()).ok_or("no machine was named")?;

        let spinner = terminal::progress(None, "");
        spinner.set_message(format!("of at most {}", humantime::format_duration(self.time)));
        let mut prover = Prover::default();
        (prover.steps, prover.time) = (u64::MAX, Some(self.time));
        prover.memory = self.memory.saturating_mul(1 << 20);
        let decision = prover.decide(&subject, &automaton).map_err(|error| {
            FormatError::new(error).in_file(self.machine.as_ref().unwrap_or(&self.file))
        })?;
        drop(spinner);

        let Answer { verdict, name, text, mut fields } =
            self.answer(&subject, &automaton, &decision);
        if common.json {
            fields["version"] = 1.into();
            fields["verdict"] = name.into();
            fields["steps"] = decision.steps.into();
            let evidence = decision.evidence.assessments();
            fields["evidence"] =
                evidence.map(|(name, own)| (name.to_string(), json!(own))).collect();
            terminal::json(&fields)?;
        } else {
            terminal::lines([format!("{}: {text}", styled(verdict, name))])?;
        }
        Ok(verdict.into())
    }

    fn answer(&self, subject: &AnySubject, automaton: &Automaton, decision: &Decision) -> Answer {
        let (alphabet, from) = (automaton.alphabet(), decision.claims.agrees_from);
        match &decision.proof {
            Proof::Proved { max_visits, word, look_back, frames, .. } => {
                let scope =
                    if from == 0 { String::new() } else { format!(" of length {from} or more") };
                let mut lines = vec![format!("it agrees with the automaton on every word{scope}")];
                lines.extend(evidence_lines(&decision.evidence));
                let busiest = words::show(word, alphabet);
                lines.push(format!("most visits      {}, on {busiest}", grouped(*max_visits)));
                lines.push(format!(
                    "look-back        {look_back} cells, in {} frames",
                    grouped(*frames as u64)
                ));
                let fields = json!({
                    "max_visits": max_visits, "max_visits_word": words::names(word, alphabet),
                    "agrees_from": from, "look_back": look_back, "frames": frames,
                });
                Answer { verdict: Verdict::Holds, name: "proved", text: lines.join("\n  "), fields }
            }
            Proof::Refuted { word, failure, .. } => {
                let case = Case { input: automaton.clone().into(), word: word.clone() };
                let mut counterexample = Counterexample::new(subject, case, failure.clone());
                let mut outside = Outside::default();
                outside.against.clone_from(&self.machine);
                counterexample.set_repeat(outside.repeat(&counterexample));
                let fields = json!({
                    "word": words::names(word, alphabet), "property": failure.property,
                    "counterexample": counterexample,
                });
                let text = counterexample.to_string().trim_end().to_owned();
                Answer { verdict: Verdict::Fails, name: "refuted", text, fields }
            }
            Proof::Undecided { reason, .. } => Answer {
                verdict: Verdict::Undecided,
                name: "undecided",
                text: reason.clone(),
                fields: json!({"reason": reason}),
            },
            other => unreachable!("the command is built with its library, which has no {other:?}"),
        }
    }
}
