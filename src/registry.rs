//! The one list of everything built in. A new lemma is one file in `lemma` and one line here.

use std::sync::LazyLock;

use crate::check::AnySubject;
use crate::construction::lemma3_update::{Lean, Paper};
use crate::construction::{Construction, THEOREMS};
use crate::lemma::table_update::TableUpdate;
use crate::lemma::tape_fold::TapeFold;
use crate::lemma::visit_counter::VisitCounter;

static SUBJECTS: LazyLock<Vec<AnySubject<'static>>> = LazyLock::new(|| {
    let theorems = THEOREMS.iter().map(|&theorem| (theorem as &dyn Construction).into());
    let lemmas = [
        AnySubject::new(VisitCounter),
        AnySubject::new(TapeFold::Mended),
        AnySubject::new(TableUpdate::<Paper>::new("table-update", "Lemma 3")),
        AnySubject::new(TableUpdate::<Lean>::new("table-update-lean", "Lemma 3, lean")),
        AnySubject::new(TapeFold::AsPrinted),
    ];
    theorems.chain(lemmas).collect()
});

/// Every built-in theorem and lemma, refuted or not.
///
/// ```
/// let refuted = hennie::subjects().iter().filter(|subject| subject.profile().refuted);
/// assert_eq!(refuted.count(), 3);
/// ```
pub fn subjects() -> &'static [AnySubject<'static>] {
    &SUBJECTS
}

/// The built-in theorem or lemma with this name, in any case.
///
/// # Errors
/// If there is none. The error suggests the nearest name.
///
/// ```
/// assert_eq!(hennie::subject("tape-fold")?.profile().source, "Lemma 2");
/// assert_eq!(hennie::subject("tape-flod").unwrap_err().nearest, Some("tape-fold"));
/// # Ok::<(), hennie::UnknownSubject>(())
/// ```
pub fn subject(name: &str) -> Result<AnySubject<'static>, UnknownSubject> {
    let wanted = name.trim().to_lowercase();
    if let Some(subject) = subjects().iter().find(|subject| subject.name() == wanted) {
        return Ok(subject.clone());
    }
    let likeness = |name: &str| strsim::jaro_winkler(name, &wanted);
    let names = subjects().iter().map(AnySubject::name);
    let nearest = names.max_by(|a, b| likeness(a).total_cmp(&likeness(b)));
    Err(UnknownSubject { name: name.to_owned(), nearest: nearest.filter(|n| likeness(n) > 0.7) })
}

/// The built-in subject that a report or a file means by exactly this name.
pub(crate) fn built_in(name: &str) -> Option<&'static AnySubject<'static>> {
    subjects().iter().find(|subject| subject.name() == name)
}

/// The built-in subjects that are not known to be wrong.
pub(crate) fn sound() -> impl Iterator<Item = &'static AnySubject<'static>> {
    subjects().iter().filter(|subject| !subject.profile().refuted)
}

/// Nothing built in has this name.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("no construction is called {name:?}; {}", self.hint())]
#[non_exhaustive]
pub struct UnknownSubject {
    /// The name that was asked for.
    pub name: String,
    /// The name that was probably meant.
    pub nearest: Option<&'static str>,
}

impl UnknownSubject {
    fn hint(&self) -> String {
        match self.nearest {
            Some(nearest) => format!("did you mean {nearest}?"),
            None => "`hennie list` shows them all".to_owned(),
        }
    }
}
