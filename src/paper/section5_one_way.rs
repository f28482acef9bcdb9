//! The end of section 5: a 1NFA with n states becomes a Hennie machine that is right on words of
//! every length.
//!
//! A word of m > n letters goes to Theorem 5's machine. A shorter one goes to `reachableOneWay`,
//! which runs on a [`StackMachine`] with its stack on the tape. That function looks for a run by
//! guessing its state in the middle of the word, and doing the same for each half. A *node* (p, i)
//! stands for the automaton in state p after it has read i letters.
//!
//! The paper adds one state q_f, to be the only final state. Here q_f has the number n. Each move
//! into a final state may also lead to q_f, and q_f has no moves of its own. That cannot cover the
//! empty word, so the machine decides that word in its finite control.
//!
//! As printed, `reachableOneWay` skips a letter. [`machine`] corrects that, and
//! [`machine_as_printed`] keeps it, for the search to refute.

use std::fmt;
use std::ops::Range;

use num_bigint::BigUint;

use super::lemma2_fold::Fold;
use super::polynomial::{N, Poly};
use super::short_words::recursion::{CallOrReturn, CallStart, Recursion, SizeFactor};
use super::short_words::stack::{self, StackMachine};
use super::short_words::stack_layout::{CallRecord, ComputationNode, ReachabilityRecursion};
use super::short_words::{ByLength, by_length};
use super::size_bounds::StatedDegrees;
use super::theorem_bounds::{RecursionBounds, TheoremBounds};
use super::theorem1_window::WINDOW_STATES;
use super::theorem5_powerset::{self, Powerset};
use crate::model::{Automaton, AutomatonQueries, Direction, Scanned, State};

/// The k of each O(nᵏ) that the paper states. The machine's O(n⁵) symbols hold the p, q, r, i and j
/// of one level of the recursion. The visits are Theorem 5's, on long words. Of the states the
/// paper says only "polynomial", which is `None` here.
pub(crate) const STATED: StatedDegrees =
    StatedDegrees { states: None, symbols: Some(5), visits: Some(2) };

/// The names that reports give to the method for short words and to that for long ones. The
/// *window* is the stretch of cells in which Theorem 5's machine keeps its set of states.
pub(crate) const BRANCHES: [&str; 2] = ["reachableOneWay", "window"];

pub(crate) type Section5Machine<A = Automaton> =
    ByLength<StackMachine<ReachableOneWay<A>>, Fold<Powerset<A>>>;

/// The corrected machine for a 1NFA.
pub(crate) fn machine<A: AutomatonQueries>(automaton: &A) -> Section5Machine<A> {
    assemble(automaton, ReachableOneWay { automaton: automaton.clone(), as_printed: false })
}

/// The machine whose call for the second half of a run starts where the paper has it, and so may
/// skip a letter.
pub(crate) fn machine_as_printed<A: AutomatonQueries>(automaton: &A) -> Section5Machine<A> {
    assemble(automaton, ReachableOneWay { automaton: automaton.clone(), as_printed: true })
}

/// The machine that gives the words of at most n letters to `function`, and the rest to Theorem 5.
fn assemble<A: AutomatonQueries>(
    automaton: &A,
    function: ReachableOneWay<A>,
) -> Section5Machine<A> {
    let threshold = automaton.n() + 1;
    let short = StackMachine { function, length_limit: threshold };
    let long = theorem5_powerset::machine(automaton);
    ByLength { threshold, short, long, branches: BRANCHES }
}

/// All that the construction promises.
pub(crate) fn bounds() -> TheoremBounds {
    let short = stack::size::<ReachableOneWay>();
    let size = by_length::size(N + 1, short, theorem5_powerset::size());
    let recursion = RecursionBounds {
        length_limit: <ReachableOneWay>::length_limit(),
        visits: visits_on_short_words,
        // Theorem 4's machine decides its shortest words by a trie of states, but this one has
        // none.
        trie_states: |_, _| 0,
    };
    // The factors are the stack machine's, and the states of Theorem 5's machine before Lemma 2
    // folds it.
    TheoremBounds::recursive(size, recursion)
        .with_factors(stack::factors::<ReachableOneWay>())
        .with_factors([(WINDOW_STATES, theorem5_powerset::unfolded_size().states)])
}

