//! The JSON form of a Turing machine.

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};
use serde::ser::SerializeMap;
use serde::{Deserialize, Deserializer, Serialize, Serializer};
use serde_json::Number;

use super::{LazyList, Name, Version, direction, distinct, unlisted};
use crate::format::FormatError;
use crate::format::limits::check_time;
use crate::format::text::excerpt;
use crate::model::{
    Claims, Row, StayMove, Step, Symbol, Table, TableParts, is_marker_name, show_row,
    without_deadline,
};

#[derive(Deserialize)]
#[serde(deny_unknown_fields, expecting = "a machine")]
pub(super) struct MachineJson<'a> {
    #[serde(default, rename = "version")]
    _version: Version,
    kind: String,
    end_marked: bool,
    #[serde(borrow)]
    alphabet: Vec<Name<'a>>,
    #[serde(default)]
    takes_any_letter: bool,
    blank: Name<'a>,
    states: Option<Vec<Name<'a>>>,
    initial: Name<'a>,
    #[serde(rename = "final")]
    finals: Vec<Name<'a>>,
    transitions: Vec<MachineRowJson<'a>>,
    claims: Option<MachineClaimsJson>,
}

#[derive(Deserialize)]
#[serde(expecting = "[state, read, next, write, move]")]
struct MachineRowJson<'a>(#[serde(borrow)] Name<'a>, Name<'a>, Name<'a>, Name<'a>, Name<'a>);

#[derive(Default, Serialize, Deserialize)]
#[serde(deny_unknown_fields, default)]
struct MachineClaimsJson {
    weight_reducing: Option<bool>,
    agrees_from: Option<Bound>,
    #[serde(skip_serializing_if = "Option::is_none")]
    visits: Option<Bound>,
    #[serde(skip_serializing_if = "Option::is_none")]
    blank_cells: Option<Bound>,
    #[serde(skip_serializing_if = "Option::is_none")]
    states: Option<Bound>,
    #[serde(skip_serializing_if = "Option::is_none")]
    symbols: Option<Bound>,
}

/// A natural number. One too large for 64 bits is beyond any run, so it saturates.
#[derive(Clone, Copy, Serialize, Deserialize)]
#[serde(try_from = "Number")]
pub(super) struct Bound(pub u64);

impl TryFrom<Number> for Bound {
    type Error = String;

    fn try_from(number: Number) -> Result<Self, String> {
        let whole = number.as_f64().filter(|value| *value >= 0.0 && value.fract() == 0.0);
        let value = number.as_u64().or(whole.map(|value| value as u64));
        value.map(Bound).ok_or_else(|| format!("{number} is not a natural number"))
    }
}

impl From<MachineClaimsJson> for Claims {
    fn from(json: MachineClaimsJson) -> Self {
        let value = |bound: Option<Bound>| bound.map(|bound| bound.0);
        Claims {
            weight_reducing: json.weight_reducing == Some(true),
            agrees_from: value(json.agrees_from)
                .map_or(0, |length| usize::try_from(length).unwrap_or(usize::MAX)),
            visits: value(json.visits),
            blank_cells: value(json.blank_cells),
            states: value(json.states),
            symbols: value(json.symbols),
            ..Claims::default()
        }
    }
}

impl From<Claims> for MachineClaimsJson {
    fn from(claims: Claims) -> Self {
        // A bound that saturated is not the real one, so it is not written.
        let bound = |value: Option<u64>| value.filter(|&value| value < u64::MAX).map(Bound);
        MachineClaimsJson {
            weight_reducing: Some(claims.weight_reducing),
            agrees_from: Some(Bound(claims.agrees_from as u64)),
            visits: bound(claims.visits_on_all_words()),
            blank_cells: bound(claims.blank_cells),
            states: bound(claims.states),
            symbols: bound(claims.symbols),
        }
    }
}

