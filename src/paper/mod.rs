//! The paper's lemmas and theorems as machines, one file or folder each, in the order of the paper.
//!
//! Each file has a [`Machine`](crate::Machine) and the bounds that follow from its loops. Nothing
//! here uses the oracle, since a fault in shared code would cancel itself out.
//!
//! A machine is several wrappers deep, and handing a state from one to the next costs more than the
//! step itself. That is why the functions on the way of a step are inlined, up to the fold's.

pub(crate) mod lemma1_counter;
pub(crate) mod lemma2_fold;
pub(crate) mod lemma3_update;
mod polynomial;
pub(crate) mod section5_one_way;
pub(crate) mod section5_undirected;
pub(crate) mod short_words;
mod size_bounds;
pub(crate) mod theorem1_window;
pub(crate) mod theorem2_long;
pub(crate) mod theorem3_unary;
pub(crate) mod theorem4_savitch;
pub(crate) mod theorem5_powerset;
mod theorem_bounds;

pub(crate) use polynomial::{N, Poly, format_power};
pub(crate) use size_bounds::{SizeBounds, StatedDegrees};
pub(crate) use theorem_bounds::TheoremBounds;
pub(crate) use theorem1_window::WINDOW_STATES;
