//! What `hennie prove` concludes about one file, as [`Contents`], as JSON and as an entry of a
//! report.
//!
//! The prover's [`Decision`] is that the machine is *proved* right on all words, is *refuted* by
//! some word, or is *undecided*. A [`Conclusion`] puts that into words once, so that all the
//! outputs say the same. It includes the decision's [`Evidence`], which says for each property how
//! far the proof established it.
//!
//! A *report* here is a list with one entry for each file: the JUnit XML, or the table that is
//! shown when many answers are graded against one solution.

use std::path::Path;

use serde_json::{Value, json};

use crate::check::prove::{Decision, Proof, ProofMethod};
use crate::check::{AnySubject, Evidence, Obstacle};
use crate::counterexample::Counterexample;
use crate::format::text::{format_count, format_number};
use crate::format::{path_for_messages, words};
use crate::model::{Case, Document, Operands, Operation, Word};
use crate::report::{
    Block, Contents, FileResultsEntry, FileVerdict, Message, Section, ShownCounterexample,
    WEIGHT_BY_LEMMA_1, evidence_facts,
};
use crate::search::{OpenWork, WorkItem};

/// The remark on a refutation whose word is not known to be a shortest one.
const NOT_SHORTEST: &str = "a shorter word may fail too; the shorter ones were not all decided";

/// The result of one proof, ready to be shown.
pub(super) struct Conclusion {
    /// The file that is under test, as reports name it.
    file: String,
    pub verdict: FileVerdict,
    /// The rest of the headline, which starts with the [verdict's word](Self::verdict_word).
    summary: String,
    /// What stands below the headline of a successful proof, as pairs of a name and a value.
    facts: Vec<(String, String)>,
    /// Whatever else is to be shown, after the facts or the counterexample.
    pub sections: Vec<Section<'static>>,
    /// What a report's entry must say beside the verdict, if anything. An entry does not show
    /// `summary`.
    remark: Option<String>,
    /// A JSON object with all the fields of the JSON output but `verdict`.
    json_fields: Value,
    /// The failing case, if the verdict is a refutation.
    counterexample: Option<Counterexample>,
}

impl Conclusion {
    /// The conclusion about `file` from the prover's `decision` on what `subject` makes of `input`.
    ///
    /// For a refutation, `repeat_command` is called to get the shell command that shows the
    /// counterexample again.
    pub fn of(
        file: &Path,
        subject: &AnySubject,
        input: &Document,
        decision: &Decision,
        repeat_command: impl FnOnce(&Counterexample) -> String,
    ) -> Self {
        let mut conclusion = match &decision.proof {
            Proof::Proved { max_visits, word, look_back, frames, method, .. } => {
                let mut proved = Conclusion::proved(file, subject, input, decision, method);
                // The method `Automata` compares two automata, so there are no visits to count.
                if *method != ProofMethod::Automata.name() {
                    proved.add_most_visits(*max_visits, word, input.alphabet());
                    let has_a_visit_bound = *max_visits != Proof::UNBOUNDED_VISITS;
                    if has_a_visit_bound && !subject.is_built_in && !decision.claims.weight_reducing
                    {
                        proved.add_fact("Lemma 1", WEIGHT_BY_LEMMA_1);
                    }
                }
                proved.add_fact("method", &describe_method(method, *frames, *look_back));
                proved
            }
            Proof::Refuted { word, failure, is_shortest, .. } => {
                let case = Case { input: input.clone(), word: word.clone() };
                let mut counterexample = Counterexample::new(subject, case, failure.clone());
                counterexample.set_repeat_command(repeat_command(&counterexample));
                Conclusion::refuted(file, counterexample, *is_shortest)
            }
            Proof::Undecided { reason, .. } => {
                let obstacle = Obstacle::OpenProof { why: reason.clone() };
                Conclusion::undecided(file, reason.clone(), obstacle)
            }
        };
        conclusion.add_steps_and_evidence_to_json(decision);
        conclusion
    }

    /// The conclusion about the machine in `file`, which was proved to keep its own claims. Its
    /// facts are the evidence of that `decision`.
    pub fn keeps_its_claims(file: &Path, decision: &Decision) -> Self {
        let summary = "the machine keeps to the model and to all that is claimed of it".to_owned();
        let mut conclusion = Conclusion::new(file, FileVerdict::Holds, summary);
        conclusion.facts = evidence_facts(&decision.evidence);
        conclusion.add_steps_and_evidence_to_json(decision);
        conclusion
    }

