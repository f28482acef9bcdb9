//! Writing a file all at once.
//!
//! tempfile makes a draft beside the file and renames it into place. This module adds what tempfile
//! leaves to its caller: the file's permissions, and waiting for the disk.

use std::fs::File;
use std::io::{self, BufWriter};
use std::path::Path;

/// Afterwards `path` has all that `write` wrote, or is as it was. A file that is replaced keeps its mode.
pub(crate) fn write_atomically(
    path: &Path,
    write: impl FnOnce(&mut BufWriter<&File>) -> io::Result<()>,
) -> io::Result<()> {
    let folder =
        path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    // `File::create_new` gives the usual permissions, where a plain temporary file would be private.
    let draft = tempfile::Builder::new()
        .prefix(".hennie-")
        .suffix(".tmp")
        .make_in(folder, |path| File::create_new(path))?;
    if let Ok(old) = path.metadata() {
        draft.as_file().set_permissions(old.permissions())?;
    }
    let mut out = BufWriter::new(draft.as_file());
    write(&mut out)?;
    out.into_inner()?.sync_all()?;
    draft.persist(path)?;
    // The new name lasts only once its folder is on the disk. Not every system can open a folder for that.
    let _ = File::open(folder).and_then(|folder| folder.sync_all());
    Ok(())
}
