//! Drawing an automaton, and the words to try on it, as a [`Draw`] asks. That is a search's
//! *request* for one input, together with the choices to draw it from.
//!
//! The generators themselves are in [`crate::cases::generate`]. This file only picks the right ones
//! for a request. It serves every subject whose inputs are made from automata: the constructions,
//! and also some lemmas and routines.
//!
//! A few requests have a [`Boundary`], which says in what way the input is to be unusually large:
//! in its states, its letters or the length of its words.

use itertools::Itertools;

use super::draw::{Draw, InputOrigin};
use crate::cases::generate::words::{self, DrawnWords};
use crate::cases::generate::{self, Boundary, Drawn, large, names, needed, uniform};
use crate::model::{Claims, Kind, Word};

/// An automaton that is drawn to be unusually large has this many letters, or as near to that as
/// the request allows. A request for a large alphabet allows only the number that it asks for.
const LETTERS_OF_A_LARGE_AUTOMATON: usize = 2;

/// An automaton of the kind and the size that `draw` wants. If it names no kind, that is a 2NFA.
/// The result also has its *witnesses*, which are the words that it was designed for.
pub(crate) fn draw_automaton(draw: &mut Draw) -> Drawn {
    let kind = draw.kind.unwrap_or(Kind::TwoWay);
    let n = draw.states;
    let alphabet_sizes = draw.alphabet_sizes();
    let mut drawn = match (draw.origin, draw.boundary) {
        // `--uniform` asks for plain random automata, as a baseline for the other generators.
        (InputOrigin::Uniform, _) => {
            Drawn::new(uniform::automaton(draw.choices, kind, n, alphabet_sizes))
        }
        (_, Some(Boundary::States(_) | Boundary::Letters(_))) => {
            let letters = alphabet_sizes.nearest_to(LETTERS_OF_A_LARGE_AUTOMATON, kind);
            large::single_cycle(draw.choices, kind, n, letters)
        }
        // This automaton has many states too, but in layers, so that its runs meet and part.
        (_, Some(Boundary::Layered(_))) => {
            let letters = alphabet_sizes.nearest_to(LETTERS_OF_A_LARGE_AUTOMATON, kind);
            large::layered(draw.choices, kind, n, letters)
        }
        _ => generate::automaton(draw.choices, kind, n, alphabet_sizes),
    };

    // A request for unusual names of states and letters has a second source of chance for them.
    if let Some(name_choices) = &mut draw.name_choices {
        drawn.input = names::renamed(*name_choices, &drawn.input);
    }
    drawn
}

/// The words to try on the automaton `drawn`, whose machine makes these `claims`.
///
/// They are of two sorts. The few *needed* words are run first and may take the whole budget, and
/// the others share what is left. No word is of both sorts.
pub(crate) fn words_for_automaton(drawn: &Drawn, draw: &mut Draw, claims: Claims) -> DrawnWords {
    if draw.origin == InputOrigin::Uniform {
        return DrawnWords::new(uniform::words(draw.choices, &drawn.input));
    }

    let mut needed_words: Vec<Word> = Vec::new();
    let mut drawn_words = match draw.boundary {
        None | Some(Boundary::Length(_)) => {
            words::draw(draw.choices, drawn, claims.agrees_from, draw.max_ordinary_word_length)
        }
        // The automaton is unusually large, so only a few words can be afforded. Its witnesses go
        // first. The machine claims to be right only from the length `agrees_from` on, so a shorter
        // witness could show no wrong verdict.
        Some(_) => {
            let long_enough =
                drawn.witnesses.iter().filter(|word| word.len() >= claims.agrees_from);
            needed_words.extend(long_enough.cloned());
            DrawnWords::new(words::few(draw.choices, drawn))
        }
    };
    // Each of these two calls looks for an accepted and a rejected word in each of some ranges of
    // lengths. The ranges of the first are `length` alone, and the greater lengths below twice
    // that. Those of the second are the ranges in which the machine works in one way.
    if let Some(length) = draw.long_word_length {
        needed_words.extend(needed::long(draw.choices, &drawn.input, length));
    }
    needed_words.extend(needed::draw(draw.choices, &drawn.input, draw.needed_lengths));

    drawn_words.needed = needed_words.into_iter().unique().collect();
    drawn_words.others.retain(|word| !drawn_words.needed.contains(word));
    drawn_words
}
