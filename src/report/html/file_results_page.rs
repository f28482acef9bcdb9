//! The web page of a command that gives each of several files a verdict, such as `hennie replay`.
//!
//! The page has a table with a row for each file, and then a section for each counterexample.

use askama::Template;

use super::counterexample_view::{CounterexampleView, add_visuals};
use crate::format::text::escape_invisible; // The template calls this.
use crate::report::file_results::FileResults;

/// The whole page. It displays as an HTML document.
#[derive(Template)]
#[template(path = "file_results.html")]
struct FileResultsPage<'a> {
    file_results: &'a FileResults<'a>,
    /// A section for each file that has a counterexample.
    counterexample_views: Vec<CounterexampleView<'a>>,
}

impl FileResults<'_> {
    /// The page that `--html` writes.
    pub fn to_html(&self) -> String {
        // A section is numbered by its file's row in the table, which links to it by that number.
        let mut counterexample_views = Vec::new();
        for (row, entry) in (1..).zip(&self.entries) {
            if let Some(counterexample) = &entry.counterexample {
                // The view needs the subject in order to rebuild its machine. This is `None` for a
                // built-in subject, which the view can find by its name.
                let subject = entry.subject.clone();
                let view = CounterexampleView::new(row, &entry.file, counterexample, subject);
                counterexample_views.push(view);
            }
        }
        let mut page = FileResultsPage { file_results: self, counterexample_views };

        // The page is rendered twice. A page has a limit on its bytes, and the first time shows how
        // many are left for the *visuals*, such as the controls with which a reader steps through a
        // failing run.
        let bytes_without_visuals = page.to_string().len();
        add_visuals(&mut page.counterexample_views, bytes_without_visuals);
        page.to_string()
    }
}
