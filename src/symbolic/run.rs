//! Runs a machine for every choice of the unknown bits at once.
//!
//! The runs go through the [graph of points](super::point_graph) in
//! [the order of its loops](super::loop_order). Each point at which some runs wait has a *guard*,
//! which is true for just the inputs whose runs are there. Working on a point moves those runs one
//! step on: it changes the [bits](super::shared_bits) under the guard, and splits the guard among
//! the next points. Each run is at one point at a time, so no two guards are ever true together.
//!
//! A loop is unrolled a fixed number of times. The runs that would go round again count as a
//! [`Breach`], so the proof must then show that there are none. No solver is called here.

use biodivine_lib_bdd::Bdd;
use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::circuit::Wire;
use super::decision_tree::DecisionTree;
use super::diagrams;
use super::loop_order::{OrderItem, order_with_loops};
use super::outcome::{RunEnd, SymbolicRun};
use super::point_graph::{
    Breach, Destination, EndKind, MachineWithBits, PointGraph, StepInput, StepResult, StepTree,
};
use super::resources::{Exhausted, MemoryClaim, Resources};
use super::shared_bits::{BitEncoding, BitPlace, SharedBits};
use super::unknowns::Unknowns;
use super::value::{MOST_BITS, SnapshotOf, SymbolicSnapshot, SymbolicValue, count_bits, has_bit};
use crate::model::Machine;

/// A machine that is built for an unknown automaton, with what it takes to run it.
pub(crate) struct SymbolicMachine<'a, M> {
    /// The machine to run, which must have been built for the automaton of `unknowns`.
    pub machine: M,
    pub unknowns: &'a Unknowns,
    pub encoding: BitEncoding,
    /// The most turns for each entry to a loop. A last turn that only leaves the loop counts too.
    pub most_turns: usize,
    pub resources: &'a Resources,
}

impl<M: MachineWithBits> SymbolicMachine<'_, M> {
    /// Runs the machine from `start`, until it halts or steps into a state of which `is_checkpoint`
    /// holds. If `counted_cell` is given, the result can count the visits to that cell exactly.
    pub fn run(
        &self,
        start: &SnapshotOf<M>,
        is_checkpoint: fn(M::State) -> bool,
        counted_cell: Option<usize>,
    ) -> Result<SymbolicRun<M>, Exhausted> {
        let automaton = &self.unknowns.automaton;
        let graph =
            PointGraph::new(&self.machine, automaton, start, is_checkpoint, self.resources)?;
        let order = order_with_loops(&graph.successors());

        let all_runs =
            WaitingRuns { guard: diagrams::constant(true), visits: vec![0; start.tape.len()] };
        let tape_bits = start.tape.iter().map(|cell| cell.bits).collect();
        let mut runs = RunsUnderWay {
            symbolic: self,
            graph: &graph,
            bits: SharedBits::new(
                &self.unknowns.circuit,
                self.encoding,
                start.state.bits,
                tape_bits,
            ),
            waiting: [(0, all_runs)].into_iter().collect(),
            ends: Vec::new(),
            breaches: Vec::new(),
            most_visits: vec![0; start.tape.len()],
            counted_cell,
            counted_visits: Vec::new(),
            memory: self.resources.claim(),
        };
        runs.go_through(&order)?;
        Ok(runs.finish())
    }
}

/// The runs that are at one point.
struct WaitingRuns {
    guard: Bdd,
    /// For each cell, the most visits that any of these runs may have made so far.
    visits: Vec<u64>,
}

/// The runs that have ended in one way, at the point with the index `point`.
struct EndedRuns {
    point: usize,
    kind: EndKind,
    when: Wire,
}

/// The state of a symbolic run.
struct RunsUnderWay<'a, M: Machine> {
    symbolic: &'a SymbolicMachine<'a, M>,
    graph: &'a PointGraph<'a, M>,
    bits: SharedBits<'a>,
    /// The runs that have yet to end, by the index of their point.
    waiting: FxHashMap<usize, WaitingRuns>,
    ends: Vec<EndedRuns>,
    breaches: Vec<(Breach, Wire)>,
    /// The most visits by any run that has ended.
    most_visits: Vec<u64>,
    counted_cell: Option<usize>,
    counted_visits: Vec<Wire>,
    /// The memory of `bits`.
    memory: MemoryClaim<'a>,
}

