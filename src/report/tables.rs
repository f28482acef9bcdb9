//! The tables of a search's report. Each public function here makes one, as a section with a legend
//! that defines the table's words. It returns `None` if the table would have no row.
//!
//! The counts come from a subject's [`Findings`]. Their *tally* has the statistics of its inputs
//! and cases, and their *evidence* has what was established about each property. As everywhere, n
//! is the number of states of an input.

use itertools::Itertools;

use super::contents::{Block, Section};
use super::grid::{Grid, GridAlignment, NO_VALUE, RowOutcome};
use super::summary::property::status_label;
use super::summary::subject::{shown_verdict, source_label, verdict_label};
use crate::check::{NearestToBound, Property, Status};
use crate::format::text::{format_count, format_number};
use crate::search::{Findings, Report};

/// What a cell says in place of a count of words, where a proof has covered all words.
const BY_PROOF: &str = "by proof";

/// The index of the column "from" of the [`verdicts`], which says where in the paper a subject
/// comes from.
const SOURCE_COLUMN: usize = 1;

const AGREEMENT_LEGEND: &str = "Agreement is sampled on some words, or proved on all words, of the \
    automata that were tried. --details adds the other properties.";

const PROVED_UP_TO_LEGEND: &str = "Up to the size in the last column, the construction is proved for \
    every automaton, word and alphabet.";

/// The main table, which has each subject's verdict and says how far that reaches.
pub(super) fn verdicts(report: &Report) -> Option<Section<'static>> {
    let subjects = report.findings();
    let has_proofs_for_all_automata = subjects.iter().any(|it| it.proved_up_to.is_some());

    let mut header = vec!["construction", "from", "verdict", "agreement", "tried up to"];
    let mut legend = vec![AGREEMENT_LEGEND];
    if has_proofs_for_all_automata {
        header.push("proved up to");
        legend.push(PROVED_UP_TO_LEGEND);
    }

    let mut grid = Grid { alignment: GridAlignment::AllLeft, ..Grid::new(&header, []) };
    for findings in subjects {
        let mut row = vec![
            findings.name().to_owned(),
            source_label(findings).to_owned(),
            verdict_label(findings),
            agreement_cell(findings),
            states_cell(findings.sizes_reached().most_states),
        ];
        if has_proofs_for_all_automata {
            row.push(states_cell(findings.proved_up_to.unwrap_or(0)));
        }
        grid.rows.push(row);
        let verdict = shown_verdict(findings.verdict(), findings.is_unfinished());
        grid.outcomes.push(RowOutcome { verdict, counterexample_number: None });
    }
    if !grid.fits_in_one_block() {
        grid.remove_column(SOURCE_COLUMN);
    }
    Some(section_unless_empty(grid)?.with_legend(legend.join(" ")))
}

fn agreement_cell(findings: &Findings) -> String {
    let agreement = findings.evidence().of(Property::Agreement);
    if agreement.status == Status::NotClaimed {
        NO_VALUE.to_owned()
    } else {
        status_label(&agreement)
    }
}

/// Writes a number of states with its noun, or a dash for 0.
fn states_cell(states: usize) -> String {
    if states == 0 { NO_VALUE.to_owned() } else { format_count(states as u64, "state") }
}

/// Counts each subject's inputs and cases.
pub(super) fn counts(report: &Report) -> Option<Section<'static>> {
    let legend = "A case is one automaton with one word. Accepted and rejected count the cases \
                  whose verdict was compared with the right one. A skipped case was given up.";
    let columns = ["automata", "proved on\nall words", "cases", "accepted", "rejected", "skipped"];
    let grid = grid_of_subjects(report, &columns, counts_cells);
    Some(section_unless_empty(grid)?.titled("What was checked").with_legend(legend))
}

fn counts_cells(findings: &Findings) -> Option<Vec<String>> {
    let proofs = findings.checklist.tally.proved;
    let compared = findings.evidence().compared;
    // A proof compares all words without running them, so zeros would mislead.
    let [accepted, rejected] = if compared.accepted + compared.rejected == 0 && proofs > 0 {
        [BY_PROOF.to_owned(), BY_PROOF.to_owned()]
    } else {
        [format_number(compared.accepted), format_number(compared.rejected)]
    };
    Some(vec![
        format_number(findings.inputs()),
        format_number(proofs),
        format_number(findings.cases()),
        accepted,
        rejected,
        format_number(findings.skipped()),
    ])
}

/// Shows how large each subject's checked inputs and words were.
pub(super) fn sizes(report: &Report) -> Option<Section<'static>> {
    let legend = "An automaton counts once a verdict on it was compared or proved. Its number of \
                  states is n.";
    let columns = ["every n\nup to", "most\nstates", "most\nletters", "longest\nword"];
    let grid = grid_of_subjects(report, &columns, sizes_cells);
    Some(section_unless_empty(grid)?.titled("How far it has reached").with_legend(legend))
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
pub(super) fn nearness(report: &Report) -> Option<Section<'static>> {
    let legend = "Each percentage is the most of its bound that any one case used, and n is that \
                  case's number of states.";
    let grid = grid_of_subjects(report, &["visits", "at n", "size", "at n"], nearness_cells);
    Some(section_unless_empty(grid)?.titled("How near the bounds came").with_legend(legend))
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

/// The table with the verdict on each *part* of a proof. A construction's proof by induction is
/// split into steps and lemmas, and each of those is a part that is checked on its own.
pub(super) fn proof_steps(report: &Report) -> Option<Section<'static>> {
    let legend = "Each part is checked on its own, from starts that the proof allows. If it fails, \
                  each construction whose proof has it fails the property `invariant`.";
    let header = ["part or lemma", "verdict", "inputs", "starts", "skipped", "most\nstates"];
    let grid = Grid::new(&header, proof_steps_to_list(report).into_iter().map(proof_step_row));
    Some(section_unless_empty(grid)?.titled("The parts of the proofs").with_legend(legend))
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
/// counts the others.
fn proof_step_row(step: &Findings) -> Vec<String> {
    vec![
        step.name().to_owned(),
        verdict_label(step),
        format_number(step.inputs()),
        format_number(step.cases()),
        format_number(step.skipped()),
        size_or_dash(step.sizes_reached().most_states),
    ]
}

/// A grid with a row for each subject: its name, and then its `cells_of`, which go under `columns`.
///
/// A subject gets no row if `cells_of` returns `None` for it. Nor does a proof step, since the
/// columns are about runs on words from a machine's initial configuration. [`proof_steps`] makes
/// the table of the proof steps.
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

/// A section that shows `grid`, or `None` if that has no rows.
fn section_unless_empty(grid: Grid) -> Option<Section<'static>> {
    if grid.rows.is_empty() { None } else { Some(Section::of(Block::Table(grid))) }
}

/// Writes a size that was reached, or a dash for 0.
fn size_or_dash(size: usize) -> String {
    if size == 0 { NO_VALUE.to_owned() } else { format_number(size as u64) }
}
