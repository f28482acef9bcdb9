//! The update of [the tables γ and τ](super) for a symbol σ, as the proof of Lemma 3 gives it.
//!
//! The tables are about the prefix that has been read. γ has the states in which the automaton can
//! first step off its right end. τ has (p, q) if the automaton, in state p on the prefix's last
//! symbol, can go on to step off that end in state q.
//!
//! The old tables stay on the first track while the new ones grow on the second. Until the new τ is
//! complete, the second track of γ's cells is the proof's *temporary table*. It holds Zₚ, the
//! states in which the automaton can be back on σ after being there in state p. Row p of the new τ
//! has the targets of the *exits*, which are the right moves on σ from Zₚ, and the new γ is the
//! union of those rows over the states p of the old γ.
//!
//! Zₚ starts as {p}, and grows in *passes*. A pass adds r′ for each *triple* (r, s, r′) in which r
//! is in Zₚ, r has a left move on σ to s, and (s, r′) is in the old τ. The last tasks, `Project`,
//! copy the second track onto the first.
//!
//! The machine's state holds the head's position, so the proof reads as a list of
//! [tasks](super::paper_tasks), each done on one cell. A step does whatever tasks are on the cell
//! under the head, and then moves one cell towards the next task.

use std::mem::discriminant;

use super::layout::{TABLES_TRACK, TablesLayout};
use super::paper_tasks::{PackedState, PassOverZ, UpdateTask};
use super::sigma::LetterOrRightMarker;
use super::updater::TableUpdater;
use crate::model::{
    self, Automaton, AutomatonQueries, Bits, Direction, RegionBits, Scanned, StateView, Tracks,
    Walk, track,
};
use crate::paper::polynomial::{Poly, SIGMA};
use crate::paper::size_bounds::{SizeBounds, StatedDegrees};

/// The name that traces give to the second track.
const SECOND_TRACK: &str = "Z, new";

/// What the page of a run says of [`SECOND_TRACK`].
const LEGEND: [(&str, &str); 1] = [(
    SECOND_TRACK,
    "The new tables, while they are worked out for the next letter σ. Until the new τ is complete, \
     the cells of γ hold Z, the set of states in which the automaton can be back on σ after being \
     there in state p.",
)];

/// The automaton's state with the lowest number, from which a loop over moves seeks their targets.
const FIRST_STATE: PackedState = 0;

/// The paper's update for one 2NFA.
pub(crate) struct PaperUpdate<A = Automaton> {
    automaton: A,
    layout: TablesLayout,
}

/// A cell of the tables, with its two tracks. It is aligned so that a step copies it in one piece.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[repr(align(8))]
pub(crate) struct PaperUpdateCell {
    /// The first track: a bit of the tables from before the update.
    old: bool,
    /// The second track: a bit of the new tables, or of Zₚ.
    new: bool,
}

/// A state of the machine during an update.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct PaperUpdateState {
    sigma: LetterOrRightMarker,
    /// The cell of the tables that the head is on.
    position: u32,
    /// The cell on which `task` is to be done. It follows from the task, and so adds no states. It
    /// is stored since most steps only move towards that cell, and then need not look at the task.
    goal: u32,
    /// The next task to do.
    task: UpdateTask,
}

impl Bits for PaperUpdateCell {
    fn for_each_bit(&mut self, visit: &mut impl FnMut(&mut bool)) {
        visit(&mut self.old);
        visit(&mut self.new);
    }
}

impl Bits for PaperUpdateState {
    fn for_each_bit(&mut self, visit: &mut impl FnMut(&mut bool)) {
        if let UpdateTask::TestZ(pass)
        | UpdateTask::TestTau { pass, .. }
        | UpdateTask::GrowZ { pass, .. } = &mut self.task
        {
            visit(&mut pass.grew);
        }
    }
}

/// Doing a task.
impl<A: AutomatonQueries> PaperUpdate<A> {
    /// The position of the cell that `task` reads or writes. A state's bit in γ or in Zₚ is at the
    /// position that is the state's number.
    #[inline(always)]
    fn cell_of(&self, task: UpdateTask) -> usize {
        match task {
            UpdateTask::ResetZ { r, .. }
            | UpdateTask::TestZ(PassOverZ { r, .. })
            | UpdateTask::TestExit { r, .. } => r as usize,
            UpdateTask::GrowZ { r_prime, .. } => r_prime as usize,
            UpdateTask::TestTau { s, r_prime, .. } => self.tau_position(s, r_prime),
            UpdateTask::SetTau { p, q, .. } | UpdateTask::TestNewTau { p, q } => {
                self.tau_position(p, q)
            }
            UpdateTask::ResetGamma { q } | UpdateTask::SetGamma { q, .. } => q as usize,
            UpdateTask::TestGamma { p } => p as usize,
            UpdateTask::Project { position } => position as usize,
        }
    }