/// Going through the points in order.
impl<M: MachineWithBits> RunsUnderWay<'_, M> {
    fn go_through(&mut self, order: &[OrderItem]) -> Result<(), Exhausted> {
        for item in order {
            match item {
                OrderItem::Node(point) => self.step_from(*point)?,
                OrderItem::Loop { head, body } => self.go_round(*head, body)?,
            }
        }
        Ok(())
    }

    /// Takes turns of a loop for as long as some runs come back to its head.
    fn go_round(&mut self, loop_head: usize, body: &[OrderItem]) -> Result<(), Exhausted> {
        for _turn in 0..self.symbolic.most_turns {
            self.step_from(loop_head)?;
            self.go_through(body)?;
            if !self.waiting.contains_key(&loop_head) {
                return Ok(());
            }
            if self.symbolic.encoding == BitEncoding::Gates {
                // The BDDs start afresh, since the guards of the runs would otherwise grow with
                // each turn.
                self.start_afresh();
            }
        }
        if let Some(runs) = self.waiting.remove(&loop_head) {
            self.breaches.push((Breach::RepeatsALoop, self.bits.wire_of(&runs.guard)));
        }
        Ok(())
    }

    fn start_afresh(&mut self) {
        self.bits.start_afresh(self.waiting.values_mut().map(|runs| &mut runs.guard).collect());
    }

    /// Makes use of the knowledge that every run without a breach is at `point`.
    fn note_that_all_runs_have_met(&mut self, point: usize) {
        for runs in self.waiting.values_mut() {
            runs.guard = diagrams::constant(true);
        }
        self.start_afresh();
        // A bit that this state lacks has been cleared, but its wire need not show that.
        self.bits.state[count_bits(self.graph.points[point].state)..].fill(Wire::FALSE);
    }

    /// The result, once no run is waiting.
    fn finish(mut self) -> SymbolicRun<M> {
        assert!(self.waiting.is_empty(), "each edge goes forwards or to the head of a loop");
        self.start_afresh();
        let mut ends = Vec::new();
        for EndedRuns { point, kind, when } in self.ends {
            let point = self.graph.points[point];
            let cells = self.graph.tapes[point.tape].iter().zip(&self.bits.tape);
            let snapshot = SymbolicSnapshot {
                state: SymbolicValue { shape: point.state, bits: self.bits.state },
                tape: cells.map(|(&shape, &bits)| SymbolicValue { shape, bits }).collect(),
                head: point.head,
            };
            ends.push(RunEnd { when, kind, snapshot });
        }
        SymbolicRun {
            ends,
            breaches: self.breaches,
            most_visits: self.most_visits,
            counted_visits: self.counted_visits,
        }
    }
}

