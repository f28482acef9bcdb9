//! The paper on trial: one test for each theorem, each thing that it claims, and each kind of automaton.
//!
//! ```sh
//! cargo test --test theorems                                 # a few cases of each
//! PROPTEST_CASES=5000 cargo test --test theorems theorem_2   # one theorem, for minutes
//! ```
//!
//! A case counts only if the claim could have failed on it. `PROPTEST_RNG_SEED` draws other cases.

use hennie::Kind::{OneWay, TwoWay, Unary};
use hennie::Property::{
    Agreement, BlankCells, EndMarkers, Halting, Invariant, VisitBound, WeightReducing,
};
use hennie::{Kind, Property, Search, Status, Verdict, subject, testing};
use proptest::proptest;
use proptest::test_runner::{Config, RngSeed, contextualize_config};
use rstest::rstest;

/// A 2NFA becomes a halting weight-reducing Turing machine. It has no end-markers, and uses blanks.
#[rstest]
#[case::agrees_with_the_oracle(Agreement)]
#[case::reduces_weight(WeightReducing)]
#[case::halts(Halting)]
#[case::keeps_to_its_blanks(BlankCells)]
#[case::meets_its_visit_bound(VisitBound)]
#[case::keeps_its_invariant(Invariant)]
fn theorem_1(#[case] claim: Property, #[values(OneWay, TwoWay, Unary)] on: Kind) {
    put_on_trial("2nfa-wrdtm", claim, Some(on));
}

/// A 2NFA becomes a weight-reducing Hennie machine that is right on words of n² letters or more.
#[rstest]
#[case::agrees_with_the_oracle(Agreement)]
#[case::reduces_weight(WeightReducing)]
#[case::respects_the_end_markers(EndMarkers)]
#[case::meets_its_visit_bound(VisitBound)]
#[case::keeps_its_invariant(Invariant)]
fn theorem_2(#[case] claim: Property, #[values(OneWay, TwoWay, Unary)] on: Kind) {
    put_on_trial("2nfa-wrdhm-long", claim, Some(on));
}

/// A unary 2NFA becomes a weight-reducing Hennie machine that is right on all words.
#[rstest]
#[case::agrees_with_the_oracle(Agreement)]
#[case::reduces_weight(WeightReducing)]
#[case::respects_the_end_markers(EndMarkers)]
#[case::meets_its_visit_bound(VisitBound)]
#[case::keeps_its_invariant(Invariant)]
fn theorem_3(#[case] claim: Property, #[values(Unary)] on: Kind) {
    put_on_trial("unary-wrdhm", claim, Some(on));
}

/// A 2NFA becomes a Hennie machine that is right on all words. It need not reduce weight.
#[rstest]
#[case::agrees_with_the_oracle(Agreement)]
#[case::respects_the_end_markers(EndMarkers)]
#[case::meets_its_visit_bound(VisitBound)]
#[case::keeps_its_invariant(Invariant)]
fn theorem_4(#[case] claim: Property, #[values(OneWay, TwoWay, Unary)] on: Kind) {
    put_on_trial("2nfa-dhm", claim, Some(on));
}

/// A 1NFA becomes a weight-reducing Hennie machine that is right on words of n letters or more.
#[rstest]
#[case::agrees_with_the_oracle(Agreement)]
#[case::reduces_weight(WeightReducing)]
#[case::respects_the_end_markers(EndMarkers)]
#[case::meets_its_visit_bound(VisitBound)]
#[case::keeps_its_invariant(Invariant)]
fn theorem_5(#[case] claim: Property, #[values(OneWay)] on: Kind) {
    put_on_trial("1nfa-wrdhm-long", claim, Some(on));
}

