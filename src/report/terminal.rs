//! A search's [`Report`] as text for a terminal.
//!
//! [`Report::lines`] gives the short text that is always printed: the headline, whatever failed or
//! is undecided, and the main tables. [`Report::detail_lines`] gives the further tables that
//! `--details` asks for. The sentences come from [`summary`](super::summary), and most of the
//! further tables from [`tables`], since the web page shows those too.
//!
//! An *open item* is work that the user asked for, and that has neither held nor failed. A *caveat*
//! is something that a verdict does not cover. A *long search* is a campaign, or a search with
//! `--until-quiet`. Only a long search counts the features of its cases, and so has a
//! [`Report::discovery`], which says how often a case still showed a new one.
//!
//! A table is *fitted* to the terminal: if it is too wide, its columns are put closer together, or
//! it is cut into *blocks* of columns that are printed one below another.

use itertools::Itertools;

use super::grid::{Grid, GridAlignment, NO_VALUE};
use super::summary::features::{FEATURE_LEGEND, discovery_paragraph};
use super::summary::overall::claim_sentences;
use super::summary::property::{property_label, status_label};
use super::summary::subject::{CASE_LEGEND, lemma_1_sentence, source_label, verdict_label};
use super::tables::{self, CountsTable};
use super::terminal_style::{
    display_lines, headline_lines, join_paragraphs, sentence_lines, with_legend,
};
use crate::check::{Assessment, Property, Status, Verdict};
use crate::format::columns::wrapped;
use crate::format::text::format_number;
use crate::search::{Findings, Report};

/// The properties that the overview has a column for, each with the column's name. They are the
/// ones that the paper's theorems are about.
const OVERVIEW_COLUMNS: [(Property, &str); 5] = [
    (Property::Agreement, "agree-\nment"),
    (Property::WeightReducing, "reduces\nweight"),
    (Property::EndMarkers, "end-\nmarkers"),
    (Property::VisitBound, "visit bound"),
    (Property::Size, "size"),
];

/// The index of the column "from", which says where in the paper a subject comes from.
const SOURCE_COLUMN: usize = 1;

const OVERVIEW_LEGEND: &str = "Sampled means that it held on the words tried, and proved that it holds on all \
    words of each automaton tried. A dash means that nothing is claimed. A percentage is the most of its \
    bound that any case used.";

const EVIDENCE_LEGEND: &str = "A number counts the cases on which a property could have failed. The \
    word `all` means that it is proved for all words, a question mark that it is undecided, and a dash that \
    it is not claimed.";

impl Report {
    /// The lines that `hennie verify` prints, with ANSI colours. The headline comes first.
    pub(crate) fn lines(&self) -> Vec<String> {
        let mut opening = headline_lines(self.headline_verdict(), &self.headline());
        // Each claim that the user added gets a sentence on how it fared.
        for sentence in claim_sentences(self) {
            let first_indent = "";
            let later_indent = "  ";
            opening.extend(wrapped(&sentence, first_indent, later_indent));
        }
        let mut paragraphs = vec![opening];

        // What failed, or may never halt.
        for counterexample in self.counterexamples() {
            paragraphs.push(display_lines(counterexample));
        }
        for possible_hang in self.findings().iter().filter_map(Findings::possible_hang) {
            paragraphs.push(display_lines(possible_hang));
        }

        if let Some(table) = tables::theorems_table(self) {
            paragraphs.push(table_lines(&table));
        }

        // The table of all subjects, with what its verdicts do not cover.
        let mut overview = overview_lines(self);
        for sentence in self.findings().iter().filter_map(lemma_1_sentence) {
            overview.extend(sentence_lines(&sentence));
        }
        paragraphs.push(with_legend(overview, OVERVIEW_LEGEND));

        let gaps = self.gaps();
        for (title, list) in [("Left open:", gaps.left_open), ("Not covered:", gaps.not_covered)] {
            if !list.gaps.is_empty() {
                let items = list.sentences().into_iter().flat_map(|it| wrapped(&it, "- ", "  "));
                paragraphs.push([title.to_owned()].into_iter().chain(items).collect());
            }
        }

        // How far a long search has got.
        if let Some(table) = sizes_table_of_a_long_search(self) {
            paragraphs.push(table_lines(&table));
        }
        if let Some(discovery) = self.discovery() {
            let no_indent = "";
            let lines = wrapped(&discovery_paragraph(discovery), no_indent, no_indent);
            paragraphs.push(with_legend(lines, FEATURE_LEGEND));
        }
        join_paragraphs(&paragraphs)
    }

    /// The lines that `--details` prints after [`Report::lines`]: the counts behind each property,
    /// and what the cases were like.
    pub(crate) fn detail_lines(&self) -> Vec<String> {
        // An empty first paragraph makes the details begin with an empty line.
        let mut paragraphs = vec![Vec::new(), with_legend(case_count_lines(self), CASE_LEGEND)];

        // The table of evidence is about whole runs, which the steps of proofs do not have.
        if !self.findings().iter().all(Findings::is_a_proof_step) {
            let mut lines = vec!["Evidence for each property:".to_owned()];
            lines.extend(evidence_table_lines(self));
            paragraphs.push(with_legend(lines, EVIDENCE_LEGEND));
        }

        let already_shown = [tables::theorems_table(self), sizes_table_of_a_long_search(self)];
        for table in tables::all_tables(self) {
            if !already_shown.iter().flatten().any(|shown| shown.title == table.title) {
                paragraphs.push(table_lines(&table));
            }
        }
        join_paragraphs(&paragraphs)
    }
}