    /// The undecided conclusion about `file`, for when `--time` ran out while the inputs were read.
    pub fn not_read_in_time(file: &Path) -> Self {
        Conclusion::undecided(file, Obstacle::NotRead.to_string(), Obstacle::NotRead)
    }

    /// A conclusion with only a verdict and a summary.
    fn new(file: &Path, verdict: FileVerdict, summary: String) -> Self {
        Conclusion {
            file: path_for_messages(file),
            verdict,
            summary,
            facts: Vec::new(),
            sections: Vec::new(),
            remark: None,
            json_fields: json!({}),
            counterexample: None,
        }
    }

    /// An undecided conclusion. The cause is given twice: `reason` is the text to show, and
    /// `obstacle` is the data for the list of open work.
    fn undecided(file: &Path, reason: String, obstacle: Obstacle) -> Self {
        // With no subject named, the item stands for every subject that takes the file.
        let item = WorkItem::File { file: path_for_messages(file), subject: None };
        let verdict = FileVerdict::Open(OpenWork::Undecided { item, why: obstacle });
        Conclusion {
            remark: Some(reason.clone()),
            json_fields: json!({"reason": reason}),
            ..Conclusion::new(file, verdict, reason)
        }
    }

    /// The conclusion for a `decision` that was proved by `method`, with its evidence as the first
    /// facts.
    fn proved(
        file: &Path,
        subject: &AnySubject,
        input: &Document,
        decision: &Decision,
        method: &str,
    ) -> Self {
        let agrees_from = decision.claims.agrees_from;
        let summary = what_is_proved(subject, input, agrees_from);
        let mut conclusion = Conclusion::new(file, FileVerdict::Holds, summary);
        // A machine may claim nothing about short words. An entry that said just "proved" would
        // hide that, so the entry gets the summary too.
        if agrees_from > 0 {
            conclusion.remark = Some(conclusion.summary.clone());
        }
        conclusion.json_fields = json!({"agrees_from": agrees_from, "method": method});
        conclusion.facts = evidence_facts(&decision.evidence);
        conclusion
    }

    /// The conclusion for a refutation, whose text is that of the `counterexample`. `is_shortest`
    /// says whether it is known that no shorter word fails the same property.
    fn refuted(file: &Path, counterexample: Counterexample, is_shortest: bool) -> Self {
        let mut conclusion = Conclusion::new(file, FileVerdict::Fails, counterexample.title());
        if !is_shortest {
            conclusion.remark = Some(NOT_SHORTEST.to_owned());
        }

        let Case { input, word } = counterexample.case();
        conclusion.json_fields = json!({
            "word": words::letter_names(word, input.alphabet()),
            "property": counterexample.failure().property,
            "is_shortest": is_shortest,
            "counterexample": counterexample,
        });
        conclusion.counterexample = Some(counterexample);
        conclusion
    }

    /// Adds to the text and the JSON the most steps that any run takes on one cell, and a `word`
    /// whose run takes that many.
    fn add_most_visits(&mut self, max_visits: u64, word: &Word, alphabet: &[String]) {
        let shown_word = words::show(word, alphabet);
        let amount = if max_visits == Proof::UNBOUNDED_VISITS { None } else { Some(max_visits) };
        self.add_fact("most visits", &describe_most_used(amount, &shown_word));
        self.json_fields["max_visits"] = json!(amount);
        self.json_fields["max_visits_word"] = json!(words::letter_names(word, alphabet));
    }

    fn add_steps_and_evidence_to_json(&mut self, decision: &Decision) {
        self.json_fields["steps"] = decision.steps.into();
        self.json_fields["evidence"] = evidence_as_json(&decision.evidence);
    }

    /// Adds the field `name` to the JSON.
    pub fn add_to_json(&mut self, name: &str, value: Value) {
        self.json_fields[name] = value;
    }

    fn add_fact(&mut self, name: &str, value: &str) {
        self.facts.push((name.to_owned(), value.to_owned()));
    }

