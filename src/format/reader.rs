//! The options for reading files.
//!
//! The reader of every format takes these options. The methods that open a file and pick its
//! format are in `open.rs`, since they depend on all of those readers.

use super::Limits;
use super::text::Encoding;
use crate::model::NfaExtensions;

/// How to read files. By default, each automaton is converted to the paper's form, which has no
/// ε-moves and only one initial state.
///
/// An automaton or an expression that is not converted cannot be a
/// [`Document::Automaton`](crate::Document::Automaton). It is returned as the one operand of
/// [`Operation::Identity`](crate::Operation::Identity) in a
/// [`Document::Operands`](crate::Document::Operands), since an operand may have any form.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Reader {
    /// The most that a file may hold.
    pub limits: Limits,
    /// How to take an ambiguous JFLAP label such as `a,b` or `0..9`. With `None`, such a label is
    /// refused.
    pub labels: Option<LabelSyntax>,
    /// Whether the label 0 of a one-way AT&T file is ε, as in OpenFst's numeric labels.
    pub zero_is_epsilon: bool,
    /// The encoding of a file that has no byte-order mark. With `None`, it is the one that the
    /// file's XML declares, or else UTF-8.
    pub encoding: Option<Encoding>,
    /// What the conversion leaves in a one-way automaton: its ε-moves, its list of initial states,
    /// both or neither.
    ///
    /// If anything is to be kept, the automaton is returned as an operand. The one exception is a
    /// JSON automaton with no ε-move and no such list, which is returned as an automaton.
    pub kept_extensions: NfaExtensions,
    /// Whether a regular expression is returned as an operand, and not converted to an automaton.
    pub keeps_expressions: bool,
}

/// The two readings of a JFLAP label such as `a,b`, `[a-cx-z]`, `[1-9]*` or `0..9`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
pub(crate) enum LabelSyntax {
    /// As its author most likely meant it: `a,b` is "a or b", and `0..9` is any digit.
    List,
    /// As JFLAP runs it: `a,b` is three symbols in a row, and `[a-cx-z]` is just `[a-c]`.
    Literal,
}
