//! Huffman's algorithm, which is optimal when all letters cost the same.

use super::{
    ranked::{Ranked, Weight},
    tree::{Node, NodeId, ROOT, Tree},
};

/// Needs at least two weights.
pub(super) fn build(letters: usize, weights: &Ranked) -> Tree {
    let merges = (weights.len() - 1).div_ceil(letters - 1);
    let mut tree = Tree::new(weights.len());
    // Merges are numbered backwards, so that the last is the root and parents come first.
    let id = |merge: usize| (merges - 1 - merge) as NodeId;
    tree.nodes.resize(merges, Node { parent: ROOT, letter: 0 });

    let mut merged: Vec<Weight> = Vec::with_capacity(merges);
    let (mut unplaced, mut lightest) = (weights.len(), 0);
    for merge in 0..merges {
        // Only the first merge may be short of children.
        let children =
            if merge == 0 { weights.len() - (merges - 1) * (letters - 1) } else { letters };
        let mut sum = 0;
        for letter in (0..children as u32).rev() {
            let is_lighter = |&node: &Weight| unplaced == 0 || node < weights.weight(unplaced - 1);
            if let Some(node) = merged.get(lightest).copied().filter(is_lighter) {
                tree.nodes[id(lightest) as usize] = Node { parent: id(merge), letter };
                sum += node;
                lightest += 1;
            } else {
                unplaced -= 1;
                tree.add_leaf(id(merge), letter, unplaced);
                sum += weights.weight(unplaced);
            }
        }
        merged.push(sum);
    }
    tree
}
