//! The checker for one step of a proof, on one automaton.
//!
//! A [`ProofStep`] has no whole machine to run on words. Its cases are *starts*: each is a few
//! letters and named values, from which the step writes down a configuration in the middle of a
//! run. The step has the real machine go on from there on a [`Bench`], which counts the machine's
//! steps, and then checks that the proof's invariant still holds. So the only property here is
//! `invariant`, apart from a panic.
//!
//! Here "the step" is the proof step, and "the steps" are the machine's, which the budget limits. A
//! *turn* is the number of a start among those drawn for one automaton, counted from 0.
//!
//! The starts come from one of three places:
//!
//! - Usually the step draws them at random.
//! - On an automaton that the user gave, they are taken from real runs, where the step can do that.
//! - An exhaustive search, whose inputs are *enumerated*, goes through all of them, which proves
//!   the invariant for that automaton.

use std::sync::Arc;

use crate::cases::generate::{Drawn, needed, words};
use crate::check::case_outcome::CaseOutcome;
use crate::check::case_source::CaseSource;
use crate::check::catch_panic::catch_panic;
use crate::check::checked_run::CheckedRun;
use crate::check::checker::Checker;
use crate::check::checklist::{Checklist, ComparedCases, Obstacle, PropertyOutcome};
use crate::check::draw::{Draw, InputOrigin};
use crate::check::failure::Failure;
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

/// With more starts than this on one automaton, it saves time to cache the machine's steps.
const MANY_STARTS: usize = 1_000;
/// The deadline is looked at only once in this many starts, since the shortest starts take little
/// longer than reading the clock does.
const STARTS_BETWEEN_DEADLINE_CHECKS: u64 = 16;
/// The starts on a user's automaton come from the real runs on two long words, one accepted and one
/// rejected, and on this many further random ones.
const FURTHER_WORDS: usize = 3;
/// The most states of a user's automaton that gets the `FURTHER_WORDS`.
const MOST_STATES_FOR_FURTHER_WORDS: usize = 64;
/// Which of the starts on a user's automaton, counted from 0, is taken after the last letter of its
/// word. Most starts are taken at random places in a word, which would seldom be either end of a
/// long one.
const TURN_AT_THE_END: usize = 1;
/// Which of the starts on a user's automaton is taken before the first letter of its word.
const TURN_AT_THE_BEGINNING: usize = 3;

/// Checks starts of one step of a proof, on one automaton.
pub(crate) struct StepChecker {
    step: Arc<dyn ProofStep>,
    /// The input, converted to a 2NFA if the step takes those.
    automaton: Automaton,
    /// The values of the one start to check, if the input is a stored case and not just an
    /// automaton.
    stored_values: Option<StartValues>,
    bench: Bench,
    /// What the starts have shown of each property. The counts of cases and steps go into another
    /// checklist, which is that of the caller's [`InputResults`].
    checklist: Checklist,
}

impl StepChecker {
    /// All the starts that this checker draws or enumerates share the steps of `budget`.
    pub fn new(step: &Arc<dyn ProofStep>, automaton: &Automaton, budget: Budget) -> Self {
        let is_two_way = step.kind().is_two_way();
        StepChecker {
            step: Arc::clone(step),
            automaton: if is_two_way { automaton.to_two_way() } else { automaton.clone() },
            stored_values: None,
            bench: Bench::new(budget.steps),
            checklist: Checklist::of_one_result(automaton.n(), [Property::Invariant]),
        }
    }

    /// If `input` is a stored case, keeps the values of its start for [`Checker::check`].
    pub(super) fn with_start_from(self, input: &Document) -> Self {
        let Document::Start { values, .. } = input else { return self };
        StepChecker { stored_values: Some(values.clone()), ..self }
    }

    /// Where the real run on `word` first departs from what this step of the proof says, in words.
    /// This helps to explain a counterexample. It is `None` if the step finds no such place, or
    /// panics.
    pub fn departure(&mut self, word: &[Letter]) -> Option<String> {
        catch_panic(|| self.step.departure(&self.automaton, word, &mut self.bench)).ok()?
    }

    /// As many random starts as the step asks for, or fewer if the deadline comes.
    fn draw_starts(&self, draw: &mut Draw) -> Vec<Start> {
        let words = if draw.origin == InputOrigin::Given {
            self.draw_words_for_real_runs(draw)
        } else {
            Vec::new()
        };

        let mut starts = Vec::new();
        for turn in 0..self.step.turns(&self.automaton) {
            if must_stop() {
                break;
            }
            let start = match self.start_from_a_real_run(&words, turn, draw) {
                Some(start) => start,
                None => self.step.draw(&self.automaton, turn, draw.choices),
            };
            starts.push(start);
        }
        starts
    }

