//! Each bound on its own, against exhaustive search.
//!
//! From outside, a bound that is too high hides behind a code that is already the best. Here the
//! searches start from a poor code, on grids that are far too coarse or shallow.
//!
//! `ULCZ_TEST_SCALE=100` tries a hundred times as many cases.

use std::collections::HashMap;

use fastrand::Rng;

use super::{
    advice::Advice,
    beam::Beam,
    best::Best,
    branching::Branching,
    budget::Budget,
    cap::least_limit,
    cases::{Cases, Condition, Count, TreeCase},
    certificate::Certificate,
    curve::Curve,
    grid::DepthGrid,
    prices::Market,
    problem::{Depth, Problem},
    relaxation::{ByVariable, Parts, Relaxation},
    rounding,
};
use crate::code::{
    entropy::common_divisor,
    ranked::Ranked,
    tree::{ROOT, Tree, total_cost},
};

type Memo = HashMap<(usize, usize, Vec<Depth>), u128>;

/// The least cost of finishing a tree, below its shallowest open node. That node is a leaf or
/// branches, and a tree needs fewer inner nodes than leaves.
fn finish(problem: &Problem, placed: usize, inner: usize, open: &[Depth], memo: &mut Memo) -> u128 {
    let cap = problem.cap.as_ref().map(|cap| cap.depth);
    let origin = cap.map_or(open[0], |_| 0);
    let key = (placed, inner, open.iter().map(|depth| depth - origin).collect());
    if let Some(&known) = memo.get(&key) {
        return known;
    }
    let mut go_on = |placed: usize, inner: usize, mut next: Vec<Depth>| {
        next.retain(|&depth| cap.is_none_or(|cap| depth <= cap));
        next.sort_unstable();
        next.truncate(problem.symbols() - placed);
        let Some(first) = next.first() else {
            return (placed == problem.symbols()).then_some(0);
        };
        let descent = problem.weights.tail(placed) * u128::from(first - open[0]);
        descent.checked_add(finish(problem, placed, inner, &next, memo))
    };
    let children = problem.costs.iter().map(|cost| open[0] + cost);
    let as_leaf = go_on(placed + 1, inner, open[1..].to_vec());
    let as_inner = (inner + 1 < problem.symbols())
        .then(|| go_on(placed, inner + 1, open[1..].iter().copied().chain(children).collect()));
    let least = as_leaf.into_iter().chain(as_inner.flatten()).min().unwrap_or(u128::MAX);
    memo.insert(key, least);
    least
}

/// Each symbol lies one of the most expensive letters below the last, as far as a cap allows.
fn poor_start<'a>(problem: &'a Problem<'a>) -> Best<'a> {
    if problem.cap.is_some() {
        return Best::new(problem, problem.tree(&[]).unwrap(), 0);
    }
    let (mut tree, mut node) = (Tree::new(problem.symbols()), ROOT);
    for symbol in 0..problem.symbols() {
        tree.add_leaf(node, 0, symbol);
        node = tree.add(node, problem.costs.len() as u32 - 1);
    }
    Best::new(problem, tree, 0)
}

fn scale() -> usize {
    std::env::var("ULCZ_TEST_SCALE").map_or(1, |scale| scale.parse().unwrap())
}

fn any_costs(rng: &mut Rng) -> Vec<Depth> {
    let (letters, largest) = (rng.usize(2..=4), [4, 12, 300, 1 << 36][rng.usize(..4)]);
    let mut costs: Vec<_> = (0..letters).map(|_| rng.u64(1..=largest)).collect();
    costs[0] = if rng.u8(..6) == 0 { 1 } else { costs[0] };
    costs.sort_unstable();
    costs
}

fn any_weights(symbols: usize, rng: &mut Rng) -> Ranked {
    let bits = [1, 3, 10, 24, 60][rng.usize(..5)];
    let mut weights: Vec<_> =
        (0..symbols).map(|_| (1 << rng.u32(..bits)) + rng.u128(..3)).collect();
    weights[0] *= u128::from(rng.u8(..4) > 0);
    weights.sort_unstable_by(|a, b| b.cmp(a));
    Ranked::new(weights)
}

