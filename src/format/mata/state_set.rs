//! The sets of states that `%Initial` and `%Final` describe.

use rustc_hash::FxHashSet;

use super::formula::Algebra;
use crate::format::FormatError;
use crate::model::State;

/// Some states, or all but those. Not every state is known when a set is read.
#[derive(Default)]
pub(super) struct StateSet {
    listed: FxHashSet<State>,
    is_all_but: bool,
}

impl StateSet {
    pub fn members(&self, states: usize) -> Vec<State> {
        (0..states).filter(|state| self.listed.contains(state) != self.is_all_but).collect()
    }

    pub fn union(self, other: StateSet) -> StateSet {
        let (mut one, mut other) =
            if self.listed.len() >= other.listed.len() { (self, other) } else { (other, self) };
        match (one.is_all_but, other.is_all_but) {
            (false, false) => one.listed.extend(other.listed),
            (true, false) => other.listed.iter().for_each(|state| _ = one.listed.remove(state)),
            (_, true) => {
                other.listed.retain(|state| one.listed.contains(state) == one.is_all_but);
                return other;
            }
        }
        one
    }

    fn complement(self) -> StateSet {
        StateSet { is_all_but: !self.is_all_but, ..self }
    }
}

/// Formulas over states, with the function that finds a state by its name.
pub(super) struct StateSetAlgebra<F>(pub F);

impl<F: FnMut(&str) -> Result<State, FormatError>> Algebra for StateSetAlgebra<F> {
    type Value = StateSet;

    fn name(&mut self, name: &str) -> Result<StateSet, FormatError> {
        Ok(StateSet { listed: FxHashSet::from_iter([(self.0)(name)?]), is_all_but: false })
    }

    fn constant(&mut self, value: bool) -> StateSet {
        StateSet { is_all_but: value, ..StateSet::default() }
    }

    fn not(&mut self, set: StateSet) -> Result<StateSet, FormatError> {
        Ok(set.complement())
    }

    fn join(
        &mut self,
        left: StateSet,
        operator: char,
        right: StateSet,
    ) -> Result<StateSet, FormatError> {
        match (operator, left.is_all_but, right.is_all_but) {
            ('&', false, false) => Err(FormatError::new(
                "this formula asks for two states at once, which only an alternating automaton can be in",
            )),
            ('&', ..) | (' ', true, true) => {
                Ok(left.complement().union(right.complement()).complement())
            }
            _ => Ok(left.union(right)),
        }
    }
}
