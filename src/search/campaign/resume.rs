//! Resuming a campaign: checking the options that are given against those in its folder.
//!
//! The inputs that are done and those still to come must follow from one plan, or their totals
//! would mean nothing. So the stored plan always wins. On resuming, the user may leave an option
//! out or repeat it, and any other value is a [`Conflict`]. There are two exceptions:
//!
//! - The number of inputs may be increased.
//! - An *outside* subject, which is one that is not built in, must be given again. The folder only
//!   records which it was, and no command is ever run because a folder names it.

use std::fmt::Display;
use std::iter::zip;

use itertools::Itertools;

use crate::check::{AnySubject, InputOrigin};
use crate::counterexample::names_rust_code;
use crate::search::{Findings, Progress, Search, with_claims_and_proof_parts};

/// The option that gives an outside construction.
const COMMAND_OPTION: &str = "--command";

/// What to tell the user about most conflicts.
const USUAL_ADVICE: &str = "Leave the option out to resume it, or use a new folder";

/// What to tell the user about a conflict in `option`.
fn advice(option: &str) -> &'static str {
    if option == COMMAND_OPTION {
        // This option cannot be left out, since a command is never run from the folder.
        "Give the same one to resume it, or use a new folder"
    } else {
        USUAL_ADVICE
    }
}

/// What to tell the user who has not given the outside construction with this `name` again.
fn how_to_supply(name: &str) -> &'static str {
    if names_rust_code(name) {
        "resume it in Rust, by giving `Campaign::run` a `Search` of that construction"
    } else {
        "give the same --command or --against again"
    }
}

/// How a search differs from the one that a campaign's folder holds.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub(crate) enum Conflict {
    /// An option had another value when the campaign was started.
    #[error("this campaign was started with {option} {stored}, not {given}. {}", advice(option))]
    #[non_exhaustive]
    Differs {
        /// The option's name on the command line.
        option: &'static str,
        /// The value that the campaign began with.
        stored: String,
        /// The value that was given on resuming.
        given: String,
    },
    /// The option with this name was not given when the campaign was started.
    #[error("this campaign was started without {0}. {USUAL_ADVICE}")]
    Added(&'static str),
    /// The campaign has another source of inputs.
    #[error(
        "this campaign was started on other inputs (files, --exhaustive, --letters or --uniform). {USUAL_ADVICE}"
    )]
    OtherInputs,
    /// The campaign checks the subject with this name, which is not built in and was not given
    /// again.
    #[error(
        "this campaign checks an outside construction, {0:?}, which is never run from the folder: {advice}",
        advice = how_to_supply(.0)
    )]
    MissingSubject(String),
}

/// Prepares the `stored` progress to go on under the options of `search`. Gives that progress, and
/// its subjects in the order of [`Progress::subjects`].
pub(super) fn resume<'a>(
    mut stored: Progress,
    search: &Search<'a>,
) -> Result<(Progress, Vec<AnySubject<'a>>), Conflict> {
    check_options(&stored, search)?;
    let subjects = restore_subjects(&stored, search)?;

    stored.requested_inputs = search.requested_inputs.or(stored.requested_inputs);
    // Once the user has named subjects, on this run or an earlier one, the campaign cannot pass
    // while any of them is undecided.
    if !search.subjects.is_empty() {
        stored.subjects_are_named = true;
    }
    // A campaign's inputs may come from files. If the user gives those again, and leaves out one
    // that could not be read, then that file no longer keeps the campaign from passing.
    if search.plan.inputs.source.is_some() {
        stored.unreadable.clone_from(&search.unreadable);
    }
    Ok((stored, subjects))
}

/// The subject for each entry of `stored.subjects`, of which the folder has only the name.
fn restore_subjects<'a>(
    stored: &Progress,
    search: &Search<'a>,
) -> Result<Vec<AnySubject<'a>>, Conflict> {
    // The reported subjects have entries of their own in a report. The others are checked only as
    // parts of those subjects' proofs.
    let mut reported = Vec::new();
    for entry in stored.reported_subjects() {
        reported.push(subject_of(&entry.findings, search)?);
    }

    // A campaign goes on with the lemmas and steps that it began with, though a proof may have
    // gained others in a later release. So only those in `stored.subjects` are taken.
    let mut available = with_claims_and_proof_parts(&reported, &stored.plan);
    let mut subjects = Vec::new();
    for entry in &stored.subjects {
        let name = entry.findings.name();
        let Some(index) = available.iter().position(|subject| subject.name() == name) else {
            return Err(Conflict::MissingSubject(name.to_owned()));
        };
        subjects.push(available.remove(index));
    }
    Ok(subjects)
}

