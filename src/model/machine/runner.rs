//! Running a machine on many words, fast, and counting what it does.

#[cfg(test)]
mod tests;

use super::cache::RowInspector;
use super::loops::{ConfigurationView, LoopDetector};
use super::numbered::is_temporary;
use super::tape::Tape;
use super::walker::Walker;
use super::{
    CacheStopReason, Ending, FalseWalk, Head, Machine, NumberedMachine, Run, StepCache, Symbol,
    TapeCell, closed_set,
};
use crate::model::automaton::Letter;
use crate::model::clock::must_stop;
use crate::model::step_count;

/// When to give a run up. Visits and blanks are looked at now and then, so a run may go past them.
#[derive(Clone, Copy)]
pub(crate) struct RunLimits {
    pub steps: u64,
    /// See [`Run::effort`].
    pub effort: u64,
    pub visits: Option<u64>,
    pub blank_cells: Option<u64>,
}

impl RunLimits {
    pub fn of_steps(steps: u64) -> Self {
        RunLimits { steps, effort: u64::MAX, visits: None, blank_cells: None }
    }

    pub fn of_effort(effort: u64) -> Self {
        RunLimits { effort, ..RunLimits::of_steps(u64::MAX) }
    }

    fn is_exceeded_by(&self, run: &Run) -> bool {
        self.visits.is_some_and(|most| run.max_visits > most)
            || self.blank_cells.is_some_and(|most| run.blank_cells > most)
    }
}

/// Runs one machine. The tape and the steps met are kept from word to word.
///
/// See [`Machine`] for an example.
pub struct Runner {
    cache: StepCache,
    /// The rows that the cache keeps whatever they take. It is [`Runner::SURE_ROWS`], except in the test
    /// that empties the cache at every turn.
    sure_rows: usize,
    /// The most bytes that the cache may hold.
    memory: usize,
    tape: Tape,
    walker: Walker,
    takes_walks: bool,
    /// The walk that was found to be false, until it is asked for.
    false_walk: Option<FalseWalk>,
}

impl Runner {
    /// Steps between two looks at the cache's size and the clock.
    const STRETCH: u64 = 1 << 16;
    /// The bytes that a runner may fill with the steps it has met, unless it is told otherwise.
    pub const MEMORY: usize = 340 << 20;
    /// It remembers this many rows whatever its memory, so counts up to here do not depend on that.
    pub(crate) const ROWS_ALWAYS_CACHED: usize = 1 << 16;
    /// A machine that runs off over the blanks is given up before it fills the memory.
    const MAX_BLANKS: usize = 1 << 24;

    /// Prepares to run `machine`.
    pub fn new<M: Machine>(machine: M) -> Self {
        Runner::of(NumberedMachine::new(machine))
    }

    pub(crate) fn of(machine: NumberedMachine) -> Self {
        Runner {
            cache: StepCache::new(machine),
            sure_rows: Runner::ROWS_ALWAYS_CACHED,
            memory: Runner::MEMORY,
            tape: Tape::default(),
            walker: Walker::default(),
            takes_walks: true,
            false_walk: None,
        }
    }

    /// Sets about how many bytes the remembered steps may take, beyond the first 65,536 of them. It
    /// never changes a result.
    #[must_use]
    pub fn with_memory(self, bytes: usize) -> Self {
        Runner { memory: bytes, ..self }
    }

    /// Takes each step of a [walk](crate::Walk) on its own. A runner also does so once it has found a
    /// walk to be false.
    #[must_use]
    pub fn taking_every_step(self) -> Self {
        Runner { takes_walks: false, ..self }
    }

    /// Runs the machine on `word`, for at most `max_steps` steps.
    pub fn run(&mut self, word: &[Letter], max_steps: u64) -> Run {
        self.run_inspecting(word, RunLimits::of_steps(max_steps), &mut |_, _| {})
    }

    pub(crate) fn machine(&self) -> &NumberedMachine {
        &self.cache.machine
    }

    /// How many distinct rows the runs have used, since the cache was last emptied.
    pub(crate) fn rows_used(&self) -> usize {
        self.cache.rows()
    }

