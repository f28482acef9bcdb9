//! Removing the moves that leave the head where it is: ε-moves, and stay moves on a letter.
//!
//! Each state takes over the moves of those that it reaches silently, so no state is added. States on
//! one cycle reach the same ones, and each such group builds on the groups that it leads to. So a long
//! chain costs no more than the moves that come out of it.

use itertools::Itertools;
use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};
use rustc_hash::{FxHashMap, FxHashSet};

use super::limits::check_time;
use super::{FormatError, Limit, Limits};
use crate::model::{Letter, Scanned, State, Transition};

/// A state, with the letter on which it stays or else `None` for ε.
pub(super) type SilentSource = (State, Option<Letter>);

/// The targets of the silent moves from each place.
pub(super) type SilentMoves = FxHashMap<SilentSource, Vec<State>>;

/// What the places of one group can do, at once or after silent moves.
struct SilentClosure {
    /// Their sources are all 0.
    moves: Vec<Transition>,
    is_final: bool,
    is_endless: bool,
}

/// Adds to `moves` and `finals` all that `silent` makes possible. Gives the places that lead to a cycle.
pub(super) fn close(
    silent: SilentMoves,
    moves: &mut Vec<Transition>,
    finals: &mut [bool],
    limits: &Limits,
) -> Result<Vec<SilentSource>, FormatError> {
    moves.sort_unstable();
    moves.dedup();
    let (graph, given) = (graph_of(silent), moves.len());
    // A group comes after all those that it leads to.
    let groups = kosaraju_scc(&graph);
    let mut group_of = vec![0; graph.node_count()];
    let (mut reaches, mut work, mut endless) = (Vec::<SilentClosure>::new(), 0, Vec::new());
    for (number, group) in groups.into_iter().enumerate() {
        group.iter().for_each(|node| group_of[node.index()] = number);
        let onward =
            group.iter().flat_map(|&node| graph.neighbors(node)).map(|next| group_of[next.index()]);
        let onward = onward.unique().filter_map(|next| reaches.get(next)).collect_vec();
        let inherited = onward.iter().map(|reach| reach.moves.len()).sum::<usize>();
        work += inherited;
        check_time(inherited)?;
        limits.check(Limit::Memory, work / 8)?;

        let places = || group.iter().map(|&node| graph[node]);
        let direct = places()
            .flat_map(|place| moves_at(place, &moves[..given]))
            .map(|&t| Transition { from: 0, ..t });
        let all: FxHashSet<_> =
            direct.chain(onward.iter().flat_map(|reach| reach.moves.iter().copied())).collect();
        let is_final = onward.iter().any(|reach| reach.is_final)
            || places().any(|(state, letter)| letter.is_none() && finals[state]);
        let is_endless = group.len() > 1
            || graph.contains_edge(group[0], group[0])
            || onward.iter().any(|reach| reach.is_endless);
        endless.extend(places().filter(|_| is_endless));
        let reach = SilentClosure { moves: all.into_iter().collect(), is_final, is_endless };
        for &node in group.iter().filter(|&&node| graph.neighbors(node).next().is_some()) {
            let (from, _) = graph[node];
            limits.check(Limit::TableSize, moves.len() + reach.moves.len())?;
            check_time(reach.moves.len())?;
            moves.extend(reach.moves.iter().map(|&t| Transition { from, ..t }));
            finals[from] |= is_final;
        }
        reaches.push(reach);
    }
    Ok(endless)
}

fn graph_of(silent: SilentMoves) -> DiGraph<SilentSource, ()> {
    let (mut graph, mut nodes) = (DiGraph::new(), FxHashMap::<SilentSource, NodeIndex>::default());
    for ((from, letter), targets) in silent {
        for to in targets {
            let [from, to] = [from, to].map(|state| {
                *nodes.entry((state, letter)).or_insert_with(|| graph.add_node((state, letter)))
            });
            graph.add_edge(from, to, ());
        }
    }
    graph
}

/// The part of the sorted `moves` that can follow a silent move into this place.
fn moves_at((state, letter): SilentSource, moves: &[Transition]) -> &[Transition] {
    let key = |t: &Transition| (t.from, letter.map(|_| t.read));
    let wanted = (state, letter.map(Scanned::Letter));
    &moves[moves.partition_point(|t| key(t) < wanted)..moves.partition_point(|t| key(t) <= wanted)]
}
