//! All that a search has found out about one subject.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt;
use std::time::Duration;

use itertools::Itertools;
use serde::{Deserialize, Serialize};

use super::counterexample::Counterexample;
use super::shard::Shard;
use super::stored::Replayed;
use super::suspect::{SecondTries, Suspect};
use crate::check::{
    AnySubject, Evidence, Examination, GrowingVisits, Ledger, Obstacle, Property, Shortfall,
    Verdict,
};
use crate::format::text::{automata, counted, grouped};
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
    pub(crate) ledger: Ledger,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) enumeration: Option<Enumerated>,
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
    pub(super) replayed: BTreeMap<String, Replayed>,
    /// In a report: the findings of the steps and the lemmas that its proof rests on.
    #[serde(skip)]
    parts: Vec<Findings>,
}

/// How far an exhaustive search has got.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub(crate) struct Enumerated {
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
    pub(super) fn in_the_whole_of(self, shard: Shard) -> Self {
        FirstFailure { automata: shard.input(self.automata.saturating_sub(1)) + 1, ..self }
    }
}

/// A limit of what a verdict speaks for. Reports show it beside the verdict.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Caveat {
    /// No run halted in this branch of the construction.
    BranchNeverRan(String),
    /// This step or lemma of its proof is undecided.
    StepUndecided(String),
    /// An exhaustive search did not get through its inputs.
    #[non_exhaustive]
    UnfinishedEnumeration {
        /// How many inputs were taken.
        taken: u64,
        /// How many inputs there are in all.
        of: u64,
    },
    /// Some given inputs needed words that were out of reach.
    #[non_exhaustive]
    OutOfReach {
        /// How many inputs.
        inputs: u64,
        /// The cheapest such word.
        cheapest: Shortfall,
    },
    /// This many words were not expected to end within the budget, and were not checked.
    TooCostly(u64),
    /// The construction skipped some inputs, or was too slow on them.
    #[non_exhaustive]
    LeftOut {
        /// How many inputs.
        inputs: u64,
        /// The reason for one of them.
        why: Obstacle,
    },
    /// The visits to a cell grow with the word, so the time is not linear.
    VisitsGrow(Box<GrowingVisits>),
    /// This many inputs are in the totals, and were stored without evidence.
    WithoutEvidence(u64),
    /// Some given inputs, or some of those that a campaign was asked for, were never reached.
    #[non_exhaustive]
    Unfinished {
        /// How many inputs were never reached.
        unreached: u64,
        /// How many inputs there are in all.
        of: u64,
    },
    /// This step or lemma of its proof is unfinished.
    StepUnfinished(String),
    /// This many shards of a campaign were not added up with the others.
    ShardsMissing(u64),
    /// The tables of this many machines were too large to count, so their size is not settled.
    TooLargeToCount(u64),
}

impl fmt::Display for Caveat {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Caveat::BranchNeverRan(branch) => {
                write!(f, "the branch `{branch}` never ran, so it is not checked")
            }
            Caveat::StepUndecided(step) => {
                write!(f, "the part `{step}` of its proof is undecided; `-c {step}` says why")
            }
            &Caveat::UnfinishedEnumeration { taken, of } => {
                write!(f, "not exhaustive: only {} of {}", grouped(taken), automata(of))
            }
            &Caveat::Unfinished { unreached, of } => {
                write!(f, "unfinished: it never reached {} of {}", grouped(unreached), automata(of))
            }
            Caveat::StepUnfinished(step) => {
                write!(f, "the part `{step}` of its proof is unfinished")
            }
            &Caveat::ShardsMissing(shards) => {
                write!(f, "unfinished: it lacks {}", counted(shards, "shard"))
            }
            &Caveat::TooLargeToCount(tables) => {
                write!(
                    f,
                    "it left the size of {} open, as too large to count",
                    counted(tables, "table")
                )
            }
            Caveat::VisitsGrow(growing) => growing.fmt(f),
            Caveat::OutOfReach { inputs: 1, cheapest } => Obstacle::OutOfReach(*cheapest).fmt(f),
            Caveat::OutOfReach { inputs, cheapest } => {
                let cheapest = Obstacle::OutOfReach(*cheapest);
                write!(f, "{inputs} automata need words that were not run. At best, {cheapest}")
            }
            &Caveat::TooCostly(words) => {
                write!(f, "it left out {} as too costly; see --max-steps", counted(words, "word"))
            }
            Caveat::LeftOut { inputs, why } => {
                write!(f, "{} went unchecked. For one, {why}", automata(*inputs))
            }
            &Caveat::WithoutEvidence(inputs) => {
                write!(f, "the totals include {} stored without evidence", automata(inputs))
            }
        }
    }
}

