//! Small random changes to a word.
//!
//! A word that is close to an accepted one takes the automaton through most of the same run, and
//! yet often has the other verdict. That makes it a better test than a random word. In each
//! function, `letters` is the size of the alphabet.

use crate::model::{Choices, Word};

/// Gives `word` with one letter replaced by another. Half of the time that letter is the first or
/// the last. The empty word stays as it is, and so does a word over a single letter.
pub(crate) fn with_one_letter_changed(
    choices: &mut dyn Choices,
    word: &Word,
    letters: usize,
) -> Word {
    let mut word = word.clone();
    if let Some(last) = word.len().checked_sub(1) {
        let anywhere = choices.between(0, last);
        let index = choices.pick(&[anywhere, anywhere, last, 0]);
        // `between` includes both ends. With a single letter the range is empty, so `between` gives
        // its lower end, and that shift of 1 leads back to the same letter.
        let shift = choices.between(1, letters - 1);
        word[index] = (word[index] + shift) % letters;
    }
    word
}

/// Gives a *near miss* of `word`, which is the word after one random edit. Its verdict is not
/// checked.
pub(super) fn near_miss(choices: &mut dyn Choices, word: &Word, letters: usize) -> Word {
    let mut edited = word.clone();
    let index = choices.between(0, word.len());
    match choices.below(4) {
        // One letter fewer, which puts anything that counts letters off by one.
        0 if index < word.len() => {
            edited.remove(index);
        }
        // One letter more, which does the same in the other direction.
        1 => edited.insert(index, choices.below(letters)),
        // The word twice, so that the run has to go on from where it would have ended.
        2 => edited.extend(word),
        // Another letter in one place. The length stays, so a machine that picks its method by the
        // word's length uses the same one.
        _ => return with_one_letter_changed(choices, word, letters),
    }
    edited
}

/// Gives `word` with one of its letters repeated in place, until it has at least `length` letters.
/// The empty word stays as it is.
pub(super) fn stretched(choices: &mut dyn Choices, word: &Word, length: usize) -> Word {
    let mut word = word.clone();
    if !word.is_empty() {
        let index = choices.below(word.len());
        let repeats = vec![word[index]; length.saturating_sub(word.len())];
        word.splice(index..index, repeats);
    }
    word
}