/// A 1NFA becomes a Hennie machine that is right on all words, with the mend of docs/errata.md.
#[rstest]
#[case::agrees_with_the_oracle(Agreement)]
#[case::respects_the_end_markers(EndMarkers)]
#[case::meets_its_visit_bound(VisitBound)]
#[case::keeps_its_invariant(Invariant)]
fn section_5(#[case] claim: Property, #[values(OneWay)] on: Kind) {
    put_on_trial("1nfa-dhm", claim, Some(on));
}

/// Counting the visits to each cell makes a machine weight-reducing, and changes none of its runs.
#[rstest]
#[case::follows_the_machine(Agreement)]
#[case::reduces_weight(WeightReducing)]
#[case::respects_the_end_markers(EndMarkers)]
#[case::meets_its_visit_bound(VisitBound)]
fn lemma_1(#[case] claim: Property) {
    put_on_trial("visit-counter", claim, None);
}

/// The blanks that a machine uses can be folded onto a word that is long enough.
#[rstest]
#[case::follows_the_machine(Agreement)]
#[case::reduces_weight(WeightReducing)]
#[case::respects_the_end_markers(EndMarkers)]
#[case::meets_its_visit_bound(VisitBound)]
fn lemma_2(#[case] claim: Property) {
    put_on_trial("tape-fold", claim, None);
}

/// A small machine turns the tables γ and τ of a word into those of that word and one more letter.
#[rstest]
#[case::agrees_with_the_oracle(Agreement)]
#[case::respects_the_end_markers(EndMarkers)]
#[case::meets_its_visit_bound(VisitBound)]
fn lemma_3(#[case] claim: Property) {
    put_on_trial("table-update", claim, None);
}

/// Each of these is wrong as the paper prints it, so the same trial must fail.
#[rstest]
#[case::section_5_skips_a_letter("1nfa-dhm-as-printed")]
#[case::undirected_reachability_walks_backwards("1nfa-undirected")]
#[should_panic(expected = "agreement: expected")]
fn erratum(#[case] name: &str) {
    let refuted = subject(name).unwrap();
    proptest!(config(1_000), |(case in testing::cases_of(&refuted, None, 4))| {
        testing::holds(&refuted, &case, Agreement)?;
    });
}

/// `scripts/mutants` runs this test alone, so it uses nothing but the search and its properties.
#[test]
fn a_search_passes_all_that_is_sound_and_refutes_the_rest() {
    for subject in hennie::subjects() {
        let profile = subject.profile();
        let inputs = if profile.refuted { profile.inputs } else { profile.inputs / 8 };
        let search = Search::over([subject.clone()]).seed(1).automata(inputs);
        let findings = search.max_steps(8_000_000).attempts(0).jobs(2).run().unwrap();
        if profile.refuted {
            let failing =
                findings.evidence().assessments().filter(|(_, own)| own.status == Status::Failed);
            assert!(failing.map(|(property, _)| property).eq([Agreement]), "{}", profile.name);
        } else {
            findings.assert_holds();
            assert_eq!(findings.verdict(), Verdict::Holds);
        }
    }
}

/// A theorem keeps its invariant if each step of its proof does.
fn put_on_trial(name: &str, claim: Property, kind: Option<Kind>) {
    let whole = subject(name).unwrap();
    let is_a_step = |name: &&str| hennie::proof_steps().iter().any(|step| step.name() == *name);
    let (subjects, max_states) = match claim {
        Invariant => (whole.rests_on().filter(is_a_step).map(|n| subject(n).unwrap()).collect(), 6),
        _ => (vec![whole], 4),
    };
    assert!(!subjects.is_empty());
    for subject in subjects {
        proptest!(config(32), |(case in testing::cases_of(&subject, kind, max_states))| {
            testing::holds(&subject, &case, claim)?;
        });
    }
}

fn config(cases: u32) -> Config {
    let config = contextualize_config(Config {
        cases,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        max_shrink_iters: 5_000,
        ..Config::default()
    });
    // Few of the drawn machines reduce weight, so Lemma 2 passes over many for each that counts.
    Config { max_global_rejects: config.cases.saturating_mul(50), ..config }
}
