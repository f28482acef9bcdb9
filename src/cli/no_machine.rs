//! How `run` and `convert` end when the construction gives them nothing to run or to write.

use std::path::Path;

use serde_json::json;

use super::options::CommonOptions;
use super::result::CliResult;
use super::terminal;
use crate::check::{AnySubject, NoMachineReason, Obstacle, Property};
use crate::format::{FormatError, path_for_messages};
use crate::search::{ExitStatus, OpenWork, WorkItem};

/// `why` is what `subject` did with the input in `file`. As in `verify`, a crash is a counterexample,
/// and an input that is skipped or times out stays open.
pub(super) fn print_reason(
    why: NoMachineReason,
    subject: &AnySubject,
    file: &Path,
    common: &CommonOptions,
) -> CliResult<ExitStatus> {
    let mut failures = Vec::new();
    let mut open = Vec::new();
    match why {
        NoMachineReason::Panicked(failure) => {
            terminal::error(&format!(
                "{}: {} fails {failure}",
                path_for_messages(file),
                subject.name()
            ));
            failures.push(Property::Panic);
        }
        NoMachineReason::Refused(error) if error.is_a_skip() => {
            let subject = Some(subject.name().to_owned());
            let item = WorkItem::File { file: path_for_messages(file), subject };
            open.push(OpenWork::Undecided { item, why: Obstacle::of_refusal(&error) });
        }
        NoMachineReason::Refused(error) => {
            let cause = format!("{} gave no result: {error}", subject.name());
            return Err(FormatError::new(cause).in_file(file).into());
        }
    }
    terminal::print_open_items(&open);
    if common.json {
        terminal::print_json_with_open_items(json!({"results": [], "failures": failures}), &open)?;
    }
    Ok(ExitStatus::of(!failures.is_empty(), &open))
}
