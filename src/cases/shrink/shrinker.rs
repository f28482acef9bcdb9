//! The greedy search for a smaller failing case.
//!
//! The edits of a case come in numbered *passes*. The shrinker proposes the edits of one pass in
//! order. When the caller accepts one, because it still fails, the same pass starts again on the
//! new case. A pass that runs out of edits is followed by the next one. But if that pass has had an
//! edit accepted, the shrinker goes back to pass 0, since the earlier passes may succeed on the new
//! case.
//!
//! Shrinking ends at a local minimum, where no edit of any pass is accepted.

use crate::model::Case;

/// The smaller cases that one pass of shrinking tries, in order. They are made lazily, since there
/// may be very many.
pub(crate) type SmallerCases<I> = Box<dyn Iterator<Item = Case<I>>>;

/// Proposes edits of the smallest failing case so far. The caller says which of them still fail.
pub(crate) struct Shrinker<I> {
    /// The smallest case that is known to fail.
    pub best: Case<I>,
    /// The number of the current pass.
    pass: usize,
    /// The edits of `best` that the current pass has yet to propose, or `None` if they have not
    /// been listed yet.
    remaining_edits: Option<SmallerCases<I>>,
    /// How many edits of `best` the current pass has proposed.
    proposed_count: usize,
    /// Whether an edit of the current pass has been accepted.
    pass_has_succeeded: bool,
}

/// The iterator of edits cannot be cloned. So a clone lists the edits anew when it needs them, and
/// skips those that were already proposed.
impl<I: Clone> Clone for Shrinker<I> {
    fn clone(&self) -> Self {
        Shrinker { best: self.best.clone(), remaining_edits: None, ..*self }
    }
}

impl<I: 'static> Shrinker<I> {
    /// Starts from a `case` that fails.
    pub fn new(case: Case<I>) -> Self {
        Shrinker {
            best: case,
            pass: 0,
            remaining_edits: None,
            proposed_count: 0,
            pass_has_succeeded: false,
        }
    }

    /// The next case to try, or `None` at a local minimum. If the case still fails, the caller
    /// passes it to [`Shrinker::accept`]. Otherwise the caller just asks again.
    ///
    /// `smaller(case, pass)` gives the edits of that pass, or `None` if there is no such pass. It
    /// must give the same edits whenever it is asked the same thing.
    pub fn propose(
        &mut self,
        smaller: impl Fn(&Case<I>, usize) -> Option<SmallerCases<I>>,
    ) -> Option<Case<I>> {
        loop {
            if self.remaining_edits.is_none() {
                let edits = smaller(&self.best, self.pass)?;
                self.remaining_edits = Some(Box::new(edits.skip(self.proposed_count)));
            }
            if let Some(edit) = self.remaining_edits.as_mut()?.next() {
                self.proposed_count += 1;
                return Some(edit);
            }

            // Pass 0 has no earlier pass to go back to.
            let starts_over = self.pass_has_succeeded && self.pass > 0;
            self.pass = if starts_over { 0 } else { self.pass + 1 };
            self.pass_has_succeeded = false;
            self.forget_the_edits();
        }
    }

    /// Records that `case`, which was proposed, still fails. It becomes the case that is edited.
    pub fn accept(&mut self, case: Case<I>) {
        self.best = case;
        self.pass_has_succeeded = true;
        self.forget_the_edits();
    }

    /// Makes the next proposal the first edit of the current pass.
    fn forget_the_edits(&mut self) {
        self.remaining_edits = None;
        self.proposed_count = 0;
    }
}
