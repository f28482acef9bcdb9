//! Running one machine on many words, fast, and counting what it does.
//!
//! A [`Runner`] gives the same counts as the plain simulator, [`Execution`](super::Execution). It
//! is faster since it keeps the steps that it has computed in a [`StepCache`], and since its
//! [`Walker`] takes a *walk*, a series of steps that only move the head, in one go. It can also
//! prove that a run never halts.
//!
//! A machine declares its own walks, and the walker checks them. A walk is *false* if it differs
//! from the machine's real steps. The runner works on a [`NumberedMachine`], which gives each state
//! and working symbol a number when it first comes up. Each *copy* of it starts that numbering
//! afresh, so a number is valid only in the copy that gave it.
//!
//! The tape's *stored cells* are the finitely many that are in memory so far.
//!
//! A run is a series of *rounds*, each longer than the last. A round has a long fast part, and then
//! a short slow part that looks for a proof that the run is endless: a [loop](super::loops), or a
//! [closed set](closed_set). That is a set of views, each a state with the cells near the head,
//! which the run cannot leave and in which it cannot halt. Lengths are measured in
//! [effort](Run::effort), whose unit is the time of one cached step.
//!
//! Each of these methods calls the one below it again and again, and has a job between the calls:
//!
//! | method | its job |
//! |---|---|
//! | [`Runner::run_in_rounds`] | Checks the visit and blank limits, and seeks an endless run. |
//! | [`Runner::run_fast`] | Checks the deadline and the size of the cache. |
//! | [`Runner::take_steps`] | Grows the tape when the head leaves it. |
//! | [`Runner::advance_on_stored_cells`] | Takes a walk, or a step that the hot loop does not have. |
//! | [`StepCache::take_column_steps`] | The hot loop, which takes the cached steps that are in *columns*, one array for each symbol. |

#[cfg(test)]
mod tests;

use super::cache::{CacheStopReason, RowInspector, StepCache, inspect_nothing};
use super::cell::{Head, TapeCell};
use super::closed_set;
use super::definition::Machine;
use super::loops::{ConfigurationView, LoopDetector};
use super::numbered::{NumberedMachine, is_temporary};
use super::row::Symbol;
use super::run::{Ending, EndlessRun, Run};
use super::run_limits::RunLimits;
use super::tape::Tape;
use super::walk_check::FalseWalk;
use super::walker::Walker;
use crate::model::automaton::Letter;
use crate::model::clock::must_stop;
use crate::model::step_count;

/// The steps between two checks of the cache's size and the deadline.
const STEPS_BETWEEN_CHECKS: u64 = 1 << 16;
/// The most cells that the tape may have beyond the word and still grow. So a machine that runs off
/// over the blanks is given up before it fills the memory.
const MOST_BLANKS: usize = 1 << 24;
/// The effort of the fast part of the first round.
const FIRST_ROUND_EFFORT: u64 = 1 << 10;
/// Each round gets this many times the effort of the round before. So there are few rounds, and the
/// scans of the whole tape between them cost little.
const ROUND_GROWTH: u64 = 4;

/// Runs one machine. The steps that it has computed are kept from word to word.
///
/// See [`Machine`] for an example.
pub struct Runner {
    cache: StepCache,
    /// The cache is not emptied while it has fewer rows than this, however much memory they take.
    /// It is [`Runner::ROWS_ALWAYS_CACHED`], except in the test that empties the cache at every
    /// chance.
    rows_always_cached: usize,
    /// The most bytes that the cache may hold.
    memory_limit: usize,
    /// The configuration of the present run, or of the last one.
    tape: Tape,
    walker: Walker,
    /// Whether walks are taken in one go. If not, each of their steps is taken on its own.
    takes_walks: bool,
    /// A walk that differed from the real steps, until [`Runner::take_false_walk`] takes it.
    false_walk: Option<FalseWalk>,
}

impl Runner {
    /// The bytes that a runner may fill with the steps that it has computed, unless it is told
    /// otherwise. That is 340 MiB. With less, large machines run slower, but give the same results.
    pub const MEMORY: usize = 340 << 20;
    /// A runner caches this many rows whatever its limit on memory. So [`Runner::rows_used`] does
    /// not depend on that limit, up to this count.
    pub(crate) const ROWS_ALWAYS_CACHED: usize = 1 << 16;

    /// Prepares to run `machine`.
    pub fn new<M: Machine>(machine: M) -> Self {
        Runner::of(NumberedMachine::new(machine))
    }

