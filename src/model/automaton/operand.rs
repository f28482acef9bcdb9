//! One input of a routine, or its answer, in the form in which it is written.

use std::collections::HashMap;

use indexmap::IndexSet;
use itertools::Itertools;
use rustc_hash::FxBuildHasher;

use super::{Automaton, AutomatonError, Draft, Expression, Letter, Nfa};

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Operand {
    OneWay(Nfa),
    TwoWay(Automaton),
    /// With its alphabet, which has all its letters and perhaps more.
    Expression(Expression, Vec<String>),
}

impl From<Automaton> for Operand {
    fn from(automaton: Automaton) -> Self {
        Nfa::try_from(&automaton).map_or(Operand::TwoWay(automaton), Operand::OneWay)
    }
}

impl Operand {
    /// Over `alphabet`, and then its own further letters.
    pub fn of_expression(expression: Expression, alphabet: &[String]) -> Self {
        let letters: IndexSet<_, FxBuildHasher> =
            alphabet.iter().chain(expression.letters()).collect();
        let letters = letters.into_iter().cloned().collect();
        Operand::Expression(expression, letters)
    }

    pub fn alphabet(&self) -> &[String] {
        match self {
            Operand::OneWay(nfa) => &nfa.alphabet,
            Operand::TwoWay(automaton) => automaton.alphabet(),
            Operand::Expression(_, alphabet) => alphabet,
        }
    }

    /// The names of its states.
    pub fn states(&self) -> &[String] {
        match self {
            Operand::OneWay(nfa) => &nfa.states,
            Operand::TwoWay(automaton) => automaton.states(),
            Operand::Expression(..) => &[],
        }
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
            Operand::OneWay(nfa) => nfa.moves.len(),
            Operand::TwoWay(automaton) => automaton.transitions().len(),
            Operand::Expression(expression, _) => expression.nodes().count() - self.n(),
        }
    }

    /// In words: something that makes it nondeterministic.
    pub fn choice(&self) -> Option<String> {
        let (from, read) = match self {
            Operand::Expression(..) => return Some("a regular expression".into()),
            Operand::OneWay(nfa) if nfa.has_epsilon_moves() => return Some("an ε-move".into()),
            Operand::OneWay(nfa) if nfa.initial.len() > 1 => {
                return Some("several initial states".into());
            }
            Operand::OneWay(nfa) => {
                let mut pairs = nfa.moves.windows(2);
                let (from, letter, _) =
                    pairs.find(|two| (two[0].0, two[0].1) == (two[1].0, two[1].1))?[0];
                (from, nfa.alphabet[letter?].as_str())
            }
            Operand::TwoWay(automaton) => {
                automaton.choice().map(|t| (t.from, t.read.name(automaton.alphabet())))?
            }
        };
        Some(format!("two moves from {} on {read}", self.states()[from]))
    }

    /// Over `alphabet`, in which its letter a is `image[a]`. The moves on a letter with no image go,
    /// and an expression must not have such a letter.
    pub fn with_letters_mapped(
        &self,
        alphabet: &[String],
        image: &[Option<Letter>],
    ) -> Result<Self, AutomatonError> {
        Ok(match self {
            Operand::OneWay(nfa) => {
                let mut nfa = nfa.clone().tidied()?;
                nfa.map_letters(image, alphabet.len());
                Operand::OneWay(Nfa { alphabet: alphabet.to_vec(), ..nfa }.tidied()?)
            }
            Operand::TwoWay(automaton) => {
                let mut draft = automaton.draft();
                draft.map_letters(image, alphabet.len());
                Operand::TwoWay(Draft { alphabet: alphabet.to_vec(), ..draft }.finish())
            }
            Operand::Expression(expression, before) => {
                let names = before
                    .iter()
                    .zip(image)
                    .filter_map(|(old, new)| Some((old, &alphabet[(*new)?])));
                let names: HashMap<_, _> = names.collect();
                if !expression.letters().all(|letter| names.contains_key(letter)) {
                    return Err(AutomatonError::OutOfRange);
                }
                let renamed = expression.mapped(&mut |node| match node {
                    Expression::Letter(name) => Expression::Letter(names[&name].clone()),
                    other => other,
                });
                Operand::Expression(renamed, alphabet.to_vec())
            }
        })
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
        let states = names.into_iter().take(self.n()).collect();
        match self {
            Operand::OneWay(nfa) => Operand::OneWay(Nfa { states, ..nfa.clone() }),
            Operand::TwoWay(automaton) => {
                Operand::TwoWay(Draft { states, ..automaton.draft() }.finish())
            }
            Operand::Expression(..) => self.clone(),
        }
    }

    /// How many of its states and letters have other names than `q0`, `q1`, … and `a`, `b`, …
    pub fn nonstandard_name_count(&self) -> usize {
        let mut plain = Draft::new(false, self.states().len(), self.alphabet().len());
        if let Operand::Expression(_, alphabet) = self {
            plain.alphabet = Expression::standard_alphabet(alphabet.len());
        }
        let names = self.states().iter().chain(self.alphabet());
        names.zip(plain.states.iter().chain(&plain.alphabet)).filter(|(a, b)| a != b).count()
    }
}
