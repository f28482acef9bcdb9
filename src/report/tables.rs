//! The tables of counts that `--details` prints and that a report's web page shows.
//!
//! Each table has a function that builds it, with a legend that defines the table's words for the
//! user. A table with no rows is left out, so each such function returns an `Option`.
//!
//! Most tables have a row for each subject. Below the function `x_table` there is then a function
//! `x_cells`, which gives one subject's cells, or `None` if that subject is to have no row.
//!
//! The counts come from a subject's [`Findings`]. Their *tally* has the statistics of its inputs
//! and cases, and their *evidence* has what was established about each property. As everywhere, n
//! is the number of states of an input.

use itertools::Itertools;

use super::grid::{Grid, NO_VALUE};
use crate::check::{NearestToBound, Property, RowsChecked, Status};
use crate::format::text::format_number;
use crate::search::{Findings, Report};

/// What a cell says in place of a count of words, where a proof has covered all words.
const BY_PROOF: &str = "by proof";

/// A table with its title and its legend, ready to be laid out as text or as HTML.
pub(super) struct CountsTable {
    pub title: &'static str,
    /// A few sentences that explain the columns.
    pub legend: &'static str,
    pub grid: Grid,
}

impl CountsTable {
    /// Returns `None` if `grid` has no rows.
    fn unless_empty(title: &'static str, legend: &'static str, grid: Grid) -> Option<Self> {
        if grid.rows.is_empty() { None } else { Some(CountsTable { title, legend, grid }) }
    }
}

/// All the tables that have something to show. Those on how far the checks reached come first, and
/// then those on what the work and the cases were like.
pub(super) fn all_tables(report: &Report) -> Vec<CountsTable> {
    let tables = [
        theorems_table(report),
        proofs_table(report),
        comparisons_table(report),
        sizes_table(report),
        nearness_table(report),
        proof_steps_table(report),
        work_table(report),
        case_statistics_table(report),
        branches_table(report),
    ];
    tables.into_iter().flatten().collect()
}

/// A grid with a row for each subject: its name, and then its `cells_of`, which go under `columns`.
///
/// A subject gets no row if `cells_of` returns `None` for it. Nor does a proof step, since the
/// columns are about runs on words from a machine's initial configuration. Proof steps are in the
/// [`proof_steps_table`].
fn grid_of_subjects(
    report: &Report,
    columns: &[&str],
    cells_of: fn(&Findings) -> Option<Vec<String>>,
) -> Grid {
    let mut header = vec!["construction"];
    header.extend(columns);

    let mut rows = Vec::new();
    for findings in report.findings() {
        if !findings.is_a_proof_step()
            && let Some(cells) = cells_of(findings)
        {
            let mut row = vec![findings.name().to_owned()];
            row.extend(cells);
            rows.push(row);
        }
    }
    Grid::new(&header, rows)
}

/// Shows up to how many states each theorem is proved for all automata, and was sampled.
pub(super) fn theorems_table(report: &Report) -> Option<CountsTable> {
    let legend = "Up to the first number, the construction is right for every automaton, on every \
                  word and alphabet. `hennie prove -c NAME --states N` goes further, and lists what \
                  the proof assumes. Up to the second, some automata were tried.";
    let grid = grid_of_subjects(report, &["proved up to", "sampled up to"], theorems_cells);
    CountsTable::unless_empty("The number of states", legend, grid)
}

/// Returns `None` for a subject for which no proof for all automata was tried.
fn theorems_cells(findings: &Findings) -> Option<Vec<String>> {
    let sizes = [findings.proved_up_to?, findings.sizes_reached().most_states];
    Some(sizes.map(size_or_dash).to_vec())
}

/// Counts each subject's inputs by how the attempt to prove them right on all words ended.
fn proofs_table(report: &Report) -> Option<CountsTable> {
    let legend = "These count the automata by the answer of their proof over all words. A sampled \
                  one was tried on some words only.";
    let columns = ["proved", "refuted", "undecided", "sampled"];
    CountsTable::unless_empty("Proofs", legend, grid_of_subjects(report, &columns, proofs_cells))
}

/// Returns `None` for a subject whose inputs were only sampled.
fn proofs_cells(findings: &Findings) -> Option<Vec<String>> {
    let tally = &findings.checklist.tally;
    if tally.proved == 0 && tally.refuted == 0 && tally.undecided == 0 {
        return None;
    }
    let counts = [tally.proved, tally.refuted, tally.undecided, tally.sampled];
    Some(counts.map(format_number).to_vec())
}

/// Counts the words on which each subject's acceptance or rejection was compared with its
/// reference, and the machines whose whole transition table was checked.
fn comparisons_table(report: &Report) -> Option<CountsTable> {
    let legend = "These are the cases whose answer was compared with the right one. A whole table \
                  is a machine of which every row was checked, used or not.";
    let columns = ["accepted", "rejected", "whole\ntables"];
    let grid = grid_of_subjects(report, &columns, comparisons_cells);
    CountsTable::unless_empty("What was compared", legend, grid)
}

