//! `hennie list`

use hennie::report::Grid;
use hennie::{AnySubject, ExitStatus, Profile};
use serde_json::json;

use super::options::Common;
use super::{Result, terminal};

const LEGEND: &str = "
The symbols include Lemma 1's counters. The two DHMs have their visit bound on long words only.
`hennie list --json` gives the declared polynomials.";

pub(super) fn run(common: &Common) -> Result<ExitStatus> {
    let mut profiles: Vec<_> = hennie::subjects().iter().map(AnySubject::profile).collect();
    profiles.sort_by_key(|profile| profile.refuted);
    if common.json {
        terminal::json(&json!({"version": 1, "constructions": profiles}))?;
    } else {
        let header = ["name", "from", "takes", "gives", "states", "symbols", "visits"];
        let grid = Grid::new(&header, profiles.into_iter().map(row));
        terminal::lines(grid.lines().into_iter().chain([LEGEND.to_owned()]))?;
    }
    Ok(ExitStatus::Holds)
}

fn row(profile: &Profile) -> Vec<String> {
    let gives = if profile.refuted { "refuted; runs only when named" } else { profile.gives };
    let mut row = [&profile.name, profile.source, profile.takes, gives].map(str::to_owned).to_vec();
    if let Some(stated) = profile.stated() {
        row.extend([stated.states, stated.symbols, stated.visits]);
    }
    row
}
