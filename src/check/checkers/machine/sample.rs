//! Running a machine on the words that a search draws for it.

use std::ops::Range;

use itertools::Itertools;

use super::MachineChecker;
use super::schedule::Schedule;
use crate::check::case_outcome::CaseOutcome;
use crate::check::catch_panic::catch_panic;
use crate::check::checker::Checker;
use crate::check::checklist::{Obstacle, WordOutOfReach};
use crate::check::growing_visits::GrowingVisits;
use crate::check::case_source::CaseSource;
use crate::check::input_results::InputResults;
use crate::check::property::Property;
use crate::model::Word;
use crate::tuning::Budget;

impl MachineChecker {
    /// The needed words go first, and then the others and `suspects`, shortest first.
    pub(super) fn sample(
        &mut self,
        brief: &mut CaseSource,
        suspects: Vec<Word>,
        examination: &mut InputResults,
    ) {
        let mut schedule = Schedule::new(self.budget.steps, brief.reserve_steps);
        let (needed, mut shortfalls) =
            self.plan(brief.needed_lengths(examination, &self.built), &mut schedule);
        let drawn = brief.words(
            examination,
            self.built.claims_without_counters,
            &needed,
            schedule.longest(),
        );
        examination.checklist.tally.words_too_costly =
            drawn.lengths_too_long + shortfalls.len() as u64;
        let (first_ordinary, worth, are_all) =
            (drawn.needed.len(), drawn.max_steps, drawn.is_exhaustive);
        let words = drawn.in_order(suspects);
        for (index, word) in words.iter().enumerate() {
            let is_ordinary = index >= first_ordinary;
            let share = match is_ordinary {
                true => schedule.for_ordinary(&self.built, word.len()),
                false => schedule.for_needed(&self.built, word.len()),
            };
            let short_run = Budget::SHORT_RUN.min(self.budget.steps / 2);
            let outcome = self
                .check(word, share.map_or(short_run, |steps| steps.min(worth.unwrap_or(u64::MAX))));
            schedule.spend(outcome.run().effort, is_ordinary);
            match share {
                Err(shortfall) if !outcome.is_decided() => {
                    examination.checklist.tally.words_too_costly += 1;
                    examination.checklist.tally.count_steps(outcome.run());
                    shortfalls.extend((!is_ordinary).then_some(shortfall));
                }
                _ => {
                    examination.count_returns(&*self.reference, word, &outcome);
                    examination.record(word, &words[..index], outcome);
                }
            }
        }
        for shortfall in shortfalls {
            self.pass_over(shortfall.length, &Obstacle::OutOfReach(shortfall));
            if brief.is_given() {
                self.checklist.note_word_out_of_reach(shortfall);
            }
        }
        let tally = &examination.checklist.tally;
        if are_all && tally.skipped + tally.words_too_costly == 0 {
            self.note_all_words_run();
        }
        examination.count_input_as_sampled();
    }

    /// Measures a costly machine, and parts the ranges of lengths that it can afford from the others.
    fn plan(
        &self,
        ranges: Vec<Range<usize>>,
        schedule: &mut Schedule,
    ) -> (Vec<Range<usize>>, Vec<WordOutOfReach>) {
        if !ranges.is_empty() {
            // If the machine panics here, it will do so again on a word, which makes a counterexample.
            let _ = catch_panic(|| schedule.measure(&self.built, &self.input, self.budget));
        }
        let affordable =
            |range: Range<usize>| schedule.for_needed(&self.built, range.start).map(|_| range);
        ranges.into_iter().map(affordable).partition_result()
    }

    /// Every word that the input has was run to its end, which is a proof of all that runs show.
    fn note_all_words_run(&mut self) {
        let was_run = |property: &&Property| match property {
            Property::WeightReducing => self.counters.is_none(),
            Property::Walks | Property::Size => false,
            _ => true,
        };
        Property::ALL.iter().filter(was_run).for_each(|&property| self.checklist.prove(property));
    }

    /// Keeps a costly input's visits for the plots, and tries whether a user's machine has any bound on them.
    pub(super) fn note_growth(&mut self, brief: &CaseSource, examination: &mut InputResults) {
        let (n, bound, tally) = (
            self.input.states(),
            self.built.claims_without_counters.visits,
            &mut examination.checklist.tally,
        );
        if brief.is_costly {
            tally
                .visits_on_costly_families
                .insert(n, (tally.sizes.get(&n).map_or(0, |size| size.max_visits), bound));
        }
        let is_unknown = self.built.cost.is_none()
            && !self.checklist.is_proved(Property::VisitBound)
            && examination.failing_cases.is_empty();
        let subject = examination
            .subject
            .builder()
            .filter(|_| is_unknown && (brief.is_costly || brief.is_given()));
        let Some(automaton) = subject.and_then(|subject| subject.language(&self.input)) else {
            return;
        };
        let period: Word = (0..automaton.letters().min(2)).collect();
        let growing = GrowingVisits::find(&automaton, &period, bound.is_some(), |word| {
            let outcome = self.check(word, self.budget.steps / 2);
            let visits =
                matches!(outcome, CaseOutcome::Held(_)).then_some(outcome.run().max_visits);
            if outcome.is_decided() {
                examination.record(word, &[], outcome);
            }
            visits
        });
        if growing.is_some() && bound.is_some() {
            self.checklist.leave_undecided(Property::VisitBound, Obstacle::StillGrowing);
        }
        examination.checklist.tally.growing_visits = growing;
    }
}
