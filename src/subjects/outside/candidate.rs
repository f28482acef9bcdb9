//! One machine or automaton, to be compared with an automaton that is known to be right.

use crate::format::text::digest;
use crate::model::{Answer, Automaton, Kind, Table};
use crate::paper::{BuildError, Built, Construction, Profile};

/// The construction that gives the same answer to every automaton: `--against FILE`.
///
/// The alphabets may differ. A word with a letter that the candidate lacks is rejected by it,
/// unless it has [`Automaton::ANY_OTHER_LETTER`]. To compare on the candidate's further letters too, [widen](Candidate::widen) the automaton.
///
/// ```
/// use hennie::{Automaton, Candidate, Proof, prove};
///
/// let solution = Automaton::open("examples/automata/ends-in-ab.jff")?;
/// let student = Candidate::from(Automaton::open("examples/automata/second-from-the-end.json")?);
/// let proof = prove(&student, &student.widen(&solution))?;
/// assert!(matches!(proof, Proof::Refuted { word, .. } if word == [0, 0]));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Candidate {
    /// It is held to its model and its claims too.
    Machine(Table),
    /// Only its language is in question.
    Automaton(Automaton),
}

impl Candidate {
    /// What reports and archives call a machine, and an automaton.
    pub const NAMES: [&'static str; 2] = ["the machine", "the other automaton"];

    /// The names of its letters, unless it is a machine that takes any.
    pub fn alphabet(&self) -> Option<&[String]> {
        match self {
            Candidate::Machine(table) => table.names_its_alphabet().then(|| table.alphabet()),
            Candidate::Automaton(automaton) => Some(automaton.alphabet()),
        }
    }

    /// `automaton` with the candidate's further letters after its own. Its language stays the same.
    pub fn widen(&self, automaton: &Automaton) -> Automaton {
        automaton.naming(&[automaton.alphabet(), self.alphabet().unwrap_or_default()].concat())
    }
}

impl From<Table> for Candidate {
    fn from(table: Table) -> Self {
        Candidate::Machine(table)
    }
}

impl From<Automaton> for Candidate {
    fn from(automaton: Automaton) -> Self {
        Candidate::Automaton(automaton)
    }
}

impl Construction for Candidate {
    fn name(&self) -> &str {
        Candidate::NAMES[usize::from(matches!(self, Candidate::Automaton(_)))]
    }

    fn kind(&self) -> Kind {
        Kind::TwoWay
    }

    fn build(&self, automaton: &Automaton) -> Result<Built, BuildError> {
        Ok(match self {
            Candidate::Machine(table) => Built::from_any_table(table, automaton.alphabet()),
            Candidate::Automaton(other) => Built::from_answer(
                Answer::from(&other.naming(automaton.alphabet())),
                automaton.alphabet(),
            ),
        })
    }

    fn profile(&self) -> Profile {
        let identity = match self {
            Candidate::Machine(table) => format!("machine {}", digest(table.to_json().as_bytes())),
            Candidate::Automaton(other) => {
                format!("automaton {}", digest(other.to_json().as_bytes()))
            }
        };
        Profile {
            identity: Some(identity),
            has_a_fixed_answer: true,
            ..Profile::of_automata(self.name(), self.kind())
        }
    }
}
