//! Listing the files in a folder, at any depth and in a fixed order.
//!
//! A folder that cannot be entered may hold something that the user wants checked. So it is not
//! skipped, but listed together with its error.

use std::path::{Path, PathBuf};

use walkdir::WalkDir;

use crate::format::FormatError;

/// A file that [`walk`] found, or a path at which it could not go on.
pub(crate) struct FolderEntry {
    pub path: PathBuf,
    /// Why the path could not be listed, as for a folder that cannot be entered or a symbolic link
    /// whose target is missing. It is `None` for an ordinary file.
    pub listing_error: Option<FormatError>,
}

/// The files in `folder` and below it, in the order of their names. Symbolic links are followed,
/// and hidden files and folders are left out.
pub(crate) fn walk(folder: &Path) -> Vec<FolderEntry> {
    let all_entries = WalkDir::new(folder).follow_links(true).sort_by_file_name().into_iter();
    let mut files = Vec::new();
    for entry in all_entries.filter_entry(|entry| !is_hidden(entry.path(), folder)) {
        match entry {
            Ok(entry) if entry.file_type().is_file() => {
                files.push(FolderEntry { path: entry.into_path(), listing_error: None });
            }
            // The contents of a folder come as entries of their own.
            Ok(_) => {}
            // A link to a folder above itself leads only to files that are listed anyway.
            Err(error) if error.loop_ancestor().is_some() => {}
            // Errors do not pass through the filter above. An editor such as Emacs marks an open
            // file with a hidden symbolic link that has no target, and that must be no error.
            Err(error) if error.path().is_some_and(|path| is_hidden(path, folder)) => {}
            Err(error) => {
                let path = error.path().unwrap_or(folder).to_owned();
                let error = FormatError::new(format!("cannot read it: {error}")).in_file(&path);
                files.push(FolderEntry { path, listing_error: Some(error) });
            }
        }
    }
    files
}

/// Whether the name of `path` starts with a dot. The `folder` that is being walked is never hidden,
/// since the user has named it.
fn is_hidden(path: &Path, folder: &Path) -> bool {
    let name = path.file_name().unwrap_or_default();
    path != folder && name.as_encoded_bytes().starts_with(b".")
}
