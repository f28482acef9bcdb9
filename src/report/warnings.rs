//! Warnings: the reasons why a report might mean less than it seems to.
//!
//! Warnings are only text: the verdicts and the exit status are decided elsewhere. There are two
//! sorts:
//!
//! - *Unfinished work* is an open item, which is work that the user asked for and did not get. Such
//!   an item keeps the command from passing.
//! - A *weak point* is a file in a given folder that was passed over as not meant to be checked, a
//!   subject's [`Caveat`] (a gap in what its verdict covers, such as words that were too costly to
//!   run), or a sign that the cases were too one-sided to be a good test, although they were enough
//!   for a verdict. The thresholds for such signs are set here.

use super::summary::caveats::is_counted_for_the_whole_report;
use super::summary::overall::is_shown_by_the_verdicts;
use crate::check::{CheckTally, Property};
use crate::format::text::format_number;
use crate::model::Kind;
use crate::search::{Caveat, Findings, Report};

/// The warning for a user who gave one automaton and a machine as inputs, and so probably meant the
/// two to be compared.
const NOT_COMPARED: &str = "the given machine was not compared with the given automaton: each was \
    an input of its own. To compare them, run `hennie verify AUTOMATON --against MACHINE`";

/// A search is weak if the machine's verdict was compared on fewer than one case in this many. The
/// text of the warning spells the number out, as "a tenth".
const MAX_CASES_PER_COMPARISON: u64 = 10;

/// A search is weak if it has more than this many words for each word that is accepted, or for each
/// word that is rejected. The text of the warning spells the number out, as "5%".
const MAX_WORDS_PER_ACCEPTED_OR_REJECTED: u64 = 20;

/// How many two-way automata a search must have sampled before it is called weak for having no
/// verdict that depended on a left move. Among fewer automata, that could be mere chance.
const MIN_INPUTS_TO_EXPECT_A_LEFT_MOVE: u64 = 20;

impl Report {
    /// Why this report might mean less than it seems to, in sentences for the user. Work that is
    /// [unfinished](Report::is_unfinished) comes first.
    pub fn warnings(&self) -> Vec<String> {
        let mut warnings = Vec::new();
        for open in self.open_items() {
            // The report's verdicts already show that a subject is undecided, or that no subject
            // holds, so those items need no warning.
            if !is_shown_by_the_verdicts(&open) {
                warnings.push(open.to_string());
            }
        }
        warnings.extend(self.all_weak_points());
        warnings
    }

    /// The weak points that the command prints as warnings beside its main output.
    ///
    /// The caveats about words that were too costly to run, and about machines whose size was too
    /// large to count, are left out, since the text of [`Report::lines`] already gives their
    /// numbers. They are kept if `is_text_hidden`, as it is when the main output is JSON.
    pub(crate) fn weak_points(&self, is_text_hidden: bool) -> Vec<String> {
        if is_text_hidden {
            self.all_weak_points()
        } else {
            self.weak_points_with_caveats(|caveat| !is_counted_for_the_whole_report(caveat))
        }
    }

    fn all_weak_points(&self) -> Vec<String> {
        self.weak_points_with_caveats(|_| true)
    }

    /// The weak points of the whole report, and then those of each subject. Of a subject's caveats,
    /// only those that pass `includes_caveat` are listed.
    fn weak_points_with_caveats(&self, includes_caveat: impl Fn(&Caveat) -> bool) -> Vec<String> {
        let mut warnings = Vec::new();
        if self.has_an_automaton_beside_a_machine {
            warnings.push(NOT_COMPARED.to_owned());
        }
        for reason in &self.passed_over {
            warnings.push(format!("not checked: {reason}"));
        }

        for findings in self.findings() {
            // A search first replays the archived counterexamples. If one of those failed and no
            // input was checked after it, there were no cases that could be too weak.
            if findings.failed_before_any_input() {
                continue;
            }
            let subject = findings.name();
            for sign in signs_of_a_weak_search(findings) {
                warnings.push(format!("{subject}: {sign}"));
            }
            for caveat in findings.caveats() {
                if includes_caveat(&caveat) {
                    warnings.push(format!("{subject}: {caveat}"));
                }
            }
        }
        warnings
    }
}

/// A phrase for each sign that one subject's cases were too few or too one-sided.
fn signs_of_a_weak_search(findings: &Findings) -> Vec<String> {
    let tally = &findings.checklist.tally;
    if tally.finished_checks() == 0 {
        return vec!["nothing was checked within the budget".to_owned()];
    }
    // The other signs are about accepting and rejecting words, which a step of a proof does not do.
    if findings.is_a_proof_step() {
        return Vec::new();
    }

    let mut signs = Vec::new();
    let undecided_proofs = tally.undecided;
    if undecided_proofs > 0 {
        let undecided = format_number(undecided_proofs);
        let inputs = format_number(findings.inputs());
        signs.push(format!("{undecided} of {inputs} proofs were undecided"));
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
