//! Finding a built-in subject by its name.
//!
//! A name comes from one of two places, and they have different rules.
//!
//! - A user types a name, and [`subject`] is lenient with it. It also takes an *alias*, which is
//!   the subject's number in the paper, and it suggests a name when it finds none.
//! - A stored counterexample or campaign records the name of its subject, and [`find_built_in`]
//!   takes only full names. A user's own (*outside*) construction may have any name, even that of a
//!   built-in subject, in which case the stored file also records that its subject is outside.

use super::{own_claims, proof_steps, registry, subjects, unrefuted};
use crate::check::AnySubject;

/// A name is suggested only if its Jaro-Winkler similarity to the typed name is above this. The
/// similarity runs from 0, for nothing in common, to 1, for equal names.
const SUGGESTION_THRESHOLD: f64 = 0.7;

/// The built-in theorem, lemma or step of a proof with this name, ignoring upper and lower case. A
/// theorem or a lemma also goes by its number in the paper, as in `theorem1`, `theorem1-lean` and
/// `section5`.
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
    match find_by_full_name(name).or_else(|| find_by_alias(name)) {
        Some(subject) => Ok(subject.clone()),
        None => Err(UnknownSubject { name: name.to_owned(), nearest: nearest_name(name) }),
    }
}

/// The built-in subject that a stored counterexample or campaign means by `name`.
///
/// `is_outside` is the stored flag which says that the subject is the user's own, and the result is
/// then `None`. Aliases are not looked up: hennie stores a built-in subject under its full name, so
/// a stored name such as `theorem1` belongs to an outside construction.
pub(crate) fn find_built_in(name: &str, is_outside: bool) -> Option<&'static AnySubject<'static>> {
    if is_outside { None } else { find_by_full_name(name) }
}

/// Whether `subject` is the user's own, but would be taken for a built-in subject if it were stored
/// under `name`. The stored file must then set the flag that [`find_built_in`] reads.
pub(crate) fn shares_a_built_in_name(name: &str, subject: &AnySubject) -> bool {
    !subject.is_built_in && find_by_full_name(name).is_some()
}

/// A copy of `subject` that, if it is built in, lists in `proof_parts` the lemmas and the proof
/// steps that it rests on.
///
/// A subject that `AnySubject::from` made of a theorem's construction lacks those parts. They are
/// in the module `subjects`, which the module `construction` must not use. So they are copied from
/// the subject of the same name in the *registry*, the list of all built-in subjects.
pub(crate) fn with_proof_steps<'a>(subject: &AnySubject<'a>) -> AnySubject<'a> {
    let mut completed = subject.clone();
    if subject.is_built_in
        && subject.proof_parts.is_empty()
        && let Some(registered) = find_by_full_name(subject.name())
    {
        completed.proof_parts = registered.proof_parts.clone();
    }
    completed
}

/// The theorems, the lemmas, the proof steps and `own-claims`, in that order.
fn all_built_in() -> impl Iterator<Item = &'static AnySubject<'static>> {
    subjects().iter().chain(proof_steps()).chain([own_claims()])
}

fn find_by_full_name(name: &str) -> Option<&'static AnySubject<'static>> {
    all_built_in().find(|subject| subject.name().eq_ignore_ascii_case(name.trim()))
}

/// The theorem or lemma whose place in the paper, such as `Theorem 1`, is `alias` apart from case,
/// spaces and punctuation. A subject that is known to be wrong has no alias.
fn find_by_alias(alias: &str) -> Option<&'static AnySubject<'static>> {
    let wanted = lowercase_alphanumerics(alias);
    unrefuted().find(|subject| lowercase_alphanumerics(subject.profile().source) == wanted)
}

fn lowercase_alphanumerics(text: &str) -> String {
    text.to_lowercase().replace(|c: char| !c.is_alphanumeric(), "")
}

/// The full name or alias that is most like `typed`, if any is near enough to suggest.
fn nearest_name(typed: &str) -> Option<&'static str> {
    let typed = typed.trim().to_lowercase();
    let full_names = all_built_in().map(AnySubject::name);
    let aliases = registry().aliases.iter().map(String::as_str);

    let similarity = |name: &str| strsim::jaro_winkler(name, &typed);
    let nearest = full_names.chain(aliases).max_by(|a, b| similarity(a).total_cmp(&similarity(b)));
    nearest.filter(|name| similarity(name) > SUGGESTION_THRESHOLD)
}

/// Nothing built in has this name.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("no construction is called {name:?}; {}", self.hint())]
#[non_exhaustive]
pub struct UnknownSubject {
    /// The name that was asked for.
    pub name: String,
    /// The name that was probably meant, if any is similar enough.
    pub nearest: Option<&'static str>,
}

impl UnknownSubject {
    /// The second half of the error's message, which tells the user what to try next.
    fn hint(&self) -> String {
        match self.nearest {
            Some(nearest) => format!("did you mean {nearest}?"),
            None => "`hennie list` shows them all".to_owned(),
        }
    }
}
