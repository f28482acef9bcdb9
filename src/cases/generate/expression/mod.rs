//! Draws regular expressions that have what is often got wrong in turning them into automata.
//!
//! The *size* n of an expression is the number of places at which it has a letter. Operators go by
//! their names in JSON: `then` is concatenation, `or` is union, and the postfix operators `star`,
//! `plus` and `maybe` are `*`, `+` and `?`. A *part* is a subexpression, and the parts of a node
//! are its children. The *constants* are ε and ∅.
//!
//! | file | its job |
//! |---|---|
//! | [`spelling`] | It builds a tree together with one of its texts. |
//! | [`random`] | It draws an expression from nothing. |
//! | [`variations`] | It makes expressions that are nearly equal to another, nearly universal or nearly empty. |

mod random;
mod spelling;
mod variations;

pub(crate) use random::{draw, draw_with_every_letter};
pub(crate) use variations::{nearly_empty, nearly_universal, rewritten, with_one_node_changed};
