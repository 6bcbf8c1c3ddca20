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
//!
//! Nothing here keeps `placed` from falling from one level to the next, since that gains nothing
//! with fractions allowed. Under a cap it would, so `leaves[d] = placed[d] - placed[d - 1]` is then a
//! variable too, which is never negative; and the last level must have every symbol placed.

use super::{
    curve::Curve,
    grid::{DepthGrid, Frontier},
    prices::Market,
    problem::Problem,
    simplex::{Simplex, Variable, WholeRange},
    tableau::Tableau,
};

/// Something for each variable of the program, in the simplex method's order.
#[derive(Clone)]
pub(super) struct ByVariable<T> {
    pub all: Vec<T>,
    levels: usize,
}

/// The same by kind. All but `total`, the sum of `inner`, are by level.
pub(super) struct Parts<ByLevel, One> {
    pub inner: ByLevel,
    pub placed: ByLevel,
    pub total: One,
    /// Empty with no cap.
    pub leaves: ByLevel,
}

impl<T> ByVariable<T> {
    pub fn new(Parts { mut inner, placed, total, leaves }: Parts<Vec<T>, T>) -> Self {
        let levels = inner.len();
        inner.extend(placed.into_iter().chain([total]).chain(leaves));
        Self { all: inner, levels }
    }

    pub fn parts(&self) -> Parts<&[T], &T> {
        parts(&self.all, self.levels)
    }

    pub fn parts_mut(&mut self) -> Parts<&mut [T], &mut T> {
        let (inner, rest) = self.all.split_at_mut(self.levels);
        let (placed, rest) = rest.split_at_mut(self.levels);
        let (total, leaves) = rest.split_at_mut(1);
        Parts { inner, placed, total: &mut total[0], leaves }
    }
}

fn parts<T>(all: &[T], levels: usize) -> Parts<&[T], &T> {
    let (inner, rest) = all.split_at(levels);
    Parts { inner, placed: &rest[..levels], total: &rest[levels], leaves: &rest[levels + 1..] }
}

#[derive(Clone)]
pub(super) struct Relaxation<'a> {
    pub problem: &'a Problem<'a>,
    pub grid: &'a DepthGrid,
    pub simplex: Simplex<'a>,
    /// By level, the nodes that there are if no more branch.
    supply: Vec<f64>,
}

impl<'a> Relaxation<'a> {
    /// The program for a whole tree, to be solved starting from some valid prices.
    pub fn new(
        problem: &'a Problem<'a>,
        grid: &'a DepthGrid,
        curve: &'a Curve,
        start: &Market,
    ) -> Self {
        let levels = grid.levels();
        let falls = start.falls();
        let worth = |level| problem.weight_at(grid.depth(level)) / problem.capacity;
        let leaf_levels = if problem.cap.is_some() { levels } else { 0 };
        let mut tableau = Tableau::zero(levels + 1 + leaf_levels, levels);
        let mut arrivals = vec![0.0; levels + 1];
        let mut surcharges = vec![0.0; leaf_levels];
        let inner = (0..levels).rev().map(|level| {
            // What one more inner node of this level adds to each level's leaves, and so to `placed`.
            arrivals.fill(0.0);
            arrivals[level] = -1.0;
            let children = grid.children(grid.depth(level), problem);
            children.for_each(|child| grid.share_out(child, &mut arrivals));
            let gains = || running_sums(&arrivals[..levels]);
            let entries = gains().chain([1.0]).chain(arrivals.iter().copied());
            tableau.column_mut(level).zip(entries).for_each(|(entry, value)| *entry = value);
            let terms = gains().zip(&falls).chain(arrivals.iter().copied().zip(&surcharges));
            let dual: f64 = terms.map(|(change, price)| change * price).sum();
            // No node may be worth less than its children, and under a cap a surcharge sees to that.
            if level < leaf_levels && dual > 0.0 && arrivals[level] < 0.0 {
                surcharges[level] = -dual / arrivals[level];
            }
            Variable::new(0.0, dual.min(0.0), 0.0, worth(level))
        });
        let mut inner: Vec<_> = inner.collect();
        inner.reverse();
        let mut supply = vec![0.0; levels];
        supply[0] = 1.0;
        let placed = |at: usize| Variable::new(1.0, -falls[at], grid.step(at) as f64, worth(at));
        let leaves = |at: usize| Variable::new(supply[at], -surcharges[at], 0.0, worth(at));
        let variables = ByVariable::new(Parts {
            inner,
            placed: (0..levels).map(placed).collect(),
            total: Variable::new(0.0, 0.0, 0.0, worth(levels)),
            leaves: (0..leaf_levels).map(leaves).collect(),
        });
        let simplex = Simplex::new(curve, variables.all, tableau);
        let mut relaxation = Self { problem, grid, simplex, supply };
        relaxation.limit(&relaxation.loose_limits());
        relaxation
    }

