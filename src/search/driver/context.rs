//! What stays fixed during one invocation of the driver, and is shared by all its workers.
//!
//! The *driver* is the main loop of a search, which checks inputs in parallel and adds up their
//! results. All that changes is in the [`Progress`], which is passed around separately. So workers
//! can read the context while they check inputs, and only the calling thread writes anything.

use std::time::Instant;

use super::settings::Driver;
use crate::model::Deadline;
use crate::search::error::SearchError;
use crate::search::overtime::Overtime;
use crate::search::progress::Progress;
use crate::search::supply::InputSupply;

/// A function that stores the progress of a campaign, so that the campaign can be resumed.
pub(crate) type SaveCallback<'a> = &'a (dyn Fn(&Progress) -> Result<(), SearchError> + Sync);

/// The context of one call of [`Driver::drive`].
pub(super) struct DriverRun<'a> {
    /// The settings, such as the number of workers, the time limits and the archive.
    pub driver: &'a Driver<'a>,
    /// The inputs of each subject, in the order of [`Progress::subjects`].
    pub supplies: Vec<InputSupply<'a>>,
    /// The time limit and the interrupt flag of the whole invocation.
    pub deadline: Deadline,
    /// The later deadlines, for shrinking and explaining the failures that were found in time.
    pub overtime: Overtime,
    /// How to save the progress. It is `None` unless the search is a campaign.
    pub save: Option<SaveCallback<'a>>,
    pub started: Instant,
}

impl DriverRun<'_> {
    /// Whether the progress is saved, so that a later invocation can go on from it.
    pub fn is_a_campaign(&self) -> bool {
        self.save.is_some()
    }
}
