//! The search for counterexamples: a plan goes in, and findings come out.
//!
//! A *subject* is whatever is under test, such as a construction, a lemma or a step of a proof.
//! This module chooses the inputs of each subject, has them checked in parallel, and adds up the
//! results. What one input shows is decided in `check`.
//!
//! The inputs of a subject are numbered, and input number i depends only on the plan and on i.
//! Budgets count machine steps and not seconds. So unless a time limit or a failure cuts it short,
//! a search checks the same cases however it is split over workers, shards and restarts.
//!
//! | stage | files |
//! |---|---|
//! | The paths that the user names become the files that must be checked. | `gather` |
//! | The options of a [`Search`] become a plan, and options that do not suit a subject are refused. | `options`, `plan`, `start`, `error` |
//! | Each subject gets a supply of numbered inputs, of which a search may take one share. | `supply`, `costly`, `shard` |
//! | The failures that an earlier search kept in the *archive*, a folder of counterexamples, are run again. | `replay_archive` |
//! | Workers check the inputs, and the results are merged in order. | `driver`, `progress`, `observer` |
//! | A failure is shrunk and archived, and a run that did not end is tried once more. | `findings`, `accumulate`, `overtime`, `possible_hang` |
//! | A long search tracks whether its cases still show anything new, and how large they are. | `feature_timeline`, `discovery`, `sizes_reached` |
//! | The findings of all the subjects make a report, which says what each verdict does not cover. | `report`, `caveat` |
//! | What was asked for and not done is *open*, which decides whether a command or a test passes. | `asked`, `open_work`, `exit_status`, `assertion` |
//!
//! `campaign` keeps a search on disk, so that it can be resumed and its shards can be added up.

mod accumulate;
mod asked;
mod assertion;
mod campaign;
mod caveat;
mod costly;
mod discovery;
mod driver;
mod error;
mod exit_status;
mod feature_timeline;
mod findings;
mod gather;
mod observer;
mod open_work;
mod options;
mod overtime;
mod plan;
mod possible_hang;
mod progress;
mod replay_archive;
mod report;
mod shard;
mod sizes_reached;
mod start;
mod supply;
#[cfg(test)]
mod tests;

pub use campaign::Campaign;
pub(crate) use campaign::CampaignError;
pub(crate) use caveat::Caveat;
pub(crate) use costly::{Climb, GrowthMetric, MeasuredCase};
pub(crate) use discovery::FeatureDiscovery;
pub(crate) use error::SearchError;
pub(crate) use exit_status::ExitStatus;
pub(crate) use findings::EnumerationProgress;
pub use findings::Findings;
pub(crate) use gather::{FileList, FileRefusal, WantedFiles, has_extension};
pub(crate) use observer::Observer;
pub(crate) use open_work::{OpenWork, WorkItem, unreached_phrase};
pub use options::Search;
pub(crate) use plan::InputOptions;
pub(crate) use possible_hang::PossibleHang;
pub(crate) use progress::{Progress, SubjectProgress};
pub use report::Report;
pub(crate) use shard::Shard;
pub(crate) use sizes_reached::SizesReached;
pub(crate) use start::{check_some_subject_takes, with_claims_and_proof_parts};
