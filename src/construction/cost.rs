//! What a run of one of the paper's machines costs, as far as that is known before making it.
//!
//! These are estimates for a typical run. None of them is a bound, and no verdict rests on them.
//! They decide which words a search or a fuzzer spends its steps on, and let a search say at once
//! when a word is out of reach.
//!
//! A machine works in one of two costly ways, depending on the length of its word:
//!
//! - On long words it slides a *window* of cells along the word, with the same kind of work for
//!   each letter. That is Theorem 1's window, or Theorem 5's *working segment*, whose cells hold
//!   the set of states that the automaton can be in. The cost is linear in the length.
//! - On short words, Theorem 4 and section 5 run a *recursion* that looks for a path of the
//!   automaton's moves. It tries each possible *midpoint* of the path, and calls itself on the two
//!   halves. Its cost grows far faster with the length.
//!
//! Each theorem has *formulas* for those costs, in terms of the automaton's n states. Their values
//! for one automaton are a [`CostModel`].
//!
//! A [walk](crate::Walk) is a stretch of steps that only move the head. A runner that takes walks
//! checks each one the first time, and skips over it after that. The run then costs less than its
//! number of steps, so a window has a second estimate for that case.

use crate::model::{Automaton, NumberedMachine};
use crate::paper::lemma3_update::{LeanUpdate, PaperUpdate, TableUpdater};
use crate::paper::theorem1_window::WindowMachine;
use crate::paper::theorem5_powerset::Powerset;
use crate::paper::{N, Poly, theorem4_savitch};

/// The walks of a run's first letters are new, and checking them costs more than their steps. That
/// extra cost is estimated as the steps of this many letters.
const LETTERS_TO_CHECK_NEW_WALKS: u64 = 8;

/// Few of the lengths that Theorem 4 gives to its recursion give runs that end within any budget of
/// steps. So this many of the shortest are [thresholds](CostModel::thresholds), which makes a
/// search try words of each of those lengths.
const FIRST_LENGTHS_OF_REACHABLE: usize = 8;

/// What the runs of one machine cost. The default says nothing of any run.
#[derive(Default)]
pub(crate) struct CostModel {
    /// If the machine has a recursion: a function from a word's length to the steps of a typical
    /// run, which gives `None` for the words that are long enough for the window.
    pub recursion: Option<Box<dyn Fn(usize) -> Option<u64>>>,
    /// If the machine has a window: what the words that go through it cost.
    pub window: Option<WindowCostModel>,
    /// The lengths at which the machine changes its behaviour, in any order. A search tries to run
    /// words from each range between two of them.
    pub thresholds: Vec<usize>,
}

/// What the words that go through one machine's window cost.
pub(crate) struct WindowCostModel {
    /// The cost if the runner takes every step.
    pub step_by_step: LinearCost,
    /// The cost if the runner skips over walks, or `None` if there is no estimate for that.
    pub with_walks: Option<LinearCost>,
    /// Builds [the window's machine by itself](WindowCostFormulas::build_unfolded). A search runs
    /// that machine on short words to measure what a letter really costs, and counts its states.
    pub build_unfolded: Box<dyn Fn() -> NumberedMachine>,
}

/// A cost that is linear in the word's length m. It is about `fixed_steps + m·steps_per_letter`
/// for m ≥ `min_length`, and next to nothing for a shorter word.
#[derive(Clone, Copy)]
pub(crate) struct LinearCost {
    pub min_length: usize,
    pub fixed_steps: u64,
    pub steps_per_letter: u64,
}

impl LinearCost {
    /// The estimated steps for a word of this `length`.
    pub fn steps(self, length: usize) -> u64 {
        if length < self.min_length {
            return 0;
        }
        self.fixed_steps.saturating_add(self.steps_per_letter.saturating_mul(length as u64))
    }
}

/// What one of Lemma 3's table updates typically costs, for a sparse automaton with n states. The
/// window of Theorem 1 runs one update for each letter.
pub(crate) trait UpdateCost: TableUpdater<Automaton = Automaton> {
    /// One update takes about this many times n³ steps.
    const STEPS_PER_N_CUBED: u64;
    /// If the runner skips over walks, one update costs as much as about this many times n² steps.
    /// It is `None` for an update that declares no walks.
    const EFFORT_PER_N_SQUARED: Option<u64>;
}

impl UpdateCost for PaperUpdate {
    const STEPS_PER_N_CUBED: u64 = 2;
    const EFFORT_PER_N_SQUARED: Option<u64> = Some(6);
}

impl UpdateCost for LeanUpdate {
    const STEPS_PER_N_CUBED: u64 = 18;
    const EFFORT_PER_N_SQUARED: Option<u64> = None;
}

/// The cost of a construction that slides a window along the word, as polynomials in n.
pub(crate) struct WindowCostFormulas {
    /// The words from this length on go through the window. The shorter ones take a few sweeps, or
    /// a recursion.
    pub min_length: Poly,
    /// The number of cells in the window.
    pub cells: Poly,
    /// The steps for one letter, on an automaton with about one move for each state and letter.
    pub steps_per_letter: Poly,
    /// What one letter costs if the runner skips over walks that it has already checked, or `None`
    /// if there is no estimate for that.
    pub with_walks: Option<Poly>,
    /// Builds the window's machine without the wrappers that fold its tape or pick a branch. It
    /// takes as many steps for a letter as the whole machine, even on the shortest words. It is
    /// made by [`NumberedMachine::composed`], so that the factors of its size can be counted.
    pub build_unfolded: fn(&Automaton) -> NumberedMachine,
}

