//! From the paths that the user names to the files that are asked for, in one way for every command.
//!
//! A file that is named is always asked for. So is each file with a known extension in a folder that
//! is named, at any depth, unless it is hidden. Such a file is either read or unreadable. The one
//! exception is a sound file of a kind that the command has no use for, which is only passed over.

use std::collections::BTreeMap;
use std::io::ErrorKind;
use std::path::{Path, PathBuf};

use serde::de::IgnoredAny;
use walkdir::WalkDir;

use crate::counterexample::{Archive, Counterexample};
use crate::format::{FormatError, Reader};
use crate::model::must_stop;

/// A reader never looks at the deadline within a small file, so it is also looked at between files.
/// This many come first, so that a few small files are read even under `--time 0s`.
const FILES_THAT_ARE_ALWAYS_READ: usize = 100;

/// What a command looks for in a folder.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum WantedFiles {
    /// Automata, expressions and machines. Their format is told by their content, so a file with
    /// an unknown extension is tried too.
    Inputs,
    /// Counterexamples, and the bytes that have broken a reader.
    StoredCases,
}

impl WantedFiles {
    fn knows_the_extension_of(self, path: &Path) -> bool {
        let known: &[&str] = match self {
            WantedFiles::Inputs => &["att", "jff", "jflap", "json", "mata", "vtf"],
            WantedFiles::StoredCases => &["input", "json"],
        };
        known.iter().any(|extension| has_extension(path, extension))
    }
}

/// Why a command has nothing to check in one file.
pub(crate) enum FileRefusal {
    Unreadable(FormatError),
    /// The file is sound, and nothing on trial takes its kind.
    OtherKind(FormatError),
}

impl From<FormatError> for FileRefusal {
    fn from(error: FormatError) -> Self {
        FileRefusal::Unreadable(error)
    }
}

/// The files behind some paths. None has been read yet.
pub(crate) struct FileList {
    wanted: WantedFiles,
    folders: Vec<PathBuf>,
    files: Vec<ListedFile>,
}

struct ListedFile {
    path: PathBuf,
    is_in_a_folder: bool,
    /// Why it could not be listed, if it is a folder that cannot be entered or a link to nothing.
    listing_error: Option<FormatError>,
}

/// What became of each of some [`Files`].
pub(crate) struct GatheredFiles<T> {
    /// Each file that is asked for, with what it holds or with why it cannot be read.
    pub items: Vec<(PathBuf, Result<T, FormatError>)>,
    /// Why each of the other files in the folders is not asked for.
    pub passed_over: Vec<FormatError>,
}

impl FileList {
    /// In the order of `paths`, and within a folder in the order of the names.
    pub fn of(paths: &[PathBuf], wanted: WantedFiles) -> Self {
        let mut all = FileList { wanted, folders: Vec::new(), files: Vec::new() };
        for path in paths {
            if path.is_dir() {
                all.add_folder(path);
            } else {
                all.files.push(ListedFile {
                    path: path.clone(),
                    is_in_a_folder: false,
                    listing_error: None,
                });
            }
        }
        all
    }

    fn add_folder(&mut self, folder: &Path) {
        self.folders.push(folder.to_owned());
        for (path, listing_error) in walk(folder) {
            let may_be_wanted = self.wanted == WantedFiles::Inputs
                || self.wanted.knows_the_extension_of(&path)
                || path.is_dir();
            if may_be_wanted {
                self.files.push(ListedFile { path, is_in_a_folder: true, listing_error });
            }
        }
    }

    /// Each file once, in the order of the paths.
    #[must_use]
    pub fn sorted(mut self) -> Self {
        // Of two entries for one file, the one that was named comes first and so is kept.
        self.files.sort_by_key(|file| (file.path.clone(), file.is_in_a_folder));
        self.files.dedup_by_key(|file| file.path.clone());
        self
    }

