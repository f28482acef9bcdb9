//! What one machine does on all words.
//!
//! A proof that holds a machine to no language but its [own](crate::oracle::Language::Own) still
//! goes through every run. A [`MachineSurvey`] keeps what that shows: how each run ends, and the
//! most that any run uses.

use std::sync::Arc;

use crate::model::Word;
use crate::oracle::RunNfa;

/// Exact facts about the runs of one machine on all words.
#[derive(Clone, Debug)]
pub(crate) struct MachineSurvey {
    /// How the run on each word ends.
    pub runs: Arc<RunNfa>,
    /// A shortest word whose run goes on for ever, or `None` if the machine halts on every word.
    pub endless_word: Option<Word>,
    /// The most visits to one cell.
    pub visits: MostUsed,
    /// The most blanks that one run overwrites.
    pub blanks: MostUsed,
}

/// The most of something that any run uses.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct MostUsed {
    /// The amount, or `None` if an endless run uses an unbounded amount.
    pub amount: Option<u64>,
    /// A word whose run uses that much.
    pub word: Word,
}
