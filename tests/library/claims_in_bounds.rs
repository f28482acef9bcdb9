//! What measuring makes of a claim. On an outside construction, only a case can break one.

use hennie::growth::{Gauge, Growth};
use hennie::{AnySubject, BuildError, Kind, Nfa, Operation, Property, Routine, Verdict};

/// The growth of a routine that gives its input back with `states(n)` states, under `claim`.
fn measured(claim: &str, states: fn(usize) -> Result<usize, BuildError>) -> Growth {
    let pads = Routine::of("pads", Kind::OneWay, Operation::Identity, move |operands| {
        let mut nfa: Nfa = operands.automata()[0].clone();
        let n = nfa.states.len();
        nfa.states.extend((n..states(n)?).map(|index| format!("padding {index}")));
        Ok::<_, BuildError>(nfa)
    });
    let subject = AnySubject::from(pads).claiming(claim.parse().unwrap());
    let mut gauge = Gauge::default();
    gauge.furthest = 128;
    gauge.measure(&subject, &|| {}).unwrap()
}

fn too_large() -> Result<usize, BuildError> {
    Err(BuildError::TooLarge("it is too large".to_owned()))
}

#[test]
#[ignore = "long"]
fn a_claim_that_fails_only_past_the_measured_sizes_is_broken_by_a_search() {
    let growth = measured("states <= n", |n| Ok(if n < 9 { n } else { n + 1 }));
    assert_eq!(growth.verdict(), Verdict::Fails);
    assert_eq!(growth.violations(), ["pads: at n = 9, a search broke the claim `states <= n`"]);
}

#[test]
#[ignore = "long"]
fn a_measurement_outweighs_a_polynomial_through_the_smaller_ones() {
    assert_eq!(measured("states <= 6*n", |n| Ok(n * n.min(6))).verdict(), Verdict::Holds);
}

#[test]
#[ignore = "long"]
fn a_size_that_was_skipped_leaves_a_claim_undecided() {
    let growth = measured("states <= n", |n| if n == 5 { too_large() } else { Ok(n) });
    assert_eq!(growth.verdict(), Verdict::Undecided);
}

#[test]
#[ignore = "long"]
fn exponential_growth_leaves_a_polynomial_claim_undecided_and_a_tight_one_standing() {
    let subsets = |n: usize| if n > 9 { too_large() } else { Ok((1 << n) - 1) };
    assert_eq!(measured("states <= 1000*n", subsets).verdict(), Verdict::Undecided);
    assert_eq!(measured("states <= 2^n", subsets).verdict(), Verdict::Holds);
}

#[test]
fn a_crash_is_a_counterexample_with_its_input() {
    let growth = measured("states <= n", |n| if n == 3 { panic!("three") } else { Ok(n) });
    let [crash] = &growth.counterexamples[..] else { panic!("{growth:?}") };
    assert_eq!((crash.property(), crash.case().input.states()), (Property::Panic, 3));
    assert_eq!(growth.verdict(), Verdict::Fails);
}

#[test]
fn one_count_among_several_sizes_does_not_speak_for_a_built_in_construction() {
    let subject =
        hennie::subject("theorem5").unwrap().claiming("states <= 10^6*n^2".parse().unwrap());
    let verdict_within = |table_size| {
        let mut gauge = Gauge::default();
        gauge.sizes = 2..=4;
        gauge.table_size = table_size;
        let growth = gauge.measure(&subject, &|| {}).unwrap();
        (growth.states.measured().count(), growth.verdict())
    };
    assert_eq!(verdict_within(2_000), (1, Verdict::Undecided));
    assert_eq!(verdict_within(1_000_000), (3, Verdict::Holds));
}