    /// As [`Runner::new`], but for a machine that is numbered already. The runner starts with the
    /// numbers of this copy.
    pub(crate) fn of(machine: NumberedMachine) -> Self {
        Runner {
            cache: StepCache::new(machine),
            rows_always_cached: Runner::ROWS_ALWAYS_CACHED,
            memory_limit: Runner::MEMORY,
            tape: Tape::default(),
            walker: Walker::default(),
            takes_walks: true,
            false_walk: None,
        }
    }

    /// Sets about how many bytes the cached steps may take. The first 65,536 steps are cached even
    /// if they take more. The limit never changes a result.
    #[must_use]
    pub fn with_memory(self, bytes: usize) -> Self {
        Runner { memory_limit: bytes, ..self }
    }

    /// Makes the runner take each step of a [walk](crate::Walk) on its own. A runner also does so
    /// once it has found a walk to be false.
    #[must_use]
    pub fn taking_every_step(self) -> Self {
        Runner { takes_walks: false, ..self }
    }

    /// Runs the machine on `word`, for at most `max_steps` steps.
    pub fn run(&mut self, word: &[Letter], max_steps: u64) -> Run {
        self.run_inspecting(word, RunLimits::of_steps(max_steps), &mut inspect_nothing)
    }

    /// The copy of the machine whose numbers the runner uses. A run may replace it with a new copy,
    /// so numbers from an earlier run need not be valid in it.
    pub(crate) fn machine(&self) -> &NumberedMachine {
        &self.cache.machine
    }

    /// How many distinct rows the runs have used since the cache was last emptied. The rows inside
    /// a walk that was taken in one go are not counted.
    pub(crate) fn rows_used(&self) -> usize {
        self.cache.rows()
    }

    /// The symbols that the last run left on the cells of its word.
    pub(crate) fn output(&self) -> impl Iterator<Item = Symbol<u32>> {
        (1..=self.tape.word_length as i64).map(|position| self.tape.symbol(position).symbol())
    }

    /// Removes and returns the report of a walk that differed from the machine's real steps, if a
    /// run found one.
    pub(crate) fn take_false_walk(&mut self) -> Option<FalseWalk> {
        self.false_walk.take()
    }

    /// Runs the machine on `word` within `limits`, and shows each newly computed row to `inspect`.
    pub(crate) fn run_inspecting(
        &mut self,
        word: &[Letter],
        limits: RunLimits,
        inspect: RowInspector,
    ) -> Run {
        let took_walks = self.takes_walks;
        let run = self.run_in_rounds(word, limits, inspect);
        if took_walks && !self.takes_walks {
            // A walk was found to be false. It may have been taken before that, so the run starts
            // again, step by step.
            return self.run_in_rounds(word, limits, inspect);
        }
        run
    }

    /// The [effort](Run::effort) of the present run so far.
    fn effort(&self) -> u64 {
        self.tape.steps - self.walker.totals.steps + self.walker.totals.effort
    }

    /// How many more steps `limits` allow, if each step costs one unit of effort.
    fn steps_remaining(&self, limits: RunLimits) -> u64 {
        (limits.steps - self.tape.steps).min(limits.effort.saturating_sub(self.effort()))
    }

    /// Runs the machine on `word` from the start, until the run ends or reaches one of `limits`.
    fn run_in_rounds(&mut self, word: &[Letter], limits: RunLimits, inspect: RowInspector) -> Run {
        self.tape.reset(self.machine().end_marked(), word);
        self.walker.start_run();
        let mut round_effort = FIRST_ROUND_EFFORT;
        loop {
            // The fast part.
            let effort = limits.effort.min(self.effort().saturating_add(round_effort));
            if let Some(ending) = self.run_fast(RunLimits { effort, ..limits }, inspect) {
                return self.summarize(ending);
            }
            let so_far = self.summarize(Ending::Unfinished);
            // The limits on visits and blanks are what the machine claims.
            let has_broken_a_claim = limits.visits_or_blanks_exceeded_by(&so_far);

            // The slow part, which first watches for a loop and then looks for a closed set.
            let to_watch = steps_to_watch(round_effort, &so_far, has_broken_a_claim);
            let to_watch = to_watch.min(self.steps_remaining(limits));
            if let Some(ending) = self.watch_for_loop(to_watch, inspect) {
                return self.summarize(ending);
            }
            let is_last_round = has_broken_a_claim || self.steps_remaining(limits) == 0;
            // An endless run either breaks its limit on visits in the end, or drifts off over the
            // blanks, which is a loop. So with such a limit, a closed set need not be sought yet.
            let seeks_closed_set = limits.visits.is_none() || has_broken_a_claim;
            if seeks_closed_set && self.finds_closed_set(is_last_round) {
                return self.summarize(Ending::NeverHalts(EndlessRun::Unclassified));
            }

            if is_last_round {
                return self.summarize(Ending::Unfinished);
            }
            round_effort = round_effort.saturating_mul(ROUND_GROWTH);
        }
    }

