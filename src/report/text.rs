//! Reports for a terminal. They have ANSI colours, for the caller to strip where they are not wanted.

use anstyle::{AnsiColor, Style};
use itertools::Itertools;

use super::grid::Grid;
use super::summary;
use super::tables::{self, Table};
use crate::check::{Assessment, Evidence, Property, Status, Verdict};
use crate::format::columns::{WIDTH, fits, wrapped, wrapped_to};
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
    /// The lines that `hennie verify` prints, with ANSI colours. The answer comes first.
    pub fn lines(&self) -> Vec<String> {
        let coloured = |verdict, text: &str, rest| {
            wrapped(&visible(text), "", rest).iter().map(|line| styled(verdict, line)).collect()
        };
        let split = |text: String| text.lines().map(str::to_owned).collect_vec();
        let mut paragraphs = vec![coloured(self.tone(), &self.headline(), "")];
        paragraphs.extend(self.counterexamples().map(ToString::to_string).map(split));
        let suspects = self.findings().iter().filter_map(Findings::suspect);
        paragraphs.extend(suspects.map(ToString::to_string).map(split));
        let reasons = self.findings().iter().flat_map(summary::reasons);
        paragraphs.extend(reasons.map(|reason| coloured(Verdict::Undecided, &reason, "  ")));
        paragraphs.push(with_legend(self.verdict_lines(), summary::CASE_LEGEND));
        let evidence = with_legend(self.evidence_grid(), EVIDENCE_LEGEND);
        if !self.findings().iter().all(Findings::is_a_step) {
            paragraphs.push([vec!["Evidence for each property:".to_owned()], evidence].concat());
        }
        paragraphs.extend(tables::reach(self).map(table_lines));
        paragraphs.extend(self.discovery().map(|discovery| {
            with_legend(wrapped(&summary::discovery(discovery), "", ""), summary::FEATURE_LEGEND)
        }));
        paragraphs.join(&String::new())
    }

    /// The further lines of `--details`: the work that was done, and what the cases were like.
    pub fn detail_lines(&self) -> Vec<String> {
        let paragraph = |table| [vec![String::new()], table_lines(table)].concat();
        tables::details(self).flat_map(paragraph).collect()
    }

    /// A caveat that does not fit beside its verdict goes below it.
    fn verdict_lines(&self) -> Vec<String> {
        let row = |own: &Findings| {
            let counts = [own.inputs(), own.cases(), own.skipped()].map(grouped);
            let names = [own.name(), summary::source(own)].map(str::to_owned);
            names.into_iter().chain(counts).chain([own.verdict().to_string()]).collect()
        };
        let header = ["construction", "from", "automata", "cases", "skipped", "verdict"];
        let mut grid = Grid::new(&header, self.findings().iter().map(row));
        if !fits(&grid.lines(), WIDTH) {
            grid.rows.iter_mut().chain([&mut grid.header]).for_each(|row| drop(row.remove(1)));
        }
        let mut rows = grid.lines().into_iter();
        let mut lines = rows.next().into_iter().collect_vec();
        for (row, findings) in rows.zip(self.findings()) {
            let (verdict, name) = (findings.verdict(), findings.verdict().to_string());
            let row = format!("{}{}", row.trim_end_matches(&name), styled(verdict, &name));
            let Some(caveats) = summary::caveats(findings) else {
                lines.push(row);
                continue;
            };
            let beside = [format!("{row} {}", visible(&caveats))];
            if fits(&beside, WIDTH) {
                lines.extend(beside);
            } else {
                lines.extend([vec![row], wrapped(&visible(&caveats), "  ", "  ")].concat());
            }
        }
        lines
    }

    /// A row for each subject and a column for each property.
    fn evidence_grid(&self) -> Vec<String> {
        let of_whole_runs = || {
            Property::ALL
                .iter()
                .filter(|property| !matches!(property, Property::Invariant | Property::Walks))
        };
        let row = |findings: &Findings| {
            let cells =
                of_whole_runs().map(|&property| in_four_columns(&findings.evidence().of(property)));
            [findings.name().to_owned()].into_iter().chain(cells).collect()
        };
        let on_two_lines = |property: &Property| property.to_string().replace('-', "-\n");
        let names = of_whole_runs().map(on_two_lines).collect_vec();
        let header = ["construction"].into_iter().chain(names.iter().map(String::as_str));
        Grid::new(&header.collect_vec(), self.findings().iter().map(row)).fitted(|at| at > 0)
    }
}

const EVIDENCE_LEGEND: &str = "A number counts the cases on which a property could have failed, \
    with k for thousands. `all` is proved for all words, ? is undecided, and – is not claimed.";

/// Counts are rounded down, so that none says too much.
fn in_four_columns(assessment: &Assessment) -> String {
    match (assessment.status, assessment.cases) {
        (Status::Sampled, cases @ ..10_000) => cases.to_string(),
        (Status::Sampled, cases @ ..1_000_000) => format!("{}k", cases / 1_000),
        (Status::Sampled, cases @ ..1_000_000_000) => format!("{}M", cases / 1_000_000),
        (Status::Sampled, cases) => format!("{}G", cases / 1_000_000_000),
        (Status::Proved, _) => "all".to_owned(),
        (Status::Failed, _) => "FAIL".to_owned(),
        (Status::Undecided, _) => "?".to_owned(),
        (Status::NotClaimed, _) => "–".to_owned(),
    }
}

fn with_legend(table: Vec<String>, legend: &str) -> Vec<String> {
    let dim = Style::new().dimmed();
    let legend = wrapped(legend, "", "").into_iter().map(|line| format!("{dim}{line}{dim:#}"));
    table.into_iter().chain(legend).collect()
}

fn table_lines(Table { title, legend, grid }: Table) -> Vec<String> {
    [vec![format!("{title}:")], with_legend(grid.fitted_lines(), legend)].concat()
}

/// For each property that is claimed, what has been established about it. The lines leave room for an indent.
pub fn evidence_lines(evidence: &Evidence) -> Vec<String> {
    let claimed = evidence.assessments().filter(|(_, own)| own.status != Status::NotClaimed);
    let lines = |(property, own): (Property, Assessment)| {
        let name = format!("{:<17}", property.to_string());
        wrapped_to(WIDTH - 2, &visible(&summary::in_words(&own)), &name, &" ".repeat(name.len()))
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
