//! Inputs that make machines work hard or grow large, on which claimed bounds are tested.
//!
//! Random inputs stay far below the worst case. So a search starts from the members of the costly
//! [`families`]. Some of those are automata for the theorems, and others are inputs for Lemma 3. It
//! then looks for costlier inputs by hill climbing, with the small changes of [`neighbour`].
//! [`hard`](super::hard) has further designs, for users' constructions and routines.

mod families;
mod neighbour;

pub(crate) use families::{CostlyCase, automata, table_update_inputs, unary_automata};
pub(crate) use neighbour::with_one_change;
