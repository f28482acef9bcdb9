//! The options that name a construction which is not built in.

use std::collections::HashSet;
use std::path::{Path, PathBuf};
use std::time::Duration;

use clap::Args;
use itertools::{Itertools, chain};

use super::command_line::quote;
use super::help::{INPUTS, UNDER_TEST};
use super::options::{self, CommonOptions};
use super::result::{CliResult, ReadResult};
use super::terminal;
use crate::check::AnySubject;
use crate::construction::Construction;
use crate::counterexample::Counterexample;
use crate::format::{FormatError, path_for_messages};
use crate::model::{Automaton, Document, Kind, NfaExtensions, Operation};
use crate::subjects::{CandidateAnswer, CommandConstruction, Routine, UnknownSubject};

#[derive(Args, Default)]
pub(super) struct OutsideOptions {
    #[command(flatten)]
    pub shell: ShellCommandOptions,
    /// A machine or an automaton to compare with FILE
    ///
    /// `prove` also takes a folder or several files, and grades them
    #[arg(long, value_name = "FILE", conflicts_with = "command", help_heading = UNDER_TEST)]
    pub against: Vec<PathBuf>,
    #[command(flatten)]
    pub job: OperationOptions,
}

/// What the command is given and held to, beyond one of the paper's automata and its language.
#[derive(Args, Clone, Copy, Default)]
pub(super) struct OperationOptions {
    /// What the command does, such as union or is-empty
    ///
    /// Where that takes two automata, it gets a JSON array
    #[arg(long, value_name = "NAME", help_heading = UNDER_TEST)]
    operation: Option<Operation>,
    /// Send the command ε-moves, as transitions whose symbol is null
    #[arg(long, help_heading = INPUTS, hide_short_help = true)]
    epsilon_moves: bool,
    /// Send the command several initial states, with `initial` as a list
    #[arg(long, help_heading = INPUTS, hide_short_help = true)]
    initial_states: bool,
    /// That of [`Shell`].
    #[arg(skip)]
    kind: Option<Kind>,
}

impl OperationOptions {
    fn forms(self) -> NfaExtensions {
        let mut forms = NfaExtensions::NONE;
        (forms.epsilon_moves, forms.initial_states) = (self.epsilon_moves, self.initial_states);
        forms
    }

    fn is_plain(self) -> bool {
        self.kind != Some(Kind::Regex)
            && self.operation.unwrap_or_default() == Operation::Identity
            && self.forms() == NfaExtensions::NONE
    }

    fn routine(self, command: &CommandConstruction) -> Routine<'_> {
        let routine = Routine::of_command(command, self.operation.unwrap_or_default());
        let routine = self.kind.into_iter().fold(routine, Routine::on);
        let routine = if self.epsilon_moves { routine.epsilon_moves() } else { routine };
        if self.initial_states { routine.initial_states() } else { routine }
    }

    fn check(self, shell: &ShellCommandOptions) -> CliResult<()> {
        match shell.kind {
            _ if shell.command.is_none() && !self.is_plain() => Err("--operation, --epsilon-moves and --initial-states say what a command gets, so they need --command".into()),
            Some(kind) if kind != Kind::OneWay && self.forms() != NfaExtensions::NONE => Err("only one-way nondeterministic automata have ε-moves and several initial states: give --kind 1nfa".into()),
            _ => Ok(()),
        }
    }
}

/// `--command`, which may stand wherever `--construction` may.
#[derive(Args, Clone, Default)]
pub(super) struct ShellCommandOptions {
    /// A construction of your own, as a shell command
    ///
    /// It reads one input to a line, and answers each with one line
    #[arg(long, value_name = "CMD", help_heading = UNDER_TEST)]
    pub command: Option<String>,
    /// What to draw, or what the files must hold
    ///
    /// A --command needs it wherever inputs are drawn
    #[arg(long, value_parser = options::kind_parser(), help_heading = INPUTS)]
    pub kind: Option<Kind>,
    /// How long the command may take over one automaton [default: 10s]
    #[arg(long, value_name = "TIME", value_parser = options::parse_duration, help_heading = UNDER_TEST, hide_short_help = true)]
    command_timeout: Option<Duration>,
}

