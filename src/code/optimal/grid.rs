//! Letter costs as small whole numbers of levels: exact where that is possible, else rounded.

use std::ops::Range;

use crate::{
    alphabet::{CostClass, Ticks, capacity_of, cost_classes},
    code::{
        entropy::common_divisor,
        levels::{Uses, grow},
        ranked::Ranked,
        tree::Tree,
    },
};

/// So few levels that the relaxation takes milliseconds.
const FEW_LEVELS: Ticks = 400;
const MAX_LEVELS: Ticks = 1 << 14;
/// With a letter this much dearer than the cheapest, making it dearer still changes little.
const MAX_RATIO: Ticks = 1 << 11;

/// How a tree uses one level.
#[derive(Clone, Copy)]
pub(super) struct LevelUse {
    pub level: u32,
    pub leaves: u32,
    pub inner: u32,
}

pub(super) struct Grid {
    /// In levels, by rank.
    pub costs: Vec<Ticks>,
    /// Whether every letter above the horizon has its true cost.
    pub is_exact: bool,
    /// Nodes at this level or below are all counted as at this level, which can only make codes
    /// look cheaper. So lower bounds hold for trees of any depth.
    pub horizon: usize,
    /// The true cost and the levels of the letter that has the fewest ticks to a level.
    cheapest_level: (Ticks, Ticks),
}

impl Grid {
    /// The grids worth searching, in order.
    pub fn plan(costs: &[Ticks], weights: &Ranked, first_code: &Tree) -> Vec<Self> {
        let horizon = horizon(costs, weights, first_code);
        let near = &costs[..costs.partition_point(|&cost| cost < horizon)];
        let step = common_divisor(near.iter().copied());
        let exact = || Self::new(costs, horizon, costs[0] / step, MAX_LEVELS);
        if horizon / step <= FEW_LEVELS {
            return vec![exact()];
        }
        let finest = (FEW_LEVELS * costs[0] / horizon).max(1);
        let distortion = |&levels: &Ticks| distortion(near, levels);
        let levels =
            (1..=finest).min_by(|a, b| distortion(a).total_cmp(&distortion(b))).unwrap_or(1);
        let rounded = Self::new(costs, horizon, levels, MAX_LEVELS.min(MAX_RATIO * levels));
        if rounded.is_exact || horizon / step > MAX_LEVELS {
            vec![rounded]
        } else {
            vec![rounded, exact()]
        }
    }

    /// The cheapest letter gets `levels` levels, and none gets more than `cap`.
    fn new(ticks: &[Ticks], horizon: Ticks, levels: Ticks, cap: Ticks) -> Self {
        let scaled = |cost: Ticks| u128::from(cost) * u128::from(levels);
        let unit = u128::from(ticks[0]);
        let depth = scaled(horizon).div_ceil(unit).min(MAX_LEVELS.into()) as Ticks;
        let mut previous = 0;
        let round = |&cost: &Ticks| {
            // Rounding up weakens the lower bound, which a letter too dear to be used must not do.
            let half = if cost < horizon { unit / 2 } else { 0 };
            previous = previous.max(((scaled(cost) + half) / unit).min(cap.into()) as Ticks);
            previous
        };
        let costs: Vec<_> = ticks.iter().map(round).collect();
        let pairs = || ticks.iter().copied().zip(costs.iter().copied());
        let cross = |a: (Ticks, Ticks), b: (Ticks, Ticks)| u128::from(a.0) * u128::from(b.1);
        Self {
            is_exact: pairs().all(|(cost, on_grid)| {
                cost >= horizon || scaled(cost) == u128::from(on_grid) * unit
            }),
            cheapest_level: pairs()
                .min_by(|&a, &b| cross(a, b).cmp(&cross(b, a)))
                .unwrap_or((0, 1)),
            horizon: depth as usize,
            costs,
        }
    }

    /// Moves the horizon down, if there is room.
    pub fn deepen(&mut self) -> bool {
        let has_room = 2 * self.horizon <= MAX_LEVELS as usize;
        self.horizon *= if has_room { 2 } else { 1 };
        has_room
    }

    pub fn classes(&self) -> Vec<CostClass> {
        cost_classes(self.costs.iter().map(|&cost| cost.min(self.horizon as Ticks)))
    }

    /// Turns a lower bound on this grid into one on the true costs.
    pub fn in_ticks(&self, bound: u128) -> u128 {
        let (ticks, levels) =
            (u128::from(self.cheapest_level.0), u128::from(self.cheapest_level.1));
        bound / levels * ticks + (bound % levels * ticks).div_ceil(levels)
    }

    /// The tree that a search found. A last weight of zero may be left to take any free node.
    pub fn tree(&self, levels: &[LevelUse], symbols: usize) -> Option<Tree> {
        let ranks: Vec<_> = (0..symbols as u32).collect();
        let mut unplaced: Range<usize> = 0..symbols;
        let mut levels = levels.iter().skip_while(|used| used.level == 0).peekable();
        let tree = grow(&self.classes(), symbols, |level| {
            let (leaves, inner) = match levels.next_if(|used| Ticks::from(used.level) == level.cost)
            {
                Some(used) => (used.leaves as usize, used.inner as usize),
                None => (usize::from(levels.peek().is_none()), 0),
            };
            unplaced.start += leaves;
            Ok(Uses { leaves: &ranks[unplaced.start - leaves..unplaced.start], inner })
        });
        debug_assert!(tree.is_ok(), "the search only uses nodes that exist");
        tree.ok()
    }
}

/// A cost that the best code's words are unlikely to reach.
fn horizon(costs: &[Ticks], weights: &Ranked, first_code: &Tree) -> Ticks {
    let lightest = weights.weights().take_while(|&weight| weight > 0).last().unwrap_or(1);
    let bits = (weights.tail(0) as f64 / lightest as f64).log2();
    let ideal = bits / capacity_of(&cost_classes(costs.iter().copied()));
    let reached = first_code.word_costs(costs).into_iter().max().unwrap_or(0);
    reached.min(ideal as Ticks) + 2 * (costs[0] + costs[1])
}

/// The largest ratio of true to rounded cost over the smallest.
fn distortion(costs: &[Ticks], levels: Ticks) -> f64 {
    let ratios = costs.iter().map(|&cost| {
        let exact = cost as f64 * levels as f64 / costs[0] as f64;
        exact / exact.round()
    });
    let (least, most) = ratios.fold((1.0f64, 1.0f64), |(a, b), ratio| (a.min(ratio), b.max(ratio)));
    most / least
}
