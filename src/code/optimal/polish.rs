//! Cheap improvements to any tree.

use std::cmp::Reverse;

use crate::{
    alphabet::Ticks,
    code::{
        ranked::{Ranked, Weight},
        tree::{NodeId, ROOT, Tree},
    },
};

/// Never raises the cost, and leaves every inner node with at least two children.
pub(super) fn polish(mut tree: Tree, costs: &[Ticks], weights: &Ranked) -> Tree {
    sort_leaves(&mut tree, costs);
    let mut tree = sort_children(tree, weights);
    sort_leaves(&mut tree, costs);
    tree
}

/// Gives the heaviest symbols the cheapest words.
fn sort_leaves(tree: &mut Tree, costs: &[Ticks]) {
    let mut leaves: Vec<_> = tree.word_costs(costs).into_iter().zip(tree.leaves.clone()).collect();
    leaves.sort_unstable();
    tree.leaves = leaves.into_iter().map(|(_, leaf)| leaf).collect();
}

/// Gives each node's heaviest children the cheapest letters, and drops nodes that branch nowhere.
fn sort_children(old: Tree, weights: &Ranked) -> Tree {
    let mut below: Vec<Weight> = vec![0; old.nodes.len()];
    for (&leaf, weight) in old.leaves.iter().zip(weights.weights()) {
        // Doubled, and at least one, so that a weight of zero still marks its branch as in use.
        below[leaf as usize] = (2 * weight).max(1);
    }
    for (id, node) in old.nodes.iter().enumerate().skip(1).rev() {
        below[node.parent as usize] += below[id];
    }
    let parent = |id: NodeId| old.nodes[id as usize].parent;
    let mut in_use: Vec<_> =
        (1..old.nodes.len() as NodeId).filter(|&id| below[id as usize] > 0).collect();
    in_use.sort_unstable_by_key(|&id| (parent(id), Reverse(below[id as usize]), id));
    drop(below);

    let mut new = Tree::new(old.symbols());
    let mut moved = vec![ROOT; old.nodes.len()];
    for children in in_use.chunk_by(|&a, &b| parent(a) == parent(b)) {
        let above = moved[parent(children[0]) as usize];
        for (letter, &child) in (0..).zip(children) {
            moved[child as usize] =
                if children.len() == 1 { above } else { new.add(above, letter) };
        }
    }
    new.leaves = old.leaves.iter().map(|&leaf| moved[leaf as usize]).collect();
    new
}
