//! A code as a tree. It can be as deep as it has leaves, so nothing here recurses.

use std::collections::{HashMap, hash_map::Entry};

use super::ranked::Weight;
use crate::alphabet::Ticks;

pub(crate) type NodeId = u32;
pub(super) const ROOT: NodeId = 0;

#[derive(Clone, Copy)]
pub(super) struct TreeNode {
    pub parent: NodeId,
    /// The rank of the letter that leads here.
    pub letter: u32,
}

#[derive(Clone)]
pub(crate) struct Tree {
    /// Parents come before their children.
    pub(super) nodes: Vec<TreeNode>,
    /// By symbol.
    pub(super) leaves: Vec<NodeId>,
}

impl Tree {
    /// Every symbol starts at the root, which is a whole code if there is only one.
    pub fn new(symbols: usize) -> Self {
        let mut nodes = Vec::with_capacity(2 * symbols);
        nodes.push(TreeNode { parent: ROOT, letter: 0 });
        Self { nodes, leaves: vec![ROOT; symbols] }
    }

    pub fn symbols(&self) -> usize {
        self.leaves.len()
    }

    pub(super) fn add(&mut self, parent: NodeId, letter: u32) -> NodeId {
        self.nodes.push(TreeNode { parent, letter });
        self.nodes.len() as NodeId - 1
    }

    pub(super) fn add_leaf(&mut self, parent: NodeId, letter: u32, symbol: usize) {
        self.leaves[symbol] = self.add(parent, letter);
    }

    /// The ranks of the letters of a symbol's word.
    pub fn word(&self, symbol: usize) -> Vec<u32> {
        let (mut word, mut at) = (Vec::with_capacity(16), self.leaves[symbol]);
        while at != ROOT {
            let node = self.nodes[at as usize];
            word.push(node.letter);
            at = node.parent;
        }
        word.reverse();
        word
    }

    /// By symbol: what `add_letter` makes of its word's ranks. Shared beginnings are folded once.
    pub fn fold_words<T: Copy>(&self, empty: T, mut add_letter: impl FnMut(T, u32) -> T) -> Vec<T> {
        let mut folded = vec![empty; self.nodes.len()];
        for (at, node) in self.nodes.iter().enumerate().skip(1) {
            folded[at] = add_letter(folded[node.parent as usize], node.letter);
        }
        self.leaves.iter().map(|&leaf| folded[leaf as usize]).collect()
    }

    fn node_costs(&self, letter_costs: &[Ticks]) -> Vec<Ticks> {
        let mut costs: Vec<Ticks> = Vec::with_capacity(self.nodes.len());
        costs.push(0);
        for node in &self.nodes[1..] {
            let (above, letter) = (costs[node.parent as usize], letter_costs[node.letter as usize]);
            costs.push(above.saturating_add(letter));
        }
        costs
    }

    /// By symbol.
    pub fn word_costs(&self, letter_costs: &[Ticks]) -> Vec<Ticks> {
        let costs = self.node_costs(letter_costs);
        self.leaves.iter().map(|&leaf| costs[leaf as usize]).collect()
    }

    /// The costs of the nodes that are neither root nor leaf, ascending.
    pub fn inner_costs(&self, letter_costs: &[Ticks]) -> Vec<Ticks> {
        let mut costs = self.node_costs(letter_costs);
        self.leaves.iter().for_each(|&leaf| costs[leaf as usize] = 0);
        costs.retain(|&cost| cost > 0);
        costs.sort_unstable();
        costs
    }

    pub fn cost(&self, weights: impl Iterator<Item = Weight>, letter_costs: &[Ticks]) -> u128 {
        total_cost(weights, &self.word_costs(letter_costs))
    }

    /// Hangs `branch` on a symbol's leaf. The symbol moves to the branch's first leaf, and the
    /// branch's other symbols are numbered after all of this tree's.
    pub fn graft(&mut self, symbol: usize, branch: &Self) {
        let (joint, offset) = (self.leaves[symbol], self.nodes.len() as NodeId - 1);
        let moved = |node: NodeId| if node == ROOT { joint } else { node + offset };
        let nodes =
            branch.nodes[1..].iter().map(|&node| TreeNode { parent: moved(node.parent), ..node });
        self.nodes.extend(nodes);
        self.leaves[symbol] = moved(branch.leaves[0]);
        self.leaves.extend(branch.leaves[1..].iter().map(|&leaf| moved(leaf)));
    }

    /// Symbol `i` becomes symbol `numbers[i]`.
    pub fn renumber(&mut self, numbers: &[u32]) {
        let mut leaves = vec![ROOT; self.leaves.len()];
        numbers.iter().zip(&self.leaves).for_each(|(&to, &leaf)| leaves[to as usize] = leaf);
        self.leaves = leaves;
    }
}

/// Saturates, so that no tree is so poor as to look cheap.
pub(super) fn total_cost(weights: impl Iterator<Item = Weight>, word_costs: &[Ticks]) -> u128 {
    let costs = weights.zip(word_costs).map(|(weight, &cost)| weight.saturating_mul(cost.into()));
    costs.fold(0, u128::saturating_add)
}

/// Builds a tree from words that someone else chose, checking that they are prefix-free.
pub(crate) struct Trie {
    tree: Tree,
    /// Each child, and whether it is a leaf.
    children: HashMap<(NodeId, u32), (NodeId, bool)>,
}

impl Trie {
    pub fn new() -> Self {
        Self { tree: Tree::new(0), children: HashMap::new() }
    }

    /// Adds the next symbol's word. False if it is empty, or begins or is begun by another.
    pub fn insert(&mut self, word: &[u32]) -> bool {
        let mut at = ROOT;
        for (position, &letter) in word.iter().enumerate() {
            let is_leaf = position + 1 == word.len();
            at = match self.children.entry((at, letter)) {
                Entry::Occupied(child) if is_leaf || child.get().1 => return false,
                Entry::Occupied(child) => child.get().0,
                Entry::Vacant(child) => child.insert((self.tree.add(at, letter), is_leaf)).0,
            };
        }
        self.tree.leaves.push(at);
        at != ROOT
    }

    pub fn node_count(&self) -> usize {
        self.tree.nodes.len()
    }

    pub fn into_tree(self) -> Tree {
        self.tree
    }
}
