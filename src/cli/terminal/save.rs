//! Writing an output file, such as that of `--html` or `--output`.

use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::path::Path;

use super::messages::notes_so_far;
use super::stdout::write_to_stdout;
use crate::cli::command_line;
use crate::cli::result::CliResult;
use crate::format::write_atomically;
use crate::report::{Contents, PageOrigin};

/// A function that writes the whole content of a file to the stream that it is given.
type ContentWriter<'a> = Box<dyn FnOnce(&mut dyn Write) -> io::Result<()> + 'a>;

/// Saves what `write_content` writes at `path`, where `-` stands for standard output.
///
/// An ordinary file gets all of the content, or stays as it was.
pub(crate) fn save_file(
    path: &Path,
    write_content: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> CliResult<()> {
    save_boxed(path, Box::new(write_content))
}

/// Saves `contents` as a web page at `path`. The page names this process's command line, and then
/// whatever else `origin` has. It also gets the notes that the terminal has had so far.
pub(crate) fn save_page(path: &Path, contents: &Contents, mut origin: PageOrigin) -> CliResult<()> {
    origin.insert(0, ("command", command_line::current()));
    let mut contents = contents.clone();
    contents.messages.extend(notes_so_far());
    save_file(path, |out| writeln!(out, "{}", contents.to_html(&origin)))
}

/// The body of [`save_file`]. It is not generic, so it is compiled once and not for each caller.
fn save_boxed(path: &Path, write_content: ContentWriter) -> CliResult<()> {
    if path == Path::new("-") {
        return write_to_stdout(write_content);
    }
    // An atomic write renames a temporary file over `path`. That would replace a device, a pipe or
    // a link, where the user wants to write to it.
    let is_special = path.symlink_metadata().is_ok_and(|existing| !existing.is_file());
    let written = if is_special {
        write_in_place(path, write_content)
    } else {
        write_atomically(path, |out| write_content(out))
    };
    written.map_err(|error| format!("{}: cannot write it: {error}", path.display()).into())
}

/// Opens `path` itself and writes to it, with no temporary file.
fn write_in_place(path: &Path, write_content: ContentWriter) -> io::Result<()> {
    let mut out = BufWriter::new(File::create(path)?);
    write_content(&mut out)?;
    out.flush()
}
