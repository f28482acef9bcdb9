//! Saying how a configuration differs from the one that a proof promises.

use itertools::Itertools;

use crate::model::induction::{Snapshot, StepError, Value};
use crate::model::{Automaton, Machine, show_symbol};

/// Nothing may differ: not a cell, the head or the state.
pub(super) fn same<M: Machine>(
    machine: &M,
    found: &Snapshot<M>,
    promised: &Snapshot<M>,
    alphabet: &[String],
) -> Result<(), StepError> {
    if let Some(index) = found.tape.iter().zip(&promised.tape).position(|(one, other)| one != other)
    {
        let [found, promised] =
            [found, promised].map(|snapshot| show_symbol(machine, snapshot.tape[index], alphabet));
        return Err(StepError::broken(
            format!("{promised} on the step's cell {index}"),
            format!("that cell holds {found}"),
        ));
    }
    if (found.state, found.head) == (promised.state, promised.head) {
        return Ok(());
    }
    let [found, promised] = [found, promised].map(|snapshot| {
        format!("state {} on the step's cell {}", machine.state_view(snapshot.state), snapshot.head)
    });
    Err(StepError::broken(promised, format!("it is in {found}")))
}

/// `promised` and `found` are γ and then the rows of τ, as bits.
pub(super) fn same_tables(
    automaton: &Automaton,
    found: impl Iterator<Item = bool>,
    promised: &[bool],
) -> Result<(), StepError> {
    let Some(index) = found.zip(promised).position(|(one, &other)| one != other) else {
        return Ok(());
    };
    let (n, names) = (automaton.n(), automaton.states());
    let verb = if promised[index] { "lacks" } else { "wrongly has" };
    let observed = match (index / n).checked_sub(1) {
        None => format!("γ {verb} {}", names[index]),
        Some(p) => format!("τ {verb} ({}, {})", names[p], names[index % n]),
    };
    Err(StepError::broken("what a graph search gives", observed))
}

pub(super) fn same_verdict(found: bool, promised: bool) -> Result<(), StepError> {
    match (found, promised) {
        (true, false) => Err(StepError::broken("rejection", "it accepts")),
        (false, true) => Err(StepError::broken("acceptance", "it rejects")),
        _ => Ok(()),
    }
}

/// The states whose bits are set.
pub(super) fn set_of(bits: &[bool]) -> Value {
    Value::states(bits.iter().positions(|&bit| bit))
}

pub(super) fn bits_of(set: &[Value], n: usize) -> Result<Vec<bool>, StepError> {
    let mut bits = vec![false; n];
    for state in set {
        bits[state.state()?] = true;
    }
    Ok(bits)
}
