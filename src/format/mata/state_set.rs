//! The sets of states that the keys `%Initial` and `%Final` describe in a file of the library Mata.
//!
//! The value of such a key is a formula over the names of states. A name stands for the set of that
//! one state, `!` is the complement, `&` the intersection, and `|` the union. A plain list such as
//! `p q`, whose names stand in *juxtaposition* with no operator between them, is a union too.
//!
//! Later lines may bring new states, which a complement such as `!p` must include. So a set is kept
//! as a list of its members or as a list of its exceptions, until the whole file is read.

use rustc_hash::FxHashSet;

use super::formula::{Algebra, Connective};
use crate::format::FormatError;
use crate::model::State;

/// Some states, or all states but some. The default is the empty set.
#[derive(Default)]
pub(super) struct StateSet {
    listed: FxHashSet<State>,
    /// Whether the set has all the states that are not `listed`, in place of those that are.
    is_complemented: bool,
}

impl StateSet {
    /// The states of the set in increasing order, once it is known that there are `state_count`.
    pub fn members(&self, state_count: usize) -> Vec<State> {
        (0..state_count).filter(|&state| self.contains(state)).collect()
    }

    fn contains(&self, state: State) -> bool {
        self.listed.contains(&state) != self.is_complemented
    }

    /// The union. It goes through only the shorter of the two lists, so that a long list of states
    /// is read in linear time.
    pub fn union(self, other: StateSet) -> StateSet {
        let (mut longer, mut shorter) =
            if self.listed.len() >= other.listed.len() { (self, other) } else { (other, self) };
        if shorter.is_complemented {
            // An exception remains one unless the other set has it.
            shorter.listed.retain(|&state| !longer.contains(state));
            return shorter;
        }
        if longer.is_complemented {
            for state in &shorter.listed {
                longer.listed.remove(state);
            }
        } else {
            longer.listed.extend(shorter.listed);
        }
        longer
    }

    fn complement(self) -> StateSet {
        StateSet { is_complemented: !self.is_complemented, ..self }
    }

    /// The intersection, by De Morgan's law.
    fn intersection(self, other: StateSet) -> StateSet {
        self.complement().union(other.complement()).complement()
    }
}

/// Evaluates a formula to a [`StateSet`].
pub(super) struct StateSetAlgebra<F> {
    /// Gives the state with a given name, and adds the state if it is new. It fails if the file may
    /// not have that state, as when `%States` does not list it.
    pub resolve_state: F,
}

impl<F: FnMut(&str) -> Result<State, FormatError>> Algebra for StateSetAlgebra<F> {
    type Value = StateSet;

    fn name(&mut self, name: &str) -> Result<StateSet, FormatError> {
        let state = (self.resolve_state)(name)?;
        Ok(StateSet { listed: FxHashSet::from_iter([state]), is_complemented: false })
    }

    /// `\true` is the set of all states, and `\false` is the empty set.
    fn constant(&mut self, value: bool) -> StateSet {
        StateSet { is_complemented: value, ..StateSet::default() }
    }

    fn not(&mut self, set: StateSet) -> Result<StateSet, FormatError> {
        Ok(set.complement())
    }

    fn join(
        &mut self,
        left: StateSet,
        connective: Connective,
        right: StateSet,
    ) -> Result<StateSet, FormatError> {
        match connective {
            // `p & q` is refused, and not read as the empty set.
            Connective::And if !left.is_complemented && !right.is_complemented => {
                Err(FormatError::new(
                    "this formula asks for two states at once, which only an alternating automaton can be in",
                ))
            }
            Connective::And => Ok(left.intersection(right)),
            // `!p !q` is read as a list of the states to leave out. A union would leave out
            // neither.
            Connective::Juxtaposition if left.is_complemented && right.is_complemented => {
                Ok(left.intersection(right))
            }
            Connective::Or | Connective::Juxtaposition => Ok(left.union(right)),
        }
    }
}
