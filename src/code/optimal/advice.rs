//! What steers a beam: prices that bound it, and a fractional tree to follow when they tie.

use super::{
    budget::{Budget, Spent},
    grid::Frontier,
    prices::Market,
    relaxation::Relaxation,
};

pub(super) const MAX_MARKETS: usize = 8;

pub(super) struct Advice<'a> {
    pub markets: Vec<Market<'a>>,
    /// By level, how many symbols the latest relaxation has placed.
    pub placed: Vec<usize>,
    relaxation: Relaxation<'a>,
}

impl<'a> Advice<'a> {
    /// The relaxation has been solved for the whole tree.
    pub fn new(relaxation: Relaxation<'a>) -> Self {
        let mut advice = Self { markets: Vec::new(), placed: Vec::new(), relaxation };
        advice.take_prices(0);
        advice
    }

    /// Adds the prices that are best for one partial tree, and so are good for those like it.
    ///
    /// Near the root, fractions of nodes are far from any real tree, which makes the prices further
    /// down poor. Solving again from below the choices that are already clear gives better ones.
    pub fn price_from(
        &mut self,
        frontier: &Frontier,
        ceiling: u128,
        budget: &mut Budget,
    ) -> Result<(), Spent> {
        if self.markets.len() < MAX_MARKETS {
            budget.spend((self.relaxation.grid.levels() as u64).pow(2) / 4)?;
            self.relaxation.start_from(frontier);
            self.relaxation.simplex.solve(2.0 * ceiling as f64, budget)?;
            self.take_prices(frontier.open[0].level as usize);
        }
        Ok(())
    }

    fn take_prices(&mut self, first: usize) {
        let Relaxation { problem, grid, .. } = self.relaxation;
        let placed = self.relaxation.variables().placed;
        let falls: Vec<_> = placed.iter().map(|placed| -placed.dual).collect();
        self.markets.push(Market::new(problem, grid, first, &falls));
        let counts = placed.iter().map(|at| problem.symbols().min(at.value.round() as usize));
        self.placed.truncate(first);
        self.placed.extend(counts.skip(first));
    }
}
