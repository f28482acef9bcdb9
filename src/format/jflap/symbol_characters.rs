//! Choosing the character that stands for each symbol of a machine in a JFLAP file.
//!
//! A tape symbol of JFLAP is one character, but the symbols of the paper's machines have names of
//! any length. A symbol whose name JFLAP can take keeps it. Each other symbol is *renamed* to a
//! spare character, and a legend in the file says what that stands for.

use std::collections::{BTreeMap, HashSet};

use itertools::Itertools;

use crate::format::FormatError;
use crate::format::text::{escape_invisible, is_invisible};
use crate::model::{Symbol, Table};

/// A character for each symbol of one machine, apart from the blank.
pub(super) struct SymbolCharacters<'a> {
    table: &'a Table,
    characters: BTreeMap<Symbol<u32>, char>,
}

impl<'a> SymbolCharacters<'a> {
    /// Chooses the characters for `table`. It fails if the spare characters run out.
    pub fn choose(table: &'a Table) -> Result<Self, FormatError> {
        let symbols = symbols_but_the_blank(table);
        let taken: HashSet<char> =
            symbols.clone().filter_map(|symbol| usable_name(table.symbol_name(symbol))).collect();
        let mut spare = spare_characters().filter(|c| !taken.contains(c));

        let mut characters = BTreeMap::new();
        for symbol in symbols {
            let Some(character) = usable_name(table.symbol_name(symbol)).or_else(|| spare.next())
            else {
                let cause = "it has more symbols than JFLAP has characters; try --no-counters";
                return Err(FormatError::new(cause));
            };
            characters.insert(symbol, character);
        }
        Ok(SymbolCharacters { table, characters })
    }

    /// The symbols that have a character, in increasing order.
    pub fn symbols(&self) -> impl Iterator<Item = Symbol<u32>> {
        self.characters.keys().copied()
    }

    /// How the file spells `symbol`, before that is escaped for XML. The blank is the empty string.
    pub fn spelling(&self, symbol: Symbol<u32>) -> String {
        self.characters.get(&symbol).map(char::to_string).unwrap_or_default()
    }

    /// Whether the file spells `symbol`, which is not the blank, otherwise than by its name.
    pub fn is_renamed(&self, symbol: Symbol<u32>) -> bool {
        self.spelling(symbol) != self.table.symbol_name(symbol)
    }

    /// A line `character = name` for each symbol that is renamed.
    pub fn legend(&self) -> Vec<String> {
        let mut lines = Vec::new();
        for symbol in self.symbols().filter(|&symbol| self.is_renamed(symbol)) {
            let name = escape_invisible(self.table.symbol_name(symbol));
            lines.push(format!("{} = {name}", self.spelling(symbol)));
        }
        lines
    }
}

/// The letters, any end-markers and the working symbols, in the order in which they get characters.
fn symbols_but_the_blank(table: &Table) -> impl Iterator<Item = Symbol<u32>> + Clone {
    let parts = table.parts();
    let letters = (0..parts.alphabet.len()).map(Symbol::Input);
    let markers: &[Symbol<u32>] =
        if parts.end_marked { &[Symbol::LeftMarker, Symbol::RightMarker] } else { &[] };
    let working_symbols = (0..parts.work.len() as u32).map(Symbol::Work);
    letters.chain(markers.iter().copied()).chain(working_symbols)
}

/// The one character of `name`, if JFLAP can take that as an ordinary symbol.
fn usable_name(name: &str) -> Option<char> {
    let c = name.chars().exactly_one().ok()?;
    // JFLAP is written in Java, and keeps a symbol in one 16-bit `char`.
    let fits_a_java_char = c.len_utf16() == 1;
    // JFLAP uses the first three of these for its wildcards, and the last for the blank.
    let has_a_meaning = "~!}□".contains(c);
    let can_be_seen = !c.is_whitespace() && !is_invisible(c);
    if fits_a_java_char && can_be_seen && !has_a_meaning { Some(c) } else { None }
}

/// The characters for renamed symbols, in the order in which they are used: Latin capitals, digits,
/// Greek and Cyrillic letters, and then some 20,000 Chinese characters.
fn spare_characters() -> impl Iterator<Item = char> {
    ('A'..='Z').chain('0'..='9').chain('α'..='ω').chain('А'..='я').chain('一'..='龥')
}
