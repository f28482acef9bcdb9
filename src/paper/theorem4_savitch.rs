//! Theorem 4: a 2NFA becomes a DHM that is right on every length.
//!
//! Words with m ≤ log n go to a trie, those with m ≥ n² to Theorem 2, and those between to
//! Savitch's `reachable`. Every move off ⊣ enters a final state, so all such moves can lead to one
//! node of the graph, and F = {q_f} costs no state.

use std::fmt;
use std::ops::Range;

use super::lemma3_update::PaperUpdate;
use super::polynomial::{N, Poly};
use super::short_words::stack::{
    self, CallOrReturn, CallStart, Recursion, SizeFactor, StackMachine,
};
use super::short_words::stack_layout::{CallRecord, ReachabilityRecursion};
use super::short_words::{ByLength, Trie, TrieTooLarge, by_length};
use super::size_bounds::StatedDegrees;
use super::theorem_bounds::{RecursionBounds, TheoremBounds};
use super::{theorem1_window, theorem2_long};
use crate::model::{Automaton, Direction, Scanned, State};

pub(crate) const STATED: StatedDegrees =
    StatedDegrees { states: None, symbols: None, visits: Some(7) };

pub(crate) const BRANCHES: [&str; 3] = [TRIE, REACHABLE, WINDOW];
const TRIE: &str = "trie";
const REACHABLE: &str = "reachable";
const WINDOW: &str = "window";

pub(crate) type Theorem4Machine =
    ByLength<ByLength<Trie, StackMachine<Reachable>>, theorem2_long::Theorem2Machine<PaperUpdate>>;

pub(crate) fn machine(automaton: &Automaton) -> Result<Theorem4Machine, TrieTooLarge> {
    let n = automaton.n();
    let threshold = n * n;
    let short = ByLength {
        threshold: least_length_above_log(n),
        short: Trie::new(automaton, least_length_above_log(n))?,
        long: Reachable::machine(automaton),
        branches: [TRIE, REACHABLE],
    };
    let long = theorem2_long::machine::<PaperUpdate>(automaton);
    Ok(ByLength { threshold, short, long, branches: [TRIE, WINDOW] })
}

/// The least m > log n.
pub(crate) fn least_length_above_log(n: usize) -> usize {
    n.ilog2() as usize + 1
}

/// K, the number of nodes of the computation graph.
pub(crate) fn nodes(n: usize, m: usize) -> usize {
    n.saturating_mul(m + 2).saturating_add(1)
}

pub(crate) fn bounds() -> TheoremBounds {
    let short = by_length::size(N, Trie::size(Poly::ZERO), stack::size::<Reachable>());
    let recursion = RecursionBounds {
        length_limit: Reachable::below(),
        // Two calls for each midpoint, ⌈log K⌉ deep, after two sweeps for each of the two thresholds.
        visits: |n| {
            let k = nodes(n, n * n - 1) as u64;
            stack::visits((k - 1).saturating_mul(2), (k - 1).ilog2() + 1).saturating_add(4)
        },
        trie_states: |n, letters| Trie::node_count(least_length_above_log(n), letters),
    };
    TheoremBounds::recursive(
        by_length::size(N * N, short, theorem2_long::size::<PaperUpdate>()),
        recursion,
    )
    .with_factors(stack::factors::<Reachable>())
    .with_factors(theorem1_window::factors::<PaperUpdate>())
}

pub(crate) struct Reachable {
    automaton: Automaton,
}

/// A state and a position. The accepting node is at position m + 2, and its state is not looked at.
type ReachableNode = (State, usize);

/// `reachable(p, i, q, j, T)`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct ReachableCall {
    from: ReachableNode,
    to: ReachableNode,
    t: usize,
    /// Whether this is its caller's second call. The paper has no such bit, and cannot do without:
    /// for even T, the first call with midpoint (q, j) equals the second with midpoint (p, i).
    second: bool,
}

impl ReachableCall {
    fn first_half(self, midpoint: ReachableNode) -> CallOrReturn<ReachableCall> {
        CallOrReturn::Calls(ReachableCall {
            from: self.from,
            to: midpoint,
            t: self.t / 2,
            second: false,
        })
    }

