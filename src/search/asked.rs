//! Which of the things that a search left unsettled the user asked for, and so which are [`Open`].
//!
//! | what is unsettled | is open |
//! |---|---|
//! | an input that is due and was not reached, a stored case, a shard, a claim, an unreadable file | always |
//! | an undecided subject, or a given file that it left undecided | if the subject was named, or with `--strict` |
//! | a given file that every subject left undecided | always |
//! | a branch that never ran, an undecided part of a proof, a drawn input that was not checked | with `--strict` |

use itertools::Itertools;

use super::findings::Findings;
use super::open_work::{OpenWork, WorkItem};
use super::progress::Progress;
use super::report::Report;
use crate::check::{Obstacle, Property, Remedy, Status, UserSetting, Verdict};
use crate::model::Claim;

impl Findings {
    /// Whether some of the work on this subject was not done, so that
    /// [`assert_holds`](Findings::assert_holds) would panic even with no counterexample.
    ///
    /// That is so if the verdict is undecided, or if a given input or a stored case is undecided.
    /// It is also so if a given input was never reached, an enumeration was cut short, or a
    /// campaign lacks inputs or shards.
    pub fn is_unfinished(&self) -> bool {
        !self.open_items().is_empty()
    }

    /// All that is open for a user who named this subject.
    pub(crate) fn open_items(&self) -> Vec<OpenWork> {
        let mut open = self.undecided_items();
        open.extend(self.unfinished_items());
        open
    }

    /// The subject itself if it is undecided, and each given file that it left undecided.
    fn undecided_items(&self) -> Vec<OpenWork> {
        let mut open = Vec::new();
        let obstacles = self.obstacles().into_iter().map(|(_, why)| why).collect_vec();
        if let Some(why) = obstacles.first()
            && self.verdict() == Verdict::Undecided
        {
            let item = WorkItem::Subject(self.name().to_owned());
            open.push(OpenWork::Undecided { item, why: why.clone() });
        }
        // With a single input, the subject's own reason says it all.
        if open.is_empty() || self.given.len() > 1 {
            for (file, why) in &self.undecided_files {
                let item =
                    WorkItem::File { file: file.clone(), subject: Some(self.name().to_owned()) };
                open.push(OpenWork::Undecided { item, why: why.clone() });
            }
        }
        open
    }

    /// What is open whether or not the subject was named.
    fn unfinished_items(&self) -> Vec<OpenWork> {
        let mut open = self.left_open.clone();
        open.extend(self.unreached_inputs());
        for findings in [self].into_iter().chain(self.steps_of_its_proof()) {
            for replayed in findings.replayed.values() {
                if let Some(why) = replayed.obstacle.clone() {
                    let item = WorkItem::StoredCase(replayed.file.clone());
                    open.push(OpenWork::Undecided { item, why });
                }
            }
        }
        open
    }

    /// Its own inputs that are still due, or else those of the first part of its proof that has any.
    fn unreached_inputs(&self) -> Option<OpenWork> {
        let subject = self.name().to_owned();
        let (item, ledger) = if self.checklist.inputs_remaining > 0 {
            (WorkItem::Subject(subject), &self.checklist)
        } else {
            let parts = self.steps_of_its_proof();
            let part = parts.iter().find(|part| part.checklist.inputs_remaining > 0)?;
            (WorkItem::Part { part: part.name().to_owned(), subject }, &part.checklist)
        };
        let more_time =
            if self.is_resumable { Remedy::Resume } else { Remedy::Raise(&[UserSetting::Time]) };
        let mut remedies = vec![more_time];
        // Only an enumeration can have more inputs due than the number that was asked for.
        if self.enumeration.is_some() {
            remedies.push(Remedy::Raise(&[UserSetting::Automata]));
        }
        Some(OpenWork::Unreached {
            item,
            unreached: ledger.inputs_remaining,
            of: ledger.inputs_planned,
            remedies,
        })
    }

    /// What only `--strict` asks for.
    fn strict_items(&self) -> Vec<OpenWork> {
        let subject = || self.name().to_owned();
        let mut open = Vec::new();
        for branch in self.checklist.branches_never_run() {
            let item = WorkItem::Branch { branch: branch.to_owned(), subject: subject() };
            open.push(OpenWork::Undecided { item, why: Obstacle::NoCase });
        }
        for part in self.undecided_parts() {
            let item = WorkItem::Part { part: part.name().to_owned(), subject: subject() };
            let why = part.evidence().obstacle().unwrap_or(Obstacle::NoCase);
            open.push(OpenWork::Undecided { item, why });
        }
        let count = self.evidence().unchecked;
        if count > 0 && self.given.is_empty() {
            let item = WorkItem::DrawnInputs { count, subject: subject() };
            let why = self.evidence().no_machine_reason.clone().unwrap_or(Obstacle::NoCase);
            open.push(OpenWork::Undecided { item, why });
        }
        open
    }
}

impl Report {
    /// All that the user asked for and did not get.
    pub(crate) fn open_items(&self) -> Vec<OpenWork> {
        let mut open = self.left_open.clone();
        for findings in self.findings() {
            let is_asked_for = self.is_strict || self.named.contains(findings.name());
            if is_asked_for {
                open.extend(findings.undecided_items());
            }
            open.extend(self.undecided_claims(findings, is_asked_for));
            open.extend(findings.unfinished_items());
            if self.is_strict {
                open.extend(findings.strict_items());
            }
        }
        let is_decided = |findings: &Findings| findings.verdict() != Verdict::Undecided;
        if open.is_empty() && !self.findings().iter().any(is_decided) {
            open.push(OpenWork::NothingHolds);
        }
        // Subjects have shards and parts of their proofs in common.
        open.into_iter().unique_by(OpenWork::to_string).collect()
    }

    /// The user's claims that are undecided for the subject of `findings`, or that were checked on no
    /// machine at all. If the subject `is_asked_for`, an undecided claim is open as part of that subject.
    fn undecided_claims(&self, findings: &Findings, is_asked_for: bool) -> Vec<OpenWork> {
        let mut open = Vec::new();
        for claim in &self.claims {
            let assessment = findings.evidence().of(Property::for_claim(claim));
            let is_open = match assessment.status {
                Status::Undecided => !is_asked_for,
                // In a sum of campaigns, the claim may belong to another campaign's subject.
                Status::NotClaimed => self.was_never_checked(claim),
                Status::Proved | Status::Sampled | Status::Failed => false,
            };
            if is_open {
                let subject = findings.name().to_owned();
                let item = WorkItem::Claim { claim: claim.to_string(), subject };
                let why = assessment.reason.unwrap_or(Obstacle::NoCase);
                open.push(OpenWork::Undecided { item, why });
            }
        }
        open
    }

    /// Whether `claim` was checked on no machine of any subject.
    fn was_never_checked(&self, claim: &Claim) -> bool {
        let property = Property::for_claim(claim);
        self.findings().iter().all(|findings| !findings.checklist.is_claimed(property))
    }
}

impl Progress {
    /// Each given file that some subject has tried and none has decided.
    pub(super) fn files_that_no_subject_decided(&self) -> Vec<OpenWork> {
        let results = self.reported_subjects().flat_map(|subject| &subject.findings.given);
        let mut open = Vec::new();
        for (&position, obstacles) in results.into_group_map().into_iter().sorted() {
            // `None` is the least, and means that a subject has decided the file.
            if let Some(Some(why)) = obstacles.into_iter().min() {
                let item =
                    WorkItem::File { file: self.name_of_given_input(position), subject: None };
                open.push(OpenWork::Undecided { item, why: why.clone() });
            }
        }
        open
    }
}
