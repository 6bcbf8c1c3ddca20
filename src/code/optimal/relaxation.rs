//! Good prices: the dual solution of Karp's program with fractions of nodes allowed.
//!
//! For each level `d`, let `inner[d]` nodes branch, and let `placed[d][g]` symbols of weight group
//! `g` have a leaf at `d` or above. Each level's nodes are all used:
//!
//! ```text
//! sum over g of (placed[d][g] - placed[d-1][g]) + inner[d] = open[d] + sum over letters of inner[d - cost]
//! ```
//!
//! and the cost is the weight not placed, summed over levels. A primal-dual interior-point method
//! solves this. It suits the problem because it does not mind that prices span many orders of
//! magnitude, and because its linear systems are banded. Nothing rests on its accuracy: prices are
//! made valid before use, so a poor answer only weakens a bound.

use super::{budget::Budget, frontier::Frontier};
use crate::{
    alphabet::{CostClass, Ticks},
    code::ranked::{Ranked, partition_point},
};

/// Beyond this many different weights, near ones are pooled.
const MAX_GROUPS: usize = 400;
const MAX_ITERATIONS: usize = 80;
const TYPICAL_ITERATIONS: usize = 30;
const TOLERANCE: f64 = 1e-9;
/// How much of the way to the boundary a step may go.
const STEP_SHARE: f64 = 0.98;

/// The optimum of the relaxation, by level from the root.
pub(super) struct Relaxed {
    pub prices: Vec<f64>,
    /// How many symbols have a leaf at each level or above.
    pub placed: Vec<usize>,
}

/// Prices at which the symbols would choose the `levels` that a known code gives them, ascending.
pub(super) fn guess(levels: &[Ticks], weights: &Ranked, decay: f64, horizon: usize) -> Vec<f64> {
    let weight = |rank: usize| weights.weight(rank).max(1) as f64;
    let mut fall = weights.tail(0) as f64;
    let mut prices: Vec<_> = (0..horizon as Ticks)
        .map(|level| {
            let placed = levels.partition_point(|&at| at <= level);
            let least = if placed < weights.len() { weight(placed) } else { 0.0 };
            let most = placed.checked_sub(1).map_or(f64::INFINITY, weight);
            fall = (fall * decay).max(least).min(most);
            fall
        })
        .collect();
    (1..horizon).rev().for_each(|level| prices[level - 1] += prices[level]);
    prices
}

/// Finishes a partial tree, starting from a guess at the prices; `None` if the budget is too small.
pub(super) fn solve(
    classes: &[CostClass],
    weights: &Ranked,
    from: &Frontier,
    guess: &[f64],
    budget: &mut Budget,
) -> Option<Relaxed> {
    let first = from.open.first()?.0 as usize;
    let (levels, groups) = (guess.len() - first, groups(weights, from.placed));
    let near = classes.iter().filter(|class| (class.cost as usize) < levels);
    let children = near.map(|class| (class.cost as usize, -f64::from(class.count)));
    let branching: Vec<_> = [(0, 1.0)].into_iter().chain(children).collect();
    let band = branching.last()?.0.max(1);
    let steps = levels * (2 * groups.len() + band * band / 8);
    if (steps * TYPICAL_ITERATIONS) as u64 > budget.0 {
        return None;
    }

    let mut supply = vec![0.0; levels + 1];
    from.open.iter().for_each(|&(level, count)| supply[level as usize - first] = count.into());
    let mut program = Program::new(&groups, supply, branching, band, &guess[first..]);
    let mut centring = 0.3;
    for _ in 0..MAX_ITERATIONS {
        let gap = program.gap();
        if gap < TOLERANCE || gap.is_nan() {
            break;
        }
        let progress = program.step(centring * gap);
        centring = (1.0 - progress).powi(2).clamp(0.03, 0.5);
        budget.spend(steps);
    }
    let placed = program.shares.chunks(groups.len()).map(|shares| {
        let placed: f64 = shares.iter().map(|share| share.placed.primal).sum();
        weights.len().min(from.placed + placed.round() as usize)
    });
    Some(Relaxed {
        prices: std::iter::repeat_n(0.0, first)
            .chain(program.prices[..levels].iter().copied())
            .collect(),
        placed: std::iter::repeat_n(from.placed, first).chain(placed).collect(),
    })
}

