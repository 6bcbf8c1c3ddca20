//! Makes suggested prices valid: no node may cost less than its children.

use super::{Market, Outline, PriceStretch, SCALE_OCTAVES};
use crate::code::optimal::{
    grid::{DepthGrid, Open},
    problem::Problem,
};

impl<'a> Market<'a> {
    /// Prices like `earlier` ones, or else those behind the entropy bound, which go with the
    /// room under a node.
    pub fn guess(problem: &'a Problem<'a>, grid: &DepthGrid, earlier: Option<&Outline>) -> Self {
        let nats = problem.capacity * std::f64::consts::LN_2;
        let price = |level| match earlier {
            Some(outline) => outline.price(grid.depth(level)),
            None => problem.tails[0] * problem.share_at(grid.depth(level)) / nats,
        };
        let falls: Vec<_> = (0..grid.levels()).map(|at| price(at) - price(at + 1)).collect();
        Self::new(problem, grid, 0, &falls)
    }

    /// Takes any falls in price from level `first` on as a suggestion, and makes them valid.
    pub fn new(problem: &'a Problem<'a>, grid: &DepthGrid, first: usize, falls: &[f64]) -> Self {
        match problem.cap {
            None => Self::convex(problem, grid, first, falls),
            Some(_) => Self::with_surcharges(problem, grid, first, falls),
        }
    }

    /// Every price is zero.
    fn free(problem: &'a Problem<'a>, grid: &DepthGrid) -> Self {
        let levels = grid.levels();
        let near = problem.classes.partition_point(|class| class.cost < grid.horizon());
        let fineness = problem.symbols().clamp(32, 4096) as f64;
        let scales = 2 * (SCALE_OCTAVES * fineness).sqrt() as usize + 1;
        let beyond =
            PriceStretch { start: grid.horizon(), end: grid.horizon(), ..PriceStretch::default() };
        let terms = levels + problem.classes.len().min(problem.symbols()) + 16;
        Self {
            problem,
            stretches: vec![beyond; levels + 1],
            toll: 0.0,
            margin: 4.0 * f64::EPSILON * terms as f64,
            fineness,
            quotes: std::iter::repeat_with(|| None).take(scales).collect(),
            work: 4 * levels as u64 * (near as u64 + 2),
            bytes: 0,
        }
    }

    /// Where a node would cost less than its children, the slope is raised.
    fn convex(problem: &'a Problem<'a>, grid: &DepthGrid, first: usize, falls: &[f64]) -> Self {
        let (mut market, suggested) =
            (Self::free(problem, grid), convex_slopes(grid, first, falls));
        for level in (0..grid.levels()).rev() {
            let (start, below) = (grid.depth(level), market.stretches[level + 1]);
            let mut children = grid.children(start, problem).peekable();
            // Only the cheapest letter can be shorter than a stretch.
            let inside = children.next_if(|child| child.level as usize == level);
            let others = market.convex_price(children) * (1.0 + market.margin);
            let needed = match inside {
                Some(child) => others / (child.depth - start) as f64,
                None => (others - below.price(below.start)) / grid.step(level) as f64,
            };
            market.stretches[level] = below.preceded(start, suggested[level].max(needed));
        }
        market
    }

    /// The last fall is the toll. Where a node would cost less than its children, its surcharge
    /// makes up the difference.
    fn with_surcharges(
        problem: &'a Problem<'a>,
        grid: &DepthGrid,
        first: usize,
        falls: &[f64],
    ) -> Self {
        let (mut market, last) = (Self::free(problem, grid), grid.levels() - 1);
        market.toll = if falls[last].is_finite() { falls[last].max(0.0) } else { 0.0 };
        let mut suggested = convex_slopes(grid, first, &falls[..last]);
        suggested.push(0.0);
        for level in (0..=last).rev() {
            let stretch = market.stretches[level + 1].preceded(grid.depth(level), suggested[level]);
            market.stretches[level] = stretch;
            let needed = if !grid.is_exact {
                market.surcharge_for_stretch(grid, level)
            } else if grid.can_branch(level, problem) {
                let children: Vec<_> = grid.children(stretch.start, problem).collect();
                market.price_of(&children) * (1.0 + market.margin) - stretch.price(stretch.start)
            } else {
                0.0
            };
            market.stretches[level].surcharge = needed.max(market.toll);
        }
        market
    }

    /// One that is enough for a node at any depth from this level to the next.
    ///
    /// Each child is given the largest surcharge that it can meet. The rest is convex, so it is
    /// greatest at an end. A child on this same level has its parent's surcharge, which leaves the
    /// slope to pay for its siblings.
    fn surcharge_for_stretch(&mut self, grid: &DepthGrid, level: usize) -> f64 {
        let (PriceStretch { start, end, .. }, problem) = (self.stretches[level], self.problem);
        let children = |depth| grid.children(depth, problem);
        let largest = |child: Open| {
            let deepest = grid.open(child.depth + (end - 1 - start), 1).level as usize;
            let met = self.stretches[child.level as usize..=deepest].iter();
            met.map(|stretch| stretch.surcharge).fold(0.0, f64::max) * f64::from(child.count)
        };
        let surcharges: f64 = children(start).map(largest).sum();
        if let Some(inside) = children(start).next().filter(|child| child.level as usize == level) {
            let siblings = self.convex_price(children(start).skip(1))
                + children(start).skip(1).map(largest).sum::<f64>();
            let needed = siblings * (1.0 + self.margin) / (inside.depth - start) as f64;
            self.stretches[level].slope = self.stretches[level].slope.max(needed);
        }
        self.work += 16 * children(start).count() as u64;
        let shortfall = |depth| {
            let children = self.convex_price(children(depth)) + surcharges;
            children * (1.0 + self.margin) - self.stretches[level].price(depth)
        };
        shortfall(start).max(shortfall(end))
    }

    fn convex_price(&self, nodes: impl Iterator<Item = Open>) -> f64 {
        let price = |nodes: Open| self.stretches[nodes.level as usize].price(nodes.depth);
        nodes.map(|nodes| price(nodes) * f64::from(nodes.count)).sum()
    }
}

/// By level, the slopes of the prices' lower convex hull; zero above `first`.
fn convex_slopes(grid: &DepthGrid, first: usize, falls: &[f64]) -> Vec<f64> {
    // Each edge of the hull: its fall, its length in depth, and its number of levels.
    let mut edges: Vec<(f64, f64, usize)> = Vec::new();
    for (level, &fall) in falls.iter().enumerate().skip(first) {
        let mut edge = (if fall.is_finite() { fall } else { 0.0 }, grid.step(level) as f64, 1);
        while let Some(above) = edges.pop_if(|above| above.0 / above.1 < edge.0 / edge.1) {
            edge = (above.0 + edge.0, above.1 + edge.1, above.2 + edge.2);
        }
        edges.push(edge);
    }
    let slopes = edges.iter().flat_map(|edge| std::iter::repeat_n(edge.0 / edge.1, edge.2));
    std::iter::repeat_n(0.0, first).chain(slopes).collect()
}