    fn tau_position(&self, p: PackedState, q: PackedState) -> usize {
        self.layout.tau_position(p as usize, q as usize)
    }

    /// Does `task` on its `cell`. Gives the next task, or `None` if the update is complete.
    fn perform(
        &self,
        sigma: Scanned,
        task: UpdateTask,
        cell: &mut PaperUpdateCell,
    ) -> Option<UpdateTask> {
        let next_task = match task {
            // Find Zₚ.
            UpdateTask::ResetZ { p, r } => {
                cell.new = r == p;
                match self.state_after(r) {
                    Some(r) => UpdateTask::ResetZ { p, r },
                    None => Self::new_pass(p),
                }
            }
            UpdateTask::TestZ(pass) if cell.new => self.next_left_move(sigma, pass, FIRST_STATE),
            UpdateTask::TestZ(pass) => self.next_in_pass(pass),
            UpdateTask::TestTau { pass, s, r_prime } if cell.old => {
                UpdateTask::GrowZ { pass, s, r_prime }
            }
            UpdateTask::TestTau { pass, s, r_prime } => self.next_triple(sigma, pass, s, r_prime),
            UpdateTask::GrowZ { pass, s, r_prime } => {
                let grew = pass.grew || !cell.new;
                cell.new = true;
                self.next_triple(sigma, PassOverZ { grew, ..pass }, s, r_prime)
            }

            // Write row p of the new τ.
            UpdateTask::TestExit { p, r } if cell.new => {
                self.next_right_move(sigma, p, r, FIRST_STATE)
            }
            UpdateTask::TestExit { p, r } => self.next_exit(p, r),
            UpdateTask::SetTau { p, r, q } => {
                cell.new = true;
                self.next_right_move(sigma, p, r, q + 1)
            }

            // Write the new γ.
            UpdateTask::ResetGamma { q } => {
                cell.new = false;
                match self.state_after(q) {
                    Some(q) => UpdateTask::ResetGamma { q },
                    None => UpdateTask::TestGamma { p: 0 },
                }
            }
            UpdateTask::TestGamma { p } if cell.old => UpdateTask::TestNewTau { p, q: 0 },
            UpdateTask::TestGamma { p } => self.next_in_gamma(p),
            UpdateTask::TestNewTau { p, q } if cell.new => UpdateTask::SetGamma { p, q },
            UpdateTask::TestNewTau { p, q } => self.next_in_row(p, q),
            UpdateTask::SetGamma { p, q } => {
                cell.new = true;
                self.next_in_row(p, q)
            }

            // Replace the old tables.
            UpdateTask::Project { position } => {
                *cell = PaperUpdateCell { old: cell.new, new: false };
                if position as usize >= self.layout.last_position() {
                    return None;
                }
                UpdateTask::Project { position: position + 1 }
            }
        };
        Some(next_task)
    }
}

/// Picking the next task. Each `next_` method advances one loop of the proof, and goes on to the
/// loop around it or after it when its own has run out.
impl<A: AutomatonQueries> PaperUpdate<A> {
    /// The automaton's state with the next higher number, or `None` if `state` is the last.
    fn state_after(&self, state: PackedState) -> Option<PackedState> {
        let next = state + 1;
        if (next as usize) < self.layout.n { Some(next) } else { None }
    }

    /// The lowest state from `least` on to which `r` has a move on `sigma` in `direction`.
    fn first_target(
        &self,
        r: PackedState,
        sigma: Scanned,
        direction: Direction,
        least: PackedState,
    ) -> Option<PackedState> {
        let targets = self.automaton.targets(r as usize, sigma, direction);
        targets.map(|target| target as PackedState).find(|&target| target >= least)
    }

    /// The first task of a pass over Zₚ.
    fn new_pass(p: PackedState) -> UpdateTask {
        UpdateTask::TestZ(PassOverZ { p, r: 0, grew: false })
    }

    /// The task after the triple (r, s, r′): the next r′, or else the next left move of r.
    fn next_triple(
        &self,
        sigma: Scanned,
        pass: PassOverZ,
        s: PackedState,
        r_prime: PackedState,
    ) -> UpdateTask {
        match self.state_after(r_prime) {
            Some(r_prime) => UpdateTask::TestTau { pass, s, r_prime },
            None => self.next_left_move(sigma, pass, s + 1),
        }
    }

