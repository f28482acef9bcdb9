//! What a construction hands over: a machine, and what it promises.
//!
//! The machine's type is erased here, once, so that everything above runs one kind of thing. Lemma
//! 1's counters are kept apart from it, since they would stop a run at the visit bound and so hide
//! an overrun.

use itertools::Itertools;
use rustc_hash::FxHashSet;

use super::BuildError;
use super::lemma1_counter::Counted;
use super::run_cost::RunCost;
use crate::automaton::{Answer, Automaton, Letter};
use crate::document::Document;
use crate::machine::{Claims, Machine, Numbered, Part, Table};

/// A machine with its claims.
pub struct Built {
    /// The machine without its counters, and the claims of that machine.
    pub(crate) machine: Numbered,
    pub(crate) claims: Claims,
    /// The bounds that the user added, which `claims` include.
    pub(crate) added: Claims,
    /// Whether it is a larger machine that the subject is tried inside, so that its bounds are not the subject's.
    pub(crate) is_a_host: bool,
    /// Lemma 1's k, if the whole machine has counters.
    pub(crate) counters: Option<u64>,
    /// The whole table, if it was written down.
    pub(crate) table: Option<Table>,
    /// The automaton whose DFA the machine runs, if that automaton is what is on trial.
    pub(crate) answer: Option<Answer>,
    /// A mistake in how it was put together, which is reported in place of any check.
    pub(crate) mistake: Option<String>,
    /// The input's letters that the machine does not have. It rejects each word with one of them.
    pub(crate) lacks: Vec<Letter>,
    /// The number of its letters, where that is known.
    pub(crate) letters: Option<usize>,
    /// The most values of each part that its states and symbols are made of.
    pub(crate) parts: Vec<(Part, u64)>,
    /// The steps of a typical run, for the lengths on which they are beyond any polynomial.
    pub(crate) cost: Box<dyn Fn(usize) -> Option<u64>>,
    /// Whether its bounds are derived from its loops, so that they explain a long run.
    pub(crate) is_the_papers: bool,
    /// What the other lengths cost, if its construction knows.
    pub(crate) run_cost: Option<RunCost>,
}

impl Built {
    /// `machine` as it is.
    pub fn new<M: Machine>(machine: M, claims: Claims) -> Self {
        Built::of(Numbered::new(machine), claims)
    }

    pub(crate) fn of(machine: Numbered, claims: Claims) -> Self {
        Built {
            machine,
            claims,
            added: Claims::NONE,
            is_a_host: false,
            counters: None,
            table: None,
            answer: None,
            mistake: None,
            lacks: Vec::new(),
            letters: None,
            parts: Vec::new(),
            cost: Box::new(|_| None),
            is_the_papers: false,
            run_cost: None,
        }
    }

    /// Makes the machine weight-reducing by Lemma 1, and claims that it visits no cell more than `visits` times.
    #[must_use]
    pub fn with_counters(mut self, visits: u64) -> Self {
        (self.claims.weight_reducing, self.claims.visits) = (false, Some(visits));
        Built { counters: Some(visits), ..self }
    }

    /// The same claims and counters, for another machine. See [`AnySubject::altering`](crate::AnySubject::altering).
    #[must_use]
    pub fn with_machine(self, machine: impl Machine) -> Self {
        Built { machine: Numbered::new(machine), table: None, answer: None, ..self }
    }

    /// The declared factors of its size, for the test that each of them can fail.
    #[doc(hidden)]
    pub fn factors(&mut self) -> &mut [(&'static str, u64)] {
        &mut self.parts
    }

    /// A listed machine for `automaton`, with the claims in its table. Every row gets checked.
    ///
    /// # Errors
    /// If the machine lacks one of the automaton's letters.
    pub fn from_table(table: &Table, automaton: &Automaton) -> Result<Self, BuildError> {
        Built::from_table_over(table, automaton.alphabet())
    }

    pub(crate) fn from_table_over(table: &Table, alphabet: &[String]) -> Result<Self, BuildError> {
        let built = Built::from_any_table(table, alphabet);
        let Some(&lacked) = built.lacks.first() else { return Ok(built) };
        let letter = &alphabet[lacked];
        Err(BuildError::Failed(format!(
            "the machine's alphabet lacks the automaton's letter {letter:?}"
        )))
    }

    /// The same, but a machine that lacks a letter rejects the words that have it.
    pub(crate) fn from_any_table(table: &Table, alphabet: &[String]) -> Self {
        let own: FxHashSet<_> = table.alphabet().iter().collect();
        let lacks = alphabet
            .iter()
            .positions(|name| table.names_its_alphabet() && !own.contains(name))
            .collect();
        Built { lacks, ..Built::listed(table.with_letters(alphabet)) }
    }

    /// Holds the machine to the user's bounds too. Its counters stay as they are.
    pub(crate) fn claiming(mut self, added: Claims) -> Result<Self, BuildError> {
        match &mut self.answer {
            _ if self.is_a_host => {}
            Some(_) if added.visits.or(added.symbols).or(added.blank_cells).is_some() => {
                let cause = "the answer is an automaton, so only its `states` can be claimed";
                return Err(BuildError::Failed(cause.to_owned()));
            }
            Some(answer) => {
                answer.most_states = answer.most_states.into_iter().chain(added.states).min()
            }
            None => (self.claims, self.added) = (self.claims.lowered_to(added), added),
        }
        Ok(self)
    }

    /// The first letter of `word` that the machine does not have.
    pub(crate) fn lacked_letter(&self, word: &[Letter]) -> Option<Letter> {
        word.iter().copied().find(|letter| self.lacks.binary_search(letter).is_ok())
    }

    /// Whether it is a table or an automaton, all of which can be checked without any run.
    pub(crate) fn is_written_down(&self) -> bool {
        self.table.is_some() || self.answer.is_some()
    }

    pub(crate) fn listed(table: Table) -> Self {
        Built {
            letters: Some(table.alphabet().len()),
            table: Some(table.clone()),
            ..Built::new(table.clone(), table.claims())
        }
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
        let Some(k) = self.counters else { return self.claims };
        let copies = |(symbols, letters): (u64, usize)| {
            k.saturating_mul(symbols.saturating_add(letters as u64))
        };
        let symbols = self.claims.symbols.zip(self.letters).map(copies);
        Claims { weight_reducing: true, symbols, ..self.claims }
    }

    /// What [`Built::without_counters`] promises.
    pub fn claims_without_counters(&self) -> Claims {
        self.claims
    }

    /// The whole machine, counters included, ready for a [`Runner`](crate::Runner).
    pub fn machine(&self) -> impl Machine + use<> {
        self.whole()
    }

    /// The machine without Lemma 1's counters: the same moves and verdicts, and far faster to run.
    pub fn without_counters(&self) -> impl Machine + use<> {
        self.machine.fresh()
    }

    /// The names of the machine's letters. A listed machine may have more than the input it was built from.
    pub(crate) fn alphabet<'a>(&'a self, input: &'a Document) -> &'a [String] {
        self.table.as_ref().map_or(input.alphabet(), Table::alphabet)
    }

    pub(crate) fn whole(&self) -> Numbered {
        self.counted().map_or_else(|| self.machine.fresh(), Numbered::new)
    }

    pub(crate) fn counted(&self) -> Option<Counted<Numbered>> {
        self.counters.map(|visits| Counted::new(self.machine.fresh(), visits))
    }
}
