//! What a construction hands over: a machine, and the *claims* that it makes about that machine.
//!
//! The machine's own type is erased here, once. It becomes a [`NumberedMachine`], whose states and
//! symbols are numbers, so that all the checks run one kind of thing.
//!
//! Lemma 1 makes a machine weight-reducing by putting a *counter* of visits on each cell. Those
//! counters would stop a run at the visit bound, and so hide that the machine overruns it. That is
//! why a [`Built`] keeps the machine without them, and adds them only on request. The *whole
//! machine* is the machine with its counters, if it has any.
//!
//! Some constructions answer with an automaton, or with yes or no. Such a result is a [`Built`]
//! too, with a stand-in for the machine, and its [`ResultForm`] holds the real answer. The
//! constructors for those results are in `subjects::outside`.

use itertools::Itertools;
use rustc_hash::FxHashSet;

use super::cost::{CostModel, LinearCost};
use super::error::BuildError;
use crate::model::{
    Answer, Automaton, ClaimedShape, Claims, Document, FactorName, Letter, Machine,
    NumberedMachine, QuestionAnswer, Table,
};
use crate::paper::lemma1_counter::Counted;

/// What a construction has built for one input: a machine with its claims.
pub struct Built {
    /// The machine before Lemma 1's counters are added.
    pub(crate) machine_without_counters: NumberedMachine,
    /// What is claimed of that machine, by the construction and by the user together.
    pub(crate) claims_without_counters: Claims,
    /// The claims that the user added to the construction's own, such as with `--claim`. If there
    /// are none, this is [`Claims::NOTHING`].
    pub(crate) added_claims: Claims,
    /// Whether the subject under test is only a part of this machine. For example, Lemma 3's update
    /// is also checked by running Theorem 1's machine, which contains it. The machine's size and
    /// visits are then not those of the subject, so the user's claims are not added to it.
    pub(crate) is_enclosing_machine: bool,
    /// Whether the machine's verdicts are held to some language. They are not if the machine is
    /// checked against its claims alone, and agreement then shows as not claimed.
    pub(crate) claims_agreement: bool,
    /// Lemma 1's k, which is the visits that each counter starts with. It is `None` if the whole
    /// machine has no counters.
    pub(crate) counter_limit: Option<u64>,
    pub(crate) form: ResultForm,
    /// The number of the machine's input letters, if that is known.
    pub(crate) letters: Option<usize>,
    /// The most values of each *factor* that the machine's states and symbols are made of, such as
    /// the head's position. They are given where the whole size is too large to count.
    pub(crate) factor_bounds: Vec<(FactorName, u64)>,
    /// An estimate of what runs cost. Only the paper's machines have one, so the checks also take
    /// `Some` to mean that the bounds were derived from the machine's loops. A long run of such a
    /// machine is then no sign of a hang.
    pub(crate) cost: Option<CostModel>,
}

/// The form in which a construction gave its result.
pub(crate) enum ResultForm {
    /// A machine that works each step out when it is asked.
    Computed,
    /// A *listed* machine, whose whole table is written down.
    Listed {
        table: Table,
        /// The input's letters that the table does not have, in increasing order. The machine
        /// rejects each word that contains one.
        missing_letters: Vec<Letter>,
    },
    /// An automaton. The stand-in machine runs that automaton's DFA in one sweep over the word.
    Automaton(Answer),
    /// The answer to a question. The stand-in machine rejects every word.
    YesOrNo(QuestionAnswer),
    /// The construction put its result together wrongly, as this message explains. The constructors
    /// that can notice this return no `Result`, so the error is carried here, and becomes a
    /// `BuildError` when the construction returns.
    WronglyBuilt(String),
}

// Making a result.
impl Built {
    /// The result that is `machine` with these `claims`, and with no counters added.
    pub fn new<M: Machine>(machine: M, claims: Claims) -> Self {
        Built::from_numbered(NumberedMachine::new(machine), claims)
    }

    /// Like [`Built::new`], for a machine whose type has already been erased.
    pub(crate) fn from_numbered(machine: NumberedMachine, claims: Claims) -> Self {
        Built {
            machine_without_counters: machine,
            claims_without_counters: claims,
            added_claims: Claims::NOTHING,
            is_enclosing_machine: false,
            claims_agreement: true,
            counter_limit: None,
            form: ResultForm::Computed,
            letters: None,
            factor_bounds: Vec::new(),
            cost: None,
        }
    }

    /// The result for `automaton` that is the machine written down in `table`, with the claims that
    /// the table makes. Every row of the table gets checked.
    ///
    /// # Errors
    /// If the machine lacks one of the automaton's letters.
    pub fn from_table(table: &Table, automaton: &Automaton) -> Result<Self, BuildError> {
        Built::from_table_over(table, automaton.alphabet())
    }

    /// Like [`Built::from_table`], for any input whose letters have the names in `alphabet`.
    pub(crate) fn from_table_over(table: &Table, alphabet: &[String]) -> Result<Self, BuildError> {
        let built = Built::from_table_allowing_missing_letters(table, alphabet);
        if let Some(&missing) = built.missing_letters().first() {
            let letter = &alphabet[missing];
            return Err(BuildError::Failed(format!(
                "the machine's alphabet lacks the automaton's letter {letter:?}"
            )));
        }
        Ok(built)
    }

