//! Hill climbing towards the input on which a machine visits one cell most often.

use super::Gauge;
use crate::check::AnySubject;
use crate::generate::{Choices, Seeded};
use crate::machine::{Claims, Listing, Runner};

const ATTEMPTS: usize = 300;
const CLIMBING_STEPS: u64 = 20_000_000;

/// The worst found at one n.
pub(super) struct Cost {
    pub claims: Claims,
    /// `None` if not even one run ended within the budget.
    pub visits: Option<u64>,
    pub states: u64,
    /// `None` for an automaton.
    pub symbols: Option<u64>,
    /// Whether those two count the whole table. Otherwise they count what was met.
    pub listed: bool,
}

impl Cost {
    /// The larger of each quantity, with the claim of the input that reached it.
    pub fn or_worse(mut self, other: Cost) -> Cost {
        if other.visits > self.visits {
            (self.visits, self.claims.visits) = (other.visits, other.claims.visits);
        }
        if other.states > self.states {
            (self.states, self.claims.states) = (other.states, other.claims.states);
        }
        if other.symbols > self.symbols {
            (self.symbols, self.claims.symbols) = (other.symbols, other.claims.symbols);
        }
        Cost { listed: self.listed && other.listed, ..self }
    }
}

/// Lists the table of the subject's own costly case, and climbs from there by its small changes.
pub(super) fn worst_found(subject: &AnySubject, n: usize, gauge: &Gauge) -> Option<Cost> {
    let choices: &mut dyn Choices = &mut Seeded::new(gauge.seed, n as u64);
    let mut best = subject.erased.costly(n, None, choices)?;
    let built = subject.build(&best.input).ok()?;
    let listing = Listing::closure(&built.machine, best.input.alphabet().len(), gauge.table_size);
    let (states, symbols) = listing.machine.met();

    let (mut visits, mut steps) = (None, 0);
    for attempt in 0..ATTEMPTS {
        let mut case = best.clone();
        for _ in 0..attempt.min(choices.between(1, 3)) {
            case = subject.erased.costly(n, Some(case), choices)?;
        }
        let machine = subject.build(&case.input).ok()?.machine;
        let run = Runner::of(machine).run(&case.word, gauge.max_steps);
        if run.accepted().is_some() && Some(run.max_visits) >= visits {
            (visits, best) = (Some(run.max_visits), case);
        }
        steps += run.steps;
        if steps >= CLIMBING_STEPS.min(gauge.max_steps) {
            break;
        }
    }
    let (states, symbols) = (states as u64, Some(symbols as u64));
    Some(Cost { claims: built.claims, visits, states, symbols, listed: listing.complete })
}