impl MachineJson<'_> {
    /// The table, and notes on how it was converted.
    pub fn deterministic(self) -> Result<(Table, Vec<String>), FormatError> {
        let lists_its_states = self.states.is_some();
        let (table, mut notes) = self.table()?;
        refuse_stray_spaces(&table)?;
        notes.extend(if lists_its_states { None } else { slip_in_case(&table) });
        let Some([first, second]) = table.conflicting_rows() else { return Ok((table, notes)) };
        let [first, second] = [first, second].map(|row| show_row(&table, row, table.alphabet()));
        let cause =
            format!("the machine is not deterministic: it has both `{first}` and `{second}`");
        Err(FormatError::new(cause).at("transitions"))
    }
}

/// Symbols often differ only in case on purpose, as a marked letter does. States seldom do.
fn slip_in_case(table: &Table) -> Option<String> {
    let mut by_lower_case = FxHashMap::default();
    let (one, other) = table
        .parts()
        .states
        .iter()
        .find_map(|name| Some((by_lower_case.insert(name.to_lowercase(), name)?, name)))?;
    let [one, other] = [one, other].map(|name| excerpt(name));
    Some(format!(
        "{one} and {other} are two states. If they are meant to be, list them under `states`"
    ))
}

/// A machine need not declare its states or symbols, so a stray space would silently make a new one.
fn refuse_stray_spaces(table: &Table) -> Result<(), FormatError> {
    let parts = table.parts();
    let symbols = || parts.work.iter().chain(&parts.alphabet).chain([&parts.blank]);
    let padded = |name: &&String| name.trim() != *name && !name.trim().is_empty();
    let state = parts
        .states
        .iter()
        .filter(padded)
        .take(100)
        .find(|name| parts.states.iter().any(|other| other == name.trim()));
    let symbol =
        parts.work.iter().filter(padded).take(100).find(|name| {
            is_marker_name(name.trim()) || symbols().any(|other| other == name.trim())
        });
    state.or(symbol).map_or(Ok(()), |name| {
        let cause = format!(
            "{} and {} differ only in spaces; remove them, or rename one",
            excerpt(name),
            excerpt(name.trim())
        );
        Err(FormatError::new(cause).at("transitions"))
    })
}

