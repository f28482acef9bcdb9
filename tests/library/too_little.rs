//! A search that compared too little leaves agreement undecided, and says why.

use hennie::{Automaton, BuildError, Built, Claims, Construction, Property, Search};

use crate::support::{Answering, assert_undecided, named, one_way};

#[test]
fn giving_up_on_every_accepted_word_is_no_agreement() {
    // The paper's machines get no second try, and here the short words are all rejected.
    let edges: Vec<_> = (0..5).map(|state| (state, 0, state + 1)).collect();
    let search = Search::new(named("2nfa-wrdtm")).given([one_way(6, 1, &[5], &edges)]);
    let findings = search.max_steps(3_000).run().unwrap();
    assert_undecided(&findings, Property::Agreement, "no accepted word was compared");
}

/// Theorem 1's machine, or whatever `otherwise` gives for an automaton with more than one state.
fn only_small(otherwise: fn(&Automaton) -> Result<Built, BuildError>) -> impl Construction {
    Answering(move |automaton| match automaton.states().len() {
        1 => named("2nfa-wrdtm").build(automaton),
        _ => otherwise(automaton),
    })
}

#[test]
fn leaving_most_inputs_out_is_no_agreement() {
    let skips = only_small(|_| Err(BuildError::TooLarge("too large".to_owned())));
    let findings = Search::new(&skips).automata(40).max_states(2).run().unwrap();
    assert_undecided(&findings, Property::Agreement, "of 40 inputs were left out");
    Search::new(&skips).automata(10).max_states(1).run().unwrap().assert_holds();
}

#[test]
#[ignore = "long"]
fn comparing_only_one_state_automata_is_no_agreement() {
    let promises_nothing = only_small(|automaton| {
        let mut claims = Claims::default();
        claims.agrees_from = 1_000_000;
        Ok(Built::new(named("1nfa-dhm").build(automaton)?.without_counters(), claims))
    });
    let findings = Search::new(&promises_nothing).automata(20).max_states(2).run().unwrap();
    assert_undecided(&findings, Property::Agreement, "only automata with one state");
}
