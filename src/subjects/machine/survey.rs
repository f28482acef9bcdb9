//! Having the prover find what a machine does on all words, whatever the machine claims.

use std::rc::Rc;

use super::own_claims::OwnClaims;
use crate::check::prove::{self, Proof};
use crate::check::{AnySubject, MachineChecker, MachineSurvey};
use crate::construction::Built;
use crate::format::words;
use crate::model::{Claims, Table};
use crate::oracle::{EndlessRunsAllowed, Language, MachineLanguage};
use crate::tuning::Budget;

/// The subject that holds a machine to the rules of the model, and to none of its own claims.
pub(super) fn ignoring_claims() -> AnySubject<'static> {
    AnySubject::of_builder(OwnClaims)
        .altering(|built| Built { claims_without_counters: Claims::ONLY_AGREEMENT, ..built })
}

/// What `machine` does on all words.
///
/// # Errors
/// With the reason, if the prover finds no bound on the visits within `budget`, or if some run
/// breaks a rule of the model.
pub(super) fn survey(machine: &Table, budget: Budget) -> Result<MachineSurvey, String> {
    let Ok(mut checker) = MachineChecker::new(&ignoring_claims(), &machine.clone().into()) else {
        unreachable!("the subject gives back any machine");
    };
    let built = Rc::clone(&checker.built);
    let attempt = prove::attempt(&mut checker, &built, &Language::Own(machine.clone()), budget);
    match attempt.proof {
        Proof::Proved { .. } => Ok(attempt.survey.expect("a proof for `Language::Own` has one")),
        Proof::Refuted { word, failure, .. } => {
            let word = words::show(&word, machine.alphabet());
            Err(format!("on the word {word}, the machine fails {failure}"))
        }
        Proof::Undecided { reason } => Err(reason),
    }
}

/// The language of `machine`, as far as it can be found within `budget`, for a result that may run
/// for ever as `endless_runs` says.
pub(crate) fn language_of(
    machine: &Table,
    endless_runs: EndlessRunsAllowed,
    budget: Budget,
) -> Language {
    let survey = match endless_runs {
        EndlessRunsAllowed::WhereBothAreEndless => survey(machine, budget),
        // How the machine rejects does not matter, so loops that only reject need not be followed.
        EndlessRunsAllowed::Anywhere => survey(&machine.halting_once_it_cannot_accept(), budget),
    };
    let runs = survey.map(|survey| survey.runs);
    Language::OfMachine(MachineLanguage { machine: machine.clone(), runs, endless_runs })
}
