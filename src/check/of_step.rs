//! Every [`ProofStep`] as a subject: its inputs are automata, and its cases are starts.
//!
//! It is drawn, enumerated, shrunk and archived like any other. Only a case is checked in another
//! way, on a [`Bench`], since there is no whole run to put in a harness.

use std::sync::Arc;

use super::budget::Budget;
use super::failure::Failure;
use super::guard::guarded;
use super::harness::CheckedRun;
use super::outcome::Outcome;
use super::property::Property;
use super::reference::{OnlyItsClaims, Reference};
use super::subject::{Draw, Enumeration, Extent, Origin, Subject, Unsuited};
use crate::automaton::{Automaton, Word};
use crate::clock::{must_stop, was_cut_short};
use crate::construction::{BuildError, Built, Profile};
use crate::document::{Case, Document};
use crate::generate::{self, Boundary, Drawn, dense, needed, words};
use crate::induction::{Bench, ProofStep, Start, StepError};
use crate::machine::{Ending, Run};
use crate::shrink::{self, Edits};

/// The automata of n states that an exhaustive search of a step goes through.
pub(crate) type Enumerate = fn(usize) -> Option<Enumeration<Automaton>>;

#[derive(Clone)]
pub(crate) struct OfStep {
    pub step: Arc<dyn ProofStep>,
    /// For a step that needs fewer than all the automata of a size.
    pub enumerate: Option<Enumerate>,
    pub source: &'static str,
    /// How many automata a default search draws, unless it takes more to reach every size.
    pub inputs: u64,
}

impl Subject for OfStep {
    type Input = Document;

    fn profile(&self) -> Profile {
        let most = self.step.most_states();
        Profile {
            source: self.source,
            is_lemma: true,
            max_states: most.min(8),
            boundary_states: most,
            inputs: Boundary::inputs_for_a_step(most).max(self.inputs),
            ..Profile::of_automata(self.step.name(), self.step.kind())
        }
    }

    fn takes(&self, input: &Document) -> bool {
        input.automaton().is_some_and(|automaton| self.step.kind().includes(automaton))
    }

    /// One in four comes from the families of whole runs, and the others have any density.
    fn draw(&self, draw: &mut Draw) -> Drawn<Document> {
        let (kind, n, letters) =
            (draw.kind.unwrap_or(self.step.kind()), draw.states, draw.max_letters);
        let automaton = match draw.boundary {
            Some(Boundary::Density(_, density)) => {
                dense::automaton(draw.choices, kind, n, letters, Some(density))
            }
            _ if draw.choices.one_in(4) => {
                generate::automaton(draw.choices, kind, n, letters).input
            }
            _ => dense::automaton(draw.choices, kind, n, letters, None),
        };
        Drawn::new(automaton.into())
    }

    fn enumerate(&self, extent: Extent) -> Result<Enumeration<Document>, Unsuited> {
        let smallest = Automaton::new(self.step.kind(), 1, 1, 0, &[], &[]).expect("it has no move");
        self.step.every_start(&smallest).ok_or(Unsuited::NotEnumerated)?;
        let Enumeration { count, nth } = match self.enumerate {
            Some(own) => own(extent.states).ok_or(Unsuited::TooMany)?,
            None => Enumeration::of_automata(extent, self.step.kind())?,
        };
        Ok(Enumeration::new(count, move |number| nth(number).into()))
    }

    fn build(&self, _: &Document) -> Result<Built, BuildError> {
        let name = self.step.name();
        Err(BuildError::Failed(format!("{name} is a step of a proof, and has no whole machine")))
    }

    fn reference(&self, _: &Document) -> Box<dyn Reference> {
        Box::new(OnlyItsClaims)
    }

    fn smaller(&self, case: &Case, pass: usize) -> Option<Edits<Document>> {
        let Document::Start(input) = &case.input else { return None };
        shrink::start::smaller(input, &case.word, pass)
    }
}

