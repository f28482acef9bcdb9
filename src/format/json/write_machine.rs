//! Writing the JSON form of a Turing machine, which `read_machine.rs` shows and reads.
//!
//! States and symbols are written by their names. The optional fields `takes_any_letter` and
//! `states` are written only where the machine would read back differently without them.

use itertools::Itertools;
use serde::ser::SerializeMap;
use serde::{Serialize, Serializer};

use super::claims::MachineClaimsJson;
use super::lazy_list::LazyList;
use super::version::Version;
use crate::model::{Row, Table, TableParts};

impl Serialize for Table {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let lists_states = has_an_unmentioned_state(self.parts());
        self.serialize_with(lists_states, serializer)
    }
}

impl Table {
    /// Writes the machine, with the field `states` if it `lists_states`.
    pub(super) fn serialize_with<S: Serializer>(
        &self,
        lists_states: bool,
        serializer: S,
    ) -> Result<S::Ok, S::Error> {
        let parts = self.parts();
        let finals = LazyList(|| final_names(parts));
        let rows = LazyList(|| self.rows().iter().map(|row| fields_of(row, self)));

        let mut map = serializer.serialize_map(None)?;
        map.serialize_entry("version", &Version)?;
        map.serialize_entry("kind", "dtm")?;
        map.serialize_entry("end_marked", &parts.end_marked)?;
        map.serialize_entry("alphabet", &parts.alphabet)?;
        // A machine with this flag came from a file that named no input alphabet, so its `alphabet`
        // is just all the symbols that it uses. The flag lets it be compared with an automaton that
        // has further letters, on which it simply has no row.
        if parts.takes_any_letter {
            map.serialize_entry("takes_any_letter", &true)?;
        }
        map.serialize_entry("blank", &parts.blank)?;
        if lists_states {
            map.serialize_entry("states", &parts.states)?;
        }
        map.serialize_entry("initial", &parts.states[parts.initial as usize])?;
        map.serialize_entry("final", &finals)?;
        // Reading a machine adds states in order to remove its stay moves, and those do not count
        // against its claimed number of states. The written file cannot mark them, so the claim is
        // raised to cover them.
        map.serialize_entry("claims", &MachineClaimsJson::from(parts.claims_as_written()))?;
        map.serialize_entry("transitions", &rows)?;
        map.end()
    }
}

fn final_names(parts: &TableParts) -> impl Iterator<Item = &String> {
    parts.finals.iter().positions(|&is_final| is_final).map(|state| &parts.states[state])
}

/// The list `[state, read, next, write, move]` for a `row` of `table`.
fn fields_of<'t>(row: &Row<u32, u32>, table: &'t Table) -> [&'t str; 5] {
    let states = &table.parts().states;
    [
        &states[row.state as usize],
        table.symbol_name(row.read),
        &states[row.step.next as usize],
        table.symbol_name(row.step.write),
        row.step.direction.name(),
    ]
}

/// Whether some state is in no row, and is neither initial nor final. Such a state would be lost
/// without the list `states`.
fn has_an_unmentioned_state(parts: &TableParts) -> bool {
    let mut is_mentioned = parts.finals.clone();
    is_mentioned[parts.initial as usize] = true;
    for row in &parts.rows {
        is_mentioned[row.state as usize] = true;
        is_mentioned[row.step.next as usize] = true;
    }
    is_mentioned.contains(&false)
}
