//! Builds the tree of an expression together with a text that need not be the shortest.
//!
//! A text has only letters, round brackets, `|`, `*`, `+`, `?` and `∅`, and no postfix operator
//! straight after another. So it has the same words in Python, JavaScript and Rust, which all take
//! `∅` for a letter that no word has.

use itertools::Itertools;

use crate::model::{Expression, ExpressionPrecedence};

/// The postfix operators, by their names in JSON.
pub(super) const POSTFIX_OPERATORS: [&str; 3] = ["star", "plus", "maybe"];

/// A part of an expression, with its text.
#[derive(Clone)]
pub(super) struct SpeltPart {
    pub tree: Expression,
    pub text: String,
    /// The precedence of the outermost operator of `text`, or `Atom` if that is all in brackets.
    precedence: ExpressionPrecedence,
}

impl SpeltPart {
    /// Makes a part of `tree`, which is a single letter, ε or ∅. The text of ε is `()`.
    pub fn atom(tree: Expression) -> Self {
        SpeltPart { text: tree.to_string(), tree, precedence: ExpressionPrecedence::Atom }
    }

    /// The concatenation of `parts`, of which there must be two or more.
    pub fn concatenation(parts: Vec<SpeltPart>) -> Self {
        let precedence = ExpressionPrecedence::Concatenation;
        let (trees, text): (Vec<_>, String) = parts
            .into_iter()
            .map(|part| part.bracketed_below(precedence))
            .map(|part| (part.tree, part.text))
            .unzip();
        SpeltPart { tree: Expression::then(trees), text, precedence }
    }

    /// The union of `parts`, of which there must be two or more. With `leaves_out_epsilon`, a part
    /// that is ε is written as an empty alternative, as in `a|`.
    pub fn union(parts: Vec<SpeltPart>, leaves_out_epsilon: bool) -> Self {
        let text = parts
            .iter()
            .map(|part| if leaves_out_epsilon && part.text == "()" { "" } else { &part.text })
            .join("|");
        let tree = Expression::or(parts.into_iter().map(|part| part.tree).collect());
        SpeltPart { tree, text, precedence: ExpressionPrecedence::Union }
    }

    /// Applies a postfix operator to this part, so that `a|b` becomes `(a|b)*`, for example.
    /// `operator` is one of the names in [`POSTFIX_OPERATORS`].
    pub fn repeated(self, operator: &str) -> Self {
        let SpeltPart { tree, mut text, .. } = self.bracketed_below(ExpressionPrecedence::Atom);
        let (tree, sign) = match operator {
            "star" => (Expression::Star(Box::new(tree)), '*'),
            "plus" => (Expression::Plus(Box::new(tree)), '+'),
            _ => (Expression::Maybe(Box::new(tree)), '?'),
        };
        text.push(sign);
        SpeltPart { tree, text, precedence: ExpressionPrecedence::Repetition }
    }

    /// Puts this part's text in brackets, whether or not it needs them. Its tree stays the same.
    pub fn bracketed(self) -> Self {
        let text = format!("({})", self.text);
        SpeltPart { tree: self.tree, text, precedence: ExpressionPrecedence::Atom }
    }

    fn bracketed_below(self, least: ExpressionPrecedence) -> Self {
        if self.precedence < least { self.bracketed() } else { self }
    }
}
