//! `hennie prove`

mod conclusion;
mod grade;

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use clap::{ArgGroup, Args};
use itertools::Itertools;

use super::command_line::quote;
use super::file_results::save_file_results;
use super::help::UNDER_TEST;
use super::options::{self, ClaimOptions, CommonOptions, SubjectParser, read_in_time};
use super::outside::{OutsideOptions, SuppliedConstruction, describe_missing_letters};
use super::result::{CliResult, ReadResult};
use super::{command_line, outputs, terminal};
use crate::check::AnySubject;
use crate::check::prover::Prover;
use crate::construction::Construction;
use crate::counterexample::Counterexample;
use crate::format::columns::wrapped;
use crate::format::{FormatError, path_for_messages};
use crate::model::Document;
use crate::report::{FileResults, FileVerdict, styled};
use crate::search::ExitStatus;
use crate::subjects::CandidateAnswer;
use conclusion::Conclusion;

#[derive(Args)]
#[command(group = ArgGroup::new("on trial").required(true).args(["construction", "machine", "against", "command"]))]
pub(super) struct ProveArgs {
    /// The automaton, or with --against the solution; - is standard input
    pub file: PathBuf,
    /// The second automaton of an --operation, or with --against more answers
    #[arg(value_name = "MORE")]
    more: Vec<PathBuf>,
    /// Whether answers stood among those two.
    #[arg(skip)]
    had_a_list: bool,
    /// The construction that builds the machine; see `hennie list`
    #[arg(short, long, value_name = "NAME", value_parser = SubjectParser, hide_possible_values = true, help_heading = UNDER_TEST)]
    construction: Option<AnySubject<'static>>,
    /// Prove the machine in this JSON or JFLAP file, on the automaton's letters alone
    #[arg(long, value_name = "FILE", help_heading = UNDER_TEST)]
    machine: Option<PathBuf>,
    #[command(flatten)]
    pub outside: OutsideOptions,
    #[command(flatten)]
    claimed: ClaimOptions,
    /// Answer `undecided` after this long
    #[arg(long, value_parser = options::parse_duration, default_value = "60s")]
    pub time: Duration,
    /// Answer `undecided` past about this many mebibytes of memory [default: 1024]
    #[arg(long, value_name = "MIB")]
    memory: Option<usize>,
    /// Also write the verdicts as one web page
    #[arg(long, value_name = "FILE")]
    pub html: Option<PathBuf>,
    /// Also write the verdicts as JUnit XML, for a build server
    #[arg(long, value_name = "FILE")]
    junit: Option<PathBuf>,
}

/// What the files of one proof hold.
struct ProofInputs {
    input: Document,
    /// The construction of `--command` or `--against`.
    supplied: Option<SuppliedConstruction>,
    /// The machine of `--machine`.
    machine: Option<CandidateAnswer>,
}

impl ProveArgs {
    pub fn run(mut self, common: &CommonOptions) -> CliResult<ExitStatus> {
        let start = Instant::now();
        self.take_the_list_of_answers();
        if self.outside.has_several_answers() {
            return grade::run(&self, common);
        }
        let on_trial =
            self.machine.iter().chain(&self.outside.against).next().unwrap_or(&self.file).clone();
        let files = [&self.file, &on_trial].into_iter().chain(&self.more);
        outputs::check_paths(self.outputs(), files, &[], common.json)?;
        let Some(inputs) = read_in_time(Some(self.time), || self.read(common))? else {
            return self.tell(&Conclusion::not_read_in_time(&on_trial), None, common);
        };
        // `replay` has no `--machine`, so the command that repeats a failure gives it with `--against`.
        self.outside.against.extend(self.machine.take());
        let subject = match (&inputs.machine, &inputs.supplied) {
            (Some(machine), _) => AnySubject::from(machine as &dyn Construction),
            (None, Some(supplied)) => supplied.subject(),
            (None, None) => self.construction.clone().ok_or("no machine was named")?,
        };

        let spinner = terminal::progress_bar(None, "");
        spinner.set_message(format!("of at most {}", humantime::format_duration(self.time)));
        let conclusion = self
            .decide(&on_trial, &subject, &inputs.input, start, self.line_without(&[]), common)
            .map_err(|error| error.in_file(&self.file))?;
        drop(spinner);
        self.tell(&conclusion, Some(subject), common)
    }

    fn read(&self, common: &CommonOptions) -> CliResult<ProofInputs> {
        let common = &self.within_memory(common);
        let supplied = self.outside.supplied_construction(common)?;
        let input = self.input(supplied.as_ref(), common)?;
        let machine = match &self.machine {
            Some(path) => Some(machine_for(input.alphabet(), path, common)?),
            None => None,
        };
        Ok(ProofInputs { input, supplied, machine })
    }

