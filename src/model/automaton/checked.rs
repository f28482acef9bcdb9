//! The paper's 1NFAs and 2NFAs, which can no longer be edited.
//!
//! An [`Automaton`] is a tidy [`Draft`] with one initial state and no ε-move. The machines ask for
//! δ(q, a) at nearly every step, so it also has an index of its transitions.

use std::panic::RefUnwindSafe;
use std::sync::Arc;

use indexmap::IndexSet;
use itertools::Itertools;

use super::draft::Draft;
use super::error::AutomatonError;
use super::kind::Kind;
use super::transition::{Direction, Letter, Scanned, State, Transition};

/// A 1NFA or a 2NFA. Cloning one is cheap.
///
/// A 2NFA starts on ⊢ and accepts by leaving ⊣ in a final state. A 1NFA starts on the first
/// letter and accepts by reaching the end of the word in a final state.
///
/// It displays as its table, with → on the initial state and * on the final ones. `Debug` shows
/// that table too.
///
/// ```
/// use hennie::{Automaton, Direction, Scanned};
///
/// let odd = Automaton::from_json(
///     r#"{"kind": "1nfa", "alphabet": ["a"], "states": ["even", "odd"], "initial": "even",
///         "final": ["odd"], "transitions": [["even", "a", "odd"], ["odd", "a", "even"]]}"#,
/// )?;
/// assert!(odd.targets(0, Scanned::Letter(0), Direction::Right).eq([1]));
/// assert_eq!(odd.to_two_way().states().len(), 2);
/// assert_eq!(odd.to_string(), "        a\n→ even  odd\n *odd   even");
/// # Ok::<(), hennie::FormatError>(())
/// ```
#[derive(Clone, PartialEq, Eq)]
pub struct Automaton(Arc<IndexedAutomaton>);

#[derive(PartialEq, Eq)]
struct IndexedAutomaton {
    /// Valid, with its transitions sorted and distinct.
    parts: Draft,
    /// The transitions from state q are those at `starts[q]..starts[q + 1]`.
    starts: Vec<usize>,
    /// Where the transitions start for each state and scanned symbol in turn, unless those are too
    /// many.
    move_starts: Vec<u32>,
    aliases: Aliases,
}

impl IndexedAutomaton {
    const MOST_TO_INDEX: usize = 1 << 14;

    fn new(parts: Draft) -> Self {
        let (states, transitions) = (parts.states.len(), &parts.transitions);
        let starts = (0..=states).map(|q| transitions.partition_point(|t| t.from < q)).collect();
        let (letters, mut move_starts) = (parts.alphabet.len(), Vec::new());
        if states * (letters + 2) <= IndexedAutomaton::MOST_TO_INDEX {
            move_starts.resize(states * (letters + 2) + 1, 0);
            for t in transitions {
                move_starts[t.from * (letters + 2) + t.read.column(letters) + 1] += 1;
            }
            for place in 1..move_starts.len() {
                move_starts[place] += move_starts[place - 1];
            }
        }
        IndexedAutomaton { parts, starts, move_starts, aliases: Aliases::default() }
    }
}

impl Draft {
    /// The automaton, less any transition that the model forbids.
    ///
    /// # Panics
    /// Unless the draft has one initial state and no ε-move.
    pub fn finish(self) -> Automaton {
        let parts = self.tidied();
        assert!(parts.is_of_the_papers_form(), "it needs one initial state and no ε-move");
        Automaton(Arc::new(IndexedAutomaton::new(parts)))
    }

    /// As [`Draft::finish`]. For a deterministic kind, only the first move that the model allows
    /// from each state on each symbol stays.
    pub fn finish_as(mut self, kind: Kind) -> Automaton {
        if kind.is_deterministic() {
            let allowed = self.transitions.iter().filter(|t| self.admits(t).is_ok());
            self.transitions = allowed.unique_by(|t| (t.from, t.read)).copied().collect();
        }
        self.finish()
    }
}

impl Kind {
    /// Whether `automaton` belongs to this class.
    pub fn includes(self, automaton: &Automaton) -> bool {
        match self {
            Kind::OneWay => !automaton.is_two_way(),
            Kind::TwoWay => true,
            Kind::Unary => automaton.alphabet().len() == 1,
            Kind::Deterministic => !automaton.is_two_way() && automaton.choice().is_none(),
            Kind::TwoWayDeterministic => automaton.choice().is_none(),
            Kind::Regex => false,
        }
    }
}