/// The subject that the stored `findings` are about: the one of that name in `search`, or else the
/// built-in one.
fn subject_of<'a>(findings: &Findings, search: &Search<'a>) -> Result<AnySubject<'a>, Conflict> {
    let was_outside = findings.built_in().is_none();
    // A built-in subject cannot stand in for an outside one that happens to have its name.
    let given = search
        .subjects
        .iter()
        .find(|subject| subject.name() == findings.name() && !(was_outside && subject.is_built_in));
    match given.or(findings.built_in()) {
        Some(subject) => Ok(subject.clone()),
        None => Err(Conflict::MissingSubject(findings.name().to_owned())),
    }
}

/// Checks that each option which `search` sets agrees with the `stored` campaign.
fn check_options(stored: &Progress, search: &Search) -> Result<(), Conflict> {
    // An identity tells an outside subject from others of its name. It is usually a command line.
    let identity = Progress::identity_of(&search.subjects);
    check_option(COMMAND_OPTION, identity, stored.identity.clone())?;

    let is_an_enumeration = stored.plan.inputs.origin() == InputOrigin::Enumerated;
    // Both lists have the same options in the same order, each with its value if it is set.
    let pairs = zip(search.plan.command_options(), stored.plan.command_options());
    for ((option, given_value), (_, stored_value)) in pairs {
        // An exhaustive search draws no input, so any seed will do.
        if option == "--seed" && is_an_enumeration {
            continue;
        }
        check_option(option, given_value, stored_value)?;
    }

    check_subject_names(stored, search)?;
    check_option("--shard", search.shard, Some(stored.shard))?;

    let is_an_increase = match (search.requested_inputs, stored.requested_inputs) {
        (Some(given_count), Some(stored_count)) => given_count > stored_count,
        _ => false,
    };
    if !is_an_increase {
        check_option("--automata (--cases)", search.requested_inputs, stored.requested_inputs)?;
    }

    // The field `source` is `None` if the user chose none. The method gives the default instead.
    match &search.plan.inputs.source {
        Some(source) if source != stored.plan.inputs.source() => Err(Conflict::OtherInputs),
        _ => Ok(()),
    }
}

/// Checks that each subject which `search` names is in the campaign, and that `search` names either
/// all of the campaign's built-in subjects or none of them.
///
/// Outside subjects must be given on every resume, so giving them says nothing about which built-in
/// subjects the user means. [`subject_of`] finds an outside subject that was not given.
fn check_subject_names(stored: &Progress, search: &Search) -> Result<(), Conflict> {
    let given_names = search.subjects.iter().map(AnySubject::name).sorted().collect_vec();
    let names_a_built_in = search.subjects.iter().any(|subject| subject.is_built_in);

    // The names that `search` ought to have: those of its names that the campaign has too, and all
    // the campaign's built-in subjects if it names any. A conflict quotes these as the stored
    // value.
    let mut expected_names = Vec::new();
    for entry in stored.reported_subjects() {
        let name = entry.findings.name();
        let must_be_named = names_a_built_in && entry.findings.built_in().is_some();
        if must_be_named || given_names.contains(&name) {
            expected_names.push(name);
        }
    }
    expected_names.sort_unstable();

    check_option("--construction", Some(given_names.join(", ")), Some(expected_names.join(", ")))
}

/// Checks that `option` is either not `given`, or has its `stored` value.
fn check_option<T: PartialEq + Display>(
    option: &'static str,
    given: Option<T>,
    stored: Option<T>,
) -> Result<(), Conflict> {
    match (given, stored) {
        (Some(given), Some(stored)) if given != stored => {
            Err(Conflict::Differs { option, stored: stored.to_string(), given: given.to_string() })
        }
        (Some(_), None) => Err(Conflict::Added(option)),
        _ => Ok(()),
    }
}