impl Findings {
    pub(super) fn new(subject: &AnySubject) -> Self {
        Findings {
            name: subject.name().to_owned(),
            is_a_namesake: subjects::is_a_namesake(subject.name(), subject),
            ledger: Ledger::owing(subject.profile().branches),
            enumeration: None,
            first_failure: None,
            counterexamples: Vec::new(),
            panics: BTreeSet::new(),
            second_tries: SecondTries::default(),
            time: Duration::ZERO,
            given: BTreeMap::new(),
            replayed: BTreeMap::new(),
            parts: Vec::new(),
        }
    }

    /// Takes in the next input's result. `prepare` shrinks and stores each find that is kept.
    pub(super) fn add(
        &mut self,
        examination: Examination,
        mut prepare: impl FnMut(Counterexample) -> Counterexample,
    ) {
        let has_failed = !examination.finds.is_empty();
        self.ledger.tally.failed += u64::from(has_failed);
        if examination.ledger.tally.checked() == 0 && !has_failed {
            self.ledger.evidence.unchecked += 1;
        }
        let hang = |failure| {
            Counterexample::described(&examination.subject, examination.case(&[]), failure)
        };
        self.second_tries.note_suspect(examination.hang.clone().map(hang).map(Suspect));
        for find in examination.finds {
            let find = Counterexample::of_find(&examination.subject, find);
            self.first_failure.get_or_insert(FirstFailure {
                automata: self.ledger.inputs() + 1,
                cases: self.ledger.tally.cases + examination.cases_to_failure,
            });
            let earlier =
                self.ledger.tally.failing.get(&find.failure().property).copied().unwrap_or(0);
            let mut kept = self.counterexamples.iter().map(Counterexample::failure);
            let is_wanted = match (find.failure().property, find.failure().place_of_panic()) {
                (_, Some(place)) => self.panics.insert(place.to_owned()),
                // Two crashes with one message are one fault, and shrinking a crash is slow.
                (Property::Panic, None) if kept.any(|kept| kept == find.failure()) => false,
                _ => earlier < tuning::KEPT_PER_PROPERTY,
            };
            if is_wanted {
                self.keep(prepare(find));
            }
        }
        if let Some(enumeration) = &mut self.enumeration {
            enumeration.taken += 1;
        }
        self.ledger.merge(examination.ledger);
    }

    /// Notes what one turn of the given input at `position` showed, which is all in `ledger`.
    ///
    /// An input is judged as if it had been given alone, so no other input can make up for it. Only
    /// its first turn can leave it undecided, and any later turn can decide it.
    pub(super) fn note_given(&mut self, position: usize, is_its_first_turn: bool, ledger: &Ledger) {
        let mut alone = ledger.clone();
        alone.doubt_if_mostly_skipped();
        let obstacle = match alone.evidence.verdict() {
            Verdict::Undecided => alone.evidence.obstacle(),
            Verdict::Holds | Verdict::Fails => None,
        };
        if is_its_first_turn || obstacle.is_none() {
            self.given.insert(position, obstacle);
        }
    }

