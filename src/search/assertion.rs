//! Using a search as a Rust test: `assert_holds` panics unless all that was asked for holds.
//!
//! The assertions read the same list of [`OpenWork`] as the exit status of the command does, so a
//! test passes exactly when the command would. Their messages name the methods of the library,
//! where those of the command name its options.

use itertools::Itertools;

use super::findings::Findings;
use super::observer::{Observer, StderrObserver};
use super::open_work::OpenWork;
use super::report::Report;
use crate::check::{FrontEnd, Verdict};

impl Findings {
    /// Asserts that the subject holds, as the last line of a test. It passes if and only if
    /// `hennie verify` would end in status 0, had this subject been named on its command line. If
    /// it passes, any [warnings](Findings::warnings) go to standard error, and `cargo test` does
    /// not hide them.
    ///
    /// # Panics
    /// With the explanation of a counterexample, or else with each piece of work that is
    /// [unfinished](Findings::is_unfinished).
    #[track_caller]
    pub fn assert_holds(&self) {
        assert_all_hold(std::slice::from_ref(self), &self.open_items());
    }

    /// A sentence on each thing that the verdict does not cover, such as a branch that never ran or
    /// inputs that were left out.
    pub fn warnings(&self) -> Vec<String> {
        self.caveats().iter().map(|caveat| caveat.in_words(FrontEnd::Library)).collect()
    }
}

impl Report {
    /// As [`Findings::assert_holds`], for all the subjects of a search or of several campaigns.
    ///
    /// # Panics
    /// If `hennie verify` or `hennie report` would end with a status other than 0.
    #[track_caller]
    pub fn assert_holds(&self) {
        assert_all_hold(self.findings(), &self.open_items());
    }
}

/// Panics if one of `all_findings` fails, or if there is any `open` work. Otherwise it prints the
/// warnings of each subject.
#[track_caller]
fn assert_all_hold(all_findings: &[Findings], open: &[OpenWork]) {
    if let Some(counterexample) = all_findings.iter().flat_map(Findings::counterexamples).next() {
        // A summary comes last, since the start of the long explanation may scroll out of sight.
        panic!("{counterexample}\n{}", counterexample.in_one_line());
    }
    // The verdict is read from the checklist, and may be a failure for which no counterexample was
    // kept. That must fail the test too.
    if let Some(failing) = all_findings.iter().find(|each| each.verdict() == Verdict::Fails) {
        panic!("{} fails", failing.name());
    }
    if !open.is_empty() {
        panic!("{}", describe_open_work(all_findings, open));
    }
    for findings in all_findings {
        for warning in findings.warnings() {
            StderrObserver.warn(&format!("{}: {warning}", findings.name()));
        }
    }
}

/// The message for a test that is unfinished: each undecided subject in full, and then a line on
/// each other piece of `open` work.
fn describe_open_work(all_findings: &[Findings], open: &[OpenWork]) -> String {
    let mut paragraphs = Vec::new();
    for findings in all_findings {
        if findings.verdict() == Verdict::Undecided {
            paragraphs.push(describe_undecided_subject(findings));
        }
    }
    for work in open {
        if !work.is_an_undecided_subject() {
            paragraphs.push(work.in_words(FrontEnd::Library));
        }
    }
    paragraphs.join("\n")
}

/// Each undecided property of the subject with its reason, and then its *possible hang*, if it has
/// one. That is the smallest case whose run did not end even with a far larger budget, or for which
/// the construction gave no answer in time.
fn describe_undecided_subject(findings: &Findings) -> String {
    let mut lines = vec![format!("{} is undecided", findings.name())];
    for (properties, why) in findings.obstacles() {
        let why = why.in_words(FrontEnd::Library);
        lines.push(format!("{} undecided: {why}", properties.iter().join(", ")));
    }
    if let Some(possible_hang) = findings.possible_hang() {
        lines.push(possible_hang.to_string());
    }
    lines.join("\n")
}
