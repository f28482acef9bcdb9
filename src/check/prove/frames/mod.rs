//! The method of frames, for a machine whose head stays near the furthest cell that it has reached.
//!
//! # The idea
//!
//! Suppose that the head never goes more than B cells back from the furthest cell that it has
//! reached. B is called the *look-back*. When the head steps onto a new letter, the state and the
//! B symbols behind the head then decide all that follows. They are called a *frame*. With B = 2:
//!
//! ```text
//!     x y x [y z] a b a      The head has just stepped onto the first a, in state q.
//!                 ^          The frame is q with y z. The cells x y x no longer matter.
//! ```
//!
//! The method sees the machine as an NFA whose nodes are frames. To follow a letter from a frame,
//! it puts the letter after the frame's cells, and runs the real machine until the head steps onto
//! the next new cell. So only the rows that some run uses are computed, and the machine's table may
//! be far too large to list. A search explores this NFA beside a DFA of the wanted language, and
//! looks for a word on which they differ.
//!
//! A machine whose tape is folded by Lemma 2 passes over many letters before it reads any, and
//! there would be a frame for each choice of those letters. So on a tape with end-markers, a letter
//! stays [`unread`] for as long as the machine treats all letters alike. The head then runs ahead
//! of the letters that the NFA has been given, and the method has to *guess* at each new cell
//! whether the word goes on. That is its only guess. A path that has guessed too short a word has
//! no edge for the next letter, and a path that has guessed too long a word cannot end.
//!
//! # Why it is sound
//!
//! Each edge is a stretch of the real run, on the real contents of the cells that it visits. The
//! bound B is not assumed but checked: if the head ever leaves a frame on the left, the whole
//! search stops with [`ProofLimit::LookBack`], and starts again with a larger B. So if the search
//! runs out of new frames, then no run on any word goes further back, and the frames cover every
//! run.
//!
//! A run that repeats a configuration within a frame is a cycle, and ends as one. A run that
//! panics, breaks a [rule about rows](crate::check::property_checks) or overwrites more blanks than
//! claimed ends as one that [needs confirming](super::explored_nfa::NfaRunEnd::NeedsConfirming), so
//! that its word is checked on its own. The claimed visits are checked after the search, from the
//! visits to each cell that the edges record.
//!
//! # When it gives up
//!
//! - The head goes back more than [`FrameMethod::MAX_LOOK_BACK`] cells, as it does in a machine
//!   that sweeps its whole word.
//! - A run goes thousands of blanks beyond the end of its word, which is further than the method
//!   follows it, and the check of that word on its own finds nothing wrong.
//! - The budget runs out. The frames can be exponentially many in B.
//!
//! # The files
//!
//! | file | its job |
//! |---|---|
//! | [`frame`] | It has the nodes of the NFA, and makes the next frame from a tape. |
//! | [`tape`] | It has the short tape on which the machine runs between two frames. |
//! | [`stepper`] | It runs the machine on such a tape. |
//! | [`unread`] | It takes the steps on cells whose letter is not known yet. |
//! | [`look_back`] | It measures the look-back that one word needs. |

mod frame;
mod look_back;
mod stepper;
mod tape;
mod unread;

use std::collections::BTreeSet;

use super::explored_nfa::{EdgeVisits, EndOfWord, EndOfWordResult, NfaMethod, Successors};
use super::meter::{ProofBudgetMeter, ProofLimit};
use crate::construction::Built;
use crate::model::{Claims, Letter, Symbol, SymbolCode};
use frame::{Frame, FrameCutter};
use look_back::look_back_on;
use stepper::FrameStepper;
use tape::{FrameStop, FrameTape};

/// A machine, seen as an NFA whose nodes are frames.
pub(super) struct FrameMethod<'a> {
    stepper: FrameStepper<'a>,
    claims: Claims,
    /// How many letters the words that the proof covers are made of.
    letters: usize,
    /// The look-back B. Frames of different look-backs must not be mixed in one search.
    pub look_back: usize,
    /// Whether each frame also counts the visits to its cells. The search then finds a shortest
    /// word with too many visits, but takes more frames. Set it only if visits are claimed.
    pub counts_visits: bool,
}

impl<'a> FrameMethod<'a> {
    /// A machine that looks further back than this is taken to have no bound.
    pub const MAX_LOOK_BACK: usize = 1024;

    /// The runs are held to the blanks and visits in `claims`. `alphabet` names the machine's
    /// letters. Words use only the first `letters` of them, which are those of the wanted language.
    pub fn new(
        built: &Built,
        claims: Claims,
        alphabet: &'a [String],
        letters: usize,
        look_back: usize,
    ) -> Self {
        FrameMethod {
            stepper: FrameStepper::new(built, alphabet, letters),
            claims,
            letters,
            look_back,
            counts_visits: false,
        }
    }

    /// How many distinct rows of the machine's table have been checked against the rules about
    /// rows, such as never to overwrite an end-marker.
    pub fn rows(&self) -> usize {
        self.stepper.rows()
    }

