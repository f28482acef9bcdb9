//! The way in to the prover, for `hennie prove` and for the library's [`prove`].
//!
//! The prover decides whether one machine is right on all words. This file only turns the user's
//! limits into a budget, a deadline for the proof and a later one for all the work, and makes the
//! subject's checker. It then calls [`Checker::decide`](super::checker::Checker::decide), which for
//! a machine or an automaton hands the work to the folder [`prove`](mod@super::prove).

use std::time::Duration;

use super::any_subject::AnySubject;
use super::checkers::checker_for;
use super::proof::{Decision, Proof};
use crate::construction::{BuildError, Construction};
use crate::model::{Automaton, Deadline, Document};
use crate::tuning::{self, Budget};

/// Decides whether the machine that `construction` builds for `automaton` is right on every word.
///
/// The proof may take about 512 MiB and 10¹⁰ steps of the machine. If that is too little, and no
/// failing word is found either, the answer is [`Proof::Undecided`].
///
/// # Errors
/// If the construction gives no machine.
///
/// ```
/// use hennie::{Automaton, Proof, construction, prove};
///
/// let ends_in_a = Automaton::from_json(
///     r#"{"kind": "1nfa", "alphabet": ["a", "b"],
///         "states": ["p", "q"], "initial": "p", "final": ["q"],
///         "transitions": [["p", "a", "p"], ["p", "b", "p"], ["p", "a", "q"]]}"#,
/// )?;
/// let proof = prove(construction("2nfa-wrdtm").unwrap(), &ends_in_a)?;
/// // The head never goes back more than 6 cells from the furthest cell that it has reached.
/// assert!(matches!(proof, Proof::Proved { look_back: 6, .. }));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn prove(construction: &dyn Construction, automaton: &Automaton) -> Result<Proof, BuildError> {
    let decision = Prover::default().decide(&construction.into(), &automaton.clone().into())?;
    Ok(decision.proof)
}

/// The limits of a proof. The command sets them from its options, and [`prove`] uses the default.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Prover {
    /// The most machine steps.
    pub max_steps: u64,
    /// The most bytes, as estimated from the numbers of things stored.
    pub max_memory: usize,
    /// The most time, or `None` for no limit.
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
    /// If the subject builds no machine, or is a lemma, whose machine has no language to agree
    /// with.
    pub fn decide(&self, subject: &AnySubject, input: &Document) -> Result<Decision, BuildError> {
        if subject.profile().is_lemma {
            return Err(no_language_error(subject));
        }
        // Only the error is wanted here, which says why the subject does not take this input.
        subject.builder_for(input)?;
        let budget = self.budget();

        // The last fifth of the time is for running single words, which can still refute the
        // machine, in case no proof has been found by then.
        let proof_deadline = Deadline::after(self.max_time.map(|time| time / 5 * 4));
        let deadline = Deadline::after(self.max_time);
        // Finding the language of an input that is a machine takes a proof of its own.
        let language = proof_deadline.enforce(|| subject.language(input, budget));
        let language = language.ok_or_else(|| no_language_error(subject))?;
        deadline.enforce(|| checker_for(subject, input, budget).decide(&language, &proof_deadline))
    }

    /// The checker's budget within these limits.
    pub fn budget(&self) -> Budget {
        // A proof has some single words checked by real runs, while all that it has explored is
        // still in memory. So those runs have to share the memory with the proof, and get a
        // quarter.
        let memory_for_runs = self.max_memory / 4;
        Budget {
            steps: self.max_steps,
            memory: memory_for_runs,
            proof_memory: self.max_memory - memory_for_runs,
            // A bound on the size is checked by counting the entries of the machine's table. For a
            // bound that the construction declares, the count stops at a fixed number of entries.
            entries_to_count: Budget::LONG_COUNT,
            // For a bound that the user claims, it may take about as long as `max_steps` steps.
            entries_for_user_claim: self.max_steps / tuning::EFFORT_OF_A_NEW_ROW,
            ..Budget::PROOF
        }
    }
}

/// The error for a `subject` whose machine has no language to agree with.
fn no_language_error(subject: &AnySubject) -> BuildError {
    let why = "is a lemma, and has no automaton to agree with; use `hennie verify`";
    BuildError::Failed(format!("{} {why}", subject.name()))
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

    /// The automaton that accepts every word over one letter.
    fn accepting_all_words() -> Automaton {
        let states = 1;
        let letters = 1;
        let finals = [0];
        // A move is its source, its letter and its target.
        let moves = [(0, 0, 0)];
        one_way(states, letters, &finals, &moves)
    }

    #[test]
    fn with_no_bound_and_no_claim_it_is_undecided_and_then_sampled() {
        // The machine accepts every word. It goes back to ⊢ after each letter, so its visits have
        // no bound. It starts in s, and f is final. A row has the state, the symbol read, the next
        // state, the symbol written and the direction.
        let rows = ["s ⊢ f ⊢ R", "f x f x R", "f a t x L", "t x t x L", "t ⊢ f ⊢ R"];
        let end_marked = true;
        let no_claims = json!({});
        // `listed` makes a construction that gives this table for every automaton.
        let shuttle = listed(table(end_marked, &rows, no_claims));
        let subject = (&shuttle as &dyn Construction).into();
        let mut prover = Prover { max_steps: 30_000_000, ..Prover::default() };

        let decision = prover.decide(&subject, &accepting_all_words().into()).unwrap();
        assert!(matches!(decision.proof, Proof::Undecided { .. }));
        let agreement = decision.evidence.of(Property::Agreement);
        assert_eq!(agreement.status, Status::Undecided);
        assert!(agreement.cases > 100);

        // With no memory for a proof, trying words still refutes the machine. This automaton
        // rejects from seven letters on.
        prover.max_memory = 0;
        let chain: Vec<_> = (0..6).map(|state| (state, 0, state + 1)).collect();
        let up_to_six_letters = one_way(7, 1, &[0, 1, 2, 3, 4, 5, 6], &chain);
        let proof = prover.decide(&subject, &up_to_six_letters.into()).unwrap().proof;
        assert!(matches!(&proof, Proof::Refuted { word, .. } if word.len() == 7), "{proof:?}");
    }

    #[test]
    fn counters_are_proved_only_if_there_was_time_to_go_through_them() {
        assert_ne!(weight_reducing_with_large_counters(Some(Duration::ZERO)), Status::Proved);
        assert_eq!(weight_reducing_with_large_counters(None), Status::Proved);
    }

    /// The status of `weight-reducing` after a proof within `max_time`, for a machine whose Lemma 1
    /// counters have over a million values.
    fn weight_reducing_with_large_counters(max_time: Option<Duration>) -> Status {
        let counted = Outside(Kind::OneWay, |automaton: &Automaton| {
            named("1nfa-wrdhm-long").build(automaton).unwrap().with_counters(1_234_567)
        });
        let subject = (&counted as &dyn Construction).into();
        let prover = Prover { max_time, ..Prover::default() };
        let decision = prover.decide(&subject, &accepting_all_words().into()).unwrap();
        decision.evidence.of(Property::WeightReducing).status
    }
}
