//! Whatever can be put on trial, and the one list of what is built in.
//!
//! The theorems are subjects as they stand in `paper`. A new lemma is one file in `lemma` and one
//! line here.

mod lemma;
mod outside;
pub(crate) mod proof_step;

use std::sync::OnceLock;

use crate::check::AnySubject;
use crate::construction::{Construction, THEOREMS};
use crate::paper::lemma3_update::{LeanUpdate, PaperUpdate};
use lemma::table_update::TableUpdate;
use lemma::tape_fold::TapeFold;
use lemma::visit_counter::VisitCounter;
pub(crate) use outside::{CandidateAnswer, CommandConstruction};
pub use outside::{Response, Routine};

/// Every theorem and lemma, and then every step of a proof.
struct Registry {
    subjects: Vec<AnySubject<'static>>,
    steps: Vec<AnySubject<'static>>,
    /// The numbers in the paper, such as `theorem1-lean`.
    numbers: Vec<String>,
}

/// A `LazyLock` would compile every subject into the unit tests, which use none.
fn registry() -> &'static Registry {
    static REGISTRY: OnceLock<Registry> = OnceLock::new();
    REGISTRY.get_or_init(everything_built_in)
}

fn everything_built_in() -> Registry {
    let mut lemmas = [
        AnySubject::of_builder(VisitCounter),
        AnySubject::of_builder(TapeFold::Tagged),
        AnySubject::of_builder(TableUpdate::<PaperUpdate>::new("table-update", "Lemma 3")),
        AnySubject::of_builder(TableUpdate::<LeanUpdate>::new(
            "table-update-lean",
            "Lemma 3, lean",
        )),
        AnySubject::of_builder(TapeFold::Untagged),
    ];
    let mut steps = proof_step::all();
    lemmas.iter_mut().chain(&mut steps).for_each(|subject| subject.is_built_in = true);
    let find = |name: &str| steps.iter().chain(&lemmas).find(|part| part.name() == name).cloned();
    let theorems = THEOREMS.iter().map(|theorem| {
        let mut subject = AnySubject::from(theorem as &dyn Construction);
        let parts = theorem.rests_on.iter().map(|name| find(name).expect("it is built in"));
        subject.proof_parts = parts.chain(find(&proof_step::seams_of(theorem.name))).collect();
        subject
    });
    let subjects: Vec<_> = theorems.chain(lemmas.clone()).collect();
    let sources = subjects.iter().map(AnySubject::profile).filter(|profile| !profile.refuted);
    let numbers = sources.map(|it| it.source.to_lowercase().replace(", ", "-").replace(' ', ""));
    Registry { numbers: numbers.collect(), subjects, steps }
}

/// Every built-in theorem and lemma, refuted or not.
///
/// ```
/// let refuted = hennie::subjects().iter().filter(|subject| subject.profile().refuted);
/// assert_eq!(refuted.count(), 3);
/// ```
pub fn subjects() -> &'static [AnySubject<'static>] {
    &registry().subjects
}

/// Every built-in [step of a proof](crate::induction). [`subject`] finds these too.
///
/// ```
/// assert!(hennie::subject("2nfa-wrdtm")?.rests_on().any(|step| step == hennie::proof_steps()[0].name()));
/// # Ok::<(), hennie::UnknownSubject>(())
/// ```
pub fn proof_steps() -> &'static [AnySubject<'static>] {
    &registry().steps
}

fn everything() -> impl Iterator<Item = &'static AnySubject<'static>> {
    subjects().iter().chain(proof_steps())
}

/// `subject`, with the steps of its proof if it is built in. A construction cannot name those
/// itself, since they use the oracle.
pub(crate) fn with_proof_steps<'a>(subject: &AnySubject<'a>) -> AnySubject<'a> {
    let mut whole = subject.clone();
    if let Some(registered) = find_built_in(subject.name(), !subject.is_built_in)
        && whole.proof_parts.is_empty()
    {
        whole.proof_parts = registered.proof_parts.clone();
    }
    whole
}

/// The built-in theorem, lemma or step of a proof with this name, in any case. A theorem or a lemma
/// also goes by its number in the paper, as in `theorem1`, `theorem1-lean` and `section5`.
///
/// # Errors
/// If there is none. The error suggests the nearest name.
///
/// ```
/// assert_eq!(hennie::subject("tape-fold")?.profile().source, "Lemma 2");
/// assert_eq!(hennie::subject("lemma2")?.name(), "tape-fold");
/// assert_eq!(hennie::subject("tape-flod").unwrap_err().nearest, Some("tape-fold"));
/// # Ok::<(), hennie::UnknownSubject>(())
/// ```
pub fn subject(name: &str) -> Result<AnySubject<'static>, UnknownSubject> {
    let wanted = name.trim().to_lowercase();
    if let Some(subject) = find_built_in(name, false) {
        return Ok(subject.clone());
    }
    let bare = |text: &str| text.to_lowercase().replace(|c: char| !c.is_alphanumeric(), "");
    if let Some(subject) = unrefuted().find(|subject| bare(subject.profile().source) == bare(name))
    {
        return Ok(subject.clone());
    }
    let likeness = |name: &str| strsim::jaro_winkler(name, &wanted);
    let names =
        everything().map(AnySubject::name).chain(registry().numbers.iter().map(String::as_str));
    let nearest = names.max_by(|a, b| likeness(a).total_cmp(&likeness(b)));
    Err(UnknownSubject { name: name.to_owned(), nearest: nearest.filter(|n| likeness(n) > 0.7) })
}

/// The built-in subject that a file means by `name`, unless it says that this `is_outside`. Files
/// have full names, so one such as `theorem1` is that of an outside construction.
pub(crate) fn find_built_in(name: &str, is_outside: bool) -> Option<&'static AnySubject<'static>> {
    everything().find(|subject| !is_outside && subject.name().eq_ignore_ascii_case(name.trim()))
}

/// Whether a file must say that `subject` is outside, since it would be taken for a built-in one
/// under `name`.
pub(crate) fn shares_a_built_in_name(name: &str, subject: &AnySubject) -> bool {
    !subject.is_built_in && find_built_in(name, false).is_some()
}

/// The built-in subjects that are not known to be wrong.
pub(crate) fn unrefuted() -> impl Iterator<Item = &'static AnySubject<'static>> {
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
