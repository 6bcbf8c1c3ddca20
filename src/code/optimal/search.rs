//! The order of the work: rounded costs for a good code, and then ever finer grids for the proof.

use super::{
    best::Best,
    budget::{Budget, Spent},
    curve::Curve,
    grid::DepthGrid,
    round::{Patience, Round, RoundEnd},
    rounding,
};

/// With no more levels than this, rounding the costs saves no time.
const FEW_LEVELS: usize = 64;

/// The relaxation takes time in the cube of the levels, and memory in their square: 13 MiB at most.
const STAGES: [GridStage; 3] = [
    GridStage { exact: 192, thinned: 128, patience: Patience::SOME },
    GridStage { exact: 600, thinned: 400, patience: Patience::SOME },
    GridStage { exact: 1280, thinned: 1280, patience: Patience::FULL },
];

struct GridStage {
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
    // A tree for rounded costs would seldom be within a cap on the true ones.
    if problem.cap.is_none() && DepthGrid::exact(problem, horizon, FEW_LEVELS, budget)?.is_none() {
        rounding::search(&curve, best, budget)?;
        horizon = problem.horizon(best.tree());
    }

    let mut prices = None;
    for stage in STAGES {
        while !best.is_proved() {
            let (grid, patience) = match DepthGrid::exact(problem, horizon, stage.exact, budget)? {
                None => {
                    (DepthGrid::thinned(problem, horizon, stage.thinned, budget)?, stage.patience)
                }
                exact => (exact, Patience::FULL),
            };
            let Some(grid) = grid else { break };
            let mut round = Round::new(&grid, &curve, patience, prices.as_ref(), best, budget)?;
            let end = round.finish(best, budget)?;
            prices = Some(round.prices());
            match end {
                RoundEnd::TooShallow => horizon = grid.horizon() + grid.horizon().div_ceil(6),
                RoundEnd::Exhausted if !grid.is_exact => break,
                RoundEnd::Exhausted | RoundEnd::Proved => return Ok(()),
            }
        }
    }
    Ok(())
}
