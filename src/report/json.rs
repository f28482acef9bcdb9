//! The JSON form of a [`Report`], which `--json` prints.
//!
//! `Report` does not derive `Serialize`, since its JSON is a promise to users and its fields are
//! not. Instead each JSON object has a struct here, whose fields are the object's keys in order:
//!
//! - [`ReportJson`] is the whole report;
//! - [`FindingsJson`] is one subject, which is whatever is under test, in `constructions`;
//! - [`EvidenceJson`] is that subject's `evidence`, with an [`AssessmentJson`] for each property;
//! - [`ProofStepFindingsJson`] is an item of that subject's `steps_of_its_proof`.
//!
//! Renaming a field of these structs changes the output. In the keys, "automata" are a subject's
//! inputs of any kind.

use std::collections::BTreeMap;

use serde::{Serialize, Serializer};
use serde_json::{Value, json};

use super::summary::subject::reduces_weight_by_lemma_1;
use crate::check::{Assessment, CheckTally, Property, Verdict};
use crate::counterexample::Counterexample;
use crate::format::FormatError;
use crate::format::json::{LazyList, Version};
use crate::search::{
    EnumerationProgress, FeatureDiscovery, Findings, OpenWork, PossibleHang, Report, SizesReached,
};

impl Serialize for Report {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let open = self.open_items();
        let report = ReportJson {
            version: Version,
            seed: self.seeds().first().copied(),
            seeds: self.seeds(),
            verdict: self.verdict(),
            interrupted: self.was_interrupted(),
            unfinished: !open.is_empty(),
            open,
            passed_over: &self.passed_over,
            warnings: self.warnings(),
            features: self.discovery().map(discovery_json),
            constructions: LazyList(|| self.findings().iter().map(findings_json)),
        };
        report.serialize(serializer)
    }
}

/// A whole report. `Subjects` is a list that makes each [`FindingsJson`] only as it is written.
#[derive(Serialize)]
struct ReportJson<'a, Subjects> {
    /// The version of the JSON format.
    version: Version,
    /// The first of `seeds`.
    seed: Option<u64>,
    /// The seed of each search. A report that adds up campaigns can have several.
    seeds: &'a [u64],
    /// The worst verdict of any subject.
    verdict: Verdict,
    /// Whether the user stopped the search. It is false for a campaign, since that can be resumed.
    interrupted: bool,
    /// Whether `open` has any item.
    unfinished: bool,
    /// The work that the user asked for, and that has neither held nor failed.
    open: Vec<OpenWork>,
    /// The files in the given folders that were not taken as inputs, each with the reason.
    passed_over: &'a [FormatError],
    warnings: Vec<String>,
    /// The result of [`discovery_json`], if the search counted features.
    #[serde(skip_serializing_if = "Option::is_none")]
    features: Option<Value>,
    constructions: Subjects,
}

/// Says how many features a long search has seen, and how rare new ones have become. A *feature* is
/// a few coarse facts about a case, such as its size and how near it came to a bound.
fn discovery_json(discovery: &FeatureDiscovery) -> Value {
    // The chance that the next case shows a new feature is estimated from the earlier cases. That
    // needs inputs that were drawn at random, so an exhaustive search gets null.
    let chance_of_a_new_one =
        if discovery.is_a_sample { Some(discovery.chance_of_a_new_feature()) } else { None };
    json!({
        "seen": discovery.features,
        "seen_once": discovery.seen_once,
        "cases": discovery.cases,
        "chance_of_a_new_one": chance_of_a_new_one,
        "seconds": discovery.time.as_secs_f64(),
        "seconds_since_a_new_one": discovery.quiet_for.as_secs_f64(),
    })
}

