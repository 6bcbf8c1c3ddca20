//! The canonical tree: grown one cost at a time, from how the nodes of each cost are used.
//!
//! Nodes of equal cost are interchangeable, so these few numbers fix a code up to that. The search
//! for the optimum finds them, and a stored table holds them.

use std::{cmp::Reverse, collections::BinaryHeap, ops::Range};

use super::tree::{NodeId, ROOT, Tree};
use crate::{
    Result,
    alphabet::{CostClass, Ticks},
    error::invalid,
};

/// The children, all of one cost, of the inner nodes so far.
#[derive(Clone, Copy)]
pub(crate) struct CostLevel {
    pub cost: Ticks,
    pub size: u64,
    /// Groups of nodes visited so far, by which a caller can bound the work.
    pub steps: u64,
}

/// What becomes of a level's nodes: inner nodes first, then leaves. Any others stay unused.
///
/// The first nodes end in the most expensive letters, and so have the fewest. Letting those branch keeps
/// rare words short, which makes decoding by table faster.
pub(crate) struct Uses<'a> {
    pub leaves: &'a [u32],
    pub inner: usize,
}

/// Grows a tree of two or more symbols, asking `decide` about each level until all are placed.
pub(crate) fn grow<'a>(
    classes: &[CostClass],
    symbols: usize,
    mut decide: impl FnMut(CostLevel) -> Result<Uses<'a>>,
) -> Result<Tree> {
    let mut tree = Tree::new(symbols);
    let mut parents: Vec<Range<NodeId>> = Vec::from([Range { start: ROOT, end: ROOT + 1 }]);
    // For each entry of `parents`, its cheapest class of children not yet reached.
    let mut ahead = BinaryHeap::from([Reverse((classes[0].cost, 0, 0))]);
    let (mut placed, mut steps) = (0, 0);
    let mut groups = Vec::new();

    while placed < symbols {
        let &Reverse((cost, ..)) = ahead.peek().ok_or(invalid("the code runs out of words"))?;
        groups.clear();
        while let Some(&Reverse((_, level, class))) = ahead.peek().filter(|next| next.0.0 == cost) {
            ahead.pop();
            groups.push((parents[level].clone(), classes[class]));
            if let Some(next_class) = classes.get(class + 1) {
                let cost = (cost - classes[class].cost).saturating_add(next_class.cost);
                ahead.push(Reverse((cost, level, class + 1)));
            }
        }
        steps += groups.len() as u64;
        let size = groups.iter().map(|(p, class)| p.len() as u64 * u64::from(class.count)).sum();
        let Uses { leaves, inner } = decide(CostLevel { cost, size, steps })?;
        if (leaves.len() + inner) as u64 > size {
            return Err(invalid("the code uses more nodes than a level has"));
        }

        let mut nodes = groups.iter().flat_map(|(parents, class)| {
            let letters = class.first..class.first + class.count;
            parents.clone().flat_map(move |parent| letters.clone().map(move |l| (parent, l)))
        });
        if inner > 0 {
            let first = tree.nodes.len() as NodeId;
            for (parent, letter) in nodes.by_ref().take(inner) {
                tree.add(parent, letter);
            }
            ahead.push(Reverse((cost.saturating_add(classes[0].cost), parents.len(), 0)));
            parents.push(first..first + inner as NodeId);
        }
        for (&symbol, (parent, letter)) in leaves.iter().zip(nodes) {
            tree.add_leaf(parent, letter, symbol as usize);
        }
        placed += leaves.len();
    }
    Ok(tree)
}
