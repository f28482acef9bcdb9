//! Asks the SAT solver batsat whether some clauses can be satisfied.
//!
//! batsat is a port of MiniSat to pure Rust. No other file knows which solver is used.

use batsat::{Callbacks, ClauseKind, Lit, Solver, SolverInterface, SolverOpts, lbool};
use rustc_hash::FxHashMap;

use super::circuit::{Circuit, WireValues};
use super::cnf::Cnf;
use super::resources::{Exhausted, MemoryClaim, Resources};

/// About how many bytes the solver keeps for each clause, besides its literals.
const BYTES_PER_CLAUSE: usize = 96;
/// About how many bytes the solver keeps for each literal of a clause. That allows for the copy
/// which it makes as it collects its garbage.
const BYTES_PER_LITERAL: usize = 12;

/// A choice of a circuit's inputs that satisfies some clauses.
pub(crate) struct Solution {
    /// The value of each gate that the clauses mention, by its number.
    values: FxHashMap<usize, bool>,
}

impl Solution {
    /// The value of each wire of `circuit`, which the clauses were made from. An input that the
    /// clauses do not mention may be anything, and gets its value from `any_value`.
    pub fn values_in(&self, circuit: &Circuit, mut any_value: impl FnMut() -> bool) -> WireValues {
        circuit.evaluate(|input| {
            self.values.get(&input.gate()).copied().unwrap_or_else(&mut any_value)
        })
    }
}

/// Gives a solution of `cnf`, or `None` if it is proved to have none.
pub(crate) fn solve(cnf: &Cnf, resources: &Resources) -> Result<Option<Solution>, Exhausted> {
    let bytes = cnf.clauses().map(|clause| bytes_of_clause(clause.len())).sum();
    let mut claim = resources.claim();
    claim.update(bytes)?;
    let watcher = ResourceWatcher { claim, bytes, exhausted: None };
    let mut solver = Solver::new(SolverOpts::default(), watcher);

    let variables: Vec<_> = cnf.gates.iter().map(|_| solver.new_var_default()).collect();
    for clause in cnf.clauses() {
        let mut literals = Vec::with_capacity(clause.len());
        for &literal in clause {
            literals.push(Lit::new(variables[literal.unsigned_abs() as usize - 1], literal > 0));
        }
        solver.add_clause_reuse(&mut literals);
    }

    let no_assumptions = [];
    let answer = solver.solve_limited(&no_assumptions);
    if answer == lbool::FALSE {
        return Ok(None);
    }
    if answer == lbool::UNDEF {
        return Err(solver.cb().exhausted.expect("only the watcher stops the solver"));
    }
    let values = variables.iter().map(|&variable| solver.value_var(variable) == lbool::TRUE);
    Ok(Some(Solution { values: cnf.gates.iter().copied().zip(values).collect() }))
}

fn bytes_of_clause(literals: usize) -> usize {
    BYTES_PER_CLAUSE + literals * BYTES_PER_LITERAL
}

/// Follows the clauses that the solver learns and forgets, and stops it when the time or the memory
/// is used up.
struct ResourceWatcher<'a> {
    claim: MemoryClaim<'a>,
    /// The memory of the solver's clauses.
    bytes: usize,
    exhausted: Option<Exhausted>,
}

impl Callbacks for ResourceWatcher<'_> {
    fn on_new_clause(&mut self, literals: &[Lit], _kind: ClauseKind) {
        self.bytes += bytes_of_clause(literals.len());
        if let Err(exhausted) = self.claim.update(self.bytes) {
            self.exhausted = Some(exhausted);
        }
    }

    fn on_delete_clause(&mut self, literals: &[Lit]) {
        self.bytes = self.bytes.saturating_sub(bytes_of_clause(literals.len()));
    }

    fn stop(&self) -> bool {
        self.exhausted.is_some()
    }
}
