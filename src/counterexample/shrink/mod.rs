//! Making a failing case small by editing the value itself, whatever produced it.
//!
//! Edits come in *passes*, the cheap ones first. An edit is offered only if it lowers the case's
//! [`rank`], so shrinking ends, and equal faults tend to end in the same normal form.

mod automaton;
mod lemmas;
mod word;

use std::fmt;

use serde::{Deserialize, Serialize};

use super::Counterexample;
use crate::case::{Case, Input};
use crate::check::{Effort, Failure, Property, Refusal, STEPS_FOR_ONE_CASE, Subject, Trial};

/// How many edits are tried, unless the user says otherwise.
pub(crate) const ATTEMPTS: u64 = 20_000;

type Edits = Box<dyn Iterator<Item = Case>>;

/// The edits of pass `number`, or `None` after the last pass.
fn pass(case: &Case, number: usize) -> Option<Edits> {
    match &case.input {
        Input::Automaton(input) => {
            automaton::PASSES.get(number).map(|pass| pass(input.clone(), case.word.clone()))
        }
        Input::Moves(moves) => {
            (number == 0).then(|| lemmas::of_moves(moves.clone(), case.word.clone()))
        }
        Input::Machine(table) => {
            (number == 0).then(|| lemmas::of_machine(table.clone(), case.word.clone()))
        }
    }
}

/// Smaller is simpler.
fn rank(case: &Case) -> impl Ord + use<> {
    let (counts, details) = match &case.input {
        Input::Automaton(input) | Input::Moves(input) => automaton::rank(input),
        Input::Machine(table) => lemmas::rank(table),
    };
    (
        case.input.states(),
        case.word.len(),
        case.input.transitions(),
        counts,
        case.word.clone(),
        details,
    )
}

/// Offers edits of the smallest failing case so far. The caller says which of them still fail.
pub(crate) struct Shrinker {
    pub best: Case,
    pass: usize,
    edits: Option<Edits>,
    /// Whether the current pass has succeeded, so that the earlier ones deserve another turn.
    progressed: bool,
}

impl Shrinker {
    pub fn new(case: Case) -> Self {
        Shrinker { best: case, pass: 0, edits: None, progressed: false }
    }

    /// The next case to try, or `None` at a local minimum.
    pub fn propose(&mut self) -> Option<Case> {
        let best = rank(&self.best);
        loop {
            if self.edits.is_none() {
                self.edits = Some(pass(&self.best, self.pass)?);
            }
            if let Some(smaller) = self.edits.as_mut()?.find(|case| rank(case) < best) {
                return Some(smaller);
            }
            self.pass = if std::mem::take(&mut self.progressed) && self.pass > 0 {
                0
            } else {
                self.pass + 1
            };
            self.edits = None;
        }
    }

    /// `case`, which was proposed, still fails.
    pub fn accept(&mut self, case: Case) {
        (self.best, self.edits, self.progressed) = (case, None, true);
    }
}

/// How shrinking went.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Shrinking {
    pub from: Measure,
    pub to: Measure,
    pub attempts: u64,
    pub ended: End,
}

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Measure {
    states: usize,
    transitions: usize,
    length: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum End {
    LocalMinimum,
    Budget,
}

impl Measure {
    fn of(case: &Case) -> Self {
        Measure {
            states: case.input.states(),
            transitions: case.input.transitions(),
            length: case.word.len(),
        }
    }
}

impl fmt::Display for Shrinking {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Shrinking { from, to, .. } = self;
        let end = if self.ended == End::LocalMinimum {
            "a local minimum"
        } else {
            "stopped at the budget"
        };
        write!(
            f,
            "states {} → {}, transitions {} → {}, ",
            from.states, to.states, from.transitions, to.transitions
        )?;
        write!(f, "length {} → {}: {end}", from.length, to.length)
    }
}

/// Shrinks while the same subject fails the same property.
pub(super) fn minimize(
    subject: Subject,
    large: Counterexample,
    max_attempts: u64,
    cancelled: &dyn Fn() -> bool,
) -> Counterexample {
    let mut judge = Judge {
        subject,
        property: large.property(),
        steps_left: STEPS_FOR_ONE_CASE,
        last: None,
        cancelled,
    };
    let (from, mut failure) = (Measure::of(&large.case), large.failure);
    let (mut shrinker, mut attempts) = (Shrinker::new(large.case), 0);
    let ended = loop {
        let Some(case) = shrinker.propose() else { break End::LocalMinimum };
        if attempts == max_attempts || judge.steps_left == 0 || cancelled() {
            break End::Budget;
        }
        attempts += 1;
        if let Some(again) = judge.failure_on(&case) {
            failure = again;
            shrinker.accept(case);
        }
    };
    let shrinking = Shrinking { from, to: Measure::of(&shrinker.best), attempts, ended };
    Counterexample {
        shrinking: Some(shrinking),
        ..Counterexample::new(subject, shrinker.best, failure)
    }
}

struct Judge<'a> {
    subject: Subject<'a>,
    property: Property,
    steps_left: u64,
    /// The last input with its machine, since many edits change only the word.
    last: Option<(Input, Trial)>,
    cancelled: &'a dyn Fn() -> bool,
}

impl Judge<'_> {
    const STEPS_FOR_ONE_EDIT: u64 = 50_000_000;

    fn failure_on(&mut self, case: &Case) -> Option<Failure> {
        let property = self.property;
        let wanted = |failures: Vec<Failure>| {
            failures.into_iter().find(|failure| failure.property == property)
        };
        if !self.subject.affords(
            case.input.states(),
            case.word.len(),
            100 * Judge::STEPS_FOR_ONE_EDIT,
        ) {
            return None;
        }
        // These depend on all that a machine has met, so they need a fresh one.
        let about_rows =
            !matches!(property, Property::Agreement | Property::Halting | Property::VisitBound);
        if about_rows || self.last.as_ref().is_none_or(|(input, _)| *input != case.input) {
            let effort = if about_rows { Effort::THOROUGH } else { Effort::QUICK };
            let trial = match Trial::open(self.subject, &case.input, effort) {
                Ok(trial) => trial,
                Err(Refusal::Panic(failure)) => return wanted(vec![failure]),
                Err(Refusal::Build(_)) => {
                    // An outside command that hangs is slow to say so.
                    self.steps_left = self.steps_left.saturating_sub(STEPS_FOR_ONE_CASE / 100);
                    return None;
                }
            };
            if let Some(failure) =
                (about_rows || trial.built.table.is_some()).then(|| wanted(trial.table())).flatten()
            {
                return Some(failure);
            }
            self.last = Some((case.input.clone(), trial));
        }
        let (_, trial) = self.last.as_mut()?;
        let outcome =
            trial.word(&case.word, self.steps_left.min(Judge::STEPS_FOR_ONE_EDIT), self.cancelled);
        self.steps_left -= outcome.steps();
        wanted(outcome.failures)
    }
}
