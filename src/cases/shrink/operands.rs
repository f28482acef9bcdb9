//! Shrinks a case of a user's routine, such as its union or its test for equality.
//!
//! The case's input is the routine's one or two *operands*, each of which is an automaton or a
//! regular expression. Letters are edited in all of them at once, even if each has an alphabet of
//! its own. Most other edits change one operand at a time. No edit adds an ε-move, an initial state
//! or a second alphabet, which the routine might not take.
//!
//! The edits come in numbered groups, the *passes*, with the boldest first. An edit is proposed
//! only if it lowers the case's [`rank`], which orders cases by how simple they are, so that
//! shrinking ends.
//!
//! An expression counts as having one state for each place where it has a letter, and one
//! transition for each operator. The *standard names* are `q0`, `q1`, … for states and `a`, `b`, …
//! for letters.

use std::collections::HashMap;

use indexmap::IndexSet;
use itertools::Itertools;

use super::rank::{Rank, ranked_lower};
use super::shrinker::SmallerCases;
use super::{draft, expression, expression_text, word};
use crate::model::{
    Case, Draft, Expression, Letter, Operand, Operands, WrittenExpression, mapped_names, state_name,
};

/// Edited versions of one operand.
type SmallerOperands = Box<dyn Iterator<Item = Operand>>;

/// Edited versions of the list of all operands.
type SmallerOperandLists = Box<dyn Iterator<Item = Vec<Operand>>>;

/// The last pass has very many edits, so it is skipped if an operand has more states than this.
const MOST_STATES_TO_REARRANGE: usize = 16;

/// The edits of pass number `pass`, or `None` after the last pass.
pub(crate) fn smaller(case: &Case<Operands>, pass: usize) -> Option<SmallerCases<Operands>> {
    let list = case.input.as_sent.to_vec();
    let edits = match pass {
        // The edits of the word alone always make it simpler, and need no check of their rank.
        0 => return Some(word::smaller(case)),
        1 => Box::new(one_alphabet(case).into_iter().chain(fewer_letters(case.clone()))),
        2 => with_the_same_word(case, one_operand_at_a_time(list, fewer_states)),
        3 => with_the_same_word(case, one_operand_at_a_time(list, fewer_transitions)),
        4 => with_the_same_word(case, one_operand_at_a_time(list, one_move_contracted)),
        5 => with_the_same_word(case, one_operand_at_a_time(list, shorter_text)),
        6 => with_the_same_word(case, both_operands_at_once(list)),
        7 => {
            let of_states = with_the_same_word(case, standard_state_names(list));
            Box::new(standard_letter_names(case).into_iter().chain(of_states))
        }
        8 if case.input.n() <= MOST_STATES_TO_REARRANGE => {
            with_the_same_word(case, one_operand_at_a_time(list, rearranged))
        }
        _ => return None,
    };
    Some(ranked_lower(rank, case, edits))
}

/// How simple `case` is. Each count is the sum over the operands.
fn rank(case: &Case<Operands>) -> Rank {
    let Case { input, word } = case;
    let operands = &input.list;
    Rank {
        states: operands.iter().map(Operand::n).sum(),
        word_length: word.len(),
        transitions: operands.iter().map(Operand::transition_count).sum(),
        other_counts: vec![
            input.alphabet().len(),
            usize::from(input.has_two_alphabets()),
            operands.iter().map(initial_and_final_state_count).sum(),
            operands.iter().map(Operand::nonstandard_name_count).sum(),
            input.texts().into_iter().map(str::len).sum(),
        ],
        word: word.clone(),
        tie_breakers: operands.iter().flat_map(tie_breakers).collect(),
    }
}

/// The number of initial states plus the number of final states, which is 0 for an expression.
fn initial_and_final_state_count(operand: &Operand) -> usize {
    operand.as_draft().map_or(0, |draft| draft.initial.len() + draft.final_states().count())
}

/// Writes `operand` out as numbers, so that of two operands of the same size, the one with the
/// lower numbers counts as simpler.
fn tie_breakers(operand: &Operand) -> Vec<usize> {
    match operand {
        Operand::OneWay(draft) => draft::tie_breakers(draft),
        Operand::TwoWay(automaton) => draft::tie_breakers(automaton.as_draft()),
        Operand::Expression(expression) => expression.text.bytes().map(usize::from).collect(),
    }
}

