//! The cheapest code, and the proof that it is.
//!
//! Costs are put on a [`grid`] of whole levels. The [`relaxation`] gives a node of each level a
//! price, the [`prices`] bound what finishing a partial tree must cost, and the [`search`] grows
//! trees level by level, dropping those that cannot beat the best so far. docs/algorithms.md has
//! the argument.

mod advice;
mod budget;
mod frontier;
mod grid;
mod polish;
mod prices;
mod relaxation;
mod search;

use self::{advice::Advice, budget::Budget, grid::Grid, prices::Masses, search::Search};
use super::{effort::Effort, huffman, ranked::Ranked, split, tree::Tree};
use crate::alphabet::{Letters, Ticks};

/// A search on rounded costs proves nothing, so it stops once it has a good code.
const ROUNDED_WIDTH: usize = 64;
/// Narrower passes than this cost less than solving the relaxation again.
const REPRICING_WIDTH: usize = 16;
/// A proof is rare beyond this many symbols, and the first codes found are already very close.
const MANY_SYMBOLS: usize = 20_000;

/// The best code found, and a cost below which there is none.
pub(super) fn build(
    letters: &Letters,
    weights: &Ranked,
    lower_bound: u128,
    effort: Effort,
) -> (Tree, u128) {
    if weights.len() == 1 {
        return (Tree::new(1), lower_bound);
    }
    let costs = &letters.costs()[..weights.len().min(letters.costs().len())];
    if costs.first() == costs.last() {
        let tree = huffman::build(costs.len(), weights);
        let cost = tree.cost(weights.weights(), costs);
        return (tree, cost);
    }

    let tree = split::golin_li(letters, weights);
    let mut best =
        Best { cost: tree.cost(weights.weights(), costs), tree, lower_bound, costs, weights };
    let mut budget = Budget(effort.steps() / if weights.len() > MANY_SYMBOLS { 32 } else { 1 });
    for grid in Grid::plan(costs, weights, &best.tree) {
        if !best.is_proved() {
            best.search(grid, &mut budget);
        }
    }
    if !best.is_proved() {
        best.offer(best.tree.clone());
    }
    (best.tree, best.lower_bound)
}

/// The best code and the best lower bound so far.
struct Best<'a> {
    tree: Tree,
    lower_bound: u128,
    cost: u128,
    costs: &'a [Ticks],
    weights: &'a Ranked,
}

impl Best<'_> {
    fn is_proved(&self) -> bool {
        self.lower_bound >= self.cost
    }

    fn offer(&mut self, tree: Tree) {
        let tree = polish::polish(tree, self.costs, self.weights);
        let cost = tree.cost(self.weights.weights(), self.costs);
        if cost < self.cost {
            (self.tree, self.cost) = (tree, cost);
        }
    }

    /// Searches with ever wider beams, until one proves its result or the budget is spent.
    fn search(&mut self, mut grid: Grid, budget: &mut Budget) {
        let masses = Masses::new(self.weights);
        let mut ceiling = self.tree.cost(self.weights.weights(), &grid.costs);
        let mut advice = Advice::new(&grid, &masses, &self.tree, budget);
        if advice.placed.is_empty() {
            // Without the relaxation's prices, long searches seldom end in a proof.
            budget.0 /= 4;
        }
        let mut found = None;
        let mut width = 4;
        while !budget.is_spent() && (grid.is_exact || width <= ROUNDED_WIDTH) {
            let outcome =
                Search::new(&grid, self.weights, &mut advice, budget, width, ceiling).run();
            ceiling = outcome.ceiling;

            found = outcome.levels.or(found);
            self.lower_bound = self.lower_bound.max(grid.in_ticks(outcome.floor));
            if outcome.floor >= ceiling || outcome.gave_up {
                break;
            }
            if outcome.wants_depth && grid.deepen() {
                advice = Advice::new(&grid, &masses, &self.tree, budget);
                continue;
            }
            if let Some(fork) = outcome.fork.filter(|_| width >= REPRICING_WIDTH && grid.is_exact) {
                advice.price_from(&fork, budget);
            }
            width *= 4;
        }
        drop(advice);
        drop(masses);
        if let Some(tree) = found.and_then(|levels| grid.tree(&levels, self.weights.len())) {
            self.offer(tree);
        }
    }
}