    /// The task for the first left move of r to a state s ≥ `least`, or else for the next r.
    fn next_left_move(&self, sigma: Scanned, pass: PassOverZ, least: PackedState) -> UpdateTask {
        match self.first_target(pass.r, sigma, Direction::Left, least) {
            Some(s) => UpdateTask::TestTau { pass, s, r_prime: 0 },
            None => self.next_in_pass(pass),
        }
    }

    /// The task for the next r of a pass. After the last r comes another pass if Zₚ grew, and
    /// otherwise Zₚ is complete.
    fn next_in_pass(&self, pass: PassOverZ) -> UpdateTask {
        match self.state_after(pass.r) {
            Some(r) => UpdateTask::TestZ(PassOverZ { r, ..pass }),
            None if pass.grew => Self::new_pass(pass.p),
            None => UpdateTask::TestExit { p: pass.p, r: 0 },
        }
    }

    /// The task for the first right move of r to a state q ≥ `least`, or else for the next r.
    fn next_right_move(
        &self,
        sigma: Scanned,
        p: PackedState,
        r: PackedState,
        least: PackedState,
    ) -> UpdateTask {
        match self.first_target(r, sigma, Direction::Right, least) {
            Some(q) => UpdateTask::SetTau { p, r, q },
            None => self.next_exit(p, r),
        }
    }

    /// The task after the right moves of r: the next r, or else the next p, or else the new γ.
    fn next_exit(&self, p: PackedState, r: PackedState) -> UpdateTask {
        match (self.state_after(r), self.state_after(p)) {
            (Some(r), _) => UpdateTask::TestExit { p, r },
            (None, Some(p)) => UpdateTask::ResetZ { p, r: 0 },
            (None, None) => UpdateTask::ResetGamma { q: 0 },
        }
    }

    /// The task after the entry (p, q) of the new τ: the next q, or else the next p of the old γ.
    fn next_in_row(&self, p: PackedState, q: PackedState) -> UpdateTask {
        match self.state_after(q) {
            Some(q) => UpdateTask::TestNewTau { p, q },
            None => self.next_in_gamma(p),
        }
    }

    /// The task after the state p of the old γ: the next p, or else the first `Project`.
    fn next_in_gamma(&self, p: PackedState) -> UpdateTask {
        match self.state_after(p) {
            Some(p) => UpdateTask::TestGamma { p },
            None => UpdateTask::Project { position: 0 },
        }
    }
}

impl<A: AutomatonQueries> TableUpdater for PaperUpdate<A> {
    type Automaton = A;
    type State = PaperUpdateState;
    type Cell = PaperUpdateCell;

    const STATED: StatedDegrees =
        StatedDegrees { states: Some(6), symbols: Some(0), visits: Some(5) };

    fn new(automaton: A) -> Self {
        PaperUpdate { layout: TablesLayout { n: automaton.n() }, automaton }
    }

    /// A state is a σ, a position and a task. The tasks are counted by their variables:
    ///
    /// | tasks | variables | how many |
    /// |---|---|---|
    /// | `TestTau`, `GrowZ` | p, r, s, r′, `grew` | 2n⁴ each |
    /// | `SetTau` | p, r, q | n³ |
    /// | `TestZ` | p, r, `grew` | 2n² |
    /// | `ResetZ`, `TestExit`, `TestNewTau`, `SetGamma` | two states | n² each |
    /// | `ResetGamma`, `TestGamma` | one state | n each |
    /// | `Project` | a position | n² + n |
    ///
    /// The visits are counted in *sweeps*, which are stretches in which the head keeps to one
    /// direction. A sweep visits a cell at most once, and one sweep reaches any task. Tasks whose
    /// cells follow from left to right take two in all: one to the first cell, and one along them.
    /// Each pass but the last adds a state to Zₚ, which starts with one, so there are at most n.
    ///
    /// | loop | tasks | sweeps in each round of the loop |
    /// |---|---|---|
    /// | each p | `ResetZ` | 2 |
    /// | each p, each pass | `TestZ` | n |
    /// | each p, each pass, each of n³ triples (r, s, r′) | `TestTau`, `GrowZ` | 2 |
    /// | each p, each r | `TestExit`, and the `SetTau`s of r | 1 + 2 |
    /// | each p | `TestGamma`, and `TestNewTau` and `SetGamma` for each q | 1 + 2n |
    /// | once | `ResetGamma`, `Project` | 2 + 2 |
    fn size(n: Poly) -> SizeBounds {
        let cells = n * n + n;
        let tasks = 4 * n.pow(4) + n.pow(3) + 6 * n * n + 2 * n + cells;
        // The sweeps for one row of the new τ: the passes, then the right moves, and `ResetZ`.
        let for_each_p = n * (2 * n.pow(3) + n) + 3 * n + 2;
        SizeBounds {
            // `SIGMA` is the number of letters, and σ may also be ⊣.
            states: (SIGMA + 1) * cells * tasks,
            // One bit on each of two tracks.
            symbols: Poly::constant(4),
            // The rows of the new τ, then the new γ, and `ResetGamma` and `Project`.
            visits: n * for_each_p + n * (2 * n + 1) + 4,
        }
    }

