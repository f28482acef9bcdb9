//! Checking input number i: build its machine, then prove it or run its words.

use super::costly;
use super::error::SearchError;
use super::examination::{Examination, Notes};
use super::observer::Observation;
use super::schedule::Schedule;
use super::starts;
use super::supply::{Supply, Wanted};
use crate::automaton::Word;
use crate::check::{
    Budget, Failure, GrowingVisits, Harness, Obstacle, Outcome, Property, Shortfall, Stepping,
    guarded,
};
use crate::clock::Deadline;
use crate::construction::{BuildError, Built};
use crate::counterexample::Counterexample;
use crate::generate::words::Words;
use crate::machine::Claims;
use crate::prove::{self, Attempted, Proof, ProofMethod};

/// No sound construction is slow on this many states.
const SMALL: usize = 4;

/// `memory` is for the runner's cache.
pub(super) fn examine<'a>(
    supply: &Supply<'a>,
    number: u64,
    memory: usize,
    notes: Notes,
) -> Result<Examination<'a>, SearchError> {
    let choices = &mut supply.choices(number);
    let drawn = supply.input(choices, number);
    let is_costly = supply.costly_case(number).is_some();
    let mut examiner = Examiner {
        supply,
        budget: Budget { memory, notes_phases: notes.features, ..supply.budget(number) },
        needs_planning: supply.needs_planning(number, &drawn.input),
        is_costly,
        result: Examination::new(supply.subject.clone(), drawn.input.clone(), notes),
    };
    let examined = match (&supply.subject.step, drawn.input.automaton()) {
        (Some(step), Some(automaton)) => {
            let mut draw = supply.draw(choices, number, automaton.n());
            starts::examine(
                Stepping::new(&**step, automaton, examiner.budget),
                &mut draw,
                &mut examiner.result,
            );
            Ok(())
        }
        _ => examiner.examine(|wanted| supply.words(choices, number, &drawn, wanted)),
    };
    match examined {
        Ok(()) => Ok(examiner.result),
        Err(error) => Err(SearchError::Build { error, input: drawn.input }),
    }
}

struct Examiner<'s, 'a> {
    supply: &'s Supply<'a>,
    budget: Budget,
    needs_planning: bool,
    /// Whether the input is of a costly family.
    is_costly: bool,
    result: Examination<'a>,
}

impl Examiner<'_, '_> {
    fn examine(&mut self, draw: impl FnOnce(Wanted) -> Words) -> Result<(), BuildError> {
        let Examination { subject, input, .. } = &self.result;
        let language = subject.language(input);
        if language.is_some() && self.supply.proves() {
            let decision = prove::decide(subject, input, self.budget, &Deadline::default())?;
            self.result.ledger.evidence = decision.evidence;
            self.record_proof(decision.proof, decision.steps, decision.claims);
            return Ok(());
        }
        let mut harness = match Harness::open(subject, input, self.budget) {
            Ok(harness) => harness,
            Err(why) => return self.without_a_machine(why.into(), draw(Wanted::ANY).words),
        };
        // What is written down is cheap to prove. Only a machine has more to show on words.
        let (mut wants_words, mut suspects) = (true, Vec::new());
        if let Some(language) = language.filter(|_| harness.built().is_written_down()) {
            for failure in std::mem::take(&mut harness.on_table) {
                self.result.fail(&Word::new(), &[], failure);
            }
            let is_a_drawn_table = harness.built().automaton().is_none() && !self.supply.is_given();
            let budget = if is_a_drawn_table { self.budget.passing_proof() } else { self.budget };
            let Attempted { proof, steps, unended } =
                prove::attempt(&mut harness, &language, budget);
            suspects.extend(unended);
            if !matches!(proof, Proof::Undecided { .. }) {
                wants_words = harness.built().automaton().is_none();
                self.record_proof(proof, steps, harness.built().claims);
            }
        }
        if wants_words {
            self.sample(&mut harness, suspects, draw);
            self.note_growth(&mut harness);
        }
        for failure in std::mem::take(&mut harness.on_table) {
            self.result.fail(&Word::new(), &[], failure);
        }
        self.result.ledger.evidence = harness.into_ledger().evidence;
        Ok(())
    }

