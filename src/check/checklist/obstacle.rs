//! Why something is undecided, and what would decide it.

use std::fmt;

use serde::{Deserialize, Serialize};

use super::remedy::{FrontEnd, Remedy, UserSetting, with_remedies};
use crate::construction::BuildError;
use crate::format::text::{format_count, format_number};

/// What stood in the way of a check. It displays as the reason in a report of the command.
// The most telling come first. Campaigns store these, so none is ever renamed or removed.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Obstacle {
    /// A run did not end, even on a second try.
    Unending,
    /// A long run had not ended when the search was stopped.
    #[serde(rename = "unsettled")]
    StoppedDuringLongRun,
    /// The construction gave no answer in time for a small input.
    NoAnswer,
    /// A proof was asked for, and did not close.
    OpenProof {
        /// What stopped it.
        why: String,
    },
    /// The steps of one automaton ran out before the last of its enumerated starts.
    StartsOutOfSteps,
    /// The search was stopped before the last of an automaton's enumerated starts.
    StartsOutOfTime,
    /// The words that could have shown it false would have taken too long, and were not begun.
    OutOfReach(WordOutOfReach),
    /// The runs that could have shown it false were given up.
    OutOfSteps {
        /// The length of the shortest such word.
        length: usize,
    },
    /// The search was stopped before a run that could have shown it false had ended.
    OutOfTime,
    /// The user bounded the size, and the count neither ended nor passed that bound.
    TooLargeToCount,
    /// The construction gave no machine.
    NoMachine {
        /// What the construction said.
        why: String,
    },
    /// The construction gave no answer in time for an input of any size.
    TooSlow {
        /// How long it was given, in words.
        why: String,
    },
    /// Over half of the inputs gave no machine.
    MostLeftOut { left_out: u64, inputs: u64 },
    /// At least half of the `cases` that could have shown a wrong verdict were given up.
    MostSkipped { skipped: u64, cases: u64 },
    /// No word of one verdict was compared, and it is not certain that there is none.
    OneVerdict {
        /// The verdict that is missing: `true` for an accepted word.
        accepted: bool,
    },
    /// A question had the same answer on every input that was drawn and checked.
    OneAnswer {
        /// The answer that was not met.
        missing: bool,
    },
    /// Larger automata were drawn, and none of them was compared.
    OneState,
    /// The verdict is free on every word that was run.
    BelowThreshold {
        /// The length from which the machine claims to be right.
        agrees_from: usize,
    },
    /// The reference had nothing to say about any word that was run.
    NothingExpected,
    /// No run was long enough to exceed the claimed number.
    BeyondReach,
    /// The visits were below their bound, and still rose with the word when the budget ran out.
    StillGrowing,
    /// No run used a row that the rule is about.
    NoStep,
    /// There are only totals from a version of hennie that kept no evidence.
    Unrecorded,
    /// No case was run at all.
    NoCase,
    /// The run of a stored case was given up. Its budget is fixed.
    CaseGivenUp { steps: u64 },
    /// The run on a word that the user gave was given up.
    WordGivenUp { steps: u64 },
    /// No subject was checked to the end on a fuzzer's input.
    #[serde(rename = "none-ended")]
    NoSubjectFinished,
    /// The time ran out while a file was being read.
    NotRead,
    /// A stored case is about an outside construction, which the user has not given.
    NoConstruction {
        /// Which construction that is, in words.
        why: String,
    },
    /// A claim's quantity was not measured whole on any input with `n` states.
    NotMeasured { n: usize },
    /// If the measurements grow on as they have, they break a claim on inputs with `n` states.
    #[serde(rename = "points-past")]
    ExtrapolatesPastClaim {
        /// It is text, since it may have hundreds of digits.
        n: String,
    },
}

impl Obstacle {
    /// For an input that the construction left out with this `error`.
    pub fn of_refusal(error: &BuildError) -> Self {
        match error {
            BuildError::TooSlow(why) => Obstacle::TooSlow { why: why.clone() },
            other => Obstacle::NoMachine { why: other.to_string() },
        }
    }

