//! What the harness asks of a construction, and the paper's theorems in that form.
//!
//! A *construction* is a recipe that turns any automaton of some kind into a machine. The *harness*
//! is the rest of hennie, which draws automata and checks the machines that are built for them.
//!
//! A [`Construction`] turns an automaton into a [`Built`], which is a machine with its claims, or
//! gives a [`BuildError`]. Its [`Profile`] says what is known of it before it has built anything,
//! including any bounds that it [declares](declared).
//!
//! The module `paper` has only machines and bounds. Here each of its theorems becomes a
//! [`Theorem`], which adds what only the harness needs: a name, the parts of the proof, the sizes
//! that a search can afford, and an estimate of what a run [costs](cost). The module [`theorems`]
//! lists them all.

mod built;
mod contract;
mod cost;
mod declared;
mod error;
mod profile;
mod theorem;
mod theorems;

pub use built::Built;
pub(crate) use built::ResultForm;
pub use contract::Construction;
pub(crate) use cost::{CostModel, LinearCost, UpdateCost, WindowCostFormulas};
pub(crate) use declared::{DeclaredBounds, SizeFormulas};
pub use error::BuildError;
pub use profile::Profile;
pub(crate) use theorem::Theorem;
pub(crate) use theorems::THEOREMS;
pub use theorems::construction;
