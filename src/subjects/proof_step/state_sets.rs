//! Converts a set of an automaton's states, such as the paper's γ, between its two forms.
//!
//! The oracle and the tape have one bit for each state. The [`Start`] of a proof step has a list of
//! the states in the set, so that the shrinker can drop members and a stored file can name them.
//!
//! [`Start`]: crate::model::induction::Start

use itertools::Itertools;

use crate::model::induction::{StepError, Value};

/// The list of the states whose bits are set.
pub(super) fn bits_to_states(bits: &[bool]) -> Value {
    Value::states(bits.iter().positions(|&bit| bit))
}

/// One bit for each of `n` states, which is set if the state is in `states`. Each state in the list
/// must be below `n`.
///
/// # Errors
/// [`StepError::NotAllowed`] if a member of the list is not a [`Value::State`], as can happen in a
/// stored file.
pub(super) fn states_to_bits(states: &[Value], n: usize) -> Result<Vec<bool>, StepError> {
    let mut bits = vec![false; n];
    for member in states {
        bits[member.state()?] = true;
    }
    Ok(bits)
}
