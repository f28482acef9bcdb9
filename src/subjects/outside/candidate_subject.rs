//! The subject that compares a candidate with an input of either sort: an automaton or a machine.
//!
//! The candidate is the file of `--against`. For an automaton it poses as a [`Construction`], and
//! for a machine as a [`MachineRoutine`]. One search may have inputs of both sorts, so this subject
//! passes each request on to whichever of the two takes the input.

use std::ops::Range;

use super::candidate::CandidateAnswer;
use super::machine_routine::MachineRoutine;
use crate::cases::generate::Drawn;
use crate::cases::generate::words::DrawnWords;
use crate::check::{AnySubject, Builder, Draw, Reference};
use crate::construction::{BuildError, Built, Construction, Profile};
use crate::model::{Automaton, Claims, Document};
use crate::oracle::Language;
use crate::tuning::Budget;

impl CandidateAnswer {
    /// The subject that compares this candidate with an automaton or with a machine.
    pub fn subject(&self) -> AnySubject<'_> {
        let for_automata = AnySubject::from(self as &dyn Construction);
        let profile = for_automata.profile().clone();
        let for_machines = MachineRoutine::of_candidate(self, profile).into();
        AnySubject::of_builder(CandidateSubject { for_automata, for_machines })
    }
}

struct CandidateSubject<'a> {
    for_automata: AnySubject<'a>,
    for_machines: AnySubject<'a>,
}

impl<'a> CandidateSubject<'a> {
    fn builder_for(&self, input: &Document) -> &(dyn Builder<Input = Document> + 'a) {
        let subject =
            if input.as_machine().is_some() { &self.for_machines } else { &self.for_automata };
        subject.builder().expect("both subjects build a result")
    }
}

impl Builder for CandidateSubject<'_> {
    type Input = Document;

    fn profile(&self) -> Profile {
        self.for_automata.profile().clone()
    }

    fn takes(&self, input: &Document) -> bool {
        self.builder_for(input).takes(input)
    }

    fn draw(&self, draw: &mut Draw) -> Drawn<Document> {
        self.for_automata.draw(draw)
    }

    fn words(&self, drawn: &Drawn<Document>, draw: &mut Draw, claims: Claims) -> DrawnWords {
        self.builder_for(&drawn.input).words(drawn, draw, claims)
    }

    fn needed_lengths(&self, input: &Document, built: &Built) -> Vec<Range<usize>> {
        self.builder_for(input).needed_lengths(input, built)
    }

    fn automaton(&self, input: &Document) -> Option<Automaton> {
        self.builder_for(input).automaton(input)
    }

    fn language(&self, input: &Document, budget: Budget) -> Option<Language> {
        self.builder_for(input).language(input, budget)
    }

    fn build(&self, input: &Document) -> Result<Built, BuildError> {
        self.builder_for(input).build(input)
    }

    fn reference(&self, input: &Document) -> Box<dyn Reference> {
        self.builder_for(input).reference(input)
    }
}
