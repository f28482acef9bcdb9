//! Where generators get their choices: a seeded stream, or a fuzzer's bytes.

use arbitrary::Unstructured;
use chacha20::ChaCha8Rng;
use chacha20::rand_core::{Rng, SeedableRng};

use crate::model::automaton::Word;

/// A source of choices. The methods on `dyn Choices` make ranges, coins and words of them.
pub trait Choices {
    /// A number below `bound`, which is not 0. A source that has run dry answers 0.
    fn below(&mut self, bound: usize) -> usize;
}

impl dyn Choices + '_ {
    /// A number from `least` to `most`, both included.
    pub fn between(&mut self, least: usize, most: usize) -> usize {
        least + self.below(most.saturating_sub(least) + 1)
    }

    /// True with probability `times / out_of`, and never from a dry source unless that is certain.
    pub fn chance(&mut self, times: usize, out_of: usize) -> bool {
        self.below(out_of) + times >= out_of
    }

    /// True with probability `1 / out_of`.
    pub fn one_in(&mut self, out_of: usize) -> bool {
        self.chance(1, out_of)
    }

    /// One of `options`, which is not empty.
    pub fn pick<T: Copy>(&mut self, options: &[T]) -> T {
        options[self.below(options.len())]
    }

    /// The numbers below `length`, in any order.
    pub fn permutation(&mut self, length: usize) -> Vec<usize> {
        let mut order: Vec<_> = (0..length).collect();
        for index in 1..length {
            order.swap(index, index - self.below(index + 1));
        }
        order
    }

    /// A uniformly random word. Without letters there is only ε.
    pub fn word(&mut self, letters: usize, length: usize) -> Word {
        (0..length).take_while(|_| letters > 0).map(|_| self.below(letters)).collect()
    }
}

/// The choices of one case: the same on every platform, and independent of every other case.
pub(crate) struct SeededChoices(ChaCha8Rng);

impl SeededChoices {
    pub fn new(seed: u64, case: u64) -> Self {
        let mut stream = ChaCha8Rng::seed_from_u64(seed);
        stream.set_stream(case);
        SeededChoices(stream)
    }
}

impl Choices for SeededChoices {
    /// Scales a word of the stream itself, since a library may change how it samples a range.
    fn below(&mut self, bound: usize) -> usize {
        ((u128::from(self.0.next_u64()) * bound as u128) >> 64) as usize
    }
}

/// A small choice takes one byte, so a changed byte changes one choice.
impl Choices for Unstructured<'_> {
    fn below(&mut self, bound: usize) -> usize {
        self.int_in_range(0..=bound as u64 - 1).unwrap_or(0) as usize
    }
}

/// What `make` gives for every sequence of choices that it can ask for. Each is made only when it is
/// asked for, since there may be billions.
pub(crate) fn enumerate_choices<T>(
    mut make: impl FnMut(&mut dyn Choices) -> T,
) -> impl Iterator<Item = T> {
    let mut odometer = ChoiceEnumerator::default();
    let mut has_more = true;
    std::iter::from_fn(move || {
        if !has_more {
            return None;
        }
        let made = make(&mut odometer);
        has_more = odometer.advance();
        Some(made)
    })
}

#[derive(Default)]
struct ChoiceEnumerator {
    /// Each choice so far, with its bound.
    digits: Vec<(usize, usize)>,
    place: usize,
}

impl ChoiceEnumerator {
    /// Goes to the start of the next sequence of choices, and tells whether there is one.
    fn advance(&mut self) -> bool {
        self.place = 0;
        while self.digits.pop_if(|(digit, bound)| *digit + 1 == *bound).is_some() {}
        let Some((digit, _)) = self.digits.last_mut() else { return false };
        *digit += 1;
        true
    }
}

impl Choices for ChoiceEnumerator {
    fn below(&mut self, bound: usize) -> usize {
        if self.place == self.digits.len() {
            self.digits.push((0, bound));
        }
        self.place += 1;
        self.digits[self.place - 1].0
    }
}

/// Something that is decided for an input before it is drawn.
///
/// Shards go by the residue of an input's number. So each of these has a stream of its own, and
/// tells nothing about the shard or about the others.
#[derive(Clone, Copy)]
pub(crate) enum InputDecision {
    Thorough = 1,
    Names,
    Boundary,
    Sizes,
}

impl InputDecision {
    /// A number below `bound`.
    pub fn draw(self, seed: u64, number: u64, bound: usize) -> usize {
        self.choices(seed, number).below(bound)
    }

    pub fn choices(self, seed: u64, number: u64) -> SeededChoices {
        SeededChoices::new(seed ^ (self as u64) << 56, number)
    }
}
