//! The tables (γ, τ) along a word, in classes that do not depend on how the states are numbered.

use crate::cases::generate::fuzzer_bytes::MOST_STATES;
use crate::model::{Automaton, Direction, Letter, Scanned};

/// A set of states, as bits.
type StateBitmask = u16;

/// Where in the word an update is made.
#[derive(Clone, Copy, Hash)]
pub(super) enum UpdatePosition {
    First,
    /// The window still lies partly on the blanks.
    Filling,
    /// It has just left them.
    Wrapping,
    Sliding,
    AtTheEnd,
}

#[derive(Clone, Copy, Hash)]
pub(super) struct GammaTauShape {
    /// In buckets: the states in γ, the rows of τ that are not empty, and the most in one row.
    gamma: usize,
    rows: usize,
    widest_row: usize,
    has_a_loop: bool,
    /// Whether two rows meet.
    merges: bool,
}

pub(super) struct UpdateFeatures {
    /// The shape of the new tables.
    pub shape: GammaTauShape,
    /// Over the rows of the states in γ: the most passes until Zₚ is complete, and its largest size.
    pub passes: usize,
    pub largest_z: u32,
}

/// 0, 1, 2, 3 and then one for each doubling.
pub(super) fn bucket(count: usize) -> usize {
    if count < 4 { count } else { 2 + count.ilog2() as usize }
}

fn members(set: StateBitmask) -> impl Iterator<Item = usize> {
    (0..MOST_STATES).filter(move |state| set >> state & 1 == 1)
}

fn image(set: StateBitmask, relation: &[StateBitmask]) -> StateBitmask {
    members(set).fold(0, |image, state| image | relation[state])
}

/// One update of the tables for each letter and for ⊣, for as long as some run is alive.
pub(super) fn updates(
    automaton: &Automaton,
    word: &[Letter],
) -> Vec<(UpdatePosition, UpdateFeatures)> {
    let n = automaton.n();
    let moves = |read: Scanned, direction: Direction| -> [StateBitmask; MOST_STATES] {
        let targets =
            |from| automaton.targets(from, read, direction).fold(0, |set, to| set | 1 << to);
        std::array::from_fn(|from| if from < n { targets(from) } else { 0 })
    };
    let mut tau = moves(Scanned::LeftMarker, Direction::Right);
    let mut gamma =
        if automaton.is_two_way() { tau[automaton.initial()] } else { 1 << automaton.initial() };
    let window = if automaton.is_two_way() { n * n + n } else { n };
    let mut updates = Vec::new();
    for position in (1..=word.len() + 1).take(2 * window + 2) {
        if gamma == 0 {
            break;
        }
        let read = Scanned::at(word, position);
        let (left, right) = (moves(read, Direction::Left), moves(read, Direction::Right));
        let returns = left.map(|row| image(row, &tau));
        let (mut passes, mut largest_z) = (0, 0);
        for (p, row) in tau.iter_mut().enumerate().take(n) {
            let (z, own_passes) = closure(p, &returns[..n]);
            *row = image(z, &right);
            if gamma >> p & 1 == 1 {
                (passes, largest_z) = (passes.max(own_passes), largest_z.max(z.count_ones()));
            }
        }
        gamma = image(gamma, &tau);
        let moment = match position {
            _ if read == Scanned::RightMarker => UpdatePosition::AtTheEnd,
            1 => UpdatePosition::First,
            _ if position < window => UpdatePosition::Filling,
            _ if position <= window + 1 => UpdatePosition::Wrapping,
            _ => UpdatePosition::Sliding,
        };
        updates.push((
            moment,
            UpdateFeatures { shape: GammaTauShape::of(gamma, &tau[..n]), passes, largest_z },
        ));
    }
    updates
}

/// Zₚ, and how many passes over the states in order add to it.
fn closure(p: usize, returns: &[StateBitmask]) -> (StateBitmask, usize) {
    let (mut z, mut passes) = (1 << p, 0);
    loop {
        let before = z;
        for (state, more) in returns.iter().enumerate() {
            z |= if z >> state & 1 == 1 { *more } else { 0 };
        }
        if z == before {
            return (z, passes);
        }
        passes += 1;
    }
}

impl GammaTauShape {
    fn of(gamma: StateBitmask, tau: &[StateBitmask]) -> Self {
        let sizes = tau.iter().map(|row| row.count_ones() as usize);
        let union = tau.iter().fold(0, |union, row| union | row);
        GammaTauShape {
            gamma: bucket(gamma.count_ones() as usize),
            rows: bucket(sizes.clone().filter(|&size| size > 0).count()),
            widest_row: bucket(sizes.clone().max().unwrap_or(0)),
            has_a_loop: tau.iter().enumerate().any(|(state, row)| row >> state & 1 == 1),
            merges: sizes.sum::<usize>() > union.count_ones() as usize,
        }
    }
}
