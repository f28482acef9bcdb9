//! Reports for a terminal. The colours are stripped where they are not wanted.

use anstyle::{AnsiColor, Style};
use itertools::Itertools;

use super::{Report, Verdict, source_of};
use crate::campaign::growth::{Growth, Point, Quantity};
use crate::format::trace::aligned;
use crate::search::Findings;

pub(crate) const BOLD: Style = Style::new().bold();

impl Verdict {
    pub fn style(self) -> Style {
        match self {
            Verdict::Holds => AnsiColor::Green.on_default(),
            Verdict::Fails => AnsiColor::Red.on_default().bold(),
            Verdict::Undecided => AnsiColor::Yellow.on_default(),
        }
    }
}

/// 1234567 as 1,234,567.
pub(crate) fn grouped(number: u64) -> String {
    number.to_string().as_bytes().rchunks(3).rev().map(String::from_utf8_lossy).join(",")
}

/// A header and rows of plain text. Columns of numbers are aligned right.
pub(crate) struct Grid(pub Vec<Vec<String>>);

impl Grid {
    pub fn new(header: &[&str], rows: impl IntoIterator<Item = Vec<String>>) -> Self {
        Grid([header.iter().map(ToString::to_string).collect()].into_iter().chain(rows).collect())
    }

    pub fn is_numeric(&self, column: usize) -> bool {
        let numeric =
            |cell: &String| cell.chars().all(|c| c.is_ascii_digit() || ",.%–≥ ".contains(c));
        self.0.iter().skip(1).all(|row| row.get(column).is_none_or(numeric))
            && self.0[0][column] != "word"
    }

    pub fn lines(mut self) -> Vec<String> {
        for column in (0..self.0[0].len()).filter(|&column| self.is_numeric(column)).collect_vec() {
            let width = self
                .0
                .iter()
                .filter_map(|row| row.get(column))
                .map(|cell| cell.chars().count())
                .max()
                .unwrap_or(0);
            self.0
                .iter_mut()
                .filter_map(|row| row.get_mut(column))
                .for_each(|cell| *cell = format!("{cell:>width$}"));
        }
        let mut lines = aligned(&self.0, 2);
        lines[0] = format!("{BOLD}{}{BOLD:#}", lines[0]);
        lines
    }
}

fn percent(part: u64, whole: u64) -> String {
    (100 * part + whole / 2)
        .checked_div(whole)
        .map_or("–".to_owned(), |share| format!("{share}%"))
}

/// The verdicts, with the verdict in the last column.
pub(super) fn verdicts(report: &Report) -> Grid {
    let proofs = report.constructions.iter().any(|findings| {
        findings.tally.proved + findings.tally.refuted + findings.tally.undecided > 0
    });
    let proof_columns: &[&str] =
        if proofs { &["proved", "refuted", "undecided", "sampled"] } else { &[] };
    let row = |findings: &Findings| {
        let tally = &findings.tally;
        let of_proofs = [tally.proved, tally.refuted, tally.undecided, tally.sampled]
            .into_iter()
            .take(proof_columns.len());
        let counts = [tally.automata]
            .into_iter()
            .chain(of_proofs)
            .chain([tally.cases, tally.skipped, tally.steps])
            .map(grouped);
        [findings.name.clone(), source_of(findings).to_owned()]
            .into_iter()
            .chain(counts)
            .chain([Verdict::of(findings).name().to_owned()])
            .collect()
    };
    let header = [
        &["construction", "from", "inputs"],
        proof_columns,
        &["cases", "skipped", "steps", "verdict"],
    ]
    .concat();
    Grid::new(&header, report.constructions.iter().map(row))
}

