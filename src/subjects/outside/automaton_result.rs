//! The methods of [`Built`] for a construction whose result is an automaton and not a machine.
//!
//! A `Built` is what a construction hands to the checks: a machine, with claims about it. When the
//! result is an automaton, called the *answer*, the `Built` holds both that answer and a
//! [`DfaSweepMachine`] that accepts its language, by running an equivalent DFA in one *sweep* from
//! left to right. The sweep gives the verdict on each word, and the claims are about the answer.
//!
//! These methods are here and not beside `Built`, because the sweep needs the oracle.

use super::sweep::DfaSweepMachine;
use crate::construction::{Built, ResultForm};
use crate::model::{Answer, Automaton, ClaimedShape, Claims, letter_name, without_deadline};

impl Built {
    /// For a construction whose `answer` to `automaton` is another automaton. The two must have the
    /// same language, which a search decides on all words where it can.
    ///
    /// Letters are matched by name. Where `answer` lacks one, it rejects the words that have it.
    /// So make `answer` with [`Automaton::over_alphabet_of`]. If it has the default letters `a`,
    /// `b`, … in place of the input's own, the search ends with an error.
    ///
    /// ```
    /// use hennie::{Automaton, BuildError, Built, Construction, Kind, Property, Search, Status};
    ///
    /// struct AddMarkers;
    ///
    /// impl Construction for AddMarkers {
    ///     fn name(&self) -> &str { "add-markers" }
    ///     fn kind(&self) -> Kind { Kind::OneWay }
    ///     fn build(&self, automaton: &Automaton) -> Result<Built, BuildError> {
    ///         let n = automaton.states().len() as u64;
    ///         Ok(Built::from_automaton(&automaton.to_two_way(), automaton).claiming_states(n))
    ///     }
    /// }
    ///
    /// let findings = Search::new(&AddMarkers).automata(50).run()?;
    /// assert_eq!(findings.evidence().of(Property::Agreement).status, Status::Proved);
    /// # Ok::<(), BuildError>(())
    /// ```
    pub fn from_automaton(answer: &Automaton, automaton: &Automaton) -> Self {
        Built::from_automaton_over(answer, automaton.alphabet())
    }

    /// As [`Built::from_automaton`], for an input of which only the alphabet is given.
    pub(super) fn from_automaton_over(answer: &Automaton, input_letters: &[String]) -> Self {
        let mut built = Built::from_answer(answer.into(), input_letters);
        let answer_letters = answer.alphabet();
        if has_default_names_by_mistake(answer_letters, input_letters) {
            // The constructors return no `Result`, so `built` carries the error to the harness.
            built.form = ResultForm::WronglyBuilt(format!(
                "the answer has the letters {answer_letters:?}, and its input has \
                 {input_letters:?}. Letters are matched by name, so make the answer with \
                 `Automaton::over_alphabet_of` in place of `Automaton::new`"
            ));
        }
        built
    }

    /// Wraps an automaton or an expression, with no claims. Its letters are renumbered so that
    /// those of the input come first, which makes a word of the input mean the same to both.
    pub(crate) fn from_answer(answer: Answer, input_letters: &[String]) -> Self {
        let answer = answer.with_letters(input_letters);
        let sweep = DfaSweepMachine::new(&answer);
        Built { form: ResultForm::Automaton(answer), ..Built::new(sweep, Claims::ONLY_AGREEMENT) }
    }

    /// Claims that the automaton is deterministic. If it is not, the property `size` fails. This
    /// has no effect if the result is a machine.
    #[must_use]
    pub fn claiming_determinism(self) -> Self {
        self.claiming_shape(ClaimedShape::Deterministic)
    }

    /// Claims that the automaton is a DFA with the fewest states, with or without one dead state,
    /// from which no word is accepted. If it is not, the property `size` fails. This has no effect
    /// if the result is a machine.
    #[must_use]
    pub fn claiming_minimality(self) -> Self {
        self.claiming_shape(ClaimedShape::Minimal)
    }

    /// Claims that no run on any word is endless. A machine that is built from an automaton must
    /// halt even without this claim.
    #[must_use]
    pub fn claiming_to_halt(self) -> Self {
        self.claiming_shape(ClaimedShape::Halting)
    }

    /// Claims that the result has this `shape`, if a result of its form can.
    pub(super) fn claiming_shape(mut self, shape: ClaimedShape) -> Self {
        let is_a_halting_machine = shape == ClaimedShape::Halting && self.yes_or_no().is_none();
        if self.answer().is_some() || is_a_halting_machine {
            self.claims_without_counters.shapes[shape as usize] = true;
        }
        self
    }

    /// Claims the right verdict only on words of at least this `length`.
    #[must_use]
    pub fn agreeing_from(mut self, length: usize) -> Self {
        self.claims_without_counters.agrees_from = length;
        self
    }

    /// Claims that the automaton or the machine has at most this many states. If it has more, the
    /// property `size` fails.
    #[must_use]
    pub fn claiming_states(mut self, most: u64) -> Self {
        self.claims_without_counters.states = Some(most);
        // `added_claims` marks the bound as the user's own, even on one of the paper's machines.
        self.added_claims.states = Some(most);
        self
    }

    /// The automaton, if the construction gave one in place of a machine, converted to the paper's
    /// model. It is `None` too if that conversion would add over ten million transitions.
    pub fn automaton(&self) -> Option<&Automaton> {
        let answer = self.answer()?;
        // An answer is stored as an operand, since that can be any automaton or expression.
        let operand = answer.operand();
        // The result is cached, and the caller would mistake a conversion that the deadline has cut
        // short for one that is too large. So the conversion ignores the deadline.
        let convert = || operand.to_automaton(&operand.limits_for_converting()).ok();
        answer.converted.get_or_init(|| without_deadline(convert)).as_ref()
    }
}

/// Whether the user has evidently forgotten to name the answer's letters after the input's. The
/// answer then has the default names `a`, `b`, …, and each alphabet has a name that the other
/// lacks.
fn has_default_names_by_mistake(answer_letters: &[String], input_letters: &[String]) -> bool {
    let has_default_names =
        answer_letters.iter().enumerate().all(|(letter, name)| *name == letter_name(letter));
    has_default_names
        && answer_letters.iter().any(|name| !input_letters.contains(name))
        && input_letters.iter().any(|name| !answer_letters.contains(name))
}
