//! All that a machine can do from one configuration, whatever its bits and its automaton are.
//!
//! A *point* is a configuration without its [bits](Bits): the shape of the state, the place of the
//! head, and the shape of each cell. The graph is made by calling the machine's real `step` at each
//! point, on each pattern of the bits of the state and of the scanned cell, and with each answer to
//! what the step asks of the automaton. Those results are kept as a decision tree for the point.
//!
//! Many of those patterns occur in no run. What they lead to does no harm, since the symbolic run
//! finds that nothing gets there.

use std::fmt;

use indexmap::IndexSet;
use itertools::Itertools;
use rustc_hash::FxBuildHasher;

use super::decision_tree::DecisionTree;
use super::resources::{Exhausted, MemoryClaim, Resources};
use super::unknown_automaton::{Fact, UnknownAutomaton};
use super::value::{BitPattern, SnapshotOf, count_bits, join, patterns_of, split};
use crate::check::catch_panic;
use crate::model::{Bits, Direction, Machine, Step, Symbol};

/// About how many bytes a point takes, with its share of the lists that order it and run it.
const BYTES_PER_POINT: usize = 320;
/// About how many bytes each further leaf of a point's tree takes.
const BYTES_PER_LEAF: usize = 112;

/// A machine whose states and symbols have bits, so that it can be run symbolically.
pub(crate) trait MachineWithBits: Machine<State: Bits, Work: Bits> {}

impl<M: Machine<State: Bits, Work: Bits>> MachineWithBits for M {}

/// A configuration without its bits. `S` is a state of the machine.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Point<S> {
    pub state: S,
    /// The index of the head's cell. Left of cell 0, it wraps around to `usize::MAX`.
    pub head: usize,
    /// The index in [`PointGraph::tapes`] of the shapes of the cells.
    pub tape: usize,
}

/// Something on which a step may depend.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum StepInput {
    /// The bit of the state that has this index.
    StateBit(usize),
    /// The bit of the scanned cell that has this index.
    CellBit(usize),
    Fact(Fact),
}

impl From<Fact> for StepInput {
    fn from(fact: Fact) -> Self {
        StepInput::Fact(fact)
    }
}

/// Where a run goes from a point.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Destination {
    /// The run takes a step to the point with this index.
    Point(usize),
    Ends(EndKind),
    Breaks(Breach),
}

/// How a run ends in good order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum EndKind {
    /// The run has reached a *checkpoint*, which is a state at which one step of an induction ends.
    AtCheckpoint,
    /// The machine has no further step.
    Halted { accepts: bool },
}

/// Something that no run in a proof may do.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Breach {
    Panics,
    LeavesItsCells,
    /// The machine overwrites a marker, or changes a cell to anything but a working symbol, or
    /// writes the blank. Lemma 2's fold and Theorem 2's crease count on the machine doing none of
    /// these.
    WritesAForbiddenSymbol,
    /// The run goes round a loop more often than the loop is unrolled.
    RepeatsALoop,
}

impl fmt::Display for Breach {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Breach::Panics => "a step panics",
            Breach::LeavesItsCells => "the head leaves the cells that it may use",
            Breach::WritesAForbiddenSymbol => "a step writes a symbol that it may not write",
            Breach::RepeatsALoop => "a loop goes round too often",
        })
    }
}

/// What happens at a point, for one pattern of bits and one sequence of answers.
///
/// It says which bits are *flipped*, and not what they become. So a step that leaves a bit as it is
/// has the same result for both its values, and the tree need not ask for that bit.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct StepResult {
    pub destination: Destination,
    pub state_flips: BitPattern,
    pub cell_flips: BitPattern,
}

impl From<Destination> for StepResult {
    fn from(destination: Destination) -> Self {
        StepResult { destination, state_flips: 0, cell_flips: 0 }
    }
}

pub(super) type StepTree = DecisionTree<StepInput, StepResult>;

/// The points that can follow one configuration, which is point 0.
pub(super) struct PointGraph<'a, M: Machine> {
    pub points: IndexSet<Point<M::State>, FxBuildHasher>,
    /// The tree of each point.
    pub trees: Vec<StepTree>,
    /// Each list of the cells' shapes that some point has.
    pub tapes: IndexSet<Vec<Symbol<M::Work>>, FxBuildHasher>,
    machine: &'a M,
    automaton: &'a UnknownAutomaton,
    memory: MemoryClaim<'a>,
}

impl<'a, M: MachineWithBits> PointGraph<'a, M> {
    /// The graph of `machine`, which must have been built for `automaton`, from `start` up to the
    /// states of which `is_checkpoint` holds. That function sees only the shape of a state, and is
    /// not asked about the start.
    pub fn new(
        machine: &'a M,
        automaton: &'a UnknownAutomaton,
        start: &SnapshotOf<M>,
        is_checkpoint: fn(M::State) -> bool,
        resources: &'a Resources,
    ) -> Result<Self, Exhausted> {
        let first_point = Point { state: start.state.shape, head: start.head, tape: 0 };
        let first_tape = start.tape.iter().map(|cell| cell.shape).collect();
        let mut graph = PointGraph {
            points: [first_point].into_iter().collect(),
            trees: Vec::new(),
            tapes: [first_tape].into_iter().collect(),
            machine,
            automaton,
            memory: resources.claim(),
        };

        let bytes_per_tape = start.tape.len() * size_of::<Symbol<M::Work>>();
        let mut bytes_of_points = 0;
        while let Some(&point) = graph.points.get_index(graph.trees.len()) {
            let is_start = graph.trees.is_empty();
            // A run may end at a checkpoint with its head just right of the last cell of `start`,
            // since the work on one symbol ends as the head reaches the next.
            let may_be_a_checkpoint = !is_start && point.head <= start.tape.len();
            let tree = if may_be_a_checkpoint && is_checkpoint(point.state) {
                DecisionTree::Leaf(Destination::Ends(EndKind::AtCheckpoint).into())
            } else if point.head >= start.tape.len() {
                DecisionTree::Leaf(Destination::Breaks(Breach::LeavesItsCells).into())
            } else {
                graph.tree_at(point, resources)?
            };
            bytes_of_points += BYTES_PER_POINT + (tree.results().len() - 1) * BYTES_PER_LEAF;
            graph.trees.push(tree);
            graph.memory.update(bytes_of_points + graph.tapes.len() * bytes_per_tape)?;
        }
        Ok(graph)
    }

