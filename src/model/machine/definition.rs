//! The trait [`Machine`], which every Turing machine in the crate implements.
//!
//! The paper's machines have tables that are far too large to store. So a machine is given as a
//! function that computes one row on demand, and whatever runs the machine owns the tape.

use std::fmt::Debug;
use std::hash::{BuildHasher, Hash};
use std::mem::discriminant;

use rustc_hash::FxBuildHasher;

use super::row::{Row, Step, Symbol};
use super::view::StateView;
use super::walk::Walk;
use crate::model::automaton::Direction;

/// The type of a row of machine `M`.
pub(crate) type RowOf<M> = Row<<M as Machine>::State, <M as Machine>::Work>;

/// What a tape cell shows in a *trace*, which prints the tape before each step of a run. A working
/// symbol often has several components, which are called *tracks*, and each pair here is the name
/// of a track and its content.
pub type Tracks = Vec<(String, String)>;

/// A deterministic one-tape Turing machine, whose table is computed on demand.
///
/// The machine starts on ⊢ if it is end-marked and otherwise on the first letter, and accepts by
/// halting in a final state.
///
/// The first four methods define the machine. The others are optional, and never change what it
/// does: they help to check it, to run it fast or to show it.
///
/// Every method must be a pure function of its arguments, since steps are cached. A method may also
/// be called on a state and a symbol that no run brings together, as when hennie lists the table by
/// trying each state on each symbol.
///
/// ```
/// use hennie::{Machine, Runner, Step, Symbol};
///
/// /// Accepts the words of even length.
/// struct Parity;
///
/// impl Machine for Parity {
///     type State = bool;
///     type Work = ();
///
///     fn end_marked(&self) -> bool { false }
///     fn initial(&self) -> bool { true }
///     fn is_final(&self, even: bool) -> bool { even }
///     fn step(&self, even: bool, scanned: Symbol<()>) -> Option<Step<bool, ()>> {
///         match scanned {
///             Symbol::Input(_) => Some(Step::right(Symbol::Work(()), !even)),
///             _ => None,
///         }
///     }
/// }
///
/// let max_steps = 100;
/// let run = Runner::new(Parity).run(&[0, 1], max_steps);
/// assert_eq!((run.accepted(), run.steps, run.max_visits), (Some(true), 2, 1));
/// ```
pub trait Machine: 'static {
    /// A state of the finite control.
    type State: Copy + Eq + Hash + Debug;
    /// A working symbol other than the letters, the markers and the blank.
    type Work: Copy + Eq + Hash + Debug;

    /// Whether the input stands between ⊢ and ⊣.
    fn end_marked(&self) -> bool;

    /// The initial state.
    fn initial(&self) -> Self::State;

    /// Whether halting in `state` accepts.
    fn is_final(&self, state: Self::State) -> bool;

    /// The step that the machine takes in `state` on the symbol `scanned`, which is δ(`state`,
    /// `scanned`), or `None` if it halts there.
    fn step(
        &self,
        state: Self::State,
        scanned: Symbol<Self::Work>,
    ) -> Option<Step<Self::State, Self::Work>>;

    /// The weight of `symbol`, as evidence that the machine is weight-reducing. Every step, except
    /// on an end-marker, must then write a symbol of lower weight than it reads. That is checked on
    /// each step taken.
    ///
    /// With the default, `None`, weight reduction is checked by looking for a cycle of rewrites in
    /// as much of the table as can be listed. A *rewrite* leads from the symbol that a row reads to
    /// the symbol that it writes.
    fn weight(&self, _symbol: Symbol<Self::Work>) -> Option<u64> {
        None
    }

    /// The [`Walk`] that starts in `state`: a series of steps that only carry the head over some
    /// cells, and that a runner can take in one go. The default, `None`, declares no walk.
    ///
    /// A walk is checked against the real steps. A machine that declares any must also implement
    /// [`short_of`](Machine::short_of) and [`passes`](Machine::passes).
    fn walk(&self, _state: Self::State) -> Option<Walk<Self::State>> {
        None
    }

    /// The state that the machine is in during a walk in `direction`, when it has this many `cells`
    /// left to pass before it is in the state `arrival`.
    ///
    /// `cells` is at least 1. With the whole length of a walk, the result must be the state in
    /// which that walk starts.
    fn short_of(&self, arrival: Self::State, _direction: Direction, _cells: usize) -> Self::State {
        arrival
    }

    /// Whether the walks in this [`lane`](Walk::lane) pass over `symbol` and leave it as it is. A
    /// walk stops early at any other symbol. No walk passes the blank or an end-marker, whatever
    /// this method says.
    ///
    /// Each walk has a *lane*, a number that selects which symbols it passes. Most machines have
    /// only lane 0. One that simulates another on several tracks has a lane for each track.
    fn passes(&self, _lane: usize, _symbol: Symbol<Self::Work>) -> bool {
        false
    }

    /// The name of the *branch* that the machine took, if it halted in `state`. A branch is one of
    /// the methods among which some machines pick by the length of their word. The default, `None`,
    /// names no branch.
    fn branch(&self, _state: Self::State) -> Option<&'static str> {
        None
    }

    /// A number that all the states of one *phase* share, such as the states of one sweep. A fuzzer
    /// looks for runs that go from one phase to another in a new way. By default each variant of an
    /// enum is a phase.
    fn phase(&self, state: Self::State) -> u64 {
        phase(discriminant(&state))
    }

    /// How traces and web pages show `state`: as a label, and any named values such as loop
    /// counters. By default the label is the state's whole `Debug` form, and there are no named
    /// values.
    fn state_view(&self, state: Self::State) -> StateView {
        StateView::new(format!("{state:?}"))
    }

    /// How a trace shows the working symbol `work`, given the names of the letters. The default is
    /// one track with its `Debug` form.
    fn tracks(&self, work: Self::Work, _alphabet: &[String]) -> Tracks {
        vec![track("work", format!("{work:?}"))]
    }
}

/// Hashes `facts` to a number for [`Machine::phase`]. States with equal facts are in one phase.
#[inline(always)]
pub(crate) fn phase(facts: impl Hash) -> u64 {
    FxBuildHasher.hash_one(facts)
}

/// Makes one item of [`Tracks`].
pub(crate) fn track(name: &str, content: impl ToString) -> (String, String) {
    (name.to_owned(), content.to_string())
}
