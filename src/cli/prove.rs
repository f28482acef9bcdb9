//! `hennie prove`

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use clap::{ArgGroup, Args};
use itertools::Itertools;
use serde_json::{Value, json};

use super::command_line::quote;
use super::options::{self, Claimed, Common, Subjects};
use super::outside::{Outside, Supplied, letters_beyond};
use super::{Read, Result, command_line, grade, outputs, terminal};
use crate::check::prove::{Decision, Proof, ProofMethod};
use crate::check::prover::Prover;
use crate::check::{AnySubject, Obstacle, Verdict};
use crate::format::columns::wrapped;
use crate::format::text::{counted, grouped};
use crate::format::{FormatError, file_name, words};
use crate::model::{Case, Deadline, Document, Operands, Operation, was_cut_short};
use crate::report::{Docket, DocketEntry, FileResult, evidence_lines, styled};
use crate::search::{Counterexample, ExitStatus, Item, Open};

#[derive(Args)]
#[command(group = ArgGroup::new("on trial").required(true).args(["construction", "machine", "against", "command"]))]
pub(super) struct Prove {
    /// The automaton, or with --against the solution; - is standard input
    pub file: PathBuf,
    /// The second automaton of an --operation, or with --against more answers
    #[arg(value_name = "MORE")]
    more: Vec<PathBuf>,
    /// Whether answers stood among those two.
    #[arg(skip)]
    had_a_list: bool,
    /// The construction that builds the machine; see `hennie list`
    #[arg(short, long, value_name = "NAME", value_parser = Subjects, hide_possible_values = true, help_heading = options::ON_TRIAL)]
    construction: Option<AnySubject<'static>>,
    /// Prove the machine in this JSON or JFLAP file, on the automaton's letters alone
    #[arg(long, value_name = "FILE", help_heading = options::ON_TRIAL)]
    machine: Option<PathBuf>,
    #[command(flatten)]
    pub outside: Outside,
    #[command(flatten)]
    claimed: Claimed,
    /// Answer `undecided` after this long
    #[arg(long, value_parser = options::duration, default_value = "60s")]
    pub time: Duration,
    /// Answer `undecided` past about this many mebibytes of memory
    #[arg(long, value_name = "MIB", default_value_t = 1024)]
    pub memory: usize,
    /// Also write the verdicts as one web page
    #[arg(long, value_name = "FILE")]
    pub html: Option<PathBuf>,
    /// Also write the verdicts as JUnit XML, for a build server
    #[arg(long, value_name = "FILE")]
    junit: Option<PathBuf>,
}

/// What a proof concluded, for the terminal and for JSON.
pub(super) struct Conclusion {
    pub verdict: Verdict,
    name: &'static str,
    text: String,
    pub fields: Value,
    counterexample: Option<Counterexample>,
}

impl Conclusion {
    fn new(verdict: Verdict, name: &'static str, text: String, fields: Value) -> Self {
        Conclusion { verdict, name, text, fields, counterexample: None }
    }

    /// For an answer whose time ran out while it was read.
    pub fn unread() -> Self {
        let reason = "out of time: reading took all of --time";
        let fields = json!({"verdict": "undecided", "reason": reason});
        Conclusion::new(Verdict::Undecided, "undecided", reason.to_owned(), fields)
    }

    /// This conclusion as the row of `file` in a report.
    pub fn entry<'a>(&self, file: &Path, subject: Option<AnySubject<'a>>) -> DocketEntry<'a> {
        let result = match self.verdict {
            Verdict::Holds => FileResult::Holds,
            Verdict::Fails => FileResult::Fails,
            Verdict::Undecided => {
                let item = Item::File { file: file_name(file), subject: None };
                let why = Obstacle::OpenProof { why: self.text.clone() };
                FileResult::Open(Open::Undecided { item, why })
            }
        };
        let mut entry = DocketEntry::new(&file_name(file), self.name, result);
        let remark = match self.verdict {
            Verdict::Undecided => Some(self.text.as_str()),
            Verdict::Fails => (self.fields["is_shortest"] == false).then_some(NOT_SHORTEST),
            // A machine may promise nothing on short words, which its row must not hide.
            Verdict::Holds => self.text.lines().next().filter(|_| self.fields["agrees_from"] != 0),
        };
        entry.remark = remark.map(|remark| format!("{}: {remark}", entry.file));
        (entry.counterexample, entry.subject) = (self.counterexample.clone(), subject);
        entry
    }
}

const NOT_SHORTEST: &str = "a shorter word may fail too; the shorter ones were not all decided";

