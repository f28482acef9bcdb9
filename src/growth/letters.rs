//! The visits of a run that is too long to make, added up from the steps for single letters.
//!
//! On a periodic word the window's tables soon repeat, and so does the work for each letter. A cell
//! passes through each place of the window once. So its visits are the sum, over the places, of the
//! visits that the letter of that moment makes there. That is a cell's true count, and the busiest
//! cell of the run has at least as many.

use crate::automaton::{Automaton, Letter};
use crate::construction::Built;
use crate::induction::{Bench, ProofStep};

/// The letters that are read before the tables repeat, on every built-in family.
const SETTLED: usize = 4;

/// What the letters of one period show.
pub(super) struct Letters {
    pub visits: u64,
    /// The steps that a whole run would take.
    pub steps: u64,
}

/// `None` if the tables do not repeat, or a letter takes over `max_steps`. `step` is the window's.
pub(super) fn measure(
    step: &dyn ProofStep,
    built: &Built,
    automaton: &Automaton,
    word: &[Letter],
    max_steps: u64,
) -> Option<Letters> {
    let start = |letters: usize| step.along(automaton, word, letters);
    let period = (1..=2).find(|period| {
        word.len() >= SETTLED + 2 * period + 2 && start(SETTLED) == start(SETTLED + period)
    })?;
    let (mut visits, mut steps) = (Vec::new(), 0);
    for letters in SETTLED..SETTLED + period {
        let mut bench = Bench::new(max_steps);
        // A step that fails is for `verify` to report, and has no cost to speak of.
        step.check(automaton, &start(letters)?, &mut bench).ok()?;
        steps += bench.steps;
        visits.push(bench.visits);
    }
    // One letter later, a cell is one place further left.
    let of_a_cell = |phase: usize, places: usize| -> u64 {
        (0..places).map(|place| visits[(phase + place * (period - 1)) % period][place]).sum()
    };
    let places = visits[0].len();
    let visits = match built.run_cost.as_ref()?.window_from {
        0 => (0..period).map(|phase| of_a_cell(phase, places)).max()?,
        // Folded, the first letter's cell also holds the blank before it. Both are in the window from
        // the start, and so are counted only from where the tables have settled.
        _ => 2 * (0..period).map(|phase| of_a_cell(phase, places - SETTLED)).min()?,
    };
    Some(Letters { visits, steps: (steps / period as u64).saturating_mul(word.len() as u64) })
}
