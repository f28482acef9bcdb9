//! The sum of what the checks showed. Nothing is judged here.

use std::collections::{BTreeMap, BTreeSet};

use serde::{Deserialize, Serialize};

use super::nearest::Nearest;
use super::obstacle::{Obstacle, Shortfall};
use crate::check::{Failure, Property};

/// What one check of one property showed.
#[derive(Clone, Debug)]
pub(crate) enum Test {
    /// Nothing was promised here.
    Unclaimed,
    /// It was promised, but could not have been seen to fail.
    Blind(Obstacle),
    /// It could have failed, and did not.
    Held,
    Failed(Failure),
}

/// How many there were, how many were allowed, and of what.
pub(crate) type Share = (u64, u64, &'static str);

impl Test {
    /// For a check that did look.
    pub fn of(failure: Option<Failure>) -> Self {
        failure.map_or(Test::Held, Test::Failed)
    }
}

/// What has been established about one subject, property by property.
///
/// ```
/// use hennie::{Property, Search, Status, Verdict};
///
/// let theorem_2 = hennie::construction("2nfa-wrdhm-long").unwrap();
/// // No word of n² letters ends in so few steps, and below that length the verdict is free.
/// let findings = Search::new(theorem_2).states(4).automata(2).max_steps(5_000).run()?;
/// assert_eq!(findings.evidence().of(Property::Agreement).status, Status::Undecided);
/// assert_eq!(findings.evidence().verdict(), Verdict::Undecided);
/// # Ok::<(), hennie::BuildError>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub struct Evidence {
    /// The inputs taken, and those of them for which there was a machine to check.
    pub(super) inputs: u64,
    pub(super) machines: u64,
    /// The most states among those inputs.
    pub(super) most_states: usize,
    /// Whether a run was given up on a word whose verdict counts: a rejected one, and an accepted one.
    pub(super) given_up: [bool; 2],
    /// The machines with too many counters to go through.
    #[serde(skip_serializing_if = "is_zero")]
    pub(super) counters_at_the_edges: u64,
    /// Why some input had none.
    pub(super) no_machine: Option<Obstacle>,
    /// Further inputs, whose totals were stored without evidence.
    pub(super) unrecorded: u64,
    /// How many of the user's own inputs needed a word that was out of reach, and the cheapest such word.
    pub(super) fell_short: u64,
    pub(super) shortfall: Option<Shortfall>,
    pub(super) properties: BTreeMap<Property, Support>,
    pub(super) compared: Compared,
    /// The branches in which some run halted, whether sampled or within a proof.
    pub(super) branches: BTreeSet<String>,
}

/// The counts for one property.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub(super) struct Support {
    /// The machines that claim it, and those of them for which it holds on every word.
    pub(super) claimed: u64,
    pub(super) proved: u64,
    /// The cases on which it could have failed, and did not.
    pub(super) cases: u64,
    pub(super) failed: bool,
    /// The rows checked, and the machines for which those were all the rows.
    #[serde(skip_serializing_if = "is_zero")]
    pub(super) rows: u64,
    #[serde(skip_serializing_if = "is_zero")]
    pub(super) whole_tables: u64,
    /// What leaves it undecided however many cases there are.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) doubt: Option<Obstacle>,
    /// The most telling reason why a case did not count.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) blind: Option<Obstacle>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) nearest: Option<Nearest>,
}

fn is_zero(count: &u64) -> bool {
    *count == 0
}

/// The cases on which a machine was held to its reference.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Compared {
    /// How many of their words the reference accepts.
    pub accepted: u64,
    /// How many it rejects.
    pub rejected: u64,
    /// How many were run again to their end with Lemma 1's real counters.
    pub with_counters: u64,
    /// The most states among their inputs.
    pub most_states: usize,
    /// The largest alphabet among them.
    pub most_letters: usize,
    /// The length of their longest word.
    pub longest_word: usize,
}

impl Compared {
    pub(crate) fn merge(&mut self, other: Compared) {
        self.accepted += other.accepted;
        self.rejected += other.rejected;
        self.with_counters += other.with_counters;
        self.most_states = self.most_states.max(other.most_states);
        self.most_letters = self.most_letters.max(other.most_letters);
        self.longest_word = self.longest_word.max(other.longest_word);
    }
}

/// Obstacles are ordered with the most telling first, so the choice does not depend on the order of merging.
fn keep_most_telling<T: Ord>(kept: &mut Option<T>, other: Option<T>) {
    *kept = kept.take().into_iter().chain(other).min();
}

impl Evidence {
    /// Adds `other`, which is about other inputs or other cases of the same subject.
    pub fn merge(&mut self, other: Evidence) {
        self.inputs += other.inputs;
        self.machines += other.machines;
        self.most_states = self.most_states.max(other.most_states);
        self.given_up = [0, 1].map(|verdict| self.given_up[verdict] || other.given_up[verdict]);
        self.counters_at_the_edges += other.counters_at_the_edges;
        self.unrecorded += other.unrecorded;
        keep_most_telling(&mut self.no_machine, other.no_machine);
        self.fell_short += other.fell_short;
        keep_most_telling(&mut self.shortfall, other.shortfall);
        for (property, more) in other.properties {
            let support = self.support(property);
            support.claimed += more.claimed;
            support.proved += more.proved;
            support.cases += more.cases;
            support.failed |= more.failed;
            support.rows += more.rows;
            support.whole_tables += more.whole_tables;
            keep_most_telling(&mut support.doubt, more.doubt);
            keep_most_telling(&mut support.blind, more.blind);
            Nearest::keep(&mut support.nearest, more.nearest);
        }
        self.compared.merge(other.compared);
        self.branches.extend(other.branches);
    }

