//! One machine or automaton, to be compared with an automaton that is known to be right.

use crate::format::text::digest;
use crate::format::{Limits, json};
use crate::model::{Answer, Automaton, Kind, Operands, Table, without_deadline};
use crate::paper::{BuildError, Built, Construction, Profile};

/// The construction that gives the same answer to every automaton: `--against FILE`.
///
/// The alphabets may differ. A word with a letter that the candidate lacks is rejected by it,
/// unless it has [`Automaton::ANY_OTHER_LETTER`]. To compare on the candidate's further letters too, [widen](Candidate::widen) the automaton.
#[derive(Clone, Debug)]
pub(crate) enum Candidate {
    /// It is held to its model and its claims too.
    Machine(Table),
    /// Only its language is in question.
    Automaton(Automaton),
    /// One automaton or expression as a file has it, so that a claim such as `deterministic` is about
    /// what its author wrote. A [`Reader`](crate::format::Reader) gives it if asked to keep such forms.
    Written(Operands),
}

impl Candidate {
    /// What reports and archives call a machine, and an automaton.
    pub const NAMES: [&'static str; 2] = ["the machine", "the other automaton"];

    /// The names of its letters, unless it is a machine that takes any.
    pub fn alphabet(&self) -> Option<&[String]> {
        match self {
            Candidate::Machine(table) => table.names_its_alphabet().then(|| table.alphabet()),
            Candidate::Automaton(automaton) => Some(automaton.alphabet()),
            Candidate::Written(written) => Some(written.alphabet()),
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
        Candidate::NAMES[usize::from(!matches!(self, Candidate::Machine(_)))]
    }

    fn kind(&self) -> Kind {
        Kind::TwoWay
    }

    fn build(&self, automaton: &Automaton) -> Result<Built, BuildError> {
        let alphabet = automaton.alphabet();
        let answer = match self {
            Candidate::Machine(table) => return Ok(Built::from_any_table(table, alphabet)),
            Candidate::Automaton(other) => Answer::from(&other.naming(alphabet)),
            Candidate::Written(written) => {
                let mut answer =
                    Answer::of(written.list[0].clone()).map_err(BuildError::malformed)?;
                if written.alphabet().iter().any(|name| name == Automaton::ANY_OTHER_LETTER) {
                    let converted = written.list[0].to_automaton(&Limits::DEFAULT)?;
                    answer.given = Answer::from(&converted.naming(alphabet)).given;
                }
                answer
            }
        };
        Ok(Built::from_answer(answer, alphabet))
    }

    fn profile(&self) -> Profile {
        let named = |what: &str, json: String| format!("{what} {}", digest(json.as_bytes()));
        let identity = match self {
            Candidate::Machine(table) => named("machine", table.to_json()),
            Candidate::Automaton(other) => named("automaton", other.to_json()),
            // Campaigns have stored that of the converted automaton, so it is used where it is small.
            Candidate::Written(written) => {
                let small = Limits {
                    table_size: 100_000 + written.list[0].transitions(),
                    memory: 0,
                    ..Limits::NONE
                };
                let converted = without_deadline(|| written.list[0].to_automaton(&small));
                named(
                    "automaton",
                    converted.map_or_else(|_| json::compact(written), |it| it.to_json()),
                )
            }
        };
        Profile {
            identity: Some(identity),
            has_a_fixed_answer: true,
            ..Profile::of_automata(self.name(), self.kind())
        }
    }
}
