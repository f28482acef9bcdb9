//! What to check, with every choice made.

use serde::{Deserialize, Serialize};

use crate::automaton::{Automaton, Kind};
use crate::claim::Claim;
use crate::document::Document;
use crate::machine::Table;

/// All that decides what input number i is, and how it is checked.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Plan {
    /// Which edition of the generators drew the cases. See [`Plan::GENERATORS`].
    pub generators: u32,
    pub seed: u64,
    pub source: Source,
    /// Narrows the automata that a construction takes to this kind.
    pub kind: Option<Kind>,
    /// Exactly this many states, or else at most `max_states`, or else the subject's default.
    pub states: Option<usize>,
    pub max_states: Option<usize>,
    #[serde(default)]
    pub max_letters: Option<usize>,
    /// The first release had no others, and its campaigns go on as they began.
    #[serde(default = "yes")]
    pub plain_names: bool,
    /// The steps that all the words of one input share.
    pub max_steps: u64,
    /// Further steps, for the words that the input needs most.
    #[serde(default)]
    pub reserve: u64,
    /// Whether a proof replaces the words.
    pub all_words: bool,
    /// Whether walks are taken step by step on large inputs too.
    #[serde(default)]
    pub every_step: bool,
    /// The bounds that the user adds to each listed subject.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub claims: Vec<Claim>,
}

fn yes() -> bool {
    true
}

impl Plan {
    /// Raise it with any change to the cases that a seed gives, so that reports can tell.
    pub const GENERATORS: u32 = 3;
}

/// Where the inputs come from.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case", deny_unknown_fields)]
pub(crate) enum Source {
    Generated,
    Uniform,
    Exhaustive { letters: Option<usize> },
    Given(Given),
}

/// The user's inputs, as a campaign's folder holds them.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Given {
    pub automata: Vec<Automaton>,
    pub machines: Vec<Table>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    others: Vec<Document>,
}

impl Given {
    pub fn inputs(&self) -> impl Iterator<Item = Document> + '_ {
        let automata = self.automata.iter().cloned().map(Document::from);
        let machines = self.machines.iter().cloned().map(Document::from);
        automata.chain(machines).chain(self.others.iter().cloned())
    }
}

impl FromIterator<Document> for Given {
    fn from_iter<I: IntoIterator<Item = Document>>(inputs: I) -> Self {
        let mut given = Given::default();
        for input in inputs {
            match input {
                Document::Automaton(automaton) => given.automata.push(automaton),
                Document::Machine(table) => given.machines.push(table),
                other => given.others.push(other),
            }
        }
        given
    }
}
