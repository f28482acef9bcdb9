//! The tables of counts that the text and the page both show. Each has a legend that defines its words.

use itertools::Itertools;

use super::grid::Grid;
use crate::check::{NearestToBound, Property, RowsChecked, Status};
use crate::format::text::format_number;
use crate::search::{Findings, Report, SizesReached};

/// A row for each subject of which there is something to say.
pub(super) struct CountsTable {
    pub title: &'static str,
    pub legend: &'static str,
    pub grid: Grid,
}

impl CountsTable {
    /// `None` if no subject has `cells`.
    fn of(
        report: &Report,
        (title, legend): (&'static str, &'static str),
        columns: &[&str],
        cells: impl Fn(&Findings) -> Option<Vec<String>>,
    ) -> Option<CountsTable> {
        let row = |findings: &Findings| {
            Some(
                [
                    vec![findings.name().to_owned()],
                    cells(findings).filter(|_| !findings.is_a_proof_step())?,
                ]
                .concat(),
            )
        };
        let rows = report.findings().iter().filter_map(row).collect_vec();
        let header = [&["construction"], columns].concat();
        (!rows.is_empty()).then(|| CountsTable { title, legend, grid: Grid::new(&header, rows) })
    }
}

/// How far the checks reached.
pub(super) fn reach(report: &Report) -> impl Iterator<Item = CountsTable> {
    [proofs(report), compared(report), sizes(report), nearest(report), steps(report)]
        .into_iter()
        .flatten()
}

/// What the work and the cases were like.
pub(super) fn details(report: &Report) -> impl Iterator<Item = CountsTable> {
    [work(report), tested(report), branches(report)].into_iter().flatten()
}

fn proofs(report: &Report) -> Option<CountsTable> {
    let legend = "These count the automata by the answer of their proof over all words. A sampled \
                  one was tried on some words only.";
    let columns = ["proved", "refuted", "undecided", "sampled"];
    CountsTable::of(report, ("Proofs", legend), &columns, |findings| {
        let tally = &findings.checklist.tally;
        let counts = [tally.proved, tally.refuted, tally.undecided, tally.sampled];
        (counts[..3] != [0; 3]).then(|| counts.map(format_number).to_vec())
    })
}

fn compared(report: &Report) -> Option<CountsTable> {
    let legend = "These are the cases whose answer was compared with the right one. A whole table \
                  is a machine of which every row was checked, used or not.";
    let columns = ["accepted", "rejected", "whole\ntables"];
    CountsTable::of(report, ("What was compared", legend), &columns, |findings| {
        let compared = findings.evidence().compared;
        let whole = rows(findings).map_or("–".to_owned(), |rows| {
            format!("{} of {}", format_number(rows.whole_tables), format_number(rows.tables))
        });
        // A proof compares all words without running them, so zeros would mislead.
        let is_by_proof =
            compared.accepted + compared.rejected == 0 && findings.checklist.tally.proved > 0;
        let words =
            |count: u64| if is_by_proof { "by proof".to_owned() } else { format_number(count) };
        Some(vec![words(compared.accepted), words(compared.rejected), whole])
    })
}

pub(super) fn sizes(report: &Report) -> Option<CountsTable> {
    let legend = "An automaton counts once a verdict on it was compared or proved. Its number of states is n.";
    let columns = ["every n\nup to", "most\nstates", "most\nletters", "longest\nword"];
    CountsTable::of(report, ("How far it has reached", legend), &columns, |findings| {
        let SizesReached { every_n_up_to, most_states, most_letters, longest_word } =
            findings.sizes_reached();
        let mut cells = [every_n_up_to, most_states, most_letters, longest_word].map(size_or_dash);
        if findings.checklist.tally.proved > 0 && findings.checklist.tally.sampled == 0 {
            cells[3] = "by proof".to_owned();
        }
        Some(cells.to_vec())
    })
}

fn size_or_dash(size: usize) -> String {
    if size == 0 { "–".to_owned() } else { format_number(size as u64) }
}

fn nearest(report: &Report) -> Option<CountsTable> {
    let legend = "Each share is the most that one case used of its bound, and n is that case's number of states.";
    CountsTable::of(
        report,
        ("How near the bounds came", legend),
        &["visits", "at n", "size", "at n"],
        |findings| {
            let nearest = [Property::VisitBound, Property::Size]
                .map(|property| findings.evidence().of(property).nearest_to_bound);
            let cells = |nearest: &Option<NearestToBound>| match nearest {
                Some(nearest) => [nearest.percent(), format_number(nearest.n as u64)],
                None => ["–", "–"].map(str::to_owned),
            };
            nearest.iter().any(Option::is_some).then(|| nearest.iter().flat_map(cells).collect())
        },
    )
}

