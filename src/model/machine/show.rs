//! A machine's symbols and rows as text, for traces, listings and the messages of failures.
//!
//! A machine says how to show its own states and working symbols. The functions here add the
//! symbols that all machines have, and put the pieces together. Each takes the `alphabet`, which is
//! the names of the letters.

use super::definition::{Machine, RowOf, Tracks, track};
use super::row::Symbol;

/// The [`Tracks`] that a trace shows for any symbol of `machine`. A *track* is one component of a
/// symbol, as a pair of its name and its content. A letter, a marker or the blank has the single
/// track `input`.
pub(crate) fn tracks_of<M: Machine>(
    machine: &M,
    symbol: Symbol<M::Work>,
    alphabet: &[String],
) -> Tracks {
    let content = match symbol {
        Symbol::Work(work) => return machine.tracks(work, alphabet),
        Symbol::Blank => "_",
        Symbol::LeftMarker => "⊢",
        Symbol::RightMarker => "⊣",
        // A machine may have more letters than `alphabet` has names for.
        Symbol::Input(letter) if letter >= alphabet.len() => &format!("letter {letter}"),
        Symbol::Input(letter) => &alphabet[letter],
    };
    vec![track("input", content)]
}

/// A symbol on one line: the content of its only track, or else `[name=content, …]` for all its
/// tracks.
pub(crate) fn show_symbol<M: Machine>(
    machine: &M,
    symbol: Symbol<M::Work>,
    alphabet: &[String],
) -> String {
    match tracks_of(machine, symbol, alphabet).as_slice() {
        [(_, content)] => content.clone(),
        tracks => {
            let named: Vec<_> =
                tracks.iter().map(|(name, content)| format!("{name}={content}")).collect();
            format!("[{}]", named.join(", "))
        }
    }
}

/// A row on one line, as `state, read → next, write, move`.
pub(crate) fn show_row<M: Machine>(machine: &M, row: &RowOf<M>, alphabet: &[String]) -> String {
    format!(
        "{}, {} → {}, {}, {}",
        machine.state_view(row.state),
        show_symbol(machine, row.read, alphabet),
        machine.state_view(row.step.next),
        show_symbol(machine, row.step.write, alphabet),
        row.step.direction.name(),
    )
}
