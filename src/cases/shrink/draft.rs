//! The edits of one automaton, which serve the paper's automata and a routine's operands alike.
//!
//! Each function gives edited copies of a [`Draft`], lazily and the boldest first. No edit adds an
//! ε-move or an initial state, and none takes the last initial state away. So a draft that had the
//! paper's form keeps it.

use std::ops::Range;
use std::rc::Rc;

use itertools::{Itertools, iproduct};

use super::word;
use crate::model::{Draft, Scanned, State, Transition, Word};

/// A copy of `draft` after `edit`.
pub(super) fn edited(draft: &Draft, edit: impl FnOnce(&mut Draft)) -> Draft {
    let mut draft = draft.clone();
    edit(&mut draft);
    draft
}

/// One copy of `draft` for each of `edits`, to which `apply` has made that edit.
fn each_edited<E>(
    draft: Draft,
    edits: impl Iterator<Item = E> + Clone,
    apply: fn(&mut Draft, E),
) -> impl Iterator<Item = Draft> + Clone {
    let draft = Rc::new(draft);
    edits.map(move |edit| edited(&draft, |draft| apply(draft, edit)))
}

/// The numbers that break ties between drafts of one size: its initial states, its moves and its
/// final states.
pub(super) fn tie_breakers(draft: &Draft) -> Vec<usize> {
    let mut numbers = draft.initial.clone();
    for one in draft.all_moves() {
        let (read, direction) = one.label.unzip();
        let column = read.map_or(0, |read: Scanned| read.column(draft.alphabet.len()));
        numbers.extend([one.from, column, direction.map_or(0, |way| way as usize), one.to]);
    }
    numbers.extend(draft.final_states());
    numbers
}

/// Drops the numbers below `count` that fail `keep`. It gives the new number of each, and how many
/// are left.
pub(super) fn keeping(count: usize, keep: impl Fn(usize) -> bool) -> (Vec<Option<usize>>, usize) {
    let mut kept = 0..;
    let image = (0..count).map(|old| keep(old).then(|| kept.next()).flatten()).collect();
    (image, kept.start)
}

/// Where each of some numbers goes, and how many are left.
pub(super) type IndexMapping = (Vec<Option<usize>>, usize);

/// Drops the letters that the word lacks, then drops or merges single letters. One always stays.
pub(super) fn with_fewer_letters(
    letters: usize,
    word: Word,
) -> impl Iterator<Item = (IndexMapping, Word)> {
    let unused =
        keeping(letters, |letter| word.contains(&letter) || (word.is_empty() && letter == 0));
    let single = iproduct!(0..letters, [None].into_iter().chain((0..letters.min(4)).map(Some)))
        .filter(|&(gone, into)| Some(gone) != into);
    let single = single.map(move |(gone, into)| {
        let (mut image, count) = keeping(letters, |letter| letter != gone);
        image[gone] = into.and_then(|into| image[into]);
        (image, count)
    });
    [unused].into_iter().chain(single).filter(|(_, count)| *count > 0).map(move |(image, count)| {
        let word = word.iter().filter_map(|&letter| image[letter]).collect();
        ((image, count), word)
    })
}

/// Drops the states that no move touches, then drops single states, and then merges pairs of them.
pub(super) fn fewer_states(draft: Draft) -> impl Iterator<Item = Draft> + Clone {
    let n = draft.n();
    let mut is_used = vec![false; n];
    for state in draft.all_moves().flat_map(|one| [one.from, one.to]).chain(draft.initial.clone()) {
        is_used[state] = true;
    }
    let only_initial = draft.initial.iter().copied().exactly_one().ok();
    let dropped =
        (0..n).rev().filter(move |&gone| Some(gone) != only_initial).map(|gone| (gone, None));
    let merged = (0..n).flat_map(|gone| (0..gone).map(move |into| (gone, Some(into))));
    let one_state_less = dropped.chain(merged).map(move |(gone, into)| {
        let (mut image, count) = keeping(n, |state| state != gone);
        image[gone] = into;
        (image, count)
    });
    let mappings = std::iter::once(keeping(n, |state| is_used[state]))
        .chain(one_state_less)
        .filter(move |(_, count)| *count < n);
    each_edited(draft, mappings, |draft, (image, count)| draft.map_states(&image, count))
}

