//! Theorem 2: a 2NFA with n states becomes a weight-reducing Hennie machine that is right on words
//! of at least n² letters.
//!
//! Theorem 1's machine uses n² + n − 1 blanks to the left of the first letter. Lemma 2 folds blanks
//! onto the word, but the word may have room for only n² of them. So the tape is folded twice:
//!
//! 1. [`Crease`] bends the tape at the blank at distance n², which is the *crease*. The blanks
//!    between the word and the crease are *near*, and those beyond it are *far*. The far blank at
//!    distance n² + d lies on an additional track of the near blank at distance n² − d.
//! 2. Lemma 2's [`Fold`] then folds the n² cells up to the crease onto the word.
//!
//! The blank on the right of the word needs no room, since the machine reads ⊣ in its place. So
//! only the left side is folded, which is [`FoldStyle::LeftOnly`].

use std::mem::discriminant;

use super::lemma2_fold::{self, Fold, FoldStyle};
use super::lemma3_update::TableUpdater;
use super::polynomial::N;
use super::size_bounds::SizeBounds;
use super::theorem_bounds::TheoremBounds;
use super::theorem1_window::{self, WindowMachine};
use crate::model::induction::Snapshot;
use crate::model::{
    self, AutomatonQueries, ComposedMachine, Direction, FactorCounts, Machine, StateView, Step,
    Symbol, Tracks, Walk, track,
};

/// What the page of a run says of the tracks that the crease adds.
const LEGEND: [(&str, &str); 1] = [(
    "… far …, … turn",
    "The cells farthest to the left of the word. The word has no room for them, so they are turned \
     back a second time, at the cell that is marked |.",
)];

/// Theorem 2's machine, before Lemma 1's counters are added. `U` is the routine that updates the
/// tables γ and τ.
pub(crate) type Theorem2Machine<U> = Fold<Crease<WindowMachine<U>>>;

pub(crate) fn machine<U: TableUpdater>(automaton: &U::Automaton) -> Theorem2Machine<U> {
    let crease = Crease {
        inner: WindowMachine::<U>::new(automaton),
        distance: automaton.n() * automaton.n(),
    };
    Fold::new(crease, FoldStyle::LeftOnly)
}

/// All that the theorem promises, with the table update `U`.
pub(crate) fn bounds<U: TableUpdater>() -> TheoremBounds {
    let agrees_from = N * N;
    TheoremBounds::weight_reducing(size::<U>(), agrees_from)
        .with_factors(theorem1_window::factors::<U>())
}

/// The states, symbols and visits of a [`Theorem2Machine`], as polynomials. [`N`] stands for n.
pub(super) fn size<U: TableUpdater>() -> SizeBounds {
    let window = theorem1_window::size::<U>(N);
    let symbol_or_blank = window.symbols + 1;
    let creased = SizeBounds {
        // The terms count the variants of `CreaseState`. `Run` has each of Theorem 1's states
        // twice, near and far. `Lay` has n² + 1 distances, and `Return` has fewer than n².
        states: 2 * window.states + 2 * N * N + 1,
        // The three terms count the variants of `CreaseCell`: `Single`, `Double` and `Crease`.
        symbols: window.symbols + symbol_or_blank * symbol_or_blank + symbol_or_blank,
        // The visits are not used, since those of the whole machine are counted directly below.
        ..window
    };
    // After both folds, a cell stands for at most three of Theorem 1's cells: a letter, a near
    // blank and a far blank. Laying the crease adds 1 visit to the letter and 2 to the near blank.
    // ⊢ can have 1 more than the cell beside it.
    SizeBounds { visits: 3 * window.visits + 4, ..lemma2_fold::size(creased) }
}

/// The machine `M`, with the far blanks on its left folded back over the near ones.
///
/// It first *lays* the crease: it marks that cell, and gives each near blank two tracks. From then
/// on it takes one step for each step of `M`. `M` must stay within 2·`distance` − 1 cells to the
/// left of the word, and must write only working symbols there.
pub(crate) struct Crease<M> {
    pub inner: M,
    /// How many cells to the left of the first letter the crease is.
    pub distance: usize,
}

