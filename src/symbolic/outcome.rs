//! The result of a [symbolic run](super::run), which says what each real run does.

use super::circuit::{Circuit, Wire};
use super::point_graph::{Breach, EndKind, MachineWithBits};
use super::value::SnapshotOf;
use crate::model::Machine;

/// What becomes of all the runs from one symbolic configuration.
///
/// For each choice of the inputs, either some breach is true, or else exactly one of the ends is.
/// Where a breach is true, nothing else here has a meaning.
pub(crate) struct SymbolicRun<M: Machine> {
    pub ends: Vec<RunEnd<M>>,
    /// Each breach that a run may commit, in order, with the wire that says whether it does. Of
    /// those that are true together, only the first is real.
    pub breaches: Vec<(Breach, Wire)>,
    /// For each cell, a number of visits that no run exceeds. It is the most on any path through
    /// the points, and no run need take that path.
    pub most_visits: Vec<u64>,
    /// A wire for each unrolled step on the cell that was to be counted, if there was one. The
    /// number of those that are true is the run's visits to that cell.
    pub counted_visits: Vec<Wire>,
}

/// One way in which the runs may end.
pub(crate) struct RunEnd<M: Machine> {
    /// Whether the run ends in this way.
    pub when: Wire,
    pub kind: EndKind,
    /// The last configuration, where `when` is true. All the ends have the same wires for their
    /// bits, and differ only in their shapes and their heads.
    pub snapshot: SnapshotOf<M>,
}

impl<M: MachineWithBits> SymbolicRun<M> {
    /// The wire that is true where the run ends otherwise than at a checkpoint, in the `expected`
    /// configuration.
    pub fn misses_checkpoint(&self, expected: &SnapshotOf<M>, circuit: &Circuit) -> Wire {
        self.ends_wrongly(circuit, |end| match end.kind {
            EndKind::AtCheckpoint => end.snapshot.differs_from(expected, circuit),
            EndKind::Halted { .. } => Wire::TRUE,
        })
    }

    /// The wire that is true where the run ends otherwise than by halting with the verdict
    /// `should_accept`.
    pub fn misses_verdict(&self, should_accept: Wire, circuit: &Circuit) -> Wire {
        self.ends_wrongly(circuit, |end| match end.kind {
            EndKind::AtCheckpoint => Wire::TRUE,
            EndKind::Halted { accepts } => circuit.xor(should_accept, Wire::constant(accepts)),
        })
    }

    /// The wire that is true where the run comes to an end that `is_wrong`.
    fn ends_wrongly(&self, circuit: &Circuit, is_wrong: impl Fn(&RunEnd<M>) -> Wire) -> Wire {
        circuit.any(self.ends.iter().map(|end| circuit.and(end.when, is_wrong(end))))
    }
}
