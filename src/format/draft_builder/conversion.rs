//! Converting the automaton that a reader has collected to the paper's models.
//!
//! The paper's automata have one initial state and no *silent move*, which is an ε-move or a *stay
//! move*. The latter reads a letter and leaves the head on it. A two-way automaton also has its
//! word between end-markers. The conversion keeps the language, and takes whichever of these steps
//! are needed:
//!
//! 1. It adds a new initial state, with an ε-move to each of the old ones.
//! 2. It removes the silent moves, as [`silent`] describes.
//! 3. It adds the moves on the end-markers.
//!
//! The caller may ask that a one-way automaton keep its initial states or its ε-moves, and step 1
//! or step 2 is then left out. A two-way automaton is always converted in full. But a user may
//! claim that it halts, is deterministic or has some size, and those claims are about the file. So
//! two things can be saved that the conversion would lose. One is its *endless silent runs*, which
//! go round a cycle of silent moves for ever. The other is its size and its nondeterminism
//! [as written](AsWritten).
//!
//! Silent moves are kept by their *source*, a [`SilentSource`]. That is a state with the letter of
//! its stay moves, or with no letter for its ε-moves.

use itertools::Itertools;

use super::DraftBuilder;
use super::silent::{self, SilentSource};
use crate::format::{FormatError, ParsedFile};
use crate::model::{
    Answer, AsWritten, Automaton, Direction, Document, Draft, NfaExtensions, Operands, Operation,
    Scanned, Transition,
};