/// A state of a [`Crease`], where `S` is a state of the wrapped machine. A `distance` says how many
/// cells to the left of the first letter the head is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum CreaseState<S> {
    /// The head moves left from the first letter to the crease, giving each blank a second track.
    Lay { distance: usize },
    /// The head moves back to the first letter.
    Return { distance: usize },
    /// The wrapped machine runs. `is_far` is true while that machine is on the far blanks, where
    /// the real head makes the opposite of each move. On the crease itself, `is_far` is true if the
    /// wrapped machine has come from the far blanks.
    Run { is_far: bool, inner_state: S },
}

/// A working symbol of a [`Crease`], where `W` is one of the wrapped machine. `None` stands for a
/// blank of the wrapped machine.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum CreaseCell<W> {
    /// A cell of the word or to its right, which has nothing folded onto it.
    Single(W),
    /// A near blank, with the far blank that is as many cells from the crease.
    Double { near: Option<W>, far: Option<W> },
    /// The crease itself, on which the head always turns to the right.
    Crease(Option<W>),
}

/// A step of `Crease<M>`, or `None` if it halts.
type CreaseMachineStep<M> =
    Option<Step<CreaseState<<M as Machine>::State>, CreaseCell<<M as Machine>::Work>>>;

/// The number of the side of the crease that has the near blanks and the word.
const NEAR_SIDE: usize = 0;
/// The number of the side that has the far blanks.
const FAR_SIDE: usize = 1;
/// The number of sides. Each walk has a [*lane*](Walk::lane), a number that selects which symbols
/// it passes. A walk that the wrapped machine takes in its lane l, on the side s, is a walk of the
/// [`Crease`] in lane 2l + s.
const SIDE_COUNT: usize = 2;

impl<W> CreaseCell<W> {
    /// The symbol that the wrapped machine sees on this cell, from the far side or the near one.
    #[inline(always)]
    fn read(self, is_far: bool) -> Symbol<W> {
        let content = match self {
            CreaseCell::Single(work) => Some(work),
            CreaseCell::Double { far, .. } if is_far => far,
            CreaseCell::Double { near, .. } => near,
            CreaseCell::Crease(content) => content,
        };
        content.map_or(Symbol::Blank, Symbol::Work)
    }

    /// The cell that `scanned` becomes when the wrapped machine writes `work` on it, from the far
    /// side or the near one.
    #[inline(always)]
    fn after_writing(scanned: Symbol<Self>, is_far: bool, work: W) -> Self {
        match scanned {
            Symbol::Work(CreaseCell::Double { near, .. }) if is_far => {
                CreaseCell::Double { near, far: Some(work) }
            }
            Symbol::Work(CreaseCell::Double { far, .. }) => {
                CreaseCell::Double { near: Some(work), far }
            }
            Symbol::Work(CreaseCell::Crease(_)) => CreaseCell::Crease(Some(work)),
            _ => CreaseCell::Single(work),
        }
    }
}

/// The parts of the crease's step function, and of how it shows a cell.
impl<M: Machine> Crease<M> {
    /// The state after one step back towards the word, from the cell at the distance `from`. On the
    /// first letter the wrapped machine starts.
    fn state_on_the_way_back(&self, from: usize) -> CreaseState<M::State> {
        let distance = from - 1;
        if distance == 0 {
            CreaseState::Run { is_far: false, inner_state: self.inner.initial() }
        } else {
            CreaseState::Return { distance }
        }
    }

    /// Takes one step of the wrapped machine.
    #[inline(always)]
    fn run_step(
        &self,
        is_far: bool,
        inner_state: M::State,
        scanned: Symbol<CreaseCell<M::Work>>,
    ) -> CreaseMachineStep<M> {
        // Only a working symbol is translated. The wrapped machine sees any other as it is.
        let inner_symbol = scanned.try_map(|cell| Some(cell.read(is_far)))?;
        let Step { next, write, direction } = self.inner.step(inner_state, inner_symbol)?;
        let write = write.map(|work| CreaseCell::after_writing(scanned, is_far, work));

        let (is_far, direction) = match scanned {
            // Both neighbours of the crease lie on the cell to its right, and the left one is far.
            Symbol::Work(CreaseCell::Crease(_)) => (direction == Direction::Left, Direction::Right),
            _ if is_far => (is_far, direction.reversed()),
            _ => (is_far, direction),
        };
        Some(Step { next: CreaseState::Run { is_far, inner_state: next }, write, direction })
    }

