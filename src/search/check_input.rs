//! Checking input number i: open its trial, and then prove it or check its cases.

use super::error::SearchError;
use super::supply::InputSupply;
use crate::check::feature::Features;
use crate::check::{self, InputResults};
use crate::model::{Deadline, step_count};
use crate::tuning::Budget;

/// What is noted of each case beyond its evidence.
#[derive(Clone, Copy)]
pub(super) struct ExtrasToRecord {
    pub observations: bool,
    pub features: bool,
}

/// `memory` is for the runner's cache.
pub(super) fn check_input<'a>(
    supply: &InputSupply<'a>,
    number: u64,
    memory: usize,
    notes: ExtrasToRecord,
) -> Result<InputResults<'a>, SearchError> {
    let (examination, steps) = step_count::count_steps_of(|| try_it(supply, number, memory, notes));
    let mut examination = examination?;
    examination.checklist.tally.all_steps = steps;
    Ok(examination)
}

fn try_it<'a>(
    supply: &InputSupply<'a>,
    number: u64,
    memory: usize,
    notes: ExtrasToRecord,
) -> Result<InputResults<'a>, SearchError> {
    let (subject, choices) = (&supply.subject, &mut supply.choices(number));
    let (input, brief) = supply.input(choices, number);
    let mut examination = InputResults {
        observations: notes.observations.then(Vec::new),
        features: notes.features.then(|| Features::of_input(subject.name(), &input)),
        ..InputResults::new(subject.clone(), input.clone())
    };
    let budget = Budget { memory, notes_phases: notes.features, ..supply.budget(number) };
    let mut trial = check::checker_for(subject, &input, budget);
    let language = subject.language(&input);
    let examined = match language.as_ref().filter(|_| supply.proves()) {
        Some(language) => trial.decide(language, &Deadline::default()).map(|decision| {
            examination.record_proof(decision.proof, decision.steps, decision.claims)
        }),
        None => trial.check_cases(brief, &mut examination),
    };
    examined.map_err(|error| SearchError::Build { error, input })?;
    language.inspect(|language| trial.require_both_verdicts(language, supply.plan.inputs.origin()));
    examination.checklist.merge(std::mem::take(trial.checklist()));
    examination.checklist.note_checked_size(&examination.input);
    Ok(examination)
}
