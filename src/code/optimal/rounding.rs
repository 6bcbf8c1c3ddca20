//! Small whole costs in nearly the ratios of the true ones. Their best code is found fast, and is
//! nearly the best for the true costs.

use super::{
    best::Best,
    budget::{Budget, Spent},
    curve::Curve,
    grid::DepthGrid,
    problem::{Depth, Problem},
    round::{Patience, Round},
};

/// Rounded costs put at most about so many levels above the horizon.
const LEVELS: usize = 64;

/// Does nothing if the true costs are as small, or one is too many times another.
pub(super) fn search(curve: &Curve, best: &mut Best, budget: &mut Budget) -> Result<(), Spent> {
    let problem = best.problem();
    let Some(costs) = rounded_costs(problem, problem.horizon(best.tree())) else { return Ok(()) };
    let rounded = Problem::new(problem.weights, &costs);
    let Some(grid) = DepthGrid::exact(&rounded, rounded.horizon(best.tree()), 2 * LEVELS, budget)?
    else {
        return Ok(());
    };
    let (cost, rounded_cost) = least_ratio(problem, &rounded);
    let mut near = Best::new(&rounded, best.tree().clone(), 0);
    let mut offered = near.cost();
    // A tree that is better for the rounded costs may be worse for the true ones. So each is passed
    // on, and not just the last, which depends on the budget.
    let mut pass_on = |near: &Best| {
        if std::mem::replace(&mut offered, near.cost()) > near.cost() {
            best.offer(near.tree().clone());
        }
        let bound = near.lower_bound();
        best.raise(bound / rounded_cost * cost + bound % rounded_cost * cost / rounded_cost);
    };
    let round = Round::new(&grid, curve, Patience::LEAST, None, &mut near, budget);
    pass_on(&near);
    let mut round = round?;
    loop {
        let end = round.advance(&mut near, budget);
        pass_on(&near);
        if end?.is_some() {
            return Ok(());
        }
    }
}

/// The true and rounded cost of the letter whose ratio is least. No word has a lower ratio.
fn least_ratio(problem: &Problem, rounded: &Problem) -> (u128, u128) {
    let pairs = problem.costs.iter().zip(&rounded.costs).map(|(&a, &b)| (a.into(), b.into()));
    pairs.min_by(|a: &(u128, u128), b| (a.0 * b.1).cmp(&(b.0 * a.1))).unwrap_or((0, 1))
}

fn rounded_costs(problem: &Problem, horizon: Depth) -> Option<Vec<Depth>> {
    let costs = &problem.costs;
    let finest = (LEVELS as f64 * costs[0] as f64 / horizon as f64) as u64;
    let scale = |cheapest: u64| cheapest as f64 / costs[0] as f64;
    let near = costs.partition_point(|&cost| cost < horizon).max(2);
    let letters: Vec<_> =
        costs[..near].iter().map(|&cost| (cost as f64, problem.weight_at(cost))).collect();
    let losses = (1..=finest).map(|cheapest| (loss(&letters, scale(cheapest)), cheapest));
    let (_, cheapest) = losses.min_by(|a, b| a.0.total_cmp(&b.0))?;
    let round = |&cost: &Depth| (cost as f64 * scale(cheapest)).round() as Depth;
    (cheapest < costs[0]).then(|| costs.iter().map(round).collect())
}

/// The variance of the letters' errors, once the best common factor is taken out. The code loses
/// in proportion to it. Each letter comes as its cost and how much it is used.
fn loss(letters: &[(f64, f64)], scale: f64) -> f64 {
    let (mut true_square, mut product, mut rounded_square) = (0.0, 0.0, 0.0);
    for &(cost, share) in letters {
        let exact = cost * scale;
        true_square += share * exact * exact;
        product += share * exact * exact.round();
        rounded_square += share * exact.round() * exact.round();
    }
    1.0 - product * product / (true_square * rounded_square)
}
