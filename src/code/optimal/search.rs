//! The order of the work: rounded costs for a good code, and then ever finer grids for the proof.

use super::{
    best::Best,
    budget::{Budget, Spent},
    curve::Curve,
    grid::Grid,
    round::{End, Patience, Round},
    rounding,
};

/// With no more levels than this, rounding the costs saves no time.
const FEW_LEVELS: usize = 64;

/// The relaxation takes time in the cube of the levels, and memory in their square: 13 MiB at most.
const STAGES: [Stage; 3] = [
    Stage { exact: 192, thinned: 128, patience: Patience::SOME },
    Stage { exact: 600, thinned: 400, patience: Patience::SOME },
    Stage { exact: 1280, thinned: 1280, patience: Patience::FULL },
];

struct Stage {
    /// The most levels of an exact grid, after which no other is needed.
    exact: usize,
    /// The most levels of the grid to use failing that, and how long to stay with it.
    thinned: usize,
    patience: Patience,
}

pub(super) fn run(best: &mut Best, budget: &mut Budget) -> Result<(), Spent> {
    let problem = best.problem();
    let curve = Curve::new(problem);
    let mut horizon = problem.horizon(best.tree());
    if Grid::exact(problem, horizon, FEW_LEVELS, budget)?.is_none() {
        rounding::search(&curve, best, budget)?;
        horizon = problem.horizon(best.tree());
    }

    let mut prices = None;
    for stage in STAGES {
        while !best.is_proved() {
            let (grid, patience) = match Grid::exact(problem, horizon, stage.exact, budget)? {
                None => (Grid::thinned(problem, horizon, stage.thinned, budget)?, stage.patience),
                exact => (exact, Patience::FULL),
            };
            let Some(grid) = grid else { break };
            let mut round = Round::new(&grid, &curve, patience, prices.as_ref(), best, budget)?;
            let end = round.finish(best, budget)?;
            prices = Some(round.prices());
            match end {
                End::TooShallow => horizon = grid.horizon() + grid.horizon().div_ceil(6),
                End::Exhausted if !grid.is_exact => break,
                End::Exhausted | End::Proved => return Ok(()),
            }
        }
    }
    Ok(())
}