/// What the sampled cases were like.
pub(super) fn tested(report: &Report) -> Grid {
    let row = |findings: &Findings| {
        let (tally, tested) = (&findings.tally, &findings.tally.tested);
        let range = |least: Option<&usize>, most: usize| {
            least
                .filter(|&&least| least < most)
                .map_or(most.to_string(), |least| format!("{least}–{most}"))
        };
        let unaffordable = (tally.unaffordable > 0)
            .then(|| format!("unaffordable {}", grouped(tally.unaffordable)));
        vec![
            findings.name.clone(),
            range(tally.sizes.keys().next(), tally.sizes.keys().last().copied().unwrap_or(0)),
            range(tested.lengths.keys().next(), tested.longest_word),
            percent(tested.accepted, tested.accepted + tested.rejected),
            percent(tested.left_moves_mattered, tested.accepted),
            tested.deepest_return.to_string(),
            tally
                .branches
                .iter()
                .map(|(branch, &cases)| format!("{branch} {}", grouped(cases)))
                .chain(unaffordable)
                .join(", "),
        ]
    };
    let header = [
        "what was tested",
        "n",
        "lengths",
        "accepted",
        "by left moves",
        "returns",
        "cases by branch",
    ];
    Grid::new(
        &header,
        report.constructions.iter().filter(|findings| findings.tally.cases > 0).map(row),
    )
}

/// One sentence on the whole report.
pub(super) fn conclusion(report: &Report) -> String {
    let sum = |count: fn(&Findings) -> u64| report.constructions.iter().map(count).sum::<u64>();
    let counted = |count: u64, what: &str| {
        format!("{} {what}{}", grouped(count), if count == 1 { "" } else { "s" })
    };
    let (cases, proofs) =
        (sum(|findings| findings.tally.cases), sum(|findings| findings.tally.proved));
    let checked = [(cases, "sampled case"), (proofs, "all-words proof")]
        .into_iter()
        .filter(|&(count, _)| count > 0);
    let outcome = match report.verdict() {
        Verdict::Holds => format!(
            "No counterexample in {}",
            checked.map(|(count, what)| counted(count, what)).join(" and ")
        ),
        Verdict::Fails => {
            format!("Found {}", counted(report.counterexamples().count() as u64, "counterexample"))
        }
        Verdict::Undecided => "Nothing could be decided within the budget".to_owned(),
    };
    format!("{outcome} (seed {}).", report.seeds.iter().join(", "))
}

pub(crate) fn report(report: &Report) -> Vec<String> {
    let mut lines: Vec<_> = report.counterexamples().map(ToString::to_string).collect();
    let mut verdicts = verdicts(report).lines();
    for (line, verdict) in
        verdicts.iter_mut().skip(1).zip(report.constructions.iter().map(Verdict::of))
    {
        let (rest, style) = (line.strip_suffix(verdict.name()).unwrap_or(line), verdict.style());
        *line = format!("{rest}{style}{}{style:#}", verdict.name());
    }
    lines.extend(verdicts);
    let tested = tested(report).lines();
    if tested.len() > 1 {
        lines.extend([String::new()].into_iter().chain(tested));
    }
    let style = report.verdict().style();
    lines.extend([String::new(), format!("{style}{}{style:#}", conclusion(report))]);
    lines
}

pub(crate) fn growth(growth: &Growth) -> Vec<String> {
    let fitted = |quantity: &Quantity| {
        quantity.fitted_exponent.map_or("–".to_owned(), |exponent| format!("{exponent:.2}"))
    };
    let summary = growth.quantities().map(|(what, quantity)| {
        vec![what.to_owned(), quantity.stated.clone(), fitted(quantity), quantity.declared.clone()]
    });
    let found = |point: &Point| {
        point.measured.map_or("–".to_owned(), |found| {
            format!("{}{}", if point.exact { "" } else { "≥ " }, grouped(found))
        })
    };
    let row = |(visits, states, symbols): (&Point, &Point, &Point)| {
        let slack = visits.measured.map_or("–".to_owned(), |found| {
            format!("{:.1}", visits.declared as f64 / found as f64)
        });
        vec![
            visits.n.to_string(),
            found(visits),
            grouped(visits.declared),
            slack,
            found(states),
            grouped(states.declared),
            found(symbols),
            grouped(symbols.declared),
        ]
    };
    let points =
        itertools::izip!(&growth.visits.points, &growth.states.points, &growth.symbols.points)
            .map(row);
    let tables = [
        Grid::new(&["", "stated", "fitted", "declared"], summary).lines(),
        Grid::new(
            &["n", "visits", "declared", "ratio", "states", "declared", "symbols", "declared"],
            points,
        )
        .lines(),
    ];
    [format!("{BOLD}{}{BOLD:#}", growth.name)]
        .into_iter()
        .chain(tables.concat().iter().map(|line| format!("  {line}")))
        .chain([String::new()])
        .collect()
}
