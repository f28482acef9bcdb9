//! Adding campaigns and shards up.

use itertools::Itertools;

use super::Report;
use crate::campaign::Campaign;
use crate::search::Findings;

impl Report {
    /// Each campaign comes with the name of its folder. The error names two that share inputs.
    pub fn sum(campaigns: &[(String, Campaign)]) -> Result<Self, String> {
        let mut gaps = Vec::new();
        for (index, (folder, campaign)) in campaigns.iter().enumerate() {
            let siblings = || {
                campaigns.iter().enumerate().filter(|(other, (_, theirs))| {
                    *other == index || campaign.shares_inputs_with(theirs)
                })
            };
            if let Some((_, (first, theirs))) = siblings().find(|(other, (_, theirs))| {
                *other < index && theirs.shard.overlaps(campaign.shard)
            }) {
                return Err(format!(
                    "{first} (shard {}) and {folder} (shard {}) hold the same cases, which would be counted twice",
                    theirs.shard, campaign.shard
                ));
            }
            let present: Vec<_> = siblings().map(|(_, (_, theirs))| theirs.shard).collect();
            let missing: Vec<_> = campaign
                .shard
                .family()
                .filter(|&shard| !present.iter().any(|other| other.overlaps(shard)))
                .collect();
            if !missing.is_empty() && siblings().all(|(other, _)| other >= index) {
                let more = if missing.len() > 50 {
                    format!(" and {} more", missing.len() - 50)
                } else {
                    String::new()
                };
                gaps.push(format!(
                    "missing shards of seed {}: {}{more}",
                    campaign.recipe.seed,
                    missing.iter().take(50).join(", ")
                ));
            }
            if let Some(total) = campaign.total().filter(|&total| campaign.done() < total) {
                gaps.push(format!(
                    "{folder} (shard {}) is unfinished: {} of {total} inputs",
                    campaign.shard,
                    campaign.done()
                ));
            }
        }
        Ok(Report { gaps, ..Report::of(campaigns.iter().map(|(_, campaign)| campaign)) })
    }

    pub fn of<'a>(campaigns: impl Iterator<Item = &'a Campaign> + Clone) -> Self {
        let mut constructions: Vec<Findings> = Vec::new();
        for findings in campaigns
            .clone()
            .flat_map(|campaign| &campaign.subjects)
            .map(|progress| progress.findings.clone())
        {
            match constructions.iter_mut().find(|earlier| earlier.name == findings.name) {
                Some(earlier) => earlier.merge(findings),
                None => constructions.push(findings),
            }
        }
        Report {
            seeds: campaigns.map(|campaign| campaign.recipe.seed).unique().collect(),
            constructions,
            gaps: Vec::new(),
        }
    }
}
