//! The states in which a machine's head might come back from the right.
//!
//! Suppose that the head enters a cell from the left in state p, and later leaves that cell to the
//! left for the first time, in state q. Then q is a *return* of p. The [method of crossing
//! sequences](super) has to guess the return each time that the head goes right, and it would be
//! slow to try every state. So this file works out from the table alone which returns are possible.
//!
//! It finds the least sets that are closed under two rules:
//!
//! 1. If a row moves left from p to q, then q is a return of p.
//! 2. If a row moves right from p to s, and r is a return of s, then each return of r is also a
//!    return of p. For the head can come back to the same cell in r, and go on from there.
//!
//! The rules ignore the symbols, as if a cell could hold anything at any time. So a set may have
//! too many states, which only costs time, but it never lacks a real return. In a machine that
//! makes several sweeps, the sets keep a guess from mixing up the states of different sweeps.

use fixedbitset::FixedBitSet;

use crate::model::{Direction, Row, Symbol, must_stop};

/// The possible returns of each state of a machine with these `rows` and this many `states`. The
/// result is `None` if time runs out.
pub(super) fn possible_returns(rows: &[Row<u32, u32>], states: usize) -> Option<Vec<FixedBitSet>> {
    // Returns matter only in cells that are entered from the left, and none of those holds ⊢ unless
    // the machine writes it there. So the rows that read ⊢ can usually be left out.
    let writes_a_new_left_marker = rows
        .iter()
        .any(|row| row.step.write == Symbol::LeftMarker && row.read != Symbol::LeftMarker);

    // Apply rule 1, and collect the pairs of states for rule 2.
    let mut returns = vec![FixedBitSet::with_capacity(states); states];
    let mut right_moves = Vec::new();
    for row in rows {
        if row.read == Symbol::LeftMarker && !writes_a_new_left_marker {
            continue;
        }
        let from = row.state as usize;
        let to = row.step.next as usize;
        match row.step.direction {
            Direction::Left => returns[from].insert(to),
            Direction::Right => right_moves.push((from, to)),
        }
    }

    // Returns pass from a state to the states that lead to it. States are numbered in the order in
    // which they were found from the initial state, so taking the higher numbers first tends to
    // need fewer passes.
    right_moves.sort_unstable_by(|one, other| other.cmp(one));
    right_moves.dedup();

    // Apply rule 2 until no set grows.
    let mut has_grown = true;
    while has_grown {
        has_grown = false;
        for &(from, to) in &right_moves {
            if must_stop() {
                return None;
            }
            let mut grown = returns[from].clone();
            for back_in in returns[to].ones() {
                grown.union_with(&returns[back_in]);
            }
            has_grown |= grown != returns[from];
            returns[from] = grown;
        }
    }
    Some(returns)
}
