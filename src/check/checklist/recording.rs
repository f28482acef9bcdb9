//! How a checker writes what it has found into its [`Checklist`].
//!
//! These methods are for the checklist of one input. Many of its fields count inputs or machines,
//! so the methods set those to 1 and do not add to them. The fields become sums when the checklists
//! of many inputs are merged.

use super::Checklist;
use super::evidence::{ComparedCases, keep_least};
use super::nearest::NearestToBound;
use super::obstacle::{Obstacle, WordOutOfReach};
use super::property_outcome::PropertyOutcome;
use crate::check::checked_run::CheckedRun;
use crate::check::property::Property;
use crate::check::reference::Expectation;
use crate::construction::Built;
use crate::model::{Document, Letter, Run, was_cut_short};

/// A checklist keeps the case that came nearest to each bound. A case's *share* is the fraction of
/// its bound that it used. If that is below the greatest share so far times this factor, the case
/// is not the nearest to its bound, whatever the rounding. It is then passed over without making a
/// [`NearestToBound`] for it.
const CLEARLY_NOT_NEAREST: f64 = 0.99;

impl Checklist {
    /// Records what the `run` on `word` showed of each property, and sums that up as a checked run.
    /// `expectation` is what the reference says that the run must be like.
    ///
    /// A run is *given up* if its steps or its time ran out before it ended. Such a run can break a
    /// property but cannot pass one, so each of its `outcomes` that held is recorded as
    /// inconclusive.
    pub fn record_run(
        &mut self,
        input: &Document,
        word: &[Letter],
        run: Run,
        expectation: &Expectation,
        outcomes: impl IntoIterator<Item = (Property, PropertyOutcome)>,
    ) -> CheckedRun {
        // If the machine's job is to leave an output on its tape, as Lemma 3's does, the word
        // counts as neither accepted nor rejected.
        let verdict = if expectation.output.is_none() { expectation.verdict } else { None };
        let is_given_up = run.accepted().is_none();
        let mut checked =
            CheckedRun { run: Some(run), reference_verdict: verdict, ..CheckedRun::default() };

        for (property, mut outcome) in outcomes {
            if is_given_up && matches!(outcome, PropertyOutcome::Held) {
                outcome = PropertyOutcome::Inconclusive(why_given_up(word));
            }
            self.record(property, &outcome);
            let is_conclusive = !matches!(outcome, PropertyOutcome::Inconclusive(_));
            if property == Property::Agreement && is_conclusive {
                checked.compared = true;
            }
            if let PropertyOutcome::Failed(failure) = outcome {
                checked.failures.push(failure);
            }
        }

        if checked.compared {
            self.note_compared(ComparedCases::of_one_word(input, word, verdict));
        } else if is_given_up
            && word.len() >= expectation.claims.agrees_from
            && let Some(accepted) = verdict
        {
            // The machine claims to be right on words of this length, so its verdict would have
            // been compared with the reference's if the run had ended. Some other word with the
            // same verdict must now be compared, on any input.
            self.require_verdict(accepted);
        }
        checked
    }

    /// Records one check of `property`. Any outcome but `Unclaimed` also marks it as claimed.
    pub fn record(&mut self, property: Property, outcome: &PropertyOutcome) {
        let counts = self.evidence_of(property);
        match outcome {
            PropertyOutcome::Unclaimed => return,
            PropertyOutcome::Inconclusive(obstacle) => {
                // Obstacles are ordered so that the least is the most informative.
                keep_least(&mut counts.inconclusive_because, Some(obstacle.clone()))
            }
            PropertyOutcome::Held => counts.cases += 1,
            PropertyOutcome::Failed(_) => counts.failed = true,
        }
        counts.claimed = 1;
    }

    /// Marks `property` as failed, whether or not it is claimed.
    pub fn fail(&mut self, property: Property) {
        self.evidence_of(property).failed = true;
    }

    /// Marks `property` as holding on every word, which the caller has proved. A property that is
    /// not claimed yet stays as it is.
    pub fn prove(&mut self, property: Property) {
        let counts = self.evidence_of(property);
        counts.proved = counts.claimed;
    }