/// Drops some ε-moves or some transitions, or makes one state no longer final or no longer initial.
pub(super) fn fewer_transitions(draft: Draft) -> impl Iterator<Item = Draft> {
    let without_epsilon_moves =
        each_edited(draft.clone(), ranges_to_drop(draft.epsilon_moves.len()), |draft, range| {
            draft.epsilon_moves.drain(range);
        });
    let without_transitions =
        each_edited(draft.clone(), ranges_to_drop(draft.transitions.len()), |draft, range| {
            draft.transitions.drain(range);
        });
    let finals = draft.final_states().collect_vec().into_iter();
    let without_a_final_state =
        each_edited(draft.clone(), finals, |draft, state| draft.finals[state] = false);
    let removable = if draft.initial.len() > 1 { draft.initial.len() } else { 0 };
    let without_an_initial_state = each_edited(draft, 0..removable, |draft, index| {
        draft.initial.remove(index);
    });
    without_epsilon_moves
        .chain(without_transitions)
        .chain(without_a_final_state)
        .chain(without_an_initial_state)
}

/// The stretches of a list of `count` moves to try dropping. Those of three to six are left out,
/// since the ones and twos that follow soon do the same.
fn ranges_to_drop(count: usize) -> impl Iterator<Item = Range<usize>> + Clone {
    word::chunks(count).filter(|range| !(3..=6).contains(&range.len()))
}

/// Cuts one move out of a one-way draft: its source loses its other moves and merges into its target.
/// Unlike a plain merge, that keeps a DFA deterministic.
pub(super) fn one_move_cut_out(draft: Draft) -> impl Iterator<Item = Draft> {
    let ends = draft
        .all_moves()
        .map(|one| (one.from, one.to))
        .filter(|(from, to)| from != to)
        .collect_vec();
    each_edited(draft, ends.into_iter(), |draft, (source, target)| {
        draft.transitions.retain(|transition| transition.from != source);
        draft.epsilon_moves.retain(|&(from, _)| from != source);
        draft.finals[source] = false;
        let (mut image, count) = keeping(draft.n(), |state| state != source);
        image[source] = image[target];
        draft.map_states(&image, count);
    })
}

/// Moves one end of one move, one initial state or one final state to another state.
pub(super) fn rewired(draft: Draft) -> impl Iterator<Item = Draft> {
    let n = draft.n();
    let ends = [MoveEnd::Target, MoveEnd::Source];
    let places = iproduct!(0..draft.transitions.len(), 0..n, ends);
    let transitions = each_edited(draft.clone(), places, |draft, (index, state, end)| {
        let Transition { from, to, .. } = &mut draft.transitions[index];
        end.set(from, to, state);
    });
    let places = iproduct!(0..draft.epsilon_moves.len(), 0..n, ends);
    let epsilon_moves = each_edited(draft.clone(), places, |draft, (index, state, end)| {
        let (from, to) = &mut draft.epsilon_moves[index];
        end.set(from, to, state);
    });
    let places = iproduct!(0..draft.initial.len(), 0..n);
    let initial =
        each_edited(draft.clone(), places, |draft, (index, state)| draft.initial[index] = state);
    let places = iproduct!(draft.final_states().collect_vec(), 0..n);
    let finals = each_edited(draft, places, |draft, (old, new)| draft.finals.swap(old, new));
    transitions.chain(epsilon_moves).chain(initial).chain(finals)
}

#[derive(Clone, Copy)]
enum MoveEnd {
    Source,
    Target,
}

impl MoveEnd {
    /// Puts this end of a move at `state`.
    fn set(self, from: &mut State, to: &mut State, state: State) {
        match self {
            MoveEnd::Source => *from = state,
            MoveEnd::Target => *to = state,
        }
    }
}

/// Gives two states each other's numbers and names, which leaves the list of names as it was.
pub(super) fn two_states_swapped(draft: Draft) -> impl Iterator<Item = Draft> {
    let n = draft.n();
    each_edited(draft, pairs(n), |draft, (one, other)| {
        draft.map_states(&swapping(draft.n(), one, other), draft.n());
        draft.states.swap(one, other);
    })
}

/// Each pair of different numbers below `count`.
pub(super) fn pairs(count: usize) -> impl Iterator<Item = (usize, usize)> + Clone {
    (0..count).flat_map(|second| (0..second).map(move |first| (first, second)))
}

/// The image of each number below `count`, when `one` and `other` change places.
pub(super) fn swapping(count: usize, one: usize, other: usize) -> Vec<Option<usize>> {
    let mut image = (0..count).map(Some).collect_vec();
    if one != other {
        image.swap(one, other);
    }
    image
}
