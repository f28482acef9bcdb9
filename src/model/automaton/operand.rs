//! One input of a routine, or its answer, in the form in which it is written.

use indexmap::IndexSet;
use itertools::Itertools;

use super::{Automaton, AutomatonError, Draft, Letter, Nfa};

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Operand {
    OneWay(Nfa),
    TwoWay(Automaton),
}

impl From<Automaton> for Operand {
    fn from(automaton: Automaton) -> Self {
        Nfa::try_from(&automaton).map_or(Operand::TwoWay(automaton), Operand::OneWay)
    }
}

impl Operand {
    pub fn alphabet(&self) -> &[String] {
        match self {
            Operand::OneWay(nfa) => &nfa.alphabet,
            Operand::TwoWay(automaton) => automaton.alphabet(),
        }
    }

    /// The names of its states.
    pub fn states(&self) -> &[String] {
        match self {
            Operand::OneWay(nfa) => &nfa.states,
            Operand::TwoWay(automaton) => automaton.states(),
        }
    }

    pub fn n(&self) -> usize {
        self.states().len()
    }

    pub fn transitions(&self) -> usize {
        match self {
            Operand::OneWay(nfa) => nfa.moves.len(),
            Operand::TwoWay(automaton) => automaton.transitions().len(),
        }
    }

    /// In words: something that makes it nondeterministic.
    pub fn choice(&self) -> Option<String> {
        let (from, read) = match self {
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

    /// Over `alphabet`, in which its letter a is `image[a]`. The moves on a letter with no image go.
    pub fn over(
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
        })
    }

    /// The same language, with the letters of `alphabet` first, and then its own further ones.
    pub fn with_letters(&self, alphabet: &[String]) -> Result<Self, AutomatonError> {
        let all: IndexSet<_> = alphabet.iter().chain(self.alphabet()).collect();
        let image = self.alphabet().iter().map(|name| all.get_index_of(name)).collect_vec();
        self.over(&all.into_iter().cloned().collect_vec(), &image)
    }

    /// With the first of these names for its states.
    pub fn with_states(&self, names: impl IntoIterator<Item = String>) -> Self {
        let states = names.into_iter().take(self.n()).collect();
        match self {
            Operand::OneWay(nfa) => Operand::OneWay(Nfa { states, ..nfa.clone() }),
            Operand::TwoWay(automaton) => {
                Operand::TwoWay(Draft { states, ..automaton.draft() }.finish())
            }
        }
    }

    /// How many of its states and letters have other names than `q0`, `q1`, … and `a`, `b`, …
    pub fn own_names(&self) -> usize {
        let plain = Draft::new(false, self.n(), self.alphabet().len());
        let names = self.states().iter().chain(self.alphabet());
        names.zip(plain.states.iter().chain(&plain.alphabet)).filter(|(a, b)| a != b).count()
    }
}
