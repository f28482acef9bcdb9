//! Tapes, automata and machines as lines of aligned text, for reports and for `Display`.
//!
//! [`tape`] shows the cells around a machine's head. [`transitions`] shows the moves of an
//! automaton or the rows of a machine. Both leave the alignment to [`columns`](super::columns).

mod tape;
mod transitions;

pub(crate) use tape::{tape_lines, track_order};
pub(crate) use transitions::{machine_heading_and_rows, operand_lines};

use super::columns::WIDTH;

/// The width that these tables may fill. It leaves room for a report to indent them by 4 spaces.
pub(crate) const INDENTED_WIDTH: usize = WIDTH - 4;
