//! The settings of the driver, which is the loop that checks the inputs of a search.
//!
//! Unlike the options of a [`Plan`](crate::search::plan::Plan), these settings do not change what
//! input number i is. A campaign does not store them, so they may differ each time that it is
//! resumed.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use crate::counterexample::{Archive, Minimizer};
use crate::format::Limits;
use crate::model::Runner;
use crate::search::observer::{Observer, StderrObserver};

/// How a search is carried out. [`Driver::drive`] runs a search with these settings.
pub(crate) struct Driver<'a> {
    /// The number of worker threads, which is at least 1.
    pub jobs: usize,
    /// The time limit, if any. For a campaign it counts from when the campaign was last started or
    /// resumed.
    pub time: Option<Duration>,
    /// If set, the search stops once it has run for this long without seeing a new
    /// [feature](crate::search::feature_timeline) in any case.
    pub until_quiet: Option<Duration>,
    /// A flag that another thread or a signal handler sets to stop the search.
    pub interrupted: Arc<AtomicBool>,
    /// The folder whose stored cases are replayed first, and to which new counterexamples go.
    pub archive: Option<Archive>,
    /// The limits on sizes. A search is refused if it could draw a dense input that is over the
    /// table size. The archive's files are read within these limits too, or within the defaults
    /// where those are higher.
    pub limits: Limits,
    /// How many edits the shrinker may try on one failure.
    pub attempts: u64,
    /// The bytes that each worker may fill with the machine steps that it caches.
    pub memory: usize,
    /// Whether the search ends at the first input or stored case that fails.
    pub fail_fast: bool,
    /// Who is told of the progress.
    pub observer: &'a dyn Observer,
}

impl Default for Driver<'_> {
    fn default() -> Self {
        Driver {
            jobs: 1,
            time: None,
            until_quiet: None,
            interrupted: Arc::default(),
            archive: None,
            limits: Limits::DEFAULT,
            attempts: Minimizer::ATTEMPTS,
            memory: Runner::MEMORY,
            fail_fast: true,
            observer: &StderrObserver,
        }
    }
}

impl Driver<'_> {
    pub(super) fn is_interrupted(&self) -> bool {
        self.interrupted.load(Ordering::Relaxed)
    }
}
