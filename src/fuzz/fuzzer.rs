//! The [`Fuzzer`], and its quick check of one input.
//!
//! A fuzzer's input is the bytes that libFuzzer supplies, and is not to be confused with a case's
//! input, such as an automaton. The fuzzer's [`Target`] says what the bytes stand for. For most
//! targets that is one *case*, such as an automaton with a word, and the choice of one *subject*,
//! such as a construction, to check on that case.
//!
//! The check has a small budget. Its result goes back to libFuzzer as [`Features`], which are
//! coarse facts about what the case did. A failure goes to the [`Log`] if there is one, and
//! otherwise makes the fuzzer panic. The methods that make the next input are in
//! [`mutation`](super::mutation).

use std::sync::Mutex;
use std::sync::atomic::{AtomicU8, Ordering};
use std::time::Instant;

use super::automaton_input::{FuzzInput, SelectorByte};
use super::lemma_input::lemma_case;
use super::log::Log;
use super::steps::{self, EncodedStepCase};
use super::target::Target;
use super::time_shares::TimeShares;
use super::{readers, selection};
use crate::check::feature::Features;
use crate::check::{AnySubject, CaseOutcome, check_case};
use crate::construction::{BuildError, Construction};
use crate::counterexample::Counterexample;
use crate::model::{Case, Document, Kind, locked};
use crate::tuning::Budget;

/// Checks a fuzzer's inputs, and mutates them to make new ones.
///
/// [`fuzz_target!`](crate::fuzz_target) connects a `Fuzzer` to libFuzzer. The `Fuzzer` itself does
/// not need libFuzzer, so a plain loop can drive it too:
///
/// ```
/// use std::sync::atomic::{AtomicU8, Ordering};
/// use hennie::fuzz::Fuzzer;
///
/// let fuzzer = Fuzzer::new(hennie::construction("1nfa-wrdhm-long").unwrap());
/// let counters = [const { AtomicU8::new(0) }; Fuzzer::FEATURES];
/// let mut bytes = Vec::new();
/// let max_size = 2_048;
/// for seed in 0..100 {
///     bytes = fuzzer.mutate(&bytes, max_size, seed).unwrap();
///     fuzzer.run(&bytes, &counters);
/// }
/// assert!(counters.iter().filter(|counter| counter.load(Ordering::Relaxed) > 0).count() > 200);
/// ```
pub struct Fuzzer<'a> {
    /// What the bytes stand for.
    pub(super) target: Target,
    /// The kind of automaton that the subjects get, or `None` unless the bytes stand for an
    /// automaton with a word. It may be narrower than the target's kind, as for a construction that
    /// takes only DFAs.
    pub(super) kind: Option<Kind>,
    /// The subjects under test. Each input is checked on one of them.
    pub(super) subjects: Vec<AnySubject<'a>>,
    /// The time that has gone to each step of a proof at each range of sizes, which decides what is
    /// tried next. It is `Some` exactly for [`Target::Steps`].
    pub(super) time_shares: Option<Mutex<TimeShares>>,
    /// The log of this process, if the environment variable `HENNIE_FUZZ_LOG` names a folder for
    /// it.
    log: Option<Mutex<Log>>,
}

/// The check that one input of a fuzzer asks for.
struct RequestedCheck<'f, 'a> {
    subject: &'f AnySubject<'a>,
    case: Case,
    budget: Budget,
}

impl<'a> Fuzzer<'a> {
    /// How many features there are. [`Fuzzer::run`] takes a counter for each.
    pub const FEATURES: usize = Features::SLOTS;

    /// A fuzzer for a construction of your own. Each input is an automaton of the construction's
    /// [kind](Construction::kind), with a word.
    pub fn new(construction: &'a dyn Construction) -> Self {
        let target = match construction.kind() {
            Kind::OneWay | Kind::Deterministic | Kind::Regex | Kind::WeightReducing => {
                Target::OneWay
            }
            Kind::TwoWay | Kind::TwoWayDeterministic => Target::TwoWay,
            Kind::Unary => Target::Unary,
        };
        Fuzzer::of_subjects(target, Some(construction.kind()), vec![construction.into()])
    }

    /// A fuzzer for the [steps](Construction::steps) of the proof of a construction of your own.
    ///
    /// # Panics
    /// If the construction has no steps.
    pub fn of_steps(construction: &'a dyn Construction) -> Self {
        let steps = selection::fuzzed_steps(Some(construction.into()));
        assert!(!steps.is_empty(), "{} states no step of its proof", construction.name());
        Fuzzer::of_subjects(Target::Steps, None, steps)
    }

    /// The fuzzer for one of hennie's own targets: `one_way`, `two_way`, `unary`, `lemmas`, `steps`
    /// or `readers`.
    ///
    /// It checks the built-in subjects that suit the target and are not known to be wrong. If the
    /// environment variable `HENNIE_CONSTRUCTION` names a subject, it checks only that one.
    ///
    /// # Panics
    /// If there is no such target or no such subject, or if the target never runs that subject.
    pub fn built_in(target: &str) -> Self {
        let target =
            Target::named(target).unwrap_or_else(|| panic!("no target is called {target:?}"));
        Fuzzer::of_subjects(target, target.kind(), selection::subjects_to_fuzz(target))
    }

    /// A fuzzer with these fields. It opens a log if the environment asks for one.
    fn of_subjects(target: Target, kind: Option<Kind>, subjects: Vec<AnySubject<'a>>) -> Self {
        let time_shares = if target == Target::Steps {
            Some(Mutex::new(TimeShares::new(subjects.iter().map(steps::most_states))))
        } else {
            None
        };
        let log = Log::from_environment().map(Mutex::new);
        Fuzzer { target, kind, subjects, time_shares, log }
    }

