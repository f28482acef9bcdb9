//! Phrases about one subject of a report: its source, its verdict, and why it is undecided.
//!
//! A *subject* is whatever is under test, such as a construction or a lemma. The phrases are made
//! from the [`Findings`] of one subject.

use super::gap::undecided_phrase;
use crate::check::{Property, Status, Verdict};
#[cfg(feature = "markup")]
use crate::format::text::{format_automata, format_count};
use crate::search::Findings;

/// What a report says of a machine whose visits are proved to have a bound, and which does not
/// claim to reduce weight.
pub(crate) const WEIGHT_BY_LEMMA_1: &str = "its visits are proved to be bounded, so Lemma 1's \
    counters make it weight-reducing, and need not be written out";

/// Where the subject comes from: a place in the paper such as "Theorem 1", "ours" for a lean
/// machine, or "outside" for a subject that is not built in.
pub(crate) fn source_label(findings: &Findings) -> &'static str {
    let Some(subject) = findings.built_in() else {
        return "outside";
    };
    // A lean machine is this crate's smaller variant of one of the paper's machines. Its profile
    // has a source such as "Theorem 1, lean", but the machine itself is not in the paper.
    let source = subject.profile().source;
    if source.ends_with("lean") { "ours" } else { source }
}

/// The subject's verdict in one word. A verdict of "holds" has two other spellings. It is
/// "unfinished" if some of the subject's work was not done, such as most of an enumeration. It is
/// "proved" for a proof step whose `Invariant`, that it does what the proof says, is proved.
pub(crate) fn verdict_label(findings: &Findings) -> String {
    let verdict = findings.verdict();
    let has_a_proved_invariant =
        findings.evidence().of(Property::Invariant).status == Status::Proved;
    if verdict != Verdict::Holds {
        verdict.to_string()
    } else if findings.is_unfinished() {
        "unfinished".to_owned()
    } else if findings.is_a_proof_step() && has_a_proved_invariant {
        "proved".to_owned()
    } else {
        verdict.to_string()
    }
}

/// The verdict whose colour a subject or a whole report gets, given its own `verdict`. Unfinished
/// work never looks as if it held.
pub(crate) fn shown_verdict(verdict: Verdict, is_unfinished: bool) -> Verdict {
    match verdict {
        Verdict::Holds if is_unfinished => Verdict::Undecided,
        verdict => verdict,
    }
}

/// The counts that the subject's verdict rests on, as in "20 automata, 300 cases".
#[cfg(feature = "markup")]
pub(crate) fn counts_phrase(findings: &Findings) -> String {
    let mut counts =
        vec![format_automata(findings.inputs()), format_count(findings.cases(), "case")];
    if findings.skipped() > 0 {
        counts.push(format_count(findings.skipped(), "skipped case"));
    }
    counts.join(", ")
}

/// One sentence for each reason why some of the subject's properties are undecided. It names the
/// properties, gives the reason, and says what would decide them.
pub(crate) fn undecided_reasons(findings: &Findings) -> Vec<String> {
    // A search first replays the archived counterexamples. If one of those failed and no input was
    // checked after it, then nothing else was looked into.
    if findings.failed_before_any_input() {
        return Vec::new();
    }
    let mut sentences = Vec::new();
    for (properties, reason) in findings.obstacles() {
        sentences.push(format!("{}: {}: {reason}", findings.name(), undecided_phrase(&properties)));
    }
    sentences
}

/// Whether Lemma 1 would make the machines of an outside subject weight-reducing, which they do not
/// claim to be. That is so if their bound on visits is proved.
pub(crate) fn reduces_weight_by_lemma_1(findings: &Findings) -> bool {
    let evidence = findings.evidence();
    findings.built_in().is_none()
        && evidence.of(Property::WeightReducing).status == Status::NotClaimed
        && evidence.of(Property::VisitBound).status == Status::Proved
}

/// A sentence that says so, if the subject [reduces weight by Lemma 1](reduces_weight_by_lemma_1).
pub(crate) fn lemma_1_sentence(findings: &Findings) -> Option<String> {
    let name = findings.name();
    reduces_weight_by_lemma_1(findings).then(|| format!("{name}: {WEIGHT_BY_LEMMA_1}."))
}
