//! All that a search did not establish, as two lists of [gaps](super::gap).
//!
//! - What is *left open* is work that the user asked for, and that has neither held nor failed. It
//!   keeps the exit status from being 0.
//! - What is *not covered* changes no exit status. That is an undecided subject which the user did
//!   not name, a [`Caveat`] on a verdict, a [sign of a weak sample](super::weak_sample), or a file
//!   in a given folder that was passed over.
//!
//! An undecided subject has a reason, and usually also several caveats that merely follow from it.
//! Those caveats are left out, so that the reason stands out.

use super::gap::{Gap, GapCause, GapList};
use super::weak_sample::signs_of_a_weak_sample;
use crate::check::{FrontEnd, Verdict, cause_with_remedies};
use crate::format::FormatError;
use crate::search::{Caveat, Findings, OpenWork, Report, WorkItem, unreached_phrase};

/// The gap for a user who gave one automaton and a machine as inputs, and so probably meant the two
/// to be compared.
const NOT_COMPARED: &str = "the given machine was not compared with the given automaton: each was \
    an input of its own. To compare them, run `hennie verify AUTOMATON --against MACHINE`";

/// The gaps of one report. The module's documentation defines the two lists.
#[derive(Default)]
pub(crate) struct SearchGaps {
    pub left_open: GapList,
    pub not_covered: GapList,
}

impl SearchGaps {
    /// The gaps of both lists, with those that are left open first.
    pub fn all(&self) -> impl Iterator<Item = &Gap> {
        self.left_open.gaps.iter().chain(&self.not_covered.gaps)
    }
}

impl Report {
    /// Why this report might mean less than it seems to, in one sentence for each cause. Work that
    /// is [unfinished](Report::is_unfinished) comes first.
    pub fn warnings(&self) -> Vec<String> {
        let open_items = self.open_items();
        let errors = open_items.iter().filter(|work| work.is_an_error());
        let mut warnings: Vec<String> = errors.map(OpenWork::to_string).collect();
        warnings.extend(self.gaps().all().map(|gap| gap.naming_up_to(usize::MAX)));
        warnings
    }

    /// All that the search did not establish, apart from errors such as an unreadable file.
    pub(crate) fn gaps(&self) -> SearchGaps {
        let open_items = self.open_items();
        let has_given_inputs = self.findings().iter().any(Findings::has_given_inputs);
        let mut gaps = SearchGaps::default();

        // A search first replays the archived counterexamples. If one of those failed and no input
        // was checked after it, then nothing else about that subject was looked into.
        let searched = self.findings().iter().filter(|it| !it.failed_before_any_input());
        for findings in searched.clone() {
            add_undecided_properties(&mut gaps, findings, &open_items);
        }
        for work in &open_items {
            // An undecided subject was added above, with its properties.
            if !work.is_an_error() && !work.is_an_undecided_subject() {
                add_open_work(&mut gaps.left_open, work, has_given_inputs);
            }
        }
        for findings in searched {
            // A subject that the user did not ask for may leave a given file undecided. That is not
            // open work, as long as another subject has decided the file.
            if findings.verdict() == Verdict::Holds {
                for work in findings.open_items().iter().filter(|it| !open_items.contains(it)) {
                    add_open_work(&mut gaps.not_covered, work, has_given_inputs);
                }
            }
            add_caveats(&mut gaps.not_covered, findings);
        }

        if self.has_an_automaton_beside_a_machine {
            gaps.not_covered.add(None, GapCause::Other(NOT_COMPARED.to_owned()));
        }
        for reason in &self.passed_over {
            gaps.not_covered.add(None, GapCause::Other(passed_over_sentence(reason)));
        }
        gaps
    }
}

/// Tells that a file in a given folder was passed over. The `reason` names the file.
pub(crate) fn passed_over_sentence(reason: &FormatError) -> String {
    format!("not checked: {reason}")
}

/// Adds each reason why some properties of one subject are undecided. The reasons are left open if
/// the subject is among the report's `open_items`.
fn add_undecided_properties(gaps: &mut SearchGaps, findings: &Findings, open_items: &[OpenWork]) {
    let subject = WorkItem::Subject(findings.name().to_owned());
    let is_open = open_items
        .iter()
        .any(|work| work.is_an_undecided_subject() && work.item() == Some(&subject));
    let list = if is_open { &mut gaps.left_open } else { &mut gaps.not_covered };

    for (properties, why) in findings.obstacles() {
        let has_given_inputs = findings.has_given_inputs();
        let cause = GapCause::Undecided { properties, why, has_given_inputs };
        list.add(Some(subject.to_string()), cause);
    }
}

/// Adds one piece of `work` to `list`. `has_given_inputs` says that the inputs are the user's
/// own, and not drawn ones.
fn add_open_work(list: &mut GapList, work: &OpenWork, has_given_inputs: bool) {
    let cause = match work.clone() {
        OpenWork::Undecided { why, .. } => {
            GapCause::Undecided { properties: Vec::new(), why, has_given_inputs }
        }
        // Several proofs may share a part, whose inputs must not be counted once for each of them.
        OpenWork::Unreached { item: WorkItem::Part { .. }, unreached, required, remedies } => {
            let cause = unreached_phrase(unreached, required);
            GapCause::Other(cause_with_remedies(&cause, &remedies, FrontEnd::Command))
        }
        OpenWork::Unreached { item, unreached, required, remedies } => {
            GapCause::Unreached { item_kind: item.kind(), unreached, required, remedies }
        }
        // The other sorts of work are about no one item.
        _ => GapCause::Other(work.to_string()),
    };
    list.add(work.item().map(WorkItem::to_string), cause);
}

/// Adds to `list` what the verdict of one subject does not cover, unless another gap implies it.
fn add_caveats(list: &mut GapList, findings: &Findings) {
    let subject = findings.name();
    let is_undecided = findings.verdict() == Verdict::Undecided;
    for caveat in findings.caveats() {
        let is_implied = match caveat {
            // The reason why a subject is undecided already says which work was not done.
            Caveat::WordsTooCostly(_)
            | Caveat::RunsGivenUp(_)
            | Caveat::InputsWithWordsOutOfReach { .. }
            | Caveat::PartUndecided(_) => is_undecided,
            // The inputs that remain are left open, unless they belong to other shards.
            Caveat::UnfinishedEnumeration { .. } => findings.checklist.inputs_remaining > 0,
            _ => false,
        };
        if !is_implied {
            list.add(Some(subject.to_owned()), GapCause::Caveat(caveat));
        }
    }

    for sign in signs_of_a_weak_sample(findings) {
        list.add(Some(subject.to_owned()), GapCause::Other(sign));
    }
}
