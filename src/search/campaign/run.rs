//! Starting or resuming the search in a campaign's folder.
//!
//! A campaign has no loop of its own. It locks the folder, loads the progress, and checks that the
//! options still agree with it. Then it hands the progress to the *driver*, which is the loop that
//! every search uses, together with a function that saves it.

use super::error::CampaignError;
use super::folder::Campaign;
use super::lock::Lock;
use super::resume::resume;
use crate::construction::BuildError;
use crate::counterexample::Archive;
use crate::format::text::format_automata;
use crate::search::{InputOptions, Observer, Progress, Report, Search, SearchError};

impl Campaign {
    /// Starts `search` in the folder, or resumes the search that is there.
    ///
    /// On resuming, an option that says which inputs are drawn or how they are checked may be left
    /// out, and then keeps its stored value. The number of inputs may be increased. With no number
    /// of inputs, the search runs until its time is up, it is interrupted, or a failure stops it.
    ///
    /// # Errors
    /// If the folder cannot be used or an option conflicts with the folder's, and as for
    /// [`Search::report`].
    pub fn run(&self, search: Search) -> Result<Report, BuildError> {
        self.run_with_typed_error(search).map_err(|error| match error {
            CampaignError::Search(error) => error.to_build_error(),
            other => BuildError::Failed(other.to_string()),
        })
    }

    /// As [`Campaign::run`], with the error as data, which the command words in its own way.
    pub(crate) fn run_with_typed_error(&self, mut search: Search) -> Result<Report, CampaignError> {
        // Taking the lock makes the folder. Bad options for a new campaign should leave no folder
        // behind, so they are checked first. `start` does that, and runs nothing: it gives the
        // empty progress and the subjects.
        let new_start = if self.exists() { None } else { Some(search.start()?) };
        let _lock = Lock::take(self.folder())?;

        // The folder may have changed before the lock was taken, so only `load` decides.
        let (mut progress, subjects) = match (self.load()?, new_start) {
            (Some(stored), _) => resume(stored, &search).map_err(|conflict| {
                CampaignError::Conflict { folder: self.folder().to_owned(), conflict }
            })?,
            (None, Some(new_start)) => new_start,
            // The campaign that existed a moment ago has been removed.
            (None, None) => search.start()?,
        };

        let driver = &mut search.driver;
        tell_of_resuming(driver.observer, &progress);
        if driver.archive.is_none() {
            driver.archive = Some(Archive::new(self.archive()));
        }
        Ok(driver.drive(
            &mut progress,
            subjects,
            Some(&|progress| self.save_for_driver(progress)),
        )?)
    }

    /// As [`Campaign::save`], with the type of error that the driver takes.
    fn save_for_driver(&self, progress: &Progress) -> Result<(), SearchError> {
        self.save(progress).map_err(|error| SearchError::Environment(error.into()))
    }
}

/// Tells the user how much of a resumed campaign is done, and whether another version of the
/// generators of inputs began it. For a new campaign there is nothing to tell.
fn tell_of_resuming(observer: &dyn Observer, progress: &Progress) {
    // This count leaves out the subjects that are checked only as parts of another's proof.
    let done = progress.reported_inputs_done();
    if done > 0 {
        observer.note(&format!("resuming after {}", format_automata(done)));
    }
    if progress.plan.inputs.generators != InputOptions::GENERATORS {
        observer.note(
            "the generators have changed since this campaign began, so its remaining cases come from the new ones",
        );
    }
}
