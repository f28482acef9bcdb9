//! The search for costly inputs, for a construction that declares no bounds.
//!
//! Nothing is known of what makes it large, and for most determinizations the automaton with every
//! transition is the cheapest there is. So the climb starts from the best of the families and of
//! many drawn automata.

use super::cost::Cost;
use super::{Gauge, GrowingVisits};
use crate::cases::generate::{self, Choices, Drawn, Seeded, costly, words};
use crate::check::AnySubject;
use crate::model::{Automaton, Kind, Runner};
use crate::paper::{BuildError, Built};
use crate::tuning;

/// What each input with `n` states cost that was not skipped. `growing` is set once one shows that.
pub(super) fn costs(
    subject: &AnySubject,
    kind: Kind,
    n: usize,
    gauge: &Gauge,
    growing: &mut Option<GrowingVisits>,
) -> Result<Vec<Cost>, BuildError> {
    let choices: &mut dyn Choices = &mut Seeded::new(gauge.seed, n as u64);
    let mut families = costly::automata(kind, n).into_iter();
    let (mut costs, mut largest): (Vec<Cost>, Option<(Automaton, Option<u64>)>) =
        Default::default();
    for attempt in 0..tuning::DRAWN_BEFORE_A_CLIMB + tuning::CLIMB_FROM_A_DRAW {
        let (automaton, family, word) = match (families.next(), &largest) {
            (Some(member), _) => (member.case.input, Some(member.family), Some(member.case.word)),
            (_, Some((largest, _))) if attempt >= tuning::DRAWN_BEFORE_A_CLIMB => {
                (changed(choices, largest, kind), None, None)
            }
            _ => (generate::automaton(choices, kind, n, 2).input, None, None),
        };
        let built = match subject.build(&automaton.clone().into()) {
            Err(error) if error.is_a_skip() => continue,
            built => built?,
        };
        let drawn = Drawn::new(automaton);
        let mut cost =
            Cost { family, ..Cost::of_table(&built, drawn.input.letters(), gauge.table_size / 50) };
        for word in word.into_iter().chain((0..4).map(|_| words::single(choices, &drawn))) {
            cost = cost.with_run(&built, &word, gauge.max_steps / 5_000).0;
        }
        if growing.is_none()
            && attempt < tuning::DRAWN_BEFORE_A_CLIMB
            && cost.visits.measured.is_some()
        {
            *growing = growing_visits(&built, &drawn.input, choices, gauge.max_steps / 100);
        }
        if largest.as_ref().is_none_or(|&(_, states)| cost.states.measured >= states) {
            largest = Some((drawn.input, cost.states.measured));
        }
        costs.push(cost);
    }
    Ok(costs)
}

fn growing_visits(
    built: &Built,
    automaton: &Automaton,
    choices: &mut dyn Choices,
    steps: u64,
) -> Option<GrowingVisits> {
    let (mut runner, length) = (Runner::of(built.machine.fresh()), choices.between(1, 2));
    GrowingVisits::find(automaton, &choices.word(automaton.letters(), length), false, |word| {
        Some(runner.run(word, steps)).filter(|run| run.halted()).map(|run| run.max_visits)
    })
}

/// One transition more or less, and in a DFA none beside it.
fn changed(choices: &mut dyn Choices, automaton: &Automaton, kind: Kind) -> Automaton {
    let mut draft = automaton.draft();
    let flipped = choices.pick(&draft.admissible());
    if kind == Kind::Deterministic {
        draft.transitions.retain(|t| (t.from, t.read) != (flipped.from, flipped.read));
    }
    draft.flip(flipped);
    draft.finish()
}
