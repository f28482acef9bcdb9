//! The record of what must be checked about a subject, and of how much of that has been done.
//!
//! A check that only reports failures cannot tell "held" from "never looked". So a [`Checklist`]
//! starts out with requirements, and only a checker can meet them. Whatever remains at the end is
//! reported as undecided or unfinished, with no code having to remember to object.
//!
//! | it requires | until | or else |
//! |---|---|---|
//! | each property that is claimed | a case on which it could have failed has held, or a proof has closed | that property is undecided |
//! | an accepted and a rejected word, unless there is none | a machine has been held to its reference on such a word, which is then *compared* | agreement is undecided |
//! | that each obstacle to agreement is cleared | the checker of some input clears it | agreement is undecided |
//! | each [branch](crate::Machine::branch) of the construction | a run has halted in it | the report has a caveat |
//! | each input that the plan calls for | it has been checked | the work is unfinished |
//!
//! A proof by the prover *closes* when it has covered all words. A subject may also come with a
//! proof by induction, whose *steps* and lemmas are checked on their own. The property *invariant*
//! says that each of those does what that proof says.
//!
//! Each checker fills in a checklist for its one input. Inputs, workers, shards and restarts then
//! add up by [`Checklist::merge`], in any order.
//!
//! | file | its job |
//! |---|---|
//! | this one | It has the [`Checklist`], with its requirements and its merging. |
//! | [`recording`], [`property_outcome`] | They are how a checker writes down what it found. |
//! | [`evidence`] | It has the counts that verdicts are read from. |
//! | [`assessment`] | It reads a status for each property, and a verdict, from those counts. |
//! | [`tally`], [`nearest`] | They describe the cases, for reports. |
//! | [`obstacle`], [`remedy`] | They say why something is undecided, and what the user can do. |

mod assessment;
mod evidence;
mod nearest;
mod obstacle;
mod property_outcome;
mod recording;
mod remedy;
mod tally;

use serde::{Deserialize, Serialize};

use super::property::Property;
pub use assessment::{Assessment, Status, Verdict};
pub(crate) use evidence::ComparedCases;
pub use evidence::Evidence;
use evidence::{PropertyEvidence, keep_least, verdict_index};
pub(crate) use nearest::NearestToBound;
pub(crate) use obstacle::{Obstacle, WordOutOfReach};
pub(crate) use property_outcome::PropertyOutcome;
pub(crate) use remedy::{FrontEnd, Remedy, UserSetting, cause_with_remedies};
pub(crate) use tally::CheckTally;

/// What is required of one subject and what has been done, on one input or on many.
///
/// Campaigns store it, so its stored names never change.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct Checklist {
    /// The counts that decide the verdict.
    pub evidence: Evidence,
    /// The counts that describe the cases.
    pub tally: CheckTally,
    /// How many inputs the plan calls for.
    #[serde(rename = "inputs_due")]
    pub inputs_planned: u64,
    /// How many of the planned inputs have yet to be checked. After loading a checklist, call
    /// [`Checklist::set_planned_inputs`] to work this out again.
    #[serde(skip)]
    pub inputs_remaining: u64,
    /// For one input: the work that counting its machine's size took, in pairs of a state and a
    /// symbol. Merging does not add this up.
    #[serde(skip)]
    pub entries_counted: u64,
}

// Starting a checklist.
impl Checklist {
    /// A checklist for a whole search, which requires a run in each of these `branches`. A *branch*
    /// is one of the methods among which a machine picks by the length of its word.
    pub fn requiring_branches(branches: &[&str]) -> Self {
        let branches = branches.iter().map(|&branch| (branch.to_owned(), 0)).collect();
        Checklist {
            tally: CheckTally { branches, ..CheckTally::default() },
            ..Checklist::default()
        }
    }

    /// A checklist for one input with `n` states, of which the subject has made nothing. Every
    /// property is undecided, since there is nothing to check.
    pub fn of_one_input(n: usize) -> Self {
        let mut checklist = Checklist::default();
        checklist.evidence.inputs = 1;
        checklist.evidence.most_states = n;
        // `automata` counts inputs of any type, as `machines` below counts results of any type.
        checklist.tally.sizes.entry(n).or_default().automata = 1;
        checklist
    }

    /// A checklist for one input with `n` states, of which the subject has made a machine or some
    /// other result. It requires each of the `claimed` properties.
    pub fn of_one_result(n: usize, claimed: impl IntoIterator<Item = Property>) -> Self {
        let mut checklist = Checklist::of_one_input(n);
        checklist.evidence.machines = 1;
        for property in claimed {
            checklist.require(property);
        }
        checklist
    }
}

