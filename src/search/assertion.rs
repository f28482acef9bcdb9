//! Findings as the result of a test, in words for someone who calls the library.

use itertools::Itertools;

use super::error::SearchError;
use super::findings::{Caveat, Findings};
use super::observer::{Observer, ToStandardError};
use super::report::Report;
use super::suspect::Suspect;
use crate::check::{FrontEnd, Obstacle, Verdict};
use crate::paper::BuildError;

impl Findings {
    /// For the last line of a test. If it passes, its [warnings](Findings::warnings) go to
    /// standard error, which `cargo test` shows too.
    ///
    /// # Panics
    /// With the explanation of a counterexample, with the reason why a property is undecided, or if
    /// some cases were skipped and no more were checked.
    #[track_caller]
    pub fn assert_holds(&self) {
        if let Some(counterexample) = self.counterexamples.first() {
            panic!("{counterexample}\n{}", counterexample.in_one_line());
        }
        let suspect = self.suspect().map(Suspect::to_string).unwrap_or_default();
        let reason = |(properties, why): (Vec<_>, Obstacle)| {
            format!(
                "{} undecided: {}\n",
                properties.iter().join(", "),
                why.in_words(FrontEnd::Library)
            )
        };
        let reasons = self.obstacles().into_iter().map(reason).join("");
        let (name, verdict) = (self.name(), self.verdict());
        assert!(verdict == Verdict::Holds, "{name} is {verdict}\n{reasons}{suspect}");
        for warning in self.warnings() {
            ToStandardError.warn(&format!("{name}: {warning}"));
        }
    }

    /// What its verdict does not speak for, such as a branch that never ran or inputs that were left out.
    pub fn warnings(&self) -> Vec<String> {
        self.caveats().iter().map(|caveat| caveat.for_rust(self.inputs())).collect()
    }
}

impl Caveat {
    fn for_rust(&self, of: u64) -> String {
        match self {
            Caveat::LeftOut { inputs, why } => {
                format!(
                    "{inputs} of {of} inputs went unchecked. For one, {}",
                    why.in_words(FrontEnd::Library)
                )
            }
            Caveat::StepUndecided(step) => format!(
                "the part `{step}` of its proof is undecided; `Findings::steps_of_its_proof` says why"
            ),
            Caveat::BranchNeverRan(_) | Caveat::StepUnfinished(_) => self.to_string(),
            _ => with_methods(self.to_string()),
        }
    }
}

impl SearchError {
    pub(super) fn for_rust(&self) -> BuildError {
        BuildError::Failed(match self {
            SearchError::Unsuited { subject, why } => {
                format!("{subject} {}", with_methods(why.to_string()))
            }
            SearchError::NoSize | SearchError::NoSeed(_) => with_methods(self.to_string()),
            _ => self.to_string(),
        })
    }

    /// What was found before this error, with the error as a warning. With no find, it stays an error.
    pub(super) fn unless_after_finds(self) -> Result<Report, BuildError> {
        let SearchError::AfterFinds { cause, report } = self else { return Err(self.for_rust()) };
        ToStandardError.warn(&format!("the search ended early: {cause}"));
        Ok(*report)
    }
}

/// Advice of our own, with each option of the command replaced by what sets it in Rust.
fn with_methods(advice: String) -> String {
    const METHODS: [(&str, &str); 12] = [
        ("--all-words", "`Search::all_words`"),
        ("--automata", "`Search::automata`"),
        ("--exhaustive", "`Search::exhaustive`"),
        ("--kind", "`Search::kind`"),
        ("--letters", "`Search::letters`"),
        ("--max-letters", "`Search::max_letters`"),
        ("--max-states", "`Search::max_states`"),
        ("--max-steps", "`Search::max_steps`"),
        ("--seed", "`Search::seed`"),
        ("--states", "`Search::states`"),
        ("--time", "`Search::time`"),
        ("`hennie prove`", "`hennie::prove`"),
    ];
    METHODS.iter().fold(advice, |advice, (option, method)| advice.replace(option, method))
}