/// Calls `check` with random problems and their optima, and counts how many in 500 it is true for:
/// first with no cap, and then under one.
fn count_cases(seed: u64, mut check: impl FnMut(&Problem, u128, &mut Rng) -> bool) -> [usize; 2] {
    let mut rng = Rng::with_seed(seed);
    [false, true].map(|is_capped| {
        let case = |_: &usize| {
            let costs = any_costs(&mut rng);
            let weights = any_weights(rng.usize(4..=14 - costs.len()), &mut rng);
            let mut problem = Problem::new(&weights, &costs);
            if is_capped {
                let least = least_limit(&problem.costs, weights.len());
                let slack = rng.u64(..=2 * problem.costs[1]);
                problem = problem.capped(least + slack);
            }
            check(&problem, finish(&problem, 0, 0, &[0], &mut Memo::new()), &mut rng)
        };
        (0..500 * scale()).filter(case).count() / scale()
    })
}

fn any_horizon(problem: &Problem, rng: &mut Rng) -> Depth {
    let usual = problem.horizon(poor_start(problem).tree());
    if rng.bool() || problem.cap.is_some() { usual } else { rng.u64(1..=2 * usual) }
}

fn any_grid(problem: &Problem, rng: &mut Rng) -> DepthGrid {
    // Under a cap, prices are set in another way on an exact grid.
    if let Some(grid) =
        (problem.cap.is_some() && rng.bool()).then(|| exact_grid(problem, rng)).flatten()
    {
        return grid;
    }
    let (horizon, mut levels) = (any_horizon(problem, rng), rng.usize(2..40));
    loop {
        if let Ok(Some(grid)) = DepthGrid::thinned(problem, horizon, levels, &mut plenty()) {
            return grid;
        }
        levels *= 2;
    }
}

fn exact_grid(problem: &Problem, rng: &mut Rng) -> Option<DepthGrid> {
    DepthGrid::exact(problem, any_horizon(problem, rng), 120, &mut plenty()).ok()?
}

fn plenty() -> Budget {
    Budget::new(u64::MAX)
}

fn solved<'a>(problem: &'a Problem<'a>, grid: &'a DepthGrid, curve: &'a Curve) -> Relaxation<'a> {
    let mut relaxation = Relaxation::new(problem, grid, curve, &Market::guess(problem, grid, None));
    let cutoff = 2.0 * poor_start(problem).cost() as f64;
    assert!(relaxation.simplex.solve(cutoff, &mut plenty()).is_ok());
    relaxation
}

/// Asserts that a bound is true, and tells whether it is within a hundredth.
#[track_caller]
fn is_close(bound: u128, optimum: u128, problem: &Problem) -> bool {
    let weights: Vec<_> = problem.weights.weights().collect();
    assert!(bound <= optimum, "{bound} > {optimum} for {weights:?} over {:?}", problem.costs);
    bound >= optimum - optimum / 100
}

/// Prices never fall faster further down, and a node's is at least its children's at any depth.
fn assert_valid(market: &Market, problem: &Problem, grid: &DepthGrid, rng: &mut Rng) {
    let falls =
        market.falls().into_iter().zip(0..grid.levels() - usize::from(problem.cap.is_some()));
    let slopes: Vec<_> = falls.map(|(fall, level)| fall / grid.step(level) as f64).collect();
    assert!(slopes.is_sorted_by(|above, below| above * (1.0 + 1e-12) >= *below), "{slopes:?}");
    let depths: Vec<_> = if grid.is_exact {
        let levels = (0..grid.levels()).filter(|&level| grid.can_branch(level, problem));
        levels.map(|level| grid.depth(level)).collect()
    } else {
        (0..20).map(|_| rng.u64(..grid.horizon())).collect()
    };
    for depth in depths {
        let children: Vec<_> = grid.children(depth, problem).collect();
        let [node, children] =
            [&[grid.open(depth, 1)], &children[..]].map(|it| market.price_of(it));
        // A surcharge on both sides can hide a small difference in the rounding of the sums.
        let rounding = if problem.cap.is_some() { 4.0 * f64::EPSILON * node } else { 0.0 };
        assert!(
            node + rounding >= children,
            "{node} < {children} at {depth} over {:?}",
            problem.costs
        );
    }
}