    fn second_half(self, midpoint: ReachableNode) -> CallOrReturn<ReachableCall> {
        CallOrReturn::Calls(ReachableCall {
            from: midpoint,
            to: self.to,
            t: self.t.div_ceil(2),
            second: true,
        })
    }
}

impl fmt::Display for ReachableCall {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let ReachableCall { from: (p, i), to: (q, j), t, .. } = self;
        write!(f, "({p},{i},{q},{j},{t})")
    }
}

impl Recursion for Reachable {
    type Call = ReachableCall;

    /// The depth is ⌈log K⌉. From n < 2ᵐ and m ≥ 2 follows K ≤ 4ᵐ, so 2m records are enough.
    const RECORDS_PER_CELL: usize = 2;
    const FIELDS: &[SizeFactor] = &[
        ("values of p", || N),
        ("values of i", || N * N + 2),
        ("values of q", || N),
        ("values of j", || N * N + 2),
        ("values of T", || N * (N * N + 1) + 1),
        ("kinds of call", || Poly::constant(2)),
    ];

    fn below() -> Poly {
        N * N
    }

    fn root(&self, m: usize) -> CallOrReturn<ReachableCall> {
        let t = nodes(self.automaton.n(), m);
        CallOrReturn::Calls(ReachableCall {
            from: (self.automaton.initial(), 0),
            to: (0, m + 2),
            t,
            second: false,
        })
    }

    /// T is never 0: it starts at K, and only a T above 1 is halved.
    fn enter(&self, call: ReachableCall) -> CallStart<ReachableCall> {
        let ReachableCall { from: (_, i), to: (_, j), t, .. } = call;
        match t {
            _ if call.from == call.to => CallStart::Then(CallOrReturn::Returns(true)),
            1 if i.abs_diff(j) == 1 => CallStart::Reads(i),
            1 => CallStart::Then(CallOrReturn::Returns(false)),
            _ => CallStart::Then(call.first_half((0, 0))),
        }
    }

    fn read(&self, call: ReachableCall, scanned: Scanned) -> bool {
        let ReachableCall { from: (p, i), to: (q, j), .. } = call;
        let direction = if j < i { Direction::Left } else { Direction::Right };
        let accepts = scanned == Scanned::RightMarker && direction == Direction::Right;
        self.automaton.targets(p, scanned, direction).any(|target| accepts || target == q)
    }

    fn resume(
        &self,
        call: ReachableCall,
        inner: ReachableCall,
        result: bool,
        m: usize,
    ) -> CallOrReturn<ReachableCall> {
        let was_second = inner.second;
        let (r, l) = if was_second { inner.from } else { inner.to };
        match (result, was_second) {
            (true, true) => CallOrReturn::Returns(true),
            (true, false) => call.second_half((r, l)),
            _ if l <= m => call.first_half((r, l + 1)),
            _ if r + 1 < self.automaton.n() => call.first_half((r + 1, 0)),
            _ => CallOrReturn::Returns(false),
        }
    }

    fn values(
        ReachableCall { from: (p, i), to: (q, j), t, second }: ReachableCall,
    ) -> impl IntoIterator<Item = usize> {
        [p, i, q, j, t, second.into()]
    }
}

impl ReachabilityRecursion for Reachable {
    const IS_TWO_WAY: bool = true;

    fn machine(automaton: &Automaton) -> StackMachine<Self> {
        StackMachine {
            function: Reachable { automaton: automaton.to_two_way() },
            below: Reachable::lengths(automaton.n()).end,
        }
    }

    fn lengths(n: usize) -> Range<usize> {
        least_length_above_log(n)..n * n
    }

    fn call(&self, CallRecord { from, to, span, second }: CallRecord) -> ReachableCall {
        let [from, to] = [from, to].map(|(state, position)| (state.unwrap_or(0), position));
        ReachableCall { from, to, t: span, second }
    }

    fn record(&self, ReachableCall { from, to, t, second }: ReachableCall, m: usize) -> CallRecord {
        let [from, to] =
            [from, to].map(|(state, position)| ((position != m + 2).then_some(state), position));
        CallRecord { from, to, span: t, second }
    }
}
