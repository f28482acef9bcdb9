//! What the harness knows about each built-in construction.

use std::sync::LazyLock;

use super::bounds::{Poly, Size, Stated};
use super::cost::WindowCost;
use super::{BuildError, Built, Construction, Declared, Profile};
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
    pub stated: Stated,
    pub bounds: LazyLock<Bounds>,
    /// The names that [`Machine::branch`](crate::Machine::branch) can give.
    pub branches: &'static [&'static str],
    /// The names of the steps of its proof, and of the lemmas that it uses.
    pub rests_on: &'static [&'static str],
    pub(super) window: LazyLock<WindowCost>,
    /// What a bare `verify` can afford: the largest n of most automata and of the sparse ones at
    /// the boundaries, and the number of automata.
    pub max_states: usize,
    pub boundary_states: usize,
    pub automata: u64,
    /// The machine, without counters.
    pub machine: fn(&Automaton) -> Result<NumberedMachine, BuildError>,
}

pub(crate) struct Bounds {
    pub size: Size,
    pub agrees_from: Poly,
    /// Blanks overwritten on the left, and on the right.
    pub blanks: (Poly, u64),
    /// Whether Lemma 1 is applied last, with k = `size.visits`.
    pub counters: bool,
    pub recursion: Option<RecursionBounds>,
    /// The factors of `size`, where the product is too large for a run to reach.
    pub parts: Vec<(FactorName, Poly)>,
}

impl Bounds {
    /// For a wrDHM that is right from this length on.
    pub fn weight_reducing(size: Size, agrees_from: Poly) -> Self {
        let blanks = (Poly::ZERO, 0);
        Bounds { size, agrees_from, blanks, counters: true, recursion: None, parts: Vec::new() }
    }

    pub fn with_parts(mut self, parts: impl IntoIterator<Item = (FactorName, Poly)>) -> Self {
        self.parts.extend(parts);
        self
    }

    /// For a DHM that decides short words by recursion.
    pub fn recursive(size: Size, recursion: RecursionBounds) -> Self {
        Bounds {
            counters: false,
            recursion: Some(recursion),
            ..Bounds::weight_reducing(size, Poly::ZERO)
        }
    }
}

/// The bounds that are no polynomials, for words that a DHM decides without the window.
pub(crate) struct RecursionBounds {
    /// The recursion's bounds hold for words shorter than this, and `size.visits` holds for the
    /// others.
    pub below: Poly,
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
        let Bounds { size, agrees_from, blanks: (left, right), counters: _, recursion, parts: _ } =
            &*self.bounds;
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
            short_words: recursion.as_ref().map(|short| (length(&short.below), (short.visits)(n))),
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
        let mut built = Built::of((self.machine)(automaton)?, self.claims(n, letters));
        built.letters = Some(letters);
        built.counters = built.claims.visits.filter(|_| bounds.counters);
        built.parts =
            bounds.parts.iter().map(|(part, most)| (*part, most.at(n, letters))).collect();
        let mut cost = self.window.model(automaton);
        if let Some(recursion) = &bounds.recursion {
            cost.thresholds.extend((recursion.thresholds)(n));
            let (below, typical_steps) = (recursion.below.at(n, letters), recursion.typical_steps);
            cost.recursion =
                Some(Box::new(move |m| ((m as u64) < below).then(|| typical_steps(n, m))));
        }
        Ok(Built { cost: Some(cost), ..built })
    }

    fn profile(&self) -> Profile {
        let Bounds { size, agrees_from, blanks: (left, right), counters, .. } = *self.bounds;
        let declared = Declared {
            counters,
            agrees_from: Some(agrees_from),
            blank_cells: Some(left + right),
            factors: self.bounds.parts.clone(),
            ..Declared::new(size, self.stated)
        };
        Profile {
            source: self.source,
            gives: self.gives,
            refuted: self.refuted,
            branches: self.branches,
            max_states: self.max_states,
            boundary_states: self.boundary_states,
            inputs: self.automata,
            declared: Some(Box::new(declared)),
            ..Profile::of_automata(self.name, self.kind)
        }
    }
}
