//! Reading the files and folders that `verify` and `campaign` are given.
//!
//! A file is an *input* if one of the *subjects*, which are the constructions under test, takes
//! what it holds. A report of hennie's own that lies in a folder is ignored. Any other file is one
//! of two things:
//!
//! - It is *passed over* if it was found in a folder and is evidently not meant for this search,
//!   such as a well-formed 2NFA where only 1NFAs are taken. Such a file only gets a warning.
//! - Otherwise it is *unreadable*. The search goes on with the other files, but cannot pass.
//!
//! [`FileList`] walks the folders and decides which of these each file is. This file says what the
//! subjects take.

use std::error::Error;
use std::path::{Path, PathBuf};

use itertools::Itertools;

use crate::check::AnySubject;
use crate::cli::options::CommonOptions;
use crate::cli::outside::{OutsideOptions, SuppliedConstruction};
use crate::cli::result::CliResult;
use crate::format::FormatError;
use crate::model::Document;
use crate::search::{FileList, FileRefusal, SearchError, WantedFiles, check_some_subject_takes};
use crate::subjects;

/// What the given files hold. All the lists are empty if the user gave no path.
#[derive(Default)]
pub(super) struct VerifyInputs {
    /// The inputs for the search.
    pub documents: Vec<Document>,
    /// The file that each of the `documents` came from, in the same order.
    pub files: Vec<PathBuf>,
    /// Each unreadable file, with the reason why it cannot be checked.
    pub unreadable: Vec<(PathBuf, FormatError)>,
    /// For each file that is passed over, the reason, which names the file.
    pub passed_over: Vec<FormatError>,
}

/// The subjects that the user chose, which decide whether a file holds an input.
pub(super) struct SubjectsUnderTest<'a> {
    /// The built-in subjects of `--construction`, if any.
    pub named: &'a [AnySubject<'static>],
    /// The options for an outside subject. They include `--kind`, which says what the files must
    /// hold, and they decide whether an input keeps its ε-moves or stays an expression.
    pub outside: &'a OutsideOptions,
    /// The user's own construction, if any. It is the program of `--command`, or the machine or
    /// automaton in the file of `--against`, which counts as the result for every input.
    pub supplied: Option<&'a SuppliedConstruction>,
}

impl VerifyInputs {
    /// Reads the files in `paths`, and those in its folders at any depth.
    ///
    /// # Errors
    /// If there are `paths`, and none of their files can be checked. Also if `--command` computes
    /// an operation on two automata, and a file and the next one cannot be its operands together.
    pub fn read(
        paths: &[PathBuf],
        under_test: &SubjectsUnderTest,
        common: &CommonOptions,
    ) -> CliResult<Self> {
        let subjects = under_test.subjects();
        // `read_input` reads the inputs. `common.reader` only serves to tell whether a file of a
        // folder that `read_input` refused is one of hennie's reports or counterexamples.
        let gathered = FileList::of(paths, WantedFiles::Inputs)
            .read(&common.reader, |file| under_test.read_input(file, &subjects, common));

        let mut inputs =
            VerifyInputs { passed_over: gathered.passed_over, ..VerifyInputs::default() };
        for (file, content) in gathered.items {
            match content {
                Ok(document) => {
                    inputs.documents.push(document);
                    inputs.files.push(file);
                }
                Err(error) => inputs.unreadable.push((file, error)),
            }
        }

        if inputs.documents.is_empty() && !paths.is_empty() {
            let errors = inputs.unreadable.iter().map(|(_, error)| error);
            return Err(errors.chain(&inputs.passed_over).join("\n").into());
        }
        if let Some(supplied) = under_test.supplied {
            inputs.documents = inputs.documents_adapted_to(supplied)?;
        }
        Ok(inputs)
    }