/// One step on one automaton, ready for start after start.
pub(crate) struct Stepping<'a> {
    step: &'a dyn ProofStep,
    automaton: Automaton,
    bench: Bench,
}

impl<'a> Stepping<'a> {
    /// All its starts share the steps of `budget`.
    pub fn new(step: &'a dyn ProofStep, automaton: &Automaton, budget: Budget) -> Self {
        let automaton =
            if step.kind().is_two_way() { automaton.to_two_way() } else { automaton.clone() };
        Stepping { step, automaton, bench: Bench::new(budget.steps) }
    }

    /// The starts that `draw` asks for, and whether they are all that there are.
    pub fn starts(&mut self, draw: &mut Draw) -> (Vec<Start>, bool) {
        let Stepping { step, automaton, .. } = &*self;
        if draw.origin == Origin::Enumerated
            && let Some(all) = step.every_start(automaton)
        {
            self.bench.has_many_starts = all.len() > 1_000;
            return (all, true);
        }
        let words = if draw.origin == Origin::Given { self.own_words(draw) } else { Vec::new() };
        let start = |turn: usize| {
            let on_its_way = words.get(turn % words.len().max(1)).and_then(|word| {
                let anywhere = draw.choices.between(0, word.len());
                step.along(
                    automaton,
                    word,
                    [anywhere, word.len(), anywhere, 0].get(turn).copied().unwrap_or(anywhere),
                )
            });
            on_its_way.unwrap_or_else(|| step.draw(automaton, turn, draw.choices))
        };
        ((0..step.turns(automaton)).take_while(|_| !must_stop()).map(start).collect(), false)
    }

    /// An accepted and a rejected word that are long enough to reach every state, and some others.
    fn own_words(&self, draw: &mut Draw) -> Vec<Word> {
        let (drawn, n) = (Drawn::new(self.automaton.clone()), self.automaton.n());
        let long =
            needed::draw(draw.choices, &self.automaton, std::slice::from_ref(&(n..4 * n + 8)));
        let others = (0..3).filter(|_| n <= 64).map(|_| words::single(draw.choices, &drawn));
        long.into_iter().chain(others).collect()
    }

    pub fn has_steps_left(&self) -> bool {
        self.bench.steps < self.bench.most_steps
    }

    pub fn check(&mut self, start: &Start) -> Outcome {
        let (before, bench) = (self.bench.steps, &mut self.bench);
        bench.clear();
        let result = guarded(|| self.step.check(&self.automaton, start, bench));
        let ending = if result == Ok(Ok(())) { Ending::Accepted } else { Ending::Unfinished };
        let run = Run {
            ending,
            steps: bench.steps - before,
            max_visits: bench.max_visits(),
            ..Run::REFUSED
        };
        // Each step is bounded by its own share, so one that is given up is only slow.
        let checked = CheckedRun {
            run: Some(run),
            visit_bound: bench.share,
            is_explained: true,
            ..CheckedRun::default()
        };
        let failure = match result {
            Ok(Ok(())) => return Outcome::Held(checked),
            Ok(Err(StepError::GivenUp)) if was_cut_short() => return Outcome::Cancelled(checked),
            Ok(Err(StepError::GivenUp)) => return Outcome::OutOfSteps(checked),
            Ok(Err(why @ StepError::NotAllowed)) => {
                return Outcome::NotTaken(BuildError::TooLarge(why.to_string()));
            }
            Ok(Err(StepError::Broken { expected, observed })) => {
                Failure::new(Property::Invariant, expected, observed)
            }
            Err(panic) => panic,
        };
        Outcome::Failed(CheckedRun { failures: vec![failure], ..checked })
    }

    /// See [`ProofStep::departure`].
    pub fn departure(&mut self, word: &[usize]) -> Option<String> {
        guarded(|| self.step.departure(&self.automaton, word, &mut self.bench)).ok()?
    }
}
