//! The public function [`check`], which checks a construction on one automaton and one word.
//!
//! It is the simplest way into the library, and suits a test that has its own cases. It draws
//! nothing and shrinks nothing, and it uses the same checker as a search does.

use super::case_outcome::CaseOutcome;
use super::checkers::check_case;
use super::failure::Failure;
use crate::construction::{BuildError, Construction};
use crate::model::{Automaton, Document, Letter, Run};
use crate::tuning::Budget;

/// Why [`check`] did not pass.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum CheckError {
    /// The machine broke one property or more.
    #[error("{}", itertools::join(.0, "; "))]
    Failed(Vec<Failure>),
    /// The run had not ended within the fixed number of steps that `check` allows. That is not a
    /// pass.
    #[error("the run did not end within {} steps", Budget::THOROUGH.steps)]
    OutOfBudget,
    /// The construction gave no machine.
    #[error(transparent)]
    Build(#[from] BuildError),
}

/// Builds the machine for `automaton`, and checks every [`Property`](crate::Property) on its table
/// and on `word`. Gives the run.
///
/// # Errors
/// Unless the run ends and every property holds. A `word` with a letter that `automaton` does not
/// have gives [`CheckError::Build`].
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
/// // Section 5's machine, as the paper prints it, gives the wrong verdict on this word.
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
