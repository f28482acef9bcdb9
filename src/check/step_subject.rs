//! A [`ProofStep`] as something to put on trial: its inputs are automata, and its cases are starts.
//!
//! It is drawn, enumerated, shrunk and archived like any subject, but builds no machine.

use std::sync::Arc;

use super::builder::Draw;
use super::builder::{Enumeration, EnumerationSize, UnsupportedRequest};
use crate::cases::generate::sizes::StateProgression;
use crate::cases::generate::{self, Boundary, Drawn, dense};
use crate::cases::shrink::{self, SmallerCases};
use crate::construction::Profile;
use crate::model::induction::ProofStep;
use crate::model::{Automaton, Case, Document, Kind};

/// The automata of n states that an exhaustive search of a step goes through.
pub(crate) type EnumerateAutomataFn = fn(usize) -> Option<Enumeration<Automaton>>;

type DrawAutomatonFn = dyn Fn(Kind, &mut Draw) -> Automaton + Send + Sync;

pub(crate) struct StepSubject {
    pub step: Arc<dyn ProofStep>,
    /// For a step that needs fewer than all the automata of a size.
    pub enumerate: Option<EnumerateAutomataFn>,
    pub source: &'static str,
    /// How many automata a default search draws, unless it takes more to reach every size.
    pub inputs: u64,
    /// How their numbers of states climb, and what draws one of a kind.
    pub progression: StateProgression,
    pub draw: Box<DrawAutomatonFn>,
    /// Whether it moves a window on by one letter, so that its visits add up to those of a whole run.
    pub slides_a_window: bool,
}

impl StepSubject {
    /// For a step of the user's own, whose cost is unknown.
    pub fn new(step: Arc<dyn ProofStep>) -> Self {
        let most = step.most_states();
        StepSubject {
            enumerate: None,
            source: "outside",
            inputs: 1_000,
            progression: StateProgression::Densities {
                every_n_up_to: most,
                largest_n: most.saturating_mul(4),
            },
            draw: Box::new(of_any_density),
            slides_a_window: false,
            step,
        }
    }

    pub fn profile(&self) -> Profile {
        let most = self.step.most_states();
        Profile {
            source: self.source,
            is_lemma: true,
            max_states: most.min(8),
            boundary_states: most,
            inputs: self.progression.inputs_for_one_round().max(self.inputs),
            ..Profile::of_automata(self.step.name(), self.step.kind())
        }
    }

    pub fn takes(&self, input: &Document) -> bool {
        input.automaton().is_some_and(|automaton| self.step.kind().includes(automaton))
    }

    pub fn draw(&self, draw: &mut Draw) -> Drawn<Document> {
        Drawn::new((self.draw)(draw.kind.unwrap_or(self.step.kind()), draw).into())
    }

    pub fn enumerate(
        &self,
        extent: EnumerationSize,
    ) -> Result<Enumeration<Document>, UnsupportedRequest> {
        let smallest = Automaton::new(self.step.kind(), 1, 1, 0, &[], &[]).expect("it has no move");
        if self.step.starts_one_by_one(&smallest).is_none() {
            return Err(UnsupportedRequest::NotEnumerated);
        }
        let Enumeration { count, nth } = match self.enumerate {
            Some(enumerate) => enumerate(extent.states).ok_or(UnsupportedRequest::TooMany)?,
            None => Enumeration::of_automata(extent, self.step.kind())?,
        };
        Ok(Enumeration::new(count, move |number| nth(number).into()))
    }

    pub fn smaller(&self, case: &Case, pass: usize) -> Option<SmallerCases<Document>> {
        let Document::Start { automaton, values } = &case.input else { return None };
        shrink::start::smaller(automaton, values, &case.word, pass)
    }
}

/// One automaton in four comes from the families of whole runs, and the others have any density.
fn of_any_density(kind: Kind, draw: &mut Draw) -> Automaton {
    let (n, letters) = (draw.states, draw.letters());
    match draw.boundary {
        Some(Boundary::Density(_, density)) => {
            dense::automaton(draw.choices, kind, n, letters, Some(density))
        }
        _ if draw.choices.one_in(4) => generate::automaton(draw.choices, kind, n, letters).input,
        _ => dense::automaton(draw.choices, kind, n, letters, None),
    }
}
