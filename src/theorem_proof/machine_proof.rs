//! What the proofs about Theorem 1's machine and Theorem 5's have in common.
//!
//! Each is an induction on the word. One step of it is a [symbolic run](crate::symbolic) from one
//! checkpoint to the next, with some questions about where that run ends. A *checkpoint* is a state
//! in which the machine is about to read a new symbol, or to begin the next stage of its work. A
//! cell's *share* is the most visits that one such run may make to it. This file adds the questions
//! that every run must face, checks the run against plain ones, and turns the solver's answers into
//! cases for a plain run to confirm.

use itertools::Itertools;

use super::obligation::{CandidateCase, ObligationError, ObligationResult};
use super::question::{QuestionAsker, SolvedQuestion, SolverQuestion};
use crate::model::induction::Start;
use crate::model::{Automaton, Choices, Letter, Machine, SeededChoices};
use crate::symbolic::{
    Circuit, MachineWithBits, SnapshotOf, SymbolicMachine, SymbolicRun, Wire, WireValues,
};

/// The letters for which the work on one letter is proved. It is assumed that a machine treats all
/// letters alike, so one would do. The others test that assumption. The last is the first that
/// needs 13 bits, to catch a letter that is kept in too few.
pub(super) const LETTERS_TO_PROVE: [Letter; 7] = [0, 1, 2, 3, 4, 5, 4_096];

/// The size of the alphabet for proving the work on the letter `sigma`, or at the end of the word
/// if that is `None`. The alphabet has a letter after `sigma`, so that it shows if the machine
/// takes the one for the other.
pub(super) fn alphabet_size_for(sigma: Option<Letter>) -> usize {
    sigma.map_or(1, |letter| letter + 2)
}

/// A drawn input of a circuit is true once in this many times. The draws take these in rotation.
const ONE_IN: [usize; 5] = [2, 3, 5, 9, 1];

/// How many plain runs each symbolic run is checked against.
const CROSS_CHECKS: usize = 10;

/// How many candidates are made from one solution, each with other values for the inputs that the
/// solution leaves open. A wrong bit in the middle of the work may need those in order to show.
const CANDIDATES_PER_SOLUTION: usize = 100;

/// The most solutions from which candidates are made.
const MOST_SOLUTIONS: usize = 16;

/// A proof about the machine `M`, which is built for an unknown automaton. `P` is the same machine
/// as users get it, for an [`Automaton`].
pub(super) struct MachineProof<'a, M, P> {
    pub symbolic: SymbolicMachine<'a, M>,
    pub build_plain: fn(&Automaton) -> P,
    /// The name of the proof step that checks the same induction by plain runs.
    pub step: &'static str,
}

impl<M: MachineWithBits, P: Machine<State = M::State, Work = M::Work>> MachineProof<'_, M, P> {
    pub fn circuit(&self) -> &Circuit {
        &self.symbolic.unknowns.circuit
    }

    /// Runs the machine from `start` until it halts or reaches a checkpoint.
    ///
    /// Adds to `questions` whether it can panic, leave its cells, write what it may not, or fail to
    /// end, and whether cell i can get more than `shares[i]` visits.
    pub fn run(
        &self,
        start: &SnapshotOf<M>,
        is_checkpoint: fn(M::State) -> bool,
        shares: &[u64],
        questions: &mut Vec<SolverQuestion>,
    ) -> ObligationResult<SymbolicRun<M>> {
        let counted_cell = None;
        let run = self.symbolic.run(start, is_checkpoint, counted_cell)?;
        for &(breach, wire) in &run.breaches {
            questions.push(SolverQuestion::new(breach, wire));
        }

        // Counting visits is very hard for a solver, so an excess that a plain run has met comes
        // first.
        if let Some(values) = self.check_against_plain_runs(&run, start, is_checkpoint, shares)? {
            let what = "a cell gets more than its share of visits";
            questions.push(SolverQuestion::new(what, self.circuit().has_inputs_of(&values)));
            return Ok(run);
        }
        for (cell, (&share, &most_visits)) in shares.iter().zip_eq(&run.most_visits).enumerate() {
            // The longest path is within the share for each of the paper's machines. Where it is
            // not, no real run need take that path, so the visits are counted exactly.
            if most_visits > share {
                let visits = self.symbolic.run(start, is_checkpoint, Some(cell))?.counted_visits;
                let what = format!("cell {cell} gets more than its share of {share} visits");
                questions.push(SolverQuestion::new(what, self.circuit().more_than(share, &visits)));
            }
        }
        Ok(run)
    }

    /// Checks `run` against plain runs on drawn inputs. If one of those breaks the `shares`, gives
    /// its inputs.
    fn check_against_plain_runs(
        &self,
        run: &SymbolicRun<M>,
        start: &SnapshotOf<M>,
        is_checkpoint: fn(M::State) -> bool,
        shares: &[u64],
    ) -> ObligationResult<Option<WireValues>> {
        let choices: &mut dyn Choices = &mut SeededChoices::new(0, 0);
        for one_in in ONE_IN.into_iter().cycle().take(CROSS_CHECKS) {
            let values = self.circuit().evaluate(|_input| choices.one_in(one_in));
            let plain = (self.build_plain)(&self.symbolic.unknowns.automaton_with(&values));
            let visits = run
                .check_against_plain_run(&plain, start, is_checkpoint, &values)
                .map_err(|_| ObligationError::departure("the circuit differs from a plain run"))?;
            if visits.iter().zip(shares).any(|(visits, share)| visits > share) {
                return Ok(Some(values));
            }
        }
        Ok(None)
    }

    /// Whether `run` can do otherwise than halt, and accept just if `gamma` has a final state.
    pub fn gives_wrong_verdict(&self, run: &SymbolicRun<M>, gamma: &[Wire]) -> SolverQuestion {
        let circuit = self.circuit();
        let should_accept = circuit.intersects(gamma, &self.symbolic.unknowns.final_states());
        SolverQuestion::new("the verdict is wrong", run.misses_verdict(should_accept, circuit))
    }

    /// Proves that the answer to each of `questions` is no.
    ///
    /// For a yes, `start_for` gives the start of the plain proof step that stands for the run with
    /// the inputs that the solver found.
    pub fn rule_out(
        &self,
        questions: Vec<SolverQuestion>,
        asker: &mut QuestionAsker,
        start_for: impl Fn(&WireValues) -> Start,
    ) -> ObligationResult {
        let solved = asker.ask(self.circuit(), questions)?;
        let Some(first) = solved.first() else { return Ok(()) };

        let choices: &mut dyn Choices = &mut SeededChoices::new(0, 0);
        let mut candidates = Vec::new();
        for (round, one_in) in ONE_IN.into_iter().cycle().take(CANDIDATES_PER_SOLUTION).enumerate()
        {
            for SolvedQuestion { solution, .. } in solved.iter().take(MOST_SOLUTIONS) {
                // The first round leaves each open input false, which gives the smallest case.
                let values =
                    solution.values_in(self.circuit(), || round > 0 && choices.one_in(one_in));
                let automaton = self.symbolic.unknowns.automaton_with(&values);
                candidates.push(CandidateCase {
                    step: self.step,
                    automaton,
                    start: start_for(&values),
                });
            }
        }
        Err(ObligationError::Departure { what: first.what.clone(), candidates })
    }
}
