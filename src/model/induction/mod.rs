//! One step of a proof by induction, checked on its own.
//!
//! A whole run shows one bit, and reaches only what short words and small automata lead to. But a
//! machine is right because it keeps an *invariant* from one *checkpoint* of its run to the next.
//! A [`ProofStep`] writes down any configuration that the invariant allows, has a [`Bench`] run the
//! real machine from there, and compares what it then finds with what the proof says.
//!
//! This machine keeps the parity of the letters `a` in its state. It goes wrong after 1,000 letters,
//! which no drawn word has. Its step starts after any number of them:
//!
//! ```
//! use hennie::induction::{Bench, ProofStep, Snapshot, Start, StepError};
//! use hennie::subject::Choices;
//! use hennie::{AnySubject, Automaton, Kind, Machine, Property, Search, Step, Symbol};
//! use std::sync::Arc;
//!
//! struct Parity;
//!
//! impl Machine for Parity {
//!     type State = (usize, bool);
//!     type Work = ();
//!     fn end_marked(&self) -> bool { false }
//!     fn initial(&self) -> (usize, bool) { (0, true) }
//!     fn is_final(&self, (_, even): (usize, bool)) -> bool { even }
//!     fn step(&self, (read, even): (usize, bool), cell: Symbol<()>) -> Option<Step<(usize, bool), ()>> {
//!         let flips = cell == Symbol::Input(0) && read < 1_000;
//!         (cell != Symbol::Blank).then(|| Step::right(Symbol::Work(()), (read + 1, even != flips)))
//!     }
//! }
//!
//! struct OneLetter;
//!
//! impl ProofStep for OneLetter {
//!     fn name(&self) -> &str { "one-letter" }
//!     fn kind(&self) -> Kind { Kind::OneWay }
//!
//!     fn draw(&self, _: &Automaton, _turn: usize, choices: &mut dyn Choices) -> Start {
//!         Start::on(vec![0]).with("read", choices.below(5_000))
//!     }
//!
//!     fn check(&self, _: &Automaton, start: &Start, bench: &mut Bench) -> Result<(), StepError> {
//!         let tape = vec![Symbol::Input(0), Symbol::Blank];
//!         let mut now = Snapshot { state: (start.number("read")?, true), tape, head: 0 };
//!         bench.run(&Parity, &mut now, |_, _| true)?;
//!         if now.state.1 { Err(StepError::broken("an odd count", "an even one")) } else { Ok(()) }
//!     }
//! }
//!
//! let findings = Search::over([AnySubject::of_step(Arc::new(OneLetter))]).run()?;
//! let find = &findings.counterexamples()[0];
//! assert_eq!(find.property(), Property::Invariant);
//! assert!(find.to_json().contains(r#""read":1000"#));
//! # Ok::<(), hennie::BuildError>(())
//! ```
//!
//! Name such steps in [`Construction::steps`](crate::Construction::steps), and each search of that
//! construction checks them too.

mod bench;
mod start;

use crate::model::automaton::{Automaton, Kind, Letter};
use crate::model::choices::Choices;
pub use bench::{Bench, Paused, Snapshot};
pub(crate) use start::StartValues;
pub use start::{Start, Value};

/// The base, the step and the end of one proof by induction. The [module](self) has an example.
pub trait ProofStep: Send + Sync {
    /// Its name in reports and archives.
    fn name(&self) -> &str;

    /// The automata that it takes. If they are two-way, it is given each 1NFA as a 2NFA.
    fn kind(&self) -> Kind;

    /// A start that the invariant allows, made from `choices` and from nothing else. `turn` counts
    /// the starts on this automaton, so that they can go through a list of cases.
    fn draw(&self, automaton: &Automaton, turn: usize, choices: &mut dyn Choices) -> Start;

    /// Runs the machine from `start`, which may come from a file or from the shrinker.
    ///
    /// # Errors
    /// If the invariant does not allow `start`, or does not hold afterwards.
    fn check(
        &self,
        automaton: &Automaton,
        start: &Start,
        bench: &mut Bench,
    ) -> Result<(), StepError>;

    /// How many starts to draw on `automaton`.
    fn turns(&self, _automaton: &Automaton) -> usize {
        24
    }

    /// A default search reaches every n up to this, each from nearly empty to nearly full.
    fn most_states(&self) -> usize {
        9
    }

    /// Where the run on `word` stands after `letters` of it, if it has kept to the proof so far.
    /// On a user's own automaton, the search starts from these.
    fn along(&self, _automaton: &Automaton, _word: &[Letter], _letters: usize) -> Option<Start> {
        None
    }

    /// Where the run on `word` first leaves this proof, in words. By default it is the first start
    /// [along](ProofStep::along) the word whose check fails.
    fn departure(
        &self,
        automaton: &Automaton,
        word: &[Letter],
        bench: &mut Bench,
    ) -> Option<String> {
        for letters in 0..=word.len() {
            match self.check(automaton, &self.along(automaton, word, letters)?, bench) {
                Ok(()) => {}
                Err(StepError::Broken { observed, .. }) if letters == word.len() => {
                    return Some(format!("at the end, {observed}"));
                }
                Err(StepError::Broken { observed, .. }) => {
                    return Some(format!("after letter {}, {observed}", letters + 1));
                }
                Err(_) => break,
            }
        }
        None
    }

    /// Every start on `automaton`, for an exhaustive search. The default is that they are too many.
    fn every_start(&self, _automaton: &Automaton) -> Option<Vec<Start>> {
        None
    }

    /// The starts of an exhaustive search, which by default are those of [`ProofStep::every_start`].
    /// Implement this one instead if they are many: the search then holds few of them at a time,
    /// and can stop between any two.
    fn starts_one_by_one<'a>(
        &'a self,
        automaton: &'a Automaton,
    ) -> Option<Box<dyn Iterator<Item = Start> + 'a>> {
        Some(Box::new(self.every_start(automaton)?.into_iter()))
    }
}

/// Why [`ProofStep::check`] did not pass.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum StepError {
    /// The invariant does not allow this start, so it shows nothing.
    #[error("the invariant does not allow this start")]
    NotAllowed,
    /// The machine had not reached a checkpoint when its steps or its time were used up.
    #[error("the machine did not reach a checkpoint within the budget")]
    GivenUp,
    /// The invariant does not hold afterwards.
    #[error("expected {expected}, but {observed}")]
    #[non_exhaustive]
    Broken {
        /// What the proof says.
        expected: String,
        /// What was found.
        observed: String,
    },
}

impl StepError {
    /// A [`StepError::Broken`].
    pub fn broken(expected: impl ToString, observed: impl ToString) -> Self {
        StepError::Broken { expected: expected.to_string(), observed: observed.to_string() }
    }

    /// For a start that must meet `condition`.
    ///
    /// # Errors
    /// [`StepError::NotAllowed`], unless it does.
    pub fn allows(condition: bool) -> Result<(), Self> {
        condition.then_some(()).ok_or(StepError::NotAllowed)
    }
}