    /// An accepted and a rejected word that are long enough to reach every state, and a few others.
    fn draw_words_for_real_runs(&self, draw: &mut Draw) -> Vec<Word> {
        let n = self.automaton.n();
        // The lengths go from n, which is room for a run through all n states, to about four times
        // that.
        let lengths = n..4 * n + 8;
        // This gives a shortest accepted word within `lengths` and a rejected one much like it, as
        // far as they can be found.
        let mut drawn_words =
            needed::draw(draw.choices, &self.automaton, std::slice::from_ref(&lengths));
        if n <= MOST_STATES_FOR_FURTHER_WORDS {
            let drawn = Drawn::new(self.automaton.clone());
            for _ in 0..FURTHER_WORDS {
                drawn_words.push(words::single(draw.choices, &drawn));
            }
        }
        drawn_words
    }

    /// The start at some place in the run on one of `words`. The turns go round those words. It is
    /// `None` if there are no words, or if the step cannot tell where that run is.
    fn start_from_a_real_run(&self, words: &[Word], turn: usize, draw: &mut Draw) -> Option<Start> {
        if words.is_empty() {
            return None;
        }
        let word = &words[turn % words.len()];
        let anywhere = draw.choices.between(0, word.len());
        let letters_read = match turn {
            TURN_AT_THE_END => word.len(),
            TURN_AT_THE_BEGINNING => 0,
            _ => anywhere,
        };
        self.step.along(&self.automaton, word, letters_read)
    }

    /// Checks `all_starts`, which are every start on this automaton. That proves the invariant if
    /// each of them holds, and leaves it undecided if the time or the steps run out.
    fn check_every_start(
        &mut self,
        mut all_starts: impl Iterator<Item = Start>,
        results: &mut InputResults,
    ) {
        // The starts may be too many to store, so only enough are taken to tell whether they are
        // many.
        let first_starts: Vec<_> = all_starts.by_ref().take(MANY_STARTS + 1).collect();
        self.bench.has_many_starts = first_starts.len() > MANY_STARTS;

        let count = self.check_starts(first_starts.into_iter().chain(all_starts), results);
        if !results.failing_cases.is_empty() {
            return;
        }
        // The tally counts a start as a case only if its check held or failed.
        let are_all_decided = count == Some(results.checklist.tally.cases);
        if are_all_decided {
            self.checklist.prove(Property::Invariant);
        } else if was_cut_short() {
            self.checklist.leave_undecided(Property::Invariant, Obstacle::StartsOutOfTime);
        } else if self.is_out_of_steps() {
            self.checklist.leave_undecided(Property::Invariant, Obstacle::StartsOutOfSteps);
        }
    }

    /// Checks `starts` in turn, and records each. Gives their number, or `None` if a failure, the
    /// steps or the time left some unchecked.
    fn check_starts(
        &mut self,
        starts: impl Iterator<Item = Start>,
        results: &mut InputResults,
    ) -> Option<u64> {
        let mut count = 0;
        for start in starts {
            let is_out_of_time = count % STARTS_BETWEEN_DEADLINE_CHECKS == 0 && must_stop();
            if is_out_of_time || self.is_out_of_steps() || !results.failing_cases.is_empty() {
                return None;
            }
            let outcome = self.check_start(&start);
            results.record_start(start, outcome);
            count += 1;
        }
        Some(count)
    }

