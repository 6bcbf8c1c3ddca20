//! What steers a search: prices that bound it, and a fractional tree to follow when they tie.

use super::{
    budget::Budget,
    frontier::Frontier,
    grid::Grid,
    prices::{Market, Masses},
    relaxation,
};
use crate::{
    alphabet::{CostClass, capacity_of},
    code::tree::Tree,
};

pub(super) const MAX_MARKETS: usize = 6;

pub(super) struct Advice<'m> {
    pub markets: Vec<Market<'m>>,
    /// How many symbols the latest relaxation has placed by each level; empty if there is none.
    pub placed: Vec<usize>,
    classes: Vec<CostClass>,
    masses: &'m Masses<'m>,
    guess: Vec<f64>,
}

impl<'m> Advice<'m> {
    pub fn new(grid: &Grid, masses: &'m Masses<'m>, known: &Tree, budget: &mut Budget) -> Self {
        let classes = grid.classes();
        let decay = (-capacity_of(&classes)).exp2();
        let mut levels = known.word_costs(&grid.costs);
        levels.sort_unstable();
        let mut advice = Self {
            markets: vec![Market::geometric(decay, grid.horizon, &classes, masses)],
            placed: Vec::new(),
            guess: relaxation::guess(&levels, masses.weights, decay, grid.horizon),
            classes,
            masses,
        };
        advice.price_from(&Frontier::root(), budget);
        advice
    }

    /// Adds the prices that are best for one partial tree, and so are good for those like it.
    ///
    /// Near the root the relaxation splits nodes that are too large to split, and its prices
    /// further down suffer for it. Starting below the choices that are already clear mends that.
    pub fn price_from(&mut self, frontier: &Frontier, budget: &mut Budget) {
        if self.markets.len() < MAX_MARKETS
            && let Some(relaxed) =
                relaxation::solve(&self.classes, self.masses.weights, frontier, &self.guess, budget)
        {
            self.markets.push(Market::new(relaxed.prices, &self.classes, self.masses));
            self.placed = relaxed.placed;
        }
    }
}
