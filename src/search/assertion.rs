//! Findings as the result of a test, in words for someone who calls the library.

use itertools::Itertools;

use super::error::SearchError;
use super::findings::Findings;
use super::observer::{Observer, StderrObserver};
use super::open_work::OpenWork;
use super::possible_hang::PossibleHang;
use super::report::Report;
use crate::check::{FrontEnd, UnsupportedRequest, Verdict};
use crate::construction::BuildError;

impl Findings {
    /// For the last line of a test. It passes if and only if `hennie verify` would end in status 0,
    /// had this subject been named. Its [warnings](Findings::warnings) then go to standard error, which
    /// `cargo test` shows too.
    ///
    /// # Panics
    /// With the explanation of a counterexample, or else with each piece of work that is
    /// [unfinished](Findings::is_unfinished).
    #[track_caller]
    pub fn assert_holds(&self) {
        assert_all_hold(std::slice::from_ref(self), &self.open_items());
    }

    /// What its verdict does not speak for, such as a branch that never ran or inputs that were left out.
    pub fn warnings(&self) -> Vec<String> {
        self.caveats().iter().map(|caveat| caveat.in_words(FrontEnd::Library)).collect()
    }
}

impl Report {
    /// As [`Findings::assert_holds`], for all the subjects of a search or of several campaigns.
    ///
    /// # Panics
    /// Unless `hennie verify` or `hennie report` would end in status 0.
    #[track_caller]
    pub fn assert_holds(&self) {
        assert_all_hold(self.findings(), &self.open_items());
    }
}

#[track_caller]
fn assert_all_hold(all: &[Findings], open: &[OpenWork]) {
    if let Some(counterexample) = all.iter().flat_map(Findings::counterexamples).next() {
        panic!("{counterexample}\n{}", counterexample.in_one_line());
    }
    if let Some(failing) = all.iter().find(|findings| findings.verdict() == Verdict::Fails) {
        panic!("{} fails", failing.name());
    }
    if !open.is_empty() {
        let undecided = all.iter().filter(|findings| findings.verdict() == Verdict::Undecided);
        let others = open.iter().filter(|open| !open.is_an_undecided_subject());
        let others = others.map(|open| open.in_words(FrontEnd::Library));
        panic!("{}", undecided.map(why_undecided).chain(others).join("\n"));
    }
    for findings in all {
        for warning in findings.warnings() {
            StderrObserver.warn(&format!("{}: {warning}", findings.name()));
        }
    }
}

/// Each undecided property with its reason, and then any run that did not end.
fn why_undecided(findings: &Findings) -> String {
    let mut lines = vec![format!("{} is undecided", findings.name())];
    for (properties, why) in findings.obstacles() {
        let why = why.in_words(FrontEnd::Library);
        lines.push(format!("{} undecided: {why}", properties.iter().join(", ")));
    }
    lines.extend(findings.possible_hang().map(PossibleHang::to_string));
    lines.join("\n")
}

impl SearchError {
    /// Its message names the command's options, and this one names the methods of `Search`.
    pub(super) fn to_build_error(&self) -> BuildError {
        BuildError::Failed(match self {
            SearchError::Unsuited { subject, why: UnsupportedRequest::NotEnumerated } => {
                format!(
                    "{subject} takes inputs that hennie cannot list; leave out `Search::exhaustive` to draw them"
                )
            }
            SearchError::Unsuited { subject, why: UnsupportedRequest::OverMaxLetters } => {
                format!(
                    "{subject} cannot be tried on more `Search::letters` than `Search::max_letters`"
                )
            }
            SearchError::Unsuited { subject, why: UnsupportedRequest::NoLetters } => {
                format!("{subject} takes no automata, and so no `Search::letters`")
            }
            SearchError::NoSize => {
                "`Search::exhaustive` needs a size: give `Search::states`".to_owned()
            }
            other => other.to_string(),
        })
    }
}
