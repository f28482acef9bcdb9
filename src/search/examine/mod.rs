//! Checking input number i: build its machine, then run its words or prove it.

mod proof;

use super::error::SearchError;
use super::observer::Observation;
use super::schedule::{Schedule, Share};
use super::statistics::Statistics;
use super::supply::{Supply, Wanted};
use super::suspect::{GivenUp, Suspect};
use crate::automaton::Word;
use crate::check::{
    AnySubject, Budget, CheckedRun, Evidence, Failure, Harness, Obstacle, Outcome, Property,
    Shortfall, guarded,
};
use crate::construction::{BuildError, Built};
use crate::counterexample::Counterexample;
use crate::document::{Case, Document};
use crate::generate::words::Words;
use crate::machine::Claims;
use crate::oracle;

/// All that one input showed.
#[derive(Default)]
pub(super) struct Examination {
    pub evidence: Evidence,
    pub statistics: Statistics,
    /// The first failing case for each property, as it was found.
    pub finds: Vec<Counterexample>,
    /// How many cases it took to meet the very first.
    pub cases_to_failure: u64,
    /// The run on the shortest word that was given up with nothing to explain it.
    pub given_up: Option<GivenUp>,
    /// The input, if it is small and the construction gave no answer for it in time.
    pub hang: Option<Suspect>,
    /// Every case, if they were asked for.
    pub observations: Vec<Observation>,
}

/// Every so many inputs, much more of the table is listed.
const THOROUGH_EVERY: u64 = 64;
/// No sound construction is slow on this many states.
const SMALL: usize = 4;
/// Beyond this many configurations, the statistics about left moves would cost more than the run.
const LARGEST_GRAPH: usize = 1 << 20;

/// `memory` is for the runner's cache. With `observes`, every case is kept as an observation.
pub(super) fn examine(
    supply: &Supply,
    number: u64,
    memory: usize,
    observes: bool,
) -> Result<Examination, SearchError> {
    let choices = &mut supply.choices(number);
    let drawn = supply.input(choices, number);
    let (subject, input) = (&supply.subject, &drawn.input);
    let usual = match () {
        () if supply.proves() => Budget::PROOF,
        () if number.is_multiple_of(THOROUGH_EVERY) => Budget::THOROUGH,
        () => Budget::QUICK,
    };
    let budget = Budget { steps: supply.plan.max_steps, memory, ..usual };
    let mut examiner =
        Examiner { subject, input, budget, observes, result: Examination::default() };
    examiner.result.statistics.automata = 1;
    examiner.result.statistics.sizes.entry(input.states()).or_default().automata = 1;
    let examined = match input.as_automaton() {
        Some(automaton) if supply.proves() => examiner.prove(automaton),
        _ => {
            let words = |wanted| supply.words(choices, number, &drawn, wanted);
            examiner.sample(supply, supply.is_costly(number, input), words)
        }
    };
    examined.map_err(|error| SearchError::Build { error, input: input.clone() })?;
    Ok(examiner.result)
}

struct Examiner<'a> {
    subject: &'a AnySubject<'a>,
    input: &'a Document,
    budget: Budget,
    observes: bool,
    result: Examination,
}

