//! What a run of one of the paper's machines costs, as far as that is known before making it.
//!
//! None of this is a bound, and no verdict rests on it. It decides which words a search or a fuzzer
//! spends its steps on, and lets a search say at once when a word is out of reach.

use super::bounds::Poly;
use crate::model::{Automaton, FactorName, NumberedMachine};

/// The factor of a declared size that counts the states of the [unfolded](WindowCost::unfolded) machine.
pub(crate) const WINDOW_STATES: FactorName = "states of the window";

/// The cost of a construction that slides a window along the word.
pub(super) struct WindowCostFormulas {
    /// The words from this length on go through it. The shorter ones take a few sweeps, or a recursion.
    pub min_length: Poly,
    /// Its length.
    pub cells: Poly,
    /// The steps for one letter, on an automaton with about one move for each state and letter.
    pub steps_per_letter: Poly,
    /// What those cost if its walks are taken in bulk, and are no longer new.
    pub with_walks: Option<Poly>,
    /// A machine that takes as many steps for a letter, and does so on the shortest words too.
    pub build_unfolded: fn(&Automaton) -> NumberedMachine,
}

/// What the runs of one machine cost.
#[derive(Default)]
pub(crate) struct CostModel {
    /// The steps of a typical run, for the lengths that a recursion decides.
    pub recursion: Option<Box<dyn Fn(usize) -> Option<u64>>>,
    pub window: Option<WindowCostModel>,
    /// The lengths at which the machine changes its behaviour.
    pub thresholds: Vec<usize>,
}

pub(crate) struct WindowCostModel {
    pub step_by_step: LinearCost,
    pub with_walks: Option<LinearCost>,
    /// Makes the machine on which to measure a letter.
    pub build_unfolded: Box<dyn Fn() -> NumberedMachine>,
}

/// A word of m ≥ `from` letters takes about `start + m·letter` steps, and a shorter one next to none.
#[derive(Clone, Copy)]
pub(crate) struct LinearCost {
    pub min_length: usize,
    pub fixed_steps: u64,
    pub steps_per_letter: u64,
}

impl LinearCost {
    pub fn steps(self, length: usize) -> u64 {
        let steps =
            self.fixed_steps.saturating_add(self.steps_per_letter.saturating_mul(length as u64));
        if length < self.min_length { 0 } else { steps }
    }
}

impl WindowCostFormulas {
    pub fn model(&self, automaton: &Automaton) -> CostModel {
        let at = |poly: Poly| poly.at(automaton.n(), automaton.letters());
        let length = |poly| usize::try_from(at(poly)).unwrap_or(usize::MAX);
        let (from, letter) = (length(self.min_length), at(self.steps_per_letter));
        // The walks of the first letters are new, and checking them costs more than their steps.
        let with_walks = |poly| LinearCost {
            min_length: from,
            fixed_steps: letter.saturating_mul(8),
            steps_per_letter: at(poly),
        };
        let (unfolded, original) = (self.build_unfolded, automaton.clone());
        let window = WindowCostModel {
            step_by_step: LinearCost { min_length: from, fixed_steps: 0, steps_per_letter: letter },
            with_walks: self.with_walks.map(with_walks),
            build_unfolded: Box::new(move || unfolded(&original)),
        };
        // One letter past the window, some cell has been in every place of it.
        let thresholds = vec![from, length(self.cells).saturating_add(1)];
        CostModel { recursion: None, window: Some(window), thresholds }
    }
}
