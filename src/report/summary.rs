//! The tables and sentences that the text and the page both show.

use itertools::Itertools;

use super::grid::Grid;
use crate::check::{Assessment, Property, Rows, Status, Verdict};
use crate::format::text::{counted, grouped};
use crate::registry;
use crate::search::{Caveat, Findings, Report};

impl Report {
    /// One sentence on the whole report.
    pub fn headline(&self) -> String {
        let sum = |count: fn(&Findings) -> u64| self.findings().iter().map(count).sum::<u64>();
        let checked = [
            (sum(Findings::cases), "sampled case"),
            (sum(|findings| findings.statistics.proved), "all-words proof"),
        ];
        let checked = checked.into_iter().filter(|&(count, _)| count > 0);
        let checked = checked.map(|(count, what)| counted(count, what)).join(" and ");
        let mut headline = match self.verdict() {
            Verdict::Fails => {
                format!(
                    "Found {}",
                    counted(self.counterexamples().count() as u64, "counterexample")
                )
            }
            _ if checked.is_empty() => "Nothing could be decided within the budget".to_owned(),
            _ => format!("No counterexample in {checked}"),
        };
        let undecided = sum(|findings| u64::from(findings.verdict() == Verdict::Undecided));
        if undecided > 0 {
            let all = counted(self.findings().len() as u64, "construction");
            headline += &format!(", with {undecided} of {all} undecided");
        }
        if !self.passed_over.is_empty() {
            headline +=
                &format!(", and {} not checked", counted(self.passed_over.len() as u64, "file"));
        }
        if self.interrupted {
            headline += ", before it was interrupted";
        }
        format!("{headline} (seed {}).", self.seeds().iter().join(", "))
    }

    /// The verdict to colour the headline by. An interrupted search is not green.
    pub(super) fn tone(&self) -> Verdict {
        self.verdict().max(if self.interrupted { Verdict::Undecided } else { Verdict::Holds })
    }
}

/// The verdict, and in a few words what it does not speak for.
pub(super) fn verdict_with_caveats(findings: &Findings) -> String {
    let briefly = |caveat: Caveat| match caveat {
        Caveat::BranchNeverRan(branch) => format!("`{branch}` never ran"),
        Caveat::UnfinishedEnumeration { .. } => "not exhaustive".to_owned(),
        Caveat::OutOfReach { .. } => "some words out of reach".to_owned(),
        Caveat::LeftOut { inputs, .. } => format!("{} left out", counted(inputs, "input")),
        Caveat::WithoutEvidence(inputs) => format!("{} without evidence", counted(inputs, "input")),
    };
    match findings.caveats().into_iter().map(briefly).join(", ").as_str() {
        "" => findings.verdict().to_string(),
        caveats => format!("{} ({caveats})", findings.verdict()),
    }
}

/// The counts, with the verdict in the last column.
pub(super) fn verdicts(report: &Report) -> Grid {
    let proofs = |findings: &Findings| {
        let counts = &findings.statistics;
        [counts.proved, counts.refuted, counts.undecided]
    };
    let has_proofs = report.findings().iter().any(|findings| proofs(findings) != [0; 3]);
    let row = |findings: &Findings| {
        let source =
            registry::built_in(findings.name()).map_or("outside", |own| own.profile().source);
        let mut counts = vec![findings.inputs()];
        if has_proofs {
            counts.extend(proofs(findings));
            counts.push(findings.statistics.sampled);
        }
        counts.extend([findings.cases(), findings.skipped(), findings.steps()]);
        let mut row = vec![findings.name().to_owned(), source.to_owned()];
        row.extend(counts.into_iter().map(grouped));
        row.push(verdict_with_caveats(findings));
        row
    };
    let mut header = vec!["construction", "from", "inputs"];
    if has_proofs {
        header.extend(["proved", "refuted", "undecided", "sampled"]);
    }
    header.extend(["cases", "skipped", "steps", "verdict"]);
    Grid::new(&header, report.findings().iter().map(row))
}

/// A row for each subject and a column for each property.
pub(super) fn evidence(report: &Report) -> Grid {
    let cell = |(_, assessment): (Property, Assessment)| match assessment.status {
        Status::Sampled => grouped(assessment.cases),
        Status::Failed => "FAILED".to_owned(),
        Status::NotClaimed => "–".to_owned(),
        other => other.to_string(),
    };
    let row = |findings: &Findings| {
        let cells = findings.evidence().assessments().map(cell);
        [findings.name().to_owned()].into_iter().chain(cells).collect()
    };
    let names = Property::ALL.iter().map(Property::to_string).collect_vec();
    let header = ["evidence"].into_iter().chain(names.iter().map(String::as_str)).collect_vec();
    Grid::new(&header, report.findings().iter().map(row))
}

