//! Deciding one input on all words: `hennie prove`.

use std::rc::Rc;
use std::time::Duration;

use super::prove::{Decision, Proof, ProofMethod, attempt_by};
use super::{AnySubject, Harness, open};
use crate::model::{Automaton, Deadline, Document};
use crate::oracle::Language;
use crate::paper::{BuildError, Construction};
use crate::tuning::{self, Budget};

/// Decides whether the machine for `automaton` is right on every word, within 512 MiB and 10¹⁰ steps.
///
/// # Errors
/// If the construction gives no machine.
///
/// ```
/// use hennie::{Automaton, Proof, construction, prove};
///
/// let ends_in_a = Automaton::from_json(
///     r#"{"kind": "1nfa", "alphabet": ["a", "b"], "states": ["p", "q"], "initial": "p", "final": ["q"],
///         "transitions": [["p", "a", "p"], ["p", "b", "p"], ["p", "a", "q"]]}"#,
/// )?;
/// let proof = prove(construction("2nfa-wrdtm").unwrap(), &ends_in_a)?;
/// assert!(matches!(proof, Proof::Proved { look_back: 6, .. }));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn prove(construction: &dyn Construction, automaton: &Automaton) -> Result<Proof, BuildError> {
    Ok(Prover::default().decide(&construction.into(), &automaton.clone().into())?.proof)
}

/// [`prove`], with a budget of your own.
///
/// ```
/// # let automaton = hennie::Automaton::open("examples/automata/ends-in-ab.jff")?;
/// let mut prover = hennie::Prover::default();
/// prover.memory = 0;
/// let decision = prover.decide(&hennie::subject("2nfa-wrdtm")?, &automaton.into())?;
/// assert!(matches!(decision.proof, hennie::Proof::Undecided { .. }));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Prover {
    /// The most machine steps.
    pub steps: u64,
    /// The most bytes, as estimated from the numbers of things stored.
    pub memory: usize,
    /// The most time.
    pub time: Option<Duration>,
}

impl Default for Prover {
    fn default() -> Self {
        Prover { steps: 10_000_000_000, memory: 512 << 20, time: None }
    }
}

impl Prover {
    /// Decides whether the machine that `subject` builds for `input` is right on every word.
    ///
    /// # Errors
    /// If it builds none, or is a lemma, whose machine has no language to agree with.
    pub fn decide(&self, subject: &AnySubject, input: &Document) -> Result<Decision, BuildError> {
        let no_language = || {
            let why = "is a lemma, and has no automaton to agree with; use `hennie verify`";
            BuildError::Failed(format!("{} {why}", subject.name()))
        };
        if subject.profile().is_lemma {
            return Err(no_language());
        }
        subject.builder_for(input)?;
        let language = subject.language(input).ok_or_else(no_language)?;
        // The runs that confirm a proof are made while its tables are still there.
        let (memory, proof_memory) = (self.memory / 4, self.memory - self.memory / 4);
        let (count, count_for_the_user) =
            (Budget::LONG_COUNT, self.steps / tuning::EFFORT_OF_A_NEW_ROW);
        let budget = Budget {
            steps: self.steps,
            memory,
            proof_memory,
            count,
            count_for_the_user,
            ..Budget::PROOF
        };
        // The last fifth of the time is for trying words, if no proof has closed.
        let for_the_proof = Deadline::after(self.time.map(|time| time / 5 * 4));
        Deadline::after(self.time)
            .enforce(|| open(subject, input, budget).decide(&language, &for_the_proof))
    }

    /// One method alone, for the test that holds the methods to each other.
    #[doc(hidden)]
    pub fn attempt_by(
        &self,
        method: ProofMethod,
        harness: &mut Harness,
        automaton: &Automaton,
    ) -> Proof {
        let budget = Budget { steps: self.steps, proof_memory: self.memory, ..Budget::PROOF };
        let (built, language) = (Rc::clone(&harness.built), Language::Of(automaton.clone()));
        attempt_by(vec![method], harness, &built, &language, budget).proof
    }
}