    /// Checks what `bytes` stand for, and stores 1 in the counter of each feature that the check
    /// showed. `counters` has a counter for each of the [`FEATURES`](Fuzzer::FEATURES), or is empty
    /// if the features are not wanted.
    ///
    /// Returns false if the input was passed over: no subject gave a machine for it, or its run did
    /// not end within the budget.
    ///
    /// # Panics
    /// If the check fails, since a panic is how libFuzzer learns of a failure. But if
    /// `HENNIE_FUZZ_LOG` is set, a failing case is archived, and this method returns as usual.
    pub fn run(&self, bytes: &[u8], counters: &[AtomicU8]) -> bool {
        let mut features = Features::default();
        let started = Instant::now();
        let n_if_checked = self.check_input(bytes, &mut features);

        let Features(shown) = &features;
        for &feature in shown {
            if let Some(counter) = counters.get(usize::from(feature)) {
                counter.store(1, Ordering::Relaxed);
            }
        }
        if let Some(time_shares) = &self.time_shares
            && let Some(step_and_size) =
                EncodedStepCase::from_bytes(bytes).step_and_size(&self.subjects)
        {
            locked(time_shares).add_time(step_and_size, started.elapsed());
        }
        if let Some(log) = &self.log {
            locked(log).note_input(n_if_checked, &features);
        }
        n_if_checked.is_some()
    }

    /// Checks what `bytes` stand for, and adds what the check showed to `features`.
    ///
    /// Returns the number of states of the case's input, or `None` if the bytes were passed over.
    /// For [`Target::Readers`] the bytes are a file, which is read and written back, and counts as
    /// having 0 states.
    fn check_input(&self, bytes: &[u8], features: &mut Features) -> Option<usize> {
        if self.target == Target::Readers {
            readers::read_and_rewrite(bytes);
            return Some(0);
        }

        let RequestedCheck { subject, case, budget } = self.requested_check(bytes)?;
        let words = std::slice::from_ref(&case.word);
        let checked = match check_case(subject, &case.input, words, budget) {
            CaseOutcome::Held(checked) | CaseOutcome::Failed(checked) => checked,
            // The construction could not be run at all, which is more than a refusal of this input.
            CaseOutcome::NotBuilt(BuildError::Failed(why)) => panic!("{why}"),
            CaseOutcome::OutOfSteps(_) | CaseOutcome::Cancelled(_) | CaseOutcome::NotBuilt(_) => {
                return None;
            }
        };
        for failure in checked.failures.iter().cloned() {
            self.report(subject, &Counterexample::unexplained(subject, case.clone(), failure));
        }

        let n = case.input.states();
        features.add_run(subject.name(), n, case.word.len(), &checked);
        match &case.input {
            Document::Automaton(automaton) => features.add_automaton_on_word(automaton, &case.word),
            // The case is for a step of a proof, and `values` describe where that step starts.
            Document::Start { values, .. } => features.add_start(subject.name(), n, values),
            _ => {}
        }
        Some(n)
    }

    /// The check that `bytes` ask for. The result is `None` if they stand for no case, or if no
    /// subject takes that case.
    fn requested_check(&self, bytes: &[u8]) -> Option<RequestedCheck<'_, 'a>> {
        let (case, selector) = match self.target {
            Target::Readers => return None,
            Target::Steps => {
                let (subject, case) = EncodedStepCase::from_bytes(bytes).case(&self.subjects)?;
                return Some(RequestedCheck { subject, case, budget: Budget::FUZZ_PROOF_STEP });
            }
            Target::Lemmas => {
                // The last byte is used twice: for the case, and to pick the subject.
                let last_byte = bytes.last().copied().unwrap_or(0);
                (lemma_case(bytes), SelectorByte(last_byte))
            }
            Target::OneWay | Target::TwoWay | Target::Unary => {
                let FuzzInput { case, selector } = self.automaton_input(bytes)?;
                (case.map(Into::into), selector)
            }
        };

        let candidates: Vec<_> =
            self.subjects.iter().filter(|subject| subject.takes(&case.input).is_ok()).collect();
        let subject = candidates[selector.subject_index(candidates.len())?];
        // The selector also says whether the run is repeated with Lemma 1's counters, which have
        // nothing to do with the counters of features.
        let preset =
            if selector.asks_for_counters() { Budget::FUZZ_WITH_COUNTERS } else { Budget::FUZZ };
        // A case whose input is itself a Turing machine, as for Lemmas 1 and 2, gets fewer steps.
        let budget = preset.for_fuzzer_input(&case.input);
        Some(RequestedCheck { subject, case, budget })
    }

    /// The automaton and the word that `bytes` stand for, with the [`SelectorByte`] that picks
    /// their subject. The result is `None` if this fuzzer's inputs are not automata. Transitions
    /// that the fuzzer's kind forbids are dropped, such as a DFA's second transition from one state
    /// on one letter.
    pub(super) fn automaton_input(&self, bytes: &[u8]) -> Option<FuzzInput> {
        let kind = self.kind?;
        let mut input = FuzzInput::decode(self.target, bytes)?;
        let automaton = &mut input.case.input;
        if !kind.includes(automaton) {
            *automaton = automaton.draft().finish_as(kind);
        }
        Some(input)
    }

    /// Reports that `subject` has failed: in the log if there is one, and otherwise by a panic. The
    /// `counterexample` has no explanation yet, since making one takes further runs.
    fn report(&self, subject: &AnySubject, counterexample: &Counterexample) {
        match &self.log {
            Some(log) => locked(log).note_failure(subject, counterexample),
            None => panic!("{}", counterexample.clone().explained(subject)),
        }
    }
}
