//! A machine that runs a recursive function with its stack on a track of the input.
//!
//! The control holds the word's length, the head's position, the stack's depth and one activation
//! record. A call that recurses is pushed, and stays on the tape until it returns. Its loop
//! variables are not stored: they are read off the inner call that has just returned.

use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::mem::discriminant;

use itertools::Itertools;

use crate::model::{
    self, ComposedMachine, Direction, FactorCounts, FactorName, Letter, Machine, Scanned,
    StateView, Step, Symbol, Tracks, track,
};
use crate::paper::polynomial::{Poly, SIGMA};
use crate::paper::size_bounds::SizeBounds;

/// A recursive Boolean function on the word, cut at its calls.
pub(crate) trait Recursion: 'static {
    /// An activation record.
    type Call: Copy + Eq + Hash + Debug + Display;

    /// 1 or 2.
    const RECORDS_PER_CELL: usize;
    /// The fields of a record. Their numbers of values multiply to the number of records.
    const FIELDS: &[SizeFactor];

    /// The words that it decides are shorter than this.
    fn below() -> Poly;

    /// What decides a word of length `m`.
    fn root(&self, m: usize) -> CallOrReturn<Self::Call>;

    /// How `call` begins.
    fn enter(&self, call: Self::Call) -> CallStart<Self::Call>;

    /// The result of a `call` that reads the tape, given what it read.
    fn read(&self, call: Self::Call, scanned: Scanned) -> bool;

    /// How `call` goes on after `inner` has returned `result`.
    fn resume(
        &self,
        call: Self::Call,
        inner: Self::Call,
        result: bool,
        m: usize,
    ) -> CallOrReturn<Self::Call>;

    /// The value of each of the [fields](Recursion::FIELDS) of `call`.
    fn values(call: Self::Call) -> impl IntoIterator<Item = usize>;
}

/// A factor of the declared size, with the most values that it has.
pub(crate) type SizeFactor = (FactorName, fn() -> Poly);

pub(crate) enum CallStart<C> {
    Then(CallOrReturn<C>),
    /// It returns after reading this position of ⊢w⊣.
    Reads(usize),
}

pub(crate) enum CallOrReturn<C> {
    Returns(bool),
    Calls(C),
}

pub(crate) struct StackMachine<R> {
    pub function: R,
    /// The words are shorter than this.
    pub below: usize,
}

/// What the control holds beside a record.
fn control<R: Recursion>() -> [SizeFactor; 4] {
    [
        ("lengths of short words", R::below),
        ("positions of the head", || R::below() + 1),
        ("depths of the stack", || R::RECORDS_PER_CELL as u64 * R::below()),
        ("kinds of task", || Poly::constant(4)),
    ]
}

/// Each factor of [`size`]. The size is derived from these, so none can stay unchecked.
pub(crate) fn factors<R: Recursion>() -> Vec<(FactorName, Poly)> {
    control::<R>().iter().chain(R::FIELDS).map(|&(part, most)| (part, most())).collect()
}

/// The visits are not polynomial: see [`visits`].
pub(crate) fn size<R: Recursion>() -> SizeBounds {
    let product = |factors: &[SizeFactor]| factors.iter().map(|(_, most)| most()).product::<Poly>();
    let records = product(R::FIELDS);
    SizeBounds {
        states: product(&control::<R>()) * records + R::below() + 2,
        symbols: SIGMA * (records + 1).pow(R::RECORDS_PER_CELL as u32),
        visits: Poly::ZERO,
    }
}

