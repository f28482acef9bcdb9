//! Smaller cases, proposed by editing the value itself, whatever produced it.
//!
//! Edits come in *passes*, the cheap ones first. An edit is offered only if it lowers the case's
//! [`Rank`], so shrinking ends, and equal faults tend to end in the same normal form. This module
//! never runs a machine: whoever drives the [`Shrinker`] says which proposals still fail.

pub(crate) mod automaton;
mod draft;
mod expression;
pub(crate) mod machine;
pub(crate) mod moves;
pub(crate) mod operands;
pub(crate) mod start;
pub(crate) mod word;

use crate::model::{Case, Word};

/// The smaller cases that one pass of shrinking tries, in order.
pub(crate) type SmallerCases<I> = Box<dyn Iterator<Item = Case<I>>>;

/// Smaller is simpler. The fields count in their order.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Rank {
    states: usize,
    length: usize,
    transitions: usize,
    counts: Vec<usize>,
    word: Word,
    details: Vec<usize>,
}

/// Keeps the `edits` that rank below `case`, so that shrinking ends.
fn lower<I: 'static>(
    rank: fn(&Case<I>) -> Rank,
    case: &Case<I>,
    edits: impl Iterator<Item = Case<I>> + 'static,
) -> SmallerCases<I> {
    let before = rank(case);
    Box::new(edits.filter(move |edit| rank(edit) < before))
}

/// Offers edits of the smallest failing case so far. The caller says which of them still fail.
pub(crate) struct Shrinker<I> {
    pub best: Case<I>,
    pass: usize,
    edits: Option<SmallerCases<I>>,
    /// How many of this pass's edits have been proposed.
    taken: usize,
    /// Whether the current pass has succeeded, so that the earlier ones deserve another turn.
    progressed: bool,
}

/// A copy makes its edits anew when it needs them.
impl<I: Clone> Clone for Shrinker<I> {
    fn clone(&self) -> Self {
        Shrinker { best: self.best.clone(), edits: None, ..*self }
    }
}

impl<I: 'static> Shrinker<I> {
    pub fn new(case: Case<I>) -> Self {
        Shrinker { best: case, pass: 0, edits: None, taken: 0, progressed: false }
    }

    /// The next case to try, or `None` at a local minimum. `smaller` gives the edits of each pass.
    pub fn propose(
        &mut self,
        smaller: impl Fn(&Case<I>, usize) -> Option<SmallerCases<I>>,
    ) -> Option<Case<I>> {
        loop {
            if self.edits.is_none() {
                self.edits = Some(Box::new(smaller(&self.best, self.pass)?.skip(self.taken)));
            }
            if let Some(edit) = self.edits.as_mut()?.next() {
                self.taken += 1;
                return Some(edit);
            }
            let starts_over = std::mem::take(&mut self.progressed) && self.pass > 0;
            self.pass = if starts_over { 0 } else { self.pass + 1 };
            (self.edits, self.taken) = (None, 0);
        }
    }

    /// `case`, which was proposed, still fails.
    pub fn accept(&mut self, case: Case<I>) {
        (self.best, self.edits, self.taken, self.progressed) = (case, None, 0, true);
    }
}
