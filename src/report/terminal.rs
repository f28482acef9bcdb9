//! A search's report in a terminal: the answer and one table, and then on request the details.

use anstyle::Style;
use itertools::Itertools;

use super::grid::Grid;
use super::summary;
use super::tables::{self, CountsTable};
use super::text::styled;
use crate::check::{Assessment, Property, Status, Verdict};
use crate::format::columns::wrapped;
use crate::format::text::{escape_invisible, format_number};
use crate::search::{Findings, Report};

/// The properties that the paper's theorems are about, with their columns' names.
const COLUMNS: [(Property, &str); 5] = [
    (Property::Agreement, "agree-\nment"),
    (Property::WeightReducing, "reduces\nweight"),
    (Property::EndMarkers, "end-\nmarkers"),
    (Property::VisitBound, "visit bound"),
    (Property::Size, "size"),
];

const LEGEND: &str = "Sampled means that it held on the words tried, and proved that it holds on all \
    words of each automaton tried. A dash means that nothing is claimed. A percentage is the most of its \
    bound that any case used.";

const EVIDENCE_LEGEND: &str = "A number counts the cases on which a property could have failed. The \
    word `all` means that it is proved for all words, a question mark that it is undecided, and a dash that \
    it is not claimed.";

impl Report {
    /// The lines that `hennie verify` prints, with ANSI colours. The answer comes first.
    pub(crate) fn lines(&self) -> Vec<String> {
        let coloured = |verdict, text: &str, rest| {
            wrapped(&escape_invisible(text), "", rest)
                .iter()
                .map(|line| styled(verdict, line))
                .collect()
        };
        let split = |text: String| text.lines().map(str::to_owned).collect_vec();
        let mut paragraphs: Vec<Vec<String>> = vec![coloured(self.tone(), &self.headline(), "")];
        paragraphs[0].extend(summary::claims(self).flat_map(|claim| wrapped(&claim, "", "  ")));
        paragraphs.extend(self.counterexamples().map(ToString::to_string).map(split));
        let suspects = self.findings().iter().filter_map(Findings::possible_hang);
        paragraphs.extend(suspects.map(ToString::to_string).map(split));
        let reasons = self.findings().iter().flat_map(summary::reasons);
        paragraphs.extend(reasons.map(|reason| coloured(Verdict::Undecided, &reason, "  ")));
        let open = self.open_sentences();
        if !open.is_empty() {
            let lines = open.iter().flat_map(|open| coloured(Verdict::Undecided, open, "  "));
            paragraphs.push(lines.collect());
        }
        let caveats = summary::all_caveats(self)
            .into_iter()
            .flat_map(|caveat| wrapped(&escape_invisible(&caveat), "", "  "));
        paragraphs.push(with_legend(self.overview().into_iter().chain(caveats).collect(), LEGEND));
        // A long search is there to reach far, so it says how far without being asked.
        paragraphs.extend(self.discovery().and_then(|_| tables::sizes(self)).map(table_lines));
        paragraphs.extend(self.discovery().map(|discovery| {
            with_legend(wrapped(&summary::discovery(discovery), "", ""), summary::FEATURE_LEGEND)
        }));
        paragraphs.join(&String::new())
    }

    /// A sentence on each of the first few open items. Errors are left out, since they go to
    /// standard error.
    fn open_sentences(&self) -> Vec<String> {
        // A longer list would push the answer off the screen.
        const MOST: usize = 5;
        let mut open = self.open_items();
        open.retain(|open| !open.is_an_error() && !summary::is_told_by_the_verdicts(open));
        let mut sentences = open.iter().take(MOST).map(ToString::to_string).collect_vec();
        if open.len() > MOST {
            let others = format_number((open.len() - MOST) as u64);
            sentences.push(format!("and {others} more, which --json and --html list"));
        }
        sentences
    }

    /// The further lines of `--details`: the counts behind each property, and what the cases were like.
    pub(crate) fn detail_lines(&self) -> Vec<String> {
        let mut paragraphs = vec![Vec::new(), with_legend(self.counts(), summary::CASE_LEGEND)];
        if !self.findings().iter().all(Findings::is_a_proof_step) {
            let evidence = with_legend(self.evidence_grid(), EVIDENCE_LEGEND);
            paragraphs.push([vec!["Evidence for each property:".to_owned()], evidence].concat());
        }
        let shown = self.discovery().and_then(|_| tables::sizes(self)).map(|table| table.title);
        let tables = tables::reach(self).chain(tables::details(self));
        paragraphs.extend(tables.filter(|table| Some(table.title) != shown).map(table_lines));
        paragraphs.join(&String::new())
    }

