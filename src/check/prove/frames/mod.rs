//! The method of frames, for a machine whose head stays near the furthest cell that it has reached.
//!
//! Suppose that the head never goes more than B cells back from there. Then the state and the last B
//! symbols, a *frame*, decide all that follows. The edges between frames are found by running the real
//! machine, so its table may be far too large to list. If the head leaves a frame on the left, the
//! search starts again with a larger *look-back* B.
//!
//! A folded machine passes over many letters before it reads any. To keep those from multiplying the
//! frames, a letter stays [`unread`] for as long as the machine treats all letters alike. The one guess
//! is then whether the word goes on.

mod stepper;
mod unread;

use std::collections::BTreeSet;

use super::explored_nfa::{EdgeVisits, EndOfWordResult, NfaMethod, NfaRunEnd, Successors};
use super::meter::{ProofBudgetMeter, ProofLimit};
use crate::construction::Built;
use crate::model::{Claims, Head, Letter, Machine, Symbol, SymbolCode, TapeCell};
use stepper::{FrameStepper, FrameStop, FrameTape};

/// Where the machine stands when it needs the next letter of the word.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Frame {
    /// Once the run is over there are no cells, and the head means nothing.
    outcome: Option<NfaRunEnd>,
    head: Head,
    cells: Box<[SymbolCode]>,
    /// See [`Strip`].
    unread: usize,
    is_ended: bool,
    /// The blanks overwritten so far, if the machine claims a bound on them.
    blanks: u64,
    /// The visits to each cell so far, if they are being counted.
    visits: Box<[u64]>,
}

impl Frame {
    pub fn is_running(&self) -> bool {
        self.outcome.is_none()
    }

    fn strip(&self) -> FrameTape {
        let mut cells = Vec::with_capacity(self.cells.len() + 2);
        cells.extend(self.cells.iter().copied().map(TapeCell::holding));
        FrameTape { cells, head: self.head, unread: self.unread, is_ended: self.is_ended }
    }
}

pub(super) struct FrameMethod<'a> {
    stepper: FrameStepper<'a>,
    claims: Claims,
    letters: usize,
    pub look_back: usize,
    /// Whether frames count visits, which finds a shortest word with too many but takes more frames.
    pub counts_visits: bool,
}

impl<'a> FrameMethod<'a> {
    /// A machine that looks further back than this is taken to have no bound.
    pub const MAX_LOOK_BACK: usize = 1024;

    /// `alphabet` names the machine's letters, of which words use the first `letters`.
    pub fn new(built: &Built, alphabet: &'a [String], letters: usize, look_back: usize) -> Self {
        let stepper = FrameStepper::new(built, alphabet, letters);
        FrameMethod {
            stepper,
            claims: built.claims_without_counters,
            letters,
            look_back,
            counts_visits: false,
        }
    }

    /// How many distinct rows have been inspected.
    pub fn rows(&self) -> usize {
        self.stepper.rows()
    }

