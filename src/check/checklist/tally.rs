//! Statistics about the inputs and the cases that were checked, for reports.
//!
//! A *case* is one input with one word. It is *skipped* if its run was given up for lack of steps
//! or time, or if its input gave no machine to run. It is *compared* if the machine was held to its
//! reference on it.
//!
//! The status of a property is read from the [evidence](super::evidence) and not from here. There
//! are two indirect exceptions: a search that skipped most of its cases is left undecided, and the
//! number of cases of a lemma or a proof step is copied into the evidence of the construction that
//! rests on it.
//!
//! Tallies add up in any order, and take no more room as the cases grow in number. Campaigns store
//! them and JSON reports show them, so their stored names never change.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use crate::check::checked_run::CheckedRun;
use crate::check::growing_visits::GrowingVisits;
use crate::check::property::Property;
use crate::model::Run;

/// The statistics of one subject, on one input or on many.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct CheckTally {
    /// How many cases were decided, whether they held or failed.
    pub cases: u64,
    /// How many cases were skipped.
    pub skipped: u64,
    /// How many of the `skipped` cases had no run, since the subject gave no result for their
    /// input. The others were given up for lack of steps or time.
    pub skipped_without_a_run: u64,
    /// How many words were not expected to end within the budget, and so got a few steps or none.
    /// They count neither as cases nor as skipped.
    #[serde(rename = "unaffordable")]
    pub words_too_costly: u64,
    /// The machine steps of the cases and of the prover.
    pub steps: u64,
    /// How many of `steps` were taken in bulk, as [walks](crate::Walk).
    pub walked: u64,
    /// The machine steps of every run that the checks made. Besides `steps`, that includes the runs
    /// to measure a machine or to repeat a run with Lemma 1's counters.
    pub all_steps: u64,
    /// How many inputs were tried on words, and not decided by a proof.
    pub sampled: u64,
    /// How many inputs were proved right on all words.
    pub proved: u64,
    /// How many inputs the prover showed to be wrong.
    pub refuted: u64,
    /// On how many inputs a proof for all words was wanted, and the prover found neither a proof
    /// nor a counterexample.
    pub undecided: u64,
    /// How many inputs failed any property.
    pub failed: u64,
    /// How many inputs failed each property.
    #[serde(rename = "failing")]
    pub failed_by_property: BTreeMap<Property, u64>,
    /// How many cases ended in each [branch](crate::Machine::branch) of the machine, which is one
    /// of the methods among which it picks by the word's length. A search must run every branch,
    /// and starts with each of them here at 0.
    pub branches: BTreeMap<String, u64>,
    /// What the decided cases were like.
    #[serde(rename = "tested")]
    pub case_statistics: CaseStatistics,
    /// What the inputs were like, for each number of states.
    pub sizes: BTreeMap<usize, InputSizeTally>,
    /// For each number of states: the most visits to a cell on an input that was designed to be
    /// costly, and the bound that its machine claims, if any.
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    #[serde(rename = "costliest")]
    pub visits_on_costly_families: BTreeMap<usize, (u64, Option<u64>)>,
    /// An automaton on which the visits kept growing with the word's length, if there was one. Of
    /// several, the one with the fewest states and then the fewest transitions is kept.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[serde(rename = "growing")]
    pub growing_visits: Option<GrowingVisits>,
}

impl CheckTally {
    /// Adds `other`, which is about other inputs or other cases of the same subject.
    pub fn merge(&mut self, other: &CheckTally) {
        self.cases += other.cases;
        self.skipped += other.skipped;
        self.skipped_without_a_run += other.skipped_without_a_run;
        self.words_too_costly += other.words_too_costly;
        self.steps += other.steps;
        self.walked += other.walked;
        self.all_steps += other.all_steps;
        self.sampled += other.sampled;
        self.proved += other.proved;
        self.refuted += other.refuted;
        self.undecided += other.undecided;
        self.failed += other.failed;
        add_counts(&mut self.failed_by_property, &other.failed_by_property);
        add_counts(&mut self.branches, &other.branches);
        self.case_statistics.merge(&other.case_statistics);

        for (&n, of_this_size) in &other.sizes {
            self.sizes.entry(n).or_default().merge(of_this_size);
        }
        for (&n, &visits_and_bound) in &other.visits_on_costly_families {
            let most = self.visits_on_costly_families.entry(n).or_insert(visits_and_bound);
            *most = visits_and_bound.max(*most);
        }
        let both = self.growing_visits.take().into_iter().chain(other.growing_visits.clone());
        self.growing_visits = both.min_by_key(GrowingVisits::sort_key);
    }

    /// How many cases were skipped for lack of steps or time.
    pub fn runs_given_up(&self) -> u64 {
        self.skipped.saturating_sub(self.skipped_without_a_run)
    }

    /// How many cases and proofs came to an end.
    pub fn finished_checks(&self) -> u64 {
        self.cases + self.proved + self.refuted
    }

    /// How many cases ended and could have shown a wrong verdict. A short word on which a machine
    /// promises nothing is not among them. If nothing was compared at all, as for a step of a
    /// proof, which has no verdicts, then every case that ended counts.
    pub(super) fn conclusive_cases(&self) -> u64 {
        if self.case_statistics.compared > 0 { self.case_statistics.compared } else { self.cases }
    }

