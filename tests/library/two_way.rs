//! Constructions from two-way automata: 2DFAs, the operations, and the claims of an answer.

use std::collections::{BTreeSet, HashSet};

use hennie::Direction::{Left, Right};
use hennie::Operation::{
    Complement, Concatenation, Difference, Identity, Intersection, Reverse, Star, Union,
};
use hennie::Scanned::{LeftMarker, Letter, RightMarker};
use hennie::{
    AnySubject, Automaton, BuildError, Built, Construction, Counterexample, Kind, Nfa, Operands,
    Operation, Property, Replay, Routine, Scanned, Search, Status, Transition, testing,
};
use indexmap::IndexSet;
use itertools::{Itertools, iproduct};
use proptest::proptest;
use rstest::rstest;

use crate::routines::{determinized, meets, right};
use crate::support::{all_words, assert_proved, finds_from_every_seed, seeded};

const TWO_DFA: Kind = Kind::TwoWayDeterministic;
type Set = BTreeSet<usize>;

/// Shepherdson's DFA. A head may return to one cell at most `returns` times.
pub fn shepherdson(automaton: &Automaton, returns: usize) -> Nfa {
    let n = automaton.states().len();
    // Entry 0 of a table is for the start of the run, and entry q + 1 for coming back in state q.
    let next = |table: &[Set], read: Scanned| -> Vec<Set> {
        let exits = |mut here: Set| {
            for _ in 0..returns.min(n) {
                let left = here.iter().flat_map(|&q| automaton.targets(q, read, Left));
                here.extend(left.flat_map(|q| table[q + 1].clone()).collect_vec());
            }
            here.iter().flat_map(|&q| automaton.targets(q, read, Right)).collect()
        };
        [table[0].clone()].into_iter().chain((0..n).map(|q| [q].into())).map(exits).collect()
    };
    let mut tables = IndexSet::from([next(&[[automaton.initial()].into()], LeftMarker)]);
    let mut dfa = Nfa::new(automaton.alphabet(), 0);
    while let Some(table) = tables.get_index(dfa.states.len()).cloned() {
        let from = dfa.add_state();
        dfa.finals.extend((!next(&table, RightMarker)[0].is_empty()).then_some(from));
        for letter in 0..dfa.alphabet.len() {
            dfa.moves.push((
                from,
                Some(letter),
                tables.insert_full(next(&table, Letter(letter))).0,
            ));
        }
    }
    dfa.initial = vec![0];
    dfa
}

fn by_way_of_dfas(kind: Kind, operation: Operation, returns: usize) -> Routine<'static> {
    Routine::of("by way of DFAs", kind, operation, move |operands| {
        let dfas = operands.two_way().into_iter().map(|one| shepherdson(one, returns));
        Ok(right(operation, &dfas.collect_vec()))
    })
}

fn copy(kind: Kind) -> Routine<'static> {
    Routine::of("copy", kind, Identity, |operands| Ok(operands.two_way()[0].clone()))
}

fn drawn(kind: Kind, n: usize) -> Vec<Automaton> {
    let search = Search::over([copy(kind).into()]).states(n).max_letters(2).automata(200);
    let two_way = |operands: &Operands| operands.two_way()[0].clone();
    search.cases().unwrap().map(|(input, _)| two_way(input.as_operands().unwrap())).collect()
}

/// The configurations after each number of steps, until no run goes on or one must have looped.
fn layers(automaton: &Automaton, word: &[usize]) -> Vec<HashSet<(usize, usize)>> {
    let tape =
        [vec![LeftMarker], word.iter().map(|&a| Letter(a)).collect(), vec![RightMarker]].concat();
    let step = |layer: &HashSet<(usize, usize)>| {
        let moves = iproduct!(layer, automaton.transitions());
        let moves = moves.filter(|&(&(q, cell), t)| t.from == q && tape.get(cell) == Some(&t.read));
        let next = moves
            .map(|(&(_, cell), t)| (t.to, if t.direction == Left { cell - 1 } else { cell + 1 }));
        Some(next.collect::<HashSet<_>>()).filter(|next| !next.is_empty())
    };
    let first = HashSet::from([(automaton.initial(), 0)]);
    std::iter::successors(Some(first), step).take(too_many_steps(automaton, word)).collect()
}

fn too_many_steps(automaton: &Automaton, word: &[usize]) -> usize {
    automaton.states().len() * (word.len() + 2) + 2
}

fn loops(automaton: &Automaton, word: &[usize]) -> bool {
    layers(automaton, word).len() == too_many_steps(automaton, word)
}

