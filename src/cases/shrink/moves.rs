//! Shrinks a case of Lemma 3, whose machine brings the tables γ and τ up to date for one more
//! letter.
//!
//! The case's input is a 2NFA that only has moves on that letter. Its "word" is the old tables, as
//! n + 1 rows of n bits: first γ, and then the row of τ for each state. The word's length has to
//! fit the number of states, so the usual edits of an automaton and its word do not apply.

use super::automaton::rank;
use super::draft::fewer_transitions;
use super::index_mapping::IndexMapping;
use super::rank::ranked_lower;
use super::shrinker::SmallerCases;
use super::word::with_an_earlier_letter;
use crate::model::{Automaton, Case, Draft, State, Word};

/// The cases that are one edit away from `case`, and simpler than it by [`rank`]. The shrinker
/// tries other inputs' edits in several groups, called passes, but these are all one pass. The
/// edits drop a state together with its bits of the tables, then drop moves, and then clear single
/// bits.
pub(crate) fn smaller(case: &Case<Automaton>) -> SmallerCases<Automaton> {
    let edits = with_a_state_less(case.clone())
        .chain(with_fewer_moves(case.clone()))
        .chain(with_a_bit_cleared(case.clone()))
        .map(|(draft, tables)| Case { input: draft.finish(), word: tables });
    ranked_lower(rank, case, edits)
}

fn with_a_state_less(case: Case<Automaton>) -> impl Iterator<Item = (Draft, Word)> {
    let n = case.input.n();
    // A single state has to stay.
    let droppable = if n > 1 { 0..n } else { 0..0 };
    droppable.map(move |gone| without_state(&case, gone))
}

fn with_fewer_moves(case: Case<Automaton>) -> impl Iterator<Item = (Draft, Word)> {
    fewer_transitions(case.input.draft()).map(move |draft| (draft, case.word.clone()))
}

fn with_a_bit_cleared(case: Case<Automaton>) -> impl Iterator<Item = (Draft, Word)> {
    // `with_an_earlier_letter` replaces a letter of a word by one with a lower number. The bits are
    // the letters 0 and 1, so that turns a 1 into a 0.
    with_an_earlier_letter(case.word).map(move |tables| (case.input.draft(), tables))
}

/// Gives `case` without the state `gone`: without its moves, its row of τ, and its column of both
/// tables.
fn without_state(case: &Case<Automaton>, gone: State) -> (Draft, Word) {
    let n = case.input.n();
    let mut draft = case.input.draft();
    IndexMapping::dropping(n, gone).apply_to_states(&mut draft);
    // The initial state means nothing to Lemma 3, but an automaton must have one.
    draft.set_initial(0);
    draft.reset_names();

    // Row 0 is γ, so the state's own row of τ is one further down.
    let gone_row = gone + 1;
    let mut tables = Word::new();
    for (index, &bit) in case.word.iter().enumerate() {
        if index / n != gone_row && index % n != gone {
            tables.push(bit);
        }
    }
    (draft, tables)
}
