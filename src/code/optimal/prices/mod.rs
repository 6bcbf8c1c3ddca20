//! Lower bounds from prices on nodes. A partial tree goes in, and the least that finishing it can
//! cost comes out. Read this file first; `valid.rs` raises suggested prices until they hold.
//!
//! Give a node of depth `d` a price `y(d) >= 0`, at least the sum of its children's. The leaves
//! under a node then never have a higher total price than the node. So finishing a tree costs at
//! least what each unplaced symbol would pay if it could buy a leaf at any depth, weight times
//! depth plus price, less the price of the nodes still open. Any multiple of `y` serves as well.
//!
//! Here `y` is convex, straight between levels, and zero from the horizon on. The children's sum is
//! then convex too, so if it is at most `y` at two neighbouring levels, it is so between them.
//!
//! A cap breaks that convexity, since a node beyond it is worth nothing. `y` then has a second part,
//! a *surcharge* for each level. Every symbol pays the least of them, the *toll*.

mod valid;

use super::{
    grid::Open,
    problem::{Depth, Problem},
};
use crate::code::ranked::partition_point;

/// Prices may be multiplied or divided by up to two to this power.
const SCALE_OCTAVES: f64 = 24.0;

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
pub(super) struct PriceScale(i16);

/// One set of prices, and its multiples.
pub(super) struct Market<'a> {
    problem: &'a Problem<'a>,
    /// From each level to the next, and then from the horizon on.
    stretches: Vec<PriceStretch>,
    /// What every symbol pays for being within the cap.
    toll: f64,
    /// The largest relative error that rounding can cause in a sum here.
    margin: f64,
    /// How finely scales are spaced near one. More symbols need finer ones.
    fineness: f64,
    quotes: Vec<Option<Quote>>,
    /// Steps taken since they were last charged to a budget.
    pub work: u64,
    /// The memory that quotes take.
    pub bytes: usize,
}

/// A market's prices, by depth, for use on another grid.
pub(super) struct Outline {
    stretches: Vec<PriceStretch>,
    toll: f64,
}

/// The prices from one level to the next.
#[derive(Clone, Copy, Default)]
struct PriceStretch {
    start: Depth,
    end: Depth,
    end_price: f64,
    /// The fall in price per unit of depth. A heavier symbol would rather stop than go on.
    slope: f64,
    /// What a node here costs beyond the convex price. It is at least the toll.
    surcharge: f64,
}

/// What symbols pay at one multiple of the prices.
struct Quote {
    factor: f64,
    stretches: Vec<Payment>,
}

#[derive(Clone, Copy, Default)]
struct Payment {
    /// How many symbols have stopped before this stretch.
    stopped: usize,
    /// What all symbols pay per unit of it: their weight, or the slope if that is less.
    rate: f64,
    /// What they pay from its end on.
    later: f64,
}

impl PriceStretch {
    /// The stretch that leads to this one. It is at least as steep, so that prices stay convex.
    fn preceded(&self, start: Depth, slope: f64) -> Self {
        let (end, end_price) = (self.start, self.price(self.start));
        Self { start, end, end_price, slope: slope.max(self.slope), surcharge: 0.0 }
    }

    /// From a depth in the stretch to its end.
    fn rest(&self, depth: Depth) -> f64 {
        (self.end - depth) as i64 as f64
    }

    fn price(&self, depth: Depth) -> f64 {
        self.end_price + self.slope * self.rest(depth)
    }
}

impl Outline {
    fn price(&self, depth: Depth) -> f64 {
        let at = self.stretches.partition_point(|stretch| stretch.end <= depth);
        self.stretches.get(at).map_or(0.0, |stretch| stretch.price(depth) + self.toll)
    }
}

impl<'a> Market<'a> {
    pub fn outline(&self) -> Outline {
        Outline { stretches: self.stretches.clone(), toll: self.toll }
    }

    /// How much what a symbol pays falls from each level to the next.
    pub fn falls(&self) -> Vec<f64> {
        let stretches = &self.stretches[..self.stretches.len() - 1];
        let mut falls: Vec<_> = stretches.iter().map(|it| it.slope * it.rest(it.start)).collect();
        falls[stretches.len() - 1] += self.toll;
        falls
    }

    pub fn price_of(&self, nodes: &[Open]) -> f64 {
        let price = |nodes: &Open| {
            let stretch = &self.stretches[nodes.level as usize];
            stretch.price(nodes.depth) + stretch.surcharge
        };
        nodes.iter().map(|nodes| price(nodes) * f64::from(nodes.count)).sum()
    }

