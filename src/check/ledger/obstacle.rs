//! Why a property is undecided, and what would decide it.

use std::fmt;

use serde::{Deserialize, Serialize};

use crate::format::text::{counted, grouped};

/// What stood in the way of checking a property. It displays as the reason in a report.
// The most telling come first. Campaigns store these, so none is ever renamed or removed.
#[derive(
    Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize, thiserror::Error,
)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Obstacle {
    /// A run did not end, even on a second try.
    #[error("a run did not end, even on a second try; mend the loop, or raise --max-steps")]
    Unending,
    /// A long run had not ended when the search was stopped.
    #[error("a long run had not ended when the search was stopped; give it more time")]
    Unsettled,
    /// The construction gave no answer in time for a small input.
    #[error(
        "the construction did not answer for a small automaton; mend the hang, or raise --command-timeout"
    )]
    NoAnswer,
    /// A proof was asked for, and did not close.
    #[error("a proof did not close: {why}")]
    #[non_exhaustive]
    OpenProof {
        /// What stopped it.
        why: String,
    },
    /// The words that could have shown it false would have taken too long, and were not begun.
    #[error("{0}")]
    OutOfReach(Shortfall),
    /// The runs that could have shown it false were given up.
    #[error(
        "the runs that could show it false were given up, the shortest on {}; raise --max-steps",
        counted(*length as u64, "letter")
    )]
    #[non_exhaustive]
    OutOfSteps {
        /// The length of the shortest such word.
        length: usize,
    },
    /// The search was stopped before a run that could have shown it false had ended.
    #[error("the search was stopped before a case could show it false; give it more time")]
    OutOfTime,
    /// The user bounded the size, and the count neither ended nor passed that bound.
    #[error(
        "the table is too large to count; raise --max-steps, or use `hennie prove` with more --memory and --time"
    )]
    TooLargeToCount,
    /// The construction gave no machine.
    #[error("there was nothing to check: {why}")]
    #[non_exhaustive]
    NoMachine {
        /// What the construction said.
        why: String,
    },
    /// Over half of the inputs gave no machine.
    #[error("{} of {} inputs were left out; narrow them with --max-states, --max-letters or --kind", grouped(*left_out), grouped(*inputs))]
    #[non_exhaustive]
    MostLeftOut {
        /// How many inputs gave no machine.
        left_out: u64,
        /// How many inputs were drawn.
        inputs: u64,
    },
    /// No word of one verdict was compared, and it is not certain that there is none.
    #[error("no {} word was compared; raise --max-steps, --automata or --time, or use `hennie prove`", if *accepted { "accepted" } else { "rejected" })]
    #[non_exhaustive]
    OneVerdict {
        /// The verdict that is missing: `true` for an accepted word.
        accepted: bool,
    },
    /// A question had the same answer on every input that was drawn and checked.
    #[error(
        "no input with the answer {missing} was checked; raise --automata, skip fewer inputs, or give such inputs as files"
    )]
    #[non_exhaustive]
    OneAnswer {
        /// The answer that was not met.
        missing: bool,
    },
    /// Larger automata were drawn, and none of them was compared.
    #[error(
        "only automata with one state were compared; lower `agrees_from`, or raise --max-steps"
    )]
    OneState,
    /// The verdict is free on every word that was run.
    #[error(
        "no word reached the {} letters from which the verdict counts; lower `agrees_from`, or prove it with --all-words",
        grouped(*agrees_from as u64)
    )]
    #[non_exhaustive]
    BelowThreshold {
        /// The length from which the machine claims to be right.
        agrees_from: usize,
    },
    /// The reference had nothing to say about any word that was run.
    #[error("the machine's result is free on every word that was run; try other automata")]
    NothingExpected,
    /// No run was long enough to exceed the claimed number.
    #[error(
        "the claimed bound is more than any run could reach; tighten it, or try smaller automata"
    )]
    BeyondReach,
    /// The visits were below their bound, and still rose with the word when the budget ran out.
    #[error(
        "the visits grow with the word, so a longer one may break the bound; raise --max-steps"
    )]
    StillGrowing,
    /// No run used a row that the rule is about.
    #[error("no run took a step that could break it; try other automata")]
    NoStep,
    /// There are only totals from a version of hennie that kept no evidence.
    #[error("its totals were stored without evidence; raise --automata, or start a new campaign")]
    Unrecorded,
    /// No case was run at all.
    #[error("no case was run; raise --automata or --time")]
    NoCase,
}

/// A word that was needed, and would have taken more steps than were left.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub(crate) struct Shortfall {
    /// The steps that it is expected to take, or `u64::MAX` if they are beyond counting.
    pub steps: u64,
    /// The length of the word.
    pub length: usize,
    /// A value of `--max-steps` that would reach it.
    pub max_steps: u64,
}

impl Shortfall {
    pub(crate) fn new(length: usize, steps: u64, max_steps: u64) -> Self {
        Shortfall { steps: rounded_up(steps), length, max_steps: rounded_up(max_steps) }
    }
}

/// To two digits, since these are estimates.
fn rounded_up(number: u64) -> u64 {
    let unit = 10_u64.pow(number.max(1).ilog10().saturating_sub(1));
    number.div_ceil(unit).saturating_mul(unit)
}

impl fmt::Display for Shortfall {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "a word of {} is out of reach: ", counted(self.length as u64, "letter"))?;
        match self.max_steps {
            u64::MAX => write!(f, "it takes more steps than any budget; try fewer states"),
            most => write!(
                f,
                "it takes about {} steps, and needs --max-steps {most}",
                grouped(self.steps)
            ),
        }
    }
}
