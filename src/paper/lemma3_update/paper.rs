//! The table update as the proof of Lemma 3 gives it.
//!
//! The old tables stay on the first track while the new ones grow on the second. The control knows
//! the head's position, so the proof reads as a list of tasks, each done on one cell. The second
//! track of γ's cells is the proof's *temporary table*: it holds Zₚ, the states in which the head
//! can be back on σ after being there in state p.

use std::mem::discriminant;

use super::{LetterOrRightMarker, TABLES, TableUpdater, TablesLayout};
use crate::model::{self, Automaton, Direction, Scanned, StateView, Tracks, Walk, track};
use crate::paper::polynomial::{Poly, SIGMA};
use crate::paper::size_bounds::{SizeBounds, StatedDegrees};

/// A state of the automaton. A large run meets millions of controls, so their fields are kept small.
/// Any state fits, since the tables of 2¹⁶ states would outgrow `position`.
type PackedState = u16;

/// The name of the second track.
const SCRATCH: &str = "Z, new";

pub(crate) struct PaperUpdate {
    automaton: Automaton,
    layout: TablesLayout,
}

/// It is aligned so that a step copies it in one piece.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[repr(align(8))]
pub(crate) struct PaperUpdateCell {
    old: bool,
    new: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct PaperUpdateState {
    sigma: LetterOrRightMarker,
    position: u32,
    /// The cell of the task. Most steps only walk there, and so need not look at the task.
    goal: u32,
    task: UpdateTask,
}

/// A point in one pass over Zₚ: the state r, and whether the pass has added a state so far.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
struct PassOverZ {
    p: PackedState,
    r: PackedState,
    grew: bool,
}

/// In the order of the proof. Its r′ is `back`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum UpdateTask {
    /// Zₚ starts as {p}.
    ResetZ { p: PackedState, r: PackedState },
    /// Is r in Zₚ? If so, for each (s, L) ∈ δ(r, σ) and each r′ …
    TestZ(PassOverZ),
    /// … is (s, r′) in the old τ?
    TestTau { pass: PassOverZ, s: PackedState, back: PackedState },
    /// Then r′ is in Zₚ.
    GrowZ { pass: PassOverZ, s: PackedState, back: PackedState },
    /// Zₚ is complete. Is r in it? If so, for each (q, R) ∈ δ(r, σ) …
    TestExit { p: PackedState, r: PackedState },
    /// … (p, q) is in the new τ.
    SetTau { p: PackedState, r: PackedState, q: PackedState },
    /// The new τ is complete, and the new γ starts empty.
    ResetGamma { q: PackedState },
    /// Is p in the old γ? If so, for each q …
    TestGamma { p: PackedState },
    /// … is (p, q) in the new τ?
    TestNewTau { p: PackedState, q: PackedState },
    /// Then q is in the new γ.
    SetGamma { p: PackedState, q: PackedState },
    /// The second track replaces the first.
    Project { position: u32 },
}

impl PaperUpdate {
    #[inline(always)]
    fn cell_of(&self, task: UpdateTask) -> usize {
        match task {
            UpdateTask::ResetZ { r, .. }
            | UpdateTask::TestZ(PassOverZ { r, .. })
            | UpdateTask::TestExit { r, .. } => r as usize,
            UpdateTask::GrowZ { back, .. } => back as usize,
            UpdateTask::TestTau { s, back, .. } => self.tau(s, back),
            UpdateTask::SetTau { p, q, .. } | UpdateTask::TestNewTau { p, q } => self.tau(p, q),
            UpdateTask::ResetGamma { q } | UpdateTask::SetGamma { q, .. } => q as usize,
            UpdateTask::TestGamma { p } => p as usize,
            UpdateTask::Project { position } => position as usize,
        }
    }

    fn tau(&self, p: PackedState, q: PackedState) -> usize {
        self.layout.tau(p as usize, q as usize)
    }

    /// The first state from `least` on that `r` can move to in `direction`.
    fn target(
        &self,
        r: PackedState,
        sigma: Scanned,
        direction: Direction,
        least: PackedState,
    ) -> Option<PackedState> {
        let mut targets =
            self.automaton.targets(r as usize, sigma, direction).map(|to| to as PackedState);
        targets.find(|&to| to >= least)
    }

