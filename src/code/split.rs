//! The two builders that split by weight: Golin and Li's, and Mehlhorn's.
//!
//! Both lay a node's weights end to end, give letter `m` a bin that is `2^(-c * cost)` of the
//! whole, and put each weight in the bin of its midpoint. They differ in how they then shift
//! weights so that the node has at least two children.

use std::ops::Range;

use super::{
    ranked::{Ranked, partition_point},
    tree::{ROOT, Tree},
};
use crate::alphabet::Letters;

/// A midpoint exactly on an edge belongs to the right-hand bin. Moving edges a little to the left
/// keeps rounding from deciding otherwise.
const TIE_BREAK: f64 = 1.0 - 1e-13;

/// A child: its letter and its weights.
type Bin = (usize, Range<usize>);

/// Golin and Li's CODE: bins are filled from the left, so only the first few letters are touched.
pub(super) fn golin_li(letters: &Letters, weights: &Ranked) -> Tree {
    build(letters, weights, |node, bins| {
        let Range { mut start, end } = node.ranks;
        while start < end {
            // An empty bin takes the next weight. The first may not take them all.
            let last = if bins.is_empty() { end - 1 } else { end };
            let stop = node.end_of_bin(bins.len(), start + 1..last);
            bins.push((bins.len(), start..stop));
            start = stop;
        }
    })
}

/// Mehlhorn's: the heaviest weight goes to the first bin and the lightest to the last.
pub(super) fn mehlhorn(letters: &Letters, weights: &Ranked) -> Tree {
    let last_bin = letters.costs().len() - 1;
    build(letters, weights, |node, bins| {
        let Range { mut start, end } = node.ranks;
        let mut bin = 0;
        while bin < last_bin {
            let stop = node.end_of_bin(bin, start + 1..end - 1);
            bins.push((bin, start..stop));
            start = stop;
            let is_passed = |bin| start == end - 1 || node.midpoint(start) >= node.edge(bin);
            bin = partition_point(bin + 1..last_bin, is_passed);
        }
        bins.push((last_bin, start..end));
    })
}

fn build(letters: &Letters, weights: &Ranked, split: impl Fn(&Splitting, &mut Vec<Bin>)) -> Tree {
    let edges = edges(letters);
    let mut tree = Tree::new(weights.len());
    let (mut todo, mut bins) = (vec![(ROOT, 0..weights.len())], Vec::new());
    while let Some((id, ranks)) = todo.pop() {
        if ranks.len() == 1 {
            tree.leaves[ranks.start] = id;
            continue;
        }
        let doubled_width = 2.0 * weights.sum(ranks.clone()) as f64;
        split(&Splitting { weights, edges: &edges, ranks, doubled_width }, &mut bins);
        todo.extend(bins.drain(..).map(|(letter, ranks)| (tree.add(id, letter as u32), ranks)));
    }
    tree
}

/// The right-hand edge of each bin, as a fraction. The last bin is open, so that rounding cannot
/// lose a weight.
fn edges(letters: &Letters) -> Vec<f64> {
    let capacity = letters.alphabet().capacity_per_tick();
    let mut sum = 0.0;
    let edge = |&cost| {
        sum += (-capacity * cost as f64).exp2();
        sum * TIE_BREAK
    };
    let costs = letters.costs();
    costs[..costs.len() - 1].iter().map(edge).chain([2.0]).collect()
}

/// A node being split. Positions are doubled, so that midpoints are whole.
struct Splitting<'a> {
    weights: &'a Ranked,
    edges: &'a [f64],
    ranks: Range<usize>,
    doubled_width: f64,
}

impl Splitting<'_> {
    fn midpoint(&self, rank: usize) -> u128 {
        2 * self.weights.sum(self.ranks.start..rank) + self.weights.weight(rank)
    }

    fn edge(&self, bin: usize) -> u128 {
        (self.edges[bin] * self.doubled_width).ceil() as u128
    }

    /// The first of `candidates` that lies past a bin, or their end.
    fn end_of_bin(&self, bin: usize, candidates: Range<usize>) -> usize {
        let edge = self.edge(bin);
        partition_point(candidates, |rank| self.midpoint(rank) < edge)
    }
}
