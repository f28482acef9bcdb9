//! States, symbols and configurations whose [bits](Bits) are wires of a circuit.

use itertools::{Itertools, chain};

use super::circuit::{Circuit, Wire, WireValues};
use crate::model::induction::Snapshot;
use crate::model::{Bits, Machine, Symbol};

/// The most bits of one state or symbol.
pub(super) const MOST_BITS: usize = 8;

/// The values of the bits of one state or symbol, with its first bit as the lowest.
pub(super) type BitPattern = u8;

/// How many bits `value` has.
pub(super) fn count_bits(mut value: impl Bits) -> usize {
    let mut count = 0;
    value.for_each_bit(&mut |_| count += 1);
    count
}

/// Each pattern of this many `bits`, in increasing order.
pub(super) fn patterns_of(bits: usize) -> impl Iterator<Item = BitPattern> {
    (0..1_usize << bits).map(|it| it.try_into().expect("a state or a symbol has too many bits"))
}

/// Takes `value` apart into its shape, which is `value` with every bit false, and its bits.
pub(super) fn split<T: Bits>(mut value: T) -> (T, BitPattern) {
    let mut pattern = 0;
    let mut index = 0;
    value.for_each_bit(&mut |bit| {
        assert!(index < MOST_BITS, "a state or a symbol has too many bits");
        pattern |= BitPattern::from(std::mem::take(bit)) << index;
        index += 1;
    });
    (value, pattern)
}

/// Puts together what [`split`] has taken apart.
pub(super) fn join<T: Bits>(mut shape: T, pattern: BitPattern) -> T {
    let mut index = 0;
    shape.for_each_bit(&mut |bit| {
        *bit = has_bit(pattern, index);
        index += 1;
    });
    shape
}

pub(super) fn has_bit(pattern: BitPattern, index: usize) -> bool {
    (pattern >> index) & 1 == 1
}

/// A state or a symbol of known shape, whose bits depend on the inputs of a circuit.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct SymbolicValue<T> {
    pub shape: T,
    /// The wire of each bit. The entries past the shape's own bits are false.
    pub(super) bits: [Wire; MOST_BITS],
}

impl<T: Bits + Eq> SymbolicValue<T> {
    pub fn constant(value: T) -> Self {
        SymbolicValue::depending_on(Wire::FALSE, |_| value)
    }

    /// What `value_for` gives for the value of `wire`. Its two results must have the same shape.
    pub fn depending_on(wire: Wire, value_for: impl Fn(bool) -> T) -> Self {
        let (shape, if_false) = split(value_for(false));
        let (other_shape, if_true) = split(value_for(true));
        assert!(shape == other_shape, "a bit must not change a shape");
        let bits = std::array::from_fn(|index| {
            match (has_bit(if_false, index), has_bit(if_true, index)) {
                (false, true) => wire,
                (true, false) => !wire,
                (same, _) => Wire::constant(same),
            }
        });
        SymbolicValue { shape, bits }
    }

    /// The wire that says whether `is_true` holds of this value.
    pub fn satisfies(&self, circuit: &Circuit, is_true: impl Fn(T) -> bool) -> Wire {
        // There is one wire for each pattern of the bits that are left. Each round chooses between
        // the two patterns that differ in the lowest of those bits.
        let patterns = patterns_of(count_bits(self.shape));
        let mut wires = patterns
            .map(|pattern| Wire::constant(is_true(join(self.shape, pattern))))
            .collect_vec();
        for &bit in &self.bits[..count_bits(self.shape)] {
            wires = wires.chunks(2).map(|pair| circuit.choose(bit, pair[1], pair[0])).collect();
        }
        wires[0]
    }

    /// The wire that says whether the two values differ.
    pub fn differs_from(&self, other: &Self, circuit: &Circuit) -> Wire {
        if self.shape != other.shape {
            return Wire::TRUE;
        }
        circuit.any(self.bits.into_iter().zip(other.bits).map(|(own, its)| circuit.xor(own, its)))
    }

    /// The plain state or symbol that this stands for, when the wires have these `values`.
    pub(super) fn instance(&self, values: &WireValues) -> T {
        let true_bits = self.bits.iter().positions(|&bit| values.get(bit));
        join(self.shape, true_bits.map(|index| 1 << index).sum())
    }
}

/// A [`Snapshot`] whose bits depend on the inputs of a circuit. `S` and `W` are the states and the
/// working symbols of its machine.
#[derive(Clone)]
pub(crate) struct SymbolicSnapshot<S, W> {
    pub state: SymbolicValue<S>,
    pub tape: Vec<SymbolicValue<Symbol<W>>>,
    /// The index of the head's cell. Left of cell 0, it wraps around to `usize::MAX`.
    pub head: usize,
}

/// The type of a symbolic configuration of the machine `M`.
pub(crate) type SnapshotOf<M> = SymbolicSnapshot<<M as Machine>::State, <M as Machine>::Work>;

impl<S: Bits + Eq, W: Bits + Eq> SymbolicSnapshot<S, W> {
    /// The wire that says whether the two configurations differ.
    pub fn differs_from(&self, other: &Self, circuit: &Circuit) -> Wire {
        if self.head != other.head || self.tape.len() != other.tape.len() {
            return Wire::TRUE;
        }
        let in_state = self.state.differs_from(&other.state, circuit);
        let cells = self.tape.iter().zip(&other.tape);
        circuit.any(chain!([in_state], cells.map(|(own, its)| own.differs_from(its, circuit))))
    }

    /// The plain configuration that this symbolic one stands for, when the wires have these
    /// `values`.
    pub(super) fn instance<M: Machine<State = S, Work = W>>(
        &self,
        values: &WireValues,
    ) -> Snapshot<M> {
        Snapshot {
            state: self.state.instance(values),
            tape: self.tape.iter().map(|cell| cell.instance(values)).collect(),
            head: self.head,
        }
    }
}
