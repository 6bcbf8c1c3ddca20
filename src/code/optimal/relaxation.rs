//! Karp's program, with fractions of nodes allowed.
//!
//! Let `inner[d]` nodes of level `d` branch, and let `placed[d]` be the number of nodes at that
//! level or above that do not. Then
//!
//! ```text
//! placed[d] = 1 + sum over e <= d of inner[e] * (a node's children at level d or above - 1)
//! ```
//!
//! and the cost is the sum over levels of the step to the next, times the weight of all but the
//! `placed[d]` heaviest symbols. The duals of `placed` are the falls in price from level to level.

use super::{
    curve::Curve,
    frontier::Frontier,
    grid::Grid,
    prices::Market,
    problem::Problem,
    simplex::{Simplex, Span, Variable},
    tableau::Tableau,
};

/// Something for each variable of the program.
#[derive(Clone)]
pub(super) struct ByVariable<T> {
    /// In the simplex method's order.
    pub all: Vec<T>,
}

impl<T> ByVariable<T> {
    pub fn new(inner: impl Iterator<Item = T>, placed: impl Iterator<Item = T>, total: T) -> Self {
        Self { all: inner.chain(placed).chain([total]).collect() }
    }

    /// By level for `inner`, by level for `placed`, and for the total of `inner`.
    pub fn parts(&self) -> (&[T], &[T], &T) {
        parts(&self.all)
    }

    pub fn parts_mut(&mut self) -> (&mut [T], &mut [T], &mut T) {
        let levels = self.all.len() / 2;
        let (inner, rest) = self.all.split_at_mut(levels);
        let (placed, total) = rest.split_at_mut(levels);
        (inner, placed, &mut total[0])
    }
}

fn parts<T>(all: &[T]) -> (&[T], &[T], &T) {
    let levels = all.len() / 2;
    (&all[..levels], &all[levels..2 * levels], &all[2 * levels])
}

#[derive(Clone)]
pub(super) struct Relaxation<'a> {
    pub problem: &'a Problem<'a>,
    pub grid: &'a Grid,
    pub simplex: Simplex<'a>,
    /// By level, what `placed` is if no more nodes branch.
    supply: Vec<f64>,
}

impl<'a> Relaxation<'a> {
    /// The program for a whole tree, to be solved starting from some valid prices.
    pub fn new(problem: &'a Problem<'a>, grid: &'a Grid, curve: &'a Curve, start: &Market) -> Self {
        let levels = grid.levels();
        let falls: Vec<_> = start.falls().take(levels).collect();
        let worth = |level| problem.weight_at(grid.depth(level)) / problem.capacity;
        let mut tableau = Tableau::zero(levels + 1, levels);
        let mut arrivals = vec![0.0; levels + 1];
        let inner = (0..levels).map(|level| {
            arrivals[level] = -1.0;
            let children = grid.children(grid.depth(level), problem);
            children.for_each(|child| grid.share_out(child, &mut arrivals));
            let (mut gained, mut dual) = (0.0, 0.0);
            for (below, entry) in tableau.column_mut(level).enumerate().skip(level) {
                gained += std::mem::take(&mut arrivals[below]);
                *entry = if below < levels { gained } else { 1.0 };
                dual += falls.get(below).map_or(0.0, |fall| gained * fall);
            }
            Variable::new(0.0, dual.min(0.0), 0.0, worth(level))
        });
        let placed =
            (0..levels).map(|at| Variable::new(1.0, -falls[at], grid.step(at) as f64, worth(at)));
        let variables = ByVariable::new(inner, placed, Variable::new(0.0, 0.0, 0.0, worth(levels)));
        let simplex = Simplex::new(curve, variables.all, tableau);
        let mut relaxation = Self { problem, grid, simplex, supply: vec![1.0; levels] };
        relaxation.limit(&relaxation.loose_limits());
        relaxation
    }

    /// On an exact grid, the limits that every [tidy](super::cases) tree keeps.
    pub fn tree_limits(&self) -> ByVariable<Span> {
        let mut limits = self.limits_for(self.problem.symbols() as u64 - 1);
        let inner = limits.parts_mut().0.iter_mut().enumerate();
        let too_deep = inner.filter(|&(level, _)| !self.grid.can_branch(level, self.problem));
        too_deep.for_each(|(_, inner)| *inner = Span::only(0));
        limits
    }

    /// Limits that are out of the way. The duals of an answer that meets one are poor prices.
    fn loose_limits(&self) -> ByVariable<Span> {
        self.limits_for(64 * self.problem.symbols() as u64)
    }

    fn limits_for(&self, most_inner: u64) -> ByVariable<Span> {
        let (levels, total) = (self.grid.levels(), Span::up_to(most_inner));
        let inner = (0..levels).map(|level| if level == 0 { Span::only(1) } else { total });
        let placed = Span::up_to(1 + most_inner * (self.problem.costs.len() as u64 - 1));
        ByVariable::new(inner, std::iter::repeat_n(placed, levels), total)
    }

    pub fn limit(&mut self, limits: &ByVariable<Span>) {
        limits.all.iter().enumerate().for_each(|(number, &span)| self.simplex.limit(number, span));
    }

    /// Makes this the program for finishing a partial tree.
    pub fn start_from(&mut self, frontier: &Frontier) {
        let levels = self.grid.levels();
        let mut limits = self.loose_limits();
        limits.parts_mut().0[..frontier.open[0].level as usize].fill(Span::only(0));
        self.limit(&limits);

        let mut arrivals = vec![0.0; levels + 1];
        frontier.open.iter().for_each(|&nodes| self.grid.share_out(nodes, &mut arrivals));
        let mut supply = frontier.placed as f64;
        for (level, old) in self.supply.iter_mut().enumerate() {
            supply += arrivals[level];
            self.simplex.shift(levels + level, supply - std::mem::replace(old, supply));
        }
    }

    /// How many symbols of some weight the answer leaves unplaced.
    pub fn left_to_horizon(&self) -> usize {
        let placed = self.variables().1.last().map_or(0.0, |placed| placed.value);
        self.problem.heavier_than(0).saturating_sub(placed.round() as usize)
    }

    /// By level for `inner`, by level for `placed`, and for the total of `inner`.
    pub fn variables(&self) -> (&[Variable], &[Variable], &Variable) {
        parts(self.simplex.variables())
    }
}
