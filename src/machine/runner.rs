//! Running a machine on many words, fast, and counting what it does.

use super::closed_set;
use super::loops::{LoopDetector, View};
use super::{Cache, Cell, Code, Head, Machine, Numbered, Pause, Row, Symbol, initial_segment};
use crate::automaton::{Direction, Letter};
use crate::clock::must_stop;

/// How a run ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Ending {
    /// The machine halted in a final state.
    Accepted,
    /// The machine halted in another state.
    Rejected,
    /// The run was shown to go on for ever.
    NeverHalts,
    /// The run was given up.
    Unfinished,
}

/// What a machine did on one word.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Run {
    /// How it ended.
    pub ending: Ending,
    /// The steps taken.
    pub steps: u64,
    /// The most steps taken on one cell.
    pub max_visits: u64,
    /// The blanks overwritten.
    pub blank_cells: u64,
    /// Those of them that lie right of the input.
    pub(crate) right_blank_cells: u64,
    /// The leftmost position with `max_visits`.
    pub(crate) busiest: i64,
    pub(crate) branch: Option<&'static str>,
}

impl Run {
    /// For a word with a letter that the machine lacks.
    pub(crate) const REFUSED: Run = Run {
        ending: Ending::Rejected,
        steps: 0,
        max_visits: 0,
        blank_cells: 0,
        right_blank_cells: 0,
        busiest: 0,
        branch: None,
    };

    /// The verdict, if there is one. A machine that never halts does not accept.
    pub fn accepted(&self) -> Option<bool> {
        (self.ending != Ending::Unfinished).then_some(self.ending == Ending::Accepted)
    }

    /// Whether the machine halted, with either verdict.
    pub fn halted(&self) -> bool {
        matches!(self.ending, Ending::Accepted | Ending::Rejected)
    }

    /// The [branch](Machine::branch) of its construction that the machine was in at the end.
    pub fn branch(&self) -> Option<&'static str> {
        self.branch
    }
}

/// When to give a run up. Visits and blanks are looked at now and then, so a run may go past them.
#[derive(Clone, Copy)]
pub(crate) struct GiveUp {
    pub steps: u64,
    pub visits: Option<u64>,
    pub blank_cells: Option<u64>,
}

impl GiveUp {
    pub fn after(steps: u64) -> Self {
        GiveUp { steps, visits: None, blank_cells: None }
    }

    fn is_exceeded_by(&self, run: &Run) -> bool {
        self.visits.is_some_and(|most| run.max_visits > most)
            || self.blank_cells.is_some_and(|most| run.blank_cells > most)
    }
}

/// Sees each row when the runner first needs it.
type Inspect<'a> = &'a mut dyn FnMut(&Numbered, Row<u32, u32>);

/// Runs one machine. The tape and the steps met are kept from word to word.
///
/// See [`Machine`] for an example.
pub struct Runner {
    cache: Cache,
    /// The most steps and the most bytes that the cache may hold.
    cache_limit: usize,
    memory: usize,
    tape: Tape,
}

impl Runner {
    /// Steps between two looks at the cache's size and the clock.
    const STRETCH: u64 = 1 << 16;
    /// The bytes that a runner may fill with the steps it has met, unless it is told otherwise.
    pub const MEMORY: usize = 340 << 20;
    /// It remembers this many rows whatever its memory, so counts up to here do not depend on that.
    pub(crate) const SURE_ROWS: usize = 1 << 16;
    /// A machine that runs off over the blanks is given up before it fills the memory.
    const MAX_BLANKS: usize = 1 << 24;

    /// Prepares to run `machine`.
    pub fn new<M: Machine>(machine: M) -> Self {
        Runner::of(Numbered::new(machine))
    }

    pub(crate) fn of(machine: Numbered) -> Self {
        Runner {
            cache: Cache::new(machine),
            cache_limit: usize::MAX,
            memory: Runner::MEMORY,
            tape: Tape::default(),
        }
    }

    /// Sets how many steps are remembered at a time. It never changes a result.
    #[must_use]
    pub fn with_cache_limit(self, steps: usize) -> Self {
        Runner { cache_limit: steps, ..self }
    }

