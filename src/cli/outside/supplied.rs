//! The construction that the user supplies with `--command` or `--against`, ready to be checked.
//!
//! `--command` names a program that makes a result for each input. `--against` names a file with
//! one finished machine, automaton or expression, the *candidate*.
//!
//! The library checks *subjects* on *inputs*. This file makes the subject for a supplied
//! construction, and makes its input from the automata in the user's files.

use std::path::{Path, PathBuf};

use itertools::Itertools;

use super::letters::describe_missing_letters;
use super::operation::OperationOptions;
use super::shell_command::command_as_subject;
use crate::check::AnySubject;
use crate::cli::result::ReadResult;
use crate::cli::terminal;
use crate::format::{FormatError, path_for_messages};
use crate::model::{Automaton, Document, Kind, Table};
use crate::subjects::{CandidateAnswer, CommandConstruction, Routine};

/// The user's own construction. A subject borrows from it, so it must outlive the checks.
pub(crate) enum SuppliedConstruction {
    /// The program of `--command`.
    Command(Box<SuppliedCommand>),
    /// The machine or the automaton of `--against`, and the file that it came from. It counts as a
    /// construction that gives this one answer to every input.
    Candidate { answer: CandidateAnswer, file: PathBuf },
}

/// The program of `--command`, with the options that say what it is sent and must compute.
pub(crate) struct SuppliedCommand {
    pub(super) construction: CommandConstruction,
    pub(super) options: OperationOptions,
    /// The kind of automaton that `--kind` says the program takes, or `None` if the user gave none.
    pub(super) kind: Option<Kind>,
}

impl SuppliedCommand {
    /// Whether the program must be checked as a [`Routine`]. Otherwise it is a plain
    /// [`Construction`](crate::Construction), which takes one automaton with no ε-moves and one
    /// initial state, and keeps its language.
    fn is_a_routine(&self) -> bool {
        // `are_default` means that the user gave no `--operation`, and no option such as
        // `--epsilon-moves` that changes what the program is sent.
        self.kind == Some(Kind::Regex) || !self.options.are_default()
    }

    /// The program as a routine, which may compute an operation such as union, and may take
    /// expressions, or automata with features such as ε-moves.
    pub(super) fn routine(&self) -> Routine<'_> {
        let mut routine = Routine::of_command(&self.construction, self.options.operation());
        if let Some(kind) = self.kind {
            routine = routine.on(kind);
        }
        routine.with_features(self.options.features())
    }
}

impl SuppliedConstruction {
    /// The subject to hand to a search, to the prover or to the shrinker.
    pub fn subject(&self) -> AnySubject<'_> {
        match self {
            SuppliedConstruction::Command(command) if command.is_a_routine() => {
                command.routine().into()
            }
            SuppliedConstruction::Command(command) => command_as_subject(&command.construction),
            SuppliedConstruction::Candidate { answer, .. } => {
                let mut subject = answer.subject();
                // A machine's file may claim to be right only from some length on, its
                // `agrees_from`. A candidate must not excuse itself on short words in that way.
                subject.is_held_to_all_words = true;
                // A search may just sample words for a machine. An automaton or an expression
                // counts as right only once it is proved to have the input's language.
                subject.must_be_proved = !matches!(answer, CandidateAnswer::Machine(_));
                subject
            }
        }
    }

    /// As [`SuppliedConstruction::subject`], for `hennie prove`, which grades the file of
    /// `--against` as an answer.
    pub fn subject_to_prove(&self) -> AnySubject<'_> {
        let mut subject = self.subject();
        subject.is_graded = matches!(self, SuppliedConstruction::Candidate { .. });
        subject
    }

    /// How many automata make one input: two for an operation such as union, and otherwise one.
    pub fn arity(&self) -> usize {
        match self {
            SuppliedConstruction::Command(command) => command.options.operation().arity(),
            SuppliedConstruction::Candidate { .. } => 1,
        }
    }

    /// Makes one input for the [subject](Self::subject) from `documents`, which must not be empty.
    /// The first of them came from `file`, which messages name.
    ///
    /// A routine takes the documents together as its operands. Anything else takes the first
    /// document, and for a candidate that automaton or machine gets the candidate's letters too.
    ///
    /// # Errors
    /// If a routine gets the wrong number or the wrong kind of operands.
    pub fn make_input(&self, documents: &[Document], file: &Path) -> ReadResult<Document> {
        match self {
            SuppliedConstruction::Command(command) if command.is_a_routine() => {
                let operands = command
                    .routine()
                    .operands(documents)
                    .map_err(|why| FormatError::new(why).in_file(file))?;
                if !command.options.features().two_alphabets {
                    note_joined_alphabets(documents, file);
                }
                Ok(operands.into())
            }
            SuppliedConstruction::Command(_) => Ok(documents[0].clone()),
            SuppliedConstruction::Candidate { answer, file: answer_file } => {
                // The candidate and the input are compared on the letters of both.
                let widened: Document = match &documents[0] {
                    Document::Automaton(automaton) => {
                        let widened = answer.add_its_letters_to(automaton);
                        note_missing_letters(file, automaton.alphabet(), widened.alphabet());
                        widened.into()
                    }
                    Document::Machine(machine) => {
                        on_the_letters_of_both(machine, answer, file).into()
                    }
                    other => return Ok(other.clone()),
                };
                if let Some(alphabet) = answer.alphabet() {
                    note_missing_letters(answer_file, alphabet, widened.alphabet());
                }
                Ok(widened)
            }
        }
    }
}

/// Prints a note if the two operands in `documents` have different alphabets, and so are not sent
/// as they are. The first of them came from `file`.
fn note_joined_alphabets(documents: &[Document], file: &Path) {
    if !documents.iter().map(Document::alphabet).all_equal() {
        let file = path_for_messages(file);
        terminal::note(&format!(
            "{file}: the command gets it and the other operand over the letters of both. \
             To send each with its own, give --two-alphabets"
        ));
    }
}

/// The `machine` from `file`, with the letters on which it is compared with the candidate `answer`.
fn on_the_letters_of_both(machine: &Table, answer: &CandidateAnswer, file: &Path) -> Table {
    let Some(answer_letters) = answer.alphabet() else { return machine.clone() };
    if !machine.names_its_alphabet() {
        // A JFLAP file names no input alphabet, so its machine takes the other side's letters.
        return machine.with_only_the_letters(answer_letters);
    }
    let Some(letters) = describe_missing_letters(answer_letters, machine.alphabet()) else {
        return machine.clone();
    };
    let file = path_for_messages(file);
    terminal::note(&format!(
        "{file} lacks {letters}, so it gets two more states that reject every word that has one"
    ));
    machine.rejecting_further_letters(answer_letters)
}

/// Prints a note if the automaton or the machine in `file`, which has `alphabet`, lacks some of
/// `all_letters`. An alphabet that has the wildcard for any other letter lacks none.
fn note_missing_letters(file: &Path, alphabet: &[String], all_letters: &[String]) {
    if alphabet.iter().any(|letter| letter == Automaton::ANY_OTHER_LETTER) {
        return;
    }
    if let Some(letters) = describe_missing_letters(all_letters, alphabet) {
        let file = path_for_messages(file);
        terminal::note(&format!("{file} lacks {letters}, so it rejects every word that has one"));
    }
}
