//! A report as JSON.

use std::collections::BTreeMap;

use serde::{Serialize, Serializer};
use serde_json::{Value, json};

use crate::check::{Assessment, CheckTally, Property, Verdict};
use crate::counterexample::Counterexample;
use crate::format::FormatError;
use crate::format::json::{LazyList, Version};
use crate::search::{
    EnumerationProgress, FeatureDiscovery, Findings, OpenWork, PossibleHang, Report, SizesReached,
};

#[derive(Serialize)]
struct ReportJson<'a, C> {
    version: Version,
    seed: Option<u64>,
    seeds: &'a [u64],
    verdict: Verdict,
    interrupted: bool,
    unfinished: bool,
    open: Vec<OpenWork>,
    passed_over: &'a [FormatError],
    warnings: Vec<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    features: Option<Value>,
    constructions: C,
}

fn features(discovery: &FeatureDiscovery) -> Value {
    json!({
        "seen": discovery.features,
        "seen_once": discovery.seen_once,
        "cases": discovery.cases,
        "chance_of_a_new_one": discovery.is_a_sample.then(|| discovery.chance_of_a_new_feature()),
        "seconds": discovery.time.as_secs_f64(),
        "seconds_since_a_new_one": discovery.quiet_for.as_secs_f64(),
    })
}

#[derive(Serialize)]
struct FindingsJson<'a, F> {
    name: &'a str,
    verdict: Verdict,
    unfinished: bool,
    caveats: Vec<String>,
    branches_never_run: Vec<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    enumeration: Option<EnumerationProgress>,
    evidence: EvidenceJson<'a>,
    automata: u64,
    reach: SizesReached,
    #[serde(flatten)]
    tally: CheckTally,
    first_failure: F,
    counterexamples: &'a [Counterexample],
    steps_of_its_proof: Vec<ProofStepFindingsJson<'a>>,
}

#[derive(Serialize)]
struct ProofStepFindingsJson<'a> {
    name: &'a str,
    verdict: Verdict,
    automata: u64,
    cases: u64,
    skipped: u64,
    steps: u64,
    all_steps: u64,
    most_states: usize,
    every_n_up_to: usize,
}

impl<'a> ProofStepFindingsJson<'a> {
    fn of(part: &'a Findings) -> Self {
        ProofStepFindingsJson {
            name: part.name(),
            verdict: part.verdict(),
            automata: part.inputs(),
            cases: part.cases(),
            skipped: part.skipped(),
            steps: part.steps(),
            all_steps: part.checklist.tally.all_steps,
            most_states: part.evidence().compared.most_states,
            every_n_up_to: part.sizes_reached().every_n_up_to,
        }
    }
}

struct EvidenceJson<'a>(&'a Findings);

#[derive(Serialize)]
struct AssessmentJson<'a> {
    #[serde(flatten)]
    assessment: Assessment,
    #[serde(skip_serializing_if = "Option::is_none")]
    #[serde(rename = "suspect")]
    possible_hang: Option<&'a PossibleHang>,
}

impl Serialize for EvidenceJson<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.0.evidence().assessments().map(|(property, assessment)| {
            let suspect = self.0.possible_hang().filter(|_| property == Property::Halting);
            (property, AssessmentJson { assessment, possible_hang: suspect })
        }))
    }
}

fn entry(findings: &Findings) -> FindingsJson<'_, impl Serialize> {
    FindingsJson {
        name: findings.name(),
        verdict: findings.verdict(),
        unfinished: findings.is_unfinished(),
        caveats: findings.caveats().iter().map(ToString::to_string).collect(),
        branches_never_run: findings.checklist.branches_never_run().collect(),
        enumeration: findings.enumeration,
        evidence: EvidenceJson(findings),
        automata: findings.inputs(),
        reach: findings.sizes_reached(),
        // `costliest` and `growing` serve only the plots and the caveats. Emptied, they are not written.
        tally: CheckTally {
            visits_on_costly_families: BTreeMap::new(),
            growing_visits: None,
            ..findings.checklist.tally.clone()
        },
        first_failure: findings.first_failure,
        counterexamples: findings.counterexamples(),
        steps_of_its_proof: findings
            .steps_of_its_proof()
            .iter()
            .map(ProofStepFindingsJson::of)
            .collect(),
    }
}

impl Serialize for Report {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let open = self.open_items();
        let whole = ReportJson {
            version: Version,
            seed: self.seeds().first().copied(),
            seeds: self.seeds(),
            verdict: self.verdict(),
            interrupted: self.was_interrupted(),
            unfinished: !open.is_empty(),
            open,
            passed_over: &self.passed_over,
            warnings: self.warnings(),
            features: self.discovery().map(features),
            constructions: LazyList(|| self.findings().iter().map(entry)),
        };
        whole.serialize(serializer)
    }
}
