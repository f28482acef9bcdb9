//! What a search owes, and what its trials have paid.
//!
//! A check that only reports failures cannot tell "held" from "never looked". So a [`Ledger`] starts
//! out owing, and whatever is still owed at the end is undecided or unfinished.
//!
//! | it owes | until | or else |
//! |---|---|---|
//! | each property that is claimed | a case on which it could have failed has held, or a proof has closed | that property is undecided |
//! | an accepted and a rejected word, unless there is none | one has been compared | agreement is undecided |
//! | whatever else a trial raises as an obstacle | another lifts it | agreement is undecided |
//! | each branch of the construction | a run has halted in it | that is a caveat |
//! | each input that the plan calls for | it has been checked | the work is unfinished |
//!
//! Words, inputs, workers, shards and restarts all add up by [`Ledger::merge`], in any order.
//! [`Evidence`] is the part that verdicts are read from, and the [`Tally`] describes the cases.

mod assessment;
mod evidence;
mod nearest;
mod obstacle;
mod remedy;
mod tally;

use serde::{Deserialize, Serialize};

use super::checked_run::CheckedRun;
use super::failure::Failure;
use super::property::Property;
use super::reference::Expectation;
use crate::construction::Built;
use crate::model::{Document, Letter, Run, was_cut_short};
pub(crate) use assessment::RowsChecked;
pub use assessment::{Assessment, Status, Verdict};
pub(crate) use evidence::ComparedCases;
pub use evidence::Evidence;
use evidence::{PropertyEvidence, keep_least};
pub(crate) use nearest::NearestToBound;
pub(crate) use obstacle::{Obstacle, WordOutOfReach};
pub(crate) use remedy::{FrontEnd, Remedy, UserSetting, with_remedies};
pub(crate) use tally::CheckTally;

/// What one check of one property showed.
#[derive(Clone, Debug)]
pub(crate) enum PropertyOutcome {
    /// Nothing was promised here.
    Unclaimed,
    /// The property is claimed, but this case could not have shown it to fail.
    Inconclusive(Obstacle),
    /// The property could have failed, and did not.
    Held,
    Failed(Failure),
}

impl PropertyOutcome {
    /// The result of a check that was really made.
    pub fn failed_or_held(failure: Option<Failure>) -> Self {
        failure.map_or(PropertyOutcome::Held, PropertyOutcome::Failed)
    }
}

/// The account of one subject, on one input or on many.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct Checklist {
    pub evidence: Evidence,
    pub tally: CheckTally,
    /// The inputs that the plan calls for, and how many of them are still owed.
    #[serde(rename = "inputs_due")]
    pub inputs_planned: u64,
    #[serde(skip)]
    pub inputs_remaining: u64,
    /// For one input: what the count of its size took.
    #[serde(skip)]
    pub entries_counted: u64,
}

/// What is owed.
impl Checklist {
    /// A ledger that owes a run on each of these branches of the subject's machines.
    pub fn requiring_branches(branches: &[&str]) -> Self {
        let branches = branches.iter().map(|&branch| (branch.to_owned(), 0)).collect();
        Checklist {
            tally: CheckTally { branches, ..CheckTally::default() },
            ..Checklist::default()
        }
    }

    /// For one input with `n` states. Every property is undecided, since there is nothing to check yet.
    pub fn of_one_input(n: usize) -> Self {
        let mut ledger = Checklist::default();
        (ledger.evidence.inputs, ledger.evidence.most_states) = (1, n);
        ledger.tally.sizes.entry(n).or_default().automata = 1;
        ledger
    }

    /// For one input with `n` states, of which the subject made something that has these `claims`.
    pub fn of_one_result(n: usize, claims: impl IntoIterator<Item = Property>) -> Self {
        let mut ledger = Checklist::of_one_input(n);
        ledger.evidence.machines = 1;
        claims.into_iter().for_each(|property| ledger.require(property));
        ledger
    }

    /// The plan calls for this many inputs, counting those that were taken already.
    pub fn set_planned_inputs(&mut self, due: u64) {
        (self.inputs_planned, self.inputs_remaining) = (due, due.saturating_sub(self.inputs()));
    }

    /// Notes the size of this ledger's one `input`, if anything was compared or proved on it.
    pub fn note_checked_size(&mut self, input: &Document) {
        if self.evidence.compared.most_states > 0 || self.tally.proved > 0 {
            let size = self.tally.sizes.entry(input.states()).or_default();
            (size.checked, size.most_letters) = (1, input.alphabet().len());
        }
    }

    pub fn count_input_as_checked(&mut self) {
        self.inputs_remaining = self.inputs_remaining.saturating_sub(1);
    }

    /// This input's machine claims `property`.
    pub fn require(&mut self, property: Property) {
        self.entry(property).claimed = 1;
    }

    /// Some word that counts has this verdict, or may have.
    pub fn require_verdict(&mut self, accepted: bool) {
        self.evidence.verdicts_required[usize::from(accepted)] = true;
    }

