//! The proof of a result under test that is an automaton, and not a machine.
//!
//! The oracle makes a DFA of that automaton, and the search compares it with the DFA of the wanted
//! language. The search either finds a shortest word on which the two differ, which the checker
//! then confirms on its own, or it covers every word. There is no tape, so there are no visits to
//! count.

use super::exit::{MethodExit, MethodResult};
use super::proof_attempt::ProofAttempt;
use crate::check::proof::Proof;
use crate::check::property::Property;
use crate::check::prove::explored_nfa::ExploredNfa;
use crate::oracle::Language;

/// Tries to prove the automaton that is under test in `attempt`. `Ok` is always a
/// [`Proof::Proved`], and a refutation is a [`MethodExit`].
pub(super) fn prove(attempt: &mut ProofAttempt) -> MethodResult<Proof> {
    let answer = attempt.built.answer().expect("an automaton is under test");
    // `output` is the operation `Identity` applied to the automaton, so its result is the
    // automaton's own language.
    let dfa = Language::ResultOf(answer.output.clone()).dfa();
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
            let node_noun = "DFA state";
            Err(MethodExit::at_limit(stopped.limit, &nfa, node_noun))
        }
    }
}
