//! σ, the symbol for which Lemma 3 updates its tables, packed into 32 bits.
//!
//! Many states of the machines hold σ. A large run meets millions of states and the runner stores
//! them, so what they hold is kept small.

use crate::model::Scanned;

/// A letter by its number, or ⊣ as `u32::MAX`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct LetterOrRightMarker(u32);

impl LetterOrRightMarker {
    pub const RIGHT_MARKER: LetterOrRightMarker = LetterOrRightMarker(u32::MAX);

    /// Packs a letter or ⊣. There is no update for ⊢, so the caller must not pass it. It would be
    /// packed as ⊣.
    #[inline(always)]
    pub fn of(scanned: Scanned) -> Self {
        if let Scanned::Letter(letter) = scanned {
            LetterOrRightMarker(letter as u32)
        } else {
            LetterOrRightMarker::RIGHT_MARKER
        }
    }

    /// Unpacks the symbol into the form by which an automaton looks up its moves.
    #[inline(always)]
    pub fn scanned(self) -> Scanned {
        if self == LetterOrRightMarker::RIGHT_MARKER {
            Scanned::RightMarker
        } else {
            Scanned::Letter(self.0 as usize)
        }
    }
}
