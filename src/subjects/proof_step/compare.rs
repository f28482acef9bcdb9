//! The comparisons with which the check of a proof step ends.
//!
//! A check runs the machine from a configuration that it has written down. It then compares what it
//! has *found* with what is *expected* by the proof. Each comparison here gives `Ok` if the two are
//! equal. Otherwise it gives a [`StepError::Broken`] that puts the first difference into words for
//! the user.
//!
//! The error displays as "expected …, but …", with the two arguments of [`StepError::broken`] in
//! that order. In a message, "the step's cell 0" is the first cell of the tape that the check wrote
//! down.

use crate::model::induction::{Bench, Snapshot, StepError};
use crate::model::{Automaton, Machine, show_symbol};

/// Compares two configurations of `machine`: first each cell, and then the state and the head.
///
/// The two tapes must be equally long. `alphabet` has the names of the letters, for the message.
pub(crate) fn compare_configurations<M: Machine>(
    machine: &M,
    found: &Snapshot<M>,
    expected: &Snapshot<M>,
    alphabet: &[String],
) -> Result<(), StepError> {
    for (index, (&found, &expected)) in found.tape.iter().zip(&expected.tape).enumerate() {
        if found != expected {
            let found = show_symbol(machine, found, alphabet);
            let expected = show_symbol(machine, expected, alphabet);
            return Err(StepError::broken(
                format!("{expected} on the step's cell {index}"),
                format!("that cell holds {found}"),
            ));
        }
    }

    if found.state != expected.state || found.head != expected.head {
        let found = show_state_and_head(machine, found);
        let expected = show_state_and_head(machine, expected);
        return Err(StepError::broken(expected, format!("it is in {found}")));
    }
    Ok(())
}

fn show_state_and_head<M: Machine>(machine: &M, snapshot: &Snapshot<M>) -> String {
    format!("state {} on the step's cell {}", machine.state_view(snapshot.state), snapshot.head)
}

/// Compares the paper's tables bit by bit, and names the state or pair of states that is wrong.
///
/// The first n bits are γ. Any further bits are τ, in which the pair (p, q) has the bit p·n + q.
/// `found` may go on past the end of `expected`, and those extra bits are ignored.
pub(super) fn compare_tables(
    automaton: &Automaton,
    found: impl Iterator<Item = bool>,
    expected: &[bool],
) -> Result<(), StepError> {
    let Some(index) = found.zip(expected).position(|(found, &expected)| found != expected) else {
        return Ok(());
    };
    let n = automaton.n();
    let names = automaton.states();
    let verb = if expected[index] { "lacks" } else { "wrongly has" };
    let observed = if index < n {
        format!("γ {verb} {}", names[index])
    } else {
        let pair = index - n;
        format!("τ {verb} ({}, {})", names[pair / n], names[pair % n])
    };
    Err(StepError::broken("what a graph search gives", observed))
}

/// Compares two verdicts, where `true` is acceptance.
pub(crate) fn compare_verdicts(found: bool, expected: bool) -> Result<(), StepError> {
    if found == expected {
        Ok(())
    } else if found {
        Err(StepError::broken("rejection", "it accepts"))
    } else {
        Err(StepError::broken("acceptance", "it rejects"))
    }
}

/// Runs `machine` from `configuration` until it halts, and tells whether it accepts. This is the
/// found verdict for [`compare_verdicts`].
pub(crate) fn run_to_verdict<M: Machine>(
    machine: &M,
    mut configuration: Snapshot<M>,
    bench: &mut Bench,
) -> Result<bool, StepError> {
    // A bench pauses at each *checkpoint*, a point at which the proof's invariant should hold. The
    // closure says which points those are. Here there is none, so the run goes on to its end.
    bench.run(machine, &mut configuration, |_state, _scanned| false)?;
    Ok(machine.is_final(configuration.state))
}
