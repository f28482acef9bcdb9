//! A case written out in a fuzzer's bytes, so that a small change to one is a small change to the other.
//!
//! | bytes | hold |
//! |---|---|
//! | 4 | [`MARK`], which tells this form from bytes that are a generator's choices |
//! | 3 | n − 1, the number of letters less one, and the initial state |
//! | 2 | the final states, as bits |
//! | 1, and 3 for each | the transitions: the source, the symbol with the direction, and the target |
//! | 2, and 1 for each | the letters of the word |
//!
//! Any bytes after the mark are some case, since each number is taken modulo its range.

use arbitrary::Unstructured;

use super::{Choices, SeededChoices, any_automaton, words};
use crate::model::{Automaton, Case, Direction, Draft, Kind, Scanned};

const MARK: [u8; 4] = *b"\xC8en2";
pub(crate) const MOST_STATES: usize = 16;
pub(crate) const MOST_LETTERS: usize = 12;
pub(crate) const MOST_TRANSITIONS: usize = 255;
pub(crate) const LONGEST_WORD: usize = 600;
pub(crate) const MOST_BYTES: usize = 12 + 3 * MOST_TRANSITIONS + LONGEST_WORD;

/// The most bytes that are taken as choices for the generators.
const MOST_CHOICES: usize = 256;

/// The case that is written at the start of `source`. Bytes without the mark are the generators'
/// choices for one with up to `max_states` states, and only those that are used are taken.
pub(crate) fn any_case(
    source: &mut Unstructured,
    kind: Kind,
    max_states: usize,
) -> Case<Automaton> {
    if let Some(case) = read(source, kind) {
        return case;
    }
    let offered = source.len().min(MOST_CHOICES);
    let mut rest = Unstructured::new(source.peek_bytes(offered).unwrap_or_default());
    let choices: &mut dyn Choices = &mut rest;
    let n = choices.between(1, max_states);
    // Some families use up any number of bytes, so those for the word come first.
    let for_the_word = &mut SeededChoices::new(choices.below(1 << 32) as u64, 0);
    let drawn = any_automaton(choices, kind, n);
    let word = words::single(for_the_word, &drawn);
    source.bytes(offered - rest.len()).expect("no more were used than were offered");
    Case { input: drawn.input, word }
}

/// `None` if it is too large.
pub(crate) fn write(Case { input: automaton, word }: &Case<Automaton>) -> Option<Vec<u8>> {
    let (n, letters, transitions) = (automaton.n(), automaton.letters(), automaton.transitions());
    if n > MOST_STATES
        || letters > MOST_LETTERS
        || transitions.len() > MOST_TRANSITIONS
        || word.len() > LONGEST_WORD
    {
        return None;
    }
    let finals = automaton.finals().fold(0, |bits, state| bits | 1 << state);
    let mut numbers = vec![n - 1, letters - 1, automaton.initial(), finals % 256, finals / 256];
    numbers.push(transitions.len());
    for t in transitions {
        numbers.extend([t.from, 2 * t.read.column(letters) + t.direction as usize, t.to]);
    }
    numbers.extend([word.len() % 256, word.len() / 256]);
    numbers.extend(word);
    Some(MARK.into_iter().chain(numbers.into_iter().map(|number| number as u8)).collect())
}

/// Takes a case from `source`, if that starts with the mark. Transitions that `kind` forbids are left out.
fn read(source: &mut Unstructured, kind: Kind) -> Option<Case<Automaton>> {
    source.peek_bytes(MARK.len()).filter(|start| *start == MARK)?;
    source.bytes(MARK.len()).ok()?;
    let mut next = || source.bytes(1).map_or(0, |byte| usize::from(byte[0]));
    let (n, letters) = (next() % MOST_STATES + 1, next() % MOST_LETTERS + 1);
    let letters = if kind == Kind::Unary { 1 } else { letters };
    let mut draft = Draft::new(kind.is_two_way(), n, letters);
    draft.set_initial(next() % n);
    let finals = next() + 256 * next();
    draft.finals = (0..n).map(|state| finals >> state & 1 == 1).collect();
    for _ in 0..next() {
        let (from, how, to) = (next() % n, next(), next() % n);
        let read = Scanned::all(letters).nth(how / 2 % (letters + 2))?;
        draft.add(from, read, [Direction::Left, Direction::Right][how % 2], to);
    }
    let length = (next() + 256 * next()) % (LONGEST_WORD + 1);
    Some(Case {
        word: (0..length).map(|_| next() % letters).collect(),
        input: draft.finish_as(kind),
    })
}
