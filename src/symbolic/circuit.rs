//! A Boolean circuit of AND gates and negations, which is what a symbolic run builds.
//!
//! An *input* of the circuit is one unknown bit. A [`Wire`] stands for a Boolean function of the
//! inputs. Asking twice for the same gate gives the same wire, and a gate with a constant operand
//! is never made. So two wires that were built in the same way are equal, and need no solver to be
//! compared.

use std::cell::RefCell;
use std::ops::Not;

use indexmap::IndexSet;
use itertools::Itertools;
use rustc_hash::FxBuildHasher;

/// The output of a gate, or its negation. The lowest bit says which, and the others are the gate's
/// number.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Wire(u32);

impl Wire {
    pub const FALSE: Wire = Wire(0);
    pub const TRUE: Wire = Wire(1);

    pub fn constant(value: bool) -> Wire {
        Wire(value.into())
    }

    /// The value of a wire that is constant by its very form.
    pub fn as_constant(self) -> Option<bool> {
        (self.gate() == 0).then_some(self.is_negated())
    }

    /// The number of the gate whose output this is.
    pub(super) fn gate(self) -> usize {
        (self.0 >> 1) as usize
    }

    pub(super) fn is_negated(self) -> bool {
        self.0 & 1 == 1
    }
}

impl Not for Wire {
    type Output = Wire;

    fn not(self) -> Wire {
        Wire(self.0 ^ 1)
    }
}

/// One node of a circuit. The operands of a gate have lower numbers than the gate.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Gate {
    /// Gate 0, and no other.
    False,
    /// An unknown bit. It holds the gate's own number, so that no two inputs are equal.
    Input(u32),
    And(Wire, Wire),
}

/// A circuit that only grows. Its methods take `&self`, so that their calls can be nested.
pub(crate) struct Circuit {
    gates: RefCell<IndexSet<Gate, FxBuildHasher>>,
}

/// About how many bytes one gate takes, with its share of the index.
const BYTES_PER_GATE: usize = 48;

impl Circuit {
    pub fn new() -> Self {
        Circuit { gates: RefCell::new([Gate::False].into_iter().collect()) }
    }

    /// The output of `gate`, which is added if it is new.
    fn output_of(&self, gate: Gate) -> Wire {
        let (number, _is_new) = self.gates.borrow_mut().insert_full(gate);
        Wire(u32::try_from(2 * number).expect("no memory holds 2³¹ gates"))
    }

    /// Adds an unknown bit.
    pub fn new_input(&self) -> Wire {
        self.output_of(Gate::Input(self.gate_count() as u32))
    }

    /// Adds this many unknown bits.
    pub fn new_inputs(&self, count: usize) -> Vec<Wire> {
        (0..count).map(|_| self.new_input()).collect()
    }

    pub fn and(&self, left: Wire, right: Wire) -> Wire {
        // The operands are sorted, so that both orders give the same gate. `Wire::FALSE` and
        // `Wire::TRUE` sort before all other wires, so if either operand is constant, `low` is.
        let low = left.min(right);
        let high = left.max(right);
        if low == Wire::FALSE || low == !high {
            Wire::FALSE
        } else if low == Wire::TRUE || low == high {
            high
        } else {
            self.output_of(Gate::And(low, high))
        }
    }

    pub fn or(&self, left: Wire, right: Wire) -> Wire {
        !self.and(!left, !right)
    }

    /// The wire that is true where `left` and `right` differ.
    pub fn xor(&self, left: Wire, right: Wire) -> Wire {
        self.choose(left, !right, right)
    }

    /// The wire that is true where at least one of `wires` is true.
    pub fn any(&self, wires: impl IntoIterator<Item = Wire>) -> Wire {
        wires.into_iter().fold(Wire::FALSE, |so_far, wire| self.or(so_far, wire))
    }

    /// The wire that is true where two sets have a common member. Each set has a wire for each
    /// possible member.
    pub fn intersects(&self, left: &[Wire], right: &[Wire]) -> Wire {
        self.any(left.iter().zip_eq(right).map(|(&left, &right)| self.and(left, right)))
    }

