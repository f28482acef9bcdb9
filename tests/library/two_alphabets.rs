//! Routines whose two operands have alphabets of their own.

use hennie::{
    Counterexample, Document, Expression, Kind, Nfa, Operands, Operation, Property, Replay,
    Response, Routine, Search,
};
use itertools::Itertools;
use rstest::rstest;

use crate::support::{assert_proved, finds_from_every_seed};

/// The union, in which the second operand's letters are matched with the first's by name, or else
/// wrongly by number.
fn union(kind: Kind, matches_by_name: bool) -> Routine<'static> {
    Routine::of("union", kind, Operation::Union, move |operands: &Operands| {
        let alphabet = operands.alphabet();
        let mut both = Nfa::new(alphabet, 0);
        (both.initial, both.finals) = (Vec::new(), Vec::new());
        for nfa in operands.automata() {
            let states = nfa.states.iter().map(|_| both.add_state()).collect_vec();
            both.initial.extend(nfa.initial.iter().map(|&state| states[state]));
            both.finals.extend(nfa.finals.iter().map(|&state| states[state]));
            for &(from, mut letter, to) in &nfa.moves {
                if matches_by_name && let Some(own) = letter {
                    letter = alphabet.iter().position(|name| *name == nfa.alphabet[own]);
                }
                both.moves.push((states[from], letter, states[to]));
            }
        }
        Ok(both)
    })
}

#[rstest]
fn a_routine_that_matches_letters_by_number_fails_only_on_two_alphabets(
    #[values(Kind::OneWay, Kind::Deterministic, Kind::Regex)] kind: Kind,
) {
    assert_proved(union(kind, false), 4);
    assert_proved(union(kind, true).two_alphabets(), 4);

    let faulty = union(kind, false).two_alphabets();
    for find in finds_from_every_seed(faulty.clone(), Property::Agreement, 1) {
        assert_eq!(find.case().input.alphabet(), ["a", "b"], "{find}");
        let stored = Counterexample::from_json(&find.to_json()).unwrap();
        assert_eq!(stored.case(), find.case());
        assert!(matches!(stored.replay_as(&faulty.clone().into()), Ok(Replay::Fails(_))));
    }
}

#[test]
fn a_fault_that_needs_no_second_alphabet_shrinks_to_one() {
    let first_only = Routine::new("first", Operation::Union, |both: &[Nfa]| both[0].clone());
    for find in finds_from_every_seed(first_only.two_alphabets(), Property::Agreement, 1) {
        let both = find.case().input.as_operands().unwrap().automata();
        assert_eq!(both[0].alphabet, both[1].alphabet, "{find}");
    }
}

#[test]
fn equal_languages_are_drawn_over_different_alphabets() {
    // It is right to say no, unless the languages are equal. With one alphabet it declines.
    let routine = Routine::of("compares", Kind::Deterministic, Operation::IsEqual, |operands| {
        let [first, second] = operands.automata() else { unreachable!() };
        let is_trivial = first.moves.len() < 3 || first.finals.is_empty();
        if is_trivial || first.alphabet == second.alphabet {
            return Err(hennie::BuildError::Skipped("not of interest".into()));
        }
        Ok(Response::No(None))
    });
    finds_from_every_seed(routine.two_alphabets(), Property::Agreement, 4);
}

#[test]
fn two_way_operands_keep_their_own_alphabets() {
    let routine = Routine::of("second", Kind::TwoWay, Operation::Union, |operands| {
        let both = operands.two_way();
        assert_eq!(both[0].alphabet(), both[1].alphabet(), "the alphabets differ");
        Err::<Nfa, _>(hennie::BuildError::Skipped("one alphabet".into()))
    });
    finds_from_every_seed(routine.two_alphabets(), Property::Panic, 1);
}

#[test]
fn operands_of_your_own_are_widened_unless_the_routine_takes_two_alphabets() {
    let given = ["a", "b"].map(|text| Document::from(text.parse::<Expression>().unwrap()));
    let alphabets = |routine: Routine| {
        let operands = routine.operands(&given).unwrap();
        let sent = operands.automata().iter().map(|nfa| nfa.alphabet.concat()).collect_vec();
        Search::over([routine.into()]).given([operands]).run().unwrap().assert_holds();
        sent
    };
    assert_eq!(alphabets(union(Kind::Regex, true)), ["ab", "ab"]);
    assert_eq!(alphabets(union(Kind::Regex, true).two_alphabets()), ["a", "b"]);
}
