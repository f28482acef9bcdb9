//! Lemma 1: a machine that takes at most k steps on each cell can be made weight-reducing.
//!
//! A machine is *weight-reducing* if its symbols can be ordered so that each step writes a lower
//! one than it reads. Here each cell holds, beside its symbol, a counter of the visits that it has
//! left. Each step lowers that counter, so the symbols can be ordered by their counters. The states
//! stay as they are, and there are k copies of each symbol.
//!
//! The end-markers get no counter, since they may not be overwritten. If the wrapped machine tries
//! to visit some other cell more than k times, the machine with counters halts there.

use crate::model::{Machine, StateView, Step, Symbol, Tracks, track, tracks_of};

/// The machine `M`, with a counter on each cell.
pub(crate) struct Counted<M> {
    inner: M,
    /// The visits that each cell has at the start.
    k: u64,
}

/// A symbol of the wrapped machine, with the counter of its cell. This is what a step writes. A
/// cell that has not been visited still holds a plain letter or blank, and has all k visits left.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct CountedSymbol<W> {
    pub symbol: Symbol<W>,
    pub visits_left: u64,
}

impl<M: Machine> Counted<M> {
    pub fn new(inner: M, k: u64) -> Self {
        Counted { inner, k }
    }

    /// Takes a tape symbol apart into the wrapped machine's symbol and the visits that are left.
    #[inline(always)]
    fn decode(&self, scanned: Symbol<CountedSymbol<M::Work>>) -> CountedSymbol<M::Work> {
        let symbol = match scanned {
            Symbol::Work(counted) => return counted,
            Symbol::Blank => Symbol::Blank,
            Symbol::LeftMarker => Symbol::LeftMarker,
            Symbol::RightMarker => Symbol::RightMarker,
            Symbol::Input(letter) => Symbol::Input(letter),
        };
        CountedSymbol { symbol, visits_left: self.k }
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
        let CountedSymbol { symbol, visits_left } = self.decode(scanned);
        let Step { next, write, direction } = self.inner.step(state, symbol)?;
        // A marker stays without a counter. If the wrapped machine breaks the rules and overwrites
        // the marker, this machine overwrites it too, so that the mistake still shows.
        if scanned.is_marker() && write == symbol {
            return Some(Step { next, write: scanned, direction });
        }

        // On visit k + 1 the counter cannot be lowered, so the machine halts.
        let visits_left = visits_left.checked_sub(1)?;
        let write = Symbol::Work(CountedSymbol { symbol: write, visits_left });
        Some(Step { next, write, direction })
    }

    #[inline(always)]
    fn weight(&self, symbol: Symbol<Self::Work>) -> Option<u64> {
        Some(self.decode(symbol).visits_left)
    }

    fn phase(&self, state: M::State) -> u64 {
        self.inner.phase(state)
    }

    fn state_view(&self, state: M::State) -> StateView {
        let legend = [("visits left", "How many more visits the cell may get.")];
        self.inner.state_view(state).with_legend(&legend)
    }

    fn tracks(&self, work: Self::Work, alphabet: &[String]) -> Tracks {
        let mut tracks = tracks_of(&self.inner, work.symbol, alphabet);
        tracks.push(track("visits left", work.visits_left));
        tracks
    }
}