/// Taking one step.
impl<M: MachineWithBits> RunsUnderWay<'_, M> {
    /// Moves the runs at `point` one step on, if there are any.
    fn step_from(&mut self, point: usize) -> Result<(), Exhausted> {
        if !self.waiting.contains_key(&point) {
            return Ok(());
        }
        self.memory.update(self.bits.bytes())?;
        if self.waiting.len() == 1 && self.ends.is_empty() {
            self.note_that_all_runs_have_met(point);
        } else if self.bits.must_start_afresh() {
            self.start_afresh();
        }
        let WaitingRuns { guard, visits } = self.waiting.remove(&point).expect("runs are waiting");

        // All that the step reads is worked out before any bit is written.
        let tree = &self.graph.trees[point];
        let head = self.graph.points[point].head;
        let branches = self.split_by_destination(tree, head, &guard);
        self.write_flipped_bits(tree, head, &guard);

        for (destination, guard) in branches {
            self.send(point, destination, WaitingRuns { guard, visits: visits.clone() });
        }
        Ok(())
    }

    /// Each destination to which `tree` sends some of the runs of `guard`, with their own guard.
    fn split_by_destination(
        &mut self,
        tree: &StepTree,
        head: usize,
        guard: &Bdd,
    ) -> Vec<(Destination, Bdd)> {
        let destinations =
            tree.results().into_iter().map(|result| result.destination).unique().collect_vec();
        if let [only] = destinations[..] {
            return vec![(only, guard.clone())];
        }
        let mut branches = Vec::new();
        for destination in destinations {
            let goes_there = self.condition(tree, head, None, &|it| it.destination == destination);
            let its_guard = self.bits.and(guard, &goes_there);
            if !its_guard.is_false() {
                branches.push((destination, its_guard));
            }
        }
        branches
    }

    /// Flips the bits that `tree` flips, for the runs of `guard`.
    fn write_flipped_bits(&mut self, tree: &StepTree, head: usize, guard: &Bdd) {
        let results = tree.results();
        let mut changes = Vec::new();
        for index in 0..MOST_BITS {
            for input in [StepInput::StateBit(index), StepInput::CellBit(index)] {
                if !results.iter().any(|result| flips(result, input)) {
                    continue;
                }
                let rises = self.flips_from(false, input, tree, head, guard);
                let falls = self.flips_from(true, input, tree, head, guard);
                changes.push((place_of(input, head), rises, falls));
            }
        }
        for (place, rises, falls) in changes {
            self.bits.write(place, &rises, &falls);
        }
    }

    /// The runs of `guard` in which `tree` would flip the bit `input`, if that had `old_value`.
    fn flips_from(
        &mut self,
        old_value: bool,
        input: StepInput,
        tree: &StepTree,
        head: usize,
        guard: &Bdd,
    ) -> Bdd {
        let given = Some((input, old_value));
        let is_flipped = self.condition(tree, head, given, &|result| flips(result, input));
        self.bits.and(guard, &is_flipped)
    }

    /// The present value of `input`, when the head is on the cell `head`.
    fn value_of(&mut self, input: StepInput, head: usize) -> Bdd {
        match input {
            StepInput::Fact(fact) => self.bits.diagram_of(self.symbolic.unknowns.input_of(fact)),
            bit => self.bits.read(place_of(bit, head)),
        }
    }

    /// The condition under which `tree` leads to a result of which `is_wanted` holds. If `given`
    /// has an input and a value, the condition is that for when the input has that value.
    fn condition(
        &mut self,
        tree: &StepTree,
        head: usize,
        given: Option<(StepInput, bool)>,
        is_wanted: &dyn Fn(&StepResult) -> bool,
    ) -> Bdd {
        let fork = match tree {
            DecisionTree::Leaf(result) => return diagrams::constant(is_wanted(result)),
            DecisionTree::Asks(fork) => fork,
        };
        let answer = match given {
            Some((input, value)) if input == fork.question => diagrams::constant(value),
            _ => self.value_of(fork.question, head),
        };
        match answer.as_bool() {
            Some(true) => self.condition(&fork.yes, head, given, is_wanted),
            Some(false) => self.condition(&fork.no, head, given, is_wanted),
            None => {
                let if_no = self.condition(&fork.no, head, given, is_wanted);
                let if_yes = self.condition(&fork.yes, head, given, is_wanted);
                if if_no == if_yes { if_no } else { Bdd::if_then_else(&answer, &if_yes, &if_no) }
            }
        }
    }

    /// Sends `runs` from `point` to `destination`.
    fn send(&mut self, point: usize, destination: Destination, mut runs: WaitingRuns) {
        match destination {
            Destination::Point(next) => {
                let head = self.graph.points[point].head;
                runs.visits[head] += 1;
                if self.counted_cell == Some(head) {
                    self.counted_visits.push(self.bits.wire_of(&runs.guard));
                }
                if let Some(others) = self.waiting.get(&next) {
                    runs.guard = self.bits.or(&runs.guard, &others.guard);
                    raise_to(&mut runs.visits, &others.visits);
                }
                self.waiting.insert(next, runs);
            }
            Destination::Ends(kind) => {
                raise_to(&mut self.most_visits, &runs.visits);
                self.ends.push(EndedRuns { point, kind, when: self.bits.wire_of(&runs.guard) });
            }
            Destination::Breaks(breach) => {
                self.breaches.push((breach, self.bits.wire_of(&runs.guard)));
            }
        }
    }
}

/// Whether `result` flips the bit that `input` names.
fn flips(result: &StepResult, input: StepInput) -> bool {
    match input {
        StepInput::StateBit(index) => has_bit(result.state_flips, index),
        StepInput::CellBit(index) => has_bit(result.cell_flips, index),
        StepInput::Fact(_) => false,
    }
}

/// The place of the bit that `input` names, when the head is on the cell `head`.
fn place_of(input: StepInput, head: usize) -> BitPlace {
    match input {
        StepInput::StateBit(index) => BitPlace { cell: None, index },
        StepInput::CellBit(index) => BitPlace { cell: Some(head), index },
        StepInput::Fact(_) => unreachable!("a fact is no bit of a configuration"),
    }
}

/// Replaces each of `counts` by the matching one of `others`, if that is higher.
fn raise_to(counts: &mut [u64], others: &[u64]) {
    for (count, &other) in counts.iter_mut().zip(others) {
        *count = other.max(*count);
    }
}
