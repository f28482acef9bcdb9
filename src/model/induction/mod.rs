//! One step of a proof by induction, checked on its own.
//!
//! A whole run shows only whether the machine accepts, and reaches only the configurations that
//! short words and small automata lead to. But a machine is right because it keeps an *invariant*
//! from one *checkpoint* of its run to the next, such as from one letter to the next. So one step
//! of that induction can be tested directly:
//!
//! 1. A [`ProofStep`] draws a [`Start`], which describes any configuration that the invariant
//!    allows, whether or not a short run leads there.
//! 2. It builds that configuration as a [`Snapshot`], and has a [`Bench`] run the real machine from
//!    there to the next checkpoint.
//! 3. It compares the new configuration with what the proof says, and reports a difference as a
//!    [`StepError`].
//!
//! The machine below keeps the parity of the letters `a` in its state. It goes wrong after 1,000
//! letters, which no drawn word has. The step of its proof starts after any number of letters, and
//! so finds the fault:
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
//!     /// The letters read, and whether an even number of them were `a`.
//!     type State = (usize, bool);
//!     type Work = ();
//!     fn end_marked(&self) -> bool { false }
//!     fn initial(&self) -> (usize, bool) { (0, true) }
//!     fn is_final(&self, (_, even): (usize, bool)) -> bool { even }
//!     fn step(&self, state: (usize, bool), cell: Symbol<()>) -> Option<Step<(usize, bool), ()>> {
//!         if cell == Symbol::Blank {
//!             return None;
//!         }
//!         let (read, even) = state;
//!         let flips = cell == Symbol::Input(0) && read < 1_000;
//!         Some(Step::right(Symbol::Work(()), (read + 1, even != flips)))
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
//!         // The word is one `a`, and the value named "read" counts the letters before it.
//!         Start::on(vec![0]).with("read", choices.below(5_000))
//!     }
//!
//!     fn check(&self, _: &Automaton, start: &Start, bench: &mut Bench) -> Result<(), StepError> {
//!         let tape = vec![Symbol::Input(0), Symbol::Blank];
//!         let even = true;
//!         let mut now = Snapshot { state: (start.number("read")?, even), tape, head: 0 };
//!         // Every configuration is a checkpoint, so the bench takes just one step.
//!         bench.run(&Parity, &mut now, |_state, _scanned| true)?;
//!         let (_, even) = now.state;
//!         let (expected, observed) = ("an odd count", "an even one");
//!         if even { Err(StepError::broken(expected, observed)) } else { Ok(()) }
//!     }
//! }
//!
//! let findings = Search::over([AnySubject::of_step(Arc::new(OneLetter))]).run()?;
//! let counterexample = &findings.counterexamples()[0];
//! assert_eq!(counterexample.property(), Property::Invariant);
//! assert!(counterexample.to_json().contains(r#""read":1000"#));
//! # Ok::<(), hennie::BuildError>(())
//! ```
//!
//! Name such steps in [`Construction::steps`](crate::Construction::steps), and each search of that
//! construction checks them too.

mod bench;
mod error;
mod start;

use crate::model::automaton::{Automaton, Kind, Letter};
use crate::model::choices::Choices;
pub use bench::{Bench, Paused, Snapshot};
pub use error::StepError;
pub(crate) use start::StartValues;
pub use start::{Start, Value};

/// One proof by induction, in three parts: the *base* leads to the first checkpoint, the *step*
/// from each to the next, and the *end* from the last to the verdict. The [module](self) has an
/// example.
///
/// An implementation says how to [draw](ProofStep::draw) a start and how to
/// [check](ProofStep::check) one. Both must depend only on their arguments, since a failing start
/// is shrunk, stored and checked again later. The other methods are optional: they tune the search,
/// tie the proof to real runs, and allow an *exhaustive* search, which goes through every start on
/// every automaton of one size.
pub trait ProofStep: Send + Sync {
    /// The name of this step in reports and archives.
    fn name(&self) -> &str;

