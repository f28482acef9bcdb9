//! The paper's deterministic one-tape Turing machine, and how to run one and list its rows.
//!
//! A [`Machine`] is a pure function from a state and a symbol to a step, so its table need not be
//! stored. [`Execution`] runs a machine by the definition, and [`Runner`] does the same fast.
//! Nothing here knows what a machine is for: the module `paper` builds machines, and `check` checks
//! them.
//!
//! The files fall into four groups.
//!
//! | what a machine is | |
//! |---|---|
//! | [`row`] | Tape symbols, steps, and the rows of a table. |
//! | [`definition`] | The trait [`Machine`]. |
//! | [`walk`] | A machine's declaration that its next steps only carry the head over some cells. |
//! | [`view`], [`show`] | States, symbols and rows as people read them. |
//! | [`claims`] | The bounds that a machine promises to keep. |
//! | [`factors`] | Counting the values of each component of a machine's states and symbols. |
//! | [`bits`] | Which fields of a state or a symbol are data, for a proof that leaves those unknown. |
//! | [`run`], [`execution`] | The outcome of a run, and the plain simulator that defines it. |
//!
//! | one type for all machines | |
//! |---|---|
//! | [`numbered`] | [`NumberedMachine`], whose states and working symbols (all but the letters, the markers and the blank) are small numbers. |
//! | [`interner`], [`numbered_values`] | Handing out those numbers, and the list that keeps each value with its number. |
//! | [`symbol_code`] | Any symbol of a numbered machine as one number. |
//!
//! | running fast | |
//! |---|---|
//! | [`runner`], [`run_limits`] | [`Runner`], which runs whole words with the help of the files below. |
//! | [`cell`], [`tape`] | The cells and the head that the fast code works on, and the tape that grows. |
//! | [`cache`], [`column`](mod@column) | The steps that have been computed, and the hot loop that replays them. |
//! | [`walker`], [`walk_check`] | Taking a walk in one go, and checking it against the real steps. |
//! | [`loops`], [`closed_set`] | Two ways to prove that a run never halts. |
//! | [`checkpoint_runner`] | Cached runs from any configuration, for the steps of a proof. |
//!
//! | explicit tables | |
//! |---|---|
//! | [`table`], [`stay_moves`] | A machine that is given by its rows, as in a file, and removing the rows that leave the head where it is. |
//! | [`table_variants`] | The same language from other rows, or over other letters. |
//! | [`closure`], [`listing`] | Finding the rows of a machine that computes them on demand, and writing them out as a table. |
//! | [`weights`] | Finding an order on the symbols in which every row writes a lower symbol than it reads. |

// The blank lines divide the modules into layers, which are not the four groups above. A module
// uses only the layers above its own.
mod claims;
mod numbered_values;
mod row;
mod run;
mod view;
mod walk;
mod weights;

mod bits;
mod definition;
mod run_limits;
mod symbol_code;

mod cell;
mod execution;
mod factors;
mod loops;
mod show;
mod table;

mod stay_moves;
mod walk_check;

mod numbered;
mod table_variants;

mod interner;

mod closed_set;
mod closure;
mod column;

mod cache;
mod listing;
mod tape;
mod walker;

mod checkpoint_runner;
mod runner;

pub(crate) use bits::Bits;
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
pub(crate) use loops::{ConfigurationView, LoopDetector};
pub(crate) use numbered::NumberedMachine;
pub(crate) use row::{Row, initial_segment};
pub use row::{Step, Symbol};
pub use run::Run;
pub(crate) use run::{Ending, EndlessRun};
pub(crate) use run_limits::RunLimits;
pub use runner::Runner;
pub(crate) use show::{show_row, show_symbol, tracks_of};
pub(crate) use stay_moves::StayMove;
pub(crate) use symbol_code::SymbolCode;
pub use table::Table;
pub(crate) use table::TableParts;
pub(crate) use view::RegionBits;
pub use view::StateView;
#[cfg(feature = "markup")]
pub(crate) use view::{Folding, Region};
pub use walk::Walk;
pub(crate) use walk_check::FalseWalk;
pub(crate) use weights::weights_lowered_by;
