//! The error for an automaton, or a list of operands, that cannot be made as it was asked for.
//!
//! Most variants name a rule of the paper's model. There a 2NFA's word lies between the end-markers
//! ⊢ and ⊣, and the head may leave the tape only to accept. The last two variants are about the
//! operands of an operation, such as a union.

/// Why some states and transitions do not make an automaton, or some automata do not make the
/// operands of an operation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum AutomatonError {
    /// The index of a state or of a letter is out of range.
    #[error("a state or letter is out of range")]
    OutOfRange,
    /// A unary automaton was asked for with several letters, or none.
    #[error("a unary automaton has exactly one letter")]
    NotUnary,
    /// A 1NFA moves left or reads a marker, or a 2NFA was given where a 1NFA is needed.
    #[error("a 1NFA neither moves left nor reads the end-markers")]
    NotOneWay,
    /// A 2NFA moves left on ⊢.
    #[error("this moves left off the marker ⊢")]
    OffLeftMarker,
    /// A 2NFA moves right on ⊣ into a state that is not final.
    #[error("this moves right off the marker ⊣ into a state that is not final")]
    OffRightMarker,
    /// A DFA was asked for, and some state has two moves on one symbol.
    #[error("a DFA has at most one move from each state on each symbol")]
    NotDeterministic,
    /// An operation was given too many or too few automata.
    #[error(
        "union, intersection, difference, concatenation, is-subset and is-equal take two automata, and the other operations one"
    )]
    Arity,
    /// The two operands of an operation are not both one-way automata, both two-way automata or
    /// both expressions.
    #[error("the two operands must both be one-way, both two-way, or both expressions")]
    MixedOperands,
}
