//! The [`Construction`] trait, which the paper's theorems and a user's own code both implement.

use std::sync::Arc;

use super::built::Built;
use super::error::BuildError;
use super::profile::Profile;
use crate::model::induction::ProofStep;
use crate::model::{Automaton, Kind};

/// A way to turn automata into machines. Implement it to have your own construction checked.
///
/// A search draws automata of the construction's [kind](Construction::kind), and has it
/// [build](Construction::build) a machine for each. It then runs that machine on words, compares
/// each verdict with the automaton's, and holds the machine to the claims that came with it.
///
/// The same automaton should always give the same machine, since a failing case is built again when
/// it is shrunk or replayed. Several threads may use one construction at once.
///
/// See the [crate's documentation](crate) for an example.
pub trait Construction: Sync {
    /// The construction's name in reports and archives.
    fn name(&self) -> &str;

    /// The kind of automata that the construction takes.
    fn kind(&self) -> Kind;

    /// Builds the machine for `automaton`, with the claims that it is to be held to. A panic here
    /// or in the machine is a counterexample.
    ///
    /// # Errors
    /// If there is no machine to check. The variant of [`BuildError`] says whether the automaton is
    /// skipped, is a counterexample, or stops the search.
    fn build(&self, automaton: &Automaton) -> Result<Built, BuildError>;

    /// What reports say of the construction, and how much a search draws for it by default.
    fn profile(&self) -> Profile {
        Profile::of_automata(self.name(), self.kind())
    }

    /// The [steps of the construction's proof](crate::induction), of which there are none by
    /// default. A search checks them too, and their failures count against the construction as
    /// [`Property::Invariant`](crate::Property::Invariant).
    fn steps(&self) -> Vec<Arc<dyn ProofStep>> {
        Vec::new()
    }
}
