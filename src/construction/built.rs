//! What a construction hands over: a machine, and what it promises.
//!
//! The machine's type is erased here, once, so that everything above runs one kind of thing. Lemma
//! 1's counters are kept apart from it, since they would stop a run at the visit bound and so hide
//! an overrun.

use itertools::Itertools;
use rustc_hash::FxHashSet;

use super::cost::{CostModel, LinearCost};
use super::error::BuildError;
use crate::model::{
    Answer, Automaton, ClaimedShape, Claims, Document, FactorName, Letter, Machine,
    NumberedMachine, QuestionAnswer, Table,
};
use crate::paper::lemma1_counter::Counted;

/// A machine with its claims.
pub struct Built {
    /// The machine without its counters, and the claims of that machine.
    pub(crate) machine_without_counters: NumberedMachine,
    pub(crate) claims_without_counters: Claims,
    /// The bounds that the user added, which `claims` include.
    pub(crate) added_claims: Claims,
    /// Whether it is a larger machine that the subject is tried inside, so that its bounds are not the subject's.
    pub(crate) is_enclosing_machine: bool,
    /// Lemma 1's k, if the whole machine has counters.
    pub(crate) counter_limit: Option<u64>,
    pub(crate) form: ResultForm,
    /// The number of its letters, where that is known.
    pub(crate) letters: Option<usize>,
    /// The most values of each part that its states and symbols are made of.
    pub(crate) factor_bounds: Vec<(FactorName, u64)>,
    /// Only the paper's machines have one. Their bounds are derived from their loops, and so explain
    /// a long run.
    pub(crate) cost: Option<CostModel>,
}

/// The form in which a construction gave its result.
pub(crate) enum ResultForm {
    /// A machine that works each step out when it is asked.
    Computed,
    /// A machine whose whole table is written down. It rejects each word with a letter that it `lacks`.
    Listed { table: Table, missing_letters: Vec<Letter> },
    /// An automaton. [`Built::machine`] then gives one sweep of its DFA.
    Automaton(Answer),
    /// The answer to a question. [`Built::machine`] then rejects every word.
    YesOrNo(QuestionAnswer),
    /// It was put together wrongly, in a way that this explains.
    WronglyBuilt(String),
}

impl Built {
    /// `machine` as it is.
    pub fn new<M: Machine>(machine: M, claims: Claims) -> Self {
        Built::from_numbered(NumberedMachine::new(machine), claims)
    }

    pub(crate) fn from_numbered(machine: NumberedMachine, claims: Claims) -> Self {
        Built {
            machine_without_counters: machine,
            claims_without_counters: claims,
            added_claims: Claims::UNBOUNDED,
            is_enclosing_machine: false,
            counter_limit: None,
            form: ResultForm::Computed,
            letters: None,
            factor_bounds: Vec::new(),
            cost: None,
        }
    }

    /// Makes the machine weight-reducing by Lemma 1, and claims that it visits no cell more than `visits` times.
    #[must_use]
    pub fn with_counters(mut self, visits: u64) -> Self {
        (self.claims_without_counters.weight_reducing, self.claims_without_counters.visits) =
            (false, Some(visits));
        Built { counter_limit: Some(visits), ..self }
    }

    /// The same claims and counters, for another machine. See [`AnySubject::altering`](crate::AnySubject::altering).
    #[must_use]
    pub fn with_machine(self, machine: impl Machine) -> Self {
        Built {
            machine_without_counters: NumberedMachine::new(machine),
            form: ResultForm::Computed,
            ..self
        }
    }

    /// A listed machine for `automaton`, with the claims in its table. Every row gets checked.
    ///
    /// # Errors
    /// If the machine lacks one of the automaton's letters.
    pub fn from_table(table: &Table, automaton: &Automaton) -> Result<Self, BuildError> {
        Built::from_table_over(table, automaton.alphabet())
    }

    pub(crate) fn from_table_over(table: &Table, alphabet: &[String]) -> Result<Self, BuildError> {
        let built = Built::from_table_allowing_missing_letters(table, alphabet);
        let Some(&lacked) = built.missing_letters().first() else { return Ok(built) };
        let letter = &alphabet[lacked];
        Err(BuildError::Failed(format!(
            "the machine's alphabet lacks the automaton's letter {letter:?}"
        )))
    }

    /// A listed machine over any alphabet. If it lacks a letter, it rejects the words that have that
    /// letter.
    pub(crate) fn from_table_allowing_missing_letters(table: &Table, alphabet: &[String]) -> Self {
        let known: FxHashSet<_> = table.alphabet().iter().collect();
        let lacks = alphabet
            .iter()
            .positions(|name| table.names_its_alphabet() && !known.contains(name))
            .collect();
        Built::listed(table.with_letters(alphabet), lacks)
    }

