//! Running the real machine from a configuration that was built directly, and not reached by a run.
//!
//! The check of one step of a proof builds a [`Snapshot`], and has a [`Bench`] run the machine from
//! there to the next *checkpoint*, which is a configuration where the proof's invariant should hold
//! again. The bench enforces three limits on the way:
//!
//! - The head must stay on the cells of the snapshot.
//! - No cell may get more visits than its *share*, which is the part of the machine's visit bound
//!   that the proof allows to this one step.
//! - The machine must reach a checkpoint before it has used up the moves or the time that it is
//!   allowed.
//!
//! Breaking either of the first two is a counterexample. Breaking the third shows nothing.

use std::any::Any;

use super::error::StepError;
use crate::model::automaton::Direction;
use crate::model::clock::must_stop;
use crate::model::machine::{CheckpointRunner, Machine, Step, Symbol};
use crate::model::step_count;

/// A configuration of `M`, on as many cells as one step of the proof may use.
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
    /// The machine has no further step.
    Halted,
}

/// Runs a machine for the check of a [`Start`](super::Start), and counts its *machine steps*, which
/// are single moves of the head. A start describes the configuration from which one step of a proof
/// is checked.
///
/// One bench serves all the starts on one automaton, which share its budget of machine steps.
pub struct Bench {
    /// The most steps that may be taken, over all starts.
    pub(crate) most_steps: u64,
    /// The steps taken so far, over all starts.
    pub(crate) steps: u64,
    /// The visits to each cell of the snapshot, since the last [`Bench::clear`].
    pub(crate) visits: Vec<u64>,
    /// The most visits that any one cell may get, or `None` for no limit.
    pub(crate) share: Option<u64>,
    /// The most visits for cell 0, for cell 1, and so on. Cells beyond this list, which is usually
    /// empty, are limited only by `share`.
    cell_shares: Vec<u64>,
    /// Whether so many starts will be checked on this automaton that [`Bench::run_cached`] is worth
    /// using. The checker sets this flag when it goes through every start, and proof steps read it.
    /// The bench itself ignores it.
    pub(crate) has_many_starts: bool,
    /// The [`CheckpointRunner`] of [`Bench::run_cached`], once that has been called. Its type
    /// is erased, since a bench is not generic in the machine.
    cached_runner: Option<Box<dyn Any>>,
}

impl Bench {
    /// The steps between two checks of the clock and of the visits.
    const STEPS_BETWEEN_CHECKS: u64 = 1 << 16;

    pub(crate) fn new(most_steps: u64) -> Self {
        Bench {
            most_steps,
            steps: 0,
            visits: Vec::new(),
            share: None,
            cell_shares: Vec::new(),
            has_many_starts: false,
            cached_runner: None,
        }
    }

    /// Prepares for the next start, by forgetting the visits and their limits. The count of steps
    /// goes on.
    pub(crate) fn clear(&mut self) {
        self.visits.clear();
        self.cell_shares.clear();
        self.share = None;
    }

    /// The visits to the most visited cell.
    pub(crate) fn max_visits(&self) -> u64 {
        self.visits.iter().copied().max().unwrap_or(0)
    }

    /// Sets the count of visits back to 0. From then on, more than `share` visits to one cell break
    /// the invariant.
    pub fn hold_visits_to(&mut self, share: u64) {
        self.clear();
        self.share = Some(share);
    }

    /// As [`Bench::hold_visits_to`], but cell i may get `shares[i]` visits. Any further cell may
    /// get as many as the largest of `shares`.
    pub(crate) fn hold_each_cell_to(&mut self, shares: Vec<u64>) {
        self.hold_visits_to(shares.iter().copied().max().unwrap_or(0));
        self.cell_shares = shares;
    }

