//! Cheap improvements to any tree.

use std::cmp::Reverse;

use super::problem::Problem;
use crate::{
    alphabet::Ticks,
    code::{
        ranked::{Ranked, Weight},
        tree::{NodeId, ROOT, Tree},
    },
};

/// Leaves every inner node with at least two children, and every word within the cap. The cost rises
/// only if a word was beyond that.
pub(super) fn polish(mut tree: Tree, problem: &Problem) -> Tree {
    let Problem { costs, weights, .. } = problem;
    if !problem.allows(&tree) {
        tree = problem.tree_like(tree.word_costs(costs));
    }
    sort_leaves(&mut tree, costs);
    let mut sorted = sort_children(&tree, weights, |weight, _| Reverse(weight));
    if !problem.allows(&sorted) {
        sorted = sort_children(&tree, weights, |_, letter| letter);
    }
    sort_leaves(&mut sorted, costs);
    sorted
}

/// Gives the heaviest symbols the cheapest words.
fn sort_leaves(tree: &mut Tree, costs: &[Ticks]) {
    let mut leaves: Vec<_> = tree.word_costs(costs).into_iter().zip(tree.leaves.clone()).collect();
    leaves.sort_unstable();
    tree.leaves = leaves.into_iter().map(|(_, leaf)| leaf).collect();
}

/// Gives each node's children the cheapest letters, in the order of a key made from their weight and
/// their old letter. Drops nodes that branch nowhere.
fn sort_children<K: Ord>(old: &Tree, weights: &Ranked, key: impl Fn(Weight, u32) -> K) -> Tree {
    let mut below: Vec<Weight> = vec![0; old.nodes.len()];
    for (&leaf, weight) in old.leaves.iter().zip(weights.weights()) {
        // A weight of zero must mark its branch as in use, but all zeros together weigh less than one.
        below[leaf as usize] = (weight * old.symbols() as Weight).max(1);
    }
    for (id, node) in old.nodes.iter().enumerate().skip(1).rev() {
        below[node.parent as usize] += below[id];
    }
    let parent = |id: NodeId| old.nodes[id as usize].parent;
    let mut in_use: Vec<_> =
        (1..old.nodes.len() as NodeId).filter(|&id| below[id as usize] > 0).collect();
    let key = |id: NodeId| key(below[id as usize], old.nodes[id as usize].letter);
    in_use.sort_unstable_by_key(|&id| (parent(id), key(id), id));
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
