//! A machine's claim that it only passes over some cells, and the check of that claim.
//!
//! All the states that walk to one arrival form a chain, with one state for each distance. So the
//! claim comes down to one row for each state of the chain, and a walk that starts nearer to the
//! arrival, or is cut short, claims nothing new.

use super::{Machine, Row, Step, Symbol, show_row};
use crate::model::automaton::Direction;

/// What [`Machine::walk`] claims: the head passes over `cells` cells, leaves them as they are, and
/// is then in state `arrival`.
///
/// A [`Runner`](crate::Runner) takes a walk at once, and counts its steps and visits exactly. It
/// stops short at a cell that the machine does not [pass](Machine::passes).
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
///         (to_go > 0 && scanned != Symbol::Blank).then(|| Step::right(scanned, to_go - 1))
///     }
///
///     fn walk(&self, to_go: usize) -> Option<Walk<usize>> { Walk::new(Direction::Right, to_go, 0) }
///     fn short_of(&self, _arrival: usize, _: Direction, cells: usize) -> usize { cells }
///     fn passes(&self, _lane: usize, symbol: Symbol<()>) -> bool { matches!(symbol, Symbol::Input(_)) }
/// }
///
/// let run = Runner::new(Long).run(&[0; 700], u64::MAX);
/// assert_eq!((run.accepted(), run.steps, run.walked), (Some(false), 700, 700));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Walk<S> {
    /// Where the head goes.
    pub direction: Direction,
    /// How many steps it takes, which is at least 1.
    pub cells: usize,
    /// The state after them.
    pub arrival: S,
    /// Which symbols it [passes](Machine::passes). Most machines have only lane 0. A machine that
    /// folds its tape has one for each track. Walks in a lane from 32 on are taken step by step.
    pub lane: usize,
}

/// A set of lanes, with a bit for each.
pub(super) type Lanes = u32;
pub(super) const LANES: usize = Lanes::BITS as usize;

/// A step by which a machine breaks its claim of a walk.
#[derive(Clone, Debug)]
pub(crate) struct FalseWalk {
    pub claimed: String,
    pub found: String,
}

impl<S> Walk<S> {
    /// A walk in lane 0, or `None` if there are no cells to pass.
    pub fn new(direction: Direction, cells: usize, arrival: S) -> Option<Self> {
        (cells > 0).then_some(Walk { direction, cells, arrival, lane: 0 })
    }

    /// The same walk, for a machine that wraps the states of this one.
    pub fn map<T>(self, wrap: impl FnOnce(S) -> T) -> Walk<T> {
        let Walk { direction, cells, arrival, lane } = self;
        Walk { direction, cells, arrival: wrap(arrival), lane }
    }

    /// The same walk on one `track` of a wrapper's `tracks`. That track is the new lane's remainder.
    pub(crate) fn on_track(self, track: usize, tracks: usize) -> Self {
        Walk { lane: self.lane * tracks + track, ..self }
    }
}

impl<S: Copy + Eq> Walk<S> {
    /// The state of its chain that is this far from the arrival.
    #[inline(always)]
    pub(super) fn state_at<M: Machine<State = S>>(&self, machine: &M, distance: usize) -> S {
        match distance {
            0 => self.arrival,
            _ => machine.short_of(self.arrival, self.direction, distance),
        }
    }

    /// Whether `start` is on the chain, where the walk says that it is.
    pub(super) fn check_start<M: Machine<State = S>>(
        &self,
        machine: &M,
        start: S,
    ) -> Result<(), FalseWalk> {
        let on_the_chain = self.state_at(machine, self.cells);
        if on_the_chain == start {
            return Ok(());
        }
        let [start, arrival, other] =
            [start, self.arrival, on_the_chain].map(|state| machine.state_view(state));
        Err(FalseWalk {
            claimed: format!("a walk of {} cells from {start} to {arrival}", self.cells),
            found: format!("that the state so far from there is {other}"),
        })
    }

    /// Whether the real step at this `distance` from the arrival passes over `read`.
    #[inline(never)]
    pub(super) fn check_row<M: Machine<State = S>>(
        &self,
        machine: &M,
        distance: usize,
        read: Symbol<M::Work>,
    ) -> Result<(), FalseWalk> {
        let (state, next) =
            (self.state_at(machine, distance), self.state_at(machine, distance - 1));
        let claimed = Step { next, write: read, direction: self.direction };
        match machine.step(state, read) {
            Some(real) if real == claimed => Ok(()),
            real => Err(false_row(machine, Row { state, read, step: claimed }, real)),
        }
    }
}

#[cold]
fn false_row<M: Machine>(
    machine: &M,
    claimed: Row<M::State, M::Work>,
    real: Option<Step<M::State, M::Work>>,
) -> FalseWalk {
    let show = |row| format!("`{}`", show_row(machine, &row, &[]));
    let real = real.map(|step| Row { step, ..claimed });
    FalseWalk {
        claimed: format!("the row {}, as its walk claims", show(claimed)),
        found: real.map_or("a halt".to_owned(), show),
    }
}
