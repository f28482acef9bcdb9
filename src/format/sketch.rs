//! An automaton as other tools write it, and its conversion to the paper's models.

use indexmap::IndexSet;
use rustc_hash::{FxHashMap, FxHashSet};

use super::text::excerpt;
use super::{FormatError, Limit, Limits, Reading};
use crate::automaton::{Direction, Draft, Letter, Scanned, State, Transition, is_marker_name};
use crate::document::Document;

/// It may have ε-moves, stay moves and any number of initial states.
pub(super) struct Sketch<'a> {
    limits: &'a Limits,
    pub states: IndexSet<String>,
    pub alphabet: IndexSet<String>,
    pub initial: Vec<State>,
    pub finals: Vec<State>,
    pub two_way: bool,
    /// Whether a two-way one has its moves on the end-markers already.
    pub has_markers: bool,
    /// How many of `states` the reader added.
    pub added: usize,
    pub notes: Vec<String>,
    moves: Vec<Transition>,
    /// Moves that leave the head where it is: ε-moves, and stay moves on a letter.
    silent: FxHashMap<(State, Option<Letter>), Vec<State>>,
}

impl<'a> Sketch<'a> {
    pub fn new(limits: &'a Limits) -> Self {
        Sketch {
            limits,
            states: IndexSet::new(),
            alphabet: IndexSet::new(),
            initial: Vec::new(),
            finals: Vec::new(),
            two_way: false,
            has_markers: false,
            added: 0,
            notes: Vec::new(),
            moves: Vec::new(),
            silent: FxHashMap::default(),
        }
    }

    /// The state with this name, which is added if it is new.
    pub fn state(&mut self, name: &str) -> Result<State, FormatError> {
        let state = self
            .states
            .get_index_of(name)
            .unwrap_or_else(|| self.states.insert_full(name.to_owned()).0);
        self.limits.check(Limit::States, self.states.len()).map(|()| state)
    }

    /// A new state, called `name` if that is free.
    pub fn new_state(&mut self, name: &str) -> Result<State, FormatError> {
        let mut name = name.to_owned();
        while self.states.contains(&name) {
            name = format!("{name}#{}", self.states.len());
        }
        self.state(&name)
    }

    pub fn letter(&mut self, name: &str) -> Result<Letter, FormatError> {
        check_letter(name)?;
        let letter = self
            .alphabet
            .get_index_of(name)
            .unwrap_or_else(|| self.alphabet.insert_full(name.to_owned()).0);
        self.limits.check(Limit::TableSize, self.alphabet.len().saturating_mul(4)).map(|()| letter)
    }

    pub fn add(
        &mut self,
        from: State,
        letter: Letter,
        direction: Direction,
        to: State,
    ) -> Result<(), FormatError> {
        self.add_scanned(from, Scanned::Letter(letter), direction, to)
    }

    pub fn add_scanned(
        &mut self,
        from: State,
        read: Scanned,
        direction: Direction,
        to: State,
    ) -> Result<(), FormatError> {
        self.moves.push(Transition { from, read, direction, to });
        self.limits.check(Limit::TableSize, self.moves.len())
    }

    /// An ε-move, or with a letter a stay move.
    pub fn add_silent(
        &mut self,
        from: State,
        letter: Option<Letter>,
        to: State,
    ) -> Result<(), FormatError> {
        self.silent.entry((from, letter)).or_default().push(to);
        self.limits.check(Limit::TableSize, self.silent.len().saturating_mul(4))
    }

    pub fn finish(mut self) -> Result<Reading, FormatError> {
        let in_file = self.states.len() - self.added;
        let mut changes = Vec::new();
        if self.added > 0 {
            changes.push("split labels into single symbols");
        }
        if !self.silent.is_empty() {
            changes.push(if self.two_way {
                "removed the stay moves"
            } else {
                "removed the ε-moves"
            });
        }
        self.initial.sort_unstable();
        self.initial.dedup();
        if self.initial.len() != 1 {
            changes.push("added a single initial state");
            let start = self.new_state("start")?;
            let initial = std::mem::replace(&mut self.initial, vec![start]);
            self.silent.insert((start, None), initial);
        }
        let mut draft = self.without_silent_moves()?;
        if self.two_way && !self.has_markers {
            changes.push("added the end-markers");
            // Leaving the word leftwards fails, so no state that gets onto ⊢ that way may move on it.
            let first = draft.initial;
            if draft.transitions.iter().any(|t| t.direction == Direction::Left && t.to == first) {
                draft.initial = draft.add_state("start");
            }
            draft.add_markers(first);
        }
        let automaton = draft.finish();
        if !changes.is_empty() {
            self.notes.push(format!(
                "{}: n = {}, from {in_file} in the file",
                changes.join(", "),
                automaton.n()
            ));
        }
        Ok(Reading { document: Document::Automaton(automaton), notes: self.notes })
    }

    /// Each state takes over the moves of those that it reaches silently. No state is added.
    fn without_silent_moves(&mut self) -> Result<Draft, FormatError> {
        let mut finals = vec![false; self.states.len()];
        self.finals.iter().for_each(|&state| finals[state] = true);
        self.moves.sort_unstable();
        self.moves.dedup();
        let given = self.moves.len();
        let mut searched = 0;
        for &(from, letter) in self.silent.keys() {
            let (mut reached, mut unexplored) = (FxHashSet::from_iter([from]), vec![from]);
            while let Some(state) = unexplored.pop() {
                let targets = self.silent.get(&(state, letter)).map_or(&[][..], Vec::as_slice);
                unexplored.extend(targets.iter().filter(|&&target| reached.insert(target)));
                finals[from] |= letter.is_none() && finals[state];
                let moves = &self.moves[..given];
                let own = moves.partition_point(|t| t.from < state)
                    ..moves.partition_point(|t| t.from <= state);
                searched += 1 + targets.len() + own.len();
                for index in own {
                    if letter.is_none_or(|letter| self.moves[index].read == Scanned::Letter(letter))
                    {
                        self.moves.push(Transition { from, ..self.moves[index] });
                    }
                }
                self.limits.check(Limit::TableSize, self.moves.len().max(searched / 16))?;
            }
        }
        Ok(Draft {
            two_way: self.two_way,
            alphabet: self.alphabet.drain(..).collect(),
            states: self.states.drain(..).collect(),
            initial: self.initial[0],
            finals,
            transitions: std::mem::take(&mut self.moves),
        })
    }
}

pub(super) fn check_letter(name: &str) -> Result<(), FormatError> {
    match name {
        "" => Err(FormatError::new("a symbol cannot be empty")),
        _ if is_marker_name(name) => Err(FormatError::new(format!(
            "{} is an end-marker, and cannot be an input symbol",
            excerpt(name)
        ))),
        _ => Ok(()),
    }
}
