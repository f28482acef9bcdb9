//! The kinds of [`Checker`], and the one function that chooses among them.
//!
//! There is one kind for each thing that a subject can make of an input.
//!
//! | the subject gives | its checker is in |
//! |---|---|
//! | a machine | [`machine`] |
//! | an automaton | [`automaton`] |
//! | a yes or a no, to a question such as whether a language is empty | [`question`] |
//! | nothing, since it panicked, refused or timed out | [`no_result`] |
//! | nothing, since it is a step of a proof | [`step`] |
//!
//! [`checker_for`] gets the subject's result through [`build`], and then picks the checker.

mod automaton;
mod build;
mod machine;
mod no_result;
mod question;
mod step;

use super::any_subject::AnySubject;
use super::case_outcome::CaseOutcome;
use super::checker::Checker;
use crate::construction::BuildError;
use crate::model::{Document, Word};
use crate::tuning::{self, Budget};
use automaton::AutomatonChecker;
pub(crate) use build::{NoMachineReason, build_with_reference};
pub(crate) use machine::MachineChecker;
use no_result::NoResultChecker;
use question::QuestionChecker;
pub(crate) use step::StepChecker;

/// Builds what `subject` makes of `input`, and gives the checker for that. Whatever needs no word,
/// such as the size and the rows of a table, is checked at once.
///
/// This never fails. If the subject gives nothing, the checker says so for each case.
pub(crate) fn checker_for(
    subject: &AnySubject,
    input: &Document,
    budget: Budget,
) -> Box<dyn Checker> {
    match checker_of_result(subject, input, budget) {
        Ok(checker) => checker,
        Err(why) => Box::new(NoResultChecker::new(input, why)),
    }
}

/// As [`checker_for`], with an error if there is nothing to check.
fn checker_of_result(
    subject: &AnySubject,
    input: &Document,
    budget: Budget,
) -> Result<Box<dyn Checker>, NoMachineReason> {
    // Some steps of proofs move a machine's *window* on by one letter. That is the stretch of cells
    // in which the machine keeps what it knows of the letters read.
    if subject.slides_a_window() && input.states() > tuning::MOST_STATES_FOR_A_WINDOW {
        let why = format!("the window for {} states would not fit in memory", input.states());
        return Err(NoMachineReason::Refused(BuildError::TooLarge(why)));
    }
    if let Some(step) = subject.step()
        && let Some(automaton) = input.underlying_automaton()
    {
        // The input of a stored case has the values of the step's start besides the automaton.
        return Ok(Box::new(StepChecker::new(step, automaton, budget).with_start_from(input)));
    }

    let (built, reference) = build_with_reference(subject, input)?;
    if let Some(answer) = built.yes_or_no()
        && let Some(operands) = input.as_operands()
    {
        let checker =
            QuestionChecker::new(operands, answer, budget).map_err(NoMachineReason::Refused)?;
        return Ok(Box::new(checker));
    }
    let is_an_automaton = built.answer().is_some();
    if is_an_automaton {
        return Ok(Box::new(AutomatonChecker::new(input, built, reference, budget)));
    }
    let checker = MachineChecker::of_built(input, built, reference, budget);
    Ok(Box::new(checker.with_its_table_checked()))
}

/// Checks `input` on each of `words` in turn, with one machine for them all, and gives their joint
/// outcome, which holds only if each word held. For a step of a proof, `input` and the one word
/// together are the start of the step.
///
/// # Panics
/// If there are no `words`.
pub(crate) fn check_case(
    subject: &AnySubject,
    input: &Document,
    words: &[Word],
    budget: Budget,
) -> CaseOutcome {
    let mut checker = checker_for(subject, input, budget);
    let outcomes = words.iter().map(|word| checker.check(word, budget.steps));
    let outcome = outcomes.reduce(CaseOutcome::and).expect("a case has a word");

    // A run that takes its walks in bulk does not look at each row along them. An archived case may
    // have been found by a run that took each step on its own, and fail in just such a row. So
    // before the case is said to hold, it is run again step by step, if the budget allows. That run
    // takes no walks, so there is no third one.
    let run = outcome.run();
    let took_walks = run.walked > 0;
    if matches!(outcome, CaseOutcome::Held(_)) && took_walks && run.steps <= budget.steps {
        return check_case(subject, input, words, Budget { every_step: true, ..budget });
    }
    outcome
}
