//! One automaton or regular expression that a routine takes or gives.
//!
//! A [`Routine`](crate::Routine) is a function of an automata library that is under test. Its input
//! and its answer are kept in the form in which they are written, with any ε-moves and initial
//! states, and are not converted to the paper's automata. [`Operand`] lets other code measure and
//! rename one-way automata, two-way automata and expressions alike.

use indexmap::IndexSet;
use itertools::Itertools;

use super::checked::Automaton;
use super::draft::Draft;
use super::expression::Expression;
use super::names::letter_name;
use super::written_expression::WrittenExpression;

/// An automaton or a regular expression that a routine takes or gives.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Operand {
    /// A one-way draft, which may have ε-moves and any number of initial states. It is
    /// [tidy](Draft::tidied).
    OneWay(Draft),
    /// A 2NFA of the paper's form, which has one initial state and no ε-move.
    TwoWay(Automaton),
    /// A regular expression.
    Expression(WrittenExpression),
}

/// Tidies the draft. This panics on a two-way draft unless it has one initial state and no ε-move.
impl From<Draft> for Operand {
    fn from(draft: Draft) -> Self {
        if draft.two_way {
            Operand::TwoWay(draft.finish())
        } else {
            Operand::OneWay(draft.tidied())
        }
    }
}

impl From<Automaton> for Operand {
    fn from(automaton: Automaton) -> Self {
        if automaton.is_two_way() {
            Operand::TwoWay(automaton)
        } else {
            Operand::OneWay(automaton.draft())
        }
    }
}

impl From<WrittenExpression> for Operand {
    fn from(expression: WrittenExpression) -> Self {
        Operand::Expression(expression)
    }
}

impl Operand {
    /// The automaton's states, letters and moves, or `None` for an expression.
    pub fn as_draft(&self) -> Option<&Draft> {
        match self {
            Operand::OneWay(draft) => Some(draft),
            Operand::TwoWay(automaton) => Some(automaton.as_draft()),
            Operand::Expression(..) => None,
        }
    }

    /// The expression, or `None` for an automaton.
    pub fn as_expression(&self) -> Option<&WrittenExpression> {
        if let Operand::Expression(expression) = self { Some(expression) } else { None }
    }

    pub fn alphabet(&self) -> &[String] {
        match self {
            Operand::OneWay(draft) => &draft.alphabet,
            Operand::TwoWay(automaton) => automaton.alphabet(),
            Operand::Expression(expression) => &expression.alphabet,
        }
    }

    /// The names of the states. An expression has none.
    pub fn states(&self) -> &[String] {
        self.as_draft().map_or(&[], |draft| &draft.states)
    }

    /// The operand's size: its number of states, or for an expression its occurrences of letters.
    pub fn n(&self) -> usize {
        match self {
            Operand::Expression(expression) => expression.tree.letters().count(),
            _ => self.states().len(),
        }
    }

    /// The number of transitions and ε-moves, or for an expression the number of operators.
    pub fn transition_count(&self) -> usize {
        match self {
            Operand::OneWay(draft) => draft.move_count(),
            Operand::TwoWay(automaton) => automaton.transitions().len(),
            Operand::Expression(expression) => expression.tree.nodes().count() - self.n(),
        }
    }

    /// A phrase for a message that says what makes this operand nondeterministic, such as "an
    /// ε-move". `None` means that it is a deterministic automaton.
    pub fn nondeterminism(&self) -> Option<String> {
        let Some(draft) = self.as_draft() else {
            return Some("a regular expression".to_owned());
        };
        if !draft.epsilon_moves.is_empty() {
            return Some("an ε-move".to_owned());
        }
        if draft.initial.len() > 1 {
            return Some("several initial states".to_owned());
        }
        let transition = draft.nondeterministic_transition()?;
        let read = transition.read.name(&draft.alphabet);
        Some(format!("two moves from {} on {read}", draft.states[transition.from]))
    }

    /// An operand with the same language, whose alphabet starts with `alphabet`. Letters are
    /// matched by name, and any further letters of this operand come after those of `alphabet`.
    ///
    /// An expression keeps its text too, in which a `.` still stands for just the old letters.
    pub fn with_letters(&self, alphabet: &[String]) -> Self {
        let all: IndexSet<_> = alphabet.iter().chain(self.alphabet()).collect();
        let image = self.alphabet().iter().map(|name| all.get_index_of(name)).collect_vec();
        let alphabet = all.into_iter().cloned().collect_vec();
        match self {
            Operand::OneWay(draft) => draft.clone().over_alphabet(&alphabet, &image).into(),
            Operand::TwoWay(automaton) => automaton.draft().over_alphabet(&alphabet, &image).into(),
            // An expression refers to its letters by name, so nothing is renumbered.
            Operand::Expression(expression) => {
                WrittenExpression { alphabet, ..expression.clone() }.into()
            }
        }
    }

    /// The same operand with its n states renamed to the first n of `names`, which must have that
    /// many. An expression is returned as it is.
    pub fn with_state_names(&self, names: impl IntoIterator<Item = String>) -> Self {
        let Some(draft) = self.as_draft() else { return self.clone() };
        let states = names.into_iter().take(draft.n()).collect();
        Draft { states, ..draft.clone() }.into()
    }

    /// The first `count` standard names for the letters of such an operand. An expression has at
    /// most 52, since each of its letters is one character.
    pub fn standard_letter_names(&self, count: usize) -> Vec<String> {
        match self {
            Operand::Expression(_) => Expression::standard_alphabet(count),
            _ => (0..count).map(letter_name).collect(),
        }
    }

    /// How many states and letters have other names than `q0`, `q1`, … and `a`, `b`, …
    pub fn nonstandard_name_count(&self) -> usize {
        if let Some(draft) = self.as_draft() {
            return draft.nonstandard_name_count();
        }
        let standard = self.standard_letter_names(self.alphabet().len());
        self.alphabet().iter().zip(&standard).filter(|(name, standard)| name != standard).count()
    }
}
