//! The findings of all the subjects.

use std::collections::BTreeSet;
use std::time::SystemTime;

use itertools::Itertools;

use super::discovery::FeatureDiscovery;
use super::exit_status::ExitStatus;
use super::findings::Findings;
use super::open_work::OpenWork;
use super::plan::InputSource;
use super::progress::Progress;
use crate::check::Verdict;
use crate::counterexample::Counterexample;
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
    pub(super) named: BTreeSet<String>,
    /// Whether the user asks for all that a search could do, and not just for what was named.
    pub(crate) is_strict: bool,
    sources: Vec<String>,
    /// The bounds that the user added.
    pub(crate) claims: Vec<Claim>,
    discovery: Option<FeatureDiscovery>,
    /// What is open and is about no one subject, such as a file that cannot be read.
    pub(super) left_open: Vec<OpenWork>,
    /// Why each of the other files in the folders that were named is not asked for.
    pub(crate) passed_over: Vec<FormatError>,
    /// Whether one automaton was given beside a machine, as if they were to be compared.
    pub(crate) has_an_automaton_beside_a_machine: bool,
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
            discovery: FeatureDiscovery::of(searches),
            is_strict: false,
            left_open: Vec::new(),
            passed_over: Vec::new(),
            has_an_automaton_beside_a_machine: false,
            started: SystemTime::now(),
        };
        for (index, progress) in searches.iter().enumerate() {
            report.add(progress, &searches[..index], searches.len() > 1);
        }
        report.seeds = report.seeds.into_iter().unique().collect();
        report.findings.iter_mut().for_each(Findings::finalize);
        report
    }

    fn add(&mut self, progress: &Progress, before: &[Progress], is_one_of_several: bool) {
        self.seeds.push(progress.plan.inputs.seed());
        for claim in &progress.plan.checks.claims {
            if !self.claims.contains(claim) {
                self.claims.push(claim.clone());
            }
        }
        if progress.named || progress.identity.is_some() {
            self.named.extend(progress.reported_names().map(str::to_owned));
        } else {
            self.left_open.extend(progress.files_that_no_subject_decided());
        }
        self.left_open.extend(progress.unreadable.iter().cloned().map(OpenWork::Unreadable));
        for mut findings in progress.reported_subjects().map(|subject| subject.findings.clone()) {
            for (&position, obstacle) in &findings.given {
                if let Some(why) = obstacle.clone() {
                    findings.undecided_files.push((progress.name_of_given_input(position), why));
                }
            }
            // A small space may have nothing for this shard.
            for part in progress.subjects.iter().filter(|part| part.total != Some(0)) {
                if part.supports.iter().any(|name| name == findings.name()) {
                    findings.add_proof_part(&part.findings);
                }
            }
            if is_one_of_several {
                findings.first_failure =
                    findings.first_failure.map(|first| first.in_whole_campaign(progress.shard));
            }
            let is_another_shard =
                before.iter().any(|other| progress.shares_inputs_with(other, &findings));
            match self.findings.iter_mut().find(|earlier| earlier.has_the_subject_of(&findings)) {
                Some(earlier) => earlier.merge(findings, is_another_shard),
                None => self.findings.push(findings),
            }
        }
        if let InputSource::Given(given) = progress.plan.inputs.source() {
            self.has_an_automaton_beside_a_machine |=
                given.automata.len() == 1 && !given.machines.is_empty();
        }
    }

    pub(crate) fn leave_open(&mut self, open: OpenWork) {
        self.left_open.push(open);
    }

    /// The place among its findings of the subject that `case` is about.
    fn place_of_the_subject_of(&self, case: &Counterexample) -> Option<usize> {
        self.findings.iter().position(|findings| {
            findings.name() == case.construction()
                && findings.built_in().is_some() == case.built_in().is_some()
        })
    }

    pub(super) fn is_about_the_subject_of(&self, case: &Counterexample) -> bool {
        self.place_of_the_subject_of(case).is_some()
    }

    /// Takes in a stored `case` that fails. A built-in subject that has no findings yet gets some.
    pub(super) fn add_stored_failure(&mut self, mut case: Counterexample) {
        if !self.is_about_the_subject_of(&case) {
            self.findings.extend(case.built_in().map(Findings::new));
        }
        let place = self.place_of_the_subject_of(&case).expect("its subject is known or built in");
        case.is_replayed = true;
        self.findings[place].add_replayed(case.property(), case);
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
    pub(crate) fn discovery(&self) -> Option<&FeatureDiscovery> {
        self.discovery.as_ref()
    }

    /// The findings of each subject.
    pub fn findings(&self) -> &[Findings] {
        &self.findings
    }

    /// The first of the findings that have the worst verdict. All that is open about the other
    /// subjects is open in them too, so that `assert_holds` misses nothing.
    pub(super) fn into_worst_findings(self) -> Findings {
        let open = self.open_items();
        let worst = self.findings.into_iter().rev().max_by_key(Findings::verdict);
        let mut worst = worst.expect("a search has at least one subject");
        let own = worst.open_items();
        worst.left_open.extend(open.into_iter().filter(|open| !own.contains(open)));
        worst
    }

    /// The counterexamples of all the subjects. A step's comes once, however many proofs have that
    /// step.
    pub fn counterexamples(&self) -> impl Iterator<Item = &Counterexample> {
        self.findings
            .iter()
            .flat_map(Findings::counterexamples)
            .unique_by(|find| find.archive_file_name())
    }

    /// Gives each counterexample and each suspect the shell command that `repeat` makes for it.
    pub(crate) fn set_repeat_commands(&mut self, repeat: impl Fn(&Counterexample) -> String) {
        for findings in &mut self.findings {
            let suspect =
                findings.second_tries.possible_hang.as_mut().map(|suspect| &mut suspect.0);
            for counterexample in findings.counterexamples.iter_mut().chain(suspect) {
                counterexample.set_repeat_command(repeat(counterexample));
            }
        }
    }

    /// The worst verdict of any subject, so that one that holds hides none that does not.
    pub fn verdict(&self) -> Verdict {
        self.findings.iter().map(Findings::verdict).max().unwrap_or(Verdict::Undecided)
    }

    /// Whether some of the work that was asked for was not done. That is so exactly when `hennie verify`
    /// would not end in status 0 even with no counterexample. See [`Findings::is_unfinished`].
    pub fn is_unfinished(&self) -> bool {
        !self.open_items().is_empty()
    }

    /// Whether the user stopped a search that cannot be resumed.
    pub(crate) fn was_interrupted(&self) -> bool {
        self.left_open.contains(&OpenWork::Interrupted)
    }

    pub(crate) fn exit_status(&self) -> ExitStatus {
        ExitStatus::of(self.verdict() == Verdict::Fails, &self.open_items())
    }
}
