//! Running the machine on the few cells of a frame, until it needs to know more of the word.

use std::collections::BTreeSet;
use std::ops::Range;

use super::unread::{UnreadCellContents, UnreadCellStep};
use crate::check::catch_panic::catch_panic;
use crate::check::property_checks::broken_rule;
use crate::check::prove::explored_nfa::NfaRunEnd;
use crate::check::prove::meter::{ProofBudgetMeter, ProofLimit};
use crate::construction::Built;
use crate::model::{
    CacheStopReason, Claims, Direction, Head, Letter, Machine, NumberedMachine, Row, StepCache,
    Symbol, SymbolCode, TapeCell,
};

/// The end of the tape, as far as the head has reached.
#[derive(Clone)]
pub(super) struct FrameTape {
    pub cells: Vec<TapeCell>,
    pub head: Head,
    /// How many of the word's last cells so far hold a letter that has not been chosen yet.
    pub unread: usize,
    /// Whether the head has been past the word's last letter.
    pub is_ended: bool,
}

impl FrameTape {
    pub fn push(&mut self, symbol: Symbol<u32>) {
        self.is_ended = matches!(symbol, Symbol::RightMarker | Symbol::Blank);
        self.cells.push(TapeCell::holding(SymbolCode::of(symbol)));
    }

    pub fn push_unread(&mut self) {
        self.cells.push(TapeCell::holding(UnreadCellContents::UNTOUCHED));
        self.unread += 1;
    }

    /// Only an end-marked tape has any, so at most ⊣ follows them.
    pub fn unread_cells(&self) -> Range<usize> {
        let end = self.cells.len() - usize::from(self.is_ended && self.unread > 0);
        end - self.unread..end
    }
}

/// Why the machine stopped.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum FrameStop {
    AtANewCell,
    /// Its next step depends on the letter there.
    OnAnUnreadCell,
    Over(NfaRunEnd),
}

pub(super) struct FrameStepper<'a> {
    cache: StepCache,
    unread: UnreadCellContents,
    claims: Claims,
    alphabet: &'a [String],
    /// The branches in which the machine has halted.
    pub branches: BTreeSet<&'static str>,
}

impl<'a> FrameStepper<'a> {
    /// Steps between two looks for a repeated configuration.
    const STRETCH: u64 = 1024;
    /// A run that takes more blanks than this after the word is a suspect.
    const MOST_BLANKS: usize = 4096;

    pub fn new(built: &Built, alphabet: &'a [String], letters: usize) -> Self {
        let (cache, unread) = (
            StepCache::new(built.machine_without_counters.fresh()),
            UnreadCellContents::new(letters),
        );
        FrameStepper {
            cache,
            unread,
            claims: built.claims_without_counters,
            alphabet,
            branches: BTreeSet::new(),
        }
    }

    pub fn machine(&self) -> &NumberedMachine {
        &self.cache.machine
    }

    pub fn rows(&self) -> usize {
        self.cache.rows()
    }

    pub fn memory(&self) -> usize {
        self.cache.memory() + self.unread.memory()
    }

    /// Makes `letter` the next one of the word: that of the first unread cell, or else of a new one.
    pub fn fill_in(&self, strip: &mut FrameTape, letter: Letter) {
        let Some(index) = strip.unread_cells().next() else {
            return strip.push(Symbol::Input(letter));
        };
        strip.cells[index].symbol = self.unread.symbol(strip.cells[index].symbol, letter);
        strip.unread -= 1;
    }

    /// Whether the machine, on a new letter in `state`, leaves it on the tape without reading it.
    pub fn passes_over_a_letter(&mut self, state: u32) -> bool {
        let step = self.step_unread(state, UnreadCellContents::UNTOUCHED);
        matches!(step, UnreadCellStep::Steps { written, .. } if self.unread.depends_on_the_letter(written))
    }

    /// Runs until the machine needs a letter or the run is over, within `look_back` cells of the last.
    pub fn drive(
        &mut self,
        strip: &mut FrameTape,
        look_back: usize,
        meter: &mut ProofBudgetMeter,
    ) -> Result<FrameStop, ProofLimit> {
        let first = strip.cells.len().saturating_sub(look_back + 1);
        catch_panic(|| self.drive_from(strip, first, meter))
            .unwrap_or(Ok(FrameStop::Over(NfaRunEnd::NeedsConfirming)))
    }