    /// Runs `machine` from `now` until it reaches a checkpoint or halts, and leaves the new
    /// configuration in `now`.
    ///
    /// `is_checkpoint` is asked after each step, with the state and the scanned symbol. It is not
    /// asked before the first step, so a run can go from one checkpoint to the next.
    ///
    /// # Errors
    /// [`StepError::Broken`] if the head leaves the cells or a cell gets more than its share of
    /// visits, and [`StepError::GivenUp`] if the steps or the time are used up.
    pub fn run<M: Machine>(
        &mut self,
        machine: &M,
        now: &mut Snapshot<M>,
        is_checkpoint: impl Fn(M::State, Symbol<M::Work>) -> bool,
    ) -> Result<Paused, StepError> {
        self.visits.resize(now.tape.len(), 0);

        // The loop works on local copies, which are written back after it.
        let mut state = now.state;
        let mut head = now.head;
        let mut steps = self.steps;
        let paused = loop {
            let Some(cell) = now.tape.get_mut(head) else { break Err(head_left_the_cells()) };
            let has_taken_a_step = steps > self.steps;
            if has_taken_a_step && is_checkpoint(state, *cell) {
                break Ok(Paused::AtCheckpoint);
            }
            let Some(Step { next, write, direction }) = machine.step(state, *cell) else {
                break Ok(Paused::Halted);
            };
            // The clock and the visits are checked at the end of each `STEPS_BETWEEN_CHECKS` steps,
            // and not at their start, so that a new bench does not begin with a check.
            let is_time_to_check =
                steps % Bench::STEPS_BETWEEN_CHECKS == Bench::STEPS_BETWEEN_CHECKS - 1;
            if steps >= self.most_steps || (is_time_to_check && self.is_over_share_or_time()) {
                break Err(StepError::GivenUp);
            }

            *cell = write;
            state = next;
            steps += 1;
            self.visits[head] += 1;
            // Left of cell 0 the index wraps to `usize::MAX`, which is off the cells too.
            head = if direction == Direction::Left { head.wrapping_sub(1) } else { head + 1 };
        };
        // The thread keeps a count of all machines' steps, for reports.
        step_count::add(steps - self.steps);
        now.state = state;
        now.head = head;
        self.steps = steps;

        // Too many visits are reported in place of whatever else ended the loop.
        self.check_visits()?;
        paused
    }

    /// As [`Bench::run`], but caches the machine's steps from one call to the next, which is faster
    /// if the same steps come again and again.
    ///
    /// Only the first call on a bench uses `make_machine` to build the machine. So the machine and
    /// the checkpoints must be the same for all the starts on one automaton.
    pub(crate) fn run_cached<M: Machine>(
        &mut self,
        make_machine: impl Fn() -> M,
        now: &mut Snapshot<M>,
        is_checkpoint: fn(M::State) -> bool,
    ) -> Result<Paused, StepError> {
        self.visits.resize(now.tape.len(), 0);
        let steps_before = self.steps;
        loop {
            let runner = self.cached_runner.get_or_insert_with(|| {
                Box::new(CheckpointRunner::new(make_machine(), is_checkpoint))
            });
            let runner: &mut CheckpointRunner<M> = runner
                .downcast_mut()
                .expect("every call on one bench has the same type of machine");
            let most = (self.most_steps - self.steps).min(Bench::STEPS_BETWEEN_CHECKS);
            let progress =
                runner.run(&mut now.state, &mut now.tape, &mut now.head, &mut self.visits, most);
            self.steps += progress.steps;
            step_count::add(progress.steps);

            self.check_visits()?;
            if now.head >= now.tape.len() {
                return Err(head_left_the_cells());
            }
            if progress.is_halted_or_at_checkpoint {
                let has_taken_a_step = self.steps > steps_before;
                if has_taken_a_step && is_checkpoint(now.state) {
                    return Ok(Paused::AtCheckpoint);
                }
                return Ok(Paused::Halted);
            }
            if self.steps == self.most_steps || must_stop() {
                return Err(StepError::GivenUp);
            }
        }
    }

    /// Whether a cell has had more than its share of visits, or the deadline is reached.
    fn is_over_share_or_time(&self) -> bool {
        self.check_visits().is_err() || must_stop()
    }

    /// Checks that no cell has had more than its share of visits.
    fn check_visits(&self) -> Result<(), StepError> {
        if let Some(share) = self.share {
            check_share(share, self.max_visits())?;
        }
        for (&share, &visits) in self.cell_shares.iter().zip(&self.visits) {
            check_share(share, visits)?;
        }
        Ok(())
    }
}

/// Checks one cell's `visits` against its `share`.
fn check_share(share: u64, visits: u64) -> Result<(), StepError> {
    if visits <= share {
        return Ok(());
    }
    Err(StepError::broken(
        format!("at most {share} visits to a cell, which is this step's share of the bound"),
        format!("a cell gets {visits} visits"),
    ))
}

fn head_left_the_cells() -> StepError {
    StepError::broken("the head to stay on the cells of this step", "the head leaves them")
}
