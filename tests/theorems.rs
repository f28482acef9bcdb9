//! The paper on trial: one test for each theorem, each thing that it claims, and each kind of automaton.
//!
//! ```sh
//! cargo test --test theorems                                 # a few cases of each
//! PROPTEST_CASES=5000 cargo test --test theorems theorem_2   # one theorem, for minutes
//! ```
//!
//! A case counts only if the claim could have failed on it. `PROPTEST_RNG_SEED` draws other cases.

use std::collections::HashMap;
use std::sync::{Arc, LazyLock, Mutex, OnceLock};

use hennie::Kind::{OneWay, TwoWay, Unary};
use hennie::Property::{
    Agreement, BlankCells, EndMarkers, Halting, Invariant, VisitBound, WeightReducing,
};
use hennie::{AnySubject, Case, Kind, Property, Search, Status, Verdict, subject, testing};
use proptest::test_runner::{
    Config, RngSeed, TestCaseError, TestError, TestRunner, contextualize_config,
};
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
    trial(&subject(name).unwrap(), None, &[Agreement], 1_000).unwrap();
}

/// With too few counters a machine still reduces weight, but it is no longer the theorem's machine.
#[rstest]
fn counters_that_run_out_fail_weight_reduction(
    #[values("theorem1", "theorem2", "theorem3", "theorem5")] name: &str,
) {
    let starved = subject(name).unwrap().altering(|built| {
        let counters = built.claims().visits.unwrap();
        built.with_counters(counters / 16)
    });
    assert!(matches!(trial(&starved, None, &[WeightReducing], 32), Err(TestError::Fail(..))));
    assert_eq!(counters_last(&starved, starved.profile().kind.unwrap()), Status::Failed);
}

/// `scripts/mutants` runs this test alone, so it uses nothing but the search and its properties.
#[test]
#[ignore = "long"]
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

fn put_on_trial(name: &str, claim: Property, kind: Option<Kind>) {
    let whole = subject(name).unwrap();
    if claim == Invariant {
        // A theorem keeps its invariant if each step of its proof does.
        let is_its_own = |step: &&AnySubject| whole.rests_on().any(|name| name == step.name());
        let steps: Vec<_> = hennie::proof_steps().iter().filter(is_its_own).collect();
        assert!(!steps.is_empty());
        return steps.into_iter().for_each(|step| assert_holds(step, kind, claim));
    }
    assert_holds(&whole, kind, claim);
    if let (WeightReducing, Some(kind)) = (claim, kind) {
        assert_eq!(counters_last(&whole, kind), Status::Proved);
    }
}

/// Whether no word at all uses up a counter, on the machines of some small automata.
fn counters_last(theorem: &AnySubject, kind: Kind) -> Status {
    let search = Search::over([theorem.clone()]).kind(kind).max_states(2).max_letters(2);
    search.automata(8).all_words().attempts(0).run().unwrap().evidence().of(VisitBound).status
}

type Outcome = Result<(), TestError<Case>>;

/// The tests of one subject share one trial of all its claims. Only if that fails, and on another
/// claim, does a test need a trial of its own.
fn assert_holds(subject: &AnySubject, kind: Option<Kind>, claim: Property) {
    type Trials = HashMap<(String, Option<Kind>), Arc<OnceLock<Outcome>>>;
    static SHARED: LazyLock<Mutex<Trials>> = LazyLock::new(Mutex::default);
    let shared = SHARED.lock().unwrap().entry((subject.name().into(), kind)).or_default().clone();
    let claims = claims_of(subject);
    assert!(claims.contains(&claim));
    let outcome = match shared.get_or_init(|| trial(subject, kind, &claims, 32)) {
        Ok(()) => Ok(()),
        Err(failed @ TestError::Fail(_, case)) if fails(subject, case, claim) => {
            Err(failed.clone())
        }
        Err(_) => trial(subject, kind, &[claim], 32),
    };
    outcome.unwrap_or_else(|failure| panic!("{}: {failure}", subject.name()));
}

fn fails(subject: &AnySubject, case: &Case, claim: Property) -> bool {
    matches!(testing::holds(subject, case, claim), Err(TestCaseError::Fail(_)))
}

/// What the tests above ask of `subject`, which follows from the sort of machine that it gives.
fn claims_of(subject: &AnySubject) -> Vec<Property> {
    let gives = subject.profile().gives;
    let mut claims = match gives {
        "" => return vec![Invariant],
        "halting wrDTM" => vec![Agreement, VisitBound, Halting, BlankCells],
        _ => vec![Agreement, VisitBound, EndMarkers],
    };
    claims.extend(gives.contains("wrD").then_some(WeightReducing));
    claims
}

/// Draws cases until this many have put all of `claims` to the test, and shrinks one that fails.
fn trial(subject: &AnySubject, kind: Option<Kind>, claims: &[Property], cases: u32) -> Outcome {
    let max_states = if claims == [Invariant] { 6 } else { 4 };
    let drawn = testing::cases_of(subject, kind, max_states);
    TestRunner::new(config(cases)).run(&drawn, |case| testing::all_hold(subject, &case, claims))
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
