//! All that a search has found out about one subject.

use std::collections::{BTreeMap, BTreeSet};
use std::time::Duration;

use itertools::Itertools;
use serde::{Deserialize, Serialize};

use super::open_work::OpenWork;
use super::possible_hang::{PossibleHang, SecondTries};
use super::replay_archive::StoredCaseResult;
use super::shard::Shard;
use crate::check::{AnySubject, Checklist, Evidence, InputResults, Obstacle, Property, Verdict};
use crate::counterexample::Counterexample;
use crate::subjects;
use crate::tuning;

/// The result of a [`Search`](crate::Search), for one subject.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Findings {
    name: String,
    /// Whether it is an outside construction with the name of a built-in one.
    #[serde(rename = "outside", default, skip_serializing_if = "std::ops::Not::not")]
    is_a_namesake: bool,
    #[serde(rename = "ledger")]
    pub(crate) checklist: Checklist,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) enumeration: Option<EnumerationProgress>,
    pub(crate) first_failure: Option<FirstFailure>,
    pub(crate) counterexamples: Vec<Counterexample>,
    /// The places in the source whose panic has a counterexample.
    #[serde(default, skip_serializing_if = "BTreeSet::is_empty")]
    panics: BTreeSet<String>,
    pub(super) second_tries: SecondTries,
    /// What the workers spent on its inputs.
    pub(crate) time: Duration,
    /// For each given input that it has tried, by its position among them all: why that input is
    /// undecided, or `None` if it is decided.
    pub(super) given: BTreeMap<usize, Option<Obstacle>>,
    /// The stored cases that the latest invocation replayed and that did not fail, by the names that
    /// an archive gives them.
    pub(super) replayed: BTreeMap<String, StoredCaseResult>,
    /// Whether they are a campaign's, which can go on from where it stopped.
    #[serde(skip)]
    pub(super) is_resumable: bool,
    /// In a report: the name of each given input that is undecided, with the reason.
    #[serde(skip)]
    pub(super) undecided_files: Vec<(String, Obstacle)>,
    /// In a report: what is open and does not follow from the other fields, such as missing shards.
    #[serde(skip)]
    pub(super) left_open: Vec<OpenWork>,
    /// In a report: the findings of the steps and the lemmas that its proof rests on.
    #[serde(skip)]
    parts: Vec<Findings>,
}

/// How far an exhaustive search has got.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub(crate) struct EnumerationProgress {
    pub taken: u64,
    pub inputs: u64,
}

/// How many inputs and cases it took to meet the first failure, the failing ones included.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub(crate) struct FirstFailure {
    automata: u64,
    cases: u64,
}

impl FirstFailure {
    /// This count for the whole campaign, with the inputs of the other shards. How many cases those
    /// had by then is not known.
    pub(super) fn in_whole_campaign(self, shard: Shard) -> Self {
        FirstFailure { automata: shard.input_number(self.automata.saturating_sub(1)) + 1, ..self }
    }
}

impl Findings {
    pub(super) fn new(subject: &AnySubject) -> Self {
        Findings {
            name: subject.name().to_owned(),
            is_a_namesake: subjects::shares_a_built_in_name(subject.name(), subject),
            checklist: Checklist::requiring_branches(subject.profile().branches),
            enumeration: None,
            first_failure: None,
            counterexamples: Vec::new(),
            panics: BTreeSet::new(),
            second_tries: SecondTries::default(),
            time: Duration::ZERO,
            given: BTreeMap::new(),
            replayed: BTreeMap::new(),
            is_resumable: false,
            undecided_files: Vec::new(),
            left_open: Vec::new(),
            parts: Vec::new(),
        }
    }

    /// Takes in the next input's result. `prepare` shrinks and stores each find that is kept.
    pub(super) fn add_input(
        &mut self,
        examination: InputResults,
        mut prepare: impl FnMut(Counterexample) -> Counterexample,
    ) {
        let has_failed = !examination.failing_cases.is_empty();
        self.checklist.tally.failed += u64::from(has_failed);
        if examination.checklist.tally.finished_checks() == 0 && !has_failed {
            self.checklist.evidence.unchecked += 1;
        }
        self.second_tries.note_possible_hang(PossibleHang::of_construction(&examination));
        for find in examination.failing_cases {
            let find = Counterexample::of_failing_case(&examination.subject, find);
            self.first_failure.get_or_insert(FirstFailure {
                automata: self.checklist.inputs() + 1,
                cases: self.checklist.tally.cases + examination.cases_to_failure,
            });
            let earlier = self
                .checklist
                .tally
                .failed_by_property
                .get(&find.failure().property)
                .copied()
                .unwrap_or(0);
            let mut kept = self.counterexamples.iter().map(Counterexample::failure);
            let is_wanted = match (find.failure().property, find.failure().place_of_panic()) {
                (_, Some(place)) => self.panics.insert(place.to_owned()),
                // Two crashes with one message are one fault, and shrinking a crash is slow.
                (Property::Panic, None) if kept.any(|kept| kept == find.failure()) => false,
                _ => earlier < tuning::COUNTEREXAMPLES_PER_PROPERTY,
            };
            if is_wanted {
                self.keep(prepare(find));
            }
        }
        if let Some(enumeration) = &mut self.enumeration {
            enumeration.taken += 1;
        }
        self.checklist.merge(examination.checklist);
    }

