//! Lower bounds from prices on nodes.
//!
//! Give a node of level `d` a price `y[d] >= 0`, at least the sum of its children's. The leaves
//! under a node then never have a higher total price than the node. So finishing a tree costs at
//! least what each unplaced symbol would pay if it could buy a leaf at any level, weight times
//! depth plus price, less the price of the nodes still open. Any multiple of `y` serves as well.

use crate::{
    alphabet::CostClass,
    code::ranked::{Ranked, partition_point},
};

/// Prices may be multiplied or divided by up to two to this power.
const SCALE_OCTAVES: f64 = 24.0;

/// The weights in floating point.
pub(super) struct Masses<'a> {
    pub weights: &'a Ranked,
    /// The sum of all but the `i` heaviest.
    tails: Vec<f64>,
}

impl<'a> Masses<'a> {
    pub fn new(weights: &'a Ranked) -> Self {
        Self { weights, tails: (0..=weights.len()).map(|i| weights.tail(i) as f64).collect() }
    }
}

/// A range that holds the true value of a bound, whatever rounding did.
#[derive(Clone, Copy)]
pub(super) struct Estimate {
    pub low: f64,
    pub high: f64,
}

impl Estimate {
    pub fn plus(self, term: f64) -> Self {
        let error = 4.0 * f64::EPSILON * term;
        Self { low: self.low + term - error, high: self.high + term + error }
    }
}

/// Picks one multiple of a market's prices.
#[derive(Clone, Copy, Default)]
pub(super) struct Scale(i16);

/// One set of prices, and its multiples.
pub(super) struct Market<'a> {
    masses: &'a Masses<'a>,
    /// By level; zero at the horizon.
    prices: Vec<f64>,
    /// The total price of the children of a node, by its level.
    children: Vec<f64>,
    /// The fall in price from each level to the next, along the lower convex hull: no symbol is
    /// better off buying anywhere else.
    falls: Vec<f64>,
    /// The largest relative error that rounding can cause in a sum here.
    margin: f64,
    /// How finely scales are spaced near one. More symbols need finer ones.
    fineness: f64,
    quotes: Vec<Option<Quote>>,
    /// Steps taken since they were last charged to a budget.
    pub work: usize,
}

/// What symbols pay at one multiple of the prices.
struct Quote {
    factor: f64,
    levels: Vec<QuoteLevel>,
}

#[derive(Clone, Copy, Default)]
struct QuoteLevel {
    /// How many symbols would rather stop here than go a level down.
    stopped: usize,
    /// The hull's price.
    price: f64,
    /// What all symbols would pay from this level on.
    payments: f64,
}

impl<'a> Market<'a> {
    /// The prices behind the entropy bound, which fall by the factor `decay` from level to level.
    pub fn geometric(
        decay: f64,
        horizon: usize,
        classes: &[CostClass],
        masses: &'a Masses<'a>,
    ) -> Self {
        let root = masses.tails[0] / -decay.ln();
        let prices = std::iter::successors(Some(root), |price| Some(price * decay));
        Self::new(prices.take(horizon).collect(), classes, masses)
    }

    /// Takes any numbers as a suggestion, and raises them until they are valid prices.
    pub fn new(mut prices: Vec<f64>, classes: &[CostClass], masses: &'a Masses<'a>) -> Self {
        let horizon = prices.len();
        let margin = 4.0 * f64::EPSILON * (horizon + classes.len() + 16) as f64;
        let mut children = vec![0.0; horizon];
        prices.push(0.0);
        for level in (0..horizon).rev() {
            let price = |class: &CostClass| {
                f64::from(class.count) * prices[horizon.min(level + class.cost as usize)]
            };
            children[level] = classes.iter().map(price).sum();
            let suggested = if prices[level].is_finite() { prices[level] } else { 0.0 };
            prices[level] = suggested.max(children[level] * (1.0 + margin));
        }
        let fineness = masses.weights.len().clamp(32, 4096) as f64;
        let scales = 2 * (SCALE_OCTAVES * fineness).sqrt() as usize + 1;
        let quotes = std::iter::repeat_with(|| None).take(scales).collect();
        Self {
            masses,
            falls: hull_falls(&prices),
            prices,
            children,
            margin,
            fineness,
            quotes,
            work: horizon * classes.len(),
        }
    }

