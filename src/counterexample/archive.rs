//! The archive: a folder with one file for each counterexample.
//!
//! The folder is content-addressed. A file's name has a digest of the counterexample, so the same
//! failing case is stored only once, however often it is found. Each file is written atomically,
//! and processes that store the same counterexample write the same bytes under the same name. So
//! several processes can share an archive without a lock.
//!
//! | file | content |
//! |---|---|
//! | `CONSTRUCTION-PROPERTY-DIGEST.json` | A counterexample, in its [stored form](super::stored_form). |
//! | `CONSTRUCTION-PROPERTY-DIGEST.unshrunk.json` | A counterexample that is still being shrunk. |
//! | `readers-DIGEST.input` | Bytes from a fuzzer on which one of hennie's file readers fails. |
//!
//! `CONSTRUCTION` is the name of the subject that fails, or of the theorem if a part of its proof
//! fails.
//!
//! Users keep their archives from one release to the next, so the name of a given counterexample
//! must never change.

use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use super::Counterexample;
use crate::check::{AnySubject, Failure};
use crate::format::text::digest;
use crate::format::{json, write_atomically};

/// The extension that replaces `json` for a counterexample that is still being shrunk.
const UNSHRUNK_EXTENSION: &str = "unshrunk.json";

/// The most characters of a construction's name that go into the name of a file. An outside
/// construction may have a name of any length, and a file may not.
const MAX_NAME_LENGTH: usize = 60;

/// A folder of counterexamples. Several processes may share one.
#[derive(Clone, Debug)]
pub(crate) struct Archive {
    folder: PathBuf,
}

/// An archive could not be written. If a counterexample was to be stored, the message ends with its
/// JSON, so that nothing is lost.
#[derive(Debug, thiserror::Error)]
#[error("cannot write to {}: {cause}{}", folder.display(), self.sentence_with_json())]
pub(crate) struct ArchiveError {
    folder: PathBuf,
    cause: io::Error,
    /// The counterexample that was to be stored, or `None` for raw bytes.
    json: Option<String>,
}

impl ArchiveError {
    /// The end of the message, which quotes the counterexample. It is empty if there is none.
    fn sentence_with_json(&self) -> String {
        match &self.json {
            Some(json) => format!(". The counterexample is: {json}"),
            None => String::new(),
        }
    }
}

impl Archive {
    /// The archive in `folder`. The folder need not exist: it is made for the first file.
    pub fn new(folder: impl Into<PathBuf>) -> Self {
        Archive { folder: folder.into() }
    }

    pub fn folder(&self) -> &Path {
        &self.folder
    }

    /// Where `counterexample` is, or would be, stored.
    pub(crate) fn path_of(&self, counterexample: &Counterexample) -> PathBuf {
        self.folder.join(counterexample.archive_file_name())
    }

    /// Stores `counterexample`, and gives the path of its file.
    ///
    /// # Errors
    /// If the folder cannot be written.
    pub fn store(&self, counterexample: &Counterexample) -> Result<PathBuf, ArchiveError> {
        self.write_file(self.path_of(counterexample), counterexample.to_pretty_json().as_bytes())
            .map_err(|error| ArchiveError { json: Some(counterexample.to_json()), ..error })
    }

    /// Stores a counterexample that is about to be shrunk, under a name that says so. Gives the
    /// path of its file, or `None` if that could not be written.
    ///
    /// The caller removes the file once the shrunk counterexample is stored. If the process dies
    /// before that, the next search finds the file and shrinks the case again.
    pub(super) fn store_unshrunk(&self, counterexample: &Counterexample) -> Option<PathBuf> {
        let path = self.path_of(counterexample).with_extension(UNSHRUNK_EXTENSION);
        self.write_file(path, counterexample.to_pretty_json().as_bytes()).ok()
    }

    /// Stores bytes on which a file reader fails, and gives the path of their file. Such bytes
    /// cannot be turned into a case, so they are kept as they are.
    ///
    /// # Errors
    /// If the folder cannot be written.
    pub fn store_raw_bytes(&self, bytes: &[u8]) -> Result<PathBuf, ArchiveError> {
        let path = self.folder.join(format!("readers-{}.input", digest(bytes)));
        self.write_file(path, bytes)
    }

    /// Writes `bytes` to `path`, unless that file has them already, and gives `path` back.
    fn write_file(&self, path: PathBuf, bytes: &[u8]) -> Result<PathBuf, ArchiveError> {
        if fs::read(&path).is_ok_and(|existing| existing == bytes) {
            return Ok(path);
        }
        let written = fs::create_dir_all(&self.folder)
            .and_then(|()| write_atomically(&path, |out| out.write_all(bytes)));
        match written {
            Ok(()) => Ok(path),
            Err(cause) => Err(ArchiveError { folder: self.folder.clone(), cause, json: None }),
        }
    }
}

impl Counterexample {
    /// Whether the counterexample was read from a file that [`Archive::store_unshrunk`] wrote.
    pub(crate) fn is_unshrunk(&self) -> bool {
        self.file().is_some_and(|file| file.to_string_lossy().ends_with(UNSHRUNK_EXTENSION))
    }

    /// The name under which an archive stores this counterexample. It is safe on any file system.
    ///
    /// The name is computed from the [identifying fields](Counterexample::identifying_json), which
    /// say what subject fails what property or claim, on what input and words. So callers also use
    /// it to tell whether two counterexamples are the same. It need not be the name of
    /// [`Counterexample::file`], which may be any file that the user gave.
    pub(crate) fn archive_file_name(&self) -> String {
        let digest = digest(json::compact(&self.identifying_json()).as_bytes());
        let safe_name: String = self
            .construction
            .chars()
            .take(MAX_NAME_LENGTH)
            .map(|c| if c.is_ascii_alphanumeric() { c } else { '-' })
            .collect();
        // A command would take a name that starts with `-` for an option.
        format!("{}-{}-{digest}.json", safe_name.trim_start_matches('-'), self.property())
    }

    /// The counterexample to report when this stored case has been checked again on `subject`, and
    /// has shown `failure`. The result gets the text that explains the failure, and is marked as
    /// replayed.
    ///
    /// The case may fail in another way than its file says, such as on another property. The result
    /// is then stored in a file of its own in `archive`, so that replaying the file that a report
    /// names shows the failure that it reports. If that cannot be written, the result has no file.
    pub(crate) fn replayed_with_failure(
        &self,
        subject: &AnySubject,
        failure: Failure,
        archive: &Archive,
    ) -> Self {
        let mut current = Counterexample::unexplained(subject, self.case.clone(), failure);
        // A cumulative failure shows only after these words have been run on the same machine.
        current.earlier_words = self.earlier_words.clone();
        current.is_replayed = true;

        let is_the_same = current.archive_file_name() == self.archive_file_name();
        current.file = if is_the_same { self.file.clone() } else { archive.store(&current).ok() };
        current.explained(subject)
    }
}
