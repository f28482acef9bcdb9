//! The findings of all the subjects.

use std::collections::BTreeSet;
use std::time::SystemTime;

use itertools::Itertools;

use super::counterexample::Counterexample;
use super::discovery::Discovery;
use super::findings::Findings;
use super::plan::Source;
use super::progress::Progress;
use super::shard::Shard;
use super::status::{ExitStatus, Standing};
use crate::check::Verdict;
use crate::format::FormatError;
use crate::model::Claim;

/// The findings of a search, or of several campaigns added up.
///
/// It serializes as the JSON of `hennie verify`. With the feature `markup`, it can also be written as a
/// web page and as JUnit XML.
///
/// ```
/// let report = hennie::Search::over([hennie::subject("tape-fold")?]).automata(20).report()?;
/// assert!(report.headline().starts_with("No counterexample in"));
/// assert_eq!(serde_json::to_value(&report)?["constructions"][0]["verdict"], "holds");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Report {
    seeds: Vec<u64>,
    findings: Vec<Findings>,
    /// The subjects that the user asked for by name.
    named: BTreeSet<String>,
    sources: Vec<String>,
    /// The bounds that the user added.
    pub(crate) claims: Vec<Claim>,
    discovery: Option<Discovery>,
    /// Shards that are missing or unfinished, and the like.
    pub(crate) gaps: Vec<String>,
    /// Why each of the files that were to be checked was not.
    pub(crate) passed_over: Vec<FormatError>,
    /// Whether a search that cannot be resumed was stopped by the user.
    pub(crate) interrupted: bool,
    /// Whether a campaign was stopped by the user before its time was up.
    pub(crate) owes_time: bool,
    /// When this invocation began.
    pub(crate) started: SystemTime,
}

impl Report {
    pub(crate) fn of(searches: &[Progress]) -> Self {
        let mut report = Report {
            seeds: Vec::new(),
            findings: Vec::new(),
            named: BTreeSet::new(),
            sources: searches.iter().flat_map(Progress::sources).unique().collect(),
            claims: Vec::new(),
            discovery: Discovery::of(searches),
            gaps: Vec::new(),
            passed_over: Vec::new(),
            interrupted: false,
            owes_time: false,
            started: SystemTime::now(),
        };
        for (index, progress) in searches.iter().enumerate() {
            report.add(progress, &searches[..index], searches.len() > 1);
        }
        report.seeds = report.seeds.into_iter().unique().collect();
        report.gaps.dedup();
        report.findings.iter_mut().for_each(Findings::close);
        report
    }

    fn add(&mut self, progress: &Progress, before: &[Progress], is_one_of_several: bool) {
        self.seeds.push(progress.plan.inputs.seed());
        for claim in &progress.plan.effort.claims {
            if !self.claims.contains(claim) {
                self.claims.push(claim.clone());
            }
        }
        if progress.named || progress.identity.is_some() {
            self.named.extend(progress.names().map(str::to_owned));
        }
        for mut findings in progress.listed().map(|subject| subject.findings.clone()) {
            // A small space may have nothing for this shard.
            for part in progress.subjects.iter().filter(|part| part.total != Some(0)) {
                if part.supports.iter().any(|name| name == findings.name()) {
                    findings.rest_on(&part.findings);
                }
            }
            if is_one_of_several {
                findings.first_failure =
                    findings.first_failure.map(|first| first.in_the_whole_of(progress.shard));
            }
            let is_another_shard =
                before.iter().any(|other| progress.shares_inputs_with(other, &findings));
            match self.findings.iter_mut().find(|earlier| earlier.has_the_subject_of(&findings)) {
                Some(earlier) => earlier.merge(findings, is_another_shard),
                None => self.findings.push(findings),
            }
        }
        if let Source::Given(given) = progress.plan.inputs.source()
            && !given.automata.is_empty()
            && !given.machines.is_empty()
        {
            let gap = "the given machine was not compared with the given automaton: each was an \
                       input of its own. To compare them, run `hennie verify AUTOMATON --against MACHINE`";
            self.gaps.push(gap.to_owned());
        }
    }

