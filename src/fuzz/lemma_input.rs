//! The bytes of the fuzz target `lemmas`.
//!
//! They stand for a *case*: an input for one of the lemmas, with a word. The bytes are used as the
//! random choices of the lemmas' generators, so every string of bytes stands for some case. The
//! first byte picks the type of the input, and the fuzzer then picks one of the lemmas that take
//! that type.
//!
//! The input is drawn from the front of the bytes, and the word from their end, backwards. So a
//! change to the input's bytes leaves the word's choices alone, and the other way round.

use arbitrary::Unstructured;

use crate::cases::generate::{self, Choices, lemmas};
use crate::model::{Case, Document, Kind};

/// The word is drawn from the last half of the bytes, but from no more than this many.
const MOST_BYTES_FOR_THE_WORD: usize = 48;
/// The most states of a drawn machine or automaton. Cases are kept small, since a fuzzer learns
/// more from many short runs than from a long one.
const MOST_STATES: usize = 4;
/// The most letters in the word of a drawn machine or automaton.
const LONGEST_WORD: usize = 12;

/// What the input of a case is.
#[derive(Clone, Copy)]
enum LemmaInputType {
    /// A small Turing machine. One `for_lemma_1` claims a bound on its visits, which Lemma 1 needs,
    /// and may have end-markers. Any other is meant for Lemma 2, and has no end-markers, since that
    /// lemma allows none.
    Machine { for_lemma_1: bool },
    /// The moves of a 2NFA on one letter, for Lemma 3. The case's word is the bits of the tables γ
    /// and τ that the lemma must update.
    Moves,
    /// A whole 2NFA, on which Lemma 3's update is tested inside Theorem 1's machine.
    TwoWayAutomaton,
}

/// The type of input for each value of the first choice. A type that comes twice is twice as
/// likely. A change to the order would change what the inputs in a stored corpus stand for.
const INPUT_TYPES: [LemmaInputType; 5] = [
    LemmaInputType::Machine { for_lemma_1: true },
    LemmaInputType::Machine { for_lemma_1: false },
    LemmaInputType::Moves,
    LemmaInputType::TwoWayAutomaton,
    LemmaInputType::Machine { for_lemma_1: false },
];

/// The case that `bytes` stand for.
pub(super) fn lemma_case(bytes: &[u8]) -> Case {
    let word_byte_count = (bytes.len() / 2).min(MOST_BYTES_FOR_THE_WORD);
    let (input_bytes, word_bytes) = bytes.split_at(bytes.len() - word_byte_count);
    let word_bytes: Vec<_> = word_bytes.iter().rev().copied().collect();
    draw_case(&mut Unstructured::new(input_bytes), &mut Unstructured::new(&word_bytes))
}

/// Draws a case, with one source of choices for its input and another for its word.
fn draw_case(input_choices: &mut dyn Choices, word_choices: &mut dyn Choices) -> Case {
    let input_type = input_choices.pick(&INPUT_TYPES);
    let n = input_choices.between(1, MOST_STATES);
    // `Moves` ignores the length. To skip this draw for it would change what the inputs in a stored
    // corpus stand for.
    let length = word_choices.between(0, LONGEST_WORD);

    let input: Document = match input_type {
        LemmaInputType::Machine { for_lemma_1 } => {
            lemmas::machine(input_choices, n, for_lemma_1).into()
        }
        LemmaInputType::Moves => {
            let input = Document::Moves(lemmas::moves(input_choices, n));
            return Case { input, word: lemmas::tables(word_choices, n) };
        }
        LemmaInputType::TwoWayAutomaton => {
            generate::any_automaton(input_choices, Kind::TwoWay, n).input.into()
        }
    };
    let word = word_choices.word(input.alphabet().len(), length);
    Case { input, word }
}
