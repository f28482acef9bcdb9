//! Theorem 3: a unary 2NFA becomes a wrDHM that is right on every length.
//!
//! Below n², a counter in the control looks the length up in the set X. On one letter, that
//! counter is a trie.

use std::sync::LazyLock;

use super::bounds::{N, Poly};
use super::lemma3_update::{LeanUpdate, PaperUpdate, TableUpdater};
use super::short_words::{ByLength, Trie, by_length};
use super::theorem::{Theorem, TheoremBounds};
use super::{BuildError, SizeBounds, theorem1_window, theorem2_long};
use crate::model::{Automaton, Kind, NumberedMachine};

pub(super) static THEOREM_3: Theorem = theorem::<PaperUpdate>("unary-wrdhm", "Theorem 3");
pub(super) static THEOREM_3_LEAN: Theorem =
    theorem::<LeanUpdate>("unary-wrdhm-lean", "Theorem 3, lean");

const BRANCHES: [&str; 2] = ["counter", "window"];

const fn theorem<U: TableUpdater>(name: &'static str, source: &'static str) -> Theorem {
    Theorem {
        name,
        source,
        gives: "wrDHM",
        kind: Kind::Unary,
        refuted: false,
        stated: theorem1_window::stated::<U>(),
        bounds: LazyLock::new(|| {
            TheoremBounds::weight_reducing(size::<U>(), Poly::ZERO)
                .with_factors(theorem1_window::parts::<U>())
        }),
        branches: &BRANCHES,
        rests_on: U::RESTS_ON[2],
        window_cost: LazyLock::new(|| theorem1_window::window::<U>(N * N)),
        max_states: 4,
        boundary_states: U::BOUNDARY_STATES[1],
        default_inputs: 88,
        build_machine: |automaton| machine::<U>(automaton).map(NumberedMachine::composed),
    }
}

pub(crate) type Theorem3Machine<U> = ByLength<Trie, theorem2_long::Theorem2Machine<U>>;

pub(crate) fn machine<U: TableUpdater>(
    automaton: &Automaton,
) -> Result<Theorem3Machine<U>, BuildError> {
    let threshold = automaton.n() * automaton.n();
    Ok(ByLength {
        threshold,
        short: Trie::new(automaton, threshold)?,
        long: theorem2_long::machine::<U>(automaton),
        branches: BRANCHES,
    })
}

fn size<U: TableUpdater>() -> SizeBounds {
    by_length::size(N * N, Trie::size(N * N), theorem2_long::size::<U>())
}
