//! Shrinks a counterexample, for as long as the same subject fails in the same way.
//!
//! This is test-case reduction, and has nothing to do with minimizing an automaton. It is a greedy
//! search. A [`Shrinker`] proposes *edits*, which are slightly smaller versions of the best case so
//! far. It takes them from the subject, which offers them in numbered groups called *passes*. An
//! [`EditTester`] says whether an edit still fails the same property, and for a panic at the same
//! place. If so, the edit becomes the best case. The search ends when no edit is left or the
//! attempts, the time or the tester's budget of machine steps are used up. So its result is at best
//! a local minimum, and a still smaller case may fail too.

use super::archive::ArchiveError;
use super::edit_tester::EditTester;
use super::shrink_summary::{CaseSize, ShrinkEnding, ShrinkSummary};
use super::{Archive, Counterexample};
use crate::cases::shrink::Shrinker;
use crate::check::{AnySubject, Failure, Fault};
use crate::model::{Case, Document, must_stop};

/// The most states of an input that [`Minimizer::smallest_failing_family_member`] tries. It limits
/// the work for a large counterexample, since every size below this one is tried too.
const MAX_STATES_OF_A_FAMILY_MEMBER: usize = 17;

/// Shrinks, explains and stores counterexamples.
#[derive(Clone, Copy)]
pub(crate) struct Minimizer<'a> {
    /// The most edits to try. With 0, the case stays as it is, and is only explained and stored.
    pub attempts: u64,
    /// Where the result is stored, or `None` to store nothing.
    pub archive: Option<&'a Archive>,
    /// Polled between edits. Once it answers true, the smallest case so far is the result.
    pub cancelled: &'a dyn Fn() -> bool,
}

impl Default for Minimizer<'_> {
    fn default() -> Self {
        Minimizer { attempts: Minimizer::ATTEMPTS, archive: None, cancelled: &|| false }
    }
}

impl Minimizer<'_> {
    /// The default for `attempts`.
    pub const ATTEMPTS: u64 = 20_000;

    /// Shrinks `original`, which is a counterexample of `subject`. Gives the shrunk counterexample
    /// with its explanation, and the archive's error if it could not be stored.
    ///
    /// `original` is stored before shrinking starts, so that it outlives a crash. Its file is
    /// removed once the shrunk counterexample is stored.
    pub fn minimize(
        &self,
        subject: &AnySubject,
        original: Counterexample,
    ) -> (Counterexample, Option<ArchiveError>) {
        // The case may have failed on a part of the subject's proof, or under a claim that the user
        // added. It is shrunk on that same part, or with that same claim.
        let subject = &original.failing_part_or_subject(subject);
        let Some(archive) = self.archive else { return (self.shrink(subject, original), None) };

        let unshrunk_file = archive.store_unshrunk(&original);
        let shrunk = self.shrink(subject, original);
        match archive.store(&shrunk) {
            Ok(file) => {
                if let Some(unshrunk_file) = unshrunk_file {
                    // An error is ignored, since another process may have removed the file first.
                    let _ = std::fs::remove_file(unshrunk_file);
                }
                (Counterexample { file: Some(file), ..shrunk }, None)
            }
            Err(error) => (shrunk, Some(error)),
        }
    }

    /// Shrinks and explains `original`, but stores nothing.
    fn shrink(&self, subject: &AnySubject, mut original: Counterexample) -> Counterexample {
        let mut tester = EditTester::new(subject, original.failure.clone());

        // The case is first checked once more, in two situations. A failure that was read from a
        // file has only its text, and lacks the data by which faults are compared, such as the
        // place of a panic. And a case that was found after earlier words may or may not fail
        // without them. Those words were run on the same machine, and the check of weight reduction
        // uses their rows too.
        let has_earlier_words = !original.earlier_words.is_empty();
        if has_earlier_words || original.failure.fault == Fault::Stored {
            if let Some(current_failure) = tester.failure_on(&original.case) {
                tester.failure_to_preserve = current_failure.clone();
                original.failure = current_failure;
            } else if has_earlier_words {
                // An edit is tried on one word, so a failure that needs several stays as it is.
                return original.explained(subject);
            }
        }

        let original_size = CaseSize::of(&original.case);
        let (start, mut failure) = self
            .smallest_failing_family_member(subject, &original, &mut tester)
            .unwrap_or((original.case, original.failure));

        let mut shrinker = Shrinker::new(start);
        let mut attempts = 0;
        let ended = loop {
            if must_stop() || (self.cancelled)() {
                break ShrinkEnding::Budget;
            }
            let Some(edit) = shrinker.propose(|case, pass| subject.smaller(case, pass)) else {
                break ShrinkEnding::LocalMinimum;
            };
            if attempts == self.attempts || tester.is_out_of_steps() {
                break ShrinkEnding::Budget;
            }
            attempts += 1;
            if let Some((case, its_failure)) = try_edit(&mut tester, edit, &shrinker.best.input) {
                failure = its_failure;
                shrinker.accept(case);
            }
        };

        let summary = ShrinkSummary {
            from: original_size,
            to: CaseSize::of(&shrinker.best),
            attempts,
            ended,
        };
        // `new` also runs the subject on the case, to explain the failure.
        let shrunk = Counterexample::new(subject, shrinker.best, failure);
        Counterexample { shrinking: Some(summary), ..shrunk }
    }

    /// Looks for a better case to start shrinking from, if `original` breaks a user's claim.
    ///
    /// A *costly family* has one input for each number of states, with a pattern that makes
    /// machines large or slow. Such inputs are the likeliest to break a claimed bound. Dropping a
    /// state spoils the pattern, so edits would not get from a large member to a small one. The
    /// members with fewer states than `original` are therefore tried directly, smallest first.
    fn smallest_failing_family_member(
        &self,
        subject: &AnySubject,
        original: &Counterexample,
        tester: &mut EditTester,
    ) -> Option<(Case, Failure)> {
        // A subject with a fixed answer gives the same result whatever its input, and that result
        // is not meant for any other input.
        if self.attempts == 0 || original.claim.is_none() || subject.profile().has_a_fixed_answer {
            return None;
        }
        let one_state_fewer = original.case.input.states().saturating_sub(1);
        for n in 1..=one_state_fewer.min(MAX_STATES_OF_A_FAMILY_MEMBER) {
            for member in subject.costly_families(n) {
                if must_stop() || (self.cancelled)() {
                    return None;
                }
                // The user may have asked for few letters, so a smaller case must not have more.
                if member.case.input.alphabet().len() > original.case.input.alphabet().len() {
                    continue;
                }
                if let Some(failure) = tester.failure_on(&member.case) {
                    return Some((member.case, failure));
                }
            }
        }
        None
    }
}

/// The failing case that `edit` leads to, with its failure, or `None` if the edit is of no use.
///
/// An edit of the input often moves the fault to another word. So if the edit has a smaller input
/// than `best_input` but passes on its own word, another word is looked for.
fn try_edit(tester: &mut EditTester, edit: Case, best_input: &Document) -> Option<(Case, Failure)> {
    if let Some(failure) = tester.failure_on(&edit) {
        return Some((edit, failure));
    }
    if input_size(&edit.input) < input_size(best_input) {
        return tester.failure_on_any_word(edit.input);
    }
    None
}

/// A key that orders inputs by their states, and then by their transitions.
fn input_size(input: &Document) -> (usize, usize) {
    (input.states(), input.transitions())
}
