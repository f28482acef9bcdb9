//! What the operands of a routine may have beyond the plainest form.
//!
//! In the plainest form, an automaton has one initial state and no ε-move, an expression has no ∅,
//! and two operands have one alphabet. Many libraries take no more than that, so each further
//! feature is drawn only if the user asks for it.

use crate::model::{Kind, NfaExtensions, Operands, Operation};

/// The features that a routine's operands may have. The default allows none.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(crate) struct OperandFeatures {
    /// Whether a 1NFA may have ε-moves, and whether it may have several initial states.
    pub extensions: NfaExtensions,
    /// Whether an expression may have ∅.
    pub empty_set: bool,
    /// Whether the alphabets of two operands may differ.
    pub two_alphabets: bool,
}

impl OperandFeatures {
    /// The features that `operands` use.
    pub fn of(operands: &Operands) -> Self {
        OperandFeatures {
            extensions: NfaExtensions {
                epsilon_moves: operands.has_epsilon_moves(),
                // The operands' JSON has `initial` as a list if they are for a routine that allows
                // several initial states.
                initial_states: operands.lists_initial,
            },
            empty_set: operands.has_the_empty_set(),
            two_alphabets: operands.has_two_alphabets(),
        }
    }

    /// Those of these features that operands of this `kind` can have for `operation`.
    pub fn possible_for(self, kind: Kind, operation: Operation) -> Self {
        OperandFeatures {
            extensions: if kind == Kind::OneWay { self.extensions } else { NfaExtensions::NONE },
            empty_set: self.empty_set && kind == Kind::Regex,
            two_alphabets: self.two_alphabets && operation.arity() == 2 && kind != Kind::Unary,
        }
    }

    /// The options of the `hennie` command that ask for these features.
    pub fn options(self) -> Vec<&'static str> {
        let all = [
            ("--epsilon-moves", self.extensions.epsilon_moves),
            ("--initial-states", self.extensions.initial_states),
            ("--empty-set", self.empty_set),
            ("--two-alphabets", self.two_alphabets),
        ];
        all.into_iter().filter(|&(_, is_set)| is_set).map(|(option, _)| option).collect()
    }

    /// The options that ask for `operation` and for these features, each after a space.
    pub fn options_with(self, operation: Operation) -> String {
        let mut text = format!(" --operation {operation}");
        for option in self.options() {
            text.push(' ');
            text.push_str(option);
        }
        text
    }
}
