//! Which subjects each fuzz [`Target`] checks.
//!
//! A *target* reads a fuzzer's bytes as one sort of input: a 1NFA, a 2NFA, a unary 2NFA, the input
//! of a lemma, the start of a step of a proof, or a file for the readers of the formats.
//!
//! A *subject* is whatever is under test: a construction, a lemma, or one step of a proof. A target
//! is *built in* if it is one of hennie's own programs, and not a user's fuzzer. By default a
//! built-in target checks every built-in subject that suits its inputs, apart from the *refuted*
//! ones, which are known to be wrong. The user can narrow it to one subject, refuted or not, with
//! the environment variable `HENNIE_CONSTRUCTION`.

use std::sync::LazyLock;

use super::target::Target;
use crate::cases::generate::sizes::StateProgression;
use crate::check::AnySubject;
use crate::model::Kind;
use crate::subjects;

impl Target {
    /// Whether this target has any input that can be checked on `subject`, if the user picks that
    /// subject. `suits` says which subjects the target checks by default.
    pub fn can_run(self, subject: &AnySubject) -> bool {
        // This is `None` for a subject whose inputs are not automata.
        let kind = subject.profile().kind;
        match self {
            Target::Steps => !fuzzed_steps(Some(subject.clone())).is_empty(),
            Target::Readers => false,
            // Only the target `steps` can run a step of a proof.
            _ if subject.step().is_some() => false,
            // Besides the lemmas' own types of input, this target draws 2NFAs.
            Target::Lemmas => kind.is_none_or(Kind::is_two_way),
            // A subject for two-way automata takes a 1NFA too.
            Target::OneWay => kind.is_some(),
            Target::TwoWay | Target::Unary => kind.is_some_and(Kind::is_two_way),
        }
    }
}

/// The subjects that the built-in `target` checks, given the environment.
///
/// # Panics
/// As [`subject_from_environment`] does.
pub(super) fn subjects_to_fuzz(target: Target) -> Vec<AnySubject<'static>> {
    let only = subject_from_environment(target);
    if target == Target::Steps {
        return fuzzed_steps(only);
    }
    match only {
        Some(only) => vec![only],
        None => subjects::unrefuted().filter(|subject| suits(target, subject)).cloned().collect(),
    }
}

/// Whether `target`, which must not be [`Target::Steps`], checks `subject` by default.
///
/// A target for automata checks the constructions for its own kind, and those for all 2NFAs. The
/// other targets get the lemmas, though [`Target::Readers`] makes no use of them.
fn suits(target: Target, subject: &AnySubject) -> bool {
    let profile = subject.profile();
    let Some(kind) = target.kind() else { return profile.is_lemma };
    !profile.is_lemma && (profile.kind == Some(kind) || profile.kind == Some(Kind::TwoWay))
}

/// The built-in subject that `HENNIE_CONSTRUCTION` names, or `None` if that variable is unset or
/// empty. The variable is read only once in each process.
///
/// # Panics
/// If no subject has that name, or if `target` can never run the subject. A fuzzer that checks
/// nothing must not run on and seem to pass. [`Target::Readers`] needs no subject, and so takes
/// any.
fn subject_from_environment(target: Target) -> Option<AnySubject<'static>> {
    static NAME: LazyLock<Option<String>> =
        LazyLock::new(|| std::env::var("HENNIE_CONSTRUCTION").ok().filter(|name| !name.is_empty()));
    let subject = subjects::subject(NAME.as_deref()?).unwrap_or_else(|unknown| panic!("{unknown}"));
    assert!(
        target == Target::Readers || target.can_run(&subject),
        "this target never runs {}",
        subject.name()
    );
    Some(subject)
}

/// The subjects of [`Target::Steps`]: the steps of the proof of `only`, or all the built-in steps
/// if that is `None`. If `only` is itself a step, it is among them.
///
/// Lemma 1 has no step of its own, since its counters are checked on a whole machine. So the list
/// ends with a theorem whose machine has those counters, if there is one: `only`, or by default
/// Theorem 1.
pub(super) fn fuzzed_steps(only: Option<AnySubject>) -> Vec<AnySubject> {
    let Some(only) = only else { return all_built_in_steps() };

    // These are the lemmas and the steps that `only` rests on. A failure of one counts against it.
    let mut steps: Vec<_> = subjects::with_proof_steps(&only).attributed_proof_parts().collect();
    steps.retain(is_worth_fuzzing);

    let profile = only.profile();
    let declared_bounds = profile.declared.as_ref();
    let is_a_theorem_with_counters =
        !profile.is_lemma && declared_bounds.is_some_and(|bounds| bounds.has_counters);
    if only.step().is_some() || is_a_theorem_with_counters {
        steps.push(only);
    }
    steps
}

/// Every built-in step that is worth fuzzing, followed by Theorem 1 for Lemma 1's counters.
fn all_built_in_steps() -> Vec<AnySubject<'static>> {
    // `find_built_in` would find nothing for a name that is marked as an outside subject's.
    let is_outside = false;
    let theorem_1 = subjects::find_built_in("2nfa-wrdtm", is_outside);
    let steps = subjects::proof_steps().iter().filter(|step| is_worth_fuzzing(step));
    steps.chain(theorem_1).cloned().collect()
}

/// Whether this `part` of a proof is a step whose check depends on the automaton's transitions.
/// Exactly those steps ask a search for [`StateProgression::Densities`], which means automata that
/// range from nearly no transitions to nearly all.
///
/// That leaves out the lemmas, which have a target of their own. It also leaves out the checks of a
/// theorem's *seams*, where its machine hands over from one method to another. Seams depend on n
/// and not on the transitions, and `hennie verify` already goes through one n after another.
fn is_worth_fuzzing(part: &AnySubject) -> bool {
    matches!(part.state_progression(), StateProgression::Densities { .. })
}
