//! Measuring how far back a machine's head goes on one word.
//!
//! The [method of frames](super) proves a machine right on all words. Of each configuration it
//! keeps only a *frame*, which is the state with the last few cells of the tape. Their number is
//! the *look-back*: how far the head may go back from the furthest cell that it has reached. When a
//! look-back turns out too small, this measurement tells the method what to try next. It is only a
//! hint, since the method goes on to check that look-back on all words.

use super::frame::Frame;
use super::stepper::FrameStepper;
use super::tape::FrameStop;
use crate::check::prove::meter::{ProofBudgetMeter, ProofLimit};
use crate::model::{Letter, Symbol, TapeCell};

/// The least look-back with which the machine of `stepper` can be run on `word`, or `usize::MAX` if
/// that is more than `most`.
///
/// # Errors
/// If the proof's budget runs out, against which `meter` counts the steps.
pub(super) fn look_back_on(
    word: &[Letter],
    most: usize,
    stepper: &mut FrameStepper,
    meter: &mut ProofBudgetMeter,
) -> Result<usize, ProofLimit> {
    let mut symbols = Vec::with_capacity(word.len() + 2);
    if stepper.is_end_marked() {
        symbols.push(Symbol::LeftMarker);
    }
    symbols.extend(word.iter().map(|&letter| Symbol::Input(letter)));
    symbols.push(stepper.symbol_after_the_word());

    // The tape starts as `most` blanks, and gets one symbol at a time. Each time the machine runs
    // until its head steps off the right end, to a new cell, or until its run is over. The visits
    // are then cleared, so they show how far back the head went while one cell was the newest.
    let mut tape = Frame::initial(most).tape();
    let mut needed = 0;
    for symbol in symbols {
        let newest = tape.cells.len();
        tape.push(symbol);
        let stop = match stepper.run(&mut tape, most, meter) {
            Ok(stop) => stop,
            Err(ProofLimit::LookBack) => return Ok(usize::MAX),
            Err(limit) => return Err(limit),
        };

        let visited_behind = clear_visits_from_the_end(&mut tape.cells[..newest]);
        tape.cells[newest].visits = 0;
        // A visit is a step, so the cell on which the machine halts may have none.
        let head_behind = newest.saturating_sub(tape.head.index);
        needed = needed.max(visited_behind).max(head_behind);

        if stop != FrameStop::AtANewCell {
            break;
        }
    }
    Ok(needed)
}

/// Sets the visits of the last `cells` to 0, going left up to the first cell that has none. Gives
/// the number of cells that were cleared.
fn clear_visits_from_the_end(cells: &mut [TapeCell]) -> usize {
    let mut cleared = 0;
    for cell in cells.iter_mut().rev() {
        if cell.visits == 0 {
            break;
        }
        cell.visits = 0;
        cleared += 1;
    }
    cleared
}
