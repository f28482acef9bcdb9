//! The paper's deterministic one-tape Turing machine, and how to run and list one.
//!
//! A [`Machine`] is a pure function from a state and a symbol to a step, so its table need not be
//! stored. [`Execution`] runs one by the definition, and [`Runner`] does the same fast. Nothing here
//! knows what a machine is for: `paper` builds them, and `check` judges them.

mod cache;
mod cell;
mod checkpoint_runner;
mod claims;
mod closed_set;
mod closure;
mod column;
mod definition;
mod execution;
mod factors;
mod interner;
mod listing;
mod loops;
mod numbered;
mod numbered_values;
mod row;
mod run;
mod runner;
mod show;
mod stay_moves;
mod symbol_code;
mod table;
mod tape;
mod view;
mod walk;
mod walk_check;
mod walker;
mod weights;

pub(crate) use cache::{CacheStopReason, StepCache};
pub(crate) use cell::{Head, TapeCell};
pub(crate) use checkpoint_runner::CheckpointRunner;
pub use claims::Claims;
pub(crate) use claims::{ClaimedShape, Resource};
pub(crate) use closure::TableClosure;
pub use definition::{Machine, Tracks};
pub(crate) use definition::{RowOf, phase, track};
pub(crate) use execution::Execution;
pub(crate) use factors::{ComposedMachine, FactorCounts, FactorName};
pub(crate) use listing::Listing;
pub(crate) use numbered::NumberedMachine;
pub(crate) use row::Row;
use row::initial_segment;
pub use row::{Step, Symbol};
pub(crate) use run::Ending;
pub use run::Run;
pub(crate) use runner::RunLimits;
pub use runner::Runner;
pub(crate) use show::{show_row, show_symbol, tracks_of};
pub(crate) use stay_moves::StayMove;
pub(crate) use symbol_code::SymbolCode;
pub use table::Table;
pub(crate) use table::TableParts;
#[cfg(feature = "markup")]
pub(crate) use view::Region;
pub use view::StateView;
pub use walk::Walk;
pub(crate) use walk_check::FalseWalk;
pub(crate) use weights::rewrite_order;
