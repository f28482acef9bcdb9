//! Checking an *outside* construction, which is one that is not built in.
//!
//! The user supplies one in either of two ways:
//!
//! - `--command CMD` names a program. hennie sends it one input to a line, and it answers each with
//!   a machine, an automaton, or a yes or no.
//! - `--against FILE` names one fixed machine or automaton, the *candidate*. It is treated as a
//!   construction that gives the same answer to every input.
//!
//! | file | its job |
//! |---|---|
//! | [`shell_command`] | It has `--command`, and `--kind` for the class of its inputs. `run`, `convert` and `bounds` take only those two of the options here. |
//! | [`operation`] | It has the options that say what the command computes, and in what form it gets its input. |
//! | [`outside_options`] | It joins `--against` to the options of the two files above, and reads input files in the form that the construction needs. |
//! | [`supplied`] | It has the construction that the options name, and makes a subject of it. |
//! | [`stored_case`] | It finds the subject for a stored counterexample. |
//! | [`repeat`] | It writes the shell command that repeats a failure. |
//! | [`letters`] | It names, for a message, the letters that one file's alphabet has and another's lacks. |

mod letters;
mod operation;
mod outside_options;
mod repeat;
mod shell_command;
mod stored_case;
mod supplied;

pub(super) use letters::describe_missing_letters;
pub(super) use outside_options::OutsideOptions;
pub(super) use shell_command::{ShellCommandOptions, command_as_subject};
pub(super) use stored_case::subject_of;
pub(super) use supplied::SuppliedConstruction;
