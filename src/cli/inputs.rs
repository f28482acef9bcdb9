//! The files and folders that `verify` and `campaign` are given.

use std::path::{Path, PathBuf};

use hennie::{AnySubject, Document, FormatError, SearchError};

use super::Result;
use super::options::Common;
use super::outside::Own;

/// What the files hold. A file that was named must be readable, but one in a folder need not be.
#[derive(Default)]
pub(super) struct Inputs {
    pub documents: Vec<Document>,
    /// The file of each document.
    pub files: Vec<PathBuf>,
    /// Why each of the other files in a folder is not checked.
    pub passed_over: Vec<FormatError>,
}

impl Inputs {
    /// `named` are the subjects that the user asked for, if any.
    pub fn read(paths: &[PathBuf], named: &[AnySubject], common: &Common) -> Result<Self> {
        let mut inputs = Inputs::default();
        for path in paths {
            if !path.is_dir() {
                inputs.add(path, common.input(path)?);
                continue;
            }
            let before = inputs.documents.len();
            inputs.read_folder(path, named, common);
            if inputs.documents.len() == before {
                let reasons = inputs.passed_over.iter().map(|why| format!("\n{why}"));
                let cause =
                    format!("it holds no automaton to check{}", reasons.collect::<String>());
                return Err(FormatError::new(cause).in_file(path).into());
            }
        }
        Ok(inputs)
    }

    /// Gives each automaton the letters that it is to be compared with `own` on.
    pub fn widen_for(&mut self, own: &Own) {
        for (document, file) in self.documents.iter_mut().zip(&self.files) {
            if let Document::Automaton(automaton) = document {
                *automaton = own.widen(automaton, file);
            }
        }
    }

    fn add(&mut self, file: &Path, document: Document) {
        self.documents.push(document);
        self.files.push(file.to_owned());
    }

    /// Goes into subfolders, in the order of their names, and leaves out what is hidden.
    fn read_folder(&mut self, folder: &Path, named: &[AnySubject], common: &Common) {
        let is_shown = |entry: &walkdir::DirEntry| {
            entry.depth() == 0 || !entry.file_name().to_string_lossy().starts_with('.')
        };
        let walk = walkdir::WalkDir::new(folder).follow_links(true).sort_by_file_name();
        for entry in walk.into_iter().filter_entry(is_shown) {
            match entry {
                Ok(entry) if entry.file_type().is_file() => {
                    match suitable(entry.path(), named, common) {
                        Ok(automaton) => self.add(entry.path(), automaton),
                        Err(why) => self.passed_over.push(why),
                    }
                }
                Ok(_) => {}
                Err(error) => {
                    let why = FormatError::new(format!("cannot read it: {error}"));
                    self.passed_over.push(why.in_file(error.path().unwrap_or(folder)));
                }
            }
        }
    }

    /// `error`, naming the file if it is about one of these.
    pub fn locate(&self, error: SearchError) -> Box<dyn std::error::Error> {
        let SearchError::NotTaken { input, .. } = &error else { return error.into() };
        let mut cause = error.to_string();
        if input.as_machine().is_some() && self.documents.len() > 1 {
            cause += ". To compare it with an automaton, give it with --against";
        }
        match self.documents.iter().position(|given| given == input) {
            Some(index) => FormatError::new(cause).in_file(&self.files[index]).into(),
            None => cause.into(),
        }
    }
}

/// The automaton in `file`, if one of the `named` subjects takes it.
fn suitable(
    file: &Path,
    named: &[AnySubject],
    common: &Common,
) -> std::result::Result<Document, FormatError> {
    let automaton = common.automaton(file)?.into();
    let refusal = |subject: &AnySubject| {
        Some(format!("{} {}", subject.name(), subject.takes(&automaton).err()?))
    };
    match named.iter().map(refusal).collect::<Option<Vec<_>>>() {
        Some(refusals) if !refusals.is_empty() => {
            Err(FormatError::new(refusals.join("; ")).in_file(file))
        }
        _ => Ok(automaton),
    }
}
