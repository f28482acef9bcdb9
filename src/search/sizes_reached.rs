//! How large the inputs were that a search has really checked.
//!
//! A long search draws larger and larger inputs, but drawing an input shows nothing if all its runs
//! are then given up. So an input counts here only once something was checked on it to the end: the
//! verdict of one word, one start configuration of a step of a proof, or a proof on all words.

use serde::Serialize;

use super::findings::Findings;

/// The sizes of the inputs on which something was checked. Each is 0 if there was no such input.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
pub(crate) struct SizesReached {
    /// The largest n such that an input was checked for each number of states from 1 to n.
    pub every_n_up_to: usize,
    /// The most states of an input.
    pub most_states: usize,
    /// The most letters of an input.
    pub most_letters: usize,
    /// The length of the longest word on which a machine was compared with its reference. A proof
    /// covers all words, and does not count here.
    pub longest_word: usize,
}

impl Findings {
    /// How large the subject's checked inputs were.
    pub(crate) fn sizes_reached(&self) -> SizesReached {
        // Neither of the checklist's two records has every input. `compared`, which has the largest
        // sizes among the cases that were compared with their reference, lacks the inputs that were
        // only proved. The counts by size, `tally.sizes`, lack the inputs whose runs were all given
        // up at first, and ended only in a second try with a larger budget.
        let compared = self.evidence().compared;
        let mut reached = SizesReached {
            every_n_up_to: 0,
            most_states: compared.most_states,
            most_letters: compared.most_letters,
            longest_word: compared.longest_word,
        };

        // `checked` counts the inputs of a size on which something was compared or proved.
        let checked_sizes = self.checklist.tally.sizes.iter().filter(|(_, size)| size.checked > 0);
        // The sizes come in increasing order of states, so this loop stops at the first gap.
        for (&states, _) in checked_sizes.clone() {
            if states != reached.every_n_up_to + 1 {
                break;
            }
            reached.every_n_up_to = states;
        }
        for (&states, size) in checked_sizes {
            reached.most_states = reached.most_states.max(states);
            reached.most_letters = reached.most_letters.max(size.most_letters);
        }
        reached
    }
}
