//! Theorem 2: a 2NFA becomes a wrDHM that is right on words of length at least n².
//!
//! Theorem 1's tables reach n² + n − 1 cells left of the first letter. A *crease* at distance n²
//! folds the rest back onto an additional track, and Lemma 2 then folds those n² cells onto the word.
//! The blank on the right needs no room: the machine reads ⊣ in its place.

use std::mem::discriminant;
use std::sync::LazyLock;

use super::bounds::{N, Size};
use super::lemma2_fold::{self, Fold, Style};
use super::lemma3_update::{Lean, Paper, Update};
use super::theorem::{Bounds, Theorem};
use super::theorem1_window::{self, Window};
use crate::model::induction::Snapshot;
use crate::model::{
    self, Automaton, ComposedMachine, Direction, FactorCounts, Kind, Machine, NumberedMachine,
    StateView, Step, Symbol, Tracks, Walk, track,
};

pub(super) static THEOREM_2: Theorem = theorem::<Paper>("2nfa-wrdhm-long", "Theorem 2");
pub(super) static THEOREM_2_LEAN: Theorem =
    theorem::<Lean>("2nfa-wrdhm-long-lean", "Theorem 2, lean");

const fn theorem<U: Update>(name: &'static str, source: &'static str) -> Theorem {
    Theorem {
        name,
        source,
        gives: "wrDHM, right for m ≥ n²",
        kind: Kind::TwoWay,
        refuted: false,
        stated: theorem1_window::stated::<U>(),
        bounds: LazyLock::new(|| {
            Bounds::weight_reducing(size::<U>(), N * N).with_parts(theorem1_window::parts::<U>())
        }),
        branches: &[],
        rests_on: U::RESTS_ON[1],
        window: LazyLock::new(|| theorem1_window::window::<U>(N * N)),
        max_states: 4,
        boundary_states: U::BOUNDARY_STATES[1],
        automata: 88,
        machine: |automaton| Ok(NumberedMachine::composed(machine::<U>(automaton))),
    }
}

pub(crate) type Assembled<U> = Fold<Crease<Window<U>>>;

pub(crate) fn machine<U: Update>(automaton: &Automaton) -> Assembled<U> {
    let crease =
        Crease { inner: Window::<U>::new(automaton), distance: automaton.n() * automaton.n() };
    Fold::new(crease, Style::LeftOnly)
}

/// A cell stands for at most three of Theorem 1's: a letter, a near blank and a far one. Laying
/// the crease visits the first once and the second twice, and ⊢ can be one ahead of its neighbour.
pub(super) fn size<U: Update>() -> Size {
    let window = theorem1_window::size::<U>(N);
    let or_blank = window.symbols + 1;
    let creased = Size {
        states: 2 * window.states + 2 * N * N + 1,
        symbols: window.symbols + or_blank * or_blank + or_blank,
        ..window
    };
    Size { visits: 3 * window.visits + 4, ..lemma2_fold::size(creased) }
}

/// Folds the blanks that lie more than `distance` cells to the left back over the nearer ones.
pub(crate) struct Crease<M> {
    pub inner: M,
    pub distance: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Phase<S> {
    /// Leftwards from the first letter, giving each blank a second track.
    Lay { distance: usize },
    /// Back to the first letter.
    Return { distance: usize },
    /// The wrapped machine, on this side of the crease or beyond it.
    Run { far: bool, state: S },
}

/// `None` is a blank of the wrapped machine.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Cell<W> {
    Single(W),
    Double { near: Option<W>, far: Option<W> },
    Crease(Option<W>),
}

type CreaseStep<M> = Option<Step<Phase<<M as Machine>::State>, Cell<<M as Machine>::Work>>>;

