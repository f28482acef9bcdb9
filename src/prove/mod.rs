//! A proof for all words, from the machine's steps alone.
//!
//! A machine that visits no cell more than k times accepts a regular language, so whether it agrees
//! with an automaton can be decided. The prover knows nothing of how the machine was built.
//!
//! | stage | file |
//! |---|---|
//! | A method turns the machine into an NFA in which each word has one path. | `graph`; `frames`, `crossing`, `determinized` |
//! | The product with the automaton's DFA closes, or leads to a shortest suspect. | `product` |
//! | If it closes, the most visits to a cell are a longest path. | `visits` |
//! | The methods take turns, and an ordinary run confirms each suspect. | `attempt`, `meter` |
//! | If none closes, words are tried. | `sample` |

mod answer;
mod attempt;
mod crossing;
mod determinized;
mod frames;
mod graph;
mod meter;
mod product;
mod sample;
mod visits;

use std::time::Duration;

use crate::automaton::Automaton;
use crate::check::{AnySubject, Budget, Evidence, Harness, Ledger, NoMachine, Obstacle, Property};
use crate::clock::Deadline;
use crate::construction::{BuildError, Construction};
use crate::document::Document;
use crate::machine::Claims;
use crate::oracle::Language;
pub use answer::{Proof, ProofMethod};
pub(crate) use attempt::{Attempted, attempt};

/// A [`Proof`], with what it took and what it covers.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Decision {
    /// The answer.
    pub proof: Proof,
    /// Which properties are proved, and which were only sampled on the way.
    pub evidence: Evidence,
    /// What the machine claims.
    pub claims: Claims,
    /// The machine steps taken.
    pub steps: u64,
}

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
    Ok(Prover::default().decide(&construction.into(), automaton)?.proof)
}

/// [`prove`], with a budget of your own.
///
/// ```
/// # let automaton = hennie::Automaton::open("examples/automata/ends-in-ab.jff")?;
/// let mut prover = hennie::Prover::default();
/// prover.memory = 0;
/// let decision = prover.decide(&hennie::subject("2nfa-wrdtm")?, &automaton)?;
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
    /// Decides whether the machine that `subject` builds for `automaton` is right on every word.
    ///
    /// # Errors
    /// If it builds none, or is a lemma, whose machine has no language to agree with.
    pub fn decide(
        &self,
        subject: &AnySubject,
        automaton: &Automaton,
    ) -> Result<Decision, BuildError> {
        self.decide_on(subject, &automaton.clone().into())
    }

    /// The same for any input, such as the operands of a [`Routine`](crate::Routine).
    ///
    /// # Errors
    /// As for [`Prover::decide`].
    pub fn decide_on(
        &self,
        subject: &AnySubject,
        input: &Document,
    ) -> Result<Decision, BuildError> {
        // The runs that confirm a proof are made while its tables are still there.
        let (memory, proof_memory) = (self.memory / 4, self.memory - self.memory / 4);
        let budget = Budget { steps: self.steps, memory, proof_memory, ..Budget::PROOF };
        // The last fifth of the time is for trying words, if no proof has closed.
        let for_the_proof = Deadline::after(self.time.map(|time| time / 5 * 4));
        Deadline::after(self.time).enforce(|| decide(subject, input, budget, &for_the_proof))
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
        attempt::attempt_by(vec![method], harness, &Language::Of(automaton.clone()), budget).proof
    }
}

/// If no proof closes within `budget` and by the deadline `for_the_proof`, words are sampled.
pub(crate) fn decide(
    subject: &AnySubject,
    input: &Document,
    budget: Budget,
    for_the_proof: &Deadline,
) -> Result<Decision, BuildError> {
    let no_language = || {
        let name = subject.name();
        BuildError::Failed(format!(
            "{name} is a lemma, and has no automaton to agree with; use `hennie verify`"
        ))
    };
    if subject.profile().is_lemma {
        return Err(no_language());
    }
    let mut ledger = Ledger::of_one_input(input.states());
    let proof = match Harness::open(subject, input, budget) {
        Ok(harness) => {
            let language = subject.language(input).ok_or_else(no_language)?;
            return Ok(decide_in(harness, &language, budget, for_the_proof));
        }
        Err(NoMachine::Panicked(failure)) => {
            ledger.note_a_panic();
            Proof::of_the_table(failure)
        }
        Err(NoMachine::Refused(BuildError::TooLarge(reason) | BuildError::TooSlow(reason))) => {
            ledger.note_no_result(Obstacle::NoMachine { why: reason.clone() });
            ledger.doubt(Property::Agreement, Obstacle::OpenProof { why: reason.clone() });
            Proof::Undecided { reason }
        }
        Err(NoMachine::Refused(error)) => return Err(error),
    };
    Ok(Decision { proof, evidence: ledger.evidence, claims: Claims::default(), steps: 0 })
}

fn decide_in(
    mut harness: Harness,
    language: &Language,
    budget: Budget,
    for_the_proof: &Deadline,
) -> Decision {
    let on_table = std::mem::take(&mut harness.on_table).into_iter().next();
    let Attempted { mut proof, steps, .. } =
        for_the_proof.enforce(|| attempt(&mut harness, language, budget));
    if matches!(proof, Proof::Undecided { .. }) {
        proof = sample::refutation(&mut harness, language, budget.steps).unwrap_or(proof);
    }
    proof = match (proof, on_table) {
        (Proof::Refuted { failure, .. }, Some(own)) if failure.property.is_cumulative() => {
            Proof::of_the_table(own)
        }
        (Proof::Refuted { word, failure, is_shortest: false }, _)
            if !failure.property.is_cumulative() =>
        {
            sample::shortened(&mut harness, language, budget.steps, word, failure)
        }
        // What is written down can also be wrong in rows that no run uses.
        (Proof::Proved { .. } | Proof::Undecided { .. }, Some(failure)) => {
            Proof::of_the_table(failure)
        }
        (proof, _) => proof,
    };
    let claims = harness.built().claims();
    let mut ledger = harness.into_ledger();
    if let Proof::Undecided { reason } = &proof {
        for &property in Property::ALL {
            if ledger.is_claimed(property) && !ledger.is_proved(property) {
                ledger.doubt(property, Obstacle::OpenProof { why: reason.clone() });
            }
        }
    }
    Decision { proof, claims, steps, evidence: ledger.evidence }
}
