//! `hennie list`: prints the built-in constructions and lemmas, with what each claims.
//!
//! The text has a glossary, a table of what each construction takes and gives, a table of how its
//! machines grow with the automaton's number of states n, and the names of the parts of the proofs.
//! Each row comes from a construction's [`Profile`], and `--json` prints the profiles whole.

use serde_json::json;

use super::help::GLOSSARY;
use super::result::CliResult;
use super::terminal::{self, JSON_VERSION};
use crate::check::AnySubject;
use crate::construction::{Profile, SizeFormulas};
use crate::format::columns::wrapped;
use crate::report::Grid;
use crate::search::ExitStatus;
use crate::subjects;

/// The text below the table of what each construction takes and gives.
const MODELS_LEGEND: &str = "A refuted construction is known to be wrong, and runs only when it \
    is named. C is the number of blank cells that the given machine uses. γ and τ are the two \
    tables in which a machine keeps what a 2NFA can do on the letters so far. The lean machines \
    update them in a way that is not in the paper.";

/// The text below the table of growth.
const GROWTH_LEGEND: &str = "This is how each machine grows with n. Where the paper states a looser \
    bound than ours, that follows in brackets, and poly. is its \"polynomial\". A visit is one step \
    taken on a cell. The symbols include those that count the visits, by Lemma 1. The machines of \
    Theorem 4 and Section 5 keep to their visits on long words only. `hennie list --json` gives the \
    declared polynomials.";

pub(super) fn run(as_json: bool) -> CliResult<ExitStatus> {
    let mut profiles: Vec<_> = subjects::subjects().iter().map(AnySubject::profile).collect();
    // The refuted constructions, which are known to be wrong, come last.
    profiles.sort_by_key(|profile| profile.refuted);
    let proof_steps: Vec<_> = subjects::proof_steps().iter().map(AnySubject::name).collect();

    if as_json {
        let document = json!({
            "version": JSON_VERSION,
            "constructions": profiles,
            "steps_of_proofs": proof_steps,
        });
        terminal::print_json(&document)?;
    } else {
        terminal::print_lines(text_lines(&profiles, &proof_steps))?;
    }
    Ok(ExitStatus::Holds)
}

/// The whole text, with an empty line between its four paragraphs. The tables are fitted to the
/// terminal's width.
fn text_lines(profiles: &[&Profile], proof_steps: &[&str]) -> Vec<String> {
    let models_header = ["construction", "takes", "gives"];
    let models = Grid::new(&models_header, profiles.iter().copied().map(models_row));
    let growth_header = ["construction", "from", "states", "symbols", "visits"];
    let growth = Grid::new(&growth_header, profiles.iter().copied().map(growth_row));
    let about_proof_steps = format!(
        "`verify` also checks the steps of each proof, and `-c` takes their names: {}.",
        proof_steps.join(", ")
    );
    let paragraphs = [
        vec![GLOSSARY.to_owned()],
        [models.fitted_lines(), wrap_unindented(MODELS_LEGEND)].concat(),
        [growth.fitted_lines(), wrap_unindented(GROWTH_LEGEND)].concat(),
        wrap_unindented(&about_proof_steps),
    ];
    let empty_line = String::new();
    paragraphs.join(&empty_line)
}

fn wrap_unindented(text: &str) -> Vec<String> {
    let indent = "";
    wrapped(text, indent, indent)
}

/// The row that says which kind of input a construction takes, and which kind of machine it gives.
fn models_row(profile: &Profile) -> Vec<String> {
    let gives = if profile.refuted { "(refuted)" } else { profile.gives };
    vec![profile.name.clone(), profile.takes.to_owned(), gives.to_owned()]
}

/// The row that says which part of the paper a construction comes from, and how its states, symbols
/// and visits grow. Those last three cells are left out if the construction declares no bounds in
/// terms of n.
fn growth_row(profile: &Profile) -> Vec<String> {
    let mut row = vec![profile.name.clone(), profile.source.to_owned()];
    if let (Some(declared), Some(stated)) = (profile.declared_growth(), profile.stated_growth()) {
        row.extend(growth_cells(&declared, &stated));
    }
    row
}

/// The cells for states, symbols and visits, in the order of the table's header.
fn growth_cells(declared: &SizeFormulas, stated: &SizeFormulas) -> [String; 3] {
    [
        growth_cell(&declared.states, &stated.states),
        growth_cell(&declared.symbols, &stated.symbols),
        growth_cell(&declared.visits, &stated.visits),
    ]
}

/// The order of growth that hennie's code has `declared`, such as O(n²). If the paper has `stated`
/// another, that follows in brackets.
fn growth_cell(declared: &str, stated: &str) -> String {
    if declared == stated {
        declared.to_owned()
    } else {
        format!("{declared} [{}]", stated.replace("polynomial", "poly."))
    }
}
