//! How the [`Findings`] of a subject are built up.
//!
//! While a search runs, its main loop adds the archived cases that still fail, and then the results
//! of the inputs, in the order of their numbers. When a report is made, three more things happen:
//!
//! 1. The findings of each *part* of the subject's proof, which is a lemma or a step that was
//!    checked as a subject of its own, are [attached](Findings::add_proof_part).
//! 2. The findings of other shards and campaigns are [merged in](Findings::merge).
//! 3. The sum is [finalized](Findings::finalize).
//!
//! Every failing input is counted. But shrinking is slow, and later failures mostly show the same
//! fault, so only the first few become counterexamples.

use super::findings::{Findings, FirstFailure};
use super::open_work::OpenWork;
use super::possible_hang::PossibleHang;
use super::supply::GivenInputUse;
use crate::check::{Checklist, Failure, InputResults, Property, Verdict};
use crate::counterexample::Counterexample;
use crate::tuning;

/// While the search runs.
impl Findings {
    /// Adds the `results` of the subject's next input. Each failure that is worth keeping goes
    /// through `shrink_and_archive` first.
    pub(super) fn add_input(
        &mut self,
        results: InputResults,
        mut shrink_and_archive: impl FnMut(Counterexample) -> Counterexample,
    ) {
        if !results.failing_cases.is_empty() {
            self.checklist.tally.failed += 1;
            let inputs_including_this_one = self.checklist.inputs() + 1;
            self.first_failure.get_or_insert(FirstFailure {
                automata: inputs_including_this_one,
                cases: self.checklist.tally.cases + results.cases_to_failure,
            });
        } else if results.checklist.tally.finished_checks() == 0 {
            // No case and no proof of this input came to an end.
            self.checklist.evidence.unchecked += 1;
        }
        // The construction may have given no answer in time, which is noted as a possible hang.
        // `second_tries` keeps that, along with what came of retrying the runs that did not end.
        self.second_tries.note_possible_hang(PossibleHang::of_construction(&results));

        for failing_case in results.failing_cases {
            let counterexample = Counterexample::of_failing_case(&results.subject, failing_case);
            if self.is_worth_keeping(counterexample.failure()) {
                if let Some(location) = counterexample.failure().place_of_panic() {
                    self.panics.insert(location.to_owned());
                }
                self.keep_counterexample(shrink_and_archive(counterexample));
            }
        }

        if let Some(enumeration) = &mut self.enumeration {
            enumeration.taken += 1;
        }
        // This comes last, since the code above reads the counts of the earlier inputs alone.
        self.checklist.merge(results.checklist);
    }

    /// Whether a new `failure` should be shrunk and kept as a counterexample. One panic is kept for
    /// each source location. Other failures are kept for the first few inputs that fail a property.
    fn is_worth_keeping(&self, failure: &Failure) -> bool {
        if let Some(location) = failure.place_of_panic() {
            return !self.panics.contains(location);
        }
        // A crash may have no known location. Two such crashes with one message are one fault, and
        // shrinking a crash is slow.
        if failure.property == Property::Panic
            && self.counterexamples.iter().any(|kept| kept.failure() == failure)
        {
            return false;
        }
        let failed_by_property = &self.checklist.tally.failed_by_property;
        let earlier_inputs = failed_by_property.get(&failure.property).copied().unwrap_or(0);
        earlier_inputs < tuning::COUNTEREXAMPLES_PER_PROPERTY
    }

    /// Records whether an input that the user gave is decided. `checklist` must cover just this one
    /// use of that input.
    ///
    /// Each given input is assessed as if it had been given alone, so that no other input can make
    /// up for it. A given input may be used several times, with other words each time. Only its
    /// first use can leave it undecided, and any later use can decide it.
    pub(super) fn record_given_input(&mut self, input_use: GivenInputUse, checklist: &Checklist) {
        let mut alone = checklist.clone();
        alone.leave_undecided_if_mostly_skipped();
        let obstacle = match alone.evidence.verdict() {
            Verdict::Undecided => alone.evidence.obstacle(),
            Verdict::Holds | Verdict::Fails => None,
        };
        if input_use.is_first || obstacle.is_none() {
            // An entry with no obstacle means that the given input at this position is decided.
            self.given_results.insert(input_use.position, obstacle);
        }
    }

