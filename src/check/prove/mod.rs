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
mod visits;

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::guard::guarded;
use super::{Effort, Failure, Refusal, Subject, Trial};
use crate::automaton::{Automaton, Letter, Word};
use crate::case::Input;
use crate::construction::{BuildError, Construction};
use crate::oracle::{Dfa, DfaState};
use frames::{Frames, Stuck, Target};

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

#[derive(Clone, Copy)]
pub(crate) struct ProofBudget<'a> {
    pub steps: u64,
    /// In bytes, as estimated from the numbers of things stored.
    pub memory: usize,
    pub cancelled: &'a dyn Fn() -> bool,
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
    let budget = ProofBudget { steps: 10_000_000_000, memory: 512 << 20, cancelled: &|| false };
    Ok(prove_within(Subject::of(construction), automaton, budget)?.0)
}

/// The answer, and the steps that it took.
pub(crate) fn prove_within(
    subject: Subject,
    automaton: &Automaton,
    budget: ProofBudget,
) -> Result<(Proof, u64), BuildError> {
    let trial = match Trial::open(subject, &Input::Automaton(automaton.clone()), Effort::QUICK) {
        Ok(trial) => trial,
        Err(Refusal::Panic(failure)) => {
            return Ok((Proof::Refuted { word: Word::new(), failure }, 0));
        }
        Err(Refusal::Build(BuildError::TooLarge(reason))) => {
            return Ok((Proof::Undecided { reason }, 0));
        }
        Err(Refusal::Build(error)) => return Err(error),
    };
    let frames = Frames::new(&trial.built, automaton.alphabet(), budget);
    let mut prover = Prover {
        trial,
        frames,
        dfa: Dfa::new(automaton),
        budget,
        nodes: IndexSet::default(),
        parents: Vec::new(),
    };
    let proof = prover.decide();
    Ok((proof, prover.frames.steps))
}

/// A state of the product: where the machine and the automaton stand after a word, and its length
/// up to the threshold.
type Node = (Target, DfaState, usize);

struct Prover<'a> {
    trial: Trial,
    frames: Frames<'a>,
    dfa: Dfa,
    budget: ProofBudget<'a>,
    /// In the order of their shortest words, each with the node and the letter before it.
    nodes: IndexSet<Node, FxBuildHasher>,
    parents: Vec<(usize, Letter)>,
}

impl Prover<'_> {
    fn decide(&mut self) -> Proof {
        let proof = loop {
            match self.explore() {
                Ok(None) => break self.conclude(),
                Ok(Some(suspect)) => break self.confirm(suspect, "a run that leaves every frame"),
                Err((Stuck::LookBack, word)) if self.frames.widen(&word) => {}
                Err((Stuck::LookBack, word)) => break self.confirm(word, "no bounded look-back"),
                Err((Stuck::Budget(what), _)) => {
                    break Proof::Undecided { reason: self.frames.explain(what) };
                }
            }
        };
        // A written table can also break a rule in rows that no run uses.
        let unused_row =
            || self.trial.built.table.as_ref().and_then(|_| self.trial.table().into_iter().next());
        match proof {
            Proof::Refuted { .. } => proof,
            _ => {
                unused_row().map_or(proof, |failure| Proof::Refuted { word: Word::new(), failure })
            }
        }
    }

    /// The first word on which something seems wrong, or `None` if the search closes.
    fn explore(&mut self) -> Result<Option<Word>, (Stuck, Word)> {
        let (threshold, letters) = (self.trial.built.claims.agrees_from, self.frames.letters());
        let start = guarded(|| self.frames.start())
            .unwrap_or(Ok(Target::Suspect))
            .map_err(|stuck| (stuck, Word::new()))?;
        (self.nodes, self.parents) = (IndexSet::from_iter([(start, 0, 0)]), vec![(0, 0)]);
        let mut index = 0;
        while let Some(&(target, state, length)) = self.nodes.get_index(index) {
            self.frames
                .check_budget(80 * self.nodes.len() + 24 * self.dfa.work as usize)
                .map_err(|stuck| (stuck, Word::new()))?;
            match self.follow(index, target, None)? {
                Target::Halted(accepted)
                    if length < threshold || accepted == self.dfa.accepts(state) => {}
                _ => return Ok(Some(self.word(index))),
            }
            for letter in 0..letters {
                let node = (
                    self.follow(index, target, Some(letter))?,
                    self.dfa.next(state, letter),
                    threshold.min(length + 1),
                );
                if self.nodes.insert(node) {
                    self.parents.push((index, letter));
                }
            }
            index += 1;
        }
        Ok(None)
    }

    /// Where the machine stands after one more letter, or after the end of the word.
    fn follow(
        &mut self,
        index: usize,
        target: Target,
        letter: Option<Letter>,
    ) -> Result<Target, (Stuck, Word)> {
        let Target::Frame(frame) = target else { return Ok(target) };
        let next = guarded(|| self.frames.follow(frame, letter)).unwrap_or(Ok(Target::Suspect));
        next.map_err(|stuck| (stuck, self.word(index).into_iter().chain(letter).collect()))
    }

    fn word(&self, mut index: usize) -> Word {
        let mut word = Word::new();
        while index > 0 {
            word.push(self.parents[index].1);
            index = self.parents[index].0;
        }
        word.reverse();
        word
    }

    /// Only an ordinary run refutes. If it finds nothing, the trouble was `otherwise`.
    fn confirm(&mut self, word: Word, otherwise: &str) -> Proof {
        let outcome = self.trial.word(&word, self.budget.steps, self.budget.cancelled);
        match outcome.failures.into_iter().next() {
            Some(failure) => Proof::Refuted { word, failure },
            None => Proof::Undecided { reason: self.frames.explain(otherwise) },
        }
    }

    /// The search has closed. The busiest word is run too, which checks the claimed visits and this count.
    fn conclude(&mut self) -> Proof {
        let (max_visits, frame, suffix) = visits::most(&self.frames);
        let index = self.nodes.iter().position(|node| Some(node.0) == frame.map(Target::Frame));
        let word = [self.word(index.unwrap_or(0)), suffix].concat();
        let outcome = self.trial.word(&word, self.budget.steps, self.budget.cancelled);
        match (outcome.failures.into_iter().next(), outcome.run) {
            (Some(failure), _) => Proof::Refuted { word, failure },
            (None, Some(run)) if run.accepted().is_some() && run.max_visits == max_visits => {
                Proof::Proved {
                    max_visits,
                    word,
                    look_back: self.frames.look_back,
                    frames: self.frames.len(),
                }
            }
            _ => Proof::Undecided {
                reason: "the run on the busiest word did not confirm its count of visits"
                    .to_owned(),
            },
        }
    }
}
