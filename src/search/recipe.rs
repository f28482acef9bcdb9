//! All that decides what input number i is and how it is checked.

use serde::{Deserialize, Serialize};

use crate::automaton::{Automaton, Kind};
use crate::machine::Table;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Recipe {
    /// Which edition of the generators drew the cases. See [`Recipe::GENERATORS`].
    pub generators: u32,
    pub seed: u64,
    pub source: Source,
    /// Narrows the automata that a construction takes to this kind.
    pub kind: Option<Kind>,
    /// Exactly this many states, or else at most `max_states`, or else the subject's default.
    pub states: Option<usize>,
    pub max_states: Option<usize>,
    /// The steps that all the words of one input share.
    pub max_steps: u64,
    /// Whether a proof replaces the words.
    pub all_words: bool,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case", deny_unknown_fields)]
pub(crate) enum Source {
    Generated,
    Uniform,
    Exhaustive { letters: Option<usize> },
    Given { automata: Vec<Automaton>, machines: Vec<Table> },
}

impl Recipe {
    /// Raise it with any change to the cases that a seed gives, so that reports can tell.
    pub const GENERATORS: u32 = 1;
    pub const MAX_STEPS: u64 = 50_000_000;

    pub fn new(seed: u64) -> Self {
        Recipe {
            generators: Recipe::GENERATORS,
            seed,
            source: Source::Generated,
            kind: None,
            states: None,
            max_states: None,
            max_steps: Recipe::MAX_STEPS,
            all_words: false,
        }
    }
}
