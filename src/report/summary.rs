//! The sentences that the text and the page both show.

use std::cmp::Reverse;
use std::time::Duration;

use itertools::Itertools;

use crate::check::{Assessment, Property, Status, Verdict};
use crate::format::text::{format_automata, format_automata_out_of, format_count, format_number};
use crate::search::{Caveat, FeatureDiscovery, Findings, OpenWork, Report};

impl Report {
    /// One sentence on the whole report.
    pub fn headline(&self) -> String {
        let sum = |count: fn(&Findings) -> u64| self.findings().iter().map(count).sum::<u64>();
        let starts = |is_enumerated: bool| -> u64 {
            let is_meant = |step: &&Findings| {
                step.is_a_proof_step() && step.enumeration.is_some() == is_enumerated
            };
            self.findings().iter().filter(is_meant).map(Findings::cases).sum()
        };
        let checked = [
            (
                sum(|findings| if findings.is_a_proof_step() { 0 } else { findings.cases() }),
                "sampled case",
            ),
            (starts(false), "sampled start"),
            (starts(true), "enumerated start"),
            (sum(|findings| findings.checklist.tally.proved), "all-words proof"),
        ];
        let checked = checked.into_iter().filter(|&(count, _)| count > 0);
        let checked = checked.map(|(count, what)| format_count(count, what)).join(" and ");
        let mut headline = match self.verdict() {
            Verdict::Fails => self.finds(),
            _ if checked.is_empty() => "Nothing could be decided within the budget".to_owned(),
            _ => format!("No counterexample in {checked}"),
        };
        let undecided = sum(|findings| u64::from(findings.verdict() == Verdict::Undecided));
        if undecided > 0 {
            let all = format_count(self.findings().len() as u64, "construction");
            headline += &format!(", with {undecided} of {all} undecided");
        }
        if !self.passed_over.is_empty() {
            headline += &format!(
                ", and {} not checked",
                format_count(self.passed_over.len() as u64, "file")
            );
        }
        let open = self.open_items();
        if self.was_interrupted() {
            headline += ", before it was interrupted";
        } else if self.verdict() != Verdict::Fails && !open.iter().all(is_told_by_the_verdicts) {
            let conjunction = if undecided > 0 { "and" } else { "but" };
            headline += &format!(", {conjunction} the work is unfinished");
        }
        match self.seeds() {
            [] => format!("{headline}."),
            seeds => format!("{headline} (seed {}).", seeds.iter().join(", ")),
        }
    }

    /// Only a few failures are kept, so it says how many there were if that is more.
    fn finds(&self) -> String {
        let kept = self.counterexamples().count() as u64;
        let parts = self.findings().iter().flat_map(Findings::steps_of_its_proof);
        let all = self.findings().iter().chain(parts).unique_by(|findings| findings.name());
        let failing = all.filter(|findings| findings.failed_inputs() > 0);
        let (failed, taken) = failing.fold((0, 0), |(failed, taken), findings| {
            (failed + findings.failed_inputs(), taken + findings.inputs())
        });
        let found = format!("Found {}", format_count(kept, "counterexample"));
        match failed > kept {
            true => format!("{found}, and {} failed", format_automata_out_of(failed, taken)),
            false => found,
        }
    }

    /// The verdict to colour the headline by. Work that was cut short is not green.
    pub(super) fn tone(&self) -> Verdict {
        self.verdict().max(if self.is_unfinished() { Verdict::Undecided } else { Verdict::Holds })
    }
}

/// Whether a report says all of `open` already, where it gives each subject's verdict and [`reasons`].
pub(super) fn is_told_by_the_verdicts(open: &OpenWork) -> bool {
    open.is_an_undecided_subject() || *open == OpenWork::NothingHolds
}

pub(super) const CASE_LEGEND: &str =
    "A case is one automaton with one word. A skipped case was given up.";

/// The theorem or lemma that a subject comes from. The lean machines are not in the paper.
pub(super) fn source(findings: &Findings) -> &'static str {
    let source = findings.built_in().map_or("outside", |subject| subject.profile().source);
    if source.ends_with("lean") { "ours" } else { source }
}

