//! A docket as a page: a row for each file, and then the counterexamples.

use askama::Template;

use super::exhibit::Exhibit;
use crate::format::text::escape_invisible;
use crate::report::Docket;

#[derive(Template)]
#[template(path = "docket.html")]
struct Page<'a> {
    docket: &'a Docket<'a>,
    exhibits: Vec<Exhibit<'a>>,
}

impl Docket<'_> {
    /// The page that `--html` writes.
    pub fn to_html(&self) -> String {
        let exhibits = (1..).zip(&self.entries).filter_map(|(number, entry)| {
            Some(Exhibit::new(
                number,
                &entry.file,
                entry.counterexample.as_ref()?,
                entry.subject.clone(),
            ))
        });
        let mut page = Page { docket: self, exhibits: exhibits.collect() };
        let bytes = page.to_string().len();
        Exhibit::add_players(&mut page.exhibits, bytes);
        page.to_string()
    }
}
