//! Visits that grow with the word, and the degrees that the costly families show.

use std::collections::BTreeSet;

use hennie::growth::Gauge;
use hennie::{
    Automaton, Built, Claims, Kind, Machine, Nfa, Operation, Property, Routine, Search, Status,
    Step, Symbol,
};
use serde_json::json;

use crate::support::Outside;

/// It walks back to the start after each letter. It claims to agree on no word that is ever drawn.
struct Shuttle;

impl Machine for Shuttle {
    type State = bool;
    type Work = ();

    fn end_marked(&self) -> bool {
        true
    }

    fn initial(&self) -> bool {
        false
    }

    fn is_final(&self, _: bool) -> bool {
        false
    }

    fn step(&self, goes_back: bool, scanned: Symbol<()>) -> Option<Step<bool, ()>> {
        match scanned {
            Symbol::LeftMarker => Some(Step::right(scanned, false)),
            Symbol::Work(()) if !goes_back => Some(Step::right(scanned, false)),
            Symbol::Work(()) | Symbol::Input(_) => Some(Step::left(Symbol::Work(()), true)),
            _ => None,
        }
    }
}

fn quadratic() -> impl hennie::Construction {
    Outside(Kind::OneWay, |_: &Automaton| {
        let mut claims = Claims::default();
        claims.agrees_from = usize::MAX / 2;
        Built::new(Shuttle, claims)
    })
}

#[test]
#[ignore = "long"]
fn visits_that_grow_with_the_word_are_shown_and_never_fitted() {
    let (quadratic, mut gauge) = (quadratic(), Gauge::default());
    (gauge.sizes, gauge.max_steps) = (2..=3, 200_000_000);
    let growth = gauge.measure(&(&quadratic as &dyn hennie::Construction).into(), &|| {}).unwrap();
    assert_eq!((growth.visits.fitted_exponent, growth.visits.top_exponent), (None, None));
    let visits = &json!(growth)["grows_with_the_word"]["visits"];
    assert_eq!([&visits[0], &visits[1]], [&json!([32, 64]), &json!([64, 128])]);
    let findings = Search::new(&quadratic).automata(8).max_steps(4_000_000).run().unwrap();
    assert!(
        findings.warnings().iter().any(|warning| warning.contains("grow with the word")),
        "{:?}",
        findings.warnings()
    );
}

#[test]
#[ignore = "long"]
fn no_bound_on_such_visits_holds() {
    let quadratic = quadratic();
    let status = |claim: &str| {
        let search =
            Search::new(&quadratic).automata(8).max_states(2).max_steps(12_000_000).attempts(0);
        search
            .claim(claim.parse().unwrap())
            .run()
            .unwrap()
            .evidence()
            .of(Property::VisitBound)
            .status
    };
    assert_eq!(status("visits <= 3000"), Status::Failed);
    assert_eq!(status("visits <= 1000000"), Status::Undecided);
}

#[test]
#[ignore = "long"]
fn the_chain_and_block_outgrows_the_complete_automaton() {
    let mut gauge = Gauge::default();
    (gauge.sizes, gauge.skips_sizes, gauge.table_size) = (12..=16, true, 0);
    let growth = gauge.measure(&hennie::subject("table-update").unwrap(), &|| {}).unwrap();
    assert!(growth.visits.top_exponent > Some(4.5), "{growth:?}");
    assert!(growth.violations().is_empty());
    assert!(growth.visits.measured().map(|(n, _)| n).eq([12, 16]));
}

/// An answer with a state for each set of states that a word leads to.
pub fn subsets(nfa: &Nfa) -> Nfa {
    let (mut dfa, mut sets) =
        (Nfa::new(&nfa.alphabet, 1), vec![BTreeSet::from_iter(nfa.initial.clone())]);
    dfa.initial = vec![0];
    let mut next = 0;
    while let Some(set) = sets.get(next).cloned() {
        dfa.finals.extend(nfa.finals.iter().any(|q| set.contains(q)).then_some(next));
        for letter in (0..nfa.alphabet.len()).map(Some) {
            let moves = nfa.moves.iter().filter(|(p, read, _)| *read == letter && set.contains(p));
            let after: BTreeSet<_> = moves.map(|&(.., q)| q).collect();
            let known = sets.iter().position(|other| *other == after);
            let target = known.unwrap_or_else(|| {
                sets.push(after);
                dfa.add_state()
            });
            dfa.moves.push((next, letter, target));
        }
        next += 1;
    }
    dfa
}

#[test]
fn a_routine_meets_the_worst_case_of_reversal() {
    let reverse = Routine::new("reverse", Operation::Reverse, |operands: &[Nfa]| {
        let mut nfa = operands[0].clone();
        std::mem::swap(&mut nfa.initial, &mut nfa.finals);
        nfa.moves.iter_mut().for_each(|(from, _, to)| std::mem::swap(from, to));
        subsets(&nfa)
    });
    let search = Search::over([reverse.on_dfas().into()]).states(8).automata(8).attempts(0);
    let findings = search.claim("states <= 2^n - 1".parse().unwrap()).run().unwrap();
    assert_eq!(findings.counterexamples()[0].failure().observed, "256");
}
