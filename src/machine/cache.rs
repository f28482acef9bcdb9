//! A machine's steps, remembered in a table as they are met, and the loop that runs on that table.

use rustc_hash::FxHashMap;

use super::{Code, Machine, Numbered, Row, Step};
use crate::automaton::Direction;

/// A tape cell. Lemma 1's counter would be the visit bound less `visits`.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Cell {
    pub symbol: Code,
    pub visits: u64,
}

impl Cell {
    pub fn holding(symbol: Code) -> Self {
        Cell { symbol, visits: 0 }
    }
}

/// The finite control and its place on a slice of tape. Left of the slice, `index` is `usize::MAX`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Head {
    pub state: u32,
    pub index: usize,
}

/// Why [`Cache::advance`] returned.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Pause {
    Halted,
    OffTape(Direction),
    OutOfFuel,
}

/// A remembered step: the symbol written, above two bits that tell the kind. Zero is "not known".
#[derive(Clone, Copy, Default)]
struct Entry {
    next: u32,
    action: u32,
}

impl Entry {
    const LEFT: u32 = 1;
    const RIGHT: u32 = 2;
    const HALT: Entry = Entry { next: 0, action: 1 << 2 };

    fn of(step: Option<Step<u32, u32>>) -> Self {
        step.map_or(Entry::HALT, |Step { next, write, direction }| {
            let kind = if direction == Direction::Left { Entry::LEFT } else { Entry::RIGHT };
            Entry { next, action: Code::of(write).0 << 2 | kind }
        })
    }

    /// Takes the step on `cell`, unless it is a halt or not known. A branch on the direction, where
    /// an addition would do, lets the processor run ahead through a sweep.
    #[inline(always)]
    fn take(self, cell: &mut Cell, head: &mut Head) -> bool {
        if self.action & Entry::RIGHT != 0 {
            head.index += 1;
        } else if self.action & Entry::LEFT != 0 {
            head.index = head.index.wrapping_sub(1);
        } else {
            return false;
        }
        cell.symbol = Code(self.action >> 2);
        cell.visits += 1;
        head.state = self.next;
        true
    }
}

/// The steps met so far, as a lazy DFA keeps them.
pub(crate) struct Cache {
    pub machine: Numbered,
    /// `columns[symbol][state]`. States are numbered as they are met, so a sweep reads in order.
    columns: Vec<Vec<Entry>>,
    /// Steps whose column would have had to be mostly empty.
    scattered: FxHashMap<(u32, Code), Entry>,
    slots: usize,
    known: usize,
    rows: usize,
}

impl Cache {
    /// Columns may hold this many slots for each step known, and never more than `MAX_SLOTS`.
    const SLOTS_PER_STEP: usize = 24;
    const MAX_SLOTS: usize = 1 << 21;

    pub fn new(machine: Numbered) -> Self {
        let scattered = FxHashMap::default();
        Cache { machine, columns: Vec::new(), scattered, slots: 0, known: 0, rows: 0 }
    }

    /// How many of the remembered steps are rows, and not halts.
    pub fn rows(&self) -> usize {
        self.rows
    }

    /// How many steps are remembered.
    pub fn known(&self) -> usize {
        self.known
    }

    /// Runs on `tape` until the machine halts, leaves it or has spent `fuel`, a unit a step.
    /// Each row is shown to `inspect` the first time it is needed.
    pub fn advance(
        &mut self,
        tape: &mut [Cell],
        head: &mut Head,
        fuel: &mut u64,
        inspect: &mut dyn FnMut(&Numbered, Row<u32, u32>),
    ) -> Pause {
        loop {
            (*head, *fuel) = sprint(&self.columns, tape, *head, *fuel);
            let Some(cell) = tape.get_mut(head.index) else {
                let side =
                    if head.index == usize::MAX { Direction::Left } else { Direction::Right };
                return Pause::OffTape(side);
            };
            let entry = self.entry(head.state, cell.symbol, inspect);
            if entry.action == Entry::HALT.action {
                return Pause::Halted;
            }
            if *fuel == 0 {
                return Pause::OutOfFuel;
            }
            entry.take(cell, head);
            *fuel -= 1;
        }
    }

    fn entry(
        &mut self,
        state: u32,
        code: Code,
        inspect: &mut dyn FnMut(&Numbered, Row<u32, u32>),
    ) -> Entry {
        let (column, place) = (code.0 as usize, state as usize);
        if self.columns.len() <= column {
            self.columns.resize_with(column + 1, Vec::new);
        }
        if let Some(&entry) = self.columns[column].get(place).filter(|entry| entry.action != 0) {
            return entry;
        }
        let remembered = self.scattered.get(&(state, code)).copied();
        let entry = remembered.unwrap_or_else(|| {
            let read = code.symbol();
            let step = self.machine.step(state, read);
            if let Some(step) = step {
                inspect(&self.machine, Row { state, read, step });
                self.rows += 1;
            }
            self.known += 1;
            Entry::of(step)
        });
        if let Some(slot) = self.slot(column, place) {
            *slot = entry;
        } else if remembered.is_none() {
            self.scattered.insert((state, code), entry);
        }
        entry
    }

    fn slot(&mut self, column: usize, place: usize) -> Option<&mut Entry> {
        let column = &mut self.columns[column];
        if column.len() <= place {
            let length = (place + 1).next_multiple_of(32);
            let slots = self.slots + length - column.len();
            if slots > Cache::MAX_SLOTS.min(Cache::SLOTS_PER_STEP * (self.known + 512)) {
                return None;
            }
            column.resize(length, Entry::default());
            self.slots = slots;
        }
        Some(&mut column[place])
    }
}

/// The hot loop: takes steps for as long as the columns have them.
#[inline(never)]
fn sprint(columns: &[Vec<Entry>], tape: &mut [Cell], mut head: Head, mut fuel: u64) -> (Head, u64) {
    while fuel != 0
        && let Some(cell) = tape.get_mut(head.index)
        && let Some(column) = columns.get(cell.symbol.0 as usize)
        && let Some(entry) = column.get(head.state as usize)
        && entry.take(cell, &mut head)
    {
        fuel -= 1;
    }
    (head, fuel)
}