    /// `words` are those that a machine would have been run on.
    fn without_a_machine(&mut self, outcome: Outcome, words: Vec<Word>) -> Result<(), BuildError> {
        let result = &mut self.result;
        let obstacle = match outcome {
            Outcome::Failed(_) => {
                result.ledger.note_a_panic();
                result.record(
                    &words.into_iter().min_by_key(Vec::len).unwrap_or_default(),
                    &[],
                    outcome,
                );
                return Ok(());
            }
            Outcome::NotTaken(BuildError::TooLarge(why)) => Obstacle::NoMachine { why },
            Outcome::NotTaken(BuildError::TooSlow(why)) => {
                // On a large input, a construction may just be exponential.
                if result.input.states() <= SMALL && result.input.alphabet().len() <= SMALL + 1 {
                    result.ledger.doubt(Property::Halting, Obstacle::NoAnswer);
                    let failure = Failure::new(Property::Halting, "an answer", &why);
                    let case = result.case(&Word::new());
                    result.hang = Some(Counterexample::described(&result.subject, case, failure));
                }
                Obstacle::NoMachine { why }
            }
            Outcome::NotTaken(error) => return Err(error),
            Outcome::Cancelled(_) | Outcome::Held(_) | Outcome::OutOfSteps(_) => {
                Obstacle::OutOfTime
            }
        };
        result.ledger.note_no_result(obstacle);
        result.ledger.tally.skipped = words.len() as u64;
        Ok(())
    }

    fn record_proof(&mut self, proof: Proof, steps: u64, claims: Claims) {
        let result = &mut self.result;
        result.ledger.tally.steps = steps;
        let (word, decided, failure) = match proof {
            Proof::Proved { max_visits, word, method, .. } => {
                result.ledger.tally.proved = 1;
                if claims.short_words.is_none() && method != ProofMethod::Automata {
                    result.ledger.tally.note_visits(
                        result.input.states(),
                        max_visits,
                        claims.visits,
                    );
                }
                (word, true, None)
            }
            Proof::Refuted { word, failure, .. } => {
                result.ledger.tally.refuted = 1;
                result.fail(&word, &[], failure.clone());
                (word, true, Some(failure))
            }
            Proof::Undecided { .. } => {
                result.ledger.tally.undecided = 1;
                (Word::new(), false, None)
            }
        };
        let observation = Observation { case: result.case(&word), run: None, decided, failure };
        if let Some(observations) = &mut result.observations {
            observations.push(observation);
        }
    }

