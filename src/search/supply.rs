//! One subject's inputs and their words. Number i is a pure function of the plan and i.

use std::sync::Arc;

use itertools::Itertools;

use super::costly;
use super::error::SearchError;
use super::plan::{Plan, Source};
use crate::automaton::{Automaton, Kind, Word};
use crate::check::{
    AnySubject, Brief, Budget, Draw, Enumeration, Examination, Extent, Origin, Unsuited,
};
use crate::document::{Case, Document};
use crate::generate::{self, Boundary, Choices, Drawn, Lot, Seeded};
use crate::machine::Claims;

/// A subject, with the inputs that a plan has for it.
pub(super) struct Supply<'a> {
    pub subject: AnySubject<'a>,
    pub plan: Arc<Plan>,
    kind: Option<Kind>,
    inputs: Inputs,
    costly: Vec<Case>,
}

enum Inputs {
    Drawn(Origin),
    Enumerated(Enumeration<Document>),
    Given(Vec<Document>),
}

impl<'a> Supply<'a> {
    pub fn new(subject: AnySubject<'a>, plan: Arc<Plan>) -> Result<Self, SearchError> {
        let profile = subject.profile();
        let unsuited = |why| SearchError::Unsuited { subject: profile.name.clone(), why };
        let has_claims =
            !subject.claims.is_empty() || (subject.part_of.is_none() && !plan.claims.is_empty());
        if has_claims && subject.step().is_some() {
            return Err(unsuited(Unsuited::NoClaims));
        }
        let kind = match (profile.kind, plan.kind) {
            (Some(Kind::TwoWay), Some(narrower))
            | (Some(Kind::OneWay), Some(narrower @ Kind::Deterministic)) => Some(narrower),
            // A lemma about machines is as much a part of its theorem, whatever automata are drawn.
            (None, _) if subject.part_of.is_some() => None,
            (own, Some(other)) if own != Some(other) => {
                return Err(unsuited(Unsuited::Takes(profile.takes)));
            }
            (own, _) => own,
        };
        let inputs = match &plan.source {
            Source::Generated => Inputs::Drawn(Origin::Generated),
            Source::Uniform => Inputs::Drawn(Origin::Uniform),
            &Source::Exhaustive { letters } => {
                let states = plan.states.or(plan.max_states).ok_or(SearchError::NoSize)?;
                let extent = Extent { states, letters, kind };
                Inputs::Enumerated(subject.enumerate(extent).map_err(unsuited)?)
            }
            Source::Given(given) => {
                let mut taken: Vec<_> =
                    given.inputs().filter(|input| subject.takes(input).is_ok()).collect();
                if taken.is_empty() {
                    return Err(unsuited(Unsuited::NoneGiven(profile.takes)));
                }
                if has_claims {
                    // A claim about Lemma 3 is about the update alone, which has one input for each letter.
                    let on_each_letter = |input: &Document| {
                        let focus =
                            |letter: &String| subject.focus(input.clone(), Some(letter)).ok();
                        input.alphabet().iter().filter_map(focus).collect_vec()
                    };
                    taken.extend(taken.iter().flat_map(on_each_letter).collect_vec());
                }
                Inputs::Given(taken)
            }
        };
        let costly = match plan.source {
            Source::Generated if !plan.all_words => costly::cases(&subject, &plan, kind),
            _ => Vec::new(),
        };
        Ok(Supply { subject, plan, kind, inputs, costly })
    }

    /// How many inputs there are to check, if the user asked for `wanted`. `None` is no end.
    pub fn total(&self, wanted: Option<u64>, open_ended: bool) -> Option<u64> {
        let or_default = |wanted: Option<u64>, default| wanted.or((!open_ended).then_some(default));
        match &self.inputs {
            Inputs::Drawn(_) => or_default(wanted, self.subject.profile().inputs),
            Inputs::Enumerated(all) => Some(wanted.unwrap_or(u64::MAX).min(all.count)),
            // Each input is proved once, since a second proof would be the same.
            Inputs::Given(given) if self.proves() => Some(given.len() as u64),
            Inputs::Given(given) => {
                let each_once = given.len() as u64;
                or_default(wanted.map(|wanted| wanted.max(each_once)), each_once)
            }
        }
    }

