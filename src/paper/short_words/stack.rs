//! A machine that runs a [`Recursion`], with the call stack on a track of the word.
//!
//! A `Recursion` is a recursive Boolean function, such as the paper's test of whether one
//! configuration can reach another, that is taken apart into single moves. Its `root` gives the
//! outermost call, `enter` says how a call begins, `read` gives the result of a call that reads a
//! symbol, and `resume` says how a call goes on after an inner call has returned.
//!
//! The machine first counts the word's letters. From then on its state holds the word's length m,
//! the head's position, the depth of the stack and one *task*. A task is something to do for one
//! call on one cell: to push the call, to read a symbol for it, or to hand its result to its
//! caller. The head moves to that cell, and the machine does the task there and picks the next one.
//!
//! Only a call that makes inner calls is pushed. Its *record*, which is its arguments, stays on the
//! tape until it returns. A call may make its inner calls in a loop. The variables of that loop are
//! not stored, but are read off the arguments of the inner call that has just returned. The stack
//! grows to the right from the first letter, with one or two records to a cell.
//!
//! A *position* counts the cells of ⊢w⊣, so ⊢ is at 0 and ⊣ is at m + 1.

use std::mem::discriminant;

use itertools::Itertools;
use num_bigint::BigUint;

use super::recursion::{CallOrReturn, CallStart, Recursion, SizeFactor};
use crate::model::{
    self, ComposedMachine, Direction, FactorCounts, FactorName, Letter, Machine, Scanned,
    StateView, Step, Symbol, Tracks, track,
};
use crate::paper::polynomial::{Poly, SIGMA};

/// What the page of a run says of the tracks of the stack.
const LEGEND: [(&str, &str); 1] = [(
    "stack",
    "The calls of the recursion that have not returned, from the outermost on. The call (p,i,q,j) \
     asks whether the automaton can get from state p at position i to state q at position j, where \
     states are numbered from 0. A fifth number is the most moves that it may take.",
)];
use crate::paper::size_bounds::SizeBounds;

/// The states and symbols of a [`StackMachine`]. Its visits are no polynomial, so they are given as
/// 0 here, and [`visits`] bounds them.
pub(crate) fn size<R: Recursion>() -> SizeBounds {
    // `R::FIELDS` has the arguments of a call, each with the most values that it takes.
    let calls = product_of(R::FIELDS);
    let running_states = product_of(&factors_of_a_state::<R>()) * calls;
    SizeBounds {
        // `Measure` has a state for each length, and `Done` has two.
        states: running_states + R::length_limit() + 2,
        // A cell has one of the `SIGMA` letters. It has `RECORDS_PER_CELL` places, each with a
        // record or nothing.
        symbols: SIGMA * (calls + 1).pow(R::RECORDS_PER_CELL as u32),
        visits: Poly::ZERO,
    }
}

/// The most visits to a cell, if a call makes at most `fan_out` inner calls, and those nest at most
/// `depth` levels below the outermost call.
pub(crate) fn visits(fan_out: u64, depth: u32) -> BigUint {
    let calls: BigUint = (0..=depth).map(|level| BigUint::from(fan_out).pow(level)).sum();
    // A call has at most two tasks: a `Push` or a `Read`, and its `Return`. The way to a task
    // visits a cell at most once, counting the step that does the task. The last 2 allow for the
    // sweep that measures the word, though that needs only 1.
    calls * 2_u8 + 2_u8
}

/// Each factor from which [`size`] is multiplied together, with the most values that it takes.
///
/// The product is too large to check by counting the machine's table, so the checks count the
/// values of each factor by itself. The size is derived from these same lists, so no factor can
/// stay unchecked.
pub(crate) fn factors<R: Recursion>() -> Vec<(FactorName, Poly)> {
    let of_a_state = factors_of_a_state::<R>();
    of_a_state.iter().chain(R::FIELDS).map(|&(name, most)| (name, most())).collect()
}

/// What a `Run` state holds beside the call of its task.
fn factors_of_a_state<R: Recursion>() -> [SizeFactor; 4] {
    [
        ("lengths of short words", R::length_limit),
        // A position is from 0 to m + 1, and m is below the limit.
        ("positions of the head", || R::length_limit() + 1),
        // The depth is from 0 to the number of records that m cells hold.
        ("depths of the stack", || R::RECORDS_PER_CELL as u64 * R::length_limit()),
        // `Push`, `Read`, and `Return` with each result.
        ("kinds of task", || Poly::constant(4)),
    ]
}

/// How many combinations of values the `factors` have.
fn product_of(factors: &[SizeFactor]) -> Poly {
    factors.iter().map(|(_, most)| most()).product()
}

/// The end-marked machine that runs `function`, and accepts if that returns `true`.
pub(crate) struct StackMachine<R> {
    pub function: R,
    /// The machine decides the words that are shorter than this, and rejects the others. [`size`]
    /// counts on it being at most the polynomial `R::length_limit()` at the automaton's n.
    pub length_limit: usize,
}

