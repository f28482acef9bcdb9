//! Which of the things that a search left undecided or unfinished the user had asked for.
//!
//! Those things are the search's [`OpenWork`], and any of it keeps the command from passing. Not
//! every gap counts. A user who names no subject asks for whatever can be checked, and so gets no
//! error for one subject that stays undecided.
//!
//! | what is undecided or unfinished | when it is open |
//! |---|---|
//! | a required input that was not reached, a stored case, a missing shard | always |
//! | a claim of the user's or of a given machine, an unreadable file | always |
//! | a subject, or a given file for one subject | if the subject was named, or with `--strict` |
//! | a given file that no subject has decided | always |
//! | a branch that never ran, a part of a proof, a drawn input on which nothing was checked | with `--strict` |
//!
//! A *part* of a proof is a lemma or a step that a subject rests on. A *given* file holds an input
//! that the user supplied, and a *stored case* is a counterexample in the archive. A *branch* is
//! one of the methods among which a machine picks by the length of its word. The *required* inputs
//! are all the given or enumerated ones, and in a campaign also as many as the user requested with
//! `--automata`.

use std::collections::BTreeMap;

use itertools::Itertools;

use super::findings::Findings;
use super::open_work::{OpenWork, WorkItem};
use super::progress::Progress;
use super::report::Report;
use crate::check::{Obstacle, Property, Remedy, Status, UserSetting, Verdict};
use crate::model::Claim;
use crate::subjects::OwnClaims;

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

    /// All the work that is open for a user who named this subject.
    pub(crate) fn open_items(&self) -> Vec<OpenWork> {
        let mut open = self.open_if_named();
        open.extend(self.always_open());
        open
    }

    /// The work that is open only if the user asked for this subject: the subject itself if it is
    /// undecided, and each given file that it left undecided.
    fn open_if_named(&self) -> Vec<OpenWork> {
        let subject = self.name();
        let mut open = Vec::new();
        if self.verdict() == Verdict::Undecided
            && let Some((_, why)) = self.obstacles().into_iter().next()
        {
            open.push(OpenWork::Undecided { item: WorkItem::Subject(subject.to_owned()), why });
        }

        // `given_results` has a result for each given input that was tried. If there is just one,
        // an entry for it would repeat that of the subject.
        let subject_entry_says_it_all = !open.is_empty() && self.given_results.len() <= 1;
        if !subject_entry_says_it_all {
            for (file, why) in &self.undecided_files {
                let item = WorkItem::File { file: file.clone(), subject: Some(subject.to_owned()) };
                open.push(OpenWork::Undecided { item, why: why.clone() });
            }
        }
        open
    }

    /// The work that is open whether or not the subject was named: missing shards, required inputs
    /// that were not reached, and the undecided stored cases of the subject and of its parts.
    /// `steps_of_its_proof` gives all those parts, lemmas included.
    fn always_open(&self) -> Vec<OpenWork> {
        // `left_open` has the work that no other field shows, such as the missing shards.
        let mut open = self.left_open.clone();
        open.extend(self.unreached_inputs());
        for findings in std::iter::once(self).chain(self.steps_of_its_proof()) {
            for stored_case in findings.stored_case_results.values() {
                if let Some(why) = stored_case.obstacle.clone() {
                    let item = WorkItem::StoredCase(stored_case.file.clone());
                    open.push(OpenWork::Undecided { item, why });
                }
            }
        }
        open
    }

    /// One entry for the required inputs that were not reached. It is about the subject's own
    /// inputs if any of those remain, and else about the first part of its proof that has some.
    fn unreached_inputs(&self) -> Option<OpenWork> {
        let subject = self.name().to_owned();
        let (item, checklist) = if self.checklist.inputs_remaining > 0 {
            (WorkItem::Subject(subject), &self.checklist)
        } else {
            let parts = self.steps_of_its_proof();
            let part = parts.iter().find(|part| part.checklist.inputs_remaining > 0)?;
            (WorkItem::Part { part: part.name().to_owned(), subject }, &part.checklist)
        };

        let more_time =
            if self.is_resumable { Remedy::Resume } else { Remedy::Raise(&[UserSetting::Time]) };
        let mut remedies = vec![more_time];
        // `--automata`, which sets the number of inputs, can stop an enumeration short of its
        // required inputs. Any other search goes through all of its required inputs whatever that
        // option says.
        if self.enumeration.is_some() {
            remedies.push(Remedy::Raise(&[UserSetting::Automata]));
        }
        Some(OpenWork::Unreached {
            item,
            unreached: checklist.inputs_remaining,
            required: checklist.inputs_planned,
            remedies,
        })
    }

    /// The work that is open only with `--strict`.
    fn open_if_strict(&self) -> Vec<OpenWork> {
        let subject = self.name();
        let mut open = Vec::new();
        for branch in self.checklist.branches_never_run() {
            let item = WorkItem::Branch { branch: branch.to_owned(), subject: subject.to_owned() };
            open.push(OpenWork::Undecided { item, why: Obstacle::NoCase });
        }
        for part in self.undecided_parts() {
            let item = WorkItem::Part { part: part.name().to_owned(), subject: subject.to_owned() };
            let why = part.evidence().obstacle().unwrap_or(Obstacle::NoCase);
            open.push(OpenWork::Undecided { item, why });
        }

        // Given inputs on which nothing was checked have entries of their own, as undecided files.
        let unchecked = self.evidence().unchecked;
        if unchecked > 0 && !self.has_given_inputs() {
            let item = WorkItem::DrawnInputs { count: unchecked, subject: subject.to_owned() };
            let why = self.evidence().no_machine_reason.clone().unwrap_or(Obstacle::NoCase);
            open.push(OpenWork::Undecided { item, why });
        }
        open
    }
}

