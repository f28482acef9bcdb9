//! `weight-reducing`, for a machine that gets it from Lemma 1's counters.
//!
//! Ordinary runs leave the counters out, so they say nothing about them. But the counters cannot look
//! into the machine that they wrap. So if each of them falls under each shape of row, every row of the
//! whole table reduces weight, whether or not a run can reach it.

use std::collections::BTreeMap;
use std::sync::{Arc, Mutex};

use itertools::iproduct;

use super::end_markers;
use crate::check::failure::Failure;
use crate::check::property::Property;
use crate::model::{
    Direction, Machine, Row, StateView, Step, Symbol, Tracks, locked, must_stop, show_row, track,
};
use crate::paper::lemma1_counter::{Counted, CountedSymbol};

/// What a row writes, and where it moves.
type RowShape = (Symbol<bool>, Direction);

/// A machine whose state is the shape of its row.
struct RowShapeMachine;

impl Machine for RowShapeMachine {
    type State = RowShape;
    type Work = bool;

    fn end_marked(&self) -> bool {
        true
    }

    fn initial(&self) -> Self::State {
        (Symbol::Blank, Direction::Right)
    }

    fn is_final(&self, _: Self::State) -> bool {
        false
    }

    fn state_view(&self, _: Self::State) -> StateView {
        StateView::new("q")
    }

    fn tracks(&self, work: bool, _: &[String]) -> Tracks {
        vec![track("work", if work { "y" } else { "x" })]
    }

    #[inline(always)]
    fn step(
        &self,
        (write, direction): Self::State,
        _: Symbol<bool>,
    ) -> Option<Step<Self::State, bool>> {
        Some(Step { next: (write, direction), write, direction })
    }
}

/// One symbol of each kind. With the other two, what is written can be of the same kind and yet differ.
const READ: [Symbol<bool>; 5] =
    [Symbol::Work(false), Symbol::Input(0), Symbol::Blank, Symbol::LeftMarker, Symbol::RightMarker];
const OTHERS: [Symbol<bool>; 2] = [Symbol::Work(true), Symbol::Input(1)];

/// The counters between two looks at the clock.
const STRETCH: u64 = 1 << 12;

/// A row that does not lower its counter by one, among all for this `k`. It is `Err` if the time ran out
/// first. No counter is gone through twice for one k, even then.
pub(in crate::check) fn on_every_counter(k: u64) -> Result<Option<Failure>, OutOfTime> {
    /// For each k: the counters below this have passed. A worker waits only for one with the same k.
    static PASSED: Mutex<BTreeMap<u64, Arc<Mutex<u64>>>> = Mutex::new(BTreeMap::new());
    let passed = Arc::clone(locked(&PASSED).entry(k).or_default());
    loop {
        let mut next = locked(&passed);
        if *next > k {
            return Ok(None);
        }
        if must_stop() {
            return Err(OutOfTime);
        }
        let end = (k + 1).min(*next + STRETCH);
        match first_failure(k, *next..end) {
            None => *next = end,
            failure => return Ok(failure),
        }
    }
}

pub(in crate::check) struct OutOfTime;

/// Such a row, among the counters beside a power of two and the last few. Each k is tried once.
pub(in crate::check) fn at_the_edges(k: u64) -> Option<Failure> {
    static KNOWN: Mutex<BTreeMap<u64, Option<Failure>>> = Mutex::new(BTreeMap::new());
    let powers = (0..u64::BITS).flat_map(|bit| [(1 << bit) - 1, 1 << bit, (1 << bit) + 1]);
    let edges = powers.chain((0..3).map(|less| k.saturating_sub(less))).filter(|&left| left <= k);
    locked(&KNOWN).entry(k).or_insert_with(|| first_failure(k, edges)).clone()
}

fn first_failure(k: u64, counters: impl Iterator<Item = u64> + Clone) -> Option<Failure> {
    let machine = Counted::new(RowShapeMachine, k);
    let shapes =
        iproduct!(READ, READ.into_iter().chain(OTHERS), [Direction::Left, Direction::Right]);
    { shapes }.find_map(|(symbol, write, direction)| {
        let counted = |visits_left| Symbol::Work(CountedSymbol { symbol, visits_left });
        // A cell that has not been visited has all k visits left. A marker that stays has no counter.
        let fresh = symbol.map(|_| CountedSymbol { symbol, visits_left: k });
        let is_exempt = symbol.is_marker() && write == symbol;
        let holds = |read, left| falls_by_one(&machine, (write, direction), read, left);
        let stays =
            || machine.step((write, direction), fresh).is_some_and(|step| step.write == fresh);
        let holds_when_fresh = if is_exempt { stays() } else { holds(fresh, k) };
        let first = (!holds_when_fresh).then_some(fresh);
        let read = first
            .or_else(|| counters.clone().find(|&left| !holds(counted(left), left)).map(counted))?;
        Some(failure(&machine, (write, direction), read))
    })
}

/// `read` has `left` visits left. With none, the machine must halt.
#[inline(always)]
fn falls_by_one(
    machine: &Counted<RowShapeMachine>,
    shape: RowShape,
    read: Symbol<CountedSymbol<bool>>,
    left: u64,
) -> bool {
    let Some(Step { next, write, direction }) = machine.step(shape, read) else { return left == 0 };
    let lowered = CountedSymbol { symbol: shape.0, visits_left: left.wrapping_sub(1) };
    let is_as_promised = left > 0
        && next == shape
        && direction == shape.1
        && matches!(write, Symbol::Work(written) if written == lowered);
    is_as_promised && machine.weight(read) == Some(left) && machine.weight(write) == Some(left - 1)
}

fn failure(
    machine: &Counted<RowShapeMachine>,
    state: RowShape,
    read: Symbol<CountedSymbol<bool>>,
) -> Failure {
    let Some(step) = machine.step(state, read) else {
        let left = machine.weight(read).unwrap_or(0);
        return Failure::new(
            Property::WeightReducing,
            "a step wherever a visit is left",
            format!("a halt with {left} left"),
        );
    };
    let (row, alphabet) = (Row { state, read, step }, ["a", "b"].map(String::from));
    let on_a_marker =
        end_markers::on_row(machine, &row, &alphabet).filter(|_| state.0 == read.map(|_| false));
    on_a_marker.unwrap_or_else(|| {
        let observed = format!("a row of the shape `{}`", show_row(machine, &row, &alphabet));
        Failure::new(Property::WeightReducing, "every step to lower the counter by one", observed)
    })
}
