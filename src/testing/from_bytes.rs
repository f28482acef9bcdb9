//! Cases from a fuzzer's bytes, for a fuzz target that the user writes with the crate `arbitrary`.
//!
//! A *case* is an automaton with a word. [`Arbitrary`] takes no parameters, so there is one type
//! for each kind of automaton. Any bytes give a valid case, in one of the two ways that
//! [`fuzzer_bytes`] describes. If they start with a fixed prefix of four bytes, they spell out the
//! case's states, transitions and word. Otherwise they are used as the random choices with which a
//! search would draw a case.

use arbitrary::{Arbitrary, Unstructured};

use crate::cases::generate::fuzzer_bytes;
use crate::model::{Automaton, Case, Kind, Word};

/// Defines the public struct `$name`, with the doc comment that comes before the name, and makes it
/// [`Arbitrary`]. Its automata are of the kind `$kind`. A generated one has at most `$max_states`
/// states, but one that the bytes spell out may have more.
macro_rules! arbitrary_case {
    ($(#[$doc:meta])* $name:ident, kind: $kind:expr, max_states: $max_states:expr) => {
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
                let Case { input, word } = fuzzer_bytes::take_case(source, $kind, $max_states);
                Ok($name { automaton: input, word })
            }

            fn size_hint(_depth: usize) -> (usize, Option<usize>) {
                // Nothing depends on this being exact, since fewer bytes give a case too.
                let fewest_useful_bytes = 6;
                (fewest_useful_bytes, Some(fuzzer_bytes::MOST_BYTES))
            }
        }
    };
}

arbitrary_case!(
    /// A 1NFA with up to 6 states, and a word, made from a fuzzer's bytes. It takes only as many
    /// bytes as it needs, and leaves the rest for other values.
    ///
    /// Bytes that a [`Fuzzer`](crate::fuzz::Fuzzer) has written spell out the case itself, which
    /// may then have up to 16 states.
    ///
    /// ```
    /// use arbitrary::{Arbitrary, Unstructured};
    ///
    /// let case = hennie::testing::OneWayCase::arbitrary(&mut Unstructured::new(b"any bytes"))?;
    /// assert!(!case.automaton.is_two_way());
    /// # Ok::<(), arbitrary::Error>(())
    /// ```
    OneWayCase, kind: Kind::OneWay, max_states: 6
);
arbitrary_case!(
    /// A 2NFA with up to 4 states, and a word. It is otherwise like [`OneWayCase`].
    TwoWayCase, kind: Kind::TwoWay, max_states: 4
);
arbitrary_case!(
    /// A unary 2NFA with up to 4 states, and a word. It is otherwise like [`OneWayCase`].
    UnaryCase, kind: Kind::Unary, max_states: 4
);