    /// Does `task` on its cell, and gives the next one.
    fn perform(
        &self,
        sigma: Scanned,
        task: UpdateTask,
        cell: &mut PaperUpdateCell,
    ) -> Option<UpdateTask> {
        Some(match task {
            UpdateTask::ResetZ { p, r } => {
                cell.new = r == p;
                self.after(r).map_or(Self::new_pass(p), |r| UpdateTask::ResetZ { p, r })
            }
            UpdateTask::TestZ(pass) if cell.new => self.next_left_move(sigma, pass, 0),
            UpdateTask::TestZ(pass) => self.next_in_pass(pass),
            UpdateTask::TestTau { pass, s, back } if cell.old => {
                UpdateTask::GrowZ { pass, s, back }
            }
            UpdateTask::TestTau { pass, s, back } => self.next_triple(sigma, pass, s, back),
            UpdateTask::GrowZ { pass, s, back } => {
                let grew = pass.grew || !cell.new;
                cell.new = true;
                self.next_triple(sigma, PassOverZ { grew, ..pass }, s, back)
            }
            UpdateTask::TestExit { p, r } if cell.new => self.next_right_move(sigma, p, r, 0),
            UpdateTask::TestExit { p, r } => self.next_exit(p, r),
            UpdateTask::SetTau { p, r, q } => {
                cell.new = true;
                self.next_right_move(sigma, p, r, q + 1)
            }
            UpdateTask::ResetGamma { q } => {
                cell.new = false;
                self.after(q)
                    .map_or(UpdateTask::TestGamma { p: 0 }, |q| UpdateTask::ResetGamma { q })
            }
            UpdateTask::TestGamma { p } if cell.old => UpdateTask::TestNewTau { p, q: 0 },
            UpdateTask::TestGamma { p } => self.next_in_gamma(p),
            UpdateTask::TestNewTau { p, q } if cell.new => UpdateTask::SetGamma { p, q },
            UpdateTask::TestNewTau { p, q } => self.next_in_row(p, q),
            UpdateTask::SetGamma { p, q } => {
                cell.new = true;
                self.next_in_row(p, q)
            }
            UpdateTask::Project { position } => {
                *cell = PaperUpdateCell { old: cell.new, new: false };
                ((position as usize) < self.layout.last())
                    .then_some(UpdateTask::Project { position: position + 1 })?
            }
        })
    }

    fn after(&self, state: PackedState) -> Option<PackedState> {
        Some(state + 1).filter(|&next| (next as usize) < self.layout.n)
    }

    fn new_pass(p: PackedState) -> UpdateTask {
        UpdateTask::TestZ(PassOverZ { p, r: 0, grew: false })
    }

    fn next_triple(
        &self,
        sigma: Scanned,
        pass: PassOverZ,
        s: PackedState,
        back: PackedState,
    ) -> UpdateTask {
        match self.after(back) {
            Some(back) => UpdateTask::TestTau { pass, s, back },
            None => self.next_left_move(sigma, pass, s + 1),
        }
    }

    fn next_left_move(&self, sigma: Scanned, pass: PassOverZ, least: PackedState) -> UpdateTask {
        match self.target(pass.r, sigma, Direction::Left, least) {
            Some(s) => UpdateTask::TestTau { pass, s, back: 0 },
            None => self.next_in_pass(pass),
        }
    }

    fn next_in_pass(&self, pass: PassOverZ) -> UpdateTask {
        match self.after(pass.r) {
            Some(r) => UpdateTask::TestZ(PassOverZ { r, ..pass }),
            None if pass.grew => Self::new_pass(pass.p),
            None => UpdateTask::TestExit { p: pass.p, r: 0 },
        }
    }

    fn next_right_move(
        &self,
        sigma: Scanned,
        p: PackedState,
        r: PackedState,
        least: PackedState,
    ) -> UpdateTask {
        match self.target(r, sigma, Direction::Right, least) {
            Some(q) => UpdateTask::SetTau { p, r, q },
            None => self.next_exit(p, r),
        }
    }

    fn next_exit(&self, p: PackedState, r: PackedState) -> UpdateTask {
        match (self.after(r), self.after(p)) {
            (Some(r), _) => UpdateTask::TestExit { p, r },
            (None, Some(p)) => UpdateTask::ResetZ { p, r: 0 },
            (None, None) => UpdateTask::ResetGamma { q: 0 },
        }
    }

    fn next_in_row(&self, p: PackedState, q: PackedState) -> UpdateTask {
        self.after(q).map_or(self.next_in_gamma(p), |q| UpdateTask::TestNewTau { p, q })
    }

    fn next_in_gamma(&self, p: PackedState) -> UpdateTask {
        self.after(p).map_or(UpdateTask::Project { position: 0 }, |p| UpdateTask::TestGamma { p })
    }
}

impl TableUpdater for PaperUpdate {
    type State = PaperUpdateState;
    type Cell = PaperUpdateCell;

    const STATED: StatedDegrees =
        StatedDegrees { states: Some(6), symbols: Some(0), visits: Some(5) };

    fn new(automaton: Automaton) -> Self {
        PaperUpdate { layout: TablesLayout { n: automaton.n() }, automaton }
    }

