//! The record of how far a counterexample was shrunk.
//!
//! [`minimize`](super::minimize) makes the record. A report shows it in one line, and a report's
//! JSON has it as the field `shrinking`, so renaming a field or a variant here would change that
//! JSON.

use serde::{Deserialize, Serialize};

use crate::model::{Case, Document};

/// How the shrinking of one counterexample went.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields, expecting = "a summary of the shrinking")]
pub(super) struct ShrinkSummary {
    /// The size of the case as it was found.
    pub from: CaseSize,
    /// The size of the shrunk case.
    pub to: CaseSize,
    /// How many smaller cases were tried, whether or not they failed.
    pub attempts: u64,
    pub ended: ShrinkEnding,
}

/// The size of a case, which is an input with a word.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields, expecting = "the size of a case")]
pub(super) struct CaseSize {
    /// The input's states. For a regular expression, this counts the occurrences of letters.
    states: usize,
    /// The input's transitions. For a regular expression, this counts its operators.
    transitions: usize,
    /// The length of the word.
    length: usize,
}

/// Why shrinking stopped.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(super) enum ShrinkEnding {
    /// The shrinker had no further smaller case to try.
    LocalMinimum,
    /// The allowed attempts or machine steps were used up, the deadline passed, or the caller
    /// cancelled. A smaller case may well fail too.
    Budget,
}

impl CaseSize {
    pub fn of(Case { input, word }: &Case) -> Self {
        CaseSize { states: input.states(), transitions: input.transitions(), length: word.len() }
    }
}

impl ShrinkSummary {
    /// The summary in words, such as "states 5 → 2, transitions 14 → 3, length 9 → 1: a local
    /// minimum". `input` is the counterexample's, and only decides what the sizes are called.
    pub fn describe(&self, input: &Document) -> String {
        let is_an_expression =
            input.as_operands().is_some_and(|operands| !operands.expressions().is_empty());
        let states_label = if is_an_expression { "letters" } else { "states" };
        let transitions_label = if is_an_expression { "operators" } else { "transitions" };
        let ending = match self.ended {
            ShrinkEnding::LocalMinimum => "a local minimum",
            ShrinkEnding::Budget => "stopped at the budget",
        };
        let ShrinkSummary { from, to, .. } = self;
        format!(
            "{states_label} {} → {}, {transitions_label} {} → {}, length {} → {}: {ending}",
            from.states, to.states, from.transitions, to.transitions, from.length, to.length
        )
    }
}
