//! A regular expression together with its text and its alphabet.
//!
//! Many texts have the same tree, such as `xyxy`, `(xy)(xy)` and `(?:xy){2}`, and a library may get
//! just one of them wrong. So an expression keeps the text that it came with, from the file or the
//! generator to the routine under test and on into a counterexample.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::expression::Expression;

/// An expression as a routine gets or gives it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct WrittenExpression {
    /// What the text means. Its nested lists are [flattened](Expression::from_operator), apart from
    /// the empty ones that are ε and ∅.
    pub tree: Expression,
    /// The text as it was written, in the syntax of JSON files. For an expression that came as a
    /// tree or from JFLAP, it is the text that the tree displays as.
    pub text: String,
    /// The text in JFLAP's own syntax, if the expression came from a file of JFLAP's. It is only
    /// ever shown, since it would mean something else to a library.
    pub jflap_text: Option<String>,
    /// The names of the letters. They include every letter of `tree`.
    pub alphabet: Vec<String>,
}

impl WrittenExpression {
    /// The expression that is written as `text`, which means `tree`. Its alphabet is
    /// `first_letters`, followed by any further letters of the tree.
    pub fn new(tree: Expression, text: String, first_letters: &[String]) -> Self {
        let letters: IndexSet<_, FxBuildHasher> =
            first_letters.iter().chain(tree.letters()).collect();
        let alphabet = letters.into_iter().cloned().collect();
        WrittenExpression { tree, text, jflap_text: None, alphabet }
    }

    /// As [`WrittenExpression::new`], for a `tree` that comes without a text.
    pub fn of_tree(tree: &Expression, first_letters: &[String]) -> Self {
        // Rebuilding a tree flattens its nested lists.
        let flattened = tree.mapped(&mut |node| node);
        let text = flattened.to_string();
        WrittenExpression::new(flattened, text, first_letters)
    }
}
