//! `hennie list`

use serde_json::json;

use super::help::GLOSSARY;
use super::result::CliResult;
use super::terminal;
use crate::check::AnySubject;
use crate::construction::{Profile, SizeFormulas};
use crate::format::columns::wrapped;
use crate::report::Grid;
use crate::search::ExitStatus;

const MODELS_LEGEND: &str = "A refuted construction is known to be wrong, and runs only when it \
    is named. C is the number of blank cells that the given machine uses. γ and τ are the two \
    tables in which a machine keeps what a 2NFA can do on the letters so far. The lean machines \
    update them in a way that is not in the paper.";

const GROWTH_LEGEND: &str = "This is how each machine grows with n. Where the paper states a looser \
    bound than ours, that follows in brackets, and poly. is its \"polynomial\". A visit is one step \
    taken on a cell. The symbols include those that count the visits, by Lemma 1. The machines of \
    Theorem 4 and Section 5 keep to their visits on long words only. `hennie list --json` gives the \
    declared polynomials.";

pub(super) fn run(as_json: bool) -> CliResult<ExitStatus> {
    let mut profiles: Vec<_> =
        crate::subjects::subjects().iter().map(AnySubject::profile).collect();
    profiles.sort_by_key(|profile| profile.refuted);
    let steps: Vec<_> = crate::subjects::proof_steps().iter().map(AnySubject::name).collect();
    if as_json {
        terminal::print_json(
            &json!({"version": 1, "constructions": profiles, "steps_of_proofs": steps}),
        )?;
        return Ok(ExitStatus::Holds);
    }
    let with_legend = |grid: Grid, legend| [grid.fitted_lines(), wrapped(legend, "", "")].concat();
    let models =
        Grid::new(&["construction", "takes", "gives"], profiles.iter().copied().map(models));
    let header = ["construction", "from", "states", "symbols", "visits"];
    let growth = Grid::new(&header, profiles.into_iter().map(growth));
    let paragraphs = [
        vec![GLOSSARY.to_owned()],
        with_legend(models, MODELS_LEGEND),
        with_legend(growth, GROWTH_LEGEND),
        wrapped(
            &format!(
                "`verify` also checks the steps of each proof, and `-c` takes their names: {}.",
                steps.join(", ")
            ),
            "",
            "",
        ),
    ];
    terminal::print_lines(paragraphs.join(&String::new())).map(|()| ExitStatus::Holds)
}

fn models(profile: &Profile) -> Vec<String> {
    let gives = if profile.refuted { "(refuted)" } else { profile.gives };
    [&profile.name, profile.takes, gives].map(str::to_owned).to_vec()
}

fn growth(profile: &Profile) -> Vec<String> {
    let in_order = |orders: SizeFormulas| [orders.states, orders.symbols, orders.visits];
    let [ours, stated] = [profile.declared_growth(), profile.stated_growth()]
        .map(|orders| orders.into_iter().flat_map(in_order));
    let orders = ours.zip(stated).map(|(ours, stated)| match ours == stated {
        true => ours,
        false => format!("{ours} [{}]", stated.replace("polynomial", "poly.")),
    });
    [profile.name.clone(), profile.source.to_owned()].into_iter().chain(orders).collect()
}
