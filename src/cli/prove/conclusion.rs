//! What `hennie prove` concludes about one file, as text, as JSON and as a row of a report.

use std::path::Path;

use serde_json::{Value, json};

use crate::check::prove::{Decision, Proof, ProofMethod};
use crate::check::{AnySubject, Evidence, Obstacle};
use crate::counterexample::Counterexample;
use crate::format::columns::wrapped;
use crate::format::text::{format_count, format_number};
use crate::format::{path_for_messages, words};
use crate::model::{Case, Document, Operands, Operation};
use crate::report::{FileResultsEntry, FileVerdict, evidence_lines};
use crate::search::{OpenWork, WorkItem};

const NOT_SHORTEST: &str = "a shorter word may fail too; the shorter ones were not all decided";

pub(super) struct Conclusion {
    /// The file that is on trial, as reports name it.
    file: String,
    pub result: FileVerdict,
    /// The first line of the text, after the verdict.
    pub summary: String,
    /// The further lines of the text.
    pub details: Vec<String>,
    /// What a row of a report must say beside the verdict, if anything.
    pub remark: Option<String>,
    /// The fields of the JSON, other than the verdict.
    fields: Value,
    counterexample: Option<Counterexample>,
}

impl Conclusion {
    fn new(file: &Path, result: FileVerdict, summary: String) -> Self {
        Conclusion {
            file: path_for_messages(file),
            result,
            summary,
            details: Vec::new(),
            remark: None,
            fields: json!({}),
            counterexample: None,
        }
    }

    /// For a `file` whose time ran out while the inputs were read.
    pub fn not_read_in_time(file: &Path) -> Self {
        Conclusion::undecided(file, Obstacle::NotRead.to_string(), Obstacle::NotRead)
    }

    fn undecided(file: &Path, reason: String, why: Obstacle) -> Self {
        let item = WorkItem::File { file: path_for_messages(file), subject: None };
        let result = FileVerdict::Open(OpenWork::Undecided { item, why });
        Conclusion {
            remark: Some(reason.clone()),
            fields: json!({"reason": reason}),
            ..Conclusion::new(file, result, reason)
        }
    }

    /// For the `decision` about what `subject` makes of `input`. `repeat` gives the shell command
    /// that shows a counterexample again.
    pub fn of(
        file: &Path,
        subject: &AnySubject,
        input: &Document,
        decision: &Decision,
        repeat: impl FnOnce(&Counterexample) -> String,
    ) -> Self {
        let mut conclusion = match &decision.proof {
            Proof::Proved { .. } => Conclusion::proved(file, input, decision),
            Proof::Refuted { word, failure, is_shortest, .. } => {
                let case = Case { input: input.clone(), word: word.clone() };
                let mut counterexample = Counterexample::new(subject, case, failure.clone());
                counterexample.set_repeat_command(repeat(&counterexample));
                Conclusion::refuted(file, counterexample, *is_shortest)
            }
            Proof::Undecided { reason, .. } => {
                let why = Obstacle::OpenProof { why: reason.clone() };
                Conclusion::undecided(file, reason.clone(), why)
            }
        };
        conclusion.fields["steps"] = decision.steps.into();
        conclusion.fields["evidence"] = evidence_as_json(&decision.evidence);
        conclusion
    }

    fn proved(file: &Path, input: &Document, decision: &Decision) -> Self {
        let Proof::Proved { max_visits, word, look_back, frames, method, .. } = &decision.proof
        else {
            unreachable!("the caller has matched on the proof");
        };
        let agrees_from = decision.claims.agrees_from;
        let mut conclusion =
            Conclusion::new(file, FileVerdict::Holds, what_is_proved(input, agrees_from));
        // A machine may promise nothing on short words, which its row must not hide.
        if agrees_from > 0 {
            conclusion.remark = Some(conclusion.summary.clone());
        }
        conclusion.fields = json!({"agrees_from": agrees_from, "method": method});
        let evidence = evidence_lines(&decision.evidence);
        conclusion.details = evidence.iter().map(|line| format!("  {line}")).collect();

        if *method != ProofMethod::Automata.name() {
            let busiest = words::show(word, input.alphabet());
            let visits = format!("{}, on the word {busiest}", format_number(*max_visits));
            conclusion.add_detail("most visits", &visits);
            conclusion.fields["max_visits"] = json!(max_visits);
            conclusion.fields["max_visits_word"] =
                json!(words::letter_names(word, input.alphabet()));
        }
        let how = if *method == ProofMethod::Frames.name() {
            let frames = format_count(*frames as u64, "frame");
            let cells = format_count(*look_back as u64, "cell");
            &format!("{frames}, each of which is a state with the last {cells}")
        } else if *method == ProofMethod::CrossingSequences.name() {
            "crossing sequences, which are the states in which the head passes from one cell to the next"
        } else {
            "making both automata deterministic, and comparing them"
        };
        conclusion.add_detail("method", how);
        conclusion
    }

    fn refuted(file: &Path, counterexample: Counterexample, is_shortest: bool) -> Self {
        let text = counterexample.to_string();
        let mut lines = text.trim_end().lines().map(str::to_owned);
        let mut conclusion =
            Conclusion::new(file, FileVerdict::Fails, lines.next().unwrap_or_default());
        conclusion.details = lines.collect();
        if !is_shortest {
            conclusion.remark = Some(NOT_SHORTEST.to_owned());
        }
        let Case { input, word } = counterexample.case();
        conclusion.fields = json!({
            "word": words::letter_names(word, input.alphabet()),
            "property": counterexample.failure().property,
            "is_shortest": is_shortest,
            "counterexample": counterexample,
        });
        conclusion.counterexample = Some(counterexample);
        conclusion
    }

    fn add_detail(&mut self, name: &str, value: &str) {
        self.details.extend(wrapped(value, &format!("  {name:<17}"), &" ".repeat(19)));
    }

    /// The word for its result.
    pub fn verdict(&self) -> &'static str {
        match self.result {
            FileVerdict::Holds => "proved",
            FileVerdict::Fails => "refuted",
            FileVerdict::Open(_) => "undecided",
        }
    }

    pub fn to_json(&self) -> Value {
        let mut fields = self.fields.clone();
        fields["verdict"] = self.verdict().into();
        fields
    }

    /// Its row in a report. With the `subject`, a page can step through a failing run.
    pub fn entry<'a>(&self, subject: Option<AnySubject<'a>>) -> FileResultsEntry<'a> {
        FileResultsEntry {
            remark: self.remark.as_ref().map(|remark| format!("{}: {remark}", self.file)),
            counterexample: self.counterexample.clone(),
            subject,
            ..FileResultsEntry::new(&self.file, self.verdict(), self.result.clone())
        }
    }
}

fn what_is_proved(input: &Document, agrees_from: usize) -> String {
    let words = match agrees_from {
        0 => "every word".to_owned(),
        length => format!("every word of length {length} or more"),
    };
    match input.as_operands().map(Operands::operation) {
        Some(asked) if asked.is_a_question() => format!("its answer to {asked} is right"),
        None | Some(Operation::Identity) => format!("it agrees with the automaton on {words}"),
        Some(operation) => format!("it agrees with the {operation} on {words}"),
    }
}

fn evidence_as_json(evidence: &Evidence) -> Value {
    evidence.assessments().map(|(name, assessment)| (name.to_string(), json!(assessment))).collect()
}
