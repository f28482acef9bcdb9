//! What a machine is compared with.

use super::failure::Failure;
use crate::model::{Automaton, Claims, Letter, Operands, Run, Word, was_cut_short};
use crate::oracle;

/// Knows what one machine must do on each word. An [`Automaton`] is one, by way of the oracle.
pub trait Reference {
    /// What the `run` on `word` should have been like. The machine makes these `claims`, and was
    /// given `max_steps`.
    fn expect(&mut self, word: &[Letter], run: &Run, claims: Claims, max_steps: u64)
    -> Expectation;

    /// A further check of a word on which the machine halted and all else held.
    fn audit(&mut self, _word: &[Letter]) -> Option<Failure> {
        None
    }

    /// For a report's statistics: the most returns to one cell in a shortest run that accepts `word`,
    /// or 0 if it is accepted without any.
    fn returns_needed(&self, _word: &[Letter]) -> usize {
        0
    }
}

/// What a run on one word must be like.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Expectation {
    /// The claims that bind on this word.
    pub claims: Claims,
    /// Whether the machine must halt.
    pub halts: bool,
    /// The right verdict, if there is one. It binds from `claims.agrees_from` letters on.
    pub verdict: Option<bool>,
    /// The steps up to halting, for a machine that must follow another one step for step.
    pub steps: Option<u64>,
    /// The letters that it must leave where the word was.
    pub output: Option<Word>,
    /// Whether its visits are those that the subject's declared bound is about.
    pub(crate) counts_toward_declared_bound: bool,
}

impl Expectation {
    /// Halting and the claims, and no more.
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

impl Reference for Automaton {
    fn expect(&mut self, word: &[Letter], _: &Run, claims: Claims, _: u64) -> Expectation {
        let verdict = oracle::accepts_before_deadline(self, word);
        Expectation { verdict, ..Expectation::new(claims) }
    }

    fn returns_needed(&self, word: &[Letter]) -> usize {
        // On a larger graph, this would cost more than the run did.
        let is_cheap = self.transitions().len().saturating_mul(word.len()) <= 1 << 20;
        if !self.is_two_way() || !is_cheap || oracle::accepts_without_left_moves(self, word) {
            return 0;
        }
        oracle::deepest_return(&oracle::accepting_run(self, word).unwrap_or_default())
    }
}

impl Reference for Operands {
    fn expect(&mut self, word: &[Letter], _: &Run, claims: Claims, _: u64) -> Expectation {
        let accepted = oracle::operation::result_contains(self, word);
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
