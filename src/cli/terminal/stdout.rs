//! Printing a subcommand's result on standard output, as lines of text or as one JSON document.
//!
//! A broken pipe, as in `hennie generate | head`, is no error. The output just ends there, and the
//! exit status still tells the verdict.
//!
//! [`print_json_with_open_items`] and [`print_json_results`] add three fields to a subcommand's
//! own:
//!
//! - `version` is [`JSON_VERSION`];
//! - `open` lists the [`OpenWork`], which is what the user asked for and did not get;
//! - `unfinished` says whether that list has any entry.

use std::io::{self, BufWriter, Write};
use std::sync::atomic::{AtomicBool, Ordering};

use serde::Serialize;
use serde_json::Value;

use crate::cli::result::CliResult;
use crate::format::json;
use crate::search::OpenWork;

/// The field `version` of the JSON that the subcommands put together. A search's report and a
/// counterexample are serialized by the library, and do not use this constant.
pub(crate) const JSON_VERSION: u32 = 1;

/// Whether [`print_lines`] writes to standard error. See [`redirect_text_to_stderr`].
static IS_TEXT_REDIRECTED: AtomicBool = AtomicBool::new(false);

/// Makes all later calls of [`print_lines`] write to standard error.
///
/// This is for when the user sends an output file to standard output, as with `--html -`. The
/// subcommand's text would otherwise be mixed into that file.
pub(crate) fn redirect_text_to_stderr() {
    IS_TEXT_REDIRECTED.store(true, Ordering::Relaxed);
}

/// Counts a write as a success if it failed only because the other end of a pipe was closed.
pub(crate) fn ignore_broken_pipe(written: io::Result<()>) -> io::Result<()> {
    match written {
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(()),
        other => other,
    }
}

/// Calls `write_content` on a buffer over `stream`, and flushes the buffer. Any error but a broken
/// pipe becomes a message for the user.
fn write_buffered(
    stream: impl Write,
    write_content: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> CliResult<()> {
    let mut out = BufWriter::new(stream);
    let written = write_content(&mut out).and_then(|()| out.flush());
    ignore_broken_pipe(written).map_err(|error| format!("cannot write the output: {error}").into())
}

/// Sends the bytes that `write_content` writes to standard output, unchanged.
pub(crate) fn write_to_stdout(
    write_content: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> CliResult<()> {
    write_buffered(io::stdout().lock(), write_content)
}

/// Prints a subcommand's text, with a newline after each of the `lines`.
///
/// The lines may have ANSI colours, which are removed if colours are off. Nothing is escaped here,
/// so the caller must pass any text of the user's through
/// [`escape_invisible`](crate::format::text::escape_invisible).
pub(crate) fn print_lines(lines: impl IntoIterator<Item = String>) -> CliResult<()> {
    let stream: Box<dyn Write> = if IS_TEXT_REDIRECTED.load(Ordering::Relaxed) {
        Box::new(anstream::stderr().lock())
    } else {
        Box::new(anstream::stdout().lock())
    };
    write_buffered(stream, |out| {
        for line in lines {
            writeln!(out, "{line}")?;
        }
        Ok(())
    })
}

/// Prints `value` as indented JSON, and adds no field to it.
pub(crate) fn print_json(value: &impl Serialize) -> CliResult<()> {
    write_to_stdout(|mut out| json::write_pretty(&mut out, value))
}

/// Prints the JSON object `fields`, with `version`, `unfinished` and `open` added.
pub(crate) fn print_json_with_open_items(mut fields: Value, open: &[OpenWork]) -> CliResult<()> {
    fields["version"] = JSON_VERSION.into();
    fields["unfinished"] = (!open.is_empty()).into();
    fields["open"] = serde_json::to_value(open)?;
    print_json(&fields)
}

/// Prints the JSON of a subcommand that has one result for each word or file. They form the list
/// `results`, which follows `version`, `unfinished` and `open`.
///
/// The results are written as they come, and are never stored. `make_results` is a function that
/// returns them, because serializing has only a shared reference, and so cannot use up an iterator.
pub(crate) fn print_json_results<I: IntoIterator<Item: Serialize>>(
    make_results: impl Fn() -> I,
    open: &[OpenWork],
) -> CliResult<()> {
    #[derive(Serialize)]
    struct ResultsJson<'a, T> {
        version: u32,
        unfinished: bool,
        open: &'a [OpenWork],
        results: T,
    }
    print_json(&ResultsJson {
        version: JSON_VERSION,
        unfinished: !open.is_empty(),
        open,
        results: json::LazyList(make_results),
    })
}
