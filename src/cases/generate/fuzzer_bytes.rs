//! Turns a fuzzer's bytes into a case, which is an automaton with one word, and back.
//!
//! Bytes that start with [`MAGIC_PREFIX`] spell a case out field by field, so that a small change
//! to the bytes is a small change to the case. Any other bytes serve as the generators'
//! [`Choices`].
//!
//! | bytes | hold |
//! |---|---|
//! | 4 | [`MAGIC_PREFIX`] |
//! | 1 | the number of states, less one |
//! | 1 | the number of letters, less one |
//! | 1 | the initial state |
//! | 2 | the final states, with bit q for state q |
//! | 1 | the number of transitions |
//! | 3 for each transition | its source, its label and its target |
//! | 2 | the length of the word |
//! | 1 for each letter | the word |
//!
//! A number of two bytes has its low byte first. A transition's *label* is twice its symbol's place
//! in ⊢, a, b, …, ⊣, plus 1 if it moves right.
//!
//! Any bytes after the prefix are some case, since each number is taken modulo its range, and
//! missing bytes count as 0.

use arbitrary::Unstructured;

use super::ordinary::any_automaton;
use super::words;
use crate::model::{Automaton, Case, Choices, Direction, Draft, Kind, Scanned, SeededChoices};

/// Tells bytes that spell a case out from bytes that are the generators' choices.
const MAGIC_PREFIX: [u8; 4] = *b"\xC8en2";

/// The most states of a case that is spelt out. Its final states have to fit in two bytes.
pub(crate) const MOST_STATES: usize = 16;
/// The most letters in the alphabet of such a case.
pub(crate) const MOST_LETTERS: usize = 12;
/// The most transitions of such a case. Their number has to fit in one byte.
pub(crate) const MOST_TRANSITIONS: usize = 255;
/// The most letters in the word of such a case.
pub(crate) const LONGEST_WORD: usize = 600;

/// How many bytes an encoded case takes, apart from its transitions and its word.
const FIXED_BYTES: usize = 12;
/// The most bytes that one case takes.
pub(crate) const MOST_BYTES: usize = FIXED_BYTES + 3 * MOST_TRANSITIONS + LONGEST_WORD;

/// The most bytes that are taken as choices for the generators.
const MOST_CHOICE_BYTES: usize = 256;

/// Takes a case from the start of `source`, and leaves the bytes that it did not use.
///
/// Bytes without the prefix are the generators' choices, for a case with up to `max_states` states.
/// That limit does not apply to a case that is spelt out.
pub(crate) fn take_case(
    source: &mut Unstructured,
    kind: Kind,
    max_states: usize,
) -> Case<Automaton> {
    if let Some(case) = read(source, kind) {
        return case;
    }

    // The generators get a view of the first bytes, so that they cannot use up all of `source`.
    let offered = source.len().min(MOST_CHOICE_BYTES);
    let mut view = Unstructured::new(source.peek_bytes(offered).unwrap_or_default());
    let case = draw_case(&mut view, kind, max_states);
    let used = offered - view.len();
    source.bytes(used).expect("no more were used than were offered");
    case
}

fn draw_case(choices: &mut dyn Choices, kind: Kind, max_states: usize) -> Case<Automaton> {
    let n = choices.between(1, max_states);
    // Some families of automata use up any number of bytes. So the word gets a random stream of its
    // own, whose seed is taken before the automaton is drawn.
    let seed = choices.below(1 << 32) as u64;
    let stream_number = 0;
    let mut word_choices = SeededChoices::new(seed, stream_number);
    let drawn = any_automaton(choices, kind, n);
    let word = words::single(&mut word_choices, &drawn);
    Case { input: drawn.input, word }
}

/// Spells `case` out, or gives `None` if it is too large for that.
pub(crate) fn write(case: &Case<Automaton>) -> Option<Vec<u8>> {
    let Case { input: automaton, word } = case;
    let n = automaton.n();
    let letters = automaton.letters();
    let transitions = automaton.transitions();
    if n > MOST_STATES
        || letters > MOST_LETTERS
        || transitions.len() > MOST_TRANSITIONS
        || word.len() > LONGEST_WORD
    {
        return None;
    }

    // Each of these numbers fits in one byte.
    let mut numbers = vec![n - 1, letters - 1, automaton.initial()];
    let final_bits = automaton.finals().fold(0, |bits, state| bits | 1 << state);
    numbers.extend([final_bits % 256, final_bits / 256]);
    numbers.push(transitions.len());
    for transition in transitions {
        let place_of_symbol = transition.read.column(letters);
        let label = 2 * place_of_symbol + transition.direction as usize;
        numbers.extend([transition.from, label, transition.to]);
    }
    numbers.extend([word.len() % 256, word.len() / 256]);
    numbers.extend(word);

    let mut bytes = MAGIC_PREFIX.to_vec();
    bytes.extend(numbers.into_iter().map(|number| number as u8));
    Some(bytes)
}

/// Takes a case that is spelt out from `source`. Transitions that an automaton of this `kind`
/// cannot have are left out, such as a left move in a 1NFA, or a DFA's second move from one state
/// on one letter. If `source` does not start with the prefix, this takes nothing and gives `None`.
fn read(source: &mut Unstructured, kind: Kind) -> Option<Case<Automaton>> {
    if source.peek_bytes(MAGIC_PREFIX.len())? != MAGIC_PREFIX {
        return None;
    }
    source.bytes(MAGIC_PREFIX.len()).ok()?;

    let n = take_byte(source) % MOST_STATES + 1;
    let written_letters = take_byte(source) % MOST_LETTERS + 1;
    let letters = if kind == Kind::Unary { 1 } else { written_letters };
    let mut draft = Draft::new(kind.is_two_way(), n, letters);
    draft.set_initial(take_byte(source) % n);
    let final_bits = take_two_bytes(source);
    draft.finals = (0..n).map(|state| final_bits >> state & 1 == 1).collect();

    for _ in 0..take_byte(source) {
        let from = take_byte(source) % n;
        let label = take_byte(source);
        let to = take_byte(source) % n;
        let read = Scanned::all(letters).nth(label / 2 % (letters + 2))?;
        let direction = [Direction::Left, Direction::Right][label % 2];
        draft.add(from, read, direction, to);
    }

    let length = take_two_bytes(source) % (LONGEST_WORD + 1);
    let word = (0..length).map(|_| take_byte(source) % letters).collect();
    // Finishing the draft is what drops the transitions that `kind` cannot have.
    Some(Case { input: draft.finish_as(kind), word })
}

/// Takes the next byte, or gives 0 if none is left.
fn take_byte(source: &mut Unstructured) -> usize {
    source.bytes(1).map_or(0, |byte| usize::from(byte[0]))
}

/// Takes a number of two bytes, of which the low one comes first.
fn take_two_bytes(source: &mut Unstructured) -> usize {
    let low = take_byte(source);
    let high = take_byte(source);
    low + 256 * high
}
