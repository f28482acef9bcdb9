//! Any source of cases as a proptest strategy, which shrinks by editing the value.

use std::fmt::{self, Debug};

use proptest::prelude::Rng;
use proptest::strategy::{NewTree, Strategy, ValueTree};
use proptest::test_runner::TestRunner;

use crate::cases::generate::{Choices, SeededChoices};
use crate::cases::shrink::{Shrinker, SmallerCases};
use crate::model::Case;

pub(super) trait CaseGenerator: Clone + Debug {
    type Input: Clone + Debug + 'static;

    /// `None` if these choices lead to no case.
    fn draw(&self, choices: &mut dyn Choices) -> Option<Case<Self::Input>>;

    fn smaller(&self, case: &Case<Self::Input>, pass: usize) -> Option<SmallerCases<Self::Input>>;

    /// Whether an edit has stayed within what is drawn.
    fn includes(&self, input: &Self::Input) -> bool;
}

#[derive(Clone, Debug)]
pub(super) struct CaseStrategy<S>(pub S);

impl<S: CaseGenerator> Strategy for CaseStrategy<S> {
    type Tree = CaseValueTree<S>;
    type Value = Case<S::Input>;

    fn new_tree(&self, runner: &mut TestRunner) -> NewTree<Self> {
        loop {
            if let Some(case) = self.0.draw(&mut SeededChoices::new(runner.rng().next_u64(), 0)) {
                let (source, shrinker) = (self.0.clone(), Shrinker::new(case));
                return Ok(CaseValueTree { source, shrinker, proposed: None, passed: 0 });
            }
            runner.reject_local("the input has no case")?;
        }
    }
}

#[derive(Clone)]
pub(super) struct CaseValueTree<S: CaseGenerator> {
    source: S,
    shrinker: Shrinker<S::Input>,
    proposed: Option<Case<S::Input>>,
    /// How many proposals in a row have passed.
    passed: u32,
}

/// proptest wants `complicate` to lead back soon to the case that failed. The edits then go on
/// where they were.
const MOST_IN_A_ROW: u32 = 16;

impl<S: CaseGenerator> CaseValueTree<S> {
    fn propose(&mut self) -> Option<Case<S::Input>> {
        let CaseValueTree { source, shrinker, .. } = self;
        std::iter::from_fn(|| shrinker.propose(|case, pass| source.smaller(case, pass)))
            .find(|case| source.includes(&case.input))
    }
}

impl<S: CaseGenerator> Debug for CaseValueTree<S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Tree").field(&self.current()).finish()
    }
}

impl<S: CaseGenerator> ValueTree for CaseValueTree<S> {
    type Value = Case<S::Input>;

    fn current(&self) -> Self::Value {
        self.proposed.as_ref().unwrap_or(&self.shrinker.best).clone()
    }

    /// The current case failed.
    fn simplify(&mut self) -> bool {
        if let Some(failing) = self.proposed.take() {
            self.shrinker.accept(failing);
        }
        (self.proposed, self.passed) = (self.propose(), 0);
        self.proposed.is_some()
    }

    /// The current case passed.
    fn complicate(&mut self) -> bool {
        let was_proposed = self.proposed.take().is_some();
        self.passed += u32::from(was_proposed);
        if was_proposed && self.passed < MOST_IN_A_ROW {
            self.proposed = self.propose();
        }
        was_proposed
    }
}
