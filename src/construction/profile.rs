//! What is known of a construction or a lemma before it has built anything.
//!
//! Whatever is under test is called a *subject*, and each subject has a [`Profile`]. Reports,
//! `hennie list` and the defaults of a search read that profile, and so never need to ask what kind
//! of thing the subject is.

use serde::ser::SerializeStruct;
use serde::{Serialize, Serializer};

use super::declared::{DeclaredBounds, SizeFormulas};
use crate::model::Kind;
use crate::paper::StatedDegrees;

/// The default for [`Profile::max_states`].
const DEFAULT_MAX_STATES: usize = 5;
/// The default for [`Profile::max_states`] where the inputs are DFAs or regular expressions. A
/// fault in a minimizer may need five states or more, and the result for such an input is cheap to
/// prove right on all words.
const MAX_STATES_OF_CHEAP_INPUTS: usize = 12;
/// The default for [`Profile::boundary_states`] where the inputs are automata. It is one more state
/// than a 64-bit set can hold.
const DEFAULT_BOUNDARY_STATES: usize = 65;
/// The default for [`Profile::inputs`].
const DEFAULT_INPUTS: u64 = 1_000;

/// The name, the origin and the default workload of a subject, which is something under test.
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
    /// The subject's name in reports and archives.
    pub name: String,
    /// Where the subject comes from, such as `Theorem 1`. It is `outside` for one of your own.
    pub source: &'static str,
    /// What the subject builds its machines from, such as `a 2NFA`.
    pub takes: &'static str,
    /// What machines it builds, such as `halting wrDTM`, where `wr` is for weight-reducing and
    /// `DTM` for deterministic Turing machine. This may be empty.
    pub gives: &'static str,
    /// The kind of automata that it takes, or `None` if its inputs are not automata.
    pub kind: Option<Kind>,
    /// Whether its machines are held to something other than an automaton's language. A search runs
    /// such machines on sampled words, even when it is asked to prove machines right on all words.
    pub is_lemma: bool,
    /// Whether it gives one fixed answer, whatever its input. Only the word of a failure then
    /// shrinks, since the answer is not meant for a smaller input.
    pub has_a_fixed_answer: bool,
    /// Whether it is known to be wrong.
    pub refuted: bool,
    /// The names that [`Machine::branch`](crate::Machine::branch) can give. A *branch* is one of
    /// the methods among which a machine picks by the length of its word.
    pub branches: &'static [&'static str],
    /// The most states of the ordinary inputs that a search draws, unless it is told otherwise.
    pub max_states: usize,
    /// The most states of the few large, sparse inputs that a search draws among its first `inputs`
    /// inputs. After those the limit doubles from time to time.
    ///
    /// Those inputs have sizes just past a *boundary*, which is a power of two, in order to catch a
    /// number or a set that is kept in too few bits. At 0 a search draws none of them, nor any
    /// input with many letters or long words.
    pub boundary_states: usize,
    /// How many inputs a search draws, unless it is told otherwise.
    pub inputs: u64,
    /// What tells the subject from others of its name, such as the command line that runs an
    /// outside program. A campaign stores this, and resumes only with the same one.
    pub identity: Option<String>,
    /// Whether the regular expressions that are drawn for it may have ∅.
    pub(crate) draws_the_empty_set: bool,
    /// Its bounds as functions of the automaton's size, if it is built in and has such bounds.
    pub(crate) declared: Option<Box<DeclaredBounds>>,
}

impl Profile {
    /// The default profile for a lemma of your own, whose inputs `takes` describes in words.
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
            max_states: DEFAULT_MAX_STATES,
            boundary_states: 0,
            inputs: DEFAULT_INPUTS,
            identity: None,
            draws_the_empty_set: false,
            declared: None,
        }
    }

    /// The default profile for a construction of your own, which takes automata of this `kind`.
    pub fn of_automata(name: &str, kind: Kind) -> Self {
        let takes = match kind {
            Kind::OneWay => "a 1NFA",
            Kind::TwoWay => "a 2NFA",
            Kind::Unary => "a unary 2NFA",
            Kind::Deterministic => "a DFA",
            Kind::TwoWayDeterministic => "a 2DFA",
            Kind::Regex => "a regular expression",
            Kind::WeightReducing => "a weight-reducing machine",
        };
        let max_states = match kind {
            Kind::Deterministic | Kind::Regex => MAX_STATES_OF_CHEAP_INPUTS,
            _ => DEFAULT_MAX_STATES,
        };
        Profile {
            kind: Some(kind),
            is_lemma: false,
            max_states,
            boundary_states: DEFAULT_BOUNDARY_STATES,
            // The other defaults are the same as for a lemma.
            ..Profile::of_lemma(name, takes)
        }
    }

    /// The orders of growth that the paper states, such as `O(n²)`, if the subject has
    /// [bounds](Profile::declared).
    pub(crate) fn stated_growth(&self) -> Option<SizeFormulas> {
        Some(self.declared.as_ref()?.format_stated())
    }

    /// The polynomials that the checks hold the subject's machines to, such as `4n² + 7`, if it
    /// [declares](Profile::declared) any.
    pub(crate) fn declared_polynomials(&self) -> Option<SizeFormulas> {
        Some(self.declared.as_ref()?.format_declared(|poly| poly.to_string()))
    }

    /// The orders of growth of the declared polynomials. They may be lower than the paper states.
    pub(crate) fn declared_growth(&self) -> Option<SizeFormulas> {
        let declared = self.declared.as_ref()?;
        Some(declared.format_declared(|poly| StatedDegrees::format_big_o(Some(poly.degree()))))
    }
}

impl Serialize for Profile {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let declared = self.declared.as_deref();
        // These are the word length from which a machine gives the automaton's verdict, and the
        // most blanks that a run overwrites.
        let agrees_from = declared.and_then(|bounds| bounds.agrees_from);
        let blank_cells = declared.and_then(|bounds| bounds.blank_cells);

        let field_count = 12;
        let mut entry = serializer.serialize_struct("Profile", field_count)?;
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
        entry.serialize_field("agrees_from", &agrees_from.map(|poly| poly.to_string()))?;
        entry.serialize_field("blank_cells", &blank_cells.map(|poly| poly.to_string()))?;
        entry.end()
    }
}