fn comparisons_cells(findings: &Findings) -> Option<Vec<String>> {
    let compared = findings.evidence().compared;
    // A proof compares all words without running them, so zeros would mislead.
    let is_compared_only_by_proof =
        compared.accepted + compared.rejected == 0 && findings.checklist.tally.proved > 0;
    let mut cells = if is_compared_only_by_proof {
        vec![BY_PROOF.to_owned(), BY_PROOF.to_owned()]
    } else {
        vec![format_number(compared.accepted), format_number(compared.rejected)]
    };

    let whole_tables = match machine_rows_checked(findings) {
        Some(checked) => {
            format!("{} of {}", format_number(checked.whole_tables), format_number(checked.tables))
        }
        None => NO_VALUE.to_owned(),
    };
    cells.push(whole_tables);
    Some(cells)
}

/// How much of the transition tables of a subject's machines was checked.
///
/// Several properties are checked on each row of a transition table, and each keeps its own counts.
/// This returns the counts of the property that the most machines claim, and among equals of the
/// one with the most rows checked. It returns `None` if no machine claims any of those properties.
fn machine_rows_checked(findings: &Findings) -> Option<RowsChecked> {
    let properties = Property::ALL.iter().filter(|property| property.is_about_rows());
    let counts = properties.filter_map(|&property| findings.evidence().of(property).rows);
    counts.max_by_key(|checked| (checked.tables, checked.rows, checked.whole_tables))
}

/// Shows how large each subject's checked inputs and words were.
pub(super) fn sizes_table(report: &Report) -> Option<CountsTable> {
    let legend = "An automaton counts once a verdict on it was compared or proved. Its number of \
                  states is n.";
    let columns = ["every n\nup to", "most\nstates", "most\nletters", "longest\nword"];
    let grid = grid_of_subjects(report, &columns, sizes_cells);
    CountsTable::unless_empty("How far it has reached", legend, grid)
}

fn sizes_cells(findings: &Findings) -> Option<Vec<String>> {
    let reached = findings.sizes_reached();
    let tally = &findings.checklist.tally;
    let is_proved_and_never_sampled = tally.proved > 0 && tally.sampled == 0;
    let longest_word = if is_proved_and_never_sampled {
        BY_PROOF.to_owned()
    } else {
        size_or_dash(reached.longest_word)
    };
    Some(vec![
        size_or_dash(reached.every_n_up_to),
        size_or_dash(reached.most_states),
        size_or_dash(reached.most_letters),
        longest_word,
    ])
}

/// Shows how near any case came to each subject's bounds on visits and on size.
fn nearness_table(report: &Report) -> Option<CountsTable> {
    let legend = "Each share is the most that one case used of its bound, and n is that case's \
                  number of states.";
    let grid = grid_of_subjects(report, &["visits", "at n", "size", "at n"], nearness_cells);
    CountsTable::unless_empty("How near the bounds came", legend, grid)
}

/// Returns `None` for a subject that had no case held to either bound.
fn nearness_cells(findings: &Findings) -> Option<Vec<String>> {
    let visits = findings.evidence().of(Property::VisitBound).nearest_to_bound;
    let size = findings.evidence().of(Property::Size).nearest_to_bound;
    if visits.is_none() && size.is_none() {
        return None;
    }
    Some([share_and_n_cells(visits), share_and_n_cells(size)].concat())
}

/// The two cells for one bound: the share of it that the `nearest` case used, and that case's n.
fn share_and_n_cells(nearest: Option<NearestToBound>) -> [String; 2] {
    match nearest {
        Some(nearest) => [nearest.percent(), format_number(nearest.n as u64)],
        None => [NO_VALUE.to_owned(), NO_VALUE.to_owned()],
    }
}

/// Shows how the steps and the lemmas of the constructions' proofs by induction fared. These are
/// not the proofs of `proofs_table`, which the prover makes for single inputs.
fn proof_steps_table(report: &Report) -> Option<CountsTable> {
    let legend = "Each part is checked on its own, from starts that the proof allows. Its failure \
                  counts against each construction whose proof has it, as `invariant`.";
    let header = [
        "part or lemma",
        "inputs",
        "starts",
        "skipped",
        "every n\nup to",
        "most\nstates",
        "verdict",
    ];
    let rows = proof_steps_to_list(report).into_iter().map(proof_step_row);
    CountsTable::unless_empty("The parts of the proofs", legend, Grid::new(&header, rows))
}

/// The proof steps that are themselves subjects of `report`, and then the steps and lemmas that
/// were checked only because some subject's proof rests on them. Each comes once, though several
/// proofs may share it.
fn proof_steps_to_list(report: &Report) -> Vec<&Findings> {
    let subjects = report.findings();
    let mut steps = subjects.iter().filter(|findings| findings.is_a_proof_step()).collect_vec();
    for step in subjects.iter().flat_map(Findings::steps_of_its_proof) {
        let is_a_subject = subjects.iter().any(|subject| subject.name() == step.name());
        if !is_a_subject {
            steps.push(step);
        }
    }
    steps.into_iter().unique_by(|step| step.name()).collect()
}