    /// The total price of some nodes, given as level and count.
    pub fn price_of(&self, nodes: &[(u32, u32)]) -> f64 {
        nodes.iter().map(|&(level, count)| self.prices[level as usize] * f64::from(count)).sum()
    }

    pub fn price_of_children(&self, level: usize) -> f64 {
        self.children[level]
    }

    /// The least cost, below `level`, of placing all but the `placed` heaviest symbols under open
    /// nodes whose total price is `open`. It is convex in `placed` and `open` together.
    pub fn bound(&mut self, scale: Scale, level: usize, placed: usize, open: f64) -> Estimate {
        let (tail, margin) = (self.masses.tails[placed], self.margin);
        self.work += 4;
        let Quote { factor, levels } = self.quote(scale);
        // Above the level at which the heaviest of them stops, every symbol pays its weight.
        let descent = levels[level..levels.len() - 1].partition_point(|at| at.stopped <= placed);
        let QuoteLevel { price, payments, .. } = levels[level + descent];
        let paid = descent as f64 * tail + payments;
        let refunded = placed as f64 * price + factor * open;
        let error = margin * (paid + refunded);
        Estimate { low: paid - refunded - error, high: paid - refunded + error }
    }

    /// The best [`Self::bound`] over all scales, climbing from `scale` and leaving it at the top.
    pub fn best_bound(&mut self, scale: &mut Scale, level: usize, placed: usize, open: f64) -> f64 {
        let reach = (self.quotes.len() / 2) as i16;
        let mut best = self.bound(*scale, level, placed, open).low;
        for direction in [1, -1] {
            let start = scale.0;
            while (scale.0 + direction).abs() <= reach {
                let next = self.bound(Scale(scale.0 + direction), level, placed, open).low;
                if next <= best {
                    break;
                }
                (best, scale.0) = (next, scale.0 + direction);
            }
            if scale.0 != start {
                break;
            }
        }
        best
    }

    fn quote(&mut self, Scale(step): Scale) -> &Quote {
        let slot = (self.quotes.len() / 2).wrapping_add_signed(step.into());
        self.quotes[slot].get_or_insert_with(|| {
            self.work += 8 * self.falls.len();
            let factor = (f64::from(step) * f64::from(step.abs()) / self.fineness).exp2();
            Quote::new(factor, &self.falls, self.masses)
        })
    }
}

impl Quote {
    fn new(factor: f64, falls: &[f64], Masses { weights, tails }: &Masses) -> Self {
        let mut levels = vec![QuoteLevel::default(); falls.len() + 1];
        let mut stopped = weights.len();
        for (level, fall) in falls.iter().map(|fall| factor * fall).enumerate().rev() {
            let threshold = fall as u128;
            stopped = partition_point(0..stopped, |rank| weights.weight(rank) > threshold);
            let below = levels[level + 1];
            let payments = below.payments + fall * stopped as f64 + tails[stopped];
            levels[level] = QuoteLevel { stopped, price: below.price + fall, payments };
        }
        Self { factor, levels }
    }
}

/// The differences between neighbouring points on the lower convex hull, which never grow.
fn hull_falls(prices: &[f64]) -> Vec<f64> {
    let fall = |from: usize, to: usize| (prices[from] - prices[to]) / (to - from) as f64;
    let mut corners: Vec<usize> = Vec::new();
    for next in 0..prices.len() {
        while matches!(corners[..], [.., a, b] if fall(a, b) < fall(b, next)) {
            corners.pop();
        }
        corners.push(next);
    }
    let edges = corners.windows(2);
    edges.flat_map(|edge| std::iter::repeat_n(fall(edge[0], edge[1]), edge[1] - edge[0])).collect()
}
