//! The generators as proptest and `arbitrary` expect them to behave.

use arbitrary::{Arbitrary, Unstructured};
use hennie::testing::{self, OneWayCase, TwoWayCase, UnaryCase};
use hennie::{Automaton, Kind};
use proptest::prelude::*;
use proptest::strategy::check_strategy_sanity;
use proptest::test_runner::{TestError, TestRunner};

use crate::support::seeded;

#[test]
#[ignore = "long"]
fn the_strategies_pass_proptests_own_check() {
    let cases = testing::cases(Kind::TwoWay, 2);
    assert!(format!("{:?}", cases.clone()).contains("TwoWay"));
    check_strategy_sanity(cases, None);
    check_strategy_sanity(testing::automata(Kind::Deterministic, 2), None);
}

#[test]
fn a_dfa_shrinks_to_a_dfa() {
    let has_few_moves = |dfa: Automaton| {
        assert!(Kind::Deterministic.includes(&dfa));
        prop_assert!(dfa.transitions().len() < 3);
        Ok(())
    };
    let result =
        TestRunner::new(seeded(200)).run(&testing::automata(Kind::Deterministic, 5), has_few_moves);
    let Err(TestError::Fail(why, dfa)) = result else { panic!("{result:?}") };
    assert_eq!(dfa.transitions().len(), 3, "{why}");
}

/// How many bytes a `T` takes, having checked that no later byte matters to it.
fn bytes_taken<T: for<'a> Arbitrary<'a> + std::fmt::Debug>(bytes: &[u8]) -> usize {
    let mut source = Unstructured::new(bytes);
    let (case, taken) = (T::arbitrary(&mut source).unwrap(), bytes.len() - source.len());
    let again =
        T::arbitrary(&mut Unstructured::new(&[&bytes[..taken], &[0x5a; 300]].concat())).unwrap();
    assert_eq!(format!("{case:?}"), format!("{again:?}"));
    let (least, most) = T::size_hint(0);
    assert!((least..=most.unwrap()).contains(&taken));
    taken
}

#[test]
fn a_case_takes_only_the_bytes_that_it_uses() {
    let small = std::cell::Cell::new(0);
    proptest!(seeded(200), |(bytes in proptest::collection::vec(any::<u8>(), 400))| {
        let taken = [bytes_taken::<OneWayCase>, bytes_taken::<TwoWayCase>, bytes_taken::<UnaryCase>];
        small.set(small.get() + taken.iter().filter(|taken| taken(&bytes) < 64).count());
    });
    assert!(small.get() > 300, "{small:?}");
}
