//! Type erasure for a builder's inputs.
//!
//! A [`Builder`] draws a subject's inputs, and builds its result from each. Each builder has a type
//! of input of its own, but a search holds builders of all types in one list. [`ErasedBuilder`]
//! wraps any of them as a builder whose inputs are [`Document`]s. Each of its methods reads the
//! typed input from the document, calls the wrapped builder, and turns any inputs in the result
//! into documents again. The type of an input is erased here and nowhere else.

use std::ops::Range;

use super::builder::Builder;
use super::draw::Draw;
use super::enumeration::{Enumeration, EnumerationSize};
use super::input::Input;
use super::reference::Reference;
use super::unsupported_request::UnsupportedRequest;
use crate::cases::generate::words::DrawnWords;
use crate::cases::generate::{Choices, CostlyCase, Drawn};
use crate::cases::shrink::SmallerCases;
use crate::construction::{BuildError, Built, Profile};
use crate::model::{Automaton, Case, Claims, Document};
use crate::oracle::Language;
use crate::tuning::Budget;

/// The builder `S`, with documents in place of its own inputs.
///
/// [`Builder::takes`] may be asked about any document. The other methods panic on a document of the
/// wrong type, so give them only one that this builder drew, or was asked about and takes.
///
/// A [`Case`] with no type parameter has a document as its input. The `witnesses` of a drawn input
/// are the words that it was built around, and need no conversion.
pub(super) struct ErasedBuilder<S>(pub S);

impl<S: Builder> Builder for ErasedBuilder<S> {
    type Input = Document;

    fn profile(&self) -> Profile {
        self.0.profile()
    }

    fn takes(&self, input: &Document) -> bool {
        S::Input::from_document(input).is_some_and(|input| self.0.takes(&input))
    }

    fn draw(&self, draw: &mut Draw) -> Drawn<Document> {
        let Drawn { input, witnesses } = self.0.draw(draw);
        Drawn { input: input.to_document(), witnesses }
    }

    fn words(&self, drawn: &Drawn<Document>, draw: &mut Draw, claims: Claims) -> DrawnWords {
        let drawn = Drawn { input: typed_input(&drawn.input), witnesses: drawn.witnesses.clone() };
        self.0.words(&drawn, draw, claims)
    }

    fn needed_lengths(&self, input: &Document, built: &Built) -> Vec<Range<usize>> {
        self.0.needed_lengths(&typed_input(input), built)
    }

    fn automaton(&self, input: &Document) -> Option<Automaton> {
        self.0.automaton(&typed_input(input))
    }

    fn language(&self, input: &Document, budget: Budget) -> Option<Language> {
        self.0.language(&typed_input(input), budget)
    }

    fn enumerate(
        &self,
        size: EnumerationSize,
    ) -> Result<Enumeration<Document>, UnsupportedRequest> {
        let Enumeration { count, nth } = self.0.enumerate(size)?;
        Ok(Enumeration::new(count, move |number| nth(number).to_document()))
    }

    fn build(&self, input: &Document) -> Result<Built, BuildError> {
        self.0.build(&typed_input(input))
    }

    fn reference(&self, input: &Document) -> Box<dyn Reference> {
        self.0.reference(&typed_input(input))
    }

    fn smaller(&self, case: &Case, pass: usize) -> Option<SmallerCases<Document>> {
        let smaller_cases = self.0.smaller(&typed_case(case.clone()), pass)?;
        Some(Box::new(smaller_cases.map(erased_case)))
    }

    fn input_to_show(
        &self,
        input: Document,
        symbol: Option<&str>,
    ) -> Result<Document, UnsupportedRequest> {
        Ok(self.0.input_to_show(typed_input(&input), symbol)?.to_document())
    }

    fn costly_families(&self, n: usize) -> Vec<CostlyCase<Document>> {
        let members = self.0.costly_families(n).into_iter();
        members
            .map(|CostlyCase { family, case }| CostlyCase { family, case: erased_case(case) })
            .collect()
    }

    fn next_costly_case(&self, previous: Case, choices: &mut dyn Choices) -> Option<Case> {
        self.0.next_costly_case(typed_case(previous), choices).map(erased_case)
    }
}

/// The input of type `I` that `document` stores.
fn typed_input<I: Input>(document: &Document) -> I {
    I::from_document(document).expect("an input can be read back from its own document")
}

fn typed_case<I: Input>(case: Case) -> Case<I> {
    case.map(|document| typed_input(&document))
}

fn erased_case<I: Input>(case: Case<I>) -> Case {
    case.map(|input| input.to_document())
}
