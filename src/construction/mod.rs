//! What the harness asks of a construction, and the paper's theorems in that form.
//!
//! A [`Construction`] turns an automaton into a [`Built`], which is a machine with its claims, or
//! gives a [`BuildError`]. Its [`Profile`] says what is known of it before it has built anything.
//!
//! `paper` has only machines and bounds. Here each theorem gets what only the harness needs: its
//! name, the parts of its proof, the sizes that a search can afford, and an estimate of what a run
//! costs. `theorems` lists them all.

mod built;
mod contract;
mod cost;
mod error;
mod profile;
mod theorem;
mod theorems;

pub use built::Built;
pub(crate) use built::ResultForm;
pub use contract::Construction;
pub(crate) use cost::{CostModel, LinearCost, UpdateCost, WindowCostFormulas};
pub use error::BuildError;
pub use profile::Profile;
pub(crate) use profile::{DeclaredBounds, SizeFormulas};
pub(crate) use theorems::THEOREMS;
pub use theorems::construction;
