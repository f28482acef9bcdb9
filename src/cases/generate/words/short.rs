//! Short words over an alphabet. They are cheap to run, and suit any input.

use itertools::{Itertools, iproduct};

use crate::model::{Choices, Word};

/// The most letters in a word of [`short_words`]. Only a tiny alphabet gets that far.
const LONGEST_SHORT_WORD: usize = 10;

/// Every word over an alphabet of `letters` letters, up to some length, shortest first.
///
/// That length is the greatest at which there are at most `most_words` words in all, and is at most
/// [`LONGEST_SHORT_WORD`]. The empty word is always there.
pub(crate) fn short_words(letters: usize, most_words: usize) -> Vec<Word> {
    let mut words = vec![Word::new()];
    // The indices in `words` of the longest words so far.
    let mut longest = 0..1;
    for _ in 0..LONGEST_SHORT_WORD {
        if words.len() + longest.len() * letters > most_words {
            break;
        }
        let first_new = words.len();
        for (index, letter) in iproduct!(longest, 0..letters) {
            words.push([&words[index][..], &[letter]].concat());
        }
        longest = first_new..words.len();
    }
    words
}

/// Up to 15 of the shortest words, and one random word of each length from 4 to 12. No word comes
/// twice.
pub(crate) fn short_and_longer(choices: &mut dyn Choices, letters: usize) -> Vec<Word> {
    let longer = (4..=12).map(|length| choices.word(letters, length));
    short_words(letters, 15).into_iter().chain(longer).unique().collect()
}
