//! Whether a subject can be checked under the options of a plan.
//!
//! An option must be honoured or refused, and never ignored. So each function here compares some
//! options with what the subject takes, and gives the reason if they do not fit.
//!
//! A lemma or a step that is checked only as a *part* of another subject's proof has
//! [`part_of`](AnySubject::part_of) set. The options were chosen for that other subject, so a part
//! that takes no automata is not refused over options that are about automata.

use crate::check::{AnySubject, UnsupportedRequest};
use crate::model::{Kind, Table};
use crate::search::plan::{InputOptions, Plan};

/// Whether the user's claims apply to `subject`. They may have been added to the subject itself, or
/// be in the `plan`, whose claims apply to every subject but the parts of proofs.
pub(super) fn has_claims(subject: &AnySubject, plan: &Plan) -> bool {
    !subject.claims.is_empty() || (subject.part_of.is_none() && !plan.checks.claims.is_empty())
}

/// Checks that `subject` suits the claims that `plan` adds, and the kind of automaton and the
/// number of letters that it asks for. Gives the kind of automaton to draw for the subject, which
/// is `None` if the subject takes no automata.
pub(super) fn check(subject: &AnySubject, plan: &Plan) -> Result<Option<Kind>, UnsupportedRequest> {
    // A claim is about a whole machine, which a step of a proof does not have.
    let is_a_proof_step = subject.step().is_some();
    if has_claims(subject, plan) && is_a_proof_step {
        return Err(UnsupportedRequest::NoClaims);
    }
    let kind = kind_to_draw(subject, plan.inputs.kind)?;
    // A `Construction` or a `Routine` can name this kind, but cannot be given a machine.
    if kind == Some(Kind::WeightReducing) && !takes_machines(subject) {
        return Err(UnsupportedRequest::NoMachines);
    }
    check_letters(subject, &plan.inputs, kind)?;
    Ok(kind)
}

/// Whether the inputs of `subject` may be machines, whatever number of letters it is held to.
fn takes_machines(subject: &AnySubject) -> bool {
    let answer = subject.takes(&Table::without_rows().into());
    !matches!(answer, Err(UnsupportedRequest::WrongInputType(_)))
}

/// The kind that the subject takes, narrowed to the `requested` kind if there is one.
fn kind_to_draw(
    subject: &AnySubject,
    requested: Option<Kind>,
) -> Result<Option<Kind>, UnsupportedRequest> {
    let profile = subject.profile();
    let Some(requested) = requested else { return Ok(profile.kind) };
    let takes_the_requested_kind = match profile.kind {
        // Every kind of automaton is a special case of a 2NFA, but an expression or a machine is
        // not.
        Some(Kind::TwoWay) => Kind::ALL.contains(&requested),
        Some(Kind::OneWay) => matches!(requested, Kind::OneWay | Kind::Deterministic),
        Some(taken) => requested == taken,
        // The subject takes machines and no automata. As a part of a theorem's proof it is still
        // checked, whatever kind of automata the theorem gets.
        None if subject.part_of.is_some() => return Ok(None),
        None => false,
    };
    if takes_the_requested_kind {
        Ok(Some(requested))
    } else {
        // `takes` is a phrase for the message, such as "a 2NFA".
        Err(UnsupportedRequest::WrongInputType(profile.takes))
    }
}

/// Checks that inputs of this `kind` can have the exact number of letters that `options` ask for.
fn check_letters(
    subject: &AnySubject,
    options: &InputOptions,
    kind: Option<Kind>,
) -> Result<(), UnsupportedRequest> {
    let Some(letters) = options.letters else { return Ok(()) };
    match kind {
        None if subject.part_of.is_none() => Err(UnsupportedRequest::NoLetters),
        Some(Kind::Unary) if letters > 1 => Err(UnsupportedRequest::OneLetter),
        Some(Kind::Regex) if Kind::Regex.most_letters().is_some_and(|most| letters > most) => {
            Err(UnsupportedRequest::AsciiLetters)
        }
        _ => check_max_letters(letters, options),
    }
}

/// Checks that an exact number of `letters` is not over the `max_letters` of `options`.
pub(super) fn check_max_letters(
    letters: usize,
    options: &InputOptions,
) -> Result<(), UnsupportedRequest> {
    if options.max_letters.is_some_and(|most| letters > most) {
        return Err(UnsupportedRequest::OverMaxLetters);
    }
    Ok(())
}
