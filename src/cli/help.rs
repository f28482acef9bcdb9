//! The parts of `--help` that are not doc comments on arguments: the headings under which options
//! are listed, and the text at the end of `hennie --help`.
//!
//! An option joins a heading with `help_heading = …` in its `#[arg]` attribute.

/// The heading of the options that say which constructions to check, and against which claims.
pub(super) const UNDER_TEST: &str = "What is on trial";

/// The heading of the options that say which automata to check.
pub(super) const INPUTS: &str = "Inputs";

/// The heading of the options that bound the time, the steps, the memory and the workers.
pub(super) const EFFORT: &str = "Effort";

/// The heading of the options that say what to report, and where to write it.
pub(super) const REPORTS: &str = "Reports";

/// The heading of the options that say how files are read.
pub(super) const READING: &str = "Reading and limits";

/// The heading of the global options, which every subcommand takes.
pub(super) const EVERY_COMMAND: &str = "Options of every command";

/// The abbreviations that `--help` and `hennie list` use, spelt out.
pub(super) const GLOSSARY: &str = "\
Terms:
  1NFA, 2NFA    a one-way or a two-way nondeterministic finite automaton; a
                unary one has a single letter
  DTM           a deterministic Turing machine with one tape
  DHM           a deterministic Hennie machine: a DTM that stays on the cells
                of its input, between two end-markers, and runs in linear time
  wrDTM, wrDHM  a weight-reducing DTM or DHM: each step replaces a symbol by a
                lower one, so each cell gets a bounded number of visits
  n, m          the automaton's number of states, and the word's length";

/// The end of `hennie --help`: some commands to try, and the exit statuses.
pub(super) const EXAMPLES: &str = "\
Examples:
  hennie verify                         check every built-in construction
  hennie verify mine.jff                check them on an automaton of your own
  hennie run mine.jff -c 2nfa-wrdtm ab  run Theorem 1's machine on the word ab
  hennie prove mine.jff -c 2nfa-wrdtm   prove that machine right on every word
  hennie prove -c theorem1 --states 5   prove Theorem 1 for all small automata

Exit status:
  0 all that was asked for was done and holds, 1 a counterexample,
  2 bad input or usage, 3 undecided or unfinished, 130 interrupted";
