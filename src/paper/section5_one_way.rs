//! The end of section 5: a 1NFA becomes a DHM that is right on every length.
//!
//! Words with m ≤ n go to `reachableOneWay`, and longer ones to Theorem 5. The extra state q_f is
//! number n: it follows wherever a final state does. That cannot cover ε, which the control decides.

use std::fmt;
use std::ops::Range;

use super::lemma2_fold::Fold;
use super::polynomial::{N, Poly};
use super::short_words::stack::{
    self, CallOrReturn, CallStart, Recursion, SizeFactor, StackMachine,
};
use super::short_words::stack_layout::{CallRecord, ReachabilityRecursion};
use super::short_words::{ByLength, by_length};
use super::size_bounds::StatedDegrees;
use super::theorem_bounds::{RecursionBounds, TheoremBounds};
use super::theorem1_window::WINDOW_STATES;
use super::theorem5_powerset::{self, Powerset};
use crate::model::{Automaton, Direction, Scanned, State};

pub(crate) const STATED: StatedDegrees =
    StatedDegrees { states: None, symbols: Some(5), visits: Some(2) };

pub(crate) const BRANCHES: [&str; 2] = ["reachableOneWay", "window"];

pub(crate) type Section5Machine = ByLength<StackMachine<ReachableOneWay>, Fold<Powerset>>;

pub(crate) fn machine(automaton: &Automaton) -> Section5Machine {
    assemble(automaton, ReachableOneWay { automaton: automaton.clone(), as_printed: false })
}

/// The machine with the paper's own second call, which is wrong.
pub(crate) fn machine_as_printed(automaton: &Automaton) -> Section5Machine {
    assemble(automaton, ReachableOneWay { automaton: automaton.clone(), as_printed: true })
}

fn assemble(automaton: &Automaton, function: ReachableOneWay) -> Section5Machine {
    let threshold = automaton.n() + 1;
    let short = StackMachine { function, below: threshold };
    let long = theorem5_powerset::machine(automaton);
    ByLength { threshold, short, long, branches: BRANCHES }
}

pub(crate) fn bounds() -> TheoremBounds {
    let short = stack::size::<ReachableOneWay>();
    let recursion = RecursionBounds {
        length_limit: ReachableOneWay::below(),
        // Two calls for each state, ⌈log n⌉ deep, after two sweeps for the threshold.
        visits: |n| {
            stack::visits(2 * (n as u64 + 1), n.next_power_of_two().ilog2()).saturating_add(2)
        },
        trie_states: |_, _| 0,
    };
    TheoremBounds::recursive(by_length::size(N + 1, short, theorem5_powerset::size()), recursion)
        .with_factors(stack::factors::<ReachableOneWay>())
        .with_factors([(WINDOW_STATES, theorem5_powerset::unfolded_size().states)])
}

pub(crate) struct ReachableOneWay {
    automaton: Automaton,
    /// The paper's second call starts at ⌈(i + j)/2⌉, which skips a letter when j − i is odd.
    as_printed: bool,
}

/// `reachableOneWay(p, i, q, j)`, and whether it is its caller's second call.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct ReachableOneWayCall {
    p: State,
    i: usize,
    q: State,
    j: usize,
    second: bool,
}

impl fmt::Display for ReachableOneWayCall {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "({},{},{},{})", self.p, self.i, self.q, self.j)
    }
}

impl ReachableOneWay {
    fn q_f(&self) -> State {
        self.automaton.n()
    }

    fn first_half(call: ReachableOneWayCall, r: State) -> CallOrReturn<ReachableOneWayCall> {
        CallOrReturn::Calls(ReachableOneWayCall {
            q: r,
            j: (call.i + call.j) / 2,
            second: false,
            ..call
        })
    }

    fn second_half(
        &self,
        call: ReachableOneWayCall,
        r: State,
    ) -> CallOrReturn<ReachableOneWayCall> {
        let i = if self.as_printed { (call.i + call.j).div_ceil(2) } else { (call.i + call.j) / 2 };
        CallOrReturn::Calls(ReachableOneWayCall { p: r, i, second: true, ..call })
    }
}

impl Recursion for ReachableOneWay {
    type Call = ReachableOneWayCall;

    /// The depth is ⌈log m⌉, less than m.
    const RECORDS_PER_CELL: usize = 1;
    const FIELDS: &[SizeFactor] = &[
        ("values of p", || N + 1),
        ("values of i", || N + 1),
        ("values of q", || N + 1),
        ("values of j", || N + 1),
        ("kinds of call", || Poly::constant(2)),
    ];

    fn below() -> Poly {
        N + 1
    }

    fn root(&self, m: usize) -> CallOrReturn<ReachableOneWayCall> {
        let p = self.automaton.initial();
        match m {
            0 => CallOrReturn::Returns(self.automaton.is_final(p)),
            _ => CallOrReturn::Calls(ReachableOneWayCall {
                p,
                i: 0,
                q: self.q_f(),
                j: m,
                second: false,
            }),
        }
    }

    /// The span j − i is never 0: it starts at m, and only a span above 1 is halved.
    fn enter(&self, call: ReachableOneWayCall) -> CallStart<ReachableOneWayCall> {
        if call.j - call.i == 1 {
            CallStart::Reads(call.j)
        } else {
            CallStart::Then(Self::first_half(call, 0))
        }
    }

    fn read(&self, call: ReachableOneWayCall, scanned: Scanned) -> bool {
        let is_q =
            |target| target == call.q || (call.q == self.q_f() && self.automaton.is_final(target));
        call.p != self.q_f() && self.automaton.targets(call.p, scanned, Direction::Right).any(is_q)
    }

    fn resume(
        &self,
        call: ReachableOneWayCall,
        inner: ReachableOneWayCall,
        result: bool,
        _m: usize,
    ) -> CallOrReturn<ReachableOneWayCall> {
        let r = if inner.second { inner.p } else { inner.q };
        match (result, inner.second) {
            (true, true) => CallOrReturn::Returns(true),
            (true, false) => self.second_half(call, r),
            _ if r < self.q_f() => Self::first_half(call, r + 1),
            _ => CallOrReturn::Returns(false),
        }
    }

    fn values(
        ReachableOneWayCall { p, i, q, j, second }: ReachableOneWayCall,
    ) -> impl IntoIterator<Item = usize> {
        [p, i, q, j, second.into()]
    }
}

impl ReachabilityRecursion for ReachableOneWay {
    const IS_TWO_WAY: bool = false;

    fn machine(automaton: &Automaton) -> StackMachine<Self> {
        let function = ReachableOneWay { automaton: automaton.clone(), as_printed: false };
        StackMachine { function, below: automaton.n() + 1 }
    }

    fn lengths(n: usize) -> Range<usize> {
        0..n + 1
    }

    fn call(
        &self,
        CallRecord { from: (p, i), to: (q, j), second, .. }: CallRecord,
    ) -> ReachableOneWayCall {
        ReachableOneWayCall { p: p.unwrap_or(self.q_f()), i, q: q.unwrap_or(self.q_f()), j, second }
    }

    fn record(
        &self,
        ReachableOneWayCall { p, i, q, j, second }: ReachableOneWayCall,
        _: usize,
    ) -> CallRecord {
        let [from, to] = [(p, i), (q, j)]
            .map(|(state, position)| ((state != self.q_f()).then_some(state), position));
        CallRecord { from, to, span: j.saturating_sub(i), second }
    }
}
