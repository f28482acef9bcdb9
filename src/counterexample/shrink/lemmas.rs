//! Edits of the lemmas' inputs.

use itertools::{Itertools, iproduct};

use super::automaton::{fewer_transitions, keeping};
use super::{Edits, word};
use crate::automaton::{Automaton, Word, letter_name};
use crate::case::{Case, Input};
use crate::machine::{Code, Row, Step, Symbol, Table, TableParts};

/// Drops a state with its bits of the tables, drops moves, and clears bits.
pub(super) fn of_moves(moves: Automaton, tables: Word) -> Edits {
    let n = moves.n();
    let (source, bits) = (moves.clone(), tables.clone());
    let smaller = (0..n).filter(move |_| n > 1).map(move |gone| {
        let mut draft = source.draft();
        draft.initial = usize::from(gone == 0);
        draft.map_states(&keeping(n, |state| state != gone).0, n - 1);
        draft.initial = 0;
        draft.rename();
        let kept =
            bits.iter().enumerate().filter(|(index, _)| index % n != gone && index / n != gone + 1);
        (draft, kept.map(|(_, &bit)| bit).collect())
    });
    let (source, bits) = (moves.clone(), tables.clone());
    let edits = smaller
        .chain(fewer_transitions(moves).map(move |draft| (draft, bits.clone())))
        .chain(word::simplifications(tables).map(move |tables| (source.draft(), tables)));
    Box::new(edits.map(|(draft, word)| Case { input: Input::Moves(draft.finish()), word }))
}

pub(super) fn rank(table: &Table) -> (Vec<usize>, Vec<usize>) {
    let parts = table.parts();
    let finals = parts.finals.iter().filter(|&&is_final| is_final).count();
    let k = parts.claims.visits.map_or(0, |k| k as usize);
    let own_names = *parts != renamed(parts.clone());
    let fields = |row: &Row<u32, u32>| {
        [row.state, Code::of(row.read).0, row.step.next, Code::of(row.step.write).0]
            .map(|field| field as usize)
    };
    (
        vec![parts.work.len(), parts.alphabet.len(), finals, k, own_names.into()],
        table.rows().iter().flat_map(fields).collect(),
    )
}

/// Cuts the word, drops and redirects rows, merges states and symbols, drops final states, and lowers k.
pub(super) fn of_machine(table: Table, word: Word) -> Edits {
    let parts = table.parts();
    let (states, rows) = (parts.states.len() as u32, parts.rows.len());
    let edit = |change: Box<dyn FnOnce(&mut TableParts)>| change;
    let merges = |count: u32| iproduct!(0..count, 0..count).filter(|(gone, into)| gone != into);
    let changes =
        word::chunks(rows)
            .map(move |range| edit(Box::new(move |parts| drop(parts.rows.drain(range)))))
            .chain(merges(states).map(move |(gone, into)| {
                edit(Box::new(move |parts| merge_states(parts, gone, into)))
            }))
            .chain(merges(parts.work.len() as u32).map(move |(gone, into)| {
                edit(Box::new(move |parts| merge_work(parts, gone, into)))
            }))
            .chain((0..states).map(move |state| {
                edit(Box::new(move |parts| parts.finals[state as usize] = false))
            }))
            .chain(iproduct!(0..rows, 0..states).map(move |(row, next)| {
                edit(Box::new(move |parts| parts.rows[row].step.next = next))
            }))
            .chain([edit(Box::new(|parts| {
                parts.claims.visits = parts.claims.visits.map(|k| k.saturating_sub(1))
            }))])
            .chain([edit(Box::new(|parts| *parts = renamed(parts.clone())))]);

    let (source, unchanged) = (table.clone(), word.clone());
    let of_table = changes.map(move |change| {
        let mut parts = source.parts().clone();
        change(&mut parts);
        (Table::new(parts), unchanged.clone())
    });
    let of_letters =
        (0..parts.alphabet.len()).filter(|gone| !word.contains(gone) && parts.alphabet.len() > 1);
    let of_letters =
        of_letters.map(|gone| without_letter(parts.clone(), &word, gone)).collect_vec();
    let of_word = word::cuts(word.clone())
        .chain(word::simplifications(word))
        .map(move |word| (table.clone(), word));
    let edits =
        of_word.chain(of_table).chain(of_letters).filter(|(table, _)| table.clash().is_none());
    Box::new(edits.map(|(table, word)| Case { input: Input::Machine(table), word }))
}

/// The new number of `old`, once `gone` has become `into`.
fn merged(old: u32, gone: u32, into: u32) -> u32 {
    let kept = if old == gone { into } else { old };
    kept - u32::from(kept > gone)
}

/// Where both have a row for a symbol, that of `into` stays.
fn merge_states(parts: &mut TableParts, gone: u32, into: u32) {
    parts.rows.sort_by_key(|row| row.state == gone);
    parts.states.remove(gone as usize);
    parts.finals.remove(gone as usize);
    parts.initial = merged(parts.initial, gone, into);
    remap(parts, |state| merged(state, gone, into), Some);
}

fn merge_work(parts: &mut TableParts, gone: u32, into: u32) {
    parts.rows.sort_by_key(|row| row.read == Symbol::Work(gone));
    parts.work.remove(gone as usize);
    remap(parts, |state| state, |symbol| Some(symbol.map(|work| merged(work, gone, into))));
}

fn without_letter(mut parts: TableParts, word: &Word, gone: usize) -> (Table, Word) {
    let (image, _) = keeping(parts.alphabet.len(), |letter| letter != gone);
    parts.alphabet.remove(gone);
    remap(
        &mut parts,
        |state| state,
        |symbol| {
            if let Symbol::Input(letter) = symbol {
                image[letter].map(Symbol::Input)
            } else {
                Some(symbol)
            }
        },
    );
    (Table::new(parts), word.iter().filter_map(|&letter| image[letter]).collect())
}

/// Drops the rows with a symbol that has no image, and all but the first for each state and symbol.
fn remap(
    parts: &mut TableParts,
    state: impl Fn(u32) -> u32,
    symbol: impl Fn(Symbol<u32>) -> Option<Symbol<u32>>,
) {
    let image = |row: &Row<u32, u32>| {
        let step = Step { next: state(row.step.next), write: symbol(row.step.write)?, ..row.step };
        Some(Row { state: state(row.state), read: symbol(row.read)?, step })
    };
    parts.rows =
        parts.rows.iter().filter_map(image).unique_by(|row| (row.state, row.read)).collect();
}

fn renamed(parts: TableParts) -> TableParts {
    TableParts {
        alphabet: (0..parts.alphabet.len()).map(letter_name).collect(),
        blank: "_".to_owned(),
        work: (0..parts.work.len()).map(|symbol| format!("x{symbol}")).collect(),
        states: (0..parts.states.len()).map(|state| format!("s{state}")).collect(),
        ..parts
    }
}
