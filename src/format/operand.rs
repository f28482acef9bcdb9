//! Converting an [`Operand`] to one of the paper's automata, or to other letters.
//!
//! An operand is an automaton or an expression that is kept as it was written, with any ε-moves and
//! any number of initial states. When one of the paper's automata is needed after all, the operand
//! goes through the same conversion as a file does, under the same kind of limits.

use super::draft_builder::DraftBuilder;
use super::{FormatError, Limits, expression};
use crate::model::{Automaton, Letter, NfaExtensions, Operand, restart_work_count};

impl Operand {
    /// Limits under which the conversion may add as many transitions as the default limits allow.
    ///
    /// The operand's own states and transitions do not count against them, since those have passed
    /// whatever limits it was read under.
    pub(crate) fn limits_for_converting(&self) -> Limits {
        Limits {
            // For an automaton, `table_size` is the most transitions.
            table_size: Limits::DEFAULT.table_size + self.transition_count(),
            ..Limits::NO_STATE_OR_TABLE_LIMIT
        }
    }

    /// An automaton for the same language, with one initial state and no ε-move.
    ///
    /// # Errors
    /// If the conversion, which can square the size, goes over `limits` or the thread's deadline.
    pub(crate) fn to_automaton(&self, limits: &Limits) -> Result<Automaton, FormatError> {
        // The deadline is looked at only after a certain amount of work. Counting that from 0 means
        // that a small conversion is never cut short.
        restart_work_count();
        let builder = match self {
            Operand::TwoWay(automaton) => return Ok(automaton.clone()),
            Operand::OneWay(draft) => DraftBuilder::from_one_way(draft, limits)?,
            Operand::Expression(written) => expression::build_automaton(written, limits)?,
        };
        // The result keeps neither ε-moves nor several initial states.
        builder.finish(NfaExtensions::NONE)?.document.into_automaton()
    }

    /// The same operand over `alphabet`, in which the old letter a becomes the letter `image[a]`.
    ///
    /// An automaton loses its transitions on a letter whose image is `None`. An expression that
    /// names such a letter gives `None`.
    pub(crate) fn with_letters_mapped(
        &self,
        alphabet: &[String],
        image: &[Option<Letter>],
    ) -> Option<Self> {
        let draft = match self {
            Operand::OneWay(draft) => draft.clone(),
            Operand::TwoWay(automaton) => automaton.draft(),
            Operand::Expression(written) => {
                return written.with_letters_mapped(alphabet, image).map(Operand::from);
            }
        };
        Some(draft.over_alphabet(alphabet, image).into())
    }
}