    /// A walk in one direction visits a cell at most once, so the visits are at most the walks.
    ///
    /// | for | walks |
    /// |---|---|
    /// | each p: `ResetZ` | 2, there and along |
    /// | each p, each of at most n passes | n for `TestZ`, and 2 for each triple (r, s, r′) |
    /// | each p, each r: `TestExit`, `SetTau` | 1, and 2 there and along |
    /// | `ResetGamma`, `Project` | 2 each |
    /// | each p: `TestGamma`, then each q | 1, and 2 |
    fn size(n: Poly) -> SizeBounds {
        let cells = n * n + n;
        let tasks = 4 * n.pow(4) + n.pow(3) + 6 * n * n + 2 * n + cells;
        let for_each_p = n * (2 * n.pow(3) + n) + 3 * n + 2;
        SizeBounds {
            states: (SIGMA + 1) * cells * tasks,
            symbols: Poly::constant(4),
            visits: n * for_each_p + n * (2 * n + 1) + 4,
        }
    }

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
        let position = self.layout.last().try_into().expect("no tape holds tables of 2³² bits");
        PaperUpdateState {
            sigma: LetterOrRightMarker::of(sigma),
            position,
            goal: 0,
            task: UpdateTask::ResetZ { p: 0, r: 0 },
        }
    }

    #[inline(always)]
    fn step(
        &self,
        control: PaperUpdateState,
        cell: &mut PaperUpdateCell,
    ) -> Option<(Direction, PaperUpdateState)> {
        let PaperUpdateState { sigma, position, mut goal, mut task } = control;
        let position = position as usize;
        while goal as usize == position {
            task = self.perform(sigma.scanned(), task, cell)?;
            goal = self.cell_of(task) as u32;
        }
        let direction = if (goal as usize) < position { Direction::Left } else { Direction::Right };
        Some((
            direction,
            PaperUpdateState { sigma, position: direction.moved(position) as u32, goal, task },
        ))
    }

    /// To the cell of its task.
    #[inline(always)]
    fn walk(&self, control: PaperUpdateState) -> Option<Walk<PaperUpdateState>> {
        let PaperUpdateState { position, goal, .. } = control;
        let direction = if goal < position { Direction::Left } else { Direction::Right };
        Walk::new(
            direction,
            goal.abs_diff(position) as usize,
            PaperUpdateState { position: goal, ..control },
        )
    }

    #[inline(always)]
    fn short_of(arrival: PaperUpdateState, direction: Direction, cells: usize) -> PaperUpdateState {
        let position = match direction {
            Direction::Left => arrival.position + cells as u32,
            Direction::Right => arrival.position - cells as u32,
        };
        PaperUpdateState { position, ..arrival }
    }

    fn phase(control: PaperUpdateState) -> u64 {
        model::phase(discriminant(&control.task))
    }

    fn state_view(
        &self,
        PaperUpdateState { sigma, position, task, .. }: PaperUpdateState,
    ) -> StateView {
        let (phase, what, states) = task.in_words();
        let sigma = sigma.scanned().name(self.automaton.alphabet());
        let mut view = StateView::new(phase).with("σ", sigma).with("task", what);
        for (field, state) in states {
            view = view.with_state(field, &self.automaton.states()[state as usize]);
        }
        let (n, head) = (self.layout.n, position as usize);
        let first = if matches!(phase, FIND_Z | NEW_TAU) { "Z" } else { "new γ" };
        let view = self.layout.with_tables(view, head).with_region(first, SCRATCH, 0..n, head);
        view.with_region("new τ", SCRATCH, n..n + n * n, head)
    }

    fn tracks(cell: PaperUpdateCell) -> Tracks {
        vec![track(TABLES, u8::from(cell.old)), track(SCRATCH, u8::from(cell.new))]
    }
}

const FIND_Z: &str = "find Z";
const NEW_TAU: &str = "write the new τ";
const NEW_GAMMA: &str = "write the new γ";

impl UpdateTask {
    /// Its phase, what it does, and the states that it is about.
    fn in_words(self) -> (&'static str, &'static str, Vec<(&'static str, PackedState)>) {
        let triple =
            |PassOverZ { p, r, .. }, s, back| vec![("p", p), ("r", r), ("s", s), ("r′", back)];
        match self {
            UpdateTask::ResetZ { p, r } => (FIND_Z, "reset r in Z", vec![("p", p), ("r", r)]),
            UpdateTask::TestZ(PassOverZ { p, r, .. }) => {
                (FIND_Z, "test r in Z", vec![("p", p), ("r", r)])
            }
            UpdateTask::TestTau { pass, s, back } => {
                (FIND_Z, "test s→r′ in τ", triple(pass, s, back))
            }
            UpdateTask::GrowZ { pass, s, back } => (FIND_Z, "add r′ to Z", triple(pass, s, back)),
            UpdateTask::TestExit { p, r } => (NEW_TAU, "test r in Z", vec![("p", p), ("r", r)]),
            UpdateTask::SetTau { p, r, q } => {
                (NEW_TAU, "add p→q", vec![("p", p), ("r", r), ("q", q)])
            }
            UpdateTask::ResetGamma { q } => (NEW_GAMMA, "clear q", vec![("q", q)]),
            UpdateTask::TestGamma { p } => (NEW_GAMMA, "test p in γ", vec![("p", p)]),
            UpdateTask::TestNewTau { p, q } => {
                (NEW_GAMMA, "test p→q in new τ", vec![("p", p), ("q", q)])
            }
            UpdateTask::SetGamma { p, q } => (NEW_GAMMA, "add q", vec![("p", p), ("q", q)]),
            UpdateTask::Project { .. } => {
                ("replace the tables", "copy the second track", Vec::new())
            }
        }
    }
}