impl Automaton {
    /// Makes an automaton with states `q0`, `q1`, … and letters `a`, `b`, …
    ///
    /// # Errors
    /// If an index is out of range, or a transition or the alphabet does not suit `kind`.
    ///
    /// ```
    /// use hennie::{Automaton, Direction, Kind, Scanned, Transition};
    ///
    /// let on_a = Transition { from: 0, read: Scanned::Letter(0), direction: Direction::Right, to: 1 };
    /// let just_a = Automaton::new(Kind::OneWay, 2, 1, 0, &[1], &[on_a])?;
    /// assert!(hennie::accepts(&just_a, &[0]));
    /// # Ok::<(), hennie::AutomatonError>(())
    /// ```
    pub fn new(
        kind: Kind,
        states: usize,
        letters: usize,
        initial: State,
        finals: &[State],
        transitions: &[Transition],
    ) -> Result<Self, AutomatonError> {
        if kind == Kind::Unary && letters != 1 {
            return Err(AutomatonError::NotUnary);
        }
        let mut draft = Draft::new(kind.is_two_way(), states, letters);
        draft.set_initial(initial);
        for &state in finals {
            *draft.finals.get_mut(state).ok_or(AutomatonError::OutOfRange)? = true;
        }
        draft.transitions = transitions.to_vec();
        if initial >= states {
            return Err(AutomatonError::OutOfRange);
        }
        transitions.iter().try_for_each(|transition| draft.admits(transition))?;
        Some(draft.finish())
            .filter(|automaton| kind.includes(automaton))
            .ok_or(AutomatonError::NotDeterministic)
    }