    /// Like [`Built::from_table_over`], but the table may lack letters of `alphabet`. The machine
    /// then rejects the words that have such a letter.
    pub(crate) fn from_table_allowing_missing_letters(table: &Table, alphabet: &[String]) -> Self {
        // A table that does not name its alphabet takes any letter, and so lacks none.
        let mut missing_letters = Vec::new();
        if table.names_its_alphabet() {
            let known: FxHashSet<&String> = table.alphabet().iter().collect();
            missing_letters.extend(alphabet.iter().positions(|name| !known.contains(name)));
        }
        Built::listed(table.with_letters(alphabet), missing_letters)
    }

    /// The result that is the machine in `table`, whose letters are already numbered as those of
    /// the input are. See [`ResultForm::Listed`] for `missing_letters`.
    pub(crate) fn listed(table: Table, missing_letters: Vec<Letter>) -> Self {
        let built = Built::new(table.clone(), table.claims());
        Built {
            letters: Some(table.alphabet().len()),
            form: ResultForm::Listed { table, missing_letters },
            ..built
        }
    }

    /// Makes the machine weight-reducing by Lemma 1, and claims that it visits no cell more than
    /// `visits` times.
    #[must_use]
    pub fn with_counters(mut self, visits: u64) -> Self {
        // It is the counters that reduce weight, so the machine without them need not.
        self.claims_without_counters.weight_reducing = false;
        self.claims_without_counters.visits = Some(visits);
        self.counter_limit = Some(visits);
        self
    }

    /// Replaces the machine, and keeps the claims and counters. See
    /// [`AnySubject::altering`](crate::AnySubject::altering).
    #[must_use]
    pub fn with_machine(self, machine: impl Machine) -> Self {
        Built {
            machine_without_counters: NumberedMachine::new(machine),
            form: ResultForm::Computed,
            ..self
        }
    }
}

// The claims.
impl Built {
    /// What the whole machine promises, counters included.
    ///
    /// Counters make k copies of each working symbol and each letter. After [`Built::new`] the
    /// number of letters is not known, so a machine with counters then claims no number of symbols.
    /// Such a machine never claims a number of transitions.
    ///
    /// ```
    /// # let automaton = hennie::Automaton::new(hennie::Kind::TwoWay, 2, 1, 0, &[], &[])?;
    /// let built = hennie::construction("2nfa-wrdtm").unwrap().build(&automaton)?;
    /// assert_eq!(built.claims_without_counters().symbols, Some(4));
    /// // This automaton has two states, for which k is 729, and one letter.
    /// assert_eq!(built.claims().symbols, Some(729 * (4 + 1)));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn claims(&self) -> Claims {
        let Some(k) = self.counter_limit else { return self.claims_without_counters };
        let symbols = match (self.claims_without_counters.symbols, self.letters) {
            (Some(symbols), Some(letters)) => {
                Some(k.saturating_mul(symbols.saturating_add(letters as u64)))
            }
            _ => None,
        };
        Claims { weight_reducing: true, symbols, transitions: None, ..self.claims_without_counters }
    }

    /// What the machine that [`Built::without_counters`] gives promises.
    pub fn claims_without_counters(&self) -> Claims {
        self.claims_without_counters
    }

    /// Holds the result to the user's `added` claims too, so that the lower of two bounds counts.
    /// The counters stay as they are, and an enclosing machine is left as it is altogether.
    ///
    /// It fails if one of the claims cannot be about a result of this form.
    pub(crate) fn with_added_claims(mut self, mut added: Claims) -> Result<Self, BuildError> {
        if let Some(reason) = self.reason_to_refuse(added) {
            return Err(BuildError::Failed(reason.to_owned()));
        }
        // Counters make the whole machine weight-reducing, so the machine without them need not be.
        if self.counter_limit.is_some() {
            added.weight_reducing = false;
        }
        if !self.is_enclosing_machine {
            self.claims_without_counters = self.claims_without_counters.lowered_to(added);
            self.added_claims = self.added_claims.lowered_to(added);
        }
        Ok(self)
    }

    /// Why the `added` claims cannot be about a result of this form, or `None` if they can.
    fn reason_to_refuse(&self, added: Claims) -> Option<&'static str> {
        let is_about_a_tape =
            added.visits.is_some() || added.symbols.is_some() || added.blank_cells.is_some();
        let is_about_a_dfa =
            added.has_shape(ClaimedShape::Deterministic) || added.has_shape(ClaimedShape::Minimal);
        if !self.claims_agreement && added.agrees_from != Claims::NOTHING.agrees_from {
            return Some(
                "the machine is compared with nothing, so `agrees_from` cannot be claimed",
            );
        }
        match self.form {
            ResultForm::YesOrNo(_) if added != Claims::NOTHING => {
                Some("the answer is yes or no, so no claim can be about it")
            }
            ResultForm::Automaton(_) if added.weight_reducing => {
                Some("the answer is an automaton, so it cannot be held to `weight-reducing`")
            }
            ResultForm::Automaton(_) if is_about_a_tape => Some(
                "the answer is an automaton, so only its `states` and `transitions` can be bounded",
            ),
            ResultForm::Computed | ResultForm::Listed { .. } | ResultForm::WronglyBuilt(_)
                if is_about_a_dfa =>
            {
                Some(
                    "the answer is a machine, so it cannot be held to `deterministic` or `minimal`",
                )
            }
            _ => None,
        }
    }

    /// The claims that the user made. For one of the paper's machines, those are only the added
    /// ones. Any other construction is the user's, so its own claims are the user's as well.
    pub(crate) fn users_claims(&self) -> Claims {
        let is_from_the_paper = self.cost.is_some();
        if is_from_the_paper { self.added_claims } else { self.claims_without_counters }
    }

    /// The most values that `factor` may take. The bound is 0 for a factor that is not declared, so
    /// that any value of it fails the check.
    pub(crate) fn bound_on_factor(&self, factor: FactorName) -> u64 {
        self.factor_bounds.iter().find(|(name, _)| *name == factor).map_or(0, |&(_, most)| most)
    }
}

