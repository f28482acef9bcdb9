//! The counts of a fuzzing run, and how `hennie triage` adds them up.
//!
//! A long run has many processes, which share the folder that `HENNIE_FUZZ_LOG` names. Each process
//! [keeps](super::log) its own [`FuzzSummary`] in its own JSON file there, so they need no lock.
//! The summary of the whole run is the sum of those files.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use crate::format::json::{self, Version};
use crate::format::{FormatError, Reader};

/// The name of each process's file starts with this. Other entries of the folder are ignored.
pub(super) const SUMMARY_FILE_PREFIX: &str = "process-";

/// What one fuzzing process did, or the sum of what several did.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct FuzzSummary {
    /// The version of the file's format.
    version: Version,
    /// How many of the fuzzer's inputs were run. Each is a string of bytes, from which a subject's
    /// input is drawn. A process saves its file about once a second, so one that is killed loses
    /// those of its last second.
    pub inputs: u64,
    /// How many of the inputs were not checked to the end.
    pub passed_over: u64,
    /// How many failures the inputs showed. An input with several failures counts for each.
    pub failing: u64,
    /// Each [feature](crate::check::feature) that some input showed, as the 16-bit number that
    /// stands for it.
    pub features: BTreeSet<u16>,
    /// The most states of an input that was checked.
    pub most_states: usize,
    /// The files of the archived counterexamples. Failing cases that shrank to the same case share
    /// one file. The name in JSON is the one that stored logs have.
    #[serde(rename = "finds")]
    pub counterexample_files: BTreeSet<PathBuf>,
}

impl FuzzSummary {
    /// Adds up the summaries of all the processes that have logged to `folder`.
    ///
    /// # Errors
    /// If the folder or one of the processes' files cannot be read.
    pub fn add_up_folder(folder: &Path) -> Result<Self, FormatError> {
        let reader = Reader::default();
        let mut sum = FuzzSummary::default();
        for entry in folder.read_dir().map_err(|error| unreadable(folder, &error))? {
            let entry = entry.map_err(|error| unreadable(folder, &error))?;
            if !entry.file_name().to_string_lossy().starts_with(SUMMARY_FILE_PREFIX) {
                continue;
            }
            let file = entry.path();
            let text = reader.read_text(&file)?;
            let summary =
                json::parse(&text, &reader.limits).map_err(|error| error.in_file(&file))?;
            sum.add(summary);
        }
        Ok(sum)
    }

    /// Adds what another process did to this summary.
    fn add(&mut self, other: FuzzSummary) {
        self.inputs += other.inputs;
        self.passed_over += other.passed_over;
        self.failing += other.failing;
        self.features.extend(other.features);
        self.most_states = self.most_states.max(other.most_states);
        self.counterexample_files.extend(other.counterexample_files);
    }
}

/// The error for a `folder` that cannot be listed.
fn unreadable(folder: &Path, error: &std::io::Error) -> FormatError {
    FormatError::new(format!("cannot read it: {error}")).in_file(folder)
}