    /// Takes steps until the steps or the effort of `limits` are used up, and then returns `None`.
    /// If the run ends before that, or the deadline is reached, returns its ending.
    fn run_fast(&mut self, limits: RunLimits, inspect: RowInspector) -> Option<Ending> {
        loop {
            let steps = self.steps_remaining(limits).min(STEPS_BETWEEN_CHECKS);
            let ending = self.take_steps(steps, inspect);
            self.enforce_memory_limit();
            if ending.is_some() || self.steps_remaining(limits) == 0 {
                return ending;
            }
            if must_stop() {
                return Some(Ending::Unfinished);
            }
        }
    }

    /// Empties the cache if it is over its limit. The numbered states and symbols take memory too,
    /// so the run goes on with a new copy of the machine.
    fn enforce_memory_limit(&mut self) {
        let cache = &mut self.cache;
        if cache.rows() < self.rows_always_cached {
            // These rows must be kept, so the limit is raised to fit them.
            self.memory_limit = self.memory_limit.max(cache.memory());
        }
        if cache.memory() > self.memory_limit {
            let Tape { cells, head, .. } = &mut self.tape;
            let symbols = &mut cells.iter_mut().map(|cell| &mut cell.symbol);
            *cache = StepCache::new(cache.machine.renumbered(&mut head.state, symbols));
            self.walker.forget_numbers();
        }
    }

    /// Whether a [closed set](closed_set) proves that the run never halts. The search gets a small
    /// share of the run's effort so far, and a larger share in the last round.
    fn finds_closed_set(&self, is_last_round: bool) -> bool {
        /// The run's effort is divided by this number to give the search's budget.
        const DIVISOR: u64 = 8_192;
        /// The divisor in the last round, after which there is no other chance.
        const LAST_DIVISOR: u64 = 64;
        /// With a smaller budget than this, the search is not started.
        const LEAST_BUDGET: u64 = 32;
        /// The budget is never larger than this.
        const MOST_BUDGET: u64 = 1 << 19;
        /// The search reads the whole tape, so it is started only if the run has taken this many
        /// steps for each stored cell.
        const LEAST_STEPS_PER_CELL: u64 = 16;

        let divisor = if is_last_round { LAST_DIVISOR } else { DIVISOR };
        let budget = (self.effort() / divisor).min(MOST_BUDGET);
        let is_tape_too_long =
            self.tape.cells.len() as u64 > self.tape.steps / LEAST_STEPS_PER_CELL;
        if budget < LEAST_BUDGET || is_tape_too_long {
            return false;
        }

        let mut symbols: Vec<_> = self.tape.cells.iter().map(|cell| cell.symbol).collect();
        let Head { state, index } = self.tape.head;
        closed_set::never_halts(self.machine(), state, &mut symbols, index, budget)
    }

    /// Takes `steps` steps one at a time, and shows each to a [`LoopDetector`]. Returns the run's
    /// ending if it ends or is found to loop, and otherwise `None`.
    fn watch_for_loop(&mut self, steps: u64, inspect: RowInspector) -> Option<Ending> {
        let mut detector = LoopDetector::default();
        self.make_state_permanent();
        for _ in 0..steps {
            let position = self.tape.position();
            let scanned = self.tape.symbol(position);
            detector.before_step(&self.tape);
            if let Some(ending) = self.take_steps(1, inspect) {
                return Some(ending);
            }
            self.make_state_permanent();
            if let Some(endless) = detector.after_step(position, scanned, &self.tape) {
                return Some(Ending::NeverHalts(endless));
            }
        }
        None
    }

    /// Gives the present state a permanent number, if it has only a [temporary](is_temporary) one.
    /// The loop detector needs that, since it compares states by their numbers. The states in the
    /// middle of a walk are too many to keep, so they share temporary numbers.
    fn make_state_permanent(&mut self) {
        if is_temporary(self.tape.head.state) {
            self.tape.head.state = self.cache.machine.permanent_number(self.tape.head.state);
        }
    }

