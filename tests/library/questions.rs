//! Routines that answer yes or no, right and with the slips that people make.

use std::collections::BTreeSet;

use hennie::Operation::{IsEmpty, IsEqual, IsSubset, IsUniversal};
use hennie::{
    AnySubject, BuildError, Counterexample, Kind, Nfa, Operands, Operation, Property, Replay,
    Response, Routine, Search, Verdict, Word,
};
use indexmap::IndexMap;
use itertools::Itertools;
use rstest::rstest;

use crate::routines::{after, closed, meets};
use crate::support::{assert_proved, assert_undecided, finds_from_every_seed};
use crate::two_way::shepherdson;

/// The witnesses that a breadth-first search meets, one for each list of sets of states.
fn witnesses(question: Operation, operands: &Operands) -> Vec<Word> {
    let dfas = operands.two_way().into_iter().map(|one| shepherdson(one, usize::MAX));
    let automata = operands.automata().iter().cloned().chain(dfas).collect_vec();
    let close = |nfa: &Nfa, set| closed(nfa, set, usize::MAX);
    let start = automata.iter().map(|nfa| close(nfa, nfa.initial.iter().copied().collect()));
    let mut met = IndexMap::<Vec<BTreeSet<_>>, Word>::from([(start.collect(), Word::new())]);
    let mut found = Vec::new();
    for index in 0..2_000 {
        let Some((sets, word)) = met.get_index(index).map(|(a, b)| (a.clone(), b.clone())) else {
            break;
        };
        let accepts = |operand: usize| meets(&sets[operand], &automata[operand].finals);
        let is_a_witness = match question {
            IsEmpty => accepts(0),
            IsUniversal => !accepts(0),
            IsSubset => accepts(0) && !accepts(1),
            _ => accepts(0) != accepts(1),
        };
        for letter in 0..operands.alphabet().len() {
            let next = automata
                .iter()
                .zip(&sets)
                .map(|(nfa, set)| close(nfa, after(nfa, set, Some(letter))));
            met.entry(next.collect()).or_insert([&word[..], &[letter]].concat());
        }
        found.extend(is_a_witness.then_some(word));
    }
    found
}

/// It answers with what `reply` makes of the witnesses.
fn deciding(kind: Kind, question: Operation, reply: fn(Vec<Word>) -> Response) -> Routine<'static> {
    Routine::of("decides", kind, question, move |operands| Ok(reply(witnesses(question, operands))))
}

fn first_of(words: impl IntoIterator<Item = Word>) -> Response {
    words.into_iter().next().map_or(Response::Yes, |word| Response::No(Some(word)))
}

#[rstest]
fn a_right_answer_is_proved_with_a_witness_or_without(
    #[values(IsEmpty, IsUniversal, IsSubset, IsEqual)] question: Operation,
    #[values(
        Kind::OneWay,
        Kind::Deterministic,
        Kind::TwoWay,
        Kind::Unary,
        Kind::TwoWayDeterministic
    )]
    kind: Kind,
) {
    let most = if matches!(kind, Kind::OneWay | Kind::Deterministic) { 6 } else { 3 };
    assert_proved(deciding(kind, question, first_of).epsilon_moves().initial_states(), most);
    assert_proved(deciding(kind, question, |words| words.is_empty().into()), most);
}

#[rstest]
fn expressions_are_compared_too(#[values(IsUniversal, IsSubset, IsEqual)] question: Operation) {
    assert_proved(deciding(Kind::Regex, question, first_of), 6);
}

