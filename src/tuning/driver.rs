//! How the driver of a search divides its time, and how many counterexamples it keeps.
//!
//! The *driver* is the main loop of a search. It hands inputs to the worker threads in *batches*.
//! When a batch ends, its results are added to the findings. A *campaign* is a search that is kept
//! on disk so that it can be resumed, and it is saved only between batches.

use std::time::Duration;

/// A batch ends after this long. That bounds the work which is lost if the process is killed.
pub const BATCH_TIME: Duration = Duration::from_secs(4);

/// The time of a batch in a search that counts [features](crate::check::feature). It is shorter,
/// since such a search must tell to the second when the last new feature came. `--until-quiet` ends
/// the search once a given time has passed since then.
pub const BATCH_TIME_WITH_FEATURES: Duration = Duration::from_secs(1);

/// The most inputs in a batch. Their results wait in memory until the batch ends.
pub const BATCH_INPUTS: usize = 8_192;

/// The most inputs in a batch with `--observations`, which writes each case to a file. The limit is
/// lower, since each result then also holds all the cases of its input.
pub const BATCH_INPUTS_WITH_CASES: usize = 256;

/// The least time between two saves of a campaign. It is just under [`BATCH_TIME_WITH_FEATURES`],
/// so that a campaign is saved after every batch that ran for its full time.
pub const SAVE_EVERY: Duration = Duration::from_millis(900);

/// How long past its time limit a search may go on shrinking its failures, all of them together.
/// That is enough for some hundreds of edits on a slow command, and adds little to a build job. The
/// manual, `--help` and [`Search::time`](crate::Search::time) give this figure and the next.
pub const SHRINKING_OVERTIME: Duration = Duration::from_secs(25);

/// How long after [`SHRINKING_OVERTIME`] a search may go on explaining its failures. An explanation
/// takes one more build and run, which must not be lost because shrinking took all the time.
pub const EXPLAINING_OVERTIME: Duration = Duration::from_secs(5);

/// A search in an unoptimized build that has taken this long tells the user how to speed it up. A
/// shorter search is not worth the message.
pub const SLOW_SEARCH: Duration = Duration::from_secs(5);

/// How many failing inputs are shrunk and kept for each property. Later ones mostly show the same
/// fault, and are only counted. Panics are different: one is kept for each place in the source at
/// which the subject panics.
pub const COUNTEREXAMPLES_PER_PROPERTY: u64 = 3;
