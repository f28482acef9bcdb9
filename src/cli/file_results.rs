//! The last step of `prove` and `replay`, which both end with a verdict for each of some files.

use std::path::Path;

use super::outside::OutsideOptions;
use super::result::CliResult;
use super::terminal;
use crate::report::{Contents, FileResults};
use crate::search::ExitStatus;

/// Writes `contents` as a web page to `html`, and `results` as JUnit XML to `junit`, each only if
/// the user gave that path. `outside` names what was under test, unless that is built in. Returns
/// the exit status that the verdicts come to.
pub(super) fn save_file_results(
    contents: &Contents,
    results: &FileResults,
    outside: &OutsideOptions,
    html: Option<&Path>,
    junit: Option<&Path>,
) -> CliResult<ExitStatus> {
    if let Some(path) = html {
        terminal::save_page(path, contents, Vec::new())?;
    }
    if let Some(path) = junit {
        let xml = results.to_junit(outside.describe_command());
        terminal::save_file(path, |out| writeln!(out, "{xml}"))?;
    }
    Ok(results.exit_status())
}
