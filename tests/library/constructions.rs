//! Each construction on generated cases, at its thresholds, and on worked examples.

use hennie::{Automaton, CheckError, Kind, Property, Runner, Search, accepts, check, testing};
use proptest::prelude::*;
use proptest::strategy::ValueTree;
use proptest::test_runner::{TestError, TestRunner};
use rstest::rstest;

use crate::support::{example, named, one_way, seeded, word};

/// `reachable` takes seconds on these.
fn is_slow(name: &str, n: usize, m: usize) -> bool {
    name == "2nfa-dhm" && n >= 3 && (4..n * n).contains(&m)
}

#[rstest]
#[ignore = "long"]
fn holds_on_generated_cases_and_at_every_threshold(
    #[values(
        "2nfa-wrdtm",
        "2nfa-wrdhm-long",
        "unary-wrdhm",
        "2nfa-dhm",
        "1nfa-wrdhm-long",
        "1nfa-dhm",
        "2nfa-wrdtm-lean",
        "2nfa-wrdhm-long-lean",
        "unary-wrdhm-lean"
    )]
    name: &str,
) {
    let construction = named(name);
    proptest!(seeded(40), |((automaton, word) in testing::cases(construction.kind(), 3))| {
        prop_assume!(!is_slow(name, automaton.states().len(), word.len()));
        check(construction, &automaton, &word)?;
    });

    // Too short a word is rejected for lack of room, so each length needs an accepted word too.
    let mut runner = TestRunner::new(seeded(1));
    let automata: Vec<_> = (0..3_000)
        .map(|_| testing::automata(construction.kind(), 3).new_tree(&mut runner).unwrap().current())
        .collect();
    for n in 1..=3_usize {
        let thresholds = [1, n.ilog2() as usize + 1, n, n + 1, n * n, n * n + n];
        let lengths: std::collections::BTreeSet<_> =
            thresholds.iter().flat_map(|&t| [t - 1, t, t + 1]).collect();
        for m in lengths.into_iter().filter(|&m| !is_slow(name, n, m)) {
            for verdict in [true, false] {
                let word_for = |automaton: &Automaton| {
                    (0..m).map(|index| index % automaton.alphabet().len()).collect::<Vec<_>>()
                };
                let suits = |automaton: &&Automaton| {
                    automaton.states().len() == n
                        && accepts(automaton, &word_for(automaton)) == verdict
                };
                let automaton = automata
                    .iter()
                    .find(suits)
                    .unwrap_or_else(|| panic!("no case for n = {n}, m = {m}"));
                check(construction, automaton, &word_for(automaton)).unwrap();
            }
        }
    }
}

#[test]
#[ignore = "long"]
fn reachable_just_below_its_upper_threshold() {
    let thirds = one_way(3, 1, &[2], &[(0, 0, 1), (1, 0, 2), (2, 0, 0)]);
    for (m, verdict) in [(4, false), (5, true), (7, false), (8, true)] {
        let run = check(named("2nfa-dhm"), &thirds, &vec![0; m]).unwrap();
        println!("n = 3, m = {m}: {} steps", run.steps);
        assert_eq!(run.accepted(), Some(verdict));
    }
}

#[rstest]
#[case("2nfa-wrdtm", "second-from-the-end.json", "bab", true)]
#[case("2nfa-wrdtm", "second-from-the-end.json", "aba", false)]
#[case("2nfa-wrdtm-lean", "a-before-each-b.att", "abaab", true)]
#[case("2nfa-wrdtm-lean", "a-before-each-b.att", "bab", false)]
#[case("2nfa-wrdhm-long", "ends-in-ab.jff", "bbbbbbbab", true)]
#[case("2nfa-wrdhm-long", "ends-in-ab.jff", "bbbbbbbba", false)]
#[case("2nfa-dhm", "ends-in-ab.jff", "ab", true)]
#[case("unary-wrdhm", "two-or-three.mata", "aaa", true)]
#[case("unary-wrdhm", "two-or-three.mata", "aaaaa", false)]
#[case("1nfa-wrdhm-long", "ends-in-ab.jff", "bab", true)]
#[case("1nfa-dhm", "two-or-three.mata", "", true)]
#[case("1nfa-dhm", "ends-in-ab.jff", "abb", false)]
fn worked_cases_with_the_counters_on(
    #[case] name: &str,
    #[case] file: &str,
    #[case] text: &str,
    #[case] verdict: bool,
) {
    let automaton = example(file);
    let machine = named(name).build(&automaton).unwrap().machine();
    assert_eq!(
        Runner::new(machine).run(&word(&automaton, text), u64::MAX).accepted(),
        Some(verdict)
    );
}

