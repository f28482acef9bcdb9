//! Lemma 2: the blanks on both sides fold onto a second track of the input.
//!
//! The blank at distance d to the left lies on the d-th cell, and the one at distance d to the
//! right on the d-th cell from the end. The markers are the hinges.
//!
//! The paper lets the two sides share that track freely, and is wrong to: in a run that never
//! halts they meet. Here each folded symbol is tagged with its side. A cell that the other side
//! holds, or that lies past the far marker, was never written from this side, so it reads as blank.
//! The wrapped machine may halt on it, and the fold rejects if it would write there.

use std::ops::Range;

use super::polynomial::SIGMA;
use super::size_bounds::SizeBounds;
use crate::model::induction::Snapshot;
use crate::model::{
    self, ComposedMachine, Direction, FactorCounts, Machine, StateView, Step, Symbol, Tracks, Walk,
    track, tracks_of,
};

pub(crate) struct Fold<M> {
    inner: M,
    style: FoldStyle,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum FoldStyle {
    Tagged,
    /// The cells have no tags, as in the paper, so each side reads what the other wrote.
    Untagged,
    /// For a machine that takes ⊣ for the end of the word and turns there: only the left folds.
    LeftOnly,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum FoldState<S> {
    /// The wrapped machine is in this state, on the input (`None`) or on the blanks of one side.
    On(Option<Direction>, S),
    Rejected,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum FoldCell<W> {
    Tracks {
        main: Symbol<W>,
        folded: Option<(Direction, Symbol<W>)>,
    },
    /// Written on rejecting, which must lower the weight like any other step.
    Spent,
}

/// Three copies of each state. A cell stands for two of the wrapped machine's, and a marker is
/// visited only at the start and straight after its neighbour.
pub(crate) fn size(inner: SizeBounds) -> SizeBounds {
    let symbols = inner.symbols + SIGMA;
    SizeBounds {
        states: 3 * inner.states + 1,
        symbols: symbols * (2 * symbols + 1) + 1,
        visits: 2 * inner.visits + 1,
    }
}

/// Where the wrapped machine can be. A walk has a lane for each, and ends at a hinge.
const SIDES: [Option<Direction>; 3] = [None, Some(Direction::Left), Some(Direction::Right)];

/// Where the head goes when the wrapped machine's goes in `direction`, and the other way round.
fn facing(side: Option<Direction>, direction: Direction) -> Direction {
    if side.is_some() { direction.reversed() } else { direction }
}

type FoldMachineStep<M> =
    Option<Step<FoldState<<M as Machine>::State>, FoldCell<<M as Machine>::Work>>>;

impl<M: Machine> Fold<M> {
    pub fn new(inner: M, style: FoldStyle) -> Self {
        Fold { inner, style }
    }

    /// The configuration that stands for `inner`, whose tape has the input on the cells `input`.
    pub fn snapshot_for(&self, inner: &Snapshot<M>, input: Range<usize>) -> Snapshot<Self> {
        let (m, tape) = (input.len(), &inner.tape);
        let written = |side, index: Option<usize>| {
            Some((side, *tape.get(index?)?))
                .filter(|(_, symbol)| !matches!(symbol, Symbol::Blank | Symbol::RightMarker))
        };
        let cell = |k: usize| {
            let left = written(Direction::Left, input.start.checked_sub(k));
            match (
                tape[input.start + k - 1],
                left.or(written(Direction::Right, Some(input.end + m - k))),
            ) {
                (Symbol::Input(letter), None) => Symbol::Input(letter),
                (main, folded) => Symbol::Work(FoldCell::Tracks { main, folded }),
            }
        };
        let (side, head) = match inner.head {
            head if head < input.start => (Some(Direction::Left), input.start - head),
            head if head < input.end || self.style == FoldStyle::LeftOnly => {
                (None, head + 1 - input.start)
            }
            head => (Some(Direction::Right), input.end + m - head),
        };
        let tape =
            [Symbol::LeftMarker].into_iter().chain((1..=m).map(cell)).chain([Symbol::RightMarker]);
        Snapshot { state: FoldState::On(side, inner.state), tape: tape.collect(), head }
    }

    /// Whether it only turns round here, with no step of the wrapped machine.
    pub fn only_turns_on_marker(
        &self,
        control: FoldState<M::State>,
        scanned: Symbol<FoldCell<M::Work>>,
    ) -> bool {
        match (control, scanned) {
            (FoldState::On(None | Some(Direction::Left), _), Symbol::LeftMarker) => true,
            (FoldState::On(None | Some(Direction::Right), _), Symbol::RightMarker) => {
                self.style != FoldStyle::LeftOnly
            }
            _ => false,
        }
    }

    fn on_marker(
        &self,
        side: Option<Direction>,
        state: M::State,
        marker: Direction,
    ) -> FoldMachineStep<M> {
        let next = match side {
            None if marker == Direction::Right && self.style == FoldStyle::LeftOnly => {
                FoldState::On(None, self.inner.step(state, Symbol::RightMarker)?.next)
            }
            None => FoldState::On(Some(marker), state),
            Some(side) if side == marker => FoldState::On(None, state),
            Some(_) => self.inner.step(state, Symbol::Blank).map(|_| FoldState::Rejected)?,
        };
        let write =
            if marker == Direction::Left { Symbol::LeftMarker } else { Symbol::RightMarker };
        Some(Step { next, write, direction: marker.reversed() })
    }

    #[inline(always)]
    fn on_main(
        &self,
        state: M::State,
        main: Symbol<M::Work>,
        folded: Option<(Direction, Symbol<M::Work>)>,
    ) -> FoldMachineStep<M> {
        let Step { next, write, direction } = self.inner.step(state, main)?;
        let write = match (write, folded) {
            (Symbol::Input(letter), None) => Symbol::Input(letter),
            (main, folded) => Symbol::Work(FoldCell::Tracks { main, folded }),
        };
        Some(Step { next: FoldState::On(None, next), write, direction })
    }

    #[inline(always)]
    fn on_folded(
        &self,
        side: Direction,
        state: M::State,
        main: Symbol<M::Work>,
        folded: Option<(Direction, Symbol<M::Work>)>,
    ) -> FoldMachineStep<M> {
        let taken =
            folded.is_some_and(|(owner, _)| owner != side) && self.style != FoldStyle::Untagged;
        let scanned = folded.filter(|_| !taken).map_or(Symbol::Blank, |(_, symbol)| symbol);
        let Step { next, write, direction } = self.inner.step(state, scanned)?;
        if taken {
            return Some(Step::right(Symbol::Work(FoldCell::Spent), FoldState::Rejected));
        }
        let write = Symbol::Work(FoldCell::Tracks { main, folded: Some((side, write)) });
        Some(Step { next: FoldState::On(Some(side), next), write, direction: direction.reversed() })
    }
}

impl<M: Machine> Machine for Fold<M> {
    type State = FoldState<M::State>;
    type Work = FoldCell<M::Work>;

    fn end_marked(&self) -> bool {
        true
    }

    /// As if coming in from the left blanks, so that ⊢ turns the head onto the first letter.
    fn initial(&self) -> Self::State {
        FoldState::On(Some(Direction::Left), self.inner.initial())
    }

    fn is_final(&self, control: Self::State) -> bool {
        matches!(control, FoldState::On(_, state) if self.inner.is_final(state))
    }

    // Several theorems wrap one folded machine, which would be compiled anew in each of its callers.
    #[inline(never)]
    fn step(&self, control: Self::State, scanned: Symbol<Self::Work>) -> FoldMachineStep<M> {
        let FoldState::On(side, state) = control else { return None };
        let (main, folded) = match scanned {
            Symbol::LeftMarker => return self.on_marker(side, state, Direction::Left),
            Symbol::RightMarker => return self.on_marker(side, state, Direction::Right),
            Symbol::Input(letter) => (Symbol::Input(letter), None),
            Symbol::Work(FoldCell::Tracks { main, folded }) => (main, folded),
            Symbol::Blank | Symbol::Work(FoldCell::Spent) => return None,
        };
        match side {
            None => self.on_main(state, main, folded),
            Some(side) => self.on_folded(side, state, main, folded),
        }
    }

    /// The sum over both tracks, of which each step lowers one.
    fn weight(&self, symbol: Symbol<Self::Work>) -> Option<u64> {
        let (main, folded) = match symbol {
            Symbol::Input(letter) => (Symbol::Input(letter), Symbol::Blank),
            Symbol::Work(FoldCell::Tracks { main, folded }) => {
                (main, folded.map_or(Symbol::Blank, |(_, symbol)| symbol))
            }
            _ => return Some(0),
        };
        Some(1 + self.inner.weight(main)? + self.inner.weight(folded)?)
    }

    #[inline(always)]
    fn walk(&self, control: Self::State) -> Option<Walk<Self::State>> {
        let FoldState::On(side, state) = control else { return None };
        let walk = self.inner.walk(state)?.map(|arrival| FoldState::On(side, arrival));
        let track = SIDES.iter().position(|&each| each == side)?;
        Some(Walk { direction: facing(side, walk.direction), ..walk.on_track(track, SIDES.len()) })
    }

    #[inline(always)]
    fn short_of(&self, arrival: Self::State, direction: Direction, cells: usize) -> Self::State {
        let FoldState::On(side, state) = arrival else { return arrival };
        FoldState::On(side, self.inner.short_of(state, facing(side, direction), cells))
    }

    fn passes(&self, lane: usize, symbol: Symbol<Self::Work>) -> bool {
        let on_its_track = match (SIDES[lane % SIDES.len()], symbol) {
            (None, Symbol::Input(letter)) => Symbol::Input(letter),
            (None, Symbol::Work(FoldCell::Tracks { main, .. })) => main,
            (Some(side), Symbol::Work(FoldCell::Tracks { folded: Some((owner, kept)), .. }))
                if owner == side =>
            {
                kept
            }
            _ => return false,
        };
        self.inner.passes(lane / SIDES.len(), on_its_track)
    }

    fn phase(&self, control: Self::State) -> u64 {
        let FoldState::On(side, state) = control else { return 0 };
        model::phase((side, self.inner.phase(state)))
    }

    fn state_view(&self, control: Self::State) -> StateView {
        match control {
            FoldState::On(None, state) => self.inner.state_view(state),
            FoldState::On(Some(side), state) => {
                let view = self.inner.state_view(state).with("on fold", side.name());
                view.folded(&format!("fold {}", side.name()))
            }
            FoldState::Rejected => StateView::new("reject"),
        }
    }

    fn tracks(&self, work: Self::Work, alphabet: &[String]) -> Tracks {
        let FoldCell::Tracks { main, folded } = work else { return vec![track("input", "×")] };
        let mut tracks = tracks_of(&self.inner, main, alphabet);
        if let Some((side, symbol)) = folded {
            let second = tracks_of(&self.inner, symbol, alphabet).into_iter();
            tracks.extend(
                second.map(|(name, content)| (format!("fold {} {name}", side.name()), content)),
            );
        }
        tracks
    }
}

impl<M: ComposedMachine> ComposedMachine for Fold<M> {
    fn note_state_factors(&self, control: Self::State, census: &mut FactorCounts) {
        if let FoldState::On(_, state) = control {
            self.inner.note_state_factors(state, census);
        }
    }

    fn note_work_factors(&self, work: Self::Work, census: &mut FactorCounts) {
        let FoldCell::Tracks { main, folded } = work else { return };
        self.inner.note_symbol_factors(main, census);
        if let Some((_, symbol)) = folded {
            self.inner.note_symbol_factors(symbol, census);
        }
    }
}
