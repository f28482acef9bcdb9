//! What a run of one of the paper's machines costs, as far as that is known before making it.
//!
//! None of this is a bound, and no verdict rests on it. It decides which words a search or a fuzzer
//! spends its steps on, and lets a search say at once when a word is out of reach.

use crate::model::{Automaton, NumberedMachine};
use crate::paper::lemma3_update::{LeanUpdate, PaperUpdate, TableUpdater};
use crate::paper::theorem1_window::WindowMachine;
use crate::paper::theorem5_powerset::Powerset;
use crate::paper::{N, Poly, theorem4_savitch};

/// What one of Lemma 3's updates typically costs on the tables of a sparse automaton.
pub(crate) trait UpdateCost: TableUpdater {
    /// One update takes about this many times n³ steps.
    const TYPICAL_STEPS: u64;
    /// If the update has walks, and they are taken in bulk, it costs about this many times n² steps.
    const TYPICAL_EFFORT: Option<u64>;
}

impl UpdateCost for PaperUpdate {
    const TYPICAL_STEPS: u64 = 2;
    const TYPICAL_EFFORT: Option<u64> = Some(6);
}

impl UpdateCost for LeanUpdate {
    const TYPICAL_STEPS: u64 = 18;
    const TYPICAL_EFFORT: Option<u64> = None;
}

/// The cost of a construction that slides a window along the word.
pub(crate) struct WindowCostFormulas {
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
    /// For a machine that sends the words of `min_length` or more through Theorem 1's window.
    pub fn of_tables<U: UpdateCost>(min_length: Poly) -> Self {
        WindowCostFormulas {
            min_length,
            cells: N * N + N,
            steps_per_letter: U::TYPICAL_STEPS * N.pow(3),
            with_walks: U::TYPICAL_EFFORT.map(|factor| factor * N * N),
            build_unfolded: |automaton| {
                NumberedMachine::composed(WindowMachine::<U>::new(automaton))
            },
        }
    }

    /// For a machine that sends the words of `min_length` or more through Theorem 5's working segment.
    pub fn of_powerset(min_length: Poly) -> Self {
        WindowCostFormulas {
            min_length,
            cells: N,
            steps_per_letter: 2 * N * N,
            with_walks: Some(40 * N),
            build_unfolded: |automaton| NumberedMachine::composed(Powerset::new(automaton)),
        }
    }

    /// The formulas' values for the machine that is built from `automaton`.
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

/// The cost of a construction that decides its short words by a recursion.
#[derive(Clone, Copy)]
pub(crate) struct RecursionCostFormulas {
    /// The steps of a typical run, from n and the word's length m.
    typical_steps: fn(usize, usize) -> u64,
    /// The lengths at which it is worth trying words, from n.
    thresholds: fn(usize) -> Vec<usize>,
}

impl RecursionCostFormulas {
    /// For Theorem 4, whose shortest words go to a trie and cost next to nothing.
    pub const REACHABLE: Self = RecursionCostFormulas {
        typical_steps: |n, m| {
            if m < theorem4_savitch::least_length_above_log(n) {
                return 0;
            }
            let nodes = theorem4_savitch::nodes(n, m) as u64;
            typical_steps_of_halving(nodes - 1, nodes)
        },
        // Few lengths are within reach at all, so each of the first ones gets words of its own.
        thresholds: |n| (theorem4_savitch::least_length_above_log(n)..n * n).take(8).collect(),
    };

    /// For section 5.
    pub const REACHABLE_ONE_WAY: Self = RecursionCostFormulas {
        typical_steps: |n, m| typical_steps_of_halving(n as u64 + 1, m as u64),
        thresholds: |_| Vec::new(),
    };
}

impl CostModel {
    /// Adds the cost of the words shorter than `length_limit`, for an automaton with `n` states.
    pub fn add_recursion(
        &mut self,
        formulas: RecursionCostFormulas,
        n: usize,
        length_limit: usize,
    ) {
        self.thresholds.extend((formulas.thresholds)(n));
        let steps = move |m| (m < length_limit).then(|| (formulas.typical_steps)(n, m));
        self.recursion = Some(Box::new(steps));
    }
}

/// About how many steps it takes to halve a span down to 1, trying `choices` midpoints each time.
fn typical_steps_of_halving(choices: u64, span: u64) -> u64 {
    let depth = span.max(1).ilog2();
    let deeper = span.saturating_sub(1 << depth);
    let levels = choices.saturating_pow(depth).saturating_mul(4);
    levels.saturating_add((levels >> depth).saturating_mul(deeper).saturating_mul(choices))
}
