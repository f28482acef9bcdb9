//! What the author of a construction meets in a test of their own.

use std::panic::{AssertUnwindSafe, catch_unwind};

use hennie::{
    Automaton, BuildError, Built, Claims, Construction, Kind, Operation, Property, Routine, Search,
    Table, Verdict,
};

use crate::support::{Answering, Outside, named, one_way};

fn message(search: Search) -> String {
    let findings = search.run().unwrap();
    *catch_unwind(AssertUnwindSafe(|| findings.assert_holds())).unwrap_err().downcast().unwrap()
}

#[test]
fn a_question_mark_on_a_malformed_answer_gives_a_shrunk_counterexample() {
    let two_states_only = Answering(|nfa| {
        let answer = Automaton::over_alphabet_of(nfa, Kind::OneWay, 2, 0, &[], nfa.transitions());
        answer.map(drop)?;
        Ok(Built::from_automaton(nfa, nfa))
    });
    let unreadable = Answering(|nfa| Built::from_table(&Table::from_json("{")?, nfa));
    for (mine, states) in [(&two_states_only as &dyn Construction, 3), (&unreadable, 1)] {
        let findings = Search::new(mine).run().unwrap();
        let find = &findings.counterexamples()[0];
        assert_eq!((find.property(), find.case().input.states()), (Property::Panic, states));
        assert!(find.failure().observed.contains("not well formed"), "{find}");
    }
}

#[test]
fn a_failure_shows_the_answer_and_ends_with_the_fault() {
    let nothing = Answering(|nfa| {
        let answer = Automaton::over_alphabet_of(nfa, Kind::OneWay, 12, 0, &[], &[])?;
        Ok(Built::from_automaton(&answer, nfa))
    });
    let message = message(Search::new(&nothing));
    assert!(message.contains("The automaton on trial:") && message.contains("q11"), "{message}");
    assert!(message.lines().last().unwrap().starts_with("mine fails agreement on "), "{message}");
}

#[test]
fn advice_names_methods_and_leaves_the_users_words_alone() {
    let short_of_steps = message(Search::new(named("2nfa-wrdtm")).automata(3).max_steps(2));
    assert!(short_of_steps.contains("`Search::max_steps`"), "{short_of_steps}");
    assert!(!short_of_steps.contains("--"), "{short_of_steps}");
    let no_size = Search::new(named("2nfa-wrdtm")).exhaustive(None).run().unwrap_err();
    assert_eq!(no_size.to_string(), "`Search::exhaustive` needs a size: give `Search::states`");
    let skips = Answering(|_| Err(BuildError::Skipped("no --kind suits".to_owned())));
    assert!(message(Search::new(&skips).automata(1)).contains("no --kind suits"));
    let unproved = message(Search::new(&skips).automata(1).all_words());
    assert!(unproved.contains("a proof did not close: no --kind suits"), "{unproved}");
}

#[test]
fn a_skipped_input_is_left_out_of_a_search_and_of_a_proof() {
    let odd = || BuildError::Skipped("it has three states".to_owned());
    let routine = Routine::of("mine", Kind::OneWay, Operation::Identity, |operands| {
        Some(operands.automata()[0].clone()).filter(|nfa| nfa.states.len() != 3).ok_or_else(odd)
    });
    let findings = Search::over([routine.into()]).automata(60).run().unwrap();
    assert_eq!(findings.verdict(), Verdict::Holds);
    let [warning] = &findings.warnings()[..] else { panic!("{:?}", findings.warnings()) };
    assert!(warning.contains("12 of 60 automata went unchecked"), "{warning}");

    let skips = Answering(|_| Err(BuildError::Skipped("never".to_owned())));
    let proof = hennie::prove(&skips, &one_way(1, 1, &[], &[])).unwrap();
    assert!(matches!(proof, hennie::Proof::Undecided { .. }));
}

#[test]
fn results_and_errors_can_cross_threads() {
    fn is_shared<T: Send + Sync>() {}
    is_shared::<(Automaton, Table, hennie::Findings, hennie::Counterexample, Search)>();
    is_shared::<(hennie::Proof, hennie::Replay, hennie::CheckError, hennie::FormatError)>();
}

#[test]
#[should_panic = "agreement undecided"]
fn assert_holds_refuses_a_search_that_compared_nothing() {
    let far = Outside(Kind::OneWay, |automaton: &Automaton| {
        let mut claims = Claims::default();
        claims.agrees_from = 1_000_000;
        Built::new(named("1nfa-dhm").build(automaton).unwrap().without_counters(), claims)
    });
    Search::new(&far).automata(2).max_states(2).run().unwrap().assert_holds();
}

#[test]
fn a_given_input_or_a_stored_case_that_is_skipped_fails_the_test() {
    let chain = |n: usize| {
        let edges: Vec<_> = (1..n).map(|state| (state - 1, 0, state)).collect();
        one_way(n, 1, &[n - 1], &edges)
    };
    let skips_seven = Answering(|nfa| match nfa.states().len() {
        7 => Err(BuildError::Skipped("it has seven states".to_owned())),
        _ => Ok(Built::from_automaton(nfa, nfa)),
    });
    let given = message(Search::new(&skips_seven).given([chain(2), chain(7), chain(3)]));
    assert!(given.starts_with("given input 2 for mine: undecided"), "{given}");

    let archive = tempfile::tempdir().unwrap();
    let search = || Search::new(&skips_seven).automata(12).archive(archive.path());
    search().report().unwrap().assert_holds();
    let case = format!(
        r#"{{"construction": "mine", "property": "agreement", "automaton": {}, "word": []}}"#,
        chain(7).to_json()
    );
    std::fs::write(archive.path().join("seven.json"), case).unwrap();
    assert!(message(search()).contains("seven.json: undecided"));
    assert!(search().report().unwrap().is_unfinished());
}
