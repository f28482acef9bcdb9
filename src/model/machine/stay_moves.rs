//! Removing stay moves, which other definitions of a Turing machine have and the paper's does not.
//!
//! A *stay move* writes a symbol and changes the state, but leaves the head where it is. The row
//! after it is known in advance, since the head is on the symbol just written. So each stay move
//! starts a fixed *chain* of stay moves, and can be replaced by one ordinary row, which makes one
//! visit. That row depends on how the chain ends:
//!
//! - If the chain ends in a row that moves the head, the new row does what that row does.
//! - If the chain ends in a halt, the new row moves into an added state that has no rows.
//! - If the chain goes round in a circle, the new row moves into an added state that never halts.

use std::collections::BTreeMap;

use rustc_hash::{FxHashMap, FxHashSet};

use super::row::{Row, Step, Symbol};
use super::table::TableParts;
use crate::model::automaton::Direction;

/// A state and the scanned symbol.
type StateAndSymbol = (u32, Symbol<u32>);

/// A stay move, as `((state, symbol read), (next state, symbol written))`.
pub(crate) type StayMove = (StateAndSymbol, StateAndSymbol);

/// What a chain of stay moves ends in.
#[derive(Clone, Copy)]
enum StayChainEnd {
    /// The chain reaches an ordinary row, which takes this step.
    Moves(Step<u32, u32>),
    /// The chain reaches this state and symbol, which have no row.
    Halts(StateAndSymbol),
    /// The chain goes round for ever. The symbol is one that it writes on the way.
    Loops(Symbol<u32>),
}

/// The added state that stands for every endless chain of stay moves.
#[derive(Clone, Copy)]
struct EndlessState {
    state: u32,
    /// What the state writes on a blank, since no row may write the blank itself.
    filler: Symbol<u32>,
}

impl TableParts {
    /// The note that a file's reader gives the user after it has called [`TableParts::add_stays`].
    pub const STAY_MOVES_NOTE: &'static str =
        "joined each stay move to the move after it, so the two count as one step";

    /// Adds an ordinary row for each of `stays`, and the states that those rows need. The machine's
    /// other rows must be there already. Verdicts stay the same, and so does whether a run halts.
    pub fn add_stays(&mut self, stays: &[StayMove]) {
        let stay_targets: FxHashMap<_, _> = stays.iter().copied().collect();
        let mut known_ends: FxHashMap<_, _> = self
            .rows
            .iter()
            .map(|row| ((row.state, row.read), StayChainEnd::Moves(row.step)))
            .collect();
        // For each state in which a chain halts, its added copy without rows.
        let mut halting_copies = BTreeMap::new();
        let mut endless: Option<EndlessState> = None;

        for &((state, read), entered) in stays {
            // Where the old machine never moves again, the new row still has to. Either way will
            // do, as long as the head does not cross an end-marker.
            let direction =
                if read == Symbol::RightMarker { Direction::Left } else { Direction::Right };
            let step = match end_of_chain(entered, &stay_targets, &mut known_ends) {
                StayChainEnd::Moves(step) => step,
                // The chain of stay moves ends by halting, but a step must move the head. The state
                // in which it halts might have a row for the next cell, so the step enters a copy
                // of that state which has no rows.
                StayChainEnd::Halts((last_state, write)) => {
                    let next = *halting_copies
                        .entry(last_state)
                        .or_insert_with(|| self.add_copy_of(last_state, "halted"));
                    Step { next, write, direction }
                }
                StayChainEnd::Loops(write) => {
                    let endless = endless.get_or_insert_with(|| EndlessState {
                        state: self.add_copy_of(state, "for ever"),
                        filler: write,
                    });
                    Step { next: endless.state, write, direction }
                }
            };
            self.rows.push(Row { state, read, step });
        }

        if let Some(endless) = endless {
            self.add_endless_rows(endless);
        }
    }

    /// Adds a state with no rows, and returns its number. The new state is final if `state` is, and
    /// is named after `state` with `remark` in brackets.
    pub(super) fn add_copy_of(&mut self, state: u32, remark: &str) -> u32 {
        let mut name = format!("{} ({remark})", self.states[state as usize]);
        while self.states.contains(&name) {
            name.push('\'');
        }
        self.states.push(name);
        // The user did not write this state, so the check of a claimed number of states leaves it
        // out.
        self.added_states += 1;
        self.finals.push(self.finals[state as usize]);
        self.states.len() as u32 - 1
    }

    /// Gives the endless state a row on every symbol, so that it never halts. It moves right,
    /// except on ⊣.
    fn add_endless_rows(&mut self, EndlessState { state, filler }: EndlessState) {
        let letters = (0..self.alphabet.len()).map(Symbol::Input);
        let working_symbols = (0..self.work.len() as u32).map(Symbol::Work);
        let around_the_word = if self.end_marked {
            vec![Symbol::LeftMarker, Symbol::RightMarker]
        } else {
            vec![Symbol::Blank]
        };
        for read in letters.chain(working_symbols).chain(around_the_word) {
            let step = match read {
                Symbol::RightMarker => Step::left(read, state),
                Symbol::Blank => Step::right(filler, state),
                _ => Step::right(read, state),
            };
            self.rows.push(Row { state, read, step });
        }
    }
}

/// Follows the stay moves from `start`, and returns what they end in.
///
/// `stay_targets` maps the state and the symbol before each stay move to those after it.
/// `known_ends` has the ordinary rows and the results so far, and gains this result for every link
/// of the chain, so that no stay move is followed twice.
fn end_of_chain(
    start: StateAndSymbol,
    stay_targets: &FxHashMap<StateAndSymbol, StateAndSymbol>,
    known_ends: &mut FxHashMap<StateAndSymbol, StayChainEnd>,
) -> StayChainEnd {
    let mut chain = FxHashSet::default();
    let mut here = start;
    let end = loop {
        if let Some(&end) = known_ends.get(&here) {
            break end;
        }
        let Some(&next) = stay_targets.get(&here) else { break StayChainEnd::Halts(here) };
        if !chain.insert(here) {
            let (_, symbol) = here;
            break StayChainEnd::Loops(symbol);
        }
        here = next;
    };
    known_ends.extend(chain.into_iter().map(|link| (link, end)));
    end
}
