//! The sentences about a whole report: its headline, the outcome of each of the user's claims,
//! and how long an unfinished enumeration would still take.
//!
//! A headline is the main result, then a clause for each thing that weakens that result, and then
//! the seed of each search that the report covers. For example: "No counterexample in 1,200 sampled
//! cases, with 1 of 6 constructions undecided (seed 7)."
//!
//! An *open item* is an [`OpenWork`]: work that the user asked for, and that has neither held nor
//! failed.

use std::time::Duration;

use itertools::Itertools;

use crate::check::{Property, Status, Verdict};
use crate::format::text::{
    format_automata_out_of, format_count, format_rough_time, time_for_the_rest,
};
use crate::model::Claim;
use crate::search::{Findings, OpenWork, Report};

impl Report {
    /// One sentence on the whole report: what was found or how much was checked, and what is left
    /// undecided or unfinished.
    pub fn headline(&self) -> String {
        let mut headline = main_result(self);

        let verdicts = self.findings().iter().map(Findings::verdict);
        let undecided = verdicts.filter(|&verdict| verdict == Verdict::Undecided).count();
        if undecided > 0 {
            let subjects = format_count(self.findings().len() as u64, "construction");
            headline += &format!(", with {undecided} of {subjects} undecided");
        }

        // A folder that the user named may hold files that are not meant as inputs, and those are
        // passed over.
        if !self.passed_over.is_empty() {
            let files = format_count(self.passed_over.len() as u64, "file");
            headline += &format!(", and {files} not checked");
        }

        // The clauses above tell of undecided subjects, but not of any other open item.
        let has_other_open_work = !self.open_items().iter().all(is_shown_by_the_verdicts);
        if self.was_interrupted() {
            headline += ", before it was interrupted";
        } else if self.verdict() != Verdict::Fails && has_other_open_work {
            let conjunction = if undecided > 0 { "and" } else { "but" };
            headline += &format!(", {conjunction} the work is unfinished");
        }

        match self.seeds() {
            [] => format!("{headline}."),
            seeds => format!("{headline} (seed {}).", seeds.iter().join(", ")),
        }
    }
}

/// The clause with which the headline begins.
fn main_result(report: &Report) -> String {
    if report.verdict() == Verdict::Fails {
        return failures_phrase(report);
    }
    match work_done_phrase(report) {
        Some(work) => format!("No counterexample in {work}"),
        None => "Nothing could be decided within the budget".to_owned(),
    }
}

/// Says how much was checked, as in "1,200 sampled cases and 3 all-words proofs". Returns `None` if
/// no check came to an end.
fn work_done_phrase(report: &Report) -> Option<String> {
    let mut sampled_cases = 0;
    let mut sampled_starts = 0;
    let mut enumerated_starts = 0;
    let mut proofs = 0;
    for findings in report.findings() {
        // The cases of a proof step are called starts, since each begins in the middle of a run.
        // Only an exhaustive search has an `enumeration`, and it takes the starts in order in place
        // of drawing them.
        if !findings.is_a_proof_step() {
            sampled_cases += findings.cases();
        } else if findings.enumeration.is_some() {
            enumerated_starts += findings.cases();
        } else {
            sampled_starts += findings.cases();
        }
        // Each input that was proved right on all words counts as one proof.
        proofs += findings.checklist.tally.proved;
    }

    let totals = [
        (sampled_cases, "sampled case"),
        (sampled_starts, "sampled start"),
        (enumerated_starts, "enumerated start"),
        (proofs, "all-words proof"),
    ];
    let mut phrases = Vec::new();
    for (count, noun) in totals {
        if count > 0 {
            phrases.push(format_count(count, noun));
        }
    }
    if phrases.is_empty() { None } else { Some(phrases.join(" and ")) }
}

/// Says how many counterexamples were found.
///
/// A search keeps only the first few failures as counterexamples. If more inputs failed than that,
/// the phrase also says how many did, out of the inputs of the subjects that have a failure.
fn failures_phrase(report: &Report) -> String {
    let counterexamples = report.counterexamples().count() as u64;

    let mut failed_inputs = 0;
    let mut all_inputs = 0;
    for findings in subjects_and_steps(report) {
        if findings.failed_inputs() > 0 {
            failed_inputs += findings.failed_inputs();
            all_inputs += findings.inputs();
        }
    }

    let found = format!("Found {}", format_count(counterexamples, "counterexample"));
    if failed_inputs > counterexamples {
        format!("{found}, and {} failed", format_automata_out_of(failed_inputs, all_inputs))
    } else {
        found
    }
}

/// Whether `open` says only that a subject is undecided, or that no subject holds.
fn is_shown_by_the_verdicts(open: &OpenWork) -> bool {
    open.is_an_undecided_subject() || *open == OpenWork::NothingHolds
}

/// Estimates the work that the unfinished enumerations of `report` still need, with those of the
/// parts of their proofs. Returns `None` if there are none, or if they have not begun.
///
/// This is the one sentence of a report that depends on the computer's speed, so the JSON lacks it.
pub(crate) fn enumeration_estimate(report: &Report) -> Option<String> {
    let mut estimates = Vec::new();
    for findings in subjects_and_steps(report) {
        let remaining = findings.checklist.inputs_remaining;
        if findings.enumeration.is_some() && remaining > 0 {
            estimates.extend(time_for_the_rest(findings.time, findings.inputs(), remaining));
        }
    }
    let time = format_rough_time(estimates.into_iter().reduce(Duration::saturating_add)?);
    Some(format!(
        "At the rate so far, the rest of the enumeration takes about {time} on one core, which \
         --jobs and --shard divide."
    ))
}

/// The findings of each subject of `report`, and of each step that their proofs rest on. Several
/// proofs can share a step, and the step may be a subject too, but it comes only once.
fn subjects_and_steps(report: &Report) -> impl Iterator<Item = &Findings> {
    let proof_steps = report.findings().iter().flat_map(Findings::steps_of_its_proof);
    report.findings().iter().chain(proof_steps).unique_by(|findings| findings.name())
}

/// One sentence for each claim that the user added, which says how the claim fared.
pub(crate) fn claim_sentences(report: &Report) -> Vec<String> {
    let claims = report.claims.iter();
    claims.map(|claim| format!("The claim `{claim}` {}.", claim_outcome(report, claim))).collect()
}

/// The worst outcome of `claim` over all the subjects, as the predicate of a sentence.
fn claim_outcome(report: &Report, claim: &Claim) -> &'static str {
    if report.counterexamples().any(|counterexample| counterexample.claim() == Some(claim)) {
        return "is broken";
    }

    // Only properties have a status, and one property can cover several bounds. For example, `Size`
    // covers those on states and on symbols. So a property may fail though this claim is unbroken.
    let property = Property::for_claim(claim);
    let subjects = report.findings().iter();
    let statuses = subjects.map(|findings| findings.evidence().of(property).status).collect_vec();
    if statuses.contains(&Status::Failed) {
        "is open, since another bound failed first"
    } else if statuses.contains(&Status::Undecided) {
        "is undecided"
    } else if statuses.contains(&Status::Sampled) {
        "held on the cases tried"
    } else if statuses.contains(&Status::Proved) {
        "is proved for each automaton tried"
    } else {
        // The claim was checked on no machine at all.
        "is undecided"
    }
}
