//! A small automata library, right and with the slips that people make, on trial as `Routine`s.

use hennie::Operation::{
    Complement, Concatenation, Difference, Identity, Intersection, Reverse, Star, Union,
};
use hennie::{
    AnySubject, Counterexample, Nfa, Operands, Operation, Property, Replay, Routine, Search,
    Status, testing,
};
use itertools::{Itertools, iproduct};
use proptest::proptest;
use rstest::rstest;
use std::collections::BTreeSet;

use crate::support::{all_words, seeded};

type Set = BTreeSet<usize>;

pub fn after(nfa: &Nfa, set: &Set, letter: Option<usize>) -> Set {
    nfa.moves
        .iter()
        .filter(|own| own.1 == letter && set.contains(&own.0))
        .map(|own| own.2)
        .collect()
}

pub fn closed(nfa: &Nfa, set: Set, hops: usize) -> Set {
    let more = &set | &after(nfa, &set, None);
    if hops == 0 || more == set { set } else { closed(nfa, more, hops - 1) }
}

pub fn accepts(nfa: &Nfa, word: &[usize]) -> bool {
    let close = |set| closed(nfa, set, usize::MAX);
    let start = close(nfa.initial.iter().copied().collect());
    let last = word.iter().fold(start, |set, &letter| close(after(nfa, &set, Some(letter))));
    nfa.finals.iter().any(|state| last.contains(state))
}

/// Complete, and with a closure of at most `hops` ε-moves.
pub fn determinized(nfa: &Nfa, hops: usize, is_final: impl Fn(&Set) -> bool) -> Nfa {
    let mut sets =
        indexmap::IndexSet::from([closed(nfa, nfa.initial.iter().copied().collect(), hops)]);
    let mut dfa = Nfa::new(&nfa.alphabet, 0);
    while let Some(set) = sets.get_index(dfa.states.len()).cloned() {
        let from = dfa.add_state();
        dfa.finals.extend(is_final(&set).then_some(from));
        for letter in (0..nfa.alphabet.len()).map(Some) {
            dfa.moves.push((
                from,
                letter,
                sets.insert_full(closed(nfa, after(nfa, &set, letter), hops)).0,
            ));
        }
    }
    dfa.initial = vec![0];
    dfa
}

pub fn meets(set: &Set, states: &[usize]) -> bool {
    states.iter().any(|state| set.contains(state))
}

/// The second, with its states numbered after those of the first, and the union of the two.
fn side_by_side(first: &Nfa, second: &Nfa) -> (Nfa, Nfa) {
    let (n, mut second, mut both) = (first.states.len(), second.clone(), first.clone());
    second.initial.iter_mut().chain(&mut second.finals).for_each(|state| *state += n);
    second.moves.iter_mut().for_each(|own| *own = (own.0 + n, own.1, own.2 + n));
    both.states.extend(second.states.clone());
    both.initial.extend(&second.initial);
    both.finals.extend(&second.finals);
    both.moves.extend(&second.moves);
    (second, both)
}

fn link(nfa: &mut Nfa, from: &[usize], to: &[usize]) {
    nfa.moves.extend(iproduct!(from, to).map(|(&from, &to)| (from, None, to)));
}

pub fn right(operation: Operation, operands: &[Nfa]) -> Nfa {
    let (first, mut nfa) = (&operands[0], operands[0].clone());
    let (second, mut both) = side_by_side(first, &operands[operands.len() - 1]);
    match operation {
        Identity => nfa = determinized(first, usize::MAX, |set| meets(set, &first.finals)),
        Complement => nfa = determinized(first, usize::MAX, |set| !meets(set, &first.finals)),
        Reverse => {
            std::mem::swap(&mut nfa.initial, &mut nfa.finals);
            nfa.moves.iter_mut().for_each(|own| *own = (own.2, own.1, own.0));
        }
        Star => {
            link(&mut nfa, &first.finals, &first.initial);
            let empty = nfa.add_state();
            nfa.initial.push(empty);
            nfa.finals.push(empty);
        }
        Union => nfa = both,
        Concatenation => {
            link(&mut both, &first.finals, &second.initial);
            (both.initial, both.finals) = (nfa.initial, second.finals);
            nfa = both;
        }
        _ => {
            let is_final = |set: &Set| {
                meets(set, &first.finals)
                    && meets(set, &second.finals) == (operation == Intersection)
            };
            nfa = determinized(&both, usize::MAX, is_final);
        }
    }
    nfa
}