    /// Counts the findings of a step or a lemma of its proof, under [`Property::Invariant`].
    pub(super) fn rest_on(&mut self, part: &Findings) {
        self.ledger.rest_on(&part.ledger);
        self.first_failure = self.first_failure.or(part.first_failure);
        part.counterexamples.iter().for_each(|counterexample| self.keep(counterexample.clone()));
        self.parts.push(part.clone());
    }

    /// Adds the findings of another campaign, or of another shard of one that is in here already.
    pub(super) fn merge(&mut self, other: Findings, is_another_shard: bool) {
        self.ledger.merge(other.ledger);
        self.second_tries.note_suspect(other.second_tries.suspect);
        self.time = self.time.saturating_add(other.time);
        self.first_failure = self.first_failure.into_iter().chain(other.first_failure).min();
        for part in other.parts {
            match self.parts.iter_mut().find(|known| known.name == part.name) {
                Some(known) => known.merge(part, is_another_shard),
                None => self.parts.push(part),
            }
        }
        let add = |sum: Enumerated, more: Enumerated| Enumerated {
            taken: sum.taken + more.taken,
            inputs: sum.inputs.saturating_add(if is_another_shard { 0 } else { more.inputs }),
        };
        self.enumeration = self.enumeration.into_iter().chain(other.enumeration).reduce(add);
        other.counterexamples.into_iter().for_each(|counterexample| self.keep(counterexample));
    }

    /// Takes in a stored case that still fails. It is no new input, so it changes no total.
    pub(super) fn add_replayed(&mut self, counterexample: Counterexample) {
        self.ledger.fail(counterexample.failure().property);
        self.keep(counterexample);
    }

    pub(super) fn has(&self, counterexample: &Counterexample) -> bool {
        let name = counterexample.file_name();
        self.counterexamples.iter().any(|kept| kept.file_name() == name)
    }

    /// A case that is found anew takes the place of its replay, so a second search reports as the
    /// first did.
    fn keep(&mut self, counterexample: Counterexample) {
        let name = counterexample.file_name();
        self.counterexamples.retain(|kept| !kept.is_replayed || kept.file_name() != name);
        if !self.has(&counterexample) {
            self.counterexamples.push(counterexample);
        }
    }

    /// Whether a stored case failed before any input was taken. Then nothing else was looked into.
    pub(crate) fn fails_from_the_start(&self) -> bool {
        self.inputs() == 0 && self.verdict() == Verdict::Fails
    }

    /// The subject's name.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The subject, unless it is an outside one.
    pub(crate) fn built_in(&self) -> Option<&'static AnySubject<'static>> {
        subjects::built_in(&self.name, self.is_a_namesake)
    }

    /// Whether `other` is about the same subject, as far as names can tell.
    pub(crate) fn has_the_subject_of(&self, other: &Findings) -> bool {
        (&self.name, self.is_a_namesake) == (&other.name, other.is_a_namesake)
    }

    /// What has been established about each property.
    pub fn evidence(&self) -> &Evidence {
        &self.ledger.evidence
    }

    /// The findings of each step and lemma that its proof rests on. Their cases are not among its own.
    pub fn steps_of_its_proof(&self) -> &[Findings] {
        &self.parts
    }

    /// The verdict that the evidence gives.
    pub fn verdict(&self) -> Verdict {
        self.evidence().verdict()
    }

    /// What that verdict does not speak for.
    pub(crate) fn caveats(&self) -> Vec<Caveat> {
        let never_ran =
            self.ledger.branches_never_run().map(|name| Caveat::BranchNeverRan(name.to_owned()));
        let unrecorded = Some(self.evidence().unrecorded).filter(|&inputs| inputs > 0);
        let out_of_reach = self
            .evidence()
            .shortfall
            .map(|cheapest| Caveat::OutOfReach { inputs: self.evidence().fell_short, cheapest });
        let too_costly =
            Some(self.ledger.tally.unaffordable).filter(|&words| words > 0).map(Caveat::TooCostly);
        let left_out = self
            .evidence()
            .left_out()
            .map(|(inputs, why)| Caveat::LeftOut { inputs, why: why.clone() });
        let others = [
            self.ledger.tally.growing.clone().map(|growing| Caveat::VisitsGrow(growing.into())),
            self.what_is_unfinished(),
            out_of_reach.or(too_costly),
            left_out,
            Some(self.evidence().uncounted)
                .filter(|&tables| tables > 0)
                .map(Caveat::TooLargeToCount),
            unrecorded.map(Caveat::WithoutEvidence),
        ];
        let steps = self.undecided_steps().map(|step| Caveat::StepUndecided(step.name.clone()));
        never_ran.chain(steps).chain(others.into_iter().flatten()).collect()
    }

