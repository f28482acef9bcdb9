//! The final result of a search: the findings of all its subjects, and what is left open.
//!
//! A [`Report`] is made from the [`Progress`] of one search, or from those of several campaigns and
//! shards. A `Progress` is the whole state of a search. The findings that are about one subject are
//! merged into one entry. A lemma or a proof step that was checked only as a *part* of a proof gets
//! no entry. Its findings are attached to each subject that rests on it. The subjects that do get
//! an entry are the *reported* ones.
//!
//! This file has the data. `asked` says which unfinished work counts as *open*, and so keeps the
//! command from passing. The top-level module `report` writes a `Report` as text, JSON or a page.

use std::collections::BTreeSet;
use std::time::SystemTime;

use itertools::Itertools;

use super::discovery::FeatureDiscovery;
use super::exit_status::ExitStatus;
use super::findings::Findings;
use super::open_work::OpenWork;
use super::plan::InputSource;
use super::possible_hang::PossibleHang;
use super::progress::{Progress, SubjectProgress};
use crate::check::Verdict;
use crate::counterexample::Counterexample;
use crate::format::FormatError;
use crate::model::Claim;

/// The findings of a search, or of several campaigns added up.
///
/// It serializes as the JSON of `hennie verify`. With the feature `markup`, it can also be written
/// as a web page and as JUnit XML.
///
/// ```
/// let report = hennie::Search::over([hennie::subject("tape-fold")?]).automata(20).report()?;
/// assert!(report.headline().starts_with("No counterexample in"));
/// assert_eq!(serde_json::to_value(&report)?["constructions"][0]["verdict"], "holds");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Report {
    /// The distinct seeds of the searches.
    seeds: Vec<u64>,
    /// One entry for each subject.
    findings: Vec<Findings>,
    /// The names of the subjects that the user asked for, and so wants decided.
    pub(super) named_subjects: BTreeSet<String>,
    /// Whether the user gave `--strict`, under which more gaps count as open work. Examples are a
    /// branch that never ran, and an undecided subject that the user did not name.
    pub(crate) is_strict: bool,
    /// See [`Report::sources`].
    sources: Vec<String>,
    /// Each distinct program of `--command` that was under test, with the options that say what it
    /// was sent.
    pub(crate) commands: Vec<String>,
    /// The distinct bounds that the user added.
    pub(crate) claims: Vec<Claim>,
    /// See [`Report::discovery`].
    discovery: Option<FeatureDiscovery>,
    /// The open work that is about no one subject, such as a file that cannot be read.
    pub(super) left_open: Vec<OpenWork>,
    /// The files that were in a named folder but were not meant to be checked, each with the
    /// reason. They are mentioned to the user, and change no exit status.
    pub(crate) passed_over: Vec<FormatError>,
    /// Whether the given inputs were exactly one automaton and some machines. The user then
    /// probably meant to compare them, which a search does not do, and so gets a warning.
    pub(crate) has_an_automaton_beside_a_machine: bool,
    /// When this search or command began. For a resumed campaign, that is when it was resumed.
    pub(crate) started: SystemTime,
}

/// Making a report.
impl Report {
    /// One report on all of `searches`, which must not have checked any input twice.
    pub(crate) fn of(searches: &[Progress]) -> Self {
        let mut report = Report {
            seeds: searches.iter().map(|progress| progress.plan.inputs.seed()).unique().collect(),
            findings: Vec::new(),
            named_subjects: BTreeSet::new(),
            sources: searches.iter().flat_map(Progress::sources).unique().collect(),
            commands: searches.iter().filter_map(Progress::command).unique().collect(),
            claims: Vec::new(),
            discovery: FeatureDiscovery::of(searches),
            is_strict: false,
            left_open: Vec::new(),
            passed_over: Vec::new(),
            has_an_automaton_beside_a_machine: false,
            started: SystemTime::now(),
        };

        for (index, progress) in searches.iter().enumerate() {
            report.add_what_was_asked(progress);
            for subject in progress.reported_subjects() {
                let mut findings = findings_with_files_and_parts(subject, progress);
                // `first_failure` says how many inputs it took to meet a failure. Shards can be
                // compared by that only if each count covers the inputs of all the shards.
                if searches.len() > 1 {
                    findings.first_failure =
                        findings.first_failure.map(|first| first.in_whole_campaign(progress.shard));
                }
                report.add_findings(findings, progress, &searches[..index]);
            }
        }

        // Some conclusions must wait for all the findings, such as that most cases were skipped.
        for findings in &mut report.findings {
            findings.finalize();
        }
        report
    }

