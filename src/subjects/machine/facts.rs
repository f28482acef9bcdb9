//! What a machine is: whether it reduces weight, whether it halts, and the most that a run uses.
//!
//! Weight reduction is read from the table, and so is always decided. The other facts come from a
//! survey of all the runs, which needs a bound on the visits to a cell. Without one, a single word
//! can still show that the machine does not halt.

use std::time::Instant;

use super::survey::{ignoring_claims, survey};
use crate::check::prove::{Decision, Proof};
use crate::check::prover::Prover;
use crate::check::{AnySubject, MachineSurvey, Property};
use crate::construction::BuildError;
use crate::model::{Claim, ClaimedShape, Deadline, Symbol, Table, Word};

/// The time is divided by this to give the part that is kept back for looking for an endless run,
/// in case no survey is finished.
const ENDLESS_RUN_TIME_DIVISOR: u32 = 10;

/// The facts about one machine, and the decision on its claims.
pub(crate) struct MachineFacts {
    /// Whether the machine keeps the rules of the model and all that is claimed of it.
    pub decision: Decision,
    /// The symbols from the highest to the lowest, in an order that every rewrite lowers. If there
    /// is no such order, the error is a cycle of rewrites, whose last symbol repeats its first.
    pub weight_order: Result<Vec<Symbol<u32>>, Vec<Symbol<u32>>>,
    pub halting: Halting,
    /// What the machine does on all words, or the reason why that was not found.
    pub survey: Result<MachineSurvey, String>,
}

/// Whether a machine halts on every word.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Halting {
    OnEveryWord,
    /// The run on `word` goes on for ever.
    NotOn {
        word: Word,
        /// Whether it is known that the machine halts on every shorter word.
        is_shortest: bool,
    },
    Undecided,
}

impl MachineFacts {
    /// Decides the facts about `machine` within the limits of `prover`. `own_claims` is the subject
    /// `own-claims`, with any claims that the user has added.
    ///
    /// # Errors
    /// If one of those claims cannot be about a machine.
    pub fn of(
        machine: &Table,
        own_claims: &AnySubject,
        prover: Prover,
    ) -> Result<Self, BuildError> {
        let start = Instant::now();
        let time_for_a_survey = prover.max_time.map(|time| time - time / ENDLESS_RUN_TIME_DIVISOR);
        let survey_deadline = Deadline::after(time_for_a_survey);

        let input = machine.clone().into();
        let decision =
            Prover { max_time: time_for_a_survey, ..prover }.decide(own_claims, &input)?;
        let survey = match (&decision.survey, &decision.proof) {
            (Some(survey), _) => Ok(survey.clone()),
            (None, Proof::Undecided { reason }) => Err(reason.clone()),
            // A broken claim has ended the proof before it had been through all the runs.
            (None, _) => survey_deadline.enforce(|| survey(machine, prover.budget())),
        };

        let halting = match &survey {
            Ok(MachineSurvey { endless_word: None, .. }) => Halting::OnEveryWord,
            Ok(MachineSurvey { endless_word: Some(word), .. }) => {
                Halting::NotOn { word: word.clone(), is_shortest: true }
            }
            Err(_) => {
                let time_left = prover.max_time.map(|time| time.saturating_sub(start.elapsed()));
                decide_halting(machine, Prover { max_time: time_left, ..prover })?
            }
        };
        Ok(MachineFacts { decision, weight_order: machine.weight_order(), halting, survey })
    }
}

/// Has `prover` hold `machine` to the one claim that it halts.
fn decide_halting(machine: &Table, prover: Prover) -> Result<Halting, BuildError> {
    let halts: Claim = ClaimedShape::Halting.name().parse().expect("a shape is a claim");
    let subject = ignoring_claims().claiming(halts);
    Ok(match prover.decide(&subject, &machine.clone().into())?.proof {
        Proof::Proved { .. } => Halting::OnEveryWord,
        Proof::Refuted { word, is_shortest, failure } if failure.property == Property::Halting => {
            Halting::NotOn { word, is_shortest }
        }
        // A run that breaks a rule of the model says nothing of halting.
        Proof::Refuted { .. } | Proof::Undecided { .. } => Halting::Undecided,
    })
}
