//! The search for the costliest inputs of a construction that declares no bounds, such as the
//! user's own.
//!
//! Nothing is known of what makes such a construction large. The automaton with every transition
//! gives the paper's machines their largest tables, but for most determinizations it is the
//! cheapest input. So for each number of states n, the search measures inputs from three sources:
//!
//! 1. the members of the *costly families*, which are patterns that are hard for some
//!    constructions;
//! 2. the costliest inputs for the previous n, with unused states added, so that the search can
//!    build on what it has found;
//! 3. many inputs that are drawn at random.
//!
//! Then it makes a hill [climb](Climb) for the states, for the visits, and for each other resource
//! that the user's claims bound. Each climb starts from the input that needs the most of its
//! resource. All that the search finds is a lower bound on the true worst case.

use itertools::{Itertools, chain};

use super::Gauge;
use crate::cases::generate::{Choices, Drawn, SeededChoices};
use crate::check::{
    AnySubject, Draw, GrowingVisits, NoMachineReason, SizeCount, SizeCountLimits,
    build_with_reference,
};
use crate::construction::{BuildError, Built};
use crate::model::{Automaton, Case, Document, Resource, Runner, Word, state_name};
use crate::search::{Climb, MeasuredCase};
use crate::tuning;

/// The most letters of the inputs that are measured, unless [`Gauge::letters`] is set. A machine
/// may grow with the letters as well as with n, so a family's member with more letters is kept only
/// if it is a counterexample, which means that it crashes the construction or exceeds a bound.
const DEFAULT_MAX_LETTERS: usize = 2;

/// A run that measures an input's visits may take [`Gauge::max_steps`] divided by this. The share
/// is small, since several runs are made on each of many inputs.
const RUN_STEPS_DIVISOR: u64 = 5_000;

/// One run on the long words that show whether visits grow with the word may take
/// [`Gauge::max_steps`] divided by this. Those words need more steps than the others.
const LONG_RUN_STEPS_DIVISOR: u64 = 100;

/// Measures one construction at one size after another.
pub(super) struct UndeclaredCostSearch<'a> {
    subject: &'a AnySubject<'a>,
    /// The settings of the measurement, such as its seed and its limit on steps.
    gauge: &'a Gauge,
    /// The cases that the climbs reached at the last size.
    last_climb_results: Vec<Case>,
    /// The first evidence that the visits to a cell grow with the length of the word, and so have
    /// no bound in terms of n.
    pub growing_visits: Option<GrowingVisits>,
    /// Whether the construction has timed out on an input so small that it must have hung.
    pub has_hung: bool,
}

impl<'a> UndeclaredCostSearch<'a> {
    pub fn new(subject: &'a AnySubject<'a>, gauge: &'a Gauge) -> Self {
        UndeclaredCostSearch {
            subject,
            gauge,
            last_climb_results: Vec::new(),
            growing_visits: None,
            has_hung: false,
        }
    }

    /// Measures many inputs with `n` states. Once an input has crashed the construction, no more
    /// are drawn and no climb is made.
    ///
    /// # Errors
    /// If the subject cannot be run. An input that the subject only *skips*, as too large, too slow
    /// or not for it, is left out.
    pub fn measure_size(&mut self, n: usize) -> Result<Vec<MeasuredCase>, BuildError> {
        let random_stream = n as u64;
        let choices: &mut dyn Choices = &mut SeededChoices::new(self.gauge.seed, random_stream);
        let mut cases = self.measure_families(n, choices)?;

        for Case { input, word } in std::mem::take(&mut self.last_climb_results) {
            if let Some(automaton) = input.as_automaton() {
                let padded = with_unreachable_states(automaton, n);
                cases.extend(self.measure_input(padded.into(), vec![word], choices)?);
            }
        }

        for _ in 0..tuning::DRAWN_BEFORE_A_CLIMB {
            let kind = self.subject.profile().kind;
            let mut draw = Draw {
                min_letters: self.gauge.letters.unwrap_or(1),
                max_letters: self.max_letters(),
                ..Draw::plain(choices, n, kind)
            };
            let Drawn { input, witnesses: hard_words } = self.subject.draw(&mut draw);
            cases.extend(self.measure_input(input, hard_words, choices)?);
            // An outside program must be started anew after each crash, and one input is enough to
            // show the crash.
            if cases.iter().any(|case| case.has_crashed) {
                return Ok(cases);
            }
        }

        let claimed_resources = self.subject.bounded_resources();
        for aim in chain!([Resource::States, Resource::Visits], claimed_resources).unique() {
            if let Some(reached) = self.climb_from_costliest(&cases, aim, choices) {
                self.last_climb_results.push(reached.case.clone());
                cases.push(reached);
            }
        }
        Ok(cases)
    }

    /// Measures each costly family's member with `n` states.
    fn measure_families(
        &mut self,
        n: usize,
        choices: &mut dyn Choices,
    ) -> Result<Vec<MeasuredCase>, BuildError> {
        let mut cases = Vec::new();
        for member in self.subject.costly_families(n) {
            let Case { input, word } = member.case;
            if let Some(measured) = self.measure_input(input, vec![word], choices)?
                && (self.has_few_letters(&measured) || measured.is_a_counterexample())
            {
                cases.push(MeasuredCase { family: Some(member.family), ..measured });
            }
        }
        Ok(cases)
    }

