//! One step of a proof by induction, as a subject of its own.
//!
//! A [`ProofStep`] builds no whole machine. It writes down a configuration in the middle of a run,
//! lets the real machine go on from there, and checks that the proof's invariant still holds. The
//! letters and the values from which it writes that configuration are called a *start*.
//!
//! So the inputs of a step are automata, and its cases are starts where other subjects have words.
//! [`StepSubject`] adds what a search needs to draw, enumerate and shrink those inputs, as a
//! [`Builder`](super::builder::Builder) does for the other subjects.

use std::sync::Arc;

use super::draw::Draw;
use super::enumeration::{Enumeration, EnumerationSize};
use super::unsupported_request::UnsupportedRequest;
use crate::cases::generate::sizes::StateProgression;
use crate::cases::generate::{self, Boundary, Drawn, dense};
use crate::cases::shrink::{self, SmallerCases};
use crate::construction::Profile;
use crate::model::induction::ProofStep;
use crate::model::{Automaton, Case, Document, Kind};

/// The default of [`StepSubject::default_inputs`].
const DEFAULT_INPUTS: u64 = 1_000;
/// By default, a search that goes on past its default number of inputs may draw automata with up to
/// this many times the step's [`ProofStep::most_states`].
const LARGEST_N_MULTIPLIER: usize = 4;
/// The most states of a step's ordinary inputs. Larger ones come from [`StepSubject::progression`].
const MOST_ORDINARY_STATES: usize = 8;
/// By default, one automaton in this many comes from the generators that constructions use.
const LIKE_A_CONSTRUCTION_ONE_IN: usize = 4;

/// Gives the automata with n states that an exhaustive search of a step goes through, or `None` if
/// they are too many.
pub(crate) type EnumerateAutomataFn = fn(usize) -> Option<Enumeration<Automaton>>;

/// Draws one automaton of the given kind.
type DrawAutomatonFn = dyn Fn(Kind, &mut Draw) -> Automaton + Send + Sync;

/// A step of a proof, with the ways in which a search gets automata for it.
pub(crate) struct StepSubject {
    pub step: Arc<dyn ProofStep>,
    /// Lists the automata for an exhaustive search, if the step needs only some of those of each
    /// size. With `None`, such a search takes them all.
    pub enumerate: Option<EnumerateAutomataFn>,
    /// Where in the paper the step is, or "outside" for a user's step.
    pub source: &'static str,
    /// How many automata a default search draws. It draws more if that is needed to go once through
    /// all the sizes of `progression`.
    pub default_inputs: u64,
    /// How the number of states rises from one drawn automaton to the next.
    pub progression: StateProgression,
    /// The generator of its automata.
    pub draw: Box<DrawAutomatonFn>,
    /// Whether the step moves a machine's *window* on by one letter. That is the stretch of cells
    /// in which the machine keeps what it knows of the letters read. The visits of such steps add
    /// up to those of a whole run.
    pub slides_a_window: bool,
}

impl StepSubject {
    /// The defaults, which suit a user's step of unknown cost. Built-in steps replace some of them.
    pub fn new(step: Arc<dyn ProofStep>) -> Self {
        let most_states = step.most_states();
        StepSubject {
            step,
            enumerate: None,
            source: "outside",
            default_inputs: DEFAULT_INPUTS,
            // The large inputs go through each density of transitions, from one path to all pairs
            // of states, at each n up to `every_n_up_to`. Later ones may have up to `largest_n`
            // states.
            progression: StateProgression::Densities {
                every_n_up_to: most_states,
                largest_n: most_states.saturating_mul(LARGEST_N_MULTIPLIER),
            },
            draw: Box::new(draw_of_any_density),
            slides_a_window: false,
        }
    }

    /// The step's name, its place in the paper, and how many inputs of what size a search draws by
    /// default. It counts as a lemma, since it has no language to agree with.
    pub fn profile(&self) -> Profile {
        let most_states = self.step.most_states();
        Profile {
            source: self.source,
            is_lemma: true,
            // `max_states` limits the ordinary inputs, and `boundary_states` the large inputs of a
            // default search.
            max_states: most_states.min(MOST_ORDINARY_STATES),
            boundary_states: most_states,
            inputs: self.progression.inputs_for_one_round().max(self.default_inputs),
            ..Profile::of_automata(self.step.name(), self.step.kind())
        }
    }

    /// Whether `input` is an automaton of the step's kind, alone or with a start.
    pub fn takes(&self, input: &Document) -> bool {
        input.underlying_automaton().is_some_and(|automaton| self.step.kind().includes(automaton))
    }

    /// One random automaton. The argument `draw` has the wanted sizes and the source of chance. The
    /// starts are drawn later, by the checker.
    pub fn draw(&self, draw: &mut Draw) -> Drawn<Document> {
        let kind = draw.kind.unwrap_or(self.step.kind());
        let automaton = (self.draw)(kind, draw);
        Drawn::new(automaton.into())
    }

    /// The automata of one size for an exhaustive search.
    ///
    /// # Errors
    /// If the step cannot list its starts, or if the automata cannot be enumerated.
    pub fn enumerate(
        &self,
        size: EnumerationSize,
    ) -> Result<Enumeration<Document>, UnsupportedRequest> {
        // To learn whether the step can list its starts at all, ask it about the smallest
        // automaton: one state, one letter, no final state and no transitions.
        let states = 1;
        let letters = 1;
        let initial = 0;
        let smallest = Automaton::new(self.step.kind(), states, letters, initial, &[], &[])
            .expect("it has no move");
        if self.step.starts_one_by_one(&smallest).is_none() {
            return Err(UnsupportedRequest::NotEnumerated);
        }

        let Enumeration { count, nth } = match self.enumerate {
            Some(enumerate) => enumerate(size.states).ok_or(UnsupportedRequest::TooMany)?,
            None => Enumeration::of_automata(size, self.step.kind())?,
        };
        Ok(Enumeration::new(count, move |number| nth(number).into()))
    }

    /// Smaller cases that the kind of change numbered `pass` gives, as in
    /// [`Input::smaller`](super::Input::smaller). Only a case that holds a start can be shrunk.
    pub fn smaller(&self, case: &Case, pass: usize) -> Option<SmallerCases<Document>> {
        let Document::Start { automaton, values } = &case.input else { return None };
        shrink::start::smaller(automaton, values, &case.word, pass)
    }
}

/// The default generator. The *density* of an automaton says how many of the possible
/// transitions it has. Unless `draw` asks for one density, most automata get random densities.
fn draw_of_any_density(kind: Kind, draw: &mut Draw) -> Automaton {
    let n = draw.states;
    let letters = draw.alphabet_sizes();
    if let Some(Boundary::Density(_, density)) = draw.boundary {
        dense::automaton(draw.choices, kind, n, letters, Some(density))
    } else if draw.choices.one_in(LIKE_A_CONSTRUCTION_ONE_IN) {
        generate::automaton(draw.choices, kind, n, letters).input
    } else {
        dense::automaton(draw.choices, kind, n, letters, None)
    }
}