    /// On an exact grid, the limits that every [tidy](super::cases) tree keeps.
    pub fn tree_limits(&self) -> ByVariable<WholeRange> {
        let mut limits = self.limits_for(self.problem.symbols() as u64 - 1);
        let inner = limits.parts_mut().inner.iter_mut().enumerate();
        let too_deep = inner.filter(|&(level, _)| !self.grid.can_branch(level, self.problem));
        too_deep.for_each(|(_, inner)| *inner = WholeRange::only(0));
        limits
    }

    /// Limits that are out of the way. The duals of an answer that meets one are poor prices.
    fn loose_limits(&self) -> ByVariable<WholeRange> {
        self.limits_for(64 * self.problem.symbols() as u64)
    }

    fn limits_for(&self, most_inner: u64) -> ByVariable<WholeRange> {
        let (levels, total) = (self.grid.levels(), WholeRange::up_to(most_inner));
        let nodes = WholeRange::up_to(1 + most_inner * (self.problem.costs.len() as u64 - 1));
        let (mut inner, mut placed, mut leaves) =
            (vec![total; levels], vec![nodes; levels], vec![]);
        inner[0] = WholeRange::only(1);
        if self.problem.cap.is_some() {
            placed[levels - 1].low = self.problem.symbols() as u64;
            leaves = vec![nodes; levels];
        }
        ByVariable::new(Parts { inner, placed, total, leaves })
    }

    pub fn limit(&mut self, limits: &ByVariable<WholeRange>) {
        limits.all.iter().enumerate().for_each(|(number, &span)| self.simplex.limit(number, span));
    }

    /// Makes this the program for finishing a partial tree.
    pub fn start_from(&mut self, frontier: &Frontier) {
        let levels = self.grid.levels();
        let mut limits = self.loose_limits();
        limits.parts_mut().inner[..frontier.open[0].level as usize].fill(WholeRange::only(0));
        self.limit(&limits);

        let mut supply = vec![0.0; levels + 1];
        supply[0] = frontier.placed as f64;
        frontier.open.iter().for_each(|&nodes| self.grid.share_out(nodes, &mut supply));
        let changes: Vec<_> = supply.iter().zip(&self.supply).map(|(new, old)| new - old).collect();
        let shifts = ByVariable::new(Parts {
            inner: vec![0.0; levels],
            placed: running_sums(&changes).collect(),
            total: 0.0,
            leaves: changes[..self.variables().leaves.len()].to_vec(),
        });
        let shifts = shifts.all.into_iter().enumerate().filter(|&(_, shift)| shift != 0.0);
        shifts.for_each(|(number, shift)| self.simplex.shift(number, shift));
        supply.truncate(levels);
        self.supply = supply;
    }

    /// How many symbols of some weight the answer leaves to the horizon. A cap lets it leave none.
    pub fn left_to_horizon(&self) -> usize {
        let last = self.variables().placed.last().filter(|_| self.problem.cap.is_none());
        last.map_or(0, |last| {
            self.problem.heavier_than(0).saturating_sub(last.value.round() as usize)
        })
    }

    pub fn variables(&self) -> Parts<&[Variable], &Variable> {
        parts(self.simplex.variables(), self.grid.levels())
    }
}

fn running_sums(terms: &[f64]) -> impl Iterator<Item = f64> {
    terms.iter().scan(0.0, |sum, term| {
        *sum += term;
        Some(*sum)
    })
}
