//! The definition of Lemma 3's update, as questions about the tables that a machine has written.
//!
//! Let a *trip* from state r be a left move on σ to some s, followed by a pair (s, r′) of the old
//! τ. It ends on σ again, in state r′. Let Zₚ be the states that any number of trips lead to from
//! p. Then row p of the new τ has the targets of the right moves on σ from Zₚ, and the new γ is the
//! union of those rows over the states p of the old γ.
//!
//! Comparing whole tables would be far too hard for a solver. So each row has questions of its own,
//! and "too much" is asked apart from "too little". A row has too much unless it is within the
//! targets of *every* set that has p and is closed under trips, since Zₚ is the least such set. The
//! solver looks for a set that shows otherwise. For too little, see [`RowQuestions`].

use itertools::Itertools;

use super::question::SolverQuestion;
use crate::model::{Direction, Scanned};
use crate::symbolic::{Circuit, Unknowns, Wire};

/// A set of states, with a wire for each state.
type SetOfStates = Vec<Wire>;

/// γ and τ, with a wire for each bit.
pub(super) struct SymbolicTables {
    pub gamma: SetOfStates,
    pub tau: Vec<SetOfStates>,
}

impl SymbolicTables {
    /// The tables whose n + n² `bits` are those of γ, and then those of each row of τ.
    pub fn of_bits(bits: &[Wire], n: usize) -> Self {
        let (gamma, tau) = bits.split_at(n);
        SymbolicTables { gamma: gamma.to_vec(), tau: tau.chunks(n).map(<[Wire]>::to_vec).collect() }
    }
}

/// Two lists of questions, each of which proves the new tables right. A solver is quick on the list
/// that is nearer to the machine's own way of working, and ten to a hundred times slower on the
/// other.
#[derive(Clone, Copy, Debug)]
pub(super) enum RowQuestions {
    /// Row p must have all that a breadth-first search from p finds, and γ must equal the union of
    /// its rows. That suits the paper's update.
    BySearch,
    /// Row p must have the targets of p's own right moves, and all of row t for each trip from p to
    /// t. By induction on the number of trips, it then lacks nothing. γ is asked about as if it
    /// were one more row. That suits the lean update.
    ByClosure,
}

/// The moves from which one update works.
pub(super) struct UpdateDefinition<'a> {
    circuit: &'a Circuit,
    /// For each state, where one trip from it can end.
    trips: Vec<SetOfStates>,
    /// For each state, the targets of its right moves on σ.
    right_moves: Vec<SetOfStates>,
    old_gamma: SetOfStates,
}

impl<'a> UpdateDefinition<'a> {
    /// The update of the `old` tables for `sigma`.
    pub fn new(unknowns: &'a Unknowns, old: SymbolicTables, sigma: Scanned) -> Self {
        let circuit = &unknowns.circuit;
        let left_moves = unknowns.moves(sigma, Direction::Left);
        UpdateDefinition {
            circuit,
            trips: left_moves.iter().map(|targets| image(circuit, targets, &old.tau)).collect(),
            right_moves: unknowns.moves(sigma, Direction::Right),
            old_gamma: old.gamma,
        }
    }

    fn n(&self) -> usize {
        self.old_gamma.len()
    }

    /// Questions that all have the answer no just if `new` are the right tables.
    pub fn questions(&self, new: &SymbolicTables, kind: RowQuestions) -> Vec<SolverQuestion> {
        let mut questions = Vec::new();
        for (p, row) in new.tau.iter().enumerate() {
            let just_p = (0..self.n()).map(|state| Wire::constant(state == p)).collect_vec();
            let name = format!("row {p} of the new τ");
            questions.push(self.has_too_much(&name, row, &just_p));
            match kind {
                RowQuestions::BySearch => {
                    questions.push(self.lacks(&name, row, &self.exits(&self.search_from(just_p))));
                }
                RowQuestions::ByClosure => {
                    questions.push(self.lacks(&name, row, &self.right_moves[p]));
                    questions.extend(self.lacks_any_row(&name, row, &self.trips[p], &new.tau));
                }
            }
        }

        // These questions may take the new τ for granted, since the ones above prove it.
        let name = "the new γ";
        match kind {
            RowQuestions::BySearch => {
                let union = image(self.circuit, &self.old_gamma, &new.tau);
                let has_too_much = self.circuit.is_not_subset(&new.gamma, &union);
                questions.push(SolverQuestion::new(format!("{name} has too much"), has_too_much));
                questions.push(self.lacks(name, &new.gamma, &union));
            }
            RowQuestions::ByClosure => {
                questions.push(self.has_too_much(name, &new.gamma, &self.old_gamma));
                questions.extend(self.lacks_any_row(name, &new.gamma, &self.old_gamma, &new.tau));
            }
        }
        questions
    }

    /// The targets of the right moves on σ from `states`.
    fn exits(&self, states: &[Wire]) -> SetOfStates {
        image(self.circuit, states, &self.right_moves)
    }

    /// The states that any number of trips lead to from `states`, which must not be empty. A
    /// shortest way to a state takes at most n − 1 trips.
    fn search_from(&self, mut states: SetOfStates) -> SetOfStates {
        for _ in 1..self.n() {
            let after_a_trip = image(self.circuit, &states, &self.trips);
            states = union(self.circuit, &states, &after_a_trip);
        }
        states
    }

    /// Whether `row` has a state that is no exit of some closed set around `sources`.
    fn has_too_much(&self, name: &str, row: &[Wire], sources: &[Wire]) -> SolverQuestion {
        let any_set = union(self.circuit, sources, &self.circuit.new_inputs(self.n()));
        let after_a_trip = image(self.circuit, &any_set, &self.trips);
        SolverQuestion {
            what: format!("{name} has too much"),
            premises: !self.circuit.is_not_subset(&after_a_trip, &any_set),
            goes_wrong: self.circuit.is_not_subset(row, &self.exits(&any_set)),
        }
    }

    /// Whether `row` lacks one of the `needed` states.
    fn lacks(&self, name: &str, row: &[Wire], needed: &[Wire]) -> SolverQuestion {
        SolverQuestion::new(
            format!("{name} has too little"),
            self.circuit.is_not_subset(needed, row),
        )
    }

    /// For each state t, whether t is among `states` and yet `row` lacks some of row t of `tau`.
    fn lacks_any_row(
        &self,
        name: &str,
        row: &[Wire],
        states: &[Wire],
        tau: &[SetOfStates],
    ) -> Vec<SolverQuestion> {
        let mut questions = Vec::new();
        for (t, (&is_needed, its_row)) in states.iter().zip(tau).enumerate() {
            let goes_wrong = self.circuit.and(is_needed, self.circuit.is_not_subset(its_row, row));
            questions
                .push(SolverQuestion::new(format!("{name} lacks some of row {t}"), goes_wrong));
        }
        questions
    }
}

/// The union of `rows[p]` over the states p of `states`.
pub(super) fn image(circuit: &Circuit, states: &[Wire], rows: &[SetOfStates]) -> SetOfStates {
    let mut image = Vec::new();
    for q in 0..states.len() {
        let column = rows.iter().map(|row| row[q]).collect_vec();
        image.push(circuit.intersects(states, &column));
    }
    image
}

fn union(circuit: &Circuit, left: &[Wire], right: &[Wire]) -> SetOfStates {
    left.iter().zip(right).map(|(&left, &right)| circuit.or(left, right)).collect()
}
