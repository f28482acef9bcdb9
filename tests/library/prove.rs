//! The prover against brute force.

use std::hash::{DefaultHasher, Hash, Hasher};

use hennie::{
    Automaton, Built, Claims, Construction, Direction, Kind, Machine, Proof, Property, Runner,
    Search, Status, Step, Symbol, accepts, prove, testing,
};
use proptest::prelude::*;
use rstest::rstest;
use serde_json::json;

use crate::support::{Outside, all_words, example, listed, named, one_way, seeded, table};

/// About one row in `rarity` goes the other way, or is missing. The inner machine's numbering
/// depends on the order of its calls, so rows are picked by how they read in a trace.
struct Damaged<M> {
    inner: M,
    salt: u64,
    rarity: u64,
}

impl<M: Machine> Machine for Damaged<M> {
    type State = M::State;
    type Work = M::Work;

    fn end_marked(&self) -> bool {
        self.inner.end_marked()
    }

    fn initial(&self) -> M::State {
        self.inner.initial()
    }

    fn is_final(&self, state: M::State) -> bool {
        self.inner.is_final(state)
    }

    fn step(&self, state: M::State, scanned: Symbol<M::Work>) -> Option<Step<M::State, M::Work>> {
        let mut hasher = DefaultHasher::new();
        (self.salt, self.inner.state_view(state).to_string()).hash(&mut hasher);
        match scanned {
            Symbol::Work(work) => self
                .inner
                .tracks(work, &["a", "b", "c", "d", "e"].map(String::from))
                .hash(&mut hasher),
            Symbol::LeftMarker | Symbol::RightMarker => return self.inner.step(state, scanned),
            other => other.hash(&mut hasher),
        }
        let step = self.inner.step(state, scanned)?;
        match hasher.finish() % (2 * self.rarity) {
            0 => None,
            1 => Some(Step {
                direction: if step.direction == Direction::Left {
                    Direction::Right
                } else {
                    Direction::Left
                },
                ..step
            }),
            _ => Some(step),
        }
    }
}

#[test]
#[ignore = "long"]
fn it_agrees_with_brute_force_on_damaged_machines() {
    let counts = std::cell::Cell::new([0; 3]);
    let cases = (
        testing::automata(Kind::OneWay, 3),
        any::<u64>(),
        proptest::sample::select(&[40, 400, 4_000][..]),
        any::<bool>(),
    );
    proptest!(seeded(200), |((automaton, salt, rarity, folded) in cases)| {
        let sound = named(if folded { "1nfa-wrdhm-long" } else { "2nfa-wrdtm-lean" });
        let threshold = sound.build(&automaton)?.claims().agrees_from;
        let damaged = Outside(Kind::OneWay, |automaton: &Automaton| {
            let mut claims = Claims::default();
            claims.agrees_from = threshold;
            Built::new(Damaged { inner: sound.build(automaton).unwrap().without_counters(), salt, rarity }, claims)
        });
        let mut runner = Runner::new(damaged.build(&automaton)?.machine());
        let (letters, mut most_visits) = (automaton.alphabet().len(), 0);
        let longest = [12, 7, 5, 4, 3][letters - 1];
        let first_wrong = all_words(letters, longest).find(|word| {
            let run = runner.run(word, 5_000_000);
            most_visits = most_visits.max(run.max_visits);
            !run.halted() || (word.len() >= threshold && run.accepted() != Some(accepts(&automaton, word)))
        });
        let mut tally = counts.get();
        match prove(&damaged, &automaton)? {
            Proof::Proved { max_visits, word, .. } => {
                prop_assert_eq!(first_wrong, None);
                prop_assert!(most_visits <= max_visits);
                prop_assert_eq!(runner.run(&word, u64::MAX).max_visits, max_visits);
                tally[0] += 1;
            }
            Proof::Refuted { word, .. } => {
                prop_assert_eq!(first_wrong.map(|wrong| wrong.len()), Some(word.len()).filter(|&length| length <= longest as usize));
                tally[1] += 1;
            }
            _ => tally[2] += 1,
        }
        counts.set(tally);
    });
    let [proved, refuted, undecided] = counts.get();
    assert!(proved >= 40 && refuted >= 40 && undecided <= 10, "{:?}", counts.get());
}

#[test]
fn it_finds_a_first_wrong_word_of_fifty_letters() {
    let name = |count: usize| if count == 0 { "s".to_owned() } else { format!("c{count}") };
    let mut rows: Vec<_> = (0..50)
        .flat_map(|count| {
            [
                format!("{} a {} x R", name(count), name(count + 1)),
                format!("{} _ f x R", name(count)),
            ]
        })
        .collect();
    rows.push("c50 a f x R".to_owned());
    let machine =
        listed(table(false, &rows.iter().map(String::as_str).collect::<Vec<_>>(), json!({})));
    let Proof::Refuted { word, failure, .. } =
        prove(&machine, &one_way(1, 1, &[0], &[(0, 0, 0)])).unwrap()
    else {
        panic!()
    };
    assert_eq!((word.len(), failure.property), (50, Property::Agreement));
}

