//! The nodes of the NFA in the [method of frames](super), and how the next node is made.
//!
//! That method proves a machine right on all words. It sees the machine as an NFA over the input
//! letters, which a search then compares with the wanted language.
//!
//! A [`Frame`] is the machine's state with the last few cells of its tape, at a moment when the
//! machine needs the next letter of the word. The *look-back* says how many cells are kept. To
//! follow an edge of the NFA, the method unpacks a frame into a [`FrameTape`], adds the letter, and
//! runs the machine until it needs another. A [`FrameCutter`] then cuts the next frame off the end
//! of that tape, and counts the visits that were made on the way.
//!
//! The last cells of the word so far may be [unread](super::unread): the head has been there, but
//! their letters have not been given yet.

use super::tape::{FrameStop, FrameTape};
use crate::check::prove::explored_nfa::{EdgeVisits, NfaRunEnd};
use crate::model::{Claims, Head, SymbolCode, TapeCell};

/// Where the machine stands when it needs the next letter of the word, or how its run has ended.
///
/// Equal frames are one node. So a field that cannot matter any more is always 0 or empty.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(in crate::check::prove) struct Frame {
    /// How the run ended, or `None` if it goes on. Once it is over, only `unread`,
    /// `is_word_ended` and `blanks` still mean anything.
    pub(super) outcome: Option<NfaRunEnd>,
    /// The state, and the head's index in `cells`. On a *new* cell, which the head has reached for
    /// the first time, that index is just past their end.
    head: Head,
    /// The last cells that the head has reached, from left to right.
    pub(super) cells: Box<[SymbolCode]>,
    /// How many cells are unread, which is how many more letters the word has at least.
    pub(super) unread: usize,
    /// Whether the word has no letters after those of the unread cells.
    pub(super) is_word_ended: bool,
    /// The blanks overwritten so far, if the machine claims a bound on blanks. While the run goes
    /// on, they are all left of the word.
    pub(super) blanks: u64,
    /// The visits to each of `cells` so far. It is empty unless `FrameCutter::counts_visits` is
    /// set.
    pub(super) visits: Box<[u64]>,
}

impl Frame {
    /// The frame before the first step: the initial state, with `look_back` blanks behind the head.
    pub(super) fn initial(look_back: usize) -> Self {
        let initial_state = 0;
        Frame {
            outcome: None,
            head: Head { state: initial_state, index: look_back },
            cells: vec![SymbolCode::BLANK; look_back].into(),
            unread: 0,
            is_word_ended: false,
            blanks: 0,
            visits: Box::default(),
        }
    }

    /// The frame of a run that is over on `tape`, and has overwritten this many `blanks`.
    fn over(outcome: NfaRunEnd, tape: &FrameTape, blanks: u64) -> Self {
        Frame {
            outcome: Some(outcome),
            head: Head::default(),
            cells: Box::default(),
            unread: tape.unread,
            is_word_ended: tape.is_word_ended,
            blanks,
            visits: Box::default(),
        }
    }

    /// Whether the machine's run goes on.
    pub fn is_running(&self) -> bool {
        self.outcome.is_none()
    }

    /// A tape with this frame's cells and head, on which each cell has 0 visits so far.
    pub(super) fn tape(&self) -> FrameTape {
        // The caller is about to add a cell or two.
        let mut cells = Vec::with_capacity(self.cells.len() + 2);
        cells.extend(self.cells.iter().copied().map(TapeCell::holding));
        FrameTape { cells, head: self.head, unread: self.unread, is_word_ended: self.is_word_ended }
    }
}

/// The blanks that a run has overwritten so far, on each side of its word.
struct BlanksUsed {
    left: u64,
    right: u64,
}

/// Makes frames from tapes, with the settings of one search.
///
/// In each function, `tape` started as the tape of the frame `before`, and the machine has since
/// run on it. A tape grows only on the right, so a cell has the same index in both.
pub(super) struct FrameCutter<'a> {
    pub claims: &'a Claims,
    /// How many cells a frame keeps behind the furthest cell that the head has reached.
    pub look_back: usize,
    /// Whether frames count the visits to their cells, so that a run with more visits than claimed
    /// is noticed during the search.
    pub counts_visits: bool,
    /// Whether the word lies between ⊢ and ⊣, and not between blanks.
    pub is_end_marked: bool,
}

