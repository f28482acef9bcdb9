//! Measuring growth on an exact number of letters.

use std::collections::BTreeSet;
use std::sync::Mutex;

use hennie::growth::Gauge;
use hennie::{AnySubject, Built, Construction, Kind, Nfa, Operation, Routine, Verdict};
use rstest::rstest;

use crate::growth::subsets;
use crate::support::Outside;

fn gauge_on(letters: usize, least: usize, most: usize) -> Gauge {
    let mut gauge = Gauge::default();
    gauge.letters = Some(letters);
    gauge.sizes = least..=most;
    gauge.max_steps = 2_000_000;
    gauge
}

/// The claim brings in the climbs towards it and the search for a counterexample.
#[rstest]
#[case(Kind::OneWay, 1)]
#[ignore = "long"]
#[case(Kind::OneWay, 3)]
#[ignore = "long"]
#[case(Kind::Deterministic, 1)]
#[ignore = "long"]
#[case(Kind::Deterministic, 2)]
#[ignore = "long"]
#[case(Kind::TwoWayDeterministic, 1)]
#[ignore = "long"]
#[case(Kind::TwoWay, 1)]
#[ignore = "long"]
#[case(Kind::TwoWay, 5)]
fn a_construction_is_given_no_other_alphabet(#[case] kind: Kind, #[case] letters: usize) {
    let seen = Mutex::new(BTreeSet::new());
    let identity = Outside(kind, |automaton: &hennie::Automaton| {
        seen.lock().unwrap().insert(automaton.alphabet().len());
        Built::from_automaton(automaton, automaton)
    });
    let subject =
        AnySubject::from(&identity as &dyn Construction).claiming("states <= n".parse().unwrap());
    let growth = gauge_on(letters, 2, 4).measure(&subject, &|| {}).unwrap();
    assert_eq!(growth.verdict(), Verdict::Holds);
    assert_eq!(*seen.lock().unwrap(), BTreeSet::from([letters]));
}

/// Wielandt's automaton leads to (n − 1)² + 2 sets of states. Chrobak's overtakes it at n = 20,
/// where its cycles of 3, 4, 5 and 7 states give 420 sets, besides the initial one.
#[rstest]
#[case(7, 38)]
#[case(20, 421)]
fn one_letter_meets_the_worst_cases_of_determinization(#[case] n: usize, #[case] states: u64) {
    let determinize =
        Routine::new("subsets", Operation::Identity, |operands: &[Nfa]| subsets(&operands[0]));
    let growth = gauge_on(1, n, n).measure(&determinize.into(), &|| {}).unwrap();
    assert_eq!(growth.states.measured().collect::<Vec<_>>(), [(n, states)]);
}

/// Theorem 5's table is largest for the complete automaton, and grows with each letter.
#[rstest]
#[case(1, 361)]
#[case(2, 691)]
#[case(5, 1_681)]
fn a_built_in_table_is_counted_on_that_many_letters(#[case] letters: usize, #[case] states: u64) {
    let theorem = hennie::subject("theorem5").unwrap();
    let growth = gauge_on(letters, 3, 3).measure(&theorem, &|| {}).unwrap();
    assert_eq!(growth.states.measured().collect::<Vec<_>>(), [(3, states)]);
}

#[rstest]
#[case("theorem3", 2, "on 2 letters: its inputs have at most 1 letter")]
#[case("lemma3", 1, "no alphabet to choose")]
#[case("theorem5", 0, "on 0 letters")]
fn an_alphabet_that_the_subject_cannot_have_is_refused(
    #[case] name: &str,
    #[case] letters: usize,
    #[case] why: &str,
) {
    let subject = hennie::subject(name).unwrap();
    let error = gauge_on(letters, 2, 2).measure(&subject, &|| {}).unwrap_err().to_string();
    assert!(error.contains(why), "{error}");
}