#[rstest]
#[case::loops_on_the_second_letter(true, &["s ⊢ f ⊢ R", "f a t x R", "t ⊣ f ⊣ L", "t a u a L", "u x t x R"], json!({}), 2, Property::Halting)]
#[case::drifts_after_the_word(false, &["s a t x R", "s _ f x R", "t _ t x R"], json!({"agrees_from": 5}), 1, Property::Halting)]
#[case::drifts_before_the_word(false, &["s a t x L", "s _ f x R", "t _ t x L"], json!({"agrees_from": 5}), 1, Property::Halting)]
#[case::overwrites_a_marker(true, &["s ⊢ f ⊢ R", "f a t x R", "t a t x R", "t ⊣ f x L"], json!({}), 1, Property::EndMarkers)]
#[case::claims_too_few_visits(true, &["s ⊢ f ⊢ R", "f a t x L", "t ⊢ f ⊢ R"], json!({"visits": 1}), 1, Property::VisitBound)]
#[case::has_a_bad_row_that_no_run_uses(true, &["s ⊢ f ⊢ R", "u ⊣ u ⊣ R"], json!({}), 0, Property::EndMarkers)]
fn it_refutes(
    #[case] end_marked: bool,
    #[case] rows: &[&str],
    #[case] claims: serde_json::Value,
    #[case] length: usize,
    #[case] property: Property,
) {
    let proof = prove(&listed(table(end_marked, rows, claims)), &one_way(1, 1, &[0], &[(0, 0, 0)]))
        .unwrap();
    let Proof::Refuted { word, failure, .. } = proof else { panic!("{proof:?}") };
    assert_eq!((word.len(), failure.property), (length, property));
}

fn everything() -> Automaton {
    one_way(1, 1, &[0], &[(0, 0, 0)])
}

#[rstest]
#[case(true, &["s ⊢ s ⊢ R", "s a s x R", "s ⊣ f ⊣ L", "f x f y L"])]
#[case(false, &["s a s x R", "s _ f x L", "f x f y L"])]
fn a_machine_that_sweeps_all_the_way_back_is_proved(
    #[case] end_marked: bool,
    #[case] rows: &[&str],
) {
    let proof = prove(&listed(table(end_marked, rows, json!({}))), &everything()).unwrap();
    assert!(
        matches!(proof, Proof::Proved { max_visits: 2, method: "crossing-sequences", .. }),
        "{proof:?}"
    );
}

/// It goes home to ⊢ after each letter, so a word of m letters takes 2m − 1 visits to the first.
const SHUTTLE: [&str; 5] = ["s ⊢ f ⊢ R", "f x f x R", "f a t x L", "t x t x L", "t ⊢ f ⊢ R"];

#[rstest]
#[case(9, 5)]
#[case(600, 301)]
fn a_claim_of_visits_with_no_bound_gets_a_shortest_word(
    #[case] visits: u64,
    #[case] length: usize,
) {
    let proof = prove(&listed(table(true, &SHUTTLE, json!({"visits": visits}))), &everything());
    let Ok(Proof::Refuted { word, failure, .. }) = proof else { panic!("{proof:?}") };
    assert_eq!((word.len(), failure.property), (length, Property::VisitBound));
}

#[rstest]
#[case::near_the_end(&["s a t x R", "t a s x R", "s _ f x R", "t _ u x R", "u _ f x R"])]
#[case::after_a_sweep_back(&["s a t x R", "t a s x R", "s _ f x R", "t _ u x L", "u x u y L", "u _ f x R"])]
fn a_claim_of_blanks_holds_for_every_word_or_is_refuted(#[case] rows: &[&str]) {
    let claiming = |blanks: u64| listed(table(false, rows, json!({"blank_cells": blanks})));
    let findings = Search::new(&claiming(2)).given([everything()]).all_words().run().unwrap();
    assert_eq!(findings.evidence().of(Property::BlankCells).status, Status::Proved);
    let Ok(Proof::Refuted { word, failure, .. }) = prove(&claiming(1), &everything()) else {
        panic!()
    };
    assert_eq!((word.len(), failure.property), (1, Property::BlankCells));
}

#[test]
fn both_visit_bounds_of_a_dhm_are_proved() {
    let search = Search::new(named("1nfa-dhm")).given([example("ends-in-ab.jff")]).all_words();
    assert_eq!(search.run().unwrap().evidence().of(Property::VisitBound).status, Status::Proved);
}

#[test]
fn letters_that_a_fold_passes_over_do_not_multiply_the_frames() {
    let edges: Vec<_> =
        (0..5).flat_map(|letter| [(0, letter, letter % 3), (1, letter, 2)]).collect();
    let proof = prove(named("2nfa-wrdhm-long"), &one_way(3, 5, &[2], &edges)).unwrap();
    assert!(matches!(proof, Proof::Proved { frames, .. } if frames < 5_usize.pow(6)), "{proof:?}");
}

#[rstest]
#[case("2nfa-wrdtm", "second-from-the-end.json", 20)]
#[case("2nfa-wrdtm-lean", "a-before-each-b.att", 12)]
#[case("1nfa-wrdhm-long", "ends-in-ab.jff", 3)]
#[case("1nfa-dhm", "ends-in-ab.jff", 4)]
#[case("unary-wrdhm-lean", "two-or-three.mata", 42)]
fn it_proves_the_papers_machines_with_a_tight_look_back(
    #[case] name: &str,
    #[case] file: &str,
    #[case] expected: usize,
) {
    let proof = prove(named(name), &example(file)).unwrap();
    assert!(matches!(proof, Proof::Proved { look_back, .. } if look_back == expected), "{proof:?}");
}
