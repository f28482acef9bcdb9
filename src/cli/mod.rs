//! A file for each subcommand, and a few that they share. Each parses, calls the library and prints.

mod accepts;
mod bounds;
mod command_line;
mod convert;
mod generate;
mod grade;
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

use crate::search::ExitStatus;
use options::Common;

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;
/// The result of reading one file, where the other files may go on without it.
type Read<T> = std::result::Result<T, crate::format::FormatError>;

const EXAMPLES: &str = "\
Examples:
  hennie verify                         check every built-in construction
  hennie verify mine.jff                check them on an automaton of your own
  hennie run mine.jff -c 2nfa-wrdtm ab  run Theorem 1's machine on the word ab
  hennie prove mine.jff -c 2nfa-wrdtm   prove that machine right on every word

Exit status:
  0 all that was checked holds, 1 a counterexample, 2 bad input or usage,
  3 undecided, 130 interrupted";

/// Tests constructions, which turn finite automata into Turing machines or into other automata.
/// Those of one paper are built in, and you can add your own.
#[derive(Parser)]
#[command(name = "hennie", version, after_help = format!("{GLOSSARY}\n\n{EXAMPLES}"), max_term_width = 80, args_override_self = true)]
struct Cli {
    #[command(subcommand)]
    command: Command,
    #[command(flatten)]
    common: Common,
}

#[derive(Subcommand)]
enum Command {
    /// Search for counterexamples, on the given automata or on generated ones
    Verify(verify::Verify),
    /// Say whether an automaton accepts some words
    Accepts(accepts::Accepts),
    /// Run a machine on some words
    Run(run::Run),
    /// Write a machine's table, or an automaton in another format
    Convert(convert::Convert),
    /// Print the automata and words that verify draws, as JSON Lines
    Generate(generate::Generate),
    /// Decide whether a machine is right on every word
    Prove(prove::Prove),
    /// Make a counterexample as small as possible
    Shrink(shrink::Shrink),
    /// Run archived counterexamples again
    Replay(replay::Replay),
    /// Turn a fuzzer's finds into small counterexamples in an archive
    Triage(triage::Triage),
    /// Run a long verify that keeps its progress in a folder and resumes from it
    Campaign(verify::Resumable),
    /// Add up campaigns, or the parts of one
    Report(report::Sum),
    /// Measure how the machines grow, and compare that with their bounds
    Bounds(bounds::Bounds),
    /// List the constructions and their claims
    List,
    /// Print a completion script for a shell
    Completions { shell: clap_complete::Shell },
}

/// Runs the `hennie` command on the process's arguments, which is all that the binary does.
///
/// It needs the feature `cli`.
pub fn run_command() -> ExitCode {
    let Cli { command, common } = Cli::parse();
    terminal::set_up(common.quiet, common.color);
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

/// The abbreviations that `--help` and `list` use, spelt out.
const GLOSSARY: &str = "\
Terms:
  1NFA, 2NFA    a one-way or a two-way nondeterministic finite automaton; a
                unary one has a single letter
  DTM           a deterministic Turing machine with one tape
  DHM           a deterministic Hennie machine: a DTM that stays on the cells
                of its input, between two end-markers, and runs in linear time
  wrDTM, wrDHM  a weight-reducing DTM or DHM: each step replaces a symbol by a
                lower one, so each cell gets a bounded number of visits
  n, m          the automaton's number of states, and the word's length";
