//! The files and folders that `verify` and `campaign` are given.

use std::path::{Path, PathBuf};

use itertools::Itertools;

use super::outside::Supplied;
use super::{Read, Result};
use crate::check::AnySubject;
use crate::format::FormatError;
use crate::model::Document;
use crate::search::SearchError;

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
    /// `named` are the built-in subjects that the user asked for, if any.
    pub fn read(
        paths: &[PathBuf],
        named: &[AnySubject],
        supplied: Option<&Supplied>,
        read: impl Fn(&Path) -> Read<Document>,
    ) -> Result<Self> {
        let mut inputs = Inputs::default();
        for path in paths {
            if let Some(name) = construction_meant_by(path) {
                let cause =
                    format!("there is no such file. To check that construction, give -c {name}");
                return Err(FormatError::new(cause).in_file(path).into());
            }
            if !path.is_dir() {
                inputs.add(path, read(path)?);
                continue;
            }
            let before = inputs.documents.len();
            for (file, is_listed) in files_in(path) {
                match is_listed.and_then(|()| suitable(read(&file)?, &file, named, supplied)) {
                    Ok(automaton) => inputs.add(&file, automaton),
                    Err(why) => inputs.passed_over.push(why),
                }
            }
            if inputs.documents.len() == before {
                let reasons = inputs.passed_over.iter().map(|why| format!("\n{why}"));
                let cause =
                    format!("it holds no automaton to check{}", reasons.collect::<String>());
                return Err(FormatError::new(cause).in_file(path).into());
            }
        }
        if let Some(supplied) = supplied {
            inputs.prepare_for(supplied)?;
        }
        Ok(inputs)
    }

    /// For an operation on two automata, each file is paired with the next, and the last with the first.
    fn prepare_for(&mut self, supplied: &Supplied) -> Result<()> {
        let input = |(index, file): (usize, &PathBuf)| {
            let from_here = self.documents.iter().cycle().skip(index);
            supplied.input(&from_here.take(supplied.arity()).cloned().collect_vec(), file)
        };
        self.documents = self.files.iter().enumerate().map(input).try_collect()?;
        Ok(())
    }

    fn add(&mut self, file: &Path, document: Document) {
        self.documents.push(document);
        self.files.push(file.to_owned());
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

fn construction_meant_by(path: &Path) -> Option<&str> {
    let name = path.to_str().filter(|name| !path.exists() && !name.contains(['.', '/']))?;
    crate::subjects::subject(name).map_or_else(|unknown| unknown.nearest, |_| Some(name))
}

/// The files in `folder` and its subfolders, in the order of their names and without the hidden ones.
/// What cannot be listed comes with the reason.
pub(super) fn files_in(folder: &Path) -> impl Iterator<Item = (PathBuf, Read<()>)> {
    let is_shown = |entry: &walkdir::DirEntry| {
        entry.depth() == 0 || !entry.file_name().to_string_lossy().starts_with('.')
    };
    let walk = walkdir::WalkDir::new(folder).follow_links(true).sort_by_file_name();
    walk.into_iter().filter_entry(is_shown).filter_map(move |entry| match entry {
        Ok(entry) => entry.file_type().is_file().then(|| (entry.into_path(), Ok(()))),
        Err(error) => {
            let path = error.path().unwrap_or(folder);
            Some((
                path.to_owned(),
                Err(FormatError::new(format!("cannot read it: {error}")).in_file(path)),
            ))
        }
    })
}

/// `document`, if it is an automaton that `own` or one of the `named` subjects takes.
fn suitable(
    document: Document,
    file: &Path,
    named: &[AnySubject],
    supplied: Option<&Supplied>,
) -> Read<Document> {
    if document.as_operands().is_none() {
        document.clone().into_automaton().map_err(|error| error.in_file(file))?;
    }
    let as_its_input = supplied
        .filter(|supplied| matches!(supplied, Supplied::Command(..)))
        .map(|supplied| supplied.input(&vec![document.clone(); supplied.arity()], file));
    let input = as_its_input.transpose()?.unwrap_or(document.clone());
    let refusal =
        |subject: AnySubject| Some(format!("{} {}", subject.name(), subject.takes(&input).err()?));
    match named
        .iter()
        .cloned()
        .chain(supplied.map(Supplied::subject))
        .map(refusal)
        .collect::<Option<Vec<_>>>()
    {
        Some(refusals) if !refusals.is_empty() => {
            Err(FormatError::new(refusals.join("; ")).in_file(file))
        }
        _ => Ok(document),
    }
}
