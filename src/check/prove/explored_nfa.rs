//! A machine as an NFA over its input letters, built as far as the search asks for it.
//!
//! Each [`Method`] cuts the machine's run into pieces, one for each letter. It may have to guess what
//! the rest of the word will make the machine do, which is why the NFA is nondeterministic. But the
//! machine is deterministic, so on each word exactly one path makes no wrong guess. That path is the
//! run: it ends in the run's [`RunEnd`], and its edges count the run's [`Visits`].

use std::hash::Hash;
use std::ops::Range;

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::meter::{ProofBudgetMeter, ProofLimit};
use crate::model::Letter;

/// How a run ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum NfaRunEnd {
    Halted {
        accepted: bool,
    },
    /// It broke a rule or a claim, or went past a limit of the method. An ordinary run tells which.
    NeedsConfirming,
}

/// The steps taken on one edge, by cell.
#[derive(Clone, Debug, Default)]
pub(super) struct EdgeVisits {
    /// For cells that other edges visit too. `counts[0]` is for the cell `first` places right of the
    /// one that this edge reads.
    pub first_offset: i32,
    pub counts: Box<[u64]>,
    /// The most on any cell that no other edge visits.
    pub unshared: u64,
}

impl EdgeVisits {
    pub fn offsets(&self) -> Range<i32> {
        self.first_offset..self.first_offset + self.counts.len() as i32
    }

    pub fn at(&self, offset: i32) -> u64 {
        let index = usize::try_from(offset - self.first_offset).ok();
        index.and_then(|index| self.counts.get(index)).copied().unwrap_or(0)
    }
}

/// The nodes that come next, one for each guess.
pub(super) type Successors<N> = Result<Vec<(N, EdgeVisits)>, ProofLimit>;
/// What happens if the word ends here, or `None` if some guess was that it does not.
pub(super) type EndOfWordResult = Option<(NfaRunEnd, EdgeVisits)>;

/// A way to see a machine as such an NFA.
pub(super) trait NfaMethod {
    type Node: Eq + Hash;

    /// The nodes before the first letter.
    fn start(&mut self, meter: &mut ProofBudgetMeter) -> Successors<Self::Node>;

    fn follow(
        &mut self,
        node: &Self::Node,
        letter: Letter,
        meter: &mut ProofBudgetMeter,
    ) -> Successors<Self::Node>;

    fn finish(
        &mut self,
        node: &Self::Node,
        meter: &mut ProofBudgetMeter,
    ) -> Result<EndOfWordResult, ProofLimit>;

    /// The bytes that `node` points to, and those that the method itself holds.
    fn bytes_of(node: &Self::Node) -> usize;
    fn memory(&self) -> usize;
}

pub(super) struct Edge {
    pub target: usize,
    pub visits: EdgeVisits,
}

/// The part of the NFA that has been explored. Nodes are numbered as they are met.
pub(super) struct ExploredNfa<M: NfaMethod> {
    pub method: M,
    pub letters: usize,
    nodes: IndexSet<M::Node, FxBuildHasher>,
    edges: Vec<Edge>,
    /// Which edges lead into the first nodes, and which leave each node on each letter.
    initial_edges: Range<usize>,
    leaving: Vec<Option<Range<u32>>>,
    ends: Vec<Option<EndOfWordResult>>,
    bytes: usize,
}

impl<M: NfaMethod> ExploredNfa<M> {
    pub fn new(method: M, letters: usize) -> Self {
        ExploredNfa {
            method,
            letters,
            nodes: IndexSet::default(),
            edges: Vec::new(),
            initial_edges: 0..0,
            leaving: Vec::new(),
            ends: Vec::new(),
            bytes: 0,
        }
    }

    pub fn nodes(&self) -> impl ExactSizeIterator<Item = &M::Node> {
        self.nodes.iter()
    }

    /// An estimate, with room for lists that have just doubled and for counting the visits.
    pub fn memory(&self) -> usize {
        self.bytes + self.method.memory()
    }

    pub fn start(&mut self, meter: &mut ProofBudgetMeter) -> Result<&[Edge], ProofLimit> {
        let successors = self.method.start(meter)?;
        self.initial_edges = self.add(successors);
        Ok(self.initial_edges())
    }

    pub fn follow(
        &mut self,
        node: usize,
        letter: Letter,
        meter: &mut ProofBudgetMeter,
    ) -> Result<&[Edge], ProofLimit> {
        let slot = node * self.letters + letter;
        if self.leaving[slot].is_none() {
            let successors = self.method.follow(&self.nodes[node], letter, meter)?;
            let added = self.add(successors);
            self.leaving[slot] = Some(added.start as u32..added.end as u32);
        }
        Ok(self.known_edges(node, letter))
    }

    pub fn finish(
        &mut self,
        node: usize,
        meter: &mut ProofBudgetMeter,
    ) -> Result<Option<NfaRunEnd>, ProofLimit> {
        if self.ends[node].is_none() {
            let end = self.method.finish(&self.nodes[node], meter)?;
            self.bytes += end.as_ref().map_or(0, |(_, visits)| 8 * visits.counts.len());
            self.ends[node] = Some(end);
        }
        Ok(self.known_end(node).map(|(outcome, _)| *outcome))
    }

    pub fn initial_edges(&self) -> &[Edge] {
        &self.edges[self.initial_edges.clone()]
    }

    /// None, if they have not been followed.
    pub fn known_edges(&self, node: usize, letter: Letter) -> &[Edge] {
        let range = self.leaving[node * self.letters + letter].clone().unwrap_or_default();
        &self.edges[range.start as usize..range.end as usize]
    }

    pub fn known_end(&self, node: usize) -> Option<&(NfaRunEnd, EdgeVisits)> {
        self.ends[node].as_ref()?.as_ref()
    }

    fn add(&mut self, successors: Vec<(M::Node, EdgeVisits)>) -> Range<usize> {
        let first = self.edges.len();
        for (node, visits) in successors {
            let own_bytes = M::bytes_of(&node);
            let (target, is_new) = self.nodes.insert_full(node);
            if is_new {
                self.leaving.resize(self.nodes.len() * self.letters, None);
                self.ends.push(None);
                self.bytes += own_bytes + 2 * size_of::<M::Node>() + 24 * self.letters + 200;
            }
            self.bytes += 8 * visits.counts.len() + 120;
            self.edges.push(Edge { target, visits });
        }
        first..self.edges.len()
    }
}
