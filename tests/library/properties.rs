//! For each property, machines that are broken on purpose and trip it.

use hennie::{
    Automaton, Built, CheckError, Claims, Construction, Kind, Machine, Property, Search, Step,
    Symbol, check,
};
use rstest::rstest;
use serde_json::{Value, json};

use crate::support::{Outside, listed, named, one_way, simulate, table};

/// Against the automaton for a*, on `a` repeated.
fn failures(construction: &dyn Construction, length: usize) -> Vec<Property> {
    match check(construction, &one_way(1, 1, &[0], &[(0, 0, 0)]), &vec![0; length]) {
        Ok(_) => Vec::new(),
        Err(CheckError::Failed(failures)) => {
            failures.iter().map(|failure| failure.property).collect()
        }
        Err(other) => panic!("{other}"),
    }
}

const ALL_CLAIMS: fn() -> Value =
    || json!({"weight_reducing": true, "visits": 1, "blank_cells": 0, "states": 2, "symbols": 1});

#[rstest]
#[case::sound(true, &["s ⊢ f ⊢ R", "f a f x R"], ALL_CLAIMS(), 2, &[])]
#[case::wrong_verdict(true, &["s ⊢ s ⊢ R"], json!({}), 2, &[Property::Agreement])]
#[case::wrong_below_its_threshold(true, &["s ⊢ s ⊢ R"], json!({"agrees_from": 3}), 2, &[])]
#[case::wrong_at_its_threshold(true, &["s ⊢ s ⊢ R"], json!({"agrees_from": 2}), 2, &[Property::Agreement])]
#[case::rewrites_nothing(true, &["s ⊢ f ⊢ R", "f a f a R"], json!({"weight_reducing": true}), 2, &[Property::WeightReducing])]
#[case::cycle_in_unused_rows(true, &["s ⊢ f ⊢ R", "u x u y R", "u y u x R"], json!({"weight_reducing": true}), 0, &[Property::WeightReducing])]
#[case::cycle_without_the_claim(true, &["s ⊢ f ⊢ R", "u x u y R", "u y u x R"], json!({}), 0, &[])]
#[case::overwrites_a_marker(true, &["s ⊢ f x R"], json!({}), 1, &[Property::EndMarkers])]
#[case::walks_off_a_marker(true, &["s ⊢ f ⊢ L"], json!({}), 1, &[Property::EndMarkers])]
#[case::marker_in_an_unused_row(true, &["s ⊢ f ⊢ R", "u ⊣ u ⊣ R"], json!({}), 1, &[Property::EndMarkers])]
#[case::visits_twice(true, &["s ⊢ t ⊢ R", "t a t x R", "t ⊣ f ⊣ L", "f x f y L"], json!({"visits": 1}), 2, &[Property::VisitBound])]
#[case::bounces_on_the_empty_word(true, &["s ⊢ s ⊢ R", "s ⊣ s ⊣ L"], json!({"weight_reducing": true, "agrees_from": 1}), 0, &[Property::Halting])]
#[case::drifts_right(false, &["s a s x R", "s _ t x R", "t _ s y R"], json!({"agrees_from": 9}), 2, &[Property::Halting])]
#[case::drifts_left_looking_back(false, &["s a s x L", "s _ t x R", "t x u y L", "u x s x L"], json!({"agrees_from": 9}), 2, &[Property::Halting])]
#[case::one_blank_too_many(false, &["s a t x L", "t _ f x L"], json!({"blank_cells": 0}), 1, &[Property::BlankCells])]
#[case::writes_a_blank(false, &["s a f _ R"], json!({}), 1, &[Property::BlankCells])]
#[case::too_many_states(true, &["s ⊢ f ⊢ R"], json!({"states": 1}), 1, &[Property::Size])]
#[case::too_many_symbols(true, &["s ⊢ f ⊢ R", "f a f x R"], json!({"symbols": 0}), 1, &[Property::Size])]
fn a_listed_machine_trips(
    #[case] end_marked: bool,
    #[case] rows: &[&str],
    #[case] claims: Value,
    #[case] length: usize,
    #[case] expected: &[Property],
) {
    assert_eq!(failures(&listed(table(end_marked, rows, claims)), length), expected);
}

#[test]
fn a_cycle_of_rewrites_is_shown() {
    let machine = listed(table(
        true,
        &["s ⊢ f ⊢ R", "u x u y R", "u y u x R"],
        json!({"weight_reducing": true}),
    ));
    let error = check(&machine, &one_way(1, 1, &[0], &[]), &[]).unwrap_err();
    assert!(error.to_string().contains("x → y → x"), "{error}");
}

/// Counts the letters in its state, and writes each count. Its table has no end.
struct Counting {
    panics_at: u64,
}

impl Machine for Counting {
    type State = u64;
    type Work = u64;

    fn end_marked(&self) -> bool {
        false
    }

    fn initial(&self) -> u64 {
        0
    }

    fn is_final(&self, _: u64) -> bool {
        true
    }

    fn step(&self, count: u64, scanned: Symbol<u64>) -> Option<Step<u64, u64>> {
        assert_ne!(count, self.panics_at, "counted too far");
        matches!(scanned, Symbol::Input(_)).then(|| Step::right(Symbol::Work(count), count + 1))
    }

