//! What a machine is compared with.
//!
//! A [`Reference`] knows the right behaviour of one machine. After each run, the checker asks it
//! for an [`Expectation`], and holds the run to that. The reference of a construction is the input
//! automaton, whose verdicts come from the [oracle]. A lemma brings a reference of its own, such as
//! the machine that the lemma's machine wraps.

use super::failure::Failure;
use crate::model::{Automaton, Claims, Letter, Operands, Run, Word, was_cut_short};
use crate::oracle;

/// Knows what one machine must do on each word. An [`Automaton`] is one, by way of the oracle.
///
/// A reference must share no code with its machine, since a fault in shared code would cancel out.
/// It may be asked about any words in any order, and about one word more than once.
pub trait Reference {
    /// What the machine's `run` on `word` should have been like.
    ///
    /// The machine makes these `claims`. Pass them on to [`Expectation::new`], with any change that
    /// this word calls for. The machine was given `max_steps` steps, which is also a fair limit for
    /// a reference that runs a machine itself. A reference that cannot tell the verdict should give
    /// none, and the word then counts neither for nor against agreement.
    fn expect(&mut self, word: &[Letter], run: &Run, claims: Claims, max_steps: u64)
    -> Expectation;

    /// An extra check of the reference's own, which gives what it finds wrong on `word`. Lemma 3's
    /// reference, for example, compares the tables after each letter. The check is called only if
    /// the machine halted on `word` and broke nothing else. By default it finds nothing.
    fn audit(&mut self, _word: &[Letter]) -> Option<Failure> {
        None
    }

    /// How much an automaton must move left to accept `word`: the most times that a shortest
    /// accepting run returns to one cell from the left. It is 0 if no left move is needed, or if
    /// the number is not known, which is the default.
    ///
    /// This is asked only about accepted words, and only a report's statistics use it.
    fn returns_needed(&self, _word: &[Letter]) -> usize {
        0
    }
}

/// What a run on one word must be like.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Expectation {
    /// The claims that apply to this word.
    pub claims: Claims,
    /// Whether the machine must halt.
    pub halts: bool,
    /// Whether the machine must accept, or `None` if either verdict will do. The machine is not
    /// held to this on a word that is shorter than `claims.agrees_from`.
    pub verdict: Option<bool>,
    /// The exact steps up to halting, for a machine that must follow another one step for step.
    pub steps: Option<u64>,
    /// For a machine that computes an output, the letters that it must leave on the cells where the
    /// word was. They are compared only if there is a `verdict` too.
    pub output: Option<Word>,
    /// Whether the subject's declared bound on visits, which is a polynomial in n, is about this
    /// run. Only such runs count in a report's most visits for each n. It is false, for example, if
    /// a lemma is run inside a larger machine, whose visits are not the lemma's.
    pub(crate) counts_toward_declared_bound: bool,
}

impl Expectation {
    /// The expectation that the machine halts and keeps its `claims`, with either verdict.
    pub fn new(claims: Claims) -> Self {
        Expectation {
            claims,
            halts: true,
            verdict: None,
            steps: None,
            output: None,
            counts_toward_declared_bound: true,
        }
    }

    /// This expectation, with the verdict that the machine must give.
    #[must_use]
    pub fn with_verdict(self, accepted: bool) -> Self {
        Expectation { verdict: Some(accepted), ..self }
    }
}

/// `returns_needed` counts only if the automaton's transitions times the word's letters are at most
/// this many. On a larger graph of configurations, counting would cost more than the run did.
const MOST_EDGES_TO_COUNT_RETURNS: usize = 1 << 20;

/// The machine must accept the words that the automaton accepts.
impl Reference for Automaton {
    fn expect(&mut self, word: &[Letter], _: &Run, claims: Claims, _: u64) -> Expectation {
        let verdict = oracle::accepts_before_deadline(self, word);
        Expectation { verdict, ..Expectation::new(claims) }
    }

    fn returns_needed(&self, word: &[Letter]) -> usize {
        let edges = self.transitions().len().saturating_mul(word.len());
        if !self.is_two_way()
            || edges > MOST_EDGES_TO_COUNT_RETURNS
            || oracle::accepts_without_left_moves(self, word)
        {
            return 0;
        }
        oracle::deepest_return(&oracle::accepting_run(self, word).unwrap_or_default())
    }
}

/// The result must accept the words that the operation gives on these operands, such as their
/// union.
impl Reference for Operands {
    fn expect(&mut self, word: &[Letter], _: &Run, claims: Claims, _: u64) -> Expectation {
        let accepted = oracle::operation::result_contains(self, word);
        // If the deadline cut the oracle short, its answer means nothing.
        let verdict = if was_cut_short() { None } else { Some(accepted) };
        Expectation { verdict, ..Expectation::new(claims) }
    }
}

/// The reference of a machine that has nothing to agree with, and is held to its claims alone.
pub(super) struct ClaimsOnlyReference;

impl Reference for ClaimsOnlyReference {
    fn expect(&mut self, _: &[Letter], _: &Run, claims: Claims, _: u64) -> Expectation {
        Expectation::new(claims)
    }
}
