//! Why a campaign could not be run or added up.

use std::fmt;
use std::path::PathBuf;

use super::resume::Conflict;
use crate::format::FormatError;
use crate::search::{SearchError, Shard};

/// An error in running a [`Campaign`](crate::Campaign), or in adding several up.
#[derive(Debug, thiserror::Error)]
pub(crate) enum CampaignError {
    /// The folder, or the progress that is saved in it, cannot be read or used.
    #[error(transparent)]
    Folder(#[from] FormatError),
    /// Another process is running the campaign in this folder.
    #[error("{}: another process is running this campaign; give each shard a folder of its own", .0.display())]
    Locked(PathBuf),
    /// The options of the search do not agree with those that the campaign was started with.
    #[error("{}: {conflict}", folder.display())]
    #[non_exhaustive]
    Conflict {
        /// The campaign's folder.
        folder: PathBuf,
        /// How the options differ.
        conflict: Conflict,
    },
    /// Two folders that were to be added up hold some of the same cases.
    #[error("{earlier} and {later} hold the same cases, which would be counted twice")]
    Overlap { earlier: ShardFolder, later: ShardFolder },
    /// A sum of campaigns lists the shards that are missing from it, but the given shards come from
    /// splits so different that this cannot be done. A *split* is a division into N shards, and the
    /// missing shards are taken from the split whose N is the least common multiple of theirs. See
    /// [`Shard::missing_from`].
    #[error(
        "these shards come from splits that have no common refinement of at most 1,000,000 parts"
    )]
    UnrelatedSplits,
    /// The search itself could not start or go on.
    #[error(transparent)]
    Search(#[from] SearchError),
}

/// A campaign's folder and the shard that it holds, as an error names them.
#[derive(Debug)]
pub(crate) struct ShardFolder {
    pub folder: PathBuf,
    pub shard: Shard,
}

impl fmt::Display for ShardFolder {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} (shard {})", self.folder.display(), self.shard)
    }
}