/// A sentence on each claim that the user made, with the worst that became of it.
pub(super) fn claims(report: &Report) -> impl Iterator<Item = String> {
    report.claims.iter().map(|claim| {
        let statuses = report
            .findings()
            .iter()
            .map(|findings| findings.evidence().of(Property::for_claim(claim)).status);
        let has = |status| statuses.clone().contains(&status);
        let outcome = match () {
            () if report.counterexamples().any(|find| find.claim() == Some(claim)) => "is broken",
            () if has(Status::Failed) => "is open, since another bound failed first",
            () if has(Status::Undecided) || !(has(Status::Sampled) || has(Status::Proved)) => {
                "is undecided"
            }
            () if has(Status::Sampled) => "held on the cases tried",
            () => "is proved for each automaton tried",
        };
        format!("The claim `{claim}` {outcome}.")
    })
}

/// A step of a proof that holds may have been proved.
pub(super) fn verdict(findings: &Findings) -> String {
    let is_proved = findings.is_a_proof_step()
        && findings.evidence().of(Property::Invariant).status == Status::Proved;
    if is_proved { "proved".to_owned() } else { findings.verdict().to_string() }
}

/// What the verdicts do not speak for, in as few lines as can be.
pub(super) fn all_caveats(report: &Report) -> Vec<String> {
    let by_name = |what: &str, count: fn(&Findings) -> u64| {
        let counts = report
            .findings()
            .iter()
            .filter(|findings| count(findings) > 0)
            .sorted_by_key(|findings| Reverse(count(findings)));
        let mut counts = counts.map(|findings| (findings.name(), count(findings))).collect_vec();
        // A longer list would push the answer off the screen.
        if counts.len() > 2 {
            let others = counts.drain(1..).map(|(_, count)| count).sum();
            counts.push(("others", others));
        }
        let counts = counts
            .iter()
            .map(|&(name, count)| format!("{name} {}", format_number(count)))
            .join(", ");
        (!counts.is_empty()).then(|| format!("{what}: {counts}."))
    };
    let left_out = [
        by_name("Words too costly to run", |findings| findings.checklist.tally.words_too_costly),
        by_name("Runs given up", Findings::skipped),
        by_name("Tables too large to count", |findings| {
            findings.evidence().tables_too_large_to_count
        }),
    ];
    let others = |findings: &Findings| {
        let caveats = findings.caveats().into_iter().filter(|caveat| !is_summed_up(caveat));
        let caveats = caveats.map(briefly).join(", ");
        (!caveats.is_empty()).then(|| format!("{}: {caveats}.", findings.name()))
    };
    let all = report
        .findings()
        .iter()
        .filter_map(others)
        .chain([left_out.into_iter().flatten().join(" ")]);
    all.filter(|caveat| !caveat.is_empty()).collect()
}

/// Whether the text gives it once for the whole report, and not for each subject.
pub(super) fn is_summed_up(caveat: &Caveat) -> bool {
    matches!(caveat, Caveat::TooCostly(_) | Caveat::TooLargeToCount(_))
}

fn briefly(caveat: Caveat) -> String {
    match caveat {
        Caveat::BranchNeverRan(branch) => format!("`{branch}` never ran"),
        Caveat::StepUndecided(step) => format!("`{step}` undecided"),
        Caveat::UnfinishedEnumeration { .. } => "not exhaustive".to_owned(),
        Caveat::OutOfReach { .. } => "some words out of reach".to_owned(),
        Caveat::VisitsGrow(_) => "visits grow with the word".to_owned(),
        Caveat::TooCostly(words) => format!("{} too costly", format_count(words, "word")),
        Caveat::TooLargeToCount(tables) => format!("{} uncounted", format_count(tables, "table")),
        Caveat::LeftOut { inputs, .. } => format!("{} left out", format_automata(inputs)),
        Caveat::WithoutEvidence(inputs) => format!("{} without evidence", format_automata(inputs)),
    }
}

/// The counts that a verdict rests on, as a phrase.
#[cfg(feature = "markup")]
pub(super) fn counts(findings: &Findings) -> String {
    let skipped =
        (findings.skipped() > 0).then(|| format_count(findings.skipped(), "skipped case"));
    let counts = [format_automata(findings.inputs()), format_count(findings.cases(), "case")];
    counts.into_iter().chain(skipped).map(|count| count.replace(' ', "\u{a0}")).join(", ")
}

