//! Deciding one input on all words: `hennie prove`.

use std::time::Duration;

use super::any_subject::AnySubject;
use super::checkers::checker_for;
use super::proof::{Decision, Proof};
use crate::construction::{BuildError, Construction};
use crate::model::{Automaton, Deadline, Document};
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

/// [`prove`], with a budget that the command sets.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Prover {
    /// The most machine steps.
    pub max_steps: u64,
    /// The most bytes, as estimated from the numbers of things stored.
    pub max_memory: usize,
    /// The most time.
    pub max_time: Option<Duration>,
}

impl Default for Prover {
    fn default() -> Self {
        Prover { max_steps: 10_000_000_000, max_memory: 512 << 20, max_time: None }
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
        let (memory, proof_memory) = (self.max_memory / 4, self.max_memory - self.max_memory / 4);
        let (count, count_for_the_user) =
            (Budget::LONG_COUNT, self.max_steps / tuning::EFFORT_OF_A_NEW_ROW);
        let budget = Budget {
            steps: self.max_steps,
            memory,
            proof_memory,
            entries_to_count: count,
            entries_for_user_claim: count_for_the_user,
            ..Budget::PROOF
        };
        // The last fifth of the time is for trying words, if no proof has closed.
        let for_the_proof = Deadline::after(self.max_time.map(|time| time / 5 * 4));
        Deadline::after(self.max_time)
            .enforce(|| checker_for(subject, input, budget).decide(&language, &for_the_proof))
    }
}

#[cfg(test)]
mod tests {
    use std::time::Duration;

    use serde_json::json;

    use super::Prover;
    use crate::check::prove::Proof;
    use crate::check::{Property, Status};
    use crate::construction::Construction;
    use crate::model::{Automaton, Kind};
    use crate::support::{Outside, listed, named, one_way, table};

    #[test]
    fn with_no_bound_and_no_claim_it_is_undecided_and_then_sampled() {
        // It goes back to ⊢ after each letter, so its visits have no bound.
        let rows = ["s ⊢ f ⊢ R", "f x f x R", "f a t x L", "t x t x L", "t ⊢ f ⊢ R"];
        let shuttle = listed(table(true, &rows, json!({})));
        let subject = (&shuttle as &dyn Construction).into();
        let mut prover = Prover { max_steps: 30_000_000, ..Prover::default() };

        let everything = one_way(1, 1, &[0], &[(0, 0, 0)]);
        let decision = prover.decide(&subject, &everything.into()).unwrap();
        assert!(matches!(decision.proof, Proof::Undecided { .. }));
        let agreement = decision.evidence.of(Property::Agreement);
        assert!(agreement.status == Status::Undecided && agreement.cases > 100);

        // No memory for a proof, and an automaton that rejects from seven letters on.
        prover.max_memory = 0;
        let chain: Vec<_> = (0..6).map(|state| (state, 0, state + 1)).collect();
        let short = one_way(7, 1, &[0, 1, 2, 3, 4, 5, 6], &chain);
        let proof = prover.decide(&subject, &short.into()).unwrap().proof;
        assert!(matches!(&proof, Proof::Refuted { word, .. } if word.len() == 7), "{proof:?}");
    }

    #[test]
    fn counters_are_proved_only_if_there_was_time_to_go_through_them() {
        let counted = Outside(Kind::OneWay, |automaton: &Automaton| {
            named("1nfa-wrdhm-long").build(automaton).unwrap().with_counters(1_234_567)
        });
        let status = |time| {
            let prover = Prover { max_time: time, ..Prover::default() };
            let subject = (&counted as &dyn Construction).into();
            let decision =
                prover.decide(&subject, &one_way(1, 1, &[0], &[(0, 0, 0)]).into()).unwrap();
            decision.evidence.of(Property::WeightReducing).status
        };
        assert_ne!(status(Some(Duration::ZERO)), Status::Proved);
        assert_eq!(status(None), Status::Proved);
    }
}
