//! What tells one [candidate](super::candidate) from another.
//!
//! A campaign, which is a search that is kept on disk, resumes only with the candidate that it
//! began with. For that it stores the candidate's *identity*, a digest of its JSON. Campaigns of
//! earlier releases must still resume, so the text that goes into that digest must never change.

use itertools::Itertools;

use crate::format::text::digest;
use crate::format::{FormatError, Limits, json};
use crate::model::{
    Expression, ExpressionPrecedence, Operands, Table, TableParts, WrittenExpression, was_cut_short,
};

/// The identity of a candidate: the word `machine` or `automaton`, and the digest of its `json`.
pub(super) fn identity_from_json(sort: &str, json: &str) -> String {
    format!("{sort} {}", digest(json.as_bytes()))
}

/// The identity by which a campaign recognizes `table`, a machine that the user gave as the
/// candidate under test.
///
/// A machine from JFLAP names no alphabet, and has the field `takes_any_letter` set. Campaigns have
/// stored the identity of such a machine without that field, so it is cleared for the digest.
pub(super) fn machine_identity(table: &Table) -> String {
    if table.names_its_alphabet() {
        return identity_from_json("machine", &table.to_json());
    }
    let parts = TableParts { takes_any_letter: false, ..table.parts().clone() };
    identity_from_json("machine", &Table::new(parts).to_json())
}

/// The JSON that identifies an expression, or an automaton with ε-moves or several initial states.
///
/// Campaigns have stored the identity of such a candidate as converted to a plain automaton. So the
/// converted form is used where it is small, and the form as written otherwise.
pub(super) fn json_for_identity(unconverted: &Operands) -> Result<String, FormatError> {
    /// A conversion counts as small if it adds at most this many transitions.
    const MAX_ADDED_TRANSITIONS: usize = 100_000;

    let operand = &unconverted.list[0];
    let limits = Limits {
        table_size: MAX_ADDED_TRANSITIONS + operand.transition_count(),
        // The limit on memory is the larger of this field and `table_size`, so 0 leaves it to that.
        memory: 0,
        ..Limits::NO_STATE_OR_TABLE_LIMIT
    };
    match operand.to_automaton(&limits) {
        Ok(converted) => Ok(converted.to_json()),
        // The identity must not depend on the clock, so running out of time is an error.
        Err(out_of_time) if was_cut_short() => Err(out_of_time),
        Err(_too_large) => Ok(json::compact(&in_the_stored_spelling(unconverted))),
    }
}

/// `candidate` as campaigns have stored it, if it is an expression. How its file spells it changes
/// no verdict, and is no part of its identity.
fn in_the_stored_spelling(candidate: &Operands) -> Operands {
    let Some(written) = candidate.list[0].as_expression() else { return candidate.clone() };
    let tree = written.tree.without_neutral_parts();
    let text = stored_text(&tree);
    let respelt = WrittenExpression::new(tree, text, &written.alphabet);
    candidate.with_operands(vec![respelt.into()]).expect("it is still one operand")
}

/// The text of `expression` in an identity. This spelling is part of what campaigns store, so it
/// must not follow the expression's `Display`, which escapes more letters.
fn stored_text(expression: &Expression) -> String {
    match expression {
        Expression::Letter(name) if name.chars().count() == 1 && !"()|*+?εϵ∅".contains(name) => {
            name.clone()
        }
        Expression::Letter(name) => format!("{name:?}"),
        Expression::Then(parts) if parts.is_empty() => "()".to_owned(),
        Expression::Or(parts) if parts.is_empty() => "∅".to_owned(),
        Expression::Then(parts) => {
            parts.iter().map(|part| stored_part(part, ExpressionPrecedence::Concatenation)).join("")
        }
        Expression::Or(parts) => parts.iter().map(stored_text).join("|"),
        Expression::Star(part) => stored_part(part, ExpressionPrecedence::Atom) + "*",
        Expression::Plus(part) => stored_part(part, ExpressionPrecedence::Atom) + "+",
        Expression::Maybe(part) => stored_part(part, ExpressionPrecedence::Atom) + "?",
    }
}

/// The [`stored_text`] of `part`, in brackets if it binds less tightly than `needed`.
fn stored_part(part: &Expression, needed: ExpressionPrecedence) -> String {
    let text = stored_text(part);
    if part.precedence() < needed { format!("({text})") } else { text }
}
