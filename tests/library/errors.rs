//! Constructions that panic or give an error.

use hennie::{Automaton, BuildError, Built, Kind, Search};

use crate::support::{Answering, Outside, named, one_way};

#[test]
fn an_answer_with_plain_letters_for_odd_ones_is_an_error_that_names_its_cause() {
    let copy = |keeps_the_names: bool| {
        Outside(Kind::OneWay, move |input: &Automaton| {
            let (n, letters, moves) =
                (input.states().len(), input.alphabet().len(), input.transitions());
            let finals: Vec<_> = (0..n).filter(|&state| input.is_final(state)).collect();
            let answer = if keeps_the_names {
                Automaton::over_alphabet_of(input, Kind::OneWay, n, input.initial(), &finals, moves)
            } else {
                Automaton::new(Kind::OneWay, n, letters, input.initial(), &finals, moves)
            };
            Built::from_automaton(&answer.unwrap(), input)
        })
    };
    Search::new(&copy(true)).automata(100).run().unwrap().assert_holds();
    let error = Search::new(&copy(false)).automata(100).run().unwrap_err();
    assert!(error.to_string().contains("over_alphabet_of"), "{error}");
}

#[test]
fn two_panics_with_one_message_are_two_faults() {
    let panics = Outside(Kind::OneWay, |automaton: &Automaton| {
        assert!(automaton.states().len() < 5, "no");
        assert!(automaton.transitions().len() > 30, "no");
        named("1nfa-dhm").build(automaton).unwrap()
    });
    let findings = Search::new(&panics).automata(40).fail_fast(false).run().unwrap();
    let mut finds: Vec<_> = findings.counterexamples().iter().collect();
    finds.sort_by_key(|find| find.case().input.states());
    assert_eq!(finds.iter().map(|find| find.case().input.states()).collect::<Vec<_>>(), [1, 5]);
    assert!(finds[0].failure().observed.contains("errors.rs:"));
}

#[test]
fn an_error_after_a_find_does_not_lose_it() {
    let wrong_and_then_broken = Answering(|automaton| match automaton.states().len() {
        2 => Ok(Built::from_automaton(&one_way(1, 1, &[], &[]), automaton)),
        _ => Err(BuildError::Failed("broken".to_owned())),
    });
    let search = Search::new(&wrong_and_then_broken)
        .given([one_way(2, 1, &[0], &[]), one_way(3, 1, &[], &[])]);
    let findings = search.fail_fast(false).run().unwrap();
    assert_eq!(findings.counterexamples().len(), 1);
    assert_eq!(findings.inputs(), 1);
}
