//! What is known of a construction or a lemma before it has built anything.
//!
//! Reports, `hennie list` and the defaults of a search read a [`Profile`], and so never need to ask
//! what kind of thing is on trial.

use serde::ser::SerializeStruct;
use serde::{Serialize, Serializer};

use crate::model::{FactorName, Kind};
use crate::paper::{Poly, SizeBounds, StatedDegrees};

/// The name, the origin and the default workload of something on trial.
///
/// It serializes as an entry of `hennie list --json`.
///
/// ```
/// let theorem_1 = hennie::subject("2nfa-wrdtm")?;
/// assert_eq!(theorem_1.profile().source, "Theorem 1");
/// assert_eq!(serde_json::json!(theorem_1.profile())["stated"]["visits"], "O(n⁷)");
/// # Ok::<(), hennie::UnknownSubject>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Profile {
    /// Its name in reports and archives.
    pub name: String,
    /// Where it comes from, such as `Theorem 1`.
    pub source: &'static str,
    /// What it builds its machines from, such as `a 2NFA`.
    pub takes: &'static str,
    /// What machines it builds.
    pub gives: &'static str,
    /// The automata that it takes, if it takes automata.
    pub kind: Option<Kind>,
    /// Whether its machines are held to something other than an automaton's language. A search
    /// samples those even when it is asked for proofs.
    pub is_lemma: bool,
    /// Whether it gives one fixed answer, whatever its input. Only the word of a failure then shrinks,
    /// since the answer is not meant for a smaller input.
    pub has_a_fixed_answer: bool,
    /// Whether it is known to be wrong.
    pub refuted: bool,
    /// The names that [`Machine::branch`](crate::Machine::branch) can give.
    pub branches: &'static [&'static str],
    /// The most states of the ordinary inputs that a search draws, unless it is told otherwise.
    pub max_states: usize,
    /// The most states of the few sparse inputs that a default search draws. A longer one goes
    /// further. At 0 it draws none, nor any with many letters or long words.
    pub boundary_states: usize,
    /// How many inputs a search draws, unless it is told otherwise.
    pub inputs: u64,
    /// What tells it from others of its name, such as an outside command's line. A campaign stores
    /// it, and resumes only with the same one.
    pub identity: Option<String>,
    pub(crate) declared: Option<Box<DeclaredBounds>>,
}

/// Bounds that are polynomials in n and |Σ|, beside the degrees that the paper states.
#[derive(Clone, Debug)]
pub(crate) struct DeclaredBounds {
    /// Both are without Lemma 1's counters.
    pub size: SizeBounds,
    pub stated: StatedDegrees,
    pub has_counters: bool,
    pub agrees_from: Option<Poly>,
    pub blank_cells: Option<Poly>,
    /// The factors of `size`, where the product is too large to count.
    pub factors: Vec<(FactorName, Poly)>,
}

impl DeclaredBounds {
    pub fn new(size: SizeBounds, stated: StatedDegrees) -> Self {
        DeclaredBounds {
            size,
            stated,
            has_counters: false,
            agrees_from: None,
            blank_cells: None,
            factors: Vec::new(),
        }
    }
}

/// How a machine's size grows with n, as formulas.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
pub(crate) struct SizeFormulas {
    /// Its states.
    pub states: String,
    /// Its working symbols, with Lemma 1's counters if it has them.
    pub symbols: String,
    /// Its working symbols before any counters are added.
    pub symbols_without_counters: String,
    /// The steps on any one cell.
    pub visits: String,
}

impl Profile {
    /// For a lemma of your own, which takes what `takes` describes.
    pub fn of_lemma(name: &str, takes: &'static str) -> Self {
        Profile {
            name: name.to_owned(),
            source: "outside",
            takes,
            gives: "",
            kind: None,
            is_lemma: true,
            has_a_fixed_answer: false,
            refuted: false,
            branches: &[],
            max_states: 5,
            boundary_states: 0,
            inputs: 1_000,
            identity: None,
            declared: None,
        }
    }

    /// For a construction of your own, from automata of this kind.
    pub fn of_automata(name: &str, kind: Kind) -> Self {
        let takes = match kind {
            Kind::OneWay => "a 1NFA",
            Kind::TwoWay => "a 2NFA",
            Kind::Unary => "a unary 2NFA",
            Kind::Deterministic => "a DFA",
            Kind::TwoWayDeterministic => "a 2DFA",
            Kind::Regex => "a regular expression",
        };
        Profile {
            kind: Some(kind),
            is_lemma: false,
            boundary_states: 65,
            // A fault in a minimizer may need five states or more, and a DFA is cheap to prove. So
            // is an expression.
            max_states: if matches!(kind, Kind::Deterministic | Kind::Regex) { 12 } else { 5 },
            ..Profile::of_lemma(name, takes)
        }
    }

    /// The growth that the paper states, where it is a function of n.
    pub(crate) fn stated_growth(&self) -> Option<SizeFormulas> {
        let DeclaredBounds { stated: bare, has_counters: counters, .. } =
            **self.declared.as_ref()?;
        let whole = if counters { bare.with_counters() } else { bare };
        let [states, symbols, symbols_without_counters, visits] =
            [whole.states, whole.symbols, bare.symbols, whole.visits]
                .map(StatedDegrees::format_big_o);
        Some(SizeFormulas { states, symbols, symbols_without_counters, visits })
    }

    /// The growth of its [declared](Profile::declared) polynomials, which may be less than is stated.
    pub(crate) fn declared_growth(&self) -> Option<SizeFormulas> {
        self.format_declared_size(|poly| StatedDegrees::format_big_o(Some(poly.degree())))
    }

    /// The polynomials that the checks hold its machines to, where they are functions of n.
    pub(crate) fn declared_polynomials(&self) -> Option<SizeFormulas> {
        self.format_declared_size(|poly| poly.to_string())
    }

    fn format_declared_size(&self, show: fn(Poly) -> String) -> Option<SizeFormulas> {
        let DeclaredBounds { size: bare, has_counters: counters, .. } = **self.declared.as_ref()?;
        let whole = if counters { bare.with_counters() } else { bare };
        let [states, symbols, symbols_without_counters, visits] =
            [whole.states, whole.symbols, bare.symbols, whole.visits].map(show);
        Some(SizeFormulas { states, symbols, symbols_without_counters, visits })
    }
}

impl Serialize for Profile {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let formula = |pick: fn(&DeclaredBounds) -> Option<Poly>| {
            self.declared.as_deref().and_then(pick).map(|poly| poly.to_string())
        };
        let mut entry = serializer.serialize_struct("Profile", 12)?;
        entry.serialize_field("name", &self.name)?;
        entry.serialize_field("source", self.source)?;
        entry.serialize_field("takes", self.takes)?;
        entry.serialize_field("kind", &self.kind)?;
        entry.serialize_field("gives", self.gives)?;
        entry.serialize_field("refuted", &self.refuted)?;
        entry.serialize_field("branches", self.branches)?;
        entry.serialize_field("stated", &self.stated_growth())?;
        entry.serialize_field("declared", &self.declared_polynomials())?;
        entry.serialize_field("declared_growth", &self.declared_growth())?;
        entry.serialize_field("agrees_from", &formula(|declared| declared.agrees_from))?;
        entry.serialize_field("blank_cells", &formula(|declared| declared.blank_cells))?;
        entry.end()
    }
}
