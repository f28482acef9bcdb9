//! What everything else speaks of: automata, machines, and the cases that are made of them.
//!
//! Nothing here knows of the paper's constructions or of any check.

// Each uses only those in the groups above its own.
mod automaton;
mod clock;
mod lock;
pub(crate) mod step_count;

mod choices;
mod machine;

mod claim;
pub mod induction;

mod document;

pub use automaton::*;
pub use choices::*;
pub use claim::*;
pub(crate) use clock::*;
pub use document::*;
pub(crate) use lock::locked;
pub use machine::*;
