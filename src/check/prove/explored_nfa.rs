//! A machine seen as an NFA over its input letters. The NFA is built only as far as the prover's
//! search for a failing word asks for it.
//!
//! A *method* of proof, an [`NfaMethod`], cuts the machine's run into pieces, with one piece for
//! each letter of the word. A piece is an edge of the NFA, and a node is what has to be remembered
//! between two letters. The method may have to *guess* what the rest of the word will make the
//! machine do, and then gives one edge for each guess. That is why the NFA is nondeterministic.
//!
//! But the machine is deterministic, so on each word exactly one path makes no wrong guess. That
//! path stands for the run. It ends in the run's [`NfaRunEnd`], and its edges count the run's
//! visits to each cell, as [`EdgeVisits`]. A *visit* is one step taken with the head on that cell.
//!
//! | part of the path | comes from | covers |
//! |---|---|---|
//! | an initial edge | [`NfaMethod::start`] | ⊢, or the blanks left of the word |
//! | an edge for each letter | [`NfaMethod::follow`] | that letter |
//! | the end of the word | [`NfaMethod::finish`] | ⊣, or the blanks right of the word |
//!
//! An [`ExploredNfa`] wraps a method. It numbers the nodes, and remembers each answer.

use std::hash::Hash;
use std::ops::Range;

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::meter::{ProofBudgetMeter, ProofLimit};
use crate::model::{EndlessRun, Letter};

/// How a run ends, as far as a method can tell.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum NfaRunEnd {
    /// The machine halted, and the method saw nothing wrong on the way.
    Halted { accepted: bool },
    /// The run goes on for ever, as a cycle or a drift, and the method saw nothing wrong on the
    /// way.
    Endless(EndlessRun),
    /// The method stopped following the run, because the machine panicked, broke a rule
    /// about rows or a claim, or made more visits or used more blanks than the method follows. Only
    /// a check of the word on the real machine can tell whether it fails.
    NeedsConfirming,
}

/// The visits that the machine makes during one edge, by cell. The default is no visits.
///
/// A cell is named by its *offset*: how many places it lies right of the cell that this edge reads.
/// So a cell on the left has a negative offset, and on the next edge its offset is one lower.
#[derive(Clone, Debug, Default)]
pub(super) struct EdgeVisits {
    /// The offset of the cell that `counts[0]` is for.
    pub first_offset: i32,
    /// The visits to each of some adjacent cells, from left to right. Other edges of the same path
    /// may visit these cells too, so their counts have to be added up along the path.
    pub counts: Box<[u64]>,
    /// The most visits to any one of the cells that no other edge of the path visits. Those cells
    /// are not in `counts`.
    pub unshared: u64,
}

impl EdgeVisits {
    /// The offsets of the cells in `counts`.
    pub fn offsets(&self) -> Range<i32> {
        self.first_offset..self.first_offset + self.counts.len() as i32
    }

    /// The visits to the cell at `offset`, or 0 if that cell is not in `counts`.
    pub fn at(&self, offset: i32) -> u64 {
        let Ok(index) = usize::try_from(offset - self.first_offset) else { return 0 };
        self.counts.get(index).copied().unwrap_or(0)
    }

    /// The bytes that `counts` points to.
    fn heap_bytes(&self) -> usize {
        size_of::<u64>() * self.counts.len()
    }
}

/// The nodes that can come next, one for each guess, each with the visits of the edge to it. The
/// list is empty if an earlier guess has turned out wrong.
pub(super) type Successors<N> = Result<Vec<(N, EdgeVisits)>, ProofLimit>;

/// What is left of a run once its word has ended.
pub(super) struct EndOfWord {
    pub run_end: NfaRunEnd,
    /// The visits that the run still makes.
    pub visits: EdgeVisits,
    /// The blanks that the whole run overwrites. A method counts those only if it is given a bound
    /// on them, and the number is 0 otherwise. It means nothing for a drift.
    pub blanks: u64,
}

impl EndOfWord {
    /// The end of a run that makes no more visits, and whose blanks are of no interest.
    pub fn at_once(run_end: NfaRunEnd) -> Self {
        EndOfWord { run_end, visits: EdgeVisits::default(), blanks: 0 }
    }
}

