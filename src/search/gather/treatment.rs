//! What to do about a file in a folder that gave a command nothing to check.
//!
//! Such a file may be a damaged input, and then the command must not pass. But users also keep
//! other things in their folders, such as notes and hennie's own reports. So this file looks at
//! what else the file may be, and calls it unreadable only if it seems to be meant for the command.
//!
//! None of this applies to a file that the user named. That is always meant for the command.

use std::collections::BTreeMap;
use std::io::ErrorKind;
use std::path::Path;

use serde::de::IgnoredAny;

use super::wanted::{WantedFiles, has_extension};
use crate::counterexample::Counterexample;
use crate::format::{FormatError, Reader};

/// Why a command has nothing to check in one file.
pub(crate) enum FileRefusal {
    /// The file cannot be read as what the command wants.
    Unreadable(FormatError),
    /// The file is well-formed, but no subject under test takes its kind of input.
    OtherKind(FormatError),
}

impl From<FormatError> for FileRefusal {
    fn from(error: FormatError) -> Self {
        FileRefusal::Unreadable(error)
    }
}

/// How a file that gave nothing to check is treated.
pub(super) enum FileTreatment {
    /// The file is reported as an error, and the command does not pass.
    Unreadable(FormatError),
    /// The file is mentioned to the user, with this reason, and changes no exit status.
    PassedOver(FormatError),
    /// The file is not even mentioned.
    Ignored,
}

/// The names of the outermost fields of a JSON object. Their values are not kept.
type JsonFields = BTreeMap<String, IgnoredAny>;

/// How to treat `path`, which was found in a folder and which the command refused when it was
/// looking for `wanted` files. Those are either inputs, or the stored counterexamples of an
/// archive.
pub(super) fn treatment_in_a_folder(
    path: &Path,
    refusal: FileRefusal,
    wanted: WantedFiles,
    reader: &Reader,
) -> FileTreatment {
    let error = match refusal {
        FileRefusal::OtherKind(why) => return FileTreatment::PassedOver(why),
        FileRefusal::Unreadable(error) => error,
    };
    // `path` is itself a folder only if that folder could not be entered. It may hold files that
    // are wanted.
    if path.is_dir() {
        return FileTreatment::Unreadable(error);
    }

    // A search stores each counterexample before shrinking it, and removes that file afterwards. So
    // a file may vanish from an archive that another process shares.
    let has_vanished =
        path.symlink_metadata().is_err_and(|error| error.kind() == ErrorKind::NotFound);
    let fields = json_fields(path, reader);
    if (has_vanished && wanted == WantedFiles::StoredCases) || looks_like_our_output(&fields) {
        return FileTreatment::Ignored;
    }
    if !wanted.knows_the_extension_of(path) {
        return FileTreatment::PassedOver(error);
    }

    // The file may be a well-formed counterexample where inputs are wanted, or the other way round.
    let why_passed_over = match wanted {
        WantedFiles::Inputs if Counterexample::read(path, reader).is_ok() => {
            "it is a counterexample, which `hennie replay` takes"
        }
        // `open` reads an automaton or a machine. Its success alone is no proof, since it also
        // finds the automaton within a damaged case. Only a file that is just an automaton or a
        // machine has `kind` among its outermost fields.
        WantedFiles::StoredCases if fields.contains_key("kind") && reader.open(path).is_ok() => {
            "it is an automaton or a machine, and no counterexample"
        }
        _ => return FileTreatment::Unreadable(error),
    };
    FileTreatment::PassedOver(FormatError::new(why_passed_over).in_file(path))
}

/// Whether a JSON object with these `fields` is a report that hennie wrote, or a `campaign.json`.
/// Users keep such files beside their inputs and their cases.
fn looks_like_our_output(fields: &JsonFields) -> bool {
    /// Each report, and a campaign's file, has at least one of these.
    const FIELDS_OF_AN_OUTPUT: &[&str] =
        &["answers", "constructions", "results", "subjects", "verdict"];
    /// Any of these marks an input or a counterexample, even a damaged one.
    const FIELDS_OF_AN_INPUT_OR_CASE: &[&str] =
        &["automaton", "construction", "kind", "transitions"];

    fields.contains_key("version")
        && FIELDS_OF_AN_OUTPUT.iter().any(|&name| fields.contains_key(name))
        && !FIELDS_OF_AN_INPUT_OR_CASE.iter().any(|&name| fields.contains_key(name))
}

/// The outermost fields of a `.json` file that is one whole JSON object. Any other file has none.
fn json_fields(path: &Path, reader: &Reader) -> JsonFields {
    if !has_extension(path, "json") {
        return JsonFields::new();
    }
    // hennie's own files are in UTF-8, whatever encoding the user has named for the inputs.
    let text = reader.read_stored_text(path).unwrap_or_default();
    serde_json::from_str(&text).unwrap_or_default()
}