/// A state of a [`StackMachine`], where `C` is the type of a call.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum StackMachineState<C> {
    /// The head moves right to ⊣, and has passed `m` letters.
    Measure { m: usize },
    /// The head is at `position`, on its way to the cell of `task` or on that cell. The word has
    /// `m` letters, and there are `depth` records on the tape.
    Run { m: usize, position: usize, depth: usize, task: StackTask<C> },
    /// The machine halts with this verdict.
    Done(bool),
}

/// Something to do for one call, on one cell.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum StackTask<C> {
    /// Put the call's record on top of the stack, and enter its first inner call.
    Push(C),
    /// Read the symbol that the call asks for.
    Read(C),
    /// Hand the call's result to its caller, whose record is on top of the stack.
    Return(C, bool),
}

/// A cell of the word that holds part of the stack. A cell with no record is a plain letter.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct StackCell<C> {
    pub(super) letter: Letter,
    /// The cell's places for records, of which only the first
    /// [`RECORDS_PER_CELL`](Recursion::RECORDS_PER_CELL) are used.
    pub(super) records: [Option<C>; 2],
}

/// Where on the tape one record of the stack lies.
pub(super) struct RecordSlot {
    /// The position of its cell.
    pub position: usize,
    /// Its index in that cell's [`StackCell::records`].
    pub place: usize,
}

/// A step of a [`StackMachine`], or `None` if it halts.
type StackMachineStep<C> = Option<Step<StackMachineState<C>, StackCell<C>>>;

impl<R: Recursion> StackMachine<R> {
    /// The records of a cell that holds no part of the stack.
    pub(super) const NO_RECORDS: [Option<R::Call>; 2] = [None; 2];

    /// The task with which `call` begins.
    pub(super) fn first_task(&self, call: R::Call) -> StackTask<R::Call> {
        match self.function.enter(call) {
            CallStart::Returns(result) => StackTask::Return(call, result),
            CallStart::Calls(_) => StackTask::Push(call),
            CallStart::Reads(_) => StackTask::Read(call),
        }
    }

    /// The slot of the record that has `index` records below it.
    pub(super) fn slot(index: usize) -> RecordSlot {
        RecordSlot { position: 1 + index / R::RECORDS_PER_CELL, place: index % R::RECORDS_PER_CELL }
    }

    /// The position at which `task` is done, with `depth` records on the stack. There is none for
    /// the `Return` of the outermost call, or for a `Read` of a call that reads nothing.
    pub(super) fn position_of(&self, task: StackTask<R::Call>, depth: usize) -> Option<usize> {
        match task {
            StackTask::Push(_) => Some(Self::slot(depth).position),
            StackTask::Return(..) => Some(Self::slot(depth.checked_sub(1)?).position),
            StackTask::Read(call) => match self.function.enter(call) {
                CallStart::Reads(position) => Some(position),
                CallStart::Returns(_) | CallStart::Calls(_) => None,
            },
        }
    }

