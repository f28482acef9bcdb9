//! The kinds of [`Trial`], one for each thing that a subject can give, and the one way to open one.

mod automaton;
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
pub(crate) use machine::MachineChecker;
use no_result::NoResultChecker;
pub(crate) use no_result::{NoMachineReason, build_with_reference};
use question::QuestionChecker;
pub(crate) use step::StepChecker;

/// Puts what `subject` makes of `input` on trial. What can be checked with no case is checked at once.
pub(crate) fn checker_for(
    subject: &AnySubject,
    input: &Document,
    budget: Budget,
) -> Box<dyn Checker> {
    if subject.slides_a_window() && input.states() > tuning::MOST_STATES_FOR_A_WINDOW {
        let why = format!("the window for {} states would not fit in memory", input.states());
        return Box::new(NoResultChecker::new(
            input,
            NoMachineReason::Refused(BuildError::TooLarge(why)),
        ));
    }
    if let Some((step, automaton)) = subject.step().zip(input.automaton()) {
        return Box::new(StepChecker::new(step, automaton, budget).starting_as(input));
    }
    let trial = build_with_reference(subject, input).and_then(
        |(built, reference)| -> Result<Box<dyn Checker>, _> {
            Ok(match built.yes_or_no().zip(input.as_operands()) {
                Some((answer, operands)) => Box::new(
                    QuestionChecker::new(operands, answer, budget)
                        .map_err(NoMachineReason::Refused)?,
                ),
                None if built.answer().is_some() => {
                    Box::new(AutomatonChecker::new(input, built, reference, budget))
                }
                None => Box::new(
                    MachineChecker::assemble(input, built, reference, budget)
                        .with_its_table_checked(),
                ),
            })
        },
    );
    trial.unwrap_or_else(|why| Box::new(NoResultChecker::new(input, why)))
}

/// Checks `input` on each of `words`, of which there is at least one. For a step of a proof, `input`
/// and the one word are its start.
pub(crate) fn check_case(
    subject: &AnySubject,
    input: &Document,
    words: &[Word],
    budget: Budget,
) -> CaseOutcome {
    let mut trial = checker_for(subject, input, budget);
    let outcomes = words.iter().map(|word| trial.check(word, budget.steps));
    let outcome = outcomes.reduce(CaseOutcome::and).expect("a case has a word");
    // The case may have been found with every step taken, in a row that its walks pass over.
    let run = outcome.run();
    if matches!(outcome, CaseOutcome::Held(_)) && run.walked > 0 && run.steps <= budget.steps {
        return check_case(subject, input, words, Budget { every_step: true, ..budget });
    }
    outcome
}
