//! The one driver: a plan goes in, and findings come out.
//!
//! It chooses the inputs, schedules their words and adds up. What a case shows is decided in `check`.
//!
//! | stage | file |
//! |---|---|
//! | The paths that the user names become the files that are asked for. | `gather` |
//! | The options become a plan, and each subject gets a supply of numbered inputs. | `plan`, `start`, `supply` |
//! | The failures that an earlier search archived are run again. | `stored` |
//! | Input number i is built, and run on its words or proved. That gives its evidence. | `examine` |
//! | Workers do this for many inputs, and the results are taken in as if in order. | `driver`, `workers` |
//! | A failure is shrunk and archived, and a run that did not end is tried once more. | `findings`, `suspect` |
//! | A long search counts the features of its cases, to tell when it may stop, and says how large they were. | `discovery`, `reach` |
//! | The findings of all the subjects make a report, which says what each verdict does not speak for. | `report`, `caveat` |
//! | What was asked for and not done is open, and that gives the exit status. | `asked`, `open`, `status` |
//!
//! Two folders stand beside the driver. `costly` finds the inputs that cost a subject most, and
//! `campaign` keeps a search on disk.

mod accumulate;
mod asked;
mod assertion;
mod campaign;
mod caveat;
mod costly;
mod discovery;
mod driver;
mod error;
mod exit_status;
mod feature_timeline;
mod findings;
mod gather;
mod observer;
mod open_work;
mod plan;
mod possible_hang;
mod progress;
mod replay_archive;
mod report;
mod shard;
mod sizes_reached;
mod start;
mod supply;
#[cfg(test)]
mod tests;

use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::Duration;

use crate::check::AnySubject;
use crate::construction::{BuildError, Construction};
use crate::counterexample::Archive;
use crate::format::{FormatError, Limits};
use crate::model::{Claim, Document, Kind, Word};
pub use campaign::Campaign;
pub(crate) use campaign::CampaignError;
pub(crate) use caveat::Caveat;
pub(crate) use costly::{Climb, GrowthMetric, MeasuredCase};
pub(crate) use discovery::FeatureDiscovery;
use driver::Driver;
pub(crate) use error::SearchError;
pub(crate) use exit_status::ExitStatus;
pub(crate) use findings::EnumerationProgress;
pub use findings::Findings;
pub(crate) use gather::{FileList, FileRefusal, WantedFiles, has_extension};
pub(crate) use observer::Observer;
pub(crate) use open_work::{OpenWork, WorkItem};
use plan::GivenDocuments;
pub(crate) use plan::{InputOptions, InputSource, Plan};
pub(crate) use possible_hang::PossibleHang;
pub(crate) use progress::{Progress, SubjectProgress};
pub use report::Report;
pub(crate) use shard::Shard;
pub(crate) use sizes_reached::SizesReached;
pub(crate) use start::{check_some_subject_takes, with_claims_and_proof_parts};
use supply::InputSupply;

/// What `hennie verify` does. By default it runs on the calling thread, and stops at the first failure.
///
/// ```
/// let theorem_5 = hennie::construction("1nfa-wrdhm-long").unwrap();
/// let findings = hennie::Search::new(theorem_5).automata(20).run()?;
/// findings.assert_holds();
/// assert!(findings.cases() > 500);
/// # Ok::<(), hennie::BuildError>(())
/// ```
///
/// It takes lemmas too, and several subjects at once:
///
/// ```
/// use hennie::{Search, Verdict, subject};
///
/// let lemmas = [subject("tape-fold")?, subject("table-update")?];
/// let report = Search::over(lemmas).automata(30).jobs(2).report()?;
/// assert_eq!(report.verdict(), Verdict::Holds);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[must_use]
pub struct Search<'a> {
    /// The subjects that were named. With none, all the sound ones are meant.
    pub(crate) subjects: Vec<AnySubject<'a>>,
    pub(crate) plan: Plan,
    /// Which of the plan's inputs to check.
    pub(crate) requested_inputs: Option<u64>,
    pub(crate) shard: Option<Shard>,
    draws_a_seed: bool,
    /// See the same two fields of [`Progress`].
    files: Vec<String>,
    unreadable: Vec<FormatError>,
    pub(crate) driver: Driver<'a>,
}

/// What to check.
impl<'a> Search<'a> {
    /// With seed 0, and the number and size of automata that `hennie verify` would use.
    pub fn new(construction: &'a dyn Construction) -> Self {
        Search::over([construction.into()])
    }