/// The two always move together.
fn product(first: &Nfa, second: &Nfa, second_finals: &[usize]) -> Nfa {
    let pair = |(one, other): (&usize, &usize)| one * second.states.len() + other;
    let mut nfa = Nfa::new(&first.alphabet, first.states.len() * second.states.len());
    nfa.initial = iproduct!(&first.initial, &second.initial).map(pair).collect();
    nfa.finals = iproduct!(&first.finals, second_finals).map(pair).collect();
    let together = iproduct!(&first.moves, &second.moves).filter(|(a, b)| a.1 == b.1);
    nfa.moves = together.map(|(a, b)| (pair((&a.0, &b.0)), a.1, pair((&a.2, &b.2)))).collect();
    nfa
}

fn not_final(nfa: &Nfa) -> Vec<usize> {
    (0..nfa.states.len()).filter(|state| !nfa.finals.contains(state)).collect()
}

fn slip(operation: Operation, operands: &[Nfa]) -> Nfa {
    let (first, last) = (&operands[0], &operands[operands.len() - 1]);
    let (mut nfa, (second, mut both)) = (first.clone(), side_by_side(first, last));
    match operation {
        // The closure follows one ε-move only.
        Identity => nfa = determinized(first, 1, |set| meets(set, &first.finals)),
        // A partial DFA is not completed first.
        Complement => nfa.finals = not_final(first),
        // Only one final state becomes initial.
        Reverse => {
            nfa = right(Reverse, operands);
            nfa.initial.truncate(1);
        }
        // The old initial state is made final, though moves may lead back to it.
        Star => {
            link(&mut nfa, &first.finals, &first.initial);
            nfa.finals.extend(&first.initial);
        }
        // The first initial state is used as the new one, likewise.
        Union => {
            link(&mut both, &first.initial, &second.initial);
            both.initial = nfa.initial;
            nfa = both;
        }
        // Neither can take an ε-move alone.
        Intersection => nfa = product(first, last, &last.finals),
        // The second is complemented without being completed.
        Difference => nfa = product(first, last, &not_final(last)),
        // The final states of the first take over the moves of the second, and stop being final even if it has ε.
        _ => {
            let onwards = second.moves.iter().filter(|own| second.initial.contains(&own.0));
            both.moves
                .extend(iproduct!(&first.finals, onwards).map(|(&from, own)| (from, own.1, own.2)));
            (both.initial, both.finals) = (nfa.initial, second.finals);
            nfa = both;
        }
    }
    nfa
}

fn slipping(operation: Operation) -> AnySubject<'static> {
    let routine = Routine::new("slip", operation, move |operands| slip(operation, operands));
    match operation {
        Identity | Intersection => routine.epsilon_moves().into(),
        Complement | Difference => routine.on_dfas().into(),
        _ => routine.into(),
    }
}

fn with_all_forms(operation: Operation) -> AnySubject<'static> {
    Routine::new("right", operation, move |operands| right(operation, operands))
        .epsilon_moves()
        .initial_states()
        .into()
}

fn drawn(subject: AnySubject) -> Vec<Operands> {
    let cases = Search::over([subject]).states(5).automata(200).cases().unwrap();
    cases.map(|(input, _)| input.as_operands().unwrap().clone()).collect()
}

#[rstest]
fn a_right_routine_is_proved_and_agrees_with_the_definition(
    #[values(Identity, Complement, Reverse, Star, Union, Intersection, Difference, Concatenation)]
    operation: Operation,
) {
    let subject = with_all_forms(operation);
    let findings = Search::over([subject.clone()]).automata(150).max_states(6).run().unwrap();
    findings.assert_holds();
    assert_eq!(findings.evidence().of(Property::Agreement).status, Status::Proved);
    // A proof that closes never asks the definition, so these words do.
    proptest!(seeded(150), |(case in testing::cases_of(&subject, None, 4))| {
        testing::holds(&subject, &case, Property::Agreement)?;
    });
}

#[rstest]
fn a_slip_is_found_from_every_seed_and_shrinks_to_three_states(
    #[values(Identity, Complement, Reverse, Star, Union, Intersection, Difference, Concatenation)]
    operation: Operation,
) {
    for seed in 1..=20 {
        let findings = Search::over([slipping(operation)]).seed(seed).run().unwrap();
        let find = findings.counterexamples().first().unwrap_or_else(|| panic!("seed {seed}"));
        assert!(
            find.property() == Property::Agreement && find.case().input.states() <= 3,
            "seed {seed}: {find}"
        );
        let operands = find.case().input.as_operands().unwrap().automata();
        assert_ne!(
            accepts(&slip(operation, operands), find.word()),
            accepts(&right(operation, operands), find.word())
        );
    }
}

