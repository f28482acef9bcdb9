//! Running the real machine from a configuration that was written down.

use std::any::Any;

use super::StepError;
use crate::model::automaton::Direction;
use crate::model::clock::must_stop;
use crate::model::machine::{CheckpointRunner, Machine, Step, Symbol};
use crate::model::step_count;

/// A configuration of `M`, on as many cells as one step may use.
pub struct Snapshot<M: Machine> {
    /// The state of the finite control.
    pub state: M::State,
    /// The cells. A head that leaves them breaks the invariant.
    pub tape: Vec<Symbol<M::Work>>,
    /// The index of the cell that the head is on.
    pub head: usize,
}

/// Why [`Bench::run`] returned.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Paused {
    /// The machine has reached a checkpoint.
    AtCheckpoint,
    /// It has no further step.
    Halted,
}

/// Takes a machine's steps for the check of one [`Start`](super::Start), and counts them.
pub struct Bench {
    /// The steps that it may take in all, and those that it has taken.
    pub(crate) most_steps: u64,
    pub(crate) steps: u64,
    /// The visits to each cell, and the most that this start may make to one.
    pub(crate) visits: Vec<u64>,
    pub(crate) share: Option<u64>,
    /// Smaller shares for the first cells, if they differ.
    shares: Vec<u64>,
    /// Whether there are thousands of starts on this automaton, and the steps that they have met.
    pub(crate) has_many_starts: bool,
    memory: Option<Box<dyn Any>>,
}

impl Bench {
    pub(crate) fn new(most_steps: u64) -> Self {
        Bench {
            most_steps,
            steps: 0,
            visits: Vec::new(),
            share: None,
            shares: Vec::new(),
            has_many_starts: false,
            memory: None,
        }
    }

    /// Forgets the visits of the last start.
    pub(crate) fn clear(&mut self) {
        self.visits.clear();
        self.shares.clear();
        self.share = None;
    }

    pub(crate) fn max_visits(&self) -> u64 {
        self.visits.iter().copied().max().unwrap_or(0)
    }

    /// From now on, more than `share` visits to one cell break the invariant. The visits count from
    /// the last call of this.
    pub fn hold_visits_to(&mut self, share: u64) {
        self.clear();
        self.share = Some(share);
    }

    /// As [`Bench::hold_visits_to`], with a share for each of the first cells. The others get the largest.
    pub(crate) fn hold_each_cell_to(&mut self, shares: Vec<u64>) {
        self.hold_visits_to(shares.iter().copied().max().unwrap_or(0));
        self.shares = shares;
    }

    /// Takes one step or more from `now`, up to the next checkpoint or until the machine halts.
    /// `is_checkpoint` is asked with the state and the scanned symbol.
    ///
    /// # Errors
    /// If the head leaves the cells, a cell gets more than its share of visits, or the budget is spent.
    pub fn run<M: Machine>(
        &mut self,
        machine: &M,
        now: &mut Snapshot<M>,
        is_checkpoint: impl Fn(M::State, Symbol<M::Work>) -> bool,
    ) -> Result<Paused, StepError> {
        self.visits.resize(now.tape.len(), 0);
        let (mut state, mut head, mut steps) = (now.state, now.head, self.steps);
        let paused = loop {
            let Some(cell) = now.tape.get_mut(head) else { break Err(off_the_cells()) };
            if steps > self.steps && is_checkpoint(state, *cell) {
                break Ok(Paused::AtCheckpoint);
            }
            let Some(Step { next, write, direction }) = machine.step(state, *cell) else {
                break Ok(Paused::Halted);
            };
            if steps >= self.most_steps
                || (steps % Bench::STRETCH == Bench::STRETCH - 1 && self.must_stop())
            {
                break Err(StepError::GivenUp);
            }
            (*cell, state, steps) = (write, next, steps + 1);
            self.visits[head] += 1;
            head = if direction == Direction::Left { head.wrapping_sub(1) } else { head + 1 };
        };
        step_count::add(steps - self.steps);
        (now.state, now.head, self.steps) = (state, head, steps);
        self.within_its_share().and(paused)
    }

    /// The steps between two looks at the clock and at the visits.
    const STRETCH: u64 = 1 << 16;

    /// As [`Bench::run`], for a step whose machine and checkpoints are the same for all the starts on
    /// one automaton. It remembers the steps, which is faster if they come again and again.
    pub(crate) fn run_remembering<M: Machine>(
        &mut self,
        machine: impl Fn() -> M,
        now: &mut Snapshot<M>,
        is_checkpoint: fn(M::State) -> bool,
    ) -> Result<Paused, StepError> {
        self.visits.resize(now.tape.len(), 0);
        let before = self.steps;
        loop {
            let memory = self
                .memory
                .get_or_insert_with(|| Box::new(CheckpointRunner::new(machine(), is_checkpoint)));
            let memory: &mut CheckpointRunner<M> =
                memory.downcast_mut().expect("the machine is the same");
            let most = (self.most_steps - self.steps).min(Bench::STRETCH);
            let (steps, has_stopped) =
                memory.run(&mut now.state, &mut now.tape, &mut now.head, &mut self.visits, most);
            self.steps += steps;
            step_count::add(steps);
            self.within_its_share()?;
            return match has_stopped {
                _ if now.head >= now.tape.len() => Err(off_the_cells()),
                true if self.steps > before && is_checkpoint(now.state) => Ok(Paused::AtCheckpoint),
                true => Ok(Paused::Halted),
                false if self.steps == self.most_steps || must_stop() => Err(StepError::GivenUp),
                false => continue,
            };
        }
    }

    fn must_stop(&self) -> bool {
        self.within_its_share().is_err() || must_stop()
    }

    fn within_its_share(&self) -> Result<(), StepError> {
        let all = self.share.map(|share| (share, self.max_visits()));
        let each = self.shares.iter().copied().zip(self.visits.iter().copied());
        match all.into_iter().chain(each).find(|(share, visits)| visits > share) {
            Some((share, visits)) => Err(StepError::broken(
                format!(
                    "at most {share} visits to a cell, which is this step's share of the bound"
                ),
                format!("a cell gets {visits} visits"),
            )),
            None => Ok(()),
        }
    }
}

fn off_the_cells() -> StepError {
    StepError::broken("the head to stay on the cells of this step", "the head leaves them")
}
