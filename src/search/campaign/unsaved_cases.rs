//! The counterexamples in a campaign's folder that its `campaign.json` does not mention.
//!
//! A counterexample gets a file as soon as it is found, but the campaign's progress is saved a
//! little later. So after `kill -9`, the folder can hold a failure that the saved progress knows
//! nothing of. A report on the folder must not pass then. So the report looks at every case in the
//! folder, and adds those that the progress has no result for. It first runs such a case again, if
//! its subject is built in.

use std::path::Path;

use super::folder::{Campaign, READER_OF_OWN_FILES};
use crate::check::Obstacle;
use crate::counterexample::{Archive, Counterexample};
use crate::format::{FormatError, path_for_messages};
use crate::search::gather::read_archive;
use crate::search::{OpenWork, Progress, Report, WorkItem};

impl Campaign {
    /// Adds to `report` each case anywhere in the folder that the campaign's `progress` has no
    /// result for. `progress` is `None` if it could not be loaded, and then every case is added.
    pub(super) fn report_cases_missing_from_progress(
        &self,
        progress: Option<&Progress>,
        report: &mut Report,
    ) {
        // An *archive* is a folder of counterexamples, and the campaign's own is the subfolder
        // `self.archive()`. Here the whole folder is read as one. The reader lifts the limits on
        // size, since the campaign wrote these files itself.
        for (file, content) in read_archive(&Archive::new(self.folder()), &READER_OF_OWN_FILES) {
            match content {
                Ok(case) => {
                    if !progress.is_some_and(|progress| has_a_result_for(progress, &case)) {
                        decide_case(case, report);
                    }
                }
                Err(error) => {
                    if !self.may_be_the_file_for_this_report(&file) {
                        report.leave_open(OpenWork::Unreadable(error));
                    }
                }
            }
        }
    }

    /// Whether `file` is empty and lies outside the archive of counterexamples. With a command such
    /// as `hennie report FOLDER > FOLDER/report.json`, the shell makes such a file before hennie
    /// starts, and it must not count as a damaged case.
    fn may_be_the_file_for_this_report(&self, file: &Path) -> bool {
        let is_empty = file.metadata().is_ok_and(|metadata| metadata.len() == 0);
        is_empty && !file.starts_with(self.archive())
    }
}

fn has_a_result_for(progress: &Progress, case: &Counterexample) -> bool {
    progress.subjects.iter().any(|subject| subject.findings.has_a_result_for(case))
}

/// Adds one stored `case` to `report`. A case about a built-in subject is run again.
fn decide_case(case: Counterexample, report: &mut Report) {
    let file = case.file().map(Path::to_owned).unwrap_or_default();
    let item = WorkItem::StoredCase(path_for_messages(&file));
    let Some(subject) = case.built_in() else {
        add_case_of_an_outside_construction(case, item, report);
        return;
    };

    let decision = match case.replay_decision_on(subject) {
        Ok(decision) => decision,
        // The subject cannot be run on this input at all, so the file is unusable.
        Err(error) => {
            report.leave_open(OpenWork::Unreadable(FormatError::new(error).in_file(&file)));
            return;
        }
    };
    match decision {
        // The case passes, so there is nothing to report.
        Ok(None) => {}
        // The case still fails, and is reported with this failure in place of the stored one.
        Ok(Some(failure)) => report.add_stored_failure(case.with_current_failure(subject, failure)),
        // The case was run, but not to the end.
        Err(why) => report.leave_open(OpenWork::Undecided { item, why }),
    }
}

/// Adds to `report` a `case` that cannot be run again, since it is about a construction that is not
/// built in, and hennie never runs a command that it finds in a campaign's folder. `item` names the
/// case's file.
fn add_case_of_an_outside_construction(case: Counterexample, item: WorkItem, report: &mut Report) {
    if report.is_about_the_subject_of(&case) {
        // The case is about the campaign's own construction. The progress has no record of a replay
        // in which it passed, so it counts as the failure that it was when it was stored.
        report.add_stored_failure(case);
    } else {
        let advice = if case.is_about_rust_code() {
            Counterexample::REPLAY_IN_RUST
        } else {
            "give it to `hennie replay`"
        };
        let why = format!("it is about another outside construction, so {advice}");
        let why = Obstacle::NoConstruction { why };
        report.leave_open(OpenWork::Undecided { item, why });
    }
}
