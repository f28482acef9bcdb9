//! The [`Construction`] trait, which the paper's theorems and a user's own code both implement.

use std::sync::Arc;

use super::built::Built;
use super::error::BuildError;
use super::profile::Profile;
use crate::model::induction::ProofStep;
use crate::model::{Automaton, Kind};

/// A way to turn automata into machines. Implement it to put your own on trial.
///
/// See the [crate's documentation](crate) for an example.
pub trait Construction: Sync {
    /// Its name in reports and archives.
    fn name(&self) -> &str;

    /// The automata that it takes.
    fn kind(&self) -> Kind;

    /// The machine for `automaton`. A panic here or in the machine is a counterexample.
    ///
    /// # Errors
    /// If there is no machine to check.
    fn build(&self, automaton: &Automaton) -> Result<Built, BuildError>;

    /// What reports say of it, and how much a search draws for it by default.
    fn profile(&self) -> Profile {
        Profile::of_automata(self.name(), self.kind())
    }

    /// The [steps of its proof](crate::induction). A search checks them too, and their failures
    /// count against it as [`Property::Invariant`](crate::Property::Invariant).
    fn steps(&self) -> Vec<Arc<dyn ProofStep>> {
        Vec::new()
    }
}
