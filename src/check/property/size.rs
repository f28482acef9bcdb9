//! `size`: the states and working symbols that are met, in runs or in listing, stay within the claims.
//!
//! A claim counts as tested only if the check took enough steps to have met more than it allows.
//! The declared sizes of the composed machines are far beyond that, so their factors are checked too.

use super::{Failure, Property};
use crate::check::Fault;
use crate::check::ledger::{Obstacle, Test};
use crate::model::{Census, Numbered, Resource, Runner, Table};
use crate::paper::Built;

/// What one machine has been seen to have.
#[derive(Default)]
pub(in crate::check) struct Sizes {
    census: Census,
    /// How many of the runner's states and symbols are in the census.
    counted: (usize, usize),
    /// Each step taken, and each entry listed, could have met a new state and a new symbol.
    chances: u64,
}

impl Sizes {
    /// `machine` has met all that listing this many entries turned up.
    pub fn on_listing(&mut self, built: &Built, machine: &Numbered, entries: usize) -> Test {
        self.chances += entries as u64;
        self.test(built, machine, (0, 0))
    }

    /// `machine` is the runner's, which has just taken this many more steps.
    pub fn on_run(&mut self, built: &Built, machine: &Numbered, steps: u64) -> Test {
        self.chances = self.chances.saturating_add(steps);
        let (before, now) = (self.counted, machine.met());
        self.counted = now;
        // A runner whose cache was full has started to number afresh.
        self.test(built, machine, if now < before { (0, 0) } else { before })
    }

    fn test(&mut self, built: &Built, machine: &Numbered, since: (usize, usize)) -> Test {
        let totals = [built.claims.states, built.claims.symbols].into_iter().flatten();
        let Some(least) = totals.chain(built.parts.iter().map(|&(_, most)| most)).min() else {
            return Test::Unclaimed;
        };
        if !built.parts.is_empty() {
            machine.take_census(since, &mut self.census);
        }
        let in_parts = || {
            built.parts.iter().find_map(|&(part, most)| over(self.census.count(part), most, part))
        };
        match too_large(machine.met(), built).or_else(in_parts) {
            Some(failure) => Test::Failed(failure),
            // A runner whose cache is full starts to count its states afresh.
            None if least < self.chances.min(Runner::SURE_ROWS as u64) => Test::Held,
            None => Test::Blind(Obstacle::BeyondReach),
        }
    }
}

/// The claim that this many states and working symbols break. A listed machine counts all its own states.
pub(crate) fn too_large(met: (usize, usize), built: &Built) -> Option<Failure> {
    shares(met, built).find_map(|(resource, met, bound)| too_many(resource, met, bound, false))
}

/// The states and the working symbols that were met, each with its bound if it has one.
pub(in crate::check) fn shares(
    met: (usize, usize),
    built: &Built,
) -> impl Iterator<Item = (Resource, u64, u64)> + use<> {
    let listed = |table: &Table| (table.parts().states.len() - table.parts().added_states, met.1);
    let (states, symbols) = built.table().map_or(met, listed);
    let counts = [(states, built.claims.states), (symbols, built.claims.symbols)];
    let named = counts.into_iter().zip([Resource::States, Resource::Symbols]);
    named.filter_map(|((met, most), resource)| Some((resource, met as u64, most?)))
}

pub(in crate::check) fn too_many(
    resource: Resource,
    met: u64,
    bound: u64,
    is_all: bool,
) -> Option<Failure> {
    let fault = Fault::TooMany { resource, bound, met, is_all };
    (met > bound).then(|| Failure::of(Property::Size, fault))
}

fn over(met: usize, most: u64, what: &str) -> Option<Failure> {
    (met as u64 > most).then(|| {
        Failure::new(Property::Size, format!("at most {most} {what}"), format!("{met} or more"))
    })
}
