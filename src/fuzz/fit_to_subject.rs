//! Fitting a mutated case to the construction that it is for.

use crate::cases::generate::mutate::Mutant;
use crate::cases::generate::{Choices, fuzzer_bytes};
use crate::check::{AnySubject, catch_panic};
use crate::construction::Built;
use crate::model::{Automaton, Case};

/// Makes a case likelier to show a fault: its word long enough to count, its transitions all needed,
/// and its states in a new order.
pub(super) fn sharpened(
    mut mutant: Mutant,
    subject: &AnySubject,
    choices: &mut dyn Choices,
) -> Case<Automaton> {
    let Case { input, word } = mutant.case();
    if let Some(built) = built_in(subject, &input) {
        let window_from =
            built.window_cost().filter(|_| choices.one_in(2)).map_or(0, |window| window.min_length);
        let least = built
            .claims_without_counters
            .agrees_from
            .max(window_from)
            .min(fuzzer_bytes::LONGEST_WORD);
        if word.len() < least && !choices.one_in(8) {
            mutant.draw_a_word_from(least, !choices.one_in(4), choices);
        }
    }
    if choices.one_in(4) {
        mutant.thin(choices);
    }
    if choices.one_in(2) {
        mutant.renumber(choices);
    }
    mutant.case()
}

/// The machine, if it is one of the paper's, which take no time to build.
fn built_in(subject: &AnySubject, automaton: &Automaton) -> Option<Built> {
    subject.profile().declared.as_ref()?;
    catch_panic(|| subject.build(&automaton.clone().into())).ok()?.ok()
}

/// 0 if nothing is known.
pub(super) fn typical_steps(subject: &AnySubject, case: &Case<Automaton>) -> u64 {
    let (Some(built), length) = (built_in(subject, &case.input), case.word.len()) else { return 0 };
    let through_the_window = built.window_cost().map_or(0, |window| window.steps(length));
    built.recursion_steps(length).unwrap_or(through_the_window)
}
