//! One machine or automaton, to be compared with an automaton that is known to be right.

use crate::construction::{BuildError, Built, Construction, Profile};
use crate::format::text::digest;
use crate::format::{FormatError, Limits, ParsedFile, json};
use crate::model::{Answer, Automaton, Document, Kind, Operands, Table, TableParts, was_cut_short};

/// The construction that gives the same answer to every automaton: `--against FILE`.
///
/// The alphabets may differ. A word with a letter that the candidate lacks is rejected by it,
/// unless it has [`Automaton::ANY_OTHER_LETTER`]. To compare on the candidate's further letters too, [widen](Candidate::widen) the automaton.
#[derive(Clone, Debug)]
pub(crate) enum CandidateAnswer {
    /// It is held to its model and its claims too.
    Machine(Table),
    /// One automaton or expression as a file has it, so that a claim such as `deterministic` is about
    /// what its author wrote.
    Automaton {
        answer: Box<Answer>,
        /// See [`Profile::identity`]. It takes a conversion, so it is worked out only once.
        identity: String,
    },
}

impl CandidateAnswer {
    /// What reports and archives call a machine, and an automaton.
    pub const NAMES: [&'static str; 2] = ["the machine", "the other automaton"];

    /// What a file holds. Its [`Reader`](crate::format::Reader) must have kept all forms, and
    /// expressions.
    pub fn of(reading: &ParsedFile) -> Result<Self, FormatError> {
        if let Document::Machine(table) = &reading.document {
            return Ok(CandidateAnswer::Machine(table.clone()));
        }
        let answer = Box::new(reading.to_answer()?);
        let json = match &reading.document {
            Document::Operands(written) => identifying_json(written)?,
            automaton => json::document_as_sent(automaton),
        };
        Ok(CandidateAnswer::Automaton { answer, identity: identity("automaton", &json) })
    }

    /// The names of its letters, unless it is a machine that takes any.
    pub fn alphabet(&self) -> Option<&[String]> {
        match self {
            CandidateAnswer::Machine(table) => table.names_its_alphabet().then(|| table.alphabet()),
            CandidateAnswer::Automaton { answer, .. } => Some(answer.given.alphabet()),
        }
    }

    /// `automaton` with the candidate's further letters after its own. Its language stays the same.
    pub fn add_its_letters_to(&self, automaton: &Automaton) -> Automaton {
        automaton.expand_any_other_letter(
            &[automaton.alphabet(), self.alphabet().unwrap_or_default()].concat(),
        )
    }
}

impl From<Table> for CandidateAnswer {
    fn from(table: Table) -> Self {
        CandidateAnswer::Machine(table)
    }
}

impl Construction for CandidateAnswer {
    fn name(&self) -> &str {
        CandidateAnswer::NAMES[usize::from(!matches!(self, CandidateAnswer::Machine(_)))]
    }

    fn kind(&self) -> Kind {
        Kind::TwoWay
    }

    fn build(&self, automaton: &Automaton) -> Result<Built, BuildError> {
        let alphabet = automaton.alphabet();
        let mut answer = match self {
            CandidateAnswer::Machine(table) => {
                return Ok(Built::from_table_allowing_missing_letters(table, alphabet));
            }
            CandidateAnswer::Automaton { answer, .. } => Answer::clone(answer),
        };
        if answer.given.alphabet().iter().any(|name| name == Automaton::ANY_OTHER_LETTER) {
            let operand = answer.operand();
            let converted = operand.to_automaton(&operand.limits_for_converting())?;
            answer.given = Answer::from(&converted.expand_any_other_letter(alphabet)).given;
        }
        Ok(Built::from_answer(answer, alphabet))
    }

    fn profile(&self) -> Profile {
        let identity = match self {
            CandidateAnswer::Machine(table) => machine_identity(table),
            CandidateAnswer::Automaton { identity, .. } => identity.clone(),
        };
        Profile {
            identity: Some(identity),
            has_a_fixed_answer: true,
            ..Profile::of_automata(self.name(), self.kind())
        }
    }
}

fn identity(what: &str, json: &str) -> String {
    format!("{what} {}", digest(json.as_bytes()))
}

/// Campaigns have stored the identity of a JFLAP machine without its field `takes_any_letter`.
fn machine_identity(table: &Table) -> String {
    if table.names_its_alphabet() {
        return identity("machine", &table.to_json());
    }
    let parts = TableParts { takes_any_letter: false, ..table.parts().clone() };
    identity("machine", &Table::new(parts).to_json())
}

/// Campaigns have stored the identity of the converted automaton, so that is used where it is small.
fn identifying_json(written: &Operands) -> Result<String, FormatError> {
    let operand = &written.list[0];
    let small = Limits {
        table_size: 100_000 + operand.transition_count(),
        memory: 0,
        ..Limits::NO_STATE_OR_TABLE_LIMIT
    };
    match operand.to_automaton(&small) {
        Ok(converted) => Ok(converted.to_json()),
        Err(cut) if was_cut_short() => Err(cut),
        Err(_) => Ok(json::compact(written)),
    }
}
