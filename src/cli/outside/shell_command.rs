//! `--command`, which names a program of the user's to check, and `--kind`.
//!
//! `--command` may stand in place of `--construction`, which names a built-in subject, except in
//! `triage`. `--kind` names a class of inputs, such as DFAs or regular expressions. With a command
//! it says what the program takes. With or without one, it also says what is generated, and what
//! the user's files must hold. So the methods that read a file and check its kind are here too.

use std::path::Path;
use std::time::Duration;

use clap::Args;

use crate::check::AnySubject;
use crate::cli::command_line::quote;
use crate::cli::help::{INPUTS, UNDER_TEST};
use crate::cli::options::{self, CommonOptions};
use crate::cli::result::{CliResult, ReadResult};
use crate::construction::Construction;
use crate::format::FormatError;
use crate::model::{Document, Kind, NfaExtensions, Operation};
use crate::subjects::{CommandConstruction, MachineRoutine, Routine};

// `--command` with its `--kind` and its time limit. The `///` comments on the fields are the text
// of `--help`.
#[derive(Args, Clone, Default)]
pub(crate) struct ShellCommandOptions {
    /// A construction of your own, as a shell command
    ///
    /// It reads one input to a line, and answers each with one line
    #[arg(long, value_name = "CMD", help_heading = UNDER_TEST)]
    pub command: Option<String>,
    /// What to draw, or what files must hold
    ///
    /// A --command needs it wherever inputs are drawn. For `convert` with no construction, dfa asks
    /// for the minimal DFA
    #[arg(long, value_parser = options::kind_parser(), help_heading = INPUTS)]
    pub kind: Option<Kind>,
    /// How long the command may take over one automaton [default: 10s]
    #[arg(
        long,
        value_name = "TIME",
        value_parser = options::parse_duration,
        help_heading = UNDER_TEST,
        hide_short_help = true
    )]
    command_timeout: Option<Duration>,
}

impl ShellCommandOptions {
    /// The construction that runs `--command`, or `None` if no command was given. Without `--kind`
    /// it takes 2NFAs. What the command prints is read within the limits on size in `common`.
    pub fn command_construction(&self, common: &CommonOptions) -> Option<CommandConstruction> {
        let command = self.command.as_ref()?;
        let mut construction = CommandConstruction::new(command, self.kind.unwrap_or(Kind::TwoWay));
        if let Some(timeout) = self.command_timeout {
            construction = construction.timeout(timeout);
        }
        Some(construction.reader(common.reader))
    }

    /// These options as flags, for the shell command that repeats a failure. If no command was
    /// given, the placeholder `CMD` stands for it.
    pub(super) fn to_flags(&self) -> Vec<String> {
        let mut flags = Vec::new();
        if let Some(kind) = self.kind {
            flags.push(format!("--kind {kind}"));
        }
        if let Some(timeout) = self.command_timeout {
            flags.push(format!("--command-timeout {}", timeout.as_secs_f64()));
        }
        let command = self.command.as_deref().map_or("CMD".to_owned(), quote);
        flags.push(format!("--command {command}"));
        flags
    }

    /// Refuses a `--command` with no `--kind`. A subcommand calls this if it must generate the
    /// command's inputs.
    pub fn check_command_has_kind(&self) -> CliResult<()> {
        if self.command.is_some() && self.kind.is_none() {
            return Err(
                "--command needs --kind: 1nfa, 2nfa, unary-2nfa, dfa, 2dfa, regex or wrdtm".into(),
            );
        }
        Ok(())
    }

    /// Refuses a `--kind` that is not exactly the kind that `subject` takes. This is for `run`,
    /// `convert` and `bounds`. In `verify`, `--kind` may also be narrower, such as DFAs for a
    /// construction that takes 2NFAs.
    pub fn check_kind_matches(&self, subject: &AnySubject) -> CliResult<()> {
        let profile = subject.profile();
        if self.kind.is_some_and(|kind| profile.kind != Some(kind)) {
            let name = subject.name();
            return Err(format!("{name} takes {} here, and no other --kind", profile.takes).into());
        }
        Ok(())
    }

    /// Refuses a `document` that holds an automaton or an expression which is not of `--kind`. A
    /// Turing machine passes, since the document may be a result to check and not an input. `file`
    /// is where the document came from.
    pub(super) fn check_automata_are_of_kind(
        &self,
        document: &Document,
        file: &Path,
    ) -> ReadResult<()> {
        let Some(kind) = self.kind else { return Ok(()) };
        let is_of_kind = document.as_automaton().is_none_or(|automaton| kind.includes(automaton))
            && document.as_operands().is_none_or(|operands| kind.includes_all(operands));
        if !is_of_kind {
            return Err(FormatError::new(format!("it is not of --kind {kind}")).in_file(file));
        }
        Ok(())
    }

    /// Returns `document` unchanged if it is of `--kind`, or if no kind was given. A Turing machine
    /// can only be of the kind `wrdtm`. `file` is where the document came from.
    pub fn require_input_of_kind(&self, document: Document, file: &Path) -> ReadResult<Document> {
        if let Some(kind) = self.kind
            && let Some(machine) = document.as_machine()
        {
            let cause = if kind != Kind::WeightReducing {
                format!("it is a machine, and so not of --kind {kind}")
            } else if !machine.reduces_weight() {
                "it does not reduce weight, and so is not of --kind wrdtm. \
                 `hennie prove` shows a cycle of its rewrites"
                    .to_owned()
            } else {
                return Ok(document);
            };
            return Err(FormatError::new(cause).in_file(file));
        }
        self.check_automata_are_of_kind(&document, file)?;
        Ok(document)
    }

    /// Whether a regular expression in a file is read as it is, and not converted to an automaton.
    pub fn keeps_expressions(&self) -> bool {
        self.kind == Some(Kind::Regex)
    }

    /// Reads the input in `file`, and refuses it unless it is of `--kind`. An automaton with
    /// ε-moves or several initial states is first converted to one with no ε-move and a single
    /// initial state.
    pub fn read(&self, file: &Path, common: &CommonOptions) -> ReadResult<Document> {
        let kept_extensions = NfaExtensions::NONE;
        let parsed = common.read(file, kept_extensions, self.keeps_expressions())?;
        self.require_input_of_kind(parsed.document, file)
    }

    /// Reads from `file` the input from which `subject` builds its one machine, for `run` and
    /// `convert`.
    ///
    /// `symbol` is the value of `--symbol`. Lemma 3's table update has one machine for each tape
    /// symbol, and `symbol` picks the one to show. A subject with no such choice refuses a symbol.
    pub fn read_input_for(
        &self,
        subject: &AnySubject,
        file: &Path,
        symbol: Option<&str>,
        common: &CommonOptions,
    ) -> CliResult<Document> {
        self.check_kind_matches(subject)?;
        let document = self.read(file, common)?;
        let input = subject
            .input_to_show(document, symbol)
            .map_err(|why| FormatError::new(format!("{} {why}", subject.name())).in_file(file))?;
        Ok(input)
    }
}

/// The subject that checks that each answer of `command` has the language of its input.
///
/// A [`Construction`] takes only automata. So a command that takes regular expressions is checked
/// as a [`Routine`] that computes the identity, and one that takes machines as a
/// [`MachineRoutine`].
pub(crate) fn command_as_subject(command: &CommandConstruction) -> AnySubject<'_> {
    match command.kind() {
        Kind::Regex => Routine::of_command(command, Operation::Identity).into(),
        Kind::WeightReducing => MachineRoutine::of_command(command).into(),
        _ => AnySubject::from(command as &dyn Construction),
    }
}
