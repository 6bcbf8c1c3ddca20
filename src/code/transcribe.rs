//! Symbol numbers to letter indices and back.

use super::tree::{NodeId, ROOT, Tree};
use crate::{Error, Result, WordFault, alphabet::Letters};

pub(super) fn encode(tree: &Tree, letters: &Letters, symbols: &[usize]) -> Result<Vec<u32>> {
    let mut written = Vec::new();
    for (position, &symbol) in symbols.iter().enumerate() {
        if symbol >= tree.symbols() {
            return Err(Error::Word { position, fault: WordFault::UnknownSymbol(symbol) });
        }
        written.extend(tree.word(symbol).into_iter().map(|rank| letters.index(rank)));
    }
    Ok(written)
}

/// A tree as it is read, from the root down.
#[derive(Clone)]
pub(super) struct Reader {
    /// Sorted, so that each node's edges lie together, by letter.
    edges: Vec<Edge>,
    /// Where each node's edges start, and the last one's end.
    starts: Vec<u32>,
    /// By node.
    symbols: Vec<Option<u32>>,
    letter_count: Option<usize>,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Edge {
    parent: NodeId,
    /// Its index, as users know it.
    letter: u32,
    child: NodeId,
}

impl Reader {
    pub fn new(tree: &Tree, letters: &Letters) -> Self {
        let mut edges: Vec<_> = (0..)
            .zip(&tree.nodes)
            .skip(1)
            .map(|(child, node)| Edge {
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
        Self { edges, starts, symbols, letter_count: letters.alphabet().letter_count() }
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
        let [start, end] = [node, node + 1].map(|node| self.starts[node as usize] as usize);
        let edges = &self.edges[start..end];
        let found = edges.binary_search_by_key(&letter, |edge| edge.letter);
        found.map(|at| edges[at].child).map_err(|_| WordFault::DeadEnd(letter))
    }
}
