//! The property `weight-reducing`, for a machine that gets it from Lemma 1's counters.
//!
//! Lemma 1 wraps a machine in [`Counted`], which keeps on each cell the number of visits that the
//! cell has left, from the machine's bound k on visits down to 0. That number is the symbol's
//! weight. A word's first run leaves the counters out, and so says nothing about them. The table
//! with counters is too large to list.
//!
//! But the wrapper cannot look into the machine that it wraps. All that it sees of a row is the
//! symbol read and the row's *shape*: the symbol written and the move. So this file wraps a tiny
//! machine that has a row of every shape on every kind of symbol, which is a letter, the blank,
//! either marker or a working symbol. If each of those rows lowers each value of the counter by
//! one, then so does every row of any wrapped machine, whether or not a run can reach that row.
//!
//! The result depends only on k, so it is remembered for the whole process.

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

/// A machine whose state is the shape of its row. Whatever it reads, it writes and moves as its
/// state says, and stays in that state. Its two working symbols are `false` and `true`, shown as x
/// and y.
struct RowShapeMachine;

impl Machine for RowShapeMachine {
    type State = RowShape;
    type Work = bool;

    fn end_marked(&self) -> bool {
        true
    }

    /// Any state will do, since this machine is only asked for single steps and is never run.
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

/// The symbols that are read: one of each kind.
const READ_SYMBOLS: [Symbol<bool>; 5] =
    [Symbol::Work(false), Symbol::Input(0), Symbol::Blank, Symbol::LeftMarker, Symbol::RightMarker];

/// The symbols that are written besides [`READ_SYMBOLS`]. With these, a row can write a symbol that
/// is of the same kind as the one it reads, and yet differs from it.
const FURTHER_WRITTEN_SYMBOLS: [Symbol<bool>; 2] = [Symbol::Work(true), Symbol::Input(1)];

/// How many values of the counter are checked between two looks at the deadline.
const VALUES_PER_BATCH: u64 = 1 << 12;

/// A sample of the counter's values has this many of the largest ones: k, k − 1 and so on.
const LARGEST_VALUES_SAMPLED: u64 = 3;

/// The deadline came before every value of the counter had been checked.
pub(in crate::check) struct OutOfTime;

/// Checks every value of the counter from 0 to `k`. Gives the failure of the first row that does
/// not lower its counter by one, if there is such a row.
///
/// # Errors
/// If the time runs out first. The next call for this `k` then goes on where this one stopped.
pub(in crate::check) fn on_every_value(k: u64) -> Result<Option<Failure>, OutOfTime> {
    /// For each k, how many values have passed, from 0 upwards. Each k has a lock of its own, so a
    /// worker waits only for another that is checking the same k.
    static PASSED: Mutex<BTreeMap<u64, Arc<Mutex<u64>>>> = Mutex::new(BTreeMap::new());

    let passed = Arc::clone(locked(&PASSED).entry(k).or_default());
    loop {
        let mut next_value = locked(&passed);
        if *next_value > k {
            return Ok(None);
        }
        if must_stop() {
            return Err(OutOfTime);
        }
        let end_of_batch = (k + 1).min(*next_value + VALUES_PER_BATCH);
        if let Some(failure) = first_failure(k, *next_value..end_of_batch) {
            return Ok(Some(failure));
        }
        *next_value = end_of_batch;
    }
}

/// As [`on_every_value`], for a `k` that is too large for that. It checks only the values that are
/// within one of a power of two, and the largest few.
pub(in crate::check) fn on_sampled_values(k: u64) -> Option<Failure> {
    /// The result for each k that has been checked.
    static RESULTS: Mutex<BTreeMap<u64, Option<Failure>>> = Mutex::new(BTreeMap::new());

    let near_powers = (0..u64::BITS).flat_map(|bit| [(1 << bit) - 1, 1 << bit, (1 << bit) + 1]);
    let largest = (0..LARGEST_VALUES_SAMPLED).map(|below_k| k.saturating_sub(below_k));
    let values = near_powers.chain(largest).filter(|&value| value <= k);
    locked(&RESULTS).entry(k).or_insert_with(|| first_failure(k, values)).clone()
}

/// Tries each shape of row on each kind of symbol: first on a cell that has not been visited, and
/// then with each of these `values` as the visits that the cell has left.
fn first_failure(k: u64, values: impl Iterator<Item = u64> + Clone) -> Option<Failure> {
    let machine = Counted::new(RowShapeMachine, k);
    let written_symbols = READ_SYMBOLS.into_iter().chain(FURTHER_WRITTEN_SYMBOLS);
    let directions = [Direction::Left, Direction::Right];
    for (symbol, write, direction) in iproduct!(READ_SYMBOLS, written_symbols, directions) {
        let shape = (write, direction);

        // A cell that has not been visited has all k visits left. A letter, a blank or a marker
        // then stands there bare, and only a working symbol needs a counter around it.
        let unvisited = symbol.map(|_| CountedSymbol { symbol, visits_left: k });
        let is_right = if symbol.is_marker() && write == symbol {
            // A marker that is written back gets no counter.
            machine.step(shape, unvisited).is_some_and(|step| step.write == unvisited)
        } else {
            lowers_by_one(&machine, shape, unvisited, k)
        };
        if !is_right {
            return Some(failure_of_row(&machine, shape, unvisited));
        }

        // The compiler reduces this search to a few comparisons, since only the value 0 is a
        // special case. Written as a `for` loop it was not reduced, and took a tenth of the time of
        // `hennie verify` with no options.
        let with_counter = |visits_left| Symbol::Work(CountedSymbol { symbol, visits_left });
        let wrong_value = values
            .clone()
            .find(|&value| !lowers_by_one(&machine, shape, with_counter(value), value));
        if let Some(value) = wrong_value {
            return Some(failure_of_row(&machine, shape, with_counter(value)));
        }
    }
    None
}

/// Whether the row of this `shape` does what Lemma 1 promises on the symbol `read`, whose cell has
/// this many `visits_left`. It must take the wrapped machine's step, and lower both the counter and
/// the weight by one. If no visits are left, it must halt instead.
#[inline(always)]
fn lowers_by_one(
    machine: &Counted<RowShapeMachine>,
    shape: RowShape,
    read: Symbol<CountedSymbol<bool>>,
    visits_left: u64,
) -> bool {
    let Some(step) = machine.step(shape, read) else { return visits_left == 0 };
    let (symbol, direction) = shape;
    let lowered = CountedSymbol { symbol, visits_left: visits_left.wrapping_sub(1) };
    visits_left > 0
        && step.next == shape
        && step.direction == direction
        && matches!(step.write, Symbol::Work(written) if written == lowered)
        && machine.weight(read) == Some(visits_left)
        && machine.weight(step.write) == Some(visits_left - 1)
}

/// Puts into words what is wrong with the row of this `shape` on the symbol `read`.
fn failure_of_row(
    machine: &Counted<RowShapeMachine>,
    shape: RowShape,
    read: Symbol<CountedSymbol<bool>>,
) -> Failure {
    let Some(step) = machine.step(shape, read) else {
        let visits_left = machine.weight(read).unwrap_or(0);
        return Failure::new(
            Property::WeightReducing,
            "a step wherever a visit is left",
            format!("a halt with {visits_left} left"),
        );
    };
    let row = Row { state: shape, read, step };
    let alphabet = ["a", "b"].map(String::from);

    // If the wrapped machine writes back the marker that it reads, the row is reported under the
    // property `end-markers`, provided that it overwrites the marker or moves outwards from it.
    let (write, _) = shape;
    let writes_back_a_marker = matches!(
        (read, write),
        (Symbol::LeftMarker, Symbol::LeftMarker) | (Symbol::RightMarker, Symbol::RightMarker)
    );
    if writes_back_a_marker && let Some(failure) = end_markers::on_row(machine, &row, &alphabet) {
        return failure;
    }
    let observed = format!("a row of the shape `{}`", show_row(machine, &row, &alphabet));
    Failure::new(Property::WeightReducing, "every step to lower the counter by one", observed)
}
