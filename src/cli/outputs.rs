//! Output files. Their paths are tried before a run, so that no work is lost and no input is written over.

use std::path::{Path, PathBuf};

use same_file::Handle;

use super::result::CliResult;
use super::{command_line, terminal};
use crate::report::FileResults;
use crate::search::ExitStatus;

/// Refuses an output that is one of the `inputs`, is another output too, or cannot be written.
/// `future` are folders that the run will make.
///
/// Standard output holds one document at most. If an output goes there, the command must not also
/// [print JSON](super::options::Common::json), and its text goes to standard error.
pub(super) fn check_paths<'a>(
    outputs: impl IntoIterator<Item = &'a PathBuf>,
    inputs: impl IntoIterator<Item = impl AsRef<Path>>,
    future: &[&Path],
    prints_json: bool,
) -> CliResult<()> {
    let is_standard_output = |path: &&PathBuf| matches!(path.to_str(), Some("-" | "/dev/stdout"));
    let (printed, files): (Vec<_>, Vec<_>) = outputs.into_iter().partition(is_standard_output);
    if let Some(path) = printed.first() {
        if printed.len() > 1 || prints_json {
            let other = if prints_json { "--json" } else { "another output" };
            let path = path.display();
            return Err(
                format!("the output {path} and {other} cannot share standard output").into()
            );
        }
        terminal::redirect_text_to_stderr();
    }
    check_files(files, &mut inputs.into_iter().map(|input| input.as_ref().to_owned()), future)
}

/// Not generic, so that it is compiled once and not for each command.
fn check_files(
    outputs: Vec<&PathBuf>,
    inputs: &mut dyn Iterator<Item = PathBuf>,
    future: &[&Path],
) -> CliResult<()> {
    let refusal = |path: &Path, why: &str| Err(format!("{}: {why}", path.display()).into());
    // Only a plain file is opened, since opening a pipe would wait for its other end.
    let handle = |path: &Path| path.is_file().then(|| Handle::from_path(path).ok()).flatten();
    let existing: Vec<_> = outputs.iter().filter_map(|path| Some((handle(path)?, path))).collect();
    for input in inputs.take_while(|_| !existing.is_empty()) {
        let input = if input.as_os_str() == "-" { Handle::stdin().ok() } else { handle(&input) };
        if let Some((_, path)) = existing.iter().find(|(output, _)| Some(output) == input.as_ref())
        {
            return refusal(
                path,
                "this is an input, and will not be written over; name another file",
            );
        }
    }
    let mut places = Vec::new();
    for path in outputs.into_iter().filter(|path| path.is_file() || path.is_dir() || !path.exists())
    {
        let folder =
            path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
        let in_its_folder = || Some(folder.canonicalize().ok()?.join(path.file_name()?));
        let place = path.canonicalize().ok().or_else(in_its_folder).unwrap_or_else(|| path.clone());
        if places.contains(&place) {
            return refusal(path, "it is named for two outputs");
        } else if path.is_dir() {
            return refusal(path, "cannot write it: it is a folder");
        }
        places.push(place);
        let will_be_made = !folder.exists() && future.iter().any(|made| made.starts_with(folder));
        if let Err(error) = tempfile::tempfile_in(folder).map(drop)
            && !(will_be_made || path.is_symlink())
        {
            return refusal(path, &format!("cannot write it: {}", error.kind()));
        }
    }
    Ok(())
}

/// Writes `docket` to the files that were asked for, and gives the status that it ends in.
pub(super) fn save_file_results(
    mut docket: FileResults,
    html: &Option<PathBuf>,
    junit: &Option<PathBuf>,
) -> CliResult<ExitStatus> {
    docket.command = Some(command_line::current());
    if let Some(path) = html {
        terminal::save_file(path, |out| writeln!(out, "{}", docket.to_html()))?;
    }
    if let Some(path) = junit {
        terminal::save_file(path, |out| writeln!(out, "{}", docket.to_junit()))?;
    }
    Ok(docket.exit_status())
}
