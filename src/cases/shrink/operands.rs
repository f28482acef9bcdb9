//! Edits of a routine's operands: of their letters together, and of the rest one automaton at a time.

use itertools::{Itertools, iproduct};

use super::automaton::{with_fewer_letters, with_fewer_states};
use super::{Edits, Rank, lower, word};
use crate::model::{Case, Nfa, Operands, Word, letter_name};

type Automata = Box<dyn Iterator<Item = (Vec<Nfa>, Word)>>;

/// The edits of pass number `pass`, or `None` after the last. No edit adds an ε-move or an initial state.
pub(crate) fn smaller(case: &Case<Operands>, pass: usize) -> Option<Edits<Operands>> {
    let (automata, word) = (case.input.automata().to_vec(), case.word.clone());
    let edits: Automata = match pass {
        0 => return Some(word::smaller(case)),
        1 => Box::new(fewer_letters(automata, word)),
        2 => each(automata, word, fewer_states),
        3 => each(automata, word, fewer_parts),
        4 => each(automata, word, entered_later),
        5 => Box::new(plain_names(automata).into_iter().map(move |edit| (edit, word.clone()))),
        6 if case.input.n() <= 16 => each(automata, word, rewired),
        _ => return None,
    };
    let (operation, lists_initial) = (case.input.operation(), case.input.lists_initial);
    let edits = edits.filter(|(automata, _)| automata.iter().all(|nfa| !nfa.initial.is_empty()));
    let cases = edits.filter_map(move |(automata, word)| {
        Some(Case {
            input: Operands::new(operation, automata).ok()?.listing_initial(lists_initial),
            word,
        })
    });
    Some(lower(rank, case, cases))
}

fn rank(Case { input, word }: &Case<Operands>) -> Rank {
    let total = |count: fn(&Nfa) -> usize| input.automata().iter().map(count).sum();
    let own_names = |nfa: &Nfa| {
        let plain = with_plain_letters(with_plain_states(nfa.clone()));
        let names = nfa.states.iter().chain(&nfa.alphabet);
        names
            .zip(plain.states.iter().chain(&plain.alphabet))
            .filter(|(name, plain)| name != plain)
            .count()
    };
    let details = input.automata().iter().flat_map(|nfa| {
        let moves = nfa
            .moves
            .iter()
            .flat_map(|&(from, letter, to)| [from, letter.map_or(0, |index| index + 1), to]);
        nfa.initial.iter().copied().chain(moves).chain(nfa.finals.iter().copied())
    });
    Rank {
        states: total(Nfa::n),
        length: word.len(),
        transitions: total(|nfa| nfa.moves.len()),
        counts: vec![
            input.alphabet().len(),
            total(|nfa| nfa.initial.len() + nfa.finals.len()),
            total(own_names),
        ],
        word: word.clone(),
        details: details.collect(),
    }
}

/// The `edits` of each automaton in turn, beside the other as it is.
fn each<I: Iterator<Item = Nfa> + 'static>(
    automata: Vec<Nfa>,
    word: Word,
    edits: fn(Nfa) -> I,
) -> Automata {
    Box::new((0..automata.len()).flat_map(move |index| {
        let (automata, word) = (automata.clone(), word.clone());
        edits(automata[index].clone()).map(move |edit| {
            let mut automata = automata.clone();
            automata[index] = edit;
            (automata, word.clone())
        })
    }))
}

fn edited(nfa: &Nfa, edit: impl FnOnce(&mut Nfa)) -> Nfa {
    let mut nfa = nfa.clone();
    edit(&mut nfa);
    nfa
}

fn fewer_letters(automata: Vec<Nfa>, word: Word) -> impl Iterator<Item = (Vec<Nfa>, Word)> {
    with_fewer_letters(automata[0].alphabet.len(), word).map(move |((image, count), word)| {
        let mapped = |nfa| edited(nfa, |nfa| nfa.map_letters(&image, count));
        (automata.iter().map(mapped).collect(), word)
    })
}

fn fewer_states(nfa: Nfa) -> impl Iterator<Item = Nfa> {
    let used =
        nfa.moves.iter().flat_map(|&(from, _, to)| [from, to]).chain(nfa.initial.clone()).collect();
    with_fewer_states(nfa.n(), used, None)
        .map(move |(image, count)| edited(&nfa, |nfa| nfa.map_states(&image, count)))
}

/// Without some moves, one final state or one initial state.
fn fewer_parts(nfa: Nfa) -> impl Iterator<Item = Nfa> {
    let finals =
        (0..nfa.finals.len()).map(|index| edited(&nfa, |nfa| _ = nfa.finals.remove(index)));
    let initial =
        (0..nfa.initial.len()).map(|index| edited(&nfa, |nfa| _ = nfa.initial.remove(index)));
    let ends = finals.chain(initial).take(256).collect_vec();
    let ranges = word::chunks(nfa.moves.len()).filter(|range| !(3..=6).contains(&range.len()));
    ranges.map(move |range| edited(&nfa, |nfa| drop(nfa.moves.drain(range)))).chain(ends)
}

/// One move is cut out: its target takes the place of its source, which a DFA's merge could not do.
fn entered_later(nfa: Nfa) -> impl Iterator<Item = Nfa> {
    nfa.moves.clone().into_iter().filter(|(from, _, to)| from != to).map(move |(gone, _, heir)| {
        edited(&nfa, |nfa| {
            nfa.moves.retain(|&(from, ..)| from != gone);
            nfa.finals.retain(|&state| state != gone);
            let number = |state: usize| Some(state - usize::from(state > gone));
            let image = (0..nfa.n())
                .map(|state| number(if state == gone { heir } else { state }))
                .collect_vec();
            nfa.map_states(&image, nfa.n() - 1);
        })
    })
}

/// One end of one move at a lower state, or two states under each other's numbers.
fn rewired(nfa: Nfa) -> impl Iterator<Item = Nfa> {
    let moved = iproduct!(0..nfa.moves.len(), 0..nfa.n()).flat_map(|(index, state)| {
        [
            edited(&nfa, |nfa| nfa.moves[index].0 = state),
            edited(&nfa, |nfa| nfa.moves[index].2 = state),
        ]
    });
    let swapped =
        iproduct!(0..nfa.n(), 0..nfa.n()).filter(|(one, other)| one < other).map(|(one, other)| {
            let mut image = (0..nfa.n()).map(Some).collect_vec();
            image.swap(one, other);
            Nfa {
                states: nfa.states.clone(),
                ..edited(&nfa, |nfa| nfa.map_states(&image, image.len()))
            }
        });
    moved.chain(swapped).collect_vec().into_iter()
}

/// Standard names for all letters, for all states, and for the states of each automaton.
fn plain_names(automata: Vec<Nfa>) -> Vec<Vec<Nfa>> {
    let all = |rename: fn(Nfa) -> Nfa| automata.iter().cloned().map(rename).collect_vec();
    let one = (0..automata.len()).map(|index| {
        let mut automata = automata.clone();
        automata[index] = with_plain_states(automata[index].clone());
        automata
    });
    [all(with_plain_letters), all(with_plain_states)].into_iter().chain(one).collect()
}

fn with_plain_states(nfa: Nfa) -> Nfa {
    Nfa { states: Nfa::new(&[], nfa.n()).states, ..nfa }
}

fn with_plain_letters(nfa: Nfa) -> Nfa {
    Nfa { alphabet: (0..nfa.alphabet.len()).map(letter_name).collect(), ..nfa }
}
