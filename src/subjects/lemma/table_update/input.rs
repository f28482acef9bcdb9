//! The input of the test of Lemma 3, and how it is stored and shrunk.
//!
//! Lemma 3 updates the tables (γ, τ) of a prefix z to those of zσ. The update is tested both alone
//! and inside Theorem 1's machine, and the variant of the input says which.

use crate::cases::shrink::{self, SmallerCases};
use crate::check::Input;
use crate::model::{Automaton, Case, Document};

/// What the machine under test is built from.
#[derive(Clone)]
pub(crate) enum TableUpdateInput {
    /// The update alone, for one symbol σ.
    ///
    /// The automaton is a 2NFA with a single letter, and only holds the moves on σ. The word of a
    /// case is no word of that automaton: it is the n + n² bits of γ and τ before the update.
    Alone(Automaton),
    /// The update inside Theorem 1's machine for this automaton. The word of a case is an ordinary
    /// word over the automaton's letters.
    InWindow(Automaton),
}

impl Input for TableUpdateInput {
    fn to_document(&self) -> Document {
        match self {
            TableUpdateInput::Alone(moves) => Document::Moves(moves.clone()),
            TableUpdateInput::InWindow(automaton) => Document::Automaton(automaton.clone()),
        }
    }

    fn from_document(document: &Document) -> Option<Self> {
        match document {
            Document::Moves(moves) => Some(TableUpdateInput::Alone(moves.clone())),
            other => other.as_automaton().cloned().map(TableUpdateInput::InWindow),
        }
    }

    /// The smaller cases that the shrinker tries in this `pass`, or `None` if there is no such
    /// pass. A *pass* is one group of edits, and the passes are numbered from 0. The cases keep the
    /// variant of `case`. The update alone has only pass 0.
    fn smaller(case: &Case<Self>, pass: usize) -> Option<SmallerCases<Self>> {
        match &case.input {
            TableUpdateInput::Alone(_) if pass > 0 => None,
            TableUpdateInput::Alone(moves) => {
                let unwrapped = Case { input: moves.clone(), word: case.word.clone() };
                let smaller = shrink::moves::smaller(&unwrapped);
                Some(Box::new(smaller.map(|case| case.map(TableUpdateInput::Alone))))
            }
            TableUpdateInput::InWindow(automaton) => {
                let unwrapped = Case { input: automaton.clone(), word: case.word.clone() };
                let smaller = Automaton::smaller(&unwrapped, pass)?;
                Some(Box::new(smaller.map(|case| case.map(TableUpdateInput::InWindow))))
            }
        }
    }
}