#[rstest]
#[case("2nfa-wrdhm-long", 9)]
#[case("2nfa-wrdhm-long-lean", 9)]
#[case("1nfa-wrdhm-long", 3)]
fn the_fold_has_room_from_exactly_its_threshold(#[case] name: &str, #[case] threshold: usize) {
    let everything = one_way(3, 1, &[0], &[(0, 0, 0)]);
    let verdict = |m| check(named(name), &everything, &vec![0; m]).unwrap().accepted().unwrap();
    assert_eq!([threshold - 1, threshold, threshold + 1].map(verdict), [false, true, true]);
}

#[test]
fn theorem_1_uses_the_stated_blanks_and_linear_time() {
    let automaton = example("second-from-the-end.json");
    let run = |m| check(named("2nfa-wrdtm"), &automaton, &vec![0; m]).unwrap();
    assert_eq!((run(0).blank_cells, run(50).blank_cells), (21, 20));
    assert_eq!(run(300).steps - run(200).steps, run(200).steps - run(100).steps);
    assert_eq!(run(300).max_visits, run(100).max_visits);
}

#[rstest]
#[case::skips_a_letter("1nfa-dhm-as-printed", one_way(3, 2, &[0], &[(0, 0, 0)]), &[0, 1, 0])]
#[case::skips_a_letter_of_three("1nfa-dhm-as-printed", one_way(3, 1, &[0], &[(0, 0, 1), (1, 0, 0)]), &[0, 0, 0])]
#[case::walks_an_edge_backwards("1nfa-undirected", one_way(2, 1, &[1], &[(0, 0, 0), (1, 0, 0), (1, 0, 1)]), &[0])]
fn the_errata_refute_the_refuted_and_not_the_mended(
    #[case] name: &str,
    #[case] automaton: Automaton,
    #[case] word: &[usize],
) {
    let Err(CheckError::Failed(failures)) = check(named(name), &automaton, word) else {
        panic!("it passed")
    };
    assert_eq!(failures[0].property, Property::Agreement);
    assert_eq!(check(named("1nfa-dhm"), &automaton, word).unwrap().accepted(), Some(false));
}

#[test]
fn proptest_shrinks_with_the_structural_shrinker() {
    let mut runner = TestRunner::new(proptest::test_runner::Config {
        max_shrink_iters: 20_000,
        ..seeded(2_000)
    });
    let result = runner.run(&testing::cases(Kind::OneWay, 7), |(automaton, word)| {
        let run = Runner::new(named("1nfa-dhm-as-printed").build(&automaton)?.machine())
            .run(&word, u64::MAX);
        prop_assert_eq!(run.accepted(), Some(accepts(&automaton, &word)));
        Ok(())
    });
    let Err(TestError::Fail(_, (automaton, word))) = result else { panic!("no failure") };
    assert_eq!((automaton.states().len(), word.len()), (3, 3));
    assert!(automaton.transitions().len() <= 3);
}

#[rstest]
#[case::quick(1)]
#[ignore = "long"]
#[case::long(20)]
fn every_seed_refutes_and_shrinks_to_a_tiny_case(
    #[case] seeds: u64,
    #[values("1nfa-undirected", "1nfa-dhm-as-printed")] name: &str,
) {
    let mut distinct = std::collections::BTreeSet::new();
    for seed in 1..=seeds {
        let findings =
            Search::new(named(name)).seed(seed).automata(30).fail_fast(false).run().unwrap();
        assert!(!findings.counterexamples().is_empty(), "seed {seed}");
        for find in findings.counterexamples() {
            let input = &find.case().input;
            assert!(
                input.states().max(input.transitions()).max(find.word().len()) <= 3,
                "seed {seed}: {find}"
            );
            assert_eq!(serde_json::json!(find)["shrinking"]["ended"], "local-minimum");
            distinct.insert(find.to_json());
        }
    }
    assert!(distinct.len() <= 12, "{distinct:?}");
}

#[test]
fn each_theorem_that_is_not_refuted_has_its_seams_checked() {
    let theorems = hennie::subjects().iter().filter(|subject| {
        hennie::construction(subject.name()).is_some() && !subject.profile().refuted
    });
    let lacks_its_seams = |theorem: &&hennie::AnySubject| {
        !theorem.rests_on().any(|part| part == format!("{}-seams", theorem.name()))
    };
    let unchecked: Vec<_> =
        theorems.filter(lacks_its_seams).map(|theorem| theorem.name()).collect();
    assert_eq!(unchecked, [""; 0]);
}
