//! All that a search has found out about one subject.
//!
//! The core of [`Findings`] is a checklist, from which the verdict is read, and a few shrunk
//! counterexamples. A lemma or a step that the subject's proof rests on is a *part* of that proof.
//! A part is checked as a subject of its own, and its findings are attached when a report is made.
//!
//! A campaign stores its findings, so the serde names here are a stored format: see
//! [`Progress::FORMAT`](super::Progress::FORMAT). The fields that serde skips are filled in again
//! by each *invocation*, which is one stretch of a search from its start or its resuming until it
//! stops.
//!
//! This file has the type and its accessors. Other files add methods to it:
//!
//! | file | what its methods do |
//! |---|---|
//! | `accumulate` | They add inputs, archived cases, parts and other shards. |
//! | `asked` | They list the work that the user asked for and did not get. |
//! | `caveat` | They list what the verdict does not cover. |
//! | `sizes_reached` | They say how large the checked inputs were. |
//! | `assertion` | They make the findings the result of a Rust test. |

use std::collections::{BTreeMap, BTreeSet};
use std::time::Duration;

use serde::{Deserialize, Serialize};

use super::open_work::OpenWork;
use super::possible_hang::{PossibleHang, SecondTries};
use super::shard::Shard;
use crate::check::{AnySubject, Checklist, Evidence, Obstacle, Property, Verdict};
use crate::counterexample::Counterexample;
use crate::subjects;

/// The result of a [`Search`](crate::Search), for one subject.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Findings {
    /// The subject's name.
    name: String,
    /// Whether the subject is an outside construction that has the name of a built-in one.
    #[serde(rename = "outside", default, skip_serializing_if = "std::ops::Not::not")]
    is_a_namesake: bool,
    /// What had to be checked, and what has been checked, summed over all the inputs so far.
    #[serde(rename = "ledger")]
    pub(crate) checklist: Checklist,
    /// How far an exhaustive search has got through its enumeration. It is `None` for any other
    /// search.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) enumeration: Option<EnumerationProgress>,
    /// How soon the first input failed. It is `None` if no input has failed.
    pub(crate) first_failure: Option<FirstFailure>,
    /// The failures that were kept, which are the first few for each property.
    pub(crate) counterexamples: Vec<Counterexample>,
    /// The source locations of the panics for which a counterexample has been kept.
    #[serde(default, skip_serializing_if = "BTreeSet::is_empty")]
    pub(super) panics: BTreeSet<String>,
    /// What came of [retrying](super::possible_hang) the runs that did not end, with a far larger
    /// budget.
    pub(super) second_tries: SecondTries,
    /// The time that the workers spent on the subject's inputs, added up.
    pub(crate) time: Duration,
    /// The result for each input that the user gave and that has been tried. The key is the input's
    /// index among the given inputs. The value is why it is undecided, or `None` if it is decided.
    #[serde(rename = "given")]
    pub(super) given_results: BTreeMap<usize, Option<Obstacle>>,
    /// The archived cases that the latest invocation replayed and that did not fail. The key is the
    /// case's [file name in an archive](Counterexample::archive_file_name).
    #[serde(rename = "replayed")]
    pub(super) stored_case_results: BTreeMap<String, StoredCaseResult>,
    /// Whether these are the findings of a campaign, which can go on from where it stopped.
    #[serde(skip)]
    pub(super) is_resumable: bool,
    /// The name of each given input that is undecided, with the reason. It is empty until a report
    /// is made, which fills it from `given_results`.
    #[serde(skip)]
    pub(super) undecided_files: Vec<(String, Obstacle)>,
    /// Unfinished work that the other fields do not show, such as missing shards. It is empty until
    /// a report is made.
    #[serde(skip)]
    pub(super) left_open: Vec<OpenWork>,
    /// The subject is proved for every automaton with up to this many states. It is `None` if no
    /// such proof was tried.
    #[serde(skip)]
    pub(crate) proved_up_to: Option<usize>,
    /// The findings of the parts of the subject's proof. It is empty until a report is made.
    #[serde(skip)]
    pub(super) parts: Vec<Findings>,
}

/// How far an exhaustive search has got.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub(crate) struct EnumerationProgress {
    /// How many inputs of the enumeration have been checked.
    pub taken: u64,
    /// How many inputs the whole enumeration has, over all the shards.
    pub inputs: u64,
}

/// How much checking it took to meet the first failure. An earlier failure compares as less.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub(crate) struct FirstFailure {
    /// The inputs up to and including the one that failed.
    pub(super) automata: u64,
    /// The cases up to and including the one that failed.
    pub(super) cases: u64,
}

impl FirstFailure {
    /// Turns a count within `shard` into a count within the whole campaign, which includes the
    /// inputs of the other shards. The cases stay as they are, since it is not known how many the
    /// other shards had checked by then.
    pub(super) fn in_whole_campaign(self, shard: Shard) -> Self {
        let failing_input = shard.input_number(self.automata.saturating_sub(1));
        FirstFailure { automata: failing_input + 1, ..self }
    }
}

/// What became of an archived case that was replayed and did not fail.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct StoredCaseResult {
    /// The case's file, as reports name it.
    pub file: String,
    /// Why the case was not checked to the end. It is `None` if the case passed.
    pub obstacle: Option<Obstacle>,
}

