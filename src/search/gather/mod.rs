//! From the paths that the user names to the files that must be checked, in the same way for every
//! command.
//!
//! A file is *asked for* if the command must give a result for it. Such a file is either read, or
//! reported as unreadable, and is never dropped in silence. A file that is named is always asked
//! for. So is each file with a known extension in a folder that is named, at any depth, unless it
//! is hidden. The exception is a well-formed file that holds something which the command has no use
//! for, such as an automaton among stored cases. That file is *passed over*: it is mentioned to the
//! user, and changes no exit status. A report that hennie itself wrote is not even mentioned.
//!
//! A command wants either inputs or the stored cases of an *archive*, which is a folder of
//! counterexamples. Where it wants inputs, a file with an unknown extension is tried too, and is
//! passed over if it cannot be read.
//!
//! This file has [`FileList`], which lists the files and then reads them. `wanted` says which
//! extensions are known, `walk` lists one folder, and `treatment` decides about a file in a folder
//! that could not be used.

mod treatment;
mod walk;
mod wanted;

use std::path::{Path, PathBuf};

use crate::counterexample::{Archive, Counterexample};
use crate::format::{FormatError, Reader};
use crate::model::must_stop;
pub(crate) use treatment::FileRefusal;
use treatment::{FileTreatment, treatment_in_a_folder};
pub(super) use walk::{FolderEntry, walk};
pub(crate) use wanted::{WantedFiles, has_extension};

/// This many files are read even if the deadline has passed, so that a few small files are still
/// read under `--time 0s`.
///
/// Before each later file, the deadline is checked. A [`Reader`] does not check it within a small
/// file, so many small files could otherwise overrun it.
const FILES_THAT_ARE_ALWAYS_READ: usize = 100;

/// The files that some paths stand for. None of them has been read yet.
pub(crate) struct FileList {
    wanted: WantedFiles,
    /// Those of the paths that are folders.
    folders: Vec<PathBuf>,
    files: Vec<ListedFile>,
}

/// One entry of a [`FileList`].
struct ListedFile {
    path: PathBuf,
    /// Whether the file was found in a folder. If not, the user has named it.
    is_in_a_folder: bool,
    /// Why the path could not be listed, as for a folder that cannot be entered. It is `None` for
    /// an ordinary file.
    listing_error: Option<FormatError>,
}

/// What came of reading a [`FileList`]. `T` is what the command makes of one file.
pub(crate) struct GatheredFiles<T> {
    /// Each file that is asked for, with what it holds or with why it cannot be read.
    pub items: Vec<(PathBuf, Result<T, FormatError>)>,
    /// The reason for each file that was passed over. Each reason names its file.
    pub passed_over: Vec<FormatError>,
}

impl FileList {
    /// Lists the files of `paths`, in the order of `paths`, and within a folder by name.
    pub fn of(paths: &[PathBuf], wanted: WantedFiles) -> Self {
        let mut list = FileList { wanted, folders: Vec::new(), files: Vec::new() };
        for path in paths {
            if path.is_dir() {
                list.add_folder(path);
            } else {
                let path = path.clone();
                list.files.push(ListedFile { path, is_in_a_folder: false, listing_error: None });
            }
        }
        list
    }

    fn add_folder(&mut self, folder: &Path) {
        self.folders.push(folder.to_owned());
        for FolderEntry { path, listing_error } in walk(folder) {
            // An input may have any extension. And `walk` gives a folder only if it could not be
            // entered, in which case it may hold files that are wanted.
            let may_be_wanted = self.wanted == WantedFiles::Inputs
                || self.wanted.knows_the_extension_of(&path)
                || path.is_dir();
            if may_be_wanted {
                self.files.push(ListedFile { path, is_in_a_folder: true, listing_error });
            }
        }
    }

    /// The same files sorted by path, each once.
    #[must_use]
    pub fn sorted(mut self) -> Self {
        // A file may be named and also be in a named folder. The entry for which it was named sorts
        // first, and so is the one that is kept.
        self.files.sort_by_key(|file| (file.path.clone(), file.is_in_a_folder));
        self.files.dedup_by_key(|file| file.path.clone());
        self
    }

    pub fn paths(&self) -> impl ExactSizeIterator<Item = &PathBuf> {
        self.files.iter().map(|file| &file.path)
    }

    /// Calls `read_file` on each file. If that refuses a file from a folder, `reader` is used to
    /// find out what else the file may be.
    ///
    /// The result is incomplete if the thread's deadline cuts the reading short.
    pub fn read<T>(
        self,
        reader: &Reader,
        mut read_file: impl FnMut(&Path) -> Result<T, FileRefusal>,
    ) -> GatheredFiles<T> {
        let mut gathered = GatheredFiles { items: Vec::new(), passed_over: Vec::new() };
        for (index, file) in self.files.into_iter().enumerate() {
            if index >= FILES_THAT_ARE_ALWAYS_READ && must_stop() {
                break;
            }
            let content = match file.listing_error.clone() {
                Some(error) => Err(FileRefusal::Unreadable(error)),
                None => read_file(&file.path),
            };
            match content {
                Ok(content) => gathered.items.push((file.path, Ok(content))),
                Err(refusal) => match file.treatment(refusal, self.wanted, reader) {
                    FileTreatment::Unreadable(why) => gathered.items.push((file.path, Err(why))),
                    FileTreatment::PassedOver(why) => gathered.passed_over.push(why),
                    FileTreatment::Ignored => {}
                },
            }
        }

        // An archive is empty until something fails, but a folder with no inputs is a mistake.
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

impl ListedFile {
    /// How to treat this file after its `refusal`. For a file that the user named, any refusal is
    /// an error.
    fn treatment(
        &self,
        refusal: FileRefusal,
        wanted: WantedFiles,
        reader: &Reader,
    ) -> FileTreatment {
        if self.is_in_a_folder {
            return treatment_in_a_folder(&self.path, refusal, wanted, reader);
        }
        match refusal {
            FileRefusal::OtherKind(error) | FileRefusal::Unreadable(error) => {
                FileTreatment::Unreadable(error)
            }
        }
    }
}

/// Each file of `archive` that should hold a counterexample, with that counterexample or with why
/// it cannot be read. An archive whose folder does not exist yet has no files.
pub(crate) fn read_archive(
    archive: &Archive,
    reader: &Reader,
) -> Vec<(PathBuf, Result<Counterexample, FormatError>)> {
    if !archive.folder().is_dir() {
        return Vec::new();
    }
    let files = FileList::of(&[archive.folder().to_owned()], WantedFiles::StoredCases);
    let gathered = files.read(reader, |file| {
        // An `.input` file holds raw bytes that made a file reader fail. Those are about no
        // subject, so only `hennie replay` runs them.
        if has_extension(file, "input") {
            return Ok(None);
        }
        Ok(Some(Counterexample::read(file, reader)?))
    });

    let mut cases = Vec::new();
    for (file, content) in gathered.items {
        match content {
            Ok(Some(counterexample)) => cases.push((file, Ok(counterexample))),
            Ok(None) => {}
            Err(error) => cases.push((file, Err(error))),
        }
    }
    cases
}

#[cfg(test)]
mod tests {
    use std::path::Path;

    use super::read_archive;
    use crate::counterexample::Archive;
    use crate::format::Reader;

    /// The name of a case's file is computed from its content. If that name ever changed, the case
    /// would be stored a second time beside its old file. The folder of each release's files is
    /// named after that release's commit.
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
