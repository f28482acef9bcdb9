//! Finite automata: the paper's 1NFAs and 2NFAs, and the freer ones that libraries have.
//!
//! There is one editable automaton, the [`Draft`]. It may have ε-moves and any number of initial
//! states, and whatever generates, shrinks, draws or writes an automaton works on it. The other
//! types say what is known of a draft, or where it is used.
//!
//! | type | what it is |
//! |---|---|
//! | [`Automaton`] | A draft that is checked to be one of the paper's automata, with an index for quick steps. |
//! | [`Nfa`] | The public form of a one-way draft, for the routines of a library. |
//! | [`Operand`] | One input of such a routine: a draft, or a regular [`Expression`]. |
//! | [`Operands`] | An [`Operation`] with its one or two operands. |
//! | [`Answer`] | An operand that a construction gave as its result. |

// Each uses only those in the groups above its own.
mod error;

mod names;
mod transition;

mod draft;

mod expression;

mod kind;

mod checked;

mod nfa;

mod operand;

mod operation;

mod answer;

pub(crate) use answer::{Answer, AsWritten, QuestionAnswer};
pub use checked::Automaton;
pub(crate) use draft::{AnyMove, Draft};
pub use error::AutomatonError;
pub use expression::Expression;
pub use kind::Kind;
pub(crate) use names::{is_marker_name, letter_name, mapped_names};
pub use nfa::Nfa;
pub(crate) use nfa::NfaExtensions;
pub(crate) use operand::Operand;
pub use operation::{Operands, Operation};
pub use transition::{Direction, Letter, Scanned, State, Transition, Word};