// Requirements.
impl Checklist {
    /// Sets how many inputs the plan calls for, including those that have been checked already.
    pub fn set_planned_inputs(&mut self, planned: u64) {
        self.inputs_planned = planned;
        self.inputs_remaining = planned.saturating_sub(self.inputs());
    }

    /// Takes one input off those that remain.
    pub fn count_input_as_checked(&mut self) {
        self.inputs_remaining = self.inputs_remaining.saturating_sub(1);
    }

    /// Notes that the machine of this checklist's one input claims `property`.
    pub fn require(&mut self, property: Property) {
        self.evidence_of(property).claimed = 1;
    }

    /// Requires that an `accepted` word is compared, or else a rejected one, on any input. The
    /// caller knows of such a word on which the machine claims to agree, or cannot rule one out.
    fn require_verdict(&mut self, accepted: bool) {
        self.evidence.verdicts_required[verdict_index(accepted)] = true;
    }

    /// Requires an accepted and a rejected word, so that a machine with one fixed verdict cannot
    /// pass. Call it once this input has been checked. A proof of agreement meets both
    /// requirements.
    ///
    /// A verdict is not required if `has_no_word(accepted, least)` is true. That must mean that the
    /// input certainly has no word with this verdict and at least `least` letters. It is asked with
    /// the length from which the machine claims to agree.
    pub fn require_both_verdicts(&mut self, has_no_word: impl Fn(bool, usize) -> bool) {
        for accepted in [false, true] {
            if self.evidence.has_compared(accepted)
                || has_no_word(accepted, self.evidence.agrees_from)
            {
                continue;
            }
            self.require_verdict(accepted);
            // A proof of agreement is about all words, and so also about any with this verdict.
            self.evidence.verdicts_proved[verdict_index(accepted)] =
                self.is_proved(Property::Agreement);
        }
    }

    /// Leaves agreement undecided, unless the checker of some input clears this `obstacle`.
    /// For example, a subject that says yes or no must give each answer on some input.
    pub fn add_agreement_obstacle(&mut self, obstacle: Obstacle) {
        self.evidence.agreement_obstacles.insert(obstacle);
    }

    /// Clears `obstacle` for all inputs, whether they added it earlier or will add it later.
    pub fn clear_agreement_obstacle(&mut self, obstacle: Obstacle) {
        self.evidence.cleared_obstacles.insert(obstacle);
    }

    /// Leaves `property` undecided however many cases hold. Only a counterexample overrides this.
    /// Of several obstacles the least by `Ord` is kept, which is the most informative one.
    pub fn leave_undecided(&mut self, property: Property, obstacle: Obstacle) {
        keep_least(&mut self.evidence_of(property).undecided_because, Some(obstacle));
    }

    /// Leaves each of `properties` undecided that is claimed but not proved. `reason` says what
    /// stopped the proof.
    pub fn leave_unproved_claims_undecided(&mut self, properties: &[Property], reason: &str) {
        for &property in properties {
            if self.is_claimed(property) && !self.is_proved(property) {
                self.leave_undecided(property, Obstacle::OpenProof { why: reason.to_owned() });
            }
        }
    }

    /// Leaves `property` undecided if any check of it was
    /// [inconclusive](PropertyOutcome::Inconclusive), which means that it could not have failed,
    /// and gives the obstacle in that case.
    ///
    /// Usually the cases of other inputs make up for an inconclusive check. This is for an input
    /// that the user has asked about, for which no other input can.
    pub fn leave_undecided_if_inconclusive(&mut self, property: Property) -> Option<Obstacle> {
        let obstacle = self.evidence_of(property).inconclusive_because.clone()?;
        self.leave_undecided(property, obstacle.clone());
        Some(obstacle)
    }

    /// Leaves a subject that would hold undecided if most of its cases were *skipped*, which means
    /// that they got no machine, or were given up before their runs ended. Call it once nothing
    /// more will be added, since further cases could change that proportion.
    pub fn leave_undecided_if_mostly_skipped(&mut self) {
        if !self.tally.is_mostly_skipped(self.inputs()) || self.evidence.verdict() != Verdict::Holds
        {
            return;
        }
        // More steps do not help the inputs that the subject gave no result for.
        let obstacle = if self.tally.skipped_without_a_run > self.tally.runs_given_up()
            && let Some((left_out, _)) = self.evidence.left_out()
        {
            Obstacle::MostLeftOut { left_out, inputs: self.inputs() }
        } else {
            let skipped = self.tally.skipped;
            Obstacle::MostSkipped { skipped, cases: skipped + self.tally.conclusive_cases() }
        };
        // A step of a proof claims only its invariant. A machine that is held to its claims alone
        // has neither that nor agreement, and all its runs check that it does not crash.
        let mut main_properties = [Property::Agreement, Property::Invariant].into_iter();
        let property =
            main_properties.find(|&property| self.is_claimed(property)).unwrap_or(Property::Panic);
        self.leave_undecided(property, obstacle);
    }

