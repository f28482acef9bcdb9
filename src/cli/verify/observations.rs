//! The file of `--observations`, which has one line of JSON for each case that a search checks.
//! Tyche, a viewer for the results of property-based tests, reads it.
//!
//! The file should hold only whole lines, and each case once, however a campaign is stopped. A
//! campaign saves its progress from time to time. If it is killed, it later resumes from the last
//! save, and checks the cases since then again. Their lines may be in the file already. So each
//! save includes a *bookmark* with the file's length, and on resuming the file is cut back to
//! that length. The file is left uncut if that would lose a line which some other search wrote.

use std::fs::File;
use std::io::{self, BufRead, BufReader, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, OnceLock, PoisonError};
use std::time::SystemTime;

use serde::{Deserialize, Serialize};
use serde_json::Value;

use crate::check::Observation;
use crate::cli::terminal::ignore_broken_pipe;
use crate::report::observation_line;

/// Lines are gathered in memory, and written together once they have more than this many bytes.
const MOST_BUFFERED_BYTES: usize = 1 << 16;

/// The file of observations, in a form that the search's threads can share.
pub(super) struct ObservationLog<'a> {
    /// The value of `--observations`, where `-` is standard output.
    path: &'a Path,
    /// Whether the lines that the file already has are kept, as they are for a campaign.
    appends: bool,
    /// The bookmark of the last save, if a campaign is resuming.
    restored: OnceLock<ObservationFileBookmark>,
    /// The open file, which is `None` until [`Self::open`] is called.
    writer: Mutex<Option<ObservationWriter>>,
}

impl<'a> ObservationLog<'a> {
    /// Makes the log, and does not touch the file yet.
    pub fn new(path: &'a Path, appends: bool) -> Self {
        ObservationLog { path, appends, restored: OnceLock::new(), writer: Mutex::new(None) }
    }

    /// Takes back a value that [`Self::bookmark`] gave before the campaign was stopped. It must
    /// come before [`Self::open`]. A value that is no bookmark is ignored.
    pub fn resume_from(&self, saved: &Value) {
        if let Ok(bookmark) = serde_json::from_value(saved.clone()) {
            self.restored.get_or_init(|| bookmark);
        }
    }

    /// Opens the file, when the search starts.
    pub fn open(&self) -> io::Result<()> {
        let bookmark = match self.restored.get() {
            Some(restored) => restored.clone(),
            None => ObservationFileBookmark::starting_now(),
        };
        let writer = ObservationWriter::open(self.path, self.appends, bookmark)
            .map_err(|error| self.name_file_in(error))?;
        *self.lock_writer() = Some(writer);
        Ok(())
    }

    /// Adds the line for one case of the construction called `subject`.
    pub fn record(&self, subject: &str, observation: &Observation) -> io::Result<()> {
        let Some(writer) = &mut *self.lock_writer() else { return Ok(()) };
        let line = observation_line(subject, writer.bookmark.run_start, observation);
        writer.add_line(&line).map_err(|error| self.name_file_in(error))
    }

    /// Writes all the lines that are still in memory, and moves the bookmark to the file's end.
    pub fn flush(&self) -> io::Result<()> {
        let Some(writer) = &mut *self.lock_writer() else { return Ok(()) };
        writer.flush().map_err(|error| self.name_file_in(error))
    }

    /// The bookmark as JSON, for a campaign to save after a [flush](Self::flush). It is `None` if
    /// the file is not open.
    pub fn bookmark(&self) -> Option<Value> {
        serde_json::to_value(&self.lock_writer().as_ref()?.bookmark).ok()
    }

    /// Locks the writer, even if another thread panicked while it held the lock.
    fn lock_writer(&self) -> MutexGuard<'_, Option<ObservationWriter>> {
        self.writer.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Turns `error` into one whose message names the file.
    fn name_file_in(&self, error: io::Error) -> io::Error {
        io::Error::other(format!("{}: cannot write it: {error}", self.path.display()))
    }
}

/// How far the file has been written. Campaigns store it, so the names of its fields must stay.
#[derive(Clone, Serialize, Deserialize)]
struct ObservationFileBookmark {
    /// When the search first started, in seconds since 1970. Every line carries this number, which
    /// tells the lines of one search from those of another. Tyche shows only the latest search, so
    /// a campaign keeps its number however often it resumes. The name is Tyche's, whose word for a
    /// search is a run.
    run_start: f64,
    /// The file's canonical path. It is `None` for standard output, a pipe or a device, which
    /// cannot be cut, and for a path that is not UTF-8, which JSON cannot hold.
    file: Option<PathBuf>,
    /// The file's length in bytes at the last flush.
    length: u64,
}

