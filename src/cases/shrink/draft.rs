//! Edits that shrink one automaton. They serve the paper's automata and a routine's operands alike.
//!
//! The functions here give edited copies of a [`Draft`], which is the editable form of an
//! automaton. The copies are made lazily, and the edits that remove the most tend to come first.
//! Not every edit makes the draft simpler, so the caller keeps only those that lower the case's
//! [`Rank`](super::rank::Rank). That compares the numbers of states first, then other sizes, and
//! last the [`tie_breakers`].
//!
//! No edit adds an ε-move or an initial state, and none takes the last initial state away. So a
//! draft that had the paper's form, with one initial state and no ε-move, keeps that form.

use std::ops::Range;
use std::rc::Rc;

use itertools::{Itertools, iproduct};

use super::index_mapping::{IndexMapping, pairs};
use super::lists::{LONGEST_SHORT_RANGE, ranges_to_delete};
use crate::model::{Draft, State, Transition, Word};

/// A letter is merged only into one of the first few letters of the alphabet, which are this many,
/// so that a large alphabet does not square the number of edits.
const LETTERS_TO_MERGE_INTO: usize = 4;

/// A copy of `draft` after `edit`.
pub(super) fn edited(draft: &Draft, edit: impl FnOnce(&mut Draft)) -> Draft {
    let mut draft = draft.clone();
    edit(&mut draft);
    draft
}

/// One copy of `draft` for each of `edits`, to which `apply` has made that edit. The original
/// is shared, so that several lists of edits and their clones need no copy of their own.
fn each_edited<E>(
    draft: Rc<Draft>,
    edits: impl Iterator<Item = E> + Clone,
    apply: fn(&mut Draft, E),
) -> impl Iterator<Item = Draft> + Clone {
    edits.map(move |edit| edited(&draft, |draft| apply(draft, edit)))
}

/// Writes `draft` out as numbers, which decide between drafts of the same size: its initial states,
/// four numbers for each move, and its final states. A move's symbol is given as its index in the
/// list of ⊢, the letters and ⊣.
pub(super) fn tie_breakers(draft: &Draft) -> Vec<usize> {
    let mut numbers = draft.initial.clone();
    for any_move in draft.all_moves() {
        let [symbol, direction] = match any_move.label {
            Some((read, direction)) => [read.column(draft.alphabet.len()), direction as usize],
            // An ε-move reads nothing, and has no direction.
            None => [0, 0],
        };
        numbers.extend([any_move.from, symbol, direction, any_move.to]);
    }
    numbers.extend(draft.final_states());
    numbers
}

/// The ways to shrink an alphabet of `letters` letters. Each is a renumbering of the letters, for
/// the caller to apply to its automata, together with what becomes of `word`.
///
/// The first drops all the letters that the word lacks. Then each letter in turn is dropped, which
/// deletes it from the word, and is merged into other letters, which replace it there. At least one
/// letter always stays.
pub(super) fn smaller_alphabets(
    letters: usize,
    word: Word,
) -> impl Iterator<Item = (IndexMapping, Word)> {
    let only_those_of_the_word = IndexMapping::keeping(letters, |letter| {
        word.contains(&letter) || (word.is_empty() && letter == 0)
    });
    let one_letter_less = (0..letters).flat_map(move |gone| {
        let targets = (0..letters.min(LETTERS_TO_MERGE_INTO)).filter(move |&into| into != gone);
        let merged = targets.map(move |into| IndexMapping::merging(letters, gone, into));
        std::iter::once(IndexMapping::dropping(letters, gone)).chain(merged)
    });
    std::iter::once(only_those_of_the_word)
        .chain(one_letter_less)
        .filter(|mapping| mapping.new_count > 0)
        .map(move |mapping| {
            let new_word = mapping.mapped_word(&word);
            (mapping, new_word)
        })
}

/// Drops all the states that are not initial and that no move touches. Then drops single states,
/// from the last to the first, and then merges each state into each earlier one.
pub(super) fn fewer_states(draft: Draft) -> impl Iterator<Item = Draft> + Clone {
    let n = draft.n();
    let mut is_used = vec![false; n];
    for any_move in draft.all_moves() {
        is_used[any_move.from] = true;
        is_used[any_move.to] = true;
    }
    for &state in &draft.initial {
        is_used[state] = true;
    }
    let only_the_used = IndexMapping::keeping(n, |state| is_used[state]);

    let sole_initial_state = draft.initial.iter().copied().exactly_one().ok();
    let droppable = (0..n).rev().filter(move |&gone| Some(gone) != sole_initial_state);
    let dropped = droppable.map(move |gone| IndexMapping::dropping(n, gone));
    let merged = pairs(n).map(move |(into, gone)| IndexMapping::merging(n, gone, into));

    let mappings = std::iter::once(only_the_used)
        .chain(dropped)
        .chain(merged)
        .filter(move |mapping| mapping.new_count < n);
    each_edited(Rc::new(draft), mappings, |draft, mapping| mapping.apply_to_states(draft))
}

