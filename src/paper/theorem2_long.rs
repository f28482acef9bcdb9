//! Theorem 2: a 2NFA becomes a wrDHM that is right on words of length at least n².
//!
//! Theorem 1's tables reach n² + n − 1 cells left of the first letter. A *crease* at distance n²
//! folds the rest back onto an additional track, and Lemma 2 then folds those n² cells onto the word.
//! The blank on the right needs no room: the machine reads ⊣ in its place.

use std::mem::discriminant;

use super::lemma2_fold::{self, Fold, FoldStyle};
use super::lemma3_update::TableUpdater;
use super::polynomial::N;
use super::size_bounds::SizeBounds;
use super::theorem_bounds::TheoremBounds;
use super::theorem1_window::{self, WindowMachine};
use crate::model::induction::Snapshot;
use crate::model::{
    self, Automaton, ComposedMachine, Direction, FactorCounts, Machine, StateView, Step, Symbol,
    Tracks, Walk, track,
};

pub(crate) fn bounds<U: TableUpdater>() -> TheoremBounds {
    TheoremBounds::weight_reducing(size::<U>(), N * N).with_factors(theorem1_window::factors::<U>())
}

pub(crate) type Theorem2Machine<U> = Fold<Crease<WindowMachine<U>>>;

pub(crate) fn machine<U: TableUpdater>(automaton: &Automaton) -> Theorem2Machine<U> {
    let crease = Crease {
        inner: WindowMachine::<U>::new(automaton),
        distance: automaton.n() * automaton.n(),
    };
    Fold::new(crease, FoldStyle::LeftOnly)
}

/// A cell stands for at most three of Theorem 1's: a letter, a near blank and a far one. Laying
/// the crease visits the first once and the second twice, and ⊢ can be one ahead of its neighbour.
pub(super) fn size<U: TableUpdater>() -> SizeBounds {
    let window = theorem1_window::size::<U>(N);
    let or_blank = window.symbols + 1;
    let creased = SizeBounds {
        states: 2 * window.states + 2 * N * N + 1,
        symbols: window.symbols + or_blank * or_blank + or_blank,
        ..window
    };
    SizeBounds { visits: 3 * window.visits + 4, ..lemma2_fold::size(creased) }
}

/// Folds the blanks that lie more than `distance` cells to the left back over the nearer ones.
pub(crate) struct Crease<M> {
    pub inner: M,
    pub distance: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum CreaseState<S> {
    /// Leftwards from the first letter, giving each blank a second track.
    Lay { distance: usize },
    /// Back to the first letter.
    Return { distance: usize },
    /// The wrapped machine, on this side of the crease or beyond it.
    Run { far: bool, state: S },
}

/// `None` is a blank of the wrapped machine.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum CreaseCell<W> {
    Single(W),
    Double { near: Option<W>, far: Option<W> },
    Crease(Option<W>),
}

type CreaseMachineStep<M> =
    Option<Step<CreaseState<<M as Machine>::State>, CreaseCell<<M as Machine>::Work>>>;

impl<M: Machine> Crease<M> {
    /// The configuration that stands for `inner`, whose tape has 2·`distance` − 1 cells left of the input.
    /// On the crease itself, the state also says whether the head came `from_far`.
    pub fn snapshot_for(&self, inner: &Snapshot<M>, from_far: bool) -> Snapshot<Self> {
        let crease = self.distance - 1;
        let work = |index: usize| {
            if let Symbol::Work(work) = inner.tape[index] { Some(work) } else { None }
        };
        let double = |away: usize| CreaseCell::Double {
            near: work(crease + away),
            far: work(crease - away),
        };
        let blanks =
            [CreaseCell::Crease(work(crease))].into_iter().chain((1..self.distance).map(double));
        let input = inner.tape[crease + self.distance..]
            .iter()
            .map(|symbol| symbol.map(CreaseCell::Single));
        let state = CreaseState::Run {
            far: inner.head < crease || (inner.head == crease && from_far),
            state: inner.state,
        };
        Snapshot {
            state,
            tape: blanks.map(Symbol::Work).chain(input).collect(),
            head: inner.head.abs_diff(crease),
        }
    }

    /// Whether the crease has been laid.
    pub fn is_running(phase: CreaseState<M::State>) -> bool {
        matches!(phase, CreaseState::Run { .. })
    }

    fn returning(&self, from: usize) -> CreaseState<M::State> {
        match from - 1 {
            0 => CreaseState::Run { far: false, state: self.inner.initial() },
            distance => CreaseState::Return { distance },
        }
    }

    #[inline(always)]
    fn run(
        &self,
        far: bool,
        state: M::State,
        scanned: Symbol<CreaseCell<M::Work>>,
    ) -> CreaseMachineStep<M> {
        let blank_or = |work: Option<M::Work>| Some(work.map_or(Symbol::Blank, Symbol::Work));
        let symbol = scanned.try_map(|cell| match cell {
            CreaseCell::Single(work) => Some(Symbol::Work(work)),
            CreaseCell::Double { far: work, .. } if far => blank_or(work),
            CreaseCell::Double { near: work, .. } | CreaseCell::Crease(work) => blank_or(work),
        })?;
        let Step { next, write, direction } = self.inner.step(state, symbol)?;
        let write = write.map(|work| match scanned {
            Symbol::Work(CreaseCell::Double { near, .. }) if far => {
                CreaseCell::Double { near, far: Some(work) }
            }
            Symbol::Work(CreaseCell::Double { far, .. }) => {
                CreaseCell::Double { near: Some(work), far }
            }
            Symbol::Work(CreaseCell::Crease(_)) => CreaseCell::Crease(Some(work)),
            _ => CreaseCell::Single(work),
        });
        let (far, direction) = match scanned {
            Symbol::Work(CreaseCell::Crease(_)) => (direction == Direction::Left, Direction::Right),
            _ if far => (far, direction.reversed()),
            _ => (far, direction),
        };
        Some(Step { next: CreaseState::Run { far, state: next }, write, direction })
    }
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

