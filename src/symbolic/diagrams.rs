//! Small binary decision diagrams (BDDs) whose variables are wires of a circuit.
//!
//! A circuit does not notice that (g ∧ x) ∨ (g ∧ ¬x) is just g. A BDD does, since each function has
//! only one BDD. A symbolic run meets that pattern whenever two runs part and meet again, so it
//! keeps its conditions as BDDs. Those would grow too large over a whole run. So each is about only
//! the last few steps, and all that came before is in the wires that are its variables.

use std::sync::LazyLock;

use biodivine_lib_bdd::{Bdd, BddNode, BddVariable, BddVariableSet};
use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::circuit::{Circuit, Wire};

/// The number of variables. The library needs that to be fixed in advance.
const VARIABLE_COUNT: u16 = 8_192;

/// A BDD with up to this many nodes, counting false and true, becomes a wire node by node. A larger
/// one gets a single gate on the wires of the BDDs that it was made from. Without that, the circuit
/// for the paper's update is ten times as large.
const MOST_NODES_TO_TRANSLATE: usize = 6;

static VARIABLES: LazyLock<BddVariableSet> =
    LazyLock::new(|| BddVariableSet::new_anonymous(VARIABLE_COUNT));

/// The BDD that is always `value`.
pub(super) fn constant(value: bool) -> Bdd {
    if value { VARIABLES.mk_true() } else { VARIABLES.mk_false() }
}

/// Says which wire each variable stands for. The variables are in the order of their first use.
#[derive(Default)]
pub(super) struct DiagramVariables {
    /// The wire of each variable, at that variable's index. None of them is negated.
    wires: IndexSet<Wire, FxBuildHasher>,
    /// A wire for each large BDD that was made by an AND or an OR. It is that same gate on the
    /// wires of the two operands.
    known_wires: FxHashMap<Bdd, Wire>,
    /// The nodes of those BDDs together.
    known_nodes: usize,
}

impl DiagramVariables {
    /// The BDD that is true just where `wire` is.
    pub fn diagram_of(&mut self, wire: Wire) -> Bdd {
        if let Some(value) = wire.as_constant() {
            return constant(value);
        }
        let plain_wire = if wire.is_negated() { !wire } else { wire };
        let (index, _is_new) = self.wires.insert_full(plain_wire);
        assert!(index < VARIABLE_COUNT.into(), "one step depends on thousands of bits");
        VARIABLES.mk_literal(BddVariable::from_index(index), !wire.is_negated())
    }

    /// Adds gates to `circuit` that compute `diagram`, and gives their output.
    pub fn wire_of(&self, diagram: &Bdd, circuit: &Circuit) -> Wire {
        if let Some(&wire) = self.known_wires.get(diagram) {
            return wire;
        }
        // The nodes of a BDD are false, true, and then each other node after those below it.
        let mut wires = vec![Wire::FALSE, Wire::TRUE];
        for node in diagram.pointers().skip(2) {
            wires.push(circuit.choose(
                self.wires[diagram.var_of(node).to_index()],
                wires[diagram.high_link_of(node).to_index()],
                wires[diagram.low_link_of(node).to_index()],
            ));
        }
        wires[diagram.root_pointer().to_index()]
    }

    /// The BDD that is true where both `left` and `right` are.
    pub fn and(&mut self, left: &Bdd, right: &Bdd, circuit: &Circuit) -> Bdd {
        let result = left.and(right);
        self.give_a_wire_if_large(&result, Circuit::and, [left, right], circuit);
        result
    }

    /// The BDD that is true where `left` or `right` is.
    pub fn or(&mut self, left: &Bdd, right: &Bdd, circuit: &Circuit) -> Bdd {
        let result = left.or(right);
        self.give_a_wire_if_large(&result, Circuit::or, [left, right], circuit);
        result
    }

    /// Notes that `result` is `gate` on the two operands, if `result` is too large to translate
    /// node by node and has no wire yet.
    fn give_a_wire_if_large(
        &mut self,
        result: &Bdd,
        gate: fn(&Circuit, Wire, Wire) -> Wire,
        [left, right]: [&Bdd; 2],
        circuit: &Circuit,
    ) {
        if result.size() <= MOST_NODES_TO_TRANSLATE || self.known_wires.contains_key(result) {
            return;
        }
        let wire = gate(circuit, self.wire_of(left, circuit), self.wire_of(right, circuit));
        self.known_nodes += result.size();
        self.known_wires.insert(result.clone(), wire);
    }

    /// About how much memory the large BDDs take, with the copies of them that a run holds.
    pub fn bytes(&self) -> usize {
        2 * self.known_nodes * size_of::<BddNode>()
    }

    /// Whether over half of the variables are in use, so that it is time to start afresh.
    pub fn are_running_out(&self) -> bool {
        self.wires.len() > usize::from(VARIABLE_COUNT) / 2
    }
}
