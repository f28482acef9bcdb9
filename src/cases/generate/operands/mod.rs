//! Helps to draw the cases of a user's routine, such as its union or its star.
//!
//! The *operands* of a routine are the one or two automata or regular expressions that it is given.
//!
//! - [`related`] can make one operand an edited copy of the other, so their languages are likely to
//!   overlap. It can also give the two unusual names, which are the same in both for the letters,
//!   and at times for the states.
//! - [`two_alphabets`] takes some letters from each, for a routine that must join two alphabets.
//! - [`operation_words`] draws the words on which the routine's result is tried.

mod operation_words;
mod related;
mod two_alphabets;

pub(crate) use operation_words::{needed_words, words};
pub(crate) use related::{flip_the_empty_word, related_automaton, rename};
pub(crate) use two_alphabets::draw_two_alphabets;
