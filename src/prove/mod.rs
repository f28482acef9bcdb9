//! A proof for all words, from the machine's steps alone.
//!
//! Suppose the head never goes more than B cells back from the furthest cell that it has reached.
//! Then, on first reaching a cell, the state and the last B symbols decide all that follows. Those
//! *frames* are the states of a DFA, whose transitions are found by running the real machine.
//!
//! Breadth-first search explores its product with the oracle's DFA and a length counter that stops
//! at the claimed threshold. It closes, which is a proof, or meets a shortest word on which
//! something goes wrong, which an ordinary run must then confirm. If the head leaves a frame on the
//! left, the search starts again with a larger B.

mod frames;
mod product;
mod visits;

use std::time::{Duration, Instant};

use crate::automaton::{Automaton, Word};
use crate::check::{AnySubject, Effort, Evidence, Failure, Harness, NoMachine, Obstacle, Property};
use crate::construction::{BuildError, Construction};
use crate::machine::Claims;
use product::Product;

/// The answer about all words.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Proof {
    /// On every word the machine halts, keeps to its markers and to its claimed visits, and from
    /// its claimed length on agrees with the automaton.
    #[non_exhaustive]
    Proved {
        /// The most steps that any run takes on one cell.
        max_visits: u64,
        /// A word whose run takes that many.
        word: Word,
        /// How far the head ever goes back from the furthest cell that it has reached.
        look_back: usize,
        /// How many pairs of a state and that many cells occur.
        frames: usize,
    },
    /// An ordinary run on `word` shows `failure`.
    #[non_exhaustive]
    Refuted {
        /// A shortest word, if the failure is of agreement, halting or a row that is used.
        word: Word,
        /// What goes wrong.
        failure: Failure,
    },
    /// Neither.
    #[non_exhaustive]
    Undecided {
        /// Why not.
        reason: String,
    },
}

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
        let start = Instant::now();
        let cancelled = &|| self.time.is_some_and(|time| start.elapsed() > time);
        decide(subject, automaton, Budget { steps: self.steps, memory: self.memory, cancelled })
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Budget<'a> {
    pub steps: u64,
    pub memory: usize,
    pub cancelled: &'a dyn Fn() -> bool,
}

pub(crate) fn decide(
    subject: &AnySubject,
    automaton: &Automaton,
    budget: Budget,
) -> Result<Decision, BuildError> {
    if subject.profile().is_lemma {
        let name = subject.name();
        return Err(BuildError::Failed(format!(
            "{name} is a lemma, and has no automaton to agree with; use `hennie verify`"
        )));
    }
    let (proof, evidence) =
        match Harness::with_effort(subject, &automaton.clone().into(), Effort::QUICK) {
            Ok(harness) => return Ok(Product::new(harness, automaton, budget).decide()),
            Err(NoMachine::Panicked(failure)) => {
                (Proof::Refuted { word: Word::new(), failure }, Evidence::of_a_panic())
            }
            Err(NoMachine::Refused(BuildError::TooLarge(reason))) => {
                let mut evidence =
                    Evidence::without_a_machine(Obstacle::NoMachine { why: reason.clone() });
                evidence.doubt(Property::Agreement, Obstacle::OpenProof { why: reason.clone() });
                (Proof::Undecided { reason }, evidence)
            }
            Err(NoMachine::Refused(error)) => return Err(error),
        };
    Ok(Decision { proof, evidence, claims: Claims::default(), steps: 0 })
}