    /// The branches in which the machine has halted.
    pub fn branches(&self) -> &BTreeSet<&'static str> {
        &self.stepper.branches
    }

    /// Raises the look-back to what `word` and some longer words need, so that few restarts follow.
    /// False if that is past the limit.
    pub fn widen_look_back(
        &mut self,
        word: &[Letter],
        meter: &mut ProofBudgetMeter,
    ) -> Result<bool, ProofLimit> {
        let mut needed = self.look_back_on(word, meter)?.max(self.look_back + 1);
        while needed > self.look_back && needed <= FrameMethod::MAX_LOOK_BACK {
            self.look_back = needed;
            let padding = (0..self.letters).cycle().take(2 * needed + 2);
            needed = self.look_back_on(&[word, &padding.collect::<Vec<_>>()].concat(), meter)?;
        }
        Ok(needed <= FrameMethod::MAX_LOOK_BACK)
    }

    fn look_back_on(
        &mut self,
        word: &[Letter],
        meter: &mut ProofBudgetMeter,
    ) -> Result<usize, ProofLimit> {
        let entrance = self.is_end_marked().then_some(Symbol::LeftMarker);
        let letters = word.iter().map(|&letter| Symbol::Input(letter));
        let mut strip = FrameMethod::blank(FrameMethod::MAX_LOOK_BACK).strip();
        let mut needed = 0;
        for symbol in entrance.into_iter().chain(letters).chain([self.end_of_word()]) {
            let newest = strip.cells.len();
            strip.push(symbol);
            let stop = match self.stepper.drive(&mut strip, FrameMethod::MAX_LOOK_BACK, meter) {
                Err(ProofLimit::LookBack) => return Ok(usize::MAX),
                stop => stop?,
            };
            let behind = strip.cells[..newest].iter_mut().rev();
            let visited =
                behind.map_while(|cell| (std::mem::take(&mut cell.visits) > 0).then_some(()));
            needed = needed.max(visited.count()).max(newest.saturating_sub(strip.head.index));
            strip.cells[newest].visits = 0;
            if stop != FrameStop::AtANewCell {
                break;
            }
        }
        Ok(needed)
    }

    fn is_end_marked(&self) -> bool {
        self.stepper.machine().end_marked()
    }

    fn end_of_word(&self) -> Symbol<u32> {
        if self.is_end_marked() { Symbol::RightMarker } else { Symbol::Blank }
    }

    /// The initial state, with only blanks behind it.
    fn blank(look_back: usize) -> Frame {
        Frame {
            outcome: None,
            head: Head { state: 0, index: look_back },
            cells: vec![SymbolCode::BLANK; look_back].into(),
            unread: 0,
            is_ended: false,
            blanks: 0,
            visits: Box::default(),
        }
    }

    /// Runs on from `before`, whose cell `read` has just been filled in, until a letter is needed.
    fn settle(
        &mut self,
        before: &Frame,
        mut strip: FrameTape,
        read: usize,
        meter: &mut ProofBudgetMeter,
    ) -> Successors<Frame> {
        let mut successors = Vec::new();
        loop {
            let stop = self.stepper.drive(&mut strip, self.look_back, meter)?;
            let passes_over = stop == FrameStop::AtANewCell
                && self.is_end_marked()
                && strip.unread < self.look_back
                && self.stepper.passes_over_a_letter(strip.head.state);
            if !passes_over {
                successors.push(self.frame_after(before, &strip, read, stop));
                return Ok(successors);
            }
            let mut ended = strip.clone();
            ended.push(Symbol::RightMarker);
            let stop = self.stepper.drive(&mut ended, self.look_back, meter)?;
            successors.push(self.frame_after(before, &ended, read, stop));
            strip.push_unread();
        }
    }

    /// The frame of `strip`, with the visits made since `before`.
    fn frame_after(
        &self,
        before: &Frame,
        strip: &FrameTape,
        read: usize,
        stop: FrameStop,
    ) -> (Frame, EdgeVisits) {
        let earlier = |index: usize| before.visits.get(index).copied().unwrap_or(0);
        let totals = || strip.cells.iter().enumerate().map(|(at, cell)| earlier(at) + cell.visits);
        let is_too_busy = self.counts_visits && totals().max() > self.claims.visits;

        let (left, right) = self.blanks_after(before, strip);

        let outcome = match stop {
            _ if is_too_busy || !self.claims.allows_blanks(left, right) => {
                Some(NfaRunEnd::NeedsConfirming)
            }
            FrameStop::Over(outcome) => Some(outcome),
            FrameStop::AtANewCell | FrameStop::OnAnUnreadCell => None,
        };
        let mut frame = Frame {
            outcome,
            unread: strip.unread,
            is_ended: strip.is_ended,
            ..FrameMethod::blank(0)
        };
        if outcome.is_none() {
            let kept = self.look_back + usize::from(stop == FrameStop::OnAnUnreadCell);
            let dropped = strip.cells.len().saturating_sub(kept);
            frame.head = Head { index: strip.head.index - dropped, ..strip.head };
            frame.cells = strip.cells[dropped..].iter().map(|cell| cell.symbol).collect();
            frame.blanks = if self.claims.blank_cells.is_some() { left } else { 0 };
            frame.visits = totals().skip(dropped).filter(|_| self.counts_visits).collect();
        }

        // Once the run is over, no other edge visits the cells that this one added.
        let shared = if outcome.is_some() { before.cells.len() } else { strip.cells.len() };
        let (shared, unshared) = strip.cells.split_at(shared);
        let visits = EdgeVisits {
            first_offset: -(read as i32),
            counts: shared.iter().map(|cell| cell.visits).collect(),
            unshared: unshared.iter().map(|cell| cell.visits).max().unwrap_or(0),
        };
        (frame, visits)
    }

    /// The blanks that have been overwritten on each side of the word.
    fn blanks_after(&self, before: &Frame, strip: &FrameTape) -> (u64, u64) {
        if self.is_end_marked() {
            return (0, 0);
        }
        // No row writes a blank, so a cell that held one and was visited has been overwritten.
        let (behind, beyond) = strip.cells.split_at(before.cells.len());
        let was_blank =
            behind.iter().zip(&before.cells).filter(|(_, old)| **old == SymbolCode::BLANK);
        let left = was_blank.filter(|(cell, _)| cell.visits > 0).count();
        let right = beyond.iter().filter(|cell| strip.is_ended && cell.visits > 0).count();
        (before.blanks + left as u64, right as u64)
    }
}

impl NfaMethod for FrameMethod<'_> {
    type Node = Frame;

    fn start(&mut self, meter: &mut ProofBudgetMeter) -> Successors<Frame> {
        let blank = FrameMethod::blank(self.look_back);
        if !self.is_end_marked() {
            return Ok(vec![(blank, EdgeVisits::default())]);
        }
        let mut strip = blank.strip();
        strip.push(Symbol::LeftMarker);
        self.settle(&blank, strip, self.look_back, meter)
    }

    fn follow(
        &mut self,
        frame: &Frame,
        letter: Letter,
        meter: &mut ProofBudgetMeter,
    ) -> Successors<Frame> {
        if frame.is_ended && frame.unread == 0 {
            return Ok(Vec::new());
        }
        if !frame.is_running() {
            let unread = frame.unread.saturating_sub(1);
            return Ok(vec![(Frame { unread, ..frame.clone() }, EdgeVisits::default())]);
        }
        let mut strip = frame.strip();
        let read = strip.unread_cells().start;
        self.stepper.fill_in(&mut strip, letter);
        self.settle(frame, strip, read, meter)
    }

    fn finish(
        &mut self,
        frame: &Frame,
        meter: &mut ProofBudgetMeter,
    ) -> Result<EndOfWordResult, ProofLimit> {
        if frame.unread > 0 || !frame.is_running() {
            let outcome = frame.outcome.filter(|_| frame.unread == 0);
            return Ok(outcome.map(|outcome| (outcome, EdgeVisits::default())));
        }
        let mut strip = frame.strip();
        strip.push(self.end_of_word());
        let stop = self.stepper.drive(&mut strip, self.look_back, meter)?;
        let (last, visits) = self.frame_after(frame, &strip, frame.cells.len(), stop);
        Ok(Some((last.outcome.expect("with the whole word read, a run needs no letter"), visits)))
    }

    fn bytes_of(frame: &Frame) -> usize {
        // Counting the visits in the end takes eight bytes for each cell.
        12 * frame.cells.len() + 8 * frame.visits.len()
    }

    fn memory(&self) -> usize {
        self.stepper.memory()
    }
}
