//! Any tape symbol of a numbered machine as one small number.
//!
//! In a [`NumberedMachine`](super::NumberedMachine), the working symbols are numbers, so a symbol
//! is a `Symbol<u32>`. That is still an enum. A [`SymbolCode`] flattens it to four bytes, which
//! keeps the runner's tape small and can index an array.
//!
//! | code | 0 | 1 | 2 | 3, 5, 7, … | 4, 6, 8, … |
//! |---|---|---|---|---|---|
//! | symbol | the blank | ⊢ | ⊣ | letters 0, 1, 2, … | working symbols 0, 1, 2, … |
//!
//! Letters and working symbols alternate, so that the count of neither need be known in advance.

use super::row::Symbol;

/// A symbol of a numbered machine as one number. The default is the blank.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct SymbolCode(pub u32);

impl SymbolCode {
    pub const BLANK: SymbolCode = SymbolCode(0);

    /// Encodes `symbol`.
    #[inline]
    pub fn of(symbol: Symbol<u32>) -> Self {
        SymbolCode(match symbol {
            Symbol::Blank => 0,
            Symbol::LeftMarker => 1,
            Symbol::RightMarker => 2,
            Symbol::Input(letter) => 3 + 2 * letter as u32,
            Symbol::Work(work) => 4 + 2 * work,
        })
    }

    /// Decodes the symbol.
    #[inline]
    pub fn symbol(self) -> Symbol<u32> {
        match self.0 {
            0 => Symbol::Blank,
            1 => Symbol::LeftMarker,
            2 => Symbol::RightMarker,
            odd if odd % 2 == 1 => Symbol::Input((odd as usize - 3) / 2),
            even => Symbol::Work((even - 4) / 2),
        }
    }
}