/// What happens if the word ends at some node. It is `None` if the path to the node made a guess
/// that is wrong for a word that ends there.
pub(super) type EndOfWordResult = Option<EndOfWord>;

/// A way to see a machine as an NFA.
///
/// The soundness of a proof rests on these duties of an implementation:
///
/// - For each word, exactly one path reads the word and leads to a node for which
///   [`finish`](Self::finish) gives `Some`.
/// - If that path ends in [`NfaRunEnd::Halted`], the real run halts with that verdict, breaks no
///   [rule about rows](crate::check::property_checks), and overwrites no more blanks than the
///   machine claims. The path's visits are those of the real run. The rules about rows are the
///   properties that one row can break: `end-markers`, `blank-cells` and `weight-reducing`.
/// - If that path ends in [`NfaRunEnd::Endless`], the real run goes on for ever in that way, and
///   breaks no rule about rows. For a drift, the path's most visits to a cell are those of the
///   whole endless run.
/// - An answer depends only on the node and the letter, and not on the word that led to the node.
///
/// [`NfaRunEnd::NeedsConfirming`] is always sound, since nothing is proved while a word ends that
/// way. The nodes need not be finitely many: the search then runs out of its budget.
///
/// A function that takes a `meter` adds its machine steps to it, which counts them against the
/// proof's budget. It may fail with any [`ProofLimit`], which ends the search.
pub(super) trait NfaMethod {
    /// What has to be remembered between two letters. Equal nodes are merged.
    type Node: Eq + Hash;

    /// The nodes before the first letter.
    fn start(&mut self, meter: &mut ProofBudgetMeter) -> Successors<Self::Node>;

    /// The nodes that come after `node` if the next letter of the word is `letter`.
    fn follow(
        &mut self,
        node: &Self::Node,
        letter: Letter,
        meter: &mut ProofBudgetMeter,
    ) -> Successors<Self::Node>;

    /// What happens if the word ends at `node`.
    fn finish(
        &mut self,
        node: &Self::Node,
        meter: &mut ProofBudgetMeter,
    ) -> Result<EndOfWordResult, ProofLimit>;

    /// About how many bytes it takes to keep `node`, apart from the size of its own type.
    fn bytes_of(node: &Self::Node) -> usize;

    /// About how many bytes the method itself holds, such as in caches.
    fn memory(&self) -> usize;
}

/// An edge of an [`ExploredNfa`].
pub(super) struct Edge {
    /// The number of the node that the edge leads to.
    pub target: usize,
    pub visits: EdgeVisits,
}

/// The part of a method's NFA that has been explored. Nodes are numbered from 0 as they are met.
///
/// [`Self::start`], [`Self::follow`] and [`Self::finish`] explore further, and ask the method if
/// they have to. The functions that take `&self` only look up what is known.
pub(super) struct ExploredNfa<M: NfaMethod> {
    pub method: M,
    /// The size of the alphabet.
    pub letters: usize,
    nodes: IndexSet<M::Node, FxBuildHasher>,
    /// All the edges. Those that came from one answer of the method lie together.
    edges: Vec<Edge>,
    /// Which of `edges` lead into the initial nodes.
    initial_edges: Range<usize>,
    /// Which of `edges` leave a node on a letter, at index `node * letters + letter`. An entry is
    /// `None` until the method has been asked.
    outgoing: Vec<Option<Range<u32>>>,
    /// For each node, what happens if the word ends there. An entry is `None` until the method has
    /// been asked.
    ends: Vec<Option<EndOfWordResult>>,
    /// The estimated memory of the fields above, without the method's.
    bytes: usize,
}

// The estimates of memory. They leave room for lists that have just doubled their capacity, and for
// the tables with which `visits.rs` finds the most visits to a cell, once the search has no node
// left to explore.

/// The bytes for a node, besides those that depend on the node's type or on the alphabet.
const BYTES_PER_NODE: usize = 200;
/// The bytes for one entry of `outgoing`.
const BYTES_PER_NODE_AND_LETTER: usize = 24;
/// The bytes for an edge, besides its counts of visits.
const BYTES_PER_EDGE: usize = 120;