    /// The wire that is true where the set `left` has a member that the set `right` lacks.
    pub fn is_not_subset(&self, left: &[Wire], right: &[Wire]) -> Wire {
        self.any(left.iter().zip_eq(right).map(|(&left, &right)| self.and(left, !right)))
    }

    /// The wire that equals `yes` where `condition` is true, and `no` elsewhere.
    pub fn choose(&self, condition: Wire, yes: Wire, no: Wire) -> Wire {
        if yes == no {
            yes
        } else if yes == Wire::TRUE {
            self.or(condition, no)
        } else if no == Wire::TRUE {
            self.or(!condition, yes)
        } else {
            self.or(self.and(condition, yes), self.and(!condition, no))
        }
    }

    /// Adds gates that count how many of `wires` are true, and gives the wire that is true if that
    /// count exceeds `limit`.
    pub fn more_than(&self, limit: u64, wires: &[Wire]) -> Wire {
        // The count is in binary, with its lowest digit first. It has digits enough for `limit` and
        // for the number of wires, so nothing is carried out of the highest.
        let digit_count = limit.max(wires.len() as u64).checked_ilog2().unwrap_or(0) + 1;
        let mut digits = vec![Wire::FALSE; digit_count as usize];
        for &wire in wires {
            let mut carry = wire;
            for digit in &mut digits {
                let sum = self.xor(*digit, carry);
                carry = self.and(*digit, carry);
                *digit = sum;
            }
        }

        // A higher digit overrules the lower ones, unless it is the same as in `limit`.
        let mut is_more = Wire::FALSE;
        for (place, &digit) in digits.iter().enumerate() {
            let limit_has_a_one = (limit >> place) & 1 == 1;
            is_more =
                if limit_has_a_one { self.and(digit, is_more) } else { self.or(digit, is_more) };
        }
        is_more
    }

    /// The inputs that the circuit has so far.
    pub fn inputs(&self) -> Vec<Wire> {
        let gates = self.gates.borrow();
        let numbers = gates.iter().positions(|gate| matches!(gate, Gate::Input(_)));
        numbers.map(|number| Wire(2 * number as u32)).collect()
    }

    /// The wire that is true where each input has the value that it has in `values`. No input may
    /// have been added since.
    pub fn has_inputs_of(&self, values: &WireValues) -> Wire {
        let inputs = self.inputs().into_iter();
        !self.any(inputs.map(|input| if values.get(input) { !input } else { input }))
    }

    /// The value of every wire, where `input_value` gives that of each input.
    pub fn evaluate(&self, mut input_value: impl FnMut(Wire) -> bool) -> WireValues {
        let mut values = WireValues(Vec::with_capacity(self.gate_count()));
        for &gate in self.gates.borrow().iter() {
            let value = match gate {
                Gate::False => false,
                Gate::Input(number) => input_value(Wire(2 * number)),
                Gate::And(left, right) => values.get(left) && values.get(right),
            };
            values.0.push(value);
        }
        values
    }

    /// About how much memory the circuit takes.
    pub(super) fn bytes(&self) -> usize {
        self.gate_count() * BYTES_PER_GATE
    }

    fn gate_count(&self) -> usize {
        self.gates.borrow().len()
    }

    pub(super) fn gate(&self, number: usize) -> Gate {
        self.gates.borrow()[number]
    }
}

/// The value of each wire of a circuit, for one choice of its inputs.
pub(crate) struct WireValues(Vec<bool>);

impl WireValues {
    /// The value of `wire`, which must have been there when the circuit was evaluated.
    pub fn get(&self, wire: Wire) -> bool {
        self.0[wire.gate()] != wire.is_negated()
    }

    pub fn get_all(&self, wires: &[Wire]) -> Vec<bool> {
        wires.iter().map(|&wire| self.get(wire)).collect()
    }
}