    /// The least cost, below the depth of `from`, of placing all but the `placed` heaviest symbols
    /// under open nodes whose total price is `open`. It is convex in `placed` and `open` together.
    pub fn bound(&mut self, scale: PriceScale, from: Open, placed: usize, open: f64) -> Estimate {
        self.work += 5;
        let slot = self.quote(scale);
        let Some(Quote { factor, stretches: payments }) = &self.quotes[slot] else {
            unreachable!("it was just made")
        };
        // Above the stretch before which the heaviest of them stops, every symbol pays its weight.
        let ahead = &payments[from.level as usize..payments.len() - 1];
        let at = from.level as usize + ahead.partition_point(|payment| payment.stopped <= placed);
        let (stretch, payment) = (&self.stretches[at], &payments[at]);
        let stop = stretch.start.max(from.depth);
        let descent = (stop - from.depth) as i64 as f64 * self.problem.tails[placed];
        let tolls = factor * self.toll * (self.problem.symbols() - placed) as f64;
        let paid = descent + stretch.rest(stop) * payment.rate + payment.later + tolls;
        let refunded = factor * (placed as f64 * stretch.price(stop) + open);
        let error = self.margin * (paid + refunded);
        Estimate { low: paid - refunded - error, high: paid - refunded + error }
    }

    /// The best bound on placing all but the `placed` heaviest symbols under these nodes.
    pub fn best_bound(&mut self, scale: &mut PriceScale, placed: usize, nodes: &[Open]) -> f64 {
        self.work += nodes.len() as u64 / 2;
        nodes.first().map_or(0.0, |&from| self.climb(scale, from, placed, self.price_of(nodes)))
    }

    /// No tree costs less, given the root's children.
    pub fn bound_for_root(&mut self, children: &[Open]) -> u128 {
        let below = self.best_bound(&mut PriceScale::default(), 0, children);
        self.problem.weights.tail(0) * u128::from(children[0].depth) + below.ceil() as u128
    }

    /// The best [`Self::bound`] over all scales, climbing from `scale` and leaving it at the top.
    pub fn climb(&mut self, scale: &mut PriceScale, from: Open, placed: usize, open: f64) -> f64 {
        let reach = (self.quotes.len() / 2) as i16;
        let mut best = self.bound(*scale, from, placed, open).low;
        // The bound is concave in the factor, so the top is where neither neighbour is higher.
        let (mut direction, mut run, mut lower_neighbours) = (1, 0u32, 0);
        while lower_neighbours < 2 {
            // Most climbs are short, but some cross all scales.
            let stride = 1 << run.saturating_sub(2);
            let to = PriceScale(scale.0 + direction * stride);
            let next = (to.0.abs() <= reach).then(|| self.bound(to, from, placed, open).low);
            match next.filter(|&next| next > best) {
                Some(higher) => {
                    (best, *scale, run) = (higher, to, run + 1);
                    lower_neighbours = usize::from(stride == 1);
                }
                None if stride > 1 => run = 0,
                None => (direction, run, lower_neighbours) = (-direction, 0, lower_neighbours + 1),
            }
        }
        best
    }

    /// Where the quote for this scale is, once it has been made.
    fn quote(&mut self, PriceScale(step): PriceScale) -> usize {
        let slot = (self.quotes.len() / 2).wrapping_add_signed(step.into());
        if self.quotes[slot].is_none() {
            self.work += 8 * self.stretches.len() as u64;
            self.bytes += self.stretches.len() * size_of::<Payment>();
            let factor = (f64::from(step) * f64::from(step.abs()) / self.fineness).exp2();
            self.quotes[slot] = Some(Quote::new(factor, &self.stretches, self.problem));
        }
        slot
    }
}

impl Quote {
    fn new(
        factor: f64,
        stretches: &[PriceStretch],
        Problem { weights, tails, .. }: &Problem,
    ) -> Self {
        let mut payments = vec![Payment::default(); stretches.len()];
        let (mut stopped, mut later) = (weights.len(), 0.0);
        for (stretch, payment) in stretches.iter().zip(&mut payments).rev() {
            let slope = factor * stretch.slope;
            let threshold = slope as u128;
            stopped = partition_point(0..stopped, |rank| weights.weight(rank) > threshold);
            *payment = Payment { stopped, rate: slope * stopped as f64 + tails[stopped], later };
            later += payment.rate * stretch.rest(stretch.start);
        }
        Self { factor, stretches: payments }
    }
}
