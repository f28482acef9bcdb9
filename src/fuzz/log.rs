//! The record of a long run: each process keeps a file of counts in one folder, and archives its finds.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant, SystemTime};

use serde::{Deserialize, Serialize};

use crate::check::AnySubject;
use crate::check::feature::Features;
use crate::counterexample::{Archive, Counterexample, Minimizer};
use crate::format::json::{self, Version};
use crate::format::{FormatError, Reader, write_atomically};
use crate::model::Deadline;
use crate::tuning;

/// What the processes of a fuzzing run did, added up.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct FuzzSummary {
    version: Version,
    /// The inputs that were run. A process that is killed loses its last second.
    pub inputs: u64,
    /// How many of the inputs were not checked to the end.
    pub passed_over: u64,
    /// How many of the inputs failed.
    pub failing: u64,
    /// The features that some input showed.
    pub features: BTreeSet<u16>,
    /// The most states of an input that was checked.
    pub most_states: usize,
    /// The archived finds. Those that shrank to the same case are one file.
    #[serde(rename = "finds")]
    pub counterexample_files: BTreeSet<PathBuf>,
}

impl FuzzSummary {
    /// Adds up the files in the folder that `HENNIE_FUZZ_LOG` named.
    ///
    /// # Errors
    /// If the folder or one of those files cannot be read.
    pub fn of_log(folder: &Path) -> Result<Self, FormatError> {
        let unreadable =
            |error| FormatError::new(format!("cannot read it: {error}")).in_file(folder);
        let (mut sum, reader) = (FuzzSummary::default(), Reader::default());
        for entry in folder.read_dir().map_err(unreadable)? {
            let entry = entry.map_err(unreadable)?;
            if entry.file_name().to_string_lossy().starts_with(Log::PREFIX) {
                let summary = json::parse(&reader.read_text(&entry.path())?, &reader.limits);
                sum.add(summary.map_err(|error| error.in_file(&entry.path()))?);
            }
        }
        Ok(sum)
    }

    fn add(&mut self, other: FuzzSummary) {
        self.inputs += other.inputs;
        self.passed_over += other.passed_over;
        self.failing += other.failing;
        self.features.extend(other.features);
        self.most_states = self.most_states.max(other.most_states);
        self.counterexample_files.extend(other.counterexample_files);
    }
}

/// What one fuzzing process writes to the log's folder.
pub(super) struct Log {
    file: PathBuf,
    archive: Archive,
    summary: FuzzSummary,
    /// The same features as the summary's, for a quick look-up.
    is_known: Vec<bool>,
    shrunk: BTreeMap<String, u32>,
    saved: Instant,
}

impl Log {
    const PREFIX: &'static str = "process-";

    pub fn from_environment() -> Option<Self> {
        let path =
            |name| std::env::var_os(name).filter(|value| !value.is_empty()).map(PathBuf::from);
        let folder = path("HENNIE_FUZZ_LOG")?;
        let started = SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default().as_nanos();
        let mut log = Log {
            file: folder.join(format!("{}{started}-{}.json", Log::PREFIX, std::process::id())),
            archive: Archive::new(
                path("HENNIE_FUZZ_ARCHIVE").unwrap_or(folder.join("counterexamples")),
            ),
            summary: FuzzSummary::default(),
            is_known: vec![false; Features::COUNT],
            shrunk: BTreeMap::new(),
            saved: Instant::now(),
        };
        // If the folder cannot be made, saving says so.
        let _ = std::fs::create_dir_all(&folder);
        log.save();
        Some(log)
    }

    /// `states` is `None` for an input that was passed over.
    pub fn note_input(&mut self, states: Option<usize>, features: &Features) {
        let summary = &mut self.summary;
        summary.inputs += 1;
        summary.passed_over += u64::from(states.is_none());
        summary.most_states = summary.most_states.max(states.unwrap_or(0));
        let is_new =
            |feature: &&u16| !std::mem::replace(&mut self.is_known[usize::from(**feature)], true);
        summary.features.extend(features.0.iter().filter(is_new));
        // libFuzzer ends the process without warning. Saving whenever the count of inputs has doubled
        // keeps at least half of that count, even in a run of under a second.
        if summary.inputs.is_power_of_two() || self.saved.elapsed() > Duration::from_secs(1) {
            self.save();
        }
    }

    pub fn note_find(&mut self, subject: &AnySubject, find: &Counterexample) {
        self.summary.failing += 1;
        let (property, place) = (find.failure().property, find.failure().place_of_panic());
        let fault = format!("{} {property} {place:?}", subject.name());
        let shrunk = self.shrunk.entry(fault).or_default();
        if *shrunk == tuning::SHRUNK_PER_FAULT {
            return;
        }
        *shrunk += 1;
        let minimizer = Minimizer { archive: Some(&self.archive), ..Minimizer::default() };
        let minimize = || minimizer.minimize(subject, find.clone());
        let (small, trouble) = Deadline::after(Some(tuning::FUZZER_SHRINK_TIME)).enforce(minimize);
        // A find that cannot be stored must not be lost, so it ends the process as any other would.
        assert!(
            trouble.is_none(),
            "{}\n{small}",
            trouble.map(|why| why.to_string()).unwrap_or_default()
        );
        self.summary.counterexample_files.extend(small.file);
        self.save();
    }

    fn save(&mut self) {
        let written =
            write_atomically(&self.file, |out| Ok(serde_json::to_writer(out, &self.summary)?));
        if let Err(error) = written {
            eprintln!("{}: cannot write it: {error}", self.file.display());
        }
        self.saved = Instant::now();
    }
}
