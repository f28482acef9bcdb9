//! Why something is undecided, and what would decide it.
//!
//! A check that could not be made must never count as a pass. It leaves an [`Obstacle`] instead,
//! which is the reason as data. A report turns that into a sentence of two parts: the *cause* says
//! what happened, and the *remedies* say what the user can do about it.
//!
//! These terms recur below. A run is *given up* if its steps or its time ran out before it ended.
//! An input is *left out* if the subject gave no machine for it. A word is *compared* if the
//! machine was held to its reference on that word. A *stored case* is a counterexample that was
//! saved in a file.

use std::fmt;

use serde::{Deserialize, Serialize};

use super::remedy::{FrontEnd, Remedy, UserSetting, cause_with_remedies};
use crate::construction::BuildError;
use crate::format::text::{format_count, format_number};

/// What stood in the way of a check. It displays as the reason in a report of the command.
///
/// The order of the variants is their priority. Of several obstacles to one property, a report
/// shows the least by `Ord`, so the most informative ones come first.
///
/// Campaigns store obstacles. So no variant is ever removed, and no stored name ever changes.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Obstacle {
    /// A run did not end, even on a second try with far more steps.
    Unending,
    /// The search was stopped during such a second try, when the run had already taken many steps.
    #[serde(rename = "unsettled")]
    StoppedDuringLongRun,
    /// The construction timed out on an input so small that it has probably hung.
    NoAnswer,
    /// A proof was asked for, and did not *close*: it stopped before it had covered all words.
    OpenProof {
        /// What stopped the proof.
        why: String,
    },
    /// A step of a proof was to be checked from all its starts on one automaton, and the machine
    /// steps ran out before the last start. A *start* is a configuration that a step begins from.
    StartsOutOfSteps,
    /// The search was stopped before the last of those starts.
    StartsOutOfTime,
    /// The words that could have shown the property false were expected to take too many steps, and
    /// got only a few steps or none.
    OutOfReach(WordOutOfReach),
    /// The runs that could have shown the property false ran out of steps.
    OutOfSteps {
        /// The length of the shortest word with such a run.
        length: usize,
    },
    /// The search was stopped before a run that could have shown the property false had ended.
    OutOfTime,
    /// The user bounded the size, and the count of the table neither ended nor passed that bound.
    TooLargeToCount,
    /// The construction gave no machine.
    NoMachine {
        /// What the construction said.
        why: String,
    },
    /// The construction timed out, on an input of any size.
    TooSlow {
        /// How long the construction was given, in words.
        why: String,
    },
    /// Of the `inputs`, over half were `left_out`, or so many that most cases were skipped.
    MostLeftOut { left_out: u64, inputs: u64 },
    /// Of the `cases` that could have shown a wrong verdict, at least half were `skipped`, which
    /// means that their runs were given up.
    MostSkipped { skipped: u64, cases: u64 },
    /// No accepted word was compared, or no rejected one, and it is not certain that there is none.
    OneVerdict {
        /// The verdict that is *missing*: `true` if no accepted word was compared.
        accepted: bool,
    },
    /// The subject answers a question with yes or no, and the answer was the same on every input
    /// that was drawn and checked.
    OneAnswer {
        /// The answer that was never met: `true` for yes.
        missing: bool,
    },
    /// Only automata with one state were compared, although larger ones were drawn.
    OneState,
    /// Every word that was run is shorter than the length from which the machine claims to agree.
    BelowThreshold {
        /// That length.
        agrees_from: usize,
    },
    /// The reference had no verdict on any word that was run, since either verdict would do, or
    /// since its own work was given up.
    NothingExpected,
    /// The claimed bound is `u64::MAX`, which stands for any number too large to count. No run
    /// could exceed it.
    #[serde(rename = "beyond-reach")]
    BoundTooLarge,
    /// The visits were below their bound, but were still rising with the length of the word when
    /// the budget ran out.
    StillGrowing,
    /// The property is about the rows of the table, and no run used a row that could have broken
    /// it.
    NoStep,
    /// A campaign has only its total counts, since an older version of hennie stored no evidence
    /// for each property.
    Unrecorded,
    /// No case was run at all.
    NoCase,
    /// The run of a stored case was given up after this many `steps`. The user cannot raise that
    /// budget.
    CaseGivenUp { steps: u64 },
    /// The run on a word that the user gave was given up after this many `steps`.
    WordGivenUp { steps: u64 },
    /// On an input that a fuzzer saved, no subject was checked to the end.
    #[serde(rename = "none-ended")]
    NoSubjectFinished,
    /// The time ran out while a file was being read.
    NotRead,
    /// A stored case is about an outside construction, which the user has not given.
    NoConstruction {
        /// Which construction that is, in words.
        why: String,
    },
    /// `hennie bounds` needed a measurement of some quantity at `n` states, and got none, or only a
    /// lower bound.
    NotMeasured { n: usize },
    /// If the measurements go on growing as they have, they break a claim on inputs with `n`
    /// states.
    #[serde(rename = "points-past")]
    ExtrapolatesPastClaim {
        /// The number of states. It is text, since it may have hundreds of digits.
        n: String,
    },
    /// A proof for all automata ran out of time at the size `n`.
    SizeOutOfTime { n: usize },
    /// A proof for all automata ran out of memory at the size `n`.
    SizeOutOfMemory { n: usize },
    /// The words that a machine accepts were not found, so it has no DFA to write.
    NoLanguage {
        /// What stopped the prover.
        why: String,
    },
}

impl Obstacle {
    /// The obstacle for an input on which the construction gave this `error` and no machine.
    pub fn of_build_error(error: &BuildError) -> Self {
        match error {
            BuildError::TooSlow(why) => Obstacle::TooSlow { why: why.clone() },
            other => Obstacle::NoMachine { why: other.to_string() },
        }
    }