    /// For reading within `--memory`. Without that option the usual limits stand, so that any table
    /// that `convert` writes is read.
    pub fn within_memory(&self, common: &CommonOptions) -> CommonOptions {
        self.memory.map_or(*common, |memory| common.within_memory(memory))
    }

    /// The mebibytes for one proof.
    pub fn memory(&self) -> usize {
        self.memory.unwrap_or(1024)
    }

    /// Prints the `conclusion` about a single file, and writes its reports.
    fn tell(
        &self,
        conclusion: &Conclusion,
        subject: Option<AnySubject>,
        common: &CommonOptions,
    ) -> CliResult<ExitStatus> {
        let Conclusion { result, summary, details, remark, .. } = conclusion;
        let mut docket = FileResults::new(&format!("{}: {summary}", conclusion.verdict()));
        docket.entries.push(conclusion.entry(subject));
        // The summary of any other result has its remark already.
        if let (FileVerdict::Fails, Some(remark)) = (result, remark) {
            terminal::note(remark);
        }
        if common.json {
            terminal::print_json_with_open_items(conclusion.to_json(), &docket.open_items())?;
        } else {
            let verdict = format!("{}: ", styled(result.tone(), conclusion.verdict()));
            terminal::print_lines(
                wrapped(summary, &verdict, "  ").into_iter().chain(details.clone()),
            )?;
        }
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
            terminal::note(&format!(
                "the solution is the last file, {}",
                path_for_messages(&self.file)
            ));
        }
        self.outside.against.append(&mut self.more);
    }

    pub fn outputs(&self) -> impl Iterator<Item = &PathBuf> {
        self.html.iter().chain(&self.junit)
    }

    /// Writes the files that were asked for, and gives the status.
    pub fn save(&self, docket: FileResults) -> CliResult<ExitStatus> {
        save_file_results(docket, self.html.as_deref(), self.junit.as_deref())
    }

    /// This command without its outputs and without `options`. `None` if a file is standard input.
    pub fn line_without(&self, options: &[&str]) -> Option<String> {
        let mut files = [&self.file].into_iter().chain(&self.more).chain(&self.outside.against);
        let options = [options, &["--json", "--html", "--junit"]].concat();
        let listed = if self.had_a_list { files.clone().collect() } else { Vec::new() };
        let solution = listed.first().map(|file| format!(" {}", quote(&path_for_messages(file))));
        let line = command_line::current_without(&options, &listed) + &solution.unwrap_or_default();
        files.all(|file| file != Path::new("-")).then_some(line)
    }

    /// Decides what is on trial in `file`, in the time that is left since `start`. A counterexample
    /// is shown again by `line`, or else from its own JSON.
    fn decide(
        &self,
        file: &Path,
        subject: &AnySubject,
        input: &Document,
        start: Instant,
        line: Option<String>,
        common: &CommonOptions,
    ) -> ReadResult<Conclusion> {
        let prover = Prover {
            max_steps: u64::MAX,
            max_memory: self.memory().saturating_mul(1 << 20),
            max_time: Some(self.time.saturating_sub(start.elapsed())),
        };
        let subject = self.claimed.add_to(subject.clone());
        let decision = prover.decide(&subject, input).map_err(FormatError::new)?;
        let repeat = |find: &Counterexample| {
            line.unwrap_or_else(|| self.outside.repeat_command(find, common))
        };
        Ok(Conclusion::of(file, &subject, input, &decision, repeat))
    }

    pub fn input(
        &self,
        supplied: Option<&SuppliedConstruction>,
        common: &CommonOptions,
    ) -> CliResult<Document> {
        let files = [&self.file].into_iter().chain(&self.more);
        let documents: Vec<_> = files.map(|file| self.outside.read(file, common)).try_collect()?;
        let arity = supplied.map_or(1, SuppliedConstruction::arity);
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
            |supplied| supplied.make_input(&documents, &self.file),
        )? {
            operands @ Document::Operands(_) => Ok(operands),
            other => Ok(other.into_automaton().map_err(|error| error.in_file(&self.file))?.into()),
        }
    }
}

/// The machine of `--machine`, which must have all of the automaton's letters.
fn machine_for(
    alphabet: &[String],
    path: &Path,
    common: &CommonOptions,
) -> CliResult<CandidateAnswer> {
    let table = common.read_table(path)?;
    let readable = if table.names_its_alphabet() { table.alphabet() } else { alphabet };
    if let Some(letters) = describe_missing_letters(alphabet, readable) {
        let cause = format!(
            "the machine's alphabet lacks {letters} of the automaton. With --against, it rejects such words"
        );
        return Err(FormatError::new(cause).in_file(path).into());
    }
    if let Some(letters) = describe_missing_letters(readable, alphabet) {
        let file = path_for_messages(path);
        terminal::note(&format!(
            "{file}: no word with {letters} is checked; --against checks those too"
        ));
    }
    Ok(table.into())
}
