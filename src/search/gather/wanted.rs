//! The two sorts of file that a command can look for in a folder, and their usual extensions.

use std::path::Path;

/// What a command looks for in a folder.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum WantedFiles {
    /// Automata, expressions and machines. Their format is told by their content, so a file with
    /// an unknown extension is tried too.
    Inputs,
    /// The files of an archive, which is a folder of stored failures. A `.json` file holds a
    /// counterexample, and an `.input` file holds raw bytes with which a fuzzer made one of the
    /// file readers fail.
    StoredCases,
}

impl WantedFiles {
    /// Whether `path` has an extension that files of this sort usually have.
    pub(super) fn knows_the_extension_of(self, path: &Path) -> bool {
        let known: &[&str] = match self {
            // A `.jff` file is from JFLAP, and VTF is the forerunner of Mata's format.
            WantedFiles::Inputs => &["att", "jff", "jflap", "json", "mata", "vtf"],
            WantedFiles::StoredCases => &["input", "json"],
        };
        known.iter().any(|extension| has_extension(path, extension))
    }
}

/// Whether `path` has this `extension`, in upper or lower case. Give the extension without its dot.
pub(crate) fn has_extension(path: &Path, extension: &str) -> bool {
    path.extension().is_some_and(|found| found.eq_ignore_ascii_case(extension))
}