    /// The class of automata that this step takes. If the class is two-way, each 1NFA is converted
    /// to a 2NFA before the other methods get it.
    fn kind(&self) -> Kind;

    /// Draws a start that the invariant allows, with `choices` as the only source of chance.
    ///
    /// `turn` is the index of this start among those drawn on `automaton`, and is below
    /// [`turns`](ProofStep::turns). An implementation can use it to take several sorts of start in
    /// rotation.
    fn draw(&self, automaton: &Automaton, turn: usize, choices: &mut dyn Choices) -> Start;

    /// Builds the configuration that `start` describes, runs the machine from there on `bench`, and
    /// compares the outcome with the proof.
    ///
    /// `start` may come from a file or from the shrinker, and so need not be one that
    /// [`draw`](ProofStep::draw) would give. An implementation must refuse a start that the
    /// invariant does not allow, and must not panic on it, since a panic counts as a failure.
    ///
    /// # Errors
    /// [`StepError::NotAllowed`] if the invariant does not allow `start`, and [`StepError::Broken`]
    /// if it does not hold afterwards. An error from `bench` is passed on.
    fn check(
        &self,
        automaton: &Automaton,
        start: &Start,
        bench: &mut Bench,
    ) -> Result<(), StepError>;

    /// How many starts to draw on `automaton`, which by default is 24. More starts can find rarer
    /// faults, and take longer. With 0, none is drawn.
    fn turns(&self, _automaton: &Automaton) -> usize {
        24
    }

    /// The number of states up to which a default search tries every n, each with automata that
    /// range from nearly no transitions to nearly all. By default that number is 9.
    fn most_states(&self) -> usize {
        9
    }

    /// The start that describes the *real run* on `word`, which is the one from the machine's
    /// initial configuration, after `letters_read` of its letters, if the machine has kept to the
    /// proof so far. `letters_read` is at most the length of `word`.
    ///
    /// On an automaton that the user gave, the search checks such starts in place of drawn ones.
    /// The default, `None`, means that this step cannot say where a run stands.
    fn along(
        &self,
        _automaton: &Automaton,
        _word: &[Letter],
        _letters_read: usize,
    ) -> Option<Start> {
        None
    }

    /// A phrase that says where the real run on `word` first breaks the invariant, for the
    /// explanation of a counterexample. `None` means that no such place was found.
    ///
    /// The default checks the starts [along](ProofStep::along) the word in order, and describes the
    /// first that fails.
    fn departure(
        &self,
        automaton: &Automaton,
        word: &[Letter],
        bench: &mut Bench,
    ) -> Option<String> {
        for letters_read in 0..=word.len() {
            let start = self.along(automaton, word, letters_read)?;
            match self.check(automaton, &start, bench) {
                Ok(()) => {}
                Err(StepError::Broken { observed, .. }) if letters_read == word.len() => {
                    return Some(format!("at the end, {observed}"));
                }
                Err(StepError::Broken { observed, .. }) => {
                    // The check has run the machine over the next letter, and letters count from 1.
                    return Some(format!("after letter {}, {observed}", letters_read + 1));
                }
                Err(_) => break,
            }
        }
        None
    }

    /// Every start that the invariant allows on `automaton`, for an exhaustive search. If all of
    /// them pass, the invariant counts as proved for that automaton, so the list must be complete.
    ///
    /// The default, `None`, means that the starts are too many to list.
    fn every_start(&self, _automaton: &Automaton) -> Option<Vec<Start>> {
        None
    }

    /// The starts of an exhaustive search, which by default are those of
    /// [`ProofStep::every_start`]. Implement this one instead if they are many: the search then
    /// holds few of them at a time, and can stop between any two.
    fn starts_one_by_one<'a>(
        &'a self,
        automaton: &'a Automaton,
    ) -> Option<Box<dyn Iterator<Item = Start> + 'a>> {
        Some(Box::new(self.every_start(automaton)?.into_iter()))
    }
}
