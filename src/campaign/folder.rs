//! A campaign's folder: `campaign.json`, its lock, and the archive `counterexamples/`.

use std::fs::{self, File, TryLockError};
use std::path::{Path, PathBuf};

use super::Campaign;

use crate::format::{FormatError, Limits, Reader, json, write_atomically};

/// A folder that this process alone may write. The system drops the lock however the process ends.
pub(crate) struct Folder {
    path: PathBuf,
    _lock: File,
}

impl Folder {
    const STATE: &'static str = "campaign.json";

    /// Makes the folder if need be, and locks it.
    pub fn claim(path: &Path) -> Result<Self, FormatError> {
        let trouble = |cause: String| FormatError::new(cause).in_file(path);
        let lock = fs::create_dir_all(path)
            .and_then(|()| File::options().create(true).append(true).open(path.join("lock")));
        let lock = lock
            .map_err(|error| trouble(format!("cannot use it as a campaign's folder: {error}")))?;
        lock.try_lock().map_err(|error| match error {
            TryLockError::WouldBlock => trouble(
                "another process is running this campaign; give each shard a folder of its own"
                    .to_owned(),
            ),
            TryLockError::Error(error) => trouble(format!("cannot lock it: {error}")),
        })?;
        // A kill in the middle of a save leaves its draft behind.
        for entry in fs::read_dir(path).into_iter().flatten().flatten() {
            if entry
                .file_name()
                .to_str()
                .is_some_and(|name| name.starts_with(".hennie-") && name.ends_with(".tmp"))
            {
                let _ = fs::remove_file(entry.path());
            }
        }
        Ok(Folder { path: path.to_owned(), _lock: lock })
    }

    pub fn archive(path: &Path) -> PathBuf {
        path.join("counterexamples")
    }

    /// The campaign last saved in the folder at `path`, if any. Saves are atomic, so this needs no lock.
    pub fn load(path: &Path) -> Result<Option<Campaign>, FormatError> {
        let file = path.join(Folder::STATE);
        if !file.exists() {
            return Ok(None);
        }
        // The inputs in it have passed whatever limits they were read under.
        let limits = Limits { file_size: usize::MAX, table_size: usize::MAX, ..Limits::DEFAULT };
        let text = Reader { limits, ..Reader::default() }.text(&file)?;
        let mut campaign: Campaign =
            json::parse(&text, &limits).map_err(|error| error.in_file(&file))?;
        if [campaign.recipe.states, campaign.recipe.max_states].contains(&Some(0)) {
            return Err(FormatError::new("an automaton has at least one state")
                .at("recipe")
                .in_file(&file));
        }
        // The folder may have been moved, or be reached from elsewhere.
        for counterexample in
            campaign.subjects.iter_mut().flat_map(|progress| &mut progress.findings.counterexamples)
        {
            let here = Folder::archive(path).join(counterexample.file_name());
            counterexample.file =
                [here].into_iter().chain(counterexample.file.take()).find(|file| file.exists());
        }
        Ok(Some(campaign))
    }

    pub fn save(&self, campaign: &Campaign) -> Result<(), FormatError> {
        let file = self.path.join(Folder::STATE);
        write_atomically(&file, |out| json::write_pretty(out, campaign)).map_err(|error| {
            FormatError::new(format!("cannot save the progress: {error}. The last save is intact"))
                .in_file(&file)
        })
    }
}
