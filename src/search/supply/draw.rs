//! Making input number i, and the source of its words.
//!
//! Each input number has a stream of random choices of its own, which is seeded by the plan's seed
//! and that number. The input is drawn from the start of the stream. Its words are drawn from the
//! rest, and only later, since they depend on the machine that the subject builds. Any change to
//! the order of these choices changes what a seed gives, and so must increase
//! [`InputOptions::GENERATORS`](crate::search::InputOptions::GENERATORS).
//!
//! A *fixed* input comes from a list, which has the inputs that the user gave, or else every input
//! of one size. An `Enumeration` holds either list. A *costly* input is a case of one of the
//! subject's costly families, which a climb first makes costlier still if the user claims a bound.
//! Any other input is drawn, and some of those are *large*: they have many states, many letters or
//! long words. An input may be large in several of those ways, and its [`Boundary`] names the first
//! of them that applies.

use super::InputSupply;
use crate::cases::generate::{self, Boundary, Choices, Drawn, InputDecision, SeededChoices};
use crate::check::{CaseSource, Draw, Enumeration, InputOrigin, InputResults};
use crate::model::{Case, Claims, Document, Expression, Kind, Word};
use crate::search::costly;
use crate::tuning::{self, Budget};

/// The states of an automaton whose only large size is its alphabet.
///
/// The automaton is then one cycle, and its letters are dealt out in turn among the positions of
/// that cycle. No power of two is a multiple of 3. So with three positions, letters that are a
/// power of two apart fall on different positions, and a machine that confuses them, as by losing a
/// high bit, gets a verdict wrong.
const STATES_WITH_A_LARGE_ALPHABET: usize = 3;

