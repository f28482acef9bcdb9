//! Checks a symbolic run against plain runs, in order to notice a fault in the engine.
//!
//! Each choice of the circuit's inputs gives a real automaton and a real configuration. The plain
//! run uses the machine that a user would get for that automaton, and shares no code with the
//! symbolic one but that machine's own. It must end just as the circuit says.

use itertools::Itertools;

use super::circuit::WireValues;
use super::outcome::SymbolicRun;
use super::point_graph::{EndKind, MachineWithBits};
use super::value::SnapshotOf;
use crate::check::catch_panic;
use crate::model::induction::{Bench, Paused, Snapshot};
use crate::model::{Machine, Symbol};

/// The circuit says something else than a plain run does.
#[derive(Debug, PartialEq, Eq)]
pub(crate) struct CircuitIsWrong;

impl<M: MachineWithBits> SymbolicRun<M> {
    /// Checks this run, which went from `start` up to `is_checkpoint`, for the choice of inputs
    /// that gave `values`. `plain` must be the machine for the automaton of that choice. Gives the
    /// visits of the plain run to each cell.
    ///
    /// Where a breach is true the run says nothing. No plain run is made then, and there are no
    /// visits.
    pub fn check_against_plain_run<P: Machine<State = M::State, Work = M::Work>>(
        &self,
        plain: &P,
        start: &SnapshotOf<M>,
        is_checkpoint: fn(M::State) -> bool,
        values: &WireValues,
    ) -> Result<Vec<u64>, CircuitIsWrong> {
        if self.breaches.iter().any(|&(_, wire)| values.get(wire)) {
            return Ok(Vec::new());
        }
        let Ok(end) = self.ends.iter().filter(|end| values.get(end.when)).exactly_one() else {
            return Err(CircuitIsWrong);
        };
        let expected: Snapshot<P> = end.snapshot.instance(values);

        // A checkpoint may lie just right of the cells, and a bench needs a cell there. That
        // cell gets no visit.
        let mut now: Snapshot<P> = start.instance(values);
        now.tape.push(Symbol::Blank);
        let mut most_visits = self.most_visits.clone();
        most_visits.push(0);
        let mut bench = Bench::new(u64::MAX);
        bench.hold_each_cell_to(most_visits);
        let paused =
            catch_panic(|| bench.run(plain, &mut now, |state, _scanned| is_checkpoint(state)));
        let kind = match paused {
            Ok(Ok(Paused::AtCheckpoint)) => EndKind::AtCheckpoint,
            Ok(Ok(Paused::Halted)) => EndKind::Halted { accepts: plain.is_final(now.state) },
            Ok(Err(_)) | Err(_) => return Err(CircuitIsWrong),
        };
        now.tape.pop();
        let agrees = kind == end.kind
            && now.state == expected.state
            && now.head == expected.head
            && now.tape == expected.tape;
        if agrees { Ok(bench.visits) } else { Err(CircuitIsWrong) }
    }
}
