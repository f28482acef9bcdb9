//! The set of words that the code under test must accept, in the form that a proof needs.
//!
//! The machine that a construction builds must accept the language of its input, which is an
//! automaton or another machine. The automaton that a library's routine returns must accept the
//! result of an operation, such as a union. A [`Language`] is any of those, and gives a [`LazyDfa`]
//! with which all words can be checked at once. That DFA computes its states on demand, and numbers
//! them from 0 as it meets them.

use std::sync::Arc;

use super::lazy_dfa::{DfaState, LazyDfa};
use super::machine_dfa::{EndlessRunsAllowed, MachineDfa, RunNfa};
use super::shepherdson_dfa::ShepherdsonDfa;
use super::subset_dfa::SubsetDfa;
use crate::model::{Automaton, Letter, Operands, Table, must_stop, was_cut_short};

/// A language, given by what defines it.
pub(crate) enum Language {
    /// The words that this automaton accepts.
    Of(Automaton),
    /// The words in the result of an operation. The [`Operands`] name the operation too.
    ResultOf(Operands),
    /// The words that a Turing machine accepts.
    OfMachine(MachineLanguage),
    /// Whatever words this machine accepts, when it is itself under test. No verdict of the machine
    /// can then be wrong, and it need not halt, so it is held to its claims alone.
    Own(Table),
}

/// The language of a Turing machine that is the input of a construction.
pub(crate) struct MachineLanguage {
    pub machine: Table,
    /// How the machine's run ends on each word, or the reason why the prover could not tell.
    pub runs: Result<Arc<RunNfa>, String>,
    /// Where the construction's result may run for ever.
    pub endless_runs: EndlessRunsAllowed,
}

/// A new DFA for the result of the operation that `operands` name.
pub(crate) fn dfa_of_result(operands: &Operands) -> Box<dyn LazyDfa> {
    Box::new(SubsetDfa::new(operands))
}

impl Language {
    /// The name of each letter.
    pub fn alphabet(&self) -> &[String] {
        match self {
            Language::Of(automaton) => automaton.alphabet(),
            Language::ResultOf(operands) => operands.alphabet(),
            Language::OfMachine(MachineLanguage { machine, .. }) | Language::Own(machine) => {
                machine.alphabet()
            }
        }
    }

    /// The number of letters in the alphabet.
    pub fn letters(&self) -> usize {
        self.alphabet().len()
    }

    /// The number of states of the automaton, the machine or the larger operand. An expression
    /// counts its occurrences of letters instead.
    pub fn n(&self) -> usize {
        match self {
            Language::Of(automaton) => automaton.n(),
            Language::ResultOf(operands) => operands.n(),
            Language::OfMachine(MachineLanguage { machine, .. }) | Language::Own(machine) => {
                machine.states().len()
            }
        }
    }

    /// Whether a verdict of the result under test can be wrong.
    pub fn demands_verdicts(&self) -> bool {
        !matches!(self, Language::Own(_))
    }

    /// Whether the machine under test must halt, at least on some words. If not, an endless run is
    /// just a rejection.
    pub fn demands_halting(&self) -> bool {
        match self {
            Language::Of(_) | Language::ResultOf(_) => true,
            Language::OfMachine(language) => {
                language.endless_runs == EndlessRunsAllowed::WhereBothAreEndless
            }
            Language::Own(_) => false,
        }
    }

    /// A new DFA for this language, which has only its initial state so far. Its verdicts mean
    /// nothing unless the language [demands verdicts](Language::demands_verdicts).
    ///
    /// # Errors
    /// With the reason, if this is the language of a machine whose runs the prover could not tell.
    pub fn dfa(&self) -> Result<Box<dyn LazyDfa>, String> {
        Ok(match self {
            Language::Of(automaton) => Box::new(ShepherdsonDfa::new(automaton)),
            Language::ResultOf(operands) => dfa_of_result(operands),
            Language::OfMachine(MachineLanguage { runs, endless_runs, .. }) => {
                Box::new(MachineDfa::new(runs.clone()?, *endless_runs))
            }
            Language::Own(_) => Box::new(UndemandingDfa),
        })
    }

    /// Whether it is certain that no word of at least `least_length` letters has the `verdict`,
    /// where true means accepted. A machine passes its checks only once a word of each verdict has
    /// been run, unless this function shows that there is no such word to run. A language that
    /// [demands no verdicts](Language::demands_verdicts) has none to run either.
    ///
    /// The result is false if there is such a word. It is also false if the question stays open,
    /// because the DFA takes more than `memory` bytes or the work [must stop](must_stop).
    pub fn has_no_word_with_verdict(
        &self,
        verdict: bool,
        least_length: usize,
        memory: usize,
    ) -> bool {
        if !self.demands_verdicts() {
            return true;
        }
        let Ok(mut dfa) = self.dfa() else { return false };

        // Explore the whole DFA. `successors[state][letter]` is the target of a transition.
        let mut successors: Vec<Vec<DfaState>> = Vec::new();
        let mut state_count = 1;
        while successors.len() < state_count {
            let state = successors.len();
            // If words of every length count, then one state with the verdict is the answer.
            if least_length == 0 && dfa.accepts(state) == verdict {
                return false;
            }
            // `must_stop` reads the clock. `was_cut_short` below only recalls whether it has said
            // yes, as it may have done within `dfa.next`.
            if must_stop() {
                return false;
            }
            let mut targets = Vec::new();
            for letter in 0..self.letters() {
                if dfa.memory() > memory || was_cut_short() {
                    return false;
                }
                let target = dfa.next(state, letter);
                state_count = state_count.max(target + 1);
                targets.push(target);
            }
            successors.push(targets);
        }

        let has_a_long_word = reached_by_long_words(&successors, least_length);
        if must_stop() {
            return false;
        }
        !(0..state_count).any(|state| has_a_long_word[state] && dfa.accepts(state) == verdict)
    }
}

/// The DFA of [`Language::Own`], which treats all words alike and lets every run be endless.
struct UndemandingDfa;

impl LazyDfa for UndemandingDfa {
    fn accepts(&self, _: DfaState) -> bool {
        false
    }

    fn allows_an_endless_run(&self, _: DfaState) -> bool {
        true
    }

    fn next(&mut self, state: DfaState, _: Letter) -> DfaState {
        state
    }

    fn memory(&self) -> usize {
        0
    }
}

/// For each state of a DFA, whether some word of at least `least_length` letters leads to it.
/// `successors` has the targets of each state's transitions, and every state must be reachable.
///
/// As in Kahn's topological sort, each round removes the states that no remaining transition
/// enters. Round k, counted from 0, removes the states whose longest word has exactly k letters. A
/// state on a cycle or behind one has words without a bound on their length, and is never removed.
/// So the states that remain after `least_length` rounds are the answer.
fn reached_by_long_words(successors: &[Vec<DfaState>], least_length: usize) -> Vec<bool> {
    let state_count = successors.len();
    let mut in_degree = vec![0; state_count];
    for &target in successors.iter().flatten() {
        in_degree[target] += 1;
    }

    let mut remains = vec![true; state_count];
    // Every state but the initial one was reached by a transition, so only that one can go first.
    let mut removable = if in_degree[0] == 0 { vec![0] } else { Vec::new() };
    // A round that removes nothing is followed only by such rounds, so `state_count` are enough.
    for _round in 0..least_length.min(state_count) {
        for state in std::mem::take(&mut removable) {
            remains[state] = false;
            for &target in &successors[state] {
                in_degree[target] -= 1;
                if in_degree[target] == 0 {
                    removable.push(target);
                }
            }
        }
    }
    remains
}
