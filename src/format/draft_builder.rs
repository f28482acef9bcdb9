//! How a reader collects the automaton of a file, and converts it to the paper's models.
//!
//! A file calls its states and letters by name, and may be of any size. A [`DraftBuilder`] gives each
//! name its number and checks the limits after each addition. It also takes stay moves, which no
//! [`Draft`] can hold. [`DraftBuilder::finish`] then removes whatever the caller does not keep.

use indexmap::IndexSet;
use itertools::Itertools;

use super::silent::{self, SilentMoves, SilentSource};
use super::text::excerpt;
use super::{FormatError, Limit, Limits, ParsedFile, expression};
use crate::model::{
    Answer, AsWritten, Automaton, Direction, Document, Draft, Letter, NfaExtensions, Operand,
    Operands, Operation, Scanned, State, Transition, is_marker_name, restart_work_count,
};

/// An automaton that may still have ε-moves, stay moves and any number of initial states.
pub(super) struct DraftBuilder<'a> {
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
    silent: SilentMoves,
    silent_moves: usize,
}

impl<'a> DraftBuilder<'a> {
    pub fn new(limits: &'a Limits) -> Self {
        DraftBuilder {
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
            silent: SilentMoves::default(),
            silent_moves: 0,
        }
    }

    /// A builder that holds the one-way `draft`. States that have one name are told apart.
    pub fn of(draft: &Draft, limits: &'a Limits) -> Result<Self, FormatError> {
        let mut builder = DraftBuilder::new(limits);
        for name in &draft.states {
            builder.new_state(name)?;
        }
        let letters: Vec<_> =
            draft.alphabet.iter().map(|name| builder.letter(name)).try_collect()?;
        for one in draft.all_moves() {
            match one.letter() {
                Some(letter) => builder.add(one.from, letters[letter], Direction::Right, one.to)?,
                None => builder.add_silent(one.from, None, one.to)?,
            }
        }
        builder.initial.clone_from(&draft.initial);
        builder.finals = draft.final_states().collect();
        Ok(builder)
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
        self.limits.check(Limit::TableSize, self.alphabet.len())?;
        self.limits.check(Limit::Memory, self.alphabet.len().saturating_mul(4))?;
        Ok(letter)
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
        self.limits.check(Limit::TableSize, self.moves.len() + self.silent_moves)
    }

    /// An ε-move, or with a letter a stay move.
    pub fn add_silent(
        &mut self,
        from: State,
        letter: Option<Letter>,
        to: State,
    ) -> Result<(), FormatError> {
        self.silent.entry((from, letter)).or_default().push(to);
        self.silent_moves += 1;
        self.limits.check(Limit::TableSize, self.moves.len() + self.silent_moves)?;
        self.limits.check(Limit::Memory, self.silent.len().saturating_mul(4))
    }

    /// One of the paper's automata, or for a one-way one whatever of its forms the reader `keeps`. A
    /// two-way one can keep only the loops that its ε-moves make.
    pub fn finish(mut self, keeps: NfaExtensions) -> Result<ParsedFile, FormatError> {
        let as_written = (self.two_way && keeps == NfaExtensions::ALL).then(|| self.as_written());
        let keeps_loops = self.two_way && keeps.epsilon_moves;
        let keeps = if self.two_way { NfaExtensions::NONE } else { keeps };
        let in_file = self.states.len() - self.added;
        self.initial.sort_unstable();
        self.initial.dedup();
        let lost = NfaExtensions {
            epsilon_moves: !self.silent.is_empty() && !keeps.epsilon_moves,
            initial_states: self.initial.len() != 1 && !keeps.initial_states,
        };
        let changes = [
            (self.added > 0, "split labels into single symbols"),
            (lost.epsilon_moves && self.two_way, "removed the stay moves"),
            (lost.epsilon_moves && !self.two_way, "removed the ε-moves"),
            (lost.initial_states, "added a single initial state"),
            (self.two_way && !self.has_markers, "added the end-markers"),
        ];
        let changes = changes
            .into_iter()
            .filter_map(|(is_made, change)| is_made.then_some(change))
            .join(", ");
        if lost.initial_states {
            let start = self.new_state("start")?;
            let initial = std::mem::replace(&mut self.initial, vec![start]);
            self.silent.insert((start, None), initial);
        }
        if !keeps.epsilon_moves {
            let endless = self.remove_silent_moves()?;
            if keeps_loops && !endless.is_empty() {
                self.loop_from(endless)?;
            }
        }
        let (lost, mut notes) = (
            if self.two_way { NfaExtensions::NONE } else { lost },
            std::mem::take(&mut self.notes),
        );
        let document: Document = match keeps {
            NfaExtensions::NONE => self.into_automaton().into(),
            _ => {
                let operands = Operands::of(Operation::Identity, vec![self.into_draft().into()]);
                operands
                    .map_err(FormatError::new)?
                    .with_initial_as_list(keeps.initial_states)
                    .into()
            }
        };
        if !changes.is_empty() {
            notes.push(format!("{changes}: n = {}, from {in_file} in the file", document.states()));
        }
        Ok(ParsedFile { document, notes, lost_forms: lost, as_written })
    }

