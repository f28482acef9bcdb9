//! The subject `own-claims`, which holds a given machine to the rules of the model and to what the
//! machine claims about itself.
//!
//! The subject builds nothing: its result is its input. That machine is compared with no automaton,
//! so no verdict of it can be wrong. It must halt only if the user claims that it does.

use super::input::{draw_machine, machine_profile};
use crate::cases::generate::Drawn;
use crate::check::{Builder, Draw, Expectation, Reference};
use crate::construction::{BuildError, Built, Profile};
use crate::model::{Claims, Letter, Run, Table};
use crate::oracle::Language;
use crate::tuning::Budget;

/// The subject `own-claims`.
pub(crate) struct OwnClaims;

impl OwnClaims {
    /// The subject's name in reports and archives.
    pub const NAME: &'static str = "own-claims";
}

impl Builder for OwnClaims {
    type Input = Table;

    fn profile(&self) -> Profile {
        Profile {
            source: "its file",
            takes: "a machine",
            // A smaller machine that breaks a claim would say nothing of the user's own.
            has_a_fixed_answer: true,
            ..machine_profile(OwnClaims::NAME)
        }
    }

    fn draw(&self, draw: &mut Draw) -> Drawn<Table> {
        draw_machine(draw)
    }

    fn language(&self, machine: &Table, _: Budget) -> Option<Language> {
        Some(Language::Own(machine.clone()))
    }

    fn build(&self, machine: &Table) -> Result<Built, BuildError> {
        let missing_letters = Vec::new();
        let mut built = Built::listed(machine.clone(), missing_letters);
        built.claims_agreement = false;
        // The length from which the machine claims to agree with some automaton means nothing here.
        built.claims_without_counters.agrees_from = 0;
        Ok(built)
    }

    fn reference(&self, _: &Table) -> Box<dyn Reference> {
        Box::new(AnyRunWillDo)
    }
}

/// The reference that expects no verdict, and not even that the machine halts.
struct AnyRunWillDo;

impl Reference for AnyRunWillDo {
    fn expect(&mut self, _: &[Letter], _: &Run, claims: Claims, _: u64) -> Expectation {
        Expectation { halts: false, ..Expectation::new(claims) }
    }
}
