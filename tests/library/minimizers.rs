//! The claim `minimal`, and the DFAs that are hard to minimize.

use hennie::{Built, Kind, Nfa, Operation, Property, Routine, Search};
use itertools::Itertools;
use rstest::rstest;

use crate::support::{Outside, one_way};

#[derive(Clone, Copy, Debug, PartialEq)]
enum Slip {
    None,
    /// That is right for a complete DFA only.
    OneFirstSplitter,
    /// When a block that is still waiting splits, both halves must wait.
    OneHalfOfAWaitingBlock,
}

/// Hopcroft's method, on the states that some accepted word passes through.
fn minimized(dfa: &Nfa, slip: Slip) -> Nfa {
    type Move = (usize, Option<usize>, usize);
    let spread = |mut found: Vec<usize>, ends: fn(&Move) -> (usize, usize)| {
        while let Some((_, to)) = dfa
            .moves
            .iter()
            .map(ends)
            .find(|(from, to)| found.contains(from) && !found.contains(to))
        {
            found.push(to);
        }
        found
    };
    let alive = spread(dfa.finals.clone(), |own| (own.2, own.0));
    let useful = spread(dfa.initial.clone(), |own| (own.0, own.2))
        .into_iter()
        .filter(|state| alive.contains(state));
    let (finals, others): (Vec<_>, Vec<_>) = useful.partition(|state| dfa.finals.contains(state));
    let mut blocks = [finals, others]
        .into_iter()
        .filter(|block| !block.is_empty())
        .sorted_by_key(Vec::len)
        .collect_vec();
    let mut waiting =
        (0..blocks.len()).take(if slip == Slip::OneFirstSplitter { 1 } else { 2 }).collect_vec();
    while let Some(splitter) = waiting.pop().map(|index| blocks[index].clone()) {
        for letter in (0..dfa.alphabet.len()).map(Some) {
            let enters = |state: &usize| {
                dfa.moves
                    .iter()
                    .any(|own| (own.0, own.1) == (*state, letter) && splitter.contains(&own.2))
            };
            for index in 0..blocks.len() {
                let (inside, outside): (Vec<_>, Vec<_>) =
                    blocks[index].iter().copied().partition(enters);
                if inside.is_empty() || outside.is_empty() {
                    continue;
                }
                let is_waiting = waiting.contains(&index) && slip != Slip::OneHalfOfAWaitingBlock;
                waiting.push(if is_waiting || inside.len() <= outside.len() {
                    blocks.len()
                } else {
                    index
                });
                blocks[index] = outside;
                blocks.push(inside);
            }
        }
    }
    let block = |state: usize| blocks.iter().position(|block| block.contains(&state));
    let mut small = Nfa::new(&dfa.alphabet, blocks.len().max(1));
    small.initial = vec![block(dfa.initial[0]).unwrap_or(0)];
    small.finals = dfa.finals.iter().filter_map(|&state| block(state)).collect();
    let of_the_first = dfa.moves.iter().filter(|own| blocks.iter().any(|block| block[0] == own.0));
    small.moves =
        of_the_first.filter_map(|own| Some((block(own.0)?, own.1, block(own.2)?))).collect();
    small
}

fn search(slip: Slip) -> Search<'static> {
    let routine = Routine::new("hopcroft", Operation::Identity, move |operands| {
        minimized(&operands[0], slip)
    });
    Search::over([routine.on_dfas().claiming_minimality().into()])
}

#[test]
fn a_right_minimizer_holds() {
    search(Slip::None).run().unwrap().assert_holds();
}

#[rstest]
fn a_slip_in_a_minimizer_is_found_from_every_seed(
    #[values(Slip::OneFirstSplitter, Slip::OneHalfOfAWaitingBlock)] slip: Slip,
) {
    let automata_to_find = |seed| {
        let report = search(slip).seed(seed).attempts(0).report().unwrap();
        serde_json::json!(report)["constructions"][0]["first_failure"]["automata"].as_u64()
    };
    let counts = (1..=20).map(automata_to_find).sorted().collect_vec();
    println!("{slip:?}: {counts:?}");
    assert!(counts[0].is_some());
}

#[rstest]
#[case::partial(2, &[1], &[(0, 0, 1)], None)]
#[case::with_a_dead_state(3, &[1], &[(0, 0, 1), (1, 0, 2), (2, 0, 2)], None)]
#[case::the_empty_language(1, &[], &[], None)]
#[case::told_apart_by_a_missing_move(2, &[0, 1], &[(0, 0, 1)], None)]
#[case::unreachable(2, &[0], &[], Some("no word reaches its state q1"))]
#[case::twins(2, &[0, 1], &[(0, 0, 1), (1, 0, 0)], Some("no word tells its states q0 and q1 apart"))]
#[case::two_dead_states(4, &[1], &[(0, 0, 1), (1, 0, 2), (2, 0, 3)], Some("no word tells its states q2 and q3 apart"))]
#[case::a_dead_state_is_like_no_move(4, &[1, 2], &[(0, 0, 1), (0, 1, 2), (2, 0, 3)], Some("no word tells its states q1 and q2 apart"))]
#[case::a_choice(2, &[1], &[(0, 0, 0), (0, 0, 1)], Some("two moves from q0 on a"))]
fn minimal_is_refuted_by_twins_or_by_a_state_that_no_word_reaches(
    #[case] states: usize,
    #[case] finals: &[usize],
    #[case] moves: &[(usize, usize, usize)],
    #[case] observed: Option<&str>,
) {
    let unchanged =
        Outside(Kind::OneWay, |own: &_| Built::from_automaton(own, own).claiming_minimality());
    let findings = Search::new(&unchanged)
        .given([one_way(states, 2, finals, moves)])
        .attempts(0)
        .run()
        .unwrap();
    let failure = findings
        .counterexamples()
        .first()
        .map(|find| (find.property(), find.failure().observed.as_str()));
    assert_eq!(failure, observed.map(|observed| (Property::Size, observed)));
}