/// The case with the operands in `list`, for the operation of `input`, and with `word`, which is
/// over `alphabet`. It is `None` if the operands do not suit the operation, or if neither has some
/// letter of the word.
fn edited_case(
    input: &Operands,
    list: Vec<Operand>,
    word: &[Letter],
    alphabet: &[String],
) -> Option<Case<Operands>> {
    let input = input.with_operands(list)?;
    // The common alphabet starts with the first operand's letters, so an edit may reorder it.
    let letters: IndexSet<_> = input.alphabet().iter().collect();
    let word =
        word.iter().map(|&old| letters.get_index_of(&alphabet[old])).collect::<Option<_>>()?;
    Some(Case { input, word })
}

/// A case for each of `lists`, with the word of `case`.
fn with_the_same_word(case: &Case<Operands>, lists: SmallerOperandLists) -> SmallerCases<Operands> {
    let Case { input, word } = case.clone();
    Box::new(lists.filter_map(move |list| edited_case(&input, list, &word, input.alphabet())))
}

/// Gives both operands the common alphabet, if each has its own.
fn one_alphabet(Case { input, word }: &Case<Operands>) -> Option<Case<Operands>> {
    if !input.has_two_alphabets() {
        return None;
    }
    let mut list = input.list.to_vec();
    for operand in &mut list {
        if let Operand::Expression(written) = operand {
            *written = written.over_its_alphabet().ok()?;
        }
    }
    edited_case(input, list, word, input.alphabet())
}

/// Drops or merges letters, in all the operands and in the word.
fn fewer_letters(Case { input, word }: Case<Operands>) -> impl Iterator<Item = Case<Operands>> {
    draft::smaller_alphabets(input.alphabet().len(), word).filter_map(move |(mapping, word)| {
        let alphabet = mapped_names(input.alphabet(), &mapping.new_numbers, mapping.new_count);
        let list = with_letters_mapped(&input, &alphabet, &mapping.new_numbers)?;
        edited_case(&input, list, &word, &alphabet)
    })
}

/// Gives standard names to all the letters.
fn standard_letter_names(Case { input, word }: &Case<Operands>) -> Option<Case<Operands>> {
    let letters = input.alphabet().len();
    let alphabet = input.list[0].standard_letter_names(letters);
    let same_numbers = (0..letters).map(Some).collect_vec();
    edited_case(input, with_letters_mapped(input, &alphabet, &same_numbers)?, word, &alphabet)
}

/// The operands of `input`, once each letter a of their common alphabet has become the letter
/// `image[a]` of `alphabet`. Each operand has only the images of its own letters, in their order.
///
/// The result is `None` if that leaves an operand no letter, or drops one that an expression names.
fn with_letters_mapped(
    input: &Operands,
    alphabet: &[String],
    image: &[Option<Letter>],
) -> Option<Vec<Operand>> {
    let image_by_name: HashMap<_, _> = input.alphabet().iter().zip(image).collect();
    let mut list = Vec::new();
    for operand in input.as_sent.iter() {
        let images = operand.alphabet().iter().map(|name| *image_by_name[name]).collect_vec();
        let kept: IndexSet<Letter> = images.iter().flatten().copied().collect();
        if kept.is_empty() {
            return None;
        }
        let own_alphabet =
            kept.iter().map(|&letter| alphabet.get(letter).cloned()).collect::<Option<Vec<_>>>()?;
        let own_image = images.iter().map(|&new| kept.get_index_of(&new?)).collect_vec();
        list.push(operand.with_letters_mapped(&own_alphabet, &own_image)?);
    }
    Some(list)
}

/// Makes the `edits` of each operand in turn, and leaves the other operand as it is.
fn one_operand_at_a_time(
    list: Vec<Operand>,
    edits: fn(Operand) -> SmallerOperands,
) -> SmallerOperandLists {
    let lists = (0..list.len()).flat_map(move |index| {
        let list = list.clone();
        edits(list[index].clone()).map(move |edited| {
            let mut list = list.clone();
            list[index] = edited;
            list
        })
    });
    Box::new(lists)
}