    /// Notes what one turn of the given input at `position` showed, which is all in `ledger`.
    ///
    /// An input is judged as if it had been given alone, so no other input can make up for it. Only
    /// its first turn can leave it undecided, and any later turn can decide it.
    pub(super) fn record_given_input(
        &mut self,
        position: usize,
        is_its_first_turn: bool,
        ledger: &Checklist,
    ) {
        let mut alone = ledger.clone();
        alone.leave_undecided_if_mostly_skipped();
        let obstacle = match alone.evidence.verdict() {
            Verdict::Undecided => alone.evidence.obstacle(),
            Verdict::Holds | Verdict::Fails => None,
        };
        if is_its_first_turn || obstacle.is_none() {
            self.given.insert(position, obstacle);
        }
    }

    pub(super) fn leave_open(&mut self, open: OpenWork) {
        self.left_open.push(open);
    }

    /// Counts the findings of a step or a lemma of its proof, under [`Property::Invariant`].
    pub(super) fn add_proof_part(&mut self, part: &Findings) {
        self.checklist.merge_proof_part(&part.checklist);
        self.first_failure = self.first_failure.or(part.first_failure);
        part.counterexamples.iter().for_each(|counterexample| self.keep(counterexample.clone()));
        self.parts.push(part.clone());
    }

    /// Adds the findings of another campaign, or of another shard of one that is in here already.
    pub(super) fn merge(&mut self, other: Findings, is_another_shard: bool) {
        self.checklist.merge(other.checklist);
        self.second_tries.note_possible_hang(other.second_tries.possible_hang);
        self.time = self.time.saturating_add(other.time);
        self.given.extend(other.given);
        self.undecided_files.extend(other.undecided_files);
        self.left_open.extend(other.left_open);
        for (name, replayed) in other.replayed {
            // A case that one campaign left open stays so, whatever another made of it.
            if self.replayed.get(&name).is_none_or(|known| known.obstacle.is_none()) {
                self.replayed.insert(name, replayed);
            }
        }
        self.first_failure = self.first_failure.into_iter().chain(other.first_failure).min();
        for part in other.parts {
            match self.parts.iter_mut().find(|known| known.name == part.name) {
                Some(known) => known.merge(part, is_another_shard),
                None => self.parts.push(part),
            }
        }
        let add = |sum: EnumerationProgress, more: EnumerationProgress| EnumerationProgress {
            taken: sum.taken + more.taken,
            inputs: sum.inputs.saturating_add(if is_another_shard { 0 } else { more.inputs }),
        };
        self.enumeration = self.enumeration.into_iter().chain(other.enumeration).reduce(add);
        other.counterexamples.into_iter().for_each(|counterexample| self.keep(counterexample));
    }

    /// Takes in a stored case that still fails `property`. It is no new input, so it changes no total.
    pub(super) fn add_replayed(&mut self, property: Property, counterexample: Counterexample) {
        self.checklist.fail(property);
        self.keep(counterexample);
    }

    /// Whether `case` is one of its counterexamples, or was replayed by its latest invocation.
    pub(super) fn has_a_result_for(&self, case: &Counterexample) -> bool {
        self.has_counterexample(case) || self.replayed.contains_key(&case.archive_file_name())
    }

    pub(super) fn has_counterexample(&self, counterexample: &Counterexample) -> bool {
        let name = counterexample.archive_file_name();
        self.counterexamples.iter().any(|kept| kept.archive_file_name() == name)
    }

    /// A case that is found anew takes the place of its replay, so a second search reports as the
    /// first did.
    fn keep(&mut self, counterexample: Counterexample) {
        let name = counterexample.archive_file_name();
        self.counterexamples.retain(|kept| !kept.is_replayed || kept.archive_file_name() != name);
        if !self.has_counterexample(&counterexample) {
            self.counterexamples.push(counterexample);
        }
    }