    /// What happened, with no advice.
    pub fn cause(&self) -> String {
        match self {
            Obstacle::Unending => "a run did not end, even on a second try".to_owned(),
            Obstacle::StoppedDuringLongRun => {
                "a long run had not ended when the search was stopped".to_owned()
            }
            Obstacle::NoAnswer => {
                "the construction did not answer for a small automaton".to_owned()
            }
            Obstacle::OpenProof { why } => format!("a proof did not close: {why}"),
            Obstacle::StartsOutOfSteps => {
                "not every start was checked, since its steps ran out".to_owned()
            }
            Obstacle::StartsOutOfTime => {
                "not every start was checked, since it was stopped".to_owned()
            }
            Obstacle::OutOfReach(shortfall) => shortfall.cause(),
            Obstacle::OutOfSteps { length } => format!(
                "the runs that could show it false were given up, the shortest on {}",
                format_count(*length as u64, "letter")
            ),
            Obstacle::OutOfTime => {
                "the search was stopped before a case could show it false".to_owned()
            }
            Obstacle::TooLargeToCount => "the table is too large to count".to_owned(),
            Obstacle::NoMachine { why } | Obstacle::TooSlow { why } => {
                format!("there was nothing to check: {why}")
            }
            Obstacle::MostLeftOut { left_out, inputs } => {
                format!(
                    "{} of {} inputs were left out",
                    format_number(*left_out),
                    format_number(*inputs)
                )
            }
            Obstacle::MostSkipped { skipped, cases } => {
                format!(
                    "most cases were skipped ({} of the {} that count)",
                    format_number(*skipped),
                    format_number(*cases)
                )
            }
            Obstacle::OneVerdict { accepted: true } => "no accepted word was compared".to_owned(),
            Obstacle::OneVerdict { accepted: false } => "no rejected word was compared".to_owned(),
            Obstacle::OneAnswer { missing } => {
                format!("no input with the answer {missing} was checked")
            }
            Obstacle::OneState => "only automata with one state were compared".to_owned(),
            Obstacle::BelowThreshold { agrees_from } => format!(
                "no word reached the {} letters from which the verdict counts",
                format_number(*agrees_from as u64)
            ),
            Obstacle::NothingExpected => {
                "the machine's result is free on every word that was run".to_owned()
            }
            Obstacle::BeyondReach => {
                "the claimed bound is more than any run could reach".to_owned()
            }
            Obstacle::StillGrowing => {
                "the visits grow with the word, so a longer one may break the bound".to_owned()
            }
            Obstacle::NoStep => "no run took a step that could break it".to_owned(),
            Obstacle::Unrecorded => "its totals were stored without evidence".to_owned(),
            Obstacle::NoCase => "no case was run".to_owned(),
            Obstacle::CaseGivenUp { steps } | Obstacle::WordGivenUp { steps } => {
                format!("the run was given up after {}", format_count(*steps, "step"))
            }
            Obstacle::NoSubjectFinished => {
                "no construction was checked to the end on it".to_owned()
            }
            Obstacle::NotRead => "reading it ran out of time".to_owned(),
            Obstacle::NoConstruction { why } => why.clone(),
            Obstacle::NotMeasured { n } => format!("nothing was measured whole at n = {n}"),
            Obstacle::ExtrapolatesPastClaim { n } => {
                format!("no case broke it, but the measurements point past it by n = {n}")
            }
        }
    }

