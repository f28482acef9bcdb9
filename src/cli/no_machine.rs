//! How `run` and `convert` end when the construction gives them no machine to run or to write.
//!
//! They treat that as `verify` would:
//!
//! | the construction | counts as | exit status |
//! |---|---|---|
//! | panics or crashes | a counterexample | 1 |
//! | skips the input, finds it too large, or times out | undecided | 3 |
//! | gives any other error | bad input | 2 |

use std::path::Path;

use serde_json::json;

use super::options::CommonOptions;
use super::result::CliResult;
use super::terminal;
use crate::check::{AnySubject, NoMachineReason, Obstacle, Property};
use crate::format::{FormatError, path_for_messages};
use crate::search::{ExitStatus, OpenWork, WorkItem};

/// Prints the `reason` why `subject` built no machine from the input in `file`, and returns the
/// exit status. Bad input is returned as an error, for the caller to pass on.
pub(super) fn print_reason(
    reason: NoMachineReason,
    subject: &AnySubject,
    file: &Path,
    common: &CommonOptions,
) -> CliResult<ExitStatus> {
    let name = subject.name();
    let mut failed_properties = Vec::new();
    let mut open = Vec::new();
    match reason {
        NoMachineReason::Panicked(failure) => {
            terminal::error(&format!("{}: {name} fails {failure}", path_for_messages(file)));
            failed_properties.push(Property::Panic);
        }
        // A search would skip this input: the construction declined it, or was too large or slow.
        NoMachineReason::Refused(error) if error.is_a_skip() => {
            let item =
                WorkItem::File { file: path_for_messages(file), subject: Some(name.to_owned()) };
            open.push(OpenWork::Undecided { item, why: Obstacle::of_build_error(&error) });
        }
        NoMachineReason::Refused(error) => {
            let cause = format!("{name} gave no result: {error}");
            return Err(FormatError::new(cause).in_file(file).into());
        }
    }

    terminal::print_open_items(&open);
    if common.json {
        // `results` is where `run` lists its words, of which none was run.
        let fields = json!({"results": [], "failures": failed_properties});
        terminal::print_json_with_open_items(fields, &open)?;
    }
    Ok(ExitStatus::of(!failed_properties.is_empty(), &open))
}