impl ShellCommandOptions {
    pub fn command_construction(&self, common: &CommonOptions) -> Option<CommandConstruction> {
        let command =
            CommandConstruction::new(self.command.as_ref()?, self.kind.unwrap_or(Kind::TwoWay));
        Some(
            self.command_timeout
                .into_iter()
                .fold(command, CommandConstruction::timeout)
                .reader(common.reader),
        )
    }

    fn options(&self) -> impl Iterator<Item = String> {
        chain!(
            self.kind.map(|kind| format!("--kind {kind}")),
            self.command_timeout.map(|time| format!("--command-timeout {}", time.as_secs_f64())),
            [format!("--command {}", self.command.as_deref().map_or("CMD".to_owned(), quote))],
        )
    }

    /// Refuses a `--command` with no `--kind`, for a subcommand that must draw its automata.
    pub fn check_command_has_kind(&self) -> CliResult<()> {
        if self.command.is_some() && self.kind.is_none() {
            return Err("--command needs --kind: 1nfa, 2nfa, unary-2nfa, dfa, 2dfa or regex".into());
        }
        Ok(())
    }

    /// Refuses a `--kind` that is not the one of `subject`, for a subcommand that cannot narrow what a
    /// built-in construction takes.
    pub fn check_kind_matches(&self, subject: &AnySubject) -> CliResult<()> {
        let profile = subject.profile();
        if self.kind.is_some_and(|kind| profile.kind != Some(kind)) {
            let (name, takes) = (subject.name(), profile.takes);
            return Err(format!("{name} takes {takes} here, and no other --kind").into());
        }
        Ok(())
    }

    /// `document`, which is in `file`, unless it is an automaton of another `--kind`.
    pub fn admitted(&self, document: Document, file: &Path) -> ReadResult<Document> {
        let includes = |kind: &Kind| {
            document.as_automaton().is_none_or(|automaton| kind.includes(automaton))
                && document.as_operands().is_none_or(|operands| kind.includes_all(operands))
        };
        match self.kind.filter(|kind| !includes(kind)) {
            Some(kind) => {
                Err(FormatError::new(format!("it is not of --kind {kind}")).in_file(file))
            }
            None => Ok(document),
        }
    }

    /// As [`Shell::admitted`], for an input. No `--kind` includes a machine.
    pub fn require_input_of_kind(&self, document: Document, file: &Path) -> ReadResult<Document> {
        if let Some(kind) = self.kind
            && document.as_machine().is_some()
        {
            let cause = format!("it is a machine, and so not of --kind {kind}");
            return Err(FormatError::new(cause).in_file(file));
        }
        self.admitted(document, file)
    }

    /// Whether an expression is read as it is, and not converted to an automaton.
    pub fn keeps_expressions(&self) -> bool {
        self.kind == Some(Kind::Regex)
    }

    /// The input in `file`, in the form that `--kind` names.
    pub fn read(&self, file: &Path, common: &CommonOptions) -> ReadResult<Document> {
        let reading = common.read(file, NfaExtensions::NONE, self.keeps_expressions())?;
        self.require_input_of_kind(reading.document, file)
    }

    /// What `subject` builds its one machine from, for `run` and `convert`. See
    /// [`AnySubject::focus`] for `symbol`.
    pub fn read_input_for(
        &self,
        subject: &AnySubject,
        file: &Path,
        symbol: Option<&str>,
        common: &CommonOptions,
    ) -> CliResult<Document> {
        self.check_kind_matches(subject)?;
        let refusal = |why| FormatError::new(format!("{} {why}", subject.name())).in_file(file);
        Ok(subject.input_to_show(self.read(file, common)?, symbol).map_err(refusal)?)
    }
}

pub(super) fn command_as_subject(command: &CommandConstruction) -> AnySubject<'_> {
    match command.kind() {
        Kind::Regex => Routine::of_command(command, Operation::Identity).into(),
        _ => AnySubject::from(command as &dyn Construction),
    }
}

/// The user's own construction.
pub(super) enum SuppliedConstruction {
    Command(Box<CommandConstruction>, OperationOptions),
    /// The answer after `--against`, and the file that it came from.
    Candidate(CandidateAnswer, PathBuf),
}