    /// Holds the machine to the user's bounds too. Its counters stay as they are.
    pub(crate) fn with_added_claims(mut self, added: Claims) -> Result<Self, BuildError> {
        let is_about_a_tape = added.visits.or(added.symbols).or(added.blank_cells).is_some();
        let is_about_a_dfa =
            added.has_shape(ClaimedShape::Deterministic) || added.has_shape(ClaimedShape::Minimal);
        let refusal = match self.form {
            ResultForm::YesOrNo(_) => (added != Claims::UNBOUNDED)
                .then_some("the answer is yes or no, so no claim can be about it"),
            ResultForm::Automaton(_) => is_about_a_tape.then_some(
                "the answer is an automaton, so only its `states` and `transitions` can be bounded",
            ),
            _ => is_about_a_dfa.then_some(
                "the answer is a machine, so it cannot be held to `deterministic` or `minimal`",
            ),
        };
        refusal.map_or(Ok(()), |cause| Err(BuildError::Failed(cause.to_owned())))?;
        if !self.is_enclosing_machine {
            (self.claims_without_counters, self.added_claims) = (
                self.claims_without_counters.lowered_to(added),
                self.added_claims.lowered_to(added),
            );
        }
        Ok(self)
    }

    /// The claims that are the user's own, and not declared with one of the paper's machines.
    pub(crate) fn users_claims(&self) -> Claims {
        if self.cost.is_some() { self.added_claims } else { self.claims_without_counters }
    }

    /// A factor that is not declared may have no value at all.
    pub(crate) fn bound_on_factor(&self, factor: FactorName) -> u64 {
        self.factor_bounds.iter().find(|(part, _)| *part == factor).map_or(0, |&(_, most)| most)
    }

    /// The first letter of `word` that the machine does not have.
    pub(crate) fn first_missing_letter(&self, word: &[Letter]) -> Option<Letter> {
        word.iter().copied().find(|letter| self.missing_letters().binary_search(letter).is_ok())
    }

    pub(crate) fn listed(table: Table, lacks: Vec<Letter>) -> Self {
        let built = Built::new(table.clone(), table.claims());
        Built {
            letters: Some(table.alphabet().len()),
            form: ResultForm::Listed { table, missing_letters: lacks },
            ..built
        }
    }

    pub(crate) fn table(&self) -> Option<&Table> {
        if let ResultForm::Listed { table, .. } = &self.form { Some(table) } else { None }
    }

    pub(crate) fn missing_letters(&self) -> &[Letter] {
        if let ResultForm::Listed { missing_letters: lacks, .. } = &self.form { lacks } else { &[] }
    }

    pub(crate) fn answer(&self) -> Option<&Answer> {
        if let ResultForm::Automaton(answer) = &self.form { Some(answer) } else { None }
    }

    pub(crate) fn yes_or_no(&self) -> Option<&QuestionAnswer> {
        if let ResultForm::YesOrNo(answer) = &self.form { Some(answer) } else { None }
    }

    /// The steps of a typical run, if a recursion decides the words of this length.
    pub(crate) fn recursion_steps(&self, length: usize) -> Option<u64> {
        self.cost.as_ref()?.recursion.as_ref()?(length)
    }

    /// Makes its window alone, if its size is declared in factors of which that is one.
    pub(crate) fn unfolded_window_builder(&self) -> Option<&dyn Fn() -> NumberedMachine> {
        Some(&*self.cost.as_ref()?.window.as_ref()?.build_unfolded)
            .filter(|_| !self.factor_bounds.is_empty())
    }

    /// What a typical run costs step by step, if it slides a window along the word.
    pub(crate) fn window_cost(&self) -> Option<LinearCost> {
        Some(self.cost.as_ref()?.window.as_ref()?.step_by_step)
    }

    /// What the whole machine promises, counters included.
    ///
    /// Counters make k copies of each working symbol and each letter. After [`Built::new`] the
    /// number of letters is not known, so a machine with counters then claims no number of symbols.
    ///
    /// ```
    /// # let automaton = hennie::Automaton::new(hennie::Kind::TwoWay, 2, 1, 0, &[], &[])?;
    /// let built = hennie::construction("2nfa-wrdtm").unwrap().build(&automaton)?;
    /// assert_eq!(built.claims_without_counters().symbols, Some(4));
    /// assert_eq!(built.claims().symbols, Some(729 * (4 + 1)));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn claims(&self) -> Claims {
        let Some(k) = self.counter_limit else { return self.claims_without_counters };
        let copies = |(symbols, letters): (u64, usize)| {
            k.saturating_mul(symbols.saturating_add(letters as u64))
        };
        let symbols = self.claims_without_counters.symbols.zip(self.letters).map(copies);
        Claims { weight_reducing: true, symbols, transitions: None, ..self.claims_without_counters }
    }

    /// What [`Built::without_counters`] promises.
    pub fn claims_without_counters(&self) -> Claims {
        self.claims_without_counters
    }

    /// The whole machine, counters included, ready for a [`Runner`](crate::Runner).
    pub fn machine(&self) -> impl Machine + use<> {
        self.whole_machine()
    }

    /// The machine without Lemma 1's counters: the same moves and verdicts, and far faster to run.
    pub fn without_counters(&self) -> impl Machine + use<> {
        self.machine_without_counters.fresh()
    }

    /// The names of the machine's letters. A listed machine may have more than the input it was built from.
    pub(crate) fn alphabet<'a>(&'a self, input: &'a Document) -> &'a [String] {
        self.table().map_or(input.alphabet(), Table::alphabet)
    }

    pub(crate) fn whole_machine(&self) -> NumberedMachine {
        self.machine_with_counters()
            .map_or_else(|| self.machine_without_counters.fresh(), NumberedMachine::new)
    }

    pub(crate) fn machine_with_counters(&self) -> Option<Counted<NumberedMachine>> {
        self.counter_limit.map(|visits| Counted::new(self.machine_without_counters.fresh(), visits))
    }
}
