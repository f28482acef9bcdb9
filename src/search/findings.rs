//! All that a search has found out about one subject.

use serde::{Deserialize, Serialize};

use super::{Checked, Tally};
use crate::check::Subject;
use crate::counterexample::{Archive, Counterexample};

/// The result of a [`Search`](crate::Search).
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Findings {
    pub(crate) name: String,
    pub(crate) tally: Tally,
    pub(crate) first_failure: Option<FirstFailure>,
    pub(crate) counterexamples: Vec<Counterexample>,
}

/// How many inputs and cases it took, the failing ones included.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub(crate) struct FirstFailure {
    automata: u64,
    cases: u64,
}

impl Findings {
    /// Only the first few inputs to fail a property are shrunk and kept. The rest are counted.
    const KEPT_PER_PROPERTY: u64 = 3;

    pub(crate) fn new(subject: Subject) -> Self {
        let mut tally = Tally::default();
        tally.branches.extend(subject.branches().iter().map(|&branch| (branch.to_owned(), 0)));
        Findings {
            name: subject.name().to_owned(),
            tally,
            first_failure: None,
            counterexamples: Vec::new(),
        }
    }

    /// Takes in the next input's result. Returns a message for each counterexample that the archive refused.
    pub(crate) fn add(
        &mut self,
        subject: Subject,
        checked: Checked,
        archive: Option<&Archive>,
        attempts: u64,
        cancelled: &dyn Fn() -> bool,
    ) -> Vec<String> {
        let mut troubles = Vec::new();
        for (case, failure) in checked.failures {
            let (automata, cases) =
                (self.tally.automata + 1, self.tally.cases + checked.cases_to_failure);
            self.first_failure.get_or_insert(FirstFailure { automata, cases });
            if self
                .tally
                .failing
                .get(&failure.property)
                .is_none_or(|&earlier| earlier < Findings::KEPT_PER_PROPERTY)
            {
                let (small, trouble) = Counterexample::new(subject, case, failure)
                    .minimized(subject, archive, attempts, cancelled);
                troubles.extend(trouble);
                self.keep(small);
            }
        }
        self.tally.add(&checked.tally);
        troubles
    }

    /// Adds the findings of another shard or campaign.
    pub(crate) fn merge(&mut self, other: Findings) {
        self.tally.add(&other.tally);
        self.first_failure = None;
        other.counterexamples.into_iter().for_each(|counterexample| self.keep(counterexample));
    }

    fn keep(&mut self, counterexample: Counterexample) {
        let name = counterexample.file_name();
        if self.counterexamples.iter().all(|kept| kept.file_name() != name) {
            self.counterexamples.push(counterexample);
        }
    }

    /// How many pairs of an automaton and a word were checked to the end.
    pub fn cases(&self) -> u64 {
        self.tally.cases
    }

    /// How many were given up.
    pub fn skipped(&self) -> u64 {
        self.tally.skipped
    }

    /// How many steps the machines took.
    pub fn steps(&self) -> u64 {
        self.tally.steps
    }

    /// The failures, shrunk.
    pub fn counterexamples(&self) -> &[Counterexample] {
        &self.counterexamples
    }

    /// For the last line of a test.
    ///
    /// # Panics
    /// With the explanation of a counterexample, or if more cases were skipped than checked.
    #[track_caller]
    pub fn assert_holds(&self) {
        if let Some(counterexample) = self.counterexamples.first() {
            panic!("{counterexample}");
        }
        assert!(
            self.cases() > self.skipped(),
            "{} cases were checked and {} skipped",
            self.cases(),
            self.skipped()
        );
    }
}
