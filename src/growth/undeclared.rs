//! The search for costly inputs, for a construction that declares no bounds.
//!
//! Nothing is known of what makes it large, and for most determinizations the automaton with every
//! transition is the cheapest there is. So each climb starts from the best of the families, of many
//! drawn inputs, and of what the last size reached.

use itertools::{Itertools, chain};

use super::{Gauge, GrowingVisits};
use crate::cases::generate::{Choices, Drawn, SeededChoices};
use crate::check::{
    AnySubject, Draw, NoMachineReason, SizeCount, SizeCountLimits, build_with_reference,
};
use crate::construction::{BuildError, Built};
use crate::model::{Automaton, Case, Document, Resource, Runner, Word};
use crate::search::Climb;
use crate::search::MeasuredCase;
use crate::tuning;

/// The letters of the inputs that are measured. The size may grow with the letters too, so an input
/// with more counts only if it breaks a bound.
const LETTERS: usize = 2;

/// Measures one construction at one size after another.
pub(super) struct UndeclaredCostSearch<'a> {
    subject: &'a AnySubject<'a>,
    gauge: &'a Gauge,
    /// What the climbs of the last size reached.
    summits: Vec<Case>,
    /// The first input on which the visits were seen to grow with the word.
    pub growing: Option<GrowingVisits>,
    /// Whether the construction has timed out on a small input.
    pub has_hung: bool,
}

impl<'a> UndeclaredCostSearch<'a> {
    pub fn new(subject: &'a AnySubject<'a>, gauge: &'a Gauge) -> Self {
        UndeclaredCostSearch { subject, gauge, summits: Vec::new(), growing: None, has_hung: false }
    }

    /// What each input with `n` states cost that was not skipped.
    pub fn costs(&mut self, n: usize) -> Result<Vec<MeasuredCase>, BuildError> {
        let (subject, seed) = (self.subject, self.gauge.seed);
        let choices: &mut dyn Choices = &mut SeededChoices::new(seed, n as u64);
        let is_narrow = |case: &Case| case.input.alphabet().len() <= LETTERS;
        let mut costs = Vec::new();
        for member in subject.costly_families(n) {
            let cost = self.cost_of(member.case.input, vec![member.case.word], choices)?;
            let counts = |cost: &MeasuredCase| is_narrow(&cost.case) || cost.is_broken();
            costs.extend(
                cost.filter(counts)
                    .map(|cost| MeasuredCase { family: Some(member.family), ..cost }),
            );
        }
        for Case { input, word } in std::mem::take(&mut self.summits) {
            if let Some(automaton) = input.as_automaton() {
                costs.extend(self.cost_of(padded(automaton, n).into(), vec![word], choices)?);
            }
        }
        for _ in 0..tuning::DRAWN_BEFORE_A_CLIMB {
            let draw = &mut Draw {
                max_letters: LETTERS,
                ..Draw::plain(choices, n, subject.profile().kind)
            };
            let Drawn { input, witnesses } = subject.draw(draw);
            costs.extend(self.cost_of(input, witnesses, choices)?);
            // Each crash starts a process anew, and one input is enough to show it.
            if costs.iter().any(|cost| cost.has_crashed) {
                return Ok(costs);
            }
        }
        for aim in
            chain!([Resource::States, Resource::Visits], subject.bounded_resources()).unique()
        {
            let starts =
                costs.iter().filter(|cost| is_narrow(&cost.case) && cost.measured(aim).is_some());
            let Some(start) = starts.max_by_key(|cost| cost.measured(aim)) else { continue };
            let effort = self.gauge.max_steps / tuning::CLIMB_EFFORT_DIVISOR;
            let climb = Climb { subject, aim, patience: tuning::CLIMB_PATIENCE, effort };
            if let Some(top) = climb.run_from(start.case.clone(), choices) {
                self.summits.push(top.case.clone());
                costs.push(MeasuredCase { family: start.family, ..top });
            }
        }
        Ok(costs)
    }

    /// With the busiest of `words` and of a few random ones. `None` if the input is skipped.
    fn cost_of(
        &mut self,
        input: Document,
        mut words: Vec<Word>,
        choices: &mut dyn Choices,
    ) -> Result<Option<MeasuredCase>, BuildError> {
        let built = match build_with_reference(self.subject, &input) {
            Ok((built, _)) => built,
            Err(NoMachineReason::Panicked(_)) => {
                return Ok(Some(MeasuredCase::of_a_crash(Case { input, word: Word::new() })));
            }
            Err(NoMachineReason::Refused(error)) if error.is_a_skip() => {
                let is_too_slow = matches!(error, BuildError::TooSlow(_));
                self.has_hung |= is_too_slow && tuning::timeout_means_a_hang(&input);
                return Ok(None);
            }
            Err(NoMachineReason::Refused(error)) => return Err(error),
        };
        let (n, letters) = (input.states(), input.alphabet().len());
        words.extend([n, 2 * n + 3, n * n + n + 2].map(|length| choices.word(letters, length)));
        let run_on = |word| {
            MeasuredCase::of(Case { input: input.clone(), word }, &built)
                .with_run(&built, self.gauge.max_steps / 5_000)
        };
        let busiest =
            words.into_iter().map(run_on).max_by_key(|cost| cost.measured(Resource::Visits));
        let busiest = busiest.expect("there are words");
        if self.growing.is_none() && busiest.measured(Resource::Visits).is_some() {
            let steps = self.gauge.max_steps / 100;
            self.growing = input
                .as_automaton()
                .and_then(|input| growing_visits(&built, input, choices, steps));
        }
        let allowance =
            SizeCountLimits::of(self.gauge.entries_to_count() / tuning::SHORT_COUNT_DIVISOR);
        Ok(Some(busiest.with_count(&built, &SizeCount::of(&built, letters, allowance, |_| false))))
    }
}

/// `automaton` with further states that nothing leads to, so that it has `n`.
fn padded(automaton: &Automaton, n: usize) -> Automaton {
    let mut draft = automaton.draft();
    for state in automaton.n()..n {
        draft.add_state(&format!("q{state}"));
    }
    draft.finish()
}

fn growing_visits(
    built: &Built,
    automaton: &Automaton,
    choices: &mut dyn Choices,
    steps: u64,
) -> Option<GrowingVisits> {
    let (mut runner, length) =
        (Runner::of(built.machine_without_counters.fresh()), choices.between(1, 2));
    GrowingVisits::find(automaton, &choices.word(automaton.letters(), length), false, |word| {
        Some(runner.run(word, steps)).filter(|run| run.halted()).map(|run| run.max_visits)
    })
}