/// The most visits to a cell on the words of at most n letters.
fn visits_on_short_words(n: usize) -> BigUint {
    // A call makes at most two calls for each of the n + 1 states, q_f included.
    let fan_out = 2 * (n as u64 + 1);
    // A span of at most n letters is halved down to 1, which takes ⌈log n⌉ levels.
    let depth = n.next_power_of_two().ilog2();
    // Before the recursion starts, `ByLength` sweeps once each way.
    stack::visits(fan_out, depth) + 2_u8
}

/// The function `reachableOneWay` for one 1NFA. The pseudocode is on its [`Recursion`] impl below.
pub(crate) struct ReachableOneWay<A = Automaton> {
    automaton: A,
    /// Whether the second call starts at ⌈(i + j)/2⌉, as in the paper. The first call ends at
    /// ⌊(i + j)/2⌋, so that skips a letter when j − i is odd.
    as_printed: bool,
}

/// The call `reachableOneWay(p, i, q, j)`, which asks for a run from the node (p, i) to (q, j).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct ReachableOneWayCall {
    p: State,
    i: usize,
    q: State,
    j: usize,
    /// Whether this is the second of its caller's two calls for a middle state r. That tells the
    /// caller whether r is `p` or `q`.
    second: bool,
}

impl fmt::Display for ReachableOneWayCall {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "({},{},{},{})", self.p, self.i, self.q, self.j)
    }
}

impl<A: AutomatonQueries> ReachableOneWay<A> {
    /// The added final state, whose number follows those of the automaton's own states.
    fn q_f(&self) -> State {
        self.automaton.n()
    }

    /// The call for the first half of the run that `call` asks for, which ends in the state `r`.
    fn first_half(call: ReachableOneWayCall, r: State) -> ReachableOneWayCall {
        ReachableOneWayCall { q: r, j: (call.i + call.j) / 2, second: false, ..call }
    }

    /// The call for the second half of the run that `call` asks for, which starts in the state `r`.
    fn second_half(&self, call: ReachableOneWayCall, r: State) -> ReachableOneWayCall {
        let i = if self.as_printed { (call.i + call.j).div_ceil(2) } else { (call.i + call.j) / 2 };
        ReachableOneWayCall { p: r, i, second: true, ..call }
    }

    /// A node in the form that a [`CallRecord`] holds, where q_f is `None`. Such a record describes
    /// a call in a form that `reachableOneWay` shares with Theorem 4's recursion.
    fn node_in_record(&self, state: State, position: usize) -> ComputationNode {
        if state == self.q_f() { (None, position) } else { (Some(state), position) }
    }
}

/// `reachableOneWay` asks whether the letters i + 1 to j can take the automaton from p to q:
///
/// ```text
///    to decide a word of m letters:
/// 1      if m is 0, answer whether q₀ is final
/// 2      ask for a run from (q₀, 0) to (q_f, m)
///
///    to ask for a run from (p, i) to (q, j):
/// 3      if j is i + 1, look at letter j, and
/// 4          answer whether p has a move on it to q
/// 5      with h = ⌊(i + j)/2⌋, take each state r in turn, and q_f last:
/// 6          ask for a run from (p, i) to (r, h)
/// 7          if there is one, ask for a run from (r, h) to (q, j)
/// 8          if there is that one too, answer yes
/// 9      when no state is left, answer no
/// ```
///
/// The paper also has a line for i = j. It is not needed after line 1, since the span j − i starts
/// at m and only a span above 1 is halved.
impl<A: AutomatonQueries> Recursion for ReachableOneWay<A> {
    type Call = ReachableOneWayCall;

