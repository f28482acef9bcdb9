//! The data types that the rest of the crate shares: automata, Turing machines, and test cases.
//!
//! Nothing here knows of the paper's constructions or of any check.
//!
//! | module | what it has |
//! |---|---|
//! | [`automaton`] | Finite automata, regular expressions, and operations on their languages. |
//! | [`clock`] | The deadline that cancels long work. |
//! | [`lock`] | A way to lock a mutex after a panic. |
//! | [`step_count`] | A count of the machine steps that a thread has taken. |
//! | [`choices`] | The source of chance for the generators. |
//! | [`machine`] | Turing machines, with the code that runs them and lists their tables. |
//! | [`input_decision`] | Random decisions that a search makes about an input before drawing it, such as whether its states get unusual names. |
//! | [`claim`] | Bounds that the user states as formulas, such as `visits <= n^2`. |
//! | [`induction`] | Checking one step of a proof by induction on its own. |
//! | [`document`] | One type for any input, and a case, which is an input with a word. |

// The blank lines divide the modules into layers. A module uses only the layers above its own.
mod automaton;
mod clock;
mod lock;
pub(crate) mod step_count;

mod choices;
mod machine;

mod claim;
pub mod induction;
mod input_decision;

mod document;

pub(crate) use automaton::{
    Answer, AnyMove, AsWritten, AutomatonQueries, Draft, ExpressionPrecedence, NfaExtensions,
    Operand, QuestionAnswer, WrittenExpression, is_marker_name, letter_name, mapped_names,
    state_name,
};
pub use automaton::{
    Automaton, AutomatonError, Direction, Expression, Kind, Letter, Nfa, Operands, Operation,
    Scanned, State, Transition, Word,
};
pub use choices::Choices;
pub(crate) use choices::{SeededChoices, enumerate_choices};
pub use claim::{Claim, ClaimError};
pub(crate) use clock::{
    Deadline, must_stop, must_stop_after, restart_work_count, was_cut_short, without_deadline,
};
pub use document::{Case, Document};
pub(crate) use input_decision::InputDecision;
pub(crate) use lock::locked;
pub(crate) use machine::{
    Bits, CacheStopReason, ClaimedShape, ComposedMachine, ConfigurationView, Ending, EndlessRun,
    Execution, FactorCounts, FactorName, FalseWalk, Head, Listing, LoopDetector, NumberedMachine,
    RegionBits, Resource, Row, RowOf, RunLimits, StayMove, StepCache, SymbolCode, TableClosure,
    TableParts, TapeCell, initial_segment, phase, show_row, show_symbol, track, tracks_of,
    weights_lowered_by,
};
pub use machine::{Claims, Machine, Run, Runner, StateView, Step, Symbol, Table, Tracks, Walk};
#[cfg(feature = "markup")]
pub(crate) use machine::{Folding, Region};