    /// The names of the branches in which the machine has halted. Some machines pick one of
    /// several ways to work by the length of their word, and each way is a *branch*.
    pub fn branches(&self) -> &BTreeSet<&'static str> {
        &self.stepper.branches
    }

    /// Raises the look-back, after the head has left its frame on `word`. Returns false if even
    /// [`Self::MAX_LOOK_BACK`] is too little.
    ///
    /// Each new look-back means a new search. So that few of those follow, `word` is also tried
    /// with more letters after it, until the longer word needs no further look-back.
    pub fn widen_look_back(
        &mut self,
        word: &[Letter],
        meter: &mut ProofBudgetMeter,
    ) -> Result<bool, ProofLimit> {
        let most = Self::MAX_LOOK_BACK;
        let mut needed = look_back_on(word, most, &mut self.stepper, meter)?;
        // The present look-back has failed, whatever the measurement says.
        needed = needed.max(self.look_back + 1);
        while needed > self.look_back && needed <= most {
            self.look_back = needed;
            // Any number of letters would be sound, since the next search checks the look-back.
            let added_letters = 2 * needed + 2;
            let mut longer_word = word.to_vec();
            longer_word.extend((0..self.letters).cycle().take(added_letters));
            needed = look_back_on(&longer_word, most, &mut self.stepper, meter)?;
        }
        Ok(needed <= most)
    }

    /// The successors of the frame `before`, each with the visits that the edge to it makes. `tape`
    /// is that frame's tape, on which the cell with index `cell_read` has just got its letter, or
    /// ⊢. The machine runs on from there until it needs another letter, or its run is over.
    ///
    /// There is one successor, and one more for each new cell that the machine passes over without
    /// reading it.
    fn run_to_next_frames(
        &mut self,
        before: &Frame,
        mut tape: FrameTape,
        cell_read: usize,
        meter: &mut ProofBudgetMeter,
    ) -> Successors<Frame> {
        let mut successors = Vec::new();
        loop {
            let stop = self.stepper.run(&mut tape, self.look_back, meter)?;
            // All the unread cells have to fit in a frame, since their letters are still to come.
            let can_leave_unread = stop == FrameStop::AtANewCell
                && self.stepper.is_end_marked()
                && tape.unread < self.look_back
                && self.stepper.passes_over_a_letter(tape.head.state);
            if !can_leave_unread {
                successors.push(self.cutter().successor(before, &tape, cell_read, stop));
                return Ok(successors);
            }

            // One guess is that the word ends here.
            let mut ended = tape.clone();
            ended.push(Symbol::RightMarker);
            let stop = self.stepper.run(&mut ended, self.look_back, meter)?;
            successors.push(self.cutter().successor(before, &ended, cell_read, stop));

            // The other guess is that the word has another letter.
            tape.push_unread();
        }
    }

    /// What makes frames from tapes, with the present settings.
    fn cutter(&self) -> FrameCutter<'_> {
        FrameCutter {
            claims: &self.claims,
            look_back: self.look_back,
            counts_visits: self.counts_visits,
            is_end_marked: self.stepper.is_end_marked(),
        }
    }
}

impl NfaMethod for FrameMethod<'_> {
    type Node = Frame;

    /// The frames before the first letter.
    fn start(&mut self, meter: &mut ProofBudgetMeter) -> Successors<Frame> {
        let initial = Frame::initial(self.look_back);
        if !self.stepper.is_end_marked() {
            // The head starts on the first letter, so the machine needs that letter at once.
            return Ok(vec![(initial, EdgeVisits::default())]);
        }
        let mut tape = initial.tape();
        let marker_cell = tape.cells.len();
        tape.push(Symbol::LeftMarker);
        self.run_to_next_frames(&initial, tape, marker_cell, meter)
    }

    /// The frames that come after `frame` if the word's next letter is `letter`.
    fn follow(
        &mut self,
        frame: &Frame,
        letter: Letter,
        meter: &mut ProofBudgetMeter,
    ) -> Successors<Frame> {
        if frame.is_word_ended && frame.unread == 0 {
            // This path has guessed that the word has no more letters.
            return Ok(Vec::new());
        }
        if !frame.is_running() {
            // The letter cannot change the outcome. It only counts as one of those guessed.
            let mut next = frame.clone();
            next.unread = frame.unread.saturating_sub(1);
            return Ok(vec![(next, EdgeVisits::default())]);
        }
        let mut tape = frame.tape();
        // The letter goes to the leftmost unread cell, or to a new cell if none is unread. In both
        // cases, this is the index of that cell.
        let cell_read = tape.unread_cells().start;
        self.stepper.fill_in(&mut tape, letter);
        self.run_to_next_frames(frame, tape, cell_read, meter)
    }

    /// How the run ends if the word ends at `frame`, with the visits that it still makes. The
    /// result is `None` if the word cannot end there.
    fn finish(
        &mut self,
        frame: &Frame,
        meter: &mut ProofBudgetMeter,
    ) -> Result<EndOfWordResult, ProofLimit> {
        if frame.unread > 0 {
            // This path has guessed that the word has more letters.
            return Ok(None);
        }
        if let Some(run_end) = frame.outcome {
            return Ok(Some(EndOfWord { blanks: frame.blanks, ..EndOfWord::at_once(run_end) }));
        }
        let mut tape = frame.tape();
        let cell_read = tape.cells.len();
        tape.push(self.stepper.symbol_after_the_word());
        let stop = self.stepper.run(&mut tape, self.look_back, meter)?;
        let (last, visits) = self.cutter().successor(frame, &tape, cell_read, stop);
        let run_end = last.outcome.expect("with the whole word read, a run needs no letter");
        Ok(Some(EndOfWord { run_end, visits, blanks: last.blanks }))
    }

    fn bytes_of(frame: &Frame) -> usize {
        // Besides its symbol, each cell takes a count in the table with which the most visits are
        // found after the search.
        let bytes_per_cell = size_of::<SymbolCode>() + size_of::<u64>();
        bytes_per_cell * frame.cells.len() + size_of::<u64>() * frame.visits.len()
    }

    fn memory(&self) -> usize {
        self.stepper.memory()
    }
}
