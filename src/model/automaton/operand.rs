//! One automaton or regular expression that a routine takes or gives.
//!
//! A [`Routine`](crate::Routine) is a function of an automata library that is under test. Its input
//! and its answer are kept in the form in which they are written, with any ε-moves and initial
//! states, and are not converted to the paper's automata. [`Operand`] lets other code measure and
//! rename one-way automata, two-way automata and expressions alike.

use std::collections::HashMap;

use indexmap::IndexSet;
use itertools::Itertools;
use rustc_hash::FxBuildHasher;

use super::checked::Automaton;
use super::draft::Draft;
use super::error::AutomatonError;
use super::expression::Expression;
use super::transition::Letter;

/// An automaton or a regular expression that a routine takes or gives.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Operand {
    /// A one-way draft, which may have ε-moves and any number of initial states. It is
    /// [tidy](Draft::tidied).
    OneWay(Draft),
    /// A 2NFA of the paper's form, which has one initial state and no ε-move.
    TwoWay(Automaton),
    /// An expression and its alphabet, which has every letter of the expression and perhaps more.
    Expression(Expression, Vec<String>),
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

impl Operand {
    /// The automaton's states, letters and moves, or `None` for an expression.
    pub fn as_draft(&self) -> Option<&Draft> {
        match self {
            Operand::OneWay(draft) => Some(draft),
            Operand::TwoWay(automaton) => Some(automaton.as_draft()),
            Operand::Expression(..) => None,
        }
    }

    /// Makes an operand of `expression`. Its alphabet is `alphabet`, followed by any further
    /// letters that occur in the expression.
    pub fn of_expression(expression: Expression, alphabet: &[String]) -> Self {
        let letters: IndexSet<_, FxBuildHasher> =
            alphabet.iter().chain(expression.letters()).collect();
        let letters = letters.into_iter().cloned().collect();
        Operand::Expression(expression, letters)
    }

    pub fn alphabet(&self) -> &[String] {
        match self {
            Operand::OneWay(draft) => &draft.alphabet,
            Operand::TwoWay(automaton) => automaton.alphabet(),
            Operand::Expression(_, alphabet) => alphabet,
        }
    }

    /// The names of the states. An expression has none.
    pub fn states(&self) -> &[String] {
        self.as_draft().map_or(&[], |draft| &draft.states)
    }

    /// The operand's size: its number of states, or for an expression its occurrences of letters.
    pub fn n(&self) -> usize {
        match self {
            Operand::Expression(expression, _) => expression.letters().count(),
            _ => self.states().len(),
        }
    }

    /// The number of transitions and ε-moves, or for an expression the number of operators.
    pub fn transition_count(&self) -> usize {
        match self {
            Operand::OneWay(draft) => draft.move_count(),
            Operand::TwoWay(automaton) => automaton.transitions().len(),
            Operand::Expression(expression, _) => expression.nodes().count() - self.n(),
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

    /// The same operand over `alphabet`, in which the old letter a becomes the letter `image[a]`.
    /// An automaton loses its transitions on a letter whose image is `None`.
    ///
    /// # Errors
    /// If an expression has a letter whose image is `None`.
    pub fn with_letters_mapped(
        &self,
        alphabet: &[String],
        image: &[Option<Letter>],
    ) -> Result<Self, AutomatonError> {
        match self {
            Operand::OneWay(draft) => Ok(over_alphabet(draft.clone(), alphabet, image)),
            Operand::TwoWay(automaton) => Ok(over_alphabet(automaton.draft(), alphabet, image)),
            Operand::Expression(expression, old_alphabet) => {
                let new_names: HashMap<_, _> = old_alphabet
                    .iter()
                    .zip(image)
                    .filter_map(|(old, new)| Some((old, &alphabet[(*new)?])))
                    .collect();
                if !expression.letters().all(|letter| new_names.contains_key(letter)) {
                    return Err(AutomatonError::OutOfRange);
                }
                let renamed = expression.mapped(&mut |node| match node {
                    Expression::Letter(name) => Expression::Letter(new_names[&name].clone()),
                    other => other,
                });
                Ok(Operand::Expression(renamed, alphabet.to_vec()))
            }
        }
    }

    /// An operand with the same language, whose alphabet starts with `alphabet`. Letters are
    /// matched by name, and any further letters of this operand come after those of `alphabet`.
    ///
    /// No letter is dropped, so the error of [`Operand::with_letters_mapped`] never occurs here.
    pub fn with_letters(&self, alphabet: &[String]) -> Result<Self, AutomatonError> {
        let all: IndexSet<_> = alphabet.iter().chain(self.alphabet()).collect();
        if let Operand::Expression(expression, _) = self {
            // An expression refers to its letters by name, so nothing is renumbered. It is still
            // rebuilt with `mapped`, which flattens nested concatenations and nested unions.
            let flattened = expression.mapped(&mut |node| node);
            return Ok(Operand::Expression(flattened, all.into_iter().cloned().collect()));
        }
        let image = self.alphabet().iter().map(|name| all.get_index_of(name)).collect_vec();
        self.with_letters_mapped(&all.into_iter().cloned().collect_vec(), &image)
    }

    /// The same operand with its n states renamed to the first n of `names`, which must have that
    /// many. An expression is returned as it is.
    pub fn with_state_names(&self, names: impl IntoIterator<Item = String>) -> Self {
        let Some(draft) = self.as_draft() else { return self.clone() };
        let states = names.into_iter().take(draft.n()).collect();
        Draft { states, ..draft.clone() }.into()
    }

    /// How many states and letters have other names than `q0`, `q1`, … and `a`, `b`, …
    pub fn nonstandard_name_count(&self) -> usize {
        if let Some(draft) = self.as_draft() {
            return draft.nonstandard_name_count();
        }
        let standard = Expression::standard_alphabet(self.alphabet().len());
        self.alphabet().iter().zip(&standard).filter(|(name, standard)| name != standard).count()
    }
}

/// Makes an operand of `draft` over `alphabet`, in which the old letter a becomes `image[a]`.
fn over_alphabet(mut draft: Draft, alphabet: &[String], image: &[Option<Letter>]) -> Operand {
    draft.map_letters(image, alphabet.len());
    draft.alphabet = alphabet.to_vec();
    draft.into()
}
