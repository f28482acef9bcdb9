//! Adding campaigns up into one report, with nothing counted twice and no gap overlooked.
//!
//! The folders may hold unrelated campaigns, or [shards](Shard) of one campaign. Nothing in a
//! folder says which others belong with it. So two folders count as shards of one campaign if they
//! check the same subject and have the same input for each number: see
//! [`Progress::shares_inputs_with`].
//!
//! Shards that overlap are refused. The report is unfinished if a shard is missing, or has not
//! checked all its inputs.

use std::path::Path;

use itertools::Itertools;

use super::error::{CampaignError, ShardFolder};
use super::folder::{Campaign, STATE_FILE};
use super::lock::LOCK_FILE;
use crate::check::{InputOrigin, Obstacle, Remedy};
use crate::construction::BuildError;
use crate::format::{FormatError, path_for_messages};
use crate::search::gather::{FolderEntry, walk};
use crate::search::{Findings, OpenWork, Progress, Report, Shard, WorkItem};

impl Campaign {
    /// One report on all of `campaigns`. It [is unfinished](Report::is_unfinished) if a shard is
    /// missing or has inputs to go, or if one of the folders cannot be read. A failing case in a
    /// campaign's folder counts even if the campaign was killed before it saved its totals.
    ///
    /// # Errors
    /// If none of the folders holds a campaign, if two are shards of one campaign and have an input
    /// in common, or if the numbers of shards into which a campaign was split have too large a
    /// least common multiple.
    pub fn sum(campaigns: &[Campaign]) -> Result<Report, BuildError> {
        sum_with_typed_error(campaigns).map_err(|error| BuildError::Failed(error.to_string()))
    }

    /// The campaign in `folder`, or else those in the folders below it, which are its shards. If
    /// there are none, the result is `folder` itself, so that loading it gives an error.
    pub(crate) fn all_in(folder: &Path) -> Vec<Campaign> {
        let campaign = Campaign::new(folder);
        if campaign.exists() {
            return vec![campaign];
        }
        let mut folders = Vec::new();
        for FolderEntry { path, listing_error } in walk(folder) {
            // A folder that cannot be entered, or that has lost its progress but has the lock file
            // that each campaign makes, may be a shard too. Loading it then says what is wrong.
            if listing_error.is_some() && path.is_dir() {
                folders.push(path);
            } else if path.ends_with(STATE_FILE) || path.ends_with(LOCK_FILE) {
                folders.extend(path.parent().map(Path::to_owned));
            }
        }
        let shards = folders.into_iter().unique().map(Campaign::new).collect_vec();
        if shards.is_empty() { vec![campaign] } else { shards }
    }
}

/// The result of loading several campaigns.
#[derive(Default)]
struct LoadedCampaigns<'a> {
    /// The campaigns whose progress could be loaded.
    campaigns: Vec<&'a Campaign>,
    /// The progress of each of `campaigns`, in the same order. That is the saved state of its
    /// search: its plan, its shard and each subject's findings.
    searches: Vec<Progress>,
    /// Why each of the other campaigns could not be loaded.
    errors: Vec<FormatError>,
}

impl<'a> LoadedCampaigns<'a> {
    fn load(campaigns: &'a [Campaign]) -> Self {
        let mut loaded = LoadedCampaigns::default();
        for campaign in campaigns {
            match campaign.load() {
                Ok(Some(progress)) => {
                    loaded.campaigns.push(campaign);
                    loaded.searches.push(progress);
                }
                Ok(None) => {
                    let error = FormatError::new("it holds no campaign.json");
                    loaded.errors.push(error.in_file(campaign.folder()));
                }
                Err(error) => loaded.errors.push(error),
            }
        }
        loaded
    }

    /// The progress of `campaign`, or `None` if it could not be loaded.
    fn progress_of(&self, campaign: &Campaign) -> Option<&Progress> {
        let index = self.campaigns.iter().position(|other| other.folder() == campaign.folder())?;
        Some(&self.searches[index])
    }

    /// Checks that no two of the campaigns have an input in common.
    fn check_no_overlap(&self) -> Result<(), CampaignError> {
        for (later_index, later) in self.searches.iter().enumerate() {
            for (earlier_index, earlier) in self.searches[..later_index].iter().enumerate() {
                if earlier.shard.overlaps(later.shard) && are_of_one_campaign(later, earlier) {
                    return Err(CampaignError::Overlap {
                        earlier: self.shard_folder(earlier_index),
                        later: self.shard_folder(later_index),
                    });
                }
            }
        }
        Ok(())
    }

    fn shard_folder(&self, index: usize) -> ShardFolder {
        let folder = self.campaigns[index].folder().to_owned();
        ShardFolder { folder, shard: self.searches[index].shard }
    }
}

