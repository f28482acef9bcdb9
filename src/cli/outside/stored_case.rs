//! Finding the subject on which `replay` and `shrink` run a stored counterexample.
//!
//! A counterexample stores the name of the construction that failed. That is enough to find a
//! built-in construction. An *outside* one, which is the user's own, must be supplied again as
//! a program with `--command` or as a file of its result with `--against`, since hennie never runs
//! a command that it reads from a file.

use super::shell_command::command_as_subject;
use super::supplied::SuppliedConstruction;
use crate::check::AnySubject;
use crate::cli::result::ReadResult;
use crate::counterexample::{Counterexample, names_rust_code};
use crate::format::FormatError;
use crate::model::Document;
use crate::subjects::{self, MachineRoutine, UnknownSubject};

/// The built-in subject that `counterexample` names, or else the `supplied` construction.
///
/// # Errors
/// If the counterexample is about an outside construction, and none is supplied.
pub(crate) fn subject_of<'a>(
    counterexample: &Counterexample,
    supplied: Option<&'a SuppliedConstruction>,
) -> ReadResult<AnySubject<'a>> {
    if let Some(built_in) = counterexample.built_in() {
        return Ok(built_in.clone());
    }
    let Some(supplied) = supplied else {
        let name_clause = name_clause(counterexample.construction());
        let advice = if counterexample.is_about_rust_code() {
            format!("which was written in Rust; {}", Counterexample::REPLAY_IN_RUST)
        } else {
            "which only --command or --against can run".to_owned()
        };
        let message = format!("it is about an outside construction{name_clause}, {advice}");
        return Err(FormatError::new(message));
    };
    let SuppliedConstruction::Command(command) = supplied else { return Ok(supplied.subject()) };

    // The stored input decides how the command is called, and `--operation` does not. Operands
    // record their operation, and the form in which they were sent, such as with ε-moves or as
    // expressions.
    match &counterexample.case().input {
        Document::Operands(operands) => Ok(command.routine().configured_for(operands).into()),
        Document::Machine(_) => Ok(MachineRoutine::of_command(&command.construction).into()),
        _ => Ok(command_as_subject(&command.construction)),
    }
}

/// The clause of the error message that gives an outside construction's `name`, with a leading
/// space. It also points out a built-in construction with the same name or a similar one.
///
/// The clause is empty for the fixed names that hennie gives to any command and to any file of
/// `--against`, since those tell the user nothing.
fn name_clause(name: &str) -> String {
    if !names_rust_code(name) {
        return String::new();
    }
    match subjects::subject(name) {
        Ok(built_in) => format!(" called {name:?} (and not the built-in {})", built_in.name()),
        Err(UnknownSubject { nearest: Some(nearest), .. }) => {
            format!(" called {name:?} (unless that is {nearest} misspelt)")
        }
        Err(_) => format!(" called {name:?}"),
    }
}