    /// Owes this input's accepted word and its rejected one, unless it `lacks` such a word. A proof
    /// of agreement pays for both.
    pub fn require_both_verdicts(&mut self, lacks: impl Fn(bool, usize) -> bool) {
        for accepted in [false, true] {
            if !self.evidence.has_compared(accepted) && !lacks(accepted, self.evidence.agrees_from)
            {
                self.require_verdict(accepted);
                self.evidence.verdicts_proved[usize::from(accepted)] =
                    self.is_proved(Property::Agreement);
            }
        }
    }

    /// Leaves agreement undecided, unless the trial of some input [lifts](Ledger::lift) `obstacle`.
    pub fn add_agreement_obstacle(&mut self, obstacle: Obstacle) {
        self.evidence.agreement_obstacles.insert(obstacle);
    }

    pub fn clear_agreement_obstacle(&mut self, obstacle: Obstacle) {
        self.evidence.cleared_obstacles.insert(obstacle);
    }

    /// Leaves `property` undecided, whatever else is found short of a counterexample.
    pub fn leave_undecided(&mut self, property: Property, obstacle: Obstacle) {
        keep_least(&mut self.entry(property).undecided_because, Some(obstacle));
    }

    /// Leaves `property` undecided if the check of this input was blind, since no other input can make
    /// up for this one. Gives the obstacle.
    pub fn leave_undecided_if_inconclusive(&mut self, property: Property) -> Option<Obstacle> {
        let obstacle = self.entry(property).blind.clone()?;
        self.leave_undecided(property, obstacle.clone());
        Some(obstacle)
    }

    pub fn is_claimed(&self, property: Property) -> bool {
        self.evidence.properties.get(&property).is_some_and(|entry| entry.claimed > 0)
    }

    /// Leaves a subject that would hold undecided if most of its cases were skipped. Call it once
    /// nothing more will be added, since further cases could change that share.
    pub fn leave_undecided_if_mostly_skipped(&mut self) {
        if !self.tally.is_mostly_skipped(self.inputs()) || self.evidence.verdict() != Verdict::Holds
        {
            return;
        }
        let skipped = self.tally.skipped;
        let cases = skipped + self.tally.conclusive_cases();
        let is_a_step = !self.is_claimed(Property::Agreement);
        let property = if is_a_step { Property::Invariant } else { Property::Agreement };
        self.leave_undecided(property, Obstacle::MostSkipped { skipped, cases });
    }

    /// A step's invariant is about every automaton of a size, so only a whole enumeration proves it.
    pub fn withdraw_proof_of_the_invariant(&mut self) {
        if let Some(entry) = self.evidence.properties.get_mut(&Property::Invariant) {
            entry.proved = 0;
        }
    }

    pub fn branches_never_run(&self) -> impl Iterator<Item = &str> {
        let unsampled = self.tally.branches.iter().filter(|(_, cases)| **cases == 0);
        let names = unsampled.map(|(name, _)| name.as_str());
        names.filter(|name| !self.evidence.branches.contains(*name))
    }

    fn entry(&mut self, property: Property) -> &mut PropertyEvidence {
        self.evidence.properties.entry(property).or_default()
    }
}

/// What the trial of one input pays.
impl Checklist {
    pub fn note_no_result(&mut self, why: Obstacle) {
        self.evidence.no_machine_reason = Some(why);
    }

    pub fn record(&mut self, property: Property, test: &PropertyOutcome) {
        let entry = self.entry(property);
        match test {
            PropertyOutcome::Unclaimed => return,
            PropertyOutcome::Inconclusive(obstacle) => {
                keep_least(&mut entry.blind, Some(obstacle.clone()))
            }
            PropertyOutcome::Held => entry.cases += 1,
            PropertyOutcome::Failed(_) => entry.failed = true,
        }
        entry.claimed = 1;
    }

    /// Enters the `tests` of the `run` on `word`. A run that was given up passes none.
    pub fn record_run(
        &mut self,
        (input, word): (&Document, &[Letter]),
        run: Run,
        expectation: &Expectation,
        tests: impl IntoIterator<Item = (Property, PropertyOutcome)>,
    ) -> CheckedRun {
        let verdict = expectation.verdict.filter(|_| expectation.output.is_none());
        let mut checked = CheckedRun { run: Some(run), verdict, ..CheckedRun::default() };
        let is_given_up = run.accepted().is_none();
        for (property, mut test) in tests {
            if is_given_up && matches!(test, PropertyOutcome::Held) {
                let out_of_steps = Obstacle::OutOfSteps { length: word.len() };
                test = PropertyOutcome::Inconclusive(if was_cut_short() {
                    Obstacle::OutOfTime
                } else {
                    out_of_steps
                });
            }
            self.record(property, &test);
            checked.compared |= property == Property::Agreement
                && !matches!(test, PropertyOutcome::Inconclusive(_));
            if let PropertyOutcome::Failed(failure) = test {
                checked.failures.push(failure);
            }
        }
        if checked.compared {
            self.note_compared(ComparedCases {
                accepted: u64::from(verdict == Some(true)),
                rejected: u64::from(verdict == Some(false)),
                with_counters: 0,
                most_states: input.states(),
                most_letters: input.alphabet().len(),
                longest_word: word.len(),
            });
        } else if is_given_up && word.len() >= expectation.claims.agrees_from {
            verdict.inspect(|&accepted| self.require_verdict(accepted));
        }
        checked
    }