    /// Sets about how many bytes the remembered steps may take, beyond the first 65,536 of them. It
    /// never changes a result.
    #[must_use]
    pub fn with_memory(self, bytes: usize) -> Self {
        Runner { memory: bytes, ..self }
    }

    /// Runs the machine on `word`, for at most `max_steps` steps.
    pub fn run(&mut self, word: &[Letter], max_steps: u64) -> Run {
        self.run_inspecting(word, GiveUp::after(max_steps), &mut |_, _| {})
    }

    pub(crate) fn machine(&self) -> &Numbered {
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

    /// Long fast legs alternate with short slow ones that look for a loop. Both grow
    /// geometrically, so the slow ones and the scans of the tape between them cost little.
    pub(crate) fn run_inspecting(
        &mut self,
        word: &[Letter],
        give_up: GiveUp,
        inspect: Inspect,
    ) -> Run {
        self.tape.reset(self.machine().end_marked(), word);
        let mut leg: u64 = 1 << 10;
        loop {
            let left = |tape: &Tape| give_up.steps - tape.steps;
            if let Some(ending) = self.hurry(leg.min(left(&self.tape)), inspect) {
                return self.summary(ending);
            }
            let so_far = self.summary(Ending::Unfinished);
            let exceeded = give_up.is_exceeded_by(&so_far);
            let probe = if exceeded { 1 << 14 } else { (16 + leg / 512).min(1 << 18) };
            let mut ending = self.probe(probe.min(left(&self.tape)), inspect);
            let is_last = exceeded || left(&self.tape) == 0;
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

    fn hurry(&mut self, steps: u64, inspect: Inspect) -> Option<Ending> {
        let goal = self.tape.steps + steps;
        loop {
            let (steps, forgotten) =
                ((goal - self.tape.steps).min(Runner::STRETCH), self.cache.forgotten);
            let ending = self.take(steps, inspect);
            self.tend_cache(2 * (self.cache.forgotten - forgotten) > steps);
            if ending.is_some() || self.tape.steps == goal {
                return ending;
            }
            if must_stop() {
                return Some(Ending::Unfinished);
            }
        }
    }

    /// A cache stops growing at its limit. It is emptied only once it has been of little use for so
    /// long that filling it anew costs little in comparison, or if new symbols have swollen it.
    fn tend_cache(&mut self, is_of_little_use: bool) {
        if self.cache.rows() < Runner::SURE_ROWS {
            self.memory = self.memory.max(self.cache.memory());
        }
        let (cache, memory) = (&mut self.cache, self.memory);
        cache.is_full |= cache.known() > self.cache_limit || cache.memory() > memory;
        let is_stale = is_of_little_use && cache.forgotten > 8 * cache.known() as u64;
        if is_stale || cache.memory() > memory.saturating_add(memory / 4) {
            let symbols = &mut self.tape.cells.iter_mut().map(|cell| &mut cell.symbol);
            *cache = Cache::new(cache.machine.renumbered(&mut self.tape.head.state, symbols));
        }
    }

    /// Looks for a loop. That compares states by their numbers, so none may be a passing one.
    fn probe(&mut self, steps: u64, inspect: Inspect) -> Option<Ending> {
        let was_full = std::mem::take(&mut self.cache.is_full);
        self.tape.head.state = self.cache.machine.pinned(self.tape.head.state);
        let ending = self.look_for_a_loop(steps, inspect);
        self.cache.is_full = was_full;
        ending
    }

    /// Looks for a closed set, at a small share of the run's cost. The last look is a longer one.
    fn is_trapped(&self, is_last: bool) -> bool {
        let steps = (self.tape.steps / if is_last { 64 } else { 8_192 }).min(1 << 19);
        if steps < 32 || self.tape.cells.len() as u64 > self.tape.steps / 16 {
            return false;
        }
        let mut symbols: Vec<_> = self.tape.cells.iter().map(|cell| cell.symbol).collect();
        let Head { state, index } = self.tape.head;
        index < symbols.len()
            && closed_set::never_halts(self.machine(), state, &mut symbols, index, steps)
    }

    fn look_for_a_loop(&mut self, steps: u64, inspect: Inspect) -> Option<Ending> {
        let mut detector = LoopDetector::default();
        for _ in 0..steps {
            let position = self.tape.position();
            let scanned = self.tape.symbol(position);
            detector.before_step(&self.tape);
            if let Some(ending) = self.take(1, inspect) {
                return Some(ending);
            }
            if detector.after_step(position, scanned, &self.tape) {
                return Some(Ending::NeverHalts);
            }
        }
        None
    }

    /// Takes `steps` steps, unless the run ends first.
    fn take(&mut self, steps: u64, inspect: Inspect) -> Option<Ending> {
        let (tape, mut fuel) = (&mut self.tape, steps);
        let ending = loop {
            match self.cache.advance(&mut tape.cells, &mut tape.head, &mut fuel, inspect) {
                Pause::OutOfFuel => break None,
                Pause::Halted if self.cache.machine.is_final(tape.head.state) => {
                    break Some(Ending::Accepted);
                }
                Pause::Halted => break Some(Ending::Rejected),
                Pause::OffTape(_) if tape.cells.len() > tape.length + Runner::MAX_BLANKS => {
                    break Some(Ending::Unfinished);
                }
                Pause::OffTape(side) => tape.grow(side),
            }
        };
        tape.steps += steps - fuel;
        ending
    }

    fn summary(&self, ending: Ending) -> Run {
        let tape = &self.tape;
        let (mut max_visits, mut busiest) = (0, tape.start);
        for (index, cell) in tape.cells.iter().enumerate() {
            if cell.visits > max_visits {
                (max_visits, busiest) = (cell.visits, index);
            }
        }
        let overwritten =
            |cells: &[Cell]| cells.iter().filter(|cell| cell.visits > 0).count() as u64;
        let right_blank_cells = overwritten(&tape.cells[tape.end..]);
        Run {
            ending,
            steps: tape.steps,
            max_visits,
            blank_cells: overwritten(&tape.cells[..tape.start]) + right_blank_cells,
            right_blank_cells,
            busiest: tape.position_of(busiest),
            branch: self.machine().branch(tape.head.state),
        }
    }
}

#[derive(Default)]
struct Tape {
    cells: Vec<Cell>,
    head: Head,
    /// `cells[start..end]` is the initial segment, with any markers.
    start: usize,
    end: usize,
    /// The word's length, and the position of `cells[start]`.
    length: usize,
    first_position: i64,
    steps: u64,
}

impl Tape {
    const MARGIN: usize = 32;

    fn reset(&mut self, end_marked: bool, word: &[Letter]) {
        self.cells.clear();
        self.cells.reserve(word.len() + 4 * Tape::MARGIN);
        self.cells.resize(Tape::MARGIN, Cell::default());
        self.cells.extend(
            initial_segment(end_marked, word).map(|symbol| Cell::holding(Code::of(symbol))),
        );
        (self.start, self.end) = (Tape::MARGIN, self.cells.len());
        self.cells.resize(self.end + Tape::MARGIN, Cell::default());
        self.head = Head { state: 0, index: self.start };
        (self.length, self.first_position, self.steps) = (word.len(), i64::from(!end_marked), 0);
    }

    /// Doubles the blanks on `side`.
    fn grow(&mut self, side: Direction) {
        if side == Direction::Right {
            return self.cells.resize(2 * self.cells.len() - self.end, Cell::default());
        }
        let added = self.start;
        self.cells.splice(..0, std::iter::repeat_n(Cell::default(), added));
        (self.start, self.end, self.head.index) = (self.start + added, self.end + added, added - 1);
    }

    fn position_of(&self, index: usize) -> i64 {
        index as i64 - self.start as i64 + self.first_position
    }
}

impl View for Tape {
    fn state(&self) -> u32 {
        self.head.state
    }

    fn position(&self) -> i64 {
        self.position_of(self.head.index)
    }

    fn symbol(&self, position: i64) -> Code {
        let index = usize::try_from(position - self.position_of(0)).ok();
        index.and_then(|index| self.cells.get(index)).map_or(Code::BLANK, |cell| cell.symbol)
    }

    fn frontier(&self) -> Option<Direction> {
        match self.head.index {
            index if self.cells[index].visits > 0 => None,
            index if index < self.start => Some(Direction::Left),
            index => (index >= self.end).then_some(Direction::Right),
        }
    }
}
