//! The files in a campaign's folder: `campaign.json`, and the lock that lets one process write it.

use std::fs::{self, File, TryLockError};
use std::path::{Path, PathBuf};
use std::sync::LazyLock;

use super::{Campaign, CampaignError, migrate};
use crate::counterexample::Archive;
use crate::format::{FormatError, Limits, Reader, json, write_atomically};
use crate::search::Progress;

/// Reads the files that a campaign wrote. The inputs in them have passed whatever limits they were
/// first read under.
pub(super) static OWN_FILES: LazyLock<Reader> = LazyLock::new(|| {
    let limits = Limits {
        file_size: usize::MAX,
        word_length: usize::MAX,
        ..Limits::NO_STATE_OR_TABLE_LIMIT
    };
    Reader { limits, ..Reader::default() }
});

/// The right to write a folder. The system takes it back however the process ends.
pub(super) struct Lock {
    _file: File,
}

impl Lock {
    /// Makes the folder if need be, and locks it.
    pub fn take(folder: &Path) -> Result<Self, CampaignError> {
        let trouble = |cause: String| FormatError::new(cause).in_file(folder);
        // Windows cannot lock a file that is open only for appending.
        let open =
            |()| File::options().create(true).write(true).truncate(false).open(folder.join("lock"));
        let file = fs::create_dir_all(folder)
            .and_then(open)
            .map_err(|error| trouble(format!("cannot use it as a campaign's folder: {error}")))?;
        file.try_lock().map_err(|error| match error {
            TryLockError::WouldBlock => CampaignError::Locked(folder.to_owned()),
            TryLockError::Error(error) => trouble(format!("cannot lock it: {error}")).into(),
        })?;
        remove_drafts(folder);
        Ok(Lock { _file: file })
    }
}

/// A kill in the middle of a save leaves its draft behind.
fn remove_drafts(folder: &Path) {
    let is_draft = |name: &str| name.starts_with(".hennie-") && name.ends_with(".tmp");
    for entry in fs::read_dir(folder).into_iter().flatten().flatten() {
        if entry.file_name().to_str().is_some_and(is_draft) {
            let _ = fs::remove_file(entry.path());
        }
    }
}

impl Campaign {
    /// The file that holds its progress.
    pub(crate) fn state_file(&self) -> PathBuf {
        self.folder.join("campaign.json")
    }

    /// Whether a campaign has been started in the folder.
    pub(crate) fn exists(&self) -> bool {
        self.state_file().exists()
    }

    /// The progress last saved, if any. Saves are atomic, so this needs no lock.
    pub(super) fn load(&self) -> Result<Option<Progress>, FormatError> {
        if !self.exists() {
            return Ok(None);
        }
        let file = self.state_file();
        let text = OWN_FILES.read_text(&file)?;
        let mut progress =
            migrate::read(&text, &OWN_FILES.limits).map_err(|error| error.in_file(&file))?;
        if [
            progress.plan.inputs.states,
            progress.plan.inputs.max_states,
            progress.plan.inputs.letters,
            progress.plan.inputs.max_letters,
        ]
        .contains(&Some(0))
        {
            let error = FormatError::new("an automaton has at least one state and one letter");
            return Err(error.at("recipe").in_file(&file));
        }
        // The folder may have been moved, or be reached from elsewhere.
        let archive = Archive::new(self.archive());
        for subject in &mut progress.subjects {
            subject.findings.is_resumable = true;
            let ledger = &mut subject.findings.checklist;
            ledger.set_planned_inputs(ledger.inputs_planned);
            for counterexample in &mut subject.findings.counterexamples {
                let places = [Some(archive.path_of(counterexample)), counterexample.file.take()];
                counterexample.file = places.into_iter().flatten().find(|file| file.exists());
            }
        }
        Ok(Some(progress))
    }

    pub(super) fn save(&self, progress: &Progress) -> Result<(), FormatError> {
        let file = self.state_file();
        write_atomically(&file, |out| json::write_pretty(out, progress)).map_err(|error| {
            FormatError::new(format!("cannot save the progress: {error}. The last save is intact"))
                .in_file(&file)
        })
    }
}