    pub fn fail(&mut self, property: Property) {
        self.entry(property).failed = true;
    }

    /// Notes that `property` holds on every word, if it is claimed.
    pub fn prove(&mut self, property: Property) {
        let entry = self.entry(property);
        entry.proved = entry.claimed;
    }

    pub fn is_proved(&self, property: Property) -> bool {
        self.evidence.properties.get(&property).is_some_and(|entry| entry.proved > 0)
    }

    /// A case with `n` states had `measured` of the things called `of`, and was allowed `bound`.
    pub fn note_nearness(
        &mut self,
        property: Property,
        n: usize,
        measured: u64,
        bound: u64,
        of: &str,
    ) {
        let kept = &mut self.entry(property).nearest;
        let is_clearly_less =
            |kept: &NearestToBound| (measured as f64) < 0.99 * kept.share() * bound as f64;
        if bound < u64::MAX && !kept.as_ref().is_some_and(is_clearly_less) {
            NearestToBound::keep(
                kept,
                Some(NearestToBound { n, measured, bound, of: of.to_owned() }),
            );
        }
    }

    /// At least this many distinct rows of the machine have been checked.
    pub fn note_rows(&mut self, property: Property, rows: usize) {
        let entry = self.entry(property);
        entry.rows = entry.rows.max(rows as u64);
    }

    /// Notes the rows that were checked, for each rule about the rows of `built` without its
    /// counters.
    pub fn note_rows_of(&mut self, built: &Built, rows: usize) {
        Property::rules_about_rows(built).for_each(|property| self.note_rows(property, rows));
    }

    /// Counting the table took this many `entries`, and settled its size or did not.
    pub fn note_size_count(&mut self, entries: u64, is_settled: bool) {
        (self.entries_counted, self.evidence.tables_too_large_to_count) =
            (entries, u64::from(!is_settled));
    }

    /// Every row has been checked.
    pub fn note_whole_table(&mut self, property: Property) {
        self.entry(property).whole_tables = 1;
    }

    pub fn note_compared(&mut self, compared: ComparedCases) {
        self.evidence.compared.merge(compared);
    }

    /// A word that the user's own input needs is out of reach.
    pub fn note_word_out_of_reach(&mut self, shortfall: WordOutOfReach) {
        self.evidence.inputs_out_of_reach = 1;
        keep_least(&mut self.evidence.cheapest_out_of_reach, Some(shortfall));
    }

    /// A run halted in this branch, as a case or within a proof.
    pub fn note_branch(&mut self, branch: &str) {
        if !self.evidence.branches.contains(branch) {
            self.evidence.branches.insert(branch.to_owned());
        }
    }
}

/// Adding up.
impl Checklist {
    /// The inputs that were taken.
    pub fn inputs(&self) -> u64 {
        self.evidence.inputs + self.evidence.inputs_without_evidence
    }

    /// Adds `other`, which is about other inputs of the same subject.
    pub fn merge(&mut self, other: Checklist) {
        self.evidence.merge(other.evidence);
        self.tally.merge(&other.tally);
        self.inputs_planned = self.inputs_planned.saturating_add(other.inputs_planned);
        self.inputs_remaining = self.inputs_remaining.saturating_add(other.inputs_remaining);
    }

    /// Adds what a second trial of the one input that this is about showed on its cases.
    pub fn merge_second_try(&mut self, other: Checklist) {
        let Evidence { properties, compared, branches, .. } = other.evidence;
        let on_cases = |(property, PropertyEvidence { cases, failed, nearest, .. })| {
            (property, PropertyEvidence { cases, failed, nearest, ..PropertyEvidence::default() })
        };
        let properties = properties.into_iter().map(on_cases).collect();
        self.evidence.merge(Evidence { properties, compared, branches, ..Evidence::default() });
    }

    /// Counts what was established about one step or lemma of this subject's proof, under
    /// [`Property::Invariant`].
    pub fn merge_proof_part(&mut self, part: &Checklist) {
        let (assessment, verdict) =
            (part.evidence.of(Property::Invariant), part.evidence.verdict());
        // Counted by inputs, so that shards add up. One that was not reached still leaves a claim.
        let inputs = part.evidence.inputs.max(1);
        let entry = PropertyEvidence {
            claimed: inputs,
            proved: if assessment.status == Status::Proved { inputs } else { 0 },
            cases: if verdict == Verdict::Holds { part.tally.cases } else { 0 },
            failed: verdict == Verdict::Fails,
            blind: assessment.reason,
            ..PropertyEvidence::default()
        };
        let properties = [(Property::Invariant, entry)].into();
        self.evidence.merge(Evidence { properties, ..Evidence::default() });
        if let Some(&failing) = part.tally.failed_by_property.values().max() {
            *self.tally.failed_by_property.entry(Property::Invariant).or_default() += failing;
        }
    }
}
