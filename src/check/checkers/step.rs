//! The trial of one step of a proof on one automaton. A case is a start, and is run on a [`Bench`].

use std::sync::Arc;

use crate::cases::generate::{Drawn, needed, words};
use crate::check::case_outcome::CaseOutcome;
use crate::check::catch_panic::catch_panic;
use crate::check::checked_run::CheckedRun;
use crate::check::checker::Checker;
use crate::check::checklist::{Checklist, ComparedCases, Obstacle, PropertyOutcome};
use crate::check::draw::{Draw, InputOrigin};
use crate::check::failure::Failure;
use crate::check::case_source::CaseSource;
use crate::check::input_results::InputResults;
use crate::check::proof::Decision;
use crate::check::property::Property;
use crate::construction::BuildError;
use crate::model::induction::{Bench, ProofStep, Start, StartValues, StepError};
use crate::model::{
    Automaton, Deadline, Document, Ending, Letter, Run, Word, must_stop, was_cut_short,
};
use crate::oracle::Language;
use crate::tuning::{self, Budget};

/// With more starts than this on one automaton, it pays to remember the machine's steps.
const MANY_STARTS: usize = 1_000;
/// The shortest starts take little longer than a look at the clock does.
const STARTS_BETWEEN_LOOKS: u64 = 16;

pub(crate) struct StepChecker {
    step: Arc<dyn ProofStep>,
    automaton: Automaton,
    /// The values of the start, if the input is one case and not just an automaton.
    values: Option<StartValues>,
    bench: Bench,
    checklist: Checklist,
}

impl StepChecker {
    /// All its starts share the steps of `budget`.
    pub fn new(step: &Arc<dyn ProofStep>, automaton: &Automaton, budget: Budget) -> Self {
        let is_two_way = step.kind().is_two_way();
        StepChecker {
            step: Arc::clone(step),
            automaton: if is_two_way { automaton.to_two_way() } else { automaton.clone() },
            values: None,
            bench: Bench::new(budget.steps),
            checklist: Checklist::of_one_result(automaton.n(), [Property::Invariant]),
        }
    }

    pub(super) fn starting_as(self, input: &Document) -> Self {
        let Document::Start { values, .. } = input else { return self };
        StepChecker { values: Some(values.clone()), ..self }
    }

    /// See [`ProofStep::departure`].
    pub fn departure(&mut self, word: &[Letter]) -> Option<String> {
        catch_panic(|| self.step.departure(&self.automaton, word, &mut self.bench)).ok()?
    }

    fn drawn_starts(&self, draw: &mut Draw) -> Vec<Start> {
        let StepChecker { step, automaton, .. } = self;
        let words =
            if draw.origin == InputOrigin::Given { self.own_words(draw) } else { Vec::new() };
        let start = |turn: usize| {
            let on_its_way = words.get(turn % words.len().max(1)).and_then(|word| {
                let anywhere = draw.choices.between(0, word.len());
                step.along(
                    automaton,
                    word,
                    [anywhere, word.len(), anywhere, 0].get(turn).copied().unwrap_or(anywhere),
                )
            });
            on_its_way.unwrap_or_else(|| step.draw(automaton, turn, draw.choices))
        };
        (0..step.turns(automaton)).take_while(|_| !must_stop()).map(start).collect()
    }

    /// Checks every start, which proves the invariant if each of them holds. Tells whether the step
    /// can list its starts at all.
    fn check_every_start(&mut self, examination: &mut InputResults) -> bool {
        let step = Arc::clone(&self.step);
        let automaton = self.automaton.clone();
        let Some(mut starts) = step.starts_one_by_one(&automaton) else { return false };
        let first: Vec<_> = starts.by_ref().take(MANY_STARTS + 1).collect();
        self.bench.has_many_starts = first.len() > MANY_STARTS;
        match self.check_starts(first.into_iter().chain(starts), examination) {
            Some(count) if count == examination.checklist.tally.cases => {
                self.checklist.prove(Property::Invariant);
            }
            _ if !examination.failing_cases.is_empty() => {}
            _ if was_cut_short() => {
                self.checklist.leave_undecided(Property::Invariant, Obstacle::StartsOutOfTime)
            }
            _ if self.is_out_of_steps() => {
                self.checklist.leave_undecided(Property::Invariant, Obstacle::StartsOutOfSteps)
            }
            _ => {}
        }
        true
    }

    fn is_out_of_steps(&self) -> bool {
        self.bench.steps >= self.bench.most_steps
    }

    /// Gives the number of `starts`, or `None` if a failure, the steps or the time left some unchecked.
    fn check_starts(
        &mut self,
        starts: impl Iterator<Item = Start>,
        examination: &mut InputResults,
    ) -> Option<u64> {
        let mut count = 0;
        for start in starts {
            let is_late = count % STARTS_BETWEEN_LOOKS == 0 && must_stop();
            if is_late || self.is_out_of_steps() || !examination.failing_cases.is_empty() {
                return None;
            }
            let outcome = self.check_start(&start);
            examination.record_start(start, outcome);
            count += 1;
        }
        Some(count)
    }

    /// An accepted and a rejected word that are long enough to reach every state, and some others.
    fn own_words(&self, draw: &mut Draw) -> Vec<Word> {
        let (drawn, n) = (Drawn::new(self.automaton.clone()), self.automaton.n());
        let long =
            needed::draw(draw.choices, &self.automaton, std::slice::from_ref(&(n..4 * n + 8)));
        let others = (0..3).filter(|_| n <= 64).map(|_| words::single(draw.choices, &drawn));
        long.into_iter().chain(others).collect()
    }

