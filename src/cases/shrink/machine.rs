//! Shrinks a case whose input is a Turing machine, given by its table. Lemmas 1 and 2 take such
//! inputs, and so may a user's routine.
//!
//! A *row* of the table says what the machine does in one state on one symbol. States and working
//! symbols are numbered from 0 with no gaps, so when one goes, those after it move down.

use std::ops::Range;

use itertools::{Itertools, iproduct};

use super::index_mapping::IndexMapping;
use super::lists::ranges_to_delete;
use super::rank::{Rank, ranked_lower};
use super::shrinker::SmallerCases;
use super::word;
use crate::model::{Case, Letter, Row, Step, Symbol, SymbolCode, Table, TableParts};

/// The smaller cases to try in place of `case`, in order. The edits shrink the word, then make each
/// [`TableEdit`], and then drop the letters that the word lacks.
///
/// An edit is kept only if the machine is still deterministic, and the case's [`rank`] is lower.
pub(crate) fn smaller(case: &Case<Table>) -> SmallerCases<Table> {
    let of_the_word = word::smaller(case);

    let Case { input: table, word } = case.clone();
    let of_the_table = table_edits(table.parts()).map(move |edit| {
        let mut parts = table.parts().clone();
        edit.apply(&mut parts);
        Case { input: Table::new(parts), word: word.clone() }
    });

    let edits = of_the_word.chain(of_the_table).chain(without_an_unused_letter(case));
    let deterministic = edits.filter(|edit| edit.input.conflicting_rows().is_none());
    ranked_lower(rank, case, deterministic)
}

/// How simple `case` is, where lower is simpler. What counts, in this order, is the states, the
/// length of the word, the rows, the working symbols, the letters, the final states, the claimed
/// bound on visits, and whether any name is not [standard](TableParts::with_standard_names).
fn rank(case: &Case<Table>) -> Rank {
    let Case { input: table, word } = case;
    let parts = table.parts();
    let final_count = parts.finals.iter().filter(|&&is_final| is_final).count();
    let claimed_visits = parts.claims.visits.map_or(0, |visits| visits as usize);
    Rank {
        states: parts.states.len(),
        word_length: word.len(),
        transitions: parts.rows.len(),
        other_counts: vec![
            parts.work.len(),
            parts.alphabet.len(),
            final_count,
            claimed_visits,
            if parts.has_standard_names() { 0 } else { 1 },
        ],
        word: word.clone(),
        tie_breakers: table.rows().iter().flat_map(row_as_numbers).collect(),
    }
}

/// The state and the symbol before the row's step, and the state and the symbol after it.
fn row_as_numbers(row: &Row<u32, u32>) -> [usize; 4] {
    let SymbolCode(read) = SymbolCode::of(row.read);
    let SymbolCode(written) = SymbolCode::of(row.step.write);
    [row.state, read, row.step.next, written].map(|number| number as usize)
}

/// An edit of the table that leaves the word alone.
enum TableEdit {
    /// Drops the rows with these indices.
    DropRows(Range<usize>),
    /// Replaces the state `gone` by the state `into` everywhere.
    MergeStates { gone: u32, into: u32 },
    /// Replaces the working symbol `gone` by the working symbol `into` everywhere.
    MergeWorkingSymbols { gone: u32, into: u32 },
    /// Drops the working symbols that are in no row.
    DropUnusedWorkingSymbols,
    /// Makes this state not final.
    MakeNotFinal(u32),
    /// Makes the row with the index `row` lead to the state `next`.
    Redirect { row: usize, next: u32 },
    /// Lowers by one the machine's claimed bound on the visits to a cell, which is Lemma 1's k.
    LowerClaimedVisits,
    /// Gives all states and symbols their standard names.
    UseStandardNames,
}

/// Every edit of a table with these `parts`, in the order in which they are tried.
fn table_edits(parts: &TableParts) -> impl Iterator<Item = TableEdit> + use<> {
    let states = parts.states.len() as u32;
    let working_symbols = parts.work.len() as u32;
    let rows = parts.rows.len();

    let state_merges =
        distinct_pairs(states).map(|(gone, into)| TableEdit::MergeStates { gone, into });
    let symbol_merges = distinct_pairs(working_symbols)
        .map(|(gone, into)| TableEdit::MergeWorkingSymbols { gone, into });
    let redirections =
        iproduct!(0..rows, 0..states).map(|(row, next)| TableEdit::Redirect { row, next });
    // Long ranges of rows go first, from the whole table down to single rows.
    ranges_to_delete(rows)
        .map(TableEdit::DropRows)
        .chain(state_merges)
        .chain([TableEdit::DropUnusedWorkingSymbols])
        .chain(symbol_merges)
        .chain((0..states).map(TableEdit::MakeNotFinal))
        .chain(redirections)
        .chain([TableEdit::LowerClaimedVisits, TableEdit::UseStandardNames])
}

