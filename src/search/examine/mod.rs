//! Checking input number i: build its machine, then run its words or prove it.

mod proof;

use super::error::SearchError;
use super::observer::Observation;
use super::plan::Source;
use super::schedule::{Schedule, Share};
use super::statistics::Statistics;
use super::supply::{Supply, Wanted};
use super::suspect::{GivenUp, Suspect};
use crate::automaton::Word;
use crate::check::{
    AnySubject, CheckedRun, Effort, Evidence, Failure, Harness, NoMachine, Obstacle, Property,
    Shortfall, guarded,
};
use crate::clock::must_stop;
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
/// The steps for a word that is not expected to end in time. A machine that takes the wrong
/// branch on it, or runs out of room, shows that at once.
const GLANCE: u64 = 1_000;
/// No sound construction is slow on this many states.
const SMALL: usize = 4;
/// Beyond this many configurations, the statistics about left moves would cost more than the run.
const LARGEST_GRAPH: usize = 1 << 20;

/// What an examination is done with. None of it changes which cases are checked.
#[derive(Clone, Copy)]
pub(super) struct Means {
    /// Whether every case is kept as an observation.
    pub observes: bool,
    /// The bytes for the runner's cache.
    pub memory: usize,
}

/// Once the search [must stop](must_stop), what is left counts as skipped.
pub(super) fn examine(
    supply: &Supply,
    number: u64,
    means: Means,
) -> Result<Examination, SearchError> {
    let choices = &mut supply.choices(number);
    let drawn = supply.input(choices, number);
    let (subject, input, max_steps) = (&supply.subject, &drawn.input, supply.plan.max_steps);
    let mut examiner = Examiner::new(subject, input, means);
    let examined = match (&supply.plan.source, input.as_automaton()) {
        (Source::Single(single), _) => examiner.run_each(&single.words, single.effort, max_steps),
        (_, Some(automaton)) if supply.proves() => examiner.prove(automaton, max_steps),
        _ => {
            let is_thorough = number.is_multiple_of(THOROUGH_EVERY);
            let effort = if is_thorough { Effort::THOROUGH } else { Effort::QUICK };
            let words = |wanted| supply.words(choices, number, &drawn, wanted);
            examiner.sample(supply, supply.is_costly(number, input), words, effort)
        }
    };
    examined.map_err(|error| SearchError::Build { error, input: input.clone() })?;
    Ok(examiner.result)
}

struct Examiner<'a> {
    subject: &'a AnySubject<'a>,
    input: &'a Document,
    means: Means,
    /// The table's failures, which go with the first word.
    on_table: Vec<Failure>,
    result: Examination,
}

impl<'a> Examiner<'a> {
    fn new(subject: &'a AnySubject, input: &'a Document, means: Means) -> Self {
        let mut result = Examination::default();
        result.statistics.automata = 1;
        result.statistics.sizes.entry(input.states()).or_default().automata = 1;
        Examiner { subject, input, means, on_table: Vec::new(), result }
    }

