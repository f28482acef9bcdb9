//! Reports for a terminal. They have ANSI colours, for the caller to strip where they are not wanted.

use anstyle::{AnsiColor, Style};

use super::grid::Grid;
use super::summary;
use crate::check::{Evidence, Status, Verdict};
use crate::format::text::{grouped, visible};
use crate::growth::{Growth, Point, Quantity};
use crate::search::{Findings, Report};

/// `text` in the colour of `verdict`.
pub fn styled(verdict: Verdict, text: &str) -> String {
    let style = match verdict {
        Verdict::Holds => AnsiColor::Green.on_default(),
        Verdict::Fails => AnsiColor::Red.on_default().bold(),
        Verdict::Undecided => AnsiColor::Yellow.on_default(),
    };
    format!("{style}{text}{style:#}")
}

impl Report {
    /// The lines that `hennie verify` prints, with ANSI colours.
    pub fn lines(&self) -> Vec<String> {
        let suspects = self.findings().iter().filter_map(Findings::suspect);
        let mut lines: Vec<_> = self.counterexamples().map(ToString::to_string).collect();
        lines.extend(suspects.map(ToString::to_string));

        let mut evidence = summary::evidence(self).lines();
        evidence.push(summary::EVIDENCE_LEGEND.to_owned());
        let tables = [summary::reach(self), summary::tested(self)];
        let tables = tables.into_iter().filter(|grid| grid.0.len() > 1).map(Grid::lines);
        let reasons = self.findings().iter().flat_map(summary::reasons);
        let reasons = reasons.map(|reason| styled(Verdict::Undecided, &visible(&reason))).collect();
        let paragraphs =
            [self.verdict_lines(), evidence].into_iter().chain(tables).chain([reasons]);
        for paragraph in paragraphs.filter(|paragraph| !paragraph.is_empty()) {
            lines.extend(paragraph);
            lines.push(String::new());
        }
        lines.push(styled(self.tone(), &self.headline()));
        lines
    }

    fn verdict_lines(&self) -> Vec<String> {
        let mut lines = summary::verdicts(self).lines();
        for (line, findings) in lines.iter_mut().skip(1).zip(self.findings()) {
            let verdict = summary::verdict_with_caveats(findings);
            if let Some(counts) = line.strip_suffix(&verdict) {
                *line = format!("{counts}{}", styled(findings.verdict(), &verdict));
            }
        }
        lines
    }
}

/// A line for each property that is claimed, with what has been established about it.
pub fn evidence_lines(evidence: &Evidence) -> Vec<String> {
    let claimed = evidence.assessments().filter(|(_, own)| own.status != Status::NotClaimed);
    let line = |(property, own)| {
        format!("{:<15}  {}", format!("{property}"), visible(&summary::in_words(&own)))
    };
    claimed.map(line).collect()
}

/// What `hennie bounds` prints for one subject.
pub fn growth_lines(growth: &Growth) -> Vec<String> {
    let summary = growth.quantities().map(|(what, quantity): (&str, &Quantity)| {
        let fitted = match (quantity.fitted_base, quantity.fitted_exponent) {
            (Some(base), _) => format!("{base:.2}ⁿ"),
            (None, exponent) => exponent.map_or("–".to_owned(), |k| format!("n^{k:.2}")),
        };
        vec![what.to_owned(), quantity.stated.clone(), fitted, quantity.declared.clone()]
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
    let tables = [
        Grid::new(&["", "stated", "fitted", "declared"], summary).lines(),
        Grid::new(&header, points.map(row)).lines(),
    ];
    let bold = Style::new().bold();
    let mut lines = vec![format!("{bold}{}{bold:#}", visible(&growth.name))];
    lines.extend(tables.concat().iter().map(|line| format!("  {line}")));
    lines.push(String::new());
    lines
}

fn declared(point: &Point) -> String {
    if point.declared == u64::MAX { "–".to_owned() } else { grouped(point.declared) }
}

fn measured(point: &Point) -> String {
    match point.measured {
        None => "–".to_owned(),
        Some(found) if point.exact => grouped(found),
        Some(found) => format!("≥ {}", grouped(found)),
    }
}
