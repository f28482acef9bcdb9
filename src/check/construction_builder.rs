//! Every [`Construction`] as a [`Builder`]: its inputs are automata, and its reference is the oracle.

use itertools::Itertools;

use super::any_subject::AnySubject;
use super::builder::{Builder, Enumeration, EnumerationSize, UnsupportedRequest};
use super::builder::{Draw, InputOrigin};
use super::reference::Reference;
use crate::cases::generate::words::{self, DrawnWords};
use crate::cases::generate::{
    self, Boundary, Choices, CostlyCase, Drawn, costly, hard, large, names, needed, uniform,
};
use crate::construction::{BuildError, Built, Construction, Profile, THEOREMS};
use crate::model::{Automaton, Case, Claims, Kind, Word};

struct ConstructionBuilder<'a>(&'a dyn Construction);

impl<'a> From<&'a dyn Construction> for AnySubject<'a> {
    fn from(construction: &'a dyn Construction) -> Self {
        let mut subject = AnySubject::of_builder(ConstructionBuilder(construction));
        subject.is_built_in =
            THEOREMS.iter().any(|theorem| std::ptr::addr_eq(theorem, construction));
        construction.steps().into_iter().fold(subject, AnySubject::with_step)
    }
}

impl Builder for ConstructionBuilder<'_> {
    type Input = Automaton;

    fn profile(&self) -> Profile {
        self.0.profile()
    }

    fn takes(&self, automaton: &Automaton) -> bool {
        self.0.kind().includes(automaton)
    }

    fn draw(&self, draw: &mut Draw) -> Drawn {
        draw_automaton(draw)
    }

    fn words(&self, drawn: &Drawn, draw: &mut Draw, claims: Claims) -> DrawnWords {
        words_for_automaton(drawn, draw, claims)
    }

    fn language(&self, automaton: &Automaton) -> Option<Automaton> {
        Some(automaton.clone())
    }

    fn enumerate(
        &self,
        extent: EnumerationSize,
    ) -> Result<Enumeration<Automaton>, UnsupportedRequest> {
        Enumeration::of_automata(extent, self.0.kind())
    }

    fn build(&self, automaton: &Automaton) -> Result<Built, BuildError> {
        self.0.build(automaton)
    }

    fn reference(&self, automaton: &Automaton) -> Box<dyn Reference> {
        Box::new(automaton.clone())
    }

    fn costly_families(&self, n: usize) -> Vec<CostlyCase<Automaton>> {
        // Our own machines are no larger on the hard languages than on any other.
        let is_ours = self.0.profile().declared.is_some();
        let hard = if is_ours { Vec::new() } else { hard::automata(self.0.kind(), n) };
        [costly::automata(self.0.kind(), n), hard].concat()
    }

    fn next_costly_case(
        &self,
        _: usize,
        from: Option<Case<Automaton>>,
        choices: &mut dyn Choices,
    ) -> Option<Case<Automaton>> {
        Some(from?.map(|automaton| costly::changed(choices, &automaton, self.0.kind())))
    }
}

/// An automaton of the kind and the size that `draw` wants.
pub(crate) fn draw_automaton(draw: &mut Draw) -> Drawn {
    let kind = draw.kind.unwrap_or(Kind::TwoWay);
    let (n, letters) = (draw.states, draw.letters());
    let mut drawn = match (draw.origin, draw.boundary) {
        (InputOrigin::Uniform, _) => Drawn::new(uniform::automaton(draw.choices, kind, n, letters)),
        (_, Some(Boundary::States(_) | Boundary::Letters(_))) => {
            large::single_cycle(draw.choices, kind, n, letters.nearest_to(2, kind))
        }
        (_, Some(Boundary::Layered(_))) => {
            large::layered(draw.choices, kind, n, letters.nearest_to(2, kind))
        }
        _ => generate::automaton(draw.choices, kind, n, letters),
    };
    if let Some(naming) = &mut draw.name_choices {
        drawn.input = names::renamed(*naming, &drawn.input);
    }
    drawn
}

pub(crate) fn words_for_automaton(drawn: &Drawn, draw: &mut Draw, claims: Claims) -> DrawnWords {
    if draw.origin == InputOrigin::Uniform {
        return DrawnWords::new(uniform::words(draw.choices, &drawn.input));
    }
    let (mut words, mut needed) = match draw.boundary {
        None | Some(Boundary::Length(_)) => (
            words::draw(draw.choices, drawn, claims.agrees_from, draw.max_ordinary_word_length),
            Vec::new(),
        ),
        Some(_) => {
            let counts = |word: &&Word| word.len() >= claims.agrees_from;
            let witnesses = drawn.witnesses.iter().filter(counts).cloned().collect();
            (DrawnWords::new(words::few(draw.choices, drawn)), witnesses)
        }
    };
    if let Some(length) = draw.long_word_length {
        needed.extend(needed::long(draw.choices, &drawn.input, length));
    }
    needed.extend(needed::draw(draw.choices, &drawn.input, draw.needed_lengths));
    words.needed = needed.into_iter().unique().collect();
    words.others.retain(|word| !words.needed.contains(word));
    words
}
