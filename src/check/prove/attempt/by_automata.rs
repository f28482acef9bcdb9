//! The proof of a result under test that is an automaton, and not a machine.
//!
//! The oracle makes a DFA of that automaton, and a breadth-first search compares it with the DFA of
//! the language that the result must have. The search either covers every word, or finds a shortest
//! word on which the two differ. That word is a refutation only if it also fails when it is checked
//! as a sampled word would be. There is no tape, so there are no visits to count.

use super::exit::{MethodExit, MethodResult};
use super::proof_attempt::ProofAttempt;
use crate::check::proof::Proof;
use crate::check::property::Property;
use crate::check::prove::explored_nfa::ExploredNfa;
use crate::oracle::dfa_of_result;

/// Tries to prove the automaton that is under test in `attempt`. `Ok` is always a
/// [`Proof::Proved`], and a refutation is a [`MethodExit`].
pub(super) fn prove(attempt: &mut ProofAttempt) -> MethodResult<Proof> {
    let answer = attempt.built.answer().expect("an automaton is under test");
    // `output` holds the automaton as the only operand of the operation `Identity`. So the result
    // of that operation is the automaton's own language.
    let dfa = dfa_of_result(&answer.output);
    // The search is the one for machines, which it sees as NFAs. So the DFA is wrapped as an NFA.
    let mut nfa = ExploredNfa::new(dfa, attempt.language.letters());
    match attempt.search(&mut nfa) {
        // No word tells the two languages apart.
        Ok(None) => {
            attempt.note_proved(&[Property::Agreement, Property::Panic]);
            Ok(Proof::proved_without_machine())
        }
        Ok(Some(word)) => Err(attempt.refute_or_give_up(&word)),
        Err(stopped) => {
            // This is the noun for a reason such as "out of memory after 12 DFA states".
            let node_noun = "DFA state";
            Err(MethodExit::at_limit(stopped.limit, &nfa, node_noun))
        }
    }
}