    pub fn into_answer(self) -> Result<Answer, FormatError> {
        if self.two_way {
            return self.finish(NfaExtensions::ALL)?.to_answer();
        }
        Answer::of(self.into_draft().into()).map_err(FormatError::new)
    }

    fn as_written(&self) -> AsWritten {
        let silent_moves: usize =
            self.silent.values().map(|targets| targets.iter().unique().count()).sum();
        AsWritten {
            states: self.states.len(),
            transitions: self.moves.iter().sorted_unstable().dedup().count() + silent_moves,
            choice: self.choice_that_converting_hides(),
        }
    }

    /// A stay move is no choice if it is the only move from its state on its letter.
    fn choice_that_converting_hides(&self) -> Option<String> {
        if self.silent.keys().any(|(_, letter)| letter.is_none()) {
            return Some("an ε-move".to_owned());
        }
        if !self.initial.iter().all_equal() {
            return Some("several initial states".to_owned());
        }
        let beside_a_move = self.moves.iter().filter_map(|t| match t.read {
            Scanned::Letter(letter) => self.silent.get_key_value(&(t.from, Some(letter))),
            _ => None,
        });
        let beside_a_stay = self.silent.iter().filter(|(_, targets)| !targets.iter().all_equal());
        let &(from, letter) = beside_a_move.chain(beside_a_stay).map(|(place, _)| place).min()?;
        Some(format!("two moves from {} on {}", self.states[from], self.alphabet[letter?]))
    }

    /// It has one initial state by now, and no silent move.
    fn into_automaton(self) -> Automaton {
        let needs_markers = self.two_way && !self.has_markers;
        let mut draft = self.into_draft();
        if needs_markers {
            // Leaving the word leftwards fails, so no state that gets onto ⊢ that way may move on it.
            let first = draft.initial[0];
            if draft.transitions.iter().any(|t| t.direction == Direction::Left && t.to == first) {
                let start = draft.add_state("start");
                draft.set_initial(start);
            }
            draft.add_markers(first);
        }
        draft.finish()
    }

    /// What it has collected. Any stay moves must have been removed.
    fn into_draft(self) -> Draft {
        let mut epsilon_moves = Vec::new();
        for (&(from, _), targets) in &self.silent {
            epsilon_moves.extend(targets.iter().map(|&to| (from, to)));
        }
        Draft {
            two_way: self.two_way,
            finals: self.is_final_by_state(),
            alphabet: self.alphabet.into_iter().collect(),
            states: self.states.into_iter().collect(),
            initial: self.initial,
            transitions: self.moves,
            epsilon_moves,
        }
    }

    fn is_final_by_state(&self) -> Vec<bool> {
        let mut is_final = vec![false; self.states.len()];
        for &state in &self.finals {
            is_final[state] = true;
        }
        is_final
    }

    /// Gives the places from which they could go on for ever.
    fn remove_silent_moves(&mut self) -> Result<Vec<SilentSource>, FormatError> {
        let mut finals = self.is_final_by_state();
        let silent = std::mem::take(&mut self.silent);
        self.silent_moves = 0;
        let endless = silent::close(silent, &mut self.moves, &mut finals, self.limits)?;
        self.finals = finals.into_iter().positions(|is_final| is_final).collect();
        Ok(endless)
    }

    /// From each of `places`, a two-way automaton may now go to a new state that bounces off ⊣ for ever.
    fn loop_from(&mut self, places: Vec<SilentSource>) -> Result<(), FormatError> {
        let (staying, letters) = (self.new_state("(staying for ever)")?, self.alphabet.len());
        for (from, letter) in places.into_iter().chain([(staying, None)]) {
            let is_meant = |&read: &Scanned| letter.is_none_or(|a| read == Scanned::Letter(a));
            for read in Scanned::all(letters).filter(is_meant) {
                let at_the_end = read == Scanned::RightMarker;
                let direction = if at_the_end { Direction::Left } else { Direction::Right };
                self.add_scanned(from, read, direction, staying)?;
            }
        }
        Ok(())
    }
}

impl Operand {
    /// The default limits on top of its own size, which has passed whatever limits it was read under.
    pub(crate) fn limits_for_converting(&self) -> Limits {
        Limits {
            table_size: Limits::DEFAULT.table_size + self.transition_count(),
            ..Limits::NO_STATE_OR_TABLE_LIMIT
        }
    }

    /// As one of the paper's automata. Removing ε-moves can take more room than `limits` allow, or
    /// more time than the thread's deadline does.
    pub(crate) fn to_automaton(&self, limits: &Limits) -> Result<Automaton, FormatError> {
        restart_work_count();
        match self {
            Operand::OneWay(draft) => DraftBuilder::of(draft, limits)?
                .finish(NfaExtensions::NONE)?
                .document
                .into_automaton(),
            Operand::TwoWay(automaton) => Ok(automaton.clone()),
            Operand::Expression(tree, alphabet) => {
                let mut sketch = DraftBuilder::new(limits);
                for name in alphabet {
                    sketch.letter(name)?;
                }
                expression::convert(tree, sketch, NfaExtensions::NONE)?.document.into_automaton()
            }
        }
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