    /// Makes a step's invariant count as not proved. The invariant is about every automaton of a
    /// size, so call this if an exhaustive search has not been through them all.
    pub fn withdraw_proof_of_the_invariant(&mut self) {
        if let Some(invariant) = self.evidence.properties.get_mut(&Property::Invariant) {
            invariant.proved = 0;
        }
    }

    /// The counts for `property`, which are added if it has none yet.
    fn evidence_of(&mut self, property: Property) -> &mut PropertyEvidence {
        self.evidence.properties.entry(property).or_default()
    }
}

// Queries.
impl Checklist {
    /// How many inputs this checklist is about. That includes those of a campaign which an earlier
    /// release began, if that release stored only the totals and no evidence for each property.
    pub fn inputs(&self) -> u64 {
        self.evidence.inputs + self.evidence.inputs_without_evidence
    }

    /// Whether the machine of any input claims `property`.
    pub fn is_claimed(&self, property: Property) -> bool {
        self.evidence.properties.get(&property).is_some_and(|counts| counts.claimed > 0)
    }

    /// Whether `property` is proved for the machine of any input.
    pub fn is_proved(&self, property: Property) -> bool {
        self.evidence.properties.get(&property).is_some_and(|counts| counts.proved > 0)
    }

    /// The required branches in which no run has halted, either as a case or within a proof.
    pub fn branches_never_run(&self) -> impl Iterator<Item = &str> {
        let without_cases = self.tally.branches.iter().filter(|(_, cases)| **cases == 0);
        let names = without_cases.map(|(name, _)| name.as_str());
        names.filter(|name| !self.evidence.branches.contains(*name))
    }
}

// Adding checklists up.
impl Checklist {
    /// Adds `other`, which is about other inputs of the same subject.
    pub fn merge(&mut self, other: Checklist) {
        self.evidence.merge(other.evidence);
        self.tally.merge(&other.tally);
        self.inputs_planned = self.inputs_planned.saturating_add(other.inputs_planned);
        self.inputs_remaining = self.inputs_remaining.saturating_add(other.inputs_remaining);
    }

    /// Adds the checklist of a second try, in which this same input's unfinished runs got more
    /// steps. Only what its cases showed is added, so that the input is not counted twice.
    pub fn merge_second_try(&mut self, second_try: Checklist) {
        let Evidence { properties, compared, branches, .. } = second_try.evidence;
        let mut added = Evidence { compared, branches, ..Evidence::default() };
        for (property, PropertyEvidence { cases, failed, nearest_to_bound, .. }) in properties {
            let counts =
                PropertyEvidence { cases, failed, nearest_to_bound, ..PropertyEvidence::default() };
            added.properties.insert(property, counts);
        }
        self.evidence.merge(added);
    }

    /// Adds the result of one `part` of this subject's proof, which is a step or a lemma. All that
    /// the part showed counts under this subject's [`Property::Invariant`].
    pub fn merge_proof_part(&mut self, part: &Checklist) {
        let assessment = part.evidence.of(Property::Invariant);
        let verdict = part.evidence.verdict();

        // The claim is counted once for each of the part's inputs, so that shards add up. A part
        // that the search never got to has no inputs, and still counts once, so that the invariant
        // cannot show as proved or as unclaimed.
        let inputs = part.evidence.inputs.max(1);
        let counts = PropertyEvidence {
            claimed: inputs,
            proved: if assessment.status == Status::Proved { inputs } else { 0 },
            cases: if verdict == Verdict::Holds { part.tally.cases } else { 0 },
            failed: verdict == Verdict::Fails,
            inconclusive_because: assessment.reason,
            ..PropertyEvidence::default()
        };
        let properties = [(Property::Invariant, counts)].into();
        self.evidence.merge(Evidence { properties, ..Evidence::default() });

        // One input may fail several of the part's properties, so a sum could count it twice. The
        // largest of the counts stands for the number of failing inputs.
        if let Some(&failing) = part.tally.failed_by_property.values().max() {
            *self.tally.failed_by_property.entry(Property::Invariant).or_default() += failing;
        }
    }
}