#[test]
fn prices_bound_every_tree_whatever_was_suggested() {
    let close = count_cases(1, |problem, optimum, rng| {
        let (grid, curve) = (any_grid(problem, rng), Curve::new(problem));
        let children: Vec<_> = grid.children(0, problem).collect();
        let bound = |market: &mut Market| market.bound_for_root(&children);
        let market = &mut Advice::new(solved(problem, &grid, &curve)).markets[0];
        let noisy = |fall: f64| fall * [1.0, 0.9, 1.1, 0.0, -1.0, f64::NAN][rng.usize(..6)];
        let falls: Vec<_> = market.falls().into_iter().map(noisy).collect();
        let first = if rng.bool() { 0 } else { rng.usize(..grid.levels()) };
        let made_valid = &mut Market::new(problem, &grid, first, &falls);
        assert_valid(made_valid, problem, &grid, rng);
        assert_valid(market, problem, &grid, rng);
        is_close(bound(made_valid), optimum, problem);
        is_close(bound(&mut Market::guess(problem, &grid, None)), optimum, problem);
        is_close(bound(market), optimum, problem)
    });
    assert!(close.iter().all(|&close| close > 100), "{close:?}");
}

#[test]
fn a_narrow_or_hurried_beam_leaves_a_true_floor() {
    let close = count_cases(2, |problem, optimum, rng| {
        let (grid, curve) = (any_grid(problem, rng), Curve::new(problem));
        let mut advice = Advice::new(solved(problem, &grid, &curve));
        let (mut floor, poor) = (0, poor_start(problem).cost());
        for (width, ceiling) in [(1, poor), (2, optimum + 1), (4, poor), (64, optimum + 1)] {
            let steps = if rng.bool() { u64::MAX } else { rng.u64(..2000) };
            let beam = Beam::new(problem, &grid, &mut advice, width, ceiling);
            let outcome = beam.run(steps, &mut plenty()).ok().unwrap();
            floor = floor.max(outcome.floor);
            if let Some(fork) = outcome.fork {
                assert!(advice.price_from(&fork, poor, &mut plenty()).is_ok());
            }
        }
        is_close(floor, optimum, problem)
    });
    assert!(close.iter().all(|&close| close > 250), "{close:?}");
}

#[test]
fn certificates_bound_every_tree_before_and_after_refining() {
    let close = count_cases(3, |problem, optimum, rng| {
        let (Some(grid), curve) = (exact_grid(problem, rng), Curve::new(problem)) else {
            return false;
        };
        let relaxation = solved(problem, &grid, &curve);
        let limits = relaxation.tree_limits();
        let Some(mut certificate) = Certificate::new(&relaxation, optimum + 1) else {
            return false;
        };
        is_close(certificate.bound(&limits).unwrap_or(0), optimum, problem);
        let refined = certificate.refine().and_then(|()| certificate.bound(&limits));
        is_close(refined.unwrap_or(0), optimum, problem)
    });
    assert!(close.iter().all(|&close| close > 100), "{close:?}");
}

/// The depths of the nodes that branch and of those that do not, and how many of those are in use.
fn any_tidy_tree(costs: &[Depth], rng: &mut Rng) -> (Vec<Depth>, Vec<Depth>, usize) {
    let (mut inner, mut others) = (Vec::new(), vec![0]);
    for _ in 0..rng.usize(1..8) {
        let depth = others.remove(rng.usize(..others.len().min(3)));
        inner.push(depth);
        others.extend(costs.iter().map(|cost| depth + cost));
        others.sort_unstable();
    }
    let needed = others.partition_point(|&depth| depth <= inner.iter().max().unwrap() + costs[1]);
    let symbols = rng.usize(needed..=others.len());
    (inner, others, symbols)
}