    /// Climbs towards more of the resource `aim`, from the one of `cases` that needs the most of
    /// it. The result keeps that case's family. It is `None` if there is no case to start from.
    fn climb_from_costliest(
        &self,
        cases: &[MeasuredCase],
        aim: Resource,
        choices: &mut dyn Choices,
    ) -> Option<MeasuredCase> {
        let start = cases
            .iter()
            .filter(|case| self.has_few_letters(case) && case.measured(aim).is_some())
            .max_by_key(|case| case.measured(aim))?;
        // The climb gives up after at least `patience` attempts in a row that gain nothing, or when
        // all its attempts together have spent `effort`.
        let climb = Climb {
            subject: self.subject,
            aim,
            patience: tuning::CLIMB_PATIENCE,
            effort: self.gauge.max_steps / tuning::CLIMB_EFFORT_DIVISOR,
        };
        let reached = climb.run_from(start.case.clone(), choices)?;
        Some(MeasuredCase { family: start.family, ..reached })
    }

    /// Builds the machine for `input`, runs it on `words` and on three random words, and counts its
    /// table. The result has the word with the most visits to a cell. It is `None` if the subject
    /// skips the input.
    ///
    /// This also updates `has_hung` and `growing_visits`.
    fn measure_input(
        &mut self,
        input: Document,
        mut words: Vec<Word>,
        choices: &mut dyn Choices,
    ) -> Result<Option<MeasuredCase>, BuildError> {
        let built = match build_with_reference(self.subject, &input) {
            Ok((built, _reference)) => built,
            Err(NoMachineReason::Panicked(_)) => {
                return Ok(Some(MeasuredCase::of_a_crash(Case { input, word: Word::new() })));
            }
            Err(NoMachineReason::Refused(error)) if error.is_a_skip() => {
                if matches!(error, BuildError::TooSlow(_)) && tuning::timeout_means_a_hang(&input) {
                    self.has_hung = true;
                }
                return Ok(None);
            }
            Err(NoMachineReason::Refused(error)) => return Err(error),
        };

        let n = input.states();
        let letters = input.alphabet().len();
        // The words are of a short, a middling and a long length. Only the last has a special
        // value, which is a little over the n² + n cells of Theorem 1's window.
        for length in [n, 2 * n + 3, n * n + n + 2] {
            words.push(choices.word(letters, length));
        }
        let max_steps = self.gauge.max_steps / RUN_STEPS_DIVISOR;
        let most_visits = words
            .into_iter()
            .map(|word| MeasuredCase::of(Case { input: input.clone(), word }, &built))
            .map(|unmeasured| unmeasured.with_run(&built, max_steps))
            .max_by_key(|case| case.measured(Resource::Visits))
            .expect("there are words");

        let some_run_ended = most_visits.measured(Resource::Visits).is_some();
        if self.growing_visits.is_none()
            && some_run_ended
            && let Some(automaton) = input.as_automaton()
        {
            self.growing_visits = self.find_growing_visits(&built, automaton, choices);
        }

        // Many tables are counted for each n, so each count tries only a share of the usual number
        // of entries, which are pairs of a state and a symbol.
        let limits =
            SizeCountLimits::of(self.gauge.entries_to_count() / tuning::SHORT_COUNT_DIVISOR);
        let never_stop_early = |_: &SizeCount| false;
        let count = SizeCount::of(&built, letters, limits, never_stop_early);
        Ok(Some(most_visits.with_count(&built, &count)))
    }

    /// Runs the machine of `built` on ever longer words that repeat one or two random letters.
    /// Gives the evidence if the visits to a cell rise each time.
    fn find_growing_visits(
        &self,
        built: &Built,
        automaton: &Automaton,
        choices: &mut dyn Choices,
    ) -> Option<GrowingVisits> {
        let max_steps = self.gauge.max_steps / LONG_RUN_STEPS_DIVISOR;
        let mut runner = Runner::of(built.machine_without_counters.fresh());
        let period_length = choices.between(1, 2);
        let period = choices.word(automaton.letters(), period_length);

        // `find` doubles the word's length each time. A few words are enough to show the rise, so
        // it need not go on to the longest.
        let goes_on_to_longest_word = false;
        GrowingVisits::find(automaton, &period, goes_on_to_longest_word, |word| {
            let run = runner.run(word, max_steps);
            run.halted().then_some(run.max_visits)
        })
    }

    /// The most letters of the inputs that are measured.
    fn max_letters(&self) -> usize {
        self.gauge.letters.unwrap_or(DEFAULT_MAX_LETTERS)
    }

    fn has_few_letters(&self, measured: &MeasuredCase) -> bool {
        measured.case.input.alphabet().len() <= self.max_letters()
    }
}

/// `automaton` with further states that nothing leads to, so that it has `n` states.
fn with_unreachable_states(automaton: &Automaton, n: usize) -> Automaton {
    let mut draft = automaton.draft();
    for state in automaton.n()..n {
        draft.add_state(&state_name(state));
    }
    draft.finish()
}
