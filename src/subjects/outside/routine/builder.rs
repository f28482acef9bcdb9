//! How a search draws, lists and changes the inputs of a [`Routine`], and gets its results.
//!
//! A routine is a user's function that computes an operation on languages, such as a union. Its
//! input is an [`Operands`], which holds that operation with its one or two automata or
//! expressions. The same value serves as the [`Reference`], since the oracle can tell from it
//! whether a word is in the right result.
//!
//! The routine's *features* say what its operands may have, such as ε-moves. A *command* is a
//! routine that is an outside program, and a *question* is an operation whose result is yes or no.

use std::ops::Range;

use itertools::{Itertools, chain};

use super::draw::draw_operands;
use super::{OperandFeatures, Routine};
use crate::cases::generate::words::DrawnWords;
use crate::cases::generate::{Choices, CostlyCase, Drawn, costly, hard, operands};
use crate::check::{Builder, Draw, Enumeration, EnumerationSize, Reference, UnsupportedRequest};
use crate::construction::{BuildError, Built, Profile};
use crate::format::Limits;
use crate::model::{Automaton, Case, Claims, Kind, Operand, Operands, WrittenExpression};

/// The most states of an operand for a question, such as emptiness, apart from the few large
/// operands that a search also draws.
///
/// This is more than other operations get by default. A word that shows the answer to be no is hard
/// to find only if it is long, and each of its letters takes a state.
const MAX_STATES_FOR_A_QUESTION: usize = 12;

impl Builder for Routine<'_> {
    type Input = Operands;

    fn profile(&self) -> Profile {
        let mut profile = self.base_profile.clone();
        // `profile.takes` describes the input to the user. It is already right for one operand.
        if self.operation.arity() != 1 {
            profile.takes = describe_two_operands(self.kind());
        }
        if self.operation.is_a_question() {
            profile.max_states = MAX_STATES_FOR_A_QUESTION;
        }
        profile.draws_the_empty_set = self.drawn_features().empty_set;
        // The identity is the text by which a campaign recognizes its subject when it resumes. Only
        // a command has one: its shell command, with the options that change what it is sent.
        if let Some(identity) = &mut profile.identity {
            identity.push_str(&self.features().options_with(self.operation));
        }
        profile
    }

    fn takes(&self, operands: &Operands) -> bool {
        // An expression with ∅ is taken even if the routine has not asked for ∅ to be drawn, since
        // a given expression is sent as it is.
        let OperandFeatures { extensions, two_alphabets, .. } = self.features();
        let widest_kind = if self.also_takes_2nfas { Kind::TwoWay } else { self.kind() };
        // A command that allows several initial states is always sent them as a JSON list, and any
        // other command never is. So the operands must match in that respect, in both directions.
        operands.operation() == self.operation
            && operands.lists_initial == extensions.initial_states
            && (extensions.epsilon_moves || !operands.has_epsilon_moves())
            && (two_alphabets || !operands.has_two_alphabets())
            // An `Operand` has three variants: a one-way automaton, a two-way automaton and an
            // expression.
            && self.takes_variant_of(&operands.list[0])
            && widest_kind.includes_all(operands)
            && operands.written_expressions().all(WrittenExpression::is_read_alike_by_libraries)
    }

    fn draw(&self, draw: &mut Draw) -> Drawn<Operands> {
        let list = draw_operands(draw, self.operation, self.drawn_features());
        Drawn::new(self.generated_input_from(list))
    }

    /// Draws the words for one input. The `needed` ones are run first, and are made from a word
    /// that each operand accepts and one that it rejects, in each range of `needed_lengths`.
    fn words(&self, drawn: &Drawn<Operands>, draw: &mut Draw, _: Claims) -> DrawnWords {
        let others = operands::words(draw.choices, &drawn.input);
        let needed = operands::needed_words(draw.choices, &drawn.input, draw.needed_lengths);
        DrawnWords { needed, ..DrawnWords::new(others) }
    }

    /// Gives a single range, of all the positive lengths on which the result claims to be right.
    /// Nothing is known of lengths at which a user's routine changes its behaviour.
    fn needed_lengths(&self, _: &Operands, built: &Built) -> Vec<Range<usize>> {
        let all_lengths = built.claims_without_counters.agrees_from.max(1)..usize::MAX;
        vec![all_lengths]
    }

    /// Lists every automaton of the given size, or every pair of them. Only those of the plainest
    /// form can be listed.
    fn enumerate(
        &self,
        size: EnumerationSize,
    ) -> Result<Enumeration<Operands>, UnsupportedRequest> {
        if self.features() != OperandFeatures::default() {
            return Err(UnsupportedRequest::NotEnumerated);
        }
        let Enumeration { count: automata, nth: nth_automaton } =
            Enumeration::of_automata(size, self.kind())?;
        let operation = self.operation;
        let inputs =
            automata.checked_pow(operation.arity() as u32).ok_or(UnsupportedRequest::TooMany)?;

        // In base `automata`, each digit of an input's number picks one operand.
        Ok(Enumeration::new(inputs, move |number| {
            let mut list = vec![nth_automaton(number % automata).into()];
            if operation.arity() == 2 {
                list.push(nth_automaton(number / automata).into());
            }
            Operands::of(operation, list).expect("they are of one kind")
        }))
    }

    /// Calls the routine, and adds to the result each *shape* that is claimed of it: that it is
    /// deterministic, that it is a minimal DFA, or that it has no endless run.
    fn build(&self, operands: &Operands) -> Result<Built, BuildError> {
        let mut result = (self.call)(operands)?;
        for &shape in &self.claimed_shapes {
            result = result.claiming_shape(shape);
        }
        Ok(result)
    }

    fn reference(&self, operands: &Operands) -> Box<dyn Reference> {
        Box::new(operands.clone())
    }

    /// Makes an input from the automaton with `n` states of each family of known worst cases. Those
    /// in `costly` are the worst for the paper's machines, and those in `hard` need the largest
    /// deterministic automata.
    fn costly_families(&self, n: usize) -> Vec<CostlyCase<Operands>> {
        let automata = chain!(costly::automata(self.kind(), n), hard::automata(self.kind(), n));
        let mut members = Vec::new();
        for CostlyCase { family, case } in automata {
            let case = case.map(|automaton| self.costly_input_from(automaton));
            members.push(CostlyCase { family, case });
        }
        members
    }

    /// Makes one small change to one operand of the `previous` case, as one step of a climb. The
    /// result is `None` if the operands are expressions.
    fn next_costly_case(
        &self,
        previous: Case<Operands>,
        choices: &mut dyn Choices,
    ) -> Option<Case<Operands>> {
        let Case { input, word } = previous;
        if !input.expressions().is_empty() {
            return None;
        }
        let mut list = input.as_sent.to_vec();
        let index = choices.below(list.len());
        let automaton = list[index].to_automaton(&Limits::DEFAULT).ok()?;
        list[index] = costly::with_one_change(choices, &automaton, self.kind()).into();
        Some(Case { input: self.generated_input_from(list), word })
    }
}

