//! Makes a proptest [`Strategy`] of any of hennie's generators of cases.
//!
//! A *case* is an input, such as an automaton, with a word. proptest's own strategies shrink a
//! value by shrinking the parts that it was made from. The strategy here uses hennie's
//! [`Shrinker`], which edits the case itself, for example by removing a state. So proptest supplies
//! only a seed, and says which of the proposed cases still fail.

use std::fmt::{self, Debug};

use proptest::prelude::Rng;
use proptest::strategy::{NewTree, Strategy, ValueTree};
use proptest::test_runner::TestRunner;

use crate::cases::generate::{Choices, SeededChoices};
use crate::cases::shrink::{Shrinker, SmallerCases};
use crate::model::Case;

/// A way to draw cases and to shrink them, which is all that a [`CaseStrategy`] needs.
pub(super) trait CaseGenerator: Clone + Debug {
    /// The type of a case's input, such as an automaton.
    type Input: Clone + Debug + 'static;

    /// Draws one case. `choices` must be the only source of chance, so that proptest can draw a
    /// failing case again from its seed.
    ///
    /// The result is `None` if these choices lead to no case. The strategy then tries other
    /// choices, until proptest's limit on rejections is reached.
    fn draw(&self, choices: &mut dyn Choices) -> Option<Case<Self::Input>>;

    /// The edits of `case` in this `pass`, or `None` if there is no such pass. A *pass* is one
    /// group of edits. The passes are numbered from 0, with the largest edits first, and one may be
    /// empty.
    ///
    /// Each edit must be smaller than `case`, so that shrinking ends. The same arguments must give
    /// the same edits in the same order, since a cloned [`Shrinker`] asks for them again.
    fn smaller(&self, case: &Case<Self::Input>, pass: usize) -> Option<SmallerCases<Self::Input>>;

    /// Whether `input` is of the sort that this generator draws. An edit from
    /// [`smaller`](CaseGenerator::smaller) need not be: it may make a DFA nondeterministic, for
    /// example. The strategy skips such an edit, so the test never sees it.
    fn includes(&self, input: &Self::Input) -> bool;
}

/// The proptest strategy for the cases of the generator `G`.
#[derive(Clone, Debug)]
pub(super) struct CaseStrategy<G>(pub G);

impl<G: CaseGenerator> Strategy for CaseStrategy<G> {
    type Tree = CaseValueTree<G>;
    type Value = Case<G::Input>;

    fn new_tree(&self, runner: &mut TestRunner) -> NewTree<Self> {
        let CaseStrategy(generator) = self;
        // One seed has many independent streams of choices. Any of them would do here.
        let first_stream = 0;
        loop {
            let seed = runner.rng().next_u64();
            if let Some(case) = generator.draw(&mut SeededChoices::new(seed, first_stream)) {
                return Ok(CaseValueTree {
                    generator: generator.clone(),
                    shrinker: Shrinker::new(case),
                    proposed: None,
                    passed_in_a_row: 0,
                });
            }
            runner.reject_local("the input has no case")?;
        }
    }
}

/// One drawn case, and the state of its shrinking.
///
/// proptest runs its test on the [current](ValueTree::current) case. It calls
/// [`simplify`](ValueTree::simplify) if the test fails, and [`complicate`](ValueTree::complicate)
/// if the test passes. Each returns whether the current case has changed.
#[derive(Clone)]
pub(super) struct CaseValueTree<G: CaseGenerator> {
    generator: G,
    /// The source of edits. Its `best` is the smallest failing case so far, or at first the drawn
    /// case.
    shrinker: Shrinker<G::Input>,
    /// The smaller case that proptest is testing now. If there is none, proptest is given the
    /// shrinker's `best`.
    proposed: Option<Case<G::Input>>,
    /// How many proposed edits have passed the test since the last call of `simplify`.
    passed_in_a_row: u32,
}

/// After this many passing edits in a row, the failing case becomes current again, since proptest
/// requires that repeated calls of `complicate` soon lead back to that case. The test then fails
/// once more, and the next `simplify` goes on with the edits that have not been tried.
const MOST_PASSED_IN_A_ROW: u32 = 16;

impl<G: CaseGenerator> CaseValueTree<G> {
    /// The shrinker's next edit that the generator [includes](CaseGenerator::includes), or `None`
    /// if no edit is left.
    fn next_edit(&mut self) -> Option<Case<G::Input>> {
        loop {
            let edit = self.shrinker.propose(|case, pass| self.generator.smaller(case, pass))?;
            if self.generator.includes(&edit.input) {
                return Some(edit);
            }
        }
    }
}

impl<G: CaseGenerator> Debug for CaseValueTree<G> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Tree").field(&self.current()).finish()
    }
}

impl<G: CaseGenerator> ValueTree for CaseValueTree<G> {
    type Value = Case<G::Input>;

    fn current(&self) -> Self::Value {
        self.proposed.as_ref().unwrap_or(&self.shrinker.best).clone()
    }

    /// Keeps the current case, which has failed, as the best so far, and proposes an edit of it.
    fn simplify(&mut self) -> bool {
        if let Some(failing) = self.proposed.take() {
            self.shrinker.accept(failing);
        }
        self.proposed = self.next_edit();
        self.passed_in_a_row = 0;
        self.proposed.is_some()
    }

    /// Drops the current edit, which has passed. The next edit becomes current, or else the failing
    /// case does.
    fn complicate(&mut self) -> bool {
        if self.proposed.take().is_none() {
            return false;
        }
        self.passed_in_a_row += 1;
        if self.passed_in_a_row < MOST_PASSED_IN_A_ROW {
            self.proposed = self.next_edit();
        }
        true
    }
}
