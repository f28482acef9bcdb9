//! The paper's 1NFAs and 2NFAs, in a form that is checked and cannot be edited.
//!
//! An [`Automaton`] is a [tidy](Draft::tidied) [`Draft`] with one initial state and no ε-move. A
//! draft is *tidy* if its lists are sorted and have no repeats, and the paper's model allows each
//! of its transitions. That model lets a 1NFA only move right on a letter, and lets a 2NFA leave
//! its tape only by moving off ⊣ into a final state. To change an automaton, copy it with
//! [`Automaton::draft`], edit the copy, and call [`Draft::finish`].
//!
//! The paper's machines ask their automaton for δ(q, a) at nearly every step, so an automaton also
//! has an index of its transitions. They are sorted by state and then by symbol, so δ(q, a) is a
//! slice of the one list, and the index only has to store where each slice starts.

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
/// An automaton displays as its table, with → on the initial state and * on the final ones.
/// `Debug` shows that table too.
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

/// The contents of an [`Automaton`], which its clones share.
#[derive(PartialEq, Eq)]
struct IndexedAutomaton {
    /// The states, letters and transitions. The transitions are valid, sorted and distinct.
    draft: Draft,
    /// The transitions from state q are at `state_starts[q]..state_starts[q + 1]` in the list.
    state_starts: Vec<usize>,
    /// The transitions from a state on a symbol are at `pair_starts[i]..pair_starts[i + 1]` in the
    /// list, where i is their [`pair_index`]. This index is empty if there are more than
    /// [`MOST_INDEXED_PAIRS`] pairs.
    pair_starts: Vec<u32>,
    aliases: Aliases,
}

/// The most pairs of a state and a symbol that an automaton indexes, which limits that index to
/// about 64 KiB. A larger automaton finds δ(q, a) by binary search among the transitions from q.
const MOST_INDEXED_PAIRS: usize = 1 << 14;

impl IndexedAutomaton {
    /// Indexes `draft`, which must be tidy.
    fn new(draft: Draft) -> Self {
        let state_starts = (0..=draft.n())
            .map(|state| draft.transitions.partition_point(|t| t.from < state))
            .collect();
        let pair_starts = pair_starts(&draft);
        IndexedAutomaton { draft, state_starts, pair_starts, aliases: Aliases::default() }
    }
}

/// The symbols that an automaton can read besides its letters: ⊢ and ⊣.
const END_MARKERS: usize = 2;

/// Numbers the pairs of a state and a symbol in increasing order, for an automaton with this many
/// `letters`. A symbol's *column* is its place in the order ⊢, the letters, ⊣.
#[inline(always)]
fn pair_index(from: State, read: Scanned, letters: usize) -> usize {
    from * (letters + END_MARKERS) + read.column(letters)
}

/// Computes [`IndexedAutomaton::pair_starts`] for a tidy `draft`.
fn pair_starts(draft: &Draft) -> Vec<u32> {
    let letters = draft.alphabet.len();
    let pairs = draft.n() * (letters + END_MARKERS);
    if pairs > MOST_INDEXED_PAIRS {
        return Vec::new();
    }

    // Count each pair's transitions in the entry after its own, and then take running totals.
    let mut starts = vec![0; pairs + 1];
    for transition in &draft.transitions {
        starts[pair_index(transition.from, transition.read, letters) + 1] += 1;
    }
    for index in 1..starts.len() {
        starts[index] += starts[index - 1];
    }
    starts
}

impl Draft {
    /// Turns this draft into an automaton. Any transition that the paper's model forbids is dropped
    /// without an error.
    ///
    /// # Panics
    /// If the draft has an ε-move, or does not have exactly one initial state.
    pub fn finish(self) -> Automaton {
        let draft = self.tidied();
        assert!(draft.is_of_the_papers_form(), "it needs one initial state and no ε-move");
        Automaton(Arc::new(IndexedAutomaton::new(draft)))
    }

    /// As [`Draft::finish`], but makes the automaton deterministic if `kind` is. Of the allowed
    /// transitions from one state on one symbol, only the first in the draft's list is then kept.
    pub fn finish_as(mut self, kind: Kind) -> Automaton {
        if kind.is_deterministic() {
            let allowed = self.transitions.iter().filter(|t| self.check_transition(t).is_ok());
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
            Kind::Deterministic => {
                !automaton.is_two_way() && automaton.nondeterministic_transition().is_none()
            }
            Kind::TwoWayDeterministic => automaton.nondeterministic_transition().is_none(),
            Kind::Regex | Kind::WeightReducing => false,
        }
    }
}

