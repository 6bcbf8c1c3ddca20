//! Itai's dynamic program: the cheapest code whose words sort in the symbols' order.

use std::ops::Range;

use super::{
    ranked::Weight,
    tree::{ROOT, Tree},
};
use crate::{Result, Stop, alphabet::Letters, error::at_most};

const MAX_SYMBOLS: u64 = 2048;
/// The time taken grows as letters times symbols cubed; this much takes some seconds.
const MAX_WORK: u64 = 1 << 35;

const IMPOSSIBLE: u128 = u128::MAX / 4;

pub(super) fn build(letters: &Letters, weights: &[Weight]) -> Result<Tree> {
    let ranks = letters.ranks_in_given_order();
    let fits = |n: &u64| n.pow(3) * ranks.len() as u64 <= MAX_WORK;
    let limit = (1..=MAX_SYMBOLS).take_while(fits).count();
    let what = "symbols for the alphabetic builder over this alphabet";
    let count = at_most(what, weights.len() as u64, limit)?;

    let costs = ranks.iter().map(|&rank| letters.costs()[rank as usize].into()).collect();
    let mut program = Program::new(costs, weights);
    for end in 1..=count {
        Stop::check()?;
        program.solve(0..end);
    }

    let mut tree = Tree::new(count);
    let mut todo = vec![(ROOT, 0..count)];
    while let Some((node, symbols)) = todo.pop() {
        if symbols.len() == 1 {
            tree.leaves[symbols.start] = node;
            continue;
        }
        let children = program.children(symbols);
        todo.extend(children.into_iter().map(|(letter, run)| (tree.add(node, ranks[letter]), run)));
    }
    Ok(tree)
}

struct Program {
    /// In the order given.
    costs: Vec<u128>,
    before: Vec<Weight>,
    /// `trees[i][k]`: the least cost of a tree over the `k + 1` symbols from `i`.
    trees: Vec<Vec<u128>>,
    /// `forests[a][i]`: the least cost of hanging the symbols from `i` to the present end under
    /// the letters from `a` on.
    forests: Vec<Vec<u128>>,
}

impl Program {
    fn new(costs: Vec<u128>, weights: &[Weight]) -> Self {
        let count = weights.len();
        Self {
            before: (0..=count).map(|end| weights[..end].iter().sum()).collect(),
            trees: (0..count).map(|start| vec![0; count - start]).collect(),
            forests: vec![vec![IMPOSSIBLE; count]; costs.len() + 1],
            costs,
        }
    }

    /// The cost of hanging a run of symbols under one letter.
    fn child(&self, letter: usize, run: Range<usize>) -> u128 {
        let weight = self.before[run.end] - self.before[run.start];
        self.costs[letter] * weight + self.trees[run.start][run.len() - 1]
    }

    /// The best cost, and cut, when `letter` takes the first part of a run and later ones the rest.
    fn best_cut(&self, letter: usize, run: Range<usize>) -> (u128, usize) {
        let rest = &self.forests[letter + 1];
        let cost = |cut| (self.child(letter, run.start..cut) + rest[cut], cut);
        (run.start + 1..run.end).map(cost).min_by_key(|cut| cut.0).unwrap_or((IMPOSSIBLE, run.end))
    }

    /// Fills in every run that ends where this one does. Runs that end earlier must be done.
    fn solve(&mut self, run: Range<usize>) {
        let letters = 0..self.costs.len();
        for start in run.clone().rev() {
            let split: Vec<_> =
                letters.clone().map(|a| self.best_cut(a, start..run.end).0).collect();
            if run.end - start > 1 {
                self.trees[start][run.end - start - 1] =
                    split.iter().copied().fold(IMPOSSIBLE, u128::min);
            }
            for letter in letters.clone().rev() {
                let (whole, skipped) =
                    (self.child(letter, start..run.end), self.forests[letter + 1][start]);
                self.forests[letter][start] = split[letter].min(whole).min(skipped);
            }
        }
    }

    /// The letters and runs under the root of the best tree for two or more symbols.
    fn children(&mut self, run: Range<usize>) -> Vec<(usize, Range<usize>)> {
        self.solve(run.clone());
        let (mut start, mut target) = (run.start, self.trees[run.start][run.len() - 1]);
        let mut children = Vec::new();
        for letter in 0..self.costs.len() {
            if start > run.start && self.child(letter, start..run.end) == target {
                children.push((letter, start..run.end));
                break;
            }
            let (cost, cut) = self.best_cut(letter, start..run.end);
            if cost == target {
                children.push((letter, start..cut));
                (start, target) = (cut, self.forests[letter + 1][cut]);
            }
        }
        children
    }
}