/// The table of how large the checked inputs and words have been, if the search is a long one.
/// Reaching far is the point of a long search, so its report has this table even without
/// `--details`.
fn sizes_table_of_a_long_search(report: &Report) -> Option<CountsTable> {
    let is_long = report.discovery().is_some();
    if is_long { tables::sizes_table(report) } else { None }
}

/// The lines that show a report's table of counts on the terminal: its title, rows and legend.
fn table_lines(table: &CountsTable) -> Vec<String> {
    let mut lines = vec![format!("{}:", table.title)];
    lines.extend(table.grid.fitted_lines());
    with_legend(lines, table.legend)
}

/// The main table, with a row for each subject and the status of each of [`OVERVIEW_COLUMNS`].
fn overview_lines(report: &Report) -> Vec<String> {
    // The verdicts get a column only where the five properties may not tell them. A subject can
    // fail or be undecided on some other property, and a proof step has none of the five.
    let shows_verdicts = report
        .findings()
        .iter()
        .any(|findings| findings.verdict() != Verdict::Holds || findings.is_a_proof_step());

    let mut header = vec!["construction", "from"];
    header.extend(OVERVIEW_COLUMNS.map(|(_, name)| name));
    if shows_verdicts {
        header.push("verdict");
    }

    let mut rows = Vec::new();
    for findings in report.findings() {
        let mut row = vec![findings.name().to_owned(), source_label(findings).to_owned()];
        for (property, _) in OVERVIEW_COLUMNS {
            row.push(overview_cell(&findings.evidence().of(property)));
        }
        if shows_verdicts {
            row.push(verdict_label(findings));
        }
        rows.push(row);
    }
    drop_sources_if_too_wide(Grid::new(&header, rows)).fitted_lines_with(GridAlignment::AllLeft)
}

/// A property's status. A bound that is not undecided also gets the greatest share of it that any
/// case used, as in "sampled  45%".
fn overview_cell(assessment: &Assessment) -> String {
    if assessment.status == Status::NotClaimed {
        return NO_VALUE.to_owned();
    }
    let status = status_label(assessment);
    let is_undecided = assessment.reason.is_some();
    if !is_undecided && let Some(nearest) = &assessment.nearest_to_bound {
        // "under 1%" is too wide for the column, so it becomes "<1%".
        let share = nearest.percent().replace("under ", "<");
        // The widths are those of "sampled" and "100%", so that the shares line up.
        return format!("{status:<7} {share:>4}");
    }
    status
}

/// A table with a row for each subject: how many inputs and cases it had, and its verdict.
fn case_count_lines(report: &Report) -> Vec<String> {
    let header = ["construction", "from", "automata", "cases", "skipped", "verdict"];
    let rows = report.findings().iter().map(|findings| {
        vec![
            findings.name().to_owned(),
            source_label(findings).to_owned(),
            format_number(findings.inputs()),
            format_number(findings.cases()),
            format_number(findings.skipped()),
            verdict_label(findings),
        ]
    });
    drop_sources_if_too_wide(Grid::new(&header, rows)).fitted_lines()
}

/// Removes the [`SOURCE_COLUMN`] from `grid`, if the grid is too wide for the terminal with it.
fn drop_sources_if_too_wide(mut grid: Grid) -> Grid {
    if !grid.fits_in_one_block() {
        grid.remove_column(SOURCE_COLUMN);
    }
    grid
}

/// A table with a row for each subject, and a column for each property of whole runs. `Invariant`
/// has no column, since it is about the steps of a proof, which have a table of their own.
fn evidence_table_lines(report: &Report) -> Vec<String> {
    let mut properties = Property::ALL.to_vec();
    properties.retain(|&property| property != Property::Invariant);

    let names = properties.iter().map(|&property| narrow_column_name(property)).collect_vec();
    let mut header = vec!["construction"];
    header.extend(names.iter().map(String::as_str));

    let mut rows = Vec::new();
    for findings in report.findings() {
        let mut row = vec![findings.name().to_owned()];
        for &property in &properties {
            row.push(evidence_cell(&findings.evidence().of(property)));
        }
        rows.push(row);
    }
    Grid::new(&header, rows).fitted_lines_with(GridAlignment::AllButFirstRight)
}

/// The heading of `property`'s column in a table. It has a line break at each hyphen or space, to
/// keep the column narrow.
fn narrow_column_name(property: Property) -> String {
    property_label(property).replace('-', "-\n").replace(' ', "\n")
}

/// A property's evidence in a few characters, which [`EVIDENCE_LEGEND`] explains.
fn evidence_cell(assessment: &Assessment) -> String {
    match assessment.status {
        Status::Sampled => format_number(assessment.cases),
        // The label may go on, as in "all from length 9".
        Status::Proved => status_label(assessment).replace("proved", "all"),
        Status::Failed => "FAIL".to_owned(),
        Status::Undecided => "?".to_owned(),
        Status::NotClaimed => NO_VALUE.to_owned(),
    }
}
