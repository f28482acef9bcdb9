//! Theorem 4: a 2NFA with n states becomes a Hennie machine that is right on words of every length.
//!
//! The machine picks one of three methods by the length m of the word:
//!
//! | length | method |
//! |---|---|
//! | m ≤ log n | It looks the word up in a [`Trie`], which has a state for each such word. |
//! | log n < m < n² | It runs `reachable`, with the stack on the tape of a [`StackMachine`]. |
//! | m ≥ n² | It runs Theorem 2's machine. |
//!
//! `reachable` is the recursion of Savitch's theorem, and looks for a path in the *computation
//! graph*. It asks for a path of at most T moves by trying one node after another as that path's
//! *midpoint*. A node of the graph is a state of the automaton at a position of ⊢w⊣, from 0 to
//! m + 1, and an edge is a move. The word is accepted if there is a path from the initial state at
//! position 0 to the *accepting node*, at position m + 2.
//!
//! The paper assumes a single final state for that node. But an [`Automaton`] may move right off ⊣
//! only into a final state. So here all such moves lead to the accepting node, and no state has to
//! be added.

use std::fmt;
use std::ops::Range;

use num_bigint::BigUint;

use super::lemma3_update::PaperUpdate;
use super::polynomial::{N, Poly};
use super::short_words::recursion::{CallOrReturn, CallStart, Recursion, SizeFactor};
use super::short_words::stack::{self, StackMachine};
use super::short_words::stack_layout::{CallRecord, ComputationNode, ReachabilityRecursion};
use super::short_words::{ByLength, Trie, TrieTooLarge, by_length};
use super::size_bounds::StatedDegrees;
use super::theorem_bounds::{RecursionBounds, TheoremBounds};
use super::{theorem1_window, theorem2_long};
use crate::model::{Automaton, AutomatonQueries, Direction, Scanned, State};

/// The k of each O(nᵏ) that the paper states. The paper says only that the size is polynomial. The
/// visits are Theorem 2's, on long words.
pub(crate) const STATED: StatedDegrees =
    StatedDegrees { states: None, symbols: None, visits: Some(7) };

/// The names that reports give to the three methods, from the shortest words to the longest.
pub(crate) const BRANCHES: [&str; 3] = [TRIE, REACHABLE, WINDOW];
const TRIE: &str = "trie";
const REACHABLE: &str = "reachable";
const WINDOW: &str = "window";

/// Theorem 4's machine. The outer [`ByLength`] compares m with n², and the inner one with log n.
pub(crate) type Theorem4Machine<A = Automaton> = ByLength<
    ByLength<Trie<A>, StackMachine<Reachable<A>>>,
    theorem2_long::Theorem2Machine<PaperUpdate<A>>,
>;

pub(crate) fn machine<A: AutomatonQueries>(
    automaton: &A,
) -> Result<Theorem4Machine<A>, TrieTooLarge> {
    let n = automaton.n();
    let threshold = n * n;
    let short = ByLength {
        threshold: least_length_above_log(n),
        short: Trie::new(automaton, least_length_above_log(n))?,
        long: Reachable::machine(automaton),
        branches: [TRIE, REACHABLE],
    };
    let long = theorem2_long::machine::<PaperUpdate<A>>(automaton);
    // `short` names its own two branches. Reports use the `TRIE` below only for a run that ends
    // while `short` is still finding the word's length, before it has picked a branch.
    Ok(ByLength { threshold, short, long, branches: [TRIE, WINDOW] })
}

/// The least m with m > log n, to base 2. It is the shortest length that the trie does not decide.
pub(crate) fn least_length_above_log(n: usize) -> usize {
    n.ilog2() as usize + 1
}

/// The paper's K, the number of nodes of the computation graph on a word of length `m`: each of `n`
/// states at each of m + 2 positions, and the accepting node.
pub(crate) fn nodes(n: usize, m: usize) -> usize {
    n.saturating_mul(m + 2).saturating_add(1)
}

/// All that the theorem promises.
pub(crate) fn bounds() -> TheoremBounds {
    // The number of the trie's states is not a polynomial in n and |Σ|. So it is left out here,
    // and given as `trie_states` below.
    let trie = Trie::size(Poly::ZERO);
    // `by_length::size` takes a threshold and the bounds of the two branches.
    // The inner threshold is ⌊log n⌋ + 1, which is at most n.
    let short = by_length::size(N, trie, stack::size::<Reachable>());
    let size = by_length::size(N * N, short, theorem2_long::size::<PaperUpdate>());
    let recursion = RecursionBounds {
        length_limit: <Reachable>::length_limit(),
        visits: visits_on_short_words,
        trie_states: |n, letters| Trie::node_count(least_length_above_log(n), letters),
    };
    TheoremBounds::recursive(size, recursion)
        .with_factors(stack::factors::<Reachable>())
        .with_factors(theorem1_window::factors::<PaperUpdate>())
}