    /// What the last run left where the word was.
    pub(crate) fn output(&self) -> impl Iterator<Item = Symbol<u32>> {
        (1..=self.tape.length as i64).map(|position| self.tape.symbol(position).symbol())
    }

    pub(crate) fn take_false_walk(&mut self) -> Option<FalseWalk> {
        self.false_walk.take()
    }

    pub(crate) fn run_inspecting(
        &mut self,
        word: &[Letter],
        give_up: RunLimits,
        inspect: RowInspector,
    ) -> Run {
        let took_walks = self.takes_walks;
        let run = self.run_in_legs(word, give_up, inspect);
        // A false walk may have been taken before it was found out, so the run starts again.
        if self.takes_walks == took_walks { run } else { self.run_in_legs(word, give_up, inspect) }
    }

    fn effort(&self) -> u64 {
        self.tape.steps - self.walker.totals.steps + self.walker.totals.effort
    }

    /// The most steps that may be taken next.
    fn left(&self, give_up: RunLimits) -> u64 {
        (give_up.steps - self.tape.steps).min(give_up.effort.saturating_sub(self.effort()))
    }

    /// Long fast legs alternate with short slow ones that look for a loop. Both grow
    /// geometrically, so the slow ones and the scans of the tape between them cost little.
    fn run_in_legs(&mut self, word: &[Letter], give_up: RunLimits, inspect: RowInspector) -> Run {
        self.tape.reset(self.machine().end_marked(), word);
        self.walker.start_run();
        let mut leg: u64 = 1 << 10;
        loop {
            let effort = give_up.effort.min(self.effort().saturating_add(leg));
            if let Some(ending) = self.hurry(RunLimits { effort, ..give_up }, inspect) {
                return self.summary(ending);
            }
            let so_far = self.summary(Ending::Unfinished);
            let exceeded = give_up.is_exceeded_by(&so_far);
            // In a walk, each step of a probe is a new state.
            let longest = if so_far.walked > 0 { 1 << 14 } else { 1 << 18 };
            let probe = if exceeded { 1 << 14 } else { (16 + leg / 512).min(longest) };
            let mut ending = self.probe(probe.min(self.left(give_up)), inspect);
            let is_last = exceeded || self.left(give_up) == 0;
            // A run that keeps to its claimed visits has no need of a closed set.
            if ending.is_none()
                && (give_up.visits.is_none() || exceeded)
                && self.is_trapped(is_last)
            {
                ending = Some(Ending::NeverHalts);
            }
            if ending.is_some() || is_last {
                return self.summary(ending.unwrap_or(Ending::Unfinished));
            }
            leg = leg.saturating_mul(4);
        }
    }

    fn hurry(&mut self, until: RunLimits, inspect: RowInspector) -> Option<Ending> {
        loop {
            let ending = self.take(self.left(until).min(Runner::STRETCH), inspect);
            self.tend_cache();
            if ending.is_some() || self.left(until) == 0 {
                return ending;
            }
            if must_stop() {
                return Some(Ending::Unfinished);
            }
        }
    }

    /// A cache that is over its limit starts afresh.
    fn tend_cache(&mut self) {
        let cache = &mut self.cache;
        if cache.rows() < self.sure_rows {
            self.memory = self.memory.max(cache.memory());
        }
        if cache.memory() > self.memory {
            let Tape { cells, head, .. } = &mut self.tape;
            let symbols = &mut cells.iter_mut().map(|cell| &mut cell.symbol);
            *cache = StepCache::new(cache.machine.renumbered(&mut head.state, symbols));
            self.walker.forget_numbers();
        }
    }

    /// Looks for a closed set, at a small share of the run's cost. The last look is a longer one.
    fn is_trapped(&self, is_last: bool) -> bool {
        let steps = (self.effort() / if is_last { 64 } else { 8_192 }).min(1 << 19);
        if steps < 32 || self.tape.cells.len() as u64 > self.tape.steps / 16 {
            return false;
        }
        let mut symbols: Vec<_> = self.tape.cells.iter().map(|cell| cell.symbol).collect();
        let Head { state, index } = self.tape.head;
        index < symbols.len()
            && closed_set::never_halts(self.machine(), state, &mut symbols, index, steps)
    }

