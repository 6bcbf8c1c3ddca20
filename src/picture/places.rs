//! Where each node of a tree stands: a row for each leaf, and as far along as it costs.

use crate::code::TopDownTree;

#[derive(Clone, Copy, Default)]
pub(super) struct NodePlace {
    pub cost: f64,
    /// An inner node stands midway between its first child and its last.
    pub row: f64,
}

/// By node. A tree can be as deep as it has leaves, so nothing here recurses.
pub(super) fn places(tree: &TopDownTree, letter_costs: &[f64]) -> Vec<NodePlace> {
    let mut places = vec![NodePlace::default(); tree.node_count()];
    for edge in &tree.edges {
        places[edge.child as usize].cost =
            places[edge.parent as usize].cost + letter_costs[edge.letter as usize];
    }
    let (mut ahead, mut row) = (vec![0], 0.0);
    while let Some(node) = ahead.pop() {
        ahead.extend(tree.below(node).iter().rev().map(|edge| edge.child));
        if tree.below(node).is_empty() {
            places[node as usize].row = row;
            row += 1.0;
        }
    }
    for edges in tree.edges.chunk_by(|a, b| a.parent == b.parent).rev() {
        let [first, last] = [0, edges.len() - 1].map(|at| places[edges[at].child as usize].row);
        places[edges[0].parent as usize].row = first.midpoint(last);
    }
    places
}