    /// The machine, with its table checked. Without one, `words` are needed only to be counted.
    fn open(
        &mut self,
        effort: Effort,
        words: impl FnOnce() -> Vec<Word>,
    ) -> Result<Option<Harness>, BuildError> {
        match Harness::with_effort(self.subject, self.input, effort) {
            Ok(harness) => {
                let mut harness = harness.with_memory(self.means.memory);
                self.on_table = harness.check_table();
                self.result.statistics.sampled = 1;
                return Ok(Some(harness));
            }
            Err(NoMachine::Panicked(failure)) => {
                self.result.evidence = Evidence::of_a_panic();
                let shortest = words().into_iter().min_by_key(Vec::len).unwrap_or_default();
                self.record(&[shortest], CheckedRun::failed(failure));
            }
            Err(NoMachine::Refused(error @ (BuildError::TooLarge(_) | BuildError::TooSlow(_)))) => {
                let why = error.to_string();
                self.result.evidence = Evidence::without_a_machine(Obstacle::NoMachine { why });
                if let BuildError::TooSlow(why) = error {
                    self.note_too_slow(&why);
                }
                self.result.statistics.skipped = words().len() as u64;
            }
            Err(NoMachine::Refused(error)) => return Err(error),
        }
        Ok(None)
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

    /// Gives each of `words` all of `max_steps`.
    fn run_each(&mut self, words: &[Word], effort: Effort, steps: u64) -> Result<(), BuildError> {
        let Some(mut harness) = self.open(effort, || words.to_vec())? else { return Ok(()) };
        for last in 0..words.len() {
            let is_hopeless = (harness.built().cost)(words[last].len()) > Some(steps / 4);
            let steps = if effort.is_hasty && is_hopeless { GLANCE } else { steps };
            let checked = self.run(&mut harness, &words[last], steps);
            self.record(&words[..=last], checked);
        }
        // It has had a budget of its own, so there is no second try to ask for.
        self.result.given_up = None;
        self.close(harness, false);
        Ok(())
    }

    /// The needed words go first, and then the others, shortest first.
    fn sample(
        &mut self,
        supply: &Supply,
        is_costly: bool,
        mut draw: impl FnMut(Wanted) -> Words,
        effort: Effort,
    ) -> Result<(), BuildError> {
        let uncosted = || draw(Wanted::of(Claims::default())).words;
        let Some(mut harness) = self.open(effort, uncosted)? else { return Ok(()) };
        if self.compare_languages(&mut harness, supply.plan.max_steps) {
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
                Share::OutOfReach(_) => GLANCE.min(supply.plan.max_steps / 2),
            };
            let checked = self.run(&mut harness, word, steps);
            schedule.spend(checked.steps(), is_ordinary);
            match share {
                Share::OutOfReach(shortfall) if !checked.is_decided() => {
                    self.result.statistics.unaffordable += 1;
                    self.result.statistics.steps += checked.steps();
                    shortfalls.extend((!is_ordinary).then_some(shortfall));
                }
                _ => self.record(&words[..=last], checked),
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
        let _ = guarded(|| schedule.measure(built, self.input, self.means.memory));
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

    fn run(&mut self, harness: &mut Harness, word: &Word, steps: u64) -> CheckedRun {
        let checked = if must_stop() {
            harness.pass_over(word.len(), &Obstacle::OutOfTime);
            CheckedRun::default()
        } else {
            harness.run(word, steps)
        };
        if let Some(run) = checked.run.filter(|_| checked.shows_growth) {
            let claimed = harness.built().claims.visits;
            self.result.statistics.note_visits(self.input.states(), run.max_visits, claimed);
        }
        checked.after(std::mem::take(&mut self.on_table))
    }

    /// If the words were all that there are, and each was run to its end, that is a proof.
    fn close(&mut self, harness: Harness, were_all_words: bool) {
        for failure in std::mem::take(&mut self.on_table) {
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

    /// `checked` is about the last of the words `so_far`.
    fn record(&mut self, so_far: &[Word], checked: CheckedRun) {
        let (word, decided) = (&so_far[so_far.len() - 1], checked.is_decided());
        self.result.statistics.steps += checked.steps();
        if decided {
            self.count(word, &checked);
        } else {
            self.result.statistics.skipped += 1;
        }
        let is_longer = |known: &GivenUp| known.case.word.len() > word.len();
        if checked.is_suspect && !decided && self.result.given_up.as_ref().is_none_or(is_longer) {
            self.result.given_up = Some(GivenUp { case: self.case(word), steps: checked.steps() });
        }
        if self.means.observes {
            let (case, failure) = (self.case(word), checked.failures.first().cloned());
            let (run, phase_changes) = (checked.run, checked.phase_changes);
            self.result.observations.push(Observation {
                case,
                run,
                decided,
                failure,
                phase_changes,
            });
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
