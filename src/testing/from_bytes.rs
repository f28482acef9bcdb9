//! Cases from a fuzzer's bytes, as the crate `arbitrary` expects them.

use arbitrary::{Arbitrary, Unstructured};

use crate::cases::generate::fuzzer_bytes;
use crate::model::{Automaton, Case, Kind, Word};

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
                let Case { input, word } = fuzzer_bytes::any_case(source, $kind, $max_states);
                Ok($name { automaton: input, word })
            }

            fn size_hint(_depth: usize) -> (usize, Option<usize>) {
                (6, Some(fuzzer_bytes::MOST_BYTES))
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