    /// As [`Automaton::new`], with the letters of `input` under their own names. Use it for the answer
    /// of a construction, since a search gives half of its inputs unusual names.
    ///
    /// # Errors
    /// As for [`Automaton::new`].
    ///
    /// ```
    /// use hennie::{Automaton, Kind};
    ///
    /// let bits = Automaton::open("examples/automata/rising-bit.mata")?;
    /// let nothing = Automaton::over_alphabet_of(&bits, Kind::OneWay, 1, 0, &[], &[])?;
    /// assert_eq!(nothing.alphabet(), bits.alphabet());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn over_alphabet_of(
        input: &Automaton,
        kind: Kind,
        states: usize,
        initial: State,
        finals: &[State],
        transitions: &[Transition],
    ) -> Result<Self, AutomatonError> {
        let plain = Automaton::new(kind, states, input.letters(), initial, finals, transitions)?;
        Ok(Draft { alphabet: input.alphabet().to_vec(), ..plain.draft() }.finish())
    }

    /// Whether this is a 2NFA.
    pub fn is_two_way(&self) -> bool {
        self.0.parts.two_way
    }

    /// The names of the states. There are n of them.
    pub fn states(&self) -> &[String] {
        &self.0.parts.states
    }

    /// The names of the letters.
    pub fn alphabet(&self) -> &[String] {
        &self.0.parts.alphabet
    }

    /// The initial state.
    pub fn initial(&self) -> State {
        self.0.parts.initial[0]
    }

    /// Whether `state` is final.
    pub fn is_final(&self, state: State) -> bool {
        self.0.parts.finals[state]
    }

    /// Every transition, in increasing order.
    pub fn transitions(&self) -> &[Transition] {
        &self.0.parts.transitions
    }

    /// The states q with (q, `direction`) ∈ δ(`from`, `read`), in increasing order.
    pub fn targets(
        &self,
        from: State,
        read: Scanned,
        direction: Direction,
    ) -> impl Iterator<Item = State> + '_ {
        self.moves(from, read).iter().filter(move |t| t.direction == direction).map(|t| t.to)
    }

    /// The same language and the same n, as a 2NFA.
    #[must_use]
    pub fn to_two_way(&self) -> Self {
        if self.is_two_way() {
            return self.clone();
        }
        let mut draft = self.draft();
        draft.add_markers(self.initial());
        draft.finish()
    }

    /// The same language, with the letters of `alphabet` first, and then its own further ones.
    pub(crate) fn with_letters(&self, alphabet: &[String]) -> Self {
        if self.alphabet().starts_with(alphabet) {
            return self.clone();
        }
        let reordered: IndexSet<&String> = alphabet.iter().chain(self.alphabet()).collect();
        let image: Vec<_> =
            self.alphabet().iter().map(|name| reordered.get_index_of(name)).collect();
        let mut draft = self.draft();
        draft.map_letters(&image, reordered.len());
        draft.alphabet = reordered.into_iter().cloned().collect();
        draft.finish()
    }

    /// The name of a letter that stands for each symbol which the alphabet does not name, as in foma and HFST.
    pub const ANY_OTHER_LETTER: &'static str = "@_IDENTITY_SYMBOL_@";

    /// As [`Automaton::with_letters`], but each new letter gets the moves of [`Automaton::ANY_OTHER_LETTER`].
    pub(crate) fn expand_any_other_letter(&self, alphabet: &[String]) -> Self {
        let wide = self.with_letters(alphabet);
        let known: IndexSet<_> = self.alphabet().iter().collect();
        let letters = || wide.alphabet().iter().enumerate();
        let Some((other, _)) = letters().find(|(_, name)| *name == Automaton::ANY_OTHER_LETTER)
        else {
            return wide;
        };
        let mut draft = wide.draft();
        for t in wide.transitions().iter().filter(|t| t.read == Scanned::Letter(other)) {
            for (new, _) in letters().filter(|(_, name)| !known.contains(name)) {
                draft.add(t.from, Scanned::Letter(new), t.direction, t.to);
            }
        }
        draft.finish()
    }

    /// The same automaton, but a word may also spell a letter by any name that `find` knows.
    pub(crate) fn with_aliases(
        self,
        find: impl Fn(&str) -> Option<Letter> + Send + Sync + RefUnwindSafe + 'static,
    ) -> Self {
        Automaton(Arc::new(IndexedAutomaton {
            aliases: Aliases(Some(Box::new(find))),
            ..IndexedAutomaton::new(self.draft())
        }))
    }

    pub(crate) fn aliases(&self) -> Option<impl Fn(&str) -> Option<Letter>> {
        self.0.aliases.0.as_ref()
    }

    pub(crate) fn n(&self) -> usize {
        self.states().len()
    }

    pub(crate) fn letters(&self) -> usize {
        self.alphabet().len()
    }

    pub(crate) fn finals(&self) -> impl Iterator<Item = State> + '_ {
        self.0.parts.final_states()
    }

    /// A transition that has another beside it, from the same state on the same symbol.
    pub(crate) fn choice(&self) -> Option<Transition> {
        self.0.parts.choice()
    }

    pub(crate) fn transitions_from(&self, from: State) -> &[Transition] {
        &self.transitions()[self.0.starts[from]..self.0.starts[from + 1]]
    }

    /// δ(`from`, `read`).
    #[inline]
    pub(crate) fn moves(&self, from: State, read: Scanned) -> &[Transition] {
        let letters = self.letters();
        if matches!(read, Scanned::Letter(letter) if letter >= letters) {
            return &[];
        }
        let place = from * (letters + 2) + read.column(letters);
        if let Some(&[start, end]) = self.0.move_starts.get(place..place + 2) {
            return &self.transitions()[start as usize..end as usize];
        }
        let leaving = self.transitions_from(from);
        let rest = &leaving[leaving.partition_point(|t| t.read < read)..];
        &rest[..rest.partition_point(|t| t.read == read)]
    }

    #[inline]
    pub(crate) fn has_transition(
        &self,
        from: State,
        read: Scanned,
        direction: Direction,
        to: State,
    ) -> bool {
        self.moves(from, read)
            .binary_search_by_key(&(direction, to), |t| (t.direction, t.to))
            .is_ok()
    }

    /// Whether its states are `q0`, `q1`, … and its letters `a`, `b`, …
    pub(crate) fn has_plain_names(&self) -> bool {
        self.0.parts.nonstandard_name_count() == 0
    }

    /// Its states, letters and moves.
    pub(crate) fn as_draft(&self) -> &Draft {
        &self.0.parts
    }

    /// An editable copy.
    pub(crate) fn draft(&self) -> Draft {
        self.0.parts.clone()
    }
}

type AliasLookup = dyn Fn(&str) -> Option<Letter> + Send + Sync + RefUnwindSafe;

/// Other names for the letters, where a letter stands for a whole class of symbols. They only help to
/// read words, so two automata that differ in nothing else are equal.
#[derive(Default)]
struct Aliases(Option<Box<AliasLookup>>);

impl PartialEq for Aliases {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl Eq for Aliases {}
