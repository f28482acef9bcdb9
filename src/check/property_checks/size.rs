//! `size`: the [`Count`] of states, working symbols and transitions stays within the claims.
//!
//! Only a whole count proves that. A part of a table can still break a small bound, so a built-in
//! machine's declared size is sampled on it. That is why a product too large to count has its factors
//! declared too. The user's own bound takes a whole count, or else it is undecided.

use crate::check::checklist::{Checklist, Obstacle, PropertyOutcome};
use crate::check::failure::{Failure, Fault};
use crate::check::property::Property;
use crate::check::size_count::{SizeCount, SizeCountLimits};
use crate::construction::Built;
use crate::model::{Claims, Document};
use crate::tuning::Budget;

/// Counts what was `built` from `input` if it has any bound, and enters that in `ledger`.
pub(in crate::check) fn check(
    built: &Built,
    input: &Document,
    budget: Budget,
    ledger: &mut Checklist,
) -> Option<Failure> {
    let bounds = |claims: Claims| [claims.states, claims.symbols, claims.transitions];
    let factors = built.factor_bounds.iter().map(|&(_, most)| most);
    let least = bounds(built.claims_without_counters).into_iter().flatten().chain(factors).min()?;
    let is_the_users = bounds(built.users_claims()) != [None; 3];
    let entries =
        if is_the_users { budget.entries_for_user_claim } else { budget.entries_to_count };
    let allowance = SizeCountLimits { memory: budget.proof_memory, ..SizeCountLimits::of(entries) };
    let count = SizeCount::of(built, input.alphabet().len(), allowance, |count| {
        excess(built, count).is_some()
    });

    // The symbols of the paper's machines are declared exactly, which would hide how near the states are.
    let of_interest = match is_the_users {
        true => built.users_claims(),
        false => Claims { states: built.claims_without_counters.states, ..Claims::NONE },
    };
    for (resource, amount) in count.amounts() {
        if let Some(bound) = of_interest.bound_on(resource) {
            ledger.note_nearness(Property::Size, input.states(), amount, bound, resource.noun());
        }
    }
    let failure = excess(built, &count);
    let test = match &failure {
        Some(failure) => PropertyOutcome::Failed(failure.clone()),
        None if count.is_whole => PropertyOutcome::Held,
        None if is_the_users => PropertyOutcome::Inconclusive(Obstacle::TooLargeToCount),
        // Each entry could have met a new state and a new symbol.
        None if least < count.entries => PropertyOutcome::Held,
        None => PropertyOutcome::Unclaimed,
    };
    ledger.record(Property::Size, &test);
    ledger.note_size_count(count.entries, count.is_whole || failure.is_some());
    if count.is_whole {
        ledger.prove(Property::Size);
    }
    failure
}

/// The first bound of `built` that `count` is over. A factor that is not declared has the bound 0.
fn excess(built: &Built, count: &SizeCount) -> Option<Failure> {
    let total = count.amounts().into_iter().find_map(|(resource, met)| {
        let bound =
            built.claims_without_counters.bound_on(resource).filter(|&bound| met > bound)?;
        let fault = Fault::TooMany { resource, bound, found: met, is_exact: count.is_whole };
        Some(Failure::of_fault(Property::Size, fault))
    });
    total.or_else(|| {
        count.factors.iter().find_map(|(&part, &met)| {
            let bound = built.bound_on_factor(part);
            let phrases = || (format!("at most {bound} {part}"), format!("{met} or more"));
            (met > bound).then(phrases).map(|(most, met)| Failure::new(Property::Size, most, met))
        })
    })
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeMap;

    use crate::construction::Built;
    use crate::model::Document;
    use crate::search::Search;
    use crate::subjects;
    use crate::support::one_way;

    /// The products are out of reach, so each factor must be near enough to the truth to be exceeded.
    #[test]
    fn each_factor_of_a_declared_size_can_fail() {
        let sample: Document = one_way(1, 1, &[], &[]).into();
        let mut factors = BTreeMap::new();
        for subject in subjects::unrefuted().filter(|subject| subject.takes(&sample).is_ok()) {
            for (index, &(factor, _)) in
                subject.build(&sample).unwrap().factor_bounds.iter().enumerate()
            {
                let eight_times_too_small = subject.clone().altering(move |mut built: Built| {
                    let (_, most) = &mut built.factor_bounds[index];
                    *most = most.div_ceil(8);
                    built
                });
                let fails_within = |inputs| {
                    let search = Search::over([eight_times_too_small.clone()]).automata(inputs);
                    let search = search.seed(1).max_states(2).max_steps(1_000_000);
                    let findings = search.attempts(0).fail_fast(false).run().unwrap();
                    let mut finds = findings.counterexamples().iter();
                    finds.any(|find| find.failure().expected.ends_with(factor))
                };
                assert!([1, 4, 24].into_iter().any(fails_within), "{}: {factor}", subject.name());
                *factors.entry(subject.name()).or_insert(0) += 1;
            }
        }
        // A folded window has two factors, and a stack has several of its own.
        let declared = [
            ("1nfa-dhm", 10),
            ("2nfa-dhm", 12),
            ("2nfa-wrdhm-long", 2),
            ("2nfa-wrdhm-long-lean", 2),
            ("unary-wrdhm", 2),
            ("unary-wrdhm-lean", 2),
        ];
        assert_eq!(factors, declared.into());
    }
}
