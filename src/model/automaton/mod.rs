//! Finite automata: the paper's 1NFAs and 2NFAs, and the more general forms that automata libraries
//! use, which are NFAs with ε-moves or several initial states, and regular expressions.
//!
//! There is one editable automaton, the [`Draft`]. It may have ε-moves and any number of initial
//! states, and whatever generates, shrinks, pictures or writes an automaton works on a draft. The
//! other types say what is known of a draft, or where it is used. A *routine* is a function of an
//! automata library that is under test, such as its union or its minimization.
//!
//! | type | file | what it is |
//! |---|---|---|
//! | [`Automaton`] | [`checked`] | A draft that is checked to be one of the paper's automata, with an index for quick steps. |
//! | [`Nfa`] | [`nfa`] | The public form of a one-way draft, which routines take and give. |
//! | [`WrittenExpression`] | [`written_expression`] | A regular [`Expression`] with its text and its alphabet. |
//! | [`Operand`] | [`operand`] | One input of a routine: a draft, or a written expression. |
//! | [`Operands`] | [`operands`] | An [`Operation`] with its one or two operands. |
//! | [`Answer`] | [`answer`] | An automaton or expression that the code under test gave as its result. |
//!
//! Below those, [`transition`] has the states, letters and transitions, [`names`] their standard
//! names, [`kind`] the classes of automata, and [`error`] the reasons why an automaton is invalid.
//! [`queries`] has the trait through which the paper's machines look at an automaton.

// The blank lines divide the modules into layers. A module uses only the layers above its own.
mod error;
mod operation;

mod names;
mod transition;

mod draft;

mod expression;

mod kind;
mod written_expression;

mod checked;

mod nfa;
mod queries;

mod operand;

mod operands;

mod answer;

pub(crate) use answer::{Answer, AsWritten, QuestionAnswer};
pub use checked::Automaton;
pub(crate) use draft::{AnyMove, Draft};
pub use error::AutomatonError;
pub use expression::Expression;
pub(crate) use expression::ExpressionPrecedence;
pub use kind::Kind;
pub(crate) use names::{is_marker_name, letter_name, mapped_names, state_name};
pub use nfa::Nfa;
pub(crate) use nfa::NfaExtensions;
pub(crate) use operand::Operand;
pub use operands::Operands;
pub use operation::Operation;
pub(crate) use queries::AutomatonQueries;
pub use transition::{Direction, Letter, Scanned, State, Transition, Word};
pub(crate) use written_expression::WrittenExpression;