#[cfg(feature = "markup")]
pub(super) fn verdict_with_caveats(findings: &Findings) -> String {
    let mut caveats = findings.caveats().into_iter().map(briefly).collect_vec();
    if findings.verdict() == Verdict::Holds && findings.is_unfinished() {
        caveats.push("unfinished".to_owned());
    }
    let caveats = caveats.join(", ");
    [findings.verdict().to_string()]
        .into_iter()
        .chain((!caveats.is_empty()).then(|| format!("({caveats})")))
        .join(" ")
}

/// A status, with the length from which it holds.
pub(super) fn status(assessment: &Assessment) -> String {
    let from = |length: usize| format!(" from length {}", format_number(length as u64));
    format!("{}{}", assessment.status, assessment.agrees_from.map(from).unwrap_or_default())
}

/// What a property is called beside its status, where "panic proved" would say the opposite.
pub(super) fn heading(property: Property) -> String {
    if property == Property::Panic { "no crash".to_owned() } else { property.to_string() }
}

/// One property's evidence as a phrase, such as "sampled on 12 cases".
pub(super) fn in_words(assessment: &Assessment) -> String {
    let mut words = status(assessment);
    if assessment.status == Status::Sampled {
        words += &format!(" on {}", format_count(assessment.cases, "case"));
    }
    if let Some(rows) = assessment.rows.filter(|_| assessment.status != Status::NotClaimed) {
        let part = if rows.whole_table { "the whole table" } else { "not the whole table" };
        words += &format!(" ({}, {part})", format_count(rows.rows, "row"));
    }
    if let Some(machines) = assessment.machines_with_sampled_counters {
        words += &format!(
            ", with only the counters at the edges for {}",
            format_count(machines, "machine")
        );
    }
    if let Some(nearest) =
        assessment.nearest_to_bound.as_ref().filter(|_| assessment.reason.is_none())
    {
        words += &format!("; the nearest had {nearest}");
    }
    if let Some(reason) = &assessment.reason {
        words += &format!(": {reason}");
    }
    words
}

/// For each subject with an undecided property: which, why, and what would decide it.
pub(super) fn reasons(findings: &Findings) -> Vec<String> {
    let sentence = |(properties, why): (Vec<Property>, _)| {
        let is_all =
            properties.len() >= Property::ALL.len() - [Property::Invariant, Property::Walks].len();
        let which = if is_all { "every property".to_owned() } else { properties.iter().join(", ") };
        format!("{}: {which} undecided: {why}", findings.name())
    };
    findings
        .obstacles()
        .into_iter()
        .filter(|_| !findings.failed_before_any_input())
        .map(sentence)
        .collect()
}

pub(super) const FEATURE_LEGEND: &str = "A feature is a few coarse facts about a case, such as its \
    size and how near it came to a bound. This is about features, and is no proof: a fault need not show a new one.";

/// How long a search has run, and whether it still sees anything new.
pub(super) fn discovery(discovery: &FeatureDiscovery) -> String {
    let FeatureDiscovery { features, seen_once, cases, time, quiet_for, curves, is_a_sample } =
        discovery;
    let show = |time: &Duration| humantime::format_duration(Duration::from_secs(time.as_secs()));
    let (ran, since) = match curves.len() {
        1 => (format!("It has run for {}", show(time)), "It has"),
        parts => (format!("Its {parts} parts have run for {} in all", show(time)), "Each has"),
    };
    let odds = match cases.checked_div(*seen_once) {
        None => format!("under 1 in {}", format_number(*cases)),
        Some(odds) => format!("about 1 in {}", format_number(odds.max(1))),
    };
    let features = format_count(*features, "feature");
    let seen = format!(
        "{ran}, and seen {features}. {since} gone {} since its last new one.",
        show(quiet_for)
    );
    match is_a_sample {
        true => format!(
            "{seen} By the Good–Turing estimate, the chance that the next case shows another is {odds}."
        ),
        false => seen,
    }
}
