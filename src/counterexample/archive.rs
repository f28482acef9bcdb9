//! A folder with one file for each counterexample, named by its content.

use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use super::Counterexample;
use crate::format::text::digest;
use crate::format::{json, write_atomically};

const UNSHRUNK: &str = "unshrunk.json";

/// A folder of counterexamples. Several processes may share one.
#[derive(Clone, Debug)]
pub(crate) struct Archive {
    folder: PathBuf,
}

/// An archive could not be written. The message holds what was to be stored, so nothing is lost.
#[derive(Debug, thiserror::Error)]
#[error("cannot write to {}: {cause}{}", folder.display(), self.rescued())]
pub(crate) struct ArchiveError {
    folder: PathBuf,
    cause: io::Error,
    json: Option<String>,
}

impl ArchiveError {
    fn rescued(&self) -> String {
        self.json.iter().map(|json| format!(". The counterexample is: {json}")).collect()
    }
}

impl Archive {
    /// The folder is made when the first file goes in.
    pub fn new(folder: impl Into<PathBuf>) -> Self {
        Archive { folder: folder.into() }
    }

    /// Stores `counterexample`, and gives the path of its file.
    ///
    /// # Errors
    /// If the folder cannot be written.
    pub fn store(&self, counterexample: &Counterexample) -> Result<PathBuf, ArchiveError> {
        self.put(self.path_of(counterexample), counterexample.to_pretty_json().as_bytes())
            .map_err(|error| ArchiveError { json: Some(counterexample.to_json()), ..error })
    }

    /// Stores one that is about to be shrunk, under a name that says so. If that file outlives its
    /// process, the next search goes on shrinking it.
    pub(super) fn store_unshrunk(&self, large: &Counterexample) -> Option<PathBuf> {
        let path = self.path_of(large).with_extension(UNSHRUNK);
        self.put(path, large.to_pretty_json().as_bytes()).ok()
    }

    /// Stores bytes that break a reader. They are no value, so they are kept as they are.
    ///
    /// # Errors
    /// If the folder cannot be written.
    pub fn store_raw_bytes(&self, bytes: &[u8]) -> Result<PathBuf, ArchiveError> {
        self.put(self.folder.join(format!("readers-{}.input", digest(bytes))), bytes)
    }

    pub fn folder(&self) -> &Path {
        &self.folder
    }

    /// Where `counterexample` is, or would be, stored.
    pub(crate) fn path_of(&self, counterexample: &Counterexample) -> PathBuf {
        self.folder.join(counterexample.archive_file_name())
    }

    /// Processes that store the same case write the same bytes to the same name, so they need no lock.
    fn put(&self, path: PathBuf, bytes: &[u8]) -> Result<PathBuf, ArchiveError> {
        if fs::read(&path).is_ok_and(|existing| existing == bytes) {
            return Ok(path);
        }
        let written = fs::create_dir_all(&self.folder)
            .and_then(|()| write_atomically(&path, |out| out.write_all(bytes)));
        written.map(|()| path).map_err(|cause| ArchiveError {
            folder: self.folder.clone(),
            cause,
            json: None,
        })
    }
}

impl Counterexample {
    pub(crate) fn is_unshrunk(&self) -> bool {
        self.file().is_some_and(|file| file.to_string_lossy().ends_with(UNSHRUNK))
    }

    /// Equal for equal counterexamples, and safe on any file system.
    pub(crate) fn archive_file_name(&self) -> String {
        let digest = digest(json::compact(&self.identity()).as_bytes());
        let plain = |c: char| if c.is_ascii_alphanumeric() { c } else { '-' };
        let construction: String = self.construction.chars().take(60).map(plain).collect();
        format!("{}-{}-{digest}.json", construction.trim_start_matches('-'), self.property())
    }
}