    /// The verdict as the one word that all the outputs use.
    pub fn verdict_word(&self) -> &'static str {
        verdict_word(&self.verdict)
    }

    /// The conclusion for a terminal or a web page. Given the `subject` that was under test, a page
    /// can step through a failing run.
    pub fn contents<'a>(&'a self, subject: Option<AnySubject<'a>>) -> Contents<'a> {
        let headline = format!("{}: {}", self.verdict_word(), self.summary);
        let mut contents = Contents::new(Some(self.verdict.to_verdict()), headline);
        if let Some(counterexample) = &self.counterexample {
            let shown = ShownCounterexample { title: None, counterexample, subject };
            contents.opening.push(Block::Counterexample(shown));
            // The remark on a refutation says that its word is not known to be a shortest one. Any
            // other remark only repeats the summary.
            contents.messages.extend(self.remark.clone().map(Message::Note));
        }
        contents.opening.push(Block::Facts(self.facts.clone()));
        contents.sections.extend(self.sections.iter().cloned());
        contents
    }

    pub fn to_json(&self) -> Value {
        let mut fields = self.json_fields.clone();
        fields["verdict"] = self.verdict_word().into();
        fields
    }

    /// The conclusion as an entry of a report. Given the `subject` that was under test, a web page
    /// can step through a failing run.
    pub fn to_entry<'a>(&self, subject: Option<AnySubject<'a>>) -> FileResultsEntry<'a> {
        FileResultsEntry {
            remark: self.remark.as_ref().map(|remark| format!("{}: {remark}", self.file)),
            counterexample: self.counterexample.clone(),
            subject,
            ..FileResultsEntry::new(&self.file, self.verdict_word(), self.verdict.clone())
        }
    }
}

/// The word that `hennie prove` prints for a file's `verdict`, such as "proved" for one that holds.
pub(super) fn verdict_word(verdict: &FileVerdict) -> &'static str {
    match verdict {
        FileVerdict::Holds => "proved",
        FileVerdict::Fails => "refuted",
        FileVerdict::Open(_) => "undecided",
    }
}

/// Says how much of something the run on `shown_word` uses, which is the most of any run. An
/// `amount` of `None` stands for no bound.
pub(super) fn describe_most_used(amount: Option<u64>, shown_word: &str) -> String {
    match amount {
        Some(amount) => format!("{}, on the word {shown_word}", format_number(amount)),
        None => format!("no bound, in the endless run on the word {shown_word}"),
    }
}

/// The summary of a successful proof of what `subject` makes of `input`, which covers the words of
/// length `agrees_from` or more.
fn what_is_proved(subject: &AnySubject, input: &Document, agrees_from: usize) -> String {
    let name = subject.name();
    let words = match agrees_from {
        0 => "every word".to_owned(),
        length => format!("every word of length {length} or more"),
    };
    if subject.is_graded {
        return format!("the answer agrees with the solution on {words}");
    }
    if input.as_machine().is_some() {
        return format!("{name} agrees with the given machine on {words}");
    }
    match input.as_operands().map(Operands::operation) {
        // A question, such as `is-empty`, is answered with yes or no, and not with a language.
        Some(question) if question.is_a_question() => format!("{name} answers {question} rightly"),
        // The operation `Identity` asks for the automaton's own language.
        None | Some(Operation::Identity) => format!("{name} agrees with the automaton on {words}"),
        Some(operation) => format!("{name} agrees with the {operation} on {words}"),
    }
}

/// Says how a proof was made. `method` is the name of a [`ProofMethod`].
///
/// The two numbers are used only for the method of frames. There the head never goes back more than
/// `look_back` cells from the furthest cell that it has reached. A *frame* is a state together with
/// those last cells, and `frames` is how many different frames occur.
fn describe_method(method: &str, frames: usize, look_back: usize) -> String {
    if method == ProofMethod::Frames.name() {
        let frames = format_count(frames as u64, "frame");
        let cells = format_count(look_back as u64, "cell");
        format!("{frames}, each of which is a state with the last {cells}")
    } else if method == ProofMethod::CrossingSequences.name() {
        "crossing sequences, which are the states in which the head passes from one cell to the next"
            .to_owned()
    } else {
        "making both automata deterministic, and comparing them".to_owned()
    }
}

/// A JSON object that says for each property how far it was established.
fn evidence_as_json(evidence: &Evidence) -> Value {
    evidence.assessments().map(|(name, assessment)| (name.to_string(), json!(assessment))).collect()
}