#[rstest]
#[case::skips_the_empty_word(|words: Vec<Word>| first_of(words.into_iter().filter(|word| !word.is_empty())), 1, "as ε shows")]
#[case::tries_short_words(|words: Vec<Word>| first_of(words.into_iter().filter(|word| word.len() <= 4)), 6, "expected  false, as")]
#[case::gives_it_backwards(|words: Vec<Word>| first_of(words.into_iter().map(|word| word.into_iter().rev().collect())), 3, "which does not")]
#[case::always_says_no(|_| false.into(), 1, "expected  true")]
fn a_slip_is_found_from_every_seed_and_archived(
    #[case] reply: fn(Vec<Word>) -> Response,
    #[case] most: usize,
    #[case] says: &str,
    #[values(IsEmpty, IsUniversal, IsSubset, IsEqual)] question: Operation,
) {
    let slip = AnySubject::from(deciding(Kind::OneWay, question, reply));
    for find in finds_from_every_seed(slip.clone(), Property::Agreement, most) {
        assert!(find.to_string().contains(says), "{find}");
        let stored = Counterexample::from_json(&find.to_json()).unwrap();
        assert!(matches!(stored.replay_as(&slip), Ok(Replay::Fails(_))));
        assert_eq!(
            stored.replay_as(&deciding(Kind::OneWay, question, first_of).into()),
            Ok(Replay::Passes)
        );
    }
}

#[rstest]
fn inputs_lie_on_both_sides_of_the_answer_and_near_it(
    #[values(IsEmpty, IsUniversal, IsSubset, IsEqual)] question: Operation,
) {
    let search = Search::over([deciding(Kind::Deterministic, question, first_of).into()]);
    let inputs = search.states(10).max_letters(3).automata(200).cases().unwrap();
    let all =
        inputs.map(|(input, _)| witnesses(question, input.as_operands().unwrap())).collect_vec();
    let count = |is_such: fn(&[Word]) -> bool| all.iter().filter(|words| is_such(words)).count();
    assert!((50..=150).contains(&count(<[_]>::is_empty)));
    assert!(count(|words| matches!(words, [only] if only.is_empty())) >= 3);
    assert!(count(|words| matches!(words, [only] if only.len() >= 5)) >= 8);
}

#[rstest]
fn a_search_that_met_one_answer_is_undecided_unless_its_inputs_were_given(
    #[values(false, true)] all_words: bool,
) {
    let routine = Routine::of("only yes", Kind::OneWay, IsEmpty, |operands| {
        if witnesses(IsEmpty, operands).is_empty() {
            Ok(true)
        } else {
            Err(BuildError::Skipped("it is not empty".into()))
        }
    });
    let search = || Search::over([routine.clone().into()]).max_states(3).automata(40);
    let findings = if all_words { search().all_words() } else { search() }.run().unwrap();
    assert_eq!(findings.evidence().verdict(), Verdict::Undecided);

    let empty = Operands::new(
        IsEmpty,
        vec![Nfa::try_from(&crate::support::one_way(2, 1, &[], &[])).unwrap()],
    )
    .unwrap();
    search().given([empty]).run().unwrap().assert_holds();

    let one_expression =
        Search::over([deciding(Kind::Regex, IsEmpty, first_of).into()]).automata(1);
    assert_undecided(
        &one_expression.run().unwrap(),
        Property::Agreement,
        "no input with the answer",
    );
}

#[test]
fn an_answer_of_the_wrong_form_is_a_crash_and_a_claim_is_refused() {
    let automaton = Routine::new("an automaton", IsEmpty, |operands| operands[0].clone());
    let yes = Routine::of("yes", Kind::OneWay, Operation::Star, |_| Ok(true));
    let foreign =
        Routine::of("foreign", Kind::OneWay, IsEmpty, |_| Ok(Response::No(Some(vec![999]))));
    for routine in [automaton, yes, foreign] {
        let findings = Search::over([routine.into()]).automata(3).run().unwrap();
        assert_eq!(findings.counterexamples()[0].property(), Property::Panic);
    }
    let right = Search::over([deciding(Kind::OneWay, IsEmpty, first_of).into()]);
    let error = right.claim("halting".parse().unwrap()).run().unwrap_err();
    assert!(error.to_string().contains("no claim"), "{error}");
}
