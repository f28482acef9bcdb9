//! Many checks: workers, shards, progress on disk, and outside commands.

mod command;
mod folder;
pub(crate) mod growth;
mod shard;
mod workers;

use serde::{Deserialize, Serialize};

use crate::check::Subject;
use crate::format::json::Version;
use crate::search::{Findings, Recipe};
pub(crate) use command::Command;
pub(crate) use folder::Folder;
pub(crate) use shard::Shard;
pub(crate) use workers::{Listener, Workers};

/// What is being checked, and how far that has got. This is what a campaign's folder holds.
#[derive(Clone, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Campaign {
    #[serde(default)]
    version: Version,
    pub recipe: Recipe,
    pub shard: Shard,
    /// The `--cases` asked for.
    pub cases: Option<u64>,
    /// The `--command` that was checked. It is compared on resuming, and never run from here.
    pub command: Option<String>,
    pub subjects: Vec<Progress>,
}

#[derive(Clone, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Progress {
    /// The first `done` inputs of this shard are in `findings`, and no others.
    pub done: u64,
    /// How many inputs this shard has, or `None` for no end.
    pub total: Option<u64>,
    pub findings: Findings,
}

impl Campaign {
    pub fn new(
        recipe: Recipe,
        shard: Shard,
        cases: Option<u64>,
        command: Option<String>,
        subjects: &[Subject],
    ) -> Self {
        let fresh = |&subject: &Subject| Progress {
            done: 0,
            total: None,
            findings: Findings::new(subject),
        };
        Campaign {
            version: Version,
            recipe,
            shard,
            cases,
            command,
            subjects: subjects.iter().map(fresh).collect(),
        }
    }

    pub fn done(&self) -> u64 {
        self.subjects.iter().map(|progress| progress.done).sum()
    }

    pub fn total(&self) -> Option<u64> {
        self.subjects
            .iter()
            .try_fold(0, |sum: u64, progress| Some(sum.saturating_add(progress.total?)))
    }

    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.subjects.iter().map(|progress| progress.findings.name.as_str())
    }

    /// Whether the two draw the same input for each number, and check it on a common subject.
    pub fn shares_inputs_with(&self, other: &Campaign) -> bool {
        let same_recipe =
            Recipe { max_steps: other.recipe.max_steps, ..self.recipe.clone() } == other.recipe;
        let common = |name: &str| {
            other.names().any(|theirs| theirs == name)
                && (name != Command::NAME || self.command == other.command)
        };
        same_recipe && self.names().any(common)
    }
}
