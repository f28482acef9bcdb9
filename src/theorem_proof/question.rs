//! The questions that an obligation puts to the SAT solver.
//!
//! Each question describes one way to go wrong, as a wire of a circuit. The obligation is proved if
//! none of those wires can be true. The questions are independent, so they are solved side by side.

use std::sync::atomic::Ordering;

use rayon::prelude::*;
use rustc_hash::FxHashSet;

use super::obligation::{ObligationContext, ObligationError, ObligationResult};
use crate::format::{path_for_messages, write_atomically};
use crate::symbolic::{Circuit, Cnf, MemoryClaim, Solution, Wire, solve};

/// Whether something can go wrong. The answer that the proof needs is no.
pub(super) struct SolverQuestion {
    /// What goes wrong, as a clause.
    pub what: String,
    /// What is taken for granted of some inputs that the question adds. It is checked by itself
    /// that this can be true, since the answer would otherwise be no whatever the machine did.
    pub premises: Wire,
    pub goes_wrong: Wire,
}

impl SolverQuestion {
    /// A question with no premises.
    pub fn new(what: impl ToString, goes_wrong: Wire) -> Self {
        SolverQuestion { what: what.to_string(), premises: Wire::TRUE, goes_wrong }
    }
}

/// A question whose answer is yes.
pub(super) struct SolvedQuestion {
    pub what: String,
    /// The inputs of the circuit on which the machine goes wrong.
    pub solution: Solution,
}

/// Asks the questions of one obligation.
pub(super) struct QuestionAsker<'a> {
    context: &'a ObligationContext<'a>,
    /// The clauses that are known to have no solution. An obligation that is proved for several
    /// letters has the same clauses for each, and those are solved once.
    unsatisfiable: FxHashSet<Cnf>,
    /// The memory of those clauses, and of the ones that are being solved.
    memory: MemoryClaim<'a>,
    /// How many files of questions the obligation has written.
    written_files: usize,
}

impl<'a> QuestionAsker<'a> {
    pub fn new(context: &'a ObligationContext<'a>) -> Self {
        let memory = context.resources.claim();
        QuestionAsker { context, unsatisfiable: FxHashSet::default(), memory, written_files: 0 }
    }

    /// Asks `questions`, which are about `circuit`, and gives those whose answer is yes.
    ///
    /// # Errors
    /// If none is known to have that answer, and not all could be decided.
    pub fn ask(
        &mut self,
        circuit: &Circuit,
        questions: Vec<SolverQuestion>,
    ) -> ObligationResult<Vec<SolvedQuestion>> {
        let open = self.translate_open_questions(circuit, questions)?;
        let context = self.context;
        let answers: Vec<_> = open
            .par_iter()
            .with_max_len(1)
            .map(|(_, cnf)| {
                let answer = solve(cnf, context.resources)?;
                context.decided_questions.fetch_add(1, Ordering::Relaxed);
                (context.show_progress)();
                Ok(answer)
            })
            .collect();

        let mut solved = Vec::new();
        let mut first_error = None;
        for ((what, cnf), answer) in open.into_iter().zip(answers) {
            match answer {
                Ok(Some(solution)) => solved.push(SolvedQuestion { what, solution }),
                Ok(None) => {
                    self.unsatisfiable.insert(cnf);
                }
                Err(error) => first_error = first_error.or(Some(error)),
            }
        }
        match first_error {
            Some(error) if solved.is_empty() => Err(error),
            _ => Ok(solved),
        }
    }

    /// The clauses of each question whose answer is not known yet, with what goes wrong in it.
    fn translate_open_questions(
        &mut self,
        circuit: &Circuit,
        questions: Vec<SolverQuestion>,
    ) -> ObligationResult<Vec<(String, Cnf)>> {
        let mut bytes = self.unsatisfiable.iter().map(Cnf::bytes).sum();
        let mut open = Vec::new();
        for SolverQuestion { what, premises, goes_wrong } in questions {
            if goes_wrong == Wire::FALSE {
                continue;
            }
            let cnf = Cnf::asserting(circuit, circuit.and(premises, goes_wrong));
            if self.unsatisfiable.contains(&cnf) {
                continue;
            }
            if premises != Wire::TRUE {
                self.check_premises(&Cnf::asserting(circuit, premises), &what)?;
            }
            self.write(&cnf, "unsat", &format!("Is it possible that {what}?"))?;
            bytes += cnf.bytes();
            self.memory.update(bytes)?;
            open.push((what, cnf));
        }
        Ok(open)
    }

    /// Checks that the `premises` of the question whether `what` can be true.
    fn check_premises(&mut self, premises: &Cnf, what: &str) -> ObligationResult {
        self.write(premises, "sat", &format!("Can the premises hold, in asking whether {what}?"))?;
        match solve(premises, self.context.resources)? {
            Some(_) => Ok(()),
            None => Err(ObligationError::departure(format!(
                "the premises contradict each other, in asking whether {what}"
            ))),
        }
    }

    /// Writes `cnf` as a DIMACS file, if the user asked for that. The file's name ends in the
    /// `answer` that the proof needs, which is `sat` or `unsat`.
    fn write(&mut self, cnf: &Cnf, answer: &str, comment: &str) -> ObligationResult {
        let Some(folder) = self.context.dimacs_folder else { return Ok(()) };
        self.written_files += 1;
        let path =
            folder.join(format!("{}-{:03}.{answer}.cnf", self.context.name, self.written_files));
        write_atomically(&path, |out| cnf.write_dimacs(comment, out)).map_err(|cause| {
            ObligationError::NotWritten(format!(
                "cannot write {}: {cause}",
                path_for_messages(&path)
            ))
        })
    }
}