impl MachineJson<'_> {
    /// As [`MachineJson::deterministic`], but it may break any rule of its model.
    pub fn table(self) -> Result<(Table, Vec<String>), FormatError> {
        if !self.kind.trim().eq_ignore_ascii_case("dtm") {
            return Err(FormatError::new(format!("{} is not dtm", excerpt(&self.kind))).at("kind"));
        }
        let alphabet = distinct(&self.alphabet, "alphabet")?;
        if alphabet.contains(&*self.blank) || (self.end_marked && is_marker_name(&self.blank)) {
            return Err(FormatError::new(format!(
                "{} is also a letter or a marker",
                excerpt(&self.blank)
            ))
            .at("blank"));
        }
        let (mut states, mut work) = (
            IndexSet::<&str, FxBuildHasher>::default(),
            IndexSet::<&str, FxBuildHasher>::default(),
        );
        states.extend(distinct(self.states.as_deref().unwrap_or_default(), "states")?);
        let mut state = |name| match states.get_index_of(name) {
            None if self.states.is_some() => Err(unlisted(name, states.iter().copied())),
            known => Ok(known.unwrap_or_else(|| states.insert_full(name).0) as u32),
        };
        let mut symbol = |name| match name {
            "⊢" | "|-" if self.end_marked => Symbol::LeftMarker,
            "⊣" | "-|" if self.end_marked => Symbol::RightMarker,
            _ if name == &*self.blank => Symbol::Blank,
            _ => alphabet
                .get_index_of(name)
                .map_or_else(|| Symbol::Work(work.insert_full(name).0 as u32), Symbol::Input),
        };
        let initial = state(&self.initial).map_err(|error| error.at("initial"))?;
        let (mut rows, mut stays) =
            (Vec::with_capacity(self.transitions.len()), Vec::<StayMove>::new());
        for (index, MachineRowJson(from, read, next, write, moves)) in
            self.transitions.iter().enumerate()
        {
            check_time(4)?;
            let here = |error: FormatError| error.at(format!("transitions[{index}]"));
            let (from, read) = (state(from).map_err(here)?, symbol(read));
            let (next, write) = (state(next).map_err(here)?, symbol(write));
            if ["S", "N"].contains(&moves.trim().to_uppercase().as_str()) {
                stays.push(((from, read), (next, write)));
                continue;
            }
            let unknown =
                |_| here(FormatError::new(format!("the move {} is not L, R or S", excerpt(moves))));
            let direction = direction(moves).map_err(unknown)?;
            rows.push(Row { state: from, read, step: Step { next, write, direction } });
        }
        let accepting =
            self.finals.iter().map(|name| state(name).map_err(|error| error.at("final")));
        let accepting: Vec<_> = accepting.collect::<Result<_, _>>()?;
        let mut finals = vec![false; states.len()];
        accepting.into_iter().for_each(|state| finals[state as usize] = true);
        let mut parts = TableParts {
            end_marked: self.end_marked,
            takes_any_letter: self.takes_any_letter,
            added_states: 0,
            alphabet: alphabet.iter().map(ToString::to_string).collect(),
            blank: self.blank.to_string(),
            work: work.iter().map(ToString::to_string).collect(),
            states: states.iter().map(ToString::to_string).collect(),
            initial,
            finals,
            rows,
            claims: self.claims.unwrap_or_default().into(),
        };
        let mut notes = Vec::new();
        if !stays.is_empty() {
            parts.add_stays(&stays);
            notes.push(TableParts::STAY_MOVES_NOTE.to_owned());
        }
        Ok((Table::new(parts), notes))
    }
}

impl<'de> Deserialize<'de> for Table {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        without_deadline(|| {
            let json = MachineJson::deserialize(deserializer)?;
            let (table, _) = json.deterministic().map_err(serde::de::Error::custom)?;
            Ok(table)
        })
    }
}

impl Serialize for Table {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let parts = self.parts();
        let name = |state: u32| parts.states[state as usize].as_str();
        let fields = |row: &Row<u32, u32>| {
            [
                name(row.state),
                self.symbol_name(row.read),
                name(row.step.next),
                self.symbol_name(row.step.write),
                row.step.direction.name(),
            ]
        };
        let finals = || {
            parts
                .states
                .iter()
                .zip(&parts.finals)
                .filter_map(|(name, &is_final)| is_final.then_some(name))
        };
        let mut map = serializer.serialize_map(None)?;
        map.serialize_entry("version", &Version)?;
        map.serialize_entry("kind", "dtm")?;
        map.serialize_entry("end_marked", &parts.end_marked)?;
        map.serialize_entry("alphabet", &parts.alphabet)?;
        if parts.takes_any_letter {
            map.serialize_entry("takes_any_letter", &true)?;
        }
        map.serialize_entry("blank", &parts.blank)?;
        if has_an_unmentioned_state(parts) {
            map.serialize_entry("states", &parts.states)?;
        }
        map.serialize_entry("initial", name(parts.initial))?;
        map.serialize_entry("final", &LazyList(finals))?;
        map.serialize_entry("claims", &MachineClaimsJson::from(parts.claims_as_written()))?;
        map.serialize_entry("transitions", &LazyList(|| self.rows().iter().map(fields)))?;
        map.end()
    }
}

/// Only a list of the states can keep one that is in no row, and is neither initial nor final.
fn has_an_unmentioned_state(parts: &TableParts) -> bool {
    let mut is_mentioned = parts.finals.clone();
    let in_rows = parts.rows.iter().flat_map(|row| [row.state, row.step.next]);
    in_rows.chain([parts.initial]).for_each(|state| is_mentioned[state as usize] = true);
    is_mentioned.contains(&false)
}
