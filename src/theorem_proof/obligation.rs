//! One thing to prove in a proof for all automata, and the ways in which that can fail.
//!
//! An obligation is about one piece of a machine, such as Theorem 1's work for one letter, at one
//! size. Several theorems may rest on the same obligation, and it is then proved once.

use std::path::Path;
use std::sync::atomic::AtomicU64;

use crate::check::catch_panic;
use crate::model::Automaton;
use crate::model::induction::{Start, StepError};
use crate::symbolic::{Exhausted, Resources};

/// The work of proving one obligation.
type ProveFn = dyn Fn(&ObligationContext) -> ObligationResult + Send + Sync;

/// Something to prove about one piece of a machine.
pub(super) struct Obligation {
    /// Two obligations with one name must say the same thing, so the name has each number that the
    /// obligation depends on. The files of its questions are named after it.
    pub name: String,
    prove: Box<ProveFn>,
}

impl Obligation {
    pub fn new(
        name: String,
        prove: impl Fn(&ObligationContext) -> ObligationResult + Send + Sync + 'static,
    ) -> Self {
        Obligation { name, prove: Box::new(prove) }
    }

    /// Tries to prove the obligation. A panic, as of a faulty machine, leaves it unproved.
    pub fn prove(&self, context: &ObligationContext) -> ObligationResult {
        catch_panic(|| (self.prove)(context))
            .unwrap_or_else(|panic| Err(ObligationError::departure(panic.observed)))
    }
}

/// What an obligation is given for its work.
pub(super) struct ObligationContext<'a> {
    /// The [name](Obligation::name) of the obligation.
    pub name: &'a str,
    pub resources: &'a Resources,
    /// The folder in which to write each question for the solver, if the user asked for that.
    pub dimacs_folder: Option<&'a Path>,
    /// How many questions the solver has decided, in the whole proof.
    pub decided_questions: &'a AtomicU64,
    /// To be called whenever that count has risen.
    pub show_progress: &'a (dyn Fn() + Sync),
}

/// `Ok` means that the obligation is proved.
pub(super) type ObligationResult<T = ()> = Result<T, ObligationError>;

/// Why an obligation is not proved.
#[derive(Debug)]
pub(super) enum ObligationError {
    /// The machine does something that the proof does not allow. That is no refutation until a
    /// plain run confirms it, since a machine may be right for other reasons than the proof's.
    Departure {
        /// What the machine does, as a clause.
        what: String,
        /// Cases on which a plain run may show a failure, the likeliest first.
        candidates: Vec<CandidateCase>,
    },
    Exhausted(Exhausted),
    /// A question could not be written to its file. This is the whole message.
    NotWritten(String),
}

impl ObligationError {
    /// A departure that points to no particular case.
    pub fn departure(what: impl ToString) -> Self {
        ObligationError::Departure { what: what.to_string(), candidates: Vec::new() }
    }
}

impl From<Exhausted> for ObligationError {
    fn from(exhausted: Exhausted) -> Self {
        ObligationError::Exhausted(exhausted)
    }
}

impl From<StepError> for ObligationError {
    fn from(error: StepError) -> Self {
        ObligationError::departure(error)
    }
}

/// A case that may refute a theorem.
#[derive(Debug)]
pub(super) struct CandidateCase {
    /// The name of the [proof step](crate::induction::ProofStep) that can check the case. If the
    /// theorem has no such step, its whole machine is run on the start's word.
    pub step: &'static str,
    pub automaton: Automaton,
    pub start: Start,
}
