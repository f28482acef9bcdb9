//! Holding a machine to its claims: on one word, on its table, or on all words.

mod guard;
mod lemma;
mod property;
mod prove;
mod subject;
mod trial;

use crate::automaton::{Automaton, Letter};
use crate::case::Input;
use crate::construction::{BuildError, Construction};
use crate::machine::Run;
pub(crate) use guard::guarded;
pub(crate) use lemma::Lemma;
pub(crate) use property::broken_rule;
pub use property::{Failure, Property};
pub use prove::{Proof, prove};
pub(crate) use prove::{ProofBudget, prove_within};
pub(crate) use subject::Subject;
pub(crate) use trial::{Effort, Outcome, Refusal, Trial, judge};

/// The steps that one case may take when it is checked on its own.
pub(crate) const STEPS_FOR_ONE_CASE: u64 = 2_000_000_000;

/// Why [`check`] did not pass.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum CheckError {
    /// The machine broke one property or more.
    #[error("{}", itertools::join(.0, "; "))]
    Failed(Vec<Failure>),
    /// The run was given up, which is not a pass.
    #[error("the run did not end within {STEPS_FOR_ONE_CASE} steps")]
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
    if word.iter().any(|&letter| letter >= automaton.letters()) {
        return Err(BuildError::Failed(
            "the word has a letter outside the automaton's alphabet".to_owned(),
        )
        .into());
    }
    let input = Input::Automaton(automaton.clone());
    let outcome =
        judge(Subject::of(construction), &input, word, Effort::THOROUGH, STEPS_FOR_ONE_CASE)?;
    match outcome.run.filter(|_| outcome.is_decided()) {
        _ if !outcome.failures.is_empty() => Err(CheckError::Failed(outcome.failures)),
        run => run.ok_or(CheckError::OutOfBudget),
    }
}
