//! The DFA of a machine's frames, found by running the machine.

use std::collections::BTreeSet;

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::Budget;
use crate::automaton::{Direction, Letter};
use crate::check::{broken_rule, guarded};
use crate::construction::Built;
use crate::machine::{Cache, Cell, Claims, Code, Head, Machine, Numbered, Pause, Symbol};

/// Where the machine stands after a prefix.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Target {
    /// About to read the next cell for the first time.
    Frame(usize),
    Halted(bool),
    /// It broke a rule, or seems not to halt.
    Suspect,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Stuck {
    /// The head left its frame on the left.
    LookBack,
    Budget(&'static str),
}

/// What reading one more cell does.
pub(super) struct Edge {
    pub target: Target,
    /// The steps taken on that cell, and on the cells 1, 2, … behind it.
    pub visits: Box<[u64]>,
    /// The most steps taken on a blank beyond it, at the end of the word.
    pub beyond: u64,
}

pub(super) struct Frames<'a> {
    cache: Cache,
    claims: Claims,
    alphabet: &'a [String],
    budget: Budget<'a>,
    pub look_back: usize,
    pub steps: u64,
    /// A state, and the `look_back` symbols before the head.
    frames: IndexSet<(u32, Box<[Code]>), FxBuildHasher>,
    /// For each frame that has been followed: its edge on the end of the word, then those on the letters.
    edges: Vec<Vec<Edge>>,
    /// The edge on ⊢, for an end-marked machine.
    pub entrance: Option<Edge>,
    /// The branches in which the machine has halted.
    pub branches: BTreeSet<&'static str>,
    broke_rule: bool,
}

impl<'a> Frames<'a> {
    /// A machine that looks further back than this is taken to have no bound.
    const MAX_LOOK_BACK: usize = 1024;
    /// Steps between two looks for a repeated configuration.
    const STRETCH: u64 = 1024;

    pub fn new(built: &Built, alphabet: &'a [String], budget: Budget<'a>) -> Self {
        let (frames, edges) = (IndexSet::default(), Vec::new());
        let cache = Cache::new(built.machine.fresh());
        Frames {
            cache,
            claims: built.claims,
            alphabet,
            budget,
            look_back: 0,
            steps: 0,
            frames,
            edges,
            entrance: None,
            branches: BTreeSet::new(),
            broke_rule: false,
        }
    }

    pub fn len(&self) -> usize {
        self.frames.len()
    }

    /// How many states and working symbols the runs have met.
    pub fn met(&self) -> (usize, usize) {
        self.cache.machine.met()
    }

    /// How many distinct rows have been inspected.
    pub fn rows(&self) -> usize {
        self.cache.rows()
    }

    pub fn letters(&self) -> usize {
        self.alphabet.len()
    }

    /// The edges of a frame, each with its letter, or with `None` for the end of the word.
    pub fn edges(&self, frame: usize) -> impl Iterator<Item = (Option<Letter>, &Edge)> {
        let labels = [None].into_iter().chain((0..).map(Some));
        labels.zip(self.edges.get(frame).into_iter().flatten())
    }

    /// Forgets all frames, and gives the one for the empty prefix.
    pub fn start(&mut self) -> Result<Target, Stuck> {
        (self.frames, self.edges, self.entrance) = (IndexSet::default(), Vec::new(), None);
        let blanks = vec![Code::BLANK; self.look_back];
        if !self.cache.machine.end_marked() {
            return Ok(Target::Frame(self.frames.insert_full((0, blanks.into())).0));
        }
        let entrance = self.read(0, &blanks, Symbol::LeftMarker)?;
        Ok(self.entrance.insert(entrance).target)
    }

    /// Each frame must be asked for the end of the word first, and then for the letters in order.
    pub fn follow(&mut self, frame: usize, letter: Option<Letter>) -> Result<Target, Stuck> {
        self.edges.resize_with(self.edges.len().max(frame + 1), Vec::new);
        let slot = letter.map_or(0, |letter| letter + 1);
        if let Some(edge) = self.edges[frame].get(slot) {
            return Ok(edge.target);
        }
        let (state, cells) = self.frames[frame].clone();
        let edge = self.read(state, &cells, self.symbol(letter))?;
        self.edges[frame].resize_with(slot, || Edge {
            target: Target::Suspect,
            visits: Box::default(),
            beyond: 0,
        });
        self.edges[frame].push(edge);
        Ok(self.edges[frame][slot].target)
    }

    fn symbol(&self, letter: Option<Letter>) -> Symbol<u32> {
        let end = if self.cache.machine.end_marked() { Symbol::RightMarker } else { Symbol::Blank };
        letter.map_or(end, Symbol::Input)
    }

    fn read(&mut self, state: u32, behind: &[Code], symbol: Symbol<u32>) -> Result<Edge, Stuck> {
        let mut tape: Vec<_> =
            behind.iter().copied().chain([Code::of(symbol)]).map(Cell::holding).collect();
        let mut head = Head { state, index: behind.len() };
        let stopped = self.drive(&mut tape, &mut head, symbol == Symbol::Blank)?;
        let (own, beyond) = tape.split_at(behind.len() + 1);
        let frame = || (head.state, own[1..].iter().map(|cell| cell.symbol).collect());
        Ok(Edge {
            target: stopped.unwrap_or_else(|| Target::Frame(self.frames.insert_full(frame()).0)),
            visits: own.iter().rev().map(|cell| cell.visits).collect(),
            beyond: beyond.iter().map(|cell| cell.visits).max().unwrap_or(0),
        })
    }

