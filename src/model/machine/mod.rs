//! The paper's deterministic one-tape Turing machine, and how to run and list one.
//!
//! A [`Machine`] is a pure function from a state and a symbol to a step, so its table need not be
//! stored. [`Execution`] runs one by the definition, and [`Runner`] does the same fast. Nothing here
//! knows what a machine is for: `paper` builds them, and `check` judges them.

mod cache;
mod checkpoint_runner;
mod claims;
mod closed_set;
mod closure;
mod execution;
mod factors;
mod listing;
mod loops;
mod numbered;
mod numbered_values;
mod run;
mod runner;
mod stay_moves;
mod table;
mod tape;
mod view;
mod walk;
mod walker;

use std::fmt::Debug;
use std::hash::{BuildHasher, Hash};
use std::mem::discriminant;

use rustc_hash::FxBuildHasher;

use crate::model::automaton::{Direction, Letter, Scanned};

pub(crate) use cache::{CacheStopReason, Head, StepCache, TapeCell};
pub(crate) use checkpoint_runner::CheckpointRunner;
pub use claims::Claims;
pub(crate) use claims::{ClaimedShape, Resource};
pub(crate) use closure::TableClosure;
pub(crate) use execution::Execution;
pub(crate) use factors::{ComposedMachine, FactorCounts, FactorName};
pub(crate) use listing::{Listing, rewrite_order};
pub(crate) use numbered::{NumberedMachine, SymbolCode};
pub(crate) use run::Ending;
pub use run::Run;
pub(crate) use runner::RunLimits;
pub use runner::Runner;
pub(crate) use stay_moves::StayMove;
pub use table::Table;
pub(crate) use table::TableParts;
#[cfg(feature = "markup")]
pub(crate) use view::Region;
pub use view::StateView;
pub(crate) use walk::FalseWalk;
pub use walk::Walk;

/// A tape symbol of a machine whose own working symbols are `W`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Symbol<W> {
    /// The blank, which no machine may write.
    Blank,
    /// ⊢, on an end-marked tape.
    LeftMarker,
    /// ⊣, on an end-marked tape.
    RightMarker,
    /// A letter of the input alphabet.
    Input(Letter),
    /// Any other working symbol.
    Work(W),
}

impl<W> Symbol<W> {
    #[inline(always)]
    pub(crate) fn is_marker(&self) -> bool {
        matches!(self, Symbol::LeftMarker | Symbol::RightMarker)
    }

    /// Replaces a working symbol by `replace`'s answer, and keeps any other.
    #[inline(always)]
    pub(crate) fn try_map<V>(
        self,
        replace: impl FnOnce(W) -> Option<Symbol<V>>,
    ) -> Option<Symbol<V>> {
        match self {
            Symbol::Blank => Some(Symbol::Blank),
            Symbol::LeftMarker => Some(Symbol::LeftMarker),
            Symbol::RightMarker => Some(Symbol::RightMarker),
            Symbol::Input(letter) => Some(Symbol::Input(letter)),
            Symbol::Work(work) => replace(work),
        }
    }

    #[inline(always)]
    pub(crate) fn map<V>(self, convert: impl FnOnce(W) -> V) -> Symbol<V> {
        self.try_map(|work| Some(Symbol::Work(convert(work)))).expect("every symbol has an image")
    }
}

impl<W> From<Scanned> for Symbol<W> {
    fn from(scanned: Scanned) -> Self {
        match scanned {
            Scanned::LeftMarker => Symbol::LeftMarker,
            Scanned::Letter(letter) => Symbol::Input(letter),
            Scanned::RightMarker => Symbol::RightMarker,
        }
    }
}

/// The value of δ on one state and symbol.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Step<S, W> {
    /// The state entered.
    pub next: S,
    /// What overwrites the scanned symbol.
    pub write: Symbol<W>,
    /// Where the head goes.
    pub direction: Direction,
}

impl<S, W> Step<S, W> {
    /// Writes `write`, moves left and enters `next`.
    pub fn left(write: Symbol<W>, next: S) -> Self {
        Step { next, write, direction: Direction::Left }
    }

    /// Writes `write`, moves right and enters `next`.
    pub fn right(write: Symbol<W>, next: S) -> Self {
        Step { next, write, direction: Direction::Right }
    }
}

/// One line of a machine's table.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Row<S, W> {
    pub state: S,
    pub read: Symbol<W>,
    pub step: Step<S, W>,
}

/// The rows of machine `M`.
pub(crate) type RowOf<M> = Row<<M as Machine>::State, <M as Machine>::Work>;

/// What a tape cell shows in a trace: pairs of a track's name and its content.
pub type Tracks = Vec<(String, String)>;

