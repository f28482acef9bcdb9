//! Theorem 3: a unary 2NFA becomes a wrDHM that is right on every length.
//!
//! Below n², a counter in the control looks the length up in the set X. On one letter, that
//! counter is a trie.

use std::sync::LazyLock;

use super::bounds::{N, Poly};
use super::lemma3_update::{Lean, Paper, Update};
use super::short_words::{ByLength, Trie, by_length};
use super::theorem::{Bounds, Theorem};
use super::{BuildError, Size, theorem1_window, theorem2_long};
use crate::model::{Automaton, Kind, NumberedMachine};

pub(super) static THEOREM_3: Theorem = theorem::<Paper>("unary-wrdhm", "Theorem 3");
pub(super) static THEOREM_3_LEAN: Theorem = theorem::<Lean>("unary-wrdhm-lean", "Theorem 3, lean");

const BRANCHES: [&str; 2] = ["counter", "window"];

const fn theorem<U: Update>(name: &'static str, source: &'static str) -> Theorem {
    Theorem {
        name,
        source,
        gives: "wrDHM",
        kind: Kind::Unary,
        refuted: false,
        stated: theorem1_window::stated::<U>(),
        bounds: LazyLock::new(|| {
            Bounds::weight_reducing(size::<U>(), Poly::ZERO)
                .with_parts(theorem1_window::parts::<U>())
        }),
        branches: &BRANCHES,
        rests_on: U::RESTS_ON[2],
        window: LazyLock::new(|| theorem1_window::window::<U>(N * N)),
        max_states: 4,
        boundary_states: U::BOUNDARY_STATES[1],
        automata: 88,
        machine: |automaton| machine::<U>(automaton).map(NumberedMachine::composed),
    }
}

pub(crate) type Assembled<U> = ByLength<Trie, theorem2_long::Assembled<U>>;

pub(crate) fn machine<U: Update>(automaton: &Automaton) -> Result<Assembled<U>, BuildError> {
    let threshold = automaton.n() * automaton.n();
    Ok(ByLength {
        threshold,
        short: Trie::new(automaton, threshold)?,
        long: theorem2_long::machine::<U>(automaton),
        branches: BRANCHES,
    })
}

fn size<U: Update>() -> Size {
    by_length::size(N * N, Trie::size(N * N), theorem2_long::size::<U>())
}
