//! Checking a machine's declared [`Walk`] against its real steps.
//!
//! A walk claims that the head passes over some cells unchanged, and that the machine is then in
//! the walk's *arrival* state. The walk *passes* only the symbols that `Machine::passes` accepts,
//! and stops early at any other. A *distance* is the number of cells still to pass. The states on
//! the way form a *chain*, with one state for each distance: the arrival is at distance 0, and
//! [`Machine::short_of`] gives the others.
//!
//! So a walk is true if it starts in the chain's state at its own length, and if each state of the
//! chain, on a symbol that the walk passes, writes that symbol back and moves on into the next
//! state. All walks with one arrival and direction share their chain. A walk that starts nearer to
//! the arrival, or stops early, therefore claims no new rows.

use super::definition::{Machine, RowOf};
use super::row::{Row, Step, Symbol};
use super::show::show_row;
use super::walk::Walk;

/// A difference between a walk that a machine declared and what it really does, as two phrases for
/// the message of a failure.
#[derive(Clone, Debug)]
pub(crate) struct FalseWalk {
    /// What the walk says.
    pub claimed: String,
    /// What the machine does instead.
    pub found: String,
}

impl<S: Copy + Eq> Walk<S> {
    /// The state of this walk's chain at `distance` from the arrival.
    #[inline(always)]
    pub(super) fn state_at<M: Machine<State = S>>(&self, machine: &M, distance: usize) -> S {
        match distance {
            0 => self.arrival,
            _ => machine.short_of(self.arrival, self.direction, distance),
        }
    }

    /// Checks that `start`, the state that declared this walk, is the state of the chain at the
    /// walk's full length.
    pub(super) fn check_start<M: Machine<State = S>>(
        &self,
        machine: &M,
        start: S,
    ) -> Result<(), FalseWalk> {
        let on_the_chain = self.state_at(machine, self.cells);
        if on_the_chain == start {
            return Ok(());
        }
        let start = machine.state_view(start);
        let arrival = machine.state_view(self.arrival);
        let on_the_chain = machine.state_view(on_the_chain);
        Err(FalseWalk {
            claimed: format!("a walk of {} cells from {start} to {arrival}", self.cells),
            // "So far from there" means that many cells from the arrival.
            found: format!("that the state so far from there is {on_the_chain}"),
        })
    }

    /// Checks that the state of the chain at `distance`, which is at least 1, really passes over
    /// the symbol `read` and goes on into the next state of the chain.
    #[inline(never)]
    pub(super) fn check_row<M: Machine<State = S>>(
        &self,
        machine: &M,
        distance: usize,
        read: Symbol<M::Work>,
    ) -> Result<(), FalseWalk> {
        let state = self.state_at(machine, distance);
        let next = self.state_at(machine, distance - 1);
        let claimed = Step { next, write: read, direction: self.direction };
        match machine.step(state, read) {
            Some(real) if real == claimed => Ok(()),
            real => Err(false_row(machine, Row { state, read, step: claimed }, real)),
        }
    }
}

/// Describes a `claimed` row in place of which the machine takes the step `real`, or halts if that
/// is `None`.
#[cold]
fn false_row<M: Machine>(
    machine: &M,
    claimed: RowOf<M>,
    real: Option<Step<M::State, M::Work>>,
) -> FalseWalk {
    // The names of the letters are not known here, so they are shown by their numbers.
    let alphabet = &[];
    FalseWalk {
        claimed: format!("the row `{}`, as its walk claims", show_row(machine, &claimed, alphabet)),
        found: match real {
            Some(step) => format!("`{}`", show_row(machine, &Row { step, ..claimed }, alphabet)),
            None => "a halt".to_owned(),
        },
    }
}