/// Edits two operands together. A failure may need their languages to be equal, which an edit of
/// just one would seldom keep. It gives nothing if there is only one operand.
///
/// First each operand takes the place of the other. Then the k-th edit of one operand goes with the
/// k-th edit of the other, which is the same edit if the two are alike.
fn both_operands_at_once(list: Vec<Operand>) -> SmallerOperandLists {
    let [first, second] = &list[..] else { return Box::new(std::iter::empty()) };
    let copies = [(first.clone(), first.clone()), (second.clone(), second.clone())];
    let of_transitions = fewer_transitions(first.clone()).zip(fewer_transitions(second.clone()));
    let of_states = fewer_states(first.clone()).zip(fewer_states(second.clone()));
    let pairs = copies.into_iter().chain(of_transitions).chain(of_states);
    Box::new(pairs.map(|(first, second)| vec![first, second]))
}

/// Gives standard names to the states of all operands, or else to those of just the first or just
/// the second.
fn standard_state_names(list: Vec<Operand>) -> SmallerOperandLists {
    let lists = [
        with_standard_state_names(&list, |_| true),
        with_standard_state_names(&list, |index| index == 0),
        with_standard_state_names(&list, |index| index == 1),
    ];
    Box::new(lists.into_iter())
}

/// Gives `list` with standard names for the states of each operand whose index passes `is_renamed`.
fn with_standard_state_names(list: &[Operand], is_renamed: fn(usize) -> bool) -> Vec<Operand> {
    let mut list = list.to_vec();
    for (index, operand) in list.iter_mut().enumerate() {
        if is_renamed(index) {
            *operand = operand.with_state_names((0..).map(state_name));
        }
    }
    list
}

/// Drops or merges states of an automaton. In an expression, replaces a node of its syntax tree by
/// that node's first letter or by one of its children.
fn fewer_states(operand: Operand) -> SmallerOperands {
    edits_of(operand, draft::fewer_states, expression::a_letter_or_part_of)
}

/// Drops moves of an automaton, or makes a state no longer final or initial. In an expression,
/// drops some parts of a union or a concatenation.
fn fewer_transitions(operand: Operand) -> SmallerOperands {
    edits_of(operand, draft::fewer_transitions, expression::fewer_parts)
}

/// Merges the source of one move into its target. Only a one-way automaton has such edits.
fn one_move_contracted(operand: Operand) -> SmallerOperands {
    let Operand::OneWay(draft) = operand else { return Box::new(std::iter::empty()) };
    Box::new(draft::one_move_contracted(draft).map(Operand::from))
}

/// Deletes characters from the text of an expression. An automaton has no such edits.
fn shorter_text(operand: Operand) -> SmallerOperands {
    let Operand::Expression(written) = operand else { return Box::new(std::iter::empty()) };
    Box::new(expression_text::shorter_texts(written).map(Operand::from))
}

/// Edits that make cases with the same fault tend to end up alike. They *rewire* an automaton,
/// which puts another state at one end of a move or in place of an initial or final state. Or they
/// swap two of its states. In an expression, they change one operator or reverse its parts.
fn rearranged(operand: Operand) -> SmallerOperands {
    edits_of(operand, rewired_or_swapped, expression::rearranged)
}

fn rewired_or_swapped(draft: Draft) -> impl Iterator<Item = Draft> {
    draft::rewired(draft.clone()).chain(draft::two_states_swapped(draft))
}

/// The edits of `operand`: those of `of_draft` if it is an automaton, and those of `of_node` at
/// each node if it is an expression.
fn edits_of<I: Iterator<Item = Draft> + 'static>(
    operand: Operand,
    of_draft: fn(Draft) -> I,
    of_node: fn(&Expression) -> Vec<Expression>,
) -> SmallerOperands {
    match operand {
        Operand::OneWay(draft) => Box::new(of_draft(draft).map(Operand::from)),
        Operand::TwoWay(automaton) => Box::new(of_draft(automaton.draft()).map(Operand::from)),
        Operand::Expression(WrittenExpression { tree, alphabet, .. }) => {
            let trees = expression::at_each_node(tree, of_node);
            Box::new(trees.map(move |tree| WrittenExpression::of_tree(&tree, &alphabet).into()))
        }
    }
}
