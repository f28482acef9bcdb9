use hennie::{
    Automaton, AutomatonError, Direction, Kind, Scanned, Transition, accepting_run, accepts,
    testing,
};
use proptest::prelude::*;
use rstest::rstest;

use crate::support::{all_words, example, one_way, seeded};

#[test]
fn it_decides_a_known_two_way_language() {
    let automaton = example("second-from-the-end.json");
    for word in all_words(2, 7) {
        assert_eq!(accepts(&automaton, &word), word.len() >= 2 && word[word.len() - 2] == 0);
    }
}

#[test]
fn it_handles_ten_thousand_states() {
    let n = 10_000;
    let cycle =
        one_way(n, 1, &[0], &(0..n).map(|state| (state, 0, (state + 1) % n)).collect::<Vec<_>>());
    let read_back = Automaton::from_json(&cycle.to_two_way().to_json()).unwrap();
    for automaton in [cycle, read_back] {
        assert!(accepts(&automaton, &vec![0; 30 * n]));
        assert!(!accepts(&automaton, &vec![0; n + 1]));
    }
}

#[rstest]
#[case(Kind::TwoWay, Scanned::LeftMarker, Direction::Left, AutomatonError::OffLeftMarker)]
#[case(Kind::TwoWay, Scanned::RightMarker, Direction::Right, AutomatonError::OffRightMarker)]
#[case(Kind::OneWay, Scanned::Letter(0), Direction::Left, AutomatonError::NotOneWay)]
#[case(Kind::TwoWay, Scanned::Letter(1), Direction::Left, AutomatonError::OutOfRange)]
fn the_model_refuses_what_the_paper_forbids(
    #[case] kind: Kind,
    #[case] read: Scanned,
    #[case] direction: Direction,
    #[case] error: AutomatonError,
) {
    assert_eq!(
        Automaton::new(kind, 1, 1, 0, &[], &[Transition { from: 0, read, direction, to: 0 }]),
        Err(error)
    );
}

proptest! {
    #![proptest_config(seeded(500))]

    #[test]
    fn an_accepting_run_is_a_run((automaton, word) in testing::cases(Kind::TwoWay, 5)) {
        let run = accepting_run(&automaton, &word);
        prop_assert_eq!(run.is_some(), accepts(&automaton, &word));
        let Some(run) = run else { return Ok(()) };
        let tape: Vec<_> = [Scanned::LeftMarker].into_iter().chain(word.iter().map(|&a| Scanned::Letter(a))).chain([Scanned::RightMarker]).collect();
        prop_assert_eq!((run[0].state, run[0].position), (automaton.initial(), 0));
        prop_assert!(run.last().is_some_and(|last| last.position == tape.len() && automaton.is_final(last.state)));
        for pair in run.windows(2) {
            let direction = if pair[1].position == pair[0].position + 1 { Direction::Right } else { Direction::Left };
            prop_assert_eq!(pair[0].position.abs_diff(pair[1].position), 1);
            prop_assert!(automaton.targets(pair[0].state, tape[pair[0].position], direction).any(|to| to == pair[1].state));
        }
    }

    #[test]
    fn a_1nfa_keeps_its_language_as_a_2nfa_and_in_json((automaton, word) in testing::cases(Kind::OneWay, 6)) {
        prop_assert_eq!(accepts(&automaton, &word), accepts(&automaton.to_two_way(), &word));
        prop_assert_eq!(Automaton::from_json(&automaton.to_json())?, automaton);
    }
}