impl Prove {
    pub fn run(mut self, common: &Common) -> Result<ExitStatus> {
        self.take_the_list_of_answers();
        if self.outside.names_several() {
            return grade::run(&self, common);
        }
        let on_trial =
            self.machine.iter().chain(&self.outside.against).next().unwrap_or(&self.file).clone();
        outputs::prepare(
            self.outputs(),
            [&self.file, &on_trial].into_iter().chain(&self.more),
            &[],
            common.json,
        )?;
        let start = Instant::now();
        let deadline = Deadline::after(Some(self.time));
        let within = common.within(self.memory);
        let (supplied, input) = match deadline.enforce(|| (self.read(&within), was_cut_short())) {
            (Err(_), true) => return self.conclude(Conclusion::unread(), &on_trial, None, common),
            (read, _) => read?,
        };
        let subject = supplied.as_ref().map(Supplied::subject).or(self.construction.clone());
        let subject = subject.ok_or("no machine was named")?;

        let spinner = terminal::progress(None, "");
        spinner.set_message(format!("of at most {}", humantime::format_duration(self.time)));
        let time = self.time.saturating_sub(start.elapsed());
        let conclusion = self
            .decide(&subject, &input, time, self.line_without(&[]), common)
            .map_err(|error| error.in_file(&self.file))?;
        drop(spinner);
        self.conclude(conclusion, &on_trial, Some(subject), common)
    }

    /// What is on trial, unless it is built in, and its input.
    fn read(&mut self, common: &Common) -> Result<(Option<Supplied>, Document)> {
        let mut supplied = self.outside.construction(common)?;
        let input = self.input(supplied.as_ref(), common)?;
        if let Some(path) = self.machine.take() {
            supplied = Some(machine_for(input.alphabet(), &path, common)?);
            self.outside.against = vec![path];
        }
        Ok((supplied, input))
    }

    /// Prints and saves the `conclusion` about the file that is `on_trial`.
    fn conclude(
        &self,
        mut conclusion: Conclusion,
        on_trial: &Path,
        subject: Option<AnySubject>,
        common: &Common,
    ) -> Result<ExitStatus> {
        if conclusion.fields["is_shortest"] == false {
            terminal::note(NOT_SHORTEST);
        }
        let (first, rest) = conclusion.text.split_once('\n').unwrap_or((&conclusion.text, ""));
        if common.json {
            conclusion.fields["version"] = 1.into();
            terminal::json(&conclusion.fields)?;
        } else {
            let first =
                wrapped(first, &format!("{}: ", styled(conclusion.verdict, conclusion.name)), "  ");
            terminal::lines(first.into_iter().chain(rest.lines().map(str::to_owned)))?;
        }
        let mut docket = Docket::new(&format!("{}: {first}", conclusion.name));
        docket.entries.push(conclusion.entry(on_trial, subject));
        self.save(docket)
    }

    /// A shell makes `--against class/*.jff` one answer and then further files. The solution stands
    /// before all that, or else last.
    fn take_the_list_of_answers(&mut self) {
        self.had_a_list = !self.more.is_empty() && !self.outside.against.is_empty();
        if !self.had_a_list {
            return;
        }
        let is_against =
            |argument: &OsString| argument.as_encoded_bytes().starts_with(b"--against");
        if !std::env::args_os().take_while(|it| !is_against(it)).any(|it| it == self.file) {
            let last = self.more.len() - 1;
            std::mem::swap(&mut self.file, &mut self.more[last]);
            terminal::note(&format!("the solution is the last file, {}", file_name(&self.file)));
        }
        self.outside.against.append(&mut self.more);
    }

    pub fn outputs(&self) -> impl Iterator<Item = &PathBuf> {
        self.html.iter().chain(&self.junit)
    }

    /// Writes the files that were asked for.
    pub fn save(&self, docket: Docket) -> Result<ExitStatus> {
        outputs::save_docket(docket, &self.html, &self.junit)
    }

    /// This command without its outputs and without `options`. `None` if a file is standard input.
    pub fn line_without(&self, options: &[&str]) -> Option<String> {
        let mut files = [&self.file].into_iter().chain(&self.more).chain(&self.outside.against);
        let options = [options, &["--json", "--html", "--junit"]].concat();
        let listed = if self.had_a_list { files.clone().collect() } else { Vec::new() };
        let solution = listed.first().map(|file| format!(" {}", quote(&file_name(file))));
        let line = command_line::without(&options, &listed) + &solution.unwrap_or_default();
        files.all(|file| file != Path::new("-")).then_some(line)
    }

    /// A counterexample is shown again by `line`, or else from its own JSON.
    pub fn decide(
        &self,
        subject: &AnySubject,
        input: &Document,
        time: Duration,
        line: Option<String>,
        common: &Common,
    ) -> Read<Conclusion> {
        let mut prover = Prover::default();
        (prover.steps, prover.time) = (u64::MAX, Some(time));
        prover.memory = self.memory.saturating_mul(1 << 20);
        let subject = self.claimed.on(subject.clone());
        let decision = prover.decide(&subject, input).map_err(FormatError::new)?;
        let repeat =
            |find: &Counterexample| line.unwrap_or_else(|| self.outside.repeat(find, common));
        let mut conclusion = Conclusion::of(&subject, input, &decision, repeat);
        conclusion.fields["verdict"] = conclusion.name.into();
        conclusion.fields["steps"] = decision.steps.into();
        let evidence = decision.evidence.assessments();
        conclusion.fields["evidence"] =
            evidence.map(|(name, assessment)| (name.to_string(), json!(assessment))).collect();
        Ok(conclusion)
    }

