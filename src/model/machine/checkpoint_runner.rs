//! Running from any configuration on the fast loop, up to a state at which to stop.

use std::rc::Rc;

use super::cache::{CacheStopReason, StepCache};
use super::cell::{Head, TapeCell};
use super::interner::Interner;
use super::numbered::NumberedMachine;
use super::symbol_code::SymbolCode;
use super::{Machine, Step, Symbol};

/// A machine with the steps that it has met. Unlike a [`Runner`](super::Runner), it speaks in the
/// machine's own states and symbols.
pub(crate) struct CheckpointRunner<M: Machine> {
    numbers: Rc<Interner<StoppingMachine<M>>>,
    cache: StepCache,
    cells: Vec<TapeCell>,
}

impl<M: Machine> CheckpointRunner<M> {
    pub fn new(inner: M, stops: fn(M::State) -> bool) -> Self {
        let numbers = Interner::of(StoppingMachine { inner, stops });
        let machine = NumberedMachine(numbers.clone());
        CheckpointRunner { numbers, cache: StepCache::new(machine), cells: Vec::new() }
    }

    /// Takes one step or more, and at most `most`. Gives their number, and whether the machine then
    /// halted or stopped.
    pub fn run(
        &mut self,
        state: &mut M::State,
        tape: &mut [Symbol<M::Work>],
        index: &mut usize,
        visits: &mut [u64],
        most: u64,
    ) -> (u64, bool) {
        let mut fuel = most;
        let numbers = &self.numbers;
        self.cells.clear();
        self.cells
            .extend(tape.iter().map(|&symbol| {
                TapeCell::holding(SymbolCode::of(numbers.number_of_symbol(symbol)))
            }));
        let mut head = Head { state: numbers.number_of_state((*state, false)), index: *index };
        let pause = self.cache.advance(&mut self.cells, &mut head, &mut fuel, &mut |_, _| {});
        (*state, *index) = (numbers.own_state(head.state).0, head.index);
        for (symbol, visits, cell) in itertools::izip!(tape, visits, &self.cells) {
            *symbol = numbers.own_symbol(cell.symbol.symbol());
            *visits += cell.visits;
        }
        (most - fuel, pause == CacheStopReason::Halted)
    }
}

/// `inner`, which halts on entering a state that `stops` it.
struct StoppingMachine<M: Machine> {
    inner: M,
    stops: fn(M::State) -> bool,
}

impl<M: Machine> Machine for StoppingMachine<M> {
    /// The machine's state, and whether it has stopped.
    type State = (M::State, bool);
    type Work = M::Work;

    fn end_marked(&self) -> bool {
        self.inner.end_marked()
    }

    fn initial(&self) -> Self::State {
        (self.inner.initial(), false)
    }

    fn is_final(&self, (state, _): Self::State) -> bool {
        self.inner.is_final(state)
    }

    fn step(
        &self,
        (state, has_stopped): Self::State,
        scanned: Symbol<M::Work>,
    ) -> Option<Step<Self::State, M::Work>> {
        let Step { next, write, direction } =
            self.inner.step(state, scanned).filter(|_| !has_stopped)?;
        Some(Step { next: (next, (self.stops)(next)), write, direction })
    }
}