    /// Notes why the subject made nothing of this input.
    pub fn note_no_result(&mut self, why: Obstacle) {
        self.evidence.no_machine_reason = Some(why);
    }

    /// Adds to the cases on which the machine was held to its reference.
    pub fn note_compared(&mut self, compared: ComparedCases) {
        self.evidence.compared.merge(compared);
    }

    /// Notes the size of this checklist's one `input`, if anything was compared or proved on it.
    pub fn note_checked_size(&mut self, input: &Document) {
        let was_compared = self.evidence.compared.most_states > 0;
        if was_compared || self.tally.proved > 0 {
            let of_this_size = self.tally.sizes.entry(input.states()).or_default();
            of_this_size.checked = 1;
            of_this_size.most_letters = input.alphabet().len();
        }
    }

    /// Notes that a run halted in this [`branch`](crate::Machine::branch) of the machine, as a case
    /// or within a proof. A branch is one of the methods among which a machine picks by the length
    /// of its word.
    pub fn note_branch(&mut self, branch: &str) {
        // Looking first saves making a string for each run.
        if !self.evidence.branches.contains(branch) {
            self.evidence.branches.insert(branch.to_owned());
        }
    }

    /// Keeps this measurement if it is the nearest so far to a bound of `property`.
    ///
    /// An input with `n` states had `measured` of the things called `unit`, such as "visits", and
    /// was allowed `bound`. A bound of `u64::MAX` is too large to count, and is ignored.
    pub fn note_nearness(
        &mut self,
        property: Property,
        n: usize,
        measured: u64,
        bound: u64,
        unit: &str,
    ) {
        let nearest = &mut self.evidence_of(property).nearest_to_bound;
        if bound == u64::MAX {
            return;
        }
        if let Some(nearest) = nearest
            && (measured as f64) < CLEARLY_NOT_NEAREST * nearest.share() * bound as f64
        {
            return;
        }
        let candidate = NearestToBound { n, measured, bound, of: unit.to_owned() };
        NearestToBound::keep_nearer(nearest, Some(candidate));
    }

    /// Notes that at least this many distinct `rows` of the table have been checked for `property`.
    pub fn note_rows(&mut self, property: Property, rows: usize) {
        let counts = self.evidence_of(property);
        counts.rows = counts.rows.max(rows as u64);
    }

    /// As [`Checklist::note_rows`], for each [rule about the rows](Property::rules_about_rows) of
    /// the machine `built`. That is a property that a single row can break, such as `end-markers`.
    pub fn note_rows_of(&mut self, built: &Built, rows: usize) {
        for property in Property::rules_about_rows(built) {
            self.note_rows(property, rows);
        }
    }

    /// Notes that every row of the table has been checked for `property`.
    pub fn note_whole_table(&mut self, property: Property) {
        self.evidence_of(property).whole_tables = 1;
    }

    /// Notes that Lemma 1's counters, which count down the visits to each cell, have too many
    /// values to check weight reduction on them all. So only some were tried.
    pub fn note_sampled_counters(&mut self) {
        self.evidence.machines_with_sampled_counters = 1;
    }

    /// Notes that counting the machine's size took this many `entries`, which are pairs of a state
    /// and a symbol. The size `is_decided` if the whole table was counted, or if the part that was
    /// counted already breaks a bound.
    pub fn note_size_count(&mut self, entries: u64, is_decided: bool) {
        self.entries_counted = entries;
        self.evidence.tables_too_large_to_count = if is_decided { 0 } else { 1 };
    }

    /// Notes that this input, which the user gave, is not fully checked without a `word` that would
    /// take too many steps.
    pub fn note_word_out_of_reach(&mut self, word: WordOutOfReach) {
        self.evidence.inputs_out_of_reach = 1;
        keep_least(&mut self.evidence.cheapest_out_of_reach, Some(word));
    }
}

/// Whether the run on `word`, which has just been given up, ran out of time or out of steps.
fn why_given_up(word: &[Letter]) -> Obstacle {
    if was_cut_short() { Obstacle::OutOfTime } else { Obstacle::OutOfSteps { length: word.len() } }
}