    /// The needed words go first, and then the others and `suspects`, shortest first.
    fn sample(
        &mut self,
        harness: &mut Harness,
        suspects: Vec<Word>,
        draw: impl FnOnce(Wanted) -> Words,
    ) {
        let plan = &self.supply.plan;
        let reserve = match self.is_costly {
            true => plan.max_steps.saturating_mul(costly::RESERVE),
            false if self.result.subject.part_of.is_some() => 0,
            false => plan.reserve,
        };
        let mut schedule = Schedule::new(plan.max_steps, reserve);
        let mut wanted = Wanted { claims: harness.built().claims, ..Wanted::ANY };
        let mut shortfalls = self.plan_words(harness.built(), &mut schedule, &mut wanted);
        let Words { needed, mut words, are_all, max_steps: worth, too_long } = draw(wanted);
        words.extend(suspects);
        words.sort_by_key(Vec::len);

        let result = &mut self.result;
        result.ledger.tally.unaffordable = too_long + shortfalls.len() as u64;
        let (first_ordinary, words) = (needed.len(), [needed, words].concat());
        for (index, word) in words.iter().enumerate() {
            let is_ordinary = index >= first_ordinary;
            let share = match is_ordinary {
                true => schedule.for_ordinary(harness.built(), word.len()),
                false => schedule.for_needed(harness.built(), word.len()),
            };
            let glance = Budget::GLANCE.min(plan.max_steps / 2);
            let steps = share.map_or(glance, |steps| steps.min(worth.unwrap_or(u64::MAX)));
            let outcome = harness.check(word, steps);
            schedule.spend(outcome.effort(), is_ordinary);
            if let (Err(shortfall), Outcome::OutOfSteps(_) | Outcome::Cancelled(_)) =
                (share, &outcome)
            {
                result.ledger.tally.unaffordable += 1;
                result.ledger.tally.count_steps(&outcome);
                shortfalls.extend((!is_ordinary).then_some(shortfall));
            } else {
                result.ledger.tally.tested.count_returns(harness.returns_needed(word, &outcome));
                result.record(word, &words[..index], outcome);
            }
        }
        for shortfall in shortfalls {
            harness.pass_over(shortfall.length, &Obstacle::OutOfReach(shortfall));
            if self.supply.is_given() {
                harness.ledger().note_shortfall(shortfall);
            }
        }
        let statistics = &mut result.ledger.tally;
        if are_all && statistics.skipped + statistics.unaffordable == 0 {
            harness.note_all_words_run();
        }
        statistics.sampled = 1 - statistics.proved - statistics.refuted;
        let tested = &mut statistics.tested;
        tested.both_verdicts = u64::from(tested.accepted > 0 && tested.rejected > 0);
    }

    /// Keeps a costly input's visits for the plots, and tries whether a user's machine has any bound on them.
    fn note_growth(&mut self, harness: &mut Harness) {
        let (n, result) = (self.result.input.states(), &mut self.result);
        if let Some(size) = result.ledger.tally.sizes.get(&n).filter(|_| self.is_costly) {
            let claimed = harness.built().claims.visits;
            result.ledger.tally.costliest.insert(n, (size.max_visits, claimed));
        }
        let is_unknown = harness.built().cost.is_none()
            && !harness.ledger().is_proved(Property::VisitBound)
            && result.finds.is_empty();
        let is_its_turn = self.is_costly || self.supply.is_given();
        let Some(automaton) =
            result.subject.erased.language(&result.input).filter(|_| is_unknown && is_its_turn)
        else {
            return;
        };
        let (period, has_a_bound) = (
            (0..automaton.letters().min(2)).collect::<Word>(),
            harness.built().claims.visits.is_some(),
        );
        let growing = GrowingVisits::find(&automaton, &period, has_a_bound, |word| {
            match harness.check(word, self.budget.steps / 2) {
                outcome @ (Outcome::Held(_) | Outcome::Failed(_)) => {
                    let visits = if let Outcome::Held(held) = &outcome { held.run } else { None };
                    result.record(word, &[], outcome);
                    visits.map(|run| run.max_visits)
                }
                Outcome::OutOfSteps(_) | Outcome::Cancelled(_) | Outcome::NotTaken(_) => None,
            }
        });
        if growing.is_some() && has_a_bound {
            harness.ledger().doubt(Property::VisitBound, Obstacle::StillGrowing);
        }
        result.ledger.tally.growing = growing;
    }

    /// Measures a costly machine, and asks for the needed words that it can afford. Returns the others.
    fn plan_words(
        &self,
        built: &Built,
        schedule: &mut Schedule,
        wanted: &mut Wanted,
    ) -> Vec<Shortfall> {
        let Examination { subject, input, .. } = &self.result;
        let ranges = if self.needs_planning {
            subject.erased.needed_lengths(input, built)
        } else {
            Vec::new()
        };
        if !ranges.is_empty() {
            // If the machine panics here, it will do so again on a word, which makes a counterexample.
            let _ = guarded(|| schedule.measure(built, input, self.budget));
            wanted.longest = schedule.longest();
        }
        let mut shortfalls = Vec::new();
        for range in ranges {
            match schedule.for_needed(built, range.start) {
                Ok(_) => wanted.needed.push(range),
                Err(shortfall) => shortfalls.push(shortfall),
            }
        }
        shortfalls
    }
}