#[test]
fn a_case_keeps_every_tidy_tree_that_meets_its_conditions() {
    let (mut rng, mut close) = (Rng::with_seed(6), 0);
    for case in 0..3000 * scale() {
        let costs = any_costs(&mut rng);
        let divisor = common_divisor(costs.iter().copied());
        let costs: Vec<_> = costs.iter().map(|cost| cost / divisor).collect();
        let (inner, others, symbols) = any_tidy_tree(&costs, &mut rng);
        let weights = any_weights(symbols, &mut rng);
        let mut problem = Problem::new(&weights, &costs);
        if case % 3 == 0 {
            problem = problem.capped(others[symbols - 1] + rng.u64(..2));
        }
        let problem = &problem;
        let (Some(grid), curve) = (exact_grid(problem, &mut rng), Curve::new(problem)) else {
            continue;
        };
        let depths = || (0..grid.levels()).map(|level| grid.depth(level));
        let count = |nodes: &[Depth], depth| nodes.iter().filter(|&&at| at == depth).count() as u64;
        let counts = ByVariable::new(Parts {
            inner: depths().map(|depth| count(&inner, depth)).collect(),
            placed: depths()
                .map(|depth| others.partition_point(|&at| at <= depth) as u64)
                .collect(),
            total: inner.iter().filter(|&&at| at < grid.horizon()).count() as u64,
            leaves: depths().map(|depth| count(&others, depth)).collect(),
        });
        let cost = total_cost(weights.weights(), &others);

        let mut relaxation = solved(problem, &grid, &curve);
        let (mut cases, mut case) = (Cases::new(&relaxation), TreeCase::ALL);
        for _ in 0..6 {
            let (Parts { placed, total: &total, .. }, level) =
                (counts.parts(), rng.usize(..grid.levels()));
            let (count, value) = match rng.u8(..5) {
                0 => (Count::Inner, total),
                _ => (Count::PlacedBy { level }, placed[level]),
            };
            let condition = Condition { count, number: value + rng.u64(..2), is_below: true };
            case = cases.split(case, condition)[usize::from(value >= condition.number)];

            let limits = cases.limits(case).unwrap();
            let mut pairs = limits.all.iter().zip(&counts.all);
            assert!(pairs.all(|(span, &n)| span.nearest(n) == n), "{inner:?} over {costs:?}");
            relaxation.limit(&limits);
            assert!(relaxation.simplex.solve(2.0 * cost as f64, &mut plenty()).is_ok());
            let bound = Certificate::new(&relaxation, cost + 1).and_then(|it| it.bound(&limits));
            close += usize::from(is_close(bound.unwrap_or(0), cost, problem));
        }
    }
    assert!(close > 1500 * scale(), "{close}");
}

#[test]
fn branching_alone_never_loses_the_best_tree() {
    let proved = count_cases(4, |problem, optimum, rng| {
        let (Some(grid), curve) = (exact_grid(problem, rng), Curve::new(problem)) else {
            return false;
        };
        let (mut best, mut budget) = (poor_start(problem), Budget::new(1 << 21));
        let mut branching = Branching::new(solved(problem, &grid, &curve));
        while matches!(branching.advance(&mut best, &mut budget), Ok(true)) {}
        is_close(best.lower_bound(), optimum, problem) && best.is_proved()
    });
    assert!(proved.iter().all(|&proved| proved > 150), "{proved:?}");
}

#[test]
fn bounds_on_rounded_costs_hold_for_the_true_ones() {
    let close = count_cases(5, |problem, optimum, _| {
        if problem.cap.is_some() {
            return false;
        }
        let mut best = poor_start(problem);
        assert!(rounding::search(&Curve::new(problem), &mut best, &mut plenty()).is_ok());
        is_close(best.lower_bound(), optimum, problem)
    });
    assert!(close[0] > 25, "{close:?}");
}
