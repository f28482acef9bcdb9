//! The visits of a run that is too long to make, added up from the steps for single letters.
//!
//! On a periodic word the window's tables soon repeat, and so does the work for each letter. A cell
//! passes through each place of the window once. So its visits are the sum, over the places, of the
//! visits that the letter of that moment makes there. That is a cell's true count, and the busiest
//! cell of the run has at least as many.

use crate::construction::Built;
use crate::model::induction::{Bench, ProofStep};
use crate::model::{Automaton, Letter};

/// The letters that are read before the tables repeat, on every built-in family.
const SETTLED: usize = 4;

/// What the letters of one period show.
pub(super) struct SingleLetterEstimate {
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
) -> Option<SingleLetterEstimate> {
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
    let visits = match built.window_cost()?.min_length {
        0 => (0..period).map(|phase| of_a_cell(phase, places)).max()?,
        // Folded, the first letter's cell also holds the blank before it. Both are in the window from
        // the start, and so are counted only from where the tables have settled.
        _ => 2 * (0..period).map(|phase| of_a_cell(phase, places - SETTLED)).min()?,
    };
    Some(SingleLetterEstimate {
        visits,
        steps: (steps / period as u64).saturating_mul(word.len() as u64),
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::cases::generate::costly;
    use crate::construction::construction;
    use crate::model::Runner;
    use crate::subjects::proof_step;

    #[test]
    fn single_letters_give_nearly_the_visits_of_a_whole_run_and_never_more() {
        let steps = proof_step::all();
        for name in
            ["2nfa-wrdtm", "2nfa-wrdtm-lean", "2nfa-wrdhm-long", "unary-wrdhm-lean", "2nfa-dhm"]
        {
            let theorem = construction(name).unwrap();
            let window = &**steps[usize::from(name.ends_with("lean"))].step().unwrap();
            for member in [5, 6].into_iter().flat_map(|n| costly::automata(theorem.kind(), n)) {
                let (automaton, word) = (&member.case.input, &member.case.word);
                let built = theorem.build(automaton).unwrap();
                let whole = Runner::of(built.machine_without_counters.fresh()).run(word, u64::MAX);
                let letters = measure(window, &built, automaton, word, u64::MAX).unwrap();
                let share = letters.visits as f64 / whole.max_visits as f64;
                assert!((0.85..=1.0).contains(&share), "{name}, {}: {share}", member.family);
            }
        }
    }
}
