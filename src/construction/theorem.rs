//! What the harness knows about each built-in construction.

use std::sync::LazyLock;

use super::bounds::{Poly, SizeBounds, StatedDegrees};
use super::cost::WindowCostFormulas;
use super::{BuildError, Built, Construction, DeclaredBounds, Profile};
use crate::model::{Automaton, Claims, FactorName, Kind, NumberedMachine};

/// A construction from automata, with all that it declares.
pub(crate) struct Theorem {
    pub name: &'static str,
    /// Where it comes from, and what it yields.
    pub source: &'static str,
    pub gives: &'static str,
    pub kind: Kind,
    /// Whether it is known to be wrong.
    pub refuted: bool,
    pub stated: StatedDegrees,
    pub bounds: LazyLock<TheoremBounds>,
    /// The names that [`Machine::branch`](crate::Machine::branch) can give.
    pub branches: &'static [&'static str],
    /// The names of the steps of its proof, and of the lemmas that it uses.
    pub rests_on: &'static [&'static str],
    pub(super) window_cost: LazyLock<WindowCostFormulas>,
    /// What a bare `verify` can afford: the largest n of most automata and of the sparse ones at
    /// the boundaries, and the number of automata.
    pub max_states: usize,
    pub boundary_states: usize,
    pub default_inputs: u64,
    /// The machine, without counters.
    pub build_machine: fn(&Automaton) -> Result<NumberedMachine, BuildError>,
}

pub(crate) struct TheoremBounds {
    pub size: SizeBounds,
    pub agrees_from: Poly,
    /// Blanks overwritten on the left, and on the right.
    pub blanks: (Poly, u64),
    /// Whether Lemma 1 is applied last, with k = `size.visits`.
    pub has_counters: bool,
    pub recursion: Option<RecursionBounds>,
    /// The factors of `size`, where the product is too large for a run to reach.
    pub factors: Vec<(FactorName, Poly)>,
}

impl TheoremBounds {
    /// For a wrDHM that is right from this length on.
    pub fn weight_reducing(size: SizeBounds, agrees_from: Poly) -> Self {
        let blanks = (Poly::ZERO, 0);
        TheoremBounds {
            size,
            agrees_from,
            blanks,
            has_counters: true,
            recursion: None,
            factors: Vec::new(),
        }
    }

    pub fn with_factors(mut self, parts: impl IntoIterator<Item = (FactorName, Poly)>) -> Self {
        self.factors.extend(parts);
        self
    }

    /// For a DHM that decides short words by recursion.
    pub fn recursive(size: SizeBounds, recursion: RecursionBounds) -> Self {
        TheoremBounds {
            has_counters: false,
            recursion: Some(recursion),
            ..TheoremBounds::weight_reducing(size, Poly::ZERO)
        }
    }
}

/// The bounds that are no polynomials, for words that a DHM decides without the window.
pub(crate) struct RecursionBounds {
    /// The recursion's bounds hold for words shorter than this, and `size.visits` holds for the
    /// others.
    pub length_limit: Poly,
    /// The visit bound, from n.
    pub visits: fn(usize) -> u64,
    /// The states beyond `size.states`, from n and |Σ|.
    pub trie_states: fn(usize, usize) -> u64,
    /// The steps of a typical run, from n and m. It guides the choice of words, and explains a long run.
    pub typical_steps: fn(usize, usize) -> u64,
    /// The lengths at which it is worth trying words, from n.
    pub thresholds: fn(usize) -> Vec<usize>,
}

impl Theorem {
    /// The claims of the machine without its counters.
    fn claims(&self, n: usize, letters: usize) -> Claims {
        let TheoremBounds {
            size,
            agrees_from,
            blanks: (left, right),
            has_counters: _,
            recursion,
            factors: _,
        } = &*self.bounds;
        let length = |poly: &Poly| usize::try_from(poly.at(n, letters)).unwrap_or(usize::MAX);
        let trie = recursion.as_ref().map_or(0, |recursion| (recursion.trie_states)(n, letters));
        Claims {
            weight_reducing: false,
            agrees_from: length(agrees_from),
            visits: Some(size.visits.at(n, letters)),
            blank_cells: Some(left.at(n, letters).saturating_add(*right)),
            states: Some(size.states.at(n, letters).saturating_add(trie)),
            symbols: Some(size.symbols.at(n, letters)),
            transitions: None,
            right_blank_cells: Some(*right),
            short_words: recursion
                .as_ref()
                .map(|short| (length(&short.length_limit), (short.visits)(n))),
            ..Claims::NONE
        }
    }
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
        let (n, letters, bounds) = (automaton.n(), automaton.letters(), &*self.bounds);
        let mut built =
            Built::from_numbered((self.build_machine)(automaton)?, self.claims(n, letters));
        built.letters = Some(letters);
        built.counter_limit = built.claims_without_counters.visits.filter(|_| bounds.has_counters);
        built.factor_bounds =
            bounds.factors.iter().map(|(part, most)| (*part, most.at(n, letters))).collect();
        let mut cost = self.window_cost.model(automaton);
        if let Some(recursion) = &bounds.recursion {
            cost.thresholds.extend((recursion.thresholds)(n));
            let (below, typical_steps) =
                (recursion.length_limit.at(n, letters), recursion.typical_steps);
            cost.recursion =
                Some(Box::new(move |m| ((m as u64) < below).then(|| typical_steps(n, m))));
        }
        Ok(Built { cost: Some(cost), ..built })
    }

    fn profile(&self) -> Profile {
        let TheoremBounds {
            size, agrees_from, blanks: (left, right), has_counters: counters, ..
        } = *self.bounds;
        let declared = DeclaredBounds {
            has_counters: counters,
            agrees_from: Some(agrees_from),
            blank_cells: Some(left + right),
            factors: self.bounds.factors.clone(),
            ..DeclaredBounds::new(size, self.stated)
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