impl Automaton {
    /// Makes an automaton with this many `states`, named `q0`, `q1`, …, and this many `letters`,
    /// named `a`, `b`, …
    ///
    /// # Errors
    /// If an index is out of range, or a transition or the alphabet does not suit `kind`.
    ///
    /// ```
    /// use hennie::{Automaton, Direction, Kind, Scanned, Transition};
    ///
    /// let read = Scanned::Letter(0);
    /// let on_a = Transition { from: 0, read, direction: Direction::Right, to: 1 };
    /// let (states, letters, initial, finals) = (2, 1, 0, [1]);
    /// let just_a = Automaton::new(Kind::OneWay, states, letters, initial, &finals, &[on_a])?;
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
        for transition in transitions {
            draft.check_transition(transition)?;
        }

        let automaton = draft.finish();
        // Only determinism has not been checked above. `Kind::Regex` includes no automaton, and so
        // gets this error too.
        if !kind.includes(&automaton) {
            return Err(AutomatonError::NotDeterministic);
        }
        Ok(automaton)
    }

    /// As [`Automaton::new`], but the result has the alphabet of `input`, with the same names. Use
    /// this for the answer of a construction, since the answer's letters must have the input's
    /// names, and in half of a search's inputs those may differ from `a`, `b`, …
    ///
    /// # Errors
    /// As for [`Automaton::new`].
    ///
    /// ```
    /// use hennie::{Automaton, Kind};
    ///
    /// let bits = Automaton::open("examples/automata/rising-bit.mata")?;
    /// // The result has the one state 0, no final state and no transition.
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
        self.0.draft.two_way
    }

    /// The names of the states. There are n of them.
    pub fn states(&self) -> &[String] {
        &self.0.draft.states
    }

    /// The names of the letters.
    pub fn alphabet(&self) -> &[String] {
        &self.0.draft.alphabet
    }

    /// The initial state.
    pub fn initial(&self) -> State {
        self.0.draft.initial[0]
    }

    /// Whether `state` is final.
    pub fn is_final(&self, state: State) -> bool {
        self.0.draft.finals[state]
    }

    /// Every transition, in increasing order.
    pub fn transitions(&self) -> &[Transition] {
        &self.0.draft.transitions
    }

    /// The states q with (q, `direction`) ∈ δ(`from`, `read`), in increasing order.
    pub fn targets(
        &self,
        from: State,
        read: Scanned,
        direction: Direction,
    ) -> impl Iterator<Item = State> + '_ {
        self.transitions_on(from, read)
            .iter()
            .filter(move |t| t.direction == direction)
            .map(|t| t.to)
    }

    /// A 2NFA with the same language and the same number of states. A 2NFA is returned as it is.
    #[must_use]
    pub fn to_two_way(&self) -> Self {
        if self.is_two_way() {
            return self.clone();
        }
        let mut draft = self.draft();
        // The initial state moves right off ⊢ into itself, as each final state does off ⊣.
        draft.add_markers(self.initial());
        draft.finish()
    }

    /// An automaton with the same language, whose alphabet starts with `alphabet`. Letters are
    /// matched by name, and any further letters of this automaton come after those of `alphabet`. A
    /// new letter has no transitions.
    pub(crate) fn with_letters(&self, alphabet: &[String]) -> Self {
        if self.alphabet().starts_with(alphabet) {
            return self.clone();
        }
        let reordered: IndexSet<&String> = alphabet.iter().chain(self.alphabet()).collect();
        let new_indices: Vec<_> =
            self.alphabet().iter().map(|name| reordered.get_index_of(name)).collect();
        let mut draft = self.draft();
        draft.map_letters(&new_indices, reordered.len());
        draft.alphabet = reordered.into_iter().cloned().collect();
        draft.finish()
    }

    /// The name of a wildcard letter, which stands for every symbol that the alphabet does not
    /// name. The toolkits foma and HFST use this name.
    pub const ANY_OTHER_LETTER: &'static str = "@_IDENTITY_SYMBOL_@";

    /// As [`Automaton::with_letters`], but each new letter gets the moves of
    /// [`Automaton::ANY_OTHER_LETTER`], if the automaton has that letter.
    pub(crate) fn expand_any_other_letter(&self, alphabet: &[String]) -> Self {
        let widened = self.with_letters(alphabet);
        let names = widened.alphabet();
        let Some(wildcard) = names.iter().position(|name| name == Automaton::ANY_OTHER_LETTER)
        else {
            return widened;
        };

        let old_names: IndexSet<_> = self.alphabet().iter().collect();
        let new_letters = names.iter().positions(|name| !old_names.contains(name)).collect_vec();
        let mut draft = widened.draft();
        for t in widened.transitions().iter().filter(|t| t.read == Scanned::Letter(wildcard)) {
            for &letter in &new_letters {
                draft.add(t.from, Scanned::Letter(letter), t.direction, t.to);
            }
        }
        draft.finish()
    }

    /// The same automaton, with [other names](Aliases) for its letters. `find` gives the letter
    /// that a name stands for, or `None` if it does not know the name.
    pub(crate) fn with_aliases(
        self,
        find: impl Fn(&str) -> Option<Letter> + Send + Sync + RefUnwindSafe + 'static,
    ) -> Self {
        Automaton(Arc::new(IndexedAutomaton {
            aliases: Aliases { find: Some(Box::new(find)) },
            ..IndexedAutomaton::new(self.draft())
        }))
    }

    /// The function that was given to [`Automaton::with_aliases`], if any was.
    pub(crate) fn aliases(&self) -> Option<impl Fn(&str) -> Option<Letter>> {
        self.0.aliases.find.as_ref()
    }

    /// The number of states.
    pub(crate) fn n(&self) -> usize {
        self.states().len()
    }

    /// The number of letters.
    pub(crate) fn letters(&self) -> usize {
        self.alphabet().len()
    }

    /// The final states, in increasing order.
    pub(crate) fn finals(&self) -> impl Iterator<Item = State> + '_ {
        self.0.draft.final_states()
    }

    /// A witness of nondeterminism: a transition such that another one leaves the same state on the
    /// same symbol. `None` means that the automaton is deterministic.
    pub(crate) fn nondeterministic_transition(&self) -> Option<Transition> {
        self.0.draft.nondeterministic_transition()
    }

    pub(crate) fn transitions_from(&self, from: State) -> &[Transition] {
        &self.transitions()[self.0.state_starts[from]..self.0.state_starts[from + 1]]
    }

    /// The transitions from state `from` on the symbol `read`, which is δ(`from`, `read`), in
    /// increasing order. A letter outside the alphabet has none.
    #[inline]
    pub(crate) fn transitions_on(&self, from: State, read: Scanned) -> &[Transition] {
        let letters = self.letters();
        if matches!(read, Scanned::Letter(letter) if letter >= letters) {
            return &[];
        }
        let pair = pair_index(from, read, letters);
        if let Some(&[start, end]) = self.0.pair_starts.get(pair..pair + 2) {
            return &self.transitions()[start as usize..end as usize];
        }

        // The automaton is too large to have an index of pairs.
        let from_state = self.transitions_from(from);
        let rest = &from_state[from_state.partition_point(|t| t.read < read)..];
        &rest[..rest.partition_point(|t| t.read == read)]
    }

    /// Whether (`to`, `direction`) ∈ δ(`from`, `read`).
    #[inline]
    pub(crate) fn has_transition(
        &self,
        from: State,
        read: Scanned,
        direction: Direction,
        to: State,
    ) -> bool {
        self.transitions_on(from, read)
            .binary_search_by_key(&(direction, to), |t| (t.direction, t.to))
            .is_ok()
    }

    /// Whether the states are named `q0`, `q1`, … and the letters `a`, `b`, …
    pub(crate) fn has_standard_names(&self) -> bool {
        self.0.draft.nonstandard_name_count() == 0
    }

    /// The states, letters and transitions, as a tidy draft.
    pub(crate) fn as_draft(&self) -> &Draft {
        &self.0.draft
    }

    /// An editable copy.
    pub(crate) fn draft(&self) -> Draft {
        self.0.draft.clone()
    }
}

/// A function from a name to the letter that the name stands for.
type AliasLookup = dyn Fn(&str) -> Option<Letter> + Send + Sync + RefUnwindSafe;

/// Other names by which a user may spell the letters of a word. They are for an automaton in which
/// one letter stands for a whole class of symbols, as in a `.mata` file over vectors of bits.
///
/// Aliases only help to read words, so they are ignored when two automata are compared.
#[derive(Default)]
struct Aliases {
    /// This is `None` if the letters have no other names.
    find: Option<Box<AliasLookup>>,
}

impl PartialEq for Aliases {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl Eq for Aliases {}