    fn drive_from(
        &mut self,
        strip: &mut FrameTape,
        first: usize,
        meter: &mut ProofBudgetMeter,
    ) -> Result<FrameStop, ProofLimit> {
        let longest = strip.cells.len() + FrameStepper::MOST_BLANKS;
        let mut earlier: (Head, Vec<SymbolCode>) = Default::default();
        let (mut stretches, mut fuel) = (0_u64, FrameStepper::STRETCH);
        loop {
            let before = fuel;
            let stop = self.advance(strip, first, &mut fuel);
            meter.add(before - fuel);
            if let Some(stop) = stop {
                return Ok(stop);
            }
            if strip.head.index.wrapping_add(1) == first {
                return Err(ProofLimit::LookBack);
            }
            if strip.head.index == strip.cells.len() {
                if !strip.is_ended {
                    return Ok(FrameStop::AtANewCell);
                } else if strip.cells.len() == longest {
                    return Ok(FrameStop::Over(NfaRunEnd::NeedsConfirming));
                }
                strip.push(Symbol::Blank);
            }
            if fuel == 0 {
                // Brent's method: each configuration is compared with that of the last power of two.
                let symbols = strip.cells.iter().map(|cell| cell.symbol);
                if strip.head == earlier.0 && symbols.clone().eq(earlier.1.iter().copied()) {
                    return Ok(FrameStop::Over(NfaRunEnd::NeedsConfirming));
                }
                (stretches, fuel) = (stretches + 1, FrameStepper::STRETCH);
                if stretches.is_power_of_two() {
                    earlier = (strip.head, symbols.collect());
                }
                meter.check(self.memory())?;
            }
        }
    }

    /// Takes one step on an unread cell, or runs for as long as the head stays off them.
    fn advance(
        &mut self,
        strip: &mut FrameTape,
        first: usize,
        fuel: &mut u64,
    ) -> Option<FrameStop> {
        let (unread, index) = (strip.unread_cells(), strip.head.index);
        if unread.contains(&index) {
            let cell = &mut strip.cells[index];
            let (state, written, direction) = match self.step_unread(strip.head.state, cell.symbol)
            {
                UnreadCellStep::Steps { next, written, direction } => (next, written, direction),
                UnreadCellStep::Halts => return Some(self.halted(strip.head.state)),
                UnreadCellStep::DependsOnTheLetter => return Some(FrameStop::OnAnUnreadCell),
            };
            *cell = TapeCell { symbol: written, visits: cell.visits + 1 };
            let index =
                if direction == Direction::Left { index.wrapping_sub(1) } else { index + 1 };
            (strip.head, *fuel) = (Head { state, index }, *fuel - 1);
            return None;
        }
        let plain =
            if index < unread.start { first..unread.start } else { unread.end..strip.cells.len() };
        let mut head = Head { index: index - plain.start, ..strip.head };
        let mut broke_a_rule = false;
        let inspect = &mut |machine: &NumberedMachine, row| {
            broke_a_rule |= broken_rule(machine, &row, &self.claims, self.alphabet).is_some();
        };
        let pause = self.cache.advance(&mut strip.cells[plain.clone()], &mut head, fuel, inspect);
        strip.head = Head { index: head.index.wrapping_add(plain.start), ..head };
        if broke_a_rule {
            // A row is inspected only when it is learnt, and each word that uses this one must see it.
            self.cache.forget_steps();
            return Some(FrameStop::Over(NfaRunEnd::NeedsConfirming));
        }
        (pause == CacheStopReason::Halted).then(|| self.halted(head.state))
    }

    fn halted(&mut self, state: u32) -> FrameStop {
        self.branches.extend(self.cache.machine.branch(state));
        FrameStop::Over(NfaRunEnd::Halted { accepted: self.cache.machine.is_final(state) })
    }

    /// Where some letter would make the machine panic or break a rule, the letter has to be known.
    fn step_unread(&mut self, state: u32, content: SymbolCode) -> UnreadCellStep {
        let machine = &self.cache.machine;
        self.unread.step(state, content, |read| {
            let step = catch_panic(|| machine.step(state, read)).ok()?;
            let row = step.map(|step| Row { state, read, step });
            row.and_then(|row| broken_rule(machine, &row, &self.claims, self.alphabet))
                .is_none()
                .then_some(step)
        })
    }
}