    /// A row for each subject. The verdict gets a column where the five properties may not tell it.
    fn overview(&self) -> Vec<String> {
        let is_plain = |findings: &Findings| {
            findings.verdict() == Verdict::Holds && !findings.is_a_proof_step()
        };
        let needs_verdicts = !self.findings().iter().all(is_plain);
        let row = |findings: &Findings| {
            let cell = |(property, _)| {
                let assessment = findings.evidence().of(property);
                let share =
                    assessment.nearest_to_bound.as_ref().filter(|_| assessment.reason.is_none());
                let share = share.map(|nearest| nearest.percent().replace("under ", "<"));
                match (assessment.status, share) {
                    (Status::NotClaimed, _) => "–".to_owned(),
                    (_, Some(share)) => format!("{:<7} {share:>4}", summary::status(&assessment)),
                    (_, None) => summary::status(&assessment),
                }
            };
            let mut row = vec![findings.name().to_owned(), summary::source(findings).to_owned()];
            row.extend(COLUMNS.map(cell));
            row.extend(needs_verdicts.then(|| summary::verdict(findings)));
            row
        };
        let mut header = vec!["construction", "from"];
        header.extend(COLUMNS.map(|(_, name)| name));
        header.extend(needs_verdicts.then_some("verdict"));
        narrowed(Grid::new(&header, self.findings().iter().map(row))).fitted(|_| false)
    }

    fn counts(&self) -> Vec<String> {
        let row = |findings: &Findings| {
            let counts =
                [findings.inputs(), findings.cases(), findings.skipped()].map(format_number);
            let names = [findings.name(), summary::source(findings)].map(str::to_owned);
            names.into_iter().chain(counts).chain([summary::verdict(findings)]).collect()
        };
        let header = ["construction", "from", "automata", "cases", "skipped", "verdict"];
        narrowed(Grid::new(&header, self.findings().iter().map(row))).fitted_lines()
    }

    /// A row for each subject and a column for each property.
    fn evidence_grid(&self) -> Vec<String> {
        let of_whole_runs =
            || Property::ALL.iter().filter(|&&property| property != Property::Invariant);
        let row = |findings: &Findings| {
            let cells =
                of_whole_runs().map(|&property| in_brief(&findings.evidence().of(property)));
            [findings.name().to_owned()].into_iter().chain(cells).collect()
        };
        let on_two_lines = |property: &Property| {
            summary::heading(*property).replace('-', "-\n").replace(' ', "\n")
        };
        let names = of_whole_runs().map(on_two_lines).collect_vec();
        let header = ["construction"].into_iter().chain(names.iter().map(String::as_str));
        Grid::new(&header.collect_vec(), self.findings().iter().map(row)).fitted(|at| at > 0)
    }
}

/// Without its column `from`, if it is too wide with it.
fn narrowed(mut grid: Grid) -> Grid {
    if !grid.fits_in_one_block() {
        grid.rows.iter_mut().chain([&mut grid.header]).for_each(|row| drop(row.remove(1)));
    }
    grid
}

fn in_brief(assessment: &Assessment) -> String {
    match assessment.status {
        Status::Sampled => format_number(assessment.cases),
        Status::Proved => summary::status(assessment).replace("proved", "all"),
        Status::Failed => "FAIL".to_owned(),
        Status::Undecided => "?".to_owned(),
        Status::NotClaimed => "–".to_owned(),
    }
}

pub(super) fn with_legend(table: Vec<String>, legend: &str) -> Vec<String> {
    let dim = Style::new().dimmed();
    let legend = wrapped(legend, "", "").into_iter().map(|line| format!("{dim}{line}{dim:#}"));
    table.into_iter().chain(legend).collect()
}

fn table_lines(CountsTable { title, legend, grid }: CountsTable) -> Vec<String> {
    [vec![format!("{title}:")], with_legend(grid.fitted_lines(), legend)].concat()
}
