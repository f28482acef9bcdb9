//! The cases in a campaign's folder that its totals do not know.
//!
//! A counterexample is stored as soon as it is found, and the totals are saved a little later. So
//! after `kill -9`, the folder can hold a failure of which `campaign.json` says nothing.

use std::path::Path;

use super::Campaign;
use super::folder::OWN_FILES;
use crate::check::Obstacle;
use crate::counterexample::Archive;
use crate::counterexample::Counterexample;
use crate::format::{FormatError, path_for_messages};
use crate::search::gather::read_archive;
use crate::search::{OpenWork, Progress, Report, WorkItem};

impl Campaign {
    /// Adds to `report` each case in the folder that the campaign's `progress` has no result for.
    pub(super) fn decide_stored_cases(&self, progress: Option<&Progress>, report: &mut Report) {
        let subjects = progress.map_or(&[][..], |progress| &progress.subjects);
        for (file, content) in read_archive(&Archive::new(&self.folder), &OWN_FILES) {
            match content {
                Ok(case) if subjects.iter().any(|one| one.findings.has_a_result_for(&case)) => {}
                Ok(case) => decide_stored_case(case, report),
                // A shell has made the file that this very report is to go to, and it is still empty.
                Err(_) if is_empty(&file) && !file.starts_with(self.archive()) => {}
                Err(error) => report.leave_open(OpenWork::Unreadable(error)),
            }
        }
    }
}

fn is_empty(file: &Path) -> bool {
    file.metadata().is_ok_and(|about| about.len() == 0)
}

fn decide_stored_case(case: Counterexample, report: &mut Report) {
    let file = case.file().map(ToOwned::to_owned).unwrap_or_default();
    let item = WorkItem::StoredCase(path_for_messages(&file));
    let Some(subject) = case.built_in() else {
        // An outside construction is never run from a folder. So a case about the campaign's own one
        // counts as the failure that it was when it was stored, since no later run has seen it pass.
        if report.is_about_the_subject_of(&case) {
            report.add_stored_failure(case);
        } else {
            let why = "it is about another outside construction, so give it to `hennie replay`";
            let why = Obstacle::NoConstruction { why: why.to_owned() };
            report.leave_open(OpenWork::Undecided { item, why });
        }
        return;
    };
    match case.decided_on(subject) {
        Ok(Ok(None)) => {}
        Ok(Ok(Some(failure))) => {
            report.add_stored_failure(case.with_current_failure(subject, failure))
        }
        Ok(Err(why)) => report.leave_open(OpenWork::Undecided { item, why }),
        Err(error) => {
            report.leave_open(OpenWork::Unreadable(FormatError::new(error).in_file(&file)))
        }
    }
}