impl<M: Machine> Crease<M> {
    /// The configuration that stands for `inner`, whose tape has 2·`distance` − 1 cells left of the input.
    /// On the crease itself, the state also says whether the head came `from_far`.
    pub fn laid(&self, inner: &Snapshot<M>, from_far: bool) -> Snapshot<Self> {
        let crease = self.distance - 1;
        let work = |index: usize| {
            if let Symbol::Work(work) = inner.tape[index] { Some(work) } else { None }
        };
        let double =
            |away: usize| Cell::Double { near: work(crease + away), far: work(crease - away) };
        let blanks = [Cell::Crease(work(crease))].into_iter().chain((1..self.distance).map(double));
        let input =
            inner.tape[crease + self.distance..].iter().map(|symbol| symbol.map(Cell::Single));
        let state = Phase::Run {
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
    pub fn is_running(phase: Phase<M::State>) -> bool {
        matches!(phase, Phase::Run { .. })
    }

    fn returning(&self, from: usize) -> Phase<M::State> {
        match from - 1 {
            0 => Phase::Run { far: false, state: self.inner.initial() },
            distance => Phase::Return { distance },
        }
    }

    #[inline(always)]
    fn run(&self, far: bool, state: M::State, scanned: Symbol<Cell<M::Work>>) -> CreaseStep<M> {
        let blank_or = |work: Option<M::Work>| Some(work.map_or(Symbol::Blank, Symbol::Work));
        let symbol = scanned.try_map(|cell| match cell {
            Cell::Single(work) => Some(Symbol::Work(work)),
            Cell::Double { far: work, .. } if far => blank_or(work),
            Cell::Double { near: work, .. } | Cell::Crease(work) => blank_or(work),
        })?;
        let Step { next, write, direction } = self.inner.step(state, symbol)?;
        let write = write.map(|work| match scanned {
            Symbol::Work(Cell::Double { near, .. }) if far => {
                Cell::Double { near, far: Some(work) }
            }
            Symbol::Work(Cell::Double { far, .. }) => Cell::Double { near: Some(work), far },
            Symbol::Work(Cell::Crease(_)) => Cell::Crease(Some(work)),
            _ => Cell::Single(work),
        });
        let (far, direction) = match scanned {
            Symbol::Work(Cell::Crease(_)) => (direction == Direction::Left, Direction::Right),
            _ if far => (far, direction.reversed()),
            _ => (far, direction),
        };
        Some(Step { next: Phase::Run { far, state: next }, write, direction })
    }
}

impl<M: Machine> Machine for Crease<M> {
    type State = Phase<M::State>;
    type Work = Cell<M::Work>;

    fn end_marked(&self) -> bool {
        false
    }

    fn initial(&self) -> Self::State {
        Phase::Lay { distance: 0 }
    }

    fn is_final(&self, phase: Self::State) -> bool {
        matches!(phase, Phase::Run { state, .. } if self.inner.is_final(state))
    }

    #[inline(always)]
    fn step(&self, phase: Self::State, scanned: Symbol<Self::Work>) -> CreaseStep<M> {
        let double = Symbol::Work(Cell::Double { near: None, far: None });
        match (phase, scanned) {
            (Phase::Lay { distance: 0 }, Symbol::Input(_)) => {
                Some(Step::left(scanned, Phase::Lay { distance: 1 }))
            }
            (Phase::Lay { distance }, Symbol::Blank) if distance == self.distance => {
                Some(Step::right(Symbol::Work(Cell::Crease(None)), self.returning(distance)))
            }
            (Phase::Lay { distance }, Symbol::Blank) => {
                Some(Step::left(double, Phase::Lay { distance: distance + 1 }))
            }
            (Phase::Return { distance }, Symbol::Work(_)) => {
                Some(Step::right(scanned, self.returning(distance)))
            }
            (Phase::Run { far, state }, _) => self.run(far, state, scanned),
            _ => None,
        }
    }

    #[inline(always)]
    fn walk(&self, phase: Self::State) -> Option<Walk<Self::State>> {
        let Phase::Run { far, state } = phase else { return None };
        let walk = self.inner.walk(state)?.map(|state| Phase::Run { far, state });
        let direction = if far { walk.direction.reversed() } else { walk.direction };
        Some(Walk { direction, ..walk.on_track(far.into(), 2) })
    }

    #[inline(always)]
    fn short_of(&self, arrival: Self::State, direction: Direction, cells: usize) -> Self::State {
        let Phase::Run { far, state } = arrival else { return arrival };
        let direction = if far { direction.reversed() } else { direction };
        Phase::Run { far, state: self.inner.short_of(state, direction, cells) }
    }

    /// The head turns on the crease, so no walk passes it.
    fn passes(&self, lane: usize, symbol: Symbol<Self::Work>) -> bool {
        let on_its_track = match (lane % 2 == 1, symbol) {
            (false, Symbol::Input(letter)) => Symbol::Input(letter),
            (false, Symbol::Work(Cell::Single(work) | Cell::Double { near: Some(work), .. }))
            | (true, Symbol::Work(Cell::Double { far: Some(work), .. })) => Symbol::Work(work),
            _ => return false,
        };
        self.inner.passes(lane / 2, on_its_track)
    }

    fn phase(&self, phase: Self::State) -> u64 {
        match phase {
            Phase::Run { far, state } => model::phase((far, self.inner.phase(state))),
            _ => model::phase(discriminant(&phase)),
        }
    }

    fn state_view(&self, phase: Self::State) -> StateView {
        match phase {
            Phase::Lay { distance } => {
                StateView::new("lay the far fold").with("distance", distance)
            }
            Phase::Return { distance } => {
                StateView::new("return to the word").with("cells to go", distance)
            }
            Phase::Run { far: false, state } => self.inner.state_view(state),
            Phase::Run { far: true, state } => {
                self.inner.state_view(state).with_flag("on the far fold", true).folded("far")
            }
        }
    }

    fn tracks(&self, cell: Self::Work, alphabet: &[String]) -> Tracks {
        let of = |work: Option<M::Work>| {
            work.map_or(vec![track("input", "_")], |w| self.inner.tracks(w, alphabet))
        };
        let (near, others) = match cell {
            Cell::Single(work) => (Some(work), Vec::new()),
            Cell::Crease(work) => (work, vec![track("turn", "|")]),
            Cell::Double { near, far } => (
                near,
                of(far).into_iter().map(|(name, bit)| (format!("far {name}"), bit)).collect(),
            ),
        };
        [of(near), others].concat()
    }
}

impl<M: ComposedMachine> ComposedMachine for Crease<M> {
    fn note_state_factors(&self, phase: Self::State, census: &mut FactorCounts) {
        if let Phase::Run { state, .. } = phase {
            self.inner.note_state_factors(state, census);
        }
    }

    fn note_work_factors(&self, cell: Self::Work, census: &mut FactorCounts) {
        let tracks = match cell {
            Cell::Single(work) => [Some(work), None],
            Cell::Double { near, far } => [near, far],
            Cell::Crease(work) => [work, None],
        };
        for work in tracks.into_iter().flatten() {
            self.inner.note_work_factors(work, census);
        }
    }
}