pub(super) const EVIDENCE_LEGEND: &str =
    "A number counts the cases on which a property could have failed. – is not claimed.";

/// How far the comparisons and the rules about rows reached.
pub(super) fn reach(report: &Report) -> Grid {
    let row = |findings: &Findings| {
        let of = |property| findings.evidence().of(property);
        let compared = of(Property::Agreement).compared.unwrap_or_default();
        let rules = [Property::BlankCells, Property::EndMarkers, Property::WeightReducing];
        let rows = rules.into_iter().filter_map(|rule| of(rule).rows);
        let rows = rows.max_by_key(|rows| (rows.tables, rows.rows));
        let mut row = vec![findings.name().to_owned()];
        row.extend([compared.accepted, compared.rejected, compared.with_counters].map(grouped));
        let largest = [compared.most_states, compared.most_letters, compared.longest_word];
        row.extend(largest.map(|size| grouped(size as u64)));
        row.extend(rows.iter().flat_map(|rows| [grouped(rows.rows), whole_tables(rows)]));
        row
    };
    let header = [
        "what was compared",
        "accepted",
        "rejected",
        "with counters",
        "states",
        "letters",
        "length",
        "rows checked",
        "whole tables",
    ];
    Grid::new(&header, report.findings().iter().map(row))
}

fn whole_tables(rows: &Rows) -> String {
    format!("{} of {}", grouped(rows.whole_tables), grouped(rows.tables))
}

/// One property's evidence as a phrase, such as "sampled on 12 cases".
pub(super) fn in_words(assessment: &Assessment) -> String {
    let mut words = assessment.status.to_string();
    if assessment.status == Status::Sampled {
        words += &format!(" on {}", counted(assessment.cases, "case"));
    }
    if let Some(rows) = assessment.rows.filter(|_| assessment.status != Status::NotClaimed) {
        let part = if rows.whole_table { "the whole table" } else { "not the whole table" };
        words += &format!(" ({}, {part})", counted(rows.rows, "row"));
    }
    if let Some(reason) = &assessment.reason {
        words += &format!(": {reason}");
    }
    words
}

/// For each subject with an undecided property: which, why, and what would decide it.
pub(super) fn reasons(findings: &Findings) -> Vec<String> {
    let sentence = |(properties, why): (Vec<Property>, _)| {
        let is_all = properties.len() == Property::ALL.len();
        let which = if is_all { "every property".to_owned() } else { properties.iter().join(", ") };
        format!("{}: {which} undecided: {why}", findings.name())
    };
    findings.obstacles().into_iter().map(sentence).collect()
}

/// What the sampled cases were like.
pub(super) fn tested(report: &Report) -> Grid {
    let row = |findings: &Findings| {
        let (counts, tested) = (&findings.statistics, &findings.statistics.tested);
        let unaffordable = ("unaffordable", counts.unaffordable);
        let branches = counts.branches.iter().map(|(branch, &cases)| (branch.as_str(), cases));
        let branches = branches.chain((counts.unaffordable > 0).then_some(unaffordable));
        vec![
            findings.name().to_owned(),
            range(counts.sizes.keys().next(), counts.sizes.keys().last().copied().unwrap_or(0)),
            range(tested.lengths.keys().next(), tested.longest_word),
            percent(tested.accepted, tested.accepted + tested.rejected),
            percent(tested.left_moves_mattered, tested.accepted),
            tested.deepest_return.to_string(),
            branches.map(|(branch, cases)| format!("{branch} {}", grouped(cases))).join(", "),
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
    Grid::new(&header, report.findings().iter().filter(|own| own.cases() > 0).map(row))
}

fn range(least: Option<&usize>, most: usize) -> String {
    match least {
        Some(&least) if least < most => format!("{least}–{most}"),
        _ => most.to_string(),
    }
}

fn percent(part: u64, whole: u64) -> String {
    let share = (100 * part + whole / 2).checked_div(whole);
    share.map_or("–".to_owned(), |share| format!("{share}%"))
}
