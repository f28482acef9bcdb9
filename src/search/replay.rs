//! Running a stored counterexample again, as a search of that one case.

use super::Search;
use super::error::SearchError;
use super::findings::Findings;
use super::observer::Observer;
use super::plan::{SingleCase, Source};
use crate::check::{AnySubject, Effort, Failure, STEPS_FOR_ONE_CASE};
use crate::construction::{BuildError, Construction};
use crate::counterexample::Counterexample;
use crate::registry;

/// What a stored counterexample does today.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Replay {
    /// It passes, as it must for any construction that is not known to be wrong.
    Passes,
    /// Its construction is known to be wrong, and it still fails in the recorded way.
    StillRefutes(Failure),
    /// It fails, and should not.
    Fails(Failure),
    /// Its construction is known to be wrong, but the recorded property now holds.
    NoLongerRefutes,
    /// It could not be run to the end.
    Skipped(String),
}

impl Replay {
    /// Whether it did what a regression test wants.
    pub fn is_as_expected(&self) -> bool {
        matches!(self, Replay::Passes | Replay::StillRefutes(_))
    }
}

impl SingleCase {
    /// What `subject` does on this case. Failures are left as they were found.
    pub fn search(
        self,
        subject: &AnySubject,
        max_steps: u64,
        observer: Option<&dyn Observer>,
    ) -> Result<Findings, BuildError> {
        let mut search = Search::over([subject.clone()]).source(Source::Single(self));
        search.driver.attempts = None;
        search.driver.observer = observer.unwrap_or(search.driver.observer);
        match search.max_steps(max_steps).report() {
            Ok(report) => Ok(report.into_findings().swap_remove(0)),
            Err(SearchError::Build { error, .. }) => Err(error),
            Err(other) => Err(BuildError::Failed(other.to_string())),
        }
    }
}

impl Counterexample {
    /// Runs it on the built-in construction or lemma that it names.
    ///
    /// # Errors
    /// If there is none of that name, or it does not take this input.
    pub fn replay(&self) -> Result<Replay, BuildError> {
        let subject = registry::subject(self.construction());
        self.replay_as(&subject.map_err(|unknown| BuildError::Failed(unknown.to_string()))?)
    }

    /// Runs it on `construction`, whatever it names.
    ///
    /// # Errors
    /// If the construction gives no machine for this input.
    pub fn replay_on(&self, construction: &dyn Construction) -> Result<Replay, BuildError> {
        self.replay_as(&construction.into())
    }

    /// Runs it on `subject`, whatever it names.
    ///
    /// # Errors
    /// If the subject gives no machine for this input.
    pub fn replay_as(&self, subject: &AnySubject) -> Result<Replay, BuildError> {
        let words = self.after.iter().chain([&self.case().word]).cloned().collect();
        let case = SingleCase { input: self.case().input.clone(), words, effort: Effort::THOROUGH };
        let findings = case.search(subject, STEPS_FOR_ONE_CASE, None)?;
        let mut failures = findings.counterexamples().iter().map(Counterexample::failure);
        let recorded = failures.clone().find(|failure| failure.property == self.property());
        let is_refuted = subject.profile().refuted;
        Ok(match (recorded, failures.next()) {
            (Some(failure), _) if is_refuted => Replay::StillRefutes(failure.clone()),
            (Some(failure), _) => Replay::Fails(failure.clone()),
            (None, Some(other)) if !is_refuted => Replay::Fails(other.clone()),
            (None, None) if findings.skipped() > 0 => Replay::Skipped(why_skipped(&findings)),
            _ if is_refuted => Replay::NoLongerRefutes,
            _ => Replay::Passes,
        })
    }
}

fn why_skipped(findings: &Findings) -> String {
    match findings.obstacles().first() {
        Some((_, obstacle)) if findings.steps() == 0 => obstacle.to_string(),
        _ => format!("the run was given up after {} steps", findings.steps()),
    }
}
