//! Running a machine with cached steps from any configuration, up to its next checkpoint.
//!
//! A *checkpoint* is a state in which the invariant of a proof should hold. A
//! [`Bench`](crate::induction::Bench) runs one machine from thousands of configurations to their
//! next checkpoints, and the same steps come again and again. So it is worth using a [`StepCache`].
//!
//! The cache's hot loop cannot test for a checkpoint, but it does stop when the machine halts. So
//! the machine is wrapped in a [`StoppingMachine`], which halts on entering a checkpoint.

use std::rc::Rc;

use super::cache::{CacheStopReason, StepCache, inspect_nothing};
use super::cell::{Head, TapeCell};
use super::definition::Machine;
use super::interner::Interner;
use super::numbered::NumberedMachine;
use super::row::{Step, Symbol};
use super::symbol_code::SymbolCode;

/// A machine with the steps that have been computed for it. Unlike a [`Runner`](super::Runner), it
/// takes and returns configurations in the machine's own states and symbols.
pub(crate) struct CheckpointRunner<M: Machine> {
    /// Converts between the machine's own states and symbols and the numbers by which `cache` knows
    /// them. `cache` shares this interner, but does not know the type `M`.
    interner: Rc<Interner<StoppingMachine<M>>>,
    cache: StepCache,
    /// The numbered copy of the tape. It is kept between calls only to reuse its memory.
    cells: Vec<TapeCell>,
}

/// What one call of [`CheckpointRunner::run`] did.
pub(crate) struct CheckpointProgress {
    /// The steps taken.
    pub steps: u64,
    /// If this is false, the head has left the tape or the machine has taken the most steps
    /// allowed.
    pub is_halted_or_at_checkpoint: bool,
}

impl<M: Machine> CheckpointRunner<M> {
    pub fn new(machine: M, is_checkpoint: fn(M::State) -> bool) -> Self {
        let interner = Interner::of(StoppingMachine { inner: machine, is_checkpoint });
        let cache = StepCache::new(NumberedMachine(interner.clone()));
        CheckpointRunner { interner, cache, cells: Vec::new() }
    }

    /// Runs the machine until it enters a checkpoint, halts, leaves `tape`, or has taken
    /// `most_steps` steps. Starting in a checkpoint does not stop it.
    ///
    /// `state`, `tape` and `head_index` are the configuration, and are updated in place. The visits
    /// of this call are added to `visits`, which has an item for each cell.
    pub fn run(
        &mut self,
        state: &mut M::State,
        tape: &mut [Symbol<M::Work>],
        head_index: &mut usize,
        visits: &mut [u64],
        most_steps: u64,
    ) -> CheckpointProgress {
        let interner = &self.interner;

        // The interner numbers the state and the working symbols. A `SymbolCode` then packs any
        // symbol, be it a working symbol, a letter, a marker or the blank, into one integer.
        let codes = tape.iter().map(|&symbol| SymbolCode::of(interner.number_of_symbol(symbol)));
        self.cells.clear();
        self.cells.extend(codes.map(TapeCell::holding));
        let start = StoppingState { inner: *state, has_stopped: false };
        let mut head = Head { state: interner.number_of_state(start), index: *head_index };

        // The cache shows each row that it computes to a callback. No row needs checking here, so
        // that callback is `inspect_nothing`.
        let mut steps_left = most_steps;
        let reason =
            self.cache.advance(&mut self.cells, &mut head, &mut steps_left, &mut inspect_nothing);

        // Convert the new configuration back.
        *state = interner.own_state(head.state).inner;
        *head_index = head.index;
        for (symbol, visits, cell) in itertools::izip!(tape, visits, &self.cells) {
            *symbol = interner.own_symbol(cell.symbol.symbol());
            *visits += cell.visits;
        }
        CheckpointProgress {
            steps: most_steps - steps_left,
            is_halted_or_at_checkpoint: reason == CacheStopReason::Halted,
        }
    }
}

/// A machine that takes the steps of `inner`, but halts after any step that enters a checkpoint.
struct StoppingMachine<M: Machine> {
    inner: M,
    is_checkpoint: fn(M::State) -> bool,
}

/// A state of a [`StoppingMachine`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
struct StoppingState<S> {
    inner: S,
    /// Whether a step has just entered `inner`, and `inner` is a checkpoint. This is false at the
    /// start of a run, which is how a run can leave the checkpoint that it starts in.
    has_stopped: bool,
}

impl<M: Machine> Machine for StoppingMachine<M> {
    type State = StoppingState<M::State>;
    type Work = M::Work;

    fn end_marked(&self) -> bool {
        self.inner.end_marked()
    }

    fn initial(&self) -> Self::State {
        StoppingState { inner: self.inner.initial(), has_stopped: false }
    }

    fn is_final(&self, state: Self::State) -> bool {
        self.inner.is_final(state.inner)
    }

    fn step(
        &self,
        state: Self::State,
        scanned: Symbol<M::Work>,
    ) -> Option<Step<Self::State, M::Work>> {
        match self.inner.step(state.inner, scanned) {
            Some(Step { next, write, direction }) if !state.has_stopped => {
                let next = StoppingState { inner: next, has_stopped: (self.is_checkpoint)(next) };
                Some(Step { next, write, direction })
            }
            _ => None,
        }
    }
}
