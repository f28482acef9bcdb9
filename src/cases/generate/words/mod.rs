//! The words that an input is tried on.
//!
//! - [`drawn_words`] has the type in which a subject hands its words to the search.
//! - [`for_automaton`] draws words that suit one automaton. It uses the three files below.
//! - [`short`] gives the short words over an alphabet, which suit any input.
//! - [`lengths`] says at which lengths machines change their behaviour, and how long a word may be.
//! - [`edits`] makes small random changes to a word.

mod drawn_words;
mod edits;
mod for_automaton;
mod lengths;
mod short;

pub(crate) use drawn_words::DrawnWords;
pub(super) use edits::with_one_letter_changed;
pub(crate) use for_automaton::{draw, few, single};
pub(crate) use lengths::{longest_for_the_oracle, max_word_length, thresholds};
pub(crate) use short::{short_and_longer, short_words};