impl ObservationFileBookmark {
    /// The bookmark of a search that starts at this moment, and has no file yet.
    fn starting_now() -> Self {
        let since_1970 = SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default();
        // `run_start` is compared for equality, and whole milliseconds come back from JSON exactly.
        let run_start = since_1970.as_millis() as f64 / 1_000.0;
        ObservationFileBookmark { run_start, file: None, length: 0 }
    }
}

/// The open file, with a buffer that only ever writes whole lines.
struct ObservationWriter {
    /// The file, or `None` for standard output.
    file: Option<File>,
    /// Whole lines that have not been written yet.
    buffer: Vec<u8>,
    bookmark: ObservationFileBookmark,
}

impl ObservationWriter {
    /// Opens `path`, and empties the file unless it `appends`. If it appends, the file's lines
    /// stay, except for those that this search wrote after `bookmark`.
    fn open(path: &Path, appends: bool, mut bookmark: ObservationFileBookmark) -> io::Result<Self> {
        let mut file = None;
        if path.as_os_str() != "-" {
            let mut options = File::options();
            options.create(true).write(true).append(appends).truncate(!appends);
            file = Some(options.open(path)?);

            let canonical_path = path
                .canonicalize()
                .ok()
                .filter(|canonical| canonical.is_file() && canonical.to_str().is_some());
            if appends && canonical_path.is_some() {
                // On resuming, the user may name another file. The saved length then does not
                // apply.
                let is_the_same_file = bookmark.file == canonical_path;
                let saved_length = is_the_same_file.then_some(bookmark.length);
                prepare_for_appending(path, saved_length, bookmark.run_start)?;
            }
            bookmark.file = canonical_path;
        }

        let mut writer = ObservationWriter { file, buffer: Vec::new(), bookmark };
        // There is nothing to write yet, but the flush records the file's length.
        writer.flush()?;
        Ok(writer)
    }

    fn add_line(&mut self, line: &str) -> io::Result<()> {
        writeln!(self.buffer, "{line}")?;
        if self.buffer.len() > MOST_BUFFERED_BYTES {
            self.flush()?;
        }
        Ok(())
    }

    /// Writes the buffer, and records the file's new length in the bookmark.
    fn flush(&mut self) -> io::Result<()> {
        let lines = std::mem::take(&mut self.buffer);
        let Some(file) = &mut self.file else {
            return ignore_broken_pipe(io::stdout().write_all(&lines));
        };
        ignore_broken_pipe(file.write_all(&lines))?;
        self.bookmark.length = file.metadata()?.len();
        Ok(())
    }
}

/// Cuts the file at `path` back to `saved_length`, if all the lines after that point belong to the
/// search with this `run_start`. A *foreign* line, which is any other, is never lost.
///
/// The file is not cut if `saved_length` is `None`, or is more than its length. An uncut file gets
/// a final newline if it lacks one, so that the next line is not joined to a broken one.
fn prepare_for_appending(path: &Path, saved_length: Option<u64>, run_start: f64) -> io::Result<()> {
    let mut file = File::options().read(true).write(true).open(path)?;
    let length = file.metadata()?.len();
    let cut_at = saved_length.filter(|&saved_length| saved_length <= length);

    // Read what would be cut off. If that is nothing, read the last byte, which shows how the file
    // ends. A single byte never counts as a foreign line, as it is an empty line or a broken one.
    let last_byte = length.saturating_sub(1);
    let tail_start = match cut_at {
        Some(cut_at) if cut_at < length => cut_at,
        _ => last_byte,
    };
    file.seek(SeekFrom::Start(tail_start))?;
    let mut tail = BufReader::new(&file);
    let mut line = Vec::new();
    let mut has_a_foreign_line = false;
    let mut ends_in_a_newline = true;
    while tail.read_until(b'\n', &mut line)? > 0 {
        ends_in_a_newline = line.ends_with(b"\n");
        // Nothing is lost with an empty line, or with a last line that was broken off.
        if ends_in_a_newline && line != b"\n" && !is_line_of_search(&line, run_start) {
            has_a_foreign_line = true;
        }
        line.clear();
    }

    if let Some(cut_at) = cut_at
        && !has_a_foreign_line
    {
        file.set_len(cut_at)?;
    } else if !ends_in_a_newline {
        file.write_all(b"\n")?;
    }
    Ok(())
}

/// Whether `line` is an observation of the search that began at `run_start`.
fn is_line_of_search(line: &[u8], run_start: f64) -> bool {
    serde_json::from_slice::<Value>(line)
        .is_ok_and(|observation| observation["run_start"].as_f64() == Some(run_start))
}
