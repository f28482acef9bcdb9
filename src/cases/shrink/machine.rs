//! Edits of a machine's table, alone or together with its word.

use itertools::{Itertools, iproduct};

use super::draft::keeping;
use super::{Rank, SmallerCases, lower, word};
use crate::model::{Case, Row, Step, Symbol, SymbolCode, Table, TableParts, Word, letter_name};

/// Cuts the word, drops and redirects rows, merges states and symbols, drops final states, and lowers k.
pub(crate) fn smaller(case: &Case<Table>) -> SmallerCases<Table> {
    let Case { input: table, word } = case.clone();
    let without_a_letter = without_unused_letters(&table, &word);
    let source = table.clone();
    let of_word = word::deletions(word.clone())
        .chain(word::simplifications(word.clone()))
        .map(move |word| (source.clone(), word));
    let of_table = changes(table.parts()).map(move |change| {
        let mut parts = table.parts().clone();
        change.apply(&mut parts);
        (Table::new(parts), word.clone())
    });
    let edits = of_word.chain(of_table).chain(without_a_letter);
    let deterministic = edits.filter(|(table, _)| table.conflicting_rows().is_none());
    lower(rank, case, deterministic.map(|(input, word)| Case { input, word }))
}

fn rank(Case { input: table, word }: &Case<Table>) -> Rank {
    let parts = table.parts();
    let finals = parts.finals.iter().filter(|&&is_final| is_final).count();
    let k = parts.claims.visits.map_or(0, |k| k as usize);
    let own_names = *parts != renamed(parts.clone());
    let fields = |row: &Row<u32, u32>| {
        [row.state, SymbolCode::of(row.read).0, row.step.next, SymbolCode::of(row.step.write).0]
            .map(|field| field as usize)
    };
    Rank {
        states: parts.states.len(),
        length: word.len(),
        transitions: parts.rows.len(),
        counts: vec![parts.work.len(), parts.alphabet.len(), finals, k, own_names.into()],
        word: word.clone(),
        details: table.rows().iter().flat_map(fields).collect(),
    }
}

/// An edit that leaves the word alone.
enum TableEdit {
    DropRows(std::ops::Range<usize>),
    MergeStates { gone: u32, into: u32 },
    MergeSymbols { gone: u32, into: u32 },
    MakeNotFinal(u32),
    Redirect { row: usize, next: u32 },
    LowerK,
    Rename,
}

fn changes(parts: &TableParts) -> impl Iterator<Item = TableEdit> + use<> {
    let (states, symbols, rows) =
        (parts.states.len() as u32, parts.work.len() as u32, parts.rows.len());
    let pairs = |count: u32| iproduct!(0..count, 0..count).filter(|(gone, into)| gone != into);
    word::chunks(rows)
        .map(TableEdit::DropRows)
        .chain(pairs(states).map(|(gone, into)| TableEdit::MergeStates { gone, into }))
        .chain(pairs(symbols).map(|(gone, into)| TableEdit::MergeSymbols { gone, into }))
        .chain((0..states).map(TableEdit::MakeNotFinal))
        .chain(iproduct!(0..rows, 0..states).map(|(row, next)| TableEdit::Redirect { row, next }))
        .chain([TableEdit::LowerK, TableEdit::Rename])
}

impl TableEdit {
    fn apply(self, parts: &mut TableParts) {
        match self {
            TableEdit::DropRows(range) => drop(parts.rows.drain(range)),
            TableEdit::MergeStates { gone, into } => merge_states(parts, gone, into),
            TableEdit::MergeSymbols { gone, into } => merge_work(parts, gone, into),
            TableEdit::MakeNotFinal(state) => parts.finals[state as usize] = false,
            TableEdit::Redirect { row, next } => parts.rows[row].step.next = next,
            TableEdit::LowerK => {
                parts.claims.visits = parts.claims.visits.map(|k| k.saturating_sub(1));
            }
            TableEdit::Rename => *parts = renamed(parts.clone()),
        }
    }
}

/// One letter always stays.
fn without_unused_letters(table: &Table, word: &Word) -> Vec<(Table, Word)> {
    let letters = table.alphabet().len();
    let unused = (0..letters).filter(|letter| letters > 1 && !word.contains(letter));
    unused.map(|gone| without_letter(table.parts().clone(), word, gone)).collect()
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