    fn what_is_unfinished(&self) -> Option<Caveat> {
        let Ledger { inputs_owed, inputs_due, shards_owed, .. } = self.ledger;
        let part = self.parts.iter().find(|part| part.is_unfinished());
        Some(match self.enumeration {
            Some(Enumerated { taken, inputs }) if taken < inputs => {
                Caveat::UnfinishedEnumeration { taken, of: inputs }
            }
            _ if inputs_owed > 0 => Caveat::Unfinished { unreached: inputs_owed, of: inputs_due },
            _ if shards_owed > 0 => Caveat::ShardsMissing(shards_owed),
            _ => Caveat::StepUnfinished(part?.name.clone()),
        })
    }

    /// Whether a given input was never reached, an enumeration was cut short, a campaign is short of
    /// its number of inputs, or a shard is missing. That goes for the steps of its proof too.
    pub fn is_unfinished(&self) -> bool {
        self.ledger.is_unfinished() || self.parts.iter().any(Findings::is_unfinished)
    }

    /// Nothing more will be added to it.
    pub(super) fn close(&mut self) {
        self.parts.iter_mut().for_each(Findings::close);
        let is_cut_short =
            |findings: &Findings| findings.enumeration.is_some_and(|all| all.taken < all.inputs);
        if is_cut_short(self) || self.parts.iter().any(is_cut_short) {
            self.ledger.withdraw_proof_of_the_invariant();
        }
        self.ledger.doubt_if_mostly_skipped();
    }

    /// Whether its subject is a step of a proof, and so has no whole runs.
    pub(crate) fn is_a_step(&self) -> bool {
        self.ledger.is_claimed(Property::Invariant) && self.parts.is_empty()
    }

    fn undecided_steps(&self) -> impl Iterator<Item = &Findings> {
        let is_of_interest = self.verdict() != Verdict::Fails;
        self.parts.iter().filter(move |part| is_of_interest && part.verdict() == Verdict::Undecided)
    }

    /// Whether a branch never ran, or a step of its proof is undecided.
    pub(super) fn has_a_gap(&self) -> bool {
        self.ledger.branches_never_run().next().is_some() || self.undecided_steps().next().is_some()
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
        self.ledger.inputs()
    }

    /// How many inputs failed. Only the first few have a [counterexample](Findings::counterexamples).
    pub(crate) fn failed_inputs(&self) -> u64 {
        self.ledger.tally.failed
    }

    /// How many pairs of an automaton and a word were checked to the end.
    pub fn cases(&self) -> u64 {
        self.ledger.tally.cases
    }

    /// How many cases were given up.
    pub fn skipped(&self) -> u64 {
        self.ledger.tally.skipped
    }

    /// How many steps the machines took.
    pub fn steps(&self) -> u64 {
        self.ledger.tally.steps
    }

    /// How many steps the machines took one by one, and not as [walks](crate::Walk).
    pub(crate) fn steps_one_by_one(&self) -> u64 {
        self.ledger.tally.steps - self.ledger.tally.walked
    }

    /// The failures, shrunk.
    pub fn counterexamples(&self) -> &[Counterexample] {
        &self.counterexamples
    }

    /// The smallest case on which a run did not end, though nothing says that it should be long.
    pub(crate) fn suspect(&self) -> Option<&Suspect> {
        self.second_tries.suspect.as_ref()
    }
}
