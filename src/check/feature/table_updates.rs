//! Coarse facts about the tables (γ, τ) along a word, from which features are made.
//!
//! Theorem 1 follows a 2NFA by keeping two tables about the letters that it has read:
//!
//! - γ is the set of states in which the automaton can first step past those letters;
//! - τ says, for each state in which it steps onto the last of them, in which states it can then
//!   step past them.
//!
//! Lemma 3 updates the tables for one more symbol σ. For each state p it first finds Zₚ, the states
//! in which the automaton can stand on σ after starting there in p and making any number of trips
//! to the left. Row p of the new τ is then the targets of the right moves from Zₚ.
//!
//! This file does that update again, quickly, on sets of states as bits. It keeps only rough facts,
//! such as how full the tables are, so that a fuzzer looks for automata and words that take the
//! update into new situations. The facts about the tables do not depend on how the states are
//! numbered.

use super::bucket::bucket;
use crate::cases::generate::fuzzer_bytes::MOST_STATES;
use crate::model::{Automaton, Direction, Letter, Scanned};

/// A set of states, in which bit q stands for state q. It has room for [`MOST_STATES`], which is
/// the most that a fuzzer's bytes can spell out.
type StateBitmask = u16;

/// Where in the word an update is made. The machine keeps the tables in a *window* of cells that
/// ends at the last letter read. So at first the window lies on the blanks to the left of the word.
#[derive(Clone, Copy, Hash)]
pub(super) enum UpdatePosition {
    /// On the first letter.
    First,
    /// On a later letter, while the window still lies partly on the blanks.
    Filling,
    /// On one of the first two letters at which the window lies wholly on the word.
    JustFilled,
    /// On any letter after those.
    Sliding,
    /// On ⊣.
    AtTheEnd,
}

impl UpdatePosition {
    /// For the update on the symbol `read` at this `position`, where the first letter is at 1.
    fn of(read: Scanned, position: usize, window_length: usize) -> Self {
        if read == Scanned::RightMarker {
            UpdatePosition::AtTheEnd
        } else if position == 1 {
            UpdatePosition::First
        } else if position < window_length {
            UpdatePosition::Filling
        } else if position <= window_length + 1 {
            UpdatePosition::JustFilled
        } else {
            UpdatePosition::Sliding
        }
    }
}

/// What a pair of tables (γ, τ) roughly looks like. Each number is only the class that [`bucket`]
/// gives the count, on a logarithmic scale.
#[derive(Clone, Copy, Hash)]
pub(super) struct GammaTauShape {
    /// How many states γ has.
    gamma: usize,
    /// How many rows of τ are not empty.
    rows: usize,
    /// The most states in one row of τ.
    widest_row: usize,
    /// Whether τ takes some state to itself.
    has_a_loop: bool,
    /// Whether two rows of τ have a state in common.
    has_overlapping_rows: bool,
}

impl GammaTauShape {
    fn of(gamma: StateBitmask, tau: &[StateBitmask]) -> Self {
        let row_sizes = tau.iter().map(|row| row.count_ones() as usize);
        let union_of_rows = tau.iter().fold(0, |union, row| union | row);
        GammaTauShape {
            gamma: bucket(gamma.count_ones() as usize),
            rows: bucket(row_sizes.clone().filter(|&size| size > 0).count()),
            widest_row: bucket(row_sizes.clone().max().unwrap_or(0)),
            has_a_loop: tau.iter().enumerate().any(|(state, &row)| contains(row, state)),
            has_overlapping_rows: row_sizes.sum::<usize>() > union_of_rows.count_ones() as usize,
        }
    }
}

/// The facts about one update. The last two are over the states p of the old γ, since those are the
/// states in which a run really arrives.
pub(super) struct UpdateFeatures {
    /// The shape of the new tables.
    pub shape: GammaTauShape,
    /// The most passes that added a state to one set Zₚ. A *pass* goes through the states in order,
    /// and adds those that one trip to the left and back leads to from each that is in the set.
    pub passes: usize,
    /// The most states in a set Zₚ.
    pub largest_z: u32,
}

/// The facts about the update for each letter of `word`, and for ⊣. The list ends early once γ is
/// empty, since no run is alive then, or once the window has slid about twice its own length.
///
/// `automaton` must have at most [`MOST_STATES`] states.
pub(super) fn updates(
    automaton: &Automaton,
    word: &[Letter],
) -> Vec<(UpdatePosition, UpdateFeatures)> {
    let n = automaton.n();
    // These are the tables for ⊢ alone. A one-way automaton has no ⊢, and starts on the first
    // letter.
    let mut tau = moves_on(automaton, Scanned::LeftMarker, Direction::Right);
    let mut gamma =
        if automaton.is_two_way() { tau[automaton.initial()] } else { 1 << automaton.initial() };
    // For a one-way automaton, Theorem 5's machine keeps only γ, in n cells.
    let window_length = if automaton.is_two_way() { n * n + n } else { n };

    let mut updates = Vec::new();
    for position in (1..=word.len() + 1).take(2 * window_length + 2) {
        if gamma == 0 {
            break;
        }
        let read = Scanned::at(word, position);
        let left_moves = moves_on(automaton, read, Direction::Left);
        let right_moves = moves_on(automaton, read, Direction::Right);
        // A round trip is a move to the left, and then a way back that the old τ has.
        let round_trips = left_moves.map(|targets| image(targets, &tau));

        let mut passes = 0;
        let mut largest_z = 0;
        for (p, row) in tau.iter_mut().enumerate().take(n) {
            let (z, passes_for_p) = z_and_passes(p, &round_trips[..n]);
            *row = image(z, &right_moves);
            if contains(gamma, p) {
                passes = passes.max(passes_for_p);
                largest_z = largest_z.max(z.count_ones());
            }
        }
        gamma = image(gamma, &tau);

        let shape = GammaTauShape::of(gamma, &tau[..n]);
        updates.push((
            UpdatePosition::of(read, position, window_length),
            UpdateFeatures { shape, passes, largest_z },
        ));
    }
    updates
}

/// Zₚ, which is the set of states that any number of `round_trips` lead to from `p`. It is found by
/// passes over the states in order, and the second result is how many passes added something.
fn z_and_passes(p: usize, round_trips: &[StateBitmask]) -> (StateBitmask, usize) {
    let mut z: StateBitmask = 1 << p;
    let mut passes = 0;
    loop {
        let before = z;
        for (state, targets) in round_trips.iter().enumerate() {
            if contains(z, state) {
                z |= targets;
            }
        }
        if z == before {
            return (z, passes);
        }
        passes += 1;
    }
}

/// For each state, the targets of its moves in this `direction` on the symbol `read`. The rows past
/// the automaton's last state are empty.
fn moves_on(
    automaton: &Automaton,
    read: Scanned,
    direction: Direction,
) -> [StateBitmask; MOST_STATES] {
    let mut moves = [0; MOST_STATES];
    for (from, targets) in moves.iter_mut().enumerate().take(automaton.n()) {
        for to in automaton.targets(from, read, direction) {
            *targets |= 1 << to;
        }
    }
    moves
}

/// The union of the rows of `relation` that belong to the states in `set`.
fn image(set: StateBitmask, relation: &[StateBitmask]) -> StateBitmask {
    let members = (0..MOST_STATES).filter(|&state| contains(set, state));
    members.fold(0, |image, state| image | relation[state])
}

fn contains(set: StateBitmask, state: usize) -> bool {
    set >> state & 1 == 1
}
