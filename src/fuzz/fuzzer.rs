//! One input is one construction and one case: checking it quickly, and making the next from it.

use std::sync::Mutex;
use std::sync::atomic::{AtomicU8, Ordering};
use std::time::Instant;

use super::fit_to_subject::{made_likelier_to_fail, typical_steps};
use super::log::Log;
use super::readers;
use super::steps::{self, EncodedStepCase};
use super::target::{self, FuzzInput, Target};
use super::time_shares::TimeShares;
use crate::cases::generate::mutate::{self, Mutant};
use crate::cases::generate::{Choices, SeededChoices};
use crate::check::feature::Features;
use crate::check::{AnySubject, CaseOutcome, check_case};
use crate::construction::{BuildError, Construction};
use crate::counterexample::Counterexample;
use crate::model::{Case, Document, Kind, locked};
use crate::subjects;
use crate::tuning::{self, Budget};

/// What [`fuzz_target!`](crate::fuzz_target) calls. It needs no libFuzzer itself:
///
/// ```
/// use std::sync::atomic::{AtomicU8, Ordering};
/// use hennie::fuzz::Fuzzer;
///
/// let fuzzer = Fuzzer::new(hennie::construction("1nfa-wrdhm-long").unwrap());
/// let counters = [const { AtomicU8::new(0) }; Fuzzer::FEATURES];
/// let mut bytes = Vec::new();
/// for seed in 0..100 {
///     bytes = fuzzer.mutate(&bytes, 2_048, seed).unwrap();
///     fuzzer.run(&bytes, &counters);
/// }
/// assert!(counters.iter().filter(|counter| counter.load(Ordering::Relaxed) > 0).count() > 200);
/// ```
pub struct Fuzzer<'a> {
    target: Target,
    /// The kind of the inputs, if they are automata.
    kind: Option<Kind>,
    subjects: Vec<AnySubject<'a>>,
    /// The time that each class of input has had. Only the target `steps` keeps it.
    shares: Option<Mutex<TimeShares>>,
    log: Option<Mutex<Log>>,
}

impl<'a> Fuzzer<'a> {
    /// How many features there are. [`Fuzzer::run`] takes a counter for each.
    pub const FEATURES: usize = Features::COUNT;

    /// For a construction of your own.
    pub fn new(construction: &'a dyn Construction) -> Self {
        let target = match construction.kind() {
            Kind::OneWay | Kind::Deterministic | Kind::Regex => Target::OneWay,
            Kind::TwoWay | Kind::TwoWayDeterministic => Target::TwoWay,
            Kind::Unary => Target::Unary,
        };
        Fuzzer::with(target, Some(construction.kind()), vec![construction.into()])
    }

    /// For the [steps](Construction::steps) of a construction of your own.
    ///
    /// # Panics
    /// If it has none.
    pub fn of_steps(construction: &'a dyn Construction) -> Self {
        let steps = target::steps_of(Some(construction.into()));
        assert!(!steps.is_empty(), "{} states no step of its proof", construction.name());
        Fuzzer::with(Target::Steps, None, steps)
    }

    /// One of hennie's own targets: `one_way`, `two_way`, `unary`, `lemmas`, `steps` or `readers`. It
    /// checks all the sound constructions, or the one that `HENNIE_CONSTRUCTION` names.
    ///
    /// # Panics
    /// If there is no such target, or it never runs the construction that is named.
    pub fn built_in(target: &str) -> Self {
        let target =
            Target::named(target).unwrap_or_else(|| panic!("no target is called {target:?}"));
        let only = target::named_subject(target);
        if target == Target::Steps {
            return Fuzzer::with(target, None, target::steps_of(only));
        }
        let suits = |subject: &&AnySubject| match (subject.profile(), target.kind()) {
            (profile, None) => profile.is_lemma,
            (profile, kind) => {
                !profile.is_lemma && [kind, Some(Kind::TwoWay)].contains(&profile.kind)
            }
        };
        let all = || subjects::unrefuted().filter(suits).cloned().collect();
        Fuzzer::with(target, target.kind(), only.map_or_else(all, |only| vec![only]))
    }

    fn with(target: Target, kind: Option<Kind>, subjects: Vec<AnySubject<'a>>) -> Self {
        let shares = (target == Target::Steps)
            .then(|| Mutex::new(TimeShares::new(subjects.iter().map(steps::most_states))));
        Fuzzer { target, kind, subjects, shares, log: Log::from_environment().map(Mutex::new) }
    }

    /// Checks what `bytes` stand for, and sets the `counters` of its features, which may be empty.
    /// False if it was passed over, because its run did not end in time or it had no machine.
    ///
    /// # Panics
    /// On a failure, which is how a fuzzer learns of it, unless there is a log to go on with.
    pub fn run(&self, bytes: &[u8], counters: &[AtomicU8]) -> bool {
        let (mut features, start) = (Features::default(), Instant::now());
        let states = match self.target {
            Target::Readers => {
                readers::read_and_rewrite(bytes);
                Some(0)
            }
            _ => self.case(bytes).and_then(|(subject, case, budget)| {
                self.check(subject, &case, budget, &mut features).then(|| case.input.states())
            }),
        };
        for counter in features.0.iter().filter_map(|&feature| counters.get(usize::from(feature))) {
            counter.store(1, Ordering::Relaxed);
        }
        if let Some(shares) = &self.shares
            && let Some(input) = EncodedStepCase::from_bytes(bytes).step_and_size(&self.subjects)
        {
            locked(shares).add_time(input, start.elapsed());
        }
        if let Some(log) = &self.log {
            locked(log).note_input(states, &features);
        }
        states.is_some()
    }

