//! The method of crossing sequences, for any machine whose table can be listed and whose visits are bounded.
//!
//! The *crossing sequence* at the boundary between two cells is the list of states in which the head
//! crosses it: rightwards, leftwards, rightwards and so on. Given the sequence on a cell's left and the
//! cell's letter, the machine can be run on that one cell:
//!
//! - When the head leaves to the left, its state must be the next one in the given sequence. It comes
//!   back in the state after that.
//! - When it leaves to the right, we guess the state in which it comes back, or that it never does.
//!
//! Each run that uses up the given sequence yields a sequence for the cell's right, and so an edge.
//! The blanks on either side of the word are known in advance, so each side is treated as one wide cell.
//!
//! To make the sequences finitely many, a run stops as a suspect when it would visit a cell more than
//! k times, or go too far out over the blanks. If no word does that, the machine halts on them all.
//! This is Hennie's proof (1965) that such a machine accepts a regular language.

mod table;

use super::explored_nfa::{EdgeVisits, EndOfWordResult, NfaMethod, NfaRunEnd, Successors};
use super::meter::{ProofBudgetMeter, ProofLimit};
use crate::model::{Claims, Direction, Letter, Symbol, SymbolCode, TapeCell};
pub(super) use table::CrossingTable;
use table::CrossingTableEntry;

/// What is known at a boundary.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub(super) struct CrossingSequence {
    states: Box<[u32]>,
    /// How the run ends, if it ends left of here.
    outcome: Option<NfaRunEnd>,
    /// The blanks overwritten left of the word, if the machine claims a bound on blanks.
    blanks: u64,
}

/// How far a run is followed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct CrossingLimits {
    pub visits: u64,
    /// On each side of the word.
    pub blanks: u64,
}

pub(super) struct CrossingMethod<'a> {
    pub table: &'a CrossingTable,
    pub claims: Claims,
    pub limits: CrossingLimits,
}

/// A run in progress on one cell, or on the blanks of one side.
#[derive(Clone)]
struct CellRun {
    /// The side on which there are more blanks, if this is on the blanks.
    outwards: Option<Direction>,
    /// The one cell or the innermost blank, and the further ones. The head is on number `head` of these.
    nearest: TapeCell,
    further: Vec<TapeCell>,
    head: usize,
    state: u32,
    /// How many states of the sequence on the left have been used, and of that on the right made.
    used: usize,
    made: usize,
}

/// Why a walk cannot take another step.
enum CellRunStop {
    Leaves(Direction),
    Over(NfaRunEnd),
}

impl CellRun {
    fn new(symbol: Symbol<u32>, outwards: Option<Direction>, state: u32) -> Self {
        let nearest = TapeCell::holding(SymbolCode::of(symbol));
        CellRun { outwards, nearest, further: Vec::new(), head: 0, state, used: 1, made: 0 }
    }

    fn visits(&self) -> impl Iterator<Item = u64> {
        [&self.nearest].into_iter().chain(&self.further).map(|cell| cell.visits)
    }

    fn blanks(&self) -> u64 {
        self.visits().filter(|&visits| self.outwards.is_some() && visits > 0).count() as u64
    }
}

/// The walks on one cell that fit the sequence on its left.
struct CellRunSearch<'a> {
    given: &'a CrossingSequence,
    /// The sequence on the right, for the walk that is being followed.
    made: Vec<u32>,
    /// Each has just come back from the right, in a state that is a guess.
    waiting: Vec<CellRun>,
    found: Vec<(CrossingSequence, EdgeVisits)>,
}

