//! Checking input number i: build its machine, then run its words or prove it.

use super::error::SearchError;
use super::observer::Observation;
use super::plan::Source;
use super::statistics::Statistics;
use super::supply::Supply;
use super::suspect::GivenUp;
use crate::automaton::{Automaton, Word};
use crate::check::{
    AnySubject, CheckedRun, Effort, Evidence, Failure, Harness, NoMachine, Obstacle, Property,
};
use crate::construction::BuildError;
use crate::counterexample::Counterexample;
use crate::document::{Case, Document};
use crate::generate::words::Words;
use crate::machine::Claims;
use crate::oracle;
use crate::prove::{self, Proof};

/// All that one input showed.
#[derive(Default)]
pub(super) struct Examination {
    pub evidence: Evidence,
    pub statistics: Statistics,
    /// The first failing case for each property, as it was found.
    pub finds: Vec<Counterexample>,
    /// How many cases it took to meet the very first.
    pub cases_to_failure: u64,
    /// The first run that was given up with nothing to explain it.
    pub given_up: Option<GivenUp>,
    /// Every case, if they were asked for.
    pub observations: Vec<Observation>,
}

/// Every so many inputs, much more of the table is listed.
const THOROUGH_EVERY: u64 = 64;
/// The steps for a word that is not expected to end in time. A machine that takes the wrong
/// branch on it, or runs out of room, shows that at once.
const GLANCE: u64 = 1_000;
const PROOF_MEMORY: usize = 64 << 20;

/// Once `cancelled` answers true, what is left counts as skipped.
pub(super) fn examine(
    supply: &Supply,
    number: u64,
    observes: bool,
    cancelled: &dyn Fn() -> bool,
) -> Result<Examination, SearchError> {
    let choices = &mut supply.choices(number);
    let drawn = supply.input(choices, number);
    let (subject, input, max_steps) = (&supply.subject, &drawn.input, supply.plan.max_steps);
    let mut examiner = Examiner::new(subject, input, observes, cancelled);
    let examined = match (&supply.plan.source, input.as_automaton()) {
        (Source::Single(single), _) => examiner.run_each(&single.words, single.effort, max_steps),
        (_, Some(automaton)) if supply.proves() => examiner.prove(automaton, max_steps),
        _ => {
            let is_thorough = number.is_multiple_of(THOROUGH_EVERY);
            let effort = if is_thorough { Effort::THOROUGH } else { Effort::QUICK };
            let words = |claims| supply.words(choices, number, &drawn, claims);
            examiner.sample(words, effort, max_steps)
        }
    };
    examined.map_err(|error| SearchError::Build { error, input: input.clone() })?;
    Ok(examiner.result)
}

struct Examiner<'a> {
    subject: &'a AnySubject<'a>,
    input: &'a Document,
    observes: bool,
    cancelled: &'a dyn Fn() -> bool,
    /// The table's failures, which go with the first word.
    on_table: Vec<Failure>,
    result: Examination,
}

impl<'a> Examiner<'a> {
    fn new(
        subject: &'a AnySubject,
        input: &'a Document,
        observes: bool,
        cancelled: &'a dyn Fn() -> bool,
    ) -> Self {
        let mut result = Examination::default();
        result.statistics.automata = 1;
        result.statistics.sizes.entry(input.states()).or_default().automata = 1;
        Examiner { subject, input, observes, cancelled, on_table: Vec::new(), result }
    }

    /// The machine, with its table checked. Without one, `words` are needed only to be counted.
    fn open(
        &mut self,
        effort: Effort,
        words: impl FnOnce() -> Vec<Word>,
    ) -> Result<Option<Harness>, BuildError> {
        match Harness::with_effort(self.subject, self.input, effort) {
            Ok(mut harness) => {
                self.on_table = harness.check_table();
                self.result.statistics.sampled = 1;
                return Ok(Some(harness));
            }
            Err(NoMachine::Panicked(failure)) => {
                self.result.evidence = Evidence::of_a_panic();
                let shortest = words().into_iter().min_by_key(Vec::len).unwrap_or_default();
                self.record(&[shortest], CheckedRun::failed(failure));
            }
            Err(NoMachine::Refused(BuildError::TooLarge(why))) => {
                self.result.evidence = Evidence::without_a_machine(Obstacle::NoMachine { why });
                self.result.statistics.skipped = words().len() as u64;
            }
            Err(NoMachine::Refused(error)) => return Err(error),
        }
        Ok(None)
    }