    /// Looks for a loop. That compares states by their numbers, so none may be a temporary one.
    fn probe(&mut self, steps: u64, inspect: RowInspector) -> Option<Ending> {
        let mut detector = LoopDetector::default();
        self.pin_the_state();
        for _ in 0..steps {
            let position = self.tape.position();
            let scanned = self.tape.symbol(position);
            detector.before_step(&self.tape);
            if let Some(ending) = self.take(1, inspect) {
                return Some(ending);
            }
            self.pin_the_state();
            if detector.after_step(position, scanned, &self.tape) {
                return Some(Ending::NeverHalts);
            }
        }
        None
    }

    fn pin_the_state(&mut self) {
        if is_temporary(self.tape.head.state) {
            self.tape.head.state = self.cache.machine.permanent_number(self.tape.head.state);
        }
    }

    /// Takes `steps` steps, unless the run ends first.
    fn take(&mut self, steps: u64, inspect: RowInspector) -> Option<Ending> {
        let mut fuel = steps;
        let ending = loop {
            let advanced = self.advance(&mut fuel, inspect);
            let tape = &mut self.tape;
            let pause = match advanced {
                Ok(pause) => pause,
                Err(false_walk) => {
                    (self.false_walk, self.takes_walks) = (Some(false_walk), false);
                    break Some(Ending::Unfinished);
                }
            };
            match pause {
                CacheStopReason::OutOfFuel => break None,
                CacheStopReason::Halted if self.cache.machine.is_final(tape.head.state) => {
                    break Some(Ending::Accepted);
                }
                CacheStopReason::Halted => break Some(Ending::Rejected),
                CacheStopReason::OffTape(_)
                    if tape.cells.len() > tape.length + Runner::MAX_BLANKS =>
                {
                    break Some(Ending::Unfinished);
                }
                CacheStopReason::OffTape(side) => {
                    self.walker.flush_visits(&mut tape.cells);
                    self.walker.forget_passable_cells();
                    tape.grow(side);
                }
            }
        };
        self.tape.steps += steps - fuel;
        step_count::add(steps - fuel);
        ending
    }

    /// As [`Cache::advance`], with walks. No column has the first step of a walk, so each one ends a sprint.
    fn advance(
        &mut self,
        fuel: &mut u64,
        inspect: RowInspector,
    ) -> Result<CacheStopReason, FalseWalk> {
        let Runner { cache, walker, tape: Tape { cells, head, .. }, .. } = self;
        if !self.takes_walks {
            return Ok(cache.advance(cells, head, fuel, inspect));
        }
        loop {
            if let Some(pause) = cache.take_column_steps(cells, head, fuel) {
                return Ok(pause);
            }
            if walker.take_walk(&cache.machine, cells, head, fuel)? {
                continue;
            }
            let notices =
                |machine: &NumberedMachine, read, write| walker.note_rewrite(machine, read, write);
            if let Some(pause) = cache.take_slow_step(cells, head, fuel, inspect, notices) {
                return Ok(pause);
            }
        }
    }

    fn summary(&mut self, ending: Ending) -> Run {
        self.walker.flush_visits(&mut self.tape.cells);
        let tape = &self.tape;
        let (mut max_visits, mut busiest) = (0, tape.start);
        for (index, cell) in tape.cells.iter().enumerate() {
            if cell.visits > max_visits {
                (max_visits, busiest) = (cell.visits, index);
            }
        }
        let overwritten =
            |cells: &[TapeCell]| cells.iter().filter(|cell| cell.visits > 0).count() as u64;
        let right_blank_cells = overwritten(&tape.cells[tape.end..]);
        Run {
            ending,
            steps: tape.steps,
            walked: self.walker.totals.steps,
            effort: self.effort(),
            max_visits,
            blank_cells: overwritten(&tape.cells[..tape.start]) + right_blank_cells,
            right_blank_cells,
            busiest: tape.position_of(busiest),
            branch: self.machine().branch(tape.head.state),
        }
    }
}