    /// `bytes` with a small change, or now and then a new case, in at most `most` bytes. `None` if
    /// the inputs are no automata, or none fits.
    pub fn mutate(&self, bytes: &[u8], most: usize, seed: u32) -> Option<Vec<u8>> {
        let choices: &mut dyn Choices = &mut SeededChoices::new(seed.into(), 0);
        if let Some(shares) = &self.shares {
            let new =
                EncodedStepCase::from_bytes(bytes).mutated(&self.subjects, &locked(shares), choices);
            return Some(new.to_bytes()).filter(|new| new.len() <= most);
        }
        let kind = self.kind?;
        let parent = self.input(bytes).filter(|_| !bytes.is_empty());
        (1..=tuning::MUTATIONS_TRIED).find_map(|attempt| {
            let parent = parent.as_ref().filter(|_| !choices.one_in(5));
            let inherited = parent.filter(|_| !choices.one_in(4)).map(|parent| parent.choice);
            let choice = inherited.unwrap_or(choices.below(256) as u8);
            let subject = self.subject(choice, &|_| true)?;
            let mutant = match parent {
                Some(parent) => {
                    let mut mutant = Mutant::new(parent.case.clone(), kind);
                    (0..choices.pick(&[0, 1, 1, 2])).for_each(|_| mutant.mutate(choices));
                    mutant
                }
                None => {
                    Mutant::new(mutate::fresh(choices, kind, subject.profile().max_states), kind)
                }
            };
            let input = FuzzInput { case: made_likelier_to_fail(mutant, subject, choices), choice };
            // Without this, the costly constructions would take nearly all of the time.
            let is_shared = self.subjects.len() > 1 && !choices.one_in(8);
            let affordable = Budget::FUZZ.steps / if is_shared { 20 } else { 1 };
            let is_affordable = typical_steps(subject, &input.case) <= affordable;
            input
                .bytes(most)
                .filter(|new| new != bytes && (is_affordable || attempt == tuning::MUTATIONS_TRIED))
        })
    }

    /// An input with some states of each of two others, or `None` as for [`Fuzzer::mutate`].
    pub fn splice(&self, one: &[u8], other: &[u8], most: usize, seed: u32) -> Option<Vec<u8>> {
        let choices: &mut dyn Choices = &mut SeededChoices::new(seed.into(), 1);
        // libFuzzer asks for this as often as for a mutation, and it breaks most of what both inputs did.
        if self.target == Target::Steps || !choices.one_in(8) {
            return self.mutate(one, most, seed);
        }
        let FuzzInput { case, choice } = self.input(one)?;
        let mut mutant = Mutant::new(case, self.kind?);
        mutant.splice(&self.input(other)?.case, choices);
        FuzzInput { case: mutant.case(), choice }.bytes(most)
    }

    fn input(&self, bytes: &[u8]) -> Option<FuzzInput> {
        let (kind, mut input) = (self.kind?, self.target.input(bytes)?);
        if !kind.includes(&input.case.input) {
            input.case.input = input.case.input.draft().finish_as(kind);
        }
        Some(input)
    }

    fn case(&self, bytes: &[u8]) -> Option<(&AnySubject<'a>, Case, Budget)> {
        if self.target == Target::Steps {
            let (step, case) = EncodedStepCase::from_bytes(bytes).case(&self.subjects)?;
            return Some((step, case, Budget::FUZZ_PROOF_STEP));
        }
        let (case, choice) = match self.input(bytes) {
            Some(FuzzInput { case, choice }) => (case.map(Into::into), choice),
            None => (self.target.decode(bytes)?, bytes.last().copied().unwrap_or(0)),
        };
        let budget =
            if choice.is_multiple_of(8) { Budget::FUZZ_WITH_COUNTERS } else { Budget::FUZZ };
        let (subject, budget) = (
            self.subject(choice, &|subject| subject.takes(&case.input).is_ok())?,
            budget.for_fuzzer_input(&case.input),
        );
        Some((subject, case, budget))
    }

    fn subject(&self, choice: u8, suits: &dyn Fn(&AnySubject) -> bool) -> Option<&AnySubject<'a>> {
        let suited: Vec<_> = self.subjects.iter().filter(|subject| suits(subject)).collect();
        Some(suited[usize::from(choice / 8).checked_rem(suited.len())?])
    }

    fn check(
        &self,
        subject: &AnySubject,
        case: &Case,
        budget: Budget,
        features: &mut Features,
    ) -> bool {
        let checked =
            match check_case(subject, &case.input, std::slice::from_ref(&case.word), budget) {
                CaseOutcome::Held(checked) | CaseOutcome::Failed(checked) => checked,
                CaseOutcome::NotBuilt(BuildError::Failed(why)) => panic!("{why}"),
                CaseOutcome::OutOfSteps(_)
                | CaseOutcome::Cancelled(_)
                | CaseOutcome::NotBuilt(_) => {
                    return false;
                }
            };
        for failure in checked.failures.iter().cloned() {
            self.found(subject, &Counterexample::unexplained(subject, case.clone(), failure));
        }
        let (name, n) = (subject.name(), case.input.states());
        features.add_run(name, n, case.word.len(), &checked);
        match &case.input {
            Document::Automaton(automaton) => features.add_case(automaton, &case.word),
            Document::Start { values, .. } => features.add_start(name, n, values),
            _ => {}
        }
        true
    }

    fn found(&self, subject: &AnySubject, find: &Counterexample) {
        let Some(log) = &self.log else { panic!("{}", find.clone().explained(subject)) };
        locked(log).note_failure(subject, find);
    }
}
