//! The field `claims` of a machine or an automaton in JSON.
//!
//! A claim is a promise about the machine or the automaton, such as a bound on its states, which
//! hennie then checks. Every claim may be left out or be `null`, and is then not made. [`Claims`]
//! says what each one means. For example, `agrees_from` is the length of word from which the
//! verdicts are right, `visits` bounds the steps on one cell, and `blank_cells` bounds the blanks
//! that a run overwrites.

use serde::{Deserialize, Serialize};
use serde_json::Number;

use crate::model::{Claims, Kind};

/// The claims of a Turing machine.
#[derive(Clone, Copy, Default, Serialize, Deserialize)]
#[serde(deny_unknown_fields, default, expecting = "an object of claims")]
pub(super) struct MachineClaimsJson {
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

impl From<MachineClaimsJson> for Claims {
    fn from(json: MachineClaimsJson) -> Self {
        Claims {
            weight_reducing: json.weight_reducing == Some(true),
            agrees_from: json.agrees_from.map_or(0, Bound::to_length),
            visits: json.visits.map(Bound::value),
            blank_cells: json.blank_cells.map(Bound::value),
            states: json.states.map(Bound::value),
            symbols: json.symbols.map(Bound::value),
            ..Claims::ONLY_AGREEMENT
        }
    }
}

impl From<Claims> for MachineClaimsJson {
    fn from(claims: Claims) -> Self {
        MachineClaimsJson {
            weight_reducing: Some(claims.weight_reducing),
            agrees_from: Some(Bound(claims.agrees_from as u64)),
            // `claims` may have a second bound on the visits, for short words, but JSON has a field
            // for only one. It gets the greater of the two.
            visits: claims.visits_on_all_words().and_then(Bound::unless_saturated),
            blank_cells: claims.blank_cells.and_then(Bound::unless_saturated),
            states: claims.states.and_then(Bound::unless_saturated),
            symbols: claims.symbols.and_then(Bound::unless_saturated),
        }
    }
}

/// The claims of an automaton that an outside command gives as its answer. hennie reads these
/// claims, and never writes them.
#[derive(Default, Deserialize)]
#[serde(deny_unknown_fields, default, expecting = "an object of claims")]
pub(super) struct AutomatonClaimsJson {
    deterministic: Option<bool>,
    /// Whether the automaton is a DFA with the fewest states, with or without one dead state.
    minimal: Option<bool>,
    /// Whether the automaton has no endless run on any word.
    halting: Option<bool>,
    states: Option<Bound>,
    agrees_from: Option<Bound>,
}

impl AutomatonClaimsJson {
    /// The claims of an automaton of this `kind`. The kinds `dfa` and `2dfa` claim determinism,
    /// unless the field `deterministic` says otherwise.
    pub fn into_claims(self, kind: Kind) -> Claims {
        let deterministic = self.deterministic.unwrap_or(kind.is_deterministic());
        let minimal = self.minimal.unwrap_or(false);
        let halting = self.halting.unwrap_or(false);
        Claims {
            // The order is that of the variants of `ClaimedShape`.
            shapes: [deterministic, minimal, halting],
            states: self.states.map(Bound::value),
            agrees_from: self.agrees_from.map_or(0, Bound::to_length),
            ..Claims::ONLY_AGREEMENT
        }
    }
}

/// A natural number in a claim. It may be written as a float, such as `1e30`.
///
/// A number that is too large for 64 bits *saturates*, which means that it becomes `u64::MAX`. That
/// changes no verdict, since no run could reach either number.
#[derive(Clone, Copy, Serialize, Deserialize)]
#[serde(try_from = "Number")]
struct Bound(u64);

impl Bound {
    /// The bound to write for `value`. A value that has saturated is not the real bound, so none is
    /// written for it.
    fn unless_saturated(value: u64) -> Option<Bound> {
        if value == u64::MAX { None } else { Some(Bound(value)) }
    }

    fn value(self) -> u64 {
        self.0
    }

    /// The number as the length of a word.
    fn to_length(self) -> usize {
        usize::try_from(self.0).unwrap_or(usize::MAX)
    }
}

impl TryFrom<Number> for Bound {
    type Error = String;

    fn try_from(number: Number) -> Result<Self, String> {
        if let Some(exact) = number.as_u64() {
            return Ok(Bound(exact));
        }
        match number.as_f64() {
            // The cast from a float saturates.
            Some(float) if float >= 0.0 && float.fract() == 0.0 => Ok(Bound(float as u64)),
            _ => Err(format!("{number} is not a natural number")),
        }
    }
}
