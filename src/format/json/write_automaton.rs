//! Writing the JSON form of an automaton, which `read_automaton.rs` shows and reads.
//!
//! States and symbols are written by their names. The kind is always `1nfa` or `2nfa`, even for an
//! automaton that happens to be deterministic.

use serde::ser::SerializeMap;
use serde::{Serialize, Serializer};

use super::lazy_list::LazyList;
use super::version::Version;
use crate::model::{AnyMove, Automaton, Draft, Kind};

impl Serialize for Automaton {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        DraftJson { draft: self.as_draft(), lists_initial: false }.serialize(serializer)
    }
}

/// Serializes an automaton that may have ε-moves and any number of initial states.
pub(super) struct DraftJson<'a> {
    /// The automaton, which must be [tidy](Draft::tidied).
    pub draft: &'a Draft,
    /// Whether to write `initial` as a list even if there is exactly one initial state. Otherwise
    /// such a state is written as a bare name.
    pub lists_initial: bool,
}

impl Serialize for DraftJson<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let draft = self.draft;
        let kind = if draft.two_way { Kind::TwoWay } else { Kind::OneWay };
        // A `LazyList` serializes the items of its iterator as they come, without storing them.
        let initial = LazyList(|| draft.initial.iter().map(|&state| &draft.states[state]));
        let finals = LazyList(|| draft.final_states().map(|state| &draft.states[state]));
        let transitions = LazyList(|| draft.all_moves().map(|any_move| fields_of(any_move, draft)));

        let mut map = serializer.serialize_map(None)?;
        map.serialize_entry("version", &Version)?;
        map.serialize_entry("kind", &kind)?;
        map.serialize_entry("alphabet", &draft.alphabet)?;
        map.serialize_entry("states", &draft.states)?;
        match draft.initial[..] {
            [only] if !self.lists_initial => map.serialize_entry("initial", &draft.states[only])?,
            _ => map.serialize_entry("initial", &initial)?,
        }
        map.serialize_entry("final", &finals)?;
        map.serialize_entry("transitions", &transitions)?;
        map.end()
    }
}

/// The list `[from, symbol, to]` for a move of `draft`, with the direction at its end if `draft` is
/// two-way. The symbol of an ε-move is `None`, which is written as `null`.
fn fields_of(any_move: AnyMove, draft: &Draft) -> Vec<Option<&str>> {
    let from = draft.states[any_move.from].as_str();
    let symbol = any_move.label.map(|(read, _)| read.name(&draft.alphabet));
    let to = draft.states[any_move.to].as_str();
    let mut fields = vec![Some(from), symbol, Some(to)];
    if draft.two_way {
        fields.push(any_move.label.map(|(_, direction)| direction.name()));
    }
    fields
}
