//! Puts a paper on trial: Guillon, Pighizzini, Prigioniero and Průša, *Converting Nondeterministic
//! Two-Way Automata into Small Deterministic Linear-Time Machines* (arXiv 2103.05485).
//!
//! Every construction in it is here as a real one-tape Turing machine, with a harness that tries
//! to break it. The harness takes your constructions too: implement [`Construction`], and
//! [`Search`] draws hard automata, holds your machines to an oracle and to their own [`Claims`],
//! and shrinks what fails. The *oracle* decides whether an automaton accepts a word by a plain
//! graph search, with no Turing machine.
//!
//! ```
//! use hennie::{Automaton, BuildError, Built, Claims, Construction, Direction, Kind, Machine};
//! use hennie::{Property, Scanned, Search, State, Step, Symbol};
//!
//! /// Follows the first transition only, which is wrong for a nondeterministic automaton.
//! struct Greedy(Automaton);
//!
//! impl Machine for Greedy {
//!     type State = Option<State>; // `None` once the automaton has had no transition to follow.
//!     type Work = (); // The symbols that the machine writes. One is enough here.
//!
//!     fn end_marked(&self) -> bool { false }
//!     fn initial(&self) -> Option<State> { Some(self.0.initial()) }
//!     fn is_final(&self, state: Option<State>) -> bool { state.is_some_and(|q| self.0.is_final(q)) }
//!     fn step(&self, state: Option<State>, scanned: Symbol<()>) -> Option<Step<Option<State>, ()>> {
//!         let Symbol::Input(letter) = scanned else { return None };
//!         let next = self.0.targets(state?, Scanned::Letter(letter), Direction::Right).next();
//!         Some(Step::right(Symbol::Work(()), next))
//!     }
//! }
//!
//! struct TakeTheFirst;
//!
//! impl Construction for TakeTheFirst {
//!     fn name(&self) -> &str { "take-the-first" }
//!     fn kind(&self) -> Kind { Kind::OneWay }
//!     fn build(&self, automaton: &Automaton) -> Result<Built, BuildError> {
//!         Ok(Built::new(Greedy(automaton.clone()), Claims::default()))
//!     }
//! }
//!
//! let findings = Search::new(&TakeTheFirst).run()?;
//! let counterexample = &findings.counterexamples()[0];
//! assert_eq!(counterexample.property(), Property::Agreement);
//! assert_eq!(counterexample.automaton().unwrap().states().len(), 2);
//! # Ok::<(), BuildError>(())
//! ```
//!
//! Cargo builds a test's dependencies without optimization, which makes a search several times
//! slower. So put these lines in your `Cargo.toml`. The two `debug` settings shorten the build of
//! hennie. None of the lines changes how your own code is built.
//!
//! ```toml
//! [profile.dev.package.hennie]
//! opt-level = 2
//! debug = false
//! debug-assertions = false
//! ```
//!
//! # Where to start
//!
//! | to | use |
//! |---|---|
//! | read an automaton, and ask the oracle | [`Automaton::open`], [`accepts`], [`accepting_run`] |
//! | build and run one of the paper's machines | [`construction()`], [`Built::machine`], [`Runner`] |
//! | check one case, many, or all words | [`check()`], [`Search`], [`prove()`] |
//! | see what was established | [`Findings::evidence`], [`Report`] |
//! | check a lemma, or a type of your own | [`subject()`], [`Subject`], [`Search::over`] |
//! | check a library's complement, union or minimizer | [`Routine`] |
//! | check a construction that starts from a Turing machine | [`MachineRoutine`] |
//! | check one step of a proof | [`induction`] |
//! | run for days, and resume | [`Campaign`] |
//! | write a machine's table, or measure its growth | [`export`], [`growth`] |
//! | generate cases in proptest or a fuzzer | [`testing`], [`fuzz`] |
//! | keep a failure as a regression test | [`Search::archive`], [`Counterexample::replay_on`] |
//!
//! # The types, by topic
//!
//! To check a construction of your own, start with the types in the middle column.
//!
//! | topic | begin with | its parts |
//! |---|---|---|
//! | automata | [`Automaton`] | [`Kind`], [`Transition`], [`Scanned`], [`Direction`], [`State`], [`Letter`], [`Word`], [`Configuration`] |
//! | machines | [`Machine`] | [`Step`], [`Symbol`], [`StateView`], [`Tracks`], [`Walk`], [`Table`], [`Runner`], [`Run`] |
//! | constructions | [`Construction`] | [`Built`], [`Claims`], [`Profile`] |
//! | searches | [`Search`] | [`AnySubject`], [`Claim`], [`Campaign`] |
//! | results | [`Findings`] | [`Report`], [`Verdict`], [`Evidence`], [`Assessment`], [`Property`], [`Status`], [`Proof`] |
//! | failures | [`Counterexample`] | [`Failure`], [`Case`], [`Document`], [`Replay`] |
//! | a library's routines | [`Routine`] | [`Operation`], [`Operands`], [`Nfa`], [`Expression`], [`Response`], [`MachineRoutine`] |
//! | errors | [`BuildError`] | [`AutomatonError`], [`FormatError`], [`CheckError`], [`ClaimError`], [`UnknownSubject`] |

