//! The claim that a wire can be true, as clauses for a SAT solver.
//!
//! A formula in *conjunctive normal form* is a list of clauses, each of which must have a true
//! literal. This is Tseitin's translation of a circuit into one: a gate gets a variable, and
//! clauses that tie it to the gate's operands. Only the gates on which the wire depends are
//! translated.
//!
//! A long AND or OR is a chain of gates in the circuit. Its inner links get no variable here, since
//! a solver is far quicker on one long clause than on a chain of short ones.

use std::io::{self, Write};

use itertools::Itertools;

use super::circuit::{Circuit, Gate, Wire};

/// A variable's number from 1, which is negative for its negation. DIMACS writes literals so.
pub(super) type Literal = i32;

/// Clauses that can all be satisfied just if a certain wire can be true.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) struct Cnf {
    /// For each variable in order, the number of the gate that it stands for.
    pub(super) gates: Vec<usize>,
    /// The literals of each clause in turn, with a 0 after each clause.
    literals: Vec<Literal>,
}

/// How the gates that matter to one wire use another gate.
#[derive(Clone, Copy, PartialEq, Eq)]
enum GateUse {
    /// The wire does not depend on the gate.
    Unused,
    /// The gate is an AND whose only use is as a plain operand of another AND, so the two are
    /// translated as one.
    InnerLink,
    /// The gate gets a variable.
    Variable,
}

impl Cnf {
    /// The clauses that say that `wire` is true.
    pub fn asserting(circuit: &Circuit, wire: Wire) -> Cnf {
        let uses = uses_of_gates(circuit, wire);
        let gates = uses.iter().positions(|&used| used == GateUse::Variable).collect_vec();
        let mut cnf = Cnf { gates, literals: Vec::new() };

        for index in 0..cnf.gates.len() {
            let output = index as Literal + 1;
            match circuit.gate(cnf.gates[index]) {
                Gate::False => cnf.add_clause(&[-output]),
                Gate::Input(_) => {}
                Gate::And(left, right) => {
                    let operands = operands_of_chain(circuit, &uses, [left, right]);
                    cnf.add_and(output, &operands);
                }
            }
        }
        cnf.add_clause(&[cnf.literal_of(wire)]);
        cnf
    }

    /// Adds the clauses of one AND gate. They say that the literal `output` is true just if all the
    /// wires in `operands` are.
    fn add_and(&mut self, output: Literal, operands: &[Wire]) {
        let mut some_is_false = vec![output];
        for &operand in operands {
            let literal = self.literal_of(operand);
            self.add_clause(&[-output, literal]);
            some_is_false.push(-literal);
        }
        self.add_clause(&some_is_false);
    }

    fn add_clause(&mut self, literals: &[Literal]) {
        self.literals.extend(literals);
        self.literals.push(0);
    }

    pub(super) fn clauses(&self) -> impl Iterator<Item = &[Literal]> {
        // No clause is empty, so the only empty piece is the one after the last 0.
        self.literals.split(|&literal| literal == 0).filter(|clause| !clause.is_empty())
    }

    /// About how much memory the clauses take.
    pub fn bytes(&self) -> usize {
        self.literals.capacity() * size_of::<Literal>() + size_of_val(&self.gates[..])
    }

    fn literal_of(&self, wire: Wire) -> Literal {
        let index = self.gates.binary_search(&wire.gate()).expect("the gate has a variable");
        let variable = index as Literal + 1;
        if wire.is_negated() { -variable } else { variable }
    }

    /// Writes the clauses in the DIMACS format, which every SAT solver reads. `comment` is one
    /// line.
    pub fn write_dimacs(&self, comment: &str, out: &mut dyn Write) -> io::Result<()> {
        writeln!(out, "c {comment}")?;
        writeln!(out, "p cnf {} {}", self.gates.len(), self.clauses().count())?;
        for clause in self.clauses() {
            writeln!(out, "{} 0", clause.iter().format(" "))?;
        }
        Ok(())
    }
}

/// How each gate up to that of `wire` is used in computing `wire`.
fn uses_of_gates(circuit: &Circuit, wire: Wire) -> Vec<GateUse> {
    let mut uses = vec![GateUse::Unused; wire.gate() + 1];
    uses[wire.gate()] = GateUse::Variable;
    // A gate's users have higher numbers, so all its uses are known by the time that it is reached.
    for number in (0..uses.len()).rev() {
        let Gate::And(left, right) = circuit.gate(number) else { continue };
        if uses[number] == GateUse::Unused {
            continue;
        }
        for operand in [left, right] {
            let is_first_use = uses[operand.gate()] == GateUse::Unused;
            let is_plain_and =
                !operand.is_negated() && matches!(circuit.gate(operand.gate()), Gate::And(..));
            uses[operand.gate()] =
                if is_first_use && is_plain_and { GateUse::InnerLink } else { GateUse::Variable };
        }
    }
    uses
}

/// The operands of an AND gate, with each inner link replaced by its own operands.
fn operands_of_chain(circuit: &Circuit, uses: &[GateUse], operands: [Wire; 2]) -> Vec<Wire> {
    let mut found = Vec::new();
    let mut unexpanded = operands.to_vec();
    while let Some(operand) = unexpanded.pop() {
        match (uses[operand.gate()], circuit.gate(operand.gate())) {
            (GateUse::InnerLink, Gate::And(left, right)) => unexpanded.extend([left, right]),
            _ => found.push(operand),
        }
    }
    found
}
