//! Checks chosen properties of a subject on one case, and reports the result in proptest's terms.
//!
//! proptest knows three results. A case *passes*, it *fails*, or it is *rejected* and does not
//! count. A case is rejected here if the property could not have failed on it. So a test cannot
//! pass only because its cases checked nothing.

use proptest::test_runner::TestCaseError;

use crate::check::{self, AnySubject, Failure, Property, Status};
use crate::model::{Case, Document};
use crate::tuning::Budget;

/// Checks one property of `subject` on `case`. For a step of a proof, the property to ask for is
/// [`Property::Invariant`].
///
/// Lemma 1's counters make any machine reduce weight, since they stop it when a cell has had too
/// many visits. So a machine with those counters passes [`Property::WeightReducing`] only if they
/// do not run out.
///
/// # Errors
/// A failure if the property fails or the subject panics. Also a failure if the subject does not
/// take the case's input, or the word is not one for that input.
///
/// A rejection if the property could not have failed on this case, as agreement cannot on a word
/// below the length from which the machine claims to be right. So proptest counts only the cases
/// that tested the property, and gives up if there are none.
pub fn holds(subject: &AnySubject, case: &Case, property: Property) -> Result<(), TestCaseError> {
    all_hold(subject, case, &[property])
}

/// As [`holds`], but checks several `properties` with one run.
///
/// # Errors
/// A failure if any of the properties fails. Otherwise, a rejection if any of them could not have
/// failed on this case.
pub fn all_hold(
    subject: &AnySubject,
    case: &Case,
    properties: &[Property],
) -> Result<(), TestCaseError> {
    let Case { input, word } = case;
    // The refusal is the end of a sentence, such as "takes a 2NFA".
    subject.takes(input).map_err(|refusal| TestCaseError::fail(format!("it {refusal}")))?;
    input.validate_word(word)?;

    // The checker always checks every property, so its failures are filtered afterwards.
    let mut checker = check::checker_for(subject, input, Budget::QUICK);
    for failure in checker.check(word, Budget::QUICK.steps).into_failures() {
        if fails_the_test(&failure, properties, subject, input) {
            return Err(TestCaseError::fail(failure.to_string()));
        }
    }

    let evidence = &checker.checklist().evidence;
    for &property in properties {
        // `Sampled` means that the property held on a case on which it could have failed.
        let was_tested = matches!(evidence.of(property).status, Status::Sampled | Status::Proved);
        if !was_tested {
            return Err(TestCaseError::reject(format!("the case was no test of {property}")));
        }
    }
    Ok(())
}

/// Whether `failure`, which `subject` showed on `input`, fails a test that asks for `properties`.
fn fails_the_test(
    failure: &Failure,
    properties: &[Property],
    subject: &AnySubject,
    input: &Document,
) -> bool {
    if failure.property == Property::Panic || properties.contains(&failure.property) {
        return true;
    }
    // In a machine with Lemma 1's counters, too many visits mean that the counters run out.
    failure.property == Property::VisitBound
        && properties.contains(&Property::WeightReducing)
        && subject.build(input).is_ok_and(|built| built.counter_limit.is_some())
}
