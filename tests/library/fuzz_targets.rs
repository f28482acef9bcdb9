//! The functions that the fuzzers call.

use std::sync::Arc;
use std::sync::atomic::{AtomicU8, Ordering};

use arbitrary::{Arbitrary, Unstructured};
use hennie::fuzz::Fuzzer;
use hennie::induction::{Bench, ProofStep, Start, StepError};
use hennie::subject::Choices;
use hennie::testing::{OneWayCase, UnaryCase};
use hennie::{Automaton, BuildError, Built, Construction, Kind};
use proptest::collection::vec;
use proptest::prelude::*;
use rstest::rstest;

use crate::support::{Outside, named, seeded};

#[rstest]
#[case::quick(20)]
#[ignore = "long"]
#[case::long(1_000)]
fn no_bytes_make_a_target_panic(
    #[case] inputs: u32,
    #[values("one_way", "two_way", "unary", "lemmas", "readers", "steps")] target: &str,
) {
    let fuzzer = Fuzzer::built_in(target);
    fuzzer.run(&[], &[]);
    proptest!(seeded(inputs), |(bytes in vec(any::<u8>(), 0..300))| {
        fuzzer.run(&bytes, &[]);
    });
}

#[rstest]
fn no_damage_to_a_file_makes_a_reader_panic(
    #[values(
        "second-from-the-end.json",
        "ends-in-ab.jff",
        "two-or-three.mata",
        "a-before-each-b.att",
        "even-length-machine.json",
        "go-on.att",
        "rising-bit.mata",
        "odd-number-of-a.jflap",
        "even-length.jff"
    )]
    name: &str,
) {
    let file =
        std::fs::read(format!("{}/examples/automata/{name}", env!("CARGO_MANIFEST_DIR"))).unwrap();
    let readers = Fuzzer::built_in("readers");
    proptest!(seeded(400), |(at in 0..file.len(), cut in 0..4_usize, inserted in "[ -~\n⊢λ]{0,3}")| {
        let damaged = [&file[..at], inserted.as_bytes(), &file[(at + cut).min(file.len())..]].concat();
        readers.run(&damaged, &[]);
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

/// Follows `length` mutations from nothing, and gives each input.
fn lineage(fuzzer: &Fuzzer, length: u32) -> Vec<Vec<u8>> {
    let mut inputs = vec![Vec::new()];
    for seed in 0..length {
        let (last, earlier) = (&inputs[seed as usize], &inputs[seed as usize / 2]);
        inputs.push(fuzzer.splice(last, earlier, 1_400, seed).unwrap_or_else(|| last.clone()));
    }
    inputs
}

#[rstest]
#[ignore = "long"]
fn mutated_inputs_pass_and_keep_showing_new_features(
    #[values("one_way", "two_way", "unary")] target: &str,
) {
    let fuzzer = Fuzzer::built_in(target);
    let counters = [const { AtomicU8::new(0) }; Fuzzer::FEATURES];
    let features = || counters.iter().filter(|counter| counter.load(Ordering::Relaxed) > 0).count();
    let inputs = lineage(&fuzzer, 600);
    let checked =
        |inputs: &[Vec<u8>]| inputs.iter().filter(|bytes| fuzzer.run(bytes, &counters)).count();
    assert!(checked(&inputs[..300]) > 250);
    let halfway = features();
    assert!(checked(&inputs[300..]) > 250);
    assert!(features() > halfway + 50);
}

#[test]
fn mutations_keep_the_kind_and_outgrow_the_generators() {
    let sizes = std::sync::Mutex::new((0, 0));
    let identity = Outside(Kind::Deterministic, |dfa: &Automaton| {
        assert!(Kind::Deterministic.includes(dfa));
        let mut sizes = sizes.lock().unwrap();
        *sizes = (sizes.0.max(dfa.states().len()), sizes.1.max(dfa.alphabet().len()));
        Built::from_automaton(dfa, dfa)
    });
    let fuzzer = Fuzzer::new(&identity);
    assert!(lineage(&fuzzer, 2_000).iter().all(|bytes| fuzzer.run(bytes, &[])));
    let (states, letters) = *sizes.lock().unwrap();
    assert!(states > 6 && letters > 5, "{states}, {letters}");
}

#[test]
fn the_arbitrary_types_read_the_case_that_a_fuzzer_wrote() {
    let last_built = std::sync::Mutex::new(None);
    let identity = Outside(Kind::OneWay, |nfa: &Automaton| {
        *last_built.lock().unwrap() = Some(nfa.clone());
        Built::from_automaton(nfa, nfa)
    });
    let fuzzer = Fuzzer::new(&identity);
    for bytes in &lineage(&fuzzer, 50)[1..] {
        fuzzer.run(bytes, &[]);
        let case = OneWayCase::arbitrary(&mut Unstructured::new(bytes)).unwrap();
        assert_eq!(last_built.lock().unwrap().take(), Some(case.automaton));
    }
}

#[test]
#[should_panic(expected = "1nfa-undirected fails agreement")]
fn a_find_is_a_panic() {
    let fuzzer = Fuzzer::new(named("1nfa-undirected"));
    lineage(&fuzzer, 500).iter().for_each(|bytes| _ = fuzzer.run(bytes, &[]));
}

#[test]
fn the_steps_are_fuzzed_past_the_sizes_of_a_search() {
    struct Sizes(std::sync::Mutex<std::collections::BTreeSet<usize>>);

    impl ProofStep for Sizes {
        fn name(&self) -> &str {
            "sizes"
        }
        fn kind(&self) -> Kind {
            Kind::OneWay
        }
        fn draw(&self, _: &Automaton, _: usize, _: &mut dyn Choices) -> Start {
            Start::default()
        }
        fn check(&self, automaton: &Automaton, _: &Start, _: &mut Bench) -> Result<(), StepError> {
            self.0.lock().unwrap().insert(automaton.states().len());
            Ok(())
        }
    }

    struct WithAStep(Arc<Sizes>);

    impl Construction for WithAStep {
        fn name(&self) -> &str {
            "with-a-step"
        }
        fn kind(&self) -> Kind {
            Kind::OneWay
        }
        fn build(&self, automaton: &Automaton) -> Result<Built, BuildError> {
            Ok(Built::from_automaton(automaton, automaton))
        }
        fn steps(&self) -> Vec<Arc<dyn ProofStep>> {
            vec![self.0.clone()]
        }
    }

    let construction = WithAStep(Arc::new(Sizes(Default::default())));
    let fuzzer = Fuzzer::of_steps(&construction);
    // A class that has had no time goes next, so each of the four comes up.
    for seed in 0..20 {
        assert!(fuzzer.run(&fuzzer.mutate(&[], 200, seed).unwrap(), &[]));
    }
    let sizes = construction.0.0.lock().unwrap();
    assert!(
        sizes.first() <= Some(&2) && sizes.last() > Some(&construction.0.most_states()),
        "{sizes:?}"
    );
}
