//! A read-only first phase that picks one of two end-marked machines by the word's length.

use std::mem::discriminant;

use crate::model::induction::Snapshot;
use crate::model::{
    self, ComposedMachine, Direction, FactorCounts, Machine, StateView, Step, Symbol, Tracks, Walk,
};
use crate::paper::polynomial::Poly;
use crate::paper::size_bounds::SizeBounds;

pub(crate) struct ByLength<S, L> {
    /// At least 1. Words of this length and more go to `long`.
    pub threshold: usize,
    pub short: S,
    pub long: L,
    /// The names of the short branch and the long one, unless that machine names its own.
    pub branches: [&'static str; 2],
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum ByLengthState<S, L> {
    /// Rightwards, counting letters up to the threshold.
    Measure {
        count: usize,
    },
    /// Back to ⊢, where the chosen machine takes its first step.
    Rewind {
        long: bool,
    },
    Short(S),
    Long(L),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum ByLengthCell<S, L> {
    Short(S),
    Long(L),
}

/// One sweep each way, then one of the two machines.
pub(crate) fn size(threshold: Poly, short: SizeBounds, long: SizeBounds) -> SizeBounds {
    SizeBounds {
        states: threshold + short.states + long.states + 2,
        symbols: short.symbols + long.symbols,
        visits: short.visits.max(long.visits) + 2,
    }
}

type ByLengthStep<S, L> = Step<
    ByLengthState<<S as Machine>::State, <L as Machine>::State>,
    ByLengthCell<<S as Machine>::Work, <L as Machine>::Work>,
>;

impl<S: Machine, L: Machine> ByLength<S, L> {
    /// The configuration that stands for one of the short branch.
    pub fn snapshot_for_short(Snapshot { state, tape, head }: Snapshot<S>) -> Snapshot<Self> {
        let tape = tape.into_iter().map(|symbol| symbol.map(ByLengthCell::Short)).collect();
        Snapshot { state: ByLengthState::Short(state), tape, head }
    }

    pub fn snapshot_for_long(Snapshot { state, tape, head }: Snapshot<L>) -> Snapshot<Self> {
        let tape = tape.into_iter().map(|symbol| symbol.map(ByLengthCell::Long)).collect();
        Snapshot { state: ByLengthState::Long(state), tape, head }
    }

    #[inline(always)]
    fn for_short(symbol: Symbol<ByLengthCell<S::Work, L::Work>>) -> Option<Symbol<S::Work>> {
        symbol.try_map(|work| {
            if let ByLengthCell::Short(inner) = work { Some(Symbol::Work(inner)) } else { None }
        })
    }

    #[inline(always)]
    fn short(
        &self,
        state: S::State,
        scanned: Symbol<ByLengthCell<S::Work, L::Work>>,
    ) -> Option<ByLengthStep<S, L>> {
        let Step { next, write, direction } = self.short.step(state, Self::for_short(scanned)?)?;
        Some(Step {
            next: ByLengthState::Short(next),
            write: write.map(ByLengthCell::Short),
            direction,
        })
    }

    #[inline(always)]
    fn for_long(symbol: Symbol<ByLengthCell<S::Work, L::Work>>) -> Option<Symbol<L::Work>> {
        symbol.try_map(|work| {
            if let ByLengthCell::Long(inner) = work { Some(Symbol::Work(inner)) } else { None }
        })
    }

    #[inline(always)]
    fn long(
        &self,
        state: L::State,
        scanned: Symbol<ByLengthCell<S::Work, L::Work>>,
    ) -> Option<ByLengthStep<S, L>> {
        let Step { next, write, direction } = self.long.step(state, Self::for_long(scanned)?)?;
        Some(Step {
            next: ByLengthState::Long(next),
            write: write.map(ByLengthCell::Long),
            direction,
        })
    }
}

impl<S: Machine, L: Machine> Machine for ByLength<S, L> {
    type State = ByLengthState<S::State, L::State>;
    type Work = ByLengthCell<S::Work, L::Work>;

    fn end_marked(&self) -> bool {
        true
    }

    fn initial(&self) -> Self::State {
        ByLengthState::Measure { count: 0 }
    }

    fn is_final(&self, phase: Self::State) -> bool {
        match phase {
            ByLengthState::Short(state) => self.short.is_final(state),
            ByLengthState::Long(state) => self.long.is_final(state),
            ByLengthState::Measure { .. } | ByLengthState::Rewind { .. } => false,
        }
    }

    #[inline(always)]
    fn step(&self, phase: Self::State, scanned: Symbol<Self::Work>) -> Option<ByLengthStep<S, L>> {
        match (phase, scanned) {
            (ByLengthState::Measure { count: 0 }, Symbol::LeftMarker) => {
                Some(Step::right(scanned, phase))
            }
            (ByLengthState::Measure { count }, Symbol::Input(_)) if count + 1 < self.threshold => {
                Some(Step::right(scanned, ByLengthState::Measure { count: count + 1 }))
            }
            (ByLengthState::Measure { .. }, Symbol::Input(_)) => {
                Some(Step::left(scanned, ByLengthState::Rewind { long: true }))
            }
            (ByLengthState::Measure { .. }, Symbol::RightMarker) => {
                Some(Step::left(scanned, ByLengthState::Rewind { long: false }))
            }
            (ByLengthState::Rewind { .. }, Symbol::Input(_)) => Some(Step::left(scanned, phase)),
            (ByLengthState::Rewind { long: false }, Symbol::LeftMarker) => {
                self.short(self.short.initial(), scanned)
            }
            (ByLengthState::Rewind { long: true }, Symbol::LeftMarker) => {
                self.long(self.long.initial(), scanned)
            }
            (ByLengthState::Short(state), _) => self.short(state, scanned),
            (ByLengthState::Long(state), _) => self.long(state, scanned),
            _ => None,
        }
    }

    #[inline(always)]
    fn walk(&self, phase: Self::State) -> Option<Walk<Self::State>> {
        match phase {
            ByLengthState::Short(state) => {
                Some(self.short.walk(state)?.map(ByLengthState::Short).on_track(0, 2))
            }
            ByLengthState::Long(state) => {
                Some(self.long.walk(state)?.map(ByLengthState::Long).on_track(1, 2))
            }
            ByLengthState::Measure { .. } | ByLengthState::Rewind { .. } => None,
        }
    }

    #[inline(always)]
    fn short_of(&self, arrival: Self::State, direction: Direction, cells: usize) -> Self::State {
        match arrival {
            ByLengthState::Short(state) => {
                ByLengthState::Short(self.short.short_of(state, direction, cells))
            }
            ByLengthState::Long(state) => {
                ByLengthState::Long(self.long.short_of(state, direction, cells))
            }
            ByLengthState::Measure { .. } | ByLengthState::Rewind { .. } => arrival,
        }
    }

    fn passes(&self, lane: usize, symbol: Symbol<Self::Work>) -> bool {
        match lane % 2 {
            0 => Self::for_short(symbol).is_some_and(|inner| self.short.passes(lane / 2, inner)),
            _ => Self::for_long(symbol).is_some_and(|inner| self.long.passes(lane / 2, inner)),
        }
    }

    fn branch(&self, phase: Self::State) -> Option<&'static str> {
        match phase {
            ByLengthState::Short(state) => self.short.branch(state).or(Some(self.branches[0])),
            ByLengthState::Long(state) => self.long.branch(state).or(Some(self.branches[1])),
            ByLengthState::Measure { .. } | ByLengthState::Rewind { .. } => None,
        }
    }

    fn phase(&self, phase: Self::State) -> u64 {
        let inner = match phase {
            ByLengthState::Short(state) => self.short.phase(state),
            ByLengthState::Long(state) => self.long.phase(state),
            _ => 0,
        };
        model::phase((discriminant(&phase), inner))
    }

    fn state_view(&self, phase: Self::State) -> StateView {
        match phase {
            ByLengthState::Measure { count } => {
                StateView::new("pick a branch").with("letters", count)
            }
            ByLengthState::Rewind { long } => {
                StateView::new("rewind to ⊢").with_flag("long word", long)
            }
            ByLengthState::Short(state) => self.short.state_view(state),
            ByLengthState::Long(state) => self.long.state_view(state),
        }
    }

    fn tracks(&self, work: Self::Work, alphabet: &[String]) -> Tracks {
        match work {
            ByLengthCell::Short(work) => self.short.tracks(work, alphabet),
            ByLengthCell::Long(work) => self.long.tracks(work, alphabet),
        }
    }
}

impl<S: ComposedMachine, L: ComposedMachine> ComposedMachine for ByLength<S, L> {
    fn note_state_factors(&self, phase: Self::State, census: &mut FactorCounts) {
        match phase {
            ByLengthState::Short(state) => self.short.note_state_factors(state, census),
            ByLengthState::Long(state) => self.long.note_state_factors(state, census),
            ByLengthState::Measure { .. } | ByLengthState::Rewind { .. } => {}
        }
    }

    fn note_work_factors(&self, work: Self::Work, census: &mut FactorCounts) {
        match work {
            ByLengthCell::Short(work) => self.short.note_work_factors(work, census),
            ByLengthCell::Long(work) => self.long.note_work_factors(work, census),
        }
    }
}