    /// Makes an input for `supplied` from each document, as [`SuppliedConstruction::make_input`]
    /// does. For an operation on two automata, each document is paired with the next, and the last
    /// with the first.
    fn documents_adapted_to(&self, supplied: &SuppliedConstruction) -> CliResult<Vec<Document>> {
        let mut inputs = Vec::new();
        for (index, file) in self.files.iter().enumerate() {
            let from_this_file_on = self.documents.iter().cycle().skip(index);
            let operands = from_this_file_on.take(supplied.arity()).cloned().collect_vec();
            inputs.push(supplied.make_input(&operands, file)?);
        }
        Ok(inputs)
    }

    /// The files of the inputs, and then the unreadable files.
    pub fn all_files(&self) -> impl Iterator<Item = &PathBuf> {
        self.files.iter().chain(self.unreadable.iter().map(|(file, _)| file))
    }

    /// Adds the file's name to an `error` that says that no subject takes one of these inputs. Any
    /// other error is returned as it is.
    pub fn add_file_name_to(&self, error: SearchError) -> Box<dyn Error> {
        let SearchError::NotTaken { input, .. } = &error else { return error.into() };
        match self.documents.iter().position(|document| document == input) {
            Some(index) => FormatError::new(error).in_file(&self.files[index]).into(),
            None => error.into(),
        }
    }
}

impl<'a> SubjectsUnderTest<'a> {
    /// The subjects that the search will check. If the user chose none, they are all the built-in
    /// ones that are not known to be wrong, and the one that holds a machine to its own claims.
    fn subjects(&self) -> Vec<AnySubject<'a>> {
        let mut chosen: Vec<AnySubject<'a>> = self.named.to_vec();
        chosen.extend(self.supplied.map(SuppliedConstruction::subject));
        if chosen.is_empty() {
            for built_in in subjects::unrefuted() {
                chosen.push(built_in.clone());
            }
            chosen.push(subjects::own_claims().clone());
        }
        chosen
    }

    /// Reads `file`, and returns its content if one of `subjects` takes that.
    ///
    /// # Errors
    /// [`FileRefusal::OtherKind`] if the file is well formed but is no input, so that it may be
    /// passed over. [`FileRefusal::Unreadable`] if it cannot be read.
    fn read_input(
        &self,
        file: &Path,
        subjects: &[AnySubject],
        common: &CommonOptions,
    ) -> Result<Document, FileRefusal> {
        if let Some(name) = construction_meant_by(file) {
            let cause =
                format!("there is no such file. To check that construction, give -c {name}");
            return Err(FileRefusal::Unreadable(FormatError::new(cause).in_file(file)));
        }
        // `--kind` is checked apart from the reading, so that a file of another kind does not count
        // as unreadable here. The field `shell` holds `--kind`, along with `--command`.
        let document = self.outside.read_any_kind(file, common)?;
        let document = self
            .outside
            .shell
            .require_input_of_kind(document, file)
            .map_err(FileRefusal::OtherKind)?;

        // The files are not paired up yet. So to see whether a command takes this document, it
        // stands in for all of the command's operands.
        let sample_input = match self.supplied {
            Some(command @ SuppliedConstruction::Command(..)) => {
                let operands = vec![document.clone(); command.arity()];
                command.make_input(&operands, file).map_err(FileRefusal::OtherKind)?
            }
            _ => document.clone(),
        };
        if let Err(refusal) = check_some_subject_takes(subjects, sample_input) {
            let mut cause = refusal.to_string();
            if document.as_machine().is_some() {
                cause += ". To compare it with an automaton, give it with --against";
                if matches!(self.supplied, Some(SuppliedConstruction::Command(_))) {
                    cause += ". To send it to the command, give --kind wrdtm";
                }
            }
            return Err(FileRefusal::OtherKind(FormatError::new(cause).in_file(file)));
        }
        Ok(document)
    }
}

/// The name of the construction that the user seems to have typed where a file belongs, as in
/// `hennie verify theorem1`. A misspelt name is corrected. Returns `None` if `path` exists, looks
/// like a path, or is like no construction's name.
fn construction_meant_by(path: &Path) -> Option<&str> {
    let name = path.to_str()?;
    if path.exists() || name.contains(['.', '/']) {
        return None;
    }
    match subjects::subject(name) {
        Ok(_) => Some(name),
        Err(unknown) => unknown.nearest,
    }
}
