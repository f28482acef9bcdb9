//! Two further looks at a machine's visits, once its words have been sampled.
//!
//! A *costly* input is one that was designed to bring a machine near its bounds. Its visits are
//! kept for the plots of a report.
//!
//! A machine may also pass its visit bound on every drawn word only because those words are short.
//! So on a costly input, or on one that the user gave, a machine that is not one of the paper's is
//! run on words that double in length, to see whether its visits level off.
//!
//! The bound in question is that of the machine before Lemma 1's counters are added.

use super::machine_checker::MachineChecker;
use crate::check::case_outcome::CaseOutcome;
use crate::check::checklist::Obstacle;
use crate::check::growing_visits::GrowingVisits;
use crate::check::input_results::InputResults;
use crate::check::property::Property;
use crate::model::Word;

/// The longer words repeat this many letters from the start of the alphabet, as in abab…
const LETTERS_IN_THE_PERIOD: usize = 2;

impl MachineChecker {
    /// Records in the tally of `results` the most visits to a cell that the words of this costly
    /// input have shown, with the claimed bound.
    pub(super) fn note_visits_on_costly_family(&self, results: &mut InputResults) {
        let n = self.input.states();
        let tally = &mut results.checklist.tally;
        let max_visits = tally.sizes.get(&n).map_or(0, |size| size.max_visits);
        let bound = self.built.claims_without_counters.visits;
        tally.visits_on_costly_families.insert(n, (max_visits, bound));
    }

    /// Runs ever longer words, and notes in `results` if the visits keep growing. That leaves a
    /// claimed visit bound undecided.
    pub(super) fn look_for_growing_visits(&mut self, results: &mut InputResults) {
        // `cost` is an estimate of what runs cost, which only the paper's machines have. Their
        // visit bounds were derived by counting the rounds of their loops, and so hold for words of
        // any length.
        let is_from_the_paper = self.built.cost.is_some();
        let is_bound_known = is_from_the_paper || self.checklist.is_proved(Property::VisitBound);
        if is_bound_known || !results.failing_cases.is_empty() {
            return;
        }
        let Some(builder) = results.subject.builder() else { return };
        // The words are over the letters of the automaton whose language the machine must have. A
        // lemma has no such automaton.
        let Some(automaton) = builder.automaton(&self.input) else { return };

        let claims_a_bound = self.built.claims_without_counters.visits.is_some();
        let period: Word = (0..automaton.letters().min(LETTERS_IN_THE_PERIOD)).collect();
        // With a claimed bound, the doubling goes on to the longest word that is ever drawn, since
        // a longer word may break the bound. Otherwise it stops once a rise is clear.
        let goes_on_to_longest_word = claims_a_bound;
        let growing = GrowingVisits::find(&automaton, &period, goes_on_to_longest_word, |word| {
            self.measure_visits(word, results)
        });

        // The checker's checklist has the evidence for properties, and that of `results` has the
        // statistics. The search merges the two later.
        if growing.is_some() && claims_a_bound {
            self.checklist.leave_undecided(Property::VisitBound, Obstacle::StillGrowing);
        }
        results.checklist.tally.growing_visits = growing;
    }

    /// Checks `word` as one more case, with at most half of the steps in the input's budget. Gives
    /// the most visits to a cell if the case holds. A run that does not end is not recorded in
    /// `results`.
    fn measure_visits(&mut self, word: &Word, results: &mut InputResults) -> Option<u64> {
        let outcome = self.check_word(word, self.budget.steps / 2);
        let has_held = matches!(outcome, CaseOutcome::Held(_));
        let max_visits = outcome.run().max_visits;
        if outcome.is_decided() {
            // A failure by a cycle of rewrites is usually stored with the words that were run
            // before it, whose rows it may need. No list of those words is kept here.
            let no_earlier_words = &[];
            results.record(word, no_earlier_words, outcome);
        }
        if has_held { Some(max_visits) } else { None }
    }
}