/// Mean weight and count, from rank `first` on, leaving out a weight of zero.
fn groups(weights: &Ranked, first: usize) -> Vec<(f64, f64)> {
    let count = partition_point(0..weights.len(), |rank| weights.weight(rank) > 0);
    let pool = |ratio: f64| {
        let mut start = first;
        std::iter::from_fn(move || {
            let least = (start < count).then(|| weights.weight(start) as f64 * ratio)?;
            let end =
                partition_point(start + 1..count, |rank| weights.weight(rank) as f64 >= least);
            let size = (end - start) as f64;
            Some((weights.sum(std::mem::replace(&mut start, end)..end) as f64 / size, size))
        })
    };
    let distinct: Vec<_> = pool(1.0).take(MAX_GROUPS + 1).collect();
    if distinct.len() <= MAX_GROUPS {
        return distinct;
    }
    let range = weights.weight(count - 1) as f64 / weights.weight(first) as f64;
    pool(range.powf(1.0 / MAX_GROUPS as f64)).collect()
}

/// A variable that must stay positive, with its dual. The method drives their product to zero.
#[derive(Clone, Copy)]
struct Pair {
    primal: f64,
    dual: f64,
}

/// One weight group at one level: how many are placed and how many are not.
#[derive(Clone, Copy)]
struct Share {
    placed: Pair,
    unplaced: Pair,
    /// The products' starting value. Measuring them against it treats all levels alike.
    scale: f64,
    /// Newton's step for `placed` is `drift - stiffness * (change in the fall of the price)`.
    drift: f64,
    stiffness: f64,
}

struct Program {
    /// Level by level, a share for each group.
    shares: Vec<Share>,
    inner: Vec<Pair>,
    inner_scales: Vec<f64>,
    /// The nodes that are open from the start.
    supply: Vec<f64>,
    /// With zeros after the last level.
    prices: Vec<f64>,
    /// The coefficients of `inner[d]` in the rows from `d` on, by offset.
    branching: Vec<(usize, f64)>,
    band: usize,
}

/// The longest step that keeps variables positive.
#[derive(Default)]
struct Stride {
    primal_strain: f64,
    dual_strain: f64,
}

impl Stride {
    fn allow(&mut self, pair: Pair, change: Pair) {
        if -change.primal > self.primal_strain * pair.primal {
            self.primal_strain = -change.primal / pair.primal;
        }
        if -change.dual > self.dual_strain * pair.dual {
            self.dual_strain = -change.dual / pair.dual;
        }
    }

    fn lengths(&self) -> Pair {
        let length = |strain: f64| (STEP_SHARE / strain).min(1.0);
        Pair { primal: length(self.primal_strain), dual: length(self.dual_strain) }
    }
}

impl Pair {
    /// The change that goes with `primal`, when the product should become `target`.
    fn change(self, primal: f64, target: f64) -> Self {
        Self { primal, dual: (target - self.dual * primal) / self.primal - self.dual }
    }

    fn advance(&mut self, change: Self, lengths: Self) {
        self.primal += lengths.primal * change.primal;
        self.dual += lengths.dual * change.dual;
    }
}

impl Program {
    fn new(
        groups: &[(f64, f64)],
        supply: Vec<f64>,
        branching: Vec<(usize, f64)>,
        band: usize,
        guess: &[f64],
    ) -> Self {
        let mut prices = guess.to_vec();
        prices.resize(guess.len() + band, 0.0);
        let (mut shares, mut inner, mut inner_scales) = (Vec::new(), Vec::new(), Vec::new());
        for (level, &price) in guess.iter().enumerate() {
            let fall = (price - prices[level + 1]).max(price * f64::EPSILON);
            let mut level_scale = 0.0;
            for &(weight, count) in groups {
                let placed = Pair { primal: count * weight / (weight + fall), dual: fall };
                let unplaced = Pair { primal: count * fall / (weight + fall), dual: weight };
                let scale = placed.primal * fall;
                shares.push(Share { placed, unplaced, scale, drift: 0.0, stiffness: 0.0 });
                level_scale += scale;
            }
            inner.push(Pair { primal: level_scale / price, dual: 0.5 * price });
            inner_scales.push(0.5 * level_scale);
        }
        Self { shares, inner, inner_scales, supply, prices, branching, band }
    }

    /// The mean product, relative to its start.
    fn gap(&self) -> f64 {
        let product = |pair: &Pair| pair.primal * pair.dual;
        let shares =
            self.shares.iter().map(|s| (product(&s.placed) + product(&s.unplaced)) / s.scale);
        let inner =
            self.inner.iter().zip(&self.inner_scales).map(|(pair, scale)| product(pair) / scale);
        shares.chain(inner).sum::<f64>() / (2 * self.shares.len() + self.inner.len()) as f64
    }

    /// By how much a node at `level` is worth more than its children.
    fn surplus(&self, prices: &[f64], level: usize) -> f64 {
        self.branching.iter().map(|&(offset, factor)| factor * prices[level + offset]).sum()
    }