/// The most visits to a cell on the words of fewer than n² letters.
fn visits_on_short_words(n: usize) -> BigUint {
    // The longest such word has the largest graph. All its K nodes but the accepting one are
    // midpoints, and a call makes at most two calls for each.
    let midpoints = nodes(n, n * n - 1) as u64 - 1;
    let fan_out = midpoints.saturating_mul(2);
    // T is halved from K down to 1, which takes ⌈log K⌉ = ⌊log(K − 1)⌋ + 1 levels.
    let depth = midpoints.ilog2() + 1;
    // Before the recursion starts, each of the two `ByLength`s sweeps once each way.
    stack::visits(fan_out, depth) + 4_u8
}

/// The function `reachable` for one automaton. The pseudocode is on its [`Recursion`] impl below.
pub(crate) struct Reachable<A = Automaton> {
    /// The automaton, as a 2NFA.
    automaton: A,
}

/// A node of the computation graph: a state, and a position of ⊢w⊣.
type ReachableNode = (State, usize);

/// What stands for a state in the accepting node. Only that node is at position m + 2, so any fixed
/// state will do.
const STATE_OF_ACCEPTING_NODE: State = 0;

/// The call `reachable(p, i, q, j, T)`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct ReachableCall {
    /// The node (p, i), where the path starts.
    from: ReachableNode,
    /// The node (q, j), where the path ends.
    to: ReachableNode,
    /// T, the most moves that the path may have.
    t: usize,
    /// Whether this is the second of its caller's two calls for a midpoint, which tells the caller
    /// whether the midpoint is `from` or `to`. The paper has no such bit, and cannot do without it:
    /// for even T, the first call for the midpoint (q, j) equals the second call for (p, i).
    second: bool,
}

impl ReachableCall {
    /// The call for the part of the path up to `midpoint`.
    fn first_half(self, midpoint: ReachableNode) -> ReachableCall {
        ReachableCall { from: self.from, to: midpoint, t: self.t / 2, second: false }
    }

    /// The call for the part of the path from `midpoint` on.
    fn second_half(self, midpoint: ReachableNode) -> ReachableCall {
        ReachableCall { from: midpoint, to: self.to, t: self.t.div_ceil(2), second: true }
    }
}

impl fmt::Display for ReachableCall {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let ReachableCall { from: (p, i), to: (q, j), t, .. } = self;
        write!(f, "({p},{i},{q},{j},{t})")
    }
}

/// `reachable` asks whether at most T moves lead from the node (p, i) to the node (q, j):
///
/// ```text
///    to decide the word:
/// 1      ask for a path of at most K moves from (q₀, 0) to the accepting node
///
///    to ask for a path of at most T moves from (p, i) to (q, j):
/// 2      if the two nodes are the same, answer yes
/// 3      if T is 1 and the positions i and j are not neighbours, answer no
/// 4      if T is 1, look at the symbol at position i, and
/// 5          answer whether p has a move on it that leads to (q, j)
/// 6      take each midpoint (r, l) in turn, by r and then by l from 0 to m + 1:
/// 7          ask for a path of at most ⌊T/2⌋ moves from (p, i) to (r, l)
/// 8          if there is one, ask for a path of at most ⌈T/2⌉ moves from (r, l) to (q, j)
/// 9          if there is that one too, answer yes
/// 10     when no midpoint is left, answer no
/// ```
///
/// The paper also has a line for T = 0. It is never reached, since T starts at K and only a T above
/// 1 is halved.
impl<A: AutomatonQueries> Recursion for Reachable<A> {
    type Call = ReachableCall;

    /// A *record* is the arguments of one call on the stack. The stack is ⌈log K⌉ deep. The
    /// function gets only words with log n < m < n², and those have n < 2ᵐ and m ≥ 2. So
    /// K = n(m + 2) + 1 ≤ 4ᵐ, and 2m records are enough.
    const RECORDS_PER_CELL: usize = 2;