impl SuppliedConstruction {
    pub fn subject(&self) -> AnySubject<'_> {
        match self {
            SuppliedConstruction::Command(command, job) if job.is_plain() => {
                command_as_subject(command)
            }
            SuppliedConstruction::Command(command, job) => job.routine(command).into(),
            SuppliedConstruction::Candidate(candidate, _) => {
                let mut subject = AnySubject::from(candidate as &dyn Construction);
                // An answer does not choose the words on which it is judged.
                subject.is_held_to_all_words = true;
                subject.must_be_proved = !matches!(candidate, CandidateAnswer::Machine(_));
                subject
            }
        }
    }

    /// How many automata make one input.
    pub fn arity(&self) -> usize {
        if let SuppliedConstruction::Command(_, job) = self {
            job.operation.unwrap_or_default().arity()
        } else {
            1
        }
    }

    /// The input that `documents` make together. The first is in `file`.
    pub fn make_input(&self, documents: &[Document], file: &Path) -> ReadResult<Document> {
        match (self, documents) {
            (SuppliedConstruction::Command(command, job), _) if !job.is_plain() => {
                let refusal = |why| FormatError::new(why).in_file(file);
                Ok(job.routine(command).operands(documents).map_err(refusal)?.into())
            }
            (_, [Document::Automaton(automaton), ..]) => Ok(self.widen(automaton, file).into()),
            _ => Ok(documents[0].clone()),
        }
    }

    /// `automaton`, which is in `file`, with every letter that it is to be compared on.
    fn widen(&self, automaton: &Automaton, file: &Path) -> Automaton {
        let SuppliedConstruction::Candidate(candidate, own_file) = self else {
            return automaton.clone();
        };
        let wide = candidate.add_its_letters_to(automaton);
        for (alphabet, file) in [
            (automaton.alphabet(), file),
            (candidate.alphabet().unwrap_or(wide.alphabet()), own_file),
        ] {
            let takes_any = alphabet.iter().any(|name| name == Automaton::ANY_OTHER_LETTER);
            if let Some(letters) =
                describe_missing_letters(wide.alphabet(), alphabet).filter(|_| !takes_any)
            {
                let file = path_for_messages(file);
                terminal::note(&format!(
                    "{file} lacks {letters}, so it rejects every word that has one"
                ));
            }
        }
        wide
    }
}

/// The first few letters of `all` that are not in `some`, in words.
pub(super) fn describe_missing_letters(all: &[String], some: &[String]) -> Option<String> {
    let some: HashSet<_> = some.iter().collect();
    let beyond = all.iter().filter(|name| !some.contains(name)).collect_vec();
    let names = beyond.iter().take(5).map(|name| format!("{name:?}")).join(", ");
    match beyond.len() {
        0 => None,
        1 => Some(format!("the letter {names}")),
        2..=5 => Some(format!("the letters {names}")),
        count => Some(format!("the letters {names} and {} more", count - 5)),
    }
}

impl OutsideOptions {
    /// Whether `--against` names a folder, or more than one file.
    pub fn has_several_answers(&self) -> bool {
        self.against.len() > 1 || self.against.iter().any(|path| path.is_dir())
    }

    pub fn check_operation_options(&self) -> CliResult<()> {
        self.job.check(&self.shell)
    }

    /// The input in `file`, converted only as far as the construction needs it.
    pub fn read(&self, file: &Path, common: &CommonOptions) -> ReadResult<Document> {
        self.shell.require_input_of_kind(self.read_any_kind(file, common)?, file)
    }

    /// As [`Outside::read`], even if the input is not of `--kind`.
    pub fn read_any_kind(&self, file: &Path, common: &CommonOptions) -> ReadResult<Document> {
        let reading = common.read(file, self.job.forms(), self.shell.keeps_expressions())?;
        let lost = [
            (reading.lost_forms.epsilon_moves, "--epsilon-moves"),
            (reading.lost_forms.initial_states, "--initial-states"),
        ];
        let options =
            lost.into_iter().filter_map(|(is_lost, option)| is_lost.then_some(option)).join(" ");
        if !options.is_empty() && self.shell.command.is_some() {
            let file = path_for_messages(file);
            terminal::note(&format!(
                "{file}: the command gets it converted. To send it as it is, give {options}"
            ));
        }
        Ok(reading.document)
    }

