//! What an automaton accepts, by search of its configuration graph.
//!
//! Nothing here is shared with the constructions, so that no fault can cancel itself out.

mod distances;
mod language;
mod lazy_dfa;
mod loops;
mod minimal;
mod operand_stepper;
pub(crate) mod operation;
mod partition;
mod search;
mod shepherdson_dfa;
mod shortest_word;
mod subset_dfa;

use std::cell::Cell;

use itertools::Itertools;

use crate::model::{Automaton, Letter, Scanned, State, Transition, must_stop};
pub(crate) use distances::Distances;
pub(crate) use language::Language;
pub(crate) use lazy_dfa::{DfaState, LazyDfa};
pub(crate) use loops::{loop_on, looping_words};
pub(crate) use minimal::{Redundancy, redundancy};
pub use search::Configuration;
use search::{exits, find_accepting, shortest_accepting_run};
pub(crate) use shepherdson_dfa::ShepherdsonDfa;
pub(crate) use shortest_word::ShortestWord;

/// Whether `automaton` accepts `word`. The time is linear in the size of the configuration graph.
///
/// See [`Automaton::new`] for an example.
pub fn accepts(automaton: &Automaton, word: &[Letter]) -> bool {
    find_accepting(automaton.as_draft(), word, |from| steps(automaton, word, from), |_, _| {})
        .is_some()
}

/// As [`accepts`], or `None` if it [must stop](must_stop) first.
pub(crate) fn accepts_before_deadline(automaton: &Automaton, word: &[Letter]) -> Option<bool> {
    let (expanded, gave_up) = (Cell::new(0_u32), Cell::new(false));
    let follows = |from: Configuration| {
        expanded.set(expanded.get().wrapping_add(1));
        gave_up.set(gave_up.get() || (expanded.get().is_multiple_of(4096) && must_stop()));
        let moves = if gave_up.get() { &[] } else { moves_at(automaton, word, from) };
        moves.iter().map(move |transition| from.after(transition))
    };
    let accepted = find_accepting(automaton.as_draft(), word, follows, |_, _| {}).is_some();
    (!gave_up.get()).then_some(accepted)
}

/// Whether `automaton` would still accept `word` with its left moves deleted.
pub(crate) fn accepts_without_left_moves(automaton: &Automaton, word: &[Letter]) -> bool {
    let rightwards = |from: Configuration| {
        steps(automaton, word, from).filter(move |to| to.position > from.position)
    };
    find_accepting(automaton.as_draft(), word, rightwards, |_, _| {}).is_some()
}

/// A shortest accepting run, if there is one.
///
/// ```
/// # let automaton = hennie::Automaton::from_json(
/// #     r#"{"kind": "1nfa", "alphabet": ["a"], "states": ["p", "q"], "initial": "p",
/// #         "final": ["q"], "transitions": [["p", "a", "q"]]}"#)?;
/// let run = hennie::accepting_run(&automaton, &[0]).expect("it accepts a");
/// assert!(run.iter().map(|step| (step.state, step.position)).eq([(0, 1), (1, 2)]));
/// # Ok::<(), hennie::FormatError>(())
/// ```
pub fn accepting_run(automaton: &Automaton, word: &[Letter]) -> Option<Vec<Configuration>> {
    shortest_accepting_run(automaton.as_draft(), word, |from| steps(automaton, word, from))
}

/// The most times that `run` leaves one cell leftwards, and so returns to it from the left.
pub(crate) fn deepest_return(run: &[Configuration]) -> usize {
    let mut returns = vec![0; run.last().map_or(0, |last| last.position)];
    for pair in run.windows(2).filter(|pair| pair[1].position < pair[0].position) {
        returns[pair[0].position] += 1;
    }
    returns.into_iter().max().unwrap_or(0)
}

fn steps(
    automaton: &Automaton,
    word: &[Letter],
    at: Configuration,
) -> impl Iterator<Item = Configuration> {
    moves_at(automaton, word, at).iter().map(move |transition| at.after(transition))
}

fn moves_at<'a>(automaton: &'a Automaton, word: &[Letter], at: Configuration) -> &'a [Transition] {
    automaton.moves(at.state, Scanned::at(word, at.position))
}

/// (γ, τ) of ⊢`prefix` for a 2NFA, from their definition, as the paper's n + n² bits.
pub(crate) fn tables_of_prefix(automaton: &Automaton, prefix: &[Letter]) -> Vec<bool> {
    let gamma = Configuration { state: automaton.initial(), position: 0 };
    let tau = (0..automaton.n()).map(|state| Configuration { state, position: prefix.len() });
    let row = |start| {
        let successors = |at| steps(automaton, prefix, at);
        bits(automaton.n(), exits(automaton.n(), prefix.len() + 1, start, successors))
    };
    [gamma].into_iter().chain(tau).flat_map(row).collect()
}

/// The tables of zσ from `tables`, those of z. The search has z as one cell, which is left from
/// state s in the states r with (s, r) ∈ τ, and entered at first in an extra state that stands for γ.
pub(crate) fn tables_after(automaton: &Automaton, tables: &[bool], sigma: Scanned) -> Vec<bool> {
    let n = automaton.n();
    let successors = |at: Configuration| {
        let row = if at.state == n { 0 } else { at.state + 1 };
        let (moves, returns) = match at.position {
            1 => (automaton.moves(at.state, sigma), &[][..]),
            _ => (&[][..], &tables[row * n..][..n]),
        };
        let back =
            returns.iter().positions(|&bit| bit).map(|state| Configuration { state, position: 1 });
        moves.iter().map(move |transition| at.after(transition)).chain(back)
    };
    let gamma = Configuration { state: n, position: 0 };
    let tau = (0..n).map(|state| Configuration { state, position: 1 });
    let mut new = vec![false; n + n * n];
    for (row, start) in [gamma].into_iter().chain(tau).enumerate() {
        exits(n + 1, 2, start, successors).for_each(|exit| new[row * n + exit.state] = true);
    }
    new
}

/// For a 1NFA: the states that `letter` leads to from those of `gamma`, both as n bits.
pub(crate) fn gamma_after(automaton: &Automaton, gamma: &[bool], letter: Letter) -> Vec<bool> {
    let starts =
        gamma.iter().positions(|&bit| bit).map(|state| Configuration { state, position: 1 });
    bits(automaton.n(), starts.flat_map(|at| steps(automaton, std::slice::from_ref(&letter), at)))
}

fn bits(n: State, exits: impl Iterator<Item = Configuration>) -> Vec<bool> {
    let mut bits = vec![false; n];
    exits.for_each(|exit| bits[exit.state] = true);
    bits
}
