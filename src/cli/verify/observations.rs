//! The file of `--observations`: whole lines only, and each case once however a campaign is stopped.

use std::fs::File;
use std::io::{self, BufRead, BufReader, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use serde::{Deserialize, Serialize};
use serde_json::Value;

use crate::cli::terminal::ignore_broken_pipe;

/// What a campaign keeps with its progress.
#[derive(Clone, Serialize, Deserialize)]
pub(super) struct ObservationFileCheckpoint {
    /// Tyche shows only the latest run, so a campaign is one run however often it resumes.
    pub run_start: f64,
    /// The file, and its length when the progress was saved.
    file: Option<PathBuf>,
    length: u64,
}

impl ObservationFileCheckpoint {
    pub fn starting_now() -> Self {
        let since = SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default();
        // Whole milliseconds come back from JSON exactly.
        ObservationFileCheckpoint {
            run_start: since.as_millis() as f64 / 1_000.0,
            file: None,
            length: 0,
        }
    }
}

pub(super) struct ObservationWriter {
    /// `None` is standard output.
    file: Option<File>,
    /// Whole lines that have not been written yet.
    waiting: Vec<u8>,
    pub bookmark: ObservationFileCheckpoint,
}

impl ObservationWriter {
    /// With `appends`, the lines that are there stay, up to those of the cases that will be run again.
    pub fn open(
        path: &Path,
        appends: bool,
        mut bookmark: ObservationFileCheckpoint,
    ) -> io::Result<Self> {
        let mut file = None;
        if path.as_os_str() != "-" {
            let mut options = File::options();
            file = Some(
                options.create(true).write(true).append(appends).truncate(!appends).open(path)?,
            );
            let place = path
                .canonicalize()
                .ok()
                .filter(|place| place.is_file() && place.to_str().is_some());
            if appends && place.is_some() {
                let saved = if bookmark.file == place { bookmark.length } else { u64::MAX };
                drop_unsaved_lines(path, saved, bookmark.run_start)?;
            }
            bookmark.file = place;
        }
        let mut observations = ObservationWriter { file, waiting: Vec::new(), bookmark };
        observations.flush()?;
        Ok(observations)
    }

    pub fn add(&mut self, line: &str) -> io::Result<()> {
        writeln!(self.waiting, "{line}")?;
        if self.waiting.len() > 1 << 16 { self.flush() } else { Ok(()) }
    }

    pub fn flush(&mut self) -> io::Result<()> {
        let lines = std::mem::take(&mut self.waiting);
        let Some(file) = &mut self.file else {
            return ignore_broken_pipe(io::stdout().write_all(&lines));
        };
        ignore_broken_pipe(file.write_all(&lines))?;
        self.bookmark.length = file.metadata()?.len();
        Ok(())
    }
}

/// Cuts the file at `saved`, if all that follows is this campaign's own. Another's lines are never lost.
fn drop_unsaved_lines(path: &Path, saved: u64, run_start: f64) -> io::Result<()> {
    let mut file = File::options().read(true).write(true).open(path)?;
    let length = file.metadata()?.len();
    file.seek(SeekFrom::Start(saved.min(length.saturating_sub(1))))?;
    let (mut tail, mut line) = (BufReader::new(&file), Vec::new());
    let (mut is_all_own, mut ends_in_a_whole_line) = (saved <= length, true);
    while tail.read_until(b'\n', &mut line)? > 0 {
        ends_in_a_whole_line = line.ends_with(b"\n");
        let is_own = |line: Value| line["run_start"].as_f64() == Some(run_start);
        is_all_own &= !ends_in_a_whole_line
            || line == b"\n"
            || serde_json::from_slice(&line).is_ok_and(is_own);
        line.clear();
    }
    match (is_all_own, ends_in_a_whole_line) {
        (true, _) => file.set_len(saved),
        (false, false) => file.write_all(b"\n"),
        (false, true) => Ok(()),
    }
}