    pub fn input(&self, supplied: Option<&Supplied>, common: &Common) -> Result<Document> {
        let files = [&self.file].into_iter().chain(&self.more);
        let documents: Vec<_> = files.map(|file| self.outside.read(file, common)).try_collect()?;
        let arity = supplied.map_or(1, Supplied::arity);
        if documents.len() > arity {
            return Err(format!(
                "this takes {}, and {} were given",
                ["one automaton", "two automata"][arity - 1],
                documents.len()
            )
            .into());
        }
        match supplied.map_or_else(
            || Ok(documents[0].clone()),
            |supplied| supplied.input(&documents, &self.file),
        )? {
            operands @ Document::Operands(_) => Ok(operands),
            other => Ok(other.into_automaton().map_err(|error| error.in_file(&self.file))?.into()),
        }
    }
}

impl Conclusion {
    fn of(
        subject: &AnySubject,
        input: &Document,
        decision: &Decision,
        repeat: impl FnOnce(&Counterexample) -> String,
    ) -> Conclusion {
        let (alphabet, from) = (input.alphabet(), decision.claims.agrees_from);
        match &decision.proof {
            Proof::Proved { max_visits, word, look_back, frames, method, .. } => {
                let scope =
                    if from == 0 { String::new() } else { format!(" of length {from} or more") };
                let mut lines = vec![match input.as_operands().map(Operands::operation) {
                    Some(asked) if asked.is_a_question() => {
                        format!("its answer to {asked} is right")
                    }
                    None | Some(Operation::Identity) => {
                        format!("it agrees with the automaton on every word{scope}")
                    }
                    Some(operation) => {
                        format!("it agrees with the {operation} on every word{scope}")
                    }
                }];
                lines.extend(
                    evidence_lines(&decision.evidence).iter().map(|line| format!("  {line}")),
                );
                let field = |name: &str, value: &str| {
                    wrapped(value, &format!("  {name:<17}"), &" ".repeat(19))
                };
                let mut fields = json!({"agrees_from": from, "method": method});
                if *method != ProofMethod::Automata.name() {
                    let busiest = words::show(word, alphabet);
                    let visits = format!("{}, on the word {busiest}", grouped(*max_visits));
                    lines.extend(field("most visits", &visits));
                    fields["max_visits"] = json!(max_visits);
                    fields["max_visits_word"] = json!(words::names(word, alphabet));
                }
                let how = if *method == ProofMethod::Frames.name() {
                    let (frames, cells) =
                        (counted(*frames as u64, "frame"), counted(*look_back as u64, "cell"));
                    &format!("{frames}, each of which is a state with the last {cells}")
                } else if *method == ProofMethod::CrossingSequences.name() {
                    "crossing sequences, which are the states in which the head passes from one cell to the next"
                } else {
                    "making both automata deterministic, and comparing them"
                };
                lines.extend(field("method", how));
                Conclusion::new(Verdict::Holds, "proved", lines.join("\n"), fields)
            }
            Proof::Refuted { word, failure, is_shortest, .. } => {
                let case = Case { input: input.clone(), word: word.clone() };
                let mut counterexample = Counterexample::new(subject, case, failure.clone());
                counterexample.set_repeat(repeat(&counterexample));
                let fields = json!({
                    "word": words::names(word, alphabet), "property": failure.property,
                    "is_shortest": is_shortest, "counterexample": counterexample,
                });
                let text = counterexample.to_string().trim_end().to_owned();
                Conclusion {
                    counterexample: Some(counterexample),
                    ..Conclusion::new(Verdict::Fails, "refuted", text, fields)
                }
            }
            Proof::Undecided { reason, .. } => Conclusion::new(
                Verdict::Undecided,
                "undecided",
                reason.clone(),
                json!({"reason": reason}),
            ),
        }
    }
}

/// The machine of `--machine`, which must have all of the automaton's letters.
fn machine_for(alphabet: &[String], path: &Path, common: &Common) -> Result<Supplied> {
    let table = common.table(path)?;
    let readable = if table.names_its_alphabet() { table.alphabet() } else { alphabet };
    if let Some(letters) = letters_beyond(alphabet, readable) {
        let cause = format!(
            "the machine's alphabet lacks {letters} of the automaton. With --against, it rejects such words"
        );
        return Err(FormatError::new(cause).in_file(path).into());
    }
    if let Some(letters) = letters_beyond(readable, alphabet) {
        let file = file_name(path);
        terminal::note(&format!(
            "{file}: no word with {letters} is checked; --against checks those too"
        ));
    }
    Ok(Supplied::Candidate(table.into(), path.to_owned()))
}
