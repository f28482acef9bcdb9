//! Splitting the line of a Mata transition into its source, its symbols and its target.
//!
//! Mata is an automata library with a text format of its own. To Mata, all that follows the source
//! is one formula, of which the target is a part. So `p a q` may also be written `p a & q`. The
//! functions here recognize the forms that an NFA can have. They look only at the line, and leave
//! the meaning of its names to the caller.
//!
//! Operators are compared with [`Token::as_syntax`], which is a token's text, or empty if the token
//! is quoted. So a quoted `"|"` is never taken for an operator.

use super::formula::FormulaToken;
use super::tokens::Token;
use crate::format::FormatError;
use crate::format::text::excerpt;

/// A transition that names its symbols, such as `p a q` or `p a | b q`.
pub(super) struct ExplicitTransition<'t> {
    pub from: &'t Token,
    /// The tokens between the source and the target, which say what symbols the transition reads.
    /// There is at least one, and [`symbol_names`](super::symbols::symbol_names) gives their names.
    pub symbols: &'t [Token],
    pub to: &'t Token,
}

impl<'t> ExplicitTransition<'t> {
    /// Splits the `tokens` of a line, or fails if they are no such transition.
    pub fn split(tokens: &'t [Token]) -> Result<Self, FormatError> {
        match tokens {
            // A line such as `n1 a | b` ends with an operand of `|`, so it has no target.
            [node, _, .., bar, _] if may_be_a_node(node.as_syntax()) && bar.as_syntax() == "|" => {
                Err(shared_node_error(&node.text))
            }
            [from, symbols @ .., and, to] if and.as_syntax() == "&" && !symbols.is_empty() => {
                Ok(ExplicitTransition { from, symbols, to })
            }
            [from, symbols @ .., to] if !symbols.is_empty() => {
                Ok(ExplicitTransition { from, symbols, to })
            }
            _ => Err(FormatError::new(format!(
                "expected `from symbol to`, and found {} fields",
                tokens.len()
            ))),
        }
    }
}

/// A transition that has a Boolean formula for its symbols, such as `p (a1 & !a2) q`. A symbol is
/// then a vector of *bits*, with one for each variable.
pub(super) struct BitsTransition<'f, 't> {
    pub from: &'t str,
    /// The formula that says which symbols it reads, without any `&` that joins it to the target.
    pub formula: &'f [FormulaToken<'t>],
    /// Whether such an `&` was there.
    pub is_joined_by_and: bool,
    /// The target, or `None` if a constant stands in its place, as in `p \false \true`. The caller
    /// allows that only if the formula never holds.
    pub to: Option<&'t str>,
}

impl<'f, 't> BitsTransition<'f, 't> {
    /// Splits the `tokens` of a line, or returns `None` if they are no such transition.
    pub fn split(tokens: &'f [FormulaToken<'t>]) -> Option<Self> {
        use FormulaToken::{And, Close, Constant, Name, Open};

        let (from, between, to) = match tokens {
            [Name(from), between @ .., Open, Name(to), Close]
            | [Name(from), between @ .., Name(to)] => (*from, between, Some(*to)),
            [Name(from), between @ .., Constant(_)] => (*from, between, None),
            _ => return None,
        };
        let before_and = between.strip_suffix(&[And]);
        let formula = before_and.unwrap_or(between);
        Some(BitsTransition { from, formula, is_joined_by_and: before_and.is_some(), to })
    }

    /// The name that is the whole formula, apart from any parentheses.
    pub fn lone_name(&self) -> Option<&'t str> {
        let mut inside = self
            .formula
            .iter()
            .filter(|token| !matches!(token, FormulaToken::Open | FormulaToken::Close));
        match (inside.next(), inside.next()) {
            (Some(&FormulaToken::Name(name)), None) => Some(name),
            _ => None,
        }
    }
}

/// Whether `name` has the form of the name of a *shared node*, which starts with `n`.
///
/// A shared node is Mata's name for a subformula. A line that starts with that name defines it, and
/// other formulas may then use it. Shared nodes are not read, and must not be taken for states.
pub(super) fn may_be_a_node(name: &str) -> bool {
    name.starts_with('n')
}

/// The error for a file that has a [shared node](may_be_a_node) called `name`.
pub(super) fn shared_node_error(name: &str) -> FormatError {
    FormatError::new(format!(
        "{} is a shared node, and those are not read; write its formula out where it is used",
        excerpt(name)
    ))
}
