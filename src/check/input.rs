//! The types of the inputs from which subjects build their machines.
//!
//! Each subject has a type of input of its own, such as an automaton or another machine's table.
//! The search, the reports and the archives know only one type, the [`Document`]. The trait
//! [`Input`] converts between the two, and says how a failing input can be made smaller.

use crate::cases::shrink::{self, SmallerCases};
use crate::model::{Automaton, Case, Document, Operands, Table};

/// What a [`Subject`](crate::Subject) builds a machine from. It can be stored, and made smaller.
///
/// An input must survive the round trip: `from_document(&input.to_document())` must give it back.
/// A search holds its inputs as documents, and panics if it cannot read one back.
pub trait Input: Clone + 'static {
    /// The form in which this input is stored and shown.
    fn to_document(&self) -> Document;

    /// The value that [`Input::to_document`] stored, or `None` for a document of another type.
    fn from_document(document: &Document) -> Option<Self>;

    /// Smaller cases for the shrinker to try in place of the failing `case`.
    ///
    /// The shrinker works in *passes*, which are numbered from 0. Each pass offers one kind of
    /// change, and the cheap passes should come first. The result is `None` if there is no pass
    /// with the number `pass`. By default there are no passes, and nothing is shrunk.
    ///
    /// Each case that is offered must be smaller than `case`, in an order in which nothing can get
    /// smaller for ever. Otherwise shrinking might not end.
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
        if pass == 0 { Some(shrink::machine::smaller(case)) } else { None }
    }
}

/// A document is its own stored form. This serves `AnySubject`, which hides a subject's own type of
/// input behind a `Document`.
impl Input for Document {
    fn to_document(&self) -> Document {
        self.clone()
    }

    fn from_document(document: &Document) -> Option<Self> {
        Some(document.clone())
    }
}
