//! Puts the nodes of a graph in the order of a program with nested loops.
//!
//! This is Bourdoncle's *weak topological order*. Each strongly connected component with a cycle is
//! a loop, and one of its nodes is its *head*. Without the edges into the head, the rest of the
//! loop is ordered in the same way. So each edge goes forwards, or else back to the head of a loop
//! that it is in.
//!
//! A symbolic run takes the points in this order. Runs that have parted then meet again before any
//! of them goes on, and each point is worked on once in each turn of its loop.

use petgraph::algo::kosaraju_scc;
use petgraph::graph::DiGraph;

/// One item of the order.
#[derive(Debug, PartialEq, Eq)]
pub(super) enum OrderItem {
    Node(usize),
    /// One *turn* of the loop takes its `head`, and then its `body`.
    Loop {
        head: usize,
        body: Vec<OrderItem>,
    },
}

/// The order of the graph in which node i has an edge to each of `successors[i]`.
///
/// A loop's head is its lowest node. So if the nodes are numbered by their distance from the start,
/// the head is where the loop is first entered.
pub(super) fn order_with_loops(successors: &[Vec<usize>]) -> Vec<OrderItem> {
    let nodes: Vec<_> = (0..successors.len()).collect();
    order_among(&nodes, successors)
}

/// The order of `nodes`, which must be sorted, by the edges between them.
fn order_among(nodes: &[usize], successors: &[Vec<usize>]) -> Vec<OrderItem> {
    let mut graph = DiGraph::<usize, ()>::new();
    let indices: Vec<_> = nodes.iter().map(|&node| graph.add_node(node)).collect();
    for (&node, &index) in nodes.iter().zip(&indices) {
        for successor in &successors[node] {
            if let Ok(position) = nodes.binary_search(successor) {
                graph.add_edge(index, indices[position], ());
            }
        }
    }

    let mut order = Vec::new();
    // The components come last to first.
    for component in kosaraju_scc(&graph).into_iter().rev() {
        let mut members: Vec<_> = component.into_iter().map(|index| graph[index]).collect();
        members.sort_unstable();
        let head = members[0];
        if members.len() == 1 && !successors[head].contains(&head) {
            order.push(OrderItem::Node(head));
        } else {
            order.push(OrderItem::Loop { head, body: order_among(&members[1..], successors) });
        }
    }
    order
}