/// The cells of one step or lemma. Its "starts" are its cases that held or failed, and "skipped"
/// counts the others. Its verdict reads "proved" if its `Invariant`, the property that it does what
/// the proof says, is proved and not just sampled.
fn proof_step_row(step: &Findings) -> Vec<String> {
    let reached = step.sizes_reached();
    let is_proved = step.evidence().of(Property::Invariant).status == Status::Proved;
    let verdict = if is_proved { "proved".to_owned() } else { step.verdict().to_string() };
    vec![
        step.name().to_owned(),
        format_number(step.inputs()),
        format_number(step.cases()),
        format_number(step.skipped()),
        size_or_dash(reached.every_n_up_to),
        size_or_dash(reached.most_states),
        verdict,
    ]
}

/// Shows how much work each subject's machines did. A *walk* is a stretch of steps that a machine
/// declares as a shortcut, so that the runner can take them all at once.
fn work_table(report: &Report) -> Option<CountsTable> {
    let legend = "The steps that were not taken one by one are those of walks, whose rows do not count as checked. \
                  A case with counters was run again with Lemma 1's real visit counters. A word \
                  that is too costly was not expected to end within the budget, and is no case.";
    let columns =
        ["steps", "one by one", "rows\nchecked", "cases with\ncounters", "words too\ncostly"];
    let grid = grid_of_subjects(report, &columns, work_cells);
    CountsTable::unless_empty("The work done", legend, grid)
}

fn work_cells(findings: &Findings) -> Option<Vec<String>> {
    let tally = &findings.checklist.tally;
    let counts = [
        tally.steps,
        findings.steps_one_by_one(),
        machine_rows_checked(findings).map_or(0, |checked| checked.rows),
        findings.evidence().compared.with_counters,
        tally.words_too_costly,
    ];
    Some(counts.map(format_number).to_vec())
}

/// Shows what each subject's cases were like, so that the user can see whether they were hard.
fn case_statistics_table(report: &Report) -> Option<CountsTable> {
    let legend = "Left moves are counted among the accepted words. The last column is the most \
                  times that a shortest accepting run comes back to one cell from the left.";
    let columns =
        ["states", "word\nlengths", "accepted", "need a\nleft move", "most returns\nto a cell"];
    let grid = grid_of_subjects(report, &columns, case_statistics_cells);
    CountsTable::unless_empty("What the cases were like", legend, grid)
}

/// Returns `None` for a subject that had no case.
fn case_statistics_cells(findings: &Findings) -> Option<Vec<String>> {
    if findings.cases() == 0 {
        return None;
    }
    let tally = &findings.checklist.tally;
    let statistics = &tally.case_statistics;

    // The keys of `sizes` are the numbers of states that inputs had.
    let fewest_states = tally.sizes.keys().next().copied();
    let most_states = tally.sizes.keys().last().copied().unwrap_or(0);
    // Lengths are counted in buckets, so the least length is rounded down to a power of two, or 0.
    let least_length = statistics.lengths.keys().next().copied();

    Some(vec![
        format_range(fewest_states, most_states),
        format_range(least_length, statistics.longest_word),
        format_percentage(statistics.accepted, statistics.accepted + statistics.rejected),
        format_percentage(statistics.left_moves_mattered, statistics.accepted),
        statistics.deepest_return.to_string(),
    ])
}

/// Counts each subject's cases by the branch in which the machine halted. A *branch* is one of the
/// methods among which a machine picks by the length of its word.
fn branches_table(report: &Report) -> Option<CountsTable> {
    let legend = "Some machines pick a method by the length of the word. Each method is a branch.";
    let grid = grid_of_subjects(report, &["cases by branch"], branches_cells);
    CountsTable::unless_empty("Branches", legend, grid)
}

/// Returns one cell that lists all the branches, with 0 for those that never ran. Returns `None` if
/// the subject has no known branch.
fn branches_cells(findings: &Findings) -> Option<Vec<String>> {
    let branches = &findings.checklist.tally.branches;
    if branches.is_empty() {
        return None;
    }
    let mut counts =
        branches.iter().map(|(name, &cases)| format!("{name} {}", format_number(cases)));
    Some(vec![counts.join(", ")])
}

/// Writes a size that was reached, or a dash for 0.
fn size_or_dash(size: usize) -> String {
    if size == 0 { NO_VALUE.to_owned() } else { format_number(size as u64) }
}

/// Writes a range as in "2–6". It is just `greatest`, unless `least` is known and is less.
fn format_range(least: Option<usize>, greatest: usize) -> String {
    match least {
        Some(least) if least < greatest => {
            format!("{}–{}", format_number(least as u64), format_number(greatest as u64))
        }
        _ => format_number(greatest as u64),
    }
}

/// Writes `part` as a share of `whole`, rounded to the nearest percent, or a dash if `whole` is 0.
fn format_percentage(part: u64, whole: u64) -> String {
    if whole == 0 {
        return NO_VALUE.to_owned();
    }
    format!("{}%", (100 * part + whole / 2) / whole)
}
