//! An automaton that a construction gives in place of a machine.

use super::Automaton;

/// Its `automaton` has the language of what was given, which may have had ε-moves and several initial
/// states.
#[derive(Clone, Debug)]
pub(crate) struct Answer {
    pub automaton: Automaton,
    /// Its size as it was given, and what made it nondeterministic, if anything did.
    pub states: usize,
    pub transitions: usize,
    pub choice: Option<String>,
    /// The most states that it claims to have.
    pub most_states: Option<u64>,
    pub claims_determinism: bool,
    /// A claim of minimality includes one of determinism.
    pub claims_minimality: bool,
}

impl Answer {
    /// With no claims.
    pub fn of(automaton: Automaton) -> Self {
        let choice = automaton.choice().map(|t| {
            format!(
                "two moves from {} on {}",
                automaton.states()[t.from],
                t.read.name(automaton.alphabet())
            )
        });
        Answer {
            states: automaton.n(),
            transitions: automaton.transitions().len(),
            choice,
            most_states: None,
            claims_determinism: false,
            claims_minimality: false,
            automaton,
        }
    }
}
