//! One subject's inputs and their words. Number i is a pure function of the plan and i.

use std::sync::Arc;

use itertools::Itertools;

use super::costly;
use super::error::SearchError;
use super::plan::{InputSource, Plan};
use crate::cases::generate::sizes::{LargeSizes, SizeLimit, SizeSchedule, StateProgression};
use crate::cases::generate::{self, Boundary, Choices, Drawn, InputDecision, SeededChoices};
use crate::check::{
    AnySubject, CaseSource, Draw, Enumeration, EnumerationSize, InputOrigin, InputResults,
    UnsupportedRequest,
};
use crate::model::{Case, Claims, Document, Kind, Word};
use crate::tuning::{self, Budget};

/// A subject, with the inputs that a plan has for it.
pub(super) struct InputSupply<'a> {
    pub subject: AnySubject<'a>,
    pub plan: Arc<Plan>,
    kind: Option<Kind>,
    /// The inputs, if they are given or enumerated and not drawn.
    listed: Option<Enumeration<Document>>,
    /// For each given input that the subject takes: its position among all the given ones.
    positions: Vec<usize>,
    costly: Vec<Case>,
    sizes: SizeSchedule,
}

impl<'a> InputSupply<'a> {
    pub fn new(subject: AnySubject<'a>, plan: Arc<Plan>) -> Result<Self, SearchError> {
        let profile = subject.profile();
        let unsuited = |why| SearchError::Unsuited { subject: profile.name.clone(), why };
        let has_claims = !subject.claims.is_empty()
            || (subject.part_of.is_none() && !plan.checks.claims.is_empty());
        if has_claims && subject.step().is_some() {
            return Err(unsuited(UnsupportedRequest::NoClaims));
        }
        let kind = match (profile.kind, plan.inputs.kind) {
            (Some(Kind::TwoWay), Some(narrower)) if narrower != Kind::Regex => Some(narrower),
            (Some(Kind::OneWay), Some(narrower @ Kind::Deterministic)) => Some(narrower),
            // A lemma about machines is as much a part of its theorem, whatever automata are drawn.
            (None, _) if subject.part_of.is_some() => None,
            (taken, Some(other)) if taken != Some(other) => {
                return Err(unsuited(UnsupportedRequest::WrongInputType(profile.takes)));
            }
            (taken, _) => taken,
        };
        let (inputs, mut costly) = (&plan.inputs, Vec::new());
        match (inputs.letters, kind) {
            (Some(_), None) if subject.part_of.is_none() => {
                return Err(unsuited(UnsupportedRequest::NoLetters));
            }
            (Some(2..), Some(Kind::Unary)) => return Err(unsuited(UnsupportedRequest::OneLetter)),
            (letters, Some(Kind::Regex)) if letters > Kind::Regex.most_letters() => {
                return Err(unsuited(UnsupportedRequest::AsciiLetters));
            }
            (letters, _) if inputs.max_letters.is_some_and(|most| letters > Some(most)) => {
                return Err(unsuited(UnsupportedRequest::OverMaxLetters));
            }
            _ => {}
        }
        let mut positions = Vec::new();
        let listed = match inputs.source() {
            InputSource::Generated if !plan.checks.all_words => {
                costly = costly::starting_cases(&subject, inputs, kind);
                None
            }
            InputSource::Generated | InputSource::Uniform => None,
            &InputSource::Exhaustive { letters } => {
                let states = inputs.states.or(inputs.max_states).ok_or(SearchError::NoSize)?;
                if inputs.max_letters.is_some_and(|most| letters > Some(most)) {
                    return Err(unsuited(UnsupportedRequest::OverMaxLetters));
                }
                let letters =
                    letters.or(inputs.letters).or(inputs.max_letters.filter(|&most| most == 1));
                Some(
                    subject
                        .enumerate(EnumerationSize { states, letters, kind })
                        .map_err(unsuited)?,
                )
            }
            InputSource::Given(given) => {
                let is_taken = |(_, input): &(usize, Document)| subject.takes(input).is_ok();
                let taken: Vec<Document>;
                (positions, taken) = given.inputs().enumerate().filter(is_taken).unzip();
                if taken.is_empty() {
                    return Err(unsuited(UnsupportedRequest::NoneGiven(profile.takes)));
                }
                Some(in_turn(&subject, taken, has_claims))
            }
        };
        let sizes = sizes(&subject, &plan, kind);
        Ok(InputSupply { subject, plan, kind, listed, positions, costly, sizes })
    }

