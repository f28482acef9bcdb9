//! Puts a paper on trial: Guillon, Pighizzini, Prigioniero and Průša, *Converting Nondeterministic
//! Two-Way Automata into Small Deterministic Linear-Time Machines* (arXiv 2103.05485).
//!
//! Every construction in it is here as a real one-tape Turing machine, with a harness that tries
//! to break it. The harness takes your constructions too: implement [`Construction`], and
//! [`Search`] draws hard automata, holds your machines to an oracle and to their own [`Claims`],
//! and shrinks what fails.
//!
//! ```
//! use hennie::{Automaton, BuildError, Built, Claims, Construction, Direction, Kind, Machine};
//! use hennie::{Property, Scanned, Search, State, Step, Symbol};
//!
//! /// Follows the first transition only, which is wrong for a nondeterministic automaton.
//! struct Greedy(Automaton);
//!
//! impl Machine for Greedy {
//!     type State = Option<State>;
//!     type Work = ();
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
//! Cargo builds a test's dependencies without optimization, which makes a search several times slower.
//! So put these lines in your `Cargo.toml`:
//!
//! ```toml
//! [profile.dev.package.hennie]
//! opt-level = 2
//! ```
//!
//! | to | use |
//! |---|---|
//! | read an automaton, and ask the oracle | [`Automaton::open`], [`accepts`], [`accepting_run`] |
//! | build and run one of the paper's machines | [`construction()`], [`Built::machine`], [`Runner`] |
//! | check one case, many, or all words | [`check()`], [`Search`], [`prove()`] |
//! | see what was established | [`Findings::evidence`], [`Report`] |
//! | check a lemma, or a type of your own | [`subject()`], [`Subject`], [`Search::over`] |
//! | check a library's complement, union or minimizer | [`Routine`] |
//! | run for days, and resume | [`Campaign`] |
//! | write a machine's table, or measure its growth | [`export`], [`growth`] |
//! | generate cases in proptest or a fuzzer | [`testing`] |
//! | keep a failure as a regression test | [`Search::archive`], [`Counterexample::replay_on`] |

// Each part uses only those in the groups above its own.
mod model;

pub mod format;
mod oracle;
mod paper;

mod cases;
mod tuning;

mod check;

mod subjects;

mod search;

pub mod export;
pub mod fuzz;
pub mod report;
pub mod testing;

#[cfg(feature = "cli")]
mod cli;

pub use check::prove::{Decision, Proof, ProofMethod};
pub use check::prover::{Prover, prove};
pub use check::{
    AnySubject, Assessment, CheckError, CheckedRun, Compared, Evidence, Failure, Harness, Nearest,
    NoMachine, Observation, Obstacle, Property, Rows, Shortfall, Status, Subject, Verdict, check,
};
#[cfg(feature = "cli")]
pub use cli::run_command;
pub use format::FormatError;
pub use model::{
    Automaton, AutomatonError, Case, Claim, ClaimError, Claims, Direction, Document, Ending,
    Expression, ForeignWord, Forms, Kind, Letter, Machine, Nfa, Operands, Operation, Run, Runner,
    Scanned, State, StateView, Step, Symbol, Table, Tracks, Transition, Walk, Word, induction,
    must_stop,
};
pub use oracle::{Configuration, accepting_run, accepts};
pub use paper::{BuildError, Built, Construction, Orders, Profile, construction};
pub use search::{
    Archive, ArchiveError, Campaign, CampaignError, Caveat, Conflict, Counterexample, Discovery,
    ExitStatus, Findings, Minimizer, Observer, Reach, Replay, Report, Search, SearchError, Shard,
    ShardError, Standing, Suspect, growth,
};
pub use subjects::{
    Candidate, Command, Response, Routine, UnknownSubject, proof_steps, subject, subjects,
};

/// What it takes to implement [`Subject`], whose documentation has an example.
pub mod subject {
    pub use crate::cases::generate::words::Words;
    pub use crate::cases::generate::{Boundary, Choices, Costly, Density, Drawn};
    pub use crate::cases::shrink::Edits;
    pub use crate::check::{
        Draw, Enumeration, Expectation, Extent, Input, Origin, Reference, Unsuited,
    };
}
