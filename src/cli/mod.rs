//! A file for each subcommand, and a few that they share. Each parses, calls the library and prints.

mod accepts;
mod bounds;
mod convert;
mod generate;
mod inputs;
mod list;
mod monitor;
mod observations;
mod options;
mod outputs;
mod outside;
mod prove;
mod replay;
mod report;
mod run;
mod scope;
mod shrink;
mod terminal;
mod triage;
mod verify;

use std::process::ExitCode;

use clap::{CommandFactory, Parser, Subcommand};
use hennie::ExitStatus;

use options::Common;

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

const EXAMPLES: &str = "\
Examples:
  hennie verify                               check every construction on generated automata
  hennie verify mine.jff                      check them on an automaton of your own
  hennie run mine.jff -c 2nfa-wrdtm ab abb    run Theorem 1's machine on two words
  hennie prove mine.jff -c 2nfa-wrdtm         prove it right on every word

Exit status: 0 all that was checked holds, 1 a counterexample, 2 bad input or usage,
3 undecided, 130 interrupted.";

/// Turns finite automata into small linear-time Turing machines, and tries hard to break them.
#[derive(Parser)]
#[command(name = "hennie", version, after_help = EXAMPLES, max_term_width = 100, args_override_self = true)]
struct Cli {
    #[command(subcommand)]
    command: Command,
    #[command(flatten)]
    common: Common,
}

#[derive(Subcommand)]
enum Command {
    /// Check constructions against the oracle, on the given automata or on generated ones
    Verify(verify::Verify),
    /// Give the oracle's verdicts on some words
    Accepts(accepts::Accepts),
    /// Run a machine on some words
    Run(run::Run),
    /// Write a machine's table, or an automaton in another format
    Convert(convert::Convert),
    /// Print the automata and words that verify draws, as JSON Lines
    Generate(generate::Generate),
    /// Decide whether a machine is right on every word
    Prove(prove::Prove),
    /// Minimize a counterexample
    Shrink(shrink::Shrink),
    /// Run archived counterexamples again
    Replay(replay::Replay),
    /// Turn a fuzzer's artifacts into minimized counterexamples in an archive
    Triage(triage::Triage),
    /// A long verify that keeps its progress in a folder and resumes from it
    Campaign(verify::Resumable),
    /// Add up campaigns or their shards
    Report(report::Sum),
    /// Compare stated, declared and measured growth
    Bounds(bounds::Bounds),
    /// List the constructions and their claims
    List,
    /// Print a completion script for a shell
    Completions { shell: clap_complete::Shell },
}

/// Runs the command on the process's arguments.
pub fn main() -> ExitCode {
    let Cli { command, common } = Cli::parse();
    let status = match command {
        Command::Verify(verify) => verify.run(&common),
        Command::Accepts(accepts) => accepts.run(&common),
        Command::Run(run) => run.run(&common),
        Command::Convert(convert) => convert.run(&common),
        Command::Generate(generate) => generate.run(&common),
        Command::Prove(prove) => prove.run(&common),
        Command::Shrink(shrink) => shrink.run(&common),
        Command::Replay(replay) => replay.run(&common),
        Command::Triage(triage) => triage.run(&common),
        Command::Campaign(campaign) => campaign.run(&common),
        Command::Report(sum) => sum.run(&common),
        Command::Bounds(bounds) => bounds.run(&common),
        Command::List => list::run(&common),
        Command::Completions { shell } => completions(shell),
    };
    let status = status.unwrap_or_else(|error| {
        terminal::error(&error.to_string());
        ExitStatus::BadInput
    });
    ExitCode::from(status as u8)
}

fn completions(shell: clap_complete::Shell) -> Result<ExitStatus> {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Cli::command(), "hennie", &mut script);
    terminal::write(|out| out.write_all(&script)).map(|()| ExitStatus::Holds)
}
