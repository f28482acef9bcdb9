//! One type for all machines, in which states and working symbols are small numbers.
//!
//! Each [`Machine`] has its own types of state and symbol. A [`NumberedMachine`] hides them behind
//! `u32`s, so that the runner and the checks are compiled once, and can index arrays by state. The
//! full sets are far too large to number in advance. So a state or a working symbol gets the next
//! free number when it first comes up, and is then said to have been *met*.
//!
//! Numbers cost memory, and the only way to free it is to start a *copy* of the machine, which has
//! the same steps and a numbering of its own. A number means nothing in another copy.
//!
//! | kind of number | for | how long it is valid |
//! |---|---|---|
//! | permanent | any state or working symbol that has been met | as long as its copy lives |
//! | [temporary](is_temporary) | a state in the middle of a [`Walk`] | until the next walk, or the step after next |
//! | [stable](Numbering::stable_symbol) | a working symbol | in all copies of one machine |
//!
//! A [`SymbolCode`] is no further numbering: it only packs a numbered symbol into one `u32`.
//!
//! This file has the interface. The implementation, and the constructors of [`NumberedMachine`],
//! are in [`interner`](super::interner).

use std::any::TypeId;
use std::ops::{Deref, Range};
use std::rc::Rc;

use super::definition::{Machine, Tracks};
use super::factors::FactorCounts;
use super::row::{Row, Step, Symbol};
use super::run::Run;
use super::symbol_code::SymbolCode;
use super::view::StateView;
use super::walk::{Lanes, Walk};
use super::walk_check::FalseWalk;
use crate::model::automaton::{Direction, Letter};

/// The lower of the two temporary numbers. The other is `u32::MAX`.
pub(super) const FIRST_TEMPORARY: u32 = u32::MAX - 1;

/// Whether `state` is a *temporary* number, which is above every permanent one.
///
/// A [`Walk`] may stop early anywhere, so the states on its way are too many to keep. They are held
/// in two slots instead, each with a number of its own. A step puts its next state in the slot that
/// its present state is not in, so a number is valid until the step after next. A walk that stops
/// early always uses the first slot.
#[inline]
pub(super) fn is_temporary(state: u32) -> bool {
    state >= FIRST_TEMPORARY
}

/// Any machine, with numbers for its states and working symbols. Its initial state is number 0.
///
/// It implements [`Machine`], and has the further methods of [`Numbering`] through `Deref`.
pub(crate) struct NumberedMachine(pub(super) Rc<dyn Numbering>);

/// What a [`NumberedMachine`] can do beyond being a [`Machine`].
///
/// These methods need the machine's own types, which is why they are behind this trait. Each state
/// or symbol that they take must have its number from this copy of the machine. A state may have a
/// temporary number, as long as that is still valid.
pub(crate) trait Numbering: Machine<State = u32, Work = u32> {
    /// The type of the machine whose states and symbols are numbered.
    fn machine_type(&self) -> TypeId;

    /// How many states have been met, and how many working symbols. The numbers in use are those
    /// below these counts.
    fn states_and_symbols_met(&self) -> (usize, usize);

    /// The bytes that the states and the symbols met so far take.
    fn memory(&self) -> usize;

    /// Whether the machine has no step in `state` on `scanned`. Unlike [`Machine::step`], this
    /// method gives no new numbers.
    fn halts(&self, state: u32, scanned: Symbol<u32>) -> bool;

    /// As [`Machine::step`], for a state with a [temporary](is_temporary) number. The next state
    /// gets a temporary number too if a [long walk](Numbering::long_walk) goes on from it.
    fn step_from_temporary(&self, state: u32, scanned: Symbol<u32>) -> Option<Step<u32, u32>>;

    /// A temporary number for the state in which `walk` has this many `cells` left to pass.
    fn temporary_short_of(&self, walk: &Walk<u32>, cells: usize) -> u32;

    /// The permanent number of `state`. If `state` is a temporary number, the state may be met here
    /// for the first time.
    fn permanent_number(&self, state: u32) -> u32;

    /// The walk from `state`, if it is long enough to be worth taking in one go and its
    /// [lane](Walk::lane) fits in [`Lanes`]. A walk's *lane* is a number that selects which symbols
    /// it passes over.
    fn long_walk(&self, state: u32) -> Option<Walk<u32>>;

    /// The lanes whose walks pass over `symbol`.
    fn lanes_passing(&self, symbol: Symbol<u32>) -> Lanes;

