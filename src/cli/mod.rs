//! The `hennie` command. Each subcommand parses its arguments, calls the library and prints.
//!
//! This file lists the subcommands and dispatches to them. Each has a module of its own name,
//! except that `campaign` is in [`verify`], and `completions` is here. A subcommand's arguments are
//! a clap struct, such as `RunArgs`, whose method `run` does the work and returns an
//! [`ExitStatus`]. A subcommand that checks nothing returns `Holds`, which is status 0. If `run`
//! returns an error instead, [`run_command`] prints the error and exits with status 2.
//!
//! The other modules are shared between the subcommands:
//!
//! | module | its job |
//! |---|---|
//! | [`result`] | It has the `Result` types for errors that end the command, and for those about one file. |
//! | [`help`] | It has the fixed texts of `--help`. |
//! | [`read_options`] | It has the options that say how files are read, such as `--limit-states`. |
//! | [`outside`] | It has the options that name a construction of the user's own. |
//! | [`report_options`] | It has the options that say how a search's report is shown, and shows it. |
//! | [`options`] | It has the remaining shared options, and reads files as the options say. |
//! | [`terminal`] | It does all printing, and has progress bars, output files and Ctrl-C. |
//! | [`outputs`] | It checks the paths of output files before the work starts. |
//! | [`file_results`] | It writes the web page and the JUnit report of `prove` and `replay`. |
//! | [`minimize`] | It shrinks a counterexample for `shrink` and `triage`. |
//! | [`theorem_proofs`] | It makes the proofs for all automata, for `prove` and `verify`. |
//! | [`no_machine`] | It ends `run` and `convert` when a construction builds nothing. |
//! | [`command_line`] | It quotes this process's command line, for reports to show. |
//!
//! # Doc comments are help text
//!
//! clap turns a `///` comment on a parser, on one of its fields or on a subcommand into the text of
//! `--help`, and lists the options in the order of their fields. So throughout this folder, such
//! items are explained to the programmer in `//` comments.

mod accepts;
mod bounds;
mod command_line;
mod convert;
mod file_results;
mod generate;
mod help;
mod list;
mod minimize;
mod no_machine;
mod options;
mod outputs;
mod outside;
mod prove;
mod read_options;
mod replay;
mod report;
mod report_options;
mod result;
mod run;
mod shrink;
mod terminal;
mod theorem_proofs;
mod triage;
mod verify;

use std::process::ExitCode;

use clap::{Args, ColorChoice, CommandFactory, Parser, Subcommand};

use crate::format::Reader;
use crate::search::ExitStatus;
use help::{EVERY_COMMAND, EXAMPLES, GLOSSARY};
use options::CommonOptions;
use read_options::{
    AnswerReadOptions, CounterexampleReadOptions, DrawnInputReadOptions, FileReadOptions,
};
use result::CliResult;

// The whole command line: a subcommand, and the options that every subcommand takes.
/// Tests constructions, which turn finite automata into Turing machines or into other automata.
/// Those of one paper are built in, and you can add your own.
#[derive(Parser)]
#[command(
    name = "hennie",
    version,
    after_help = format!("{GLOSSARY}\n\n{EXAMPLES}"),
    max_term_width = 80,
    args_override_self = true
)]
struct Cli {
    #[command(subcommand)]
    command: CliCommand,
    /// Print one JSON document on standard output
    #[arg(long, global = true, help_heading = EVERY_COMMAND)]
    json: bool,
    /// Print no notes, warnings or progress
    #[arg(short, long, global = true, help_heading = EVERY_COMMAND)]
    quiet: bool,
    /// When to use colours
    #[arg(
        long,
        global = true,
        value_name = "WHEN",
        default_value = "auto",
        help_heading = EVERY_COMMAND
    )]
    color: ColorChoice,
}

