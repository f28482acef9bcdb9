//! Running a machine on the last few cells of its tape, until it needs to know more of the word.
//!
//! This is the inner loop of the [method of frames](super). That method proves a machine on all
//! words by seeing it as an NFA whose nodes are *frames*. A frame is a state with the last few
//! cells that the head has reached. The cells are a [`FrameTape`], and the *look-back* says how far
//! left of the last cell the head may go.
//!
//! The tape may have a stretch of [unread](super::unread) cells, whose letters have not been chosen
//! yet. In place of a symbol, such a cell holds the number of a *content*, which lists for each
//! letter what the cell would hold by now if that were its letter. The steps on those cells are
//! taken one at a time. All others are taken at full speed by a [`StepCache`], as in any other run.
//!
//! The stepper reports no failures itself. If the machine panics, breaks a
//! [rule about rows](crate::check::property_checks), or goes very far over the blanks, the run ends
//! as [`NfaRunEnd::NeedsConfirming`]. A check of that one word then says what is wrong, if anything
//! is.

use std::collections::BTreeSet;

use super::tape::{FrameStop, FrameTape};
use super::unread::{LetterMustBeKnown, UnreadCellContents, UnreadCellStep};
use crate::check::catch_panic::catch_panic;
use crate::check::property_checks::broken_rule;
use crate::check::prove::explored_nfa::NfaRunEnd;
use crate::check::prove::meter::{ProofBudgetMeter, ProofLimit};
use crate::construction::Built;
use crate::model::{
    CacheStopReason, Claims, Direction, EndlessRun, Head, Letter, Machine, NumberedMachine, Row,
    StepCache, Symbol, SymbolCode,
};

/// The steps between two looks for a repeated configuration. The budget is checked as often.
const STEPS_BETWEEN_LOOP_CHECKS: u64 = 1024;
/// The most blanks that are added to the tape for a run that goes on beyond its word. A run that
/// walks off for ever repeats no configuration, so it takes this limit to end it.
const MOST_BLANKS_ADDED: usize = 4096;
/// The reason to stop for a run that is not followed any further, and whose word must be checked on
/// its own.
const NEEDS_CONFIRMING: FrameStop = FrameStop::Over(NfaRunEnd::NeedsConfirming);

/// A machine, with the steps that have been computed for it so far.
pub(super) struct FrameStepper<'a> {
    /// The machine, and its steps on known symbols.
    cache: StepCache,
    /// What unread cells can hold, and the machine's steps on them.
    unread: UnreadCellContents,
    /// The machine's claims, which say whether its rows must be weight-reducing.
    claims: Claims,
    /// The names of the machine's letters, which the check of a row asks for.
    alphabet: &'a [String],
    /// The names of the [branches](Machine::branch) in which the machine has halted. A branch is
    /// one of the methods among which a machine picks by the length of its word.
    pub branches: BTreeSet<&'static str>,
}

impl<'a> FrameStepper<'a> {
    /// `alphabet` names the machine's letters, of which words use the first `letters`.
    pub fn new(built: &Built, alphabet: &'a [String], letters: usize) -> Self {
        FrameStepper {
            cache: StepCache::new(built.machine_without_counters.fresh()),
            unread: UnreadCellContents::new(letters),
            claims: built.claims_without_counters,
            alphabet,
            branches: BTreeSet::new(),
        }
    }

    /// Whether the machine has its word between ⊢ and ⊣, and not between blanks.
    pub fn is_end_marked(&self) -> bool {
        self.cache.machine.end_marked()
    }

    /// The symbol that the machine finds right of its word.
    pub fn symbol_after_the_word(&self) -> Symbol<u32> {
        if self.is_end_marked() { Symbol::RightMarker } else { Symbol::Blank }
    }

    /// How many distinct rows are in the cache. Each has been checked against the rules about rows.
    pub fn rows(&self) -> usize {
        self.cache.rows()
    }

    /// About how many bytes the stepper holds.
    pub fn memory(&self) -> usize {
        self.cache.memory() + self.unread.memory()
    }

