//! Sets of trees, and the limits that their counts keep on an exact grid.
//!
//! Only *tidy* trees are considered: each inner node has two children in use, and the symbols have
//! the shallowest of the other nodes. Among the best trees, one with the fewest nodes is tidy.

use super::{
    grid::DepthGrid,
    problem::Problem,
    relaxation::{ByVariable, Parts, Relaxation},
    simplex::WholeRange,
};
use crate::code::ranked::partition_point;

/// A number that every tree has.
#[derive(Clone, Copy)]
pub(super) enum Count {
    PlacedBy { level: usize },
    Inner,
}

/// That a count is below a number, or that it is not.
#[derive(Clone, Copy)]
pub(super) struct Condition {
    pub count: Count,
    pub number: u64,
    pub is_below: bool,
}

/// The trees that meet some conditions.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct TreeCase(Option<u32>);

impl TreeCase {
    pub const ALL: Self = Self(None);
}

pub(super) struct Cases<'a> {
    problem: &'a Problem<'a>,
    grid: &'a DepthGrid,
    widest: ByVariable<WholeRange>,
    /// Each is an earlier case and one more condition.
    narrowed: Vec<(TreeCase, Condition)>,
}

impl<'a> Cases<'a> {
    pub fn new(relaxation: &Relaxation<'a>) -> Self {
        let Relaxation { problem, grid, .. } = *relaxation;
        Self { problem, grid, widest: relaxation.tree_limits(), narrowed: Vec::new() }
    }

    pub fn len(&self) -> usize {
        self.narrowed.len()
    }

    /// The trees of a case that meet a condition, and the others.
    pub fn split(&mut self, case: TreeCase, condition: Condition) -> [TreeCase; 2] {
        [condition.is_below, !condition.is_below].map(|is_below| {
            self.narrowed.push((case, Condition { is_below, ..condition }));
            TreeCase(Some(self.narrowed.len() as u32 - 1))
        })
    }

    /// What the variables of a case's trees lie within; `None` if it has no trees.
    pub fn limits(&self, mut case: TreeCase) -> Option<ByVariable<WholeRange>> {
        let mut limits = self.widest.clone();
        let Parts { inner, placed, total, .. } = limits.parts_mut();
        while let TreeCase(Some(at)) = case {
            let (wider, Condition { count, number, is_below }) = self.narrowed[at as usize];
            let span = match count {
                Count::PlacedBy { level } => &mut placed[level],
                Count::Inner => &mut *total,
            };
            if is_below {
                span.high = span.high.min(number.checked_sub(1)?);
            } else {
                span.low = span.low.max(number);
            }
            case = wider;
        }
        self.keep_the_last_two_together(placed);
        keep_what_is_placed(placed);
        self.stop_above_the_last_leaf(inner, placed);
        limits.all.iter().all(|span| span.low <= span.high).then_some(limits)
    }

    /// The deepest leaf has a sibling in use that is at most the widest gap shallower.
    fn keep_the_last_two_together(&self, placed: &mut [WholeRange]) {
        let (Self { problem, grid, .. }, symbols) = (self, self.problem.symbols() as u64);
        let Some(unfinished) = placed.iter().rposition(|span| span.high < symbols) else { return };
        let is_above_both = |at| grid.depth(at) + problem.widest_gap < grid.depth(unfinished + 1);
        let above_both = partition_point(0..unfinished + 1, is_above_both);
        placed[..above_both].iter_mut().for_each(|span| span.high = span.high.min(symbols - 2));
    }

    /// No node branches whose second child would lie below every symbol.
    fn stop_above_the_last_leaf(&self, inner: &mut [WholeRange], placed: &[WholeRange]) {
        let (Self { problem, grid, .. }, symbols) = (self, self.problem.symbols() as u64);
        let Some(last) = placed.iter().position(|span| span.low >= symbols) else { return };
        let may_branch = |at| grid.depth(at) + problem.costs[1] <= grid.depth(last);
        inner[partition_point(0..last, may_branch)..].iter_mut().for_each(|span| span.high = 0);
    }
}

fn keep_what_is_placed(placed: &mut [WholeRange]) {
    for level in 1..placed.len() {
        placed[level].low = placed[level].low.max(placed[level - 1].low);
    }
    for level in (1..placed.len()).rev() {
        placed[level - 1].high = placed[level - 1].high.min(placed[level].high);
    }
}
