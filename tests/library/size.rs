//! The count of a computed machine's states and symbols.

use hennie::{
    Automaton, Built, Claims, Counterexample, Kind, Machine, Property, Replay, Search, Status,
    Step, Symbol,
};

use crate::support::{Outside, named, one_way};

/// Remembers its first letters. No one word meets many states, and all the words together do.
struct Remembering;

impl Machine for Remembering {
    type State = u64;
    type Work = ();

    fn end_marked(&self) -> bool {
        false
    }

    fn initial(&self) -> u64 {
        1
    }

    fn is_final(&self, _: u64) -> bool {
        true
    }

    fn step(&self, seen: u64, read: Symbol<()>) -> Option<Step<u64, ()>> {
        let Symbol::Input(letter) = read else { return None };
        Some(Step::right(Symbol::Work(()), seen.wrapping_mul(3).wrapping_add(letter as u64)))
    }
}

#[test]
fn a_size_is_counted_without_any_word_and_replays() {
    let remembering = Outside(Kind::OneWay, |_: &Automaton| {
        let mut claims = Claims::default();
        (claims.states, claims.agrees_from) = (Some(110_000), 20_000);
        Built::new(Remembering, claims)
    });
    let everything = one_way(1, 2, &[0], &[(0, 0, 0), (0, 1, 0)]);
    let findings = Search::new(&remembering).given([everything]).run().unwrap();
    let stored = findings.counterexamples()[0].to_json();
    assert!(stored.contains("\"word\":[]") && !stored.contains("\"after\""), "{stored}");
    let read = Counterexample::from_json(&stored).unwrap();
    let replay = read.replay_on(&remembering).unwrap();
    assert!(matches!(replay, Replay::Fails(failure) if failure.property == Property::Size));
}

#[test]
fn a_claimed_size_that_is_too_large_to_count_is_undecided() {
    let vast = Outside(Kind::OneWay, |_: &Automaton| {
        let mut claims = Claims::default();
        claims.states = Some(1 << 40);
        Built::new(Remembering, claims)
    });
    let findings = Search::new(&vast).given([one_way(1, 1, &[0], &[(0, 0, 0)])]).run().unwrap();
    assert_eq!(findings.evidence().of(Property::Size).status, Status::Undecided);
    assert_eq!(findings.evidence().of(Property::Agreement).status, Status::Sampled);
}

#[test]
fn the_claimed_symbols_are_those_of_the_machine_with_its_counters() {
    let automaton = one_way(2, 1, &[1], &[(0, 0, 1)]);
    let built = named("2nfa-wrdtm").build(&automaton).unwrap();
    let mut claims = built.claims();
    (claims.visits, claims.blank_cells) = (None, None);
    let whole = Outside(Kind::OneWay, |_: &Automaton| {
        Built::new(named("2nfa-wrdtm").build(&automaton).unwrap().machine(), claims)
    });
    hennie::check(&whole, &automaton, &[0; 20]).unwrap();
    assert!(claims.symbols > Some(2_914));
}
