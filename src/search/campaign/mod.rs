//! A search whose progress is kept on disk, so that it can be stopped, resumed, split and added up.
//!
//! There is no loop here. A campaign loads the progress, checks that the options still agree with
//! it, and hands it to the driver of `search` together with a way to save it.

mod folder;
mod migrate;
mod resume;
mod stored_cases;
mod sum;

use std::path::{Path, PathBuf};

use crate::construction::BuildError;
use crate::counterexample::Archive;
use crate::format::FormatError;
use crate::format::text::format_automata;
use crate::model::Kind;
use crate::search::{InputOptions, Progress, Report, Search, SearchError, Shard};
use folder::Lock;
use resume::Conflict;

/// A folder that keeps the progress of a [`Search`].
///
/// ```
/// use hennie::{Campaign, Search, subject};
///
/// # let scratch = tempfile::tempdir()?;
/// # let folder = scratch.path();
/// let campaign = Campaign::new(folder);
/// campaign.run(Search::over([subject("tape-fold")?]).seed(7).automata(10))?;
/// // The subject and the seed come from the folder, and the first ten inputs are not checked again.
/// let report = campaign.run(Search::over([]).automata(25))?;
/// assert_eq!((report.seeds(), report.findings()[0].inputs()), (&[7][..], 25));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Campaign {
    folder: PathBuf,
}

/// Why a [`Campaign`] could not be run or added up.
#[derive(Debug, thiserror::Error)]
pub(crate) enum CampaignError {
    /// The folder or its state cannot be read or used.
    #[error(transparent)]
    Folder(#[from] FormatError),
    /// Another process is running it.
    #[error("{}: another process is running this campaign; give each shard a folder of its own", .0.display())]
    Locked(PathBuf),
    /// The search does not agree with the one that the folder holds.
    #[error("{}: {conflict}", folder.display())]
    #[non_exhaustive]
    Conflict {
        /// The campaign's folder.
        folder: PathBuf,
        /// How they differ.
        conflict: Conflict,
    },
    /// Two folders that were to be added up hold the same cases.
    #[error(
        "{} (shard {}) and {} (shard {}) hold the same cases, which would be counted twice",
        .0[0].0.display(), .0[0].1, .0[1].0.display(), .0[1].1
    )]
    Overlap([(PathBuf, Shard); 2]),
    /// Some shards come from splits that no campaign could have together.
    #[error(
        "these shards come from splits that have no common refinement of at most 1,000,000 parts"
    )]
    UnrelatedSplits,
    /// The search itself failed.
    #[error(transparent)]
    Search(#[from] SearchError),
}

impl Campaign {
    /// Nothing is read or written yet.
    pub fn new(folder: impl Into<PathBuf>) -> Self {
        Campaign { folder: folder.into() }
    }

    /// The folder.
    pub(crate) fn folder(&self) -> &Path {
        &self.folder
    }

    /// Where its counterexamples go, unless the search names an archive of its own.
    pub(crate) fn archive(&self) -> PathBuf {
        self.folder.join("counterexamples")
    }

    /// The kind of input that it was started with, if it was given one.
    pub(crate) fn kind(&self) -> Option<Kind> {
        self.load().ok()??.plan.inputs.kind
    }

    /// Starts `search` in the folder, or resumes the one that is there.
    ///
    /// On resuming, options may be left out, and the number of inputs may be raised. With no number
    /// of inputs it runs until its time is up, it is interrupted, or a failure stops it.
    ///
    /// # Errors
    /// If the folder cannot be used or an option conflicts with the folder's, and as for [`Search::report`].
    pub fn run(&self, search: Search) -> Result<Report, BuildError> {
        self.run_with_typed_error(search).map_err(|error| match error {
            CampaignError::Search(error) => error.to_build_error(),
            other => BuildError::Failed(other.to_string()),
        })
    }

    /// As [`Campaign::run`], with the error as data.
    pub(crate) fn run_with_typed_error(&self, mut search: Search) -> Result<Report, CampaignError> {
        // Bad options for a new campaign should leave no folder behind.
        let fresh = if self.exists() { None } else { Some(search.start()?) };
        let _lock = Lock::take(&self.folder)?;
        let (mut progress, subjects) = match (self.load()?, fresh) {
            (Some(stored), _) => resume::resume(stored, &search).map_err(|conflict| {
                CampaignError::Conflict { folder: self.folder.clone(), conflict }
            })?,
            (None, Some(fresh)) => fresh,
            (None, None) => search.start()?,
        };
        let driver = &mut search.driver;
        if progress.reported_inputs_done() > 0 {
            driver.observer.note(&format!(
                "resuming after {}",
                format_automata(progress.reported_inputs_done())
            ));
        }
        if progress.plan.inputs.generators != InputOptions::GENERATORS {
            driver.observer.note(
                "the generators have changed since this campaign began, so its remaining cases come from the new ones",
            );
        }
        driver.archive.get_or_insert_with(|| Archive::new(self.archive()));
        let save = |progress: &Progress| {
            self.save(progress).map_err(|error| SearchError::Environment(error.into()))
        };
        Ok(driver.drive(&mut progress, subjects, Some(&save))?)
    }
}
