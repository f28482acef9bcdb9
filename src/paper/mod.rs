//! The paper's lemmas and theorems as machines, one file or folder each, in the order of the paper.
//!
//! Each file has a [`Machine`](crate::Machine) and the bounds that follow from its loops. Nothing
//! here uses the oracle, since a fault in shared code would cancel itself out.
//!
//! A machine is several wrappers deep, and handing a state from one to the next costs more than the
//! step itself. That is why the functions on the way of a step are inlined, up to the fold's.

mod bounds;
mod built;
mod cost;
pub(crate) mod lemma1_counter;
pub(crate) mod lemma2_fold;
pub(crate) mod lemma3_update;
mod profile;
pub(crate) mod section5_one_way;
mod section5_undirected;
pub(crate) mod short_words;
mod theorem;
pub(crate) mod theorem1_window;
pub(crate) mod theorem2_long;
pub(crate) mod theorem3_unary;
pub(crate) mod theorem4_savitch;
pub(crate) mod theorem5_powerset;

use std::fmt;
use std::sync::Arc;

use crate::model::induction::ProofStep;
use crate::model::{Automaton, AutomatonError, Kind};
pub(crate) use bounds::{N, Poly, SizeBounds, StatedDegrees, format_power};
pub use built::Built;
pub(crate) use built::ResultForm;
pub(crate) use cost::{CostModel, LinearCost, WINDOW_STATES};
pub use profile::Profile;
pub(crate) use profile::{DeclaredBounds, SizeFormulas};
use theorem::Theorem;

/// Every construction that takes an automaton.
pub(crate) static THEOREMS: &[&Theorem] = &[
    &theorem1_window::THEOREM_1,
    &theorem2_long::THEOREM_2,
    &theorem3_unary::THEOREM_3,
    &theorem4_savitch::THEOREM_4,
    &theorem5_powerset::THEOREM_5,
    &section5_one_way::SECTION_5,
    &theorem1_window::THEOREM_1_LEAN,
    &theorem2_long::THEOREM_2_LEAN,
    &theorem3_unary::THEOREM_3_LEAN,
    &section5_one_way::SECTION_5_AS_PRINTED,
    &section5_undirected::UNDIRECTED,
];

/// The built-in construction from automata with this name, such as `2nfa-wrdtm`.
///
/// ```
/// let theorem_5 = hennie::construction("1nfa-wrdhm-long").expect("it is built in");
/// assert_eq!(theorem_5.kind(), hennie::Kind::OneWay);
/// ```
pub fn construction(name: &str) -> Option<&'static dyn Construction> {
    THEOREMS
        .iter()
        .find(|theorem| theorem.name == name)
        .map(|&theorem| theorem as &dyn Construction)
}

/// A way to turn automata into machines. Implement it to put your own on trial.
///
/// See the [crate's documentation](crate) for an example.
pub trait Construction: Sync {
    /// Its name in reports and archives.
    fn name(&self) -> &str;

    /// The automata that it takes.
    fn kind(&self) -> Kind;

    /// The machine for `automaton`. A panic here or in the machine is a counterexample.
    ///
    /// # Errors
    /// If there is no machine to check.
    fn build(&self, automaton: &Automaton) -> Result<Built, BuildError>;

    /// What reports say of it, and how much a search draws for it by default.
    fn profile(&self) -> Profile {
        Profile::of_automata(self.name(), self.kind())
    }

    /// The [steps of its proof](crate::induction). A search checks them too, and their failures
    /// count against it as [`Property::Invariant`](crate::Property::Invariant).
    fn steps(&self) -> Vec<Arc<dyn ProofStep>> {
        Vec::new()
    }
}

/// Why a construction gave no machine.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum BuildError {
    /// The automaton is beyond it. Its cases count as skipped.
    #[error("{0}")]
    TooLarge(String),
    /// Something else went wrong. The search stops with this message.
    #[error("{0}")]
    Failed(String),
    /// It went wrong on this automaton alone. That is a counterexample, as a panic would be.
    #[error("{what}{}", last_lines.iter().map(|line| format!("\n| {line}")).collect::<String>())]
    Crashed {
        /// What the construction did wrong: it raised an error, exited, or gave a malformed answer.
        what: String,
        /// The last lines that the construction wrote to standard error, if it is an outside command.
        last_lines: Vec<String>,
    },
    /// It did not answer in time. Its cases count as skipped, and on a small automaton it is a suspect.
    #[error("{0}")]
    TooSlow(String),
    /// It is not meant for this automaton, for a reason other than its size. Its cases count as skipped.
    #[error("{0}")]
    Skipped(String),
}

impl BuildError {
    /// Whether the input is only left out, and the search goes on.
    pub(crate) fn is_a_skip(&self) -> bool {
        matches!(self, BuildError::TooLarge(_) | BuildError::TooSlow(_) | BuildError::Skipped(_))
    }

    pub(crate) fn malformed(why: impl fmt::Display) -> Self {
        BuildError::crashed(format!("its answer is not well formed: {why}"), "")
    }

    /// `what` happened, and the construction wrote `standard_error`, of which the end is kept.
    pub(crate) fn crashed(what: impl Into<String>, standard_error: &str) -> Self {
        const MOST_LINES: usize = 12;
        let lines = standard_error.lines().filter(|line| !line.trim().is_empty());
        let cut = |line: &str| line.trim_end().chars().take(300).collect();
        let mut last_lines: Vec<_> = lines.rev().take(MOST_LINES).map(cut).collect();
        last_lines.reverse();
        BuildError::Crashed { what: what.into(), last_lines }
    }
}

/// So `?` in [`Construction::build`] makes a counterexample of an answer that is no automaton.
impl From<AutomatonError> for BuildError {
    fn from(error: AutomatonError) -> Self {
        BuildError::malformed(error)
    }
}