    /// Whether at least as many cases were skipped as were [conclusive](Self::conclusive_cases), in
    /// a search of this many `inputs`.
    ///
    /// A proved input has no cases. So where most inputs are proved, the cases are those of a
    /// minority, and the answer is no.
    pub(super) fn is_mostly_skipped(&self, inputs: u64) -> bool {
        let are_most_proved = 2 * self.proved > inputs;
        self.skipped > 0 && self.skipped >= self.conclusive_cases() && !are_most_proved
    }

    /// Counts one case, whose input has `n` states and whose word has this `length`. Unless it
    /// `is_decided`, it counts as skipped. Either way its visits are noted, if the subject's
    /// declared bound on visits is about this run. It is not, for example, if the word is so short
    /// that the machine has a separate bound for it.
    pub fn count_case(&mut self, n: usize, length: usize, checked: &CheckedRun, is_decided: bool) {
        if checked.counts_toward_declared_bound
            && let Some(run) = checked.run
        {
            self.note_visits(n, run.max_visits, checked.visit_bound);
        }
        if !is_decided {
            self.skipped += 1;
            return;
        }

        self.cases += 1;
        if let Some(branch) = checked.run.and_then(|run| run.branch()) {
            *self.branches.entry(branch.to_owned()).or_default() += 1;
        }
        self.case_statistics.count_case(length, checked);
    }

    pub fn count_steps(&mut self, run: Run) {
        self.steps += run.steps;
        self.walked += run.walked;
    }

    /// Notes that a machine for `n` states made this many `visits` to one cell. `claimed` is the
    /// machine's bound on visits, if it has one.
    pub fn note_visits(&mut self, n: usize, visits: u64, claimed: Option<u64>) {
        let of_this_size = self.sizes.entry(n).or_default();
        of_this_size.max_visits = of_this_size.max_visits.max(visits);
        of_this_size.claimed_visits = of_this_size.claimed_visits.max(claimed.unwrap_or(0));
    }
}

/// What the decided cases were like.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct CaseStatistics {
    /// In how many cases the machine was held to the reference's verdict or output.
    pub compared: u64,
    /// How many cases the reference accepts, whether or not they were compared.
    pub accepted: u64,
    /// How many cases the reference rejects, whether or not they were compared.
    pub rejected: u64,
    /// How many accepted cases would be rejected if the automaton could not move left.
    pub left_moves_mattered: u64,
    /// How many inputs had both an accepted and a rejected case.
    pub both_verdicts: u64,
    /// The most times that a shortest accepting run of an automaton moves left off one cell and
    /// comes back to it.
    pub deepest_return: usize,
    /// The length of the longest word.
    pub longest_word: usize,
    /// How many words had each range of lengths: 0, 1, 2 to 3, 4 to 7 and so on. The key of a range
    /// is its least length.
    pub lengths: BTreeMap<usize, u64>,
}

impl CaseStatistics {
    fn merge(&mut self, other: &CaseStatistics) {
        self.compared += other.compared;
        self.accepted += other.accepted;
        self.rejected += other.rejected;
        self.left_moves_mattered += other.left_moves_mattered;
        self.both_verdicts += other.both_verdicts;
        self.deepest_return = self.deepest_return.max(other.deepest_return);
        self.longest_word = self.longest_word.max(other.longest_word);
        add_counts(&mut self.lengths, &other.lengths);
    }

    /// Counts one decided case, whose word has this `length`.
    fn count_case(&mut self, length: usize, checked: &CheckedRun) {
        self.longest_word = self.longest_word.max(length);
        let start_of_range = if length == 0 { 0 } else { 1 << length.ilog2() };
        *self.lengths.entry(start_of_range).or_default() += 1;

        if checked.compared {
            self.compared += 1;
        }
        match checked.reference_verdict {
            Some(true) => self.accepted += 1,
            Some(false) => self.rejected += 1,
            None => {}
        }
    }

    /// Counts an accepted case, whose shortest accepting run makes this many `returns` to one cell.
    pub fn count_returns(&mut self, returns: usize) {
        if returns > 0 {
            self.left_moves_mattered += 1;
        }
        self.deepest_return = self.deepest_return.max(returns);
    }
}

/// The statistics of the inputs that have one number of states.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct InputSizeTally {
    /// How many inputs have this size, whether they are automata or not.
    pub(super) automata: u64,
    /// How many of those inputs had something compared or proved.
    pub checked: u64,
    /// The most letters of an input that had something compared or proved.
    pub most_letters: usize,
    /// The most visits to a cell, on the words that the subject's declared bound is about. See
    /// [`CheckedRun::counts_toward_declared_bound`].
    pub max_visits: u64,
    /// The largest visit bound that was claimed on those words, or 0 if none was.
    claimed_visits: u64,
}

impl InputSizeTally {
    fn merge(&mut self, other: &InputSizeTally) {
        self.automata += other.automata;
        self.checked += other.checked;
        self.most_letters = self.most_letters.max(other.most_letters);
        self.max_visits = self.max_visits.max(other.max_visits);
        self.claimed_visits = self.claimed_visits.max(other.claimed_visits);
    }
}

/// Adds each of `counts` to the total with the same key. A key is cloned only if it is new.
fn add_counts<K: Ord + Clone>(totals: &mut BTreeMap<K, u64>, counts: &BTreeMap<K, u64>) {
    for (key, count) in counts {
        if let Some(total) = totals.get_mut(key) {
            *total += count;
        } else {
            totals.insert(key.clone(), *count);
        }
    }
}
