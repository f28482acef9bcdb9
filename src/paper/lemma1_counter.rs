//! Lemma 1: a machine that takes at most k steps on each cell can be made weight-reducing.
//!
//! Each cell holds the number of visits that it has left, and each step lowers it. The states
//! stay as they are, and there are k copies of each symbol. The markers get no counter.

use crate::model::{Machine, StateView, Step, Symbol, Tracks, track, tracks_of};

pub(crate) struct Counted<M> {
    inner: M,
    k: u64,
}

/// A symbol on a cell that has been visited. One that has not, has all k visits left.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct CountedSymbol<W> {
    pub symbol: Symbol<W>,
    pub visits_left: u64,
}

impl<M: Machine> Counted<M> {
    pub fn new(inner: M, k: u64) -> Self {
        Counted { inner, k }
    }

    #[inline(always)]
    fn counter(&self, scanned: Symbol<CountedSymbol<M::Work>>) -> CountedSymbol<M::Work> {
        let mut visits_left = self.k;
        let symbol = scanned.try_map(|counter| {
            visits_left = counter.visits_left;
            Some(counter.symbol)
        });
        CountedSymbol { symbol: symbol.expect("every counter holds a symbol"), visits_left }
    }
}

impl<M: Machine> Machine for Counted<M> {
    type State = M::State;
    type Work = CountedSymbol<M::Work>;

    fn end_marked(&self) -> bool {
        self.inner.end_marked()
    }

    fn initial(&self) -> M::State {
        self.inner.initial()
    }

    fn is_final(&self, state: M::State) -> bool {
        self.inner.is_final(state)
    }

    #[inline(always)]
    fn step(
        &self,
        state: M::State,
        scanned: Symbol<Self::Work>,
    ) -> Option<Step<M::State, Self::Work>> {
        let CountedSymbol { symbol, visits_left } = self.counter(scanned);
        let Step { next, write, direction } = self.inner.step(state, symbol)?;
        let write = if scanned.is_marker() && write == symbol {
            scanned
        } else {
            Symbol::Work(CountedSymbol { symbol: write, visits_left: visits_left.checked_sub(1)? })
        };
        Some(Step { next, write, direction })
    }

    #[inline(always)]
    fn weight(&self, symbol: Symbol<Self::Work>) -> Option<u64> {
        Some(self.counter(symbol).visits_left)
    }

    fn phase(&self, state: M::State) -> u64 {
        self.inner.phase(state)
    }

    fn state_view(&self, state: M::State) -> StateView {
        self.inner.state_view(state)
    }

    fn tracks(&self, work: Self::Work, alphabet: &[String]) -> Tracks {
        let mut tracks = tracks_of(&self.inner, work.symbol, alphabet);
        tracks.push(track("visits left", work.visits_left));
        tracks
    }
}
