//! The JSON that an outside command is sent as its input.
//!
//! The `Serialize` of a [`Document`] wraps the value in an object that names its type, as in
//! `{"automaton": {…}}`. An outside command knows what it takes, so it gets an automaton, a machine
//! or the operands of an operation bare: one as an object, and two as a list.

use serde::{Serialize, Serializer};

use super::layout::compact;
use crate::model::Document;

/// Serializes a document as an outside command gets it.
pub(crate) struct SentDocument<'a>(pub &'a Document);

impl Serialize for SentDocument<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self.0 {
            Document::Automaton(automaton) => automaton.serialize(serializer),
            Document::Machine(table) => {
                // Every machine that a command gets has the same fields, and `states` tells its n.
                let lists_states = true;
                table.serialize_with(lists_states, serializer)
            }
            Document::Operands(operands) => match &operands.to_operand_jsons()[..] {
                [only] => only.serialize(serializer),
                both => both.serialize(serializer),
            },
            // Any other type of input keeps the object that names it.
            other => other.serialize(serializer),
        }
    }
}

/// The line that an outside command is sent for `document`, without a line break at its end.
pub(crate) fn document_as_sent(document: &Document) -> String {
    compact(&SentDocument(document))
}