#[test]
fn drawn_2dfas_zigzag_loop_and_get_stuck() {
    let all = drawn(TWO_DFA, 5);
    assert!(all.iter().all(|automaton| automaton.is_two_way() && TWO_DFA.includes(automaton)));
    let share = |does: fn(&Automaton, &[usize]) -> bool| {
        let words = |one: &Automaton| all_words(one.alphabet().len(), 4);
        all.iter().filter(|one| words(one).any(|word| does(one, &word))).count() * 100 / all.len()
    };
    let zigzags = share(|a, w| hennie::accepts(a, w) && layers(a, w).len() > 2 * (w.len() + 3));
    let is_stuck = share(|a, w| !hennie::accepts(a, w) && !loops(a, w));
    let looping = share(loops);
    assert!(
        zigzags >= 25 && is_stuck >= 50 && (25..90).contains(&looping),
        "{zigzags} {is_stuck} {looping}"
    );
}

#[rstest]
fn a_right_operation_is_proved_and_agrees_with_the_definition(
    #[values(Identity, Complement, Reverse, Star, Union, Intersection, Difference, Concatenation)]
    operation: Operation,
    #[values(Kind::TwoWay, Kind::Unary, TWO_DFA)] kind: Kind,
) {
    let subject = AnySubject::from(by_way_of_dfas(kind, operation, usize::MAX));
    assert_proved(subject.clone(), 3);
    proptest!(seeded(40), |(case in testing::cases_of(&subject, None, 3))| {
        testing::holds(&subject, &case, Property::Agreement)?;
    });
}

/// Vardi's NFA guesses, for each cell, a set of states that is closed under the moves and leaves no way to accept.
fn vardi(automaton: &Automaton, checks_left_moves_on_the_marker: bool) -> Nfa {
    let sets = 1_usize << automaton.states().len();
    let moves = |set: usize, read, direction| {
        let from = (0..automaton.states().len()).filter(|q| set >> q & 1 == 1);
        from.flat_map(|q| automaton.targets(q, read, direction)).fold(0, |set, q| set | 1 << q)
    };
    let fits = |read, [before, here, after]: [usize; 3]| {
        moves(here, read, Left) & !before == 0 && moves(here, read, Right) & !after == 0
    };
    // A state is the sets of the last cell and of the next.
    let mut nfa = Nfa::new(automaton.alphabet(), sets * sets);
    for (last, next) in iproduct!(0..sets, 0..sets) {
        let state = last * sets + next;
        let starts = last >> automaton.initial() & 1 == 1 && fits(LeftMarker, [0, last, next]);
        let before = if checks_left_moves_on_the_marker { last } else { sets - 1 };
        nfa.initial.extend(starts.then_some(state));
        nfa.finals.extend(fits(RightMarker, [before, next, 0]).then_some(state));
        for (letter, after) in iproduct!(0..automaton.alphabet().len(), 0..sets) {
            let step = (state, Some(letter), next * sets + after);
            nfa.moves.extend(fits(Letter(letter), [last, next, after]).then_some(step));
        }
    }
    nfa
}

fn vardis_complement(is_right: bool) -> Routine<'static> {
    Routine::of("Vardi", Kind::TwoWay, Complement, move |operands| match operands.two_way()[0] {
        small if small.states().len() <= 3 => Ok(vardi(small, is_right)),
        _ => Err(BuildError::Skipped("too many sets".into())),
    })
}

#[test]
fn vardis_complement_is_right_unless_it_forgets_the_left_moves_on_the_marker() {
    assert_proved(vardis_complement(true), 3);
    finds_from_every_seed(vardis_complement(false), Property::Agreement, 2);
}

#[test]
fn a_slip_on_2dfas_shrinks_to_a_2dfa() {
    for find in finds_from_every_seed(by_way_of_dfas(TWO_DFA, Identity, 1), Property::Agreement, 4)
    {
        assert!(TWO_DFA.includes(find.case().input.as_operands().unwrap().two_way()[0]));
    }
}

#[rstest]
fn halting_is_decided_as_a_search_of_the_short_words_decides_it(
    #[values(Kind::TwoWay, TWO_DFA)] kind: Kind,
) {
    let (routine, mut refuted) = (copy(kind).claiming_to_halt(), 0);
    for automaton in drawn(kind, 3) {
        let operands = routine.operands(&[automaton.clone().into()]).unwrap();
        let search = Search::over([routine.clone().into()]).given([operands]).all_words();
        let findings = search.attempts(0).run().unwrap();
        let first = all_words(automaton.alphabet().len(), 4).find(|word| loops(&automaton, word));
        match findings.counterexamples().first().map(Counterexample::word) {
            Some(word) => {
                assert!(loops(&automaton, word));
                assert_eq!(first.map_or(5, |one| one.len()), word.len().min(5));
                refuted += 1;
            }
            None => assert_eq!(
                (first, findings.evidence().of(Property::Halting).status),
                (None, Status::Proved)
            ),
        }
    }
    assert!((40..160).contains(&refuted), "{refuted}");
}

