//! The bits of the state and of the tape, for all the runs of a symbolic run at once.
//!
//! Each choice of the circuit's inputs gives one real run, and those runs may be at different
//! points. Yet they share one set of bits, each of which is a function of the inputs. A step
//! changes a bit only *where its guard is true*, which is for the inputs whose runs take that step.
//! So there is nothing to merge when runs meet again.

use biodivine_lib_bdd::Bdd;
use rustc_hash::FxHashMap;

use super::circuit::{Circuit, Wire};
use super::diagrams::DiagramVariables;
use super::value::MOST_BITS;

/// How a symbolic run keeps the bits that it writes. This changes how quick the solver is, and
/// never what the circuit computes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum BitEncoding {
    /// Each write adds gates to the circuit at once. That suits a loop whose result depends on many
    /// bits, such as the paper's search for the states in which a 2NFA returns to a letter.
    Gates,
    /// A written bit is kept as a BDD until all the runs have met again. That suits a loop whose
    /// result is simple, such as one round of the lean update, since the solver then never sees the
    /// loop.
    Diagrams,
}

/// Where one bit lies.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct BitPlace {
    /// The index of its cell, or `None` if it is in the state.
    pub cell: Option<usize>,
    /// Its index among the bits of that cell or state.
    pub index: usize,
}

/// The present value of each bit.
pub(super) struct SharedBits<'a> {
    circuit: &'a Circuit,
    encoding: BitEncoding,
    pub state: [Wire; MOST_BITS],
    pub tape: Vec<[Wire; MOST_BITS]>,
    /// The bits whose values are kept as BDDs. Their entries in `state` and `tape` are out of date.
    diagrams: FxHashMap<BitPlace, Bdd>,
    variables: DiagramVariables,
}

impl<'a> SharedBits<'a> {
    pub fn new(
        circuit: &'a Circuit,
        encoding: BitEncoding,
        state: [Wire; MOST_BITS],
        tape: Vec<[Wire; MOST_BITS]>,
    ) -> Self {
        let diagrams = FxHashMap::default();
        SharedBits {
            circuit,
            encoding,
            state,
            tape,
            diagrams,
            variables: DiagramVariables::default(),
        }
    }

    fn wire_at(&mut self, place: BitPlace) -> &mut Wire {
        match place.cell {
            Some(cell) => &mut self.tape[cell][place.index],
            None => &mut self.state[place.index],
        }
    }

    pub fn read(&mut self, place: BitPlace) -> Bdd {
        if let Some(diagram) = self.diagrams.get(&place) {
            return diagram.clone();
        }
        let wire = *self.wire_at(place);
        self.diagram_of(wire)
    }

    /// Changes the bit at `place`. If it is false, it becomes true where `rises` is true. If it is
    /// true, it becomes false where `falls` is true.
    pub fn write(&mut self, place: BitPlace, rises: &Bdd, falls: &Bdd) {
        match self.encoding {
            BitEncoding::Gates => {
                let old = *self.wire_at(place);
                let new = self.circuit.choose(old, !self.wire_of(falls), self.wire_of(rises));
                *self.wire_at(place) = new;
            }
            BitEncoding::Diagrams => {
                let new = Bdd::if_then_else(&self.read(place), &falls.not(), rises);
                self.diagrams.insert(place, new);
            }
        }
    }

    pub fn diagram_of(&mut self, wire: Wire) -> Bdd {
        self.variables.diagram_of(wire)
    }

    /// The BDD that is true where both `left` and `right` are.
    pub fn and(&mut self, left: &Bdd, right: &Bdd) -> Bdd {
        self.variables.and(left, right, self.circuit)
    }

    /// The BDD that is true where `left` or `right` is.
    pub fn or(&mut self, left: &Bdd, right: &Bdd) -> Bdd {
        self.variables.or(left, right, self.circuit)
    }

    pub fn wire_of(&self, diagram: &Bdd) -> Wire {
        self.variables.wire_of(diagram, self.circuit)
    }

    /// About how much memory the circuit and the BDDs take.
    pub fn bytes(&self) -> usize {
        self.circuit.bytes() + self.variables.bytes()
    }

    /// Whether [`SharedBits::start_afresh`] must be called before another step.
    pub fn must_start_afresh(&self) -> bool {
        self.variables.are_running_out()
    }

    /// Turns each bit into a wire, and frees all the variables of the BDDs. Any other BDD loses its
    /// meaning, except for the `guards`, each of which becomes a single variable.
    pub fn start_afresh(&mut self, guards: Vec<&mut Bdd>) {
        for (place, diagram) in std::mem::take(&mut self.diagrams) {
            *self.wire_at(place) = self.wire_of(&diagram);
        }
        let wires: Vec<_> = guards.iter().map(|guard| self.wire_of(guard)).collect();
        self.variables = DiagramVariables::default();
        for (guard, wire) in guards.into_iter().zip(wires) {
            *guard = self.diagram_of(wire);
        }
    }
}
