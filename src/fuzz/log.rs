//! The record that one fuzzing process keeps of a long run.
//!
//! Without a log, the first failing case ends the process with a panic. If the environment variable
//! `HENNIE_FUZZ_LOG` names a folder, the process goes on. It shrinks the failing case, and stores
//! the result as a file in an [`Archive`]. It also keeps its counts in that folder, as a
//! [`FuzzSummary`] in a file of its own, which `hennie triage` reads.

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::time::{Duration, Instant, SystemTime};

use super::summary::{FuzzSummary, SUMMARY_FILE_PREFIX};
use crate::check::AnySubject;
use crate::check::feature::Features;
use crate::counterexample::{Archive, Counterexample, Minimizer};
use crate::format::write_atomically;
use crate::model::Deadline;
use crate::tuning;

/// The summary is saved after an input if it has not been saved for this long.
const SAVE_INTERVAL: Duration = Duration::from_secs(1);

/// The log of one fuzzing process.
pub(super) struct Log {
    /// The file to which `summary` is saved.
    file: PathBuf,
    /// Where the shrunk counterexamples are stored.
    archive: Archive,
    summary: FuzzSummary,
    /// For each feature, by its number, whether `summary` has it. This is quicker to look up than
    /// the summary's set.
    is_known_feature: Vec<bool>,
    /// For each [fault](fault_key), how many failing cases this process has shrunk.
    shrunk_per_fault: BTreeMap<String, u32>,
    /// When the last attempt to save `summary` was made.
    last_save: Instant,
}

impl Log {
    /// Starts a log in the folder that `HENNIE_FUZZ_LOG` names, or returns `None` if that variable
    /// is unset or empty. `HENNIE_FUZZ_ARCHIVE` may name the archive.
    pub fn from_environment() -> Option<Self> {
        let folder = path_from_environment("HENNIE_FUZZ_LOG")?;
        let archive_path = path_from_environment("HENNIE_FUZZ_ARCHIVE")
            .unwrap_or_else(|| folder.join("counterexamples"));
        // The time and the process id together keep the files of all the processes apart.
        let started = SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default().as_nanos();
        let file_name = format!("{SUMMARY_FILE_PREFIX}{started}-{}.json", std::process::id());

        let mut log = Log {
            file: folder.join(file_name),
            archive: Archive::new(archive_path),
            summary: FuzzSummary::default(),
            is_known_feature: vec![false; Features::SLOTS],
            shrunk_per_fault: BTreeMap::new(),
            last_save: Instant::now(),
        };
        // If the folder cannot be made, the save that follows fails and says so.
        let _ = std::fs::create_dir_all(&folder);
        log.save();
        Some(log)
    }

    /// Counts one of the fuzzer's byte strings, which showed these `features`. `n_if_checked` is
    /// the number of states of the case that it stands for. It is `None` if no case held or failed,
    /// as when the run used up its steps.
    pub fn note_input(&mut self, n_if_checked: Option<usize>, features: &Features) {
        let summary = &mut self.summary;
        summary.inputs += 1;
        match n_if_checked {
            Some(states) => summary.most_states = summary.most_states.max(states),
            None => summary.passed_over += 1,
        }
        let Features(shown) = features;
        for &feature in shown {
            let is_known = &mut self.is_known_feature[usize::from(feature)];
            if !*is_known {
                *is_known = true;
                summary.features.insert(feature);
            }
        }

        // libFuzzer ends the process without warning. A save whenever the count of inputs has
        // doubled keeps at least half of that count, even in a run that is shorter than the
        // interval.
        if summary.inputs.is_power_of_two() || self.last_save.elapsed() > SAVE_INTERVAL {
            self.save();
        }
    }

    /// Counts one failure of `subject`. The `counterexample` is also shrunk and archived, unless
    /// enough others with the same [fault](fault_key) have been.
    ///
    /// # Panics
    /// If the counterexample cannot be stored. It must not be lost, so it then ends the process, as
    /// it would have done without a log.
    pub fn note_failure(&mut self, subject: &AnySubject, counterexample: &Counterexample) {
        self.summary.failing += 1;
        let shrunk = self.shrunk_per_fault.entry(fault_key(subject, counterexample)).or_default();
        if *shrunk == tuning::SHRUNK_PER_FAULT {
            return;
        }
        *shrunk += 1;

        let minimizer = Minimizer { archive: Some(&self.archive), ..Minimizer::default() };
        let deadline = Deadline::after(Some(tuning::FUZZER_SHRINK_TIME));
        let (smaller, storage_error) =
            deadline.enforce(|| minimizer.minimize(subject, counterexample.clone()));
        if let Some(error) = storage_error {
            panic!("{error}\n{smaller}");
        }
        if let Some(file) = smaller.file {
            self.summary.counterexample_files.insert(file);
        }
        self.save();
    }

    /// Writes the summary to its file. An error is printed, but does not stop the fuzzing.
    fn save(&mut self) {
        let written =
            write_atomically(&self.file, |out| Ok(serde_json::to_writer(out, &self.summary)?));
        if let Err(error) = written {
            eprintln!("{}: cannot write it: {error}", self.file.display());
        }
        self.last_save = Instant::now();
    }
}

/// The path in the environment variable `name`, or `None` if that is unset or empty.
fn path_from_environment(name: &str) -> Option<PathBuf> {
    std::env::var_os(name).filter(|value| !value.is_empty()).map(PathBuf::from)
}

/// A key that is equal for two counterexamples which probably show the same fault. It is made of
/// the subject's name, the property that failed, and for a panic its place in the source.
fn fault_key(subject: &AnySubject, counterexample: &Counterexample) -> String {
    let failure = counterexample.failure();
    format!("{} {} {:?}", subject.name(), failure.property, failure.place_of_panic())
}
