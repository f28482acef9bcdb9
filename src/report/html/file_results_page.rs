//! A docket as a page: a row for each file, and then the counterexamples.

use askama::Template;

use super::counterexample_view::CounterexampleView;
use crate::format::text::escape_invisible;
use crate::report::FileResults;

#[derive(Template)]
#[template(path = "file_results.html")]
struct FileResultsPage<'a> {
    file_results: &'a FileResults<'a>,
    counterexample_views: Vec<CounterexampleView<'a>>,
}

impl FileResults<'_> {
    /// The page that `--html` writes.
    pub fn to_html(&self) -> String {
        let exhibits = (1..).zip(&self.entries).filter_map(|(number, entry)| {
            Some(CounterexampleView::new(
                number,
                &entry.file,
                entry.counterexample.as_ref()?,
                entry.subject.clone(),
            ))
        });
        let mut page =
            FileResultsPage { file_results: self, counterexample_views: exhibits.collect() };
        let bytes = page.to_string().len();
        CounterexampleView::add_players(&mut page.counterexample_views, bytes);
        page.to_string()
    }
}
