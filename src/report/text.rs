//! Evidence and growth for a terminal. They have ANSI colours, for the caller to strip where they are not wanted.

use anstyle::{AnsiColor, Style};
use itertools::Itertools;

use super::grid::Grid;
use super::summary;
use crate::check::{Assessment, Evidence, Property, Status, Verdict};
use crate::format::columns::{WIDTH, wrapped, wrapped_to};
use crate::format::text::{grouped, visible};
use crate::search::growth::{Growth, Point, Quantity};

/// `text` in the colour of `verdict`.
pub fn styled(verdict: Verdict, text: &str) -> String {
    let style = match verdict {
        Verdict::Holds => AnsiColor::Green.on_default(),
        Verdict::Fails => AnsiColor::Red.on_default().bold(),
        Verdict::Undecided => AnsiColor::Yellow.on_default(),
    };
    format!("{style}{text}{style:#}")
}

/// For each property that is claimed, what has been established about it. The lines leave room for an indent.
pub fn evidence_lines(evidence: &Evidence) -> Vec<String> {
    let claimed =
        evidence.assessments().filter(|(_, assessment)| assessment.status != Status::NotClaimed);
    let lines = |(property, assessment): (Property, Assessment)| {
        let name = format!("{:<17}", property.to_string());
        wrapped_to(
            WIDTH - 2,
            &visible(&summary::in_words(&assessment)),
            &name,
            &" ".repeat(name.len()),
        )
    };
    claimed.flat_map(lines).collect()
}

/// What `hennie bounds` prints for one subject.
pub fn growth_lines(growth: &Growth) -> Vec<String> {
    let summary = growth.quantities().map(|(what, quantity): (&str, &Quantity)| {
        let fitted = match (quantity.fitted_base, quantity.fitted_exponent) {
            (Some(base), _) => format!("{base:.2}ⁿ"),
            (None, exponent) => exponent.map_or("–".to_owned(), |k| format!("n^{k:.2}")),
        };
        let top = quantity.top_exponent.filter(|_| quantity.fitted_base.is_none());
        let top = top.map(|k| format!("n^{k:.2}")).unwrap_or_default();
        let parts = [
            ("stated", &quantity.stated),
            ("fitted", &fitted),
            ("top", &top),
            ("declared", &quantity.declared),
        ];
        let known = parts.iter().filter(|(_, formula)| !formula.is_empty());
        let formulas = known.map(|(name, formula)| format!("{name} {formula}")).join(", ");
        wrapped(&formulas, &format!("{what:<9}"), &" ".repeat(9))
    });
    let points =
        itertools::izip!(&growth.visits.points, &growth.states.points, &growth.symbols.points);
    let row = |(visits, states, symbols): (&Point, &Point, &Point)| {
        let slack = visits
            .measured
            .filter(|_| visits.declared < u64::MAX)
            .map(|found| visits.declared as f64 / found as f64);
        vec![
            visits.n.to_string(),
            measured(visits),
            declared(visits),
            slack.map_or("–".to_owned(), |slack| format!("{slack:.1}")),
            measured(states),
            declared(states),
            measured(symbols),
            declared(symbols),
        ]
    };
    let header = ["n", "visits", "declared", "ratio", "states", "declared", "symbols", "declared"];
    let bold = Style::new().bold();
    let mut lines = vec![format!("{bold}{}{bold:#}", visible(&growth.name))];
    lines.extend(summary.into_iter().flatten());
    lines.extend(
        growth
            .grows_with_the_word
            .iter()
            .flat_map(|growing| wrapped(&visible(&growing.to_string()), "", "  ")),
    );
    lines.extend(Grid::new(&header, points.map(row)).fitted_lines());
    lines.push(String::new());
    lines
}

fn declared(point: &Point) -> String {
    if point.declared == u64::MAX { "–".to_owned() } else { grouped(point.declared) }
}

fn measured(point: &Point) -> String {
    match point.measured {
        None => "–".to_owned(),
        Some(found) if point.from_single_letters => format!("* {}", grouped(found)),
        Some(found) if point.exact => grouped(found),
        Some(found) => format!("≥ {}", grouped(found)),
    }
}
