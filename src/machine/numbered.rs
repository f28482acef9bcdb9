//! Any machine, with its states and working symbols numbered in the order they are met.

use std::cell::RefCell;
use std::hash::Hash;
use std::rc::Rc;

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::{Census, Composed, Machine, Step, Symbol, Tracks};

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
    fn lasting(&self, work: u32) -> u32;
    fn by_lasting_numbers(&self) -> Numbered;
    fn take_census(&self, since: (usize, usize), census: &mut Census);
}

impl Numbered {
    pub fn new<M: Machine>(machine: M) -> Self {
        Numbered::with_parts(machine, |_, _, _| {}, |_, _, _| {})
    }

    /// A machine that [`Numbered::take_census`] can take apart.
    pub fn composed<M: Composed>(machine: M) -> Self {
        Numbered::with_parts(machine, M::parts_of_state, M::parts_of_work)
    }

    fn with_parts<M: Machine>(
        machine: M,
        parts_of_state: fn(&M, M::State, &mut Census),
        parts_of_work: fn(&M, M::Work, &mut Census),
    ) -> Self {
        let shared = Shared { machine, parts_of_state, parts_of_work, lasting: Rc::default() };
        Numbered(Box::new(Interner::new(Rc::new(shared))))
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

    /// `symbol` under a number that is the same in every renumbered copy of this machine.
    pub fn lasting(&self, symbol: Symbol<u32>) -> Symbol<u32> {
        symbol.map(|work| self.0.lasting(work))
    }

    /// The copy of this machine in which the [lasting](Numbered::lasting) numbers are the only ones.
    pub fn by_lasting_numbers(&self) -> Self {
        self.0.by_lasting_numbers()
    }

    /// Takes apart the states and symbols that were met after the first `since` of each.
    pub fn take_census(&self, since: (usize, usize), census: &mut Census) {
        self.0.take_census(since, census);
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

/// What all the renumbered copies of a machine have in common.
struct Shared<M: Machine> {
    machine: M,
    parts_of_state: fn(&M, M::State, &mut Census),
    parts_of_work: fn(&M, M::Work, &mut Census),
    lasting: Rc<Numbers<M::Work>>,
}

struct Interner<M: Machine> {
    shared: Rc<Shared<M>>,
    states: Numbers<M::State>,
    symbols: Rc<Numbers<M::Work>>,
}

impl<M: Machine> Interner<M> {
    fn new(shared: Rc<Shared<M>>) -> Self {
        let states = Numbers::default();
        states.number(shared.machine.initial());
        Interner { shared, states, symbols: Rc::default() }
    }

    fn symbol(&self, symbol: Symbol<u32>) -> Symbol<M::Work> {
        symbol.map(|work| self.symbols.value(work))
    }
}

impl<M: Machine> Machine for Interner<M> {
    type State = u32;
    type Work = u32;

    fn end_marked(&self) -> bool {
        self.shared.machine.end_marked()
    }

    fn initial(&self) -> u32 {
        0
    }

    fn is_final(&self, state: u32) -> bool {
        self.shared.machine.is_final(self.states.value(state))
    }

    fn step(&self, state: u32, scanned: Symbol<u32>) -> Option<Step<u32, u32>> {
        let read = self.symbol(scanned);
        let step = self.shared.machine.step(self.states.value(state), read)?;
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
        self.shared.machine.weight(self.symbol(symbol))
    }

    fn branch(&self, state: u32) -> Option<&'static str> {
        self.shared.machine.branch(self.states.value(state))
    }

    fn describe(&self, state: u32) -> String {
        self.shared.machine.describe(self.states.value(state))
    }

    fn tracks(&self, work: u32, alphabet: &[String]) -> Tracks {
        self.shared.machine.tracks(self.symbols.value(work), alphabet)
    }
}

impl<M: Machine> Numbering for Interner<M> {
    fn met(&self) -> (usize, usize) {
        (self.states.len(), self.symbols.len())
    }

    fn renumbered(&self, state: &mut u32, tape: &mut dyn Iterator<Item = &mut Code>) -> Numbered {
        let new = Interner::new(Rc::clone(&self.shared));
        *state = new.states.number(self.states.value(*state));
        for code in tape {
            *code = Code::of(self.symbol(code.symbol()).map(|work| new.symbols.number(work)));
        }
        Numbered(Box::new(new))
    }

    fn lasting(&self, work: u32) -> u32 {
        self.shared.lasting.number(self.symbols.value(work))
    }

    fn by_lasting_numbers(&self) -> Numbered {
        let symbols = Rc::clone(&self.shared.lasting);
        Numbered(Box::new(Interner { symbols, ..Interner::new(Rc::clone(&self.shared)) }))
    }

    fn take_census(&self, (states, symbols): (usize, usize), census: &mut Census) {
        let Shared { machine, parts_of_state, parts_of_work, .. } = &*self.shared;
        for &state in self.states.0.borrow().iter().skip(states) {
            parts_of_state(machine, state, census);
        }
        for &work in self.symbols.0.borrow().iter().skip(symbols) {
            parts_of_work(machine, work, census);
        }
    }
}

struct Numbers<T>(RefCell<IndexSet<T, FxBuildHasher>>);

impl<T> Default for Numbers<T> {
    fn default() -> Self {
        Numbers(RefCell::new(IndexSet::with_capacity_and_hasher(200, FxBuildHasher)))
    }
}

impl<T: Copy + Eq + Hash> Numbers<T> {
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
