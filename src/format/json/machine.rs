//! The JSON form of a Turing machine.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;
use serde::ser::SerializeMap;
use serde::{Deserialize, Deserializer, Serialize, Serializer};
use serde_json::Number;

use super::{Lazy, Name, Version, direction, distinct};
use crate::automaton::is_marker_name;
use crate::format::FormatError;
use crate::format::text::excerpt;
use crate::machine::{Claims, Row, Step, Symbol, Table, TableParts, show_row};

#[derive(Deserialize)]
#[serde(deny_unknown_fields, expecting = "a machine")]
pub(super) struct MachineJson<'a> {
    #[serde(default, rename = "version")]
    _version: Version,
    kind: String,
    end_marked: bool,
    #[serde(borrow)]
    alphabet: Vec<Name<'a>>,
    blank: Name<'a>,
    initial: Name<'a>,
    #[serde(rename = "final")]
    finals: Vec<Name<'a>>,
    transitions: Vec<Fields<'a>>,
    claims: Option<ClaimsJson>,
}

#[derive(Deserialize)]
#[serde(expecting = "[state, read, next, write, move]")]
struct Fields<'a>(#[serde(borrow)] Name<'a>, Name<'a>, Name<'a>, Name<'a>, Name<'a>);

#[derive(Default, Serialize, Deserialize)]
#[serde(deny_unknown_fields, default)]
struct ClaimsJson {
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
struct Bound(u64);

impl TryFrom<Number> for Bound {
    type Error = String;

    fn try_from(number: Number) -> Result<Self, String> {
        let whole = number.as_f64().filter(|value| *value >= 0.0 && value.fract() == 0.0);
        let value = number.as_u64().or(whole.map(|value| value as u64));
        value.map(Bound).ok_or_else(|| format!("{number} is not a natural number"))
    }
}

impl From<ClaimsJson> for Claims {
    fn from(json: ClaimsJson) -> Self {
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

impl From<Claims> for ClaimsJson {
    fn from(claims: Claims) -> Self {
        // A bound that saturated is not the real one, so it is not written.
        let bound = |value: Option<u64>| value.filter(|&value| value < u64::MAX).map(Bound);
        ClaimsJson {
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
    pub fn deterministic(self) -> Result<Table, FormatError> {
        let table = Table::try_from(self)?;
        refuse_stray_spaces(&table)?;
        let Some([first, second]) = table.clash() else { return Ok(table) };
        let [first, second] = [first, second].map(|row| show_row(&table, row, table.alphabet()));
        let cause =
            format!("the machine is not deterministic: it has both `{first}` and `{second}`");
        Err(FormatError::new(cause).at("transitions"))
    }
}

/// A machine declares neither states nor symbols, so a stray space would silently make a new one.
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

impl TryFrom<MachineJson<'_>> for Table {
    type Error = FormatError;

    fn try_from(json: MachineJson) -> Result<Self, FormatError> {
        if !json.kind.trim().eq_ignore_ascii_case("dtm") {
            return Err(FormatError::new(format!("{} is not dtm", excerpt(&json.kind))).at("kind"));
        }
        let alphabet = distinct(&json.alphabet, "alphabet")?;
        if alphabet.contains(&*json.blank) || (json.end_marked && is_marker_name(&json.blank)) {
            return Err(FormatError::new(format!(
                "{} is also a letter or a marker",
                excerpt(&json.blank)
            ))
            .at("blank"));
        }
        let (mut states, mut work) = (
            IndexSet::<&str, FxBuildHasher>::default(),
            IndexSet::<&str, FxBuildHasher>::default(),
        );
        let mut state = |name| states.insert_full(name).0 as u32;
        let mut symbol = |name| match name {
            "⊢" | "|-" if json.end_marked => Symbol::LeftMarker,
            "⊣" | "-|" if json.end_marked => Symbol::RightMarker,
            _ if name == &*json.blank => Symbol::Blank,
            _ => alphabet
                .get_index_of(name)
                .map_or_else(|| Symbol::Work(work.insert_full(name).0 as u32), Symbol::Input),
        };
        let initial = state(&json.initial);
        let mut rows = Vec::with_capacity(json.transitions.len());
        for (index, Fields(from, read, next, write, moves)) in json.transitions.iter().enumerate() {
            let direction =
                direction(moves).map_err(|error| error.at(format!("transitions[{index}]")))?;
            rows.push(Row {
                state: state(from),
                read: symbol(read),
                step: Step { next: state(next), write: symbol(write), direction },
            });
        }
        let accepting: Vec<_> = json.finals.iter().map(|name| state(name)).collect();
        let mut finals = vec![false; states.len()];
        accepting.into_iter().for_each(|state| finals[state as usize] = true);
        Ok(Table::new(TableParts {
            end_marked: json.end_marked,
            alphabet: alphabet.iter().map(ToString::to_string).collect(),
            blank: json.blank.to_string(),
            work: work.iter().map(ToString::to_string).collect(),
            states: states.iter().map(ToString::to_string).collect(),
            initial,
            finals,
            rows,
            claims: json.claims.unwrap_or_default().into(),
        }))
    }
}

impl<'de> Deserialize<'de> for Table {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        MachineJson::deserialize(deserializer)?.deterministic().map_err(serde::de::Error::custom)
    }
}

impl Serialize for Table {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let parts = self.parts();
        let name = |state: u32| parts.states[state as usize].as_str();
        let fields = |row: &Row<u32, u32>| {
            [
                name(row.state),
                self.name(row.read),
                name(row.step.next),
                self.name(row.step.write),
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
        map.serialize_entry("blank", &parts.blank)?;
        map.serialize_entry("initial", name(parts.initial))?;
        map.serialize_entry("final", &Lazy(finals))?;
        map.serialize_entry("claims", &ClaimsJson::from(parts.claims))?;
        map.serialize_entry("transitions", &Lazy(|| self.rows().iter().map(fields)))?;
        map.end()
    }
}
