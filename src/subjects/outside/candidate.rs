//! One fixed machine or automaton, to be compared with an input that is known to be right.
//!
//! The user names its file with `--against FILE`, and it is called the *candidate*. The checks take
//! only constructions, so the candidate poses as a [`Construction`] that gives the same answer to
//! every input.

use super::candidate_identity::{identity_from_json, json_for_identity, machine_identity};
use crate::construction::{BuildError, Built, Construction, Profile};
use crate::format::{FormatError, ParsedFile, json};
use crate::model::{Answer, Automaton, Document, Kind, Table};

/// The construction that gives the same answer, the candidate, to every automaton.
///
/// The two alphabets may differ. The candidate rejects a word with a letter that it lacks, unless
/// it has the wildcard [`Automaton::ANY_OTHER_LETTER`], a letter that stands for all the letters
/// that its alphabet does not name. Only words over the automaton's letters are compared, so to
/// cover the candidate's further letters too, first pass the automaton through
/// [`CandidateAnswer::add_its_letters_to`].
#[derive(Clone, Debug)]
pub(crate) enum CandidateAnswer {
    /// A Turing machine. Besides its language, the checks cover the rules that each row must obey,
    /// such as not overwriting an end-marker, and the claims in its table.
    Machine(Table),
    /// An automaton or a regular expression.
    Automaton {
        /// The candidate exactly as its file has it, so that a claim such as `deterministic` is
        /// about what its author wrote.
        answer: Box<Answer>,
        /// The text for [`Profile::identity`]. Computing it may take a conversion of the automaton,
        /// so that is done only once.
        identity: String,
    },
}

impl CandidateAnswer {
    /// What reports and archives call a candidate that is a machine.
    const MACHINE_NAME: &'static str = "the machine";

    /// What reports and archives call a candidate that is an automaton or an expression.
    const AUTOMATON_NAME: &'static str = "the other automaton";

    /// Every name that a candidate can have in reports and archives.
    pub const NAMES: [&'static str; 2] = [Self::MACHINE_NAME, Self::AUTOMATON_NAME];

    /// The candidate that `file` holds.
    ///
    /// The file's [`Reader`](crate::format::Reader) must have been set to keep ε-moves, several
    /// initial states and expressions as they are, and not to convert them to a *plain* automaton,
    /// which has one initial state and no ε-move.
    pub fn from_parsed_file(file: &ParsedFile) -> Result<Self, FormatError> {
        if let Document::Machine(table) = &file.document {
            return Ok(CandidateAnswer::Machine(table.clone()));
        }
        let answer = Box::new(file.to_answer()?);
        let json = match &file.document {
            Document::Operands(unconverted) => json_for_identity(unconverted)?,
            // This is the line of JSON that an outside command would be sent.
            plain_automaton => json::document_as_sent(plain_automaton),
        };
        Ok(CandidateAnswer::Automaton { answer, identity: identity_from_json("automaton", &json) })
    }

    /// The names of the candidate's letters, or `None` for a machine that takes any letter.
    pub fn alphabet(&self) -> Option<&[String]> {
        match self {
            CandidateAnswer::Machine(table) if table.names_its_alphabet() => Some(table.alphabet()),
            CandidateAnswer::Machine(_) => None,
            CandidateAnswer::Automaton { answer, .. } => Some(answer.output.alphabet()),
        }
    }

    /// The candidate as the result for an input with this `alphabet`, to which its letters are
    /// matched by name.
    pub(super) fn over(&self, alphabet: &[String]) -> Result<Built, BuildError> {
        match self {
            CandidateAnswer::Machine(table) => {
                Ok(Built::from_table_allowing_missing_letters(table, alphabet))
            }
            CandidateAnswer::Automaton { answer, .. } => {
                Ok(Built::from_answer(with_wildcard_expanded(answer, alphabet)?, alphabet))
            }
        }
    }

    /// A copy of `automaton` whose alphabet also has the candidate's further letters, after its
    /// own. Its language stays the same.
    pub fn add_its_letters_to(&self, automaton: &Automaton) -> Automaton {
        let both_alphabets = [automaton.alphabet(), self.alphabet().unwrap_or_default()].concat();
        automaton.expand_any_other_letter(&both_alphabets)
    }
}

impl From<Table> for CandidateAnswer {
    fn from(table: Table) -> Self {
        CandidateAnswer::Machine(table)
    }
}

impl Construction for CandidateAnswer {
    fn name(&self) -> &str {
        match self {
            CandidateAnswer::Machine(_) => Self::MACHINE_NAME,
            CandidateAnswer::Automaton { .. } => Self::AUTOMATON_NAME,
        }
    }

    /// The 2NFAs include every other kind of automaton, so the candidate takes any input.
    fn kind(&self) -> Kind {
        Kind::TwoWay
    }

    fn build(&self, automaton: &Automaton) -> Result<Built, BuildError> {
        self.over(automaton.alphabet())
    }

    fn profile(&self) -> Profile {
        let identity = match self {
            CandidateAnswer::Machine(table) => machine_identity(table),
            CandidateAnswer::Automaton { identity, .. } => identity.clone(),
        };
        Profile {
            identity: Some(identity),
            // The candidate is not meant for a smaller automaton, so only the word of a failure is
            // shrunk.
            has_a_fixed_answer: true,
            ..Profile::of_automata(self.name(), self.kind())
        }
    }
}

/// A copy of `answer` in which each letter of `alphabet` that it lacks has the moves of its
/// wildcard, [`Automaton::ANY_OTHER_LETTER`]. An answer without the wildcard is copied as it is.
fn with_wildcard_expanded(answer: &Answer, alphabet: &[String]) -> Result<Answer, FormatError> {
    let mut expanded = answer.clone();
    if answer.output.alphabet().iter().any(|name| name == Automaton::ANY_OTHER_LETTER) {
        let operand = answer.operand();
        let converted = operand.to_automaton(&operand.limits_for_converting())?;
        // Only `output`, the automaton itself, is replaced. Claims about its size, or that it is
        // deterministic, are still checked against the file as it was written.
        expanded.output = Answer::from(&converted.expand_any_other_letter(alphabet)).output;
    }
    Ok(expanded)
}