    /// For any subjects. With none, it checks each sound built-in one that suits the other options.
    /// Of two with one name, the second is reported as "name (2)".
    pub fn over(subjects: impl IntoIterator<Item = AnySubject<'a>>) -> Self {
        Search {
            subjects: AnySubject::dedup_with_unique_names(subjects),
            plan: Plan::default(),
            requested_inputs: None,
            shard: None,
            draws_a_seed: false,
            files: Vec::new(),
            unreadable: Vec::new(),
            driver: Driver::default(),
        }
    }

    /// One seed gives the same cases on every platform.
    pub fn seed(mut self, seed: u64) -> Self {
        self.plan.inputs.seed = Some(seed);
        self
    }

    /// Draws a seed if none is given, except for a shard, whose siblings must have the same one.
    pub(crate) fn random_seed(mut self) -> Self {
        self.draws_a_seed = true;
        self
    }

    /// How many inputs to check for each subject. Given inputs take turns, each at least once.
    pub fn automata(mut self, automata: u64) -> Self {
        self.requested_inputs = Some(automata);
        self
    }

    /// The most states of a generated input, which one of the first few has. At least 1.
    pub fn max_states(mut self, max_states: usize) -> Self {
        self.plan.inputs.max_states = Some(max_states.max(1));
        self
    }

    /// The exact number of states that they have. At least 1.
    pub fn states(mut self, states: usize) -> Self {
        self.plan.inputs.states = Some(states.max(1));
        self
    }

    /// The exact number of letters that they have. At least 1.
    pub fn letters(mut self, letters: usize) -> Self {
        self.plan.inputs.letters = Some(letters.max(1));
        self
    }

    /// The most letters of a generated input, which one of the first few has. At least 1.
    pub fn max_letters(mut self, max_letters: usize) -> Self {
        self.plan.inputs.max_letters = Some(max_letters.max(1));
        self
    }

    /// Calls all states `q0`, `q1`, … and all letters `a`, `b`, … Otherwise half of the automata
    /// have names that are easy to confuse.
    pub fn plain_names(mut self) -> Self {
        self.plan.inputs.plain_names = true;
        self
    }

    /// Narrows the automata that are drawn to this kind.
    pub fn kind(mut self, kind: Kind) -> Self {
        self.plan.inputs.kind = Some(kind);
        self
    }

    /// The steps that all the words of one input share. The default is 50,000,000, and a given
    /// input then has 1,500,000,000 more for the few words that it needs most. A walk counts as a few steps.
    pub fn max_steps(mut self, max_steps: u64) -> Self {
        self.plan.checks.max_steps = Some(max_steps);
        self
    }

    /// Takes each step of a [walk](crate::Walk) on its own, as it does anyway on inputs of up to 8
    /// states. Then every row that a run uses is checked, and fewer large cases are within reach.
    pub fn every_step(mut self) -> Self {
        self.plan.checks.every_step = true;
        self
    }

    /// Checks only this part of the inputs.
    pub(crate) fn shard(mut self, shard: Shard) -> Self {
        self.shard = Some(shard);
        self
    }

    /// Proves each machine right on all words, in place of sampling words. Lemmas are still sampled.
    pub fn all_words(mut self) -> Self {
        self.plan.checks.all_words = true;
        self
    }

    /// Holds each machine to one more bound, and aims the search at breaking it. [`Claim`] has an example.
    pub fn claim(mut self, claim: Claim) -> Self {
        self.plan.checks.claims.push(claim);
        self
    }

    /// Checks these inputs, each with the subjects that take it, in place of generated ones.
    pub fn given(self, inputs: impl IntoIterator<Item = impl Into<Document>>) -> Self {
        self.source(InputSource::Given(inputs.into_iter().map(Into::into).collect()))
    }

    /// As [`Search::given`], with the name of each input's file. The files that were `unreadable`
    /// stay open.
    pub(crate) fn given_files(
        mut self,
        mut inputs: Vec<(String, Document)>,
        unreadable: Vec<FormatError>,
    ) -> Self {
        inputs.sort_by_key(|(_, input)| GivenDocuments::sort_key(input));
        let (files, inputs): (Vec<String>, Vec<Document>) = inputs.into_iter().unzip();
        self.files = files;
        self.unreadable = unreadable;
        self.given(inputs)
    }

    /// Goes through every input of the size set by [`Search::states`], on all words. The default
    /// alphabet has two letters, or one for a unary automaton.
    pub fn exhaustive(self, letters: Option<usize>) -> Self {
        self.source(InputSource::Exhaustive { letters })
    }

    /// Draws automata and words uniformly at random, as a baseline.
    pub fn uniform(self) -> Self {
        self.source(InputSource::Uniform)
    }