impl CrossingMethod<'_> {
    /// Every way in which the machine can behave on a cell with `symbol`, or on the blanks after the word.
    fn enter(
        &self,
        given: &CrossingSequence,
        symbol: Symbol<u32>,
        meter: &mut ProofBudgetMeter,
    ) -> Successors<CrossingSequence> {
        let Some(&state) = given.states.first() else {
            // The head never gets this far.
            return Ok(vec![(given.clone(), EdgeVisits::default())]);
        };
        let outwards = (symbol == Symbol::Blank).then_some(Direction::Right);
        let mut walks =
            CellRunSearch { given, made: Vec::new(), waiting: Vec::new(), found: Vec::new() };
        self.follow_walk(CellRun::new(symbol, outwards, state), &mut walks, meter);
        self.follow_guesses(walks, meter)
    }

    fn follow_guesses(
        &self,
        mut walks: CellRunSearch,
        meter: &mut ProofBudgetMeter,
    ) -> Successors<CrossingSequence> {
        while let Some(mut walk) = walks.waiting.pop() {
            meter.check(walks.found.len() * (100 + 4 * walks.made.len()))?;
            walks.made.truncate(walk.made);
            walks.made.push(walk.state);
            walk.made += 1;
            self.follow_walk(walk, &mut walks, meter);
        }
        Ok(walks.found)
    }

    /// Until the head leaves to the right, the run is over, or the given sequence contradicts it.
    fn follow_walk(
        &self,
        mut walk: CellRun,
        walks: &mut CellRunSearch,
        meter: &mut ProofBudgetMeter,
    ) {
        let given = walks.given;
        loop {
            match self.run(&mut walk, meter) {
                CellRunStop::Leaves(Direction::Right) => return self.guess(walk, walks),
                CellRunStop::Over(outcome) => return self.stay(&walk, Some(outcome), walks),
                CellRunStop::Leaves(Direction::Left) => match given.states[walk.used..] {
                    [left, back, ..] if left == walk.state => {
                        (walk.state, walk.used) = (back, walk.used + 2);
                    }
                    [left] if left == walk.state => return self.keep(&walk, given.outcome, walks),
                    _ => return,
                },
            }
        }
    }

    fn guess(&self, mut walk: CellRun, walks: &mut CellRunSearch) {
        walks.made.push(walk.state);
        walk.made += 1;
        self.stay(&walk, None, walks);
        let returns = self.table.returns(walk.state);
        walks.waiting.extend(returns.map(|state| CellRun { state, ..walk.clone() }));
    }

    /// The head never goes left of this cell again, which the given sequence must agree with.
    fn stay(&self, walk: &CellRun, outcome: Option<NfaRunEnd>, walks: &mut CellRunSearch) {
        if walk.used == walks.given.states.len() {
            self.keep(walk, outcome, walks);
        }
    }

    fn keep(&self, walk: &CellRun, mut outcome: Option<NfaRunEnd>, walks: &mut CellRunSearch) {
        let (left, right) = match walk.outwards {
            Some(Direction::Left) => (walk.blanks(), 0),
            _ => (walks.given.blanks, walk.blanks()),
        };
        if walk.outwards == Some(Direction::Right) && !self.claims.allows_blanks(left, right) {
            outcome = Some(NfaRunEnd::NeedsConfirming);
        }
        let blanks = if self.claims.blank_cells.is_some() { left } else { 0 };
        let visits =
            EdgeVisits { unshared: walk.visits().max().unwrap_or(0), ..EdgeVisits::default() };
        walks
            .found
            .push((CrossingSequence { states: walks.made[..].into(), outcome, blanks }, visits));
    }

    fn run(&self, walk: &mut CellRun, meter: &mut ProofBudgetMeter) -> CellRunStop {
        loop {
            meter.add(1);
            walk.further.resize(walk.further.len().max(walk.head), TapeCell::default());
            let cell = match walk.head {
                0 => &mut walk.nearest,
                head => &mut walk.further[head - 1],
            };
            let is_out_of_reach =
                cell.visits == self.limits.visits || walk.head as u64 == self.limits.blanks;
            let (next, write, direction) = match self.table.entry(walk.state, cell.symbol) {
                CrossingTableEntry::Halts { accepted } => {
                    return CellRunStop::Over(NfaRunEnd::Halted { accepted });
                }
                CrossingTableEntry::Steps { next, write, direction } if !is_out_of_reach => {
                    (next, write, direction)
                }
                _ => return CellRunStop::Over(NfaRunEnd::NeedsConfirming),
            };
            (*cell, walk.state) = (TapeCell { symbol: write, visits: cell.visits + 1 }, next);
            match walk.head {
                _ if walk.outwards == Some(direction) => walk.head += 1,
                0 => return CellRunStop::Leaves(direction),
                _ => walk.head -= 1,
            }
        }
    }
}

impl NfaMethod for CrossingMethod<'_> {
    type Node = CrossingSequence;

    fn start(&mut self, meter: &mut ProofBudgetMeter) -> Successors<CrossingSequence> {
        if self.table.is_end_marked {
            let onto_the_marker =
                CrossingSequence { states: [0].into(), ..CrossingSequence::default() };
            return self.enter(&onto_the_marker, Symbol::LeftMarker, meter);
        }
        // The head starts on the first letter, as if it had just left the blanks.
        let on_blanks =
            CellRun { used: 0, ..CellRun::new(Symbol::Blank, Some(Direction::Left), 0) };
        let given = &CrossingSequence::default();
        let mut walks =
            CellRunSearch { given, made: Vec::new(), waiting: Vec::new(), found: Vec::new() };
        self.guess(on_blanks, &mut walks);
        self.follow_guesses(walks, meter)
    }

    fn follow(
        &mut self,
        given: &CrossingSequence,
        letter: Letter,
        meter: &mut ProofBudgetMeter,
    ) -> Successors<CrossingSequence> {
        self.enter(given, Symbol::Input(letter), meter)
    }

    /// The head cannot leave ⊣ or the blanks to the right, so there is nothing to guess.
    fn finish(
        &mut self,
        given: &CrossingSequence,
        meter: &mut ProofBudgetMeter,
    ) -> Result<EndOfWordResult, ProofLimit> {
        let end = if self.table.is_end_marked { Symbol::RightMarker } else { Symbol::Blank };
        // A run that never gets this far has used blanks on the left alone, which no walk here checks.
        if given.states.is_empty()
            && given.outcome.is_some()
            && !self.claims.allows_blanks(given.blanks, 0)
        {
            return Ok(Some((NfaRunEnd::NeedsConfirming, EdgeVisits::default())));
        }
        let only = self.enter(given, end, meter)?.pop();
        Ok(only.and_then(|(last, visits)| Some((last.outcome?, visits))))
    }

    fn bytes_of(crossings: &CrossingSequence) -> usize {
        4 * crossings.states.len()
    }

    fn memory(&self) -> usize {
        0
    }
}