impl FrameCutter<'_> {
    /// The frame that follows `before`, and the visits of the edge between the two. The machine has
    /// come to this `stop` on `tape`. `cell_read` is the index of the cell that has just got the
    /// edge's letter, or the symbol before or after the word.
    pub fn successor(
        &self,
        before: &Frame,
        tape: &FrameTape,
        cell_read: usize,
        stop: FrameStop,
    ) -> (Frame, EdgeVisits) {
        // Frames count visits only if a bound is claimed, so this compares two `Some`s.
        let has_too_many_visits =
            self.counts_visits && total_visits(before, tape).max() > self.claims.visits;
        let blanks = self.blanks_used(before, tape);
        let counted_blanks =
            if self.claims.blank_cells.is_some() { blanks.left + blanks.right } else { 0 };

        // `NeedsConfirming` stops following the run. Its word is then checked on the real machine,
        // to see whether a claim is really broken.
        let frame = if has_too_many_visits || !self.claims.allows_blanks(blanks.left, blanks.right)
        {
            Frame::over(NfaRunEnd::NeedsConfirming, tape, counted_blanks)
        } else if let FrameStop::Over(outcome) = stop {
            Frame::over(outcome, tape, counted_blanks)
        } else {
            self.running_frame(before, tape, stop, counted_blanks)
        };

        // A cell is *shared* if other edges of a path may visit it too. The search adds up the
        // visits to those cells along the path, and knows them by their offsets from `cell_read`.
        // Of the other cells it needs only the maximum. Once the run is over, no other edge visits
        // the cells that this edge has added.
        let shared_cells = if frame.is_running() { tape.cells.len() } else { before.cells.len() };
        let (shared, unshared) = tape.cells.split_at(shared_cells);
        let visits = EdgeVisits {
            first_offset: -(cell_read as i32),
            counts: shared.iter().map(|cell| cell.visits).collect(),
            unshared: unshared.iter().map(|cell| cell.visits).max().unwrap_or(0),
        };
        (frame, visits)
    }

    /// The frame at the end of `tape`, for a machine that has stopped because it needs a letter.
    fn running_frame(
        &self,
        before: &Frame,
        tape: &FrameTape,
        stop: FrameStop,
        blanks: u64,
    ) -> Frame {
        // A new cell is not on the tape yet. But if the head is on an unread cell, the furthest
        // cell that it has reached is on the tape, and is kept along with those behind it.
        let kept =
            if stop == FrameStop::OnAnUnreadCell { self.look_back + 1 } else { self.look_back };
        let dropped = tape.cells.len().saturating_sub(kept);
        Frame {
            outcome: None,
            head: Head { state: tape.head.state, index: tape.head.index - dropped },
            cells: tape.cells[dropped..].iter().map(|cell| cell.symbol).collect(),
            unread: tape.unread,
            is_word_ended: tape.is_word_ended,
            blanks,
            visits: if self.counts_visits {
                total_visits(before, tape).skip(dropped).collect()
            } else {
                Box::default()
            },
        }
    }

    /// The blanks that have been overwritten up to `before`, and since then on `tape`.
    fn blanks_used(&self, before: &Frame, tape: &FrameTape) -> BlanksUsed {
        if self.is_end_marked {
            return BlanksUsed { left: 0, right: 0 };
        }
        // A cell that held a blank and was visited has been overwritten, since a row that writes a
        // blank is forbidden, and ends the run as `NeedsConfirming`. The blanks of `before` are all
        // left of the word, since no frame is kept once the head has passed the word's end.
        let (old_cells, new_cells) = tape.cells.split_at(before.cells.len());
        let mut used = BlanksUsed { left: before.blanks, right: 0 };
        for (cell, &symbol_before) in old_cells.iter().zip(&before.cells) {
            if symbol_before == SymbolCode::BLANK && cell.visits > 0 {
                used.left += 1;
            }
        }
        // The new cells are either one letter, or the blanks after the word.
        if tape.is_word_ended {
            used.right = new_cells.iter().filter(|cell| cell.visits > 0).count() as u64;
        }
        used
    }
}

/// For each cell of `tape`, its visits on that tape plus those that the frame `before` has counted.
fn total_visits(before: &Frame, tape: &FrameTape) -> impl Iterator<Item = u64> {
    tape.cells.iter().enumerate().map(|(index, cell)| {
        let earlier = before.visits.get(index).copied().unwrap_or(0);
        earlier + cell.visits
    })
}
