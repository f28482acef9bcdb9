//! The type in which a subject hands the search the words to try on one input.
//!
//! The search has a budget of machine steps for each input, and may run out before the last word.
//! So the words come in two lists, by how much they matter.

use itertools::Itertools;

use crate::model::Word;

/// The words to try on one input.
#[derive(Clone, Debug, Default)]
pub(crate) struct DrawnWords {
    /// The few words that matter most, such as an accepted and a rejected word from each range of
    /// lengths in which the machine works in one way. They are run first, in this order, and may
    /// take the whole budget.
    pub needed: Vec<Word>,
    /// The other words. They are run shortest first, and share what is left of the budget.
    pub others: Vec<Word>,
    /// Whether the two lists have every word that the input can be run on, so that to run them all
    /// is a proof.
    pub is_exhaustive: bool,
    /// The most steps that are worth spending on any one of these words. With `None`, only the
    /// search's budget limits a run.
    pub max_steps: Option<u64>,
    /// At how many lengths the generator wanted words, but drew none since the machine's run or the
    /// oracle's search would cost too much on them.
    pub(crate) lengths_too_long: u64,
}

impl DrawnWords {
    /// Some of an input's words, none of which is [needed](DrawnWords::needed).
    pub fn new(words: Vec<Word>) -> Self {
        DrawnWords { others: words, ..DrawnWords::default() }
    }

    /// All the words in the order in which they are run: the needed words, and then the others,
    /// shortest first. The caller's own `further_words` count among the others.
    pub(crate) fn in_order(self, further_words: Vec<Word>) -> Vec<Word> {
        let others = self.others.into_iter().chain(further_words).sorted_by_key(Vec::len);
        self.needed.into_iter().chain(others).collect()
    }
}