    /// Newton's step for the prices, toward products of `target` times their start.
    fn price_changes(&mut self, target: f64) -> Vec<f64> {
        let levels = self.inner.len();
        let groups = self.shares.len() / levels;
        let mut system = BandSystem::new(levels, self.band);
        for level in 0..levels {
            system.right[level] -= self.supply[level];
            let (mut stiffness, mut total) = (0.0, 0.0);
            for share in &mut self.shares[level * groups..][..groups] {
                let Share { placed, unplaced, scale, .. } = *share;
                let inverse = 1.0 / (placed.dual * unplaced.primal + unplaced.dual * placed.primal);
                share.stiffness = placed.primal * unplaced.primal * inverse;
                share.drift = target * scale * (unplaced.primal - placed.primal) * inverse
                    - share.stiffness * (placed.dual - unplaced.dual);
                stiffness += share.stiffness;
                total += placed.primal + share.drift;
            }
            system.add(level, &[(0, 1.0), (1, -1.0)], stiffness, total);

            let Pair { primal, dual } = self.inner[level];
            let excess = self.surplus(&self.prices, level) - dual;
            let total = (target * self.inner_scales[level] - primal * excess) / dual;
            system.add(level, &self.branching, primal / dual, total);
        }
        system.solve()
    }

    /// Takes a step, and returns how much of a full one it was.
    fn step(&mut self, target: f64) -> f64 {
        let changes = self.price_changes(target);
        let groups = self.shares.len() / self.inner.len();
        let share_changes = |level: usize, share: &Share| {
            let change = share.drift - share.stiffness * (changes[level] - changes[level + 1]);
            let target = target * share.scale;
            (share.placed.change(change, target), share.unplaced.change(-change, target))
        };
        let inner_change = |(level, pair): (usize, &Pair)| {
            let dual =
                self.surplus(&changes, level) + self.surplus(&self.prices, level) - pair.dual;
            let primal = (target * self.inner_scales[level] - pair.primal * dual) / pair.dual;
            Pair { primal: primal - pair.primal, dual }
        };
        let inner_changes: Vec<_> = self.inner.iter().enumerate().map(inner_change).collect();

        let mut stride = Stride::default();
        for (level, shares) in self.shares.chunks(groups).enumerate() {
            stride.allow(self.inner[level], inner_changes[level]);
            for share in shares {
                let (placed, unplaced) = share_changes(level, share);
                stride.allow(share.placed, placed);
                stride.allow(share.unplaced, unplaced);
            }
        }
        let lengths = stride.lengths();
        for (level, shares) in self.shares.chunks_mut(groups).enumerate() {
            self.prices[level] += lengths.dual * changes[level];
            self.inner[level].advance(inner_changes[level], lengths);
            for share in shares {
                let (placed, unplaced) = share_changes(level, share);
                share.placed.advance(placed, lengths);
                share.unplaced.advance(unplaced, lengths);
            }
        }
        lengths.primal.min(lengths.dual)
    }
}

/// A symmetric positive definite system whose entries lie within `band` of the diagonal.
struct BandSystem {
    /// Each row from its diagonal on. Rows and columns past `size` are scratch space.
    rows: Vec<f64>,
    right: Vec<f64>,
    size: usize,
    width: usize,
}

impl BandSystem {
    fn new(size: usize, band: usize) -> Self {
        let (padded, width) = (size + band, band + 1);
        Self { rows: vec![0.0; padded * width], right: vec![0.0; padded], size, width }
    }

    /// Adds `weight` times a sparse column's outer product, and `total` times it on the right.
    fn add(&mut self, first: usize, column: &[(usize, f64)], weight: f64, total: f64) {
        for (at, &(row, factor)) in column.iter().enumerate() {
            self.right[first + row] += total * factor;
            for &(other, other_factor) in &column[at..] {
                self.rows[(first + row) * self.width + other - row] +=
                    weight * factor * other_factor;
            }
        }
    }

    /// Gaussian elimination. An unknown whose pivot was lost to rounding is left at zero.
    fn solve(self) -> Vec<f64> {
        let Self { mut rows, mut right, size, width } = self;
        let diagonal: Vec<_> = rows.iter().step_by(width).copied().collect();
        for at in 0..size {
            let (pivot_row, later) = rows[at * width..].split_at_mut(width);
            if pivot_row[0] <= 1e-14 * diagonal[at] {
                pivot_row[0] = f64::INFINITY;
            }
            for (offset, row) in (1..width.min(size - at)).zip(later.chunks_mut(width)) {
                let factor = pivot_row[offset] / pivot_row[0];
                row.iter_mut().zip(&pivot_row[offset..]).for_each(|(a, b)| *a -= factor * b);
                right[at + offset] -= factor * right[at];
            }
        }
        right[size..].fill(0.0);
        for (at, row) in rows.chunks(width).enumerate().take(size).rev() {
            let known: f64 = row[1..].iter().zip(&right[at + 1..]).map(|(a, x)| a * x).sum();
            right[at] = (right[at] - known) / row[0];
        }
        right
    }
}