    /// The stack is ⌈log m⌉ deep, which is less than the m cells of the word.
    const RECORDS_PER_CELL: usize = 1;

    /// These are the fields of a call, each with the most values that it takes. A state is one of
    /// the automaton's n or q_f, and a position is from 0 to m ≤ n.
    const FIELDS: &[SizeFactor] = &[
        ("values of p", || N + 1),
        ("values of i", || N + 1),
        ("values of q", || N + 1),
        ("values of j", || N + 1),
        ("kinds of call", || Poly::constant(2)),
    ];

    /// The function gets only the words that are shorter than this.
    fn length_limit() -> Poly {
        N + 1
    }

    /// Lines 1 and 2.
    fn root(&self, m: usize) -> CallOrReturn<ReachableOneWayCall> {
        let p = self.automaton.initial();
        if m == 0 {
            return CallOrReturn::Returns(self.automaton.is_final(p));
        }
        CallOrReturn::Calls(ReachableOneWayCall { p, i: 0, q: self.q_f(), j: m, second: false })
    }

    /// Line 3, and line 6 for the first state r.
    fn enter(&self, call: ReachableOneWayCall) -> CallStart<ReachableOneWayCall> {
        if call.j - call.i == 1 {
            CallStart::Reads(call.j)
        } else {
            CallStart::Calls(Self::first_half(call, 0))
        }
    }

    /// Line 4. q_f has no moves, and any move into a final state counts as a move to q_f.
    fn read(&self, call: ReachableOneWayCall, scanned: Scanned) -> bool {
        if call.p == self.q_f() {
            return false;
        }
        let mut targets = self.automaton.targets(call.p, scanned, Direction::Right);
        if call.q == self.q_f() {
            targets.any(|target| self.automaton.is_final(target))
        } else {
            targets.any(|target| target == call.q)
        }
    }

    /// Lines 7 to 9, and lines 5 and 6 for each later state r.
    fn resume(
        &self,
        call: ReachableOneWayCall,
        inner: ReachableOneWayCall,
        result: bool,
        _m: usize,
    ) -> CallOrReturn<ReachableOneWayCall> {
        // The state r is not stored. It ends the first half, and starts the second.
        let r = if inner.second { inner.p } else { inner.q };

        if result && inner.second {
            CallOrReturn::Returns(true)
        } else if result {
            CallOrReturn::Calls(self.second_half(call, r))
        } else if r < self.q_f() {
            CallOrReturn::Calls(Self::first_half(call, r + 1))
        } else {
            CallOrReturn::Returns(false)
        }
    }

    fn field_values(call: ReachableOneWayCall) -> impl IntoIterator<Item = usize> {
        [call.p, call.i, call.q, call.j, call.second.into()]
    }
}

impl<A: AutomatonQueries> ReachabilityRecursion for ReachableOneWay<A> {
    type Automaton = A;

    const IS_TWO_WAY: bool = false;

    fn machine(automaton: &A) -> StackMachine<Self> {
        let function = ReachableOneWay { automaton: automaton.clone(), as_printed: false };
        StackMachine { function, length_limit: Self::lengths(automaton.n()).end }
    }

    fn lengths(n: usize) -> Range<usize> {
        0..n + 1
    }

    fn call(&self, record: CallRecord) -> ReachableOneWayCall {
        let CallRecord { from: (p, i), to: (q, j), second, .. } = record;
        ReachableOneWayCall { p: p.unwrap_or(self.q_f()), i, q: q.unwrap_or(self.q_f()), j, second }
    }

    fn record(&self, call: ReachableOneWayCall, _m: usize) -> CallRecord {
        CallRecord {
            from: self.node_in_record(call.p, call.i),
            to: self.node_in_record(call.q, call.j),
            span: call.j.saturating_sub(call.i),
            second: call.second,
        }
    }
}