    /// What a cell must hold before the update, if the old tables have `bit` there.
    fn load(&self, _sigma: Scanned, _position: usize, bit: bool) -> PaperUpdateCell {
        PaperUpdateCell { old: bit, new: false }
    }

    fn cell_between_updates(bit: bool) -> PaperUpdateCell {
        PaperUpdateCell { old: bit, new: false }
    }

    fn bit(cell: PaperUpdateCell) -> bool {
        cell.old
    }

    fn start(&self, sigma: Scanned) -> PaperUpdateState {
        let position =
            self.layout.last_position().try_into().expect("no tape holds tables of 2³² bits");
        PaperUpdateState {
            sigma: LetterOrRightMarker::of(sigma),
            position,
            // The first task is on the cell of r = 0.
            goal: 0,
            task: UpdateTask::ResetZ { p: 0, r: 0 },
        }
    }

    #[inline(always)]
    fn step(
        &self,
        state: PaperUpdateState,
        cell: &mut PaperUpdateCell,
    ) -> Option<(Direction, PaperUpdateState)> {
        let PaperUpdateState { sigma, position, mut goal, mut task } = state;
        let position = position as usize;
        // The head must move in each step, so one step does all the tasks in a row on this cell.
        while goal as usize == position {
            task = self.perform(sigma.scanned(), task, cell)?;
            goal = self.cell_of(task) as u32;
        }

        let direction = if (goal as usize) < position { Direction::Left } else { Direction::Right };
        let next_position = direction.moved(position) as u32;
        Some((direction, PaperUpdateState { sigma, position: next_position, goal, task }))
    }

    /// The steps up to the cell of the next task only move the head, so they form a [`Walk`].
    #[inline(always)]
    fn walk(&self, state: PaperUpdateState) -> Option<Walk<PaperUpdateState>> {
        let PaperUpdateState { position, goal, .. } = state;
        let direction = if goal < position { Direction::Left } else { Direction::Right };
        let arrival = PaperUpdateState { position: goal, ..state };
        Walk::new(direction, goal.abs_diff(position) as usize, arrival)
    }

    /// The state in which a walk in `direction` still has this many `cells` to pass, if it ends in
    /// the state `arrival`.
    #[inline(always)]
    fn short_of(arrival: PaperUpdateState, direction: Direction, cells: usize) -> PaperUpdateState {
        let position = match direction {
            Direction::Left => arrival.position + cells as u32,
            Direction::Right => arrival.position - cells as u32,
        };
        PaperUpdateState { position, ..arrival }
    }

    /// A *phase* is a group of states that a fuzzer treats alike. Each kind of task is one.
    fn phase(state: PaperUpdateState) -> u64 {
        model::phase(discriminant(&state.task))
    }

    /// What a trace shows of `state`: its task and variables, and the regions of the tape to shade.
    fn state_view(&self, state: PaperUpdateState) -> StateView {
        let task = state.task.in_words();
        let sigma = state.sigma.scanned().name(self.automaton.alphabet());
        let mut view = StateView::new(task.phase).with("σ", sigma).with("task", task.action);
        for (variable, value) in task.variables {
            view = view.with_state(variable, &self.automaton.states()[value as usize]);
        }

        let n = self.layout.n;
        let head = state.position as usize;
        let on_gammas_cells = if task.has_z_on_the_tape { "Z" } else { "new γ" };
        self.layout
            .with_tables(view, head)
            .with_region(on_gammas_cells, RegionBits::States, SECOND_TRACK, 0..n, head)
            .with_region("new τ", RegionBits::PairsOfStates, SECOND_TRACK, n..n + n * n, head)
            // The old tables are overwritten only after the last task that needs Z.
            .with_whole_tables(task.has_z_on_the_tape)
            .with_legend(&LEGEND)
    }

    fn tracks(cell: PaperUpdateCell) -> Tracks {
        vec![track(TABLES_TRACK, u8::from(cell.old)), track(SECOND_TRACK, u8::from(cell.new))]
    }
}