    /// The obstacle in words, without the advice on what to do about it.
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
            Obstacle::NoLanguage { why } => {
                format!("the words that it accepts were not found: {why}")
            }
            Obstacle::SizeOutOfTime { n } => format!("at n = {n}, the time ran out"),
            Obstacle::SizeOutOfMemory { n } => format!("at n = {n}, the memory ran out"),
            Obstacle::StartsOutOfSteps => {
                "not every start was checked, since its steps ran out".to_owned()
            }
            Obstacle::StartsOutOfTime => {
                "not every start was checked, since it was stopped".to_owned()
            }
            Obstacle::OutOfReach(word) => word.cause(),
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
            Obstacle::BoundTooLarge => {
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

    /// What the user can do about this obstacle. Any one of the remedies may be enough.
    ///
    /// `Narrow` asks for fewer or smaller inputs. `Prove` gives one input to the prover, and
    /// `ProveInTheSearch` has the search prove each machine in place of sampling words.
    pub fn remedies(&self) -> Vec<Remedy> {
        use Remedy::{
            AllowALaterAnswer, AllowSteps, Narrow, Other, Prove, ProveInTheSearch, Raise,
        };
        use UserSetting::{Automata, Kind, MaxLetters, MaxStates, MaxSteps, Time};

        match self {
            Obstacle::Unending => vec![Other("mend the loop"), Raise(&[MaxSteps])],
            Obstacle::StoppedDuringLongRun
            | Obstacle::StartsOutOfTime
            | Obstacle::OutOfTime
            | Obstacle::SizeOutOfTime { .. }
            | Obstacle::NotRead => vec![Raise(&[Time])],
            Obstacle::SizeOutOfMemory { .. } => vec![Raise(&[UserSetting::Memory])],
            Obstacle::NoLanguage { .. } => {
                vec![Other("give a machine whose visits to a cell have a small bound")]
            }
            Obstacle::NoAnswer => vec![Other("mend the hang"), AllowALaterAnswer],
            Obstacle::TooSlow { .. } => vec![AllowALaterAnswer],
            Obstacle::OutOfReach(WordOutOfReach { max_steps: u64::MAX, .. }) => {
                vec![Other("try fewer states")]
            }
            Obstacle::OutOfReach(word) => vec![AllowSteps(word.max_steps)],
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
            Obstacle::BoundTooLarge => vec![Other("tighten it"), Other("try smaller automata")],
            Obstacle::Unrecorded => vec![Raise(&[Automata]), Other("start a new campaign")],
            Obstacle::NoCase => vec![Raise(&[Automata, Time])],
            Obstacle::NotMeasured { .. } => vec![Other("measure fewer sizes")],
            Obstacle::ExtrapolatesPastClaim { .. } => vec![Other("measure more sizes")],
            // These obstacles suggest no setting. Those that have a text `why` give their advice in
            // that text.
            Obstacle::OpenProof { .. }
            | Obstacle::NoMachine { .. }
            | Obstacle::NoConstruction { .. }
            | Obstacle::NoSubjectFinished
            | Obstacle::CaseGivenUp { .. } => Vec::new(),
        }
    }

    /// The cause and then the remedies, with each setting named as an option of the command or as a
    /// method of the library, as `front_end` says.
    pub fn in_words(&self, front_end: FrontEnd) -> String {
        cause_with_remedies(&self.cause(), &self.remedies(), front_end)
    }
}

impl fmt::Display for Obstacle {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.in_words(FrontEnd::Command))
    }
}

/// A word that was wanted, and was expected to take more steps than were left for it.
///
/// `steps` is the first field so that the least of several such words is the cheapest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub(crate) struct WordOutOfReach {
    /// The steps that the word is expected to take, or `u64::MAX` if they are too many to count.
    steps: u64,
    /// The length of the word.
    pub length: usize,
    /// A value of `--max-steps` that would be enough for the word, or `u64::MAX` if none would.
    max_steps: u64,
}

impl WordOutOfReach {
    /// Both numbers of steps are estimates, so they are rounded up to two significant digits.
    pub(crate) fn new(length: usize, steps: u64, max_steps: u64) -> Self {
        WordOutOfReach { steps: rounded_up(steps), length, max_steps: rounded_up(max_steps) }
    }

    /// Of the two words, the one whose `--max-steps` is enough for both. It is `None` if only one
    /// of them can be run at all in practice, since advice that suits that one would then be lost.
    pub(crate) fn enough_for_both(self, other: Self) -> Option<Self> {
        /// About an hour's worth of steps.
        const MOST_PRACTICAL_STEPS: u64 = 1_000_000_000_000;

        if (self.max_steps > MOST_PRACTICAL_STEPS) != (other.max_steps > MOST_PRACTICAL_STEPS) {
            return None;
        }
        Some(std::cmp::max_by_key(self, other, |word| word.max_steps))
    }

    /// The text of [`Obstacle::cause`] for this word.
    fn cause(&self) -> String {
        let letters = format_count(self.length as u64, "letter");
        let cost = if self.max_steps == u64::MAX {
            "more steps than any budget".to_owned()
        } else {
            format!("about {} steps", format_number(self.steps))
        };
        format!("a word of {letters} is out of reach: it takes {cost}")
    }
}

/// `number`, rounded up to two significant digits. The result saturates at `u64::MAX`.
fn rounded_up(number: u64) -> u64 {
    let place_of_second_digit = 10_u64.pow(number.max(1).ilog10().saturating_sub(1));
    number.div_ceil(place_of_second_digit).saturating_mul(place_of_second_digit)
}
