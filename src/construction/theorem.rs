//! One of the paper's theorems as a [`Construction`].
//!
//! A [`Theorem`] is plain data, and one implementation of the trait serves them all. To build, it
//! calls the theorem's own function for the machine. It then evaluates the theorem's bounds and
//! cost formulas, which are functions of the automaton's n states and |Σ| letters, for the
//! automaton at hand.

use super::built::Built;
use super::contract::Construction;
use super::cost::{RecursionCostFormulas, WindowCostFormulas};
use super::declared::DeclaredBounds;
use super::error::BuildError;
use super::profile::Profile;
use crate::model::{Automaton, Kind, NumberedMachine};
use crate::paper::{StatedDegrees, TheoremBounds};

/// A built-in construction from automata, with all that the harness knows of it.
pub(crate) struct Theorem {
    /// The construction's name in reports and archives.
    pub name: &'static str,
    /// Where in the paper it comes from, such as `Theorem 1`.
    pub source: &'static str,
    /// The kind of machine that it builds, in words.
    pub gives: &'static str,
    /// The kind of automata that it takes.
    pub kind: Kind,
    /// Whether it is known to be wrong, and is kept only for a search to refute.
    pub refuted: bool,
    /// The orders of growth that the paper states.
    pub stated: StatedDegrees,
    /// The bounds that its machine is checked against. They are polynomials that were counted from
    /// the machine's loops.
    pub bounds: TheoremBounds,
    /// Builds the machine, without Lemma 1's counters.
    pub build_machine: fn(&Automaton) -> Result<NumberedMachine, BuildError>,
    /// The names of the methods among which the machine picks by the length of its word, as
    /// [`Machine::branch`](crate::Machine::branch) gives them. It is empty if there is no choice.
    pub branches: &'static [&'static str],
    /// The names of the built-in subjects that its proof rests on. They are the steps of that
    /// proof, and the lemmas that it uses.
    pub rests_on: &'static [&'static str],
    /// An estimate of what a run on a long word costs, where the machine slides a window of cells
    /// along the word.
    pub window_cost: WindowCostFormulas,
    /// An estimate of what a run on a short word costs, if a recursion decides those.
    pub recursion_cost: Option<RecursionCostFormulas>,
    /// The most states of the ordinary automata that a *default search* draws. That is a search
    /// with default options.
    pub max_states: usize,
    /// The most states of the few large automata that a default search draws. See
    /// [`Profile::boundary_states`].
    pub boundary_states: usize,
    /// How many automata a default search draws.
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
        let machine = (self.build_machine)(automaton)?;
        let mut built = Built::from_numbered(machine, claims);
        built.letters = Some(letters);
        if self.bounds.has_counters {
            // Setting `counter_limit` adds Lemma 1's counters, which make the machine
            // weight-reducing by counting down the visits to each cell. That limit, the lemma's k,
            // is the machine's visit bound.
            built.counter_limit = claims.visits;
        }
        // Each factor bounds the number of values of one component of the machine's states or
        // symbols.
        for (factor, most) in &self.bounds.factors {
            built.factor_bounds.push((factor, most.at(n, letters)));
        }

        let mut cost = self.window_cost.model(automaton);
        if let (Some(bounds), Some(formulas)) = (&self.bounds.recursion, self.recursion_cost) {
            let least_long_length = bounds.length_limit.length_at(n, letters);
            cost.add_recursion(formulas, n, least_long_length);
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