    /// The tree of `point`, whose head is on a cell. It asks for the bits of the state, then for
    /// those of the cell, and then for the facts.
    fn tree_at(
        &mut self,
        point: Point<M::State>,
        resources: &Resources,
    ) -> Result<StepTree, Exhausted> {
        let cell_bits = count_bits(self.tapes[point.tape][point.head]);
        tree_over_bits(count_bits(point.state), StepInput::StateBit, |state_pattern| {
            tree_over_bits(cell_bits, StepInput::CellBit, |cell_pattern| {
                self.tree_over_facts(point, state_pattern, cell_pattern, resources)
            })
        })
    }

    /// The part of the tree of `point` that follows these bits.
    fn tree_over_facts(
        &mut self,
        point: Point<M::State>,
        state_pattern: BitPattern,
        cell_pattern: BitPattern,
        resources: &Resources,
    ) -> Result<StepTree, Exhausted> {
        let automaton = self.automaton;
        let tree = automaton.decision_tree(|| {
            let result = self.take_step(point, state_pattern, cell_pattern);
            // A step that asks very many questions could go on for years. Most steps ask none, and
            // are quicker than reading the clock.
            if automaton.has_been_asked() {
                resources.check_time()?;
            }
            Ok(result)
        })?;
        Ok(tree.convert_questions())
    }

    /// Calls the machine's step function at `point` with these bits, and adds the point that it
    /// leads to.
    fn take_step(
        &mut self,
        point: Point<M::State>,
        state_pattern: BitPattern,
        cell_pattern: BitPattern,
    ) -> StepResult {
        let state = join(point.state, state_pattern);
        let scanned = join(self.tapes[point.tape][point.head], cell_pattern);
        let Ok(step) = catch_panic(|| self.machine.step(state, scanned)) else {
            return Destination::Breaks(Breach::Panics).into();
        };
        let Some(Step { next, write, direction }) = step else {
            let accepts = self.machine.is_final(state);
            return Destination::Ends(EndKind::Halted { accepts }).into();
        };
        if !may_write(scanned, write) {
            return Destination::Breaks(Breach::WritesAForbiddenSymbol).into();
        }

        let (next_shape, next_pattern) = split(next);
        let (written_shape, written_pattern) = split(write);
        let next_point = Point {
            state: next_shape,
            head: match direction {
                Direction::Left => point.head.wrapping_sub(1),
                Direction::Right => point.head + 1,
            },
            tape: self.tape_after_writing(point, written_shape),
        };
        StepResult {
            destination: Destination::Point(self.points.insert_full(next_point).0),
            state_flips: state_pattern ^ next_pattern,
            cell_flips: cell_pattern ^ written_pattern,
        }
    }

    /// The index of the tape of `point`, once its scanned cell has been given this `shape`.
    fn tape_after_writing(&mut self, point: Point<M::State>, shape: Symbol<M::Work>) -> usize {
        if self.tapes[point.tape][point.head] == shape {
            return point.tape;
        }
        let mut tape = self.tapes[point.tape].clone();
        tape[point.head] = shape;
        self.tapes.insert_full(tape).0
    }

    /// For each point, the indices of the points to which one step can lead.
    pub fn successors(&self) -> Vec<Vec<usize>> {
        let mut lists = Vec::with_capacity(self.trees.len());
        for tree in &self.trees {
            let mut successors = Vec::new();
            for result in tree.results() {
                if let Destination::Point(index) = result.destination
                    && !successors.contains(&index)
                {
                    successors.push(index);
                }
            }
            lists.push(successors);
        }
        lists
    }
}

/// Whether a step on `scanned` may write `write`. See [`Breach::WritesAForbiddenSymbol`].
fn may_write<W: Eq>(scanned: Symbol<W>, write: Symbol<W>) -> bool {
    match write {
        Symbol::Blank => false,
        Symbol::Work(_) => !scanned.is_marker(),
        _ => write == scanned,
    }
}

/// The tree that asks for this many `bits`, and goes on with what `tree_for` gives for their
/// pattern. `input_for` names the bit that has an index.
fn tree_over_bits(
    bits: usize,
    input_for: fn(usize) -> StepInput,
    tree_for: impl FnMut(BitPattern) -> Result<StepTree, Exhausted>,
) -> Result<StepTree, Exhausted> {
    let mut trees: Vec<_> = patterns_of(bits).map(tree_for).try_collect()?;
    // Each round joins the trees of two patterns that differ in the lowest bit that is left.
    for index in 0..bits {
        let pairs = trees.into_iter().tuples();
        trees = pairs.map(|(no, yes)| DecisionTree::asking(input_for(index), no, yes)).collect();
    }
    Ok(trees.remove(0))
}
