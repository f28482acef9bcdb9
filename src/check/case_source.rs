//! Where a checker gets the cases for one input of a search.
//!
//! The search draws an input, but it cannot draw the words yet. Which words are worth running
//! depends on what the input's machine claims and on what its runs cost, and only the checker
//! learns that. So the search hands the checker a [`CaseSource`], from which the checker draws the
//! words itself.
//!
//! Words are of two sorts. The few *needed* words matter most, are run first, and may take the
//! input's whole budget of machine steps. The *ordinary* words share what is left.

use std::ops::Range;

use super::draw::{Draw, InputOrigin};
use super::input_results::InputResults;
use crate::cases::generate::Drawn;
use crate::cases::generate::words::DrawnWords;
use crate::construction::Built;
use crate::model::{Claims, Word};

/// All that is needed to draw the cases of one input.
pub(crate) struct CaseSource<'a> {
    /// What the subject's generator is told when it is asked for the words. Its source of chance
    /// goes on from where drawing the input stopped.
    pub draw: Draw<'a>,
    /// The words that came with the input, because its generator designed it for them.
    pub witnesses: Vec<Word>,
    /// Whether the input is of a [costly family](super::builder::Builder::costly_families). Its
    /// witnesses are then its only words.
    pub is_costly: bool,
    /// Whether the steps may run out before all the words have been run. The words are then
    /// *scheduled*: some are drawn as needed words, so that those go first.
    pub needs_word_schedule: bool,
    /// Steps on top of the budget, for the needed words alone.
    pub reserve_steps: u64,
}

impl CaseSource<'_> {
    /// Whether the user gave the input.
    pub fn is_given(&self) -> bool {
        self.draw.origin == InputOrigin::Given
    }

    /// The [ranges of lengths](super::builder::Builder::needed_lengths) within each of which the
    /// machine `built` works in one way. An accepted and a rejected word are needed from each.
    /// There are no ranges unless the words are [scheduled](CaseSource::needs_word_schedule).
    /// `results` is read only for its subject and its input.
    pub fn needed_lengths(&self, results: &InputResults, built: &Built) -> Vec<Range<usize>> {
        match results.subject.builder() {
            Some(builder) if self.needs_word_schedule => {
                builder.needed_lengths(&results.input, built)
            }
            _ => Vec::new(),
        }
    }

    /// Draws the words for a machine with these `claims`. `results` is read only for its subject
    /// and its input. The [`Draw`] asks for needed words from each range in `needed_lengths`, and
    /// for ordinary words of at most `max_ordinary_word_length` letters.
    pub fn words(
        &mut self,
        results: &InputResults,
        claims: Claims,
        needed_lengths: &[Range<usize>],
        max_ordinary_word_length: usize,
    ) -> DrawnWords {
        let witnesses = self.witnesses.clone();
        match results.subject.builder() {
            Some(builder) if !self.is_costly => {
                let mut draw = Draw {
                    choices: &mut *self.draw.choices,
                    // Only drawing an input gives names to states and letters.
                    name_choices: None,
                    needed_lengths,
                    max_ordinary_word_length,
                    ..self.draw
                };
                builder.words(&Drawn { input: results.input.clone(), witnesses }, &mut draw, claims)
            }
            // The input is costly, or the subject is a proof step, which has no builder.
            _ => DrawnWords { needed: witnesses, ..DrawnWords::default() },
        }
    }
}
