//! Shrinks a case of a user's routine, such as its union or its test for equality.
//!
//! The case's input is the routine's one or two *operands*, each of which is an automaton or a
//! regular expression. They share one alphabet, so letters are edited in all of them at once. Most
//! other edits change one operand at a time. No edit adds an ε-move or an initial state, which the
//! routine might not take.
//!
//! The edits come in numbered groups, the *passes*, with the boldest first. An edit is proposed
//! only if it lowers the case's [`rank`], which orders cases by how simple they are, so that
//! shrinking ends.
//!
//! An expression counts as having one state for each place where it has a letter, and one
//! transition for each operator. The *standard names* are `q0`, `q1`, … for states and `a`, `b`, …
//! for letters.

use super::rank::{Rank, ranked_lower};
use super::shrinker::SmallerCases;
use super::{draft, expression, expression_text, word};
use crate::model::{
    Case, Draft, Expression, Operand, Operands, Word, WrittenExpression, mapped_names, state_name,
};

/// Edited versions of one operand.
type SmallerOperands = Box<dyn Iterator<Item = Operand>>;

/// Edited versions of the list of all operands, each with its word.
type SmallerOperandLists = Box<dyn Iterator<Item = (Vec<Operand>, Word)>>;

/// The last pass has very many edits, so it is skipped if an operand has more states than this.
const MOST_STATES_TO_REARRANGE: usize = 16;

/// The edits of pass number `pass`, or `None` after the last pass.
pub(crate) fn smaller(case: &Case<Operands>, pass: usize) -> Option<SmallerCases<Operands>> {
    let Case { input, word } = case.clone();
    let list = input.list.to_vec();
    let edits = match pass {
        // The edits of the word alone always make it simpler, and need no check of their rank.
        0 => return Some(word::smaller(case)),
        1 => fewer_letters(list, word),
        2 => one_operand_at_a_time(list, word, fewer_states),
        3 => one_operand_at_a_time(list, word, fewer_transitions),
        4 => one_operand_at_a_time(list, word, one_move_contracted),
        5 => one_operand_at_a_time(list, word, shorter_text),
        6 => both_operands_at_once(list, word),
        7 => standard_names(list, word),
        8 if input.n() <= MOST_STATES_TO_REARRANGE => one_operand_at_a_time(list, word, rearranged),
        _ => return None,
    };
    // An edit is left out if its operands are not valid for the operation.
    let cases = edits
        .filter_map(move |(list, word)| Some(Case { input: input.with_operands(list)?, word }));
    Some(ranked_lower(rank, case, cases))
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

/// Drops or merges letters, in all the operands and in the word. An edit is left out if it drops a
/// letter that an expression has.
fn fewer_letters(list: Vec<Operand>, word: Word) -> SmallerOperandLists {
    let old_alphabet = list[0].alphabet().to_vec();
    let alphabets = draft::smaller_alphabets(old_alphabet.len(), word);
    Box::new(alphabets.filter_map(move |(mapping, word)| {
        let alphabet = mapped_names(&old_alphabet, &mapping.new_numbers, mapping.new_count);
        let mut edited = Vec::new();
        for operand in &list {
            edited.push(operand.with_letters_mapped(&alphabet, &mapping.new_numbers)?);
        }
        Some((edited, word))
    }))
}

/// Makes the `edits` of each operand in turn, and leaves the other operand and the word as they
/// are.
fn one_operand_at_a_time(
    list: Vec<Operand>,
    word: Word,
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
    with_the_same_word(word, lists)
}

/// Edits two operands together. A failure may need their languages to be equal, which an edit of
/// just one would seldom keep. It gives nothing if there is only one operand.
///
/// First each operand takes the place of the other. Then the k-th edit of one operand goes with the
/// k-th edit of the other, which is the same edit if the two are alike.
fn both_operands_at_once(list: Vec<Operand>, word: Word) -> SmallerOperandLists {
    let [first, second] = &list[..] else { return Box::new(std::iter::empty()) };
    let copies = [(first.clone(), first.clone()), (second.clone(), second.clone())];
    let of_transitions = fewer_transitions(first.clone()).zip(fewer_transitions(second.clone()));
    let of_states = fewer_states(first.clone()).zip(fewer_states(second.clone()));
    let pairs = copies.into_iter().chain(of_transitions).chain(of_states);
    with_the_same_word(word, pairs.map(|(first, second)| vec![first, second]))
}

/// Gives standard names to all the letters, or else to the states of all operands, or else to the
/// states of just the first or just the second.
fn standard_names(list: Vec<Operand>, word: Word) -> SmallerOperandLists {
    let letters = list[0].alphabet().len();
    let alphabet = list[0].standard_letter_names(letters);
    let same_numbers: Vec<_> = (0..letters).map(Some).collect();
    let with_standard_letters = list
        .iter()
        .filter_map(|operand| operand.with_letters_mapped(&alphabet, &same_numbers))
        .collect();

    let lists = [
        with_standard_letters,
        with_standard_state_names(&list, |_| true),
        with_standard_state_names(&list, |index| index == 0),
        with_standard_state_names(&list, |index| index == 1),
    ];
    with_the_same_word(word, lists.into_iter())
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

/// Pairs each of `lists` with the same `word`.
fn with_the_same_word(
    word: Word,
    lists: impl Iterator<Item = Vec<Operand>> + 'static,
) -> SmallerOperandLists {
    Box::new(lists.map(move |list| (list, word.clone())))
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
