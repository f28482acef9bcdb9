//! `size`: the [`Count`] of states, working symbols and transitions stays within the claims.
//!
//! Only a whole count proves that. A part of a table can still break a small bound, so a built-in
//! machine's declared size is sampled on it. That is why a product too large to count has its factors
//! declared too. The user's own bound takes a whole count, or else it is undecided.

use super::{Failure, Property};
use crate::check::ledger::{Ledger, Obstacle, Test};
use crate::check::{Allowance, Count, Fault};
use crate::model::{Claims, Document};
use crate::paper::Built;
use crate::tuning::Budget;

/// Counts what was `built` from `input` if it has any bound, and enters that in `ledger`.
pub(in crate::check) fn check(
    built: &Built,
    input: &Document,
    budget: Budget,
    ledger: &mut Ledger,
) -> Option<Failure> {
    let bounds = |claims: Claims| [claims.states, claims.symbols, claims.transitions];
    let factors = built.parts.iter().map(|&(_, most)| most);
    let least = bounds(built.claims).into_iter().flatten().chain(factors).min()?;
    let is_the_users = bounds(built.users_claims()) != [None; 3];
    let entries = if is_the_users { budget.count_for_the_user } else { budget.count };
    let allowance = Allowance { memory: budget.proof_memory, ..Allowance::of(entries) };
    let count =
        Count::of(built, input.alphabet().len(), allowance, |count| excess(built, count).is_some());

    // The symbols of the paper's machines are declared exactly, which would hide how near the states are.
    let of_interest = match is_the_users {
        true => built.users_claims(),
        false => Claims { states: built.claims.states, ..Claims::NONE },
    };
    for (resource, amount) in count.amounts() {
        if let Some(bound) = of_interest.bound_on(resource) {
            ledger.note_share(Property::Size, input.states(), amount, bound, resource.noun());
        }
    }
    let failure = excess(built, &count);
    let test = match &failure {
        Some(failure) => Test::Failed(failure.clone()),
        None if count.is_whole => Test::Held,
        None if is_the_users => Test::Blind(Obstacle::TooLargeToCount),
        // Each entry could have met a new state and a new symbol.
        None if least < count.entries => Test::Held,
        None => Test::Unclaimed,
    };
    ledger.record(Property::Size, &test);
    ledger.note_count(count.entries, count.is_whole || failure.is_some());
    if count.is_whole {
        ledger.prove(Property::Size);
    }
    failure
}

/// The first bound of `built` that `count` is over. A factor that is not declared has the bound 0.
fn excess(built: &Built, count: &Count) -> Option<Failure> {
    let total = count.amounts().into_iter().find_map(|(resource, met)| {
        let bound = built.claims.bound_on(resource).filter(|&bound| met > bound)?;
        let fault = Fault::TooMany { resource, bound, met, is_all: count.is_whole };
        Some(Failure::of(Property::Size, fault))
    });
    total.or_else(|| {
        count.factors.iter().find_map(|(&part, &met)| {
            let bound = built.bound_on_factor(part);
            let phrases = || (format!("at most {bound} {part}"), format!("{met} or more"));
            (met > bound).then(phrases).map(|(most, met)| Failure::new(Property::Size, most, met))
        })
    })
}