/// A deterministic one-tape Turing machine, whose table is computed on demand.
///
/// It starts on ⊢ if it is end-marked and otherwise on the first letter, and accepts by halting
/// in a final state. Every method must be a pure function of its arguments: steps are cached.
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
///         matches!(scanned, Symbol::Input(_)).then(|| Step::right(Symbol::Work(()), !even))
///     }
/// }
///
/// let run = Runner::new(Parity).run(&[0, 1], 100);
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

    /// δ(`state`, `scanned`), or `None` to halt.
    fn step(
        &self,
        state: Self::State,
        scanned: Symbol<Self::Work>,
    ) -> Option<Step<Self::State, Self::Work>>;

    /// A number that every rewrite lowers, if the machine has one to offer. It is checked on each
    /// step taken. Without it, weight reduction is checked on as much of the table as can be listed.
    fn weight(&self, _symbol: Symbol<Self::Work>) -> Option<u64> {
        None
    }

    /// The [`Walk`] that starts in `state`, if the machine has one to offer. It is checked against the
    /// real steps. A machine that offers any also implements the next two methods.
    fn walk(&self, _state: Self::State) -> Option<Walk<Self::State>> {
        None
    }

    /// The state in which a walk in `direction` has this many `cells` to go to `arrival`.
    fn short_of(&self, arrival: Self::State, _direction: Direction, _cells: usize) -> Self::State {
        arrival
    }

    /// Whether the walks in `lane` pass over `symbol`. None passes the blank or a marker, whatever this says.
    fn passes(&self, _lane: usize, _symbol: Symbol<Self::Work>) -> bool {
        false
    }

    /// The branch of its construction that the machine took, if it halted in `state`.
    fn branch(&self, _state: Self::State) -> Option<&'static str> {
        None
    }

    /// A number that the states of one phase share, such as those of one sweep. A fuzzer seeks runs
    /// with new changes of phase. By default each variant of an enum is a phase.
    fn phase(&self, state: Self::State) -> u64 {
        phase(discriminant(&state))
    }

    /// How traces and web pages show `state`. The default is its `Debug` form, with no fields.
    fn state_view(&self, state: Self::State) -> StateView {
        StateView::new(format!("{state:?}"))
    }

    /// How a trace shows `work`, given the names of the letters.
    fn tracks(&self, work: Self::Work, _alphabet: &[String]) -> Tracks {
        vec![track("work", format!("{work:?}"))]
    }
}

/// The phase that these `facts` make up.
#[inline(always)]
pub(crate) fn phase(facts: impl Hash) -> u64 {
    FxBuildHasher.hash_one(facts)
}

pub(crate) fn track(name: &str, content: impl ToString) -> (String, String) {
    (name.to_owned(), content.to_string())
}

/// How a trace shows any symbol of `machine`.
pub(crate) fn tracks_of<M: Machine>(
    machine: &M,
    symbol: Symbol<M::Work>,
    alphabet: &[String],
) -> Tracks {
    let content = match symbol {
        Symbol::Work(work) => return machine.tracks(work, alphabet),
        Symbol::Blank => "_",
        Symbol::LeftMarker => "⊢",
        Symbol::RightMarker => "⊣",
        // A machine may have letters to spare, whose names the automaton does not know.
        Symbol::Input(letter) if letter >= alphabet.len() => &format!("letter {letter}"),
        Symbol::Input(letter) => &alphabet[letter],
    };
    vec![track("input", content)]
}

/// A symbol on one line: its only track, or all of them by name.
pub(crate) fn show_symbol<M: Machine>(
    machine: &M,
    symbol: Symbol<M::Work>,
    alphabet: &[String],
) -> String {
    match tracks_of(machine, symbol, alphabet).as_slice() {
        [(_, content)] => content.clone(),
        tracks => {
            let named: Vec<_> =
                tracks.iter().map(|(name, content)| format!("{name}={content}")).collect();
            format!("[{}]", named.join(", "))
        }
    }
}

/// A row on one line, as `state, read → next, write, move`.
pub(crate) fn show_row<M: Machine>(machine: &M, row: &RowOf<M>, alphabet: &[String]) -> String {
    format!(
        "{}, {} → {}, {}, {}",
        machine.state_view(row.state),
        show_symbol(machine, row.read, alphabet),
        machine.state_view(row.step.next),
        show_symbol(machine, row.step.write, alphabet),
        row.step.direction.name(),
    )
}

/// The initial segment of the tape.
fn initial_segment<W>(end_marked: bool, word: &[Letter]) -> impl Iterator<Item = Symbol<W>> {
    let left = end_marked.then_some(Symbol::LeftMarker);
    let right = end_marked.then_some(Symbol::RightMarker);
    left.into_iter().chain(word.iter().map(|&letter| Symbol::Input(letter))).chain(right)
}
