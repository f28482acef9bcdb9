//! Runs a machine's real step function on unknown bits, and asks a SAT solver about the result.
//!
//! This is symbolic execution, as in the tools Kani and Rosette. The paper's machines suit it well.
//! Their states hold only loop indices and a few flags, and a step reads one cell and asks the
//! automaton a few questions. The flags and the data in the cells are *bits*, and the rest of a
//! state or a cell is its *shape*. One *symbolic run* starts from known shapes, and stands for the
//! runs on every automaton of a size and with every value of the bits. Its result is a circuit,
//! whose inputs are those unknowns. Nothing here knows what a machine should do: the module
//! `theorem_proof` says that.
//!
//! Three modules, one after another, turn the step function into that circuit.
//!
//! 1. [`point_graph`] calls the step function on every state and symbol that might come up, and
//!    with every answer to what the step asks of its [`UnknownAutomaton`].
//! 2. [`loop_order`] finds the loops of that graph, and puts its points in order.
//! 3. [`run`] goes through the points, and builds the circuit.
//!
//! The other files serve those, or work on the result.
//!
//! | file | what it has |
//! |---|---|
//! | [`circuit`], [`diagrams`] | Boolean functions, as gates and as binary decision diagrams. |
//! | [`unknown_automaton`], [`decision_tree`] | The stand-in for every automaton, and the record of what some code asks of it. |
//! | [`unknowns`] | That stand-in together with a circuit, which has an input for each of its facts. |
//! | [`value`], [`shared_bits`] | A configuration whose bits are wires, before and during a run. |
//! | [`outcome`], [`cross_check`] | The result of a symbolic run, and its comparison with plain runs. |
//! | [`cnf`], [`solver`] | The clauses for a wire, and the call of the solver. |
//! | [`resources`] | The limits on time and memory. |

// The blank lines divide the modules into layers. A module uses only the layers above its own.
mod circuit;
mod decision_tree;
mod loop_order;
mod resources;

mod cnf;
mod diagrams;
mod unknown_automaton;
mod value;

mod point_graph;
mod shared_bits;
mod solver;
mod unknowns;

mod outcome;

mod cross_check;
mod run;

#[cfg(test)]
mod tests;

pub(crate) use circuit::{Circuit, Wire, WireValues};
pub(crate) use cnf::Cnf;
pub(crate) use outcome::SymbolicRun;
pub(crate) use point_graph::{EndKind, MachineWithBits};
pub(crate) use resources::{Exhausted, MemoryClaim, Resources};
pub(crate) use run::SymbolicMachine;
pub(crate) use shared_bits::BitEncoding;
pub(crate) use solver::{Solution, solve};
pub(crate) use unknown_automaton::{Answers, Fact, UnknownAutomaton};
pub(crate) use unknowns::Unknowns;
pub(crate) use value::{SnapshotOf, SymbolicSnapshot, SymbolicValue};
