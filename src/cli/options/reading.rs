//! What the command adds to the library's readers: it prints their notes, and it counts their time
//! towards `--time`.

use std::path::Path;
use std::time::Duration;

use crate::cli::result::ReadResult;
use crate::cli::terminal;
use crate::format::{ParsedFile, Reader, path_for_messages};
use crate::model::{Deadline, was_cut_short};

/// Parses the `text` that came from `path`, and prints the reader's notes on how it converted the
/// content.
pub(crate) fn parse_and_print_notes(
    text: &str,
    path: &Path,
    reader: &Reader,
) -> ReadResult<ParsedFile> {
    let parsed = reader.parse_file(text, path)?;
    for note in &parsed.notes {
        terminal::note(&format!("{}: {note}", path_for_messages(path)));
    }
    Ok(parsed)
}

/// Calls `read` under a deadline that is `time` away, or under none if `time` is `None`. Reading a
/// large file is part of the work that `--time` bounds.
///
/// Returns `Ok(None)` if the deadline cut `read` short. Whatever `read` returned is then dropped,
/// since a value may be incomplete, and an error may be due to the deadline alone.
pub(crate) fn read_in_time<T, E>(
    time: Option<Duration>,
    read: impl FnOnce() -> Result<T, E>,
) -> Result<Option<T>, E> {
    Deadline::after(time).enforce(|| {
        let result = read();
        if was_cut_short() { Ok(None) } else { result.map(Some) }
    })
}