    pub fn paths(&self) -> impl ExactSizeIterator<Item = &PathBuf> {
        self.files.iter().map(|file| &file.path)
    }

    /// Calls `read` on each file. Where that fails in a folder, `reader` looks at what else the
    /// file may be. The result is incomplete if the thread's deadline cuts it short.
    pub fn read<T>(
        self,
        reader: &Reader,
        mut read: impl FnMut(&Path) -> Result<T, FileRefusal>,
    ) -> GatheredFiles<T> {
        let mut gathered = GatheredFiles { items: Vec::new(), passed_over: Vec::new() };
        for (index, file) in self.files.into_iter().enumerate() {
            if index >= FILES_THAT_ARE_ALWAYS_READ && must_stop() {
                break;
            }
            let content = match file.listing_error.clone() {
                Some(error) => Err(FileRefusal::Unreadable(error)),
                None => read(&file.path),
            };
            match content.map_err(|refusal| file.treatment(refusal, self.wanted, reader)) {
                Ok(content) => gathered.items.push((file.path, Ok(content))),
                Err(FileTreatment::Unreadable(error)) => {
                    gathered.items.push((file.path, Err(error)))
                }
                Err(FileTreatment::PassedOver(why)) => gathered.passed_over.push(why),
                Err(FileTreatment::Ignored) => {}
            }
        }
        // An archive is empty until something fails, but a folder of no inputs is a mistake.
        if self.wanted == WantedFiles::Inputs {
            for folder in self.folders {
                if !gathered.items.iter().any(|(file, _)| file.starts_with(&folder)) {
                    let error = FormatError::new("it holds no automaton to check").in_file(&folder);
                    gathered.items.push((folder, Err(error)));
                }
            }
        }
        gathered
    }
}

/// Each file of `archive` that should hold a counterexample, with that or with why it cannot be
/// read. An archive whose folder is not there yet has none.
pub(crate) fn read_archive(
    archive: &Archive,
    reader: &Reader,
) -> Vec<(PathBuf, Result<Counterexample, FormatError>)> {
    if !archive.folder().is_dir() {
        return Vec::new();
    }
    let files = FileList::of(&[archive.folder().to_owned()], WantedFiles::StoredCases);
    let gathered = files.read(reader, |file| {
        // Bytes that broke a reader are about no subject, so only `replay` runs them.
        if has_extension(file, "input") {
            return Ok(None);
        }
        Ok(Some(Counterexample::read(file, reader)?))
    });
    let items = gathered.items.into_iter();
    items.filter_map(|(file, content)| Some((file, content.transpose()?))).collect()
}

/// How a file that gave nothing to check is treated.
enum FileTreatment {
    Unreadable(FormatError),
    PassedOver(FormatError),
    /// The file is not even mentioned to the user.
    Ignored,
}

impl ListedFile {
    fn treatment(
        &self,
        refusal: FileRefusal,
        wanted: WantedFiles,
        reader: &Reader,
    ) -> FileTreatment {
        match refusal {
            FileRefusal::OtherKind(why) if self.is_in_a_folder => FileTreatment::PassedOver(why),
            FileRefusal::Unreadable(error) if self.is_in_a_folder && !self.path.is_dir() => {
                treatment_in_a_folder(&self.path, error, wanted, reader)
            }
            FileRefusal::OtherKind(error) | FileRefusal::Unreadable(error) => {
                FileTreatment::Unreadable(error)
            }
        }
    }
}