    fn origin(&self) -> InputOrigin {
        self.plan.inputs.origin()
    }

    /// How many inputs there are to check, if the user asked for `wanted`. `None` is no end.
    pub fn total(&self, wanted: Option<u64>, open_ended: bool) -> Option<u64> {
        let or_default = |wanted: Option<u64>, default| wanted.or((!open_ended).then_some(default));
        match self.listed.as_ref().map(|listed| listed.count) {
            None => or_default(wanted, self.subject.profile().inputs),
            Some(all) if self.origin() == InputOrigin::Enumerated => {
                Some(wanted.unwrap_or(all).min(all))
            }
            // Each input is proved once, since a second proof would be the same.
            Some(all) if self.proves() => Some(all),
            Some(all) => or_default(wanted.map(|wanted| wanted.max(all)), all),
        }
    }

    /// How many inputs must be checked for the work to be finished. Drawn inputs are only a sample,
    /// so only a campaign owes them, since it can go on until it has the `wanted` number.
    pub fn planned_inputs(&self, wanted: Option<u64>, is_a_campaign: bool) -> u64 {
        let asked_for = self.total(wanted, true).filter(|_| is_a_campaign).unwrap_or(0);
        self.listed.as_ref().map_or(0, |listed| listed.count).max(asked_for)
    }

    /// How many inputs there are in all, if they are enumerated.
    pub fn enumeration_size(&self) -> Option<u64> {
        Some(self.listed.as_ref()?.count).filter(|_| self.origin() == InputOrigin::Enumerated)
    }

    /// If input `number` is a given one: its position among them all, and whether this is its first turn.
    pub fn turn_of_a_given_input(&self, number: u64) -> Option<(usize, bool)> {
        let count = self.listed.as_ref()?.count;
        let position = *self.positions.get((number % count) as usize)?;
        Some((position, number < count))
    }

    /// Whether a proof takes the place of the words.
    pub fn proves(&self) -> bool {
        let is_asked_for = self.plan.checks.all_words || self.origin() == InputOrigin::Enumerated;
        self.subject.must_be_proved || (is_asked_for && !self.subject.profile().is_lemma)
    }

    /// What input `number` may spend. The first one and a few others are checked thoroughly.
    pub fn budget(&self, number: u64) -> Budget {
        let one_in = if self.large(number).boundary().is_some() {
            tuning::THOROUGH_AT_A_BOUNDARY_ONE_IN
        } else {
            tuning::THOROUGH_ONE_IN
        };
        let usual = match () {
            () if self.proves() => Budget::PROOF,
            () if number == 0
                || InputDecision::Thorough.draw(self.plan.inputs.seed(), number, one_in) == 0 =>
            {
                Budget::THOROUGH
            }
            () => Budget::QUICK,
        };
        let count = match () {
            () if self.origin() == InputOrigin::Given => Budget::LONG_COUNT,
            () if self.costly_case(number).is_some() => Budget::THOROUGH.entries_to_count,
            () => usual.entries_to_count,
        };
        let steps = self.plan.checks.max_steps();
        if self.subject.must_be_proved {
            let steps = steps.saturating_add(self.reserve(number));
            return Budget { steps, proof_memory: Budget::MEMORY_OF_A_SOLE_PROOF, ..Budget::PROOF };
        }
        // A count may take as long as the words do.
        let count_for_the_user =
            steps.saturating_add(self.reserve(number)) / tuning::EFFORT_OF_A_NEW_ROW;
        Budget {
            steps,
            entries_to_count: count,
            entries_for_user_claim: count_for_the_user,
            every_step: self.plan.checks.every_step,
            ..usual
        }
    }