    /// How many inputs there are in all, if they are enumerated.
    pub fn enumerated(&self) -> Option<u64> {
        if let Inputs::Enumerated(all) = &self.inputs { Some(all.count) } else { None }
    }

    /// Whether a proof takes the place of the words.
    pub fn proves(&self) -> bool {
        (self.plan.all_words || self.enumerated().is_some())
            && self.subject.profile().can_be_proved()
    }

    /// What input `number` may spend. The first one and a few others are checked thoroughly.
    pub fn budget(&self, number: u64) -> Budget {
        let one_in = if self.boundary(number).is_some() { 16 } else { 64 };
        let usual = match () {
            () if self.proves() => Budget::PROOF,
            () if number == 0 || Lot::Thorough.draw(self.plan.seed, number, one_in) == 0 => {
                Budget::THOROUGH
            }
            () => Budget::QUICK,
        };
        Budget { steps: self.plan.max_steps, every_step: self.plan.every_step, ..usual }
    }

    /// The choices from which input `number` and then its words are drawn.
    pub fn choices(&self, number: u64) -> Seeded {
        Seeded::new(self.plan.seed, number)
    }

    /// The costly case that input `number` starts from. Each has one turn. With claims, those that are
    /// small enough to climb from then go round.
    fn costly_case(&self, number: u64) -> Option<&Case> {
        let turn = usize::try_from(Boundary::costly_turn(self.plan.seed, number)?).ok()?;
        let small = self.costly.partition_point(|case| case.input.states() <= costly::SMALL);
        let again = || {
            self.costly.get(turn.checked_rem(small)?).filter(|_| !self.subject.claims.is_empty())
        };
        self.costly.get(turn).or_else(again)
    }

