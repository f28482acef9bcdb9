//! The costliest inputs in a search: each family at the sizes that it can afford, and a climb from
//! there towards the user's claims.

mod climb;
mod measured_case;

use itertools::Itertools;

use super::plan::InputOptions;
use crate::cases::generate::Choices;
use crate::check::{AnySubject, catch_panic};
use crate::model::{Case, Kind};
use crate::tuning;
pub(crate) use climb::Climb;
pub(crate) use measured_case::{GrowthMetric, MeasuredCase};

/// The members that the options allow, smallest first.
pub(super) fn starting_cases(
    subject: &AnySubject,
    inputs: &InputOptions,
    kind: Option<Kind>,
) -> Vec<Case> {
    let profile = subject.profile();
    // A lemma's run is as long as one letter of a theorem's, so on its own it affords more.
    let is_short = profile.is_lemma && subject.part_of.is_none();
    let usual = (profile.max_states + 2).max(if is_short { profile.boundary_states } else { 0 });
    let affordable = if subject.claims.is_empty() {
        usual
    } else {
        usual.max(tuning::MOST_STATES_OF_A_SMALL_INPUT)
    };
    let sizes = match inputs.states {
        Some(_) if subject.claims.is_empty() => Vec::new(),
        Some(n) => vec![n],
        None => tuning::COSTLY_SIZES
            .into_iter()
            .filter(|&n| inputs.max_states.is_none_or(|most| n <= most))
            .collect(),
    };
    let is_allowed = |Case { input, .. }: &Case| {
        let is_of_the_kind = |automaton| kind.is_none_or(|kind| kind.includes(automaton));
        input.as_automaton().is_none_or(is_of_the_kind) && inputs.allows_letters_of(input)
    };
    // Of the large sizes, only the last family is worth its steps: it is the one that grows fastest.
    let members = |n: usize| {
        let all = subject.costly_families(n).into_iter().map(|member| member.case);
        all.filter(is_allowed)
            .collect_vec()
            .into_iter()
            .rev()
            .take(if n > tuning::MOST_STATES_OF_A_SMALL_INPUT { 1 } else { usize::MAX })
    };
    sizes.into_iter().filter(|&n| n <= affordable).flat_map(members).collect()
}

/// `case`, changed for as long as that brings it nearer to one of the subject's claims.
pub(super) fn climb_towards_a_claim(
    subject: &AnySubject,
    case: &Case,
    effort: u64,
    choices: &mut dyn Choices,
) -> Case {
    let bounded @ [_, ..] = &subject.bounded_resources()[..] else { return case.clone() };
    let aim = choices.pick(bounded);
    let climb = Climb { subject, aim, patience: tuning::CLIMB_PATIENCE, effort };
    // A panic is left for the checks to find, since they can make a counterexample of it.
    let top = catch_panic(|| climb.run_from(case.clone(), choices)).ok().flatten();
    top.map_or_else(|| case.clone(), |top| top.case)
}