    /// What the user can do about it. Any one of these may be enough.
    pub fn remedies(&self) -> Vec<Remedy> {
        use Remedy::{AllowSteps, Narrow, Other, Prove, ProveInTheSearch, Raise};
        use UserSetting::{Automata, CommandTimeout, Kind, MaxLetters, MaxStates, MaxSteps, Time};

        match self {
            Obstacle::Unending => vec![Other("mend the loop"), Raise(&[MaxSteps])],
            Obstacle::StoppedDuringLongRun
            | Obstacle::StartsOutOfTime
            | Obstacle::OutOfTime
            | Obstacle::NotRead => vec![Raise(&[Time])],
            Obstacle::NoAnswer => vec![Other("mend the hang"), Raise(&[CommandTimeout])],
            Obstacle::TooSlow { .. } => vec![Raise(&[CommandTimeout])],
            Obstacle::OutOfReach(WordOutOfReach { max_steps: u64::MAX, .. }) => {
                vec![Other("try fewer states")]
            }
            Obstacle::OutOfReach(shortfall) => vec![AllowSteps(shortfall.max_steps)],
            Obstacle::OutOfSteps { .. } | Obstacle::StillGrowing | Obstacle::WordGivenUp { .. } => {
                vec![Raise(&[MaxSteps])]
            }
            Obstacle::StartsOutOfSteps => vec![Raise(&[MaxSteps])],
            Obstacle::TooLargeToCount => vec![Raise(&[MaxSteps]), Prove],
            Obstacle::MostLeftOut { .. } => vec![Narrow(&[MaxStates, MaxLetters, Kind])],
            Obstacle::MostSkipped { .. } => vec![Raise(&[MaxSteps, Time]), Narrow(&[MaxStates])],
            Obstacle::OneVerdict { .. } => vec![Raise(&[MaxSteps, Automata, Time]), Prove],
            Obstacle::OneAnswer { .. } => vec![
                Raise(&[Automata]),
                Other("skip fewer inputs"),
                Other("give such inputs as files"),
            ],
            Obstacle::OneState => vec![Other("lower `agrees_from`"), Raise(&[MaxSteps])],
            Obstacle::BelowThreshold { .. } => vec![Other("lower `agrees_from`"), ProveInTheSearch],
            Obstacle::NothingExpected | Obstacle::NoStep => vec![Other("try other automata")],
            Obstacle::BeyondReach => vec![Other("tighten it"), Other("try smaller automata")],
            Obstacle::Unrecorded => vec![Raise(&[Automata]), Other("start a new campaign")],
            Obstacle::NoCase => vec![Raise(&[Automata, Time])],
            Obstacle::NotMeasured { .. } => vec![Other("measure fewer sizes")],
            Obstacle::ExtrapolatesPastClaim { .. } => vec![Other("measure more sizes")],
            // These hold the words of the prover or of the construction, or have no remedy.
            Obstacle::OpenProof { .. }
            | Obstacle::NoMachine { .. }
            | Obstacle::NoConstruction { .. }
            | Obstacle::NoSubjectFinished
            | Obstacle::CaseGivenUp { .. } => Vec::new(),
        }
    }

    /// What happened, and then what to do about it.
    pub fn in_words(&self, front_end: FrontEnd) -> String {
        with_remedies(&self.cause(), &self.remedies(), front_end)
    }
}

impl fmt::Display for Obstacle {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.in_words(FrontEnd::Command))
    }
}

/// A word that was needed, and would have taken more steps than were left.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub(crate) struct WordOutOfReach {
    /// The steps that it is expected to take, or `u64::MAX` if they are beyond counting.
    pub steps: u64,
    /// The length of the word.
    pub length: usize,
    /// A value of `--max-steps` that would reach it.
    pub max_steps: u64,
}

impl WordOutOfReach {
    pub(crate) fn new(length: usize, steps: u64, max_steps: u64) -> Self {
        WordOutOfReach { steps: rounded_up(steps), length, max_steps: rounded_up(max_steps) }
    }

    fn cause(&self) -> String {
        let word = format_count(self.length as u64, "letter");
        let cost = match self.max_steps {
            u64::MAX => "more steps than any budget".to_owned(),
            _ => format!("about {} steps", format_number(self.steps)),
        };
        format!("a word of {word} is out of reach: it takes {cost}")
    }
}

/// To two digits, since these are estimates.
fn rounded_up(number: u64) -> u64 {
    let unit = 10_u64.pow(number.max(1).ilog10().saturating_sub(1));
    number.div_ceil(unit).saturating_mul(unit)
}