    /// Notes the claims, the subjects and the files that the user asked of one search.
    fn add_what_was_asked(&mut self, progress: &Progress) {
        for claim in &progress.plan.checks.claims {
            if !self.claims.contains(claim) {
                self.claims.push(claim.clone());
            }
        }

        // Only a search of an outside subject has an `identity`, such as a program's command line.
        // Such a subject is always one that the user chose.
        if progress.subjects_are_named || progress.identity.is_some() {
            self.named_subjects.extend(progress.reported_names().map(str::to_owned));
        } else {
            // With no subject named, it is enough that some subject decides each given file.
            self.left_open.extend(progress.files_that_no_subject_decided());
        }
        self.left_open.extend(progress.unreadable.iter().cloned().map(OpenWork::Unreadable));

        if let InputSource::Given(given) = progress.plan.inputs.source()
            && given.automata.len() == 1
            && !given.machines.is_empty()
        {
            self.has_an_automaton_beside_a_machine = true;
        }
    }

    /// Adds `findings`, which come from the search `progress`, to the entry of their subject.
    /// `earlier_searches` are those that are in the report already.
    fn add_findings(
        &mut self,
        findings: Findings,
        progress: &Progress,
        earlier_searches: &[Progress],
    ) {
        // Two searches are shards of one if they have the same input for each input number. If they
        // are exhaustive, `merge` must then count the size of their list of inputs only once.
        let is_another_shard =
            earlier_searches.iter().any(|earlier| progress.shares_inputs_with(earlier, &findings));
        match self.findings.iter_mut().find(|entry| entry.has_the_subject_of(&findings)) {
            Some(entry) => entry.merge(findings, is_another_shard),
            None => self.findings.push(findings),
        }
    }

    /// Notes some work that was asked for and not done, and that is about no one subject.
    pub(crate) fn leave_open(&mut self, work: OpenWork) {
        self.left_open.push(work);
    }

    /// The index in `findings` of the subject that `case` is about. A built-in subject and an
    /// outside one are different subjects, even if they have the same name. `case.construction()`
    /// is the name of any kind of subject.
    fn index_of_the_subject_of(&self, case: &Counterexample) -> Option<usize> {
        self.findings.iter().position(|findings| {
            findings.name() == case.construction()
                && findings.built_in().is_some() == case.built_in().is_some()
        })
    }

    /// Whether the report has an entry for the subject that `case` is about.
    pub(super) fn is_about_the_subject_of(&self, case: &Counterexample) -> bool {
        self.index_of_the_subject_of(case).is_some()
    }

    /// Adds a failing `case` from an archive. Its subject must have an entry already, or else be
    /// built in, and then gets one.
    pub(super) fn add_stored_failure(&mut self, mut case: Counterexample) {
        if !self.is_about_the_subject_of(&case)
            && let Some(subject) = case.built_in()
        {
            self.findings.push(Findings::new(subject));
        }
        let index = self.index_of_the_subject_of(&case).expect("its subject is known or built in");
        case.is_replayed = true;
        self.findings[index].add_failure_beyond_its_inputs(case.property(), case);
    }

    /// Notes that the built-in `construction`, which must have an entry, is proved for every
    /// automaton with up to `states` states, and adds any `counterexample` that its proof has
    /// found.
    pub(crate) fn add_proof_for_all_automata(
        &mut self,
        construction: &str,
        states: usize,
        counterexample: Option<Counterexample>,
    ) {
        let mut built_in = self.findings.iter_mut().filter(|it| it.built_in().is_some());
        let findings = built_in.find(|it| it.name() == construction).expect("it has an entry");
        findings.proved_up_to = Some(states);
        if let Some(counterexample) = counterexample {
            findings.add_failure_beyond_its_inputs(counterexample.property(), counterexample);
        }
    }

