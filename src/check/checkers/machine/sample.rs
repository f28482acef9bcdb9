//! Running a machine on the words that a search draws for it.
//!
//! Each input has a budget of machine steps, which a [`Schedule`] shares out among its words. The
//! few *needed* words go first. They are an accepted and a rejected word from each range of lengths
//! in which the machine works in one way. The *ordinary* words follow, shortest first.
//!
//! A word is *out of reach* if it is expected to take more steps than it can get. If that is known
//! of a whole range of needed lengths, no needed word is drawn from the range. Any other such word
//! still gets a very short run, since a machine that picks the wrong method for the word's length
//! shows that at once. Unless that run decides the case, the word counts as too costly. It does not
//! count as a *skipped* case, which is one that got a real try and was given up.
//!
//! A property that no word has tested is undecided. If a needed word was out of reach, a report can
//! give that as the reason.

use std::ops::Range;

use super::machine_checker::MachineChecker;
use super::schedule::{Schedule, StepsForWord};
use crate::check::case_source::CaseSource;
use crate::check::catch_panic::catch_panic;
use crate::check::checklist::{Obstacle, WordOutOfReach};
use crate::check::input_results::InputResults;
use crate::check::property::Property;
use crate::model::Word;
use crate::tuning::Budget;

impl MachineChecker {
    /// Draws the words of this input from `source`, checks each, and records it in `results`. The
    /// `further_words` are run among the ordinary ones. They come from an attempt at a proof, which
    /// suspected them but did not see their runs end.
    pub(super) fn sample_words(
        &mut self,
        source: &mut CaseSource,
        further_words: Vec<Word>,
        results: &mut InputResults,
    ) {
        // The reserve comes on top of the budget, and is for the needed words alone.
        let mut schedule = Schedule::new(self.budget.steps, source.reserve_steps);
        let needed_lengths = source.needed_lengths(results, &self.built);
        if !needed_lengths.is_empty() {
            // The schedule estimates what words will cost by a few short runs. If the machine
            // panics in one, it will do so again on a word, which makes a counterexample.
            let _ = catch_panic(|| schedule.estimate_cost(&self.built, &self.input, self.budget));
        }
        let (lengths_in_reach, mut needed_out_of_reach) =
            self.split_by_reach(needed_lengths, &schedule);

        let claims = self.built.claims_without_counters;
        let drawn =
            source.words(results, claims, &lengths_in_reach, schedule.max_ordinary_word_length());
        results.checklist.tally.words_too_costly =
            drawn.lengths_too_long + needed_out_of_reach.len() as u64;
        let needed_count = drawn.needed.len();
        // The subject's generator of words may limit the steps of each run, besides the budget that
        // all the runs share.
        let max_steps_per_word = drawn.max_steps.unwrap_or(u64::MAX);
        let has_every_possible_word = drawn.is_exhaustive;
        let words = drawn.in_order(further_words);

        for (index, word) in words.iter().enumerate() {
            let is_needed = index < needed_count;
            let allowed = if is_needed {
                schedule.steps_for_needed(&self.built, word.len())
            } else {
                schedule.steps_for_ordinary(&self.built, word.len())
            };
            let outcome = self.check_word(word, self.steps_to_run(allowed, max_steps_per_word));
            if is_needed {
                schedule.spend_on_needed(outcome.run().effort);
            } else {
                schedule.spend_on_ordinary(outcome.run().effort);
            }

            if let Err(out_of_reach) = allowed
                && !outcome.is_decided()
            {
                results.checklist.tally.words_too_costly += 1;
                results.checklist.tally.count_steps(outcome.run());
                if is_needed {
                    needed_out_of_reach.push(out_of_reach);
                }
            } else {
                // For the statistics, this counts the *returns* of an accepted word: the most times
                // that a shortest accepting run of the automaton comes back to one cell from the
                // left.
                results.count_returns(&*self.reference, word, &outcome);
                let earlier_words = &words[..index];
                results.record(word, earlier_words, outcome);
            }
        }

        for word in needed_out_of_reach {
            // Each claimed property that the word could have broken gets an inconclusive check.
            self.record_word_not_run(word.length, &Obstacle::OutOfReach(word));
            // For an input of the user's, the report also has a caveat about such a word.
            if source.is_given() {
                self.checklist.note_word_out_of_reach(word);
            }
        }
        let tally = &results.checklist.tally;
        if has_every_possible_word && tally.skipped == 0 && tally.words_too_costly == 0 {
            self.prove_what_runs_show();
        }
        results.count_input_as_sampled();
    }

    /// Splits `ranges` of needed lengths by whether their shortest word can be afforded. Gives the
    /// ranges where it can, and the shortest word of each of the others.
    fn split_by_reach(
        &self,
        ranges: Vec<Range<usize>>,
        schedule: &Schedule,
    ) -> (Vec<Range<usize>>, Vec<WordOutOfReach>) {
        let mut in_reach = Vec::new();
        let mut out_of_reach = Vec::new();
        for range in ranges {
            match schedule.steps_for_needed(&self.built, range.start) {
                Ok(_) => in_reach.push(range),
                Err(word) => out_of_reach.push(word),
            }
        }
        (in_reach, out_of_reach)
    }

    /// The steps that a word gets: those that the schedule has `allowed`, up to
    /// `max_steps_per_word`, or else a short run. Even a short run gets at most half of the input's
    /// budget, as an ordinary word does.
    fn steps_to_run(&self, allowed: StepsForWord, max_steps_per_word: u64) -> u64 {
        match allowed {
            Ok(steps) => steps.min(max_steps_per_word),
            Err(_) => Budget::SHORT_RUN.min(self.budget.steps / 2),
        }
    }

    /// Marks as proved each property that runs can show. This is for an input that has only
    /// finitely many words, once every one of them has been run to its end.
    fn prove_what_runs_show(&mut self) {
        for &property in Property::ALL {
            let is_shown_by_runs = match property {
                // A machine that has Lemma 1's counters is run without them. Only a few of its runs
                // are repeated with them, as `counted_runs`, which proves nothing.
                Property::WeightReducing => self.counted_runs.is_none(),
                Property::Walks | Property::Size => false,
                _ => true,
            };
            if is_shown_by_runs {
                self.checklist.prove(property);
            }
        }
    }
}