/// Drops some ε-moves, or drops some transitions, or makes one state no longer final, or makes one
/// of several initial states no longer initial. The edits come in that order.
pub(super) fn fewer_transitions(draft: Draft) -> impl Iterator<Item = Draft> {
    let draft = Rc::new(draft);
    let ranges = ranges_of_moves(draft.epsilon_moves.len());
    let without_epsilon_moves = each_edited(Rc::clone(&draft), ranges, |draft, range| {
        draft.epsilon_moves.drain(range);
    });

    let ranges = ranges_of_moves(draft.transitions.len());
    let without_transitions = each_edited(Rc::clone(&draft), ranges, |draft, range| {
        draft.transitions.drain(range);
    });

    let finals = draft.final_states().collect_vec().into_iter();
    let without_a_final_state =
        each_edited(Rc::clone(&draft), finals, |draft, state| draft.finals[state] = false);

    let removable = if draft.initial.len() > 1 { draft.initial.len() } else { 0 };
    let without_an_initial_state = each_edited(draft, 0..removable, |draft, index| {
        draft.initial.remove(index);
    });

    without_epsilon_moves
        .chain(without_transitions)
        .chain(without_a_final_state)
        .chain(without_an_initial_state)
}

/// The stretches to try dropping from a list of `count` moves, longest first. Those of 3 to
/// [`LONGEST_SHORT_RANGE`] moves, which would be tried at every place, are left out. Dropping one
/// or two moves at a time soon has the same effect.
fn ranges_of_moves(count: usize) -> impl Iterator<Item = Range<usize>> + Clone {
    ranges_to_delete(count).filter(|range| !(3..=LONGEST_SHORT_RANGE).contains(&range.len()))
}

/// Contracts one move of a one-way draft. The move's source loses all its moves and stops being
/// final, and is then merged into the move's target. Unlike a plain merge, that keeps a DFA
/// deterministic.
pub(super) fn one_move_contracted(draft: Draft) -> impl Iterator<Item = Draft> {
    let sources_and_targets = draft
        .all_moves()
        .map(|any_move| (any_move.from, any_move.to))
        .filter(|(source, target)| source != target)
        .collect_vec();
    each_edited(Rc::new(draft), sources_and_targets.into_iter(), |draft, (source, target)| {
        draft.transitions.retain(|transition| transition.from != source);
        draft.epsilon_moves.retain(|&(from, _)| from != source);
        draft.finals[source] = false;
        IndexMapping::merging(draft.n(), source, target).apply_to_states(draft);
    })
}

/// Puts another state in one place: at one end of a transition, at one end of an ε-move, in place
/// of an initial state, or in place of a final state. The edits come in that order.
pub(super) fn rewired(draft: Draft) -> impl Iterator<Item = Draft> {
    let draft = Rc::new(draft);
    let n = draft.n();
    let ends = [MoveEnd::Target, MoveEnd::Source];

    let edits = iproduct!(0..draft.transitions.len(), 0..n, ends);
    let of_transitions = each_edited(Rc::clone(&draft), edits, |draft, (index, state, end)| {
        let Transition { from, to, .. } = &mut draft.transitions[index];
        end.set(from, to, state);
    });

    let edits = iproduct!(0..draft.epsilon_moves.len(), 0..n, ends);
    let of_epsilon_moves = each_edited(Rc::clone(&draft), edits, |draft, (index, state, end)| {
        let (from, to) = &mut draft.epsilon_moves[index];
        end.set(from, to, state);
    });

    let edits = iproduct!(0..draft.initial.len(), 0..n);
    let of_initial_states =
        each_edited(Rc::clone(&draft), edits, |draft, (index, state)| draft.initial[index] = state);

    let edits = iproduct!(draft.final_states().collect_vec(), 0..n);
    let of_final_states =
        each_edited(draft, edits, |draft, (old, new)| draft.finals.swap(old, new));

    of_transitions.chain(of_epsilon_moves).chain(of_initial_states).chain(of_final_states)
}

/// One of the two states of a move.
#[derive(Clone, Copy)]
enum MoveEnd {
    Source,
    Target,
}

impl MoveEnd {
    /// Puts `state` at this end of the move that leads `from` one state `to` another.
    fn set(self, from: &mut State, to: &mut State, state: State) {
        match self {
            MoveEnd::Source => *from = state,
            MoveEnd::Target => *to = state,
        }
    }
}

/// Swaps the numbers of two states, so that each takes over the other's moves and its being initial
/// or final. The names stay with the numbers.
pub(super) fn two_states_swapped(draft: Draft) -> impl Iterator<Item = Draft> {
    let n = draft.n();
    each_edited(Rc::new(draft), pairs(n), |draft, (one, other)| {
        IndexMapping::swapping(draft.n(), one, other).apply_to_states(draft);
        // The names have moved with their states, so this puts them back.
        draft.states.swap(one, other);
    })
}
