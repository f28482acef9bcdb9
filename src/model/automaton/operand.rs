//! One input of a routine, or its answer, in the form in which it is written.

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
    /// A tidy one-way draft, which keeps its ε-moves and its initial states.
    OneWay(Draft),
    TwoWay(Automaton),
    /// An expression and its alphabet, which has all its letters and perhaps more.
    Expression(Expression, Vec<String>),
}

/// A two-way draft must have one initial state and no ε-move.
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
    /// Its states, letters and moves, unless it is an expression.
    pub fn as_draft(&self) -> Option<&Draft> {
        match self {
            Operand::OneWay(draft) => Some(draft),
            Operand::TwoWay(automaton) => Some(automaton.as_draft()),
            Operand::Expression(..) => None,
        }
    }

    /// Over `alphabet`, and then its own further letters.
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

    /// The names of its states.
    pub fn states(&self) -> &[String] {
        self.as_draft().map_or(&[], |draft| &draft.states)
    }

    /// Its states, or the places where an expression has a letter.
    pub fn n(&self) -> usize {
        match self {
            Operand::Expression(expression, _) => expression.letters().count(),
            _ => self.states().len(),
        }
    }

    /// Its transitions, or an expression's operators.
    pub fn transition_count(&self) -> usize {
        match self {
            Operand::OneWay(draft) => draft.move_count(),
            Operand::TwoWay(automaton) => automaton.transitions().len(),
            Operand::Expression(expression, _) => expression.nodes().count() - self.n(),
        }
    }

    /// In words: something that makes it nondeterministic.
    pub fn choice(&self) -> Option<String> {
        let Some(draft) = self.as_draft() else {
            return Some("a regular expression".to_owned());
        };
        if !draft.epsilon_moves.is_empty() {
            return Some("an ε-move".to_owned());
        }
        if draft.initial.len() > 1 {
            return Some("several initial states".to_owned());
        }
        let transition = draft.choice()?;
        let read = transition.read.name(&draft.alphabet);
        Some(format!("two moves from {} on {read}", draft.states[transition.from]))
    }

    /// Over `alphabet`, in which its letter a is `image[a]`. The moves on a letter with no image go,
    /// and an expression must not have such a letter.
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

    /// The same language, with the letters of `alphabet` first, and then its own further ones.
    pub fn with_letters(&self, alphabet: &[String]) -> Result<Self, AutomatonError> {
        let all: IndexSet<_> = alphabet.iter().chain(self.alphabet()).collect();
        if let Operand::Expression(expression, _) = self {
            // Its letters keep their names, so only nested lists have to be spliced.
            let spliced = expression.mapped(&mut |node| node);
            return Ok(Operand::Expression(spliced, all.into_iter().cloned().collect()));
        }
        let image = self.alphabet().iter().map(|name| all.get_index_of(name)).collect_vec();
        self.with_letters_mapped(&all.into_iter().cloned().collect_vec(), &image)
    }

    /// With the first of these names for its states.
    pub fn with_states(&self, names: impl IntoIterator<Item = String>) -> Self {
        let Some(draft) = self.as_draft() else { return self.clone() };
        let states = names.into_iter().take(draft.n()).collect();
        Draft { states, ..draft.clone() }.into()
    }

    /// How many of its states and letters have other names than `q0`, `q1`, … and `a`, `b`, …
    pub fn nonstandard_name_count(&self) -> usize {
        if let Some(draft) = self.as_draft() {
            return draft.nonstandard_name_count();
        }
        let standard = Expression::standard_alphabet(self.alphabet().len());
        self.alphabet().iter().zip(&standard).filter(|(name, standard)| name != standard).count()
    }
}

/// `draft` over `alphabet`, in which its letter a is `image[a]`.
fn over_alphabet(mut draft: Draft, alphabet: &[String], image: &[Option<Letter>]) -> Operand {
    draft.map_letters(image, alphabet.len());
    draft.alphabet = alphabet.to_vec();
    draft.into()
}
