//! The type [`Search`], and the methods that set its options.
//!
//! These methods only record what they are given. The file `start.rs` checks the options against
//! each other and against the subjects, and has the methods that run the search.
//!
//! The inputs of a subject are numbered. An option that decides what input number i is, or how it
//! is checked, goes into the [`Plan`]. An option about time, workers or the archive goes into the
//! [`Driver`], which runs the search's main loop. A campaign stores its plan and must keep to it,
//! whereas the settings of the driver may change each time that it is resumed.

use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::Duration;

use super::driver::Driver;
use super::observer::Observer;
use super::plan::{GivenDocuments, InputSource, Plan};
use super::shard::Shard;
use crate::check::AnySubject;
use crate::construction::Construction;
use crate::counterexample::Archive;
use crate::format::{FormatError, Limits};
use crate::model::{Claim, Document, Kind};

/// A search for counterexamples, as `hennie verify` makes one. It draws automata and words, and
/// holds each machine to the oracle and to its own claims. By default it runs on the calling
/// thread, and stops at the first failure.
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
    /// The subjects that the user chose. If there are none, the search takes each built-in subject
    /// that is not known to be wrong.
    pub(crate) subjects: Vec<AnySubject<'a>>,
    pub(crate) plan: Plan,
    /// How many of the plan's inputs to check for each subject, if the user gave a number.
    pub(crate) requested_inputs: Option<u64>,
    /// The share of those inputs that this search checks. `None` is all of them.
    pub(crate) shard: Option<Shard>,
    /// Whether to draw a random seed if none is given. Otherwise the default seed is 0.
    pub(super) draws_a_seed: bool,
    /// The names of the files that the given inputs were read from, in the order of
    /// [`GivenDocuments::inputs`].
    pub(super) files: Vec<String>,
    /// The error of each file that the user gave and that could not be read.
    pub(super) unreadable: Vec<FormatError>,
    pub(crate) driver: Driver<'a>,
}

/// What to check.
impl<'a> Search<'a> {
    /// A search of one construction, with seed 0 and with the number and size of automata that
    /// `hennie verify` would use.
    pub fn new(construction: &'a dyn Construction) -> Self {
        Search::over([construction.into()])
    }

    /// A search of any subjects. If there are none, it checks each built-in subject that is not
    /// known to be wrong and that suits the other options. Of two subjects with one name, the
    /// second is reported as "name (2)".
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

    /// Sets the number from which all random choices follow. One seed gives the same cases on every
    /// platform.
    pub fn seed(mut self, seed: u64) -> Self {
        self.plan.inputs.seed = Some(seed);
        self
    }

    /// Makes the search draw a random seed when it starts, if none is given. A shard draws none,
    /// since all the shards of a search must have the same seed.
    pub(crate) fn draw_a_seed_if_none(mut self) -> Self {
        self.draws_a_seed = true;
        self
    }

    /// Sets how many inputs to check for each subject. [Given](Search::given) inputs are used in
    /// rotation, and each at least once.
    pub fn automata(mut self, automata: u64) -> Self {
        self.requested_inputs = Some(automata);
        self
    }

    /// Sets the most states of an input that is drawn. With the subject's own generator, one of the
    /// first few inputs has exactly that many. A value of 0 counts as 1.
    pub fn max_states(mut self, max_states: usize) -> Self {
        self.plan.inputs.max_states = Some(max_states.max(1));
        self
    }

    /// Sets the exact number of states of each input that is drawn, or that `exhaustive`
    /// enumerates. A value of 0 counts as 1.
    pub fn states(mut self, states: usize) -> Self {
        self.plan.inputs.states = Some(states.max(1));
        self
    }

    /// Sets the exact number of letters of each automaton that is drawn or enumerated. A value of 0
    /// counts as 1.
    pub fn letters(mut self, letters: usize) -> Self {
        self.plan.inputs.letters = Some(letters.max(1));
        self
    }

    /// Sets the most letters in the alphabet of an input that is drawn. With the subject's own
    /// generator, one of the first few inputs has exactly that many. A value of 0 counts as 1.
    pub fn max_letters(mut self, max_letters: usize) -> Self {
        self.plan.inputs.max_letters = Some(max_letters.max(1));
        self
    }

    /// Calls all states `q0`, `q1`, … and all letters `a`, `b`, … Otherwise half of the automata
    /// have names that a construction may mix up, such as `1` and `01`, or `p`, `q` and `p,q`.
    pub fn plain_names(mut self) -> Self {
        self.plan.inputs.plain_names = true;
        self
    }

    /// Narrows the automata that are drawn to this kind, such as 1NFAs or unary 2NFAs.
    pub fn kind(mut self, kind: Kind) -> Self {
        self.plan.inputs.kind = Some(kind);
        self
    }

    /// Sets the machine steps that all the words of one input share. A [walk](crate::Walk) counts
    /// as a few steps.
    ///
    /// The default is 50,000,000. Unless this method is called, a [given](Search::given) input has
    /// 1,500,000,000 more for its *needed* words: an accepted and a rejected one from each range of
    /// lengths in which the machine works in one way.
    pub fn max_steps(mut self, max_steps: u64) -> Self {
        self.plan.checks.max_steps = Some(max_steps);
        self
    }

