//! The classes of automata, such as 1NFAs or DFAs.
//!
//! A construction names the [`Kind`] that it takes, and the search then draws inputs of that kind.
//! The classes overlap: every DFA is a 1NFA, and every 1NFA counts as a 2NFA. The tests for
//! membership, [`Kind::includes`] and [`Kind::includes_all`], are defined beside the types that
//! they test.

use std::fmt;

use serde::{Deserialize, Serialize};

use super::expression::Expression;

/// A class of automata, or of other inputs, that a construction takes or a generator draws.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Kind {
    /// 1NFAs.
    #[serde(rename = "1nfa")]
    OneWay,
    /// 2NFAs, which include the 1NFAs.
    #[serde(rename = "2nfa")]
    TwoWay,
    /// 2NFAs with a single letter.
    #[serde(rename = "unary-2nfa")]
    Unary,
    /// DFAs, partial or complete: the 1NFAs with at most one move from each state on each letter.
    #[serde(rename = "dfa")]
    Deterministic,
    /// 2DFAs: the 2NFAs with at most one move from each state on each symbol. A run may loop, or
    /// get stuck.
    #[serde(rename = "2dfa")]
    TwoWayDeterministic,
    /// Regular [expressions](crate::Expression), which only a [`Routine`](crate::Routine) takes.
    #[serde(rename = "regex")]
    Regex,
    /// Weight-reducing Turing machines, with or without end-markers, which only a
    /// [`MachineRoutine`](crate::MachineRoutine) takes. Such a machine may run for ever.
    #[serde(rename = "wrdtm")]
    WeightReducing,
}

impl Kind {
    /// All the classes of automata, which leaves out [`Kind::Regex`] and [`Kind::WeightReducing`].
    pub const ALL: &'static [Kind] =
        &[Kind::OneWay, Kind::TwoWay, Kind::Unary, Kind::Deterministic, Kind::TwoWayDeterministic];

    /// The largest alphabet that can be drawn for this class, or `None` if there is no limit.
    pub(crate) fn most_letters(self) -> Option<usize> {
        match self {
            Kind::Unary => Some(1),
            // A drawn expression has only the letters a to z and A to Z.
            Kind::Regex => Some(Expression::ASCII_LETTERS),
            _ => None,
        }
    }

    /// Whether the automata that are drawn for this class are two-way.
    pub(crate) fn is_two_way(self) -> bool {
        matches!(self, Kind::TwoWay | Kind::Unary | Kind::TwoWayDeterministic)
    }

    pub(crate) fn is_deterministic(self) -> bool {
        matches!(self, Kind::Deterministic | Kind::TwoWayDeterministic)
    }

    /// The name of this class in files and options, such as `1nfa`.
    pub fn name(self) -> &'static str {
        match self {
            Kind::OneWay => "1nfa",
            Kind::TwoWay => "2nfa",
            Kind::Unary => "unary-2nfa",
            Kind::Deterministic => "dfa",
            Kind::TwoWayDeterministic => "2dfa",
            Kind::Regex => "regex",
            Kind::WeightReducing => "wrdtm",
        }
    }
}

impl fmt::Display for Kind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}