    /// Makes `letter` the next letter of the word. It goes to the leftmost unread cell, or to a new
    /// cell if none is unread.
    pub fn fill_in(&self, tape: &mut FrameTape, letter: Letter) {
        if tape.unread == 0 {
            tape.push(Symbol::Input(letter));
            return;
        }
        let leftmost = tape.unread_cells().start;
        let cell = &mut tape.cells[leftmost];
        cell.symbol = self.unread.symbol(cell.symbol, letter);
        tape.unread -= 1;
    }

    /// Whether the machine, in `state` on a new letter, keeps that letter for later without acting
    /// on it. That is so if all letters lead to the same state and the same move, but do not all
    /// leave the same symbol in the cell.
    pub fn passes_over_a_letter(&mut self, state: u32) -> bool {
        // `UNTOUCHED` is the content of a new cell, in which each letter stands for itself.
        match self.step_on_unread(state, UnreadCellContents::UNTOUCHED) {
            UnreadCellStep::Steps { written, .. } => self.unread.depends_on_the_letter(written),
            UnreadCellStep::Halts | UnreadCellStep::DependsOnTheLetter => false,
        }
    }

    /// Runs the machine on `tape` until it needs a letter or its run is over. If the word is known
    /// to have no further letter, blanks are added to the tape as the head reaches them.
    ///
    /// # Errors
    /// With [`ProofLimit::LookBack`], if the head goes more than `look_back` cells left of the cell
    /// that is the tape's last at the call. With another limit, if the budget runs out.
    pub fn run(
        &mut self,
        tape: &mut FrameTape,
        look_back: usize,
        meter: &mut ProofBudgetMeter,
    ) -> Result<FrameStop, ProofLimit> {
        let leftmost = tape.cells.len().saturating_sub(look_back + 1);
        catch_panic(|| self.run_or_panic(tape, leftmost, meter)).unwrap_or(Ok(NEEDS_CONFIRMING))
    }

    /// As [`Self::run`], but a panic of the machine is not caught. `leftmost` is the index of the
    /// leftmost cell that the head may be on.
    fn run_or_panic(
        &mut self,
        tape: &mut FrameTape,
        leftmost: usize,
        meter: &mut ProofBudgetMeter,
    ) -> Result<FrameStop, ProofLimit> {
        let most_cells = tape.cells.len() + MOST_BLANKS_ADDED;
        let mut repeats = RepeatDetector::default();
        // The fuel is the number of steps that are left until the next look for a loop.
        let mut fuel = STEPS_BETWEEN_LOOP_CHECKS;
        loop {
            let fuel_before = fuel;
            let stop = if tape.unread_cells().contains(&tape.head.index) {
                self.take_step_on_unread_cell(tape, &mut fuel)
            } else {
                self.take_steps_on_known_cells(tape, leftmost, &mut fuel)
            };
            meter.add(fuel_before - fuel);
            if let Some(stop) = stop {
                return Ok(stop);
            }

            // A step left from cell 0 wraps the head's index around, just as this subtraction does.
            let has_left_the_frame = tape.head.index == leftmost.wrapping_sub(1);
            if has_left_the_frame {
                return Err(ProofLimit::LookBack);
            }

            if tape.head.index == tape.cells.len() {
                if !tape.is_word_ended {
                    return Ok(FrameStop::AtANewCell);
                }
                if tape.cells.len() == most_cells {
                    return Ok(NEEDS_CONFIRMING);
                }
                tape.push(Symbol::Blank);
            }

            if fuel == 0 {
                if repeats.is_a_repeat(tape) {
                    return Ok(FrameStop::Over(NfaRunEnd::Endless(EndlessRun::Cycle)));
                }
                fuel = STEPS_BETWEEN_LOOP_CHECKS;
                meter.check(self.memory())?;
            }
        }
    }

