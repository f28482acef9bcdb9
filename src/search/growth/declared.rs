//! The costliest inputs of a built-in construction: its families, and a climb from the costliest of them.

use super::climb::Climb;
use super::cost::Cost;
use super::{Gauge, letters};
use crate::cases::generate::Seeded;
use crate::check::AnySubject;
use crate::model::{Case, Resource};
use crate::tuning;

/// What each family's member with `n` states costs, and last what the climb reached.
pub(super) fn costs(subject: &AnySubject, n: usize, gauge: &Gauge) -> Vec<Cost> {
    let mut members = Vec::new();
    for (index, member) in subject.families(n).into_iter().enumerate() {
        // The first is the complete automaton, whose table is the largest.
        let entries = if index == 0 { gauge.table_size } else { 0 };
        if let Some((cost, steps)) = cost_of(subject, &member.case, entries, gauge.max_steps) {
            members.push((
                Cost {
                    family: Some(member.family),
                    is_unlisted: index == 0 && cost.is_unlisted,
                    ..cost
                },
                steps,
                member.case,
            ));
        }
    }
    let mut costs: Vec<_> = members.iter().map(|member| member.0).collect();
    let steps = tuning::CLIMBING_STEPS.min(gauge.max_steps);
    let busiest = members.into_iter().max_by_key(|(cost, ..)| cost.visits.measured);
    if let Some((cost, _, case)) = busiest.filter(|&(_, taken, _)| taken < steps / 4) {
        let climb = Climb {
            subject,
            aims: &[Resource::Visits],
            attempts: tuning::CLIMB_FROM_A_FAMILY,
            steps,
        };
        let (_, top) = climb.from(case, &mut Seeded::new(gauge.seed, n as u64));
        costs.extend(top.map(|top| Cost { visits: top.visits, blanks: top.blanks, ..cost }));
    }
    costs
}

/// The cost, and the steps of the whole run, whether or not that was made.
fn cost_of(
    subject: &AnySubject,
    case: &Case,
    entries: usize,
    max_steps: u64,
) -> Option<(Cost, u64)> {
    let built = subject.build(&case.input).ok()?;
    let mut cost = Cost::of_table(&built, case.input.alphabet().len(), entries);
    let by_letters = subject
        .window_step()
        .zip(case.input.automaton())
        .map(|(step, automaton)| letters::measure(step, &built, automaton, &case.word, max_steps));
    Some(match by_letters {
        Some(Some(letters)) if letters.steps > tuning::LONGEST_MEASURED_RUN.min(max_steps) => {
            (cost.visits.measured, cost.is_from_letters) = (Some(letters.visits), true);
            (cost, letters.steps)
        }
        Some(None) => {
            cost.with_run(&built, &case.word, tuning::LONGEST_MEASURED_RUN.min(max_steps))
        }
        _ => cost.with_run(&built, &case.word, max_steps),
    })
}
