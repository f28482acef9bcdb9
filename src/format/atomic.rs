//! Writing a file all at once, so that a crash never leaves half of it.
//!
//! The content goes to a temporary file in the same folder, which is then renamed into place. The
//! crate tempfile does that much. This module adds what tempfile leaves to its caller: giving the
//! file its permissions, and waiting until it is on the disk.

use std::fs::File;
use std::io::{self, BufWriter};
use std::path::Path;

/// Creates or replaces the file at `path` with what `write` writes.
///
/// Afterwards the file either has all of that, or is as it was before. A file that is replaced
/// keeps its permissions.
pub(crate) fn write_atomically(
    path: &Path,
    write: impl FnOnce(&mut BufWriter<&File>) -> io::Result<()>,
) -> io::Result<()> {
    let folder = folder_of(path);

    // `File::create_new` gives the usual permissions. With tempfile's own way of creating a file,
    // only its owner could read it.
    let temporary = tempfile::Builder::new()
        .prefix(".hennie-")
        .suffix(".tmp")
        .make_in(folder, |path| File::create_new(path))?;
    if let Ok(replaced) = path.metadata() {
        temporary.as_file().set_permissions(replaced.permissions())?;
    }

    let mut out = BufWriter::new(temporary.as_file());
    write(&mut out)?;
    out.into_inner()?.sync_all()?;
    temporary.persist(path)?;

    // The renaming survives a crash only once the folder is on the disk too. An error is ignored
    // here, since not every system can open a folder.
    let _ = File::open(folder).and_then(|folder| folder.sync_all());
    Ok(())
}

/// The folder that holds the file at `path`. For a bare file name, that is the current folder.
fn folder_of(path: &Path) -> &Path {
    match path.parent() {
        Some(folder) if !folder.as_os_str().is_empty() => folder,
        _ => Path::new("."),
    }
}
