//! How large the inputs were that a search has really checked.

use serde::Serialize;

use super::findings::Findings;

/// The sizes that a search has reached. An input counts once a verdict, a start or a proof of it was checked.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
pub(crate) struct SizesReached {
    /// Each number of states from 1 to this one has had an input.
    pub every_n_up_to: usize,
    /// The most states of an input.
    pub most_states: usize,
    /// The most letters of an input.
    pub most_letters: usize,
    /// The longest word that was compared. A proof covers all words, and does not count here.
    pub longest_word: usize,
}

impl Findings {
    /// How large its inputs were.
    pub(crate) fn sizes_reached(&self) -> SizesReached {
        let (tally, compared) = (&self.checklist.tally, self.evidence().compared);
        let checked = || tally.sizes.iter().filter(|(_, size)| size.checked > 0);
        // A word that ended only on its second try counts in `compared`, and not among the sizes.
        SizesReached {
            every_n_up_to: checked().zip(1..).take_while(|((n, _), next)| *n == next).count(),
            most_states: checked().map(|(&n, _)| n).fold(compared.most_states, usize::max),
            most_letters: checked()
                .map(|(_, size)| size.most_letters)
                .fold(compared.most_letters, usize::max),
            longest_word: compared.longest_word,
        }
    }
}