    /// Notes that these shards of `progress` are not in it.
    pub(crate) fn owe_shards(&mut self, progress: &Progress, missing: &[Shard]) {
        const MOST_TO_NAME: usize = 50;
        if missing.is_empty() {
            return;
        }
        for findings in
            self.findings.iter_mut().filter(|findings| progress.names().contains(findings.name()))
        {
            findings.ledger.shards_owed += missing.len() as u64;
        }
        let mut names = missing.iter().take(MOST_TO_NAME).join(", ");
        if missing.len() > MOST_TO_NAME {
            names += &format!(" and {} more", missing.len() - MOST_TO_NAME);
        }
        self.gaps.push(format!("missing shards of seed {}: {names}", progress.plan.inputs.seed()));
    }

    /// Notes that a file was to be checked and was not. `why` names it.
    pub(crate) fn pass_over(&mut self, why: FormatError) {
        self.passed_over.push(why);
    }

    /// The seed of each search in it.
    pub fn seeds(&self) -> &[u64] {
        &self.seeds
    }

    /// Where the inputs came from: the names of files, or phrases such as "generated from the seed".
    pub(crate) fn sources(&self) -> &[String] {
        &self.sources
    }

    /// The features that were seen, if this is a campaign or has [`Search::until_quiet`](crate::Search::until_quiet).
    pub(crate) fn discovery(&self) -> Option<&Discovery> {
        self.discovery.as_ref()
    }

    /// The findings of each subject.
    pub fn findings(&self) -> &[Findings] {
        &self.findings
    }

    /// The findings of each subject, by value.
    pub(crate) fn into_findings(self) -> Vec<Findings> {
        self.findings
    }

    /// The counterexamples of all the subjects. A step's comes once, however many proofs have that
    /// step.
    pub fn counterexamples(&self) -> impl Iterator<Item = &Counterexample> {
        self.findings.iter().flat_map(Findings::counterexamples).unique_by(|find| find.file_name())
    }

    /// Gives each counterexample and each suspect the shell command that `repeat` makes for it.
    pub(crate) fn set_repeats(&mut self, repeat: impl Fn(&Counterexample) -> String) {
        for findings in &mut self.findings {
            let suspect = findings.second_tries.suspect.as_mut().map(|suspect| &mut suspect.0);
            for counterexample in findings.counterexamples.iter_mut().chain(suspect) {
                counterexample.set_repeat(repeat(counterexample));
            }
        }
    }

    /// The worst verdict of any subject, so that one that holds hides none that does not.
    pub fn verdict(&self) -> Verdict {
        self.findings.iter().map(Findings::verdict).max().unwrap_or(Verdict::Undecided)
    }

    /// Whether some of the work that was asked for was not done. See [`Findings::is_unfinished`].
    pub fn is_unfinished(&self) -> bool {
        self.owes_time || self.findings.iter().any(Findings::is_unfinished)
    }

    /// The status that `hennie verify` would end in, with `--strict` or without.
    ///
    /// It is [`ExitStatus::Undecided`] if nothing holds, or if a subject that was asked for by name
    /// is undecided. With `strict` it is also that if any is undecided or unfinished, or has a branch
    /// that never ran.
    pub(crate) fn exit_status(&self, strict: bool) -> ExitStatus {
        let standing = |findings: &Findings| {
            let must_be_decided = strict || self.named.contains(findings.name());
            let debts =
                if strict && findings.has_a_gap() { Standing::Owed } else { Standing::Open };
            Standing::of(Some(findings.verdict()), must_be_decided).max(debts)
        };
        let whole = match self.interrupted {
            true => Standing::Interrupted,
            false if strict && self.is_unfinished() => Standing::Owed,
            false => Standing::Open,
        };
        ExitStatus::of(self.findings.iter().map(standing).chain([whole]))
    }
}