impl Routine<'_> {
    /// The routine's input with the generated operands in `list`.
    ///
    /// # Panics
    /// If they are not as many as the operation takes, or not all of one kind.
    fn generated_input_from(&self, list: Vec<Operand>) -> Operands {
        self.input_from(list).expect("what is drawn is whole")
    }

    /// The input whose first operand is `automaton`. A second operand, if the operation takes one,
    /// is the same automaton with two letters swapped, as in most known worst cases of two
    /// automata.
    fn costly_input_from(&self, automaton: Automaton) -> Operands {
        let swapped = with_first_two_letters_swapped(&automaton);
        let mut list = vec![automaton.into(), swapped.into()];
        list.truncate(self.operation.arity());
        self.generated_input_from(list)
    }
}

/// A copy of `automaton` in which its first two letters have each other's moves, and in which
/// states and letters have their default names. With only one letter, nothing is swapped.
fn with_first_two_letters_swapped(automaton: &Automaton) -> Automaton {
    let letters = automaton.letters();
    let mut new_letter_of = (0..letters).map(Some).collect_vec();
    // With a single letter, the "second" is the first again.
    let second_letter = 1 % letters;
    new_letter_of.swap(0, second_letter);

    let mut draft = automaton.draft();
    draft.map_letters(&new_letter_of, letters);
    draft.reset_names();
    draft.finish()
}

/// What a routine with two operands of this `kind` takes, in words for the user.
fn describe_two_operands(kind: Kind) -> &'static str {
    match kind {
        Kind::OneWay => "two 1NFAs",
        Kind::TwoWay => "two 2NFAs",
        Kind::Unary => "two unary 2NFAs",
        Kind::Deterministic => "two DFAs",
        Kind::TwoWayDeterministic => "two 2DFAs",
        Kind::Regex => "two regular expressions",
        Kind::WeightReducing => "two weight-reducing machines",
    }
}
