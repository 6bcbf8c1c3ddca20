//! The best code and the best lower bound so far. Neither ever gets worse.

use super::{
    budget::{Budget, Spent},
    polish::polish,
    problem::Problem,
};
use crate::code::tree::Tree;

/// Steps for each symbol to grow a tree, polish it and find its cost.
const OFFER_STEPS: u64 = 24;

/// Costs are in the problem's units.
pub(super) struct Best<'a> {
    problem: &'a Problem<'a>,
    tree: Tree,
    cost: u128,
    lower_bound: u128,
}

impl<'a> Best<'a> {
    pub fn new(problem: &'a Problem<'a>, tree: Tree, lower_bound: u128) -> Self {
        Self { problem, cost: problem.cost(&tree), tree, lower_bound }
    }

    pub fn problem(&self) -> &'a Problem<'a> {
        self.problem
    }

    pub fn tree(&self) -> &Tree {
        &self.tree
    }

    pub fn cost(&self) -> u128 {
        self.cost
    }

    pub fn lower_bound(&self) -> u128 {
        self.lower_bound
    }

    pub fn is_proved(&self) -> bool {
        self.lower_bound >= self.cost
    }

    pub fn into_tree(self) -> Tree {
        self.tree
    }

    /// Notes that no code cheaper than the best so far costs less than `floor`.
    pub fn raise(&mut self, floor: u128) {
        self.lower_bound = self.lower_bound.max(floor.min(self.cost));
    }

    pub fn offer(&mut self, tree: Tree) {
        let tree = polish(tree, self.problem);
        let cost = self.problem.cost(&tree);
        if cost < self.cost {
            (self.tree, self.cost) = (tree, cost);
        }
    }

    /// Offers a tree, if growing one succeeded, and pays for the growing too.
    pub fn offer_grown(&mut self, tree: Option<Tree>, budget: &mut Budget) -> Result<(), Spent> {
        if let Some(tree) = tree {
            self.offer(tree);
        }
        budget.spend(OFFER_STEPS * self.problem.symbols() as u64)
    }
}
