//! Walks: a machine's declaration that its next steps only carry the head over some cells.
//!
//! On a large automaton, nearly all steps of the paper's machines move the head to a distant cell,
//! and change nothing on the way. A machine can declare such a series of steps as a [`Walk`], and
//! the [`walker`](super::walker) then takes it in one go. [`walk_check`](super::walk_check) checks
//! the declaration against the real steps.
//!
//! Which symbols a walk may pass depends on its [*lane*](Walk::lane). Lanes are needed where a cell
//! has several tracks, since it may be passable on one track and not on another.

use crate::model::automaton::Direction;

/// What [`Machine::walk`](crate::Machine::walk) claims: the head passes over `cells` cells, leaves
/// them as they are, and the machine is then in state `arrival`.
///
/// A [`Runner`](crate::Runner) takes a walk in one go, and counts its steps and visits exactly. The
/// runner stops early at a cell whose symbol the machine has not declared
/// [passable](crate::Machine::passes).
///
/// ```
/// use hennie::{Direction, Machine, Runner, Step, Symbol, Walk};
///
/// /// Accepts the words of at least 1,000 letters. Its state is the number still to go.
/// struct Long;
///
/// impl Machine for Long {
///     type State = usize;
///     type Work = ();
///
///     fn end_marked(&self) -> bool { false }
///     fn initial(&self) -> usize { 1_000 }
///     fn is_final(&self, to_go: usize) -> bool { to_go == 0 }
///     fn step(&self, to_go: usize, scanned: Symbol<()>) -> Option<Step<usize, ()>> {
///         if to_go == 0 || scanned == Symbol::Blank {
///             return None;
///         }
///         Some(Step::right(scanned, to_go - 1))
///     }
///
///     fn walk(&self, to_go: usize) -> Option<Walk<usize>> {
///         let arrival = 0;
///         Walk::new(Direction::Right, to_go, arrival)
///     }
///     // The state during a walk, with this many `cells` left to pass.
///     fn short_of(&self, _arrival: usize, _: Direction, cells: usize) -> usize { cells }
///     fn passes(&self, _lane: usize, symbol: Symbol<()>) -> bool {
///         matches!(symbol, Symbol::Input(_))
///     }
/// }
///
/// let max_steps = u64::MAX;
/// let run = Runner::new(Long).run(&[0; 700], max_steps);
/// assert_eq!((run.accepted(), run.steps, run.walked), (Some(false), 700, 700));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Walk<S> {
    /// Where the head goes.
    pub direction: Direction,
    /// How many steps the walk takes, which is at least 1.
    pub cells: usize,
    /// The state after the last of those steps.
    pub arrival: S,
    /// The number that selects which symbols the walk [passes](crate::Machine::passes). Most
    /// machines have only lane 0. A machine that simulates another on several tracks of its tape
    /// has a lane for each track. Walks in a lane from 32 on are taken step by step.
    pub lane: usize,
}

/// A set of lanes, in which bit i stands for lane i.
pub(super) type Lanes = u32;

/// How many lanes fit in [`Lanes`].
pub(super) const LANES: usize = Lanes::BITS as usize;

impl<S> Walk<S> {
    /// A walk in lane 0, or `None` if there are no cells to pass.
    pub fn new(direction: Direction, cells: usize, arrival: S) -> Option<Self> {
        (cells > 0).then_some(Walk { direction, cells, arrival, lane: 0 })
    }

    /// The same walk with its arrival converted by `wrap`, for a machine that wraps the states of
    /// another.
    pub fn map<T>(self, wrap: impl FnOnce(S) -> T) -> Walk<T> {
        let Walk { direction, cells, arrival, lane } = self;
        Walk { direction, cells, arrival: wrap(arrival), lane }
    }

    /// The same walk, for a wrapping machine that runs the inner machine on `track`, which is one
    /// of its `tracks` tracks.
    ///
    /// The new lane encodes both the old lane and the track. The wrapper's
    /// [`passes`](crate::Machine::passes) gets them back as `lane / tracks` and `lane % tracks`.
    pub(crate) fn in_sublane(self, track: usize, tracks: usize) -> Self {
        Walk { lane: self.lane * tracks + track, ..self }
    }
}
