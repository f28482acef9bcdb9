//! Adding campaigns and shards up, with nothing counted twice and no gap passed over.

use std::path::Path;

use itertools::Itertools;

use super::{Campaign, CampaignError};
use crate::check::{InputOrigin, Obstacle, Remedy};
use crate::construction::BuildError;
use crate::format::{FormatError, path_for_messages};
use crate::search::{Findings, OpenWork, Progress, Report, Shard, WorkItem, gather};

impl Campaign {
    /// One report on all of `campaigns`. It [is unfinished](Report::is_unfinished) if a shard is
    /// missing or has inputs to go, or if one of the folders cannot be read. A failing case in a
    /// campaign's folder counts even if the campaign was killed before it saved its totals.
    ///
    /// # Errors
    /// If none of the folders holds a campaign, or two hold the same cases.
    pub fn sum(campaigns: &[Campaign]) -> Result<Report, BuildError> {
        Campaign::add_up(campaigns).map_err(|error| BuildError::Failed(error.to_string()))
    }

    /// The campaign in `folder`, or else those in the folders below it, which are its shards.
    pub(crate) fn all_in(folder: &Path) -> Vec<Campaign> {
        let campaign = Campaign::new(folder);
        if campaign.exists() {
            return vec![campaign];
        }
        let mut folders = Vec::new();
        for gather::FolderEntry { path, listing_error } in gather::walk(folder) {
            // A folder that cannot be entered, or that has only its lock left, may be a shard too.
            // Loading it then says what is wrong.
            if listing_error.is_some() && path.is_dir() {
                folders.push(path);
            } else if path.ends_with("campaign.json") || path.ends_with("lock") {
                folders.extend(path.parent().map(Path::to_owned));
            }
        }
        let shards = folders.into_iter().unique().map(Campaign::new).collect_vec();
        if shards.is_empty() { vec![campaign] } else { shards }
    }

    fn add_up(campaigns: &[Campaign]) -> Result<Report, CampaignError> {
        let mut loaded = Vec::new();
        let mut all = Vec::new();
        let mut unreadable = Vec::new();
        for campaign in campaigns {
            let empty = || FormatError::new("it holds no campaign.json").in_file(&campaign.folder);
            match campaign.load().and_then(|progress| progress.ok_or_else(empty)) {
                Ok(progress) => {
                    loaded.push(campaign);
                    all.push(progress);
                }
                Err(error) => unreadable.push(error),
            }
        }
        if all.is_empty() && !unreadable.is_empty() {
            return Err(unreadable.swap_remove(0).into());
        }
        refuse_overlaps(&loaded, &all)?;
        align_planned_inputs(&mut all);
        note_missing_shards(&mut all)?;

        let mut report = Report::of(&all);
        for error in unreadable {
            report.leave_open(OpenWork::Unreadable(error));
        }
        if all.len() > 1 {
            for (campaign, progress) in loaded.iter().zip(&all) {
                if let Some(open) = work_left(campaign, progress) {
                    report.leave_open(open);
                }
            }
        }
        for campaign in campaigns {
            let place = loaded.iter().position(|other| other.folder == campaign.folder);
            campaign.decide_stored_cases(place.map(|place| &all[place]), &mut report);
        }
        Ok(report)
    }
}

/// The work that one shard has left. The subjects say how many inputs they lack in all, and this
/// says which folder to resume.
fn work_left(campaign: &Campaign, progress: &Progress) -> Option<OpenWork> {
    let item =
        WorkItem::Shard { folder: path_for_messages(&campaign.folder), shard: progress.shard };
    let ledgers = || progress.subjects.iter().map(|subject| &subject.findings.checklist);
    let unreached = ledgers().map(|ledger| ledger.inputs_remaining).fold(0, u64::saturating_add);
    if unreached > 0 {
        let of = ledgers().map(|ledger| ledger.inputs_planned).fold(0, u64::saturating_add);
        return Some(OpenWork::Unreached { item, unreached, of, remedies: vec![Remedy::Resume] });
    }
    // A shard that runs for a time has no number of inputs due, but it must have begun.
    let has_not_begun =
        progress.reported_inputs_total().is_none() && progress.reported_inputs_done() == 0;
    has_not_begun.then_some(OpenWork::Undecided { item, why: Obstacle::NoCase })
}

/// `all` has the progress of each of `campaigns`.
fn refuse_overlaps(campaigns: &[&Campaign], all: &[Progress]) -> Result<(), CampaignError> {
    for later in 0..all.len() {
        for earlier in 0..later {
            if all[earlier].shard.overlaps(all[later].shard)
                && share_inputs(&all[later], &all[earlier])
            {
                let name = |index: usize| (campaigns[index].folder.clone(), all[index].shard);
                return Err(CampaignError::Overlap([name(earlier), name(later)]));
            }
        }
    }
    Ok(())
}

fn share_inputs(one: &Progress, other: &Progress) -> bool {
    one.reported_subjects().any(|subject| one.shares_inputs_with(other, &subject.findings))
}

/// A campaign draws as many inputs as the most that any of its shards was asked for. A shard that
/// was asked for fewer is therefore unfinished.
fn align_planned_inputs(all: &mut [Progress]) {
    for index in 0..all.len() {
        if !matches!(all[index].plan.inputs.origin(), InputOrigin::Generated | InputOrigin::Uniform)
        {
            continue;
        }
        let siblings = all.iter().filter(|other| share_inputs(&all[index], other));
        let Some(most) = siblings.filter_map(|sibling| sibling.requested_inputs).max() else {
            continue;
        };
        let share = all[index].shard.share_of(most);
        for subject in &mut all[index].subjects {
            let ledger = &mut subject.findings.checklist;
            ledger.set_planned_inputs(ledger.inputs_planned.max(share));
        }
    }
}

/// Leaves open, for each subject, the shards in which it was not checked.
fn note_missing_shards(all: &mut [Progress]) -> Result<(), CampaignError> {
    for index in 0..all.len() {
        for place in 0..all[index].subjects.len() {
            let progress = &all[index];
            let subject = &progress.subjects[place];
            let has_the_same_job = |earlier: &Progress| {
                progress.shares_inputs_with(earlier, &subject.findings)
                    && earlier.plan.checks.claims == progress.plan.checks.claims
            };
            // Shards with the same inputs and claims lack the same others, so only the first notes them.
            if subject.is_only_a_part || all[..index].iter().any(has_the_same_job) {
                continue;
            }
            let present = shards_that_check(&subject.findings, progress, all);
            let shards = Shard::missing_from(&present).ok_or(CampaignError::UnrelatedSplits)?;
            if !shards.is_empty() {
                let missing = OpenWork::MissingShards { seed: progress.plan.inputs.seed(), shards };
                all[index].subjects[place].findings.leave_open(missing);
            }
        }
    }
    Ok(())
}

/// The shards among `all` that check the subject of `findings` as `progress` does. One that lacks
/// some of its claims leaves those unchecked, and so does not count.
fn shards_that_check(findings: &Findings, progress: &Progress, all: &[Progress]) -> Vec<Shard> {
    let has_its_claims = |other: &Progress| {
        progress.plan.checks.claims.iter().all(|claim| other.plan.checks.claims.contains(claim))
    };
    let siblings = all.iter().filter(|other| progress.shares_inputs_with(other, findings));
    siblings.filter(|other| has_its_claims(other)).map(|other| other.shard).collect()
}