    /// How a trace shows one of the wrapped machine's cells, where `None` is a blank.
    fn inner_tracks(&self, content: Option<M::Work>, alphabet: &[String]) -> Tracks {
        match content {
            Some(work) => self.inner.tracks(work, alphabet),
            None => vec![track("input", "_")],
        }
    }
}

/// How a configuration of the `Crease` stands for one of the wrapped machine. The checks of the
/// proof's steps use this.
impl<M: Machine> Crease<M> {
    /// The configuration that stands for the configuration `inner` of the wrapped machine, whose
    /// tape must have 2·`distance` − 1 cells to the left of the word. If the head is on the crease
    /// itself, `from_far` says whether it came from the far side, which the state records.
    pub fn snapshot_for(&self, inner: &Snapshot<M>, from_far: bool) -> Snapshot<Self> {
        let crease_index = self.distance - 1;
        let word_index = crease_index + self.distance;

        let mut tape = vec![Symbol::Work(CreaseCell::Crease(work_of(inner.tape[crease_index])))];
        for offset in 1..self.distance {
            let near = work_of(inner.tape[crease_index + offset]);
            let far = work_of(inner.tape[crease_index - offset]);
            tape.push(Symbol::Work(CreaseCell::Double { near, far }));
        }
        tape.extend(inner.tape[word_index..].iter().map(|symbol| symbol.map(CreaseCell::Single)));

        let is_far = inner.head < crease_index || (inner.head == crease_index && from_far);
        let state = CreaseState::Run { is_far, inner_state: inner.state };
        Snapshot { state, tape, head: inner.head.abs_diff(crease_index) }
    }

    /// Whether the crease has been laid, so that the wrapped machine is running.
    pub fn is_running(state: CreaseState<M::State>) -> bool {
        matches!(state, CreaseState::Run { .. })
    }
}

/// The working symbol that `symbol` is, or `None` for a blank or any other symbol.
fn work_of<W>(symbol: Symbol<W>) -> Option<W> {
    if let Symbol::Work(work) = symbol { Some(work) } else { None }
}

impl<M: Machine> Machine for Crease<M> {
    type State = CreaseState<M::State>;
    type Work = CreaseCell<M::Work>;

    fn end_marked(&self) -> bool {
        false
    }

    fn initial(&self) -> Self::State {
        CreaseState::Lay { distance: 0 }
    }

    fn is_final(&self, state: Self::State) -> bool {
        matches!(state, CreaseState::Run { inner_state, .. } if self.inner.is_final(inner_state))
    }

    #[inline(always)]
    fn step(&self, state: Self::State, scanned: Symbol<Self::Work>) -> CreaseMachineStep<M> {
        match (state, scanned) {
            (CreaseState::Lay { distance: 0 }, Symbol::Input(_)) => {
                Some(Step::left(scanned, CreaseState::Lay { distance: 1 }))
            }
            (CreaseState::Lay { distance }, Symbol::Blank) if distance == self.distance => {
                let crease = Symbol::Work(CreaseCell::Crease(None));
                Some(Step::right(crease, self.state_on_the_way_back(distance)))
            }
            (CreaseState::Lay { distance }, Symbol::Blank) => {
                let two_blanks = Symbol::Work(CreaseCell::Double { near: None, far: None });
                Some(Step::left(two_blanks, CreaseState::Lay { distance: distance + 1 }))
            }
            (CreaseState::Return { distance }, Symbol::Work(_)) => {
                Some(Step::right(scanned, self.state_on_the_way_back(distance)))
            }
            (CreaseState::Run { is_far, inner_state }, _) => {
                self.run_step(is_far, inner_state, scanned)
            }
            _ => None,
        }
    }

