//! The lock that lets only one process run the campaign in a folder.
//!
//! It is the operating system's lock on an empty file named `lock`. That file is never removed, so
//! its presence does not mean that the folder is locked. The system releases the lock however the
//! process ends, so even `kill -9` leaves no stale lock behind.

use std::fs::{self, File, TryLockError};
use std::io;
use std::path::Path;

use super::error::CampaignError;
use crate::format::FormatError;

/// The name of the file that is locked.
pub(super) const LOCK_FILE: &str = "lock";

/// The right to write a campaign's folder, for as long as this value lives.
pub(super) struct Lock {
    /// Closing this file releases the lock.
    _file: File,
}

impl Lock {
    /// Makes `folder` if need be, locks it without waiting, and removes what a killed process may
    /// have left there.
    ///
    /// # Errors
    /// If another process has the lock, or the folder cannot be made or locked.
    pub fn take(folder: &Path) -> Result<Self, CampaignError> {
        let file = open_lock_file(folder).map_err(|error| {
            folder_error(folder, format!("cannot use it as a campaign's folder: {error}"))
        })?;
        file.try_lock().map_err(|error| match error {
            TryLockError::WouldBlock => CampaignError::Locked(folder.to_owned()),
            TryLockError::Error(error) => folder_error(folder, format!("cannot lock it: {error}")),
        })?;
        remove_temporary_files(folder);
        Ok(Lock { _file: file })
    }
}

fn open_lock_file(folder: &Path) -> io::Result<File> {
    fs::create_dir_all(folder)?;
    // Nothing is written, but Windows cannot lock a file that is open only for appending.
    File::options().create(true).write(true).truncate(false).open(folder.join(LOCK_FILE))
}

fn folder_error(folder: &Path, cause: String) -> CampaignError {
    CampaignError::Folder(FormatError::new(cause).in_file(folder))
}

/// Removes the temporary files that [`write_atomically`](crate::format::write_atomically) leaves
/// behind if the process is killed in the middle of a save. The caller must have the lock, or a
/// save could be under way. Errors are ignored, since such a file does no harm.
fn remove_temporary_files(folder: &Path) {
    let Ok(entries) = fs::read_dir(folder) else { return };
    for entry in entries.flatten() {
        if entry.file_name().to_str().is_some_and(is_temporary) {
            let _ = fs::remove_file(entry.path());
        }
    }
}

fn is_temporary(file_name: &str) -> bool {
    file_name.starts_with(".hennie-") && file_name.ends_with(".tmp")
}
