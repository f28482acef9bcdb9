//! A search's request for one random input, or for the words to try on it.
//!
//! To *draw* something is to generate it at random. The search decides how large each input should
//! be, puts that in a [`Draw`] together with a source of chance, and hands it to the subject. It
//! makes a second request for the words, once the input's machine is built and its cost is known.

use std::ops::Range;

use crate::cases::generate::{AlphabetSizes, Boundary, Choices};
use crate::model::Kind;

/// What a search wants of one input, and the choices to make it from.
#[non_exhaustive]
pub struct Draw<'a> {
    /// The only source of chance, so that a seed gives the same cases again.
    pub choices: &'a mut dyn Choices,
    /// The input's number in the search.
    pub number: u64,
    /// The number of states, n. For an input that has no states, it stands for the size.
    pub states: usize,
    /// The kind of automaton, for a subject that takes automata.
    pub kind: Option<Kind>,
    /// Where the input comes from.
    pub(crate) origin: InputOrigin,
    /// The most letters that the input's alphabet may have.
    pub max_letters: usize,
    /// The fewest letters that the input's alphabet may have.
    pub min_letters: usize,
    /// What should be unusually large about the input: its states, its alphabet or its words. It is
    /// `None` for all but a few inputs.
    pub(crate) boundary: Option<Boundary>,
    /// A second source of chance, for giving the states and the letters unusual names. With `None`
    /// they keep *plain* names, such as `q0` and `a`. It is separate so that naming changes no
    /// other choice.
    pub(crate) name_choices: Option<&'a mut dyn Choices>,

    // The remaining fields matter only in a request for words.
    /// Ranges of word lengths, within each of which the machine works in the same way. From each
    /// range, one accepted and one rejected word should be drawn as
    /// [needed](crate::cases::generate::words::DrawnWords::needed) words, which are run first.
    pub(crate) needed_lengths: &'a [Range<usize>],
    /// The greatest length that the search can afford for a word that is not needed.
    pub(crate) max_ordinary_word_length: usize,
    /// If this is set, some words should be at least this long. That holds even if `boundary` makes
    /// the input large in another way.
    pub(crate) long_word_length: Option<usize>,
}

impl<'a> Draw<'a> {
    /// A request for an ordinary generated input, with plain names and no limit on its letters or
    /// its words.
    pub(crate) fn plain(choices: &'a mut dyn Choices, states: usize, kind: Option<Kind>) -> Self {
        Draw {
            choices,
            number: 0,
            states,
            kind,
            origin: InputOrigin::Generated,
            max_letters: usize::MAX,
            min_letters: 1,
            boundary: None,
            name_choices: None,
            needed_lengths: &[],
            max_ordinary_word_length: usize::MAX,
            long_word_length: None,
        }
    }

    /// The sizes of alphabet that the input may have.
    pub(crate) fn alphabet_sizes(&self) -> AlphabetSizes {
        AlphabetSizes { least: self.min_letters, most: self.max_letters }
    }
}

/// Where a search gets its inputs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum InputOrigin {
    /// From the subject's own generator.
    Generated,
    /// From a uniform distribution, as a baseline to compare the generators with.
    Uniform,
    /// From an [enumeration](super::enumeration) of all the inputs of one size.
    Enumerated,
    /// From the user.
    Given,
}