impl Examiner<'_> {
    /// `words` are those that a machine would have been run on.
    fn without_a_machine(&mut self, outcome: Outcome, words: Vec<Word>) -> Result<(), BuildError> {
        let obstacle = match outcome {
            Outcome::Failed(_) => {
                self.result.evidence = Evidence::of_a_panic();
                self.record(&[words.into_iter().min_by_key(Vec::len).unwrap_or_default()], outcome);
                return Ok(());
            }
            Outcome::NotTaken(BuildError::TooLarge(why)) => Obstacle::NoMachine { why },
            Outcome::NotTaken(BuildError::TooSlow(why)) => {
                self.note_too_slow(&why);
                Obstacle::NoMachine { why }
            }
            Outcome::NotTaken(error) => return Err(error),
            Outcome::Cancelled(_) | Outcome::Held(_) | Outcome::OutOfSteps(_) => {
                Obstacle::OutOfTime
            }
        };
        self.result.evidence.merge(Evidence::without_a_machine(obstacle));
        self.result.statistics.skipped = words.len() as u64;
        Ok(())
    }

    /// On a large input, a construction may just be exponential.
    fn note_too_slow(&mut self, why: &str) {
        if self.input.states() <= SMALL && self.input.alphabet().len() <= SMALL + 1 {
            self.result.evidence.doubt(Property::Halting, Obstacle::NoAnswer);
            let failure = Failure::new(Property::Halting, "an answer", why);
            let suspect = Counterexample::described(self.subject, self.case(&Word::new()), failure);
            self.result.hang = Some(Suspect(suspect));
        }
    }

    /// The needed words go first, and then the others, shortest first.
    fn sample(
        &mut self,
        supply: &Supply,
        is_costly: bool,
        mut draw: impl FnMut(Wanted) -> Words,
    ) -> Result<(), BuildError> {
        let mut harness = match Harness::open(self.subject, self.input, self.budget) {
            Ok(harness) => harness,
            Err(no_machine) => {
                return self.without_a_machine(
                    no_machine.into(),
                    draw(Wanted::of(Claims::default())).words,
                );
            }
        };
        self.result.statistics.sampled = 1;
        if self.compare_languages(&mut harness) {
            self.close(harness, false);
            return Ok(());
        }
        let mut schedule = Schedule::new(supply.plan.max_steps, supply.plan.reserve);
        let (mut wanted, mut shortfalls) = (Wanted::of(harness.built().claims), Vec::new());
        if is_costly {
            shortfalls = self.plan_words(harness.built(), &mut schedule, &mut wanted);
        }
        let Words { needed, mut words, are_all, max_steps: worth, too_long } = draw(wanted);
        self.result.statistics.unaffordable = too_long + shortfalls.len() as u64;
        words.sort_by_key(Vec::len);

        let (first_ordinary, words) = (needed.len(), [needed, words].concat());
        for (last, word) in words.iter().enumerate() {
            let is_ordinary = last >= first_ordinary;
            let share = match is_ordinary {
                true => schedule.for_ordinary(harness.built(), word.len()),
                false => schedule.for_needed(harness.built(), word.len()),
            };
            let steps = match share {
                Share::Steps(steps) => steps.min(worth.unwrap_or(u64::MAX)),
                Share::OutOfReach(_) => Budget::GLANCE.min(supply.plan.max_steps / 2),
            };
            let outcome = harness.check(word, steps);
            schedule.spend(outcome.steps(), is_ordinary);
            match (share, &outcome) {
                (Share::OutOfReach(shortfall), Outcome::OutOfSteps(_) | Outcome::Cancelled(_)) => {
                    self.result.statistics.unaffordable += 1;
                    self.result.statistics.steps += outcome.steps();
                    shortfalls.extend((!is_ordinary).then_some(shortfall));
                }
                _ => self.record(&words[..=last], outcome),
            }
        }
        for shortfall in shortfalls {
            harness.pass_over(shortfall.length, &Obstacle::OutOfReach(shortfall));
            if supply.is_given() {
                harness.evidence().note_shortfall(shortfall);
            }
        }
        self.close(harness, are_all);
        Ok(())
    }

    /// Measures the machine, and asks for the needed words that it can afford. Returns the others.
    fn plan_words(
        &self,
        built: &Built,
        schedule: &mut Schedule,
        wanted: &mut Wanted,
    ) -> Vec<Shortfall> {
        // If the machine panics here, it will do so again on a word, which makes a counterexample.
        let _ = guarded(|| schedule.measure(built, self.input, self.budget.memory));
        wanted.longest = schedule.longest();
        let mut shortfalls = Vec::new();
        // A lemma is held to more than a verdict, on every letter, so a short word says as much as a long one.
        let ranges = match self.subject.profile().is_lemma {
            true => std::iter::once(2..3).collect(),
            false => Schedule::needed_lengths(built, self.input),
        };
        for range in ranges {
            match schedule.for_needed(built, range.start) {
                Share::Steps(_) => wanted.needed.push(range),
                Share::OutOfReach(shortfall) => shortfalls.push(shortfall),
            }
        }
        shortfalls
    }

    /// If the words were all that there are, and each was run to its end, that is a proof.
    fn close(&mut self, mut harness: Harness, were_all_words: bool) {
        for failure in std::mem::take(&mut harness.on_table) {
            self.fail(&[Word::new()], failure);
        }
        let has_counters = harness.built().counters.is_some();
        let (statistics, mut evidence) = (&mut self.result.statistics, harness.into_evidence());
        if were_all_words && statistics.skipped + statistics.unaffordable == 0 {
            let was_run =
                |property: &&Property| !has_counters || **property != Property::WeightReducing;
            Property::ALL.iter().filter(was_run).for_each(|&property| evidence.prove(property));
        }
        let tested = &mut statistics.tested;
        tested.both_verdicts = u64::from(tested.accepted > 0 && tested.rejected > 0);
        self.result.evidence = evidence;
    }

    fn case(&self, word: &Word) -> Case {
        Case { input: self.input.clone(), word: word.clone() }
    }

    /// `outcome` is that of the last of the words `so_far`.
    fn record(&mut self, so_far: &[Word], outcome: Outcome) {
        let (word, steps) = (&so_far[so_far.len() - 1], outcome.steps());
        self.result.statistics.steps += steps;
        let (checked, decided) = match outcome {
            Outcome::Held(checked) | Outcome::Failed(checked) => (checked, true),
            Outcome::OutOfSteps(checked) if !checked.is_explained => {
                let is_longer = |known: &GivenUp| known.case.word.len() > word.len();
                if self.result.given_up.as_ref().is_none_or(is_longer) {
                    self.result.given_up = Some(GivenUp { case: self.case(word), steps });
                }
                (checked, false)
            }
            Outcome::OutOfSteps(checked) | Outcome::Cancelled(checked) => (checked, false),
            Outcome::NotTaken(_) => (CheckedRun::default(), false),
        };
        if let Some(run) = checked.run.filter(|_| checked.shows_growth) {
            self.result.statistics.note_visits(
                self.input.states(),
                run.max_visits,
                checked.visit_bound,
            );
        }
        if decided {
            self.count(word, &checked);
        } else {
            self.result.statistics.skipped += 1;
        }
        if self.observes {
            let (case, failure) = (self.case(word), checked.failures.first().cloned());
            self.result.observations.push(Observation { case, run: checked.run, decided, failure });
        }
        for failure in checked.failures {
            self.fail(so_far, failure);
        }
    }

    fn fail(&mut self, so_far: &[Word], failure: Failure) {
        let property = failure.property;
        if self.result.statistics.failing.insert(property, 1).is_some() {
            return;
        }
        if self.result.finds.is_empty() {
            self.result.cases_to_failure = self.result.statistics.cases;
        }
        let (word, earlier) = so_far.split_last().expect("a failure is on a word");
        let mut find = Counterexample::unexplained(self.subject, self.case(word), failure);
        if property.is_cumulative() {
            find.after = earlier.to_vec();
        }
        self.result.finds.push(find);
    }

    fn count(&mut self, word: &Word, checked: &CheckedRun) {
        let statistics = &mut self.result.statistics;
        statistics.cases += 1;
        if let Some(branch) = checked.run.and_then(|run| run.branch()) {
            *statistics.branches.entry(branch.to_owned()).or_default() += 1;
        }
        let tested = &mut statistics.tested;
        tested.count_length(word.len());
        tested.compared += u64::from(checked.compared);
        tested.accepted += u64::from(checked.verdict == Some(true));
        tested.rejected += u64::from(checked.verdict == Some(false));
        if let Some(automaton) = self.input.as_automaton()
            && automaton.is_two_way()
            && automaton.transitions().len().saturating_mul(word.len()) <= LARGEST_GRAPH
            && checked.verdict == Some(true)
            && !oracle::accepts_rightwards(automaton, word)
        {
            let run = oracle::accepting_run(automaton, word).unwrap_or_default();
            tested.left_moves_mattered += 1;
            tested.deepest_return = tested.deepest_return.max(oracle::deepest_return(&run));
        }
    }
}