    fn weight(&self, symbol: Symbol<u64>) -> Option<u64> {
        Some(if let Symbol::Work(count) = symbol { count } else { 1_000 })
    }
}

fn counting(panics_at: u64, claim: fn(&mut Claims)) -> impl Construction {
    Outside(Kind::OneWay, move |_: &Automaton| {
        let mut claims = Claims::default();
        claim(&mut claims);
        Built::new(Counting { panics_at }, claims)
    })
}

#[test]
fn a_computed_machine_has_its_weights_checked_on_steps_that_no_listing_reaches() {
    let machine = counting(u64::MAX, |claims| claims.weight_reducing = true);
    assert_eq!(failures(&machine, 1_000), []);
    assert_eq!(failures(&machine, 1_001), [Property::WeightReducing]);
}

#[test]
fn a_control_that_is_not_finite_trips_size() {
    assert_eq!(
        failures(&counting(u64::MAX, |claims| claims.states = Some(100)), 0),
        [Property::Size]
    );
}

#[test]
fn counters_do_not_hide_an_overrun() {
    let starved = Outside(Kind::OneWay, |automaton: &Automaton| {
        Built::new(
            named("2nfa-wrdtm").build(automaton).unwrap().without_counters(),
            Claims::default(),
        )
        .with_counters(5)
    });
    assert_eq!(failures(&starved, 3), [Property::VisitBound]);
}

#[test]
fn counters_make_a_table_weight_reducing_and_its_unused_rows_still_count() {
    let counted = |rows: &'static [&str]| {
        Outside(Kind::OneWay, move |automaton: &Automaton| {
            Built::from_table(&table(true, rows, json!({})), automaton).unwrap().with_counters(1)
        })
    };
    assert_eq!(failures(&counted(&["s ⊢ f ⊢ R", "f a f a R"]), 2), []);
    assert_eq!(failures(&counted(&["s ⊢ f ⊢ R", "u ⊣ u ⊣ R"]), 2), [Property::EndMarkers]);
}

#[test]
fn counters_are_in_the_machine_and_in_its_claims() {
    let thrice = ["s ⊢ s ⊢ R", "s a t a L", "t ⊢ t ⊢ R", "t a u a L", "u ⊢ u ⊢ R", "u a f a R"];
    let thrice = table(true, &thrice, json!({"symbols": 0}));
    let counted =
        |k| Built::from_table(&thrice, &one_way(1, 1, &[0], &[])).unwrap().with_counters(k);
    let accepts = |k| simulate(&counted(k).machine(), &[0], 100).unwrap().0;
    assert!(accepts(3) && !accepts(2));
    let claims = counted(3).claims();
    assert_eq!((claims.weight_reducing, claims.symbols), (true, Some(3)));
}

#[test]
fn a_panic_is_a_counterexample_with_its_message() {
    assert_eq!(failures(&counting(2, |_| {}), 3), [Property::Panic]);

    let fussy = Outside(Kind::OneWay, |automaton: &Automaton| {
        assert!(automaton.transitions().len() < 2, "too many transitions");
        named("1nfa-dhm").build(automaton).unwrap()
    });
    let findings = Search::new(&fussy).run().unwrap();
    let counterexample = &findings.counterexamples()[0];
    assert_eq!(counterexample.property(), Property::Panic);
    assert_eq!(counterexample.automaton().unwrap().transitions().len(), 2);
    assert!(counterexample.to_string().contains("too many transitions"));
}

#[test]
#[should_panic = "1nfa-undirected fails agreement"]
fn assert_holds_panics_with_the_explanation() {
    Search::new(named("1nfa-undirected")).run().unwrap().assert_holds();
}

/// Counts the letters for ever, so its table has no end, and offers no weights. Far out, it rewrites
/// `a` to x on one length and x to `a` on another.
struct LateCycle;

impl Machine for LateCycle {
    type State = (u32, bool);
    type Work = bool;

    fn end_marked(&self) -> bool {
        false
    }

    fn initial(&self) -> (u32, bool) {
        (0, false)
    }

    fn is_final(&self, _: (u32, bool)) -> bool {
        true
    }

    fn step(&self, state: (u32, bool), read: Symbol<bool>) -> Option<Step<(u32, bool), bool>> {
        const FAR: u32 = 150_000;
        match (state, read) {
            ((count, false), Symbol::Input(_)) => {
                Some(Step::right(Symbol::Work(true), (count + 1, false)))
            }
            ((FAR, false), Symbol::Blank) => Some(Step::left(Symbol::Work(false), (FAR, true))),
            ((FAR, true), Symbol::Work(true)) => Some(Step::right(Symbol::Input(0), (0, true))),
            _ => None,
        }
    }
}

#[test]
fn a_cycle_past_any_listing_is_seen_when_it_is_run() {
    let late = Outside(Kind::OneWay, |_: &Automaton| {
        let mut claims = Claims::default();
        claims.weight_reducing = true;
        Built::new(LateCycle, claims)
    });
    let everything = one_way(1, 1, &[0], &[(0, 0, 0)]);
    assert!(hennie::check(&late, &everything, &vec![0; 149_999]).is_ok());
    let error = hennie::check(&late, &everything, &vec![0; 150_000]).unwrap_err();
    assert!(error.to_string().contains("the cycle a → true → a"), "{error}");
}
