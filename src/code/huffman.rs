//! Huffman's algorithm, which is optimal when all letters cost the same.

use super::{
    ranked::{Ranked, Weight, heaviest_first},
    tree::{NodeId, ROOT, Tree, TreeNode},
};
use crate::alphabet::Letters;

/// Needs at least two weights.
pub(super) fn build(letters: usize, weights: &Ranked) -> Tree {
    let merges = (weights.len() - 1).div_ceil(letters - 1);
    let mut tree = Tree::new(weights.len());
    // Merges are numbered backwards, so that the last is the root and parents come first.
    let id = |merge: usize| (merges - 1 - merge) as NodeId;
    tree.nodes.resize(merges, TreeNode { parent: ROOT, letter: 0 });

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
                tree.nodes[id(lightest) as usize] = TreeNode { parent: id(merge), letter };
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

/// The canonical Huffman code over a finite alphabet, or the two cheapest letters of an infinite
/// one. Letters serve as digits in their given order, whatever they cost.
pub(super) fn ignoring_costs(letters: &Letters, weights: &[Weight]) -> Tree {
    let mut digits = letters.ranks_in_given_order();
    digits.truncate(letters.alphabet().letter_count().unwrap_or(2));
    let mut tree = Tree::new(weights.len());
    if weights.len() == 1 {
        tree.add_leaf(ROOT, digits[0], 0);
        return tree;
    }
    let (order, descending) = heaviest_first(weights);
    let (shape, ones) = (build(digits.len(), &Ranked::new(descending)), vec![1; digits.len()]);
    let mut leaves: Vec<_> = shape.word_costs(&ones).into_iter().zip(order).collect();
    leaves.sort_unstable();
    let mut leaves = leaves.into_iter().peekable();
    let mut inner = shape.inner_costs(&ones).into_iter().peekable();

    let (mut parents, mut length) = (vec![ROOT], 0);
    while !parents.is_empty() {
        length += 1;
        let above = std::mem::take(&mut parents);
        for (parent, digit) in above.iter().flat_map(|&id| digits.iter().map(move |&d| (id, d))) {
            if let Some((_, symbol)) = leaves.next_if(|leaf| leaf.0 == length) {
                tree.add_leaf(parent, digit, symbol as usize);
            } else if inner.next_if_eq(&length).is_some() {
                parents.push(tree.add(parent, digit));
            }
        }
    }
    tree
}
