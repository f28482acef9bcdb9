//! Removing stay moves, which other definitions of a Turing machine have and the paper's does not.
//!
//! After a stay move the next row is known, since the head is on the symbol just written. So a chain of
//! stay moves and the move that ends it become one row, which makes one visit.

use std::collections::BTreeMap;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Row, Step, Symbol, TableParts};
use crate::model::automaton::Direction;

/// A state and the scanned symbol.
type StateAndSymbol = (u32, Symbol<u32>);

/// The row of a stay move: from one situation to the next.
pub(crate) type StayMove = (StateAndSymbol, StateAndSymbol);

/// What a chain of stay moves ends in.
#[derive(Clone, Copy)]
enum StayChainEnd {
    Moves(Step<u32, u32>),
    Halts(StateAndSymbol),
    /// It goes round for ever.
    Never(Symbol<u32>),
}

impl TableParts {
    /// What a reader tells the user after [`TableParts::add_stays`].
    pub const STAY_MOVES_NOTE: &'static str =
        "joined each stay move to the move after it, so the two count as one step";

    /// Adds a row for each of `stays`. Verdicts stay the same, and so does whether a run halts.
    pub fn add_stays(&mut self, stays: &[StayMove]) {
        let staying: FxHashMap<_, _> = stays.iter().copied().collect();
        let mut ends: FxHashMap<_, _> = self
            .rows
            .iter()
            .map(|row| ((row.state, row.read), StayChainEnd::Moves(row.step)))
            .collect();
        let (mut halted, mut restless) = (BTreeMap::new(), None);
        for &((state, read), next) in stays {
            let inwards =
                if read == Symbol::RightMarker { Direction::Left } else { Direction::Right };
            let step = match end_of(next, &staying, &mut ends) {
                StayChainEnd::Moves(step) => step,
                // A halt needs a step to get into its state, and that state must then take no other.
                StayChainEnd::Halts((state, write)) => {
                    let next =
                        *halted.entry(state).or_insert_with(|| self.add_copy_of(state, "halted"));
                    Step { next, write, direction: inwards }
                }
                StayChainEnd::Never(write) => {
                    let next = restless
                        .get_or_insert_with(|| (self.add_copy_of(state, "for ever"), write))
                        .0;
                    Step { next, write, direction: inwards }
                }
            };
            self.rows.push(Row { state, read, step });
        }
        if let Some((state, filler)) = restless {
            self.keep_moving(state, filler);
        }
    }

    /// A state with no rows, final if `state` is.
    fn add_copy_of(&mut self, state: u32, remark: &str) -> u32 {
        let mut name = format!("{} ({remark})", self.states[state as usize]);
        while self.states.contains(&name) {
            name.push('\'');
        }
        self.states.push(name);
        self.added_states += 1;
        self.finals.push(self.finals[state as usize]);
        self.states.len() as u32 - 1
    }

    /// Gives `state` a row on every symbol, so that it never halts. It writes `filler` on a blank.
    fn keep_moving(&mut self, state: u32, filler: Symbol<u32>) {
        let letters = (0..self.alphabet.len()).map(Symbol::Input);
        let work = (0..self.work.len() as u32).map(Symbol::Work);
        let ends = match self.end_marked {
            true => vec![Symbol::LeftMarker, Symbol::RightMarker],
            false => vec![Symbol::Blank],
        };
        self.rows.extend(letters.chain(work).chain(ends).map(|read| {
            let step = match read {
                Symbol::RightMarker => Step::left(read, state),
                Symbol::Blank => Step::right(filler, state),
                _ => Step::right(read, state),
            };
            Row { state, read, step }
        }));
    }
}

/// Follows the stay moves from `start`, and notes in `ends` where they lead.
fn end_of(
    start: StateAndSymbol,
    staying: &FxHashMap<StateAndSymbol, StateAndSymbol>,
    ends: &mut FxHashMap<StateAndSymbol, StayChainEnd>,
) -> StayChainEnd {
    let (mut chain, mut here) = (FxHashSet::default(), start);
    let end = loop {
        match (ends.get(&here), staying.get(&here)) {
            (Some(&end), _) => break end,
            (None, None) => break StayChainEnd::Halts(here),
            (None, Some(_)) if !chain.insert(here) => break StayChainEnd::Never(here.1),
            (None, Some(&next)) => here = next,
        }
    };
    ends.extend(chain.into_iter().map(|situation| (situation, end)));
    end
}
