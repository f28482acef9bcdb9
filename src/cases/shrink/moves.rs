//! Edits of Lemma 3's input: the moves on one letter, with tables (γ, τ) as the word.

use super::automaton::rank;
use super::draft::{fewer_transitions, keeping};
use super::{SmallerCases, lower, word};
use crate::model::{Automaton, Case, Draft, State, Word};

/// Drops a state with its bits of the tables, drops moves, and clears bits.
pub(crate) fn smaller(case: &Case<Automaton>) -> SmallerCases<Automaton> {
    let Case { input: moves, word: tables } = case.clone();
    let (n, whole) = (moves.n(), case.clone());
    let of_states = (0..n).filter(move |_| n > 1).map(move |gone| without_state(&whole, gone));
    let unchanged = tables.clone();
    let of_moves = fewer_transitions(moves.draft()).map(move |draft| (draft, unchanged.clone()));
    let of_bits = word::simplifications(tables).map(move |tables| (moves.draft(), tables));
    let edits = of_states.chain(of_moves).chain(of_bits);
    lower(rank, case, edits.map(|(draft, word)| Case { input: draft.finish(), word }))
}

fn without_state(case: &Case<Automaton>, gone: State) -> (Draft, Word) {
    let (n, mut draft) = (case.input.n(), case.input.draft());
    // The initial state means nothing here, but must be one that stays.
    draft.set_initial(usize::from(gone == 0));
    draft.map_states(&keeping(n, |state| state != gone).0, n - 1);
    draft.set_initial(0);
    draft.rename();
    // Row 0 is γ, so the state's own row of τ is one further down.
    let stays = |index: &usize| index % n != gone && index / n != gone + 1;
    (draft, (0..case.word.len()).filter(stays).map(|index| case.word[index]).collect())
}