    /// Takes `steps` steps, and grows the tape as needed. Returns `None` if the run can go on after
    /// them, and otherwise its ending.
    ///
    /// The ending is [`Ending::Unfinished`] if the tape may grow no more, or if a walk is false. A
    /// false walk also turns walks off for good.
    fn take_steps(&mut self, steps: u64, inspect: RowInspector) -> Option<Ending> {
        let mut fuel = steps;
        let ending = loop {
            match self.advance_on_stored_cells(&mut fuel, inspect) {
                Ok(CacheStopReason::OutOfFuel) => break None,
                Ok(CacheStopReason::Halted) => {
                    let is_final = self.cache.machine.is_final(self.tape.head.state);
                    break Some(if is_final { Ending::Accepted } else { Ending::Rejected });
                }
                Ok(CacheStopReason::OffTape(side)) => {
                    if self.tape.cells.len() > self.tape.word_length + MOST_BLANKS {
                        break Some(Ending::Unfinished);
                    }
                    // The walker knows cells by their indices, which growing may change. So it adds
                    // to the cells the visits of the walks that it has taken, which it does only on
                    // request, and forgets which cells it has found that walks can pass.
                    self.walker.flush_visits(&mut self.tape.cells);
                    self.walker.forget_passable_cells();
                    self.tape.grow(side);
                }
                Err(false_walk) => {
                    self.false_walk = Some(false_walk);
                    self.takes_walks = false;
                    break Some(Ending::Unfinished);
                }
            }
        };
        let taken = steps - fuel;
        self.tape.steps += taken;
        step_count::add(taken);
        ending
    }

    /// As [`StepCache::advance`] on the tape's stored cells, but takes walks in one go. `fuel` is
    /// the number of steps that may still be taken.
    ///
    /// A step that starts a walk is taken by the walker, and so never gets into the cache. That is
    /// why the hot loop stops at the start of each walk, without having to test for one.
    fn advance_on_stored_cells(
        &mut self,
        fuel: &mut u64,
        inspect: RowInspector,
    ) -> Result<CacheStopReason, FalseWalk> {
        let Runner { cache, walker, tape: Tape { cells, head, .. }, .. } = self;
        if !self.takes_walks {
            return Ok(cache.advance(cells, head, fuel, inspect));
        }
        loop {
            if let Some(reason) = cache.take_column_steps(cells, head, fuel) {
                return Ok(reason);
            }
            if walker.take_walk(&cache.machine, cells, head, fuel)? {
                continue;
            }
            // The closure is true of a step that writes a symbol which may stop a walk. Such a step
            // is kept out of the hot loop, so that the walker hears of it each time.
            let reason =
                cache.take_slow_step(cells, head, fuel, inspect, |machine, read, write| {
                    walker.note_rewrite(machine, read, write)
                });
            if let Some(reason) = reason {
                return Ok(reason);
            }
        }
    }

    /// The counts of the run so far, with this `ending`. The visits of the walks are first added to
    /// the tape, which is then scanned whole.
    fn summarize(&mut self, ending: Ending) -> Run {
        self.walker.flush_visits(&mut self.tape.cells);
        let tape = &self.tape;

        let mut max_visits = 0;
        let mut busiest_index = tape.segment_start;
        for (index, cell) in tape.cells.iter().enumerate() {
            if cell.visits > max_visits {
                max_visits = cell.visits;
                busiest_index = index;
            }
        }

        // The segment is the word with any end-markers, so the cells outside it began as blanks.
        let left_blank_cells = count_visited(&tape.cells[..tape.segment_start]);
        let right_blank_cells = count_visited(&tape.cells[tape.segment_end..]);
        Run {
            ending,
            steps: tape.steps,
            walked: self.walker.totals.steps,
            effort: self.effort(),
            max_visits,
            blank_cells: left_blank_cells + right_blank_cells,
            right_blank_cells,
            most_visited_position: tape.position_of(busiest_index),
            branch: self.machine().branch(tape.head.state),
        }
    }
}

/// How many steps to watch for a loop, after a fast part that was given `round_effort`.
/// `has_broken_a_claim` says whether the run `so_far` is over its limit on visits or blanks.
fn steps_to_watch(round_effort: u64, so_far: &Run, has_broken_a_claim: bool) -> u64 {
    /// Every round watches at least this many steps.
    const LEAST: u64 = 16;
    /// A round watches one more step for each this many units of its effort, so that watching stays
    /// a small part of the run.
    const EFFORT_PER_STEP: u64 = 512;
    /// No round watches more steps than this.
    const MOST: u64 = 1 << 18;
    /// A run that takes walks watches at most this many steps, in place of `MOST`. Each watched
    /// step inside a walk is in a new state, which has to be given a permanent number.
    const MOST_WITH_WALKS: u64 = 1 << 14;
    /// The steps to watch, whatever the round, in a run that is about to be given up for its visits
    /// or blanks.
    const AFTER_EXCEEDING: u64 = 1 << 14;

    if has_broken_a_claim {
        return AFTER_EXCEEDING;
    }
    let most = if so_far.walked > 0 { MOST_WITH_WALKS } else { MOST };
    (LEAST + round_effort / EFFORT_PER_STEP).min(most)
}

/// How many of `cells` have been visited.
fn count_visited(cells: &[TapeCell]) -> u64 {
    cells.iter().filter(|cell| cell.visits > 0).count() as u64
}