    fn source(mut self, source: InputSource) -> Self {
        self.plan.inputs.source = Some(source);
        self
    }

    /// Refuses to draw inputs, or to read stored cases, that are over these limits.
    pub(crate) fn limits(mut self, limits: Limits) -> Self {
        self.driver.limits = limits;
        self
    }
}

/// How to go about it. None of these changes what input number i is.
impl<'a> Search<'a> {
    /// Stores each counterexample in `folder`, and first replays those that are there.
    ///
    /// A stored case is replayed if it names one of the subjects, and its input is within the
    /// options of this search. If it cannot be run to the end, or a file there cannot be read, the
    /// search [is unfinished](Findings::is_unfinished).
    pub fn archive(mut self, folder: impl Into<PathBuf>) -> Self {
        self.driver.archive = Some(Archive::new(folder));
        self
    }

    /// The most edits to try in shrinking one failure. The default is 20,000.
    pub fn attempts(mut self, attempts: u64) -> Self {
        self.driver.attempts = attempts;
        self
    }

    /// The number of workers. The findings are the same with any number.
    pub fn jobs(mut self, jobs: usize) -> Self {
        self.driver.jobs = jobs.max(1);
        self
    }

    /// The bytes that each worker may fill with the steps that it has met. The default is
    /// [`Runner::MEMORY`](crate::Runner::MEMORY). With less, large machines run slower.
    pub fn memory(mut self, bytes: usize) -> Self {
        self.driver.memory = bytes;
        self
    }

    /// Stops after this long. Without [`Search::automata`], it goes on until then.
    pub fn time(mut self, time: Duration) -> Self {
        self.driver.time = Some(time);
        self
    }

    /// Stops once it has run for this long with no new *feature*, which is a few coarse facts about a
    /// case. Without [`Search::automata`], it goes on until then.
    pub fn until_quiet(mut self, time: Duration) -> Self {
        self.driver.until_quiet = Some(time);
        self
    }

    /// Whether to stop at the first input that fails.
    pub fn fail_fast(mut self, fail_fast: bool) -> Self {
        self.driver.fail_fast = fail_fast;
        self
    }

    /// Stops soon after `flag` is set, as by a signal handler.
    pub fn interrupted_by(mut self, flag: Arc<AtomicBool>) -> Self {
        self.driver.interrupted = flag;
        self
    }

    /// Tells `observer` of the progress. Without one, warnings go to standard error.
    pub(crate) fn observer(mut self, observer: &'a dyn Observer) -> Self {
        self.driver.observer = observer;
        self
    }
}

/// Running it.
impl<'a> Search<'a> {
    /// Searches until the automata are used up or one fails, and shrinks that one. With several
    /// subjects, these are the findings with the worst verdict.
    ///
    /// # Errors
    /// As for [`Search::report`].
    pub fn run(self) -> Result<Findings, BuildError> {
        Ok(self.report()?.into_worst_findings())
    }

    /// Searches, and reports on every subject.
    ///
    /// # Errors
    /// If the options do not suit the subjects, or the search could not go on. Once it has found a
    /// counterexample, such an error is among the [warnings](Report::warnings), so that the find is not lost.
    pub fn report(self) -> Result<Report, BuildError> {
        self.report_with_typed_error().map_err(|error| error.to_build_error())
    }

    /// As [`Search::report`], with the error as data, which the command words in its own way.
    pub(crate) fn report_with_typed_error(self) -> Result<Report, SearchError> {
        let (mut progress, subjects) = self.start()?;
        self.driver.drive(&mut progress, subjects, None)
    }

    /// The inputs that the first subject would be checked on, each with its words. Nothing is built.
    ///
    /// # Errors
    /// If the options do not suit the subject.
    pub fn cases(self) -> Result<impl Iterator<Item = (Document, Vec<Word>)> + 'a, BuildError> {
        self.cases_with_typed_error().map_err(|error| error.to_build_error())
    }

    /// As [`Search::cases`], with the error as data.
    pub(crate) fn cases_with_typed_error(
        self,
    ) -> Result<impl Iterator<Item = (Document, Vec<Word>)> + 'a, SearchError> {
        let (progress, mut subjects) = self.start()?;
        let supply = InputSupply::new(subjects.swap_remove(0), Arc::clone(&progress.plan))?;
        let total = supply.finite_total(progress.requested_inputs);
        let numbers =
            (0..progress.shard.share_of(total)).map(move |nth| progress.shard.input_number(nth));
        Ok(numbers.map(move |number| supply.preview(number)))
    }
}
