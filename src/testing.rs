//! The generators and the shrinker, for proptest and for fuzzers.
//!
//! ```
//! use hennie::{Kind, check, construction, testing};
//! use proptest::prelude::*;
//!
//! proptest!(ProptestConfig::with_cases(20), |((automaton, word) in testing::cases(Kind::OneWay, 4))| {
//!     check(construction("1nfa-wrdhm-long").unwrap(), &automaton, &word)?;
//! });
//! ```

use arbitrary::{Arbitrary, Unstructured};
use proptest::prelude::Rng;
use proptest::strategy::{NewTree, Strategy, ValueTree};
use proptest::test_runner::TestRunner;

use crate::automaton::{Automaton, Kind, Word};
use crate::document::Case;
use crate::generate::bytes::decode;
use crate::generate::{self, Seeded};
use crate::shrink::{self, Shrinker};

/// Automata of this kind with 1 to `max_states` states, each with one word.
///
/// A failing pair shrinks as a value, by the edits that `hennie shrink` makes.
pub fn cases(kind: Kind, max_states: usize) -> impl Strategy<Value = (Automaton, Word)> {
    Cases { kind, max_states: max_states.max(1), with_word: true }
}

/// Automata of this kind with 1 to `max_states` states.
pub fn automata(kind: Kind, max_states: usize) -> impl Strategy<Value = Automaton> {
    Cases { kind, max_states: max_states.max(1), with_word: false }
        .prop_map(|(automaton, _)| automaton)
}

#[derive(Debug)]
struct Cases {
    kind: Kind,
    max_states: usize,
    with_word: bool,
}

impl Strategy for Cases {
    type Tree = Tree;
    type Value = (Automaton, Word);

    fn new_tree(&self, runner: &mut TestRunner) -> NewTree<Self> {
        let choices = &mut Seeded::new(runner.rng().next_u64(), 0);
        let n = generate::states(choices, self.max_states);
        let drawn = generate::automaton(choices, self.kind, n, usize::MAX);
        let word =
            if self.with_word { generate::words::single(choices, &drawn) } else { Word::new() };
        Ok(Tree { shrinker: Shrinker::new(Case { input: drawn.input, word }), proposed: None })
    }
}

struct Tree {
    shrinker: Shrinker<Automaton>,
    proposed: Option<Case<Automaton>>,
}

impl ValueTree for Tree {
    type Value = (Automaton, Word);

    fn current(&self) -> Self::Value {
        let Case { input, word } = self.proposed.as_ref().unwrap_or(&self.shrinker.best).clone();
        (input, word)
    }

    /// The current case failed.
    fn simplify(&mut self) -> bool {
        if let Some(failing) = self.proposed.take() {
            self.shrinker.accept(failing);
        }
        self.proposed = self.shrinker.propose(shrink::automaton::smaller);
        self.proposed.is_some()
    }

    /// The current case passed.
    fn complicate(&mut self) -> bool {
        let was_proposed = self.proposed.take().is_some();
        self.proposed =
            was_proposed.then(|| self.shrinker.propose(shrink::automaton::smaller)).flatten();
        was_proposed
    }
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
                let (automaton, word) = decode(source.bytes(source.len().min(256))?, $kind, $max_states);
                Ok($name { automaton, word })
            }
        }
    };
}

arbitrary_case!(
    /// A 1NFA with up to 6 states and a word, from up to 256 of a fuzzer's bytes.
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
    /// A 2NFA with up to 4 states and a word, from up to 256 of a fuzzer's bytes.
    TwoWayCase, Kind::TwoWay, 4
);
arbitrary_case!(
    /// A unary 2NFA with up to 4 states and a word, from up to 256 of a fuzzer's bytes.
    UnaryCase, Kind::Unary, 4
);