/// Each pair of different numbers below `count`, in both orders.
fn distinct_pairs(count: u32) -> impl Iterator<Item = (u32, u32)> {
    iproduct!(0..count, 0..count).filter(|(one, other)| one != other)
}

impl TableEdit {
    fn apply(self, parts: &mut TableParts) {
        match self {
            TableEdit::DropRows(range) => {
                parts.rows.drain(range);
            }
            TableEdit::MergeStates { gone, into } => merge_states(parts, gone, into),
            TableEdit::MergeWorkingSymbols { gone, into } => {
                merge_working_symbols(parts, gone, into);
            }
            TableEdit::DropUnusedWorkingSymbols => parts.drop_unused_working_symbols(),
            TableEdit::MakeNotFinal(state) => parts.finals[state as usize] = false,
            TableEdit::Redirect { row, next } => parts.rows[row].step.next = next,
            TableEdit::LowerClaimedVisits => {
                parts.claims.visits = parts.claims.visits.map(|visits| visits.saturating_sub(1));
            }
            TableEdit::UseStandardNames => *parts = parts.clone().with_standard_names(),
        }
    }
}

/// Merges the state `gone` into the state `into`. Where both have a row for the same symbol, the
/// row of `into` stays.
fn merge_states(parts: &mut TableParts, gone: u32, into: u32) {
    // This puts the rows of `gone` last, and `map_rows` keeps the first of two rows that conflict.
    parts.rows.sort_by_key(|row| row.state == gone);
    parts.states.remove(gone as usize);
    parts.finals.remove(gone as usize);
    parts.initial = number_after_merging(parts.initial, gone, into);
    let same_symbol = Some;
    map_rows(parts, |state| number_after_merging(state, gone, into), same_symbol);
}

/// Merges the working symbol `gone` into the working symbol `into`. Where a state has a row for
/// both, the row for `into` stays.
fn merge_working_symbols(parts: &mut TableParts, gone: u32, into: u32) {
    parts.rows.sort_by_key(|row| row.read == Symbol::Work(gone));
    parts.work.remove(gone as usize);
    map_rows(
        parts,
        |state| state,
        |symbol| Some(symbol.map(|work| number_after_merging(work, gone, into))),
    );
}

/// The new number of `old`, once `gone` has been merged into `into`.
fn number_after_merging(old: u32, gone: u32, into: u32) -> u32 {
    let kept = if old == gone { into } else { old };
    if kept > gone { kept - 1 } else { kept }
}

/// One case for each letter that the word lacks, without that letter. An alphabet's only letter
/// stays.
fn without_an_unused_letter(case: &Case<Table>) -> Vec<Case<Table>> {
    let letters = case.input.alphabet().len();
    if letters <= 1 {
        return Vec::new();
    }
    let unused = (0..letters).filter(|letter| !case.word.contains(letter));
    unused.map(|gone| without_letter(case, gone)).collect()
}

/// Gives `case` without the letter `gone`, and without the rows that read or write it.
fn without_letter(case: &Case<Table>, gone: Letter) -> Case<Table> {
    let mut parts = case.input.parts().clone();
    // The mapping takes `gone` to `None`, and moves the later letters down by one.
    let mapping = IndexMapping::dropping(parts.alphabet.len(), gone);
    parts.alphabet.remove(gone);
    map_rows(
        &mut parts,
        |state| state,
        |symbol| match symbol {
            Symbol::Input(letter) => mapping.new_numbers[letter].map(Symbol::Input),
            other => Some(other),
        },
    );
    Case { input: Table::new(parts), word: mapping.mapped_word(&case.word) }
}

/// Replaces each state in the rows by its `new_state`, and each symbol by its `new_symbol`.
///
/// A row is dropped if `new_symbol` gives `None` for what it reads or writes. Of several rows that
/// end up with the same state and symbol, only the first stays.
fn map_rows(
    parts: &mut TableParts,
    new_state: impl Fn(u32) -> u32,
    new_symbol: impl Fn(Symbol<u32>) -> Option<Symbol<u32>>,
) {
    let mut rows = Vec::new();
    for row in &parts.rows {
        if let Some(read) = new_symbol(row.read)
            && let Some(write) = new_symbol(row.step.write)
        {
            let step = Step { next: new_state(row.step.next), write, ..row.step };
            rows.push(Row { state: new_state(row.state), read, step });
        }
    }
    parts.rows = rows.into_iter().unique_by(|row| (row.state, row.read)).collect();
}
