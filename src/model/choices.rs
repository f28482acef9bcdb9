//! The source of chance for everything that is generated.
//!
//! A generator never owns a random number generator. It asks a [`Choices`] for one small number
//! after another, so the same generator serves three kinds of search:
//!
//! | source | where its numbers come from |
//! |---|---|
//! | [`SeededChoices`] | A pseudorandom stream, for a random search that can be repeated. |
//! | [`Unstructured`] | The bytes that a fuzzer supplies. |
//! | [`enumerate_choices`] | Every possible sequence in turn, for an exhaustive search. |

use arbitrary::Unstructured;
use chacha20::ChaCha8Rng;
use chacha20::rand_core::{Rng, SeedableRng};

use crate::model::automaton::Word;

/// A source of choices, from which a generator makes its values.
///
/// An implementation supplies only [`below`](Choices::below). The methods on `dyn Choices` build on
/// that to give numbers in a range, booleans, permutations and words. The probabilities that they
/// state hold for a source whose numbers are uniformly random.
pub trait Choices {
    /// Chooses a number from 0 to `bound - 1`. The caller must not pass a `bound` of 0.
    ///
    /// A source may be finite, as a fuzzer's bytes are. Once it is used up, it answers 0.
    fn below(&mut self, bound: usize) -> usize;
}

impl dyn Choices + '_ {
    /// A number from `least` to `most`, both included. If `most` is less than `least`, the answer
    /// is `least`.
    pub fn between(&mut self, least: usize, most: usize) -> usize {
        least + self.below(most.saturating_sub(least) + 1)
    }

    /// True with probability `times / out_of`. A source that is used up gives false, unless the
    /// probability is 1.
    pub fn chance(&mut self, times: usize, out_of: usize) -> bool {
        // The highest `times` numbers stand for true, since a source that is used up answers 0.
        self.below(out_of) + times >= out_of
    }

    /// True with probability `1 / out_of`.
    pub fn one_in(&mut self, out_of: usize) -> bool {
        self.chance(1, out_of)
    }

    /// One of `options`, which must not be empty.
    pub fn pick<T: Copy>(&mut self, options: &[T]) -> T {
        options[self.below(options.len())]
    }

    /// The numbers below `length`, in random order. This is the Fisher–Yates shuffle, arranged so
    /// that a source which is used up gives the increasing order.
    pub fn permutation(&mut self, length: usize) -> Vec<usize> {
        let mut order: Vec<_> = (0..length).collect();
        for index in 1..length {
            order.swap(index, index - self.below(index + 1));
        }
        order
    }

    /// A uniformly random word of this `length`, over an alphabet with this many `letters`. If
    /// there are no letters, the word is empty.
    pub fn word(&mut self, letters: usize, length: usize) -> Word {
        if letters == 0 {
            return Word::new();
        }
        (0..length).map(|_| self.below(letters)).collect()
    }
}

/// One of the many numbered streams of pseudorandom choices that a seed gives. It is the same on
/// every platform, and independent of the other streams.
pub(crate) struct SeededChoices(ChaCha8Rng);

impl SeededChoices {
    /// The ChaCha stream with the number `case` for this `seed`. A search passes the number of an
    /// input, so that it can draw that input and its words without drawing the inputs before it.
    pub fn new(seed: u64, case: u64) -> Self {
        let mut stream = ChaCha8Rng::seed_from_u64(seed);
        stream.set_stream(case);
        SeededChoices(stream)
    }
}

impl Choices for SeededChoices {
    /// Scales 64 random bits to the range by a multiplication. No library is asked to do that,
    /// since a library may change how it samples a range, and so change what a seed draws.
    fn below(&mut self, bound: usize) -> usize {
        ((u128::from(self.0.next_u64()) * bound as u128) >> 64) as usize
    }
}

/// A fuzzer's bytes as choices. A choice among at most 256 values takes one byte, so when the
/// fuzzer changes a byte it changes one choice.
impl Choices for Unstructured<'_> {
    fn below(&mut self, bound: usize) -> usize {
        self.int_in_range(0..=bound as u64 - 1).unwrap_or(0) as usize
    }
}

/// Calls `generate` once for every sequence of choices that it can make, in lexicographic order,
/// and yields the results.
///
/// `generate` must depend on nothing but its choices. The iterator is lazy, since there may be
/// billions of sequences.
pub(crate) fn enumerate_choices<T>(
    mut generate: impl FnMut(&mut dyn Choices) -> T,
) -> impl Iterator<Item = T> {
    let mut enumerator = ChoiceEnumerator::default();
    let mut has_more = true;
    std::iter::from_fn(move || {
        if !has_more {
            return None;
        }
        let generated = generate(&mut enumerator);
        has_more = enumerator.advance();
        Some(generated)
    })
}

/// A source that goes through all sequences of choices, as a mixed-radix counter does.
///
/// The bound of a choice may depend on the choices before it. So each call of the generator replays
/// the recorded choices, and any choice beyond those starts at 0 and is recorded too.
#[derive(Default)]
struct ChoiceEnumerator {
    /// The current sequence, as far as it is known.
    sequence: Vec<RecordedChoice>,
    /// How many choices of `sequence` the current call of the generator has been given.
    given: usize,
}

/// One answer of [`Choices::below`], with the bound that it was asked for.
struct RecordedChoice {
    value: usize,
    bound: usize,
}

impl ChoiceEnumerator {
    /// Goes to the start of the next sequence of choices. Returns false if there is none.
    fn advance(&mut self) -> bool {
        self.given = 0;
        // Drop the choices at the end that have had their highest value, and raise the one before.
        while self.sequence.pop_if(|choice| choice.value + 1 == choice.bound).is_some() {}
        let Some(last) = self.sequence.last_mut() else { return false };
        last.value += 1;
        true
    }
}

impl Choices for ChoiceEnumerator {
    fn below(&mut self, bound: usize) -> usize {
        if self.given == self.sequence.len() {
            self.sequence.push(RecordedChoice { value: 0, bound });
        }
        let value = self.sequence[self.given].value;
        self.given += 1;
        value
    }
}
