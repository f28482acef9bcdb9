//! One of the paper's theorems as a [`Construction`].
//!
//! A [`Theorem`] is plain data, and one implementation of the trait serves them all.

use super::built::Built;
use super::contract::Construction;
use super::cost::{RecursionCostFormulas, WindowCostFormulas};
use super::error::BuildError;
use super::profile::{DeclaredBounds, Profile};
use crate::model::{Automaton, Kind, NumberedMachine};
use crate::paper::{StatedDegrees, TheoremBounds};

/// A built-in construction from automata, with all that the harness knows of it.
pub(crate) struct Theorem {
    /// Its name in reports and archives.
    pub name: &'static str,
    /// Where in the paper it comes from.
    pub source: &'static str,
    /// The kind of machine that it builds, in words.
    pub gives: &'static str,
    /// The automata that it takes.
    pub kind: Kind,
    /// Whether it is known to be wrong.
    pub refuted: bool,
    /// The degrees that the paper states.
    pub stated: StatedDegrees,
    /// The bounds that follow from the loops of its machine.
    pub bounds: TheoremBounds,
    /// Builds the machine, without Lemma 1's counters.
    pub build_machine: fn(&Automaton) -> Result<NumberedMachine, BuildError>,
    /// The names that [`Machine::branch`](crate::Machine::branch) can give.
    pub branches: &'static [&'static str],
    /// The names of the steps of its proof, and of the lemmas that it uses.
    pub rests_on: &'static [&'static str],
    /// What a run on a long word costs.
    pub window_cost: WindowCostFormulas,
    /// What a run on a short word costs, if a recursion decides those.
    pub recursion_cost: Option<RecursionCostFormulas>,
    /// See [`Profile::max_states`].
    pub max_states: usize,
    /// See [`Profile::boundary_states`].
    pub boundary_states: usize,
    /// See [`Profile::inputs`].
    pub default_inputs: u64,
}

impl Construction for Theorem {
    fn name(&self) -> &str {
        self.name
    }

    fn kind(&self) -> Kind {
        self.kind
    }

    fn build(&self, automaton: &Automaton) -> Result<Built, BuildError> {
        if !self.kind.includes(automaton) {
            return Err(BuildError::Failed(format!("{} takes only a {}", self.name, self.kind)));
        }
        let n = automaton.n();
        let letters = automaton.letters();
        let claims = self.bounds.claims(n, letters);
        let mut built = Built::from_numbered((self.build_machine)(automaton)?, claims);
        built.letters = Some(letters);
        if self.bounds.has_counters {
            built.counter_limit = claims.visits;
        }
        for (factor, most) in &self.bounds.factors {
            built.factor_bounds.push((factor, most.at(n, letters)));
        }

        let mut cost = self.window_cost.model(automaton);
        if let (Some(bounds), Some(formulas)) = (&self.bounds.recursion, self.recursion_cost) {
            cost.add_recursion(formulas, n, bounds.length_limit.length_at(n, letters));
        }
        built.cost = Some(cost);
        Ok(built)
    }

    fn profile(&self) -> Profile {
        let declared = DeclaredBounds {
            has_counters: self.bounds.has_counters,
            agrees_from: Some(self.bounds.agrees_from),
            blank_cells: Some(self.bounds.left_blanks + self.bounds.right_blanks),
            factors: self.bounds.factors.clone(),
            ..DeclaredBounds::new(self.bounds.size, self.stated)
        };
        Profile {
            source: self.source,
            gives: self.gives,
            refuted: self.refuted,
            branches: self.branches,
            max_states: self.max_states,
            boundary_states: self.boundary_states,
            inputs: self.default_inputs,
            declared: Some(Box::new(declared)),
            ..Profile::of_automata(self.name, self.kind)
        }
    }
}
