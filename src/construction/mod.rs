//! The paper's lemmas and theorems as machines, one file or folder each, in the order of the paper.

mod bounds;
pub(crate) mod lemma1_counter;
pub(crate) mod lemma2_fold;
pub(crate) mod lemma3_update;
mod section5_one_way;
mod section5_undirected;
mod short_words;
mod theorem;
pub(crate) mod theorem1_window;
mod theorem2_long;
mod theorem3_unary;
mod theorem4_savitch;
mod theorem5_powerset;

use crate::automaton::{Automaton, Kind};
use crate::machine::{Claims, Machine, Numbered, Table};
#[cfg(test)]
pub(crate) use bounds::N;
pub(crate) use bounds::{Poly, Size, Stated};
use lemma1_counter::Counted;
pub(crate) use theorem::Theorem;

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
}

/// A machine with its claims.
pub struct Built {
    /// Without Lemma 1's counters, which would hide an overrun of the visit bound.
    pub(crate) machine: Numbered,
    pub(crate) claims: Claims,
    /// Lemma 1's k, if the whole machine has counters.
    pub(crate) counters: Option<u64>,
    /// The whole table, if it was written down.
    pub(crate) table: Option<Table>,
}

impl Built {
    /// `machine` as it is.
    pub fn new<M: Machine>(machine: M, claims: Claims) -> Self {
        Built { machine: Numbered::new(machine), claims, counters: None, table: None }
    }

    /// Makes the machine weight-reducing by Lemma 1, and claims that it visits no cell more than `visits` times.
    #[must_use]
    pub fn with_counters(mut self, visits: u64) -> Self {
        (self.claims.weight_reducing, self.claims.visits) = (true, Some(visits));
        Built { counters: Some(visits), ..self }
    }

    /// A listed machine for `automaton`, with the claims in its table. Every row gets checked.
    ///
    /// # Errors
    /// If the machine lacks one of the automaton's letters.
    pub fn from_table(table: &Table, automaton: &Automaton) -> Result<Self, BuildError> {
        let table = table.over(automaton.alphabet()).map_err(|letter| {
            BuildError::Failed(format!(
                "the machine's alphabet lacks the automaton's letter {letter:?}"
            ))
        })?;
        Ok(Built::listed(table))
    }

    pub(crate) fn listed(table: Table) -> Self {
        Built { table: Some(table.clone()), ..Built::new(table.clone(), table.claims()) }
    }

    /// What the machine promises.
    pub fn claims(&self) -> Claims {
        self.claims
    }

    /// The whole machine, counters included, ready for a [`Runner`](crate::Runner).
    pub fn machine(&self) -> impl Machine + use<> {
        self.whole()
    }

    /// The machine without Lemma 1's counters: the same moves and verdicts, and far faster to run.
    pub fn without_counters(&self) -> impl Machine + use<> {
        self.machine.fresh()
    }

    pub(crate) fn whole(&self) -> Numbered {
        self.counted().map_or_else(|| self.machine.fresh(), Numbered::new)
    }

    pub(crate) fn counted(&self) -> Option<Counted<Numbered>> {
        self.counters.map(|visits| Counted::new(self.machine.fresh(), visits))
    }
}