    /// Input `number`, and where its cases come from.
    pub fn input<'c>(&self, choices: &'c mut dyn Choices, number: u64) -> (Document, Brief<'c>) {
        let Drawn { input, witnesses } = self.drawn(choices, number);
        let is_costly = self.costly_case(number).is_some();
        let reserve = match is_costly {
            true => self.plan.max_steps.saturating_mul(costly::RESERVE),
            false if self.subject.part_of.is_some() => 0,
            false => self.plan.reserve,
        };
        let needs_planning = !is_costly && self.needs_planning(number, &input);
        let draw = self.draw(choices, number, input.states());
        (input, Brief { draw, witnesses, is_costly, needs_planning, reserve })
    }

    fn drawn(&self, choices: &mut dyn Choices, number: u64) -> Drawn<Document> {
        if let Some(case) = self.costly_case(number) {
            let Case { input, word } =
                costly::aimed(&self.subject, case, self.plan.max_steps, choices);
            return Drawn { input, witnesses: vec![word] };
        }
        match &self.inputs {
            Inputs::Enumerated(all) => Drawn::new((all.nth)(number)),
            Inputs::Given(given) => {
                Drawn::new(given[(number % given.len() as u64) as usize].clone())
            }
            Inputs::Drawn(origin) => {
                let most = self.plan.max_states.unwrap_or(self.subject.profile().max_states);
                let boundary = self.boundary(number);
                let states =
                    match (self.plan.states.or(boundary.and_then(Boundary::states)), boundary) {
                        (Some(states), _) => states,
                        // A run through four states reads three cells. Letters 8 or 16 apart then fall on
                        // different cells, so confusing them changes a verdict.
                        (_, Some(Boundary::Letters(_))) => most.min(4),
                        _ => generate::states(choices, most),
                    };
                let has_names = *origin == Origin::Generated
                    && !self.plan.plain_names
                    && Lot::Names.draw(self.plan.seed, number, 2) == 1;
                let mut naming = has_names.then(|| Seeded::new(!self.plan.seed, number));
                let naming = naming.as_mut().map(|naming| naming as &mut dyn Choices);
                self.subject.draw(&mut Draw { naming, ..self.draw(choices, number, states) })
            }
        }
    }

    /// The boundary that input `number` is drawn at, if the subject and the options allow it.
    fn boundary(&self, number: u64) -> Option<Boundary> {
        let (plan, affordable) = (&self.plan, self.subject.profile().boundary_states);
        let is_allowed = |boundary: &Boundary| match *boundary {
            Boundary::Letters(letters) => {
                self.kind != Some(Kind::Unary)
                    && plan.max_letters.is_none_or(|most| letters <= most)
            }
            other => other
                .states()
                .is_none_or(|n| n <= affordable && plan.max_states.is_none_or(|most| n <= most)),
        };
        // A proof takes time exponential in the size, where a run does not.
        let has_boundaries =
            plan.source == Source::Generated && plan.states.is_none() && !self.proves();
        let boundary = match self.subject.step() {
            Some(_) => Boundary::of_step(
                plan.seed,
                number,
                affordable.min(plan.max_states.unwrap_or(affordable)),
            ),
            None => Boundary::of_input(plan.seed, number),
        };
        boundary.filter(|_| has_boundaries && affordable > 0).filter(is_allowed)
    }

    /// Whether the words of this input are worth planning. A small one can simply run them all.
    fn needs_planning(&self, number: u64, input: &Document) -> bool {
        let is_for_long_runs = self.plan.max_steps > Budget::QUICK.steps;
        let is_large =
            input.states() > 8 || self.boundary(number).and_then(Boundary::states).is_some();
        matches!(self.inputs, Inputs::Given(_)) || is_large || is_for_long_runs
    }

    /// Whether `input` is one of the user's own, or else is within what the options let be drawn.
    pub fn has_room_for(&self, input: &Document) -> bool {
        let plan = &self.plan;
        let is_given = |own: &Document| {
            own == input || own.automaton().is_some_and(|own| Some(own) == input.automaton())
        };
        let could_be_drawn = |automaton: &Automaton| {
            self.kind.is_none_or(|kind| kind.includes(automaton))
                && plan.max_letters.is_none_or(|most| automaton.letters() <= most)
                && (!plan.plain_names || automaton.has_plain_names())
        };
        let is_within = match &self.inputs {
            Inputs::Given(given) => given.iter().any(is_given),
            Inputs::Drawn(_) | Inputs::Enumerated(_) => {
                plan.states.or(plan.max_states).is_none_or(|most| input.states() <= most)
                    && input.automaton().is_none_or(could_be_drawn)
            }
        };
        is_within && self.subject.takes(input).is_ok()
    }

    fn draw<'c>(&self, choices: &'c mut dyn Choices, number: u64, states: usize) -> Draw<'c> {
        let origin = match self.inputs {
            Inputs::Drawn(origin) => origin,
            Inputs::Enumerated(_) => Origin::Enumerated,
            Inputs::Given(_) => Origin::Given,
        };
        Draw {
            number,
            origin,
            max_letters: self.plan.max_letters.unwrap_or(usize::MAX),
            boundary: self.boundary(number),
            ..Draw::plain(choices, states, self.kind)
        }
    }

    /// Input `number` and its words, as they are for a cheap machine with no unusual threshold.
    pub fn preview(&self, number: u64) -> (Document, Vec<Word>) {
        let choices = &mut self.choices(number);
        let (input, mut brief) = self.input(choices, number);
        let examination = Examination::new(self.subject.clone(), input);
        let words = brief.words(&examination, Claims::NONE, &[], usize::MAX);
        (examination.input, [words.needed, words.words].concat())
    }
}