    /// Has the step check one `start`, and records that in the checklist.
    fn check_start(&mut self, start: &Start) -> CaseOutcome {
        let steps_before = self.bench.steps;
        // The bench forgets the last start's visits and their limits, but goes on counting steps.
        self.bench.clear();
        let result = catch_panic(|| self.step.check(&self.automaton, start, &mut self.bench));

        // A start has no verdict. The ending of its run says only whether the check passed.
        let ending = if result == Ok(Ok(())) { Ending::Accepted } else { Ending::Unfinished };
        let steps = self.bench.steps - steps_before;
        let run = Run {
            ending,
            steps,
            effort: tuning::EFFORT_OF_A_BENCH_STEP * steps,
            max_visits: self.bench.max_visits(),
            ..Run::REJECTED_WITHOUT_STEPS
        };
        // The bench's `share` is the most visits to a cell that the step allowed on this start, if
        // it set such a limit.
        let visit_bound = self.bench.share;
        let mut checked = CheckedRun { run: Some(run), visit_bound, ..CheckedRun::default() };

        match result {
            Ok(Ok(())) => self.checklist.record(Property::Invariant, &PropertyOutcome::Held),
            Ok(Err(StepError::GivenUp)) if was_cut_short() => {
                self.record_inconclusive(Obstacle::OutOfTime);
            }
            Ok(Err(StepError::GivenUp)) => {
                self.record_inconclusive(Obstacle::OutOfSteps { length: start.word.len() });
            }
            // Such a start shows nothing, and is skipped like an input that is too large.
            Ok(Err(why @ StepError::NotAllowed)) => {
                self.record_inconclusive(Obstacle::NoMachine { why: why.to_string() });
                return CaseOutcome::NotBuilt(BuildError::TooLarge(why.to_string()));
            }
            Ok(Err(StepError::Broken { expected, observed })) => {
                let failure = Failure::new(Property::Invariant, expected, observed);
                self.record_failure(&failure);
                checked.failures.push(failure);
            }
            Err(panic) => {
                self.record_failure(&panic);
                checked.failures.push(panic);
            }
        }
        checked.into()
    }

    fn record_inconclusive(&mut self, why: Obstacle) {
        self.checklist.record(Property::Invariant, &PropertyOutcome::Inconclusive(why));
    }

    fn record_failure(&mut self, failure: &Failure) {
        // The start that fails is one of the step's cases too, and `Held` is what counts a case.
        self.checklist.record(Property::Invariant, &PropertyOutcome::Held);
        self.checklist.fail(failure.property);
    }

    fn is_out_of_steps(&self) -> bool {
        self.bench.steps >= self.bench.most_steps
    }

    /// The error for a caller that wants a whole run, or a proof about all words.
    fn no_whole_machine_error(&self) -> BuildError {
        BuildError::Failed(format!(
            "{} is a step of a proof, and has no whole machine",
            self.step.name()
        ))
    }
}

impl Checker for StepChecker {
    /// Checks the start that has the letters of `word` and the stored values, within this many
    /// machine `steps`.
    fn check(&mut self, word: &[Letter], steps: u64) -> CaseOutcome {
        let Some(values) = self.stored_values.clone() else {
            return CaseOutcome::NotBuilt(self.no_whole_machine_error());
        };
        self.bench.most_steps = self.bench.steps.saturating_add(steps);
        self.check_start(&Start { word: word.to_vec(), values })
    }

    /// Stops at the first start that fails, or when the steps or the time are used up.
    fn check_cases(
        &mut self,
        mut source: CaseSource,
        _: Option<&Language>,
        results: &mut InputResults,
    ) -> Result<(), BuildError> {
        let finished = catch_panic(|| {
            if source.draw.origin == InputOrigin::Enumerated {
                // The iterator borrows these copies, since checking the starts needs all of `self`.
                let step = Arc::clone(&self.step);
                let automaton = self.automaton.clone();
                if let Some(all_starts) = step.starts_one_by_one(&automaton) {
                    self.check_every_start(all_starts, results);
                    return;
                }
            }
            let starts = self.draw_starts(&mut source.draw);
            self.check_starts(starts.into_iter(), results);
        });
        // This panic came while a start was being made. There is no start to keep as a
        // counterexample, so the step is reported as undecided.
        if let Err(panic) = finished {
            let obstacle = Obstacle::NoMachine { why: panic.observed };
            self.checklist.leave_undecided(Property::Invariant, obstacle);
        }

        // The checklist keeps the size of the largest automaton on which a case was decided.
        if results.checklist.tally.cases > 0 {
            let most_states = self.automaton.n();
            self.checklist.note_compared(ComparedCases { most_states, ..ComparedCases::default() });
        }
        // A *sampled* input is one that was tried on cases, and not decided by the prover.
        results.count_input_as_sampled();
        Ok(())
    }

    fn decide(&mut self, _: &Language, _: &Deadline) -> Result<Decision, BuildError> {
        Err(self.no_whole_machine_error())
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

    /// A step with infinitely many starts. Checking start number 5,000 sets the flag that
    /// interrupts the search, and a start from number 5,100 on panics, since the search should have
    /// stopped.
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
        let letters = Some(1);
        let search =
            Search::over([step]).exhaustive(letters).states(1).jobs(1).interrupted_by(flag);
        let findings = search.run().unwrap();
        assert!(findings.counterexamples().is_empty());
        assert_eq!(findings.evidence().of(Property::Invariant).status, Status::Undecided);
    }
}