/// For a file of a folder, which gave `error` when it was read as what is `wanted`.
fn treatment_in_a_folder(
    path: &Path,
    error: FormatError,
    wanted: WantedFiles,
    reader: &Reader,
) -> FileTreatment {
    // Another process that shares an archive removes each unshrunk case once it has shrunk it.
    let has_vanished =
        path.symlink_metadata().is_err_and(|error| error.kind() == ErrorKind::NotFound);
    let fields = json_fields(path, reader);
    if (has_vanished && wanted == WantedFiles::StoredCases) || are_those_of_an_output(&fields) {
        return FileTreatment::Ignored;
    }
    let passed_over = |why: &str| FileTreatment::PassedOver(FormatError::new(why).in_file(path));
    match wanted {
        _ if !wanted.knows_the_extension_of(path) => FileTreatment::PassedOver(error),
        WantedFiles::Inputs if Counterexample::read(path, reader).is_ok() => {
            passed_over("it is a counterexample, which `hennie replay` takes")
        }
        // The reader also finds the automaton within a damaged case. Only a file that is just an
        // automaton or a machine has `kind` among its outermost fields.
        WantedFiles::StoredCases if fields.contains_key("kind") && reader.open(path).is_ok() => {
            passed_over("it is an automaton or a machine, and no counterexample")
        }
        _ => FileTreatment::Unreadable(error),
    }
}

/// Whether `fields` are those of a report in JSON or of a `campaign.json`. Users keep such files
/// beside their inputs and their cases.
fn are_those_of_an_output(fields: &BTreeMap<String, IgnoredAny>) -> bool {
    let has_one_of = |names: &[&str]| names.iter().any(|&name| fields.contains_key(name));
    has_one_of(&["version"])
        && has_one_of(&["answers", "constructions", "results", "subjects", "verdict"])
        && !has_one_of(&["automaton", "construction", "kind", "transitions"])
}

/// The outermost fields of a file that is one whole JSON object. Any other file has none.
fn json_fields(path: &Path, reader: &Reader) -> BTreeMap<String, IgnoredAny> {
    if !has_extension(path, "json") {
        return BTreeMap::new();
    }
    let text = reader.read_stored_text(path).unwrap_or_default();
    serde_json::from_str(&text).unwrap_or_default()
}

/// The files in `folder` and below it, in the order of their names and without the hidden ones.
/// What cannot be listed comes with the reason.
pub(super) fn walk(folder: &Path) -> Vec<(PathBuf, Option<FormatError>)> {
    let is_hidden = |path: &Path| {
        let name = path.file_name().unwrap_or_default();
        path != folder && name.as_encoded_bytes().starts_with(b".")
    };
    let entries = WalkDir::new(folder).follow_links(true).sort_by_file_name();
    let mut files = Vec::new();
    for entry in entries.into_iter().filter_entry(|entry| !is_hidden(entry.path())) {
        match entry {
            Ok(entry) if entry.file_type().is_file() => files.push((entry.into_path(), None)),
            Ok(_) => {}
            // A link to a folder above it leads only to files that are listed anyway.
            Err(error) if error.loop_ancestor().is_some() => {}
            // An editor's lock is a hidden link to nothing.
            Err(error) if error.path().is_some_and(is_hidden) => {}
            Err(error) => {
                let path = error.path().unwrap_or(folder).to_owned();
                let error = FormatError::new(format!("cannot read it: {error}")).in_file(&path);
                files.push((path, Some(error)));
            }
        }
    }
    files
}

pub(crate) fn has_extension(path: &Path, extension: &str) -> bool {
    path.extension().is_some_and(|found| found.eq_ignore_ascii_case(extension))
}

#[cfg(test)]
mod tests {
    use std::path::Path;

    use super::read_archive;
    use crate::counterexample::Archive;
    use crate::format::Reader;

    /// A case that got another name would be stored a second time beside its old file.
    #[test]
    fn each_case_keeps_the_name_that_its_release_gave_it() {
        let releases = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures/releases");
        for release in ["5cf4150", "4d7e48f", "73dbf36", "e6df6ac"] {
            let archive = Archive::new(releases.join(release).join("archive"));
            let cases = read_archive(&archive, &Reader::default());
            assert!(!cases.is_empty());
            for (_, case) in cases {
                let case = case.unwrap();
                assert_eq!(case.file(), Some(&*archive.path_of(&case)));
            }
        }
    }
}