    /// Runs until the head leaves `tape` on the right (`None`) or the run is over. With `blanks`,
    /// the tape goes on to the right.
    fn drive(
        &mut self,
        tape: &mut Vec<Cell>,
        head: &mut Head,
        blanks: bool,
    ) -> Result<Option<Target>, Stuck> {
        let longest = tape.len() + 4 * Frames::MAX_LOOK_BACK;
        let mut earlier: (Head, Vec<Code>) = Default::default();
        let mut stretches: u64 = 0;
        loop {
            let (mut fuel, mut broke_rule) = (Frames::STRETCH, false);
            let inspect = &mut |machine: &Numbered, row| {
                broke_rule |= broken_rule(machine, &row, &self.claims, self.alphabet).is_some()
            };
            let pause = self.cache.advance(tape, head, &mut fuel, inspect);
            self.steps += Frames::STRETCH - fuel;
            self.broke_rule |= broke_rule;
            match pause {
                _ if broke_rule => return Ok(Some(Target::Suspect)),
                Pause::Halted => {
                    self.branches.extend(self.cache.machine.branch(head.state));
                    return Ok(Some(Target::Halted(self.cache.machine.is_final(head.state))));
                }
                Pause::OffTape(Direction::Left) => return Err(Stuck::LookBack),
                Pause::OffTape(Direction::Right) if !blanks => return Ok(None),
                Pause::OffTape(Direction::Right) if tape.len() >= longest => {
                    return Ok(Some(Target::Suspect));
                }
                Pause::OffTape(Direction::Right) => tape.push(Cell::default()),
                Pause::OutOfFuel => {
                    let symbols = tape.iter().map(|cell| cell.symbol);
                    if *head == earlier.0 && symbols.clone().eq(earlier.1.iter().copied()) {
                        return Ok(Some(Target::Suspect));
                    }
                    stretches += 1;
                    if stretches.is_power_of_two() {
                        earlier = (*head, symbols.collect());
                    }
                    if stretches.is_multiple_of(64) {
                        self.check_budget(0)?;
                    }
                }
            }
        }
    }

    /// Raises the look-back to what `word` and some longer words need, so that few restarts follow.
    /// False if it is at its limit already.
    pub fn widen(&mut self, word: &[Letter]) -> bool {
        if self.look_back == Frames::MAX_LOOK_BACK {
            return false;
        }
        let mut needed = self.look_back_on(word).max(self.look_back + 1);
        while needed > self.look_back {
            self.look_back = needed;
            let padding = (0..self.letters()).cycle().take(2 * needed + 2);
            needed = self.look_back_on(&word.iter().copied().chain(padding).collect::<Vec<_>>());
        }
        // Rows are inspected once only, and the search must see a bad one for itself.
        if std::mem::take(&mut self.broke_rule) {
            self.cache = Cache::new(self.cache.machine.fresh());
        }
        true
    }

    fn look_back_on(&mut self, word: &[Letter]) -> usize {
        let entrance = self.cache.machine.end_marked().then_some(Symbol::LeftMarker);
        let symbols = entrance
            .into_iter()
            .chain(word.iter().map(|&letter| Symbol::Input(letter)))
            .chain([self.symbol(None)]);
        let mut tape = vec![Cell::default(); Frames::MAX_LOOK_BACK];
        let (mut head, mut needed) = (Head { state: 0, index: tape.len() }, 0);
        for symbol in symbols {
            let newest = tape.len();
            tape.push(Cell::holding(Code::of(symbol)));
            let stopped = guarded(|| self.drive(&mut tape, &mut head, symbol == Symbol::Blank));
            let visited = tape[..newest]
                .iter_mut()
                .rev()
                .map_while(|cell| (std::mem::take(&mut cell.visits) > 0).then_some(()));
            needed = needed.max(visited.count()).max(newest.saturating_sub(head.index));
            tape[newest].visits = 0;
            if !matches!(stopped, Ok(Ok(None))) {
                break;
            }
        }
        needed.min(Frames::MAX_LOOK_BACK)
    }

    /// `elsewhere` is the memory that the caller holds.
    pub fn check_budget(&self, elsewhere: usize) -> Result<(), Stuck> {
        let edge = 64 + 8 * (self.look_back + 1);
        let frame = 96 + 4 * self.look_back + (self.letters() + 1) * edge + 8 * self.look_back;
        let memory = elsewhere + self.frames.len() * frame + self.cache.memory();
        // Without a bound there will be no proof, so only a short refutation is worth looking for.
        let allowed = if self.look_back == Frames::MAX_LOOK_BACK {
            self.budget.memory.min(64 << 20)
        } else {
            self.budget.memory
        };
        match () {
            () if memory > allowed => Err(Stuck::Budget("out of memory")),
            () if self.steps > self.budget.steps => Err(Stuck::Budget("out of steps")),
            () if (self.budget.cancelled)() => Err(Stuck::Budget("out of time")),
            () => Ok(()),
        }
    }

    /// Why the answer is `undecided`, when `trouble` stopped the search.
    pub fn explain(&self, trouble: &str) -> String {
        if self.look_back == Frames::MAX_LOOK_BACK {
            return format!(
                "no bounded look-back was found: the head goes back {} cells or more",
                self.look_back
            );
        }
        format!(
            "{trouble}, after {} frames with a look-back of {} cells",
            self.frames.len(),
            self.look_back
        )
    }
}