// The methods that hand out the machine. Each gives a new copy, which has numbered nothing but its
// initial state yet.
impl Built {
    /// The whole machine, counters included, ready for a [`Runner`](crate::Runner).
    pub fn machine(&self) -> impl Machine + use<> {
        self.whole_machine()
    }

    /// The machine without Lemma 1's counters: the same moves and verdicts, and far faster to run.
    pub fn without_counters(&self) -> impl Machine + use<> {
        self.machine_without_counters.fresh()
    }

    /// The same as [`Built::machine`], under the type that the rest of the crate runs.
    pub(crate) fn whole_machine(&self) -> NumberedMachine {
        match self.machine_with_counters() {
            Some(counted) => NumberedMachine::new(counted),
            None => self.machine_without_counters.fresh(),
        }
    }

    /// The whole machine under a type that shows its counters, or `None` if it has none.
    pub(crate) fn machine_with_counters(&self) -> Option<Counted<NumberedMachine>> {
        self.counter_limit.map(|k| Counted::new(self.machine_without_counters.fresh(), k))
    }
}

// The form of the result.
impl Built {
    /// The machine's table, if the machine is a listed one.
    pub(crate) fn table(&self) -> Option<&Table> {
        if let ResultForm::Listed { table, .. } = &self.form { Some(table) } else { None }
    }

    /// The automaton that the construction gave, if it gave one in place of a machine.
    pub(crate) fn answer(&self) -> Option<&Answer> {
        if let ResultForm::Automaton(answer) = &self.form { Some(answer) } else { None }
    }

    /// The answer that the construction gave, if it answered a question.
    pub(crate) fn yes_or_no(&self) -> Option<&QuestionAnswer> {
        if let ResultForm::YesOrNo(answer) = &self.form { Some(answer) } else { None }
    }

    /// The names of the machine's letters. They are those of the `input` that it was built from,
    /// and a listed machine may have more.
    pub(crate) fn alphabet<'a>(&'a self, input: &'a Document) -> &'a [String] {
        self.table().map_or(input.alphabet(), Table::alphabet)
    }

    /// The input's letters that the machine does not have. Only a listed machine can lack any.
    pub(crate) fn missing_letters(&self) -> &[Letter] {
        match &self.form {
            ResultForm::Listed { missing_letters, .. } => missing_letters,
            _ => &[],
        }
    }

    /// The first letter of `word` that the machine does not have.
    pub(crate) fn first_missing_letter(&self, word: &[Letter]) -> Option<Letter> {
        word.iter().copied().find(|letter| self.missing_letters().binary_search(letter).is_ok())
    }
}

// What the cost model says. Each method gives `None` if there is no such model.
//
// On long words, the paper's machines slide a *window* along the word. That is the stretch of cells
// in which they keep what they know of the letters read. On short words, Theorem 4 and section 5
// run a *recursion* that looks for a path of the automaton's moves.
impl Built {
    /// The steps of a typical run, if the machine has a recursion for short words and a word of
    /// this `length` is short.
    pub(crate) fn recursion_steps(&self, length: usize) -> Option<u64> {
        let steps_for_length = self.cost.as_ref()?.recursion.as_ref()?;
        steps_for_length(length)
    }

    /// What a typical run costs when the runner takes every step and skips no walk, if the machine
    /// slides a window along the word.
    pub(crate) fn window_cost(&self) -> Option<LinearCost> {
        Some(self.cost.as_ref()?.window.as_ref()?.step_by_step)
    }

    /// A function that builds the window's machine by itself, without Lemma 2's fold of the tape,
    /// so that its states can be counted as one factor of the size. It is `None` if the size is not
    /// declared in factors.
    pub(crate) fn unfolded_window_builder(&self) -> Option<&dyn Fn() -> NumberedMachine> {
        if self.factor_bounds.is_empty() {
            return None;
        }
        let window = self.cost.as_ref()?.window.as_ref()?;
        Some(&*window.build_unfolded)
    }
}
