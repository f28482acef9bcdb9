//! The inputs on which a subject's machines are largest or slowest.
//!
//! Random inputs seldom come near a bound. So a subject may have *costly families*, which are
//! designed to need many states or many visits, and which have a case for a given number of states
//! n. A search mixes those cases into its generated inputs. If the user has added a claim, such as
//! a bound on the visits, the search first changes each case by hill climbing, to bring it nearer
//! to breaking that claim.
//!
//! This file chooses the cases. `climb` is the hill climb. It compares cases by what their machines
//! need, which `measured_case` measures and `measurement` has the types for. The module `growth`
//! uses those three too.

mod climb;
mod measured_case;
mod measurement;

use super::plan::InputOptions;
use crate::cases::generate::Choices;
use crate::check::{AnySubject, catch_panic};
use crate::model::{Case, Document, Kind};
use crate::tuning;
pub(crate) use climb::Climb;
pub(crate) use measured_case::MeasuredCase;
pub(crate) use measurement::GrowthMetric;

/// How many more states a costly case may have than the subject's ordinary inputs have.
const EXTRA_STATES: usize = 2;

/// The cases of the subject's costly families that a search with these `options` checks, smallest
/// first. `kind` is the kind of automaton that the search draws for the subject, if it draws any.
pub(super) fn starting_cases(
    subject: &AnySubject,
    options: &InputOptions,
    kind: Option<Kind>,
) -> Vec<Case> {
    let mut cases = Vec::new();
    for n in state_counts(subject, options) {
        // A subject lists the family whose cost grows fastest with n last, and a search takes that
        // one first.
        let members = subject.costly_families(n).into_iter().rev().map(|member| member.case);
        let mut allowed = members.filter(|case| is_allowed(&case.input, options, kind));
        if n > tuning::MOST_STATES_OF_A_SMALL_INPUT {
            // At a large size, only the fastest-growing family is worth its steps.
            cases.extend(allowed.next());
        } else {
            cases.extend(allowed);
        }
    }
    cases
}

/// The numbers of states at which the costly families are taken, in increasing order.
fn state_counts(subject: &AnySubject, options: &InputOptions) -> Vec<usize> {
    let mut counts = match options.states {
        // If the user has fixed the size, costly cases are taken only to test the user's claims.
        Some(_) if subject.claims.is_empty() => Vec::new(),
        Some(n) => vec![n],
        None => tuning::COSTLY_SIZES
            .into_iter()
            .filter(|&n| options.max_states.is_none_or(|most| n <= most))
            .collect(),
    };
    let most_states = most_affordable_states(subject);
    counts.retain(|&n| n <= most_states);
    counts
}

/// The most states of a costly case that a search can afford to check on `subject`.
fn most_affordable_states(subject: &AnySubject) -> usize {
    let profile = subject.profile();
    let mut most = profile.max_states + EXTRA_STATES;
    // A lemma's machine does as much work in a whole run as a theorem's does for one letter. So a
    // lemma that is checked in its own right, and not as a part of a proof, can go up to
    // `boundary_states`, which is the size of the largest inputs that a default search draws.
    if profile.is_lemma && subject.part_of.is_none() {
        most = most.max(profile.boundary_states);
    }
    // A user's claim is tested at all the small sizes, whatever the subject's default.
    if !subject.claims.is_empty() {
        most = most.max(tuning::MOST_STATES_OF_A_SMALL_INPUT);
    }
    most
}

/// Whether `input` is of this `kind`, and has a number of letters that the `options` allow.
fn is_allowed(input: &Document, options: &InputOptions, kind: Option<Kind>) -> bool {
    let is_of_the_kind = match (kind, input.as_automaton()) {
        (Some(kind), Some(automaton)) => kind.includes(automaton),
        _ => true,
    };
    is_of_the_kind && options.allows_letters_of(input)
}

/// The case that a hill climb reaches from `case` within this `effort`. The climb maximizes one of
/// the resources that the user's claims bound, which is picked at random. The climb's `patience`
/// ends it early if too many changes in a row gain nothing.
///
/// The result is `case` itself if the claims bound no resource, if the subject refuses the input,
/// or if the climb panics.
pub(super) fn climb_towards_a_claim(
    subject: &AnySubject,
    case: &Case,
    effort: u64,
    choices: &mut dyn Choices,
) -> Case {
    let resources = subject.bounded_resources();
    if resources.is_empty() {
        return case.clone();
    }
    let aim = choices.pick(&resources);
    let climb = Climb { subject, aim, patience: tuning::CLIMB_PATIENCE, effort };
    match catch_panic(|| climb.run_from(case.clone(), choices)) {
        Ok(Some(best)) => best.case,
        // A panic is left for the checks to find, since they can make a counterexample of it.
        Ok(None) | Err(_) => case.clone(),
    }
}