    /// Checks that `start`, the state that declared `walk`, lies on the walk's
    /// [chain](super::walk_check) where the walk says. The *chain* has the states on the way to the
    /// walk's last state, one for each number of cells left to pass. Then this method returns a
    /// hash of that chain, which is the same for walks of any length on it, and in every copy of
    /// the machine.
    fn check_start_and_hash_chain(&self, start: u32, walk: &Walk<u32>) -> Result<u64, FalseWalk>;

    /// Checks `walk` against the real steps at these `distances`, farthest first. A *distance* is
    /// the number of cells that the walk has left to pass. `symbol_at` gives the symbol to try at
    /// each distance, which must be one that the walk passes.
    fn check_walk_rows(
        &self,
        walk: &Walk<u32>,
        distances: Range<usize>,
        symbol_at: &dyn Fn(usize) -> SymbolCode,
    ) -> Result<(), FalseWalk>;

    /// Checks that a real `row` is the first step of the walk that its state declares.
    ///
    /// Returns `None` if there is nothing to check, because that state declares no walk or the walk
    /// does not pass the row's symbol.
    fn check_row_against_walk(&self, row: &Row<u32, u32>) -> Option<Result<(), FalseWalk>>;

    /// A new copy of the machine that has met only its initial state, `state` and the symbols on
    /// `tape`. `state` and `tape` are overwritten with their numbers in the new copy, so that a run
    /// can go on there. A temporary number stays as it is, and is valid in the new copy.
    fn renumbered(
        &self,
        state: &mut u32,
        tape: &mut dyn Iterator<Item = &mut SymbolCode>,
    ) -> NumberedMachine;

    /// `symbol` under its *stable* number, which is the same whichever copy of the machine is
    /// asked. Use it for a symbol that must be remembered while the runner may start a new copy.
    fn stable_symbol(&self, symbol: Symbol<u32>) -> Symbol<u32>;

    /// A new copy of the machine, in which each working symbol has its
    /// [stable](Numbering::stable_symbol) number.
    fn with_stable_symbols(&self) -> NumberedMachine;

    /// Notes in `counts` the value that each factor of the machine's size takes in each state and
    /// working symbol that has been met since [`Numbering::states_and_symbols_met`] returned
    /// `since`.
    ///
    /// Nothing is noted unless the machine was made by [`NumberedMachine::composed`], from a
    /// machine that can split its states and symbols into the factors of its size.
    fn note_factors_since(&self, since: (usize, usize), counts: &mut FactorCounts);

    /// Runs the machine on `word` with the plain simulator, which numbers and caches nothing. That
    /// is faster than a [`Runner`](crate::Runner) where few states come twice.
    fn run_uncached(&self, word: &[Letter], max_steps: u64) -> Run;
}

impl Deref for NumberedMachine {
    type Target = dyn Numbering;

    fn deref(&self) -> &Self::Target {
        &*self.0
    }
}

impl NumberedMachine {
    /// A new copy of the machine, which has met only its initial state.
    pub fn fresh(&self) -> Self {
        let mut initial_state = 0;
        self.renumbered(&mut initial_state, &mut std::iter::empty())
    }
}

impl Machine for NumberedMachine {
    type State = u32;
    type Work = u32;

    fn end_marked(&self) -> bool {
        self.0.end_marked()
    }

    fn initial(&self) -> u32 {
        self.0.initial()
    }

    fn is_final(&self, state: u32) -> bool {
        self.0.is_final(state)
    }

    fn step(&self, state: u32, scanned: Symbol<u32>) -> Option<Step<u32, u32>> {
        self.0.step(state, scanned)
    }

    fn weight(&self, symbol: Symbol<u32>) -> Option<u64> {
        self.0.weight(symbol)
    }

    fn walk(&self, state: u32) -> Option<Walk<u32>> {
        self.0.walk(state)
    }

    /// The state in which a walk in `direction` still has this many `cells` to pass, if `arrival`
    /// is the state in which that walk ends.
    fn short_of(&self, arrival: u32, direction: Direction, cells: usize) -> u32 {
        self.0.short_of(arrival, direction, cells)
    }

    fn passes(&self, lane: usize, symbol: Symbol<u32>) -> bool {
        self.0.passes(lane, symbol)
    }

    fn branch(&self, state: u32) -> Option<&'static str> {
        self.0.branch(state)
    }

    fn phase(&self, state: u32) -> u64 {
        self.0.phase(state)
    }

    fn state_view(&self, state: u32) -> StateView {
        self.0.state_view(state)
    }

    fn tracks(&self, work: u32, alphabet: &[String]) -> Tracks {
        self.0.tracks(work, alphabet)
    }
}