    /// The further steps of input `number`, for the words that it needs most.
    fn reserve(&self, number: u64) -> u64 {
        match self.costly_case(number) {
            Some(_) => {
                self.plan.checks.max_steps().saturating_mul(tuning::COSTLY_RESERVE_MULTIPLIER)
            }
            None if self.subject.part_of.is_some() => 0,
            None if self.sizes.exceeds_default_limits(self.large(number)) => {
                self.plan.checks.max_steps().saturating_mul(tuning::FAR_INPUT_RESERVE_MULTIPLIER)
            }
            None => self.plan.checks.reserve,
        }
    }

    /// The choices from which input `number` and then its words are drawn.
    pub fn choices(&self, number: u64) -> SeededChoices {
        SeededChoices::new(self.plan.inputs.seed(), number)
    }

    /// The costly case that input `number` starts from. Each has one turn. With claims, those that are
    /// small enough to climb from then go round.
    fn costly_case(&self, number: u64) -> Option<&Case> {
        let turn = usize::try_from(self.sizes.costly_index(number)?).ok()?;
        let small = self
            .costly
            .partition_point(|case| case.input.states() <= tuning::MOST_STATES_OF_A_SMALL_INPUT);
        let again = || {
            self.costly
                .get(turn.checked_rem(small)?)
                .filter(|_| !self.subject.bounded_resources().is_empty())
        };
        self.costly.get(turn).or_else(again)
    }

    /// Input `number`, and where its cases come from.
    pub fn input<'c>(
        &self,
        choices: &'c mut dyn Choices,
        number: u64,
    ) -> (Document, CaseSource<'c>) {
        let Drawn { input, witnesses } = self.drawn(choices, number);
        let is_costly = self.costly_case(number).is_some();
        let reserve = self.reserve(number);
        let needs_planning = !is_costly && self.needs_planning(number, &input);
        let draw = self.draw(choices, number, input.states());
        (
            input,
            CaseSource {
                draw,
                witnesses,
                is_costly,
                needs_word_schedule: needs_planning,
                reserve_steps: reserve,
            },
        )
    }

    fn drawn(&self, choices: &mut dyn Choices, number: u64) -> Drawn<Document> {
        if let Some(case) = self.costly_case(number) {
            let is_first = self.sizes.costly_index(number) < Some(self.costly.len() as u64);
            let effort = self.plan.checks.max_steps()
                / if is_first { 1 } else { tuning::LATER_CLIMB_DIVISOR };
            let Case { input, word } =
                costly::climb_towards_a_claim(&self.subject, case, effort, choices);
            return Drawn { input, witnesses: vec![word] };
        }
        if let Some(Enumeration { count, nth }) = &self.listed {
            return Drawn::new(nth(number % count));
        }
        let (inputs, large) = (&self.plan.inputs, self.large(number));
        let most = inputs.max_states.unwrap_or(self.subject.profile().max_states);
        let states = match (inputs.states.or(large.states()), large.boundary()) {
            (Some(states), _) => states,
            // Letters that are a power of two apart fall on different cells of a cycle of three, so
            // confusing them changes a verdict.
            (_, Some(Boundary::Letters(_))) => most.min(3),
            _ => generate::state_count(choices, most),
        };
        let has_names = self.origin() == InputOrigin::Generated
            && !inputs.plain_names
            && InputDecision::Names.draw(inputs.seed(), number, 2) == 1;
        let mut naming = has_names.then(|| SeededChoices::new(!inputs.seed(), number));
        let naming = naming.as_mut().map(|naming| naming as &mut dyn Choices);
        self.subject.draw(&mut Draw { name_choices: naming, ..self.draw(choices, number, states) })
    }

    /// What is large about input `number`. Only a generated input has its sizes chosen.
    fn large(&self, number: u64) -> LargeSizes {
        if self.origin() == InputOrigin::Generated {
            self.sizes.large_sizes_of(number)
        } else {
            LargeSizes::default()
        }
    }

    /// Whether the words of this input are worth planning. A small one can simply run them all.
    fn needs_planning(&self, number: u64, input: &Document) -> bool {
        let is_for_long_runs = self.plan.checks.max_steps() > Budget::QUICK.steps;
        let is_large = input.states() > tuning::MOST_STATES_OF_A_SMALL_INPUT
            || self.large(number).states().is_some();
        self.origin() == InputOrigin::Given || is_large || is_for_long_runs
    }

    /// Whether this search could have met `input`.
    pub fn could_produce(&self, input: &Document) -> bool {
        let is_it = |given: Document| {
            given == *input
                || given.automaton().is_some_and(|given| Some(given) == input.automaton())
        };
        let is_within = match self.listed.as_ref().filter(|_| self.origin() == InputOrigin::Given) {
            Some(Enumeration { count, nth }) => (0..*count).map(nth).any(is_it),
            None => self.plan.inputs.allows(input),
        };
        is_within && self.subject.takes(input).is_ok()
    }

    fn draw<'c>(&self, choices: &'c mut dyn Choices, number: u64, states: usize) -> Draw<'c> {
        let (inputs, large) = (&self.plan.inputs, self.large(number));
        let letters = inputs.letters.or(large.letters);
        Draw {
            number,
            origin: self.origin(),
            min_letters: letters.unwrap_or(1),
            max_letters: letters.or(inputs.max_letters).unwrap_or(usize::MAX),
            boundary: large.boundary().filter(|_| self.subject.profile().boundary_states > 0),
            long_word_length: large.length,
            ..Draw::plain(choices, states, self.kind)
        }
    }

    /// Input `number` and its words, as they are for a cheap machine with no unusual threshold.
    pub fn preview(&self, number: u64) -> (Document, Vec<Word>) {
        let choices = &mut self.choices(number);
        let (input, mut brief) = self.input(choices, number);
        let examination = InputResults::new(self.subject.clone(), input);
        let words = brief.words(&examination, Claims::NONE, &[], usize::MAX);
        (examination.input, [words.needed, words.others].concat())
    }
}