fn steps(report: &Report) -> Option<CountsTable> {
    let legend = "Each part is checked on its own, from starts that the proof allows. Its failure counts against each construction whose proof has it, as `invariant`.";
    let is_listed =
        |part: &Findings| report.findings().iter().any(|findings| findings.name() == part.name());
    let parts = report
        .findings()
        .iter()
        .flat_map(Findings::steps_of_its_proof)
        .filter(|part| !is_listed(part));
    let parts = report.findings().iter().filter(|findings| findings.is_a_proof_step()).chain(parts);
    let row = |part: &Findings| {
        let is_proved = part.evidence().of(Property::Invariant).status == Status::Proved;
        let reach = part.sizes_reached();
        [
            vec![part.name().to_owned()],
            [part.inputs(), part.cases(), part.skipped()].map(format_number).to_vec(),
            [reach.every_n_up_to, reach.most_states].map(size_or_dash).to_vec(),
            vec![if is_proved { "proved".to_owned() } else { part.verdict().to_string() }],
        ]
        .concat()
    };
    let rows = parts.unique_by(|part| part.name()).map(row).collect_vec();
    let header = [
        "part or lemma",
        "inputs",
        "starts",
        "skipped",
        "every n\nup to",
        "most\nstates",
        "verdict",
    ];
    (!rows.is_empty()).then(|| CountsTable {
        title: "The parts of the proofs",
        legend,
        grid: Grid::new(&header, rows),
    })
}

/// The most that any rule about rows saw.
fn rows(findings: &Findings) -> Option<RowsChecked> {
    let rules = Property::ALL.iter().filter(|property| property.is_about_rows());
    let seen = rules.filter_map(|&rule| findings.evidence().of(rule).rows);
    seen.max_by_key(|rows| (rows.tables, rows.rows, rows.whole_tables))
}

fn work(report: &Report) -> Option<CountsTable> {
    let legend = "The steps that were not taken one by one are those of walks, whose rows do not count as checked. \
                  A case with counters was run again with Lemma 1's real visit counters. A word \
                  that is too costly was not expected to end within the budget, and is no case.";
    let columns =
        ["steps", "one by one", "rows\nchecked", "cases with\ncounters", "words too\ncostly"];
    CountsTable::of(report, ("The work done", legend), &columns, |findings| {
        let compared = findings.evidence().compared;
        let (rows, tally) = (rows(findings).map_or(0, |rows| rows.rows), &findings.checklist.tally);
        Some(
            [
                tally.steps,
                findings.steps_one_by_one(),
                rows,
                compared.with_counters,
                tally.words_too_costly,
            ]
            .map(format_number)
            .to_vec(),
        )
    })
}

fn tested(report: &Report) -> Option<CountsTable> {
    let legend = "Left moves are counted among the accepted words. The last column is the most \
                  times that a shortest accepting run comes back to one cell from the left.";
    let columns =
        ["states", "word\nlengths", "accepted", "need a\nleft move", "most returns\nto a cell"];
    CountsTable::of(report, ("What the cases were like", legend), &columns, |findings| {
        let (sizes, tested) =
            (&findings.checklist.tally.sizes, &findings.checklist.tally.case_statistics);
        (findings.cases() > 0).then(|| {
            vec![
                range(sizes.keys().next(), sizes.keys().last().copied().unwrap_or(0)),
                range(tested.lengths.keys().next(), tested.longest_word),
                percent(tested.accepted, tested.accepted + tested.rejected),
                percent(tested.left_moves_mattered, tested.accepted),
                tested.deepest_return.to_string(),
            ]
        })
    })
}

fn branches(report: &Report) -> Option<CountsTable> {
    let legend = "Some machines pick a method by the length of the word. Each method is a branch.";
    CountsTable::of(report, ("Branches", legend), &["cases by branch"], |findings| {
        let branches = &findings.checklist.tally.branches;
        let mut counts =
            branches.iter().map(|(name, &cases)| format!("{name} {}", format_number(cases)));
        (!branches.is_empty()).then(|| vec![counts.join(", ")])
    })
}

fn range(least: Option<&usize>, most: usize) -> String {
    match least {
        Some(&least) if least < most => {
            format!("{}–{}", format_number(least as u64), format_number(most as u64))
        }
        _ => format_number(most as u64),
    }
}

fn percent(part: u64, whole: u64) -> String {
    let share = (100 * part + whole / 2).checked_div(whole);
    share.map_or("–".to_owned(), |share| format!("{share}%"))
}
