//! Any machine, with its states and working symbols numbered in the order they are met.

use std::cell::RefCell;
use std::hash::Hash;
use std::rc::Rc;

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::{Machine, Step, Symbol, Tracks};

/// A symbol of a [`Numbered`] machine as one small number, fit to index a table.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Code(pub u32);

impl Code {
    pub const BLANK: Code = Code(0);

    /// Letters and working symbols alternate, so neither count need be known.
    pub fn of(symbol: Symbol<u32>) -> Self {
        Code(match symbol {
            Symbol::Blank => 0,
            Symbol::LeftMarker => 1,
            Symbol::RightMarker => 2,
            Symbol::Input(letter) => 3 + 2 * letter as u32,
            Symbol::Work(work) => 4 + 2 * work,
        })
    }

    pub fn symbol(self) -> Symbol<u32> {
        match self.0 {
            0 => Symbol::Blank,
            1 => Symbol::LeftMarker,
            2 => Symbol::RightMarker,
            odd if odd % 2 == 1 => Symbol::Input((odd as usize - 3) / 2),
            even => Symbol::Work((even - 4) / 2),
        }
    }
}

/// A machine behind a uniform type. Its initial state is number 0.
pub(crate) struct Numbered(Box<dyn Numbering>);

trait Numbering: Machine<State = u32, Work = u32> {
    fn met(&self) -> (usize, usize);
    fn renumbered(&self, state: &mut u32, tape: &mut dyn Iterator<Item = &mut Code>) -> Numbered;
}

impl Numbered {
    pub fn new<M: Machine>(machine: M) -> Self {
        Numbered(Box::new(Interner::new(Rc::new(machine))))
    }

    /// How many states, and how many working symbols, have been met.
    pub fn met(&self) -> (usize, usize) {
        self.0.met()
    }

    /// The same machine with nothing met yet.
    pub fn fresh(&self) -> Self {
        self.renumbered(&mut 0, &mut std::iter::empty())
    }

    /// The same machine having met just `state` and the symbols of `tape`, which get their new numbers.
    pub fn renumbered(&self, state: &mut u32, tape: &mut dyn Iterator<Item = &mut Code>) -> Self {
        self.0.renumbered(state, tape)
    }
}

impl Machine for Numbered {
    type State = u32;
    type Work = u32;

    fn end_marked(&self) -> bool {
        self.0.end_marked()
    }

    fn initial(&self) -> u32 {
        self.0.initial()
    }

    fn is_final(&self, state: u32) -> bool {
        self.0.is_final(state)
    }

    fn step(&self, state: u32, scanned: Symbol<u32>) -> Option<Step<u32, u32>> {
        self.0.step(state, scanned)
    }

    fn weight(&self, symbol: Symbol<u32>) -> Option<u64> {
        self.0.weight(symbol)
    }

    fn branch(&self, state: u32) -> Option<&'static str> {
        self.0.branch(state)
    }

    fn describe(&self, state: u32) -> String {
        self.0.describe(state)
    }

    fn tracks(&self, work: u32, alphabet: &[String]) -> Tracks {
        self.0.tracks(work, alphabet)
    }
}

struct Interner<M: Machine> {
    machine: Rc<M>,
    states: Numbers<M::State>,
    symbols: Numbers<M::Work>,
}

impl<M: Machine> Interner<M> {
    fn new(machine: Rc<M>) -> Self {
        let states = Numbers::new();
        states.number(machine.initial());
        Interner { machine, states, symbols: Numbers::new() }
    }

    fn symbol(&self, symbol: Symbol<u32>) -> Symbol<M::Work> {
        symbol.map(|work| self.symbols.value(work))
    }
}

impl<M: Machine> Machine for Interner<M> {
    type State = u32;
    type Work = u32;

    fn end_marked(&self) -> bool {
        self.machine.end_marked()
    }

    fn initial(&self) -> u32 {
        0
    }

    fn is_final(&self, state: u32) -> bool {
        self.machine.is_final(self.states.value(state))
    }

    fn step(&self, state: u32, scanned: Symbol<u32>) -> Option<Step<u32, u32>> {
        let read = self.symbol(scanned);
        let step = self.machine.step(self.states.value(state), read)?;
        Some(Step {
            next: self.states.number(step.next),
            // Most steps write what they read, which saves a look-up.
            write: if step.write == read {
                scanned
            } else {
                step.write.map(|work| self.symbols.number(work))
            },
            direction: step.direction,
        })
    }

    fn weight(&self, symbol: Symbol<u32>) -> Option<u64> {
        self.machine.weight(self.symbol(symbol))
    }

    fn branch(&self, state: u32) -> Option<&'static str> {
        self.machine.branch(self.states.value(state))
    }

    fn describe(&self, state: u32) -> String {
        self.machine.describe(self.states.value(state))
    }

    fn tracks(&self, work: u32, alphabet: &[String]) -> Tracks {
        self.machine.tracks(self.symbols.value(work), alphabet)
    }
}

impl<M: Machine> Numbering for Interner<M> {
    fn met(&self) -> (usize, usize) {
        (self.states.len(), self.symbols.len())
    }

    fn renumbered(&self, state: &mut u32, tape: &mut dyn Iterator<Item = &mut Code>) -> Numbered {
        let new = Interner::new(Rc::clone(&self.machine));
        *state = new.states.number(self.states.value(*state));
        for code in tape {
            *code = Code::of(self.symbol(code.symbol()).map(|work| new.symbols.number(work)));
        }
        Numbered(Box::new(new))
    }
}

struct Numbers<T>(RefCell<IndexSet<T, FxBuildHasher>>);

impl<T: Copy + Eq + Hash> Numbers<T> {
    fn new() -> Self {
        Numbers(RefCell::new(IndexSet::with_capacity_and_hasher(200, FxBuildHasher)))
    }

    fn number(&self, value: T) -> u32 {
        self.0.borrow_mut().insert_full(value).0 as u32
    }

    fn value(&self, number: u32) -> T {
        self.0.borrow()[number as usize]
    }

    fn len(&self) -> usize {
        self.0.borrow().len()
    }
}
