//! Whether the options given now agree with those that a campaign was started with.

use std::fmt::Display;
use std::iter::zip;

use itertools::Itertools;

use crate::check::{AnySubject, InputOrigin};
use crate::search::{Findings, Progress, Search, SubjectProgress, with_claims_and_proof_parts};

const OUTSIDE: &str = "--command";
const WAY_OUT: &str = "Leave the option out to resume it, or use a new folder";

/// An outside construction is never run from the folder, so it cannot be left out.
fn way_out(option: &str) -> &'static str {
    if option == OUTSIDE { "Give the same one to resume it, or use a new folder" } else { WAY_OUT }
}

/// How a search differs from the one that a campaign's folder holds.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub(crate) enum Conflict {
    /// An option had another value.
    #[error("this campaign was started with {option} {stored}, not {given}. {}", way_out(option))]
    #[non_exhaustive]
    Differs {
        /// The command's name for the option.
        option: &'static str,
        /// The value that the campaign began with.
        stored: String,
        /// The value that was given now.
        given: String,
    },
    /// This option was not given then.
    #[error("this campaign was started without {0}. {WAY_OUT}")]
    Added(&'static str),
    /// The inputs came from elsewhere.
    #[error(
        "this campaign was started on other inputs (files, --exhaustive, --letters or --uniform). {WAY_OUT}"
    )]
    OtherInputs,
    /// It checks this subject, which is not built in and was not given again.
    #[error(
        "this campaign checks an outside construction, {0:?}, which is never run from the folder: give the same --command or --against again"
    )]
    MissingSubject(String),
}

/// `stored` with its subjects, if nothing in `search` conflicts with it.
pub(super) fn resume<'a>(
    mut stored: Progress,
    search: &Search<'a>,
) -> Result<(Progress, Vec<AnySubject<'a>>), Conflict> {
    check_options(&stored, search)?;
    let find = |SubjectProgress { findings, .. }: &SubjectProgress| {
        let is_meant = |subject: &&AnySubject| {
            subject.name() == findings.name()
                && (!subject.is_built_in || findings.built_in().is_some())
        };
        let subject = search.subjects.iter().find(is_meant).or(findings.built_in());
        subject.cloned().ok_or_else(|| Conflict::MissingSubject(findings.name().to_owned()))
    };
    let listed: Vec<_> = stored.reported_subjects().map(find).collect::<Result<_, _>>()?;
    // It goes on with the parts that it began with, though a proof may have gained others since.
    let mut all = with_claims_and_proof_parts(&listed, &stored.plan);
    let take = |saved: &SubjectProgress| {
        let name = saved.findings.name();
        let place = all.iter().position(|subject| subject.name() == name);
        place
            .map(|place| all.remove(place))
            .ok_or_else(|| Conflict::MissingSubject(name.to_owned()))
    };
    let subjects = stored.subjects.iter().map(take).collect::<Result<_, _>>()?;
    stored.requested_inputs = search.requested_inputs.or(stored.requested_inputs);
    stored.named |= !search.subjects.is_empty();
    if search.plan.inputs.source.is_some() {
        stored.unreadable.clone_from(&search.unreadable);
    }
    Ok((stored, subjects))
}

fn check_options(stored: &Progress, search: &Search) -> Result<(), Conflict> {
    same(OUTSIDE, Progress::identity_of(&search.subjects), stored.identity.clone())?;
    for ((option, given), (_, earlier)) in
        zip(search.plan.command_options(), stored.plan.command_options())
    {
        // An enumeration draws nothing, so any seed will do.
        let is_moot = option == "--seed" && stored.plan.inputs.origin() == InputOrigin::Enumerated;
        same(option, given.filter(|_| !is_moot), earlier)?;
    }
    check_names(stored, search)?;
    same("--shard", search.shard, Some(stored.shard))?;
    let is_no_raise =
        |inputs: &u64| stored.requested_inputs.is_none_or(|earlier| *inputs < earlier);
    same(
        "--automata (--cases)",
        search.requested_inputs.filter(is_no_raise),
        stored.requested_inputs,
    )?;
    match &search.plan.inputs.source {
        Some(source) if source != stored.plan.inputs.source() => Err(Conflict::OtherInputs),
        _ => Ok(()),
    }
}

/// The outside subjects must be given again, so giving them says nothing about the built-in ones.
fn check_names(stored: &Progress, search: &Search) -> Result<(), Conflict> {
    let given: Vec<_> = search.subjects.iter().map(AnySubject::name).collect();
    let names_built_in = search.subjects.iter().any(|subject| subject.is_built_in);
    let is_meant = |findings: &&Findings| {
        given.contains(&findings.name()) || (names_built_in && findings.built_in().is_some())
    };
    let listed = stored.reported_subjects().map(|subject| &subject.findings);
    let earlier = listed.filter(is_meant).map(Findings::name).sorted().join(", ");
    same("--construction", Some(given.iter().sorted().join(", ")), Some(earlier))
}

fn same<T: PartialEq + Display>(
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
