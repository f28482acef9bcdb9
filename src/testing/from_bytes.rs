//! Cases from a fuzzer's bytes, as the crate `arbitrary` expects them.

use arbitrary::{Arbitrary, Unstructured};

use crate::cases::generate::{self, Choices, Seeded, stored};
use crate::model::{Automaton, Case, Kind, Word};

/// The most bytes that are taken as choices for the generators.
const MOST_BYTES: usize = 256;

/// Takes from `source` only the bytes that its choices use.
fn from_bytes(
    source: &mut Unstructured,
    kind: Kind,
    max_states: usize,
) -> arbitrary::Result<(Automaton, Word)> {
    if let Some(Case { input, word }) = stored::read(source, kind) {
        return Ok((input, word));
    }
    let offered = source.len().min(MOST_BYTES);
    let mut rest = Unstructured::new(source.peek_bytes(offered).unwrap_or_default());
    let choices: &mut dyn Choices = &mut rest;
    let n = choices.between(1, max_states);
    // Some families use up any number of bytes, so those for the word come first.
    let for_the_word = &mut Seeded::new(choices.below(1 << 32) as u64, 0);
    let drawn = generate::any_automaton(choices, kind, n);
    let word = generate::words::single(for_the_word, &drawn);
    source.bytes(offered - rest.len())?;
    Ok((drawn.input, word))
}

macro_rules! arbitrary_case {
    ($(#[$doc:meta])* $name:ident, $kind:expr, $max_states:expr) => {
        $(#[$doc])*
        #[derive(Clone, Debug)]
        #[non_exhaustive]
        pub struct $name {
            /// The automaton.
            pub automaton: Automaton,
            /// A word over its alphabet.
            pub word: Word,
        }

        impl<'a> Arbitrary<'a> for $name {
            fn arbitrary(source: &mut Unstructured<'a>) -> arbitrary::Result<Self> {
                let (automaton, word) = from_bytes(source, $kind, $max_states)?;
                Ok($name { automaton, word })
            }

            fn size_hint(_depth: usize) -> (usize, Option<usize>) {
                (6, Some(stored::MOST_BYTES))
            }
        }
    };
}

arbitrary_case!(
    /// A 1NFA with up to 6 states and a word, from as many of a fuzzer's bytes as it needs.
    ///
    /// Bytes that a [`Fuzzer`](crate::fuzz::Fuzzer) has written hold the case itself, with up to 16 states.
    ///
    /// ```
    /// use arbitrary::{Arbitrary, Unstructured};
    ///
    /// let case = hennie::testing::OneWayCase::arbitrary(&mut Unstructured::new(b"any bytes"))?;
    /// assert!(!case.automaton.is_two_way());
    /// # Ok::<(), arbitrary::Error>(())
    /// ```
    OneWayCase, Kind::OneWay, 6
);
arbitrary_case!(
    /// A 2NFA with up to 4 states and a word, otherwise like [`OneWayCase`].
    TwoWayCase, Kind::TwoWay, 4
);
arbitrary_case!(
    /// A unary 2NFA with up to 4 states and a word, otherwise like [`OneWayCase`].
    UnaryCase, Kind::Unary, 4
);
