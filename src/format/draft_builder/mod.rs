//! Where a reader collects the automaton of a file.
//!
//! A file calls its states and letters by name, and may be of any size. A [`DraftBuilder`] gives
//! each name its number, and checks the limits after each addition. So the reader of a format only
//! has to report what it finds, in any order:
//!
//! 1. It makes a builder, and says whether the automaton is two-way.
//! 2. It adds the states, the letters and the moves, and fills in the initial and final states.
//! 3. It calls [`DraftBuilder::finish`].
//!
//! A file may have *silent moves*, which leave the head where it is. They are of two kinds: an
//! *ε-move* can be taken whatever the head is on, and a *stay move* only on one letter. The paper's
//! automata have neither, and have just one initial state.
//!
//! This file only collects. [`conversion`] has `finish`, which turns what was collected into one of
//! the paper's automata, and [`silent`] has the step of it that removes the silent moves.

mod conversion;
mod silent;

use indexmap::IndexSet;
use itertools::Itertools;

use super::text::excerpt;
use super::{FormatError, Limit, Limits};
use crate::model::{Direction, Draft, Letter, Scanned, State, Transition, is_marker_name};
use silent::{SilentMoves, SilentSource};

/// What one letter counts for against [`Limits::memory`], whose unit is about 160 bytes.
const MEMORY_OF_A_LETTER: usize = 4;

/// What one [`SilentSource`] counts for against [`Limits::memory`]. A source is where silent moves
/// start: a state for ε-moves, or a state and a letter for stay moves.
const MEMORY_OF_A_SILENT_SOURCE: usize = 4;

/// The parts of an automaton that a reader has found so far.
///
/// A method that adds a part fails if the automaton is then over a limit, or if it finds that the
/// thread's deadline has passed. The reader must then give up.
pub(super) struct DraftBuilder<'a> {
    limits: &'a Limits,
    /// The name of each state, at the index that is its number. Add to it only by the methods.
    pub states: IndexSet<String>,
    /// The name of each letter, at the index that is its number. Add to it only by the methods.
    pub alphabet: IndexSet<String>,
    /// The initial states, in any order and perhaps with repeats. There may be none.
    pub initial: Vec<State>,
    /// The final states, in any order and perhaps with repeats.
    pub finals: Vec<State>,
    pub two_way: bool,
    /// Whether the file's format has end-markers, so that a two-way automaton lists its own moves
    /// on them. If not, the conversion adds those moves. A one-way automaton ignores this field.
    pub has_markers: bool,
    /// How many of `states` are not in the file, because the reader made them up to split a label
    /// of several symbols into single moves.
    pub added_states: usize,
    /// Sentences for the user on how the file was interpreted and converted.
    pub notes: Vec<String>,
    /// The moves that are not silent, perhaps with repeats.
    transitions: Vec<Transition>,
    /// The targets of the silent moves from each source.
    silent_moves: SilentMoves,
    /// How many targets `silent_moves` holds in all.
    silent_move_count: usize,
}

impl<'a> DraftBuilder<'a> {
    /// A builder for a one-way automaton that has no parts yet.
    pub fn new(limits: &'a Limits) -> Self {
        DraftBuilder {
            limits,
            states: IndexSet::new(),
            alphabet: IndexSet::new(),
            initial: Vec::new(),
            finals: Vec::new(),
            two_way: false,
            has_markers: false,
            added_states: 0,
            notes: Vec::new(),
            transitions: Vec::new(),
            silent_moves: SilentMoves::default(),
            silent_move_count: 0,
        }
    }

    /// A builder that holds all of the one-way `draft`. Each state keeps its number, even if an
    /// earlier state has the same name.
    pub fn from_one_way(draft: &Draft, limits: &'a Limits) -> Result<Self, FormatError> {
        let mut builder = DraftBuilder::new(limits);
        for name in &draft.states {
            builder.add_new_state(name)?;
        }
        let letters: Vec<Letter> =
            draft.alphabet.iter().map(|name| builder.find_or_add_letter(name)).try_collect()?;
        for any_move in draft.all_moves() {
            match any_move.letter() {
                Some(letter) => builder.add_move(
                    any_move.from,
                    letters[letter],
                    Direction::Right,
                    any_move.to,
                )?,
                None => builder.add_epsilon_move(any_move.from, any_move.to)?,
            }
        }
        builder.initial.clone_from(&draft.initial);
        builder.finals = draft.final_states().collect();
        Ok(builder)
    }

