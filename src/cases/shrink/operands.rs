//! Edits of a routine's operands: of their letters together, and of the rest one automaton at a time.

use itertools::Itertools;

use super::draft::{self, tie_breakers, with_fewer_letters};
use super::{Rank, SmallerCases, expression, lower, word};
use crate::model::{Case, Draft, Expression, Operand, Operands, Word, letter_name, mapped_names};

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
        Operand::OneWay(draft) => ends_and_tie_breakers(draft),
        Operand::TwoWay(automaton) => ends_and_tie_breakers(automaton.as_draft()),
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

/// How many initial and final states `draft` has, and the numbers that break ties.
fn ends_and_tie_breakers(draft: &Draft) -> (usize, Vec<usize>) {
    (draft.initial.len() + draft.final_states().count(), tie_breakers(draft))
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

/// The edits of `operand`: by `of_draft` if it is an automaton, and by `of_node` at each node if it
/// is an expression.
fn edits_of<I: Iterator<Item = Draft> + 'static>(
    operand: Operand,
    of_draft: fn(Draft) -> I,
    of_node: fn(&Expression) -> Vec<Expression>,
) -> SmallerOperands {
    match operand {
        Operand::OneWay(draft) => Box::new(of_draft(draft).map(Operand::from)),
        Operand::TwoWay(automaton) => Box::new(of_draft(automaton.draft()).map(Operand::from)),
        Operand::Expression(tree, alphabet) => {
            let trees = expression::at_each_node(tree, of_node);
            Box::new(trees.map(move |tree| Operand::Expression(tree, alphabet.clone())))
        }
    }
}

fn with_a_state_less(operand: Operand) -> SmallerOperands {
    edits_of(operand, draft::fewer_states, expression::a_part_of)
}

fn with_a_part_less(operand: Operand) -> SmallerOperands {
    edits_of(operand, draft::fewer_transitions, expression::fewer_parts)
}

fn with_a_move_cut_out(operand: Operand) -> SmallerOperands {
    let Operand::OneWay(draft) = operand else { return Box::new(std::iter::empty()) };
    Box::new(draft::one_move_cut_out(draft).map(Operand::from))
}

fn rearranged(operand: Operand) -> SmallerOperands {
    let of_draft =
        |draft: Draft| draft::rewired(draft.clone()).chain(draft::two_states_swapped(draft));
    edits_of(operand, of_draft, expression::rearranged)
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