    /// Adds a case that fails `property`, and comes from an archive or from a proof for all
    /// automata. It is not an input of this search, so it changes no count.
    pub(super) fn add_failure_beyond_its_inputs(
        &mut self,
        property: Property,
        counterexample: Counterexample,
    ) {
        self.checklist.fail(property);
        self.keep_counterexample(counterexample);
    }

    /// Adds `counterexample`, unless an equal one is there already.
    ///
    /// If the equal one was only replayed from the archive, the new one takes its place. So a
    /// search that is run a second time, and finds its own archived case again, reports as it did
    /// the first time.
    fn keep_counterexample(&mut self, counterexample: Counterexample) {
        let name = counterexample.archive_file_name();
        self.counterexamples.retain(|kept| !kept.is_replayed || kept.archive_file_name() != name);
        if !self.has_counterexample(&counterexample) {
            self.counterexamples.push(counterexample);
        }
    }
}

/// When a report is made.
impl Findings {
    /// Notes some unfinished work on the subject that its own counts do not show, such as a missing
    /// shard.
    pub(super) fn leave_open(&mut self, work: OpenWork) {
        self.left_open.push(work);
    }

    /// Attaches the findings of a `part` of the subject's proof. They count towards the subject's
    /// [`Property::Invariant`], and the part's counterexamples become the subject's too.
    pub(super) fn add_proof_part(&mut self, part: &Findings) {
        self.checklist.merge_proof_part(&part.checklist);
        self.first_failure = self.first_failure.or(part.first_failure);
        for counterexample in &part.counterexamples {
            self.keep_counterexample(counterexample.clone());
        }
        self.parts.push(part.clone());
    }

    /// Adds `other`, which is about the same subject. `is_another_shard` tells whether it comes
    /// from another shard of a campaign that is in these findings already, or from a new campaign.
    pub(super) fn merge(&mut self, other: Findings, is_another_shard: bool) {
        self.checklist.merge(other.checklist);
        self.second_tries.note_possible_hang(other.second_tries.possible_hang);
        self.time = self.time.saturating_add(other.time);
        self.given_results.extend(other.given_results);
        self.undecided_files.extend(other.undecided_files);
        self.left_open.extend(other.left_open);
        self.first_failure = [self.first_failure, other.first_failure].into_iter().flatten().min();

        // These are the archived cases that were replayed and did not fail, by their file names.
        for (name, result) in other.stored_case_results {
            // A case that one campaign left undecided stays so, even if it passed in another.
            if self.stored_case_results.get(&name).is_none_or(|known| known.obstacle.is_none()) {
                self.stored_case_results.insert(name, result);
            }
        }

        for part in other.parts {
            match self.parts.iter_mut().find(|known| known.name() == part.name()) {
                Some(known) => known.merge(part, is_another_shard),
                None => self.parts.push(part),
            }
        }

        match (&mut self.enumeration, other.enumeration) {
            (Some(sum), Some(more)) => {
                sum.taken += more.taken;
                // Each shard states the size of the whole enumeration, which must count only once.
                if !is_another_shard {
                    sum.inputs = sum.inputs.saturating_add(more.inputs);
                }
            }
            (None, more) => self.enumeration = more,
            (Some(_), None) => {}
        }

        for counterexample in other.counterexamples {
            self.keep_counterexample(counterexample);
        }
    }

    /// Draws the two conclusions that further results could overturn. Call it once nothing more
    /// will be added.
    ///
    /// A proof step's *invariant* is what the proof says of that step. It is about every automaton
    /// of a size, so an enumeration that is not complete has not proved it. And a subject is
    /// undecided if most of its runs were stopped before they ended.
    pub(super) fn finalize(&mut self) {
        for part in &mut self.parts {
            part.finalize();
        }
        if self.has_an_incomplete_enumeration()
            || self.parts.iter().any(Findings::has_an_incomplete_enumeration)
        {
            self.checklist.withdraw_proof_of_the_invariant();
        }
        self.checklist.leave_undecided_if_mostly_skipped();
    }

    fn has_an_incomplete_enumeration(&self) -> bool {
        self.enumeration.is_some_and(|enumeration| enumeration.taken < enumeration.inputs)
    }
}