    /// Takes one step on the unread cell under the head, for one unit of `fuel`, and gives `None`.
    /// If the machine cannot take that step, the result says why.
    fn take_step_on_unread_cell(
        &mut self,
        tape: &mut FrameTape,
        fuel: &mut u64,
    ) -> Option<FrameStop> {
        let Head { state, index } = tape.head;
        let cell = &mut tape.cells[index];
        match self.step_on_unread(state, cell.symbol) {
            UnreadCellStep::Halts => Some(self.record_halt(state)),
            UnreadCellStep::DependsOnTheLetter => Some(FrameStop::OnAnUnreadCell),
            UnreadCellStep::Steps { next, written, direction } => {
                cell.symbol = written;
                cell.visits += 1;
                tape.head.state = next;
                tape.head.index = match direction {
                    Direction::Left => index.wrapping_sub(1),
                    Direction::Right => index + 1,
                };
                *fuel -= 1;
                None
            }
        }
    }

    /// Takes steps, each for one unit of `fuel`, while the head stays on cells with known symbols
    /// and not left of `leftmost`. Gives a stop only if the run is over. `None` means that the head
    /// has left those cells, or that the fuel is used up.
    fn take_steps_on_known_cells(
        &mut self,
        tape: &mut FrameTape,
        leftmost: usize,
        fuel: &mut u64,
    ) -> Option<FrameStop> {
        // The cache gets only the known cells on the head's side of the unread ones.
        let unread = tape.unread_cells();
        let known = if tape.head.index < unread.start {
            leftmost..unread.start
        } else {
            unread.end..tape.cells.len()
        };
        let mut head = Head { index: tape.head.index - known.start, ..tape.head };

        let mut broke_a_rule = false;
        let reason = self.cache.advance(
            &mut tape.cells[known.clone()],
            &mut head,
            fuel,
            &mut |machine: &NumberedMachine, row| {
                broke_a_rule |= broken_rule(machine, &row, &self.claims, self.alphabet).is_some();
            },
        );
        tape.head = Head { index: head.index.wrapping_add(known.start), ..head };

        if broke_a_rule {
            // The cache calls the closure above only when it first computes a row. Each other word
            // that uses the broken row must be stopped too, so the cache has to forget it.
            self.cache.forget_steps();
            return Some(NEEDS_CONFIRMING);
        }
        if reason == CacheStopReason::Halted { Some(self.record_halt(head.state)) } else { None }
    }

    /// Notes the branch of a run that has halted in `state`, and gives that run's stop.
    fn record_halt(&mut self, state: u32) -> FrameStop {
        let machine = &self.cache.machine;
        if let Some(branch) = machine.branch(state) {
            self.branches.insert(branch);
        }
        FrameStop::Over(NfaRunEnd::Halted { accepted: machine.is_final(state) })
    }

    /// What the machine does in `state` on an unread cell with this `content`.
    ///
    /// If some letter would make the machine panic or break a rule, the letter has to be known
    /// first. So only the words that really have that letter will need confirming.
    fn step_on_unread(&mut self, state: u32, content: SymbolCode) -> UnreadCellStep {
        let machine = &self.cache.machine;
        self.unread.step(state, content, |read| {
            let step = catch_panic(|| machine.step(state, read)).map_err(|_| LetterMustBeKnown)?;
            if let Some(step) = step {
                let row = Row { state, read, step };
                if broken_rule(machine, &row, &self.claims, self.alphabet).is_some() {
                    return Err(LetterMustBeKnown);
                }
            }
            Ok(step)
        })
    }
}

/// Finds out that a run loops, by Brent's method. It is shown a configuration now and then, and
/// keeps the 1st, 2nd, 4th, 8th and so on. Each configuration is compared with the last one kept.
#[derive(Default)]
struct RepeatDetector {
    /// How many configurations it has been shown.
    shown: u64,
    kept_head: Head,
    /// The kept configuration's symbols. The list is empty until one is kept, and no tape is empty.
    kept_symbols: Vec<SymbolCode>,
}

impl RepeatDetector {
    /// Whether `tape` has the kept configuration, in which case the run never ends. If it has not,
    /// it may become the next one kept.
    fn is_a_repeat(&mut self, tape: &FrameTape) -> bool {
        let symbols = tape.cells.iter().map(|cell| cell.symbol);
        if tape.head == self.kept_head && symbols.clone().eq(self.kept_symbols.iter().copied()) {
            return true;
        }
        self.shown += 1;
        if self.shown.is_power_of_two() {
            self.kept_head = tape.head;
            self.kept_symbols = symbols.collect();
        }
        false
    }
}