impl DraftBuilder<'_> {
    /// Converts the automaton, and adds a note that tells the user what has changed.
    ///
    /// The *extensions* are ε-moves, and a number of initial states other than one. A one-way
    /// automaton keeps those that `kept_extensions` names. If it names any, the result is a
    /// [`Document::Operands`].
    ///
    /// A two-way automaton can keep neither its ε-moves nor its initial states. Asking for the
    /// ε-moves saves its endless silent runs instead, and asking for [`NfaExtensions::ALL`] also
    /// fills in [`ParsedFile::as_written`].
    pub fn finish(mut self, kept_extensions: NfaExtensions) -> Result<ParsedFile, FormatError> {
        let two_way = self.two_way;
        let saves_endless_runs = two_way && kept_extensions.epsilon_moves;
        // The reader has added states wherever it split a label of several symbols into single
        // moves.
        let states_in_file = self.states.len() - self.added_states;
        let as_written = if two_way && kept_extensions == NfaExtensions::ALL {
            Some(self.describe_as_written())
        } else {
            None
        };

        self.initial.sort_unstable();
        self.initial.dedup();
        let left_in = if two_way { NfaExtensions::NONE } else { kept_extensions };
        let to_remove = NfaExtensions {
            epsilon_moves: !self.silent_moves.is_empty() && !left_in.epsilon_moves,
            initial_states: self.initial.len() != 1 && !left_in.initial_states,
        };
        let changes = self.describe_changes(to_remove);

        if to_remove.initial_states {
            self.add_single_initial_state()?;
        }
        if !left_in.epsilon_moves {
            let endless_sources = self.remove_silent_moves()?;
            if saves_endless_runs && !endless_sources.is_empty() {
                self.add_endless_runs(endless_sources)?;
            }
        }

        let mut notes = std::mem::take(&mut self.notes);
        let document = self.into_document(left_in)?;
        if !changes.is_empty() {
            let changes = changes.join(", ");
            let n = document.states();
            notes.push(format!("{changes}: n = {n}, from {states_in_file} in the file"));
        }
        // The result says which extensions were removed only for a one-way automaton.
        let lost_extensions = if two_way { NfaExtensions::NONE } else { to_remove };
        Ok(ParsedFile { document, notes, lost_extensions, as_written })
    }

    /// The automaton as the answer of an outside command, with as little conversion as can be.
    pub fn into_answer(self) -> Result<Answer, FormatError> {
        if self.two_way {
            return self.finish(NfaExtensions::ALL)?.to_answer();
        }
        Answer::of(self.into_draft().into()).map_err(FormatError::new)
    }

    /// A phrase for each way in which the result will differ from the file.
    fn describe_changes(&self, to_remove: NfaExtensions) -> Vec<&'static str> {
        let mut changes = Vec::new();
        if self.added_states > 0 {
            changes.push("split labels into single symbols");
        }
        if to_remove.epsilon_moves && self.two_way {
            changes.push("removed the stay moves");
        } else if to_remove.epsilon_moves {
            changes.push("removed the ε-moves");
        }
        if to_remove.initial_states {
            changes.push("added a single initial state");
        }
        if self.needs_markers() {
            changes.push("added the end-markers");
        }
        changes
    }

    /// The size of the automaton before its conversion, in which a repeated move counts once.
    fn describe_as_written(&self) -> AsWritten {
        let transitions = self.transitions.iter().sorted_unstable().dedup().count();
        let silent_moves: usize =
            self.silent_moves.values().map(|targets| targets.iter().unique().count()).sum();
        AsWritten {
            states: self.states.len(),
            transitions: transitions + silent_moves,
            nondeterminism: self.nondeterminism_that_conversion_may_hide(),
        }
    }

    /// Describes one thing that makes the automaton nondeterministic, and that may be gone after
    /// the conversion. It does not look for a choice between two ordinary transitions, which the
    /// converted automaton still has.
    fn nondeterminism_that_conversion_may_hide(&self) -> Option<String> {
        if self.silent_moves.keys().any(|source| source.letter.is_none()) {
            return Some("an ε-move".to_owned());
        }
        if !self.initial.iter().all_equal() {
            return Some("several initial states".to_owned());
        }
        let SilentSource { state, letter } = self.least_stay_move_with_an_alternative()?;
        Some(format!("two moves from {} on {}", self.states[state], self.alphabet[letter?]))
    }

    /// A state and a letter that have a stay move and also some other move. A stay move is no
    /// choice if it is the only move from its state on its letter.
    ///
    /// Of several such pairs it gives the least, so that the order of the hash map does not matter.
    fn least_stay_move_with_an_alternative(&self) -> Option<SilentSource> {
        let with_a_transition = self.transitions.iter().filter_map(|transition| {
            let Scanned::Letter(letter) = transition.read else { return None };
            let source = SilentSource { state: transition.from, letter: Some(letter) };
            self.silent_moves.contains_key(&source).then_some(source)
        });
        let with_another_stay_move = self
            .silent_moves
            .iter()
            .filter(|(_, targets)| !targets.iter().all_equal())
            .map(|(&source, _)| source);
        with_a_transition.chain(with_another_stay_move).min()
    }

    /// Step 1: makes a new state the only initial one, with an ε-move to each that was initial.
    fn add_single_initial_state(&mut self) -> Result<(), FormatError> {
        let start = self.add_new_state("start")?;
        let old_initial = std::mem::replace(&mut self.initial, vec![start]);
        self.silent_moves.insert(SilentSource { state: start, letter: None }, old_initial);
        Ok(())
    }

    /// Step 2: replaces the silent moves by ordinary transitions and final states. Returns the
    /// sources from which the automaton could have made silent moves for ever.
    fn remove_silent_moves(&mut self) -> Result<Vec<SilentSource>, FormatError> {
        let mut is_final = self.is_final_by_state();
        let silent_moves = std::mem::take(&mut self.silent_moves);
        self.silent_move_count = 0;
        let endless_sources =
            silent::eliminate(silent_moves, &mut self.transitions, &mut is_final, self.limits)?;
        self.finals = is_final.into_iter().positions(|is_final| is_final).collect();
        Ok(endless_sources)
    }

    /// Gives a two-way automaton an endless run from each of `sources`, in place of the endless
    /// silent runs that step 2 has removed.
    ///
    /// Each source gets a move to one new state. That state is not final, so the language stays the
    /// same. It walks right to ⊣, and then steps off ⊣ and back onto it for ever.
    fn add_endless_runs(&mut self, sources: Vec<SilentSource>) -> Result<(), FormatError> {
        let looping = self.add_new_state("(staying for ever)")?;
        // The new state moves to itself on every symbol, as if it had an endless ε-move too.
        let looping_source = SilentSource { state: looping, letter: None };
        for source in sources.into_iter().chain([looping_source]) {
            for read in Scanned::all(self.alphabet.len()).filter(|&read| source.applies_on(read)) {
                let direction =
                    if read == Scanned::RightMarker { Direction::Left } else { Direction::Right };
                let transition = Transition { from: source.state, read, direction, to: looping };
                self.add_transition(transition)?;
            }
        }
        Ok(())
    }

    fn needs_markers(&self) -> bool {
        self.two_way && !self.has_markers
    }

    /// Wraps the result up: as one of the paper's automata if nothing is `kept`, and otherwise as
    /// the one operand of the identity operation, since an operand may have ε-moves and several
    /// initial states.
    fn into_document(self, kept: NfaExtensions) -> Result<Document, FormatError> {
        if kept == NfaExtensions::NONE {
            return Ok(self.into_automaton().into());
        }
        let operand = self.into_draft().into();
        let operands =
            Operands::of(Operation::Identity, vec![operand]).map_err(FormatError::new)?;
        // If the initial states are kept, the operand's JSON has them as a list even where there is
        // just one.
        Ok(operands.with_initial_as_list(kept.initial_states).into())
    }

    /// Takes step 3 if it is needed, and returns the automaton. Steps 1 and 2 must be done.
    fn into_automaton(self) -> Automaton {
        let needs_markers = self.needs_markers();
        let mut draft = self.into_draft();
        if needs_markers {
            add_markers(&mut draft);
        }
        draft.finish()
    }

    /// The parts that have been collected, as a [`Draft`]. A draft can hold ε-moves but no stay
    /// moves, so any of those must have been removed.
    fn into_draft(self) -> Draft {
        let mut epsilon_moves = Vec::new();
        for (source, targets) in &self.silent_moves {
            epsilon_moves.extend(targets.iter().map(|&to| (source.state, to)));
        }
        Draft {
            two_way: self.two_way,
            finals: self.is_final_by_state(),
            alphabet: self.alphabet.into_iter().collect(),
            states: self.states.into_iter().collect(),
            initial: self.initial,
            transitions: self.transitions,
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
}

/// Step 3: adds the end-markers to a two-way `draft` that has one initial state.
///
/// Without markers, a run starts on the first letter, and fails if it leaves the word to the left.
/// With them, the initial state needs a move from ⊢ to the first letter. If a left move can enter
/// that state, a run that should fail could take the move from ⊢ and go on. In that case a new
/// initial state gets the move instead.
fn add_markers(draft: &mut Draft) {
    let old_initial = draft.initial[0];
    let is_entered_leftwards = draft
        .transitions
        .iter()
        .any(|transition| transition.direction == Direction::Left && transition.to == old_initial);
    if is_entered_leftwards {
        let start = draft.add_state("start");
        draft.set_initial(start);
    }
    draft.add_markers(old_initial);
}
