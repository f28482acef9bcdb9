//! All the options that name an *outside* construction, which is one that is not built in.
//!
//! `--command` names a program that answers each input. `--against` names a file with one fixed
//! answer, the *candidate*, which is compared with the input. `--kind` names a class of automata,
//! such as DFAs, to which the inputs must belong. The methods here turn the options into a
//! [`SuppliedConstruction`], and read inputs in the form that it needs.

use std::path::{Path, PathBuf};

use clap::Args;

use super::operation::OperationOptions;
use super::shell_command::ShellCommandOptions;
use super::supplied::{SuppliedCommand, SuppliedConstruction};
use crate::cli::help::UNDER_TEST;
use crate::cli::options::CommonOptions;
use crate::cli::result::{CliResult, ReadResult};
use crate::cli::terminal;
use crate::format::path_for_messages;
use crate::model::{Document, NfaExtensions};
use crate::subjects::{CandidateAnswer, CommandConstruction, OperandFeatures};

// `--against`, with all the options of `--command`. The `///` comments on the fields are the text
// of `--help`. `OutsideOptions::default()` has neither `--command` nor `--against`.
#[derive(Args, Default)]
pub(crate) struct OutsideOptions {
    #[command(flatten)]
    pub shell: ShellCommandOptions,
    /// A machine or an automaton to compare with FILE
    ///
    /// `prove` also takes a folder or several files, and grades them
    #[arg(long, value_name = "FILE", conflicts_with = "command", help_heading = UNDER_TEST)]
    pub against: Vec<PathBuf>,
    // What the command computes, such as a union, and in what form it gets its input.
    #[command(flatten)]
    operation_options: OperationOptions,
}

impl OutsideOptions {
    /// Options that name the command in `shell`, if there is one, and nothing else.
    pub fn of_shell_command(shell: ShellCommandOptions) -> Self {
        OutsideOptions { shell, ..OutsideOptions::default() }
    }

    /// Whether `--against` names a folder, or more than one file. Only `prove` takes that, and it
    /// *grades* each file: it compares the file, as an answer to an exercise, with the solution.
    pub fn has_several_answers(&self) -> bool {
        self.against.len() > 1 || self.against.iter().any(|path| path.is_dir())
    }

    /// The program of `--command` with the options that say what it is sent, if there is one.
    pub fn describe_command(&self) -> Option<String> {
        let mut identity = self.shell.command.clone()?;
        let options = self.operation_options;
        if !options.are_default() {
            identity.push_str(&options.features().options_with(options.operation()));
        }
        Some(CommandConstruction::describe(&identity, self.shell.kind))
    }

    /// Refuses an `--operation`, or an option such as `--epsilon-moves`, that does not go with
    /// `--command` and `--kind`.
    pub fn check_operation_options(&self) -> CliResult<()> {
        self.operation_options.check(&self.shell)
    }

    /// Reads the input in `file` as [`Self::read_any_kind`] does, and refuses it unless it is of
    /// `--kind`.
    pub fn read(&self, file: &Path, common: &CommonOptions) -> ReadResult<Document> {
        let document = self.read_any_kind(file, common)?;
        self.shell.require_input_of_kind(document, file)
    }

    /// Reads the input in `file`, whether or not it is of `--kind`. Its ε-moves are kept with
    /// `--epsilon-moves`, its several initial states with `--initial-states`, and a regular
    /// expression if that is the `--kind`. Otherwise they are converted away.
    pub fn read_any_kind(&self, file: &Path, common: &CommonOptions) -> ReadResult<Document> {
        let kept_extensions = self.operation_options.extensions();
        let parsed = common.read(file, kept_extensions, self.shell.keeps_expressions())?;
        if self.shell.command.is_some() {
            note_lost_extensions(file, parsed.lost_extensions);
        }
        Ok(parsed.document)
    }

    /// Reads the machine or the automaton in `file`, which is one of the files of `--against`.
    ///
    /// Its ε-moves, its initial states or its expression are kept as they are, so that a claim such
    /// as `deterministic` is about what its author wrote.
    pub fn read_candidate(
        &self,
        file: &Path,
        common: &CommonOptions,
    ) -> ReadResult<SuppliedConstruction> {
        let keeps_expressions = true;
        let parsed = common.read(file, NfaExtensions::ALL, keeps_expressions)?;
        // A Turing machine passes this check, whatever `--kind` is.
        self.shell.check_automata_are_of_kind(&parsed.document, file)?;
        let answer =
            CandidateAnswer::from_parsed_file(&parsed).map_err(|error| error.in_file(file))?;
        Ok(SuppliedConstruction::Candidate { answer, file: file.to_owned() })
    }

    /// The construction that the options name, or `None` if there is neither `--command` nor
    /// `--against`.
    ///
    /// # Errors
    /// If the options do not go together, or `--against` is not one readable file.
    pub fn supplied_construction(
        &self,
        common: &CommonOptions,
    ) -> CliResult<Option<SuppliedConstruction>> {
        if self.has_several_answers() {
            return Err("--against takes one file here. For several, or a folder: \
                hennie prove SOLUTION --against FOLDER"
                .into());
        }
        self.check_operation_options()?;

        if let Some(file) = self.against.first() {
            return Ok(Some(self.read_candidate(file, common)?));
        }
        let Some(construction) = self.shell.command_construction(common) else { return Ok(None) };
        let command = SuppliedCommand {
            construction,
            options: self.operation_options,
            kind: self.shell.kind,
        };
        Ok(Some(SuppliedConstruction::Command(Box::new(command))))
    }

    /// As [`Self::supplied_construction`], for `replay` and `shrink`. Their inputs come from stored
    /// counterexamples, so a `--kind` without a command would have no effect, and is refused.
    pub fn supplied_for_stored_cases(
        &self,
        common: &CommonOptions,
    ) -> CliResult<Option<SuppliedConstruction>> {
        if self.shell.kind.is_some() && self.shell.command.is_none() {
            return Err("a stored case has its own kind, so --kind needs --command here".into());
        }
        self.supplied_construction(common)
    }
}

/// Tells the user which flags would send `file` to the command as it is, if reading it converted
/// some `lost_extensions` away. An NFA's *extensions* are ε-moves and any number of initial states.
fn note_lost_extensions(file: &Path, lost_extensions: NfaExtensions) {
    let features = OperandFeatures { extensions: lost_extensions, ..OperandFeatures::default() };
    let flags = features.options();
    if !flags.is_empty() {
        let file = path_for_messages(file);
        let flags = flags.join(" ");
        terminal::note(&format!(
            "{file}: the command gets it converted. To send it as it is, give {flags}"
        ));
    }
}
