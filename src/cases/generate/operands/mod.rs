//! Helps to draw the cases of a user's routine, such as its union or its star.
//!
//! The *operands* of a routine are the one or two automata or regular expressions that it is given.
//!
//! - [`related`] makes two operands fit together, in their languages and in their names.
//! - [`operation_words`] draws the words on which the routine's result is tried.

mod operation_words;
mod related;

pub(crate) use operation_words::{needed_words, words};
pub(crate) use related::{flip_the_empty_word, related_automaton, rename};
