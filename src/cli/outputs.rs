//! Checking the paths of a subcommand's output files before its work starts.
//!
//! Outputs are written at the end, which may be hours away. Checking their paths first means that
//! no work is lost to a bad path, and that no input is written over. Nothing is created here,
//! except for a temporary file that tests whether a folder can be written.

use std::path::{Path, PathBuf};

use same_file::Handle;

use super::result::CliResult;
use super::terminal;

/// The `folders_to_be_made` of [`check_paths`], for a subcommand that creates no folder for its
/// outputs.
pub(super) const NO_FOLDERS_TO_BE_MADE: &[&Path] = &[];

/// Checks the `outputs`, and keeps standard output free for one that goes there.
///
/// It refuses an output that is one of the `inputs`, is another output too, or cannot be written.
/// An output's folder must exist, unless the subcommand will create it. `folders_to_be_made` lists
/// the folders that it will create, each together with any missing folders above it.
///
/// An output called `-` or `/dev/stdout` goes to standard output, which holds one document at most.
/// So a second such output is refused, and so is one beside the JSON of `--json`, if the subcommand
/// `prints_json`. If one output does go there, this function sends the text that the subcommand
/// prints to standard error instead.
pub(super) fn check_paths<'a>(
    outputs: impl IntoIterator<Item = &'a PathBuf>,
    inputs: impl IntoIterator<Item = impl AsRef<Path>>,
    folders_to_be_made: &[&Path],
    prints_json: bool,
) -> CliResult<()> {
    let (to_stdout, files): (Vec<_>, Vec<_>) =
        outputs.into_iter().partition(|path| is_standard_output(path));
    if let Some(path) = to_stdout.first() {
        if to_stdout.len() > 1 || prints_json {
            let other = if prints_json { "--json" } else { "another output" };
            let path = path.display();
            return Err(
                format!("the output {path} and {other} cannot share standard output").into()
            );
        }
        terminal::redirect_text_to_stderr();
    }

    let mut inputs = inputs.into_iter().map(|input| input.as_ref().to_owned());
    check_none_is_an_input(&files, &mut inputs)?;
    check_distinct_and_writable(&files, folders_to_be_made)
}

fn is_standard_output(path: &Path) -> bool {
    matches!(path.to_str(), Some("-" | "/dev/stdout"))
}

/// Refuses an output that is the same file as one of the `inputs`, even under another name. The
/// input `-` is whatever file standard input comes from.
///
/// `inputs` is `dyn`, so that this function is compiled once and not for each subcommand.
fn check_none_is_an_input(
    outputs: &[&PathBuf],
    inputs: &mut dyn Iterator<Item = PathBuf>,
) -> CliResult<()> {
    let existing_outputs: Vec<_> =
        outputs.iter().filter_map(|path| Some((file_identity(path)?, path))).collect();
    if existing_outputs.is_empty() {
        return Ok(());
    }

    for input in inputs {
        let input_identity =
            if input.as_os_str() == "-" { Handle::stdin().ok() } else { file_identity(&input) };
        for (output_identity, output) in &existing_outputs {
            if Some(output_identity) == input_identity.as_ref() {
                let why = "this is an input, and will not be written over; name another file";
                return refuse(output, why);
            }
        }
    }
    Ok(())
}

/// A handle that is equal for all the names of one file. It is `None` unless `path` is an ordinary
/// file that can be opened.
fn file_identity(path: &Path) -> Option<Handle> {
    // Only an ordinary file is opened, since opening a pipe would wait for its other end.
    if path.is_file() { Handle::from_path(path).ok() } else { None }
}

/// Refuses an output that is named twice, is a folder, or lies in a folder that takes no new file.
fn check_distinct_and_writable(
    outputs: &[&PathBuf],
    folders_to_be_made: &[&Path],
) -> CliResult<()> {
    let mut canonical_paths = Vec::new();
    for path in outputs {
        let is_a_device_or_pipe = !path.is_file() && !path.is_dir() && path.exists();
        if is_a_device_or_pipe {
            continue;
        }

        let canonical = canonical_path(path);
        if canonical_paths.contains(&canonical) {
            return refuse(path, "it is named for two outputs");
        }
        if path.is_dir() {
            return refuse(path, "cannot write it: it is a folder");
        }
        canonical_paths.push(canonical);

        // Making the folder `a/b` makes `a` too, so a prefix of a new folder also counts.
        let folder = folder_of(path);
        let will_be_made =
            !folder.exists() && folders_to_be_made.iter().any(|made| made.starts_with(folder));
        // A file is saved by way of a temporary file in its folder, so making one is the test. A
        // symbolic link is opened and written directly, and needs no temporary file.
        if let Err(error) = tempfile::tempfile_in(folder)
            && !will_be_made
            && !path.is_symlink()
        {
            return refuse(path, &format!("cannot write it: {}", error.kind()));
        }
    }
    Ok(())
}

/// The folder that `path` lies in, which is `.` for a bare file name.
fn folder_of(path: &Path) -> &Path {
    match path.parent() {
        Some(folder) if !folder.as_os_str().is_empty() => folder,
        _ => Path::new("."),
    }
}

/// The canonical form of `path`, whose file need not exist yet. If its folder does not exist
/// either, the result is `path` as it is.
fn canonical_path(path: &Path) -> PathBuf {
    if let Ok(canonical) = path.canonicalize() {
        return canonical;
    }
    match (folder_of(path).canonicalize(), path.file_name()) {
        (Ok(folder), Some(name)) => folder.join(name),
        _ => path.to_owned(),
    }
}

/// The error that refuses the output at `path`.
fn refuse(path: &Path, why: &str) -> CliResult<()> {
    Err(format!("{}: {why}", path.display()).into())
}