    /// Whether a stored case failed before any input was taken. Then nothing else was looked into.
    pub(crate) fn failed_before_any_input(&self) -> bool {
        self.inputs() == 0 && self.verdict() == Verdict::Fails
    }

    /// The subject's name.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The subject, unless it is an outside one.
    pub(crate) fn built_in(&self) -> Option<&'static AnySubject<'static>> {
        subjects::find_built_in(&self.name, self.is_a_namesake)
    }

    /// Whether `other` is about the same subject, as far as names can tell.
    pub(crate) fn has_the_subject_of(&self, other: &Findings) -> bool {
        (&self.name, self.is_a_namesake) == (&other.name, other.is_a_namesake)
    }

    /// What has been established about each property.
    pub fn evidence(&self) -> &Evidence {
        &self.checklist.evidence
    }

    /// The findings of each step and lemma that its proof rests on. Their cases are not among its own.
    pub fn steps_of_its_proof(&self) -> &[Findings] {
        &self.parts
    }

    /// The verdict that the evidence gives.
    pub fn verdict(&self) -> Verdict {
        self.evidence().verdict()
    }

    /// Whether some of the work on this subject was not done, so that
    /// [`assert_holds`](Findings::assert_holds) would panic even with no counterexample.
    ///
    /// That is so if its verdict is undecided, or a given input or a stored case is. It is also so if
    /// a given input was never reached, an enumeration was cut short, or a campaign lacks inputs or
    /// shards.
    pub fn is_unfinished(&self) -> bool {
        !self.open_items().is_empty()
    }

    /// Nothing more will be added to it.
    pub(super) fn finalize(&mut self) {
        self.parts.iter_mut().for_each(Findings::finalize);
        let is_cut_short =
            |findings: &Findings| findings.enumeration.is_some_and(|all| all.taken < all.inputs);
        if is_cut_short(self) || self.parts.iter().any(is_cut_short) {
            self.checklist.withdraw_proof_of_the_invariant();
        }
        self.checklist.leave_undecided_if_mostly_skipped();
    }

    /// Whether its subject is a step of a proof, and so has no whole runs.
    pub(crate) fn is_a_proof_step(&self) -> bool {
        self.checklist.is_claimed(Property::Invariant) && self.parts.is_empty()
    }

    pub(super) fn undecided_parts(&self) -> impl Iterator<Item = &Findings> {
        let is_of_interest = self.verdict() != Verdict::Fails;
        self.parts.iter().filter(move |part| is_of_interest && part.verdict() == Verdict::Undecided)
    }

    /// Each reason why some properties are undecided, with those properties.
    pub(crate) fn obstacles(&self) -> Vec<(Vec<Property>, Obstacle)> {
        let undecided = self
            .evidence()
            .assessments()
            .filter_map(|(p, assessment)| Some((assessment.reason?, p)));
        let by_reason = undecided.sorted_by(|a, b| a.0.cmp(&b.0)).chunk_by(|(why, _)| why.clone());
        let gathered =
            by_reason.into_iter().map(|(why, group)| (group.map(|(_, p)| p).collect(), why));
        gathered.collect()
    }

    /// How many inputs were taken.
    pub fn inputs(&self) -> u64 {
        self.checklist.inputs()
    }

    /// How many inputs failed. Only the first few have a [counterexample](Findings::counterexamples).
    pub(crate) fn failed_inputs(&self) -> u64 {
        self.checklist.tally.failed
    }

    /// How many pairs of an automaton and a word were checked to the end.
    pub fn cases(&self) -> u64 {
        self.checklist.tally.cases
    }

    /// How many cases were given up.
    pub fn skipped(&self) -> u64 {
        self.checklist.tally.skipped
    }

    /// How many steps the machines took.
    pub fn steps(&self) -> u64 {
        self.checklist.tally.steps
    }

    /// How many steps the machines took one by one, and not as [walks](crate::Walk).
    pub(crate) fn steps_one_by_one(&self) -> u64 {
        self.checklist.tally.steps - self.checklist.tally.walked
    }

    /// The failures, shrunk.
    pub fn counterexamples(&self) -> &[Counterexample] {
        &self.counterexamples
    }

    /// The smallest case on which a run did not end, though nothing says that it should be long.
    pub(crate) fn possible_hang(&self) -> Option<&PossibleHang> {
        self.second_tries.possible_hang.as_ref()
    }
}
