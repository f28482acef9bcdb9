//! The search for costly inputs, for a construction that declares no bounds.
//!
//! Nothing is known of what makes it large, and for most determinizations the automaton with every
//! transition is the cheapest there is. So the climb starts from the best of many drawn automata.

use super::Gauge;
use super::climb::Cost;
use crate::automaton::{Automaton, Kind};
use crate::check::AnySubject;
use crate::construction::{BuildError, Built};
use crate::generate::{self, Choices, Drawn, Seeded, words};
use crate::machine::{Listing, Runner};

const DRAWN: usize = 60;
const CHANGED: usize = 140;

/// The most of each quantity at this n, or `None` if every input was skipped.
pub(super) fn worst_found(
    subject: &AnySubject,
    kind: Kind,
    n: usize,
    gauge: &Gauge,
) -> Result<Option<Cost>, BuildError> {
    let choices: &mut dyn Choices = &mut Seeded::new(gauge.seed, n as u64);
    let (mut worst, mut largest): (Option<Cost>, Option<Automaton>) = (None, None);
    for attempt in 0..DRAWN + CHANGED {
        let automaton = match &largest {
            Some(largest) if attempt >= DRAWN => changed(choices, largest, kind),
            _ => generate::automaton(choices, kind, n, 2).input,
        };
        let built = match subject.build(&automaton.clone().into()) {
            Err(BuildError::TooLarge(_) | BuildError::TooSlow(_)) => continue,
            built => built?,
        };
        let cost = cost_of(&built, &Drawn::new(automaton.clone()), choices, gauge);
        if worst.as_ref().is_none_or(|worst| cost.states >= worst.states) {
            largest = Some(automaton);
        }
        worst = Some(worst.into_iter().fold(cost, Cost::or_worse));
    }
    Ok(worst)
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

fn cost_of(built: &Built, drawn: &Drawn, choices: &mut dyn Choices, gauge: &Gauge) -> Cost {
    let mut claims = built.claims;
    if let Some(answer) = &built.answer {
        claims.states = answer.most_states;
        return Cost {
            claims,
            visits: None,
            states: answer.states as u64,
            symbols: None,
            listed: true,
        };
    }
    let ((states, symbols), listed) = match &built.table {
        Some(table) => ((table.parts().states.len(), table.parts().work.len()), true),
        None => {
            let listing =
                Listing::closure(&built.machine, drawn.input.letters(), gauge.table_size / 50);
            (listing.machine.met(), listing.complete)
        }
    };
    let mut runner = Runner::of(built.machine.fresh());
    let runs = (0..4).map(|_| runner.run(&words::single(choices, drawn), gauge.max_steps / 800));
    let visits = runs.filter(|run| run.halted()).map(|run| run.max_visits).max();
    Cost { claims, visits, states: states as u64, symbols: Some(symbols as u64), listed }
}