/// The sizes of the inputs that `plan` draws for `subject`, which are of this `kind`.
fn sizes(subject: &AnySubject, plan: &Plan, kind: Option<Kind>) -> SizeSchedule {
    let (inputs, profile) = (&plan.inputs, subject.profile());
    let horizon = |is_fixed: bool, most: Option<usize>, affordable: usize| match most {
        _ if is_fixed => SizeLimit::NeverLarge,
        Some(most) => SizeLimit::AtMost(most),
        None => SizeLimit::GrowingFrom(affordable),
    };
    let has_its_letters = inputs.letters.is_some() || matches!(kind, None | Some(Kind::Unary));
    let most_letters =
        inputs.max_letters.into_iter().chain(kind.and_then(Kind::most_letters)).min();
    // A proof takes time exponential in the size, where a run does not.
    let proves = plan.checks.all_words && !profile.is_lemma;
    let stays_small = proves || inputs.states.is_some();
    SizeSchedule {
        seed: inputs.seed(),
        progression: if stays_small { StateProgression::None } else { subject.state_progression() },
        default_inputs: profile.inputs,
        states: horizon(inputs.states.is_some(), inputs.max_states, profile.boundary_states),
        letters: horizon(has_its_letters, most_letters, SizeSchedule::PAST_A_BYTE),
    }
}

/// The inputs that take turns, if `subject` has `taken` these from the user.
fn in_turn(
    subject: &AnySubject,
    mut taken: Vec<Document>,
    has_claims: bool,
) -> Enumeration<Document> {
    if has_claims {
        // A claim about Lemma 3 is about the update alone, which has one input for each letter.
        let on_each_letter = |input: &Document| {
            let focus = |letter: &String| subject.input_to_show(input.clone(), Some(letter)).ok();
            input.alphabet().iter().filter_map(focus).collect_vec()
        };
        taken.extend(taken.iter().flat_map(on_each_letter).collect_vec());
    }
    Enumeration::new(taken.len() as u64, move |number| taken[number as usize].clone())
}
