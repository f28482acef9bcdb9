//! The generators and the shrinker, for proptest and for fuzzers.
//!
//! Cargo does not optimize a test's dependencies, which makes these checks several times slower. The
//! [front page](crate) has the lines for your `Cargo.toml` that optimize hennie.
//!
//! This checks every property of a construction on each case:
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
//! This checks one property, and works for a lemma or a step of a proof too:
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

mod from_bytes;
mod generators;
mod strategy;

use std::fmt::Debug;

use proptest::strategy::Strategy;
use proptest::test_runner::TestCaseError;

use crate::check::{self, AnySubject, Failure, Property, Status};
use crate::model::{Automaton, Case, Kind, Word};
use crate::tuning::Budget;
pub use from_bytes::{OneWayCase, TwoWayCase, UnaryCase};
use generators::{KindGenerator, SubjectGenerator};
use strategy::CaseStrategy;

/// Automata of this kind with 1 to `max_states` states, each with one word.
///
/// A failing pair shrinks as a value, by the edits that `hennie shrink` makes.
pub fn cases(
    kind: Kind,
    max_states: usize,
) -> impl Strategy<Value = (Automaton, Word), Tree: Clone + Debug> + Clone {
    CaseStrategy(KindGenerator { kind, max_states, with_word: true })
        .prop_map(|case| (case.input, case.word))
}

/// Automata of this kind with 1 to `max_states` states.
pub fn automata(
    kind: Kind,
    max_states: usize,
) -> impl Strategy<Value = Automaton, Tree: Clone + Debug> + Clone {
    CaseStrategy(KindGenerator { kind, max_states, with_word: false }).prop_map(|case| case.input)
}

/// The cases that a search draws for a theorem, a lemma or a step of a proof, with 1 to
/// `max_states` states. If it takes automata, `kind` may narrow them.
pub fn cases_of<'a>(
    subject: &AnySubject<'a>,
    kind: Option<Kind>,
    max_states: usize,
) -> impl Strategy<Value = Case, Tree: Clone + Debug> + Clone + use<'a> {
    let kind = subject.profile().kind.map(|taken| kind.unwrap_or(taken));
    CaseStrategy(SubjectGenerator { subject: subject.clone(), kind, max_states })
}

/// Checks one property of `subject` on `case`. A step of a proof has [`Property::Invariant`].
///
/// Lemma 1's counters make any machine reduce weight, if only by stopping it. So a machine that has
/// them passes [`Property::WeightReducing`] only if they do not run out.
///
/// # Errors
/// A failure if the property fails or the subject panics. A rejection if the property could not
/// have failed here, as on a word that is too short for its verdict to count. So proptest counts
/// only the cases that were a test, and gives up if there are none.
pub fn holds(subject: &AnySubject, case: &Case, property: Property) -> Result<(), TestCaseError> {
    all_hold(subject, case, &[property])
}

/// As [`holds`], for several properties on one run.
///
/// # Errors
/// A failure if any of them fails. Otherwise a rejection if any of them could not have failed here.
pub fn all_hold(
    subject: &AnySubject,
    case: &Case,
    properties: &[Property],
) -> Result<(), TestCaseError> {
    let Case { input, word } = case;
    subject.takes(input).map_err(|why| TestCaseError::fail(format!("it {why}")))?;
    input.validate_word(word)?;
    let mut trial = check::checker_for(subject, input, Budget::QUICK);
    let failures = trial.check(word, Budget::QUICK.steps).into_failures();
    let has_counters = || subject.build(input).is_ok_and(|built| built.counter_limit.is_some());
    let counts = |failure: &&Failure| match failure.property {
        Property::Panic => true,
        property if properties.contains(&property) => true,
        Property::VisitBound => properties.contains(&Property::WeightReducing) && has_counters(),
        _ => false,
    };
    if let Some(failure) = failures.iter().find(counts) {
        return Err(TestCaseError::fail(failure.to_string()));
    }
    let evidence = &trial.checklist().evidence;
    let is_tested = |&property: &Property| {
        matches!(evidence.of(property).status, Status::Sampled | Status::Proved)
    };
    match properties.iter().find(|property| !is_tested(property)) {
        Some(property) => Err(TestCaseError::reject(format!("the case was no test of {property}"))),
        None => Ok(()),
    }
}