    /// Each field of a call, with the most values that it takes.
    ///
    /// Since m < n², a position is from 0 to n² + 1, and T is from 1 to K ≤ n(n² + 1) + 1.
    const FIELDS: &[SizeFactor] = &[
        ("values of p", || N),
        ("values of i", || N * N + 2),
        ("values of q", || N),
        ("values of j", || N * N + 2),
        ("values of T", || N * (N * N + 1) + 1),
        ("kinds of call", || Poly::constant(2)),
    ];

    /// The function gets only words that are shorter than this.
    fn length_limit() -> Poly {
        N * N
    }

    /// Line 1.
    fn root(&self, m: usize) -> CallOrReturn<ReachableCall> {
        CallOrReturn::Calls(ReachableCall {
            from: (self.automaton.initial(), 0),
            to: (STATE_OF_ACCEPTING_NODE, m + 2),
            t: nodes(self.automaton.n(), m),
            second: false,
        })
    }

    /// Lines 2 to 4, and line 7 for the first midpoint.
    fn enter(&self, call: ReachableCall) -> CallStart<ReachableCall> {
        if call.from == call.to {
            return CallStart::Returns(true);
        }
        let ReachableCall { from: (_, i), to: (_, j), t, .. } = call;
        if t == 1 {
            let are_neighbours = i.abs_diff(j) == 1;
            return if are_neighbours { CallStart::Reads(i) } else { CallStart::Returns(false) };
        }
        let first_midpoint = (0, 0);
        CallStart::Calls(call.first_half(first_midpoint))
    }

    /// Line 5.
    fn read(&self, call: ReachableCall, scanned: Scanned) -> bool {
        let ReachableCall { from: (p, i), to: (q, j), .. } = call;
        let direction = if j < i { Direction::Left } else { Direction::Right };
        // Any move off ⊣ leads to the accepting node, whichever state it enters.
        let is_to_accepting_node = scanned == Scanned::RightMarker && direction == Direction::Right;
        let mut targets = self.automaton.targets(p, scanned, direction);
        targets.any(|target| is_to_accepting_node || target == q)
    }

    /// Lines 8 to 10, and lines 6 and 7 for each later midpoint.
    fn resume(
        &self,
        call: ReachableCall,
        inner: ReachableCall,
        result: bool,
        m: usize,
    ) -> CallOrReturn<ReachableCall> {
        // The midpoint is not stored. It is the end of the first half, and the start of the second.
        let was_second = inner.second;
        let (r, l) = if was_second { inner.from } else { inner.to };

        if result && was_second {
            CallOrReturn::Returns(true)
        } else if result {
            CallOrReturn::Calls(call.second_half((r, l)))
        } else if l <= m {
            CallOrReturn::Calls(call.first_half((r, l + 1)))
        } else if r + 1 < self.automaton.n() {
            CallOrReturn::Calls(call.first_half((r + 1, 0)))
        } else {
            CallOrReturn::Returns(false)
        }
    }

    fn field_values(call: ReachableCall) -> impl IntoIterator<Item = usize> {
        let ReachableCall { from: (p, i), to: (q, j), t, second } = call;
        [p, i, q, j, t, second.into()]
    }
}

/// `call` and `record` translate for the check of the proof, one call at a time. A [`CallRecord`]
/// is the form of a call that this function shares with Section 5's.
impl<A: AutomatonQueries> ReachabilityRecursion for Reachable<A> {
    type Automaton = A;

    const IS_TWO_WAY: bool = true;

    fn machine(automaton: &A) -> StackMachine<Self> {
        StackMachine {
            function: Reachable { automaton: automaton.to_two_way() },
            length_limit: Self::lengths(automaton.n()).end,
        }
    }

    fn lengths(n: usize) -> Range<usize> {
        least_length_above_log(n)..n * n
    }

    fn call(&self, CallRecord { from, to, span, second }: CallRecord) -> ReachableCall {
        ReachableCall { from: node_in_call(from), to: node_in_call(to), t: span, second }
    }

    fn record(&self, ReachableCall { from, to, t, second }: ReachableCall, m: usize) -> CallRecord {
        CallRecord { from: node_in_record(from, m), to: node_in_record(to, m), span: t, second }
    }
}

/// A node of a [`CallRecord`], in the form that a [`ReachableCall`] holds.
fn node_in_call((state, position): ComputationNode) -> ReachableNode {
    (state.unwrap_or(STATE_OF_ACCEPTING_NODE), position)
}

/// A node of a [`ReachableCall`] on a word of length `m`, in the form that a [`CallRecord`] holds.
/// The accepting node has no state there.
fn node_in_record((state, position): ReachableNode, m: usize) -> ComputationNode {
    if position == m + 2 { (None, position) } else { (Some(state), position) }
}