    /// The wrapped machine's [`Walk`], in a lane that says whether it is on the far blanks.
    #[inline(always)]
    fn walk(&self, state: Self::State) -> Option<Walk<Self::State>> {
        let CreaseState::Run { is_far, inner_state } = state else { return None };
        let inner_walk = self.inner.walk(inner_state)?;
        let walk = inner_walk.map(|inner_state| CreaseState::Run { is_far, inner_state });
        if is_far {
            Some(Walk {
                direction: walk.direction.reversed(),
                ..walk.in_sublane(FAR_SIDE, SIDE_COUNT)
            })
        } else {
            Some(walk.in_sublane(NEAR_SIDE, SIDE_COUNT))
        }
    }

    /// The state during a walk in `direction`, when `cells` cells are left to pass before the walk
    /// ends in the state `arrival`. On the far blanks the wrapped machine walks the other way.
    #[inline(always)]
    fn short_of(&self, arrival: Self::State, direction: Direction, cells: usize) -> Self::State {
        let CreaseState::Run { is_far, inner_state } = arrival else { return arrival };
        let inner_direction = if is_far { direction.reversed() } else { direction };
        let inner_state = self.inner.short_of(inner_state, inner_direction, cells);
        CreaseState::Run { is_far, inner_state }
    }

    /// A walk passes a cell if the wrapped machine's walk passes the symbol of its side there. The
    /// head turns on the crease, so no walk passes that cell.
    fn passes(&self, lane: usize, symbol: Symbol<Self::Work>) -> bool {
        let is_far = lane % SIDE_COUNT == FAR_SIDE;
        let inner_symbol = match symbol {
            Symbol::Work(cell @ CreaseCell::Double { .. }) => cell.read(is_far),
            Symbol::Work(CreaseCell::Single(work)) if !is_far => Symbol::Work(work),
            Symbol::Input(letter) if !is_far => Symbol::Input(letter),
            _ => return false,
        };
        inner_symbol != Symbol::Blank && self.inner.passes(lane / SIDE_COUNT, inner_symbol)
    }

    fn phase(&self, state: Self::State) -> u64 {
        match state {
            CreaseState::Run { is_far, inner_state } => {
                model::phase((is_far, self.inner.phase(inner_state)))
            }
            _ => model::phase(discriminant(&state)),
        }
    }

    /// Describes `state` for a trace of the run, which calls the far blanks "the far fold". A view
    /// may mark regions of the tape. If it is from the far blanks, `folded` has those regions
    /// mirrored around the head, and put on the tracks whose names start with "far".
    fn state_view(&self, state: Self::State) -> StateView {
        match state {
            CreaseState::Lay { distance } => {
                StateView::new("lay the far fold").with("distance", distance)
            }
            CreaseState::Return { distance } => {
                StateView::new("return to the word").with("cells to go", distance)
            }
            CreaseState::Run { is_far, inner_state } => {
                let view = self.inner.state_view(inner_state);
                view.inside_crease(self.distance, is_far).with_legend(&LEGEND)
            }
        }
    }

    fn tracks(&self, cell: Self::Work, alphabet: &[String]) -> Tracks {
        match cell {
            CreaseCell::Single(work) => self.inner.tracks(work, alphabet),
            CreaseCell::Crease(content) => {
                let mut tracks = self.inner_tracks(content, alphabet);
                tracks.push(track("turn", "|"));
                tracks
            }
            CreaseCell::Double { near, far } => {
                let mut tracks = self.inner_tracks(near, alphabet);
                for (name, content) in self.inner_tracks(far, alphabet) {
                    tracks.push((format!("far {name}"), content));
                }
                tracks
            }
        }
    }
}

/// The crease adds no factor of its own to the declared size, and reports the wrapped machine's.
impl<M: ComposedMachine> ComposedMachine for Crease<M> {
    fn note_state_factors(&self, state: Self::State, counts: &mut FactorCounts) {
        if let CreaseState::Run { inner_state, .. } = state {
            self.inner.note_state_factors(inner_state, counts);
        }
    }

    fn note_work_factors(&self, cell: Self::Work, counts: &mut FactorCounts) {
        let contents = match cell {
            CreaseCell::Single(work) => [Some(work), None],
            CreaseCell::Double { near, far } => [near, far],
            CreaseCell::Crease(content) => [content, None],
        };
        for work in contents.into_iter().flatten() {
            self.inner.note_work_factors(work, counts);
        }
    }
}