/// The findings of one subject. `FailureCounts` is a parameter only because `search` does not
/// export the type of [`Findings::first_failure`].
#[derive(Serialize)]
struct FindingsJson<'a, FailureCounts> {
    name: &'a str,
    verdict: Verdict,
    /// The subject is proved for every automaton with up to this many states. The number is 0 if no
    /// such proof was made.
    proved_up_to: usize,
    /// Whether some of the work on this subject was not done.
    unfinished: bool,
    /// What the verdict does not cover, in sentences.
    caveats: Vec<String>,
    /// The branches that no case used. A *branch* is one of the methods among which a machine picks
    /// by the length of its word.
    branches_never_run: Vec<&'a str>,
    /// How far the search has got, if it is an enumeration.
    #[serde(skip_serializing_if = "Option::is_none")]
    enumeration: Option<EnumerationProgress>,
    evidence: EvidenceJson<'a>,
    /// Whether the subject is the user's own, and its proved bound on visits gives the weight
    /// reduction that it does not claim.
    weight_reducing_by_lemma_1: bool,
    /// How many inputs were taken.
    automata: u64,
    /// How large the checked inputs and words were.
    reach: SizesReached,
    /// The counts of cases, steps and so on. Each is a key of this same object.
    #[serde(flatten)]
    tally: CheckTally,
    /// How many inputs and cases it took to meet the first failure, or null if none was met.
    first_failure: FailureCounts,
    counterexamples: &'a [Counterexample],
    steps_of_its_proof: Vec<ProofStepFindingsJson<'a>>,
}

fn findings_json(findings: &Findings) -> FindingsJson<'_, impl Serialize> {
    // The two fields that are emptied here serve only the plots and the caveats. Serde skips an
    // empty one, so they stay out of the JSON.
    let tally = CheckTally {
        visits_on_costly_families: BTreeMap::new(),
        growing_visits: None,
        ..findings.checklist.tally.clone()
    };
    let proof_steps = findings.steps_of_its_proof();
    FindingsJson {
        name: findings.name(),
        verdict: findings.verdict(),
        proved_up_to: findings.proved_up_to.unwrap_or(0),
        unfinished: findings.is_unfinished(),
        caveats: findings.caveats().iter().map(ToString::to_string).collect(),
        branches_never_run: findings.checklist.branches_never_run().collect(),
        enumeration: findings.enumeration,
        evidence: EvidenceJson(findings),
        weight_reducing_by_lemma_1: reduces_weight_by_lemma_1(findings),
        automata: findings.inputs(),
        reach: findings.sizes_reached(),
        tally,
        first_failure: findings.first_failure,
        counterexamples: findings.counterexamples(),
        steps_of_its_proof: proof_steps.iter().map(ProofStepFindingsJson::of).collect(),
    }
}

/// The evidence of one subject. It is written as an object with a key for each property.
struct EvidenceJson<'a>(&'a Findings);

impl Serialize for EvidenceJson<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let EvidenceJson(findings) = self;
        let entries = findings.evidence().assessments().map(|(property, assessment)| {
            let possible_hang =
                if property == Property::Halting { findings.possible_hang() } else { None };
            (property, AssessmentJson { assessment, possible_hang })
        });
        serializer.collect_map(entries)
    }
}

/// The evidence for one property.
#[derive(Serialize)]
struct AssessmentJson<'a> {
    /// How far the property has been established, and on how many cases.
    #[serde(flatten)]
    assessment: Assessment,
    /// A case that was still running when a large budget of steps ran out, or a small input for
    /// which the construction gave no answer in time. Only `halting` can have one.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[serde(rename = "suspect")]
    possible_hang: Option<&'a PossibleHang>,
}

/// The findings, in short, of a step or a lemma that a subject's proof rests on.
#[derive(Serialize)]
struct ProofStepFindingsJson<'a> {
    name: &'a str,
    verdict: Verdict,
    /// How many inputs were taken.
    automata: u64,
    /// How many cases were checked to the end.
    cases: u64,
    /// How many cases were given up.
    skipped: u64,
    /// How many steps the machines took on the cases.
    steps: u64,
    /// Those steps, and the steps of every other run that the checks made.
    all_steps: u64,
    /// The most states of an input on which a case was compared.
    most_states: usize,
    /// Each number of states from 1 up to this one has had an input that was checked.
    every_n_up_to: usize,
}

impl<'a> ProofStepFindingsJson<'a> {
    fn of(findings: &'a Findings) -> Self {
        ProofStepFindingsJson {
            name: findings.name(),
            verdict: findings.verdict(),
            automata: findings.inputs(),
            cases: findings.cases(),
            skipped: findings.skipped(),
            steps: findings.steps(),
            all_steps: findings.checklist.tally.all_steps,
            most_states: findings.evidence().compared.most_states,
            every_n_up_to: findings.sizes_reached().every_n_up_to,
        }
    }
}
