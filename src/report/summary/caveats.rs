//! Short wordings of a report's caveats.
//!
//! A [`Caveat`] is something that a subject's verdict does not cover, such as words that were too
//! costly to run. It displays as a whole sentence, which is the form for a warning. The forms here
//! are a few words long, to stand beside a verdict or below the table of verdicts.

use std::cmp::Reverse;

use itertools::Itertools;

#[cfg(feature = "markup")]
use crate::check::Verdict;
use crate::format::text::{format_automata, format_count, format_number};
use crate::search::{Caveat, Findings, Report};

/// The most subjects that one of the [`left_out_sentences`] lists by name. A longer list would push
/// the report's overall verdict off the screen.
const MAX_SUBJECTS_NAMED: usize = 2;

/// All the caveats of `report`, in as few lines as can be.
///
/// The last line is for all subjects together. It counts what was left out for its cost: words that
/// were not run, runs that were stopped early, and machines whose tables were too large to count.
/// Before it, each subject that has any other caveat gets a line.
pub(crate) fn caveat_lines(report: &Report) -> Vec<String> {
    let mut lines = Vec::new();
    for findings in report.findings() {
        let mut caveats = findings.caveats();
        caveats.retain(|caveat| !is_counted_for_the_whole_report(caveat));
        if !caveats.is_empty() {
            let phrases = caveats.into_iter().map(caveat_phrase).join(", ");
            lines.push(format!("{}: {phrases}.", findings.name()));
        }
    }

    let left_out = left_out_sentences(report);
    if !left_out.is_empty() {
        lines.push(left_out.join(" "));
    }
    lines
}

/// Whether [`caveat_lines`] counts `caveat` in its last line, and not in its subject's own line.
pub(crate) fn is_counted_for_the_whole_report(caveat: &Caveat) -> bool {
    matches!(caveat, Caveat::WordsTooCostly(_) | Caveat::TooLargeToCount(_))
}

/// One sentence for each kind of work that some subject left out for its cost.
fn left_out_sentences(report: &Report) -> Vec<String> {
    let sentences = [
        counts_by_subject(report, "Words too costly to run", |findings| {
            findings.checklist.tally.words_too_costly
        }),
        counts_by_subject(report, "Runs given up", |findings| {
            findings.checklist.tally.runs_given_up()
        }),
        counts_by_subject(report, "Tables too large to count", |findings| {
            findings.evidence().tables_too_large_to_count
        }),
    ];
    sentences.into_iter().flatten().collect()
}

/// A sentence that gives each subject's `count_of` something, with the greatest first, as in
/// "Runs given up: 2nfa-dhm 12, 1nfa-dhm 3." Returns `None` if every count is 0.
///
/// Where the subjects are too many to list, all but the first are added up as "others".
fn counts_by_subject(
    report: &Report,
    label: &str,
    count_of: fn(&Findings) -> u64,
) -> Option<String> {
    let subjects = report.findings().iter();
    let mut counts = subjects.map(|findings| (findings.name(), count_of(findings))).collect_vec();
    counts.retain(|&(_, count)| count > 0);
    if counts.is_empty() {
        return None;
    }

    counts.sort_by_key(|&(_, count)| Reverse(count));
    if counts.len() > MAX_SUBJECTS_NAMED {
        let others = counts.drain(1..).map(|(_, count)| count).sum();
        counts.push(("others", others));
    }

    let mut items = counts.iter().map(|&(name, count)| format!("{name} {}", format_number(count)));
    Some(format!("{label}: {}.", items.join(", ")))
}

/// A subject's verdict with its caveats in brackets, as in "holds (not exhaustive)". A subject that
/// holds so far, but has unfinished work, also gets "unfinished" there.
#[cfg(feature = "markup")]
pub(crate) fn verdict_with_caveats(findings: &Findings) -> String {
    let verdict = findings.verdict();
    let mut phrases = findings.caveats().into_iter().map(caveat_phrase).collect_vec();
    if verdict == Verdict::Holds && findings.is_unfinished() {
        phrases.push("unfinished".to_owned());
    }
    if phrases.is_empty() {
        verdict.to_string()
    } else {
        format!("{verdict} ({})", phrases.join(", "))
    }
}

/// Says `caveat` in a few words.
fn caveat_phrase(caveat: Caveat) -> String {
    match caveat {
        // A branch is one of the methods among which a machine picks by the length of its word.
        Caveat::BranchNeverRan(branch) => format!("`{branch}` never ran"),
        // The subject's proof rests on this step or lemma.
        Caveat::PartUndecided(step) => format!("`{step}` undecided"),
        // The search was to check every input of one size, and has checked only some.
        Caveat::UnfinishedEnumeration { .. } => "not exhaustive".to_owned(),
        // A given input needed a word that would have taken more steps than its budget had.
        Caveat::InputsWithWordsOutOfReach { .. } => "some words out of reach".to_owned(),
        Caveat::VisitsGrow(_) => "visits grow with the word".to_owned(),
        Caveat::WordsTooCostly(words) => format!("{} too costly", format_count(words, "word")),
        Caveat::TooLargeToCount(tables) => format!("{} uncounted", format_count(tables, "table")),
        // The construction skipped these inputs, or was too slow on them.
        Caveat::LeftOut { inputs, .. } => format!("{} left out", format_automata(inputs)),
        // These inputs are from a campaign of an early release, which stored only its totals.
        Caveat::WithoutEvidence(inputs) => format!("{} without evidence", format_automata(inputs)),
    }
}
