//! The functions that the fuzzers call.

use arbitrary::{Arbitrary, Unstructured};
use hennie::fuzz::Target;
use hennie::testing::{OneWayCase, TwoWayCase, UnaryCase};
use proptest::collection::vec;
use proptest::prelude::*;
use rstest::rstest;

use crate::support::seeded;

#[rstest]
fn no_bytes_make_a_target_panic(
    #[values(Target::OneWay, Target::TwoWay, Target::Unary, Target::Lemmas, Target::Readers)]
    target: Target,
) {
    target.run(&[]);
    proptest!(seeded(100), |(bytes in vec(any::<u8>(), 0..300))| target.run(&bytes));
}

#[rstest]
fn no_damage_to_a_file_makes_a_reader_panic(
    #[values(
        "second-from-the-end.json",
        "ends-in-ab.jff",
        "two-or-three.mata",
        "a-before-each-b.att",
        "even-length-machine.json"
    )]
    name: &str,
) {
    let file =
        std::fs::read(format!("{}/examples/automata/{name}", env!("CARGO_MANIFEST_DIR"))).unwrap();
    proptest!(seeded(400), |(at in 0..file.len(), cut in 0..4_usize, inserted in "[ -~\n⊢λ]{0,3}")| {
        Target::Readers.run(&[&file[..at], inserted.as_bytes(), &file[(at + cut).min(file.len())..]].concat());
    });
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn each_arbitrary_case_is_of_its_kind(bytes in vec(any::<u8>(), 0..200)) {
        prop_assert!(!OneWayCase::arbitrary(&mut Unstructured::new(&bytes))?.automaton.is_two_way());
        prop_assert_eq!(UnaryCase::arbitrary(&mut Unstructured::new(&bytes))?.automaton.alphabet().len(), 1);
    }
}
