//! The costly families of a subject whose inputs must all have one number of letters.
//!
//! A *costly family* is a pattern that makes machines large or slow, and is designed for an
//! alphabet of its own, most often of two letters. With more letters the pattern stays as costly,
//! so the further letters only repeat the moves of its own. With fewer letters it is lost, so the
//! family is left out. One letter has other worst cases altogether, and so has its own families.

use super::builder::Builder;
use crate::cases::generate::{CostlyCase, costly, hard};
use crate::model::{Automaton, Document, Draft, Operands, Scanned, letter_name};

/// A number of states at which every subject with costly families has a member.
const STATES_OF_A_SAMPLE: usize = 2;

/// The members of the costly families for `builder` that have `n` states and this many `letters`.
pub(super) fn costly_families(
    builder: &dyn Builder<Input = Document>,
    n: usize,
    letters: usize,
) -> Vec<CostlyCase<Document>> {
    if letters == 1 {
        return unary_families(builder, n);
    }
    let mut members = Vec::new();
    for CostlyCase { family, case } in builder.costly_families(n) {
        if case.input.alphabet().len() <= letters
            && let Some(input) = map_automata(&case.input, |draft| widened(draft, letters))
        {
            members.push(CostlyCase::new(family, input, case.word));
        }
    }
    members
}

/// The members with `n` states of the families that are designed for one letter.
fn unary_families(builder: &dyn Builder<Input = Document>, n: usize) -> Vec<CostlyCase<Document>> {
    let profile = builder.profile();
    // Any member of the usual families shows in what form the subject takes an automaton: on its
    // own, or as the operands of some operation.
    let Some(sample) = builder.costly_families(STATES_OF_A_SAMPLE).pop() else { return Vec::new() };
    let Some(kind) = profile.kind else { return Vec::new() };

    let mut automata = costly::unary_automata(kind, n);
    // Only the paper's machines declare their bounds. A hard language makes them no larger than any
    // other does, so they skip those.
    if profile.declared.is_none() {
        automata.extend(hard::unary_automata(kind, n));
    }

    let mut members = Vec::new();
    for CostlyCase { family, case } in automata {
        if let Some(input) = map_automata(&sample.case.input, |_| case.input.clone()) {
            members.push(CostlyCase::new(family, input, case.word));
        }
    }
    members
}

/// `input` with each of its automata replaced by what `change` makes of it. The result is `None`
/// unless `input` is an automaton, or operands that are automata.
fn map_automata(input: &Document, change: impl Fn(Draft) -> Automaton) -> Option<Document> {
    if let Some(automaton) = input.as_automaton() {
        return Some(change(automaton.draft()).into());
    }
    let operands = input.as_operands()?;
    let mut list = Vec::new();
    for operand in operands.list.iter() {
        list.push(change(operand.as_draft()?.clone()).into());
    }
    let changed = Operands::of(operands.operation(), list).ok()?;
    Some(changed.with_initial_as_list(operands.lists_initial).into())
}

/// `draft` with further letters, so that it has this many `letters`. The new letters take the moves
/// of the old ones in turn, so an automaton with every move still has every move.
fn widened(mut draft: Draft, letters: usize) -> Automaton {
    let old_letters = draft.alphabet.len();
    draft.alphabet = (0..letters).map(letter_name).collect();
    for transition in draft.transitions.clone() {
        let Scanned::Letter(old) = transition.read else { continue };
        for new in (old + old_letters..letters).step_by(old_letters) {
            draft.add(transition.from, Scanned::Letter(new), transition.direction, transition.to);
        }
    }
    draft.finish()
}