impl<M: NfaMethod> ExploredNfa<M> {
    /// An NFA of which nothing is known yet. Call [`Self::start`] first.
    pub fn new(method: M, letters: usize) -> Self {
        ExploredNfa {
            method,
            letters,
            nodes: IndexSet::default(),
            edges: Vec::new(),
            initial_edges: 0..0,
            outgoing: Vec::new(),
            ends: Vec::new(),
            bytes: 0,
        }
    }

    /// The nodes met so far, in the order of their numbers.
    pub fn nodes(&self) -> impl ExactSizeIterator<Item = &M::Node> {
        self.nodes.iter()
    }

    /// About how many bytes the NFA and its method take.
    pub fn memory(&self) -> usize {
        self.bytes + self.method.memory()
    }

    /// Finds the initial edges, which lead into the *initial nodes*: those before the first letter.
    pub fn start(&mut self, meter: &mut ProofBudgetMeter) -> Result<&[Edge], ProofLimit> {
        let successors = self.method.start(meter)?;
        self.initial_edges = self.add_edges(successors);
        Ok(self.initial_edges())
    }

    /// The edges that leave `node` on `letter`.
    pub fn follow(
        &mut self,
        node: usize,
        letter: Letter,
        meter: &mut ProofBudgetMeter,
    ) -> Result<&[Edge], ProofLimit> {
        let slot = node * self.letters + letter;
        if self.outgoing[slot].is_none() {
            let successors = self.method.follow(&self.nodes[node], letter, meter)?;
            let added = self.add_edges(successors);
            self.outgoing[slot] = Some(added.start as u32..added.end as u32);
        }
        Ok(self.known_edges(node, letter))
    }

    /// How the run ends if the word ends at `node`, or `None` if no word can end there.
    pub fn finish(
        &mut self,
        node: usize,
        meter: &mut ProofBudgetMeter,
    ) -> Result<Option<NfaRunEnd>, ProofLimit> {
        if self.ends[node].is_none() {
            let end = self.method.finish(&self.nodes[node], meter)?;
            if let Some(end) = &end {
                self.bytes += end.visits.heap_bytes();
            }
            self.ends[node] = Some(end);
        }
        Ok(self.known_end(node).map(|end| end.run_end))
    }

    /// The edges that [`Self::start`] found.
    pub fn initial_edges(&self) -> &[Edge] {
        &self.edges[self.initial_edges.clone()]
    }

    /// The edges that leave `node` on `letter`. The slice is empty if [`Self::follow`] has not been
    /// asked for them.
    pub fn known_edges(&self, node: usize, letter: Letter) -> &[Edge] {
        let range = self.outgoing[node * self.letters + letter].clone().unwrap_or_default();
        &self.edges[range.start as usize..range.end as usize]
    }

    /// What happens if the word ends at `node`. It is `None` if no word can end there, and also if
    /// [`Self::finish`] has not been asked.
    pub fn known_end(&self, node: usize) -> Option<&EndOfWord> {
        self.ends[node].as_ref()?.as_ref()
    }

    /// Adds an edge to each of `successors`, and numbers the nodes that are new. Gives the indices
    /// of the added edges.
    fn add_edges(&mut self, successors: Vec<(M::Node, EdgeVisits)>) -> Range<usize> {
        let first = self.edges.len();
        for (node, visits) in successors {
            // The node's own size counts twice, since the set may have just doubled its capacity.
            let node_bytes = M::bytes_of(&node) + 2 * size_of::<M::Node>();
            let (target, is_new) = self.nodes.insert_full(node);
            if is_new {
                self.outgoing.resize(self.nodes.len() * self.letters, None);
                self.ends.push(None);
                self.bytes +=
                    node_bytes + BYTES_PER_NODE_AND_LETTER * self.letters + BYTES_PER_NODE;
            }
            self.bytes += visits.heap_bytes() + BYTES_PER_EDGE;
            self.edges.push(Edge { target, visits });
        }
        first..self.edges.len()
    }
}