    /// Adds further runs of the one machine that this is about.
    pub(crate) fn merge_runs(&mut self, mut other: Evidence) {
        (other.inputs, other.machines, other.counters_at_the_edges) = (0, 0, 0);
        for support in other.properties.values_mut() {
            *support = Support {
                cases: support.cases,
                failed: support.failed,
                nearest: support.nearest.take(),
                ..Support::default()
            };
        }
        self.merge(other);
    }

    /// The start of one machine's evidence, which the methods below fill in.
    pub(crate) fn of_one_machine() -> Self {
        Evidence { inputs: 1, machines: 1, ..Evidence::default() }
    }

    /// For one input that was taken and gave no machine.
    pub(crate) fn without_a_machine(obstacle: Obstacle) -> Self {
        Evidence { inputs: 1, no_machine: Some(obstacle), ..Evidence::default() }
    }

    /// For one input on which the construction panicked.
    pub(crate) fn of_a_panic() -> Self {
        let why = "the construction panicked".to_owned();
        let mut evidence = Evidence::without_a_machine(Obstacle::NoMachine { why });
        evidence.fail(Property::Panic);
        evidence
    }

    /// For totals that were stored without evidence. They show nothing but what failed.
    pub(crate) fn unrecorded(inputs: u64) -> Self {
        Evidence { unrecorded: inputs, ..Evidence::default() }
    }

    pub(crate) fn compared(&self) -> Compared {
        self.compared
    }

    pub(crate) fn unrecorded_inputs(&self) -> u64 {
        self.unrecorded
    }

    fn support(&mut self, property: Property) -> &mut Support {
        self.properties.entry(property).or_default()
    }

    pub(crate) fn claim(&mut self, property: Property) {
        self.support(property).claimed = 1;
    }

    pub(crate) fn is_claimed(&self, property: Property) -> bool {
        self.properties.get(&property).is_some_and(|support| support.claimed > 0)
    }

    pub(crate) fn record(&mut self, property: Property, test: &Test) {
        let support = self.support(property);
        match test {
            Test::Unclaimed => return,
            Test::Blind(obstacle) => keep_most_telling(&mut support.blind, Some(obstacle.clone())),
            Test::Held => support.cases += 1,
            Test::Failed(_) => support.failed = true,
        }
        support.claimed = 1;
    }

    /// It is claimed, and held on this many more cases.
    pub(crate) fn note_held(&mut self, property: Property, cases: u64) {
        self.claim(property);
        self.support(property).cases += cases;
    }

    /// A case with `n` states had `measured` of the things called `of`, and was allowed `bound`.
    pub(crate) fn note_share(
        &mut self,
        property: Property,
        n: usize,
        (measured, bound, of): Share,
    ) {
        let kept = &mut self.support(property).nearest;
        let is_clearly_less =
            |kept: &Nearest| (measured as f64) < 0.99 * kept.share() * bound as f64;
        if bound < u64::MAX && !kept.as_ref().is_some_and(is_clearly_less) {
            Nearest::keep(kept, Some(Nearest { n, measured, bound, of: of.to_owned() }));
        }
    }

    pub(crate) fn fail(&mut self, property: Property) {
        self.support(property).failed = true;
    }

    /// It holds on every word, if it is claimed.
    pub(crate) fn prove(&mut self, property: Property) {
        let support = self.support(property);
        support.proved = support.claimed;
    }

    pub(crate) fn is_proved(&self, property: Property) -> bool {
        self.properties.get(&property).is_some_and(|support| support.proved > 0)
    }

    /// Leaves it undecided, whatever else is found short of a counterexample.
    pub(crate) fn doubt(&mut self, property: Property, obstacle: Obstacle) {
        keep_most_telling(&mut self.support(property).doubt, Some(obstacle));
    }

    /// At least this many distinct rows of the machine have been checked.
    pub(crate) fn note_rows(&mut self, property: Property, rows: usize) {
        let support = self.support(property);
        support.rows = support.rows.max(rows as u64);
    }

    /// Every row has been checked, which settles a rule about rows.
    pub(crate) fn note_whole_table(&mut self, property: Property) {
        self.support(property).whole_tables = 1;
    }

    pub(crate) fn note_compared(&mut self, compared: Compared) {
        self.compared.merge(compared);
    }

    pub(crate) fn note_counters_at_the_edges(&mut self) {
        self.counters_at_the_edges = 1;
    }

    pub(crate) fn note_states(&mut self, n: usize) {
        self.most_states = n;
    }

    pub(crate) fn note_given_up(&mut self, accepted: bool) {
        self.given_up[usize::from(accepted)] |= !self.is_proved(Property::Agreement);
    }

    pub(crate) fn note_shortfall(&mut self, shortfall: Shortfall) {
        self.fell_short = 1;
        keep_most_telling(&mut self.shortfall, Some(shortfall));
    }

    /// How many inputs needed a word that was out of reach, and the cheapest such word.
    pub(crate) fn shortfall(&self) -> Option<(u64, Shortfall)> {
        self.shortfall.map(|cheapest| (self.fell_short, cheapest))
    }

    pub(crate) fn note_branch(&mut self, branch: &str) {
        if !self.branches.contains(branch) {
            self.branches.insert(branch.to_owned());
        }
    }

    pub(crate) fn has_seen_branch(&self, branch: &str) -> bool {
        self.branches.contains(branch)
    }
}
