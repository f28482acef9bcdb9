//! hennie's generators and its shrinker, for use in your own property tests and fuzzers.
//!
//! A *case* is an input, such as an automaton, with one word to run.
//!
//! | to | use |
//! |---|---|
//! | draw automata in proptest, with or without a word | [`cases()`], [`automata`] |
//! | draw whatever a theorem, a lemma or a step of a proof takes | [`cases_of`] |
//! | check one property, or several, on such a case | [`holds`], [`all_hold`] |
//! | turn a fuzzer's bytes into a case | [`OneWayCase`], [`TwoWayCase`], [`UnaryCase`] |
//!
//! Cargo does not optimize a test's dependencies, which makes these checks several times slower.
//! The [front page](crate) has the lines for your `Cargo.toml` that optimize hennie.
//!
//! This example checks every property of a construction on each case, with automata of up to 4
//! states:
//!
//! ```
//! use hennie::{Kind, check, construction, testing};
//! use proptest::prelude::*;
//!
//! # let rng_seed = proptest::test_runner::RngSeed::Fixed(1);
//! # let config = ProptestConfig { rng_seed, ..ProptestConfig::with_cases(20) };
//! proptest!(config, |((automaton, word) in testing::cases(Kind::OneWay, 4))| {
//!     check(construction("1nfa-wrdhm-long").unwrap(), &automaton, &word)?;
//! });
//! ```
//!
//! This example checks one property, and works for a lemma or a step of a proof too. `None` asks
//! for whatever kind of input the subject takes:
//!
//! ```
//! use hennie::{Property, subject, testing};
//! use proptest::prelude::*;
//!
//! let lemma_1 = subject("visit-counter")?;
//! # let rng_seed = proptest::test_runner::RngSeed::Fixed(1);
//! # let config = ProptestConfig { rng_seed, ..ProptestConfig::with_cases(20) };
//! proptest!(config, |(case in testing::cases_of(&lemma_1, None, 4))| {
//!     testing::holds(&lemma_1, &case, Property::WeightReducing)?;
//! });
//! # Ok::<(), hennie::UnknownSubject>(())
//! ```

// `generators` draws and shrinks single cases, and `strategy` makes a proptest strategy of any such
// generator. The functions below put the two together. `properties` checks a case for proptest, and
// `from_bytes` serves the crate `arbitrary`.
mod from_bytes;
mod generators;
mod properties;
mod strategy;

use std::fmt::Debug;

use proptest::strategy::Strategy;

use crate::check::AnySubject;
use crate::model::{Automaton, Case, Kind, Word};
pub use from_bytes::{OneWayCase, TwoWayCase, UnaryCase};
use generators::{KindGenerator, SubjectGenerator};
pub use properties::{all_hold, holds};
use strategy::CaseStrategy;

/// A strategy for automata of this `kind` with 1 to `max_states` states, each with one word.
///
/// A failing pair is shrunk by editing the automaton and the word themselves, as `hennie shrink`
/// does. The automaton stays of its kind.
pub fn cases(
    kind: Kind,
    max_states: usize,
) -> impl Strategy<Value = (Automaton, Word), Tree: Clone + Debug> + Clone {
    CaseStrategy(KindGenerator { kind, max_states, with_word: true })
        .prop_map(|case| (case.input, case.word))
}

/// A strategy for automata of this `kind` with 1 to `max_states` states. They shrink as those of
/// [`cases()`] do.
pub fn automata(
    kind: Kind,
    max_states: usize,
) -> impl Strategy<Value = Automaton, Tree: Clone + Debug> + Clone {
    CaseStrategy(KindGenerator { kind, max_states, with_word: false }).prop_map(|case| case.input)
}

/// A strategy for the cases that a search draws for `subject`, with 1 to `max_states` states. The
/// subject may be a theorem, a lemma or a step of a proof.
///
/// If the subject takes automata, `kind` narrows them to that kind, and `None` means the kind that
/// the subject takes. For any other subject, `kind` is ignored.
pub fn cases_of<'a>(
    subject: &AnySubject<'a>,
    kind: Option<Kind>,
    max_states: usize,
) -> impl Strategy<Value = Case, Tree: Clone + Debug> + Clone + use<'a> {
    let kind = subject.profile().kind.map(|subjects_kind| kind.unwrap_or(subjects_kind));
    CaseStrategy(SubjectGenerator { subject: subject.clone(), kind, max_states })
}
