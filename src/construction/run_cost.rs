//! What a run costs, as far as that is known before making it.
//!
//! None of this is a bound, and no verdict rests on it. It decides which words a search spends its
//! steps on, and lets the search say at once when a word is out of reach.

use super::bounds::Poly;
use crate::automaton::Automaton;
use crate::machine::Numbered;

/// The cost of a construction that slides a window along the word.
pub(super) struct WindowCost {
    /// The words from this length on go through it. The shorter ones take a few sweeps, or a recursion.
    pub from: Poly,
    /// Its length.
    pub cells: Poly,
    /// The steps for one letter, on an automaton with about one move for each state and letter.
    pub letter: Poly,
    /// What those cost if its walks are taken in bulk, and are no longer new.
    pub with_walks: Option<Poly>,
    /// A machine that takes as many steps for a letter, and does so on the shortest words too.
    pub unfolded: fn(&Automaton) -> Numbered,
}

/// The same for one machine.
#[derive(Clone)]
pub(crate) struct RunCost {
    pub window_from: usize,
    pub typical_letter: u64,
    pub with_walks: Option<u64>,
    /// The lengths at which it changes its behaviour.
    pub thresholds: Vec<usize>,
    automaton: Automaton,
    unfolded: fn(&Automaton) -> Numbered,
}

impl WindowCost {
    pub fn run_cost(&self, automaton: &Automaton) -> RunCost {
        let at = |poly: &Poly| poly.at(automaton.n(), automaton.letters());
        let length = |poly: &Poly| usize::try_from(at(poly)).unwrap_or(usize::MAX);
        RunCost {
            window_from: length(&self.from),
            typical_letter: at(&self.letter),
            with_walks: self.with_walks.as_ref().map(at),
            // One letter past the window, some cell has been in every place of it.
            thresholds: vec![length(&self.from), length(&self.cells).saturating_add(1)],
            automaton: automaton.clone(),
            unfolded: self.unfolded,
        }
    }
}

impl RunCost {
    /// The machine on which to measure a letter.
    pub fn unfolded(&self) -> Numbered {
        (self.unfolded)(&self.automaton)
    }
}
