//! The files and folders that `verify` and `campaign` are given.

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

/// What the files hold.
#[derive(Default)]
pub(super) struct VerifyInputs {
    pub documents: Vec<Document>,
    /// The file of each document.
    pub files: Vec<PathBuf>,
    /// Each other file that is asked for, with why it cannot be checked.
    pub unreadable: Vec<(PathBuf, FormatError)>,
    /// Why each of the remaining files in the folders is not asked for.
    pub passed_over: Vec<FormatError>,
}

/// What is on trial, which decides whether a file holds an input.
pub(super) struct SubjectsUnderTest<'a> {
    /// The built-in subjects that the user named, if any.
    pub named: &'a [AnySubject<'static>],
    pub outside: &'a OutsideOptions,
    /// The construction that `outside` names, if any.
    pub supplied: Option<&'a SuppliedConstruction>,
}

impl VerifyInputs {
    /// # Errors
    /// If there are `paths`, and none of their files can be checked.
    pub fn read(
        paths: &[PathBuf],
        on_trial: &SubjectsUnderTest,
        common: &CommonOptions,
    ) -> CliResult<Self> {
        let subjects = on_trial.subjects();
        let gathered = FileList::of(paths, WantedFiles::Inputs)
            .read(&common.reader, |file| on_trial.read(file, &subjects, common));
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
        if let Some(supplied) = on_trial.supplied {
            inputs.prepare_for(supplied)?;
        }
        Ok(inputs)
    }

    /// For an operation on two automata, each file is paired with the next, and the last with the first.
    fn prepare_for(&mut self, supplied: &SuppliedConstruction) -> CliResult<()> {
        let input = |(index, file): (usize, &PathBuf)| {
            let from_here = self.documents.iter().cycle().skip(index);
            supplied.make_input(&from_here.take(supplied.arity()).cloned().collect_vec(), file)
        };
        self.documents = self.files.iter().enumerate().map(input).try_collect()?;
        Ok(())
    }

    /// Every file that is asked for, whether or not it could be read.
    pub fn all_files(&self) -> impl Iterator<Item = &PathBuf> {
        self.files.iter().chain(self.unreadable.iter().map(|(file, _)| file))
    }

    /// `error`, naming the file if it is about one of these.
    pub fn locate(&self, error: SearchError) -> Box<dyn std::error::Error> {
        let SearchError::NotTaken { input, .. } = &error else { return error.into() };
        match self.documents.iter().position(|given| given == input) {
            Some(index) => FormatError::new(error).in_file(&self.files[index]).into(),
            None => error.into(),
        }
    }
}

impl<'a> SubjectsUnderTest<'a> {
    /// The subjects on trial.
    fn subjects(&self) -> Vec<AnySubject<'a>> {
        let mut all: Vec<AnySubject<'a>> = self.named.to_vec();
        all.extend(self.supplied.map(SuppliedConstruction::subject));
        if all.is_empty() {
            return subjects::unrefuted().cloned().collect::<Vec<AnySubject<'static>>>();
        }
        all
    }

    /// What `file` holds, if one of `subjects` takes that.
    fn read(
        &self,
        file: &Path,
        subjects: &[AnySubject],
        common: &CommonOptions,
    ) -> Result<Document, FileRefusal> {
        if let Some(name) = construction_meant_by(file) {
            let cause =
                format!("there is no such file. To check that construction, give -c {name}");
            return Err(FormatError::new(cause).in_file(file).into());
        }
        let document = self.outside.read_any_kind(file, common)?;
        let document = self
            .outside
            .shell
            .require_input_of_kind(document, file)
            .map_err(FileRefusal::OtherKind)?;
        let input = match self.supplied {
            Some(command @ SuppliedConstruction::Command(..)) => {
                let operands = vec![document.clone(); command.arity()];
                command.make_input(&operands, file).map_err(FileRefusal::OtherKind)?
            }
            _ => document.clone(),
        };
        if let Err(refusal) = check_some_subject_takes(subjects, input) {
            let mut cause = refusal.to_string();
            if document.as_machine().is_some() {
                cause += ". To compare it with an automaton, give it with --against";
            }
            return Err(FileRefusal::OtherKind(FormatError::new(cause).in_file(file)));
        }
        Ok(document)
    }
}

fn construction_meant_by(path: &Path) -> Option<&str> {
    let name = path.to_str().filter(|name| !path.exists() && !name.contains(['.', '/']))?;
    subjects::subject(name).map_or_else(|unknown| unknown.nearest, |_| Some(name))
}
