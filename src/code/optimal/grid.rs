//! The levels: those depths at which the relaxation counts nodes and prices are set.
//!
//! Where nodes can have only a few depths, each is a level. Otherwise some are left out, and a node
//! between two levels counts partly at each, so that its mean depth is still its own. The last
//! level is the horizon. Nodes below it count as at it, which can only make codes look cheaper, so
//! bounds hold for trees of any depth. Under a cap the horizon lies just below it, and nodes there
//! are of no use.

use std::{cmp::Reverse, collections::BinaryHeap};

use super::{
    budget::{Budget, Spent},
    problem::{Depth, Problem},
};

/// A thinned grid spends one level in this many on keeping every depth near the root.
const EXACT_SHARE: usize = 4;
/// The steps that it takes to skip one child.
const CHILD_STEPS: u64 = 8;

/// Nodes of one depth that are not yet leaves and have not yet branched.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Open {
    pub depth: Depth,
    pub count: u32,
    /// The last level at or above that depth.
    pub level: u32,
}

/// All that matters about a partial tree, given that heavier symbols take shallower leaves.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Frontier {
    pub placed: usize,
    /// Shallowest first.
    pub open: Vec<Open>,
}

impl Frontier {
    pub fn root() -> Self {
        Self { placed: 0, open: vec![Open { depth: 0, count: 1, level: 0 }] }
    }
}

pub(super) struct DepthGrid {
    /// From zero to the horizon. No step is longer than the second letter.
    depths: Vec<Depth>,
    /// By level, the fewest letters that reach it.
    letters: Vec<u64>,
    /// Whether every node above the horizon lies on a level.
    pub is_exact: bool,
    is_capped: bool,
}

impl DepthGrid {
    /// A level for every depth above `horizon`, unless there are more than `limit`.
    pub fn exact(
        problem: &Problem,
        horizon: Depth,
        limit: usize,
        budget: &mut Budget,
    ) -> Result<Option<Self>, Spent> {
        let grid = Self::walk(problem, horizon, limit, |_| 1, budget)?;
        Ok(grid.map(|grid| Self { is_exact: true, ..grid }))
    }

    /// About `limit` levels, closest where most weight passes.
    pub fn thinned(
        problem: &Problem,
        horizon: Depth,
        limit: usize,
        budget: &mut Budget,
    ) -> Result<Option<Self>, Spent> {
        // The bound loses the square of a step, times the weight that goes below it. The sum of that
        // is least if steps grow as the cube root of one over that weight.
        // A cap matters most where least weight passes, so it gets even steps.
        let coarseness = |depth| {
            if problem.cap.is_some() {
                return 1.0;
            }
            let heaviest = 4.0 * problem.weight_at(depth);
            let passing = problem.tails[problem.heavier_than(heaviest as u128)] + heaviest;
            (problem.tails[0] / passing.min(problem.tails[0])).cbrt()
        };
        let mut walk = |scale: f64| {
            let step = |depths: &[Depth]| match depths {
                [.., last] if depths.len() > limit / EXACT_SHARE => {
                    (scale * coarseness(*last)) as Depth
                }
                _ => 1,
            };
            Self::walk(problem, horizon, limit, step, budget)
        };
        let (mut fine, mut coarse) = (0.01, problem.costs[1] as f64);
        let Some(mut grid) = walk(coarse)? else { return Ok(None) };
        while coarse > 1.1 * fine {
            let scale = (fine * coarse).sqrt();
            match walk(scale)? {
                Some(fits) => (grid, coarse) = (fits, scale),
                None => fine = scale,
            }
        }
        Ok(Some(grid))
    }

    /// Each level is the first child of an earlier one that lies at least `step` below the last.
    fn walk(
        problem: &Problem,
        horizon: Depth,
        limit: usize,
        step: impl Fn(&[Depth]) -> Depth,
        budget: &mut Budget,
    ) -> Result<Option<Self>, Spent> {
        let (classes, [first, second]) = (&problem.classes, [0, 1].map(|at| problem.costs[at]));
        let is_capped = problem.cap.is_some();
        let mut grid = Self { depths: vec![0], letters: vec![0], is_exact: false, is_capped };
        // For each level, its shallowest child not yet passed: depth, letters, and the level.
        let mut children = BinaryHeap::new();
        while grid.horizon() < horizon {
            let (level, last) = (grid.levels(), grid.horizon());
            if level == limit {
                return Ok(None);
            }
            let step = step(&grid.depths).clamp(1, second);
            let mut next = (last + second, u64::MAX);
            if grid.can_branch(level, problem) {
                children.push(Reverse((last, grid.letters[level] + 1, level)));
                // A run of the cheapest letter must go on, however short its steps are.
                let run = step.div_ceil(first);
                next = next.min((last + run * first, grid.letters[level] + run));
            }
            while let Some(&Reverse((depth, letters, parent))) = children.peek() {
                if depth >= last + step {
                    next = next.min((depth, letters));
                    break;
                }
                children.pop();
                budget.spend(CHILD_STEPS)?;
                let from = grid.depths[parent];
                let class = classes.partition_point(|class| from + class.cost < last + step);
                children
                    .extend(classes.get(class).map(|c| Reverse((from + c.cost, letters, parent))));
            }
            grid.depths.push(if is_capped { next.0.min(horizon) } else { next.0 });
            grid.letters.push(next.1);
        }
        Ok(Some(grid))
    }

    /// How many lie above the horizon, which is the level of this number.
    pub fn levels(&self) -> usize {
        self.depths.len() - 1
    }

    pub fn horizon(&self) -> Depth {
        self.depths[self.levels()]
    }

    pub fn depth(&self, level: usize) -> Depth {
        self.depths[level]
    }

    /// From this level to the next.
    pub fn step(&self, level: usize) -> Depth {
        self.depths[level + 1] - self.depths[level]
    }

    /// False if its children would have more letters than any word needs.
    pub fn can_branch(&self, level: usize, problem: &Problem) -> bool {
        self.letters[level] < problem.symbols() as u64 - 1
    }

    /// The children of a node, shallowest first. One at the horizon stands for any number.
    pub fn children<'a>(
        &'a self,
        parent: Depth,
        problem: &'a Problem,
    ) -> impl Iterator<Item = Open> + 'a {
        let near = problem.classes.partition_point(|class| parent + class.cost < self.horizon());
        let classes = problem.classes.iter().take(near + 1);
        classes.map(move |class| self.open(parent + class.cost, class.count))
    }

    /// So many nodes at a depth, or at the horizon if that is less.
    pub fn open(&self, depth: Depth, count: u32) -> Open {
        let level = self.depths.partition_point(|&at| at <= depth) as u32 - 1;
        Open { depth: depth.min(self.horizon()), count, level }
    }

    /// Adds nodes to the numbers by level, sharing them between the levels on either side.
    pub fn share_out(&self, nodes: Open, by_level: &mut [f64]) {
        let (level, count) = (nodes.level as usize, f64::from(nodes.count));
        if self.is_capped && level + 1 == self.levels() {
            by_level[level] += count;
        } else if level < self.levels() {
            let lower = (nodes.depth - self.depths[level]) as f64 / self.step(level) as f64;
            by_level[level] += count * (1.0 - lower);
            by_level[level + 1] += count * lower;
        }
    }
}
