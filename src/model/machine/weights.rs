//! Finding an order on a machine's symbols that every rewrite lowers.
//!
//! A *rewrite* is the pair of the symbol that a row reads and the symbol that it writes. A machine
//! is *weight-reducing* if its symbols can be given weights so that every rewrite lowers the
//! weight. Take the rewrites as the edges of a graph: such weights exist exactly if the graph has
//! no cycle, and a topological sort then finds them.

use std::hash::Hash;

use indexmap::{IndexMap, IndexSet};
use rustc_hash::FxBuildHasher;

/// Gives each symbol in `rewrites` a weight, so that each rewrite `(read, written)` goes from a
/// higher weight to a lower one.
///
/// This is a depth-first search, and a symbol's weight is the number of symbols that the search
/// finished before it. The search keeps its own stack, so a long chain of rewrites is no problem.
///
/// # Errors
/// A cycle of rewrites, as a list of symbols whose last item repeats the first.
pub(crate) fn weights_lowered_by<T: Copy + Eq + Hash>(
    rewrites: impl IntoIterator<Item = (T, T)>,
) -> Result<IndexMap<T, u64, FxBuildHasher>, Vec<T>> {
    // For each symbol, the symbols that it is rewritten to. An edge is removed when it is followed.
    let mut successors = IndexMap::<T, Vec<T>, FxBuildHasher>::default();
    for (read, written) in rewrites {
        successors.entry(read).or_default().push(written);
    }

    let mut weights = IndexMap::default();
    // The stack of the search: each symbol on it is rewritten to the next.
    let mut path = IndexSet::<T, FxBuildHasher>::default();
    let roots: Vec<T> = successors.keys().copied().collect();
    for root in roots {
        if !weights.contains_key(&root) {
            path.insert(root);
        }
        while let Some(&symbol) = path.last() {
            match successors.get_mut(&symbol).and_then(Vec::pop) {
                None => {
                    // Every successor of `symbol` is finished, and so has a lower weight.
                    weights.insert(symbol, weights.len() as u64);
                    path.pop();
                }
                Some(next) if weights.contains_key(&next) => {}
                Some(next) => {
                    let (index, is_new) = path.insert_full(next);
                    if !is_new {
                        return Err(path[index..].iter().copied().chain([next]).collect());
                    }
                }
            }
        }
    }
    Ok(weights)
}