/// The visit bound, if a call makes at most `fan_out` calls and they nest `depth` deep. A call has
/// at most two tasks, the walk to a task visits a cell at most once, and one sweep measures the word.
pub(crate) fn visits(fan_out: u64, depth: u32) -> u64 {
    let calls = (0..=depth).map(|level| fan_out.saturating_pow(level)).fold(0, u64::saturating_add);
    calls.saturating_mul(2).saturating_add(2)
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum StackMachineState<C> {
    Measure { m: usize },
    Run { m: usize, position: usize, depth: usize, task: StackTask<C> },
    Done(bool),
}

/// Something to do on one cell.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum StackTask<C> {
    Push(C),
    Read(C),
    /// Hand this result to the record on top of the stack.
    Return(C, bool),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct StackCell<C> {
    pub(super) letter: Letter,
    pub(super) records: [Option<C>; 2],
}

type StackMachineStep<C> = Option<Step<StackMachineState<C>, StackCell<C>>>;

impl<R: Recursion> StackMachine<R> {
    pub(super) fn task_for(&self, call: R::Call) -> StackTask<R::Call> {
        match self.function.enter(call) {
            CallStart::Then(CallOrReturn::Returns(result)) => StackTask::Return(call, result),
            CallStart::Then(CallOrReturn::Calls(_)) => StackTask::Push(call),
            CallStart::Reads(_) => StackTask::Read(call),
        }
    }

    /// The position and the place within that cell of the record with `index` records below it.
    pub(super) fn slot(index: usize) -> (usize, usize) {
        (1 + index / R::RECORDS_PER_CELL, index % R::RECORDS_PER_CELL)
    }

    pub(super) fn position_of(&self, task: StackTask<R::Call>, depth: usize) -> Option<usize> {
        match task {
            StackTask::Push(_) => Some(Self::slot(depth).0),
            StackTask::Return(..) => Some(Self::slot(depth.checked_sub(1)?).0),
            StackTask::Read(call) => match self.function.enter(call) {
                CallStart::Reads(position) => Some(position),
                CallStart::Then(_) => None,
            },
        }
    }

    /// Does `task` on its cell, and gives the next task.
    fn perform(
        &self,
        task: StackTask<R::Call>,
        m: usize,
        depth: &mut usize,
        scanned: Scanned,
        records: &mut [Option<R::Call>; 2],
    ) -> Option<StackTask<R::Call>> {
        match task {
            StackTask::Read(call) => {
                Some(StackTask::Return(call, self.function.read(call, scanned)))
            }
            StackTask::Push(call) => {
                let (CallStart::Then(CallOrReturn::Calls(inner)), Scanned::Letter(_)) =
                    (self.function.enter(call), scanned)
                else {
                    return None;
                };
                records[Self::slot(*depth).1] = Some(call);
                *depth += 1;
                Some(self.task_for(inner))
            }
            StackTask::Return(inner, result) => {
                let top = &mut records[Self::slot(*depth - 1).1];
                let call = (*top)?;
                Some(match self.function.resume(call, inner, result, m) {
                    CallOrReturn::Calls(inner) => self.task_for(inner),
                    CallOrReturn::Returns(result) => {
                        (*top, *depth) = (None, *depth - 1);
                        StackTask::Return(call, result)
                    }
                })
            }
        }
    }

    /// Heads for `task`. There are no stay moves, so a task on this very cell takes a step aside.
    #[inline(always)]
    fn walk(
        &self,
        m: usize,
        position: usize,
        depth: usize,
        task: StackTask<R::Call>,
        write: Symbol<StackCell<R::Call>>,
    ) -> StackMachineStep<R::Call> {
        let target = self.position_of(task, depth).unwrap_or(0);
        let rightwards = position == 0 || (position < target && position <= m);
        let direction = if rightwards { Direction::Right } else { Direction::Left };
        let next = match task {
            StackTask::Return(_, result) if depth == 0 => StackMachineState::Done(result),
            _ => StackMachineState::Run { m, position: direction.moved(position), depth, task },
        };
        Some(Step { next, write, direction })
    }

    #[inline(always)]
    fn run(
        &self,
        m: usize,
        position: usize,
        mut depth: usize,
        mut task: StackTask<R::Call>,
        symbol: Symbol<StackCell<R::Call>>,
    ) -> StackMachineStep<R::Call> {
        let inside = (1..=m).contains(&position);
        let (scanned, mut records) = match symbol {
            Symbol::LeftMarker if position == 0 => (Scanned::LeftMarker, [None; 2]),
            Symbol::RightMarker if position == m + 1 => (Scanned::RightMarker, [None; 2]),
            Symbol::Input(letter) if inside => (Scanned::Letter(letter), [None; 2]),
            Symbol::Work(StackCell { letter, records }) if inside => {
                (Scanned::Letter(letter), records)
            }
            _ => return None,
        };
        if self.position_of(task, depth)? == position {
            task = self.perform(task, m, &mut depth, scanned, &mut records)?;
        }
        let write = match scanned {
            Scanned::Letter(letter) if records != [None; 2] => {
                Symbol::Work(StackCell { letter, records })
            }
            _ => scanned.into(),
        };
        self.walk(m, position, depth, task, write)
    }
}

impl<R: Recursion> Machine for StackMachine<R> {
    type State = StackMachineState<R::Call>;
    type Work = StackCell<R::Call>;

    fn end_marked(&self) -> bool {
        true
    }

    fn initial(&self) -> Self::State {
        StackMachineState::Measure { m: 0 }
    }

    fn is_final(&self, phase: Self::State) -> bool {
        phase == StackMachineState::Done(true)
    }

    #[inline(always)]
    fn step(&self, phase: Self::State, scanned: Symbol<Self::Work>) -> StackMachineStep<R::Call> {
        match (phase, scanned) {
            (StackMachineState::Measure { m: 0 }, Symbol::LeftMarker) => {
                Some(Step::right(scanned, phase))
            }
            (StackMachineState::Measure { m }, Symbol::Input(_)) if m + 1 < self.below => {
                Some(Step::right(scanned, StackMachineState::Measure { m: m + 1 }))
            }
            (StackMachineState::Measure { m }, Symbol::RightMarker) => {
                match self.function.root(m) {
                    CallOrReturn::Returns(result) => {
                        Some(Step::left(scanned, StackMachineState::Done(result)))
                    }
                    CallOrReturn::Calls(call) => {
                        self.walk(m, m + 1, 0, self.task_for(call), scanned)
                    }
                }
            }
            (StackMachineState::Run { m, position, depth, task }, _) => {
                self.run(m, position, depth, task, scanned)
            }
            _ => None,
        }
    }

    fn phase(&self, phase: Self::State) -> u64 {
        match phase {
            StackMachineState::Run { depth, task, .. } => model::phase((
                depth,
                discriminant(&task),
                matches!(task, StackTask::Return(_, true)),
            )),
            _ => model::phase(discriminant(&phase)),
        }
    }

    fn state_view(&self, phase: Self::State) -> StateView {
        let (depth, task) = match phase {
            StackMachineState::Measure { m } => {
                return StateView::new("measure the word").with("letters", m);
            }
            StackMachineState::Done(true) => return StateView::new("accept"),
            StackMachineState::Done(false) => return StateView::new("reject"),
            StackMachineState::Run { depth, task, .. } => (depth, task),
        };
        let view = match task {
            StackTask::Push(call) => StateView::new("push").with("call", call),
            StackTask::Read(call) => StateView::new("read").with("call", call),
            StackTask::Return(call, result) => {
                StateView::new("return").with("call", call).with_flag("reachable", result)
            }
        };
        view.with("depth", depth)
    }

    fn tracks(&self, cell: Self::Work, alphabet: &[String]) -> Tracks {
        let records = ["stack", "stack 2"].into_iter().zip(cell.records);
        let records = records.filter_map(|(name, record)| Some(track(name, record?)));
        [track("input", &alphabet[cell.letter])].into_iter().chain(records).collect()
    }
}

impl<R: Recursion> ComposedMachine for StackMachine<R> {
    fn note_state_factors(&self, phase: Self::State, census: &mut FactorCounts) {
        let StackMachineState::Run { m, position, depth, task } = phase else { return };
        let (kind, call) = match task {
            StackTask::Push(call) => (0, call),
            StackTask::Read(call) => (1, call),
            StackTask::Return(call, result) => (2 + usize::from(result), call),
        };
        note(&control::<R>(), [m, position, depth, kind], census);
        note(R::FIELDS, R::values(call), census);
    }

    fn note_work_factors(&self, cell: Self::Work, census: &mut FactorCounts) {
        for call in cell.records.into_iter().flatten() {
            note(R::FIELDS, R::values(call), census);
        }
    }
}

/// A value that has no factor is a panic, since the product would leave it out.
fn note(
    factors: &[SizeFactor],
    values: impl IntoIterator<Item = usize>,
    census: &mut FactorCounts,
) {
    factors.iter().zip_eq(values).for_each(|((part, _), value)| census.note(part, value));
}
