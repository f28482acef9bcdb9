//! Adding campaigns and shards up, with nothing counted twice and no gap passed over.

use itertools::Itertools;

use super::{Campaign, CampaignError};
use crate::format::FormatError;
use crate::paper::BuildError;
use crate::search::{Progress, Report, Shard};

impl Campaign {
    /// One report on all of `campaigns`. It warns of shards that are missing or unfinished.
    ///
    /// # Errors
    /// If a folder holds no campaign, or two hold the same cases.
    pub fn sum(campaigns: &[Campaign]) -> Result<Report, BuildError> {
        Campaign::add_up(campaigns).map_err(|error| BuildError::Failed(error.to_string()))
    }

    fn add_up(campaigns: &[Campaign]) -> Result<Report, CampaignError> {
        let load = |campaign: &Campaign| {
            let empty = || FormatError::new("it holds no campaign.json").in_file(&campaign.folder);
            campaign.load()?.ok_or_else(empty)
        };
        let all = campaigns.iter().map(load).collect::<Result<Vec<_>, _>>()?;
        let mut report = Report::of(&all);
        for (index, progress) in all.iter().enumerate() {
            let siblings: Vec<_> = (0..all.len())
                .filter(|&other| other == index || share_inputs(progress, &all[other]))
                .collect();
            let mut earlier = siblings.iter().take_while(|&&other| other < index);
            if let Some(&twin) = earlier.find(|&&other| all[other].shard.overlaps(progress.shard)) {
                let name = |index: usize| (campaigns[index].folder.clone(), all[index].shard);
                return Err(CampaignError::Overlap([name(twin), name(index)]));
            }
            if siblings[0] == index {
                // A shard that was held to other claims leaves these unchecked on its inputs.
                let claims = |progress: &Progress| progress.plan.effort.claims_in_order();
                let alike = siblings
                    .iter()
                    .map(|&other| &all[other])
                    .filter(|other| claims(other) == claims(progress));
                let present: Vec<_> = alike.map(|other| other.shard).collect();
                let missing =
                    Shard::missing_from(&present).ok_or(CampaignError::UnrelatedSplits)?;
                report.owe_shards(progress, &missing);
            }
            if let Some(total) = progress.unreached_total() {
                let (folder, shard) = (campaigns[index].folder.display(), progress.shard);
                let done = progress.done();
                let gap =
                    format!("{folder} (shard {shard}) is unfinished: {done} of {total} automata");
                report.gaps.push(gap);
            }
        }
        Ok(report)
    }
}

fn share_inputs(one: &Progress, other: &Progress) -> bool {
    one.listed().any(|subject| one.shares_inputs_with(other, &subject.findings))
}