impl InputSupply<'_> {
    /// The stream of choices from which input `number`, and then its words, are drawn.
    pub fn choices(&self, number: u64) -> SeededChoices {
        SeededChoices::new(self.plan.inputs.seed(), number)
    }

    /// Input `number`, and the source from which a checker draws its words. `choices` must be a
    /// fresh stream from [`InputSupply::choices`] for the same number.
    pub fn input<'c>(
        &self,
        choices: &'c mut dyn Choices,
        number: u64,
    ) -> (Document, CaseSource<'c>) {
        let Drawn { input, witnesses } = self.input_with_witnesses(choices, number);
        let is_costly = self.costly_case(number).is_some();
        let case_source = CaseSource {
            witnesses,
            is_costly,
            // These machine steps come on top of the input's budget, and are only for its needed
            // words.
            reserve_steps: self.reserve_steps(number),
            needs_word_schedule: !is_costly && self.needs_word_schedule(number, &input),
            draw: self.draw_parameters(choices, number, input.states()),
        };
        (input, case_source)
    }

    /// Input `number` and its words, without building a machine.
    ///
    /// In a real check the words depend on the machine's claims and costs. These are the words for
    /// a machine that claims nothing, and that is quick on words of any length.
    pub fn preview(&self, number: u64) -> (Document, Vec<Word>) {
        let choices = &mut self.choices(number);
        let (input, mut case_source) = self.input(choices, number);
        // `words` reads only the subject and the input from this value.
        let results = InputResults::new(self.subject.clone(), input);
        // A real check asks for needed words from each range of lengths in which its machine works
        // in one way.
        let needed_lengths = [];
        let longest_affordable = usize::MAX;
        let words = case_source.words(
            &results,
            Claims::ONLY_AGREEMENT,
            &needed_lengths,
            longest_affordable,
        );
        (results.input, [words.needed, words.others].concat())
    }

    /// Input `number` with its *witnesses*, which are the words that it was designed for.
    fn input_with_witnesses(&self, choices: &mut dyn Choices, number: u64) -> Drawn<Document> {
        if let Some(start) = self.costly_case(number) {
            let effort = self.climbing_effort(number);
            let Case { input, word } =
                costly::climb_towards_a_claim(&self.subject, start, effort, choices);
            return Drawn { input, witnesses: vec![word] };
        }
        if let Some(Enumeration { count, nth }) = &self.fixed_inputs {
            return Drawn::new(nth(number % count));
        }

        let states = self.choose_states(choices, number);
        let mut name_choices = self.name_choices(number);
        let mut parameters = Draw {
            name_choices: name_choices.as_mut().map(|stream| stream as &mut dyn Choices),
            ..self.draw_parameters(choices, number, states)
        };
        self.subject.draw(&mut parameters)
    }

    /// The steps that the hill climb of the costly input `number` may take. A long search may start
    /// from one costly case several times. The first climb from it gets as many steps as the words
    /// of an input do, and later climbs get a fraction.
    fn climbing_effort(&self, number: u64) -> u64 {
        let case_count = self.costly_cases.len() as u64;
        let is_a_repeat = self.sizes.costly_index(number).is_some_and(|index| index >= case_count);
        let max_steps = self.plan.checks.max_steps();
        if is_a_repeat { max_steps / tuning::LATER_CLIMB_DIVISOR } else { max_steps }
    }

    /// The number of states of the drawn input `number`.
    fn choose_states(&self, choices: &mut dyn Choices, number: u64) -> usize {
        let options = &self.plan.inputs;
        let large = self.large_sizes(number);
        if let Some(states) = options.states.or(large.states()) {
            return states;
        }
        let most = options.max_states.unwrap_or(self.subject.profile().max_states);
        match large.boundary() {
            // The size of an expression is its places for letters, and each letter should get one.
            Some(Boundary::Letters(letters)) if self.kind == Some(Kind::Regex) => {
                let places = letters.min(Expression::ASCII_LETTERS);
                places.min(options.max_states.unwrap_or(places))
            }
            Some(Boundary::Letters(_)) => most.min(STATES_WITH_A_LARGE_ALPHABET),
            _ => generate::state_count(choices, most),
        }
    }

    /// The stream from which input `number` gets unusual names for its states and letters, or
    /// `None` if it keeps plain names. Half of the generated inputs get unusual names.
    fn name_choices(&self, number: u64) -> Option<SeededChoices> {
        let options = &self.plan.inputs;
        // An input is *generated* if the subject's own generator draws it, as opposed to a fixed
        // input or one that is drawn uniformly at random.
        if options.plain_names || self.origin() != InputOrigin::Generated {
            return None;
        }
        let sides_of_a_coin = 2;
        if InputDecision::Names.draw(options.seed(), number, sides_of_a_coin) == 0 {
            return None;
        }
        // The complement of the seed gives a separate stream, so that names change no other choice.
        Some(SeededChoices::new(!options.seed(), number))
    }

    /// What the subject's generators need to know to draw input `number`, with this many `states`,
    /// or to draw its words.
    fn draw_parameters<'c>(
        &self,
        choices: &'c mut dyn Choices,
        number: u64,
        states: usize,
    ) -> Draw<'c> {
        let options = &self.plan.inputs;
        let large = self.large_sizes(number);
        let exact_letters = options.letters.or(large.letters);
        // `boundary_states` is the most states of a large input in a search with default options. A
        // subject that wants no large inputs has 0 there.
        let subject_draws_large_inputs = self.subject.profile().boundary_states > 0;
        Draw {
            number,
            origin: self.origin(),
            min_letters: exact_letters.unwrap_or(1),
            max_letters: exact_letters.or(options.max_letters).unwrap_or(usize::MAX),
            boundary: if subject_draws_large_inputs { large.boundary() } else { None },
            long_word_length: large.length,
            ..Draw::plain(choices, states, self.kind)
        }
    }

    /// Whether the words of `input` must be *scheduled*. Some are then drawn as needed words, so
    /// that they are run before the steps are used up. A small drawn input can simply run all its
    /// words.
    fn needs_word_schedule(&self, number: u64, input: &Document) -> bool {
        let has_many_states = input.states() > tuning::MOST_STATES_OF_A_SMALL_INPUT
            || self.large_sizes(number).states().is_some();
        let user_wants_long_runs = self.plan.checks.max_steps() > Budget::QUICK.steps;
        self.origin() == InputOrigin::Given || has_many_states || user_wants_long_runs
    }
}
