//! The minimal DFA of an automaton, an expression or a machine.
//!
//! The oracle has a DFA for each of those, whose states it computes on demand. All of its states
//! are explored, and the equivalent ones are then merged. The result is *complete*: it has a
//! transition from each state on each letter, so it has a dead state if the language needs one. Its
//! states are numbered in breadth-first order, so two files with the same language and the same
//! letters in the same order give the same DFA.

use rustc_hash::FxHashMap;

use crate::format::text::format_count;
use crate::format::{FormatError, Limit, Limits};
use crate::model::{Automaton, Document, Draft, Operands, Operation, State, without_deadline};
use crate::oracle::{self, EndlessRunsAllowed, Language, LazyDfa};
use crate::subjects;
use crate::tuning::Budget;

/// The bytes that the DFA may take before its states are merged, for each entry of the limit on
/// table size. With the default limit, that is about 250 MB.
///
/// A state of the DFA for a large two-way automaton takes long to compute and much room to keep. So
/// the limit on states alone would refuse such a DFA only after minutes.
const BYTES_PER_TABLE_ENTRY: usize = 25;

/// The limits for finding the language of a machine, which take a few seconds at most.
const BUDGET_FOR_A_MACHINE: Budget =
    Budget { steps: 1_000_000_000, proof_memory: Budget::MEMORY_OF_A_SOLE_PROOF, ..Budget::PROOF };

/// Why there is no minimal DFA to write.
pub(crate) enum NoMinimalDfa {
    /// The prover did not find the language of a machine, for this reason.
    Undecided(String),
    /// The input has no language, or its DFA is over a limit.
    Refused(FormatError),
}

/// The minimal complete DFA with the language of `document`. A machine rejects each word on which
/// it runs for ever.
pub(crate) fn minimal_dfa(document: &Document, limits: &Limits) -> Result<Automaton, NoMinimalDfa> {
    let language = match document {
        Document::Automaton(automaton) => Language::Of(automaton.clone()),
        // A counterexample's operand comes with an operation, which is no part of its language.
        Document::Operands(operands) if operands.list.len() == 1 => {
            let alone = Operands::of(Operation::Identity, operands.list.to_vec());
            Language::ResultOf(alone.expect("the identity takes one operand"))
        }
        Document::Machine(machine) => {
            subjects::language_of(machine, EndlessRunsAllowed::Anywhere, BUDGET_FOR_A_MACHINE)
        }
        _ => {
            let cause = "only one automaton, expression or machine has a minimal DFA";
            return Err(NoMinimalDfa::Refused(FormatError::new(cause)));
        }
    };
    let lazy_dfa = language.dfa().map_err(NoMinimalDfa::Undecided)?;
    let dfa = explored(lazy_dfa, language.alphabet(), limits).map_err(|error| {
        let cause = format!("its DFA is too large before equivalent states are merged: {error}");
        NoMinimalDfa::Refused(FormatError::over_a_limit(cause))
    })?;
    Ok(with_equivalent_states_merged(&dfa))
}

/// All of `dfa`, which must be new, with its states in breadth-first order.
fn explored(
    mut dfa: Box<dyn LazyDfa>,
    alphabet: &[String],
    limits: &Limits,
) -> Result<Automaton, FormatError> {
    // `targets` has the target of each transition, by state and then by letter.
    let mut targets = Vec::new();
    let mut finals = Vec::new();
    let mut states_met = 1;
    while finals.len() < states_met {
        let state = finals.len();
        finals.push(dfa.accepts(state));
        for letter in 0..alphabet.len() {
            let target = dfa.next(state, letter);
            targets.push(target);
            states_met = states_met.max(target + 1);
            limits.check(Limit::States, states_met)?;
            limits.check(Limit::TableSize, states_met.saturating_mul(alphabet.len()))?;
            if dfa.memory() > limits.table_size.saturating_mul(BYTES_PER_TABLE_ENTRY) {
                let states = format_count(states_met as u64, "state");
                return Err(FormatError::over_a_limit(format!(
                    "its first {states} exceed the limit on memory; raise it with --limit-table-size"
                )));
            }
        }
    }
    Ok(complete_dfa(alphabet, finals, &targets))
}

/// The DFA with one state for each class of equivalent states of the complete `dfa`. The classes
/// are in the order of their first states.
fn with_equivalent_states_merged(dfa: &Automaton) -> Automaton {
    let classes = without_deadline(|| oracle::equivalence_classes(dfa));
    let classes = classes.expect("only a deadline stops the search for classes");

    let mut number_of_class = FxHashMap::default();
    let mut first_states: Vec<State> = Vec::new();
    for (state, &class) in classes.iter().enumerate() {
        number_of_class.entry(class).or_insert_with(|| {
            first_states.push(state);
            first_states.len() - 1
        });
    }

    let finals = first_states.iter().map(|&state| dfa.is_final(state)).collect();
    // The transitions of a state are sorted by their letters.
    let transitions = first_states.iter().flat_map(|&state| dfa.transitions_from(state));
    let targets: Vec<State> =
        transitions.map(|transition| number_of_class[&classes[transition.to]]).collect();
    complete_dfa(dfa.alphabet(), finals, &targets)
}

/// The DFA whose initial state is 0, and which has a state for each entry of `finals`. `targets`
/// has the target of each transition, by state and then by letter.
fn complete_dfa(alphabet: &[String], finals: Vec<bool>, targets: &[State]) -> Automaton {
    let is_two_way = false;
    let letters = alphabet.len();
    let mut draft = Draft::new(is_two_way, finals.len(), letters);
    draft.alphabet = alphabet.to_vec();
    draft.finals = finals;
    for (index, &target) in targets.iter().enumerate() {
        draft.add_one_way(index / letters, Some(index % letters), target);
    }
    draft.finish()
}