/// As [`Campaign::sum`], with the error as data.
fn sum_with_typed_error(campaigns: &[Campaign]) -> Result<Report, CampaignError> {
    let mut loaded = LoadedCampaigns::load(campaigns);
    if loaded.searches.is_empty() && !loaded.errors.is_empty() {
        return Err(loaded.errors.swap_remove(0).into());
    }
    loaded.check_no_overlap()?;
    align_planned_inputs(&mut loaded.searches);
    note_missing_shards(&mut loaded.searches)?;

    let mut report = Report::of(&loaded.searches);
    for error in &loaded.errors {
        report.leave_open(OpenWork::Unreadable(error.clone()));
    }
    // The findings of each subject say how many inputs it lacks in all. With several folders, the
    // user also needs to know which of them to resume.
    if loaded.searches.len() > 1 {
        for (campaign, progress) in loaded.campaigns.iter().zip(&loaded.searches) {
            if let Some(work) = work_left_in_shard(campaign, progress) {
                report.leave_open(work);
            }
        }
    }
    // A killed campaign may have archived counterexamples that its saved progress has no result
    // for. Those are decided now, or left open.
    for campaign in campaigns {
        campaign.report_cases_missing_from_progress(loaded.progress_of(campaign), &mut report);
    }
    Ok(report)
}

/// The work that is left in the folder of `campaign`, which has this `progress`, if any is left.
fn work_left_in_shard(campaign: &Campaign, progress: &Progress) -> Option<OpenWork> {
    let item =
        WorkItem::Shard { folder: path_for_messages(campaign.folder()), shard: progress.shard };
    let mut remaining: u64 = 0;
    let mut planned: u64 = 0;
    for subject in &progress.subjects {
        remaining = remaining.saturating_add(subject.findings.checklist.inputs_remaining);
        planned = planned.saturating_add(subject.findings.checklist.inputs_planned);
    }
    if remaining > 0 {
        let remedies = vec![Remedy::Resume];
        return Some(OpenWork::Unreached {
            item,
            unreached: remaining,
            required: planned,
            remedies,
        });
    }

    // A shard that runs for a time requires no number of inputs, but it must at least have begun.
    // Only the *reported* subjects count for that, which are those with entries of their own in a
    // report.
    let has_no_last_input = progress.reported_inputs_total().is_none();
    if has_no_last_input && progress.reported_inputs_done() == 0 {
        return Some(OpenWork::Undecided { item, why: Obstacle::NoCase });
    }
    None
}

/// Whether the two searches are shards of one campaign, for at least one *reported* subject. That
/// is a subject with its own entry in a report, and not one that is checked only as a part of
/// another's proof.
fn are_of_one_campaign(one: &Progress, other: &Progress) -> bool {
    one.reported_subjects().any(|subject| one.shares_inputs_with(other, &subject.findings))
}

/// Makes all the shards of a campaign require their share of one number of inputs, which is the
/// most that any of them was asked for. A shard that was asked for fewer is then unfinished.
///
/// This is done only where inputs are drawn. The inputs that the user gave, and those of an
/// exhaustive search, are all required anyway.
fn align_planned_inputs(searches: &mut [Progress]) {
    for index in 0..searches.len() {
        let progress = &searches[index];
        if !matches!(progress.plan.inputs.origin(), InputOrigin::Generated | InputOrigin::Uniform) {
            continue;
        }
        let shards = searches.iter().filter(|other| are_of_one_campaign(progress, other));
        let Some(most) = shards.filter_map(|other| other.requested_inputs).max() else { continue };
        let share = progress.shard.share_of(most);
        for subject in &mut searches[index].subjects {
            let checklist = &mut subject.findings.checklist;
            checklist.set_planned_inputs(checklist.inputs_planned.max(share));
        }
    }
}

/// Notes in the findings of each subject the shards in which none of `searches` has checked it.
fn note_missing_shards(searches: &mut [Progress]) -> Result<(), CampaignError> {
    for search_index in 0..searches.len() {
        for subject_index in 0..searches[search_index].subjects.len() {
            let progress = &searches[search_index];
            let subject = &progress.subjects[subject_index];
            // Searches with the same inputs and claims lack the same shards, so only the first of
            // them notes those. A subject that is checked only as a part of another's proof gets no
            // note, since the other subject gets one.
            let is_noted_already = searches[..search_index].iter().any(|earlier| {
                progress.shares_inputs_with(earlier, &subject.findings)
                    && earlier.plan.checks.claims == progress.plan.checks.claims
            });
            if subject.is_only_a_part || is_noted_already {
                continue;
            }

            let present = shards_that_check(&subject.findings, progress, searches);
            // The present shards may be i of N for different N. The missing ones are named with the
            // least common multiple of those N, and it is an error if that is too large.
            let shards = Shard::missing_from(&present).ok_or(CampaignError::UnrelatedSplits)?;
            if !shards.is_empty() {
                let missing = OpenWork::MissingShards { seed: progress.plan.inputs.seed(), shards };
                searches[search_index].subjects[subject_index].findings.leave_open(missing);
            }
        }
    }
    Ok(())
}

/// The shards of those `searches` that check the subject of `findings` on the same inputs as
/// `progress` does. A search that lacks some claim that the user added to `progress` has left that
/// claim unchecked on its inputs, and so does not count.
fn shards_that_check(
    findings: &Findings,
    progress: &Progress,
    searches: &[Progress],
) -> Vec<Shard> {
    let claims = &progress.plan.checks.claims;
    let mut shards = Vec::new();
    for other in searches {
        let has_all_claims = claims.iter().all(|claim| other.plan.checks.claims.contains(claim));
        if has_all_claims && progress.shares_inputs_with(other, findings) {
            shards.push(other.shard);
        }
    }
    shards
}
