//! The interface of a DFA that is built only as far as it is explored.
//!
//! A question about all words is decided on a DFA for the language. That DFA can have exponentially
//! many states, and a search through it often needs only a few of them. So each state is computed
//! when a transition first leads to it, and the caller watches the memory and gives up if need be.

use crate::model::Letter;

/// A state of a [`LazyDfa`]. The initial state is 0, and the others are numbered in the order in
/// which [`LazyDfa::next`] first returns them.
pub(crate) type DfaState = usize;

/// A complete DFA whose states and transitions are computed on demand.
///
/// A new DFA has only state 0. A caller may pass only that state, and states which
/// [`next`](LazyDfa::next) has returned. An implementation must give each new state the lowest
/// unused number, since callers recognize a new state by that, and index their own lists by it. The
/// DFA need not be minimal.
pub(crate) trait LazyDfa {
    /// Whether the words that lead to `state` are accepted.
    fn accepts(&self, state: DfaState) -> bool;

    /// Whether a machine that is to accept this DFA's language may run for ever on the words that
    /// lead to `state`. By default it must halt on every word.
    fn allows_an_endless_run(&self, _state: DfaState) -> bool {
        false
    }

    /// The state that `letter`, which must be in the alphabet, leads to from `state`. Every state
    /// has a successor on every letter, and it is the same each time that it is asked for.
    ///
    /// An implementation may give up if it [must stop](crate::model::must_stop). It then returns a
    /// state that means nothing, and must not remember that as the answer. So a caller must look at
    /// [`was_cut_short`](crate::model::was_cut_short) before it draws a conclusion.
    fn next(&mut self, state: DfaState, letter: Letter) -> DfaState;

    /// An estimate of the bytes that the DFA has taken so far. The DFA sets itself no limit, so a
    /// caller compares this number with its own limit between calls of [`next`](LazyDfa::next).
    fn memory(&self) -> usize;
}
