//! The subjects that hennie can test, and the registry of those that are built in.
//!
//! A *subject* is anything that a search can check: a theorem's construction, a lemma, one step of
//! a proof, or a user's own program. The search sees each of them as an [`AnySubject`].
//!
//! - The theorems need no wrapper here, since [`THEOREMS`] already lists them as constructions.
//! - [`lemma`] tests each of the paper's three lemmas on inputs of its own.
//! - [`proof_step`] tests single steps of the paper's proofs by induction.
//! - [`machine`] holds a given machine to its own claims, and finds what it does on all words.
//! - [`outside`] makes subjects of what a user supplies: a command, a Rust function or a file.
//! - [`lookup`] finds a built-in subject by its name.
//!
//! A *refuted* subject implements a mistake in the literature as it was printed, and is kept to
//! show that the search finds such mistakes. A *lean* subject has [`LeanUpdate`], which has fewer
//! states and visits, in place of the paper's own update of the tables in Lemma 3.
//!
//! This file holds the registry. To add a lemma, write one file in [`lemma`] and add one line to
//! [`all_lemmas`].

mod lemma;
mod lookup;
mod machine;
mod outside;
pub(crate) mod proof_step;

use std::sync::OnceLock;

use crate::check::AnySubject;
use crate::construction::{Construction, THEOREMS};
use crate::paper::lemma3_update::{LeanUpdate, PaperUpdate};
use lemma::table_update::TableUpdate;
use lemma::tape_fold::TapeFold;
use lemma::visit_counter::VisitCounter;
pub use lookup::{UnknownSubject, subject};
pub(crate) use lookup::{find_built_in, shares_a_built_in_name, with_proof_steps};
pub(crate) use machine::{Halting, MachineFacts, OwnClaims, language_of};
pub(crate) use outside::{CandidateAnswer, CommandConstruction, OperandFeatures};
pub use outside::{MachineRoutine, Response, Routine};

/// Every built-in theorem and lemma, including the *refuted* ones, which are known to be wrong.
///
/// ```
/// let refuted = hennie::subjects().iter().filter(|subject| subject.profile().refuted);
/// assert_eq!(refuted.count(), 3);
/// ```
pub fn subjects() -> &'static [AnySubject<'static>] {
    &registry().theorems_and_lemmas
}

/// Every built-in [step of a proof](crate::induction). [`subject`] finds these too.
///
/// ```
/// assert!(hennie::subject("2nfa-wrdtm")?.rests_on().any(|step| step == hennie::proof_steps()[0].name()));
/// # Ok::<(), hennie::UnknownSubject>(())
/// ```
pub fn proof_steps() -> &'static [AnySubject<'static>] {
    &registry().proof_steps
}

/// The subject that holds a given machine to its own claims. [`subject`] finds it too.
pub(crate) fn own_claims() -> &'static AnySubject<'static> {
    &registry().own_claims
}

/// The built-in theorems and lemmas that are not known to be wrong.
pub(crate) fn unrefuted() -> impl Iterator<Item = &'static AnySubject<'static>> {
    subjects().iter().filter(|subject| !subject.profile().refuted)
}

/// All the built-in subjects.
struct Registry {
    /// The theorems, followed by the lemmas.
    theorems_and_lemmas: Vec<AnySubject<'static>>,
    proof_steps: Vec<AnySubject<'static>>,
    own_claims: AnySubject<'static>,
    /// The names of the unrefuted theorems and lemmas by their numbers in the paper, such as
    /// `theorem1-lean`. They serve only as suggestions for a misspelt name.
    aliases: Vec<String>,
}

/// The registry, which is built on first use.
fn registry() -> &'static Registry {
    // A static `LazyLock` would compile every subject even into tests that use none.
    static REGISTRY: OnceLock<Registry> = OnceLock::new();
    REGISTRY.get_or_init(build_registry)
}

fn build_registry() -> Registry {
    let mut lemmas = all_lemmas();
    let mut proof_steps = proof_step::all();
    let mut own_claims = AnySubject::of_builder(OwnClaims);
    for subject in lemmas.iter_mut().chain(&mut proof_steps).chain([&mut own_claims]) {
        subject.is_built_in = true;
    }

    let parts: Vec<_> = proof_steps.iter().chain(&lemmas).collect();
    let mut theorems_and_lemmas = Vec::new();
    for theorem in THEOREMS.iter() {
        let mut subject = AnySubject::from(theorem as &dyn Construction);
        subject.proof_parts = parts_of_proof(theorem.name, theorem.rests_on, &parts);
        theorems_and_lemmas.push(subject);
    }
    theorems_and_lemmas.extend(lemmas);

    let aliases = theorems_and_lemmas
        .iter()
        .map(AnySubject::profile)
        .filter(|profile| !profile.refuted)
        .map(|profile| alias_for(profile.source))
        .collect();
    Registry { theorems_and_lemmas, proof_steps, own_claims, aliases }
}

fn all_lemmas() -> Vec<AnySubject<'static>> {
    vec![
        AnySubject::of_builder(VisitCounter),
        // This is Lemma 2 as corrected: each symbol on the second track has a tag, which says
        // whether it stands for a blank to the left of the word or to the right.
        AnySubject::of_builder(TapeFold::Tagged),
        AnySubject::of_builder(TableUpdate::<PaperUpdate>::new("table-update", "Lemma 3")),
        AnySubject::of_builder(TableUpdate::<LeanUpdate>::new(
            "table-update-lean",
            "Lemma 3, lean",
        )),
        // This is Lemma 2 as the paper prints it, which is refuted.
        AnySubject::of_builder(TapeFold::Untagged),
    ]
}

/// Picks from `parts` the lemmas and proof steps that a search checks along with a theorem.
///
/// They are the parts named in `rests_on`, followed by the step that checks how the theorem's
/// machine is assembled from those parts (its *seams*). A refuted theorem has no such step.
fn parts_of_proof(
    theorem_name: &str,
    rests_on: &[&str],
    parts: &[&AnySubject<'static>],
) -> Vec<AnySubject<'static>> {
    let find = |name: &str| parts.iter().copied().find(|part| part.name() == name).cloned();
    let mut found: Vec<_> =
        rests_on.iter().map(|name| find(name).expect("it is built in")).collect();
    found.extend(find(&proof_step::seams_step_name(theorem_name)));
    found
}

/// Turns a place in the paper, such as `Theorem 1, lean`, into a name such as `theorem1-lean`.
fn alias_for(source: &str) -> String {
    source.to_lowercase().replace(", ", "-").replace(' ', "")
}