    /// Gives each of `words` all of `max_steps`.
    fn run_each(&mut self, words: &[Word], effort: Effort, steps: u64) -> Result<(), BuildError> {
        let Some(mut harness) = self.open(effort, || words.to_vec())? else { return Ok(()) };
        for last in 0..words.len() {
            let checked = self.run(&mut harness, &words[last], steps);
            self.record(&words[..=last], checked);
        }
        // It has had a budget of its own, so there is no second try to ask for.
        self.result.given_up = None;
        self.close(harness, false);
        Ok(())
    }

    /// Shorter words go first, and each may take half of the steps that are left.
    fn sample(
        &mut self,
        mut draw: impl FnMut(Claims) -> Words,
        effort: Effort,
        max_steps: u64,
    ) -> Result<(), BuildError> {
        let Some(mut harness) = self.open(effort, || draw(Claims::default()).words)? else {
            return Ok(());
        };
        let Words { mut words, are_all, max_steps: worth, too_long } = draw(harness.built().claims);
        self.result.statistics.unaffordable = too_long;
        words.sort_by_key(Vec::len);
        for (last, word) in words.iter().enumerate() {
            let is_affordable = (harness.built().cost)(word.len()) <= Some(max_steps / 100);
            let most = if is_affordable { worth.unwrap_or(u64::MAX) } else { GLANCE };
            let steps = most.min((max_steps - self.result.statistics.steps) / 2);
            let checked = self.run(&mut harness, word, steps);
            if is_affordable || checked.is_decided() {
                self.record(&words[..=last], checked);
            } else {
                self.result.statistics.unaffordable += 1;
                self.result.statistics.steps += checked.steps();
            }
        }
        self.close(harness, are_all);
        Ok(())
    }

    fn run(&mut self, harness: &mut Harness, word: &Word, steps: u64) -> CheckedRun {
        let checked = if (self.cancelled)() {
            harness.pass_over(word.len(), &Obstacle::OutOfTime);
            CheckedRun::default()
        } else {
            harness.run_until(word, steps, self.cancelled)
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

    fn prove(&mut self, automaton: &Automaton, steps: u64) -> Result<(), BuildError> {
        let budget = prove::Budget { steps, memory: PROOF_MEMORY, cancelled: self.cancelled };
        let decision = prove::decide(self.subject, automaton, budget)?;
        self.result.evidence = decision.evidence;
        let statistics = &mut self.result.statistics;
        statistics.steps = decision.steps;
        let (word, decided, failure) = match decision.proof {
            Proof::Proved { max_visits, word, .. } => {
                statistics.proved = 1;
                if decision.claims.short_words.is_none() {
                    statistics.note_visits(automaton.n(), max_visits, decision.claims.visits);
                }
                (word, true, None)
            }
            Proof::Refuted { word, failure } => {
                statistics.refuted = 1;
                self.fail(std::slice::from_ref(&word), failure.clone());
                (word, true, Some(failure))
            }
            Proof::Undecided { .. } => {
                statistics.undecided = 1;
                (Word::new(), false, None)
            }
        };
        if self.observes {
            let observation = Observation { case: self.case(&word), run: None, decided, failure };
            self.result.observations.push(observation);
        }
        Ok(())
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
        if checked.is_suspect && !decided && self.result.given_up.is_none() {
            self.result.given_up = Some(GivenUp { case: self.case(word), steps: checked.steps() });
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
            && checked.verdict == Some(true)
            && !oracle::accepts_rightwards(automaton, word)
        {
            let run = oracle::accepting_run(automaton, word).unwrap_or_default();
            tested.left_moves_mattered += 1;
            tested.deepest_return = tested.deepest_return.max(oracle::deepest_return(&run));
        }
    }
}