    /// Gives each counterexample and each [`PossibleHang`] the shell command that shows it again.
    /// `command_for` makes that command. A *possible hang* is a case that did not end even on a
    /// second try with a far larger budget, or a small input that got no answer in time.
    pub(crate) fn set_repeat_commands(&mut self, command_for: impl Fn(&Counterexample) -> String) {
        for findings in &mut self.findings {
            for counterexample in &mut findings.counterexamples {
                counterexample.set_repeat_command(command_for(counterexample));
            }
            if let Some(PossibleHang(case)) = &mut findings.second_tries.possible_hang {
                case.set_repeat_command(command_for(case));
            }
        }
    }
}

/// The findings of `subject`, with two things added that only the whole `progress` knows: the names
/// of the given inputs that are undecided, and the findings of the parts of the subject's proof.
fn findings_with_files_and_parts(subject: &SubjectProgress, progress: &Progress) -> Findings {
    let mut findings = subject.findings.clone();
    // A given input that has been tried has an obstacle here, or `None` if it is decided.
    for (&position, obstacle) in &subject.findings.given_results {
        if let Some(why) = obstacle.clone() {
            findings.undecided_files.push((progress.name_of_given_input(position), why));
        }
    }
    for part in &progress.subjects {
        // A part with few inputs, as in a small enumeration, may have none in this shard.
        let has_inputs_here = part.total != Some(0);
        if has_inputs_here && part.dependent_subjects.iter().any(|name| name == findings.name()) {
            findings.add_proof_part(&part.findings);
        }
    }
    findings
}

/// Reading a report.
impl Report {
    /// The seeds of the searches that the report covers, each once.
    pub fn seeds(&self) -> &[u64] {
        &self.seeds
    }

    /// Where the inputs came from: the names of files, or phrases such as "generated from the
    /// seed".
    pub(crate) fn sources(&self) -> &[String] {
        &self.sources
    }

    /// How often the cases still showed a new feature. Only a campaign or a search with
    /// [`Search::until_quiet`](crate::Search::until_quiet) keeps track of that.
    pub(crate) fn discovery(&self) -> Option<&FeatureDiscovery> {
        self.discovery.as_ref()
    }

    /// The findings of each subject.
    pub fn findings(&self) -> &[Findings] {
        &self.findings
    }

    /// The first of the findings that have the worst verdict. The open work of the whole report is
    /// added to them, so that their `assert_holds` misses nothing about the other subjects.
    pub(super) fn into_worst_findings(self) -> Findings {
        let all_open = self.open_items();
        // Of equal elements `max_by_key` gives the last, which after `rev` is the first.
        let worst = self.findings.into_iter().rev().max_by_key(Findings::verdict);
        let mut worst = worst.expect("a search has at least one subject");
        let already_open = worst.open_items();
        worst.left_open.extend(all_open.into_iter().filter(|work| !already_open.contains(work)));
        worst
    }

    /// The counterexamples of all the subjects. That of a step or a lemma comes once, however many
    /// proofs rest on it.
    pub fn counterexamples(&self) -> impl Iterator<Item = &Counterexample> {
        self.findings
            .iter()
            .flat_map(Findings::counterexamples)
            // The name is computed from what identifies a case, so equal cases share it.
            .unique_by(|counterexample| counterexample.archive_file_name())
    }

    /// The worst verdict of any subject, so that a subject which holds cannot hide one that does
    /// not. With no subject at all, it is undecided.
    pub fn verdict(&self) -> Verdict {
        self.findings.iter().map(Findings::verdict).max().unwrap_or(Verdict::Undecided)
    }

    /// Whether some of the work that was asked for was not done. That is so exactly when
    /// `hennie verify` would not end in status 0 even with no counterexample. See
    /// [`Findings::is_unfinished`].
    pub fn is_unfinished(&self) -> bool {
        !self.open_items().is_empty()
    }

    /// Whether the user stopped a search that is no campaign, and so cannot be resumed.
    pub(crate) fn was_interrupted(&self) -> bool {
        self.left_open.contains(&OpenWork::Interrupted)
    }

    /// How the command ends after showing this report.
    pub(crate) fn exit_status(&self) -> ExitStatus {
        ExitStatus::of(self.verdict() == Verdict::Fails, &self.open_items())
    }
}