    /// The machine or the automaton in one of the files of `--against`.
    pub fn read_candidate(
        &self,
        path: &Path,
        common: &CommonOptions,
    ) -> ReadResult<SuppliedConstruction> {
        let reading = common.read(path, NfaExtensions::ALL, true)?;
        self.shell.admitted(reading.document.clone(), path)?;
        let candidate = CandidateAnswer::of(&reading).map_err(|error| error.in_file(path))?;
        Ok(SuppliedConstruction::Candidate(candidate, path.to_owned()))
    }

    /// The construction that the options name, if any.
    pub fn supplied_construction(
        &self,
        common: &CommonOptions,
    ) -> CliResult<Option<SuppliedConstruction>> {
        if self.has_several_answers() {
            return Err("--against takes one file here. For several, or a folder: hennie prove SOLUTION --against FOLDER".into());
        }
        self.check_operation_options()?;
        if let Some(path) = self.against.first() {
            return Ok(Some(self.read_candidate(path, common)?));
        }
        let (command, job) = (
            self.shell.command_construction(common),
            OperationOptions { kind: self.shell.kind, ..self.job },
        );
        Ok(command.map(|command| SuppliedConstruction::Command(Box::new(command), job)))
    }

    /// As [`Outside::construction`], for a command that runs stored cases.
    pub fn supplied_for_stored_cases(
        &self,
        common: &CommonOptions,
    ) -> CliResult<Option<SuppliedConstruction>> {
        if self.shell.kind.is_some() && self.shell.command.is_none() {
            return Err("a stored case has its own kind, so --kind needs --command here".into());
        }
        self.supplied_construction(common)
    }

    /// The shell command that shows `counterexample` again. It names only what the user gave just
    /// now, and never a command that a file holds.
    pub fn repeat_command(
        &self,
        counterexample: &Counterexample,
        common: &CommonOptions,
    ) -> String {
        let mut options = common.reading_flags();
        if CandidateAnswer::NAMES.contains(&counterexample.construction()) {
            let file = self.against.first().and_then(|file| file.to_str());
            options.push(format!("--against={}", file.map_or("FILE".to_owned(), quote)));
        } else if counterexample.built_in().is_none() {
            options.extend(self.shell.options());
        }
        let replay = ["hennie replay --strict".to_owned()].iter().chain(&options).join(" ");
        match counterexample.file().and_then(Path::to_str) {
            Some(file) if file.starts_with('-') => format!("{replay} -- {}", quote(file)),
            Some(file) => format!("{replay} {}", quote(file)),
            None => format!("printf %s {} | {replay} -", quote(&counterexample.to_json())),
        }
    }
}

/// The subject that `counterexample` names: a built-in one, or else the user's own `outside`.
pub(super) fn subject_of<'a>(
    counterexample: &Counterexample,
    outside: Option<&'a SuppliedConstruction>,
) -> ReadResult<AnySubject<'a>> {
    Ok(match (counterexample.built_in(), outside, counterexample.case().input.as_operands()) {
        (Some(built_in), ..) => built_in.clone(),
        // The case says what its operation is, and in what form it was sent.
        (_, Some(SuppliedConstruction::Command(command, job)), Some(operands)) => {
            job.routine(command).configured_for(operands).into()
        }
        (_, Some(SuppliedConstruction::Command(command, _)), None) => command_as_subject(command),
        (_, Some(candidate), _) => candidate.subject(),
        (_, None, _) => {
            let name = counterexample.construction();
            let is_anonymous =
                name == CommandConstruction::NAME || CandidateAnswer::NAMES.contains(&name);
            let aside = match crate::subjects::subject(name) {
                _ if is_anonymous => String::new(),
                Ok(ours) => format!(" called {name:?} (and not the built-in {})", ours.name()),
                Err(UnknownSubject { nearest: Some(ours), .. }) => {
                    format!(" called {name:?} (unless that is {ours} misspelt)")
                }
                Err(_) => format!(" called {name:?}"),
            };
            let cause = format!(
                "it is about an outside construction{aside}, which only --command or --against can run"
            );
            return Err(FormatError::new(cause));
        }
    })
}
