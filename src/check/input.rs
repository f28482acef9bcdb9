//! The types that machines are built from.

use crate::cases::shrink::{self, SmallerCases};
use crate::model::{Automaton, Case, Document, Operands, Table};

/// What a [`Subject`](crate::Subject) builds a machine from. It can be stored, and made smaller.
pub trait Input: Clone + 'static {
    /// The form in which it is stored and shown.
    fn to_document(&self) -> Document;

    /// The value that [`Input::to_document`] stored, or `None` for a document of another type.
    fn from_document(document: &Document) -> Option<Self>;

    /// The cases that pass number `pass` of shrinking tries, or `None` after the last pass. Cheap
    /// passes come first. Each case must be smaller than `case` in an order with no infinite descent.
    fn smaller(_case: &Case<Self>, _pass: usize) -> Option<SmallerCases<Self>> {
        None
    }
}

impl Input for Automaton {
    fn to_document(&self) -> Document {
        self.clone().into()
    }

    fn from_document(document: &Document) -> Option<Self> {
        document.as_automaton().cloned()
    }

    fn smaller(case: &Case<Self>, pass: usize) -> Option<SmallerCases<Self>> {
        shrink::automaton::smaller(case, pass)
    }
}

impl Input for Operands {
    fn to_document(&self) -> Document {
        self.clone().into()
    }

    fn from_document(document: &Document) -> Option<Self> {
        document.as_operands().cloned()
    }

    fn smaller(case: &Case<Self>, pass: usize) -> Option<SmallerCases<Self>> {
        shrink::operands::smaller(case, pass)
    }
}

impl Input for Table {
    fn to_document(&self) -> Document {
        self.clone().into()
    }

    fn from_document(document: &Document) -> Option<Self> {
        document.as_machine().cloned()
    }

    fn smaller(case: &Case<Self>, pass: usize) -> Option<SmallerCases<Self>> {
        (pass == 0).then(|| shrink::machine::smaller(case))
    }
}

impl Input for Document {
    fn to_document(&self) -> Document {
        self.clone()
    }

    fn from_document(document: &Document) -> Option<Self> {
        Some(document.clone())
    }
}
