//! Edits of a routine's operands: of their letters together, and of the rest one automaton at a time.

use itertools::{Itertools, iproduct};

use super::automaton::{self, with_fewer_letters, with_fewer_states};
use super::{Rank, SmallerCases, expression, lower, word};
use crate::model::{
    Case, Draft, Expression, Nfa, Operand, Operands, Word, letter_name, mapped_names,
};

type SmallerOperandLists = Box<dyn Iterator<Item = (Vec<Operand>, Word)>>;

/// The edits of pass number `pass`, or `None` after the last. No edit adds an ε-move or an initial state.
pub(crate) fn smaller(case: &Case<Operands>, pass: usize) -> Option<SmallerCases<Operands>> {
    let Case { input, word } = case.clone();
    let list = input.list.to_vec();
    let edits: SmallerOperandLists = match pass {
        0 => return Some(word::smaller(case)),
        1 => Box::new(fewer_letters(list, word)),
        2 => each(list, word, with_a_state_less),
        3 => each(list, word, with_a_part_less),
        4 => each(list, word, with_a_move_cut_out),
        5 => Box::new(together(list).map(move |edit| (edit, word.clone()))),
        6 => Box::new(plain_names(list).into_iter().map(move |edit| (edit, word.clone()))),
        7 if input.n() <= 16 => each(list, word, rearranged),
        _ => return None,
    };
    let cases = edits
        .filter_map(move |(list, word)| Some(Case { input: input.with_operands(list)?, word }));
    Some(lower(rank, case, cases))
}

fn rank(Case { input, word }: &Case<Operands>) -> Rank {
    let total = |count: fn(&Operand) -> usize| input.list.iter().map(count).sum();
    // Its initial and final states count, and the rest only breaks ties.
    let ends_and_details = |operand: &Operand| match operand {
        Operand::OneWay(Nfa { initial, moves, finals, .. }) => {
            let moves = moves.iter().flat_map(|&(p, a, q)| [p, a.map_or(0, |a| a + 1), q]);
            let details = initial.iter().copied().chain(moves).chain(finals.iter().copied());
            (initial.len() + finals.len(), details.collect())
        }
        Operand::TwoWay(input) => {
            let rank = automaton::rank(&Case { input: input.clone(), word: Word::new() });
            (input.finals().count(), [vec![input.initial()], rank.details].concat())
        }
        Operand::Expression(tree, _) => (0, tree.to_string().bytes().map(usize::from).collect()),
    };
    let (ends, details): (Vec<_>, Vec<_>) = input.list.iter().map(ends_and_details).unzip();
    Rank {
        states: total(Operand::n),
        length: word.len(),
        transitions: total(Operand::transition_count),
        counts: vec![
            input.alphabet().len(),
            ends.iter().sum(),
            total(Operand::nonstandard_name_count),
        ],
        word: word.clone(),
        details: details.concat(),
    }
}

type SmallerOperands = Box<dyn Iterator<Item = Operand>>;

/// The `edits` of each operand in turn, beside the other as it is.
fn each(
    list: Vec<Operand>,
    word: Word,
    edits: fn(Operand) -> SmallerOperands,
) -> SmallerOperandLists {
    Box::new((0..list.len()).flat_map(move |index| {
        let (list, word) = (list.clone(), word.clone());
        edits(list[index].clone()).map(move |edit| {
            let mut list = list.clone();
            list[index] = edit;
            (list, word.clone())
        })
    }))
}

/// Each operand in place of the other, and then like edits of both. An edit of just one would seldom keep
/// two languages equal.
fn together(list: Vec<Operand>) -> impl Iterator<Item = Vec<Operand>> {
    let alike = |(one, other): (Operand, Operand)| {
        let copies = [(one.clone(), one.clone()), (other.clone(), other.clone())];
        let edits = [with_a_part_less, with_a_state_less]
            .map(|edits| edits(one.clone()).zip(edits(other.clone())));
        copies.into_iter().chain(edits.into_iter().flatten()).map(|(one, other)| vec![one, other])
    };
    list.into_iter().collect_tuple().into_iter().flat_map(alike)
}

fn one_way(edits: impl Iterator<Item = Nfa> + 'static) -> SmallerOperands {
    Box::new(edits.filter(|nfa| !nfa.initial.is_empty()).map(Operand::OneWay))
}

fn two_way(edits: impl Iterator<Item = Draft> + 'static) -> SmallerOperands {
    Box::new(edits.map(|draft| Operand::TwoWay(draft.finish())))
}

fn of_tree(
    tree: Expression,
    alphabet: Vec<String>,
    edits: fn(&Expression) -> Vec<Expression>,
) -> SmallerOperands {
    Box::new(
        expression::at_each_node(tree, edits)
            .map(move |edit| Operand::Expression(edit, alphabet.clone())),
    )
}

fn with_a_state_less(operand: Operand) -> SmallerOperands {
    match operand {
        Operand::OneWay(nfa) => one_way(fewer_states(nfa)),
        Operand::TwoWay(automaton) => two_way(automaton::fewer_states(automaton)),
        Operand::Expression(tree, alphabet) => of_tree(tree, alphabet, expression::a_part_of),
    }
}

fn with_a_part_less(operand: Operand) -> SmallerOperands {
    match operand {
        Operand::OneWay(nfa) => one_way(fewer_parts(nfa)),
        Operand::TwoWay(automaton) => two_way(automaton::fewer_transitions(automaton)),
        Operand::Expression(tree, alphabet) => of_tree(tree, alphabet, expression::fewer_parts),
    }
}

fn with_a_move_cut_out(operand: Operand) -> SmallerOperands {
    let Operand::OneWay(nfa) = operand else { return Box::new(std::iter::empty()) };
    one_way(entered_later(nfa))
}

fn rearranged(operand: Operand) -> SmallerOperands {
    match operand {
        Operand::OneWay(nfa) => one_way(rewired(nfa)),
        Operand::TwoWay(automaton) => two_way(automaton::rewired(automaton)),
        Operand::Expression(tree, alphabet) => of_tree(tree, alphabet, expression::rearranged),
    }
}

fn edited(nfa: &Nfa, edit: impl FnOnce(&mut Nfa)) -> Nfa {
    let mut nfa = nfa.clone();
    edit(&mut nfa);
    nfa
}

fn fewer_letters(list: Vec<Operand>, word: Word) -> impl Iterator<Item = (Vec<Operand>, Word)> {
    let names = list[0].alphabet().to_vec();
    with_fewer_letters(names.len(), word).filter_map(move |((image, count), word)| {
        let alphabet = mapped_names(&names, &image, count);
        Some((
            list.iter().map(|one| one.with_letters_mapped(&alphabet, &image)).try_collect().ok()?,
            word,
        ))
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

/// Standard names for all letters, for all states, and for the states of each operand.
fn plain_names(list: Vec<Operand>) -> Vec<Vec<Operand>> {
    let letters = 0..list[0].alphabet().len();
    let (alphabet, same): (Vec<_>, Vec<_>) = letters.map(|a| (letter_name(a), Some(a))).unzip();
    let plain_letters =
        list.iter().flat_map(|one| one.with_letters_mapped(&alphabet, &same)).collect();
    let plain_states = |only: Option<usize>| {
        let named = |(index, one): (usize, &Operand)| match only.is_none_or(|only| only == index) {
            true => one.with_states((0..).map(|state| format!("q{state}"))),
            false => one.clone(),
        };
        list.iter().enumerate().map(named).collect()
    };
    [plain_letters].into_iter().chain([None, Some(0), Some(1)].map(plain_states)).collect()
}
