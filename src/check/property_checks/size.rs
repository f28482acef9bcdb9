//! The property `size`: the states, the working symbols and the transitions stay within the claims.
//!
//! The numbers come from a [`SizeCount`], which may stop before it has seen the whole table. Only a
//! whole count proves the property. What a partial count is worth depends on whose bound it is:
//!
//! - A bound that one of the paper's machines declares counts as *sampled*, which means tested but
//!   not proved, provided that enough was counted to have broken the machine's smallest bound. Such
//!   a bound can be a product far too large to reach. So those machines also declare a small bound
//!   for each *factor*, which is one component of their states or symbols, and a partial count can
//!   break that.
//! - A bound that the user claims is undecided without a whole count. All the bounds of a
//!   construction that is not the paper's count as the user's.
//!
//! The machine is counted without Lemma 1's counters of visits. So it is held to
//! `claims_without_counters`, which has the construction's bounds and the user's together.

use crate::check::checklist::{Checklist, Obstacle, PropertyOutcome};
use crate::check::failure::{Failure, Fault};
use crate::check::property::Property;
use crate::check::size_count::{SizeCount, SizeCountLimits};
use crate::construction::Built;
use crate::model::{Claims, Document};
use crate::tuning::Budget;

/// Counts what was `built` from `input`, and gives the failure if it is over a bound. If it has no
/// bound on its size, nothing is counted.
///
/// Unlike the other checks, this one writes its outcome into the `checklist` itself.
pub(in crate::check) fn check(
    built: &Built,
    input: &Document,
    budget: Budget,
    checklist: &mut Checklist,
) -> Option<Failure> {
    let smallest_bound = smallest_bound(built)?;
    let has_users_bound = size_bounds(built.users_claims()).next().is_some();

    // An entry is a pair of a state and a symbol, whose step the count computes.
    let entries =
        if has_users_bound { budget.entries_for_user_claim } else { budget.entries_to_count };
    let limits = SizeCountLimits { memory: budget.proof_memory, ..SizeCountLimits::of(entries) };
    let may_stop_early = |so_far: &SizeCount| first_broken_bound(built, so_far).is_some();
    let count = SizeCount::of(built, input.alphabet().len(), limits, may_stop_early);

    // A report shows the bound that was most nearly reached. The paper's machines have exactly as
    // many symbols as they declare. That bound would always be at 100%, and hide how near the
    // states come to theirs.
    let bounds_to_report = if has_users_bound {
        built.users_claims()
    } else {
        Claims { states: built.claims_without_counters.states, ..Claims::ONLY_AGREEMENT }
    };
    for (resource, amount) in count.amounts() {
        if let Some(bound) = bounds_to_report.bound_on(resource) {
            checklist.note_nearness(Property::Size, input.states(), amount, bound, resource.noun());
        }
    }

    let failure = first_broken_bound(built, &count);
    let outcome = match &failure {
        Some(failure) => PropertyOutcome::Failed(failure.clone()),
        None if count.is_whole => PropertyOutcome::Held,
        None if has_users_bound => PropertyOutcome::Inconclusive(Obstacle::TooLargeToCount),
        // The count tried this many pairs of a state and a symbol, and each could have met a new
        // state and a new symbol. So it could have broken the smallest bound.
        None if count.entries > smallest_bound => PropertyOutcome::Held,
        // The count was too short to test anything, and the user has not asked about the size.
        None => PropertyOutcome::Unclaimed,
    };
    checklist.record(Property::Size, &outcome);
    let is_decided = count.is_whole || failure.is_some();
    checklist.note_size_count(count.entries, is_decided);
    if count.is_whole {
        checklist.prove(Property::Size);
    }
    failure
}

/// Those of the bounds on states, symbols and transitions that `claims` have.
fn size_bounds(claims: Claims) -> impl Iterator<Item = u64> {
    [claims.states, claims.symbols, claims.transitions].into_iter().flatten()
}

/// The smallest bound of `built` on a total or on a factor, if it has any.
fn smallest_bound(built: &Built) -> Option<u64> {
    let on_factors = built.factor_bounds.iter().map(|&(_, bound)| bound);
    size_bounds(built.claims_without_counters).chain(on_factors).min()
}

/// The failure of the first bound of `built` that `count` is over. The totals go before the
/// factors. A factor that the count meets, and for which `built` declares no bound, has the bound 0
/// and so fails.
fn first_broken_bound(built: &Built, count: &SizeCount) -> Option<Failure> {
    for (resource, found) in count.amounts() {
        if let Some(bound) = built.claims_without_counters.bound_on(resource)
            && found > bound
        {
            let fault = Fault::TooMany { resource, bound, found, is_exact: count.is_whole };
            return Some(Failure::of_fault(Property::Size, fault));
        }
    }
    for (&factor, &found) in &count.factors {
        let bound = built.bound_on_factor(factor);
        if found > bound {
            let expected = format!("at most {bound} {factor}");
            return Some(Failure::new(Property::Size, expected, format!("{found} or more")));
        }
    }
    None
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeMap;

    use crate::check::AnySubject;
    use crate::construction::Built;
    use crate::model::Document;
    use crate::search::Search;
    use crate::subjects;
    use crate::support::one_way;

    /// Whether a search of this many `inputs` finds that `subject` breaks its bound on `factor`.
    fn breaks_factor(subject: &AnySubject<'static>, factor: &str, inputs: u64) -> bool {
        let search = Search::over([subject.clone()]).automata(inputs);
        let search = search.seed(1).max_states(2).max_steps(1_000_000);
        let attempts_at_shrinking = 0;
        let findings = search.attempts(attempts_at_shrinking).fail_fast(false).run().unwrap();
        let mut counterexamples = findings.counterexamples().iter();
        counterexamples.any(|counterexample| counterexample.failure().expected.ends_with(factor))
    }

    /// No count can reach the declared products, so the factors are all that tests those sizes.
    /// Each factor's bound must therefore be near the truth: an eighth of it must be seen to fail.
    #[test]
    fn each_factor_of_a_declared_size_can_fail() {
        // This 1NFA has one state and one letter, and no final state or move.
        let sample: Document = one_way(1, 1, &[], &[]).into();
        let mut factors_by_subject = BTreeMap::new();
        for subject in subjects::unrefuted().filter(|subject| subject.takes(&sample).is_ok()) {
            let factor_bounds = subject.build(&sample).unwrap().factor_bounds;
            for (index, &(factor, _)) in factor_bounds.iter().enumerate() {
                let eight_times_too_small = subject.clone().altering(move |mut built: Built| {
                    let (_, bound) = &mut built.factor_bounds[index];
                    *bound = bound.div_ceil(8);
                    built
                });
                // The shorter searches go first, to save time.
                let fails = [1, 4, 24]
                    .into_iter()
                    .any(|inputs| breaks_factor(&eight_times_too_small, factor, inputs));
                assert!(fails, "{}: {factor}", subject.name());
                *factors_by_subject.entry(subject.name()).or_insert(0) += 1;
            }
        }

        // These are the numbers of factors. Theorem 2's machine, a folded window, has two. The
        // stack that decides short words in Theorem 4 and Section 5 has several of its own.
        let declared = [
            ("1nfa-dhm", 10),
            ("2nfa-dhm", 12),
            ("2nfa-wrdhm-long", 2),
            ("2nfa-wrdhm-long-lean", 2),
            ("unary-wrdhm", 2),
            ("unary-wrdhm-lean", 2),
        ];
        assert_eq!(factors_by_subject, declared.into());
    }
}