    /// Does `task` on its cell, which holds the input symbol `scanned` and these `records`. Updates
    /// `records` and `depth`, and gives the next task.
    ///
    /// It gives `None`, which halts the machine, if the task cannot be done: the stack has grown
    /// onto ⊣, or the state and the cell are a pair that no run brings together.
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
                let CallStart::Calls(inner) = self.function.enter(call) else { return None };
                if !matches!(scanned, Scanned::Letter(_)) {
                    return None;
                }
                records[Self::slot(*depth).place] = Some(call);
                *depth += 1;
                Some(self.first_task(inner))
            }
            StackTask::Return(inner, inner_result) => {
                let top = &mut records[Self::slot(*depth - 1).place];
                let caller = (*top)?;
                match self.function.resume(caller, inner, inner_result, m) {
                    CallOrReturn::Calls(next_inner) => Some(self.first_task(next_inner)),
                    CallOrReturn::Returns(result) => {
                        *top = None;
                        *depth -= 1;
                        Some(StackTask::Return(caller, result))
                    }
                }
            }
        }
    }

    /// The step that writes `write` and moves from `position` towards the cell of `task`. If the
    /// task is the `Return` of the outermost call, the step enters `Done` instead.
    ///
    /// The head must move in each step. So if the task is on this very cell, the head moves to a
    /// neighbour, and comes back in the next step.
    #[inline(always)]
    fn step_towards_task(
        &self,
        m: usize,
        position: usize,
        depth: usize,
        task: StackTask<R::Call>,
        write: Symbol<StackCell<R::Call>>,
    ) -> StackMachineStep<R::Call> {
        // The outermost `Return` has no cell. Any move will do for it, so the head goes towards ⊢.
        let target = self.position_of(task, depth).unwrap_or(0);
        // Whatever the target, the head moves right from ⊢ and left from ⊣.
        let moves_right = position == 0 || (position < target && position <= m);
        let direction = if moves_right { Direction::Right } else { Direction::Left };
        let next = match task {
            StackTask::Return(_, result) if depth == 0 => StackMachineState::Done(result),
            _ => StackMachineState::Run { m, position: direction.moved(position), depth, task },
        };
        Some(Step { next, write, direction })
    }

    /// The step of a `Run` state on `symbol`: does the task if this is its cell, and moves on.
    #[inline(always)]
    fn run_step(
        &self,
        m: usize,
        position: usize,
        mut depth: usize,
        mut task: StackTask<R::Call>,
        symbol: Symbol<StackCell<R::Call>>,
    ) -> StackMachineStep<R::Call> {
        // The machine has no step on a symbol that cannot be at `position`.
        let is_on_the_word = (1..=m).contains(&position);
        let (scanned, mut records) = match symbol {
            Symbol::LeftMarker if position == 0 => (Scanned::LeftMarker, Self::NO_RECORDS),
            Symbol::RightMarker if position == m + 1 => (Scanned::RightMarker, Self::NO_RECORDS),
            Symbol::Input(letter) if is_on_the_word => (Scanned::Letter(letter), Self::NO_RECORDS),
            Symbol::Work(StackCell { letter, records }) if is_on_the_word => {
                (Scanned::Letter(letter), records)
            }
            _ => return None,
        };

        if self.position_of(task, depth)? == position {
            task = self.perform(task, m, &mut depth, scanned, &mut records)?;
        }

        let write = match scanned {
            Scanned::Letter(letter) if records != Self::NO_RECORDS => {
                Symbol::Work(StackCell { letter, records })
            }
            _ => scanned.into(),
        };
        self.step_towards_task(m, position, depth, task, write)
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

    fn is_final(&self, state: Self::State) -> bool {
        state == StackMachineState::Done(true)
    }

    #[inline(always)]
    fn step(&self, state: Self::State, scanned: Symbol<Self::Work>) -> StackMachineStep<R::Call> {
        match (state, scanned) {
            (StackMachineState::Measure { m: 0 }, Symbol::LeftMarker) => {
                Some(Step::right(scanned, state))
            }
            (StackMachineState::Measure { m }, Symbol::Input(_)) if m + 1 < self.length_limit => {
                Some(Step::right(scanned, StackMachineState::Measure { m: m + 1 }))
            }
            (StackMachineState::Measure { m }, Symbol::RightMarker) => {
                match self.function.root(m) {
                    CallOrReturn::Returns(result) => {
                        Some(Step::left(scanned, StackMachineState::Done(result)))
                    }
                    CallOrReturn::Calls(call) => {
                        let position = m + 1;
                        let depth = 0;
                        self.step_towards_task(m, position, depth, self.first_task(call), scanned)
                    }
                }
            }
            (StackMachineState::Run { m, position, depth, task }, _) => {
                self.run_step(m, position, depth, task, scanned)
            }
            _ => None,
        }
    }

    /// A number that the states which a fuzzer treats alike have in common.
    fn phase(&self, state: Self::State) -> u64 {
        match state {
            StackMachineState::Run { depth, task, .. } => {
                let returns_true = matches!(task, StackTask::Return(_, true));
                model::phase((depth, discriminant(&task), returns_true))
            }
            _ => model::phase(discriminant(&state)),
        }
    }

    fn state_view(&self, state: Self::State) -> StateView {
        let (depth, task) = match state {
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
        view.with("depth", depth).with_legend(&LEGEND)
    }

    fn tracks(&self, cell: Self::Work, alphabet: &[String]) -> Tracks {
        let mut tracks = vec![track("input", &alphabet[cell.letter])];
        for (name, record) in ["stack", "stack 2"].into_iter().zip(cell.records) {
            if let Some(call) = record {
                tracks.push(track(name, call));
            }
        }
        tracks
    }
}

/// Takes states and cells apart into the [`factors`] of the declared size.
impl<R: Recursion> ComposedMachine for StackMachine<R> {
    fn note_state_factors(&self, state: Self::State, counts: &mut FactorCounts) {
        let StackMachineState::Run { m, position, depth, task } = state else { return };
        let (kind_of_task, call) = match task {
            StackTask::Push(call) => (0, call),
            StackTask::Read(call) => (1, call),
            StackTask::Return(call, false) => (2, call),
            StackTask::Return(call, true) => (3, call),
        };
        note_values(&factors_of_a_state::<R>(), [m, position, depth, kind_of_task], counts);
        note_values(R::FIELDS, R::field_values(call), counts);
    }

    fn note_work_factors(&self, cell: Self::Work, counts: &mut FactorCounts) {
        for call in cell.records.into_iter().flatten() {
            note_values(R::FIELDS, R::field_values(call), counts);
        }
    }
}

/// Notes in `counts` that each of the `factors` has taken its entry of `values`.
///
/// It panics if the two lists differ in length, since a value without a factor would be left out of
/// the declared size.
fn note_values(
    factors: &[SizeFactor],
    values: impl IntoIterator<Item = usize>,
    counts: &mut FactorCounts,
) {
    for ((name, _), value) in factors.iter().zip_eq(values) {
        counts.note(name, value);
    }
}
