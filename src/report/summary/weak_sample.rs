//! The signs that a subject's cases were too one-sided to be a good test.
//!
//! A report mentions these signs, and they change neither a verdict nor the exit status. This file
//! has their thresholds.

use crate::check::{CheckTally, Property, Verdict};
use crate::format::text::format_number;
use crate::model::Kind;
use crate::search::Findings;

/// A search is weak if the machine's verdict was compared on fewer than one case in this many. The
/// text of the sign spells the number out, as "a tenth".
const MAX_CASES_PER_COMPARISON: u64 = 10;

/// A search is weak if it has more than this many words for each word that is accepted, or for each
/// word that is rejected. The text of the sign spells the number out, as "5%".
const MAX_WORDS_PER_ACCEPTED_OR_REJECTED: u64 = 20;

/// How many two-way automata a search must have sampled before it is called weak for having no
/// verdict that depended on a left move. Among fewer automata, that could be mere chance.
const MIN_INPUTS_TO_EXPECT_A_LEFT_MOVE: u64 = 20;

/// A phrase for each sign that one subject's cases were too few or too one-sided.
pub(super) fn signs_of_a_weak_sample(findings: &Findings) -> Vec<String> {
    let tally = &findings.checklist.tally;
    // The signs are about accepting and rejecting words, which a step of a proof does not do.
    if findings.is_a_proof_step() {
        return Vec::new();
    }

    let mut signs = Vec::new();
    let undecided_proofs = tally.undecided;
    // Undecided proofs are a sign only for a subject that has a verdict. For an undecided subject,
    // the report already gives them as the reason why it is undecided.
    if undecided_proofs > 0 && findings.verdict() != Verdict::Undecided {
        let undecided = format_number(undecided_proofs);
        let inputs = format_number(findings.inputs());
        signs.push(format!(
            "{undecided} of {inputs} proofs were undecided, so those automata were only sampled"
        ));
    }

    if were_few_verdicts_compared(tally) {
        let sign =
            "mostly trivial: under a tenth of the words were long enough for the verdict to count";
        signs.push(sign.to_owned());
    }

    let statistics = &tally.case_statistics;
    let words = statistics.accepted + statistics.rejected;
    for (count, verdict) in [(statistics.accepted, "accepted"), (statistics.rejected, "rejected")] {
        if count * MAX_WORDS_PER_ACCEPTED_OR_REJECTED < words {
            signs.push(format!("mostly trivial: under 5% of the words are {verdict}"));
        }
    }

    // If no word needs a left move, the cases cannot tell two-way automata from one-way ones.
    let input_kind = findings.built_in().and_then(|subject| subject.profile().kind);
    let sampled_inputs = tally.sampled;
    let expects_a_left_move = input_kind.is_some_and(Kind::is_two_way)
        && sampled_inputs >= MIN_INPUTS_TO_EXPECT_A_LEFT_MOVE
        && words > 0;
    if expects_a_left_move && statistics.left_moves_mattered == 0 {
        signs.push("no verdict depended on a left move".to_owned());
    }
    signs
}

/// Whether the machine's verdict was compared with the right one on too few cases. That happens to
/// a machine that promises nothing about short words, if most words were short.
fn were_few_verdicts_compared(tally: &CheckTally) -> bool {
    // A case that panicked has no verdict, however long its word is.
    let panics = tally.failed_by_property.get(&Property::Panic).copied().unwrap_or(0);
    let cases_without_a_panic = tally.cases.saturating_sub(panics);
    tally.case_statistics.compared * MAX_CASES_PER_COMPARISON < cases_without_a_panic
}