impl Findings {
    /// The findings of `subject` before anything has been checked.
    pub(super) fn new(subject: &AnySubject) -> Self {
        Findings {
            name: subject.name().to_owned(),
            is_a_namesake: subjects::shares_a_built_in_name(subject.name(), subject),
            // A *branch* is one of the methods among which a machine picks by the length of its
            // word. The checklist asks for a run in each.
            checklist: Checklist::requiring_branches(subject.profile().branches),
            enumeration: None,
            first_failure: None,
            counterexamples: Vec::new(),
            panics: BTreeSet::new(),
            second_tries: SecondTries::default(),
            time: Duration::ZERO,
            given_results: BTreeMap::new(),
            stored_case_results: BTreeMap::new(),
            is_resumable: false,
            undecided_files: Vec::new(),
            left_open: Vec::new(),
            proved_up_to: None,
            parts: Vec::new(),
        }
    }

    /// The subject's name.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The built-in subject that these findings are about, or `None` for an outside subject.
    pub(crate) fn built_in(&self) -> Option<&'static AnySubject<'static>> {
        subjects::find_built_in(&self.name, self.is_a_namesake)
    }

    /// Whether `other` is about the same subject, as far as names can tell.
    pub(crate) fn has_the_subject_of(&self, other: &Findings) -> bool {
        self.name == other.name && self.is_a_namesake == other.is_a_namesake
    }

    /// What has been established about each property.
    pub fn evidence(&self) -> &Evidence {
        &self.checklist.evidence
    }

    /// The findings of each step and lemma that the subject's proof rests on. Their cases are not
    /// counted among the subject's own.
    pub fn steps_of_its_proof(&self) -> &[Findings] {
        &self.parts
    }

    /// The verdict that the evidence gives.
    pub fn verdict(&self) -> Verdict {
        self.evidence().verdict()
    }

    /// Whether a case from the archive failed and no input was checked after it. Nothing else is
    /// then known about the subject.
    pub(crate) fn failed_before_any_input(&self) -> bool {
        self.inputs() == 0 && self.verdict() == Verdict::Fails
    }

    /// Whether the inputs were given by the user, and not drawn or enumerated.
    pub(crate) fn has_given_inputs(&self) -> bool {
        !self.given_results.is_empty()
    }

    /// Whether the subject is itself a step of a proof, so that no machine is run on a word from
    /// start to verdict. [`Property::Invariant`] says that a step does what the proof says. A
    /// construction claims it only by way of its parts, whereas a step claims it directly.
    pub(crate) fn is_a_proof_step(&self) -> bool {
        self.checklist.is_claimed(Property::Invariant) && self.parts.is_empty()
    }

    /// The parts of the proof that are undecided. None is listed if the subject fails, since they
    /// no longer matter then.
    pub(super) fn undecided_parts(&self) -> Vec<&Findings> {
        if self.verdict() == Verdict::Fails {
            return Vec::new();
        }
        self.parts.iter().filter(|part| part.verdict() == Verdict::Undecided).collect()
    }

    /// Each reason why some properties are undecided, with those properties. The reasons are in the
    /// order of [`Obstacle`], which puts the most informative first.
    pub(crate) fn obstacles(&self) -> Vec<(Vec<Property>, Obstacle)> {
        let mut by_reason: BTreeMap<Obstacle, Vec<Property>> = BTreeMap::new();
        for (property, assessment) in self.evidence().assessments() {
            if let Some(reason) = assessment.reason {
                by_reason.entry(reason).or_default().push(property);
            }
        }
        by_reason.into_iter().map(|(reason, properties)| (properties, reason)).collect()
    }

    /// How many inputs the search has tried on the subject.
    pub fn inputs(&self) -> u64 {
        self.checklist.inputs()
    }

    /// How many inputs failed. Only the first few have a
    /// [counterexample](Findings::counterexamples).
    pub(crate) fn failed_inputs(&self) -> u64 {
        self.checklist.tally.failed
    }

    /// How many pairs of an automaton and a word were checked to the end.
    pub fn cases(&self) -> u64 {
        self.checklist.tally.cases
    }

    /// How many cases were given up before their runs ended, or were never run. If the subject
    /// declines an input or is too slow on it, the words drawn for that input are never run.
    pub fn skipped(&self) -> u64 {
        self.checklist.tally.skipped
    }

    /// How many steps the machines took.
    pub fn steps(&self) -> u64 {
        self.checklist.tally.steps
    }

    /// The failures, shrunk. Only the first few are kept for each property.
    pub fn counterexamples(&self) -> &[Counterexample] {
        &self.counterexamples
    }

    /// Whether a counterexample equal to this one has been kept. Two counterexamples are equal if
    /// an archive gives them the same file name.
    pub(super) fn has_counterexample(&self, counterexample: &Counterexample) -> bool {
        let name = counterexample.archive_file_name();
        self.counterexamples.iter().any(|kept| kept.archive_file_name() == name)
    }

    /// Whether the archived `case` is one of the counterexamples, or was replayed by the latest
    /// invocation.
    pub(super) fn has_a_result_for(&self, case: &Counterexample) -> bool {
        self.has_counterexample(case)
            || self.stored_case_results.contains_key(&case.archive_file_name())
    }

    /// The smallest case that may hang: its run outlasted a large budget which should have been
    /// enough, or the construction gave no answer in time for a small input.
    pub(crate) fn possible_hang(&self) -> Option<&PossibleHang> {
        self.second_tries.possible_hang.as_ref()
    }
}
