//! `hennie list`

use serde::Serialize;
use serde_json::json;

use super::options::Common;
use super::{Result, Status, terminal};
use crate::automaton::Kind;
use crate::check::Subject;
use crate::construction::Stated;
use crate::report::text::Grid;

#[derive(Serialize)]
struct Entry {
    name: &'static str,
    source: &'static str,
    takes: &'static str,
    kind: Option<Kind>,
    gives: &'static str,
    refuted: bool,
    branches: &'static [&'static str],
    stated: Option<Orders>,
    declared: Option<Orders>,
    agrees_from: Option<String>,
    blank_cells: Option<String>,
}

#[derive(Serialize)]
struct Orders {
    states: String,
    symbols: String,
    visits: String,
}

fn entry(subject: Subject<'static>) -> Entry {
    let theorem = if let Subject::Theorem(theorem) = subject { Some(theorem) } else { None };
    let orders = |[states, symbols, visits]: [String; 3]| Orders { states, symbols, visits };
    Entry {
        name: subject.name(),
        source: subject.source(),
        takes: subject.input_description(),
        kind: subject.kind(),
        gives: theorem
            .map(|theorem| theorem.gives)
            .or(subject.lemma().map(|lemma| lemma.gives()))
            .unwrap_or_default(),
        refuted: subject.is_refuted(),
        branches: subject.branches(),
        stated: subject.bounds().map(|(_, stated)| {
            orders([stated.states, stated.symbols, stated.visits].map(Stated::show))
        }),
        declared: subject.bounds().map(|(size, _)| {
            orders([size.states, size.symbols, size.visits].map(|poly| poly.to_string()))
        }),
        agrees_from: theorem.map(|theorem| theorem.bounds.agrees_from.to_string()),
        blank_cells: theorem
            .map(|theorem| (theorem.bounds.blanks.0 + theorem.bounds.blanks.1).to_string()),
    }
}

pub(super) fn run(common: &Common) -> Result<Status> {
    let mut entries: Vec<_> = Subject::all().map(entry).collect();
    entries.sort_by_key(|entry| entry.refuted);
    if common.json {
        return terminal::json(&json!({"version": 1, "constructions": entries}))
            .map(|()| Status::Holds);
    }
    let row = |entry: &Entry| {
        let (states, visits) =
            entry.stated.as_ref().map_or(("", ""), |stated| (&stated.states, &stated.visits));
        let gives = if entry.refuted { "refuted; runs only when named" } else { entry.gives };
        [entry.name, entry.source, entry.takes, gives, states, visits].map(str::to_owned).to_vec()
    };
    let mut lines =
        Grid::new(&["name", "from", "takes", "gives", "states", "visits"], entries.iter().map(row))
            .lines();
    lines.push("\nThe two DHMs have their visit bound on long words only. `hennie bounds` gives the declared polynomials.".to_owned());
    terminal::lines(lines).map(|()| Status::Holds)
}