    fn check_start(&mut self, start: &Start) -> CaseOutcome {
        let (before, bench) = (self.bench.steps, &mut self.bench);
        bench.clear();
        let result = catch_panic(|| self.step.check(&self.automaton, start, bench));
        let ending = if result == Ok(Ok(())) { Ending::Accepted } else { Ending::Unfinished };
        let (steps, max_visits) = (bench.steps - before, bench.max_visits());
        let run = Run {
            ending,
            steps,
            effort: tuning::EFFORT_OF_A_BENCH_STEP * steps,
            max_visits,
            ..Run::REJECTED_WITHOUT_STEPS
        };
        let mut checked =
            CheckedRun { run: Some(run), visit_bound: bench.share, ..CheckedRun::default() };
        let test = match result {
            Ok(Ok(())) => PropertyOutcome::Held,
            Ok(Err(StepError::GivenUp)) if was_cut_short() => {
                PropertyOutcome::Inconclusive(Obstacle::OutOfTime)
            }
            Ok(Err(StepError::GivenUp)) => {
                PropertyOutcome::Inconclusive(Obstacle::OutOfSteps { length: start.word.len() })
            }
            Ok(Err(why @ StepError::NotAllowed)) => {
                let test =
                    PropertyOutcome::Inconclusive(Obstacle::NoMachine { why: why.to_string() });
                self.checklist.record(Property::Invariant, &test);
                return CaseOutcome::NotBuilt(BuildError::TooLarge(why.to_string()));
            }
            Ok(Err(StepError::Broken { expected, observed })) => {
                PropertyOutcome::Failed(Failure::new(Property::Invariant, expected, observed))
            }
            Err(panic) => PropertyOutcome::Failed(panic),
        };
        if let PropertyOutcome::Failed(failure) = test {
            // The start that fails is one of the step's cases too.
            self.checklist.record(Property::Invariant, &PropertyOutcome::Held);
            self.checklist.fail(failure.property);
            checked.failures.push(failure);
        } else {
            self.checklist.record(Property::Invariant, &test);
        }
        checked.into()
    }

    fn has_no_whole_runs(&self) -> BuildError {
        BuildError::Failed(format!(
            "{} is a step of a proof, and has no whole machine",
            self.step.name()
        ))
    }
}

impl Checker for StepChecker {
    fn check(&mut self, word: &[Letter], steps: u64) -> CaseOutcome {
        let Some(values) = self.values.clone() else {
            return CaseOutcome::NotBuilt(self.has_no_whole_runs());
        };
        self.bench.most_steps = self.bench.steps.saturating_add(steps);
        self.check_start(&Start { word: word.to_vec(), values })
    }

    /// It stops at the first start that fails, or when the steps or the time are used up.
    fn check_cases(
        &mut self,
        mut brief: CaseSource,
        examination: &mut InputResults,
    ) -> Result<(), BuildError> {
        let is_enumerated = brief.draw.origin == InputOrigin::Enumerated;
        let checked = catch_panic(|| {
            if is_enumerated && self.check_every_start(examination) {
                return;
            }
            let starts = self.drawn_starts(&mut brief.draw);
            self.check_starts(starts.into_iter(), examination);
        });
        // A panic in making a start has no start to keep, so it is reported as undecided.
        if let Err(panic) = checked {
            self.checklist
                .leave_undecided(Property::Invariant, Obstacle::NoMachine { why: panic.observed });
        }
        if examination.checklist.tally.cases > 0 {
            let most_states = self.automaton.n();
            self.checklist.note_compared(ComparedCases { most_states, ..ComparedCases::default() });
        }
        examination.count_input_as_sampled();
        Ok(())
    }

    fn decide(&mut self, _: &Language, _: &Deadline) -> Result<Decision, BuildError> {
        Err(self.has_no_whole_runs())
    }

    fn checklist(&mut self) -> &mut Checklist {
        &mut self.checklist
    }
}

#[cfg(test)]
mod tests {
    use std::sync::Arc;
    use std::sync::atomic::{AtomicBool, Ordering};

    use crate::check::{AnySubject, Property, Status};
    use crate::model::induction::{Bench, ProofStep, Start, StepError};
    use crate::model::{Automaton, Choices, Kind};
    use crate::search::Search;

    /// Its starts have no end, and the one with the number 5,000 interrupts the search.
    struct Endless(Arc<AtomicBool>);

    impl ProofStep for Endless {
        fn name(&self) -> &str {
            "endless"
        }

        fn kind(&self) -> Kind {
            Kind::OneWay
        }

        fn draw(&self, _: &Automaton, _: usize, _: &mut dyn Choices) -> Start {
            Start::default()
        }

        fn starts_one_by_one<'a>(
            &'a self,
            _: &'a Automaton,
        ) -> Option<Box<dyn Iterator<Item = Start> + 'a>> {
            Some(Box::new((0..).map(|number: usize| Start::default().with("number", number))))
        }

        fn check(&self, _: &Automaton, start: &Start, _: &mut Bench) -> Result<(), StepError> {
            let number = start.number("number")?;
            if number == 5_000 {
                self.0.store(true, Ordering::Relaxed);
            }
            assert!(number < 5_100, "the search went on");
            Ok(())
        }
    }

    #[test]
    fn an_interrupted_enumeration_stops_soon_and_proves_nothing() {
        let flag = Arc::new(AtomicBool::new(false));
        let step = AnySubject::of_step(Arc::new(Endless(Arc::clone(&flag))));
        let search =
            Search::over([step]).exhaustive(Some(1)).states(1).jobs(1).interrupted_by(flag);
        let findings = search.run().unwrap();
        assert!(findings.counterexamples().is_empty());
        assert_eq!(findings.evidence().of(Property::Invariant).status, Status::Undecided);
    }
}
