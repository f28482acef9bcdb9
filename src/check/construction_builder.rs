//! The adapter that makes a [`Builder`] of any [`Construction`].
//!
//! A construction says only how to turn an automaton into a machine. The adapter adds all else that
//! a search needs of a subject, which is what the trait `Builder` asks for. It draws automata of
//! the construction's kind, or *enumerates* all those of one size, and it holds each machine to the
//! language of its own input automaton.

use super::automaton_cases::{draw_automaton, words_for_automaton};
use super::builder::Builder;
use super::draw::Draw;
use super::enumeration::{Enumeration, EnumerationSize};
use super::reference::Reference;
use super::unsupported_request::UnsupportedRequest;
use crate::cases::generate::words::DrawnWords;
use crate::cases::generate::{Choices, CostlyCase, Drawn, costly, hard};
use crate::construction::{BuildError, Built, Construction, Profile};
use crate::model::{Automaton, Case, Claims};

/// A construction, seen as a [`Builder`] whose inputs are automata.
pub(super) struct ConstructionBuilder<'a>(pub &'a dyn Construction);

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

    /// The words to run on the `drawn` automaton, whose machine makes these `claims`. `draw` says
    /// what the search wants of them.
    fn words(&self, drawn: &Drawn, draw: &mut Draw, claims: Claims) -> DrawnWords {
        words_for_automaton(drawn, draw, claims)
    }

    /// The automaton whose language a proof must show the machine to have.
    fn automaton(&self, automaton: &Automaton) -> Option<Automaton> {
        Some(automaton.clone())
    }

    fn enumerate(
        &self,
        size: EnumerationSize,
    ) -> Result<Enumeration<Automaton>, UnsupportedRequest> {
        Enumeration::of_automata(size, self.0.kind())
    }

    fn build(&self, automaton: &Automaton) -> Result<Built, BuildError> {
        self.0.build(automaton)
    }

    /// An automaton serves as a reference by asking the oracle whether it accepts each word.
    fn reference(&self, automaton: &Automaton) -> Box<dyn Reference> {
        Box::new(automaton.clone())
    }

    /// The automata that make runs long, and for an outside construction also the [`hard`] ones,
    /// whose languages are known to need the largest deterministic automata.
    fn costly_families(&self, n: usize) -> Vec<CostlyCase<Automaton>> {
        // Only the paper's constructions declare their bounds in the profile. Their machines are no
        // larger on the hard languages than on any other, so they skip those.
        let is_from_the_paper = self.0.profile().declared.is_some();
        let hard = if is_from_the_paper { Vec::new() } else { hard::automata(self.0.kind(), n) };
        [costly::automata(self.0.kind(), n), hard].concat()
    }

    /// One step of a climb. It makes a small change to the automaton, and keeps the word.
    fn next_costly_case(
        &self,
        previous: Case<Automaton>,
        choices: &mut dyn Choices,
    ) -> Option<Case<Automaton>> {
        Some(previous.map(|automaton| costly::with_one_change(choices, &automaton, self.0.kind())))
    }
}
