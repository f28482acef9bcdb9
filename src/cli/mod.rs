//! A file for each subcommand, and a few that they share. Each parses, calls the library and prints.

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

/// Tests constructions, which turn finite automata into Turing machines or into other automata.
/// Those of one paper are built in, and you can add your own.
#[derive(Parser)]
#[command(name = "hennie", version, after_help = format!("{GLOSSARY}\n\n{EXAMPLES}"), max_term_width = 80, args_override_self = true)]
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
    #[arg(long, global = true, value_name = "WHEN", default_value = "auto", help_heading = EVERY_COMMAND)]
    color: ColorChoice,
}

/// A command with the options for reading its inputs.
#[derive(Args)]
struct ArgsWithReadOptions<C: Args, R: Args> {
    #[command(flatten)]
    command: C,
    #[command(flatten)]
    reading: R,
}

impl<C: Args, R: Args + Into<Reader>> ArgsWithReadOptions<C, R> {
    fn run(
        self,
        json: bool,
        run: fn(C, &CommonOptions) -> CliResult<ExitStatus>,
    ) -> CliResult<ExitStatus> {
        run(self.command, &CommonOptions { json, reader: self.reading.into() })
    }
}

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
    /// Decide whether a machine is right on every word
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

/// Runs the `hennie` command on the process's arguments, which is all that the binary does.
///
/// It needs the feature `cli`.
pub fn run_command() -> ExitCode {
    let Cli { command, json, quiet, color } = Cli::parse();
    terminal::set_up(quiet, color);
    let status = match command {
        CliCommand::Verify(command) => command.run(json, verify::VerifyArgs::run),
        CliCommand::Accepts(command) => command.run(json, accepts::AcceptsArgs::run),
        CliCommand::Run(command) => command.run(json, run::RunArgs::run),
        CliCommand::Convert(command) => command.run(json, convert::ConvertArgs::run),
        CliCommand::Generate(command) => command.run(json, generate::GenerateArgs::run),
        CliCommand::Prove(command) => command.run(json, prove::ProveArgs::run),
        CliCommand::Shrink(command) => command.run(json, shrink::ShrinkArgs::run),
        CliCommand::Replay(command) => command.run(json, replay::ReplayArgs::run),
        CliCommand::Triage(command) => command.run(json, triage::TriageArgs::run),
        CliCommand::Campaign(command) => command.run(json, verify::CampaignArgs::run),
        CliCommand::Report(sum) => sum.run(&CommonOptions { json, reader: Reader::default() }),
        CliCommand::Bounds(command) => command.run(json, bounds::BoundsArgs::run),
        CliCommand::List => list::run(json),
        CliCommand::Completions { .. } if json => {
            Err("a completion script has no JSON form".into())
        }
        CliCommand::Completions { shell } => completions(shell),
    };
    let status = status.unwrap_or_else(|error| {
        terminal::error(&error.to_string());
        ExitStatus::BadInput
    });
    ExitCode::from(status as u8)
}

fn completions(shell: clap_complete::Shell) -> CliResult<ExitStatus> {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Cli::command(), "hennie", &mut script);
    terminal::write_to_stdout(|out| out.write_all(&script)).map(|()| ExitStatus::Holds)
}
