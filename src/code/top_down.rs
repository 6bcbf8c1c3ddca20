//! A code's tree as it is read and drawn: from the root down, with letters as users number them.

use super::tree::{NodeId, ROOT, Tree};
use crate::{Error, Result, WordFault, alphabet::Letters};

#[derive(Clone)]
pub(crate) struct TopDownTree {
    /// By parent, and then by letter. A node's number is higher than its parent's.
    pub edges: Vec<TreeEdge>,
    /// Where each node's edges start, and the last one's end.
    starts: Vec<u32>,
    /// By node.
    symbols: Vec<Option<u32>>,
    /// By symbol.
    pub leaves: Vec<NodeId>,
    letter_count: Option<usize>,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct TreeEdge {
    pub parent: NodeId,
    /// Its index into [`Alphabet::letters`](crate::Alphabet::letters).
    pub letter: u32,
    pub child: NodeId,
}

impl TopDownTree {
    pub fn new(tree: &Tree, letters: &Letters) -> Self {
        let mut edges: Vec<_> = (0..)
            .zip(&tree.nodes)
            .skip(1)
            .map(|(child, node)| TreeEdge {
                parent: node.parent,
                letter: letters.index(node.letter),
                child,
            })
            .collect();
        edges.sort_unstable();
        let start = |node| edges.partition_point(|edge| edge.parent < node) as u32;
        let starts = (0..=tree.nodes.len() as NodeId).map(start).collect();
        let mut symbols = vec![None; tree.nodes.len()];
        (0..).zip(&tree.leaves).for_each(|(symbol, &leaf)| symbols[leaf as usize] = Some(symbol));
        let letter_count = letters.alphabet().letter_count();
        Self { edges, starts, symbols, leaves: tree.leaves.clone(), letter_count }
    }

    /// The root is node 0.
    pub fn node_count(&self) -> usize {
        self.symbols.len()
    }

    /// The edges to a node's children, by letter.
    pub fn below(&self, node: NodeId) -> &[TreeEdge] {
        let [start, end] = [node, node + 1].map(|node| self.starts[node as usize] as usize);
        &self.edges[start..end]
    }

    /// The edges, a generation at a time. This order depends only on the words.
    pub fn breadth_first(&self) -> Vec<TreeEdge> {
        let mut edges = self.below(ROOT).to_vec();
        for at in 0..self.edges.len() {
            edges.extend(self.below(edges[at].child));
        }
        edges
    }

    /// The number of letters up to the last that is in use.
    pub fn letters_reached(&self) -> usize {
        self.edges.iter().map(|edge| edge.letter as usize + 1).max().unwrap_or(0)
    }

    pub fn decode(&self, letters: &[u32]) -> Result<Vec<usize>> {
        let (mut symbols, mut node, mut word_start) = (Vec::new(), ROOT, 0);
        for (position, &letter) in letters.iter().enumerate() {
            node = self.child(node, letter).map_err(|fault| Error::Word { position, fault })?;
            if let Some(symbol) = self.symbols[node as usize] {
                symbols.push(symbol as usize);
                (node, word_start) = (ROOT, position + 1);
            }
        }
        if node != ROOT {
            return Err(Error::Word { position: word_start, fault: WordFault::Unfinished });
        }
        Ok(symbols)
    }

    fn child(&self, node: NodeId, letter: u32) -> Result<NodeId, WordFault> {
        if self.letter_count.is_some_and(|count| letter as usize >= count) {
            return Err(WordFault::UnknownLetter(letter));
        }
        let edges = self.below(node);
        let found = edges.binary_search_by_key(&letter, |edge| edge.letter);
        found.map(|at| edges[at].child).map_err(|_| WordFault::DeadEnd(letter))
    }
}