/// It drops each move to the left that the next move is sure to undo, and takes that for all the loops.
fn without_bounces(automaton: &Automaton) -> Automaton {
    let undoes = |t: &Transition, back: &Transition| {
        (back.from, back.to, back.direction) == (t.to, t.from, Right)
    };
    let is_a_bounce = |t: &&Transition| {
        let cells = (0..automaton.alphabet().len()).map(Letter).chain([LeftMarker]);
        let is_undone =
            |read| automaton.transitions().iter().any(|back| back.read == read && undoes(t, back));
        t.direction == Left && cells.into_iter().all(is_undone)
    };
    let moves = automaton.transitions().iter().filter(|t| !is_a_bounce(t)).copied().collect_vec();
    let n = automaton.states().len();
    let finals = (0..n).filter(|&state| automaton.is_final(state)).collect_vec();
    Automaton::over_alphabet_of(automaton, TWO_DFA, n, automaton.initial(), &finals, &moves)
        .unwrap()
}

#[test]
fn a_loop_that_is_left_in_is_shown_and_archived() {
    let routine = Routine::of("no bounces", TWO_DFA, Identity, |given| {
        Ok(without_bounces(given.two_way()[0]))
    });
    let subject = AnySubject::from(routine.clone()).claiming("halting".parse().unwrap());
    for find in finds_from_every_seed(subject, Property::Halting, 2) {
        assert!(find.to_string().contains("this loop, as state@cell: q"), "{find}");
        let stored = Counterexample::from_json(&find.to_json()).unwrap();
        assert!(matches!(stored.replay_as(&routine.clone().into()), Ok(Replay::Fails(_))));
    }
}

#[test]
fn a_cycle_of_epsilon_moves_is_an_endless_run_just_where_it_can_be_reached() {
    let with_a_cycle = |is_reached: bool| {
        let routine = Routine::new("cycle", Identity, move |operands| {
            let mut nfa = operands[0].clone();
            let state = nfa.add_state();
            nfa.moves.push((state, None, state));
            nfa.moves.extend(is_reached.then_some((nfa.initial[0], Some(0), state)));
            nfa
        });
        routine.claiming_to_halt()
    };
    assert_eq!(
        assert_proved(with_a_cycle(false), 4).evidence().of(Property::Halting).status,
        Status::Proved
    );
    assert_eq!(finds_from_every_seed(with_a_cycle(true), Property::Halting, 1)[0].word(), [0]);
}

/// It rejects the words of fewer than two letters, and claims to be right from this length on.
struct OnLongWords(usize);

impl Construction for OnLongWords {
    fn name(&self) -> &str {
        "on long words"
    }

    fn kind(&self) -> Kind {
        Kind::OneWay
    }

    fn build(&self, automaton: &Automaton) -> Result<Built, BuildError> {
        let n = automaton.states().len();
        let copy = |(layer, &t): (usize, &Transition)| Transition {
            from: layer * n + t.from,
            to: (layer + 1).min(2) * n + t.to,
            ..t
        };
        let moves = iproduct!(0..3, automaton.transitions()).map(copy).collect_vec();
        let finals = (0..n).filter(|&q| automaton.is_final(q)).map(|q| 2 * n + q).collect_vec();
        let answer = Automaton::over_alphabet_of(
            automaton,
            Kind::OneWay,
            3 * n,
            automaton.initial(),
            &finals,
            &moves,
        )?;
        Ok(Built::from_automaton(&answer, automaton).agreeing_from(self.0))
    }
}

#[test]
fn an_answer_is_held_to_its_words_from_the_length_that_it_claims() {
    let findings = assert_proved(&OnLongWords(2) as &dyn Construction, 4);
    assert_eq!(findings.evidence().of(Property::Agreement).agrees_from, Some(2));
    let finds = finds_from_every_seed(&OnLongWords(1) as &dyn Construction, Property::Agreement, 1);
    assert!(finds.iter().all(|find| find.word() == [0]));
}

#[rstest]
#[case::not_minimized("minimal", "apart")]
#[case::several_initial_states("deterministic", "several initial states")]
fn a_claim_of_the_user_on_a_shape_is_broken_with_no_word(
    #[case] claim: &'static str,
    #[case] observed: &str,
) {
    let routine = Routine::new("subsets", Identity, move |operands| {
        let mut dfa = determinized(&operands[0], usize::MAX, |set| meets(set, &operands[0].finals));
        // An idle state that starts too changes no verdict.
        let idle = (claim == "deterministic").then(|| dfa.add_state());
        dfa.initial.extend(idle);
        dfa
    });
    assert_proved(routine.clone(), 4);
    let subject = AnySubject::from(routine).claiming(claim.parse().unwrap());
    for find in finds_from_every_seed(subject, Property::Size, 2) {
        let text = find.to_string();
        assert!(text.contains(observed) && !text.contains("ε") && !text.contains(" run"), "{text}");
        assert_eq!(find.claim().unwrap().to_string(), claim);
    }
}
