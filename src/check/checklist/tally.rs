//! What the tested cases were like. These counts describe a search, and no property rests on them.
//!
//! They add up in any order, and do not grow with the number of cases.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use crate::check::checked_run::CheckedRun;
use crate::check::growing_visits::GrowingVisits;
use crate::check::property::Property;
use crate::model::Run;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct CheckTally {
    /// Pairs of an input and a word that were checked to the end, or given up.
    pub cases: u64,
    pub skipped: u64,
    /// Words that were not expected to end within the budget, and got a few steps or none.
    #[serde(rename = "unaffordable")]
    pub words_too_costly: u64,
    pub steps: u64,
    /// How many of the steps were taken in bulk, as walks.
    pub walked: u64,
    /// The steps of the cases, and those of every other run that the checks made.
    pub all_steps: u64,
    /// What became of the inputs: tried on words, or else the answer of a proof.
    pub sampled: u64,
    pub proved: u64,
    pub refuted: u64,
    pub undecided: u64,
    /// How many inputs failed, and how many failed each property.
    pub failed: u64,
    #[serde(rename = "failing")]
    pub failed_by_property: BTreeMap<Property, u64>,
    /// Cases by the branch in which the machine halted.
    pub branches: BTreeMap<String, u64>,
    #[serde(rename = "tested")]
    pub case_statistics: CaseStatistics,
    /// By the number of states.
    pub sizes: BTreeMap<usize, InputSizeTally>,
    /// By the number of states: the most visits on a costly family, and the bound that they were held to.
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    #[serde(rename = "costliest")]
    pub visits_on_costly_families: BTreeMap<usize, (u64, Option<u64>)>,
    #[serde(skip_serializing_if = "Option::is_none")]
    #[serde(rename = "growing")]
    pub growing_visits: Option<GrowingVisits>,
}

/// What the cases were like.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct CaseStatistics {
    /// Cases in which the machine was held to a verdict or an output.
    pub compared: u64,
    /// Cases by the reference's verdict.
    pub accepted: u64,
    pub rejected: u64,
    /// Accepted cases that would be rejected without left moves.
    pub left_moves_mattered: u64,
    /// Inputs that showed both verdicts.
    pub both_verdicts: u64,
    /// The most returns to one cell from the left, in a shortest accepting run.
    pub deepest_return: usize,
    pub longest_word: usize,
    /// Cases by length: 0, 1, 2 to 3, 4 to 7 and so on, each under its least length.
    pub lengths: BTreeMap<usize, u64>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct InputSizeTally {
    pub automata: u64,
    /// Those of them on which something was compared or proved, and their most letters.
    pub checked: u64,
    pub most_letters: usize,
    /// The most visits to a cell, and the largest bound claimed, on words that have the polynomial bound.
    pub max_visits: u64,
    pub claimed_visits: u64,
}

fn add_counts<K: Ord + Clone>(into: &mut BTreeMap<K, u64>, from: &BTreeMap<K, u64>) {
    for (key, count) in from {
        match into.get_mut(key) {
            Some(total) => *total += count,
            None => drop(into.insert(key.clone(), *count)),
        }
    }
}

impl CheckTally {
    pub fn merge(&mut self, other: &CheckTally) {
        self.cases += other.cases;
        self.skipped += other.skipped;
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
        for (&n, &more) in &other.visits_on_costly_families {
            self.visits_on_costly_families
                .entry(n)
                .and_modify(|known| *known = more.max(*known))
                .or_insert(more);
        }
        let growing = self.growing_visits.take().into_iter().chain(other.growing_visits.clone());
        self.growing_visits = growing.min_by_key(GrowingVisits::sort_key);
        for (&n, more) in &other.sizes {
            let size = self.sizes.entry(n).or_default();
            size.automata += more.automata;
            size.checked += more.checked;
            size.most_letters = size.most_letters.max(more.most_letters);
            size.max_visits = size.max_visits.max(more.max_visits);
            size.claimed_visits = size.claimed_visits.max(more.claimed_visits);
        }
    }

    /// How many cases and proofs came to an end.
    pub fn finished_checks(&self) -> u64 {
        self.cases + self.proved + self.refuted
    }

    /// The cases that ended and could have shown a wrong verdict. A short word on which a machine
    /// promises nothing is not among them. A step of a proof has no verdicts, and all its cases count.
    pub fn conclusive_cases(&self) -> u64 {
        if self.case_statistics.compared > 0 { self.case_statistics.compared } else { self.cases }
    }

    /// Whether as many cases were given up as were [telling](Tally::conclusive_cases), on this many
    /// `inputs`. An input that is proved has no cases.
    pub fn is_mostly_skipped(&self, inputs: u64) -> bool {
        self.skipped > 0 && self.skipped >= self.conclusive_cases() && 2 * self.proved <= inputs
    }

    /// Counts one case with `n` states and a word of this length, which was `decided` or else given
    /// up.
    pub fn count_case(&mut self, n: usize, length: usize, checked: &CheckedRun, decided: bool) {
        if let Some(run) = checked.run.filter(|_| checked.counts_toward_declared_bound) {
            self.note_visits(n, run.max_visits, checked.visit_bound);
        }
        if !decided {
            self.skipped += 1;
            return;
        }
        self.cases += 1;
        if let Some(branch) = checked.run.and_then(|run| run.branch()) {
            *self.branches.entry(branch.to_owned()).or_default() += 1;
        }
        let tested = &mut self.case_statistics;
        tested.longest_word = tested.longest_word.max(length);
        *tested.lengths.entry(length.checked_ilog2().map_or(0, |log| 1 << log)).or_default() += 1;
        tested.compared += u64::from(checked.compared);
        tested.accepted += u64::from(checked.verdict == Some(true));
        tested.rejected += u64::from(checked.verdict == Some(false));
    }

    pub fn count_steps(&mut self, run: Run) {
        self.steps += run.steps;
        self.walked += run.walked;
    }

    pub fn note_visits(&mut self, n: usize, visits: u64, claimed: Option<u64>) {
        let size = self.sizes.entry(n).or_default();
        size.max_visits = size.max_visits.max(visits);
        size.claimed_visits = size.claimed_visits.max(claimed.unwrap_or(0));
    }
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

    pub fn count_returns(&mut self, returns: usize) {
        self.left_moves_mattered += u64::from(returns > 0);
        self.deepest_return = self.deepest_return.max(returns);
    }
}