// This lint warns when a public signature names a type that is not exported. So no type can reach
// users without being exported, from this file or from one of its public modules.
#![warn(unnameable_types)]
// Some code is called only by the command, and so is unused without the feature `cli`. A build with
// that feature still warns of code that is really dead.
#![cfg_attr(not(feature = "cli"), allow(dead_code, unused_imports))]

// Each part uses only those in the groups above its own.
mod model;

mod format;
mod oracle;
mod paper;

mod construction;

mod cases;
mod tuning;

mod check;

mod subjects;
#[cfg(feature = "cli")]
mod symbolic;

mod counterexample;

mod search;

pub mod growth;
#[cfg(feature = "cli")]
mod theorem_proof;

pub mod export;
pub mod fuzz;
mod report;
pub mod testing;

#[cfg(feature = "cli")]
mod cli;

// The unit tests share the helpers of `tests/library`, which call this crate by its name.
#[cfg(test)]
extern crate self as hennie;
#[cfg(test)]
#[allow(dead_code)]
#[path = "../tests/library/support.rs"]
pub(crate) mod support;

// Automata, and the oracle.
pub use format::FormatError;
pub use model::{
    Automaton, AutomatonError, Direction, Kind, Letter, Scanned, State, Transition, Word,
};
pub use oracle::{Configuration, accepting_run, accepts};

// Machines.
pub use model::{Machine, Run, Runner, StateView, Step, Symbol, Table, Tracks, Walk};

// Constructions, and the steps of their proofs.
pub use construction::{BuildError, Built, Construction, Profile, construction};
pub use model::{Claims, induction};

// Checking one case, many, or all words.
pub use check::prover::prove;
pub use check::{AnySubject, CheckError, Subject, check};
pub use model::{Claim, ClaimError};
pub use search::{Campaign, Search};
pub use subjects::{UnknownSubject, proof_steps, subject, subjects};

// Results.
pub use check::prove::Proof;
pub use check::{Assessment, Evidence, Property, Status, Verdict};
pub use search::{Findings, Report};

// Failures.
pub use check::Failure;
pub use counterexample::{Counterexample, Replay};
pub use model::{Case, Document};

// The routines of an automata library, and those that start from a machine.
pub use model::{Expression, Nfa, Operands, Operation};
pub use subjects::{MachineRoutine, Response, Routine};

// The command.
#[cfg(feature = "cli")]
pub use cli::run_command;

/// What it takes to implement [`Subject`], whose documentation has an example.
pub mod subject {
    pub use crate::cases::generate::{Choices, Drawn};
    pub use crate::check::{Draw, Expectation, Input, Reference};
}