impl WindowCostFormulas {
    /// The formulas for a machine that sends the words of at least `min_length` letters through
    /// Theorem 1's window, which holds the tables γ and τ and updates them by `U`.
    pub fn of_tables<U: UpdateCost>(min_length: Poly) -> Self {
        WindowCostFormulas {
            min_length,
            cells: N * N + N,
            steps_per_letter: U::STEPS_PER_N_CUBED * N.pow(3),
            with_walks: U::EFFORT_PER_N_SQUARED.map(|factor| factor * N * N),
            build_unfolded: |automaton| {
                NumberedMachine::composed(WindowMachine::<U>::new(automaton))
            },
        }
    }

    /// The formulas for a machine that sends the words of at least `min_length` letters through
    /// Theorem 5's working segment.
    pub fn of_powerset(min_length: Poly) -> Self {
        WindowCostFormulas {
            min_length,
            cells: N,
            // For each of the n states, the head sweeps over n cells and back.
            steps_per_letter: 2 * N * N,
            // With walks, those two sweeps are estimated at 40 steps, whatever their length.
            with_walks: Some(40 * N),
            build_unfolded: |automaton| NumberedMachine::composed(Powerset::new(automaton)),
        }
    }

    /// The formulas' values for the machine that is built from `automaton`.
    pub fn model(&self, automaton: &Automaton) -> CostModel {
        let n = automaton.n();
        let letters = automaton.letters();
        let min_length = self.min_length.length_at(n, letters);
        let steps_per_letter = self.steps_per_letter.at(n, letters);

        let step_by_step = LinearCost { min_length, fixed_steps: 0, steps_per_letter };
        let with_walks = self.with_walks.map(|cost_of_a_letter| LinearCost {
            min_length,
            fixed_steps: steps_per_letter.saturating_mul(LETTERS_TO_CHECK_NEW_WALKS),
            steps_per_letter: cost_of_a_letter.at(n, letters),
        });
        let build = self.build_unfolded;
        let automaton = automaton.clone();
        let build_unfolded = Box::new(move || build(&automaton));

        // On a word that is longer than the window, some cell has been at each of the window's
        // positions.
        let longer_than_the_window = self.cells.length_at(n, letters).saturating_add(1);
        CostModel {
            recursion: None,
            window: Some(WindowCostModel { step_by_step, with_walks, build_unfolded }),
            thresholds: vec![min_length, longer_than_the_window],
        }
    }
}

/// The cost of a construction that decides its short words by a recursion, as functions of n.
#[derive(Clone, Copy)]
pub(crate) struct RecursionCostFormulas {
    /// The steps of a typical run, from n and the word's length m.
    typical_steps: fn(usize, usize) -> u64,
    /// The lengths to add to [`CostModel::thresholds`], from n.
    thresholds: fn(usize) -> Vec<usize>,
}

impl RecursionCostFormulas {
    /// The formulas for Theorem 4's `reachable`.
    pub const REACHABLE: Self = RecursionCostFormulas {
        typical_steps: |n, m| {
            // The shortest words are looked up in a trie instead, and cost next to nothing.
            if m < theorem4_savitch::least_length_above_log(n) {
                return 0;
            }
            // A node is a state of the automaton at a position, or stands for acceptance. The path
            // may have as many moves as there are nodes, and all nodes but that last are midpoints.
            let nodes = theorem4_savitch::nodes(n, m) as u64;
            typical_steps_of_halving(nodes - 1, nodes)
        },
        thresholds: |n| {
            let lengths = theorem4_savitch::least_length_above_log(n)..n * n;
            lengths.take(FIRST_LENGTHS_OF_REACHABLE).collect()
        },
    };

    /// The formulas for section 5's `reachableOneWay`. The path has a move for each of the m
    /// letters, and the midpoints are the n states and one added final state.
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
        self.recursion = Some(Box::new(move |m| {
            if m < length_limit { Some((formulas.typical_steps)(n, m)) } else { None }
        }));
    }
}

/// About how many steps a recursion takes to halve a path of `span` moves down to single moves, if
/// each call tries this many `midpoints`.
///
/// The estimate counts one inner call for each midpoint, and only the calls at the deepest levels.
fn typical_steps_of_halving(midpoints: u64, span: u64) -> u64 {
    /// The steps that the estimate allows for one call.
    const STEPS_PER_CALL: u64 = 4;

    // Every part of the path is halved at least `depth` times.
    let depth = span.max(1).ilog2();
    let steps_at_depth = midpoints.saturating_pow(depth).saturating_mul(STEPS_PER_CALL);

    // That leaves 2^depth parts. Some of them still have two moves, and are halved once more.
    let parts_with_two_moves = span.saturating_sub(1 << depth);
    let steps_of_a_part = steps_at_depth >> depth;
    let steps_one_level_deeper =
        steps_of_a_part.saturating_mul(parts_with_two_moves).saturating_mul(midpoints);
    steps_at_depth.saturating_add(steps_one_level_deeper)
}
