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

use std::fmt::{self, Debug};

use arbitrary::{Arbitrary, Unstructured};
use proptest::prelude::Rng;
use proptest::strategy::{NewTree, Strategy, ValueTree};
use proptest::test_runner::TestRunner;

use crate::automaton::{Automaton, Kind, Word};
use crate::document::Case;
use crate::generate::{self, Choices, Seeded, stored};
use crate::shrink::{self, Shrinker};

/// Automata of this kind with 1 to `max_states` states, each with one word.
///
/// A failing pair shrinks as a value, by the edits that `hennie shrink` makes.
pub fn cases(
    kind: Kind,
    max_states: usize,
) -> impl Strategy<Value = (Automaton, Word), Tree: Clone + Debug> + Clone {
    Cases { kind, max_states: max_states.max(1), with_word: true }
}

/// Automata of this kind with 1 to `max_states` states.
pub fn automata(
    kind: Kind,
    max_states: usize,
) -> impl Strategy<Value = Automaton, Tree: Clone + Debug> + Clone {
    Cases { kind, max_states: max_states.max(1), with_word: false }
        .prop_map(|(automaton, _)| automaton)
}

#[derive(Clone, Debug)]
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
        let shrinker = Shrinker::new(Case { input: drawn.input, word });
        Ok(Tree { kind: self.kind, shrinker, proposed: None, passed: 0 })
    }
}

#[derive(Clone)]
struct Tree {
    kind: Kind,
    shrinker: Shrinker<Automaton>,
    proposed: Option<Case<Automaton>>,
    /// How many proposals in a row have passed.
    passed: u32,
}

impl Tree {
    /// proptest wants `complicate` to lead back soon to the case that failed. The edits then go on
    /// where they were.
    const MOST_IN_A_ROW: u32 = 16;

    fn propose(&mut self) -> Option<Case<Automaton>> {
        std::iter::from_fn(|| self.shrinker.propose(shrink::automaton::smaller))
            .find(|case| self.kind.includes(&case.input))
    }
}

impl Debug for Tree {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Tree").field(&self.current()).finish()
    }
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
        (self.proposed, self.passed) = (self.propose(), 0);
        self.proposed.is_some()
    }

    /// The current case passed.
    fn complicate(&mut self) -> bool {
        let was_proposed = self.proposed.take().is_some();
        self.passed += u32::from(was_proposed);
        if was_proposed && self.passed < Tree::MOST_IN_A_ROW {
            self.proposed = self.propose();
        }
        was_proposed
    }
}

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
    let mut own = Unstructured::new(source.peek_bytes(offered).unwrap_or_default());
    let choices: &mut dyn Choices = &mut own;
    let n = choices.between(1, max_states);
    // Some families use up any number of bytes, so those for the word come first.
    let for_the_word = &mut Seeded::new(choices.below(1 << 32) as u64, 0);
    let drawn = generate::any_automaton(choices, kind, n);
    let word = generate::words::single(for_the_word, &drawn);
    source.bytes(offered - own.len())?;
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
