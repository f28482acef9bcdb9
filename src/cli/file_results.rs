//! The last step of `prove` and `replay`, which both end with a verdict for each of some files.

use std::path::Path;

use super::outside::OutsideOptions;
use super::result::CliResult;
use super::{command_line, terminal};
use crate::report::FileResults;
use crate::search::ExitStatus;

/// Writes `results` as a web page to `html` and as JUnit XML to `junit`, each only if the user gave
/// that path. `outside` names what was under test, unless that is built in. Returns the exit
/// status that the verdicts come to.
pub(super) fn save_file_results(
    mut results: FileResults,
    outside: &OutsideOptions,
    html: Option<&Path>,
    junit: Option<&Path>,
) -> CliResult<ExitStatus> {
    results.command = Some(command_line::current());
    results.command_under_test = outside.describe_command();
    if let Some(path) = html {
        terminal::save_file(path, |out| writeln!(out, "{}", results.to_html()))?;
    }
    if let Some(path) = junit {
        terminal::save_file(path, |out| writeln!(out, "{}", results.to_junit()))?;
    }
    Ok(results.exit_status())
}
