//! Telling the data in a state or a symbol from its shape.
//!
//! A state or a working symbol of the paper's machines has two parts. Its *shape* says where the
//! machine is in its work: the loop indices in a state, or the sort of cell that a symbol marks.
//! Its *bits* are the few Boolean fields that depend on the automaton and on the word, such as one
//! entry of a table, or the flag that says whether a set has grown.
//!
//! A proof for all automata follows each shape by itself, and leaves the bits unknown. Where the
//! line is drawn changes only how quick that proof is, and never what it proves.

use super::row::Symbol;

/// A state or a working symbol, some of whose Boolean fields are its bits.
pub(crate) trait Bits: Copy {
    /// Calls `visit` on each bit, in a fixed order. There may be at most 8. Which fields are
    /// visited must not depend on the value of any bit.
    fn for_each_bit(&mut self, visit: &mut impl FnMut(&mut bool));
}

impl<W: Bits> Bits for Symbol<W> {
    fn for_each_bit(&mut self, visit: &mut impl FnMut(&mut bool)) {
        if let Symbol::Work(work) = self {
            work.for_each_bit(visit);
        }
    }
}

impl<const TRACKS: usize> Bits for [bool; TRACKS] {
    fn for_each_bit(&mut self, visit: &mut impl FnMut(&mut bool)) {
        self.iter_mut().for_each(visit);
    }
}