    fn is_final(&self, phase: Self::State) -> bool {
        matches!(phase, CreaseState::Run { state, .. } if self.inner.is_final(state))
    }

    #[inline(always)]
    fn step(&self, phase: Self::State, scanned: Symbol<Self::Work>) -> CreaseMachineStep<M> {
        let double = Symbol::Work(CreaseCell::Double { near: None, far: None });
        match (phase, scanned) {
            (CreaseState::Lay { distance: 0 }, Symbol::Input(_)) => {
                Some(Step::left(scanned, CreaseState::Lay { distance: 1 }))
            }
            (CreaseState::Lay { distance }, Symbol::Blank) if distance == self.distance => {
                Some(Step::right(Symbol::Work(CreaseCell::Crease(None)), self.returning(distance)))
            }
            (CreaseState::Lay { distance }, Symbol::Blank) => {
                Some(Step::left(double, CreaseState::Lay { distance: distance + 1 }))
            }
            (CreaseState::Return { distance }, Symbol::Work(_)) => {
                Some(Step::right(scanned, self.returning(distance)))
            }
            (CreaseState::Run { far, state }, _) => self.run(far, state, scanned),
            _ => None,
        }
    }

    #[inline(always)]
    fn walk(&self, phase: Self::State) -> Option<Walk<Self::State>> {
        let CreaseState::Run { far, state } = phase else { return None };
        let walk = self.inner.walk(state)?.map(|state| CreaseState::Run { far, state });
        let direction = if far { walk.direction.reversed() } else { walk.direction };
        Some(Walk { direction, ..walk.on_track(far.into(), 2) })
    }

    #[inline(always)]
    fn short_of(&self, arrival: Self::State, direction: Direction, cells: usize) -> Self::State {
        let CreaseState::Run { far, state } = arrival else { return arrival };
        let direction = if far { direction.reversed() } else { direction };
        CreaseState::Run { far, state: self.inner.short_of(state, direction, cells) }
    }

    /// The head turns on the crease, so no walk passes it.
    fn passes(&self, lane: usize, symbol: Symbol<Self::Work>) -> bool {
        let on_its_track = match (lane % 2 == 1, symbol) {
            (false, Symbol::Input(letter)) => Symbol::Input(letter),
            (
                false,
                Symbol::Work(
                    CreaseCell::Single(work) | CreaseCell::Double { near: Some(work), .. },
                ),
            )
            | (true, Symbol::Work(CreaseCell::Double { far: Some(work), .. })) => {
                Symbol::Work(work)
            }
            _ => return false,
        };
        self.inner.passes(lane / 2, on_its_track)
    }

    fn phase(&self, phase: Self::State) -> u64 {
        match phase {
            CreaseState::Run { far, state } => model::phase((far, self.inner.phase(state))),
            _ => model::phase(discriminant(&phase)),
        }
    }

    fn state_view(&self, phase: Self::State) -> StateView {
        match phase {
            CreaseState::Lay { distance } => {
                StateView::new("lay the far fold").with("distance", distance)
            }
            CreaseState::Return { distance } => {
                StateView::new("return to the word").with("cells to go", distance)
            }
            CreaseState::Run { far: false, state } => self.inner.state_view(state),
            CreaseState::Run { far: true, state } => {
                self.inner.state_view(state).with_flag("on the far fold", true).folded("far")
            }
        }
    }

    fn tracks(&self, cell: Self::Work, alphabet: &[String]) -> Tracks {
        let of = |work: Option<M::Work>| {
            work.map_or(vec![track("input", "_")], |w| self.inner.tracks(w, alphabet))
        };
        let (near, others) = match cell {
            CreaseCell::Single(work) => (Some(work), Vec::new()),
            CreaseCell::Crease(work) => (work, vec![track("turn", "|")]),
            CreaseCell::Double { near, far } => (
                near,
                of(far).into_iter().map(|(name, bit)| (format!("far {name}"), bit)).collect(),
            ),
        };
        [of(near), others].concat()
    }
}

impl<M: ComposedMachine> ComposedMachine for Crease<M> {
    fn note_state_factors(&self, phase: Self::State, census: &mut FactorCounts) {
        if let CreaseState::Run { state, .. } = phase {
            self.inner.note_state_factors(state, census);
        }
    }

    fn note_work_factors(&self, cell: Self::Work, census: &mut FactorCounts) {
        let tracks = match cell {
            CreaseCell::Single(work) => [Some(work), None],
            CreaseCell::Double { near, far } => [near, far],
            CreaseCell::Crease(work) => [work, None],
        };
        for work in tracks.into_iter().flatten() {
            self.inner.note_work_factors(work, census);
        }
    }
}