impl Report {
    /// All that the user asked for and did not get.
    pub(crate) fn open_items(&self) -> Vec<OpenWork> {
        // `left_open` has the work that is about no one subject, such as an unreadable file.
        let mut open = self.left_open.clone();
        for findings in self.findings() {
            if self.asks_for_the_subject_of(findings) {
                open.extend(findings.open_if_named());
            }
            open.extend(self.open_claims(findings));
            open.extend(findings.always_open());
            if self.is_strict {
                open.extend(findings.open_if_strict());
            }
        }

        // Subjects that were not named may stay undecided, but not all of them.
        let all_are_undecided =
            self.findings().iter().all(|findings| findings.verdict() == Verdict::Undecided);
        if open.is_empty() && all_are_undecided {
            open.push(OpenWork::NothingHolds);
        }
        // Subjects have shards and parts of their proofs in common, so an entry may come twice.
        open.into_iter().unique_by(OpenWork::to_string).collect()
    }

    /// Whether the user wants the subject of `findings` decided, by its name or by `--strict`. To
    /// give a machine is to ask for its own claims.
    fn asks_for_the_subject_of(&self, findings: &Findings) -> bool {
        let is_own_claims = findings.built_in().is_some_and(|it| it.name() == OwnClaims::NAME);
        self.is_strict || is_own_claims || self.named_subjects.contains(findings.name())
    }

    /// The user's claims that are undecided for the subject of `findings`, or that were checked on
    /// no machine at all.
    fn open_claims(&self, findings: &Findings) -> Vec<OpenWork> {
        let mut open = Vec::new();
        for claim in &self.claims {
            let assessment = findings.evidence().of(Property::for_claim(claim));
            let is_open = match assessment.status {
                // An undecided claim leaves its subject undecided. If that subject was asked for,
                // it has an entry already, and the claim needs no second one.
                Status::Undecided => !self.asks_for_the_subject_of(findings),
                // No machine of this subject was held to the claim. That is no gap if a report adds
                // up several campaigns, and the claim was made and checked in another.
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
    /// An entry for each given file that some subject has tried and that no subject has decided.
    pub(super) fn files_that_no_subject_decided(&self) -> Vec<OpenWork> {
        // For the index of each given file: why each subject that tried it left it undecided, or
        // `None` for a subject that decided it.
        let mut results_by_file: BTreeMap<usize, Vec<&Option<Obstacle>>> = BTreeMap::new();
        // The reported subjects leave out those that are checked only as parts of a proof.
        for subject in self.reported_subjects() {
            for (&position, result) in &subject.findings.given_results {
                results_by_file.entry(position).or_default().push(result);
            }
        }

        let mut open = Vec::new();
        for (position, results) in results_by_file {
            let is_decided = results.iter().any(|obstacle| obstacle.is_none());
            // `Obstacle` is ordered with the most informative first, so the least is shown.
            if !is_decided && let Some(why) = results.into_iter().flatten().min() {
                let file = self.name_of_given_input(position);
                let item = WorkItem::File { file, subject: None };
                open.push(OpenWork::Undecided { item, why: why.clone() });
            }
        }
        open
    }
}