#[rstest]
#[case(Identity, "by this run, as state@cell")]
#[case(Reverse, "So the reverse has")]
#[case(Star, "cannot be cut into words")]
#[case(Difference, "The second automaton rejects")]
#[case(Concatenation, "So the concatenation has")]
fn a_find_is_explained_and_archived_as_it_was_sent(
    #[case] operation: Operation,
    #[case] sentence: &str,
) {
    let folder = tempfile::tempdir().unwrap();
    let findings = Search::over([slipping(operation)]).archive(folder.path()).run().unwrap();
    let find = &findings.counterexamples()[0];
    assert!(find.to_string().contains(sentence), "{find}");
    let stored = Counterexample::open(find.file().unwrap()).unwrap();
    assert_eq!(stored.case(), find.case());
    assert!(matches!(stored.replay_as(&slipping(operation)), Ok(Replay::Fails(_))));
}

#[test]
fn most_drawn_epsilon_moves_and_initial_states_matter() {
    let all =
        drawn(with_all_forms(Identity)).iter().map(|own| own.automata()[0].clone()).collect_vec();
    let differ = |one: &Nfa, other: &Nfa| {
        all_words(one.alphabet.len(), 4).any(|word| accepts(one, &word) != accepts(other, &word))
    };
    let (mut silent, mut initial) = (Vec::new(), Vec::new());
    for nfa in &all {
        let without = |edit: &dyn Fn(&mut Nfa)| {
            let mut less = nfa.clone();
            edit(&mut less);
            differ(nfa, &less)
        };
        let places = nfa.moves.iter().positions(|own| own.1.is_none());
        silent.extend(places.map(|index| without(&|less| _ = less.moves.remove(index))));
        let several = (0..nfa.initial.len()).filter(|_| nfa.initial.len() > 1);
        initial.extend(several.map(|index| without(&|less| _ = less.initial.remove(index))));
    }
    for (what, matter) in [("ε-moves", silent), ("initial states", initial)] {
        let count = matter.iter().filter(|&&matters| matters).count();
        println!("{count} of {} {what} change a verdict", matter.len());
        assert!(count > 100 && 2 * count > matter.len());
    }

    let count = |has: &dyn Fn(&Nfa, usize, usize) -> bool| {
        let has_one = |nfa: &&Nfa| {
            nfa.moves.iter().any(|own| own.1.is_none() && own.0 != own.2 && has(nfa, own.0, own.2))
        };
        all.iter().filter(has_one).count()
    };
    let from_the_start = count(&|nfa, from, _| nfa.initial.contains(&from));
    let into_a_final_state = count(&|nfa, _, to| nfa.finals.contains(&to));
    let in_chains = count(&|nfa, from, to| {
        after(nfa, &[to].into(), None).iter().any(|&next| next != from && next != to)
    });
    let in_cycles = count(&|nfa, from, to| closed(nfa, [to].into(), 9).contains(&from));
    assert!(
        [from_the_start, into_a_final_state, in_chains, in_cycles].iter().all(|&count| count >= 20)
    );
}

#[test]
fn drawn_pairs_interact() {
    let pairs = drawn(Routine::new("pairs", Union, |operands| right(Union, operands)).into());
    let count = |holds: &dyn Fn(&Set, &Set) -> bool| {
        let language = |nfa: &Nfa| {
            all_words(nfa.alphabet.len(), 4).positions(|word| accepts(nfa, &word)).collect()
        };
        pairs
            .iter()
            .filter(|pair| holds(&language(&pair.automata()[0]), &language(&pair.automata()[1])))
            .count()
    };
    let overlap = count(&|a, b| !a.is_disjoint(b) && !a.is_subset(b) && !b.is_subset(a));
    let one_inside = count(&|a, b| !a.is_empty() && a.is_subset(b) && a != b);
    let one_has_the_empty_word = count(&|a, b| a.contains(&0) != b.contains(&0));
    let share_a_name = |pair: &&Operands| {
        pair.automata()[0].states.iter().any(|name| pair.automata()[1].states.contains(name))
    };
    let counts =
        [overlap, one_inside, one_has_the_empty_word, pairs.iter().filter(share_a_name).count()];
    assert!(counts.iter().all(|&count| count >= 20), "{counts:?}");
}

#[test]
fn all_pairs_of_a_size_can_be_gone_through() {
    let search = |subject| Search::over([subject]).states(1).exhaustive(None).run().unwrap();
    search(Routine::new("right", Difference, |operands| right(Difference, operands)).into())
        .assert_holds();
    assert_eq!(search(slipping(Difference)).counterexamples().len(), 1);
}

#[test]
fn an_answer_that_is_no_automaton_is_a_crash() {
    let broken = Routine::new("broken", Identity, |operands| {
        let mut nfa = operands[0].clone();
        nfa.finals.push(nfa.states.len());
        nfa
    });
    let findings = Search::over([broken.into()]).run().unwrap();
    assert!(findings.counterexamples()[0].failure().observed.contains("out of range"));
}