// Each subcommand is paired with the smallest set of `read_options` that covers what it reads. From
// the smallest up, the sets are for a subcommand that only draws its inputs, that also reads an
// outside program's answers, that also reads counterexamples, and that also reads the user's files.
#[derive(Subcommand)]
enum CliCommand {
    /// Search for counterexamples, on the given automata or on generated ones
    Verify(ArgsWithReadOptions<verify::VerifyArgs, FileReadOptions>),
    /// Say whether an automaton accepts some words
    Accepts(ArgsWithReadOptions<accepts::AcceptsArgs, FileReadOptions>),
    /// Run a machine on some words
    Run(ArgsWithReadOptions<run::RunArgs, FileReadOptions>),
    /// Write a machine's table, or an automaton in another format
    Convert(ArgsWithReadOptions<convert::ConvertArgs, FileReadOptions>),
    /// Print the automata and words that verify draws, as JSON Lines
    Generate(ArgsWithReadOptions<generate::GenerateArgs, DrawnInputReadOptions>),
    /// Decide whether a machine or a theorem is right on every word
    Prove(ArgsWithReadOptions<prove::ProveArgs, FileReadOptions>),
    /// Make a counterexample as small as possible
    Shrink(ArgsWithReadOptions<shrink::ShrinkArgs, FileReadOptions>),
    /// Run archived counterexamples again
    Replay(ArgsWithReadOptions<replay::ReplayArgs, FileReadOptions>),
    /// Turn a fuzzer's finds into small counterexamples in an archive
    Triage(ArgsWithReadOptions<triage::TriageArgs, CounterexampleReadOptions>),
    /// Run a long verify that keeps its progress in a folder and resumes from it
    Campaign(ArgsWithReadOptions<verify::CampaignArgs, FileReadOptions>),
    /// Add up campaigns, or the parts of one
    Report(report::ReportArgs),
    /// Measure how the machines grow, and compare that with their bounds
    Bounds(ArgsWithReadOptions<bounds::BoundsArgs, AnswerReadOptions>),
    /// List the constructions and their claims
    List,
    /// Print a completion script for a shell
    Completions { shell: clap_complete::Shell },
}

// A subcommand's own arguments `C`, followed by the options `R` that say how its inputs are read.
#[derive(Args)]
struct ArgsWithReadOptions<C: Args, R: Args> {
    #[command(flatten)]
    args: C,
    #[command(flatten)]
    read_options: R,
}

impl<C: Args, R: Args + Into<Reader>> ArgsWithReadOptions<C, R> {
    /// Calls `subcommand` with its own arguments, and with the [`CommonOptions`] that the read
    /// options and the global flag `--json` make.
    fn run(
        self,
        json: bool,
        subcommand: fn(C, &CommonOptions) -> CliResult<ExitStatus>,
    ) -> CliResult<ExitStatus> {
        let common = CommonOptions { json, reader: self.read_options.into() };
        subcommand(self.args, &common)
    }
}

/// Runs the `hennie` command on the process's arguments, which is all that the binary does.
///
/// It needs the feature `cli`.
pub fn run_command() -> ExitCode {
    let Cli { command, json, quiet, color } = Cli::parse();
    terminal::set_up(quiet, color);
    let status = match run_subcommand(command, json) {
        Ok(status) => status,
        Err(error) => {
            terminal::error(&error.to_string());
            ExitStatus::BadInput
        }
    };
    ExitCode::from(status as u8)
}

/// Hands `command` to its module. `json` is the global flag `--json`.
fn run_subcommand(command: CliCommand, json: bool) -> CliResult<ExitStatus> {
    match command {
        CliCommand::Verify(args) => args.run(json, verify::VerifyArgs::run),
        CliCommand::Accepts(args) => args.run(json, accepts::AcceptsArgs::run),
        CliCommand::Run(args) => args.run(json, run::RunArgs::run),
        CliCommand::Convert(args) => args.run(json, convert::ConvertArgs::run),
        CliCommand::Generate(args) => args.run(json, generate::GenerateArgs::run),
        CliCommand::Prove(args) => args.run(json, prove::ProveArgs::run),
        CliCommand::Shrink(args) => args.run(json, shrink::ShrinkArgs::run),
        CliCommand::Replay(args) => args.run(json, replay::ReplayArgs::run),
        CliCommand::Triage(args) => args.run(json, triage::TriageArgs::run),
        CliCommand::Campaign(args) => args.run(json, verify::CampaignArgs::run),
        CliCommand::Report(args) => args.run(&CommonOptions { json, reader: Reader::default() }),
        CliCommand::Bounds(args) => args.run(json, bounds::BoundsArgs::run),
        CliCommand::List => list::run(json),
        CliCommand::Completions { .. } if json => {
            Err("a completion script has no JSON form".into())
        }
        CliCommand::Completions { shell } => print_completions(shell),
    }
}

/// `hennie completions`: prints the script with which `shell` completes hennie's arguments.
fn print_completions(shell: clap_complete::Shell) -> CliResult<ExitStatus> {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Cli::command(), "hennie", &mut script);
    terminal::write_to_stdout(|out| out.write_all(&script))?;
    Ok(ExitStatus::Holds)
}
