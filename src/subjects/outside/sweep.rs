//! An automaton that is on trial in place of a machine.
//!
//! Only its language is in question. So that it can go through the same harness, it is run as one
//! sweep of its DFA, which is built as far as the words need it. That sweep makes no claims.

use std::cell::RefCell;

use crate::construction::{Built, ResultForm};
use crate::model::{
    Answer, Automaton, ClaimedShape, Claims, Machine, StateView, Step, Symbol, Tracks, letter_name,
    track, without_deadline,
};
use crate::oracle::{DfaState, Language, LazyDfa};

struct DfaSweepMachine(RefCell<Box<dyn LazyDfa>>);

impl Machine for DfaSweepMachine {
    type State = DfaState;
    type Work = ();

    fn end_marked(&self) -> bool {
        false
    }

    fn initial(&self) -> DfaState {
        0
    }

    fn is_final(&self, state: DfaState) -> bool {
        self.0.borrow().accepts(state)
    }

    fn step(&self, state: DfaState, scanned: Symbol<()>) -> Option<Step<DfaState, ()>> {
        let Symbol::Input(letter) = scanned else { return None };
        Some(Step::right(Symbol::Work(()), self.0.borrow_mut().next(state, letter)))
    }

    fn state_view(&self, state: DfaState) -> StateView {
        StateView::new("sweep").with("state of the deterministic automaton", state)
    }

    fn tracks(&self, (): (), _alphabet: &[String]) -> Tracks {
        vec![track("input", "×")]
    }
}

impl Built {
    /// For a construction whose `answer` to `automaton` is another automaton. The two must have the
    /// same language, which a search decides on all words where it can.
    ///
    /// Letters are matched by name. Where `answer` lacks one, it rejects the words that have it.
    /// Make it with [`Automaton::over_alphabet_of`]: the letters `a`, `b`, … in place of the input's
    /// own are an error, which ends the search.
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
        Built::over(answer, automaton.alphabet())
    }

    pub(super) fn over(answer: &Automaton, given: &[String]) -> Self {
        let answered = answer.alphabet();
        let is_plain =
            answered.iter().enumerate().all(|(letter, name)| *name == letter_name(letter));
        let has_others =
            |one: &[String], other: &[String]| one.iter().any(|name| !other.contains(name));
        let mut built = Built::from_answer(answer.into(), given);
        if is_plain && has_others(answered, given) && has_others(given, answered) {
            built.form = ResultForm::WronglyBuilt(format!(
                "the answer has the letters {answered:?}, and its input has {given:?}. Letters are \
                 matched by name, so make the answer with `Automaton::over_alphabet_of` in place of \
                 `Automaton::new`"
            ));
        }
        built
    }

    pub(crate) fn from_answer(answer: Answer, alphabet: &[String]) -> Self {
        let answer = answer.with_letters(alphabet);
        let sweep = DfaSweepMachine(RefCell::new(Language::ResultOf(answer.given.clone()).dfa()));
        Built { form: ResultForm::Automaton(answer), ..Built::new(sweep, Claims::NONE) }
    }

    /// Claims, under `size`, that the automaton is deterministic. It does nothing to a machine.
    #[must_use]
    pub fn claiming_determinism(self) -> Self {
        self.claiming_shape(ClaimedShape::Deterministic)
    }

    /// Claims, under `size`, that the automaton is a DFA with the fewest states, with or without one
    /// dead state. It does nothing to a machine.
    #[must_use]
    pub fn claiming_minimality(self) -> Self {
        self.claiming_shape(ClaimedShape::Minimal)
    }

    /// Claims that no run of the automaton on any word is endless. A machine is always held to that.
    #[must_use]
    pub fn claiming_to_halt(self) -> Self {
        self.claiming_shape(ClaimedShape::Halting)
    }

    pub(super) fn claiming_shape(mut self, shape: ClaimedShape) -> Self {
        self.claims_without_counters.shapes[shape as usize] |= self.answer().is_some();
        self
    }

    /// Claims the right verdict only on words of at least this `length`.
    #[must_use]
    pub fn agreeing_from(mut self, length: usize) -> Self {
        self.claims_without_counters.agrees_from = length;
        self
    }

    /// Claims, under `size`, that the automaton or the machine has at most this many states.
    #[must_use]
    pub fn claiming_states(mut self, most: u64) -> Self {
        (self.claims_without_counters.states, self.added_claims.states) = (Some(most), Some(most));
        self
    }

    /// The automaton, if the construction gave one in place of a machine, in the paper's model. It
    /// is `None` too if converting it to that model would add over ten million transitions.
    pub fn automaton(&self) -> Option<&Automaton> {
        let answer = self.answer()?;
        let operand = answer.operand();
        let convert = || operand.to_automaton(&operand.limits_for_converting()).ok();
        answer.converted.get_or_init(|| without_deadline(convert)).as_ref()
    }
}
