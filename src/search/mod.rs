//! Looking for counterexamples: which input is number i, what checking it shows, and the totals.

mod checked;
mod checking;
pub(crate) mod costly;
mod findings;
mod recipe;
mod tally;
mod task;

use std::path::PathBuf;

use crate::check::Subject;
use crate::construction::{BuildError, Construction};
use crate::counterexample::{Archive, shrink};
pub(crate) use checked::{Checked, Observation};
pub use findings::Findings;
pub(crate) use recipe::{Recipe, Source};
pub(crate) use tally::Tally;
pub(crate) use task::Task;

/// What `hennie verify` does, for one construction and on the calling thread.
///
/// ```
/// let theorem_5 = hennie::construction("1nfa-wrdhm-long").unwrap();
/// let findings = hennie::Search::new(theorem_5).automata(20).run()?;
/// findings.assert_holds();
/// assert!(findings.cases() > 500);
/// # Ok::<(), hennie::BuildError>(())
/// ```
#[must_use]
pub struct Search<'a> {
    subject: Subject<'a>,
    recipe: Recipe,
    automata: u64,
    archive: Option<Archive>,
}

impl<'a> Search<'a> {
    /// With seed 0, and the number and size of automata that `hennie verify` would use.
    pub fn new(construction: &'a dyn Construction) -> Self {
        let subject = Subject::of(construction);
        Search { subject, recipe: Recipe::new(0), automata: subject.defaults().1, archive: None }
    }

    /// One seed gives the same cases on every platform.
    pub fn seed(mut self, seed: u64) -> Self {
        self.recipe.seed = seed;
        self
    }

    /// How many automata to draw.
    pub fn automata(self, automata: u64) -> Self {
        Search { automata, ..self }
    }

    /// The most states that they have. At least 1.
    pub fn max_states(mut self, max_states: usize) -> Self {
        self.recipe.max_states = Some(max_states.max(1));
        self
    }

    /// Stores each counterexample in `folder`.
    pub fn archive(self, folder: impl Into<PathBuf>) -> Self {
        Search { archive: Some(Archive::new(folder)), ..self }
    }

    /// Searches until the automata are used up or one fails, and shrinks that one.
    ///
    /// # Errors
    /// If the construction reports [`BuildError::Failed`].
    pub fn run(self) -> Result<Findings, BuildError> {
        let task = Task::new(self.subject, &self.recipe).map_err(BuildError::Failed)?;
        let mut findings = Findings::new(self.subject);
        for index in 0..self.automata {
            let troubles = findings.add(
                self.subject,
                task.check(index, false, &|| false)?,
                self.archive.as_ref(),
                shrink::ATTEMPTS,
                &|| false,
            );
            troubles.iter().for_each(|trouble| eprintln!("{trouble}"));
            if !findings.counterexamples.is_empty() {
                break;
            }
        }
        Ok(findings)
    }
}

#[cfg(test)]
mod tests;
