//! What people and other tools read.

pub(crate) mod diagram;
mod drawing;
pub(crate) mod html;
pub(crate) mod junit;
pub(crate) mod observations;
mod plot;
mod sum;
pub(crate) mod text;

use serde::{Serialize, Serializer};

use crate::automaton::Kind;
use crate::check::Subject;
use crate::counterexample::Counterexample;
use crate::format::json::{Lazy, Version};
use crate::search::{Findings, Tally};

/// The findings of a run, or of several added up.
pub(crate) struct Report {
    pub seeds: Vec<u64>,
    pub constructions: Vec<Findings>,
    /// Shards that are missing or unfinished, and the like.
    pub gaps: Vec<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Verdict {
    /// On all that was checked.
    Holds,
    Fails,
    Undecided,
}

impl Verdict {
    pub fn of(findings: &Findings) -> Self {
        match (findings.tally.failing.is_empty(), findings.tally.decided_something()) {
            (false, _) => Verdict::Fails,
            (true, true) => Verdict::Holds,
            (true, false) => Verdict::Undecided,
        }
    }

    pub fn name(self) -> &'static str {
        match self {
            Verdict::Holds => "holds",
            Verdict::Fails => "fails",
            Verdict::Undecided => "undecided",
        }
    }
}

impl Report {
    pub fn verdict(&self) -> Verdict {
        let any =
            |verdict| self.constructions.iter().any(|findings| Verdict::of(findings) == verdict);
        [Verdict::Fails, Verdict::Holds]
            .into_iter()
            .find(|&verdict| any(verdict))
            .unwrap_or(Verdict::Undecided)
    }

    pub fn counterexamples(&self) -> impl Iterator<Item = &Counterexample> {
        self.constructions.iter().flat_map(|findings| &findings.counterexamples)
    }

    /// Why a green run might mean less than it seems to.
    pub fn warnings(&self) -> Vec<String> {
        let named = |findings: &Findings| {
            weaknesses(findings)
                .into_iter()
                .map(|weakness| format!("{}: {weakness}", findings.name))
                .collect::<Vec<_>>()
        };
        self.gaps.iter().cloned().chain(self.constructions.iter().flat_map(named)).collect()
    }
}

fn weaknesses(findings: &Findings) -> Vec<String> {
    let (tally, tested) = (&findings.tally, &findings.tally.tested);
    if !tally.decided_something() {
        return vec!["nothing was checked within the budget".to_owned()];
    }
    let verdicts = tested.accepted + tested.rejected;
    let takes_two_way =
        subject_of(findings).and_then(Subject::kind).is_some_and(|kind| kind != Kind::OneWay);
    let mut found = Vec::new();
    let mut warn = |applies: bool, weakness: String| found.extend(applies.then_some(weakness));
    warn(
        tally.skipped > tally.cases,
        format!(
            "most cases were skipped ({} of {}); raise --max-steps or --time",
            tally.skipped,
            tally.skipped + tally.cases
        ),
    );
    warn(
        tally.undecided > 0,
        format!("{} of {} proofs were undecided", tally.undecided, tally.automata),
    );
    warn(
        tested.compared * 10 < tally.cases,
        "mostly trivial: under a tenth of the words were long enough for the verdict to count"
            .to_owned(),
    );
    warn(
        tested.accepted * 20 < verdicts,
        "mostly trivial: under 5% of the words are accepted".to_owned(),
    );
    warn(
        tested.rejected * 20 < verdicts,
        "mostly trivial: under 5% of the words are rejected".to_owned(),
    );
    warn(
        takes_two_way && tally.sampled >= 20 && verdicts > 0 && tested.left_moves_mattered == 0,
        "no verdict depended on a left move".to_owned(),
    );
    for (branch, &cases) in &tally.branches {
        warn(
            cases == 0 && tally.sampled > 0,
            format!("the branch `{branch}` never ran, so it is not checked"),
        );
    }
    found
}

fn subject_of(findings: &Findings) -> Option<Subject<'static>> {
    Subject::all().find(|subject| subject.name() == findings.name)
}

/// Where in the paper the construction comes from.
fn source_of(findings: &Findings) -> &'static str {
    subject_of(findings).map_or("outside", Subject::source)
}

impl Serialize for Report {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        #[derive(Serialize)]
        struct Whole<'a, C> {
            version: Version,
            seed: Option<u64>,
            seeds: &'a [u64],
            verdict: Verdict,
            warnings: Vec<String>,
            constructions: C,
        }

        #[derive(Serialize)]
        struct Entry<'a, F> {
            name: &'a str,
            verdict: Verdict,
            #[serde(flatten)]
            tally: &'a Tally,
            first_failure: F,
            counterexamples: &'a [Counterexample],
        }

        let entries = || {
            self.constructions.iter().map(|findings| Entry {
                name: &findings.name,
                verdict: Verdict::of(findings),
                tally: &findings.tally,
                first_failure: findings.first_failure,
                counterexamples: &findings.counterexamples,
            })
        };
        let (seed, seeds) = (self.seeds.first().copied(), &self.seeds[..]);
        Whole {
            version: Version,
            seed,
            seeds,
            verdict: self.verdict(),
            warnings: self.warnings(),
            constructions: Lazy(entries),
        }
        .serialize(serializer)
    }
}