    /// The number of the state called `name`, which is added if there is none yet.
    pub fn find_or_add_state(&mut self, name: &str) -> Result<State, FormatError> {
        let state = find_or_add(&mut self.states, name);
        self.limits.check(Limit::States, self.states.len())?;
        Ok(state)
    }

    /// Adds a state that differs from all others, and returns its number. It is called `name` if
    /// that is free, and otherwise gets its number as a suffix, as in `q#7`.
    pub fn add_new_state(&mut self, name: &str) -> Result<State, FormatError> {
        let mut name = name.to_owned();
        while self.states.contains(&name) {
            name = format!("{name}#{}", self.states.len());
        }
        self.find_or_add_state(&name)
    }

    /// The number of the letter called `name`, which is added if there is none yet. The name must
    /// pass [`check_letter_name`].
    pub fn find_or_add_letter(&mut self, name: &str) -> Result<Letter, FormatError> {
        check_letter_name(name)?;
        let letter = find_or_add(&mut self.alphabet, name);
        // `TableSize` bounds every list in a file, and not only its moves.
        self.limits.check(Limit::TableSize, self.alphabet.len())?;
        self.limits.check(Limit::Memory, self.alphabet.len().saturating_mul(MEMORY_OF_A_LETTER))?;
        Ok(letter)
    }

    /// Adds a move that reads `letter`. The `direction` of a one-way automaton is to the right.
    pub fn add_move(
        &mut self,
        from: State,
        letter: Letter,
        direction: Direction,
        to: State,
    ) -> Result<(), FormatError> {
        self.add_transition(Transition { from, read: Scanned::Letter(letter), direction, to })
    }

    /// As [`DraftBuilder::add_move`], for a transition that may also read an end-marker.
    pub fn add_transition(&mut self, transition: Transition) -> Result<(), FormatError> {
        self.transitions.push(transition);
        self.check_move_count()
    }

    pub fn add_epsilon_move(&mut self, from: State, to: State) -> Result<(), FormatError> {
        self.add_silent_move(SilentSource { state: from, letter: None }, to)
    }

    /// Adds a move on `letter` that leaves the head where it is. The automaton must be two-way.
    pub fn add_stay_move(
        &mut self,
        from: State,
        letter: Letter,
        to: State,
    ) -> Result<(), FormatError> {
        self.add_silent_move(SilentSource { state: from, letter: Some(letter) }, to)
    }

    fn add_silent_move(&mut self, source: SilentSource, to: State) -> Result<(), FormatError> {
        self.silent_moves.entry(source).or_default().push(to);
        self.silent_move_count += 1;
        self.check_move_count()?;
        let memory = self.silent_moves.len().saturating_mul(MEMORY_OF_A_SILENT_SOURCE);
        self.limits.check(Limit::Memory, memory)
    }

    fn check_move_count(&self) -> Result<(), FormatError> {
        self.limits.check(Limit::TableSize, self.transitions.len() + self.silent_move_count)
    }
}

/// The index of `name` in `names`, to whose end it is added if it is new.
fn find_or_add(names: &mut IndexSet<String>, name: &str) -> usize {
    // Looking it up first saves copying a name that is known, as most are.
    match names.get_index_of(name) {
        Some(index) => index,
        None => names.insert_full(name.to_owned()).0,
    }
}

/// Refuses a name that no letter may have: the empty string, and the names of the end-markers.
pub(super) fn check_letter_name(name: &str) -> Result<(), FormatError> {
    if name.is_empty() {
        return Err(FormatError::new("a symbol cannot be empty"));
    }
    if is_marker_name(name) {
        return Err(FormatError::new(format!(
            "{} is an end-marker, and cannot be an input symbol",
            excerpt(name)
        )));
    }
    Ok(())
}
