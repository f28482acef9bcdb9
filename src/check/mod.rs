//! Holding one machine to its claims, and saying what that established.
//!
//! An [`AnySubject`] is whatever is on trial. Its [`Builder`] builds a machine from an input, and names a
//! [`Reference`] that knows what the machine must do. [`open`] puts that machine on [`Trial`], which
//! checks one [`Property`] after another and pays what a [`Ledger`] owes. Every verdict is read from
//! that ledger.
//!
//! This module knows one input at a time. Which inputs are tried is the business of `search`.

// The modules are in groups. Each may use only those in the groups before its own.

mod draw;
mod growing_visits;
mod input;
mod property;
mod size_count;
mod unsupported_request;

mod automaton_cases;
mod enumeration;
mod failure;

mod catch_panic;
mod checked_run;
mod reference;
mod step_subject;

mod builder;
mod checklist;
pub(crate) mod feature;

mod case_outcome;
mod construction_builder;
mod erased_builder;
mod proof;
mod property_checks;
mod subject;

mod any_subject;

mod input_results;

mod checker;

pub(crate) mod prove;

mod checkers;

pub(crate) mod prover;

use crate::construction::{BuildError, Construction};
use crate::model::{Automaton, Document, Letter, Run};
use crate::tuning::Budget;
pub use any_subject::AnySubject;
pub(crate) use automaton_cases::{draw_automaton, words_for_automaton};
pub(crate) use builder::Builder;
pub(crate) use case_outcome::CaseOutcome;
pub(crate) use catch_panic::catch_panic;
pub(crate) use checker::Checker;
pub(crate) use checkers::{
    MachineChecker, NoMachineReason, StepChecker, build_with_reference, check_case, checker_for,
};
pub use checklist::{Assessment, Evidence, Status, Verdict};
pub(crate) use checklist::{
    CheckTally, Checklist, ComparedCases, FrontEnd, NearestToBound, Obstacle, Remedy, RowsChecked,
    UserSetting, WordOutOfReach, with_remedies,
};
pub use draw::Draw;
pub(crate) use draw::InputOrigin;
pub(crate) use enumeration::{Enumeration, EnumerationSize};
pub use failure::Failure;
pub(crate) use failure::Fault;
pub(crate) use growing_visits::GrowingVisits;
pub use input::Input;
pub(crate) use input_results::{CaseSource, FailingCase, InputResults, Observation};
pub use property::Property;
pub(crate) use property_checks::{broken_rule, wrong_output};
pub use reference::{Expectation, Reference};
pub(crate) use size_count::{SizeCount, SizeCountLimits};
pub(crate) use step_subject::{EnumerateAutomataFn, StepSubject};
pub use subject::Subject;
pub(crate) use unsupported_request::UnsupportedRequest;

/// Why [`check`] did not pass.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum CheckError {
    /// The machine broke one property or more.
    #[error("{}", itertools::join(.0, "; "))]
    Failed(Vec<Failure>),
    /// The run was given up, which is not a pass.
    #[error("the run did not end within {} steps", Budget::THOROUGH.steps)]
    OutOfBudget,
    /// The construction gave no machine.
    #[error(transparent)]
    Build(#[from] BuildError),
}

/// Builds the machine for `automaton`, and checks every [`Property`] on its table and on `word`.
///
/// # Errors
/// Unless the run ends and every property holds.
///
/// ```
/// use hennie::{Automaton, CheckError, Property, check, construction};
///
/// let automaton = Automaton::from_json(
///     r#"{"kind": "1nfa", "alphabet": ["a", "b"], "states": ["p", "q", "r"], "initial": "p",
///         "final": ["p"], "transitions": [["p", "a", "p"]]}"#,
/// )?;
/// let aba = [0, 1, 0];
/// assert!(check(construction("1nfa-dhm").unwrap(), &automaton, &aba).is_ok());
///
/// let printed = check(construction("1nfa-dhm-as-printed").unwrap(), &automaton, &aba);
/// assert!(matches!(printed, Err(CheckError::Failed(f)) if f[0].property == Property::Agreement));
/// # Ok::<(), hennie::FormatError>(())
/// ```
pub fn check(
    construction: &dyn Construction,
    automaton: &Automaton,
    word: &[Letter],
) -> Result<Run, CheckError> {
    let input = Document::from(automaton.clone());
    input.validate_word(word).map_err(|foreign| BuildError::Failed(foreign.to_string()))?;
    match check_case(&construction.into(), &input, &[word.to_vec()], Budget::THOROUGH) {
        CaseOutcome::Held(checked) => Ok(checked.run.expect("a case that held was run")),
        CaseOutcome::Failed(checked) => Err(CheckError::Failed(checked.failures)),
        CaseOutcome::OutOfSteps(_) | CaseOutcome::Cancelled(_) => Err(CheckError::OutOfBudget),
        CaseOutcome::NotBuilt(error) => Err(error.into()),
    }
}
