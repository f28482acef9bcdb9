//! A folder with one file for each counterexample, named by its content.

use std::fs::{self};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use sha2::{Digest, Sha256};

use super::Counterexample;
use crate::format::{json, write_atomically};

pub(crate) struct Archive {
    folder: PathBuf,
}

pub(crate) struct Stored {
    pub path: PathBuf,
    pub is_new: bool,
}

impl Archive {
    /// The folder is made when the first file goes in.
    pub fn new(folder: impl Into<PathBuf>) -> Self {
        Archive { folder: folder.into() }
    }

    pub fn folder(&self) -> &Path {
        &self.folder
    }

    pub fn store(&self, counterexample: &Counterexample) -> io::Result<Stored> {
        self.put(&counterexample.file_name(), json::pretty(&counterexample.archived()).as_bytes())
    }

    /// A file that breaks a reader is no value, so its bytes are kept.
    pub fn store_input(&self, bytes: &[u8]) -> io::Result<Stored> {
        self.put(&format!("readers-{}.input", digest(bytes)), bytes)
    }

    /// Processes that store the same case write the same bytes to the same name, so they need no lock.
    fn put(&self, name: &str, bytes: &[u8]) -> io::Result<Stored> {
        let path = self.folder.join(name);
        let existing = fs::read(&path).ok();
        if existing.as_deref() != Some(bytes) {
            fs::create_dir_all(&self.folder)?;
            write_atomically(&path, |out| out.write_all(bytes))?;
        }
        Ok(Stored { path, is_new: existing.is_none() })
    }
}

impl Counterexample {
    /// Equal for equal counterexamples, and safe on any file system.
    pub(crate) fn file_name(&self) -> String {
        let digest = digest(json::compact(&self.identity()).as_bytes());
        let plain = |c: char| if c.is_ascii_alphanumeric() { c } else { '-' };
        let construction: String = self.construction.chars().take(60).map(plain).collect();
        format!("{}-{}-{digest}.json", construction.trim_start_matches('-'), self.property())
    }
}

fn digest(bytes: &[u8]) -> String {
    Sha256::digest(bytes).iter().take(8).map(|byte| format!("{byte:02x}")).collect()
}
