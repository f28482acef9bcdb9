//! The task of one worker: checking one subject on input number i.
//!
//! The input is made, the subject's checker for it is set up, and the checker runs the machine on a
//! sample of words. It tries a proof for all words instead if the plan asks for proofs and the
//! subject is no lemma, or if the subject is one that is always proved. Nothing here touches the
//! shared state of the search, so any number of inputs can be checked at once.

use crate::check::feature::Features;
use crate::check::{self, InputResults};
use crate::model::{Deadline, step_count};
use crate::search::error::SearchError;
use crate::search::supply::InputSupply;
use crate::tuning::Budget;

/// What to record of each case, besides its effect on the checklist. Both cost time.
#[derive(Clone, Copy)]
pub(super) struct ExtrasToRecord {
    /// Whether to keep each case with its outcome, for `--observations`.
    pub observations: bool,
    /// Whether to note the case's [features](crate::search::feature_timeline).
    pub features: bool,
}

/// Checks a subject on its input with this `number`. `supply` has the subject, and makes the inputs
/// that the plan has for it. The runner may fill `memory` bytes with the steps that it caches.
///
/// # Errors
/// If the subject reports an error in building its machine. A counterexample is no error.
pub(super) fn check_input<'a>(
    supply: &InputSupply<'a>,
    number: u64,
    memory: usize,
    extras: ExtrasToRecord,
) -> Result<InputResults<'a>, SearchError> {
    // This counts every machine step that the thread takes, and not just those of the cases.
    let (results, all_steps) =
        step_count::count_steps_of(|| prove_or_sample(supply, number, memory, extras));
    let mut results = results?;
    results.checklist.tally.all_steps = all_steps;
    Ok(results)
}

/// All of [`check_input`] but the count of steps.
fn prove_or_sample<'a>(
    supply: &InputSupply<'a>,
    number: u64,
    memory: usize,
    extras: ExtrasToRecord,
) -> Result<InputResults<'a>, SearchError> {
    let subject = &supply.subject;
    let choices = &mut supply.choices(number);
    // `case_source` has all that the checker needs to draw the words for this input.
    let (input, case_source) = supply.input(choices, number);

    let mut results = InputResults::new(subject.clone(), input.clone());
    if extras.observations {
        results.observations = Some(Vec::new());
    }
    if extras.features {
        results.features = Some(Features::of_input(subject.name(), &input));
    }

    // Some features are the changes from one phase of the machine to another during a run.
    let budget = Budget { memory, notes_phases: extras.features, ..supply.budget(number) };
    let mut checker = check::checker_for(subject, &input, budget);
    // The language that the machine must accept. Lemmas and steps mostly have no such language, and
    // are then always sampled.
    let language = subject.language(&input, budget);
    if let Some(language) = &language
        && supply.proves()
    {
        // The proof gets no deadline of its own. That of the search is in force on the thread.
        match checker.decide(language, &Deadline::default()) {
            Ok(decision) => results.record_proof(decision.proof, decision.steps, decision.claims),
            Err(error) => return Err(SearchError::Build { error, input }),
        }
    } else if let Err(error) = checker.check_cases(case_source, language.as_ref(), &mut results) {
        return Err(SearchError::Build { error, input });
    }

    // The search must compare both an accepted and a rejected word, where the language has them.
    // Otherwise a machine that always gives the same verdict could pass. The input's origin, such
    // as given or drawn, sets how much memory may go into showing that the language has no such
    // word.
    if let Some(language) = &language {
        checker.require_both_verdicts(language, supply.plan.inputs.origin());
    }
    results.checklist.merge(std::mem::take(checker.checklist()));
    // This notes the input's numbers of states and letters, if any verdict on it was compared or
    // proved.
    results.checklist.note_checked_size(&results.input);
    Ok(results)
}