    /// Takes each step of a [walk](crate::Walk) on its own, as a search does anyway on inputs of up
    /// to 8 states. Then every row that a run uses is checked, but fewer runs on large inputs end
    /// within their steps.
    pub fn every_step(mut self) -> Self {
        self.plan.checks.every_step = true;
        self
    }

    /// Checks only the inputs of this shard, and leaves the others to other processes.
    pub(crate) fn shard(mut self, shard: Shard) -> Self {
        self.shard = Some(shard);
        self
    }

    /// Proves each machine right on all words, in place of sampling words. Lemmas are still
    /// sampled.
    pub fn all_words(mut self) -> Self {
        self.plan.checks.all_words = true;
        self
    }

    /// Holds each machine to one more bound, and aims the search at breaking that bound. [`Claim`]
    /// has an example.
    pub fn claim(mut self, claim: Claim) -> Self {
        self.plan.checks.claims.push(claim);
        self
    }

    /// Checks these inputs, each with the subjects that take it, in place of generated ones.
    pub fn given(self, inputs: impl IntoIterator<Item = impl Into<Document>>) -> Self {
        self.source(InputSource::Given(inputs.into_iter().map(Into::into).collect()))
    }

    /// As [`Search::given`], with the name of each input's file. `unreadable` has the errors of the
    /// other files that the user gave. The report lists those, and so the search does not pass.
    pub(crate) fn given_files(
        mut self,
        mut inputs: Vec<(String, Document)>,
        unreadable: Vec<FormatError>,
    ) -> Self {
        // The plan groups its inputs by type, and the names must be in that same order.
        inputs.sort_by_key(|(_, input)| GivenDocuments::sort_key(input));
        let (files, inputs): (Vec<String>, Vec<Document>) = inputs.into_iter().unzip();
        self.files = files;
        self.unreadable = unreadable;
        self.given(inputs)
    }

    /// Goes through every input of the size set by [`Search::states`], and checks each on all
    /// words, as [`Search::all_words`] does. `letters` is the size of the alphabet. By default that
    /// is two letters, or one for a unary automaton.
    pub fn exhaustive(self, letters: Option<usize>) -> Self {
        self.source(InputSource::Exhaustive { letters })
    }

    /// Draws automata and words uniformly at random, as a baseline for the usual generators.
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

/// How to carry the search out. None of these options changes which input has which number.
impl<'a> Search<'a> {
    /// Stores each counterexample in `folder`, and first replays those that are there.
    ///
    /// A stored case is replayed if it names one of the subjects, and its input is one that this
    /// search was given, or that its options allow it to draw or enumerate. If such a case cannot
    /// be run to the end, or a file in the folder cannot be read, the search [is
    /// unfinished](crate::Findings::is_unfinished).
    pub fn archive(mut self, folder: impl Into<PathBuf>) -> Self {
        self.driver.archive = Some(Archive::new(folder));
        self
    }

    /// Sets the most edits to try in shrinking one failure. The default is 20,000.
    pub fn attempts(mut self, attempts: u64) -> Self {
        self.driver.attempts = attempts;
        self
    }

    /// Sets the number of worker threads. The default is 1, and the findings are the same with any
    /// number.
    pub fn jobs(mut self, jobs: usize) -> Self {
        self.driver.jobs = jobs.max(1);
        self
    }

    /// Sets the bytes that each worker may fill with the machine steps that it caches. The default
    /// is [`Runner::MEMORY`](crate::Runner::MEMORY). With less, large machines run slower.
    pub fn memory(mut self, bytes: usize) -> Self {
        self.driver.memory = bytes;
        self
    }

    /// Stops the search after this long. Without [`Search::automata`], it goes on until then.
    ///
    /// No input is started after that. The failures that were found by then share up to 25 more
    /// seconds to be shrunk, and 5 after those to be explained.
    pub fn time(mut self, time: Duration) -> Self {
        self.driver.time = Some(time);
        self
    }

    /// Stops the search once it has run for this long with no new *feature*, which is a few coarse
    /// facts about a case. Without [`Search::automata`], it goes on until then.
    pub fn until_quiet(mut self, time: Duration) -> Self {
        self.driver.until_quiet = Some(time);
        self
    }

    /// Sets whether to stop at the first input that fails, as a search does by default.
    pub fn fail_fast(mut self, fail_fast: bool) -> Self {
        self.driver.fail_fast = fail_fast;
        self
    }

    /// Stops the search soon after `flag` is set, as by a signal handler.
    pub fn interrupted_by(mut self, flag: Arc<AtomicBool>) -> Self {
        self.driver.interrupted = flag;
        self
    }

    /// Tells `observer` of the progress. Without an observer, only warnings are shown, and they go
    /// to standard error.
    pub(crate) fn observer(mut self, observer: &'a dyn Observer) -> Self {
        self.driver.observer = observer;
        self
    }
}
